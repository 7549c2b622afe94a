"""Questions whose buttons say what they do."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from engine.i18n import _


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
