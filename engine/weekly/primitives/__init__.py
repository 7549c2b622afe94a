"""The few cost shapes to which every rule lowers.

Each class here is the plain face of its shape: the reference that the compiled face (`kernel`) and the
linear face (`exact`) are tested against.
"""

from engine.weekly.primitives.at_once import AtOnce
from engine.weekly.primitives.base import ANY, NONE, Breach, Edge, Layout, Limits, Primitive, Track
from engine.weekly.primitives.choices import ChoiceCost, Distinct, Workload
from engine.weekly.primitives.lessons import Basis, BlockCount, StartCost, Unplaced
from engine.weekly.primitives.pair import Linked, Pair
from engine.weekly.primitives.succession import Succession
from engine.weekly.primitives.tally import Measure, Tally
from engine.weekly.primitives.travel import Travel

__all__ = [
    "ANY",
    "NONE",
    "AtOnce",
    "Basis",
    "BlockCount",
    "Breach",
    "ChoiceCost",
    "Distinct",
    "Edge",
    "Layout",
    "Limits",
    "Linked",
    "Measure",
    "Pair",
    "Primitive",
    "StartCost",
    "Succession",
    "Tally",
    "Track",
    "Travel",
    "Unplaced",
    "Workload",
]
