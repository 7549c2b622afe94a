"""Turns actions into the menu bar and the tool bar."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QToolButton

from engine.errors import InputError
from engine.i18n import _
from gui import preferences, theme
from gui.actions import Action, Menu
from gui.messages import show_error
from gui.widgets import plain

if TYPE_CHECKING:
    from gui.window import Window

RECENT = "recent"
"""The action whose place in its menu is taken by the list of recent files."""
PRIMARY = "generate"
ICON_ONLY = ("undo", "redo")


class Menus(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self.window = window
        self.declared: dict[str, Action] = {}
        self.built: dict[str, QAction] = {}
        self.toolbar = window.addToolBar("Horarium")
        self.toolbar.setMovable(False)
        self.toolbar.setIconSize(QSize(20, 20))
        self.toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toolbar.toggleViewAction().setVisible(False)
        self._menus: list[QMenu] = []
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self.build)

    def add(self, action: Action) -> None:
        self.declared[action.key] = action
        self._soon.start()

    def trigger(self, key: str) -> None:
        action = self.declared[key]
        self.window.acting.emit()
        try:
            if action.enabled(self.window):
                action.run(self.window)
        except InputError as error:
            show_error(self.window, error)
        self.refresh()

    def build(self) -> None:
        self._soon.stop()
        self.window.menuBar().clear()
        self.toolbar.clear()
        for old in (*self._menus, *self.built.values()):
            old.deleteLater()
        self._menus = []
        self.built = {key: self._make(action) for key, action in self.declared.items()}
        for menu in Menu:
            self._fill(self._menu(menu.value), menu)
        self._fill_toolbar()
        self.refresh()

    def refresh(self) -> None:
        for key, built in self.built.items():
            built.setEnabled(self.declared[key].enabled(self.window))
        history = self.window.document.history
        for key, step in (("undo", history.undoText()), ("redo", history.redoText())):
            if key in self.built:
                text = _(self.declared[key].text) + (f": {step}" if step else "")
                self.built[key].setText(plain(text))
                self.built[key].setToolTip(text)

    def _tick(self) -> None:
        """Only as a menu opens: the ticks are read from the disk, which is too slow for every edit."""
        for key, built in self.built.items():
            if checked := self.declared[key].checked:
                built.setChecked(checked(self.window))

    def _make(self, action: Action) -> QAction:
        built = QAction(_(action.text), self)
        if action.icon:
            built.setIcon(theme.icon(action.icon))
        built.setShortcuts([QKeySequence(keys) for keys in action.shortcut.split()])
        if keys := built.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
            built.setToolTip(f"{built.toolTip().rstrip('…')} ({keys})")
        built.setIconText(built.iconText().rstrip("…"))
        built.setCheckable(action.checked is not None)
        built.triggered.connect(lambda: self.trigger(action.key))
        return built

    def _menu(self, title: str, parent: QMenu | None = None) -> QMenu:
        menu = QMenu(_(title), self.window)
        (parent or self.window.menuBar()).addMenu(menu)
        menu.aboutToShow.connect(self._tick)
        self._menus.append(menu)
        return menu

    def _fill(self, menu: QMenu, which: Menu) -> None:
        submenus: dict[str, QMenu] = {}
        places = {key: action.order for key, action in self.declared.items() if action.menu is which}
        for key in _grouped(places):
            if key is None:
                menu.addSeparator()
            elif key == RECENT:
                recent = self._menu(self.declared[key].text, menu)
                menu.aboutToShow.connect(partial(self._list_recent, recent))
            elif title := self.declared[key].submenu:
                if title not in submenus:
                    submenus[title] = self._menu(title, menu)
                submenus[title].addAction(self.built[key])
            else:
                menu.addAction(self.built[key])

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in preferences.recent_files():
            menu.addAction(plain(path.name), partial(self._open, path)).setStatusTip(str(path))
        menu.setEnabled(not menu.isEmpty())

    def _open(self, path: Path) -> None:
        self.window.open_file(path)

    def _fill_toolbar(self) -> None:
        places = {key: action.toolbar for key, action in self.declared.items() if action.toolbar is not None}
        for key in _grouped(places):
            if key is None:
                self.toolbar.addSeparator()
                continue
            self.toolbar.addAction(self.built[key])
            button = self.toolbar.widgetForAction(self.built[key])
            assert isinstance(button, QToolButton)
            if key in ICON_ONLY:
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
            elif key == PRIMARY:
                self.built[key].setIcon(theme.icon(self.declared[key].icon, theme.colours().on_accent))
                self.built[key].setIconVisibleInMenu(False)
                theme.styled(button, "primary")


def _grouped(places: dict[str, int]) -> Iterator[str | None]:
    """The keys in order, with none between hundreds."""
    hundred = None
    for key in sorted(places, key=places.__getitem__):
        if hundred not in (None, places[key] // 100):
            yield None
        hundred = places[key] // 100
        yield key
