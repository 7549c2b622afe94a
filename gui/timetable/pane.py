"""A grid under the controls that choose whose timetable it shows."""

from collections.abc import Collection

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from engine.editing import Editor, Perspective
from engine.i18n import _
from engine.weekly.edits.names import folded
from gui.timetable.geometry import Cell
from gui.timetable.grid import Grid
from gui.timetable.scene import Scene, Spotlight
from gui.widgets import button, column, row, searchable, tool

NARROWEST_BOX = 80
"""Otherwise their longest items would keep two panes from fitting a narrow window."""


class Pane(QWidget):
    changed = Signal()

    def __init__(self, scene: Scene) -> None:
        super().__init__()
        self.scene, self.grid = scene, Grid(scene)
        self.key, self.overview = "", False
        self.perspectives: tuple[Perspective, ...] = ()
        self._editor: Editor[object, object] | None = None
        self.view, self.owner, self.week = QComboBox(), searchable(QComboBox()), QComboBox()
        for box, name in ((self.view, _("View")), (self.owner, _("Whose timetable")), (self.week, _("Week"))):
            box.setAccessibleName(name)
            box.setToolTip(name)
            box.setMaxVisibleItems(20)
            box.setMinimumWidth(NARROWEST_BOX)
        self.view.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._arrows = (
            tool("left", _("Previous"), lambda: self.turn(-1)),
            tool("right", _("Next"), lambda: self.turn(1)),
        )
        self.elsewhen = button("", self._go_to_busy_week, role="link")
        self.elsewhen.hide()
        self._busy_week = 0
        self.bar = row(
            self.view, self.owner, *self._arrows, self.week, self.elsewhen, None, margin=6, spacing=4
        )
        self.setLayout(column(self.bar, self.grid, spacing=0))
        self.setFocusProxy(self.grid)
        self.view.activated.connect(lambda: self.show_view(*self.view.currentData()))
        self.owner.activated.connect(self._fill)
        self.week.activated.connect(self._fill)
        self.grid.turned.connect(self.turn)
        self.grid.opened.connect(lambda owner: self.show_view(self.key, False, owner))
        scene.board_changed.connect(self._board_changed)
        self._board_changed()

    @property
    def perspective(self) -> Perspective | None:
        return next((each for each in self.perspectives if each.key == self.key), None)

    @property
    def owner_id(self) -> str:
        return str(self.owner.currentData() or "")

    def _board_changed(self) -> None:
        editor = self.scene.board.editor
        if editor is self._editor:
            self._offer_busy_week()
            return
        self._editor, self.perspectives = editor, editor.perspectives()
        self.view.clear()
        for overview in (False, True):
            for each in self.perspectives:
                self.view.addItem(each.everyone if overview else each.title, (each.key, overview))
        self.view.insertSeparator(len(self.perspectives))
        week = self.week.currentIndex()
        self.week.clear()
        self.week.addItems(list(editor.frame().weeks))
        # A term's first weeks are often empty.
        self.week.setCurrentIndex(week if 0 <= week < self.week.count() else self.week.count() // 3)
        self.week.setVisible(self.week.count() > 1)
        self.show_view(self.key, self.overview, self.owner_id)

    def show_view(self, key: str, overview: bool, owner: str = "") -> None:
        """What does not exist gives way to the first that does."""
        keys = [each.key for each in self.perspectives]
        owner = owner or self.owner_id
        self.key, self.overview = key if key in keys or not keys else keys[0], overview
        self.owner.clear()
        if perspective := self.perspective:
            self.view.setCurrentIndex(keys.index(self.key) + overview * (len(keys) + 1))
            for each in perspective.owners:
                self.owner.addItem(each.name, each.id)
            self.owner.setCurrentIndex(max(self.owner.findData(owner), 0))
        names = [each.name for each in perspective.owners] if perspective else []
        for control in (self.owner, *self._arrows):
            control.setVisible(not overview and names != [self.view.currentText()])
        self._fill()

    def turn(self, steps: int) -> None:
        if self.owner.count():
            self.owner.setCurrentIndex((self.owner.currentIndex() + steps) % self.owner.count())
            self._fill()

    def _fill(self) -> None:
        owners = self.perspective.owners if self.perspective else ()
        at = self.owner.currentIndex()
        shown = owners if self.overview else owners[at : at + 1]
        self.grid.show_owners(shown, self.overview, max(self.week.currentIndex(), 0))
        cells = [Cell(0, piece.span) for piece in self.grid.pieces(0)] if shown and not self.overview else []
        if cells and not any(
            self.grid.viewport().rect().contains(self.grid.rect_of(c).toRect()) for c in cells
        ):
            self.grid.bring_into_view(min(cells, key=lambda cell: cell.span.start))
        self._offer_busy_week()
        self.changed.emit()

    def _offer_busy_week(self) -> None:
        """An empty grid would suggest that the owner has no lessons at all."""
        grid, found = self.grid, None
        if self.week.count() > 1 and grid.owners and not self.overview and not grid.pieces(0):
            nearest = sorted(range(self.week.count()), key=lambda week: abs(week - grid.week))
            found = next((week for week in nearest if self.scene.board.cards(self.owner_id, week)), None)
        self.elsewhen.setVisible(found is not None)
        if found is not None:
            self._busy_week = found
            self.elsewhen.setText(_("Has lessons in: {week}").format(week=self.week.itemText(found)))

    def _go_to_busy_week(self) -> None:
        self.week.setCurrentIndex(self._busy_week)
        self._fill()

    def follow(self, owners: Collection[str]) -> bool:
        """Turns to one of these owners, if this view has any."""
        if self.grid.row_of(owners) is None:
            listed = self.perspective.owners if self.perspective else ()
            at = next((at for at, each in enumerate(listed) if each.id in owners), None)
            if at is None:
                return False
            self.owner.setCurrentIndex(at)
            self._fill()
        return True

    def go_to(self, owners: Collection[str]) -> bool:
        """As `follow`, changing to another view if it must."""
        if self.follow(owners):
            return True
        for perspective in self.perspectives:
            if owner := next((each.id for each in perspective.owners if each.id in owners), ""):
                self.show_view(perspective.key, self.overview, owner)
                return True
        return False

    def find_owner(self, words: list[str]) -> None:
        """Goes to the owner with the shortest name that has the words."""
        owners = (owner for perspective in self.perspectives for owner in perspective.owners)
        named = [owner for owner in owners if all(word in folded(owner.name) for word in words)]
        if words and named:
            self.reveal(Spotlight(frozenset(), (min(named, key=lambda owner: len(owner.name)).id,)))

    def reveal(self, spotlight: Spotlight, change_view: bool = True) -> None:
        board = self.scene.board
        lessons = sorted(spotlight.lessons)[:20]
        each = [set(board.owners(lesson)) for lesson in lessons]
        shared, any_of = (set.intersection(*each), set.union(*each)) if each else (set(), set())
        turn = self.go_to if change_view else self.follow
        owners = next((o for o in (set(spotlight.owners), shared, any_of) if o and turn(o)), set())
        weeks = board.weeks(lessons[0]) if lessons else ()
        if weeks and self.grid.week not in weeks:
            self.week.setCurrentIndex(min(weeks))
            self._fill()
        if (at := self.grid.row_of(owners)) is not None:
            spans = (p.span for p in self.grid.pieces(at) if not spotlight.lessons.isdisjoint(p.card.lessons))
            self.grid.place = Cell(at, next(spans, self.grid.place.span))
            self.grid.bring_into_view(self.grid.place)
