"""What the pages of the guided path share: a heading, the way on, and the messages below."""

from collections.abc import Callable
from typing import Any

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QAbstractSpinBox, QLayout, QTabWidget, QWidget

from engine.i18n import _
from gui.entry.desk import Desk
from gui.entry.feedback import CausesBar, MessageLine
from gui.entry.steps import steps
from gui.entry.table.editor import CellEdit
from gui.widgets import button, column, label, row
from gui.window import Window


class StepPage(QWidget):
    """A page that is out of sight catches up when it is shown again."""

    def __init__(self, window: Window, key: str, text: str) -> None:
        super().__init__()
        self.desk = Desk(window.document, self)
        self.message, self.causes = MessageLine(self.desk), CausesBar(self.desk)
        self.followers: list[Callable[[], object]] = [self.causes.refresh]
        """Each is called when the document has changed."""
        path = steps(window)
        position = [step.key for step in path].index(key)
        if following := path[position + 1 : position + 2]:
            title = _("Next: {step}").format(step=_(following[0].title))
            self.onward = button(title, lambda: window.show_page(following[0].key), "right")
        else:
            self.onward = button(_("Generate"), lambda: window.trigger("generate"), "generate", "primary")
        count = _("Step {number} of {count}").format(number=position + 1, count=len(path))
        about = label(text, "muted")
        heading = row(
            label(_(path[position].title), "title", wrap=False),
            about,
            label(count, "muted", wrap=False),
            self.onward,
            spacing=16,
        )
        heading.setStretchFactor(about, 1)
        self._layout = column(heading, self.message, self.causes, margin=12)
        self.setLayout(self._layout)
        window.document.changed.connect(self._changed)
        window.acting.connect(self._finish_typing)

    def set_body(self, body: QWidget | QLayout) -> None:
        if isinstance(body, QLayout):
            self._layout.insertLayout(1, body, 1)
        else:
            self._layout.insertWidget(1, body, 1)

    def set_tabs(self, *tabs: tuple[str, Any]) -> None:
        """Each is a title and a widget with a `refresh`. Only the one in sight is kept up to date."""
        self.tabs = QTabWidget()
        for title, widget in tabs:
            widget.layout().setContentsMargins(0, 8, 0, 0)
            self.tabs.addTab(widget, title)
        self.tabs.currentChanged.connect(self._changed)
        self.followers.append(lambda: tabs[self.tabs.currentIndex()][1].refresh())
        self.set_body(self.tabs)
        self.setFocusProxy(tabs[0][1])

    def _changed(self) -> None:
        if self.isVisible() and self.desk.document.is_open and self.desk.document.project.kind == "weekly":
            for follow in self.followers:
                follow()

    def _finish_typing(self) -> None:
        """Menus and the tool bar take no focus, so a field would go on waiting for the rest."""
        field = self.focusWidget()
        if isinstance(field, CellEdit) and field.isVisible():
            field.finished.emit()
        elif isinstance(field, QAbstractSpinBox):
            field.interpretText()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._changed()
        self.setFocus()
