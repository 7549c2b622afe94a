"""The main window: a frame to which the parts of the program add their actions and pages."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow, QWidget

from engine.project import AnyProject
from gui import preferences, theme
from gui.actions import Action, Page
from gui.document import Document
from gui.frame import files
from gui.frame.banner import Banner
from gui.frame.footer import Footer
from gui.frame.menus import Menus
from gui.frame.pages import Pages

Build = Callable[["Window"], QWidget]


class Window(QMainWindow):
    started = Signal()
    """Once, in the real program only, when the window is up and the file asked for is open."""
    closed = Signal()
    page_changed = Signal()
    acting = Signal()
    """An action is about to run, or the project to go: what is being typed must reach the document now."""

    def __init__(self) -> None:
        super().__init__()
        theme.apply(preferences.get("theme"))
        self.document = Document(self)
        self.readers: list[Callable[[Path], AnyProject | None]] = [partial(files.read, self)]
        """The last is used, and may call the one before it. So it is with `writers`."""
        self.writers: list[Callable[[Path], bool]] = [partial(files.write, self)]
        self.guards: list[Callable[[], bool]] = []
        """Each may refuse to let the project go, over work that is not in the document yet."""
        self.menus = Menus(self)
        self.banner = Banner()
        self.pages = Pages(self)
        self.setCentralWidget(self.pages)
        self.footer = Footer(self.banner)
        self.setStatusBar(self.footer)
        self.setWindowIcon(theme.icon("horarium"))
        self.setAcceptDrops(True)
        self.resize(1366, 740)
        self.document.opened.connect(self._opened)
        self.document.changed.connect(self.refresh)
        self.document.timetable_changed.connect(self.banner.outdate)
        self.document.timetable_changed.connect(self.footer.clearMessage)
        self.document.state_changed.connect(self.refresh)
        self.document.history.indexChanged.connect(self.menus.refresh)
        # An undo stack announces its own end, when nothing is left to ask it.
        history = self.document.history
        self.destroyed.connect(lambda: history.blockSignals(True))
        QGuiApplication.styleHints().colorSchemeChanged.connect(self.rebuild)
        self.refresh()

    def add_action(self, action: Action) -> None:
        self.menus.add(action)

    def add_page(self, page: Page) -> None:
        self.pages.add(page)

    def add_strip(self, build: Build) -> None:
        """A widget beneath every page."""
        self.footer.add_strip(partial(build, self))

    def set_start_page(self, build: Build) -> None:
        self.pages.set_start(build)

    def trigger(self, key: str) -> None:
        self.menus.trigger(key)

    def show_page(self, key: str) -> None:
        self.pages.show_page(key)

    def page(self, key: str) -> QWidget:
        return self.pages.widget(key)

    @property
    def page_key(self) -> str:
        return self.pages.key

    def notify(
        self, text: str, tone: str = "info", button: str = "", run: Callable[[], object] | None = None
    ) -> None:
        self.statusBar().clearMessage()
        self.banner.say(text, tone, button, run)

    def open_file(self, path: Path) -> bool:
        return self.may_discard() and files.open_file(self, path)

    def open_project(self, project: AnyProject, file: Path | None = None, modified: bool = False) -> None:
        self.document.open(project, file, modified)
        files.tell_about(self, project)

    def may_discard(self) -> bool:
        """Whether the open project may go: it is saved, or the user has let it go."""
        self.acting.emit()
        return all(guard() for guard in self.guards) and files.may_discard(self)

    def save(self) -> bool:
        return files.save(self)

    def refresh(self) -> None:
        """Brings the title and the state of every action up to date."""
        document = self.document
        self.setWindowTitle(f"{document.name}[*] — Horarium" if document.is_open else "Horarium[*]")
        self.setWindowModified(document.modified)
        self.menus.refresh()

    def rebuild(self) -> None:
        """Builds everything in sight again, in the language and theme now chosen."""
        theme.apply(preferences.get("theme"))
        self.document.forget_board()
        self.banner.hide()
        self.menus.build()
        self.pages.rebuild()
        self.footer.rebuild()
        self.refresh()

    def _opened(self) -> None:
        self.banner.hide()
        self.statusBar().clearMessage()
        self.pages.reset()

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.may_discard())
        if event.isAccepted():
            self.closed.emit()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        event.setAccepted(len(urls) == 1 and urls[0].isLocalFile())

    def dropEvent(self, event: QDropEvent) -> None:
        files.open_soon(self, Path(event.mimeData().urls()[0].toLocalFile()))
