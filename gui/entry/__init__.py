"""Entering a school: its week, teachers, classes, rooms, lessons and rules."""

from gui.entry.steps import EXAMS, steps
from gui.window import Window


def install(window: Window) -> None:
    shown = steps(window)

    def add_pages(but: str = "") -> None:
        """Adding a page again discards it, and with it the filters and columns of the project before."""
        nonlocal shown
        shown = steps(window)
        for step in shown:
            if step.key != but:
                window.add_page(step)

    def follow_exams() -> None:
        """Never under the user's hands."""
        if window.page_key != EXAMS.key and steps(window) != shown:
            add_pages(but=window.page_key)

    add_pages()
    window.document.opened.connect(add_pages)
    window.document.problem_changed.connect(follow_exams)
    window.page_changed.connect(follow_exams)
