"""Telling the user about their input, and asking what to do."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from engine.errors import InputError, Notice
from engine.i18n import _

MOST_SHOWN = 6


def show_error(parent: QWidget | None, error: InputError, title: str = "") -> None:
    show_notices(parent, title or _("This cannot be done"), error.notices, QMessageBox.Icon.Warning)


def notice_lines(notices: Sequence[Notice]) -> list[str]:
    lines = [str(replace(notice, file=PurePath(notice.file).name)) for notice in notices[:MOST_SHOWN]]
    if len(notices) > MOST_SHOWN:
        lines.append(more(len(notices) - MOST_SHOWN))
    return lines


def more(count: int) -> str:
    """The last line of a list that is cut short."""
    return _("{count} more").format(count=count) + "…"


def show_notices(
    parent: QWidget | None,
    title: str,
    notices: Sequence[Notice],
    icon: QMessageBox.Icon = QMessageBox.Icon.Information,
) -> None:
    """Returns at once; the box stays over its parent until it is closed."""
    box = QMessageBox(icon, "Horarium", title, QMessageBox.StandardButton.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    if len(notices) > MOST_SHOWN:
        box.setDetailedText("\n".join(map(str, notices)))
    box.setInformativeText("\n\n".join(notice_lines(notices)))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    if parent is None:
        box.exec()
    else:
        box.open()


def ask(parent: QWidget, question: str, detail: str, *answers: QMessageBox.StandardButton) -> int:
    """Offers the answers and Cancel. The first is the default, unless it is Discard."""
    box = QMessageBox(
        QMessageBox.Icon.Question, "Horarium", question, QMessageBox.StandardButton.Cancel, parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setInformativeText(detail)
    for answer in answers:
        box.addButton(answer)
    buttons = QMessageBox.StandardButton
    box.setDefaultButton(buttons.Cancel if answers[0] == buttons.Discard else answers[0])
    chosen = box.exec()
    box.deleteLater()
    return chosen


def choose(parent: QWidget, question: str, detail: str, *answers: str, cancel: str = "") -> int | None:
    """The position of the answer given, the first being the default; none for Cancel."""
    box = QMessageBox(QMessageBox.Icon.Warning, "Horarium", question, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setInformativeText(detail)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(box.addButton(cancel or _("Cancel"), QMessageBox.ButtonRole.RejectRole))
    box.exec()
    chosen = box.clickedButton()
    box.deleteLater()
    return next((position for position, button in enumerate(buttons) if button is chosen), None)
