"""Cuts a grid that is too large for one page into pieces that each keep their headings."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from engine.reports.shapes import Cell, Grid

BREAK_LINES = 1.15
"""The height of a break, in lines of text."""


def row_lines(grid: Grid, lines_of: Callable[[Cell], float], least: float = 2) -> list[float]:
    """How many lines of text each row needs, given how many a cell does."""
    lines = [BREAK_LINES if row.is_break else least for row in grid.rows]
    for cell in grid.cells:
        if cell.entries:
            share = lines_of(cell) / cell.height
            for at in range(cell.row, cell.row + cell.height):
                lines[at] = max(lines[at], share)
    return lines


def column_runs(count: int, most: int) -> list[range]:
    """As few as can be, and as equal."""
    size = math.ceil(count / math.ceil(count / max(most, 1))) if count else 1
    return [range(start, min(start + size, count)) for start in range(0, count, size)]


def row_runs(grid: Grid, heights: Sequence[float], most: float) -> list[range]:
    """As few as can be, and as equal. A day is cut only if it is higher than a page by itself."""
    count, high = len(list(_filled(grid, heights, most))), most
    whole_days = [
        total for _name, rows in grid.sections() if (total := sum(heights[at] for at in rows)) <= most
    ]
    low = max(whole_days, default=0.0)
    for _step in range(8 if count > 1 else 0):
        middle = (low + high) / 2
        low, high = (low, middle) if len(list(_filled(grid, heights, middle))) <= count else (middle, high)
    return list(_filled(grid, heights, high))


def _filled(grid: Grid, heights: Sequence[float], most: float) -> Iterator[range]:
    start, used = 0, 0.0
    for _name, rows in grid.sections():
        fits = sum(heights[at] for at in rows) <= most
        for unit in [rows] if fits else [range(at, at + 1) for at in rows]:
            height = sum(heights[at] for at in unit)
            if used and used + height > most:
                yield range(start, unit.start)
                start, used = unit.start, 0.0
            used += height
    yield range(start, len(grid.rows))


def piece(grid: Grid, rows: range, columns: range) -> Grid:
    """A double that is cut in two is written in both pieces."""
    cells = []
    for cell in grid.cells:
        top, bottom = max(cell.row, rows.start), min(cell.row + cell.height, rows.stop)
        if top < bottom and cell.column in columns:
            cells.append(
                cell._replace(row=top - rows.start, column=cell.column - columns.start, height=bottom - top)
            )
    return replace(
        grid,
        columns=grid.columns[columns.start : columns.stop],
        rows=grid.rows[rows.start : rows.stop],
        cells=tuple(sorted(cells, key=lambda cell: cell[:2])),
    )
