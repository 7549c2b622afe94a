from engine.weekly.kernel.numbering import Plan
from engine.weekly.kernel.state import State

class Mover:
    s: State
    def __init__(self, state: State) -> None: ...
    def restore(self, plan: Plan) -> None: ...
