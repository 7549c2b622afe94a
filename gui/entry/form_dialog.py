"""A dialog whose OK makes one edit, and which stays open to say why if the edit is refused."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QLayout, QSpinBox, QWidget

from engine.errors import InputError
from engine.weekly.edits import Draft
from gui.entry.desk import Desk
from gui.widgets import column, label, ok_and_cancel, plain


def spin(least: int, most: int, value: int, name: str, lowest_text: str = "") -> QSpinBox:
    box = QSpinBox(minimum=least, maximum=most, value=value)
    box.setSpecialValueText(lowest_text)
    box.setAccessibleName(name)
    return box


def check_box(text: str, ticked: bool) -> QCheckBox:
    box = QCheckBox(plain(text))
    box.setChecked(ticked)
    return box


class FormDialog(QDialog):
    def __init__(self, parent: QWidget, desk: Desk, title: str) -> None:
        super().__init__(parent)
        self.desk = desk
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fault = label(role="bad")
        self.fault.setMargin(8)
        self.fault.hide()

    def set_body(self, body: QLayout) -> None:
        layout = column(body, self.fault, ok_and_cancel(self), margin=16, spacing=12)
        layout.setStretchFactor(body, 1)
        self.setLayout(layout)

    def change(self, draft: Draft) -> None:
        raise NotImplementedError

    def accept(self) -> None:
        try:
            self.desk.apply(self.windowTitle(), self.change)
        except InputError as error:
            self.fault.setText(str(error))
            self.fault.show()
        else:
            super().accept()
