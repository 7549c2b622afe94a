from collections.abc import Mapping

from engine.weekly.search.loops.walk import Walk

def run(w: Walk, settings: Mapping[str, object]) -> None: ...
