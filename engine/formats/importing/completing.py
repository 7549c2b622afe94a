"""Fills in what a table of lessons leaves to its titles, to other tables, or to a cell of two names."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from engine.formats.importing import titles, values, words
from engine.formats.importing.fields import Field as F
from engine.formats.importing.fields import Topic
from engine.formats.importing.inquiry import Inquiry, cell_key
from engine.formats.importing.names import loose_key
from engine.formats.importing.tables import Row, Table, rows_of
from engine.formats.importing.titles import Known
from engine.formats.sheets import Cell
from engine.i18n import _

LEAST_YEARLY_HOURS = 20
_CLASS_AND_COUNT = re.compile(r"\s*(?:[,;/]|\be\b)?\s*([^(),;/]+?)\s*\((\d+)[^)]*\)")
_WITH_SUBJECT = re.compile(r"(.+?)\s*(?:\((.+)\)|\s[-–]\s(.+))")


def _theirs(tables: Sequence[Table], inquiry: Inquiry, *topics: Topic) -> list[Table]:
    """What Horarium wrote is complete."""
    return [
        table
        for table in tables
        if table.topic in topics
        and table.rows
        and not (inquiry.own and Topic.named(table.corner.sheet) is table.topic)
    ]


def from_titles(tables: Sequence[Table], inquiry: Inquiry, known: Known) -> None:
    guesses: list[tuple[Row, F, Cell]] = []
    for table in _theirs(tables, inquiry, Topic.LESSONS, Topic.TIMETABLE):
        _part_counts(table)
        _part_subjects(table.rows)
        for above, section in groupby(table.rows, key=lambda row: row.titles):
            guesses += _fill(list(section), above, table.corner, known)
    # A bare title is taken for a name only where others like it stand over other tables.
    kinds = Counter(field for field, _name in {(field, cell.text) for _row, field, cell in guesses})
    for row, field, cell in guesses:
        if kinds[field] > 1:
            row.cells[field] = cell
    rows = [row for table in _theirs(tables, inquiry, Topic.LESSONS) for row in table.rows]
    for qualifier in (F.PROGRAMME, F.SHIFT):
        _tell_apart([row for row in rows if row[qualifier].text and row[F.CLASS].text], qualifier, inquiry)


def _tell_apart(rows: Sequence[Row], qualifier: F, inquiry: Inquiry) -> None:
    """A morning's 1A and an evening's are two classes, which shows in their having the same subjects."""
    seen: dict[tuple[str, str], set[object]] = defaultdict(set)
    for row in rows:
        subject, text = loose_key(row[F.SUBJECT].text) if qualifier is F.SHIFT else "", row[qualifier].text
        seen[loose_key(row[F.CLASS].text), subject].add(words.shift(text) or loose_key(text))
    subjects = Counter(name for name, _subject in seen)
    shared = Counter(name for (name, _subject), found in seen.items() if len(found) > 1)
    for row in rows:
        cell, name = row[F.CLASS], loose_key(row[F.CLASS].text)
        if 2 * shared[name] > subjects[name]:
            message = _('Several classes are named "{name}", so "{column}" was added to their names.')
            inquiry.warn_once(cell.place, message.format(name=cell.text, column=qualifier.label))
            shift = words.shift(row[qualifier].text)
            row.cells[F.CLASS] = cell.holding(f"{cell.text} {shift.label if shift else row[qualifier].text}")


def _part_counts(table: Table) -> None:
    """Such as "6A (4), 7A (5)"."""
    if F.LESSONS in table.rows[0] or not all(
        row[F.CLASS].text and not _CLASS_AND_COUNT.sub("", row[F.CLASS].text) for row in table.rows
    ):
        return
    table.rows = [
        replace(
            row,
            cells=row.cells | {F.CLASS: row[F.CLASS].holding(name), F.LESSONS: row[F.CLASS].holding(count)},
        )
        for row in table.rows
        for name, count in _CLASS_AND_COUNT.findall(row[F.CLASS].text)
    ]


def _part_subjects(rows: Sequence[Row]) -> None:
    """Such as "Ana (Matemática)", where no column has the subject."""
    if F.SUBJECT in rows[0]:
        return
    found = [(row, match) for row in rows if (match := _WITH_SUBJECT.fullmatch(row[F.TEACHER].text))]
    for name, subject in ((0, 1), (1, 0)):
        pairs = [(row, (match[1], match[2] or match[3])) for row, match in found]
        if 2 * sum(words.is_like_subject(pair[subject]) for _row, pair in pairs) > len(rows):
            for row, pair in pairs:
                cell = row[F.TEACHER]
                row.cells |= {F.TEACHER: cell.holding(pair[name]), F.SUBJECT: cell.holding(pair[subject])}
            return


def _fill(
    rows: Sequence[Row], above: Sequence[Cell], corner: Cell, known: Known
) -> Iterator[tuple[Row, F, Cell]]:
    """Fills in what the titles name for certain, and yields what they may."""
    for row in rows:
        _join_year(row)
    if F.SHIFT not in rows[0] and (shift := titles.shift_of(above, corner)):
        for row in rows:
            row.cells[F.SHIFT] = row.anchor.holding(shift.value)
    unsure = []
    for field in (F.CLASS, F.TEACHER, F.SUBJECT):
        if any(row[field].text for row in rows):
            continue
        # In an outline, the name stands alone in its own column.
        outline = (
            (field, cell)
            for cell in above[:1]
            if field in rows[0] and cell.column == rows[0][field].column and cell.row > corner.row
        )
        if found := titles.owner(above, corner, known, [field]) or next(outline, None):
            for row in rows:
                row.cells[field] = found[1]
        elif field not in rows[0]:
            unsure.append(field)
    name = titles.bare_name(above, corner) if unsure else None
    if (
        name
        and not known.is_class(name.text)
        and all(name.text != cell.text for cell in rows[0].cells.values())
    ):
        field = F.SUBJECT if F.SUBJECT in unsure and words.is_like_subject(name.text) else unsure[0]
        yield from ((row, field, name) for row in rows)


def _join_year(row: Row) -> None:
    """ "6º ano" in one column and "A" in the next are one class."""
    if F.YEAR not in row or re.fullmatch(r"(19|20)\d\d", row[F.YEAR].text):
        return
    year, letter = row[F.YEAR], row[F.CLASS]
    if F.CLASS not in row or (year.text and values.is_date(year)):
        row.cells[F.CLASS] = year
    elif year.text and letter.text and not re.match(r"\d.|.*\d\D", letter.text):
        row.cells[F.CLASS] = letter.holding(f"{year.text} {letter.text}")


class _Staffing:
    """Who teaches what, from tables that give no number of lessons."""

    def __init__(self, tables: Sequence[Table]) -> None:
        self.used: set[int] = set()
        """The `id` of each table that gave a teacher."""
        self._rows: dict[str, list[tuple[Table, Row, Cell, str]]] = defaultdict(list)
        for table in tables:
            for row in table.rows:
                teacher = row[F.TEACHER] if F.TEACHER in row else row[F.NAME]
                classes = re.split(r"\s*[,;/]\s*|\s+e\s+", row[F.CLASS].text)
                if stem := re.fullmatch(r"(\d.*?)[A-Z]", classes[0]):
                    classes = [stem[1] + name if re.fullmatch("[A-Z]", name) else name for name in classes]
                for subject in {row[F.SUBJECT].text, *re.split(r"\s*[,;/]\s*|\s+e\s+", row[F.SUBJECT].text)}:
                    if teacher.text and subject:
                        self._rows[loose_key(subject)] += ((table, row, teacher, name) for name in classes)

    def staffed(self, row: Row) -> list[Row]:
        """A row for a whole year, such as "6º ano", becomes one for each of its classes."""
        own = loose_key(row[F.CLASS].text)
        offers = self._rows.get(loose_key(row[F.SUBJECT].text), [])
        found = [offer for offer in offers if loose_key(offer[3]) == own]
        if not found and own.isdecimal():
            found = [offer for offer in offers if re.fullmatch(own + "[a-z]", loose_key(offer[3]))]
        if not found and len({loose_key(offer[2].text) for offer in offers if not offer[3]}) == 1:
            found = [offer for offer in offers if not offer[3]]
        rows: dict[str, Row] = {}
        for table, source, teacher, name in found:
            self.used.add(id(table))
            if (key := loose_key(name)) in rows:
                rows[key].more.append((F.TEACHER, teacher))
            else:
                named = {F.CLASS: source[F.CLASS].holding(name)} if key not in ("", own) else {}
                rows[key] = replace(row, cells=row.cells | named | {F.TEACHER: teacher}, more=list(row.more))
        return list(rows.values()) or [row]


def from_each_other(tables: list[Table], inquiry: Inquiry) -> list[Table]:
    """Without the tables that only say who teaches what, and without summaries."""
    lists = _theirs(tables, inquiry, Topic.LESSONS)
    uncounted = [table for table in lists if F.LESSONS not in table.rows[-1]]
    staffing = _Staffing([*uncounted, *_theirs(tables, inquiry, Topic.TEACHERS)])
    for table in _theirs(tables, inquiry, Topic.LESSONS, Topic.TIMETABLE):
        if not any(table is other for other in uncounted):
            table.rows = [
                new for row in table.rows for new in ([row] if F.TEACHER in row else staffing.staffed(row))
            ]
    enough = any(map(_is_whole, (table for table in tables if table.topic is Topic.LESSONS and table.rows)))
    spare = set(staffing.used)
    for table in lists:
        if _is_whole(table):
            _make_weekly(table, inquiry)
        elif id(table) in staffing.used or any(column.key in inquiry.open for column in table.columns):
            spare.add(id(table))
        elif enough or (F.LESSONS not in table.rows[-1] and any(rows_of(tables, Topic.TIMETABLE))):
            message = _("This table was not used: it does not say who has how many lessons of what.")
            inquiry.warn(table.corner.place, message)
            spare.add(id(table))
        elif F.LESSONS not in table.rows[-1]:
            remedy = _('Add a column named "{name}".').format(name=F.LESSONS.label)
            inquiry.fault(table.corner.place, _("No column gives the number of lessons."), remedy)
            spare.add(id(table))
        elif F.CLASS not in table.rows[0] and not any(rows_of(tables, Topic.STUDENTS)):
            message = _('No column names the class. Give the class that has these lessons, or "-" for none.')
            typed = inquiry.ask(cell_key(table.corner), message, table.corner.place)
            for row in table.rows:
                row.cells[F.CLASS] = table.corner.holding(typed or "-")
    return [replace(t, rows=[]) if id(t) in spare and t.topic is Topic.LESSONS else t for t in tables]


def _is_whole(table: Table) -> bool:
    row = table.rows[-1]
    return F.CLASS in row and F.LESSONS in row and (F.SUBJECT in row or F.TEACHER in row)


def _make_weekly(table: Table, inquiry: Inquiry) -> None:
    """A curriculum often counts the hours of a year or a term."""
    counts = [count for row in table.rows if (count := values.whole(row[F.LESSONS]))]
    if len(counts) < 2 or min(counts) < LEAST_YEARLY_HOURS or max(counts) <= 2 * LEAST_YEARLY_HOURS:
        return
    message = _(
        "These numbers are too high for a week. How many weeks do they cover? Give 1 if they are weekly."
    )
    if inquiry.ask("weeks", message, table.rows[0][F.LESSONS].place) and (
        weeks := inquiry.number("weeks", 60)
    ):
        for row in table.rows:
            if count := values.whole(row[F.LESSONS]):
                row.cells[F.LESSONS] = row[F.LESSONS].holding(count / weeks)
