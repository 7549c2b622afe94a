"""Where each class is, and the price of putting one somewhere.

Placed classes break no hard rule, unless they are locked: a class that does not fit stays unplaced.
"""

from libc.stdint cimport int16_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from engine.semester.kernel.times cimport (
    MAX_BLOCK, MAX_BREAKS, MAX_DAY_LOAD, MAX_DAYS, SAME_ATTENDEES, SAME_ROOM, Time, about_rooms, address,
    bit_count, closer_than, gap_between, lowest_bit, times_pass,
)

import numpy as np


cdef int day_excess(const Group* rule, const Time* times, int count, uint64_t week, int spare) noexcept nogil:
    """Of the times that meet in one week, sorted by start. Each of `spare` classes may yet bridge a break."""
    cdef int i, load = 0, blocks = 0, overlong = 0, start = 0, end = 0
    cdef bint counted = False
    for i in range(count):
        if not times[i].weeks & week:
            continue
        load += times[i].end - times[i].start
        if blocks and times[i].start - end <= rule.pause:
            end = max(end, <int>times[i].end)
            if end - start > rule.most and not counted:
                counted = True
                overlong += 1
        else:
            blocks += 1
            start, end, counted = times[i].start, times[i].end, False
    if rule.kind == MAX_DAY_LOAD:
        return max(0, load - rule.most)
    return overlong if rule.kind == MAX_BLOCK else max(0, blocks - rule.most - 1 - spare)


cdef class Schedule:
    def __init__(self, tables, seed):
        problem, campus = tables.problem, tables.campus
        self.tables, self.arrays = tables, []
        self.classes = self.unplaced = len(problem.classes)
        self.days, self.weeks, self.no_room = problem.days, problem.weeks, campus.no_room
        self.longest_trip, self.row_width = campus.longest_trip, tables.row_width
        self.distribution_weight, self.student_weight = problem.weights.distribution, problem.weights.student
        self.move_cost = tables.move_cost
        self.random_state = int(np.random.SeedSequence(seed).generate_state(1, np.uint64)[0]) | 1

        self.times = <Time*>self.shared(campus.times)
        self.travel = <int16_t*>self.shared(campus.travel)
        self.closed = <uint8_t*>self.shared(campus.closed)
        self.pinned = <uint8_t*>self.shared(tables.pinned)
        self.rigid = <uint8_t*>self.shared(tables.rigid)
        self.time_choices = <Choice*>self.shared(tables.time_choices)
        self.room_choices = <Choice*>self.shared(tables.room_choices)
        self.links = <Link*>self.shared(tables.links)
        self.groups = <Group*>self.shared(tables.groups)
        self.rows = <uint64_t*>self.shared(tables.rows)
        self.floor = <int64_t*>self.shared(tables.floor)
        self.time_start = <int*>self.shared(tables.time_start)
        self.room_start = <int*>self.shared(tables.room_start)
        self.link_start = <int*>self.shared(tables.link_start)
        self.member_start = <int*>self.shared(tables.member_start)
        self.members = <int*>self.shared(tables.members)
        self.membership_start = <int*>self.shared(tables.membership_start)
        self.memberships = <int*>self.shared(tables.memberships)
        self.occupant_start = <int*>self.shared(tables.occupant_start)
        self.neighbour_start = <int*>self.shared(tables.neighbour_start)
        self.home_time = <int*>self.shared(tables.home_time)
        self.home_room = <int*>self.shared(tables.home_room)
        self.keys = <int*>self.shared(tables.keys)
        self.row_of = <int*>self.shared(tables.row_of)

        most_links = int(np.diff(tables.link_start[::4]).max(initial=0))
        # One class more than there are is never placed, and fills the empty seats.
        self.spots = <Spot*>self.zeros(self.classes + 1, sizeof(Spot))
        for c in range(self.classes + 1):
            self.spots[c].time_choice = self.spots[c].room_choice = -1
        self.occupants = <int*>self.zeros(self.occupant_start[self.no_room * self.days], sizeof(int))
        self.occupant_count = <int*>self.zeros(self.no_room * self.days, sizeof(int))
        self.neighbours = <Neighbour*>self.zeros(self.neighbour_start[self.classes], sizeof(Neighbour))
        self.neighbour_count = <int*>self.zeros(self.classes, sizeof(int))
        self.day_times = <Time*>self.zeros(self.classes, sizeof(Time))
        self.blockers = <int*>self.zeros(most_links + self.classes, sizeof(int))
        self.watched = <Link*>self.zeros(most_links + self.classes, sizeof(Link))

    cdef void* shared(self, array) except NULL:
        self.arrays.append(np.ascontiguousarray(array))
        return address(self.arrays[len(self.arrays) - 1])

    cdef void* zeros(self, Py_ssize_t count, Py_ssize_t size) except NULL:
        return self.shared(np.zeros(max(count, 1) * size, np.uint8))

    cdef void put(self, int c, int time_choice, int room_choice) noexcept nogil:
        """Like `remove`, it leaves the cost to the caller."""
        cdef Spot* spot = &self.spots[c]
        cdef int cell, time = self.time_choices[time_choice].id
        spot.time = self.times[time]
        memcpy(spot.keys, &self.keys[4 * time], sizeof(spot.keys))
        spot.room = self.room_choices[room_choice].id
        spot.time_choice, spot.room_choice = time_choice, room_choice
        self.unplaced -= 1
        cdef uint32_t days = spot.time.days if spot.room != self.no_room else 0
        while days:
            cell = spot.room * self.days + lowest_bit(days)
            self.occupants[self.occupant_start[cell] + self.occupant_count[cell]] = c
            self.occupant_count[cell] += 1
            days &= days - 1

    cdef void remove(self, int c) noexcept nogil:
        cdef Spot* spot = &self.spots[c]
        cdef int cell, i
        cdef uint32_t days = spot.time.days if spot.room != self.no_room else 0
        while days:
            cell = spot.room * self.days + lowest_bit(days)
            i = self.occupant_start[cell]
            while self.occupants[i] != c:
                i += 1
            self.occupant_count[cell] -= 1
            self.occupants[i] = self.occupants[self.occupant_start[cell] + self.occupant_count[cell]]
            days &= days - 1
        memset(spot, 0, sizeof(Spot))
        spot.time_choice = spot.room_choice = -1
        self.unplaced += 1

    cdef int64_t excess(self, int group, int c, const Time* time) noexcept nogil:
        """Of a rule on several classes, were class c at this time. A required rule gives only 0 or more."""
        cdef const Group* rule = &self.groups[group]
        cdef int i, j, count, spare = 0, first = self.member_start[group], last = self.member_start[group + 1]
        cdef uint32_t day, days = time.days
        cdef uint64_t weeks, alike, week
        cdef const Time* other
        cdef int64_t total = 0
        if rule.penalty >= 0 or rule.kind == MAX_DAYS or rule.kind == MAX_BREAKS:
            for i in range(first, last):
                if self.members[i] != c:
                    days |= self.spots[self.members[i]].time.days
                    spare += rule.penalty < 0 and self.spots[self.members[i]].time_choice < 0
        if rule.kind == MAX_DAYS:
            return max(0, bit_count(days) - rule.most)
        while days:
            day = days & ~(days - 1)
            days ^= day
            count, weeks = 0, 0
            for i in range(first, last):
                other = time if self.members[i] == c else &self.spots[self.members[i]].time
                if other.days & day:
                    j = count
                    while j and self.day_times[j - 1].start > other.start:
                        self.day_times[j] = self.day_times[j - 1]
                        j -= 1
                    self.day_times[j] = other[0]
                    count += 1
                    weeks |= other.weeks
            while weeks:
                week, alike = weeks & ~(weeks - 1), weeks
                for i in range(count):
                    other = &self.day_times[i]
                    alike &= other.weeks if other.weeks & week else ~other.weeks
                weeks ^= alike
                i = day_excess(rule, self.day_times, count, week, spare)
                if i:
                    total += <int64_t>i * bit_count(alike)
        return total

    cdef int64_t inspect(self, int c, int time_choice, bint strict) noexcept nogil:
        """What a time costs class c whatever its room. Notes the classes in its way, or if `strict` gives
        NEVER at the first of them. `room_price` completes it.
        """
        cdef const Time* time = &self.times[self.time_choices[time_choice].id]
        cdef int64_t amount, divisor, cost = self.time_choices[time_choice].cost
        cdef const int* runs = &self.link_start[4 * c]
        cdef const Spot* spot
        cdef const Group* rule
        cdef const Neighbour* neighbour = &self.neighbours[self.neighbour_start[c]]
        cdef Link link
        cdef int i, gap
        self.blocker_count = self.watched_count = self.broken_groups = 0
        self.mendable = self.worst_cost = 0
        for i in range(runs[0], runs[4]):
            link = self.links[i]
            spot = &self.spots[link.other]
            if link.kind < SAME_ROOM:
                if not closer_than(time, &spot.time, self.longest_trip):
                    continue
                link.parameter = gap_between(time, &spot.time)
                if link.parameter >= 0:
                    if link.kind == SAME_ATTENDEES:
                        self.watched[self.watched_count] = link
                        self.watched_count += 1
                    continue
            elif spot.time_choice < 0:
                continue
            elif about_rooms(link.kind):
                self.watched[self.watched_count] = link
                self.watched_count += 1
                continue
            elif times_pass(link.kind, link.parameter, time, &spot.time):
                continue
            if link.cost >= 0:
                cost += link.cost
                if link.cost > self.worst_cost:
                    self.worst_cost, self.worst_neighbour = link.cost, link.other
            elif strict:
                return NEVER
            else:
                self.blockers[self.blocker_count] = link.other
                self.blocker_count += 1
        for i in range(self.neighbour_count[c]):
            spot = &self.spots[neighbour[i].other]
            if closer_than(time, &spot.time, self.longest_trip):
                gap, amount = gap_between(time, &spot.time), neighbour[i].students * self.student_weight
                if gap >= 0:
                    self.watched[self.watched_count] = Link(amount, neighbour[i].other, SAME_ATTENDEES, gap)
                    self.watched_count += 1
                    continue
                cost += amount
                if not (self.rigid[c] and self.rigid[neighbour[i].other]):
                    self.mendable += amount
                if amount > self.worst_cost:
                    self.worst_cost, self.worst_neighbour = amount, neighbour[i].other
        for i in range(self.membership_start[c], self.membership_start[c + 1]):
            rule = &self.groups[self.memberships[i]]
            amount = self.excess(self.memberships[i], c, time)
            if rule.penalty >= 0:
                divisor = 1 if rule.kind == MAX_DAYS else self.weeks
                cost += rule.penalty * amount // divisor * self.distribution_weight
                amount = self.excess(self.memberships[i], c, &self.spots[self.classes].time)
                cost -= rule.penalty * amount // divisor * self.distribution_weight
            elif amount and strict:
                return NEVER
            elif amount:
                self.broken_groups += 1
        return cost

    cdef int64_t room_price(self, int c, int time_choice, int room_choice, bint strict) noexcept nogil:
        """What a room adds to the time just inspected. The classes in its way join `blockers`."""
        cdef const Time* time = &self.times[self.time_choices[time_choice].id]
        cdef int i, cell, there, other, room = self.room_choices[room_choice].id
        cdef int64_t cost = self.room_choices[room_choice].cost
        cdef const Link* link
        cdef uint32_t day, days = time.days
        if self.move_cost and time_choice == self.home_time[c] and room_choice != self.home_room[c]:
            cost += self.move_cost
        if room == self.no_room:
            return cost
        if strict and self.is_closed(time_choice, room_choice):
            return NEVER
        while days:
            day = days & ~(days - 1)
            days ^= day
            cell = room * self.days + lowest_bit(day)
            for i in range(self.occupant_start[cell], self.occupant_start[cell] + self.occupant_count[cell]):
                other = self.occupants[i]
                if closer_than(time, &self.spots[other].time, 0) and other != c:
                    if strict:
                        return NEVER
                    if not self.spots[other].time.days & time.days & (day - 1):
                        self.blockers[self.blocker_count] = other
                        self.blocker_count += 1
        for i in range(self.watched_count):
            link = &self.watched[i]
            there = self.spots[link.other].room
            if link.kind == SAME_ATTENDEES:
                if self.trip(room, there) <= link.parameter:
                    continue
            elif there == self.no_room or (room == there) == (link.kind == SAME_ROOM):
                continue
            if link.cost >= 0:
                cost += link.cost
            elif strict:
                return NEVER
            else:
                self.blockers[self.blocker_count] = link.other
                self.blocker_count += 1
        return cost

    cdef int64_t price(self, int c, int time_choice, int room_choice) noexcept nogil:
        cdef int64_t cost = self.inspect(c, time_choice, False)
        return cost + self.room_price(c, time_choice, room_choice, False)

    cdef int best_room(self, int c, int time_choice, int64_t* budget) noexcept nogil:
        """The cheapest free room within the budget, which becomes its price; or -1."""
        cdef int choice, best = -1
        cdef int64_t cost, most = min(budget[0], NEVER - 1)
        for choice in range(self.room_start[c], self.room_start[c + 1]):
            if self.room_choices[choice].cost > most:
                break
            cost = self.room_price(c, time_choice, choice, True)
            if cost <= most:
                best, most, budget[0] = choice, cost - 1, cost
        return best

    cdef void lift(self, int c) noexcept nogil:
        self.cost -= self.price(c, self.spots[c].time_choice, self.spots[c].room_choice)
        self.remove(c)

    cdef int group_blocker(self, int c, const int64_t* touched, int64_t now) noexcept nogil:
        """A class whose leaving would ease a required rule on several that the placed class c breaks.

        Gives -1 if c breaks none, and c itself if every candidate is pinned or was touched `now`.
        """
        cdef const Time* time = &self.spots[c].time
        cdef const Spot* spot
        cdef int i, j, group, other, score, best = c, highest = -1
        for i in range(self.membership_start[c], self.membership_start[c + 1]):
            group = self.memberships[i]
            if self.groups[group].penalty >= 0 or not self.excess(group, c, time):
                continue
            for j in range(self.member_start[group], self.member_start[group + 1]):
                other = self.members[j]
                spot = &self.spots[other]
                if other == c or spot.time_choice < 0 or self.pinned[other] or touched[other] == now:
                    continue
                score = self.below(1024)
                if self.groups[group].kind == MAX_DAYS:
                    score += 1024 * ((spot.time.days & ~time.days) != 0)
                else:
                    score += 1024 * closer_than(time, &spot.time, 32767)
                    if self.groups[group].kind == MAX_BLOCK:
                        score += 1024 * closer_than(time, &spot.time, self.groups[group].pause + 1)
                if score > highest:
                    best, highest = other, score
            return best
        return -1
