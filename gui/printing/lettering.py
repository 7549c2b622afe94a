"""Fits plain text into boxes. Lengths and sizes are in points."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QFontMetricsF, QPainter

FAMILIES = ["Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "Arial", "DejaVu Sans"]
DRAWN = 100
"""Text is measured and drawn at this many pixels and then scaled, so that it is alike on every device."""
LEADING = 1.18
BASELINE = 0.92
SMALLEST = 4.0


class Text(NamedTuple):
    text: str
    bold: bool = False
    scale: float = 1.0


class Lettering:
    """Each has fonts of its own, since Qt's may not pass between threads."""

    def __init__(self) -> None:
        self._fonts = {bold: _font(bold) for bold in (False, True)}
        self._metrics = {bold: QFontMetricsF(font) for bold, font in self._fonts.items()}
        self._unit_width = lru_cache(maxsize=None)(self._measure)
        self._lines = lru_cache(maxsize=1 << 14)(lambda *how: tuple(self._wrap(*how)))

    def _measure(self, text: str, bold: bool) -> float:
        return self._metrics[bold].horizontalAdvance(text) / DRAWN

    def width(self, text: Text, size: float) -> float:
        return self._unit_width(text.text, text.bold) * text.scale * size

    def wrapped(self, texts: Sequence[Text], width: float, size: float) -> list[Text]:
        return [line for text in texts if text.text for line in self._lines(text, width, size)]

    def _wrap(self, text: Text, width: float, size: float) -> Iterator[Text]:
        if self.width(text, size) <= width:
            yield text
            return
        room, space = width / (size * text.scale), self._unit_width(" ", text.bold)
        words: list[str] = []
        used = 0.0
        for word in text.text.split(" "):
            for piece in self._pieces(word, text.bold, room):
                length = self._unit_width(piece, text.bold)
                if words and used + length > room:
                    yield text._replace(text=" ".join(words))
                    words, used = [], 0.0
                words.append(piece)
                used += length + space
        yield text._replace(text=" ".join(words))

    def _pieces(self, word: str, bold: bool, room: float) -> Iterator[str]:
        start, used = 0, 0.0
        for at, letter in enumerate(word if self._unit_width(word, bold) > room else ""):
            length = self._unit_width(letter, bold)
            if at > start and used + length > room:
                yield word[start:at]
                start, used = at, 0.0
            used += length
        yield word[start:]

    def fitted(
        self, texts: Sequence[Text], width: float, height: float, size: float
    ) -> tuple[list[Text], float]:
        """At the largest size up to `size`. A word is cut, and then the text, only if nothing else helps."""
        words = (text._replace(text=word) for text in texts for word in text.text.split(" "))
        longest = max((self.width(word, size) for word in words), default=0)
        if longest > width:
            size = max(0.99 * size * width / longest, 0.6 * size, min(size, SMALLEST))
        while tall(lines := self.wrapped(texts, width, size), size) > height and size > SMALLEST:
            size = max(size * 0.93, SMALLEST)
        if tall(lines, size) > height and len(lines) > 1:
            while tall(lines, size) > height and len(lines) > 1:
                lines.pop()
            lines[-1] = lines[-1]._replace(text=lines[-1].text[:-2] + "…")
        return lines, size

    def draw(
        self, painter: QPainter, box: QRectF, texts: Sequence[Text], size: float, side: float = 0.5
    ) -> None:
        """In the middle of the box's height; `side` runs from 0 at its left to 1 at its right."""
        if box.width() <= 0:
            return
        lines, size = self.fitted(texts, box.width(), box.height(), size)
        top = box.top() + (box.height() - tall(lines, size)) / 2
        for line in lines:
            own = size * line.scale
            painter.save()
            painter.translate(
                box.left() + side * (box.width() - self.width(line, size)), top + BASELINE * own
            )
            painter.scale(own / DRAWN, own / DRAWN)
            painter.setFont(self._fonts[line.bold])
            painter.drawText(QPointF(0, 0), line.text)
            painter.restore()
            top += LEADING * own


def tall(lines: Sequence[Text], size: float) -> float:
    return LEADING * size * sum(line.scale for line in lines)


def _font(bold: bool) -> QFont:
    font = QFont(FAMILIES)
    font.setStyleHint(QFont.StyleHint.SansSerif)
    font.setPixelSize(DRAWN)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setFeature(QFont.Tag("liga"), 0)  # A search of the PDF would miss "Filosofia" with a joined "fi".
    return font
