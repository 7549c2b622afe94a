"""Backgrounds for lessons, pale enough for black text on any printer."""

import colorsys
from collections.abc import Sequence

GOLDEN_TURN = 0.381966
"""Hues this far apart never come back to the same place."""
HEADING = "E4E7EC"
BREAK = "F2F3F5"
CLOSED = "D5D8DD"


def tints(keys: Sequence[str]) -> dict[str, str]:
    return {key: _tint(number) for number, key in enumerate(keys)}


def _tint(number: int) -> str:
    lightness, saturation = ((0.88, 0.85), (0.83, 0.6), (0.92, 0.9))[number // 8 % 3]
    channels = colorsys.hls_to_rgb((0.58 + number * GOLDEN_TURN) % 1, lightness, saturation)
    return "".join(f"{round(255 * channel):02X}" for channel in channels)
