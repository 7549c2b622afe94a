"""One timetable of a term, as cards, drops and choices. A card is a class with all its meetings."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from engine.editing import Board, Card, Change, Choices, Drop, Move, Span, Table, Verdict
from engine.i18n import _
from engine.semester import words
from engine.semester.editing import changes, sectioning, suggestions
from engine.semester.editing.owners import COURSE, ROOM, STUDENT
from engine.semester.editing.prices import Prices
from engine.semester.evaluate import ROOM as ROOM_PENALTY
from engine.semester.evaluate import TIME
from engine.semester.model import Problem, Time, Timetable, bits
from engine.solving.score import Score, Violation
from engine.solving.stop import Stop

if TYPE_CHECKING:
    from engine.semester.editing.term import TermEditor


def spans_of(time: Time) -> tuple[Span, ...]:
    return tuple(Span(day, time.start, time.length) for day in bits(time.days))


class TermBoard(Board[Problem, Timetable]):
    editor: "TermEditor"

    @property
    def problem(self) -> Problem:
        return self.editor.problem

    def evaluate(self) -> Score:
        return self.editor.score(self.timetable)

    def lessons(self) -> range:
        return range(len(self.problem.classes))

    def is_blank(self) -> bool:
        return not any(self.timetable.placements)

    @cached_property
    def in_room(self) -> dict[int | None, list[int]]:
        found = defaultdict(list)
        for c, place in enumerate(self.timetable.placements):
            if place:
                found[place.room].append(c)
        return dict(found)

    def cards(self, owner: str, week: int = 0) -> Sequence[Card]:
        kind, position = self.editor.owners.find(owner)
        classes: Collection[int] = ()
        if kind == COURSE:
            classes = self.problem.courses[position].classes
        elif kind == ROOM:
            classes = self.in_room.get(position, ())
        elif kind == STUDENT:
            classes = dict.fromkeys(self.timetable.enrolments[position])
        return [self._card(c, kind) for c in classes if week in self.weeks(c)]

    def tray(self) -> Sequence[Card]:
        return [self._card(c) for c, place in enumerate(self.timetable.placements) if not place]

    def card(self, lesson: int) -> Card:
        return self._card(lesson)

    def _card(self, c: int, kind: str = "") -> Card:
        problem, place, section = self.problem, self.timetable.placements[c], self.problem.classes[c]
        time = problem.times[place.time] if place else None
        name, course = words.class_name(problem, c), words.course_name(problem, problem.course_of[c])
        seats = _("{count} of {limit} seats").format(
            count=len(self.timetable.rosters[c]), limit=section.limit
        )
        lines = (
            words.room_name(problem, place.room) if place and kind != ROOM else "",
            course if kind != COURSE and course not in name else "",
            f"{words.clock(problem, time.start)}–{words.clock(problem, time.end)}" if time else "",
            words.week_names(time.weeks) if time and time.weeks.bit_count() < problem.weeks else "",
            seats if problem.students and kind != STUDENT else "",
        )
        colour = problem.courses[problem.course_of[c]].id
        spans = spans_of(time) if time else ()
        return Card(
            (c,), name, spans, tuple(filter(None, lines)), colour, bool(place and place.locked), section.id
        )

    def weeks(self, lesson: int) -> Collection[int]:
        place = self.timetable.placements[lesson]
        return bits(self.problem.times[place.time].weeks) if place else ()

    def owners(self, lesson: int) -> Collection[str]:
        ids, place = self.editor.owners.ids, self.timetable.placements[lesson]
        rooms = [place.room] if place else self.problem.classes[lesson].room_penalties
        return [
            ids[COURSE][self.problem.course_of[lesson]],
            *(ids[ROOM][room] for room in rooms if room is not None),
            *(ids[STUDENT][student] for student in self.timetable.rosters[lesson]),
        ]

    def prices(self, c: int, timetable: Timetable | None = None) -> Prices:
        return Prices(self.problem, self.editor.campus, timetable or self.timetable, c)

    def _move(self, prices: Prices, row: int, column: int, text: str) -> Move[Timetable]:
        c, place = prices.c, prices.place(row, column)
        make = partial(self.timetable.placing, {c: place})
        return Move(
            text, prices.price(row, column), make, lessons=(c,), current=place == self.timetable.placements[c]
        )

    def _drop(self, prices: Prices, row: int, column: int) -> Drop[Timetable]:
        place = prices.place(row, column)
        text = _("Move {name} to {place}").format(
            name=words.class_name(self.problem, prices.c), place=words.where(self.problem, place)
        )
        move = self._move(prices, row, column, text)
        verdict = Verdict.FORBIDDEN if prices.forbidden(row, column) else move.verdict
        return Drop(spans_of(self.problem.times[place.time]), move, verdict)

    def drops(self, card: Card, owner: str, week: int = 0) -> Sequence[Drop[Timetable]]:
        """Times in other weeks are offered too, after those that meet in this one."""
        c = card.lessons[0]
        kind, position = self.editor.owners.find(owner)
        rooms = list(self.problem.classes[c].room_penalties)
        if position not in rooms if kind == ROOM else owner not in self.owners(c):
            return []
        prices = self.prices(c)
        rows = sorted(
            range(len(prices.times)),
            key=lambda row: not self.problem.times[prices.times[row]].weeks >> week & 1,
        )
        return [
            self._drop(prices, row, rooms.index(position) if kind == ROOM else prices.best_column(row))
            for row in rows
        ]

    def choices(self, card: Card, owner: str) -> Sequence[Choices]:
        c = card.lessons[0]
        section, place = self.problem.classes[c], self.timetable.placements[c]
        kind, student = self.editor.owners.find(owner)
        found = []
        if not card.locked and (len(section.times) > 1 or not place):
            found.append(Choices(_("Change the time"), partial(self._other_times, c)))
        if place and not card.locked and place.time in section.time_penalties and section.rooms:
            found.append(Choices(_("Change the room"), partial(self._other_rooms, c, place.time)))
        if sectioning.has_choice(self.problem, c) and self.timetable.rosters[c]:
            if kind == STUDENT:
                text = _("Move {student} to another section").format(
                    student=words.student_name(self.problem, student)
                )
                found.append(Choices(text, partial(sectioning.other_sections, self, student, c)))
            else:
                found.append(
                    Choices(_("Move a student to another section"), partial(sectioning.leavers, self, c))
                )
        return found

    def _other_times(self, c: int) -> list[Move[Timetable]]:
        prices = self.prices(c)
        cells = [(row, prices.best_column(row)) for row in range(len(prices.times))]
        moves = [self._move(prices, *cell, words.where(self.problem, prices.place(*cell))) for cell in cells]
        return sorted(moves, key=lambda move: (not move.current, move.price))[: sectioning.MOST_OFFERED]

    def _other_rooms(self, c: int, time: int) -> list[Move[Timetable]]:
        prices, section = self.prices(c), self.problem.classes[c]
        row = list(section.time_penalties).index(time)
        names = (words.room_name(self.problem, room) for room in section.room_penalties)
        moves = [self._move(prices, row, column, name) for column, name in enumerate(names)]
        return sorted(moves, key=lambda move: (not move.current, move.price))

    def unplaced(self, lessons: Collection[int]) -> Timetable:
        return self.timetable.placing(dict.fromkeys(lessons))

    def locked(self, lessons: Collection[int], locked: bool) -> Timetable:
        places = self.timetable.placements
        return self.timetable.placing(
            {c: replace(place, locked=locked) for c in lessons if (place := places[c])}
        )

    def relocked(self, solved: Timetable) -> Timetable:
        own = self.timetable.locks
        return solved.placing(
            {c: replace(place, locked=False) for c, place in solved.locks.items() if c not in own}
        )

    def changes_from(self, before: Board[Problem, Timetable]) -> Sequence[Change]:
        return changes.between(before.editor.problem, before.timetable, self.problem, self.timetable)

    def chains(self, card: Card, drop: Drop[Timetable], stop: Stop) -> Sequence[Move[Timetable]]:
        return suggestions.chains(self, card.lessons[0], drop.move.timetable, stop)

    def fixes(self, violation: Violation, stop: Stop) -> Sequence[Move[Timetable]]:
        return suggestions.fixes(self, violation, stop)

    def statistics(self) -> Table | None:
        problem, rows = self.problem, []
        for room, owner in enumerate(self.editor.owners.all(ROOM)):
            classes = self.in_room.get(room, [])
            times = [problem.times[place.time] for c in classes if (place := self.timetable.placements[c])]
            slots = sum(time.length * time.days.bit_count() * time.weeks.bit_count() for time in times)
            hours = round(problem.minutes(slots) / 60 / problem.weeks, 1)
            rows.append((owner, (problem.rooms[room].capacity, len(classes), hours)))
        return (
            Table((_("Room"), _("Seats"), _("Class sections"), _("Hours a week")), tuple(rows))
            if rows
            else None
        )

    def avoidable(self, violation: Violation) -> bool:
        if violation.rule not in (TIME, ROOM_PENALTY):
            return True
        section, weights = self.problem.classes[violation.lessons[0]], self.problem.weights
        if violation.rule == TIME:
            return violation.cost > weights.time * min(section.time_penalties.values())
        return violation.cost > weights.room * min(section.room_penalties.values())

    def subject(self, violation: Violation) -> object:
        whole = violation.entry is not None and not self.problem.distributions[violation.entry].kind.pairwise
        return violation.rule, violation.entry, () if whole else violation.lessons, violation.resources
