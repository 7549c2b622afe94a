"""The periods that a timetable shows, as a list or as grids, and the courses that they add up to."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from engine.formats.importing.fields import FIELD_OF, Topic
from engine.formats.importing.fields import Field as F
from engine.formats.importing.inquiry import Inquiry
from engine.formats.importing.tables import Row, Table
from engine.formats.importing.values import When
from engine.formats.importing.words import Shift
from engine.formats.workbook.labels import COURSES, SUBJECTS
from engine.formats.workbook.reading.calendar import Calendar
from engine.formats.workbook.reading.entries import Entry, Names
from engine.formats.workbook.reading.inference import when_of
from engine.formats.workbook.reading.roster import Roster
from engine.i18n import _
from engine.weekly.edits.courses import USUAL_MOST_A_DAY
from engine.weekly.model import Kind, Slot

KIND_OF = {field: kind for kind, field in FIELD_OF.items()}


@dataclass(frozen=True, eq=False)
class Sighting:
    table: Table
    row: Row
    slot: Slot
    subject: str
    names: Names
    """Those that are known. A kind whose names are all strange is there, and empty."""
    owner: str | None
    """Whose grid it stands in."""
    course: str | None = None
    locked: bool | None = None
    """None where the table does not say."""

    def among(self, remaining: Container[str]) -> "Sighting":
        """Without those whom the import removes."""
        if all(x in remaining for named in self.names.values() for x in named):
            return self
        return replace(
            self, names={kind: tuple(x for x in xs if x in remaining) for kind, xs in self.names.items()}
        )

    def of(self, kind: Kind) -> frozenset[str]:
        return frozenset(self.names.get(kind, ()))


def read_sightings(
    tables: Sequence[Table],
    roster: Roster,
    calendar: Calendar,
    shifts: Mapping[str, frozenset[Shift]],
    inquiry: Inquiry,
    founding: bool,
) -> Iterator[Sighting]:
    """If `founding`, there is no list of lessons, and names are met here first."""
    for table in tables:
        for row in table.rows if table.topic is Topic.TIMETABLE else ():
            if founding:
                subject = roster.subject(row[F.SUBJECT])
            else:
                subject = inquiry.exact(roster.spellings[SUBJECTS].lookup(row[F.SUBJECT].text), SUBJECTS)
            names = _names(row, subject or "", roster, founding)
            if subject is None or names is None:
                continue
            own = {shift for x in names.get(Kind.CLASS, ()) for shift in shifts.get(x, ())}
            owner = next(iter(names.get(KIND_OF[row.owner], ())), None) if row.owner else None
            course = inquiry.exact(row[F.COURSE].text, COURSES) if row[F.COURSE].text else None
            locked = inquiry.flag(row[F.LOCKED]) if F.LOCKED in row else None
            for slot in _slots(
                row, calendar, own.pop() if len(own) == 1 and calendar.restarts else None, inquiry
            ):
                yield Sighting(table, row, slot, subject, names, owner, course, locked)


def _names(row: Row, subject: str, roster: Roster, founding: bool) -> Names | None:
    names: Names = {}
    for kind, field in FIELD_OF.items():
        cells = row.every(field)
        found = roster.names(kind, cells) if cells else []
        if found is None:
            return None
        if founding and found:
            lesson = ", ".join(filter(None, (subject, row[F.CLASS].text)))
            names[kind] = tuple(dict.fromkeys(roster.add(kind, name, cell, lesson) for name, cell in found))
        elif found:
            known = (roster.guess(kind, name, cell) for name, cell in found)
            names[kind] = tuple(dict.fromkeys(x for x in known if x is not None))
    return names


def _slots(row: Row, calendar: Calendar, shift: Shift | None, inquiry: Inquiry) -> list[Slot]:
    day, when = calendar.day(row[F.DAY].text), when_of(row)
    cell = row[F.STARTS] if row[F.STARTS].text and not row[F.PERIOD].text else row[F.PERIOD]
    positions: list[int] | None = None
    if day is None or day >= len(calendar.week.days):
        cell = row[F.DAY]
    elif when and (when.ends is None or row.when or calendar.inferred):
        at = calendar.position(day, when | When(shift=shift))
        positions = None if at is None else [at]
    elif cell.text:
        positions = calendar.positions(day, cell, shift)
    if day is None or not positions or -1 in positions:
        message = _('"{text}" is not a day or a period of this week.').format(text=cell.text[:60])
        inquiry.may_skip(
            cell, _("This lesson is in a period that the week does not have.") if row.when else message
        )
        return []
    return [Slot(day, at) for at in positions]


def merged(sightings: Sequence[Sighting], inquiry: Inquiry) -> list[Sighting]:
    """One for a lesson that several grids show: a class's and its teacher's, or joined classes' own."""
    kept: list[Sighting] = []
    index: dict[tuple[Slot, str], list[int]] = defaultdict(list)
    for seen in sightings:
        people = seen.of(Kind.CLASS) | seen.of(Kind.TEACHER)
        near = sorted({at for x in people for at in index[seen.slot, x]})
        at = next((at for at in near if _is_same_lesson(kept[at], seen)), len(kept))
        if at == len(kept):
            kept.append(seen)
        else:
            first = kept[at]
            if first.of(Kind.CLASS).isdisjoint(seen.of(Kind.CLASS)):
                message = _("A teacher has two classes at once here, which were taken to meet together.")
                inquiry.warn(seen.row.anchor.place, message, _("Correct the cell if it is a clash."))
            kinds = (kind for kind in FIELD_OF if kind in first.names or kind in seen.names)
            names = {
                k: tuple(dict.fromkeys((*first.names.get(k, ()), *seen.names.get(k, ())))) for k in kinds
            }
            kept[at] = replace(first, subject=first.subject or seen.subject, names=names)
        for identity in people:
            index[seen.slot, identity].append(at)
    return kept


def _is_same_lesson(first: Sighting, second: Sighting) -> bool:
    if first.subject and second.subject and first.subject != second.subject:
        return False
    teachers = first.of(Kind.TEACHER), second.of(Kind.TEACHER)
    return not all(teachers) or not teachers[0].isdisjoint(teachers[1])


def entries_of(sightings: Sequence[Sighting], inquiry: Inquiry) -> list[Entry]:
    """A course for each subject that a class has with a teacher. Rooms that vary become its choice."""
    groups: dict[object, list[Sighting]] = defaultdict(list)
    for seen in sightings:
        groups[seen.course, seen.subject, seen.of(Kind.CLASS), seen.of(Kind.TEACHER)].append(seen)
    entries = []
    for group in groups.values():
        first = group[0]
        if not first.of(Kind.TEACHER):
            inquiry.warn_once(first.row.anchor.place, _("No teacher is named for these lessons."))
        if not first.subject:
            inquiry.warn_once(first.row.anchor.place, _("Lessons with no subject begin here."))
        fixed = {kind: first.names.get(kind, ()) for kind in (Kind.CLASS, Kind.TEACHER)}
        entry = Entry(first.row, first.course, first.subject, len(group), fixed)
        rooms = tuple(dict.fromkeys(x for seen in group for x in seen.names.get(Kind.ROOM, ())))
        steady = len(rooms) == 1 or len({seen.of(Kind.ROOM) for seen in group}) == 1
        (entry.fixed if steady else entry.candidates)[Kind.ROOM] = rooms
        entry.given["max_per_day"] = max(USUAL_MOST_A_DAY, *Counter(seen.slot.day for seen in group).values())
        entries.append(entry)
    return entries
