"""The sheet School: its name, and what printed timetables and calendars say."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from engine.formats.importing import values
from engine.formats.importing.fields import Field as F
from engine.formats.importing.fields import Topic
from engine.formats.importing.inquiry import Inquiry
from engine.formats.importing.tables import Table, rows_of
from engine.formats.sheets import Cell
from engine.formats.workbook import School
from engine.formats.workbook.terms import Item
from engine.i18n import _

MOST_WEEKS = 60


def described(school: School, tables: Sequence[Table], inquiry: Inquiry) -> School:
    cells: dict[Item, list[Cell]] = {}
    for row in rows_of(tables, Topic.SCHOOL):
        if (item := Item.named(row[F.ITEM].text)) is None:
            inquiry.warn(row.anchor.place, _('The item "{name}" was not used.').format(name=row[F.ITEM].text))
        elif not values.is_blank(row[F.VALUE]):
            cells.setdefault(item, []).append(row[F.VALUE])

    def day(cell: Cell) -> date | None:
        return inquiry.settle(cell, _date, lambda: _("This is not a date such as 2027-02-01."))

    problem, details = school.problem, dict[str, Any]()
    for item, found in cells.items():
        if item is Item.NAME:
            problem = replace(problem, name=inquiry.text(found[0]))
        elif item is Item.CYCLE:
            problem = replace(
                problem, week=replace(problem.week, cycle=inquiry.count(found[0], 1, MOST_WEEKS) or 1)
            )
        elif item is Item.UNSUPPORTED:
            school = replace(school, unsupported=tuple(map(inquiry.text, found)))
        elif item is Item.HOLIDAY:
            details["holidays"] = tuple(filter(None, map(day, found)))
        else:
            details[item.name.lower()] = (day if item in (Item.TERM_START, Item.TERM_END) else inquiry.text)(
                found[0]
            )
    return replace(school, problem=problem, details=replace(school.details, **details))


def _date(cell: Cell) -> date | None:
    """Typed dates must be in ISO order, since 01/02 is two different days."""
    if isinstance(cell.value, date):
        return cell.value.date() if isinstance(cell.value, datetime) else cell.value
    try:
        return date.fromisoformat(cell.text)
    except ValueError:
        return None
