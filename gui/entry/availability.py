"""Painting when the selected teachers, classes or rooms are free."""

from collections.abc import Sequence
from fractions import Fraction

from PySide6.QtWidgets import QButtonGroup, QPushButton, QWidget

from engine.i18n import _, listing
from engine.weekly.edits import Draft, availability, rules
from engine.weekly.edits.availability import Mark, mark_of
from engine.weekly.model import Slot
from engine.weekly.rules.disliked import DislikedPeriods
from gui import theme
from gui.entry.desk import Desk
from gui.entry.week_grid import Look, WeekGrid
from gui.widgets import column, label, row

MARKS = tuple(Mark)


class AvailabilityPanel(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._shown: Sequence[str] = ()
        colours = theme.colours()
        self._looks = {
            Mark.FREE: Look(_("Free")),
            Mark.DISLIKED: Look(_("Rather not"), "minus", colours.warning, colours.warning_tint),
            Mark.UNAVAILABLE: Look(_("Unavailable"), "close", colours.bad, colours.bad_tint),
        }
        self._mixed = Look(_("Not the same for all"), "help", colours.muted, colours.hover)
        self._inherited = Look(_("The whole class is unavailable"), "close", colours.muted, colours.hover)
        self.brushes = QButtonGroup(self)
        for position, look in enumerate(self._looks.values()):
            brush = QPushButton(theme.icon(look.icon or "check", look.colour or colours.good), look.name)
            brush.setCheckable(True)
            brush.setChecked(MARKS[position] is Mark.UNAVAILABLE)
            self.brushes.addButton(brush, position)
        self._title = label(role="heading")
        self.grid = WeekGrid(_("Availability"))
        self.grid.stroked.connect(self._stroke)
        self.grid.keyed.connect(self._key)
        help_text = _(
            "Click or drag to paint, and again to clear. A heading paints a whole day or period. "
            "On the keyboard: Ctrl+Tab to come here, arrows and Shift to select, then 1, 2 or 3."
        )
        layout = column(self._title, row(*self.brushes.buttons()), self.grid, label(help_text, "muted"))
        layout.setStretchFactor(self.grid, 100)
        layout.addStretch(1)
        self.setLayout(layout)

    def show_for(self, identities: Sequence[str]) -> None:
        problem = self._desk.problem
        self._shown = [identity for identity in identities if identity in problem.resource]
        names = listing([problem.resource[identity].name for identity in self._shown], 3)
        self._title.setText(
            _("Availability of {names}").format(names=names)
            if names
            else _("Select a row to paint its availability")
        )
        self.setEnabled(bool(names))
        resources = [problem.resource[identity] for identity in self._shown]
        parents = [problem.resource[r.parent] for r in resources if r.parent is not None]

        def look(slot: Slot) -> Look:
            marks = {mark_of(resource, slot) for resource in resources} or {Mark.FREE}
            if len(marks) > 1:
                return self._mixed
            if marks == {Mark.FREE} and parents and all(slot in parent.unavailable for parent in parents):
                return self._inherited
            return self._looks[marks.pop()]

        self.grid.show_week(problem.week, look)

    def _stroke(self, slots: frozenset[Slot]) -> None:
        mark = MARKS[self.brushes.checkedId()]
        resources = map(self._desk.problem.resource.__getitem__, self._shown)
        painted = all(mark_of(resource, slot) is mark for resource in resources for slot in slots)
        self._paint(slots, Mark.FREE if painted else mark)

    def _key(self, slots: frozenset[Slot], digit: int) -> None:
        self._paint(slots, MARKS[digit - 1])

    def _paint(self, slots: frozenset[Slot], mark: Mark) -> None:
        def change(draft: Draft) -> None:
            availability.paint(draft, self._shown, slots, mark)
            if mark is Mark.DISLIKED:
                rules.ensure(draft, DislikedPeriods(weight=Fraction(3)))

        self._desk.edit(_("Change availability"), change)
