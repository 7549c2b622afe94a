"""What every rule is: whom it applies to, how much it matters, its primitives and its sentence."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import Any, ClassVar

from engine.i18n import _
from engine.weekly.model import Atom, Course, Kind, Problem
from engine.weekly.primitives import Breach, Layout, Primitive
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import LARGEST_NUMBER, Setting, Sort, settings_of


class Curve(StrEnum):
    """How the cost grows with the deviation."""

    LINEAR = "linear"
    QUADRATIC = "quadratic"
    STEP = "step"

    def of(self, deviation: int) -> int:
        if self is Curve.LINEAR:
            return deviation
        return deviation * deviation if self is Curve.QUADRATIC else int(deviation > 0)


class Topic(StrEnum):
    """Where a rule is listed."""

    ALWAYS = "always"
    TEACHER = "teacher"
    CLASS = "class"
    COURSE = "course"
    SUBJECT = "subject"
    BETWEEN = "between"
    ROOM = "room"
    STAFFING = "staffing"
    ADVANCED = "advanced"


@dataclass(frozen=True, kw_only=True)
class Rule:
    """Subclass `ResourceRule`, `CourseRule` or `GroupRule`, and declare fields with `setting`."""

    name: ClassVar[str]
    """Fixed for ever once released: files store it."""
    title: ClassVar[str]
    """Marked with `N_`, as is `summary`."""
    summary: ClassVar[str]
    """One sentence on what it asks for and what counts as one unit of cost."""
    topic: ClassVar[Topic]

    who: Selection = Selection()  # noqa: RUF009 (immutable)
    hard: bool = False
    weight: Fraction = Fraction(1)
    """For a hard rule, a whole number: how many broken rules each unit counts as. 0 exempts `who`."""
    curve: Curve = Curve.LINEAR
    enabled: bool = True
    stacks: bool = False
    """Applies on top of other entries of its name, neither overriding nor overridden."""
    note: str = ""

    def targets(self, problem: Problem) -> Sequence[Any]:
        """The atoms, courses or groups of courses that it applies to."""
        raise NotImplementedError

    def lower(self, problem: Problem, target: Any) -> Iterable[Primitive]:
        raise NotImplementedError

    def explain(self, layout: Layout, target: Any, breach: Breach) -> str:
        """A plain sentence about one breach of one of its primitives."""
        raise NotImplementedError

    def identity(self) -> Hashable:
        """Entries with the same identity may override each other."""
        return self.name, *(getattr(self, s.name) for s in settings_of(type(self)) if s.distinguishes)

    def faults(self, problem: Problem) -> Iterator[str]:
        """What makes this entry unusable."""
        if not 0 <= self.weight <= LARGEST_NUMBER or self.weight.denominator > LARGEST_NUMBER:
            yield _("The weight must be from 0 to {limit}, with at most six decimals.").format(
                limit=LARGEST_NUMBER
            )
        elif self.hard and self.weight.denominator != 1:
            yield _("The weight of a hard rule must be a whole number.")
        unknown = self.who.unknown(problem)
        for field in settings_of(type(self)):
            value = getattr(self, field.name)
            if field.sort is Sort.COURSES:
                unknown += value.unknown(problem)
            elif field.sort is Sort.RESOURCES:
                unknown += Selection(resources=value).unknown(problem)
                named = (problem.resource[x] for x in value if x in problem.resource)
                yield from (_refusal(field, x.name) for x in named if field.kind not in ("", x.kind))
            elif not _allowed(field, value):
                yield _refusal(field, value)
            elif field.not_above and (limit := getattr(self, field.not_above)) is not None and value > limit:
                yield _("The least, {least}, is more than the most, {most}.").format(least=value, most=limit)
        for identity in unknown:
            yield _('It refers to "{id}", which does not exist.').format(id=identity)


def _refusal(field: Setting, value: object) -> str:
    return _('"{value}" is not possible for "{field}".').format(value=value, field=_(field.label))


def _allowed(field: Setting, value: Any) -> bool:
    if field.sort in (Sort.COUNT, Sort.OPTIONAL_COUNT, Sort.COUNTS) and value is not None:
        return all(
            field.least <= x <= LARGEST_NUMBER for x in (value if field.sort is Sort.COUNTS else [value])
        )
    return True


@dataclass(frozen=True, kw_only=True)
class ResourceRule(Rule):
    """Applies to each selected teacher, class or room by itself; its target is an `Atom`."""

    kinds: ClassVar[tuple[Kind, ...]] = tuple(Kind)

    def targets(self, problem: Problem) -> Sequence[Atom]:
        return self.who.pick_atoms(problem, self.kinds)


@dataclass(frozen=True, kw_only=True)
class CourseRule(Rule):
    """Applies to each selected course by itself; its target is a `Course`."""

    def targets(self, problem: Problem) -> Sequence[Course]:
        return self.who.pick_courses(problem)


@dataclass(frozen=True, kw_only=True)
class GroupRule(Rule):
    """Applies once to the selected courses together; its target is their tuple. Entries always stack."""

    def targets(self, problem: Problem) -> Sequence[tuple[Course, ...]]:
        return [tuple(self.who.pick_courses(problem))]
