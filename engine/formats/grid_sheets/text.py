"""A cell's lessons as text, and back."""

import re

from engine.reports.shapes import BETWEEN, Cell

BULLET = "•"
CLOCK = re.compile(r"\d\d:\d\d(–\d\d:\d\d)?")


def cell_text(cell: Cell) -> str:
    """One lesson has a line for each name. Several have a line each."""
    if len(cell.entries) == 1:
        lines = list(cell.entries[0].texts)
    else:
        lines = [f"{BULLET} {BETWEEN.join(entry.texts)}" for entry in cell.entries]
    return "\n".join([*lines, cell.clock] if cell.clock else lines)


def entries(text: str) -> list[tuple[str, ...]]:
    """Each lesson's subject and other names."""
    lines = [line for line in map(str.strip, text.splitlines()) if line]
    if len(lines) > 1 and CLOCK.fullmatch(lines[-1]):
        lines.pop()
    if not (lines and lines[0].startswith(BULLET)):
        return [tuple(lines)] if lines else []
    split = (re.split(rf"\s{BETWEEN.strip()}\s", line.removeprefix(BULLET)) for line in lines)
    return [tuple(map(str.strip, names)) for names in split]
