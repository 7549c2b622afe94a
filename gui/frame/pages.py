"""The side bar and the page that it has chosen."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFrame, QSizePolicy, QStackedWidget, QToolButton, QWidget

from engine.i18n import N_, _
from gui import theme
from gui.actions import Page, always
from gui.widgets import column, row

if TYPE_CHECKING:
    from gui.window import Build, Window

START = "start"
HOME = "timetable"
"""Shown first for a project that has just been opened."""
RAIL_WIDTH, RAIL_MARGIN, RAIL_SPACING = 82, 4, 2
RAIL_LOOKS = (
    (24, Qt.ToolButtonStyle.ToolButtonTextUnderIcon),
    (16, Qt.ToolButtonStyle.ToolButtonTextUnderIcon),
    (20, Qt.ToolButtonStyle.ToolButtonIconOnly),
)
"""The first that fits is used. A taller side bar would push the footer, with Stop, off a short screen."""


class Pages(QWidget):
    def __init__(self, window: "Window") -> None:
        super().__init__()
        self._window = window
        self._pages: dict[str, Page] = {}
        self._built: dict[str, QWidget] = {}
        self.key = START
        self.buttons: dict[str, QToolButton] = {}
        self.rail = theme.styled(QFrame(), "rail")
        self.rail.setFixedWidth(RAIL_WIDTH)
        self.rail.setMinimumHeight(1)
        self._rail_layout = column(margin=RAIL_MARGIN, spacing=RAIL_SPACING)
        self.rail.setLayout(column(self._rail_layout, None))
        self.stack = QStackedWidget()
        self.setLayout(row(self.rail, self.stack, spacing=0))

    def add(self, page: Page) -> None:
        self._pages[page.key] = page
        self._drop(page.key)
        self._fill_rail()

    def set_start(self, build: "Build") -> None:
        self.add(Page(START, N_("Start"), "home", build, 0, always))

    def widget(self, key: str) -> QWidget:
        if key not in self._built:
            self._built[key] = self._pages[key].build(self._window)
            self.stack.addWidget(self._built[key])
        return self._built[key]

    def show_page(self, key: str) -> None:
        self.key = key
        self.stack.setCurrentWidget(self.widget(key))
        self.widget(key).setFocus()
        for other, each in self.buttons.items():
            each.setChecked(other == key)
        self._window.page_changed.emit()
        self._window.menus.refresh()

    def reset(self) -> None:
        """For a project that has just been opened or closed."""
        self._fill_rail()
        self.show_page(HOME if HOME in self.buttons else next(iter(self.buttons), START))

    def rebuild(self) -> None:
        for key in list(self._built):
            self._drop(key)
        self._fill_rail()
        self.show_page(self.key)

    def showEvent(self, _event: object) -> None:
        if self.key not in self._built:
            self.show_page(self.key)

    def resizeEvent(self, _event: object) -> None:
        self._fit_rail()

    def _fit_rail(self) -> None:
        buttons = self.buttons.values()
        for size, style in RAIL_LOOKS:
            for each in buttons:
                each.setIconSize(QSize(size, size))
                each.setToolButtonStyle(style)
            needed = sum(each.sizeHint().height() + RAIL_SPACING for each in buttons) + 2 * RAIL_MARGIN
            if needed - RAIL_SPACING <= self.height():
                return

    def _drop(self, key: str) -> None:
        if key in self._built:
            self.stack.removeWidget(self._built[key])
            _discard(self._built.pop(key))

    def _fill_rail(self) -> None:
        for old in self.buttons.values():
            _discard(old)
        window = self._window
        pages = [page for page in self._pages.values() if page.key != START and page.enabled(window)]
        pages.sort(key=lambda page: page.order)
        self.buttons = {page.key: self._button(page, number) for number, page in enumerate(pages, 1)}
        self.rail.setVisible(window.document.is_open and len(pages) > 1)
        self._fit_rail()

    def _button(self, page: Page, number: int) -> QToolButton:
        result = QToolButton()
        result.setText(_(page.title))
        result.setIcon(theme.icon(page.icon))
        result.setToolTip(result.text())
        result.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        result.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        result.setCheckable(True)
        result.setChecked(page.key == self.key)
        if number < 10:
            result.setShortcut(f"Ctrl+{number}")
            result.setToolTip(f"{result.text()} (Ctrl+{number})")
        result.released.connect(partial(self.show_page, page.key))
        self._rail_layout.addWidget(result)
        return result


def _discard(widget: QWidget) -> None:
    widget.hide()
    widget.deleteLater()
