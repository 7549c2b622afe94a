"""What the window shows while nothing is open, and the ways to begin."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QInputDialog, QListWidget, QListWidgetItem, QPushButton, QWidget

import resources
from engine.formats import registry
from engine.i18n import N_, _, language
from engine.project import Project
from engine.weekly.model import Timetable
from gui import preferences, theme
from gui.actions import Action, Menu, always
from gui.widgets import button, column, label, picture, row
from gui.window import Window

CARD = QSize(330, 104)
OTHER_SAMPLES = {
    "evening-college.horarium": N_("An evening college"),
    "curricula.ectt": N_("A faculty with curricula"),
    "enrolments.tim": N_("Events with enrolled students"),
    "exams.csv": N_("An exam session"),
    "rooms.horarium": N_("A timetable that needs rooms"),
}
ANSWERS = {"exams.csv": {"periods": "9", "periods-a-day": "3"}}


def install(window: Window) -> None:
    window.add_action(Action("new", N_("New school"), new_school, Menu.FILE, 100, "new", "Ctrl+N", always))
    window.add_action(
        Action("sample", N_("Open the sample school"), open_sample, Menu.FILE, 130, enabled=always)
    )
    title = N_("Open the sample university term")
    window.add_action(Action("sample-term", title, open_sample_term, Menu.FILE, 131, enabled=always))
    title = N_("Open another sample…")
    window.add_action(Action("sample-other", title, choose_sample, Menu.FILE, 132, enabled=always))
    window.set_start_page(StartPage)


def new_school(window: Window) -> None:
    from engine.weekly import edits

    if window.may_discard():
        window.open_project(Project(edits.new_school(), Timetable()))
        window.show_page("school")


def sample_file() -> Path:
    return resources.FOLDER / "samples" / ("escola.horarium" if language() == "pt-BR" else "school.horarium")


def open_sample(window: Window, name: str = "") -> None:
    """As a project that is in no file, so that saving never touches the original."""
    if window.may_discard():
        path = sample_file().with_name(name) if name else sample_file()
        window.open_project(registry.read(path, ANSWERS.get(name)))


def open_sample_term(window: Window) -> None:
    open_sample(window, "university-term.horarium")


def choose_sample(window: Window) -> None:
    names = {_(title): name for name, title in OTHER_SAMPLES.items()}
    title, accepted = QInputDialog.getItem(
        window, _("Samples"), _("All of these are made up."), list(names), editable=False
    )
    if accepted:
        open_sample(window, names[title])


def _card(icon: str, title: str, text: str, run: Callable[[], object]) -> QPushButton:
    card = button("", run)
    card.setAccessibleName(title)
    card.setAccessibleDescription(text)
    card.setCursor(Qt.CursorShape.PointingHandCursor)
    card.setFixedSize(CARD)
    words = column(None, label(title, "heading"), label(text, "muted"), None, spacing=3)
    layout = row(picture(icon, 32, theme.colours().accent), words, margin=14, spacing=14)
    layout.setStretchFactor(words, 1)
    card.setLayout(layout)
    return card


class StartPage(QWidget):
    def __init__(self, window: Window) -> None:
        super().__init__()
        self._window = window
        ways = (
            (
                "new",
                "new",
                _("New school"),
                _("Enter the week, teachers, classes and lessons, step by step."),
            ),
            (
                "import",
                "spreadsheet",
                _("Import a spreadsheet"),
                _("Use the Excel file that you already keep."),
            ),
            ("sample", "school", _("Try the sample school"), _("A made-up school, to see how it all works.")),
            ("open", "open", _("Open a file"), _("A saved project, or a file of another timetable program.")),
        )
        self.cards = {
            key: _card(icon, title, text, partial(window.trigger, key)) for key, icon, title, text in ways
        }
        grid = QGridLayout()
        grid.setSpacing(14)
        for position, card in enumerate(self.cards.values()):
            grid.addWidget(card, *divmod(position, 2))
        self.recent = theme.styled(QListWidget(), "plain")
        self.recent.setAccessibleName(_("Recent files"))
        self.recent.setCursor(Qt.CursorShape.PointingHandCursor)
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.recent.itemClicked.connect(self._open)
        self.recent.itemActivated.connect(self._open)
        self._recent_title = label(_("Recent files"), "heading")
        name = column(
            label("Horarium", "title"), label(_("How would you like to begin?"), "muted", False), spacing=0
        )
        guide = button(_("Read the guide"), partial(window.trigger, "guide"), "help", "link")
        centre = QWidget()
        centre.setFixedWidth(2 * CARD.width() + grid.spacing())
        top = row(picture("horarium", 56), name, None, guide, spacing=14)
        centre.setLayout(column(top, grid, self._recent_title, self.recent, spacing=16))
        self.setLayout(column(None, row(None, centre, None), None, margin=12))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.recent.clear()
        line = self.fontMetrics().height() + 10
        for path in preferences.recent_files():
            item = QListWidgetItem(theme.icon("file"), f"{path.name}  —  {path.parent}", self.recent)
            item.setData(Qt.ItemDataRole.UserRole, str(path))
            item.setSizeHint(QSize(0, line))
        self.recent.setFixedHeight(line * self.recent.count() + 4)
        for part in (self._recent_title, self.recent):
            part.setVisible(self.recent.count() > 0)

    def _open(self, item: QListWidgetItem) -> None:
        if self.isVisible():  # The second half of a double click must not open it again.
            self._window.open_file(Path(item.data(Qt.ItemDataRole.UserRole)))
