"""The sheets as the search for tables should see them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from engine.formats.importing.fields import FIELD_OF, Field, Topic
from engine.formats.importing.titles import Known
from engine.formats.importing.words import fold
from engine.formats.sheets import Sheet
from engine.formats.workbook import memory
from engine.formats.workbook.labels import LONG_TEXT, Labels
from engine.weekly.model import Problem


def to_search(sheets: Sequence[Sheet], kept: memory.Memory) -> list[Sheet]:
    """Without the hidden sheet and unedited grids, and with long texts back in their cells."""
    texts: dict[str, str] = defaultdict(str)
    wanted = []
    for sheet in sheets:
        if Topic.named(sheet.name) is Topic.LONG_TEXTS:
            for row in sheet.rows:
                texts[f"[[{sheet.at(row, 1).text}]]"] += sheet.at(row, 2).text[1:-1]
        elif not memory.is_memory(sheet) and not _is_untouched(sheet, kept):
            wanted.append(sheet)
    return [_expanded(sheet, texts) for sheet in wanted] if texts else wanted


def _is_untouched(sheet: Sheet, kept: memory.Memory) -> bool:
    if not kept.grids or Topic.named(sheet.name):
        return False
    return memory.digest((cell.row, cell.column, cell.text) for cell in sheet.cells()) in kept.grids.values()


def _expanded(sheet: Sheet, texts: dict[str, str]) -> Sheet:
    rows = {
        row: {
            column: cell.holding(texts[cell.text])
            if LONG_TEXT.fullmatch(cell.text) and cell.text in texts
            else cell
            for column, cell in cells.items()
        }
        for row, cells in sheet.rows.items()
    }
    return replace(sheet, rows=rows)


def known_in(problem: Problem) -> Known:
    known, labels = Known(), Labels(problem)
    known.days.update(map(fold, labels.days))
    for slot, period in zip(problem.week.slots, problem.week.periods, strict=True):
        known.add_period(period.label, slot.period + 1)
    known.add(Field.SUBJECT, {course.subject for course in problem.courses})
    for resource in problem.resources:
        known.add(FIELD_OF[resource.kind], (resource.name, labels.resource[resource.id]))
    return known
