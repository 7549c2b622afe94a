"""Splits a problem into blocks of courses, one for each teacher, and the rows that tie the blocks together.

"Teacher" stands for whichever kind of resource owns the blocks. What fits neither in a block nor in a
row is left out, which can only lower the bound.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.weekly.exact.domains import UNLIMITED, Domains
from engine.weekly.lowering import Demand
from engine.weekly.model import Course, Kind, Problem
from engine.weekly.primitives import Tally, Track


class Block(NamedTuple):
    courses: tuple[Course, ...]
    """No two of their lessons meet at once."""
    paying: frozenset[str]
    """A course of two teachers is in both blocks, and its own costs are paid in one."""
    atom: str | None
    """The teacher, if these are all the lessons that the teacher can have."""


class Tie(NamedTuple):
    """A constraint at each time on the lessons of several blocks."""

    terms: tuple[tuple[int, int, int], ...]
    """A block, the position of a course in it, and a coefficient."""
    most: dict[int, int]
    equal: bool
    kind: Kind | None
    """Of its atom. With none, it holds a course's copy to the original."""


def decompose(domains: Domains, kind: Kind) -> tuple[list[Block], list[Tie]]:
    problem = domains.problem
    fitting = {course.id for course in problem.courses if _fits(domains, course)}
    choosable = domains.choosable_atoms()
    blocks: list[Block] = []
    owners, paid = set(), set[str]()
    for atom in problem.atom.values():
        courses = [x for x in problem.courses_on[atom.id] if x in fitting]
        if atom.kind == kind and courses and max(domains.at_once(Track(atom.id))) <= 1:
            present = sum(problem.course[x].periods > 0 for x in problem.courses_on[atom.id])
            whole = atom.id not in choosable and len(courses) == present
            members = tuple(problem.course[x] for x in courses)
            blocks.append(Block(members, frozenset(courses) - paid, atom.id if whole else None))
            paid.update(courses)
            owners.add(atom.id)
    blocks += (Block((x,), frozenset([x.id]), None) for x in problem.courses if x.id in fitting - paid)
    return blocks, list(_ties(domains, blocks, owners))


def _fits(domains: Domains, course: Course) -> bool:
    return (
        course.periods > 0
        and course.id in domains.required
        and max(domains.at_once(Track.of(course.id))) <= 1
        and domains.within_days(course)
    )


def owning_kinds(problem: Problem, soft: Sequence[Demand]) -> list[Kind]:
    """Those whose days have a cost. Teachers come first, since theirs is the one that cannot be avoided."""
    tallies = (demand.primitive for demand in soft if isinstance(demand.primitive, Tally))
    kinds = {problem.atom[x.track.atom].kind for x in tallies if x.track.atom is not None}
    return [kind for kind in (Kind.TEACHER, Kind.CLASS, Kind.STUDENT) if kind in kinds] or [Kind.TEACHER]


def _ties(domains: Domains, blocks: Sequence[Block], owners: set[str]) -> Iterator[Tie]:
    problem = domains.problem
    places = [(x, (b, c)) for b, block in enumerate(blocks) for c, x in enumerate(block.courses)]
    home = {course.id: place for course, place in places if course.id in blocks[place[0]].paying}
    times = {course.id: domains.times(course) for course, _place in places}
    for course, place in places:
        if home[course.id] != place:
            yield Tie(((*place, 1), (*home[course.id], -1)), dict.fromkeys(times[course.id], 0), True, None)
    seen = set()
    for atom in problem.atom.values():
        courses = tuple(x for x in problem.courses_on[atom.id] if x in home)
        at_once = tuple(domains.at_once(Track(atom.id)))
        if atom.id in owners or len(courses) < 2 or (courses, at_once) in seen:
            continue
        seen.add((courses, at_once))
        wanted = Counter(time for course in courses for time in times[course])
        most = {time: at_once[time] for time in sorted(wanted) if at_once[time] < UNLIMITED}
        full = len(most) == len(wanted) and sum(most.values()) == sum(
            problem.course[x].periods for x in courses
        )
        yield Tie(tuple((*home[x], 1) for x in courses), most, full, atom.kind)
