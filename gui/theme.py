"""The light and dark looks, and icons drawn in their colours.

A widget asks for a look with `styled(widget, role)`; the roles are in `resources/style.qss`.
"""

from dataclasses import asdict, dataclass
from functools import cache
from string import Template
from typing import TypeVar

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QWidget

import resources

W = TypeVar("W", bound=QWidget)


@dataclass(frozen=True)
class Colours:
    dark: bool
    window: str
    surface: str
    """Tables, grids and cards."""
    hover: str
    line: str
    text: str
    muted: str
    accent: str
    on_accent: str
    good: str
    warning: str
    bad: str
    accent_tint: str
    """A tint is a background on which `text`, or the colour that it is named after, can be read."""
    good_tint: str
    warning_tint: str
    bad_tint: str


LIGHT = Colours(
    dark=False,
    window="#f4f5f8",
    surface="#ffffff",
    hover="#e7eaf0",
    line="#d8dce4",
    text="#1d2433",
    muted="#606a7d",
    accent="#2b5fd9",
    on_accent="#ffffff",
    good="#17753f",
    warning="#9a5b00",
    bad="#c62828",
    accent_tint="#e1eaff",
    good_tint="#d9f3e1",
    warning_tint="#fff0cc",
    bad_tint="#fde2e1",
)
DARK = Colours(
    dark=True,
    window="#1a1d24",
    surface="#23272f",
    hover="#313743",
    line="#3b414e",
    text="#e8ebf1",
    muted="#a0a9ba",
    accent="#7ba4ff",
    on_accent="#10182b",
    good="#6fd69a",
    warning="#f2bb5a",
    bad="#ff8580",
    accent_tint="#2a3858",
    good_tint="#1f4030",
    warning_tint="#483a1c",
    bad_tint="#4d2729",
)

_current = LIGHT


def colours() -> Colours:
    return _current


def apply(choice: str) -> None:
    """Takes "light" or "dark"; anything else follows the system."""
    global _current
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current = {"light": LIGHT, "dark": DARK}.get(choice, DARK if system_dark else LIGHT)
    sheet = Template((resources.FOLDER / "style.qss").read_text(encoding="utf-8"))
    text = sheet.substitute(asdict(_current), icons=(resources.FOLDER / "icons").as_posix())
    if app.styleSheet() != text:
        app.setStyle("Fusion")
        app.setPalette(_palette(_current))
        app.setStyleSheet(text)


def _palette(look: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(look.surface), QColor(look.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for colour, roles in (
        (look.text, texts),
        (look.surface, (role.Base, role.ToolTipBase)),
        (look.window, (role.AlternateBase,)),
        (look.line, (role.Mid,)),
        (look.muted, (role.PlaceholderText,)),
        (look.accent, (role.Highlight, role.Link, role.LinkVisited, role.Accent)),
        (look.on_accent, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded(look.muted, 0.6))
    return palette


def faded(colour: str | QColor, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def styled(widget: W, role: str) -> W:
    widget.setProperty("role", role)
    widget.style().unpolish(widget)
    widget.style().polish(widget)
    return widget


def icon(name: str, colour: str = "") -> QIcon:
    """One of `resources/icons`, in the colour of text unless another is given."""
    return _icon(name, colour or _current.text)


@cache
def _icon(name: str, colour: str) -> QIcon:
    drawing = (resources.FOLDER / "icons" / f"{name}.svg").read_bytes()
    usual, dull = (
        QSvgRenderer(QByteArray(drawing.replace(b"currentColor", ink.encode())))
        for ink in (colour, LIGHT.muted)
    )
    result = QIcon()
    for size in (16, 20, 24, 32, 48, 96):
        for mode, renderer, opacity in (
            (QIcon.Mode.Normal, usual, 1.0),
            (QIcon.Mode.Selected, usual, 1.0),
            (QIcon.Mode.Disabled, dull, 0.6),
        ):
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            painter = QPainter(pixmap)
            painter.setOpacity(opacity)
            renderer.render(painter)
            painter.end()
            result.addPixmap(pixmap, mode)
    return result
