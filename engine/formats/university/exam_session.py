"""An exam session: its periods, which no file gives, and the problem made of its enrolments."""

from collections.abc import Iterable, Mapping, Sequence

from engine.formats.interface import Options, Question
from engine.formats.university.building import day_name
from engine.i18n import N_, _
from engine.weekly.model import Course, Day, Period, Problem, Resource, Week
from engine.weekly.model.validation import MOST_PERIODS_A_WEEK
from engine.weekly.model.week import MOST_PERIODS_A_DAY
from engine.weekly.rules.presets import EXAMS

PERIODS, PERIODS_A_DAY = "periods", "periods-a-day"
_ASKED = {
    PERIODS: N_("How many periods does the exam session have in all?"),
    PERIODS_A_DAY: N_("How many exam periods does a day have?"),
}
USUAL_A_DAY = 3
"""Days only lay the grid out: the cost of two exams depends on the periods between them."""


def questions(options: Options, days_too: bool) -> list[Question]:
    keys = (PERIODS, PERIODS_A_DAY) if days_too else (PERIODS,)
    return [Question(key, _(_ASKED[key])) for key in keys if key not in options]


def session(options: Options) -> Week:
    periods = options.integer(PERIODS, 1, MOST_PERIODS_A_WEEK, _(_ASKED[PERIODS])) or 0
    daily = options.integer(PERIODS_A_DAY, 1, MOST_PERIODS_A_DAY, _(_ASKED[PERIODS_A_DAY])) or USUAL_A_DAY
    firsts = enumerate(range(0, periods, daily), 1)
    return Week(tuple(Day(day_name(day), (Period(),) * min(daily, periods - first)) for day, first in firsts))


def problem_of(
    name: str, week: Week, students: Iterable[Resource], sitters: Mapping[str, Sequence[str]]
) -> Problem:
    """`sitters` has the ids of each exam's students."""
    exams = tuple(Course(exam, exam, 1, tuple(own)) for exam, own in sitters.items())
    return Problem(week, tuple(students), exams, EXAMS.rules, name)
