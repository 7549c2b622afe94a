"""The three tabs on which the user answers: questions, columns and names."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFrame,
    QGridLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QScrollArea,
    QWidget,
)

from engine.errors import Notice
from engine.formats.importing.fields import COLUMNS, Topic
from engine.formats.importing.headers import IGNORE
from engine.formats.importing.names import Lookalike
from engine.formats.importing.search import USE, sheet_key
from engine.formats.importing.tables import Table
from engine.formats.interface import Question
from engine.formats.sheets import Sheet
from engine.formats.sheets.cells import letters
from engine.i18n import _
from gui import theme
from gui.messages import more
from gui.widgets import button, column, label, plain, row

MOST_SHOWN = 60
"""Of questions, tables or names. Widgets by the thousand would freeze the window."""


class Choice(QComboBox):
    def __init__(
        self, name: str, choices: Iterable[tuple[str, str]], chosen: str | None, give: Callable[[str], object]
    ) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setPlaceholderText(_("Choose…"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumWidth(220)
        for value, text in choices:
            self.addItem(text, value)
        self.setCurrentIndex(self.findData(chosen))
        self.activated.connect(lambda: give(self.currentData()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling past a choice must not make it.


class Tab(QScrollArea):
    answered = Signal(str, str)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.fields: dict[str, QWidget] = {}
        """By the key that each answers."""

    def _giver(self, key: str) -> Callable[[str], object]:
        return lambda value: self.answered.emit(key, value)

    def _show(self, parts: Sequence[QWidget], nothing: str, left: int = 0) -> None:
        position = self.verticalScrollBar().value()
        content = QWidget()
        rest = [label(more(left), "muted")] if left > 0 else []
        content.setLayout(column(*(parts or [label(nothing, "muted")]), *rest, None, margin=10))
        if old := self.takeWidget():
            old.deleteLater()  # One of its fields may be in the middle of a signal.
        self.setWidget(content)
        self.verticalScrollBar().setValue(position)


def _card(role: str, layout: QLayout) -> QFrame:
    card = theme.styled(QFrame(), role)
    card.setLayout(layout)
    return card


class Questions(Tab):
    def __init__(self) -> None:
        super().__init__()
        self._shown: object = None
        self._cards: dict[str, QFrame] = {}
        self.refusals: dict[str, QLabel] = {}
        """Why the answer given will not do, by the question's key."""

    def fill(
        self,
        asked: Sequence[Question],
        waiting: Mapping[str, Question],
        faults: Sequence[Notice],
        answers: Mapping[str, str],
    ) -> None:
        """Answered ones stay in sight, to be changed. While the questions are the same, so are the fields."""
        answered = sum(question.key not in waiting for question in asked)
        shown = list(asked[: answered + MOST_SHOWN])
        if (shown, faults) != self._shown:
            typing = next((key for key, field in self.fields.items() if field.hasFocus()), "")
            self._shown, self.fields, self.refusals = (shown, faults), {}, {}
            self._cards = {
                question.key: self._question(question, answers.get(question.key)) for question in shown
            }
            problems = [_card("bad", column(label(str(fault)), margin=10)) for fault in faults[:MOST_SHOWN]]
            self._show(
                [*problems, *self._cards.values()], _("There is nothing to ask."), len(asked) - len(shown)
            )
            if typing in self.fields:  # Half an answer may already have raised new questions.
                self.fields[typing].setFocus()
        for question in shown:
            key = question.key
            # A question that is asked again has the reason after its own words.
            reason = waiting.get(key, question).message.removeprefix(question.message).strip()
            self.refusals[key].setText(reason)
            self.refusals[key].setVisible(bool(reason))
            theme.styled(
                self._cards[key], "bad" if reason else "warning" if key in waiting else "good"
            ).update()

    def _question(self, question: Question, answer: str | None) -> QFrame:
        give, place = self._giver(question.key), question.place[:1].upper() + question.place[1:]
        words = column(*([label(place, "strong")] if place else []), label(question.message), spacing=2)
        self.refusals[question.key] = label(role="strong")
        words.addWidget(self.refusals[question.key])
        if question.choices:
            self.fields[question.key] = Choice(question.message, question.choices, answer, give)
            layout = row(words, self.fields[question.key], margin=10)
        else:
            self.fields[question.key] = field = QLineEdit(answer or "")
            field.setAccessibleName(question.message)
            field.setFixedWidth(140)
            field.textChanged.connect(lambda text: give(text.strip()))
            layout = row(words, field, button(_("Leave it out"), lambda: field.setText(_("skip"))), margin=10)
        layout.setStretchFactor(words, 1)
        return _card("warning", layout)


class Columns(Tab):
    def fill(self, sheets: Sequence[Sheet], tables: Sequence[Table], answers: Mapping[str, str]) -> None:
        self.fields = {}
        cards = []
        for sheet in sheets[:MOST_SHOWN]:
            own = [table for table in tables if table.corner.sheet == sheet.name]
            parts: list[QWidget] = [self._switch(sheet, answers)]
            for table in own[:8]:
                found = _("{topic}: a {layout} at {cell}").format(
                    topic=table.topic.label, layout=_(table.layout), cell=table.corner.address
                )
                parts += [label(found, "muted"), *([self._mapping(sheet, table)] if table.columns else [])]
            if len(own) > 8:
                parts.append(label(more(len(own) - 8), "muted"))
            cards.append(_card("card", column(*parts, margin=10)))
        self._show(cards, _("The file is empty."), len(sheets) - MOST_SHOWN)

    def _switch(self, sheet: Sheet, answers: Mapping[str, str]) -> QCheckBox:
        key = sheet_key(sheet.name)
        self.fields[key] = box = QCheckBox(plain(_("Use the sheet {name}").format(name=sheet.name)))
        box.setChecked(answers.get(key, IGNORE if sheet.hidden else USE) != IGNORE)
        box.setHidden(not sheet.name)
        box.toggled.connect(lambda on: self.answered.emit(key, USE if on else IGNORE))
        return box

    def _mapping(self, sheet: Sheet, table: Table) -> QWidget:
        choices = [(IGNORE, _("Not used")), *((field.key, field.label) for field in COLUMNS[table.topic])]
        grid = QGridLayout()
        grid.setContentsMargins(12, 0, 0, 0)
        for line, each in enumerate(table.columns):
            head = each.header
            below = (sheet.get(head.row + step, head.column) for step in range(1, 12))
            examples = ", ".join(list(dict.fromkeys(cell.text[:24] for cell in below if cell))[:3])
            name = head.text[:40] or letters(head.column)
            self.fields[each.key] = box = Choice(
                name, choices, each.field.key if each.field else IGNORE, self._giver(each.key)
            )
            box.setEnabled(table.topic is not Topic.RULES or each.field is not None)
            grid.addWidget(label(name, "strong", wrap=False), line, 0)
            grid.addWidget(box, line, 1)
            grid.addWidget(label(examples, "muted"), line, 2)
        grid.setColumnMinimumWidth(0, 170)
        grid.setColumnStretch(2, 1)
        return _card("plain", grid)


class Names(Tab):
    def fill(self, lookalikes: Sequence[Lookalike], answers: Mapping[str, str]) -> None:
        self.fields = {}
        cards = []
        for pair in lookalikes[:MOST_SHOWN]:
            text = _('"{name}" may be "{other}".').format(name=pair.name, other=pair.other)
            choices = (
                (pair.name, _("Keep them apart")),
                (pair.other, _('Merge into "{name}"').format(name=pair.other)),
            )
            self.fields[pair.key] = box = Choice(
                text, choices, answers.get(pair.key, pair.name), self._giver(pair.key)
            )
            words = column(label(text, "strong"), label(pair.place, "muted"), spacing=2)
            layout = row(words, box, margin=10)
            layout.setStretchFactor(words, 1)
            cards.append(_card("card", layout))
        self._show(cards, _("No two names look alike."), len(lookalikes) - MOST_SHOWN)
