"""One line of news, which asks nothing of the user."""

import html
from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QLabel

from engine.i18n import _
from gui import theme
from gui.widgets import button, label, row, tool

ICONS = {"info": "info", "good": "ok", "warning": "warning", "bad": "error"}


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self._run: Callable[[], object] | None = None
        self.passing = False
        """Whether the news is about the timetable as it is now, and goes when that changes."""
        self.picture, self.text = QLabel(), label()
        self.button = button("", self._pressed, role="link")
        self.dismiss = tool("close", "", self.hide)
        layout = row(self.picture, self.text, self.button, self.dismiss)
        layout.setStretchFactor(self.text, 1)
        layout.setContentsMargins(12, 1, 6, 1)
        self.setLayout(layout)
        self.hide()

    def say(self, text: str, tone: str, offer: str, run: Callable[[], object] | None) -> None:
        look = theme.colours()
        colour = {"good": look.good, "warning": look.warning, "bad": look.bad}.get(tone, look.accent)
        self.picture.setPixmap(theme.icon(ICONS[tone], colour).pixmap(20, 20))
        self.text.setText(text)
        self.text.setToolTip(f"<p>{html.escape(text)}</p>")  # In a narrow window, the end may not fit.
        self.button.setText(offer)
        self.button.setVisible(run is not None)
        self.dismiss.setIcon(theme.icon("close"))
        self.dismiss.setToolTip(_("Close"))
        self._run, self.passing = run, tone == "good"
        theme.styled(self, tone).show()

    def outdate(self) -> None:
        if self.passing:
            self.hide()

    def _pressed(self) -> None:
        if self._run:
            self._run()
