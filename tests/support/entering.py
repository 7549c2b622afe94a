"""A made-up school, and the keystrokes and answers with which tests enter one."""

from dataclasses import replace

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from engine.project import Project
from engine.weekly.edits import new_school
from engine.weekly.model import Course, Kind, Lesson, Resource, Role, Slot, Timetable

KEYS = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}


def small_school():
    resources = (
        Resource("ana", Kind.TEACHER, "Ana Souza", unavailable=frozenset({Slot(4, 4)})),
        Resource("rui", Kind.TEACHER, "Rui"),
        Resource("joao", Kind.TEACHER, "Silva, João"),
        Resource("9a", Kind.CLASS, "9A"),
        Resource("10a", Kind.CLASS, "10A"),
        Resource("lab", Kind.ROOM, "Lab"),
        Resource("gym", Kind.ROOM, "Gym"),
    )
    courses = (
        Course("maths", "Maths", 3, ("9a", "ana"), blocks=(2, 1)),
        Course("science", "Science", 2, ("10a", "rui"), (Role(Kind.ROOM, ("lab", "gym")),)),
        Course("art", "Art", 1, ("9a", "10a", "joao")),
    )
    problem = replace(new_school(), resources=resources, courses=courses)
    placed = (
        Lesson("maths", Slot(1, 1), 2, locked=True),
        Lesson("science", Slot(2, 0), 1, ("gym",)),
        Lesson("art", Slot(4, 3)),
    )
    return Project(problem, Timetable(placed).fitted(problem))


def view_of(window, key):
    """The main table of a page, which is brought to the front."""
    window.show_page(key)
    page = window.page(key)
    panel = page.periods if key == "week" else getattr(page, "panel", page).table
    return panel.view


def type_in(view, text):
    """Each key goes to the cell's editor, or to the table while there is none."""
    for letter in text:
        target = view.indexWidget(view.currentIndex()) or view
        if letter in KEYS:
            QTest.keyClick(target, KEYS[letter])
        else:
            QTest.sendKeyEvent(
                QTest.KeyAction.Click, target, Qt.Key.Key_A, letter, Qt.KeyboardModifier.NoModifier
            )


def select(view, top, left, bottom=None, right=None):
    first = view.rows.index(top, left)
    last = view.rows.index(top if bottom is None else bottom, left if right is None else right)
    view.selectionModel().setCurrentIndex(first, QItemSelectionModel.SelectionFlag.NoUpdate)
    view.selectionModel().select(
        QItemSelection(first, last), QItemSelectionModel.SelectionFlag.ClearAndSelect
    )


def column_of(view, title):
    return [column.title for column in view.rows.sheet.columns].index(title)


def texts(view, title):
    return [view.rows.text(row, column_of(view, title)) for row in range(len(view.rows.keys))]


def paste(view, text):
    QApplication.clipboard().setText(text)
    QTest.keyClick(view, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


class Answers:
    """Presses these buttons in the message boxes that come up, and keeps what each box said."""

    def __init__(self, *buttons):
        self.waiting, self.asked = list(buttons), []
        self._timer = QTimer(interval=5)
        self._timer.timeout.connect(self._answer)

    def __enter__(self):
        self._timer.start()
        return self

    def __exit__(self, kind, *_rest):
        self._timer.stop()
        assert kind or not self.waiting, f"Never offered {self.waiting}; asked {self.asked}"

    def _answer(self):
        box = QApplication.activeModalWidget()
        if isinstance(box, QMessageBox):
            self.asked.append(f"{box.text()} {box.informativeText()}")
            offered = {button.text().replace("&", ""): button for button in box.buttons()}
            if self.waiting and self.waiting[0] in offered:
                offered[self.waiting.pop(0)].click()
            else:
                self.waiting.append("an unexpected question")
                box.reject()
