"""The guided path. A page's module is imported when the page is first shown."""

import importlib
from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from engine.i18n import N_
from engine.weekly.rules.wording import holds_exams
from gui.actions import Page
from gui.window import Window


def _built_by(module: str, name: str) -> Callable[[Window], QWidget]:
    return lambda window: getattr(importlib.import_module(f"gui.entry.pages.{module}"), name)(window)


STEPS = (
    Page("school", N_("School"), "school", _built_by("school", "SchoolPage"), 100),
    Page("week", N_("Week"), "week", _built_by("week", "WeekPage"), 200),
    Page("teachers", N_("Teachers"), "teacher", _built_by("resources", "TeachersPage"), 300),
    Page("classes", N_("Classes"), "class", _built_by("resources", "ClassesPage"), 400),
    Page("rooms", N_("Rooms"), "room", _built_by("resources", "RoomsPage"), 500),
    Page("lessons", N_("Lessons"), "lesson", _built_by("lessons", "LessonsPage"), 600),
    Page("rules", N_("Rules"), "rules", _built_by("rules", "RulesPage"), 700),
)
EXAMS = Page("lessons", N_("Exams"), "lesson", _built_by("exams", "ExamsPage"), 600)


def steps(window: Window) -> tuple[Page, ...]:
    document = window.document
    if document.is_open and document.project.kind == "weekly" and holds_exams(document.project.problem):
        return tuple(EXAMS if step.key == EXAMS.key else step for step in STEPS)
    return STEPS
