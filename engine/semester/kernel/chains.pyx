"""Moves of classes. Each ends with every class that it lifted placed again, or changes nothing.

A move is given the highest total cost that will be accepted, so that it can give up early. A hopeful
move disregards the conflicts of students who have other classes to go to, and reseats them at its end.
"""

from libc.stdint cimport int64_t, uint64_t

from engine.semester.kernel.schedule cimport NEVER, Link, Neighbour, Spot
from engine.semester.kernel.sectioning cimport Sectioning
from engine.semester.kernel.times cimport Time, about_rooms, lowest_bit, times_pass

import numpy as np


cdef inline uint64_t overlapping(const uint64_t* row, const Spot* spot) noexcept nogil:
    return row[spot.keys[0]] & row[spot.keys[1]] & row[spot.keys[2]] & row[spot.keys[3]]


cdef inline void charge(int64_t* costs, uint64_t mask, int64_t cost) noexcept nogil:
    while mask:
        costs[lowest_bit(mask)] += cost
        mask &= mask - 1


cdef class Chains(Sectioning):
    def __init__(self, tables, seed):
        super().__init__(tables, seed)
        most_times = int(np.diff(tables.time_start).max(initial=0))
        self.touched = <int64_t*>self.zeros(self.classes, sizeof(int64_t))
        self.candidates = <int*>self.zeros(most_times, sizeof(int))
        self.estimates = <int64_t*>self.zeros(most_times, sizeof(int64_t))

    cdef void begin(self, int depth, bint hopeful) noexcept nogil:
        self.now += 1
        self.length, self.depth, self.hopeful = 0, min(depth, LONGEST_CHAIN), hopeful
        self.old_cost, self.owed, self.hope = self.cost, 0, 0

    cdef bint take(self, int c) noexcept nogil:
        """Lifts a class and adds it to the chain, if it may join."""
        cdef const Spot* spot = &self.spots[c]
        cdef bint stuck = self.pinned[c] and spot.time_choice >= 0
        if stuck or self.length == self.depth or self.touched[c] == self.now:
            return False
        self.chain[self.length] = c
        self.old_time[self.length], self.old_room[self.length] = spot.time_choice, spot.room_choice
        self.length += 1
        self.touched[c] = self.now
        self.owed += self.floor[c]
        if spot.time_choice >= 0:
            self.lift(c)
        return True

    cdef void give(self, int c, int time_choice, int room_choice, int64_t cost) noexcept nogil:
        self.put(c, time_choice, room_choice)
        self.cost += cost
        self.owed -= self.floor[c]

    cdef void undo(self) noexcept nogil:
        cdef int i
        for i in range(self.length):
            if self.spots[self.chain[i]].time_choice >= 0:
                self.remove(self.chain[i])
            if self.old_time[i] >= 0:
                self.put(self.chain[i], self.old_time[i], self.old_room[i])
        self.cost = self.old_cost

    cdef int survey(self, int c, int64_t budget, int most_blockers) noexcept nogil:
        """Lists the times of class c with at most so many classes in the way, all of them movable, and an
        estimate within the budget. The estimate leaves out rooms, travel and the rules on several classes.
        """
        cdef const int* runs = &self.link_start[4 * c]
        cdef const Neighbour* neighbours = &self.neighbours[self.neighbour_start[c]]
        cdef const uint64_t* row = &self.rows[<size_t>self.row_of[c] * self.row_width]
        cdef const Link* link
        cdef const Spot* spot
        cdef const Time* time
        cdef int64_t costs[64]
        cdef uint64_t blocked[4]
        cdef uint64_t mask, rest, live
        cdef int i, j, size, most, found = 0, first = self.time_start[c]
        while first < self.time_start[c + 1]:
            size, most = 0, min(64, self.time_start[c + 1] - first)
            while size < most and self.time_choices[first + size].cost <= budget:
                costs[size] = self.time_choices[first + size].cost
                size += 1
            if not size:
                break
            live = ~(<uint64_t>0) >> (64 - size)
            blocked[0] = blocked[1] = blocked[2] = blocked[3] = 0
            for i in range(runs[0], runs[4]):
                link = &self.links[i]
                spot = &self.spots[link.other]
                if link.kind <= 1:
                    mask = overlapping(row, spot) & live
                elif spot.time_choice < 0 or about_rooms(link.kind):
                    continue
                else:
                    mask, rest = 0, live
                    while rest:
                        j = lowest_bit(rest)
                        rest &= rest - 1
                        time = &self.times[self.time_choices[first + j].id]
                        if not times_pass(link.kind, link.parameter, time, &spot.time):
                            mask |= (<uint64_t>1) << j
                if link.cost >= 0:
                    charge(costs, mask, link.cost)
                elif not most_blockers or self.pinned[link.other] or self.touched[link.other] == self.now:
                    live &= ~mask
                else:
                    blocked[3] |= blocked[2] & mask
                    blocked[2] |= blocked[1] & mask
                    blocked[1] |= blocked[0] & mask
                    blocked[0] |= mask
                    if most_blockers < 4:
                        live &= ~blocked[most_blockers]
            if live and (self.rigid[c] or not self.hopeful):
                for i in range(self.neighbour_count[c]):
                    if not self.hopeful or self.rigid[neighbours[i].other]:
                        mask = overlapping(row, &self.spots[neighbours[i].other]) & live
                        charge(costs, mask, neighbours[i].students * self.student_weight)
            while live:
                j = lowest_bit(live)
                live &= live - 1
                self.candidates[found], self.estimates[found] = first + j, costs[j]
                found += costs[j] <= budget
            first += 64
            row += self.row_width
        return found

    cdef bint settle(self, int c, int64_t limit) noexcept nogil:
        """Gives a lifted class its cheapest free place within the limit."""
        cdef int64_t cheapest_room = self.room_choices[self.room_start[c]].cost
        cdef int64_t budget = limit + self.hope - self.cost - self.owed + self.floor[c]
        cdef int64_t cost, spared, left, best_cost = 0, best_spared = 0
        cdef int j, pick, time, room, best_time = -1, best_room = -1
        cdef int count = self.survey(c, budget - cheapest_room, 0)
        while count:
            pick = j = self.below(count)
            for _ in range(count):
                j = j + 1 if j + 1 < count else 0
                if self.estimates[j] < self.estimates[pick]:
                    pick = j
            if self.estimates[pick] + cheapest_room > budget:
                break
            time = self.candidates[pick]
            count -= 1
            self.candidates[pick], self.estimates[pick] = self.candidates[count], self.estimates[count]
            cost = self.inspect(c, time, True)
            if cost == NEVER:
                continue
            spared = self.mendable if self.hopeful else 0
            left = budget - cost + spared
            room = self.best_room(c, time, &left)
            if room >= 0:
                best_time, best_room, best_cost, best_spared = time, room, cost + left, spared
                budget = best_cost - spared - 1
        if best_time >= 0:
            self.give(c, best_time, best_room, best_cost)
            self.hope += best_spared
        return best_time >= 0

    cdef bint may_clear(self) noexcept nogil:
        """Whether the blockers that were just found may all be lifted."""
        cdef int i
        for i in range(self.blocker_count):
            if self.pinned[self.blockers[i]] or self.touched[self.blockers[i]] == self.now:
                return False
        return self.blocker_count <= LONGEST_CHAIN

    cdef bint clear_way(self) noexcept nogil:
        """Lifts the blockers that were just found."""
        cdef int blockers[LONGEST_CHAIN]
        cdef int i, count = self.blocker_count
        if not self.may_clear():
            return False
        for i in range(count):
            blockers[i] = self.blockers[i]
        for i in range(count):
            if self.spots[blockers[i]].time_choice >= 0 and not self.take(blockers[i]):
                return False
        return True

    cdef bint push(self, int position, int64_t limit) noexcept nogil:
        """Gives the class at this position of the chain a random place, and lifts those in its way."""
        cdef int c = self.chain[position], first = self.room_start[c], rooms = self.room_start[c + 1] - first
        cdef int pick, time, other, room = -1
        cdef int64_t cost, left
        cdef int count = self.survey(c, NEVER, min(self.depth - self.length, 2 if position else 4))
        if not count:
            return False
        pick = self.below(count)
        for _ in range(2 if position else self.below(3)):
            other = self.below(count)
            if self.estimates[other] < self.estimates[pick]:
                pick = other
        time = self.candidates[pick]
        if rooms > 1 and self.old_time[position] >= 0 and self.below(6) == 0:
            time = self.old_time[position]
        cost = self.inspect(c, time, False)
        if self.blocker_count:
            if not self.clear_way():
                return False
            cost = self.inspect(c, time, False)

        if time != self.old_time[position] and (rooms == 1 or self.below(4)):
            left = NEVER
            room = self.best_room(c, time, &left)
        if room < 0:
            for _ in range(4):
                other = first + min(self.below(rooms), self.below(rooms))
                if time == self.old_time[position] and other == self.old_room[position]:
                    continue
                if self.is_closed(time, other):
                    continue
                self.blocker_count = 0
                left = self.room_price(c, time, other, False)
                if self.blocker_count <= self.depth - self.length:
                    room = other
                    break
            if room < 0:
                return False
            if self.blocker_count:
                if not self.clear_way():
                    return False
                cost = self.inspect(c, time, False)
                left = self.room_price(c, time, room, False)

        cdef int worst = self.worst_neighbour if self.worst_cost else -1
        cdef bint crowded = self.broken_groups
        self.give(c, time, room, cost + left)
        if self.hopeful:
            self.hope += self.mendable
        while crowded:
            other = self.group_blocker(c, self.touched, self.now)
            crowded = other >= 0
            if crowded and not self.take(other):
                return False
        if self.cost + self.owed - self.hope > limit and worst >= 0:
            self.take(worst)
        return self.cost + self.owed - self.hope <= limit

    cdef bint shift(self, int c, int64_t limit, bint hopeful) noexcept nogil:
        """Moves one class to a random free place among those that the limit allows."""
        cdef int first = self.room_start[c], rooms = self.room_start[c + 1] - first
        cdef int count, pick, time, room, tries = 3
        cdef int64_t cost, left, room_cost
        self.begin(1, hopeful)
        self.take(c)
        count = self.survey(c, limit - self.cost - self.room_choices[first].cost, 0)
        while count and tries:
            pick = self.below(count)
            time = self.candidates[pick]
            count -= 1
            self.candidates[pick] = self.candidates[count]
            if time == self.old_time[0] and (rooms == 1 or hopeful):
                continue
            tries -= 1
            cost = self.inspect(c, time, True)
            if cost == NEVER:
                continue
            self.hope = self.mendable if hopeful else 0
            left = limit - self.cost - cost + self.hope
            room = first + self.below(rooms)
            room_cost = self.room_price(c, time, room, True)
            if room_cost == NEVER or room_cost > left:
                room = self.best_room(c, time, &left)
                room_cost = left
            if room >= 0 and (time != self.old_time[0] or room != self.old_room[0]):
                self.give(c, time, room, cost + room_cost)
                return self.finish(True, limit)
        return self.finish(False, limit)

    cdef bint eject(self, int c, int64_t limit, int depth, bint hopeful) noexcept nogil:
        """An ejection chain: each lifted class settles if it can, and otherwise pushes others out in turn."""
        cdef int position = 1
        self.begin(depth, hopeful)
        cdef bint going = self.take(c) and self.push(0, limit)
        while going and position < self.length:
            if not self.settle(self.chain[position], limit):
                going = self.length < self.depth and self.push(position, limit)
            position += 1
        return self.finish(going, limit)

    cdef bint finish(self, bint complete, int64_t limit) noexcept nogil:
        if complete and self.hope:
            complete = self.mend_students(self.chain, self.length, limit, self.hope)
        if complete and self.cost <= limit:
            self.commit_seats()
            return True
        self.undo_seats(0)
        self.undo()
        return False
