"""The table of an exam session: courses that meet once, sat by students or by classes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.i18n import _, ngettext
from engine.weekly.edits import Draft, courses
from engine.weekly.model import Course, Kind
from gui.entry.sheets import values
from gui.entry.sheets.base import Shape
from gui.entry.sheets.lessons import Lessons
from gui.entry.sheets.newcomers import newcomers


class Exams(Lessons):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.blank = _("Exams"), _("Type an exam…")
        rare = (
            self._fixed(_("Invigilator"), Kind.TEACHER, _("Several, with commas, are all present.")),
            self._fixed(_("Room"), Kind.ROOM, _("Only where the exam needs a room that others use too.")),
            self._candidates(_("Choice of invigilators"), Kind.TEACHER),
            *self._shared_columns(),
        )
        self.columns = (
            self._subject(_("Exam"), _("The exam has no name.")),
            self._fixed(_("Students"), Kind.STUDENT, _("With commas between them."), width=36),
            self._fixed(_("Class"), Kind.CLASS, _("Where a whole class sits the exam.")),
            self._column(
                _("Periods"),
                lambda course: str(course.periods),
                _set_length,
                hint=_("How long it lasts."),
                shape=Shape.NUMBER,
                width=7,
            ),
            *(replace(column, rare=True) for column in rare),
        )

    def add(self, draft: Draft, texts: Mapping[int, str]) -> tuple[str, Mapping[int, str]]:
        return draft.add_course().id, texts

    def remarks(self, draft: Draft, keys: Sequence[str]) -> list[str]:
        return newcomers(draft)

    def total(self, keys: Sequence[str]) -> str:
        return ngettext("{count} exam", "{count} exams", len(keys)).format(count=len(keys))


def _set_length(draft: Draft, course: Course, text: str) -> Course:
    longest = max(len(day.periods) for day in draft.week.days)
    length = values.whole(text, 1, longest)
    return courses.with_blocks(
        draft, replace(course, periods=length, flexible=False), [length] * (length > 1)
    )
