"""The timetable's page: one or two grids, the tray beneath them, and the panel beside."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QSplitter, QStackedLayout, QWidget

from engine.i18n import _
from gui import theme
from gui.timetable.artist import CUES, tone
from gui.timetable.carrier import Carrier
from gui.timetable.keyboard import Keyboard
from gui.timetable.pane import Pane
from gui.timetable.panels.side import Side
from gui.timetable.pointer import Pointer
from gui.timetable.scene import Spotlight
from gui.timetable.session import PAGE, session_of
from gui.timetable.tray import Tray
from gui.timetable.wording import wording
from gui.widgets import EmptyState, Line, button, column, label, picture, row, tool
from gui.window import Window

SIDE_WIDTH = 320


class TimetablePage(QWidget):
    def __init__(self, window: Window) -> None:
        super().__init__()
        self.session = session = session_of(window)
        session.show(None)
        session.search("")
        self.first, self.second, self.tray = Pane(session), Pane(session), Tray(session)
        self.side = Side(session)
        self.carrier = Carrier(self, session, self.panes, self.tray)
        for surface in (self.first.grid, self.second.grid, self.tray):
            Pointer(self.carrier, surface)
            Keyboard(self.carrier, surface)
        self.search = QLineEdit(placeholderText=_("Search"), clearButtonEnabled=True)
        self.search.addAction(theme.icon("search", tone("muted")), QLineEdit.ActionPosition.LeadingPosition)
        self.search.setToolTip(_("Type a subject, teacher, class or room. Enter goes to its timetable."))
        self.search.textChanged.connect(session.search)
        self.search.returnPressed.connect(lambda: self.first.find_owner(session.words))
        self.two = tool("columns", _("Two views side by side"), lambda: window.trigger("two-views"))
        self.two.setCheckable(True)
        self._tools = QWidget()
        zoom_out = tool("zoom-out", _("Zoom out"), partial(session.step_zoom, -1))
        zoom_in = tool("zoom-in", _("Zoom in"), partial(session.step_zoom, 1))
        self._tools.setLayout(row(self.search, zoom_out, zoom_in, self.two, spacing=2))
        self.unplaced, self.advice, self.legend = (
            label(role="strong", wrap=False),
            Line("muted"),
            _legend(),
        )
        self._lay_out(window)
        self.setFocusProxy(self.first)
        self.tray.counted.connect(self._counted)
        self.first.changed.connect(self._view_changed)
        self.side.visited.connect(partial(self.show_side, True))
        self.carrier.blocked.connect(self.side.make_way)
        session.revealed.connect(self._reveal)
        session.hand_changed.connect(self._hand_changed)
        session.board_changed.connect(self._board_changed)
        window.document.opened.connect(self._opened)
        self.show_two(False)
        self.tray.refill()
        self._view_changed()
        self._board_changed()

    def _lay_out(self, window: Window) -> None:
        self._grids = QSplitter(childrenCollapsible=False, handleWidth=1)
        self._grids.addWidget(self.first)
        self._grids.addWidget(self.second)
        self.advice.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        footer = row(picture("tray", 18), self.unplaced, self.advice, self.legend)
        footer.setContentsMargins(10, 5, 10, 0)
        footer.setStretchFactor(self.advice, 1)
        middle, layout = QWidget(), column(self._grids, footer, self.tray, spacing=0)
        layout.setStretchFactor(self._grids, 1)
        middle.setLayout(layout)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=1)
        splitter.addWidget(middle)
        self._right, self._above_side = QWidget(), row(self._tools)
        self._above_side.setContentsMargins(6, 6, 6, 0)
        self._right.setLayout(column(self._above_side, self.side, spacing=0))
        splitter.addWidget(self._right)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([1000, SIDE_WIDTH])
        enter = button(_("Enter the lessons"), lambda: window.show_page("lessons"), "lesson", "primary")
        text = _("Say what each class is taught and by whom. The timetable will appear here.")
        self._states = QStackedLayout(self)
        self._states.addWidget(splitter)
        self._states.addWidget(EmptyState("timetable", _("There are no lessons yet"), text, enter))

    def panes(self) -> list[Pane]:
        return [self.first] if self.second.isHidden() else [self.first, self.second]

    def show_two(self, two: bool) -> None:
        others = [each.key for each in self.first.perspectives if each.key != self.first.key]
        if two and others and self.second.key == self.first.key:
            self.second.show_view(others[0], self.first.overview)
        self.second.setVisible(two)
        self.two.setChecked(two)
        self._grids.setSizes([1000, 1000])

    def show_side(self, shown: bool) -> None:
        self._right.setVisible(shown)
        (self._above_side if shown else self.first.bar).addWidget(self._tools)

    def _opened(self) -> None:
        self.search.clear()
        self.show_two(False)
        self.first.show_view("", False)

    def _board_changed(self) -> None:
        self._states.setCurrentIndex(0 if self.session.board.lessons() else 1)
        self._hand_changed()

    def _view_changed(self) -> None:
        self.tray.favour(() if self.first.overview else (self.first.owner_id,))

    def _counted(self, count: int) -> None:
        words = wording(self.session.board)
        self.unplaced.setText(words.to_place(count).format(count=count) if count else _(words.none_left))

    def _hand_changed(self) -> None:
        held = self.session.hand is not None
        self.legend.setVisible(held)
        self.advice.setText("" if held else _(wording(self.session.board).drag))

    def _reveal(self, spotlight: Spotlight) -> None:
        second = self.second.perspective if len(self.panes()) > 1 else None
        taken = second is not None and any(owner.id in spotlight.owners for owner in second.owners)
        self.first.reveal(spotlight, change_view=not taken)
        if second:
            self.second.reveal(spotlight, change_view=False)


def _legend() -> QWidget:
    legend, layout = QWidget(), row(spacing=3)
    for cue in CUES.values():
        layout.addSpacing(8)
        layout.addWidget(picture(cue.icon, 14, tone(cue.tone)))
        layout.addWidget(label(_(cue.word), wrap=False))
    legend.setLayout(layout)
    legend.setMinimumWidth(1)  # Or in a narrow window, picking a card up would widen the grid.
    return legend


def timetable_page(window: Window) -> TimetablePage:
    """Brings it into sight."""
    if window.page_key != PAGE:
        window.show_page(PAGE)
    page = window.page(PAGE)
    assert isinstance(page, TimetablePage)
    return page
