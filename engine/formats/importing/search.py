"""Goes through every sheet, and reports whatever no table took."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from engine.formats.importing import (
    completing,
    finished,
    grids,
    lists,
    marks,
    matrices,
    titles,
    values,
    words,
)
from engine.formats.importing.fields import FIELD_OF, TOPIC_OF, Field, Topic, is_header
from engine.formats.importing.headers import IGNORE, heads_lessons
from engine.formats.importing.inquiry import Inquiry, slug
from engine.formats.importing.spots import Grid
from engine.formats.importing.tables import Page, Row, Table, rows_of
from engine.formats.importing.titles import Known
from engine.formats.importing.words import State
from engine.formats.sheets import Sheet
from engine.formats.sheets.cells import sheet_place
from engine.i18n import _, listing, ngettext

F = Field
USE = "use"


def sheet_key(name: str) -> str:
    return f"sheet:{slug(name)}"


def find_tables(sheets: Sequence[Sheet], inquiry: Inquiry, known: Known) -> list[Table]:
    pages = [Page(sheet, known) for sheet in sheets if _is_wanted(sheet, inquiry)]
    found: dict[Page, list[Table]] = {page: [] for page in pages}
    found_grids: dict[Page, list[Grid]] = {page: [] for page in pages}
    for page in pages:
        for item in _search(page, inquiry, known):
            if isinstance(item, Grid):
                found_grids[page].append(item)
            else:
                found[page].append(item)
    if not any(found.values()) and not any(found_grids.values()):
        for page in pages:
            found[page] += filter(None, [lists.guess(page, inquiry)])
    tables = [table for page in pages for table in found[page]]
    _learn(tables, known)
    completing.from_titles(tables, inquiry, known)
    _learn(tables, known)
    timetables = []
    for page in pages:
        marked, others = marks.sort_grids(found_grids[page], known)
        timetables += others
        listed = [table for table in found[page] if table.topic in (Topic.UNAVAILABLE, Topic.PREFERENCES)]
        if marked or listed:
            meanings = marks.Meanings(page, inquiry)
            tables += marks.read_grids(marked, meanings, known, inquiry)
            for table in listed:
                marks.read_list(table, meanings)
    if any(rows_of(tables, Topic.TIMETABLE)) and not inquiry.own:
        spare = dict.fromkeys(grid.corner.sheet for grid in timetables)
        pages = [page for page in pages if page.sheet.name not in spare or found[page]]
        for name in spare:
            inquiry.warn(
                sheet_place(name),
                _("The grids here were not used, since the timetable is also given as a list."),
            )
    else:
        tables += finished.read_grids(timetables, known, inquiry)
    tables += _days_off(tables)
    for page in pages:
        _report_unused(page, tables, inquiry)
    return completing.from_each_other(tables, inquiry)


def _is_wanted(sheet: Sheet, inquiry: Inquiry) -> bool:
    if not sheet.rows or Topic.named(sheet.name) is Topic.HELP:
        return False
    answer = inquiry.answer(sheet_key(sheet.name))
    if sheet.hidden and answer is None and not (inquiry.own and Topic.named(sheet.name)):
        remedy = _("To read it, show it in Excel or give the answer {answer}.").format(
            answer=f"{sheet_key(sheet.name)}={USE}"
        )
        inquiry.warn(sheet_place(sheet.name), _("This sheet is hidden, and was not used."), remedy)
        return False
    return answer != IGNORE


def _search(page: Page, inquiry: Inquiry, known: Known) -> Iterator[Table | Grid]:
    ours = inquiry.own and Topic.named(page.sheet.name) is not None
    for row in page.sheet.rows:
        if not page.free(row):
            continue
        if not ours and not heads_lessons(page.free(row)):
            yield from grids.find(page, row, known)
            yield from grids.find_one_day(page, row, known)
            if matrix := matrices.find(page, row, inquiry, known):
                yield matrix
        for table in lists.find(page, row, inquiry):
            if table.topic is Topic.WEEK:
                known.days.update(words.fold(day[F.DAY].text) for day in table.rows)
            for bell in table.rows if table.topic is Topic.BELLS else ():
                known.add_period(bell[F.LABEL].text, values.whole(bell[F.PERIOD]))
            if inquiry.own:
                _learn([table], known)
            yield table
    if sum(cell not in page.taken for cell in page.sheet.cells()) < 4:
        return
    untouched = not page.taken
    turned = page.transposed()
    for row in turned.sheet.rows:
        yield from grids.find(turned, row, known)
        if matrix := matrices.find(turned, row, inquiry, known):
            yield matrix
        elif untouched and lists.begins_a_table(list(turned.free(row).values())):
            yield from lists.find(turned, row, inquiry)


def _learn(tables: Iterable[Table], known: Known) -> None:
    named_by = {topic: FIELD_OF[kind] for kind, topic in TOPIC_OF.items()}
    for table in tables:
        if table.topic is Topic.LESSONS or table.topic in named_by:
            for field in (*titles.OWNERS, F.SUBJECT):
                source = F.NAME if named_by.get(table.topic) is field else field
                known.add(field, {cell.text for row in table.rows for cell in (row[field], row[source])})


def _days_off(tables: Iterable[Table]) -> list[Table]:
    """From a column beside the teachers. Whoever lists the days on which they can come cannot on others."""
    found = []
    for table in tables:
        rows: dict[Field, list[Row]] = {F.DAY: [], F.DAYS_FREE: [], F.DAY_OFF: []}
        for row in table.rows if table.rows and {F.DAY_OFF, F.DAYS_FREE} & table.rows[0].cells.keys() else ():
            who = {F.TEACHER: row[F.TEACHER] if F.TEACHER in row else row[F.NAME]}
            for field, state in ((F.DAYS_FREE, State.FREE), (F.DAY_OFF, State.UNAVAILABLE)):
                if not values.is_blank(cell := row[field]) and words.fold(cell.text) not in words.NO:
                    rows[field].append(Row(cell, who | {F.DAY: cell}, state=state))
                    if state is State.FREE:
                        rows[F.DAY].append(
                            Row(cell, who | {F.DAY: cell.holding("all")}, state=State.UNAVAILABLE)
                        )
        if ordered := [row for part in rows.values() for row in part]:
            found.append(Table(Topic.UNAVAILABLE, ordered[0].anchor, table.layout, ordered))
    return found


def _ranges(rows: Sequence[int]) -> str:
    return listing(values.ranges(rows, "–"), most=12)


def _report_unused(page: Page, tables: Sequence[Table], inquiry: Inquiry) -> None:
    sheet, place = page.sheet, sheet_place(page.sheet.name)
    if not page.taken:
        inquiry.warn(place, _("No table was recognised on this sheet, so it was not used."))
        return
    left = [cell for cell in sheet.cells() if cell not in page.taken or cell in page.passed_over]
    if left:
        named = {
            (cell.row, cell.column)
            for table in tables
            if table.corner.sheet == sheet.name
            for row in table.rows
            for cell in (*row.cells.values(), *(cell for _field, cell in row.more))
        }
        left = [cell for cell in left if (cell.row, cell.column) not in named and not is_header(cell.text)]
    counts = Counter(cell.row for cell in left)
    rows = [row for row, count in counts.items() if count == len(sheet.rows[row])]
    if rows:
        message = ngettext(
            'Row {rows} was not used: "{text}".',
            'Rows {rows} were not used. The first says "{text}".',
            len(rows),
        )
        inquiry.warn(
            place, message.format(rows=_ranges(rows), text=next(iter(sheet.rows[rows[0]].values())).text[:40])
        )
    if strays := [cell.address for cell in left if counts[cell.row] < len(sheet.rows[cell.row])]:
        message = ngettext("Cell {cells} was not used.", "Cells {cells} were not used.", len(strays))
        inquiry.warn(place, message.format(cells=listing(strays)))
    if hidden := sorted(row for row in sheet.hidden_rows if counts[row] < len(sheet.rows[row])):
        message = ngettext(
            "Row {rows} is hidden, and was read all the same.",
            "Rows {rows} are hidden, and were read all the same.",
            len(hidden),
        )
        inquiry.warn(place, message.format(rows=_ranges(hidden)), _("Delete what should not count."))
