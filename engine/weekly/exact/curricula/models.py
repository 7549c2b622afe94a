"""The integer model of one part.

Times and `Rooms.BY_SIZE` are the first stage of Lach and Lübbecke, "Curriculum based course timetabling: new
solutions to Udine benchmark instances". With `Rooms.CHOSEN` it is the monolithic model of Burke, Mareček,
Parkes and Rudová. Both are as Kampke states them.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate, pairwise
from typing import NamedTuple

from engine.mip import ONE, ZERO, Linear, Model, Values, total, weighted
from engine.weekly.exact.curricula.facts import Facts, Lectures
from engine.weekly.exact.curricula.parts import Part, Rooms
from engine.weekly.model import Lesson, Timetable


class Day(NamedTuple):
    """Whether a course meets on a day, and whether more than once."""

    used: Linear
    twice: Linear


class PartModel:
    """Raises `Stopped` or `TooLarge`. Its objective is the part's cost in `unit`ths of the facts' scale."""

    def __init__(self, model: Model, facts: Facts, part: Part) -> None:
        self.model = model
        self._facts = facts
        self._week = facts.problem.week
        self.unit = math.lcm(*(share.denominator for share in part.shares.values()))
        self._shares = {
            facts.courses[course]: int(share * self.unit) for course, share in part.shares.items()
        }
        self._roomed = [lectures for lectures in self._shares if lectures.role is not None]
        self._costs: list[tuple[Linear, int]] = []
        self._by_day: dict[str, list[Day]] = {}
        self._meets: dict[str, dict[int, Linear]] = {}
        """By course and time."""
        self._takes: dict[tuple[str, int], dict[str, Linear]] = {}
        """By course and time, then by room, where rooms are chosen."""
        if part.rooms is Rooms.ALONE:
            self._rooms_alone()
        else:
            self._times(part)
            self._count_rooms()
        if part.rooms is Rooms.BY_SIZE:
            self._rooms_by_size()
        elif part.rooms is Rooms.CHOSEN:
            self._choose_rooms()
        model.minimise(weighted(self._costs))

    def timetable(self, values: Values, start: Timetable) -> Timetable | None:
        """With the locks of `start`. There is none unless the model has every lesson, each of one period."""
        problem = self._facts.problem
        stated = {lectures.course.id for lectures in self._shares if lectures.single}
        if any(course.periods and course.id not in stated for course in problem.courses):
            return None
        lessons = [lesson for lesson in start.lessons if lesson.locked]
        for lectures in self._shares:
            course = lectures.course
            for time, meets in self._meets[course.id].items():
                if values[meets] and time not in lectures.locked:
                    room = next(
                        (x for x, y in self._takes.get((course.id, time), {}).items() if values[y]), None
                    )
                    chosen = tuple(
                        room if role == lectures.role else None for role in range(len(course.roles))
                    )
                    lessons.append(Lesson(course.id, self._week.slots[time], 1, chosen))
        return Timetable(tuple(lessons)).fitted(problem)

    def _times(self, part: Part) -> None:
        model = self.model
        for lectures, share in self._shares.items():
            meets = {time: ONE if time in lectures.locked else model.binary("x") for time in lectures.times}
            self._meets[lectures.course.id] = meets
            model.equal(total(meets.values()), lectures.count)
            self._costs += ((meets[time], cost * share) for time, cost in lectures.times.items() if cost)
            self._by_day[lectures.course.id] = self._days(lectures)
            self._least_days(lectures, share)
        charged = [curriculum.courses for curriculum in part.curricula]
        for clique in self._largest_cliques(charged):
            for time in range(self._week.size):
                model.at_most(self._at(clique, time), 1)
        for courses, cost in part.curricula:
            self._lone_lectures(courses, cost * self.unit)

    def _at(self, courses: Iterable[str], time: int) -> Linear:
        return total(self._meets[course][time] for course in courses if time in self._meets[course])

    def _largest_cliques(self, stated: list[tuple[str, ...]]) -> list[tuple[str, ...]]:
        """The cliques, cut down to this part, that lie within no other and within none of `stated`."""
        within: dict[str, set[int]] = defaultdict(set)
        cut = (tuple(x for x in clique if x in self._meets) for clique in self._facts.cliques)
        others = sorted((clique for clique in dict.fromkeys(cut) if len(clique) > 1), key=len, reverse=True)
        kept = []
        for position, clique in enumerate((*stated, *others)):
            if position >= len(stated):
                if set.intersection(*(within[course] for course in clique)):
                    continue
                kept.append(clique)
            for course in clique:
                within[course].add(position)
        return kept

    def _excess(self, amount: Linear, cost: int | None) -> None:
        """Charges or forbids what is above zero, with a binary for each unit: those make the best cores."""
        if cost is None:
            self.model.at_most(amount, 0)
        elif cost and amount.high > 0:
            units = [self.model.binary("q") for _unit in range(amount.high - max(0, amount.low))]
            for unit, later in pairwise(units):
                self.model.at_most(later, unit)
            paid = total(units) + max(0, amount.low)
            self.model.at_most(amount, paid)
            self._costs.append((paid, cost))

    def _days(self, lectures: Lectures) -> list[Day]:
        model, meets = self.model, self._meets[lectures.course.id]
        days = []
        for times in self._week.by_day:
            held = [meets[time] for time in times if time in meets]
            used = model.any_of(held)
            twice = model.binary("d") if min(len(held), lectures.count) > 1 else ZERO
            if twice is not ZERO:
                model.at_most(twice, used)
                model.at_most(used + twice, total(held))
                model.at_most(total(held), used + twice * (min(len(held), lectures.count) - 1))
            days.append(Day(used, twice))
        model.at_most(total(day.used + day.twice for day in days), lectures.count)
        return days

    def _least_days(self, lectures: Lectures, share: int) -> None:
        used = total(day.used for day in self._by_day[lectures.course.id])
        self.model.at_least(used, 1)
        for least, cost in lectures.least_days:
            self._excess(least - used.within(1, lectures.count), cost and cost * share)

    def _lone_lectures(self, courses: tuple[str, ...], cost: int) -> None:
        """Charged by day and not by period, so that a proof need not go through every order of a day."""
        model = self.model
        for number, day in enumerate(self._week.by_day):
            busy = [self._busy(courses, time) for time in day]
            around = zip([ZERO, *busy], busy, [*busy[1:], ZERO], strict=False)
            lone = [model.positive(now - before - after, exact=True) for before, now, after in around]
            some, more = model.any_of(lone), model.integer(0, max(0, len(day) - 1) // 2, "z")
            model.at_most(total(lone), some + more)
            model.at_most(more, some * more.high)
            self._costs += [(some, cost), (more, cost)]
            # A course's only lecture of a day is lone unless another course meets on that day.
            own = [self._by_day[course][number] for course in courses]
            everyone = total(x.used for x in own)
            for used, twice in own:
                model.at_most(used, some + twice + (everyone - used).within(0))

    def _busy(self, courses: tuple[str, ...], time: int) -> Linear:
        """It also keeps the courses apart."""
        held = self._at(courses, time)
        if held.high <= 1:
            return held
        busy = self.model.binary("u")
        self.model.equal(held, busy)
        return busy

    def _count_rooms(self) -> None:
        for time in range(self._week.size):
            free = sum(time in room.times for room in self._facts.rooms.values())
            self.model.at_most(self._at((lectures.course.id for lectures in self._roomed), time), free)

    def _rooms_by_size(self) -> None:
        """At each size, a lecture that finds no room so large pays what the smaller ones cost more."""
        rooms = self._facts.rooms
        sizes = sorted({room.seats for room in rooms.values()})
        steps: dict[int, list[tuple[str, float]]] = defaultdict(list)
        for lectures in self._roomed:
            cheapest = dict.fromkeys(sizes, math.inf)
            for room, cost in lectures.rooms.items():
                cheapest[rooms[room].seats] = min(cost, cheapest[rooms[room].seats])
            up_to = list(accumulate(cheapest.values(), min))
            if not lectures.rooms:
                self.model.equal(ONE, 0)
                continue
            share = self._shares[lectures]
            self._costs.append((ONE, int(up_to[-1]) * lectures.count * share))
            for size, (smaller, larger) in zip(sizes[1:], pairwise(up_to), strict=True):
                if smaller == math.inf or (smaller > larger and share):
                    steps[size].append(
                        (lectures.course.id, smaller if smaller == math.inf else (smaller - larger) * share)
                    )
        for size, needy in steps.items():
            for time in range(self._week.size):
                free = sum(room.seats >= size and time in room.times for room in rooms.values())
                self._seat(
                    [(self._meets[x][time], step) for x, step in needy if time in self._meets[x]], free
                )

    def _seat(self, needy: list[tuple[Linear, float]], free: int) -> None:
        if len(needy) <= free:
            return
        seated = []
        for meets, step in needy:
            short = ZERO if step == math.inf else self.model.binary("w")
            if short is not ZERO:
                self.model.at_most(short, meets)
                self._costs.append((short, int(step)))
            seated.append(meets - short)
        self.model.at_most(total(seated), free)

    def _choose_rooms(self) -> None:
        model, rooms = self.model, self._facts.rooms
        guests: dict[tuple[str, int], list[Linear]] = defaultdict(list)
        for lectures in self._roomed:
            course = lectures.course.id
            uses: dict[str, list[Linear]] = {room: [] for room in lectures.rooms}
            for time, meets in self._meets[course].items():
                offered = (room for room in lectures.rooms_at(time) if time in rooms[room].times)
                takes = {room: model.binary("r") for room in offered}
                self._takes[course, time] = takes
                model.equal(total(takes.values()), meets)
                for room, taken in takes.items():
                    guests[room, time].append(taken)
                    uses[room].append(taken)
            self._room_costs(lectures, uses)
        for taken_by in guests.values():
            model.at_most(total(taken_by), 1)

    def _rooms_alone(self) -> None:
        """How many lectures each course gives in each room, within the periods that the room has."""
        model, rooms = self.model, self._facts.rooms
        guests: dict[str, list[Linear]] = defaultdict(list)
        for lectures in self._roomed:
            given = {room: model.integer(0, lectures.count, "n") for room in lectures.rooms}
            model.equal(total(given.values()), lectures.count)
            for room, count in given.items():
                guests[room].append(count)
            self._room_costs(lectures, {room: [count] for room, count in given.items()})
        for room, counts in guests.items():
            model.at_most(total(counts), len(rooms[room].times))

    def _room_costs(self, lectures: Lectures, uses: dict[str, list[Linear]]) -> None:
        share = self._shares[lectures]
        self._costs += ((total(uses[room]), cost * share) for room, cost in lectures.rooms.items() if cost)
        if lectures.most_rooms:
            used = total(self.model.any_of(own) for own in uses.values())
            self.model.at_least(used, 1)
            for most, cost in lectures.most_rooms:
                self._excess(used.within(1, lectures.count) - most, cost and cost * share)
