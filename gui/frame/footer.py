"""The foot of the window, where news and progress appear."""

from collections.abc import Callable

from PySide6.QtWidgets import QSizePolicy, QStatusBar, QWidget

from gui.frame.banner import Banner
from gui.widgets import row

LINES, PADDING = 2, 8


class Footer(QStatusBar):
    """Its height never changes, so that the page never shifts under the pointer as things come and go.

    A passing message takes the banner's place for a while. Strips stand beside them both.
    """

    def __init__(self, banner: Banner) -> None:
        super().__init__(sizeGripEnabled=False)
        self._strips: list[tuple[Callable[[], QWidget], QWidget]] = []
        holder = QWidget()
        holder.setLayout(row(banner))
        policy = _yielding(holder).sizePolicy()
        policy.setRetainSizeWhenHidden(True)  # Or a strip would take the room that a message needs.
        holder.setSizePolicy(policy)
        self.addWidget(holder, 2)
        self.setFixedHeight(LINES * max(self.fontMetrics().lineSpacing(), 15) + PADDING)

    def add_strip(self, build: Callable[[], QWidget]) -> None:
        strip = _yielding(build())
        self._strips.append((build, strip))
        self.addPermanentWidget(strip, 3)

    def rebuild(self) -> None:
        strips, self._strips = self._strips, []
        for build, strip in strips:
            self.removeWidget(strip)
            strip.deleteLater()
            self.add_strip(build)


def _yielding(widget: QWidget) -> QWidget:
    """However long its text, it does not make the window grow."""
    widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
    return widget
