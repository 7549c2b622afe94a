"""What has to be taught."""

from dataclasses import dataclass
from fractions import Fraction

from engine.weekly.model.resource import Extras, Kind


@dataclass(frozen=True)
class Role:
    """A place in each lesson of a course that the solver fills, such as its room."""

    kind: Kind
    candidates: tuple[str, ...]
    name: str = ""
    """Tells apart two roles of one kind."""
    optional: bool = False
    workload: Fraction | None = None
    """What filling it in every lesson adds to a week's load. By default, the course's workload."""


@dataclass(frozen=True)
class Course:
    """A subject taught for so many periods a week. Planning hours are a course with no class."""

    id: str
    subject: str
    periods: int
    resources: tuple[str, ...] = ()
    """The teachers, classes, rooms and students of every lesson."""
    roles: tuple[Role, ...] = ()
    blocks: tuple[int, ...] = ()
    """Lengths of its lessons, such as 2+2+1. With none, each period is a lesson and any two may adjoin."""
    flexible: bool = False
    """The solver chooses the blocks, within the rules; `blocks` is then only how they start out."""
    crosses_breaks: bool = False
    max_per_day: int | None = None
    """The most periods on one day; a hard limit."""
    doubles: int = 0
    """How many doubles are wanted."""
    tags: frozenset[str] = frozenset()
    size: int | None = None
    """How many attend. By default, the sum of its classes and students."""
    features: frozenset[str] = frozenset()
    """Tags that its room must have."""
    workload: Fraction | None = None
    """What it adds to a week's load of each of its resources. By default, its periods."""
    workloads: tuple[tuple[str, Fraction], ...] = ()
    """Exceptions to `workload`, by resource."""
    extras: Extras = ()

    @property
    def title(self) -> str:
        """Its subject, or its id where it has none."""
        return self.subject or self.id

    @property
    def lengths(self) -> tuple[int, ...]:
        """Of its lessons in a timetable with nothing placed."""
        return self.blocks or (1,) * self.periods
