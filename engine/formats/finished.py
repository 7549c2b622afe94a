"""What the readers of other programs' finished timetables share: the files say where lessons are, not why."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from engine.errors import Notice
from engine.formats.interface import Target
from engine.i18n import _
from engine.project import Project
from engine.weekly.edits.week import WEEKDAYS
from engine.weekly.model import Course, Kind, Lesson, Problem, Role, Timetable, Week
from engine.weekly.model.validation import validate
from engine.weekly.rules.presets import DEFAULT


def day_name(day: int) -> str:
    return _(WEEKDAYS[day]) if day < len(WEEKDAYS) else _("Day {number}").format(number=day + 1)


def room_roles(lessons: Sequence[Lesson], offered: Iterable[str] = ()) -> tuple[Role, ...]:
    """One for each room that a lesson holds at once. It is optional if a placed lesson does without."""
    offered = tuple(offered)
    roles = []
    for position in range(max((len(lesson.chosen) for lesson in lessons), default=0) or bool(offered)):
        held = [(*x.chosen[position:], None)[0] for x in lessons if x.start is not None]
        candidates = tuple(dict.fromkeys((*offered, *filter(None, held))))
        roles.append(Role(Kind.ROOM, candidates, optional=None in held))
    return tuple(roles)


def with_daily_limit(course: Course, lessons: Sequence[Lesson], week: Week) -> Course:
    """Two a day, as in a workbook that gives no limit, unless the course needs or already has more."""
    daily: Counter[int] = Counter()
    for lesson in lessons:
        if lesson.start is not None:
            daily[lesson.start.day] += lesson.length
    longest = max(course.lengths, default=1)
    needed = -(-len(course.lengths) // len(week.days)) * longest
    return replace(course, max_per_day=max(2, needed, *daily.values()))


def project_of(
    problem: Problem, lessons: Iterable[Lesson], notices: Iterable[Notice]
) -> Project[Problem, Timetable]:
    problem = replace(problem, rules=(*problem.rules, *DEFAULT.rules))
    validate(problem)
    bare = Notice(
        _("This kind of file holds no availability and no rules, so the usual rules were added."),
        _("Enter who is unavailable when before you generate a new timetable."),
    )
    return Project(problem, Timetable(tuple(lessons)).fitted(problem), notices=(bare, *notices))


def warn_of_losses(project: Project[Problem, Timetable], target: Target) -> None:
    problem = project.problem
    ruled = (
        project.unsupported or problem.rules or any(x.unavailable or x.disliked for x in problem.resources)
    )
    if ruled or any(lesson.locked for lesson in project.timetable.lessons):
        target.warn(
            _("This kind of file holds no rules, availability or locks, so they were left out."),
            _("Keep a copy as a Horarium project."),
        )
    if problem.of_kind(Kind.OTHER):
        target.warn(_("Resources other than teachers, classes and rooms were left out."))


def leaves(problem: Problem, resource: str) -> list[str]:
    """A year's classes or a hall's rooms; any other resource stands for itself."""
    members = problem.resource[resource].members
    return list(dict.fromkeys(leaf for member in members for leaf in leaves(problem, member))) or [resource]


def held(problem: Problem, lesson: Lesson, *kinds: Kind) -> list[str]:
    """The lesson's fixed and chosen resources of some kinds."""
    own = (x for x in (*problem.course[lesson.course].resources, *lesson.chosen) if x is not None)
    return list(
        dict.fromkeys(x for y in own if problem.resource[y].kind in kinds for x in leaves(problem, y))
    )


def whole_class(problem: Problem, group: str) -> str:
    parent = problem.resource[group].parent
    return group if parent is None else whole_class(problem, parent)
