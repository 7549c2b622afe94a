"""Tables drawn from the lessons: their subjects, and the places that generating fills."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from engine.errors import InputError
from engine.i18n import _, number
from engine.weekly.edits import Draft
from engine.weekly.model import Role
from gui.entry.sheets import values
from gui.entry.sheets.base import Column, Shape, Sheet

Place = tuple[str, int]
"""A course and the position of one of its roles."""


class Subjects(Sheet[str]):
    def __init__(self) -> None:
        self.title = _("Subjects")
        self.columns = (
            Column(
                _("Subject"), str, _rename, _("Renames it in every lesson and rule."), width=30, unique=True
            ),
            Column(_("Lessons"), lambda key: str(self.lookups.subjects[key]), shape=Shape.NUMBER, width=9),
        )

    def rows(self) -> list[str]:
        return list(self.lookups.subjects)

    def remove(self, draft: Draft, keys: Sequence[str]) -> None:
        draft.remove_courses(course.id for course in self.problem.courses if course.subject in keys)
        draft.notes.append(_("Its lessons were removed as well."))


def _rename(draft: Draft, subject: str, text: str) -> None:
    if not text:
        raise InputError(_("This cannot be empty."), _("To take the row away, press Remove."))
    for course in draft.before.courses:
        if course.subject == subject:
            draft.put_course(replace(draft.courses[course.id], subject=text))


class Choices(Sheet[Place]):
    numbered = True

    def __init__(self) -> None:
        self.title = _("Choices of room and teacher")
        self.columns = (
            Column(_("Lesson"), lambda key: self.problem.course_name(self.problem.course[key[0]]), width=26),
            Column(
                _("One of"),
                lambda key: self.lookups.names.text(self._role(key).candidates),
                _set_candidates,
                shape=Shape.LIST,
                width=34,
            ),
            self._field(_("Name"), "name", str, str, hint=_("Tells apart two choices in one lesson.")),
            self._field(_("May stay empty"), "optional", values.flag, values.tick, shape=Shape.FLAG),
            self._field(
                _("Counts as"),
                "workload",
                lambda text: values.decimal(text) if text else None,
                lambda load: "" if load is None else number(load, 6),
                shape=Shape.NUMBER,
            ),
        )

    def rows(self) -> list[Place]:
        return [(course.id, at) for course in self.problem.courses for at in range(len(course.roles))]

    def remove(self, draft: Draft, keys: Sequence[Place]) -> None:
        for identity, at in sorted(keys, reverse=True):
            course = draft.courses[identity]
            draft.put_course(replace(course, roles=course.roles[:at] + course.roles[at + 1 :]))

    def _role(self, key: Place) -> Role:
        return self.problem.course[key[0]].roles[key[1]]

    def _field(
        self, title: str, name: str, read: Callable[[str], Any], write: Callable[[Any], str], **details: Any
    ) -> Column[Place]:
        return Column(
            title,
            lambda key: write(getattr(self._role(key), name)),
            lambda draft, key, text: _change(draft, key, **{name: read(text)}),
            **details,
        )


def _change(draft: Draft, key: Place, **fields: Any) -> None:
    course, at = draft.courses[key[0]], key[1]
    roles = (*course.roles[:at], replace(course.roles[at], **fields), *course.roles[at + 1 :])
    draft.put_course(replace(course, roles=roles))


def _set_candidates(draft: Draft, key: Place, text: str) -> None:
    candidates = values.resources(draft, draft.courses[key[0]].roles[key[1]].kind, text, create=False)
    if not candidates:
        raise InputError(_("This cannot be empty."), _("To take the row away, press Remove."))
    _change(draft, key, candidates=tuple(candidates))
