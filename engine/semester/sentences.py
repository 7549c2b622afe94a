"""The sentence that explains each kind of violation."""

from collections.abc import Sequence

from engine.i18n import N_, _, listing, ngettext
from engine.semester import words
from engine.semester.distributions import daily_excesses, days_used
from engine.semester.model import Distribution, Kind, Placement, Problem, Time

Placed = tuple[int, Placement]

_PAIRS = {
    Kind.SAME_START: N_("{first} and {second} should start at the same time of day."),
    Kind.SAME_TIME: N_("{first} and {second} should meet at the same time of day."),
    Kind.DIFFERENT_TIME: N_("{first} and {second} should meet at different times of day."),
    Kind.SAME_DAYS: N_("{first} and {second} should meet on the same days."),
    Kind.DIFFERENT_DAYS: N_("{first} and {second} should meet on different days."),
    Kind.SAME_WEEKS: N_("{first} and {second} should meet in the same weeks."),
    Kind.DIFFERENT_WEEKS: N_("{first} and {second} should meet in different weeks."),
    Kind.OVERLAP: N_("{first} and {second} should overlap."),
    Kind.NOT_OVERLAP: N_("{first} and {second} should not overlap."),
    Kind.SAME_ROOM: N_("{first} and {second} should be in the same room."),
    Kind.DIFFERENT_ROOM: N_("{first} and {second} should be in different rooms."),
    Kind.SAME_ATTENDEES: N_("The same people attend {first} and {second}, but {reason}."),
    Kind.PRECEDENCE: N_("{first} should first meet before {second}."),
    Kind.WORK_DAY: N_("{first} and {second} make a working day longer than {duration}."),
    Kind.MIN_GAP: N_("{first} and {second} should be at least {duration} apart."),
}


def _why_not_both(problem: Problem, first: Placement, second: Placement) -> str:
    gap = problem.times[first.time].gap(problem.times[second.time])
    if gap < 0:
        return _("they overlap")
    return _("the trip between the rooms takes {travel} and the break is {gap}").format(
        travel=words.duration(problem, problem.travel(first.room, second.room)),
        gap=words.duration(problem, gap),
    )


def broken_pair(problem: Problem, rule: Distribution, first: Placed, second: Placed) -> str:
    return _(_PAIRS[rule.kind]).format(
        first=words.placed_name(problem, *first),
        second=words.placed_name(problem, *second),
        duration=words.duration(problem, rule.parameter),
        reason=_why_not_both(problem, first[1], second[1]),
    )


def broken_group(problem: Problem, rule: Distribution, times: Sequence[Time]) -> str:
    classes = words.class_names(problem, rule.classes)
    if rule.kind is Kind.MAX_DAYS:
        return _("{classes} meet on more days of the week than the {most} allowed: {days}.").format(
            classes=classes, most=rule.parameter, days=words.day_names(problem, days_used(times))
        )
    weeks_by_day: dict[int, int] = {}
    for day, weeks, _amount in daily_excesses(rule, times):
        weeks_by_day[day] = weeks_by_day.get(day, 0) | weeks
    days = [f"{words.day_name(problem, day)} ({words.week_names(w)})" for day, w in weeks_by_day.items()]
    text = {
        Kind.MAX_DAY_LOAD: _("{classes} take more than {duration} in a day: {days}."),
        Kind.MAX_BREAKS: _("{classes} leave more breaks of over {pause} than the {most} allowed: {days}."),
        Kind.MAX_BLOCK: _("{classes} run for more than {duration} with no break of over {pause}: {days}."),
    }[rule.kind]
    return text.format(
        classes=classes,
        days=listing(days),
        most=rule.parameter,
        duration=words.duration(problem, rule.parameter),
        pause=words.duration(problem, rule.parameters[-1]),
    )


def student_conflict(problem: Problem, students: Sequence[int], first: Placed, second: Placed) -> str:
    return ngettext(
        "{students} takes {first} and {second}, but {reason}.",
        "{students} take {first} and {second}, but {reason}.",
        len(students),
    ).format(
        students=student_names(problem, students),
        first=words.placed_name(problem, *first),
        second=words.placed_name(problem, *second),
        reason=_why_not_both(problem, first[1], second[1]),
    )


def student_names(problem: Problem, students: Sequence[int]) -> str:
    return listing([words.student_name(problem, student) for student in students], most=3)


def room_clash(problem: Problem, first: Placed, second: Placed) -> str:
    return _("{first} and {second} need the same room at the same time.").format(
        first=words.placed_name(problem, *first), second=words.placed_name(problem, *second)
    )


def about_class(text: str, problem: Problem, c: int, place: Placement | None = None, **values: int) -> str:
    name = words.placed_name(problem, c, place) if place else words.class_name(problem, c)
    return _(text).format(name=name, **values)


def about_students(text: str, problem: Problem, students: Sequence[int], course: int, *classes: int) -> str:
    return _(text).format(
        students=student_names(problem, students),
        course=words.course_name(problem, course),
        classes=words.class_names(problem, classes),
    )


UNPLACED = N_("{name} has no time yet.")
NO_ROOM = N_("{name} has no room yet.")
FORBIDDEN_TIME = N_("{name} is at a time that is not among those allowed for it.")
FORBIDDEN_ROOM = N_("{name} is in a room that is not among those allowed for it.")
UNAVAILABLE = N_("{name} is in a room that is unavailable at that time.")
TIME_PENALTY = N_("{name} is at a time with a penalty of {penalty}.")
ROOM_PENALTY = N_("{name} is in a room with a penalty of {penalty}.")
OVER_LIMIT = N_("{name} has more students than its limit of {limit}: {count}.")
NOT_ENROLLED = N_("Not yet enrolled in {course}: {students}.")
NOT_REQUESTED = N_("Enrolled in {course} without asking for it: {students}.")
LISTED_TWICE = N_("Listed twice in {classes}: {students}.")
WRONG_CLASSES = N_(
    "{course} needs one class from each subpart of one configuration, not {classes}: {students}."
)
NO_PARENT = N_("Enrolled in {classes} but not in its parent class: {students}.")
