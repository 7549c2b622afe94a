"""Asks what a file's reader could not settle by itself."""

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QLineEdit, QWidget

from engine.errors import InputError
from engine.formats.interface import OpenQuestions
from engine.i18n import _
from gui.messages import notice_lines
from gui.widgets import column, label, ok_and_cancel, scroller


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
            else:
                field.textChanged.connect(self._typed)
            self.fields[question.key] = field
            form.addWidget(label(" — ".join(filter(None, (question.place, question.message)))))
            form.addWidget(field)
        for fault in asked.notices[len(asked.questions) :]:
            form.addWidget(label(str(fault), "warning"))
        form.addStretch()
        content, scroll = QWidget(), scroller()
        content.setLayout(form)
        scroll.setWidget(content)
        buttons = ok_and_cancel(self)
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.refusal = label(role="warning")
        self.refusal.setMargin(8)
        self.refusal.hide()
        self.setLayout(column(scroll, self.refusal, buttons, margin=14))
        self.setMinimumWidth(520)
        next(iter(self.fields.values()), self.ok).setFocus()
        self._typed()

    def _typed(self) -> None:
        typed = (field.text() for field in self.fields.values() if isinstance(field, QLineEdit))
        self.ok.setEnabled(all(map(str.strip, typed)))

    def refuse(self, error: InputError) -> None:
        """Says why the answers did not do, and keeps them to be corrected."""
        self.refusal.setText("\n".join(notice_lines(error.notices)))
        self.refusal.show()

    def answers(self) -> dict[str, str]:
        return {
            key: field.currentData() if isinstance(field, QComboBox) else field.text()
            for key, field in self.fields.items()
        }
