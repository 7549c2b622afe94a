"""How each problem model is stored, and what must hold of it before a solver may see it."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from engine.formats.codec import Codec, Form
from engine.project import Kind


@dataclass(frozen=True)
class StoredModel:
    problem: Form
    timetable: Form
    validate: Callable[[Any], None]
    """Raises `InputError` for a problem that cannot be used."""
    fit: Callable[[Any, Any], Any]
    """Gives the timetable itself if it suits the problem. If not, it mends it or raises `InputError`."""


@cache
def stored_model(kind: Kind) -> StoredModel:
    return _weekly() if kind == "weekly" else _semester()


def _weekly() -> StoredModel:
    from engine.weekly.model import Problem, Timetable
    from engine.weekly.model.validation import validate
    from engine.weekly.rules.base import Rule
    from engine.weekly.rules.catalogue import RULES

    def fit(problem: Problem, timetable: Timetable) -> Timetable:
        sane = tuple(lesson for lesson in timetable.lessons if lesson.length <= problem.week.size)
        fitted = Timetable(sane).fitted(problem)
        return timetable if Counter(fitted.lessons) == Counter(timetable.lessons) else fitted

    codec = Codec({Rule: RULES})
    return StoredModel(codec.form(Problem), codec.form(Timetable), validate, fit)


def _semester() -> StoredModel:
    from engine.semester.model import Problem, Timetable
    from engine.semester.validation import validate, validate_timetable

    def fit(problem: Problem, timetable: Timetable) -> Timetable:
        validate_timetable(problem, timetable)
        return timetable

    codec = Codec({})
    return StoredModel(codec.form(Problem), codec.form(Timetable), validate, fit)
