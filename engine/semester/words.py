"""Times, rooms and classes as a user reads them."""

from collections.abc import Iterable
from itertools import groupby

from engine.i18n import N_, _, listing, ngettext
from engine.semester.model import Placement, Problem, Time, bits

WEEKDAYS = (N_("Mon"), N_("Tue"), N_("Wed"), N_("Thu"), N_("Fri"), N_("Sat"), N_("Sun"))


def day_name(problem: Problem, day: int) -> str:
    return _(WEEKDAYS[day]) if problem.days <= len(WEEKDAYS) else _("Day {number}").format(number=day + 1)


def day_names(problem: Problem, days: int) -> str:
    return "/".join(day_name(problem, day) for day in bits(days))


def clock(problem: Problem, slot: int) -> str:
    hours, minutes = divmod(problem.minutes(slot), 60)
    return f"{hours:02}:{minutes:02}"


def duration(problem: Problem, slots: int) -> str:
    hours, minutes = divmod(problem.minutes(slots), 60)
    if hours and minutes:
        return f"{hours} h {minutes} min"
    return f"{hours} h" if hours else f"{minutes} min"


def ranges(mask: int, dash: str = "–") -> str:
    """The bits of a mask, counted from 1: "1–7, 9"."""
    runs = [
        [n + 1 for _index, n in run] for _key, run in groupby(enumerate(bits(mask)), lambda p: p[1] - p[0])
    ]
    return ", ".join(f"{run[0]}{dash}{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def week_names(weeks: int) -> str:
    return ngettext("week {weeks}", "weeks {weeks}", weeks.bit_count()).format(weeks=ranges(weeks))


def when(problem: Problem, time: Time) -> str:
    """Such as "Mon/Wed 08:00–09:40, weeks 1–7". The weeks are left out when it meets in all."""
    text = f"{day_names(problem, time.days)} {clock(problem, time.start)}–{clock(problem, time.end)}"
    return text if time.weeks.bit_count() == problem.weeks else f"{text}, {week_names(time.weeks)}"


def room_name(problem: Problem, room: int | None) -> str:
    if room is None:
        return ""
    name = problem.rooms[room].id
    return _("Room {name}").format(name=name) if name.isdigit() else name


def course_name(problem: Problem, course: int) -> str:
    name = problem.courses[course].id
    return _("Course {name}").format(name=name) if name.isdigit() else name


def student_name(problem: Problem, student: int) -> str:
    name = problem.students[student].id
    return _("Student {name}").format(name=name) if name.isdigit() else name


def class_name(problem: Problem, c: int) -> str:
    name = problem.classes[c].id
    return _("Class {name}").format(name=name) if name.isdigit() else name


def class_names(problem: Problem, classes: Iterable[int]) -> str:
    return listing([class_name(problem, c) for c in classes])


def time_and_room(problem: Problem, place: Placement) -> tuple[str, ...]:
    """Only the time, for a class that has no room."""
    return tuple(filter(None, (when(problem, problem.times[place.time]), room_name(problem, place.room))))


def where(problem: Problem, place: Placement) -> str:
    """Such as "Mon 08:00–09:40, Room 2"."""
    return ", ".join(time_and_room(problem, place))


def placed_name(problem: Problem, c: int, place: Placement) -> str:
    return f"{class_name(problem, c)} ({where(problem, place)})"
