"""The rules that apply without being asked for. An entry of the same name overrides one for its selection."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from engine.i18n import N_, _, ngettext
from engine.weekly.model import Atom, Course, Kind, Problem, Week
from engine.weekly.model.week import Times
from engine.weekly.primitives import (
    AtOnce,
    Breach,
    ChoiceCost,
    Layout,
    Limits,
    Measure,
    Primitive,
    StartCost,
    Tally,
    Track,
    Unplaced,
)
from engine.weekly.rules.base import CourseRule, ResourceRule, Rule, Topic
from engine.weekly.rules.settings import Sort, setting
from engine.weekly.rules.wording import course_names, holds_exams


@dataclass(frozen=True, kw_only=True)
class AllPlaced(CourseRule):
    name = "all-placed"
    title = N_("Every lesson is placed")
    summary = N_("Counts each period of a lesson that is not on the timetable.")
    topic = Topic.ALWAYS

    by_attendance: bool = setting(Sort.FLAG, N_("Count once for each student"), False)

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        yield Unplaced(target.id, factor=max(1, problem.attendance(target)) if self.by_attendance else 1)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        if holds_exams(layout.problem):
            return _("{exam} is still to be placed.").format(exam=layout.problem.course_name(target))
        return ngettext(
            "{course} has {count} lesson still to place.",
            "{course} has {count} lessons still to place.",
            breach.value,
        ).format(course=layout.problem.course_name(target), count=breach.value)


@dataclass(frozen=True, kw_only=True)
class NoClashes(ResourceRule):
    name = "no-clashes"
    title = N_("Nobody is in two places at once")
    summary = N_("Counts each lesson beyond one that a teacher, class or room has in a period.")
    topic = Topic.ALWAYS

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        yield AtOnce(Track(target.id))

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        if holds_exams(layout.problem):
            text = _("{name} has {count} exams at once on {when}: {lessons}.")
        else:
            text = _("{name} has {count} lessons at once on {when}: {lessons}.")
        return text.format(
            name=target.name,
            count=breach.value,
            when=layout.week.describe(breach.times[0]),
            lessons=course_names(layout, breach),
        )


@dataclass(frozen=True, kw_only=True)
class Unavailable(ResourceRule):
    name = "unavailable"
    title = N_("Unavailable periods are kept free")
    summary = N_("Counts each lesson in a period in which its teacher, class or room is unavailable.")
    topic = Topic.ALWAYS

    def lower(self, problem: Problem, target: Atom) -> Iterator[Primitive]:
        if times := problem.unavailable[target.id]:
            yield AtOnce(Track(target.id), 0, times)

    def explain(self, layout: Layout, target: Atom, breach: Breach) -> str:
        return _("{name} is unavailable on {when}, but has {lessons}.").format(
            name=target.name, when=layout.week.describe(breach.times[0]), lessons=course_names(layout, breach)
        )


def stretches(week: Week, course: Course) -> tuple[Times, ...]:
    """Where the course's blocks and doubles may lie. Closed periods are left out."""
    return week.by_shift if course.crosses_breaks else week.by_stretch


@lru_cache(maxsize=256)
def _misfits(windows: tuple[Times, ...], size: int, length: int) -> tuple[int, ...]:
    fits = {
        w[i] for w in windows for i in range(len(w) - length + 1) if w[i + length - 1] - w[i] == length - 1
    }
    return tuple(int(time not in fits) for time in range(size))


@dataclass(frozen=True, kw_only=True)
class FitsTheDay(CourseRule):
    name = "fits-the-day"
    title = N_("Lessons fit between breaks")
    summary = N_(
        "Counts each lesson that lies in a closed period, or runs over a break or the end of a shift."
    )
    topic = Topic.ALWAYS

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        week = problem.week
        for length in (
            range(1, min(target.periods, week.size) + 1) if target.flexible else set(target.lengths)
        ):
            costs = _misfits(stretches(week, target), week.size, length)
            if any(costs):
                yield StartCost(target.id, costs, length=length)

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return _("{course} does not fit on {when}: it runs into a break or past the last period.").format(
            course=layout.problem.course_name(target), when=layout.week.describe(breach.times[0])
        )


@dataclass(frozen=True, kw_only=True)
class RolesFilled(CourseRule):
    name = "roles-filled"
    title = N_("Each lesson has its room and teacher")
    summary = N_(
        "Counts each placed lesson that lacks a room or teacher, or has one that is not a candidate."
    )
    topic = Topic.ALWAYS

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        for position, role in enumerate(target.roles):
            allowed = dict.fromkeys(role.candidates, 0)
            yield ChoiceCost(target.id, position, allowed, other=1, empty=int(not role.optional))

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        chosen = layout.lessons[breach.lessons[0]].chosen
        lacking = {
            role.kind
            for role, choice in zip(target.roles, chosen, strict=True)
            if choice not in role.candidates and not (choice is None and role.optional)
        }
        if Kind.ROOM in lacking:
            text = _("{course} needs one of its rooms on {when}.")
        elif Kind.TEACHER in lacking:
            text = _("{course} needs one of its teachers on {when}.")
        else:
            text = _("{course} lacks something that it needs on {when}.")
        return text.format(
            course=layout.problem.course_name(target), when=layout.week.describe(breach.times[0])
        )


@dataclass(frozen=True, kw_only=True)
class MaxPerDay(CourseRule):
    name = "max-per-day"
    title = N_("A course keeps to its most a day")
    summary = N_("Counts each period of a course on one day beyond its Max per day.")
    topic = Topic.ALWAYS

    def lower(self, problem: Problem, target: Course) -> Iterator[Primitive]:
        if target.max_per_day is not None and target.max_per_day < target.periods:
            yield Tally(Track.of(target.id), Measure.LOAD, problem.week.by_day, Limits(0, target.max_per_day))

    def explain(self, layout: Layout, target: Course, breach: Breach) -> str:
        return ngettext(
            "{course} has {count} lesson on {day}; the most allowed is {most}.",
            "{course} has {count} lessons on {day}; the most allowed is {most}.",
            breach.value,
        ).format(
            course=layout.problem.course_name(target),
            count=breach.value,
            day=layout.week.day_name(breach.times[0]),
            most=target.max_per_day,
        )


ALWAYS: tuple[Rule, ...] = tuple(
    rule(hard=True) for rule in (AllPlaced, NoClashes, Unavailable, FitsTheDay, RolesFilled, MaxPerDay)
)
