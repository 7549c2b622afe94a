"""Asks what a file's reader could not settle by itself."""

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QLineEdit, QScrollArea, QWidget

from engine.errors import InputError
from engine.formats.interface import OpenQuestions
from engine.i18n import _
from gui.messages import notice_lines
from gui.widgets import column, label


class QuestionsDialog(QDialog):
    def __init__(self, parent: QWidget, asked: OpenQuestions) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("A few questions about this file"))
        self.fields: dict[str, QComboBox | QLineEdit] = {}
        form = column(margin=4)
        for question in asked.questions:
            field = QComboBox() if question.choices else QLineEdit()
            if isinstance(field, QComboBox):
                for value, text in question.choices:
                    field.addItem(text, value)
            self.fields[question.key] = field
            form.addWidget(label(" — ".join(filter(None, (question.place, question.message)))))
            form.addWidget(field)
        for fault in asked.notices[len(asked.questions) :]:
            form.addWidget(label(str(fault), "warning"))
        form.addStretch()
        content, scroll = QWidget(), QScrollArea(widgetResizable=True)
        content.setLayout(form)
        scroll.setWidget(content)
        scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.refusal = label(role="warning")
        self.refusal.setMargin(8)
        self.refusal.hide()
        self.setLayout(column(scroll, self.refusal, buttons, margin=14))
        self.setMinimumWidth(520)

    def refuse(self, error: InputError) -> None:
        """Says why the answers did not do, and keeps them to be corrected."""
        self.refusal.setText("\n".join(notice_lines(error.notices)))
        self.refusal.show()

    def answers(self) -> dict[str, str]:
        return {
            key: field.currentData() if isinstance(field, QComboBox) else field.text()
            for key, field in self.fields.items()
        }
