from engine.weekly.kernel.records import Tables

class Instance:
    def __init__(self, tables: Tables) -> None: ...
