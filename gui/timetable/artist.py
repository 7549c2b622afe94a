"""How a card and the cue for a drop are drawn. Every state has a shape as well as a colour."""

import re
import zlib
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPen, QPixmap

from engine.editing import Card, Drop, Verdict
from engine.i18n import N_, _, number
from engine.solving.score import Cost
from gui import theme

GOLDEN = 0.381966
"""Of a turn: hues this far apart never bunch up, however many there are."""
NUMBERED = re.compile(r"(.+ |)0*(\d+\w?)")
"""Names such as "Class 12" and "0039" differ only at the end, which is what a narrow card keeps."""
ABBREVIATING = 36
"""Up to this width, a name is cut to its first few letters, which read as an abbreviation."""
CENTRE = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


class Cue(NamedTuple):
    word: str
    icon: str
    tone: str


CUES = {
    Verdict.BETTER: Cue(N_("Better"), "check", "good"),
    Verdict.SAME: Cue(N_("Same"), "equal", "accent"),
    Verdict.WORSE: Cue(N_("Worse"), "down", "warning"),
    Verdict.FORBIDDEN: Cue(N_("Breaks a rule"), "close", "bad"),
}


class Look(NamedTuple):
    mark: bool | None = None
    """Whether the violation that it is in is hard."""
    selected: bool = False
    faded: bool = False
    hollow: bool = False
    """Lets the cue beneath it show."""
    brief: bool = False


def tone(name: str) -> str:
    colour: str = getattr(theme.colours(), name)
    return colour


def signed(price: Cost) -> str:
    return ("+" if price.soft > 0 else "−") + number(abs(price.soft), 2) if price.soft else ""


def price_text(price: Cost) -> str:
    cost = _("cost {change}").format(change=signed(price)) if price.soft else _("same cost")
    if price.hard:
        return _("breaks a rule") if price.hard > 0 else _("fewer broken rules, {cost}").format(cost=cost)
    return cost


class Artist:
    """Keeps each card as a picture, since scrolling paints hundreds of them a frame."""

    def __init__(self, colours: Sequence[str], font: QFont, ratio: float) -> None:
        self._places = {key: place for place, key in enumerate(colours)}
        self.font, self.ratio = font, ratio
        self.picture = lru_cache(maxsize=1500)(self._picture)

    def card(self, painter: QPainter, rect: QRectF, card: Card, look: Look) -> None:
        width, height = max(round(rect.width()), 4), max(round(rect.height()), 4)
        texts = (card.brief or card.title,) if look.brief and height < 56 else (card.title, *card.lines)
        picture = self.picture(texts, card.colour, card.locked, look, width, height)
        painter.drawPixmap(round(rect.x()), round(rect.y()), picture)

    def colours(self, key: str) -> tuple[QColor, QColor]:
        """A card's ground and its edge."""
        place = self._places.get(key, zlib.crc32(key.encode()) % 97)
        hue, step = (0.58 + place * GOLDEN) % 1, place // 8 % 2
        if theme.colours().dark:
            return QColor.fromHslF(hue, 0.36, 0.25 + 0.06 * step), QColor.fromHslF(hue, 0.55, 0.6)
        return QColor.fromHslF(hue, 0.72, 0.9 - 0.06 * step), QColor.fromHslF(hue, 0.55, 0.52)

    def _picture(
        self, texts: tuple[str, ...], colour: str, locked: bool, look: Look, width: int, height: int
    ) -> QPixmap:
        picture = QPixmap(round(width * self.ratio), round(height * self.ratio))
        picture.setDevicePixelRatio(self.ratio)
        picture.fill(Qt.GlobalColor.transparent)
        painter = QPainter(picture)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setOpacity(0.33 if look.faded else 1)
        small = look.brief or width < 64 or height < 38
        margin = 1.5 if small else 3
        rect = QRectF(0, 0, width, height).adjusted(margin, margin, 0.5 - margin, 0.5 - margin)
        ground, edge = self.colours(colour)
        radius = 3 if small else 6
        painter.setPen(QPen(theme.faded(tone("muted") if look.hollow else edge, 0.45), 1))
        painter.setBrush(Qt.BrushStyle.NoBrush if look.hollow else ground)
        painter.drawRoundedRect(rect, radius, radius)
        # A hollow card leaves its lower corner to the sign of the drop.
        room = rect.adjusted(0, 0, 0, min(40 - rect.height(), 0)) if look.hollow else rect
        self._write(painter, room, texts, small, locked or look.mark is not None)
        if look.selected or look.mark:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(QPen(QColor(tone("accent" if look.selected else "bad")), 2.2))
            painter.drawRoundedRect(rect, radius, radius)
        size = 10 if small else 15
        if look.mark is not None:
            draw_mark(painter, QRectF(rect.right() - size - 1, rect.top() + 1, size, size), look.mark)
        if locked:
            corner = QRectF(rect.right() - size - 2, rect.bottom() - size - 2, size, size)
            theme.icon("lock").paint(painter, corner.toRect())
        painter.end()
        return picture

    def _write(
        self, painter: QPainter, rect: QRectF, texts: tuple[str, ...], small: bool, badged: bool
    ) -> None:
        font = QFont(self.font)
        size = font.pointSizeF() * (0.85 if small else 1)
        font.setPointSizeF(size)
        step = QFontMetricsF(font).height()
        texts = texts[: max(int((rect.height() - 2) // step), 1)]
        inner = rect.adjusted(1, 0, -1, 0) if small else rect.adjusted(6, 0, -12 if badged else -3, 0)
        top = rect.center().y() - len(texts) * step / 2
        for at, text in enumerate(texts):
            font.setWeight(QFont.Weight.Normal if at or small else QFont.Weight.DemiBold)
            font.setPointSizeF(size * (0.92 if at else 1))
            wide = QFontMetricsF(font).horizontalAdvance(text)
            # Small type shrinks only to save a last letter or two, whose loss looks like a misspelling.
            if wide > inner.width() and (not small or 0.85 * wide <= inner.width()):
                font.setPointSizeF(max(font.pointSizeF() * inner.width() / (wide + 3), 0.8 * size))
            painter.setFont(font)
            painter.setPen(theme.faded(tone("text"), 0.78 if at else 1))
            line = QRectF(inner.left(), top + at * step, inner.width(), step)
            painter.drawText(line, CENTRE if small else LEFT, _fitting(text, font, line.width(), small))

    def cue_ground(self, painter: QPainter, rect: QRectF, verdict: Verdict) -> None:
        name = CUES[verdict].tone
        inner = rect.adjusted(1, 1, 0, 0)
        # In a full school most slots are forbidden, and it is the others that must catch the eye.
        painter.fillRect(
            inner, theme.faded(tone(f"{name}_tint"), 0.45 if verdict is Verdict.FORBIDDEN else 1)
        )
        if verdict is Verdict.FORBIDDEN:
            painter.fillRect(inner, QBrush(theme.faded(tone(name), 0.16), Qt.BrushStyle.BDiagPattern))

    def cue_sign(self, painter: QPainter, rect: QRectF, drop: Drop[Any]) -> None:
        cue, roomy = CUES[drop.verdict], rect.width() > 70 and rect.height() > 30
        text = signed(drop.move.price) if roomy and drop.verdict is not Verdict.FORBIDDEN else ""
        size = 17 if roomy else 12
        painter.setFont(self.font)
        width = size + (painter.fontMetrics().horizontalAdvance(text) + 6 if text else 0)
        inset = 5 if roomy else 1
        pill = QRectF(rect.right() - width - inset, rect.bottom() - size - inset, width, size)
        solid = drop.verdict is not Verdict.FORBIDDEN
        ink = tone("surface" if solid else cue.tone)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(tone(cue.tone if solid else f"{cue.tone}_tint")))
        painter.drawRoundedRect(pill, size / 2, size / 2)
        theme.icon(cue.icon, ink).paint(
            painter, QRectF(pill.left() + 1, pill.top() + 1, size - 2, size - 2).toRect()
        )
        painter.setPen(QColor(ink))
        painter.drawText(pill.adjusted(size, 0, 0, 0), LEFT, text)


def draw_mark(painter: QPainter, rect: QRectF, hard: bool) -> None:
    """A broken rule is a disc with an exclamation mark; an unmet preference is a triangle."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(tone("bad") if hard else "#e39b12"))
    middle, unit = rect.center().x(), rect.height() / 10
    if not hard:
        base = rect.bottom() - 2 * unit
        top = QPointF(middle, rect.top() + 1.5 * unit)
        painter.drawPolygon([top, QPointF(middle + 4 * unit, base), QPointF(middle - 4 * unit, base)])
        return
    painter.drawEllipse(rect)
    painter.setBrush(QColor(tone("surface")))
    painter.drawRect(QRectF(middle - 0.7 * unit, rect.top() + 2 * unit, 1.4 * unit, 3.8 * unit))
    painter.drawRect(QRectF(middle - 0.7 * unit, rect.top() + 6.8 * unit, 1.4 * unit, 1.4 * unit))


def _fitting(text: str, font: QFont, width: float, small: bool) -> str:
    """Where there is room for only a few letters, an ellipsis would take the place of most."""
    metrics = QFontMetricsF(font)
    numbered = NUMBERED.fullmatch(text) if (small and width <= 64) or text.count(" ") < 2 else None
    if numbered and metrics.horizontalAdvance(text) > width:
        longer = f"{numbered[1].partition(' ')[0]} {numbered[2]}".lstrip()
        text = longer if metrics.horizontalAdvance(longer) <= width else numbered[1][:1] + numbered[2]
    if width > ABBREVIATING:
        return metrics.elidedText(text, Qt.TextElideMode.ElideRight, width)
    text = text[: int(width // 3) + 1]
    while len(text) > 1 and metrics.horizontalAdvance(text) > width:
        text = text[:-1]
    return text
