"""One thread's search: forward search to place the classes, and annealing to lower the cost."""

from libc.math cimport log
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcpy

from engine.semester.kernel.bundles cimport Bundles
from engine.semester.kernel.schedule cimport NEVER, Spot

import numpy as np

cdef enum:
    STATISTICS_BITS = 20
    DEPTH = 10  # The most classes in an ejection chain.

# How often, in percent, each choice is made where it can be.
cdef enum:
    STUDENTS = 50
    WANDERING = 1  # A student with no conflict moves. More would scatter those who take the same courses.
    FOCUS = 40
    HOPEFUL = 25
    BUNDLES = 25
    CHAINS = 50

# Students stay put above so many times the cost of one conflict. Such heat would only mix those who take
# different courses in the same classes, and the times of the classes would then set around that mixture.
cdef double STUDENTS_MELT = 1.5


cdef class Search(Bundles):
    cdef int[::1] free, flexible
    cdef int* queue
    cdef int queued
    cdef uint32_t* statistics
    cdef int64_t* ejections
    cdef int[::1] best_times, best_rooms, best_seats
    cdef readonly int64_t best_cost
    cdef readonly int best_missing

    def __init__(self, tables, seed):
        super().__init__(tables, seed)
        self.free = np.flatnonzero(tables.pinned == 0).astype(np.int32)
        self.flexible = np.flatnonzero(tables.request_has_choice).astype(np.int32)
        self.queue = <int*>self.zeros(self.classes, sizeof(int))
        self.statistics = <uint32_t*>self.zeros(1 << STATISTICS_BITS, sizeof(uint32_t))
        self.ejections = <int64_t*>self.zeros(self.classes, sizeof(int64_t))
        self.best_times, self.best_rooms = np.zeros((2, self.classes), np.int32)
        self.best_seats = np.zeros(self.seat_count, np.int32)
        self.forget()

    def place_classes(self, const int[::1] times, const int[::1] rooms):
        """Starts over with the locked classes, and with those of these choices that break no hard rule."""
        cdef int c, pinned, time, room
        cdef int64_t cost
        for c in range(self.classes):
            if self.spots[c].time_choice >= 0:
                self.lift(c)
        for c in self.tables.locked:
            self.cost += self.price(c, self.time_start[c], self.room_start[c])
            self.put(c, self.time_start[c], self.room_start[c])
        for pinned in (1, 0):
            for c in range(self.classes):
                if self.pinned[c] != pinned or self.spots[c].time_choice >= 0:
                    continue
                time = self.time_start[c] if pinned else times[c]
                room = self.room_start[c] if pinned else rooms[c]
                if min(time, room) >= 0 and not self.is_closed(time, room):
                    cost = self.price(c, time, room)
                    if not (self.blocker_count or self.broken_groups):
                        self.cost += cost
                        self.put(c, time, room)

    def forget(self):
        """Makes the present timetable the best one."""
        self.best_missing = self.classes + self.requests + 1
        self.keep_if_best()

    def remember(self):
        self.keep_if_best()

    def trouble(self):
        """How often forward search has thrown out each class."""
        return [self.ejections[c] for c in range(self.classes)]

    cdef inline void keep_if_best(self) noexcept nogil:
        cdef int c, missing = self.unplaced + self.unenrolled
        if missing < self.best_missing or (missing == self.best_missing and self.cost < self.best_cost):
            self.best_missing, self.best_cost = missing, self.cost
            for c in range(self.classes):
                self.best_times[c], self.best_rooms[c] = self.spots[c].time_choice, self.spots[c].room_choice
            if self.seat_count:
                memcpy(&self.best_seats[0], self.seats, self.seat_count * sizeof(int))

    def best(self):
        return np.array(self.best_times), np.array(self.best_rooms), np.array(self.best_seats)

    def current(self):
        return (
            np.array([self.spots[c].time_choice for c in range(self.classes)], np.int32),
            np.array([self.spots[c].room_choice for c in range(self.classes)], np.int32),
            np.array([self.seats[seat] for seat in range(self.seat_count)], np.int32),
        )

    cdef inline uint32_t* statistic(self, int time_choice, int other) noexcept nogil:
        """How often taking this time has thrown the other class out of the time that it has now."""
        cdef uint64_t key = (<uint64_t>time_choice << 32) + <uint32_t>other
        return &self.statistics[(key * 0x9E3779B97F4A7C15ULL) >> (64 - STATISTICS_BITS)]

    cdef int64_t harm(self, int time_choice, int first) noexcept nogil:
        """Of throwing out the blockers from `first` on."""
        cdef int i, other
        cdef int64_t times, total = 0
        for i in range(first, self.blocker_count):
            other = self.blockers[i]
            if self.pinned[other]:
                return NEVER
            times = self.statistic(time_choice, self.spots[other].time_choice)[0]
            total += (1 + self.ejections[other]) * (1 + times)
        return total

    cdef void throw_out(self, int c) noexcept nogil:
        self.lift(c)
        self.ejections[c] += 1
        self.queue[self.queued] = c
        self.queued += 1

    cdef void force(self, int c) noexcept nogil:
        """Gives a class the place that does least harm, then costs least, and unplaces those in its way."""
        cdef int time, room, by_time, other, ties = 0, best_time = -1, best_room = -1
        cdef int64_t cost, total, time_harm, harm, least_harm = NEVER - 1, least_cost = NEVER
        for time in range(self.time_start[c], self.time_start[c + 1]):
            cost = self.inspect(c, time, False)
            time_harm, by_time = self.harm(time, 0), self.blocker_count
            if self.broken_groups:
                time_harm += self.broken_groups * (1 + self.ejections[c]) * (1 + self.statistic(time, -1)[0])
            for room in range(self.room_start[c], self.room_start[c + 1]):
                total = cost + self.room_choices[room].cost
                if time_harm > least_harm or (time_harm == least_harm and total > least_cost):
                    break
                if self.is_closed(time, room):
                    continue
                self.blocker_count = by_time
                total = cost + self.room_price(c, time, room, False)
                harm = time_harm + self.harm(time, by_time)
                if harm < least_harm or (harm == least_harm and total < least_cost):
                    least_harm, least_cost, ties = harm, total, 0
                if harm == least_harm and total == least_cost:
                    ties += 1
                    if self.below(ties) == 0:
                        best_time, best_room = time, room
        if best_time < 0:
            return
        self.price(c, best_time, best_room)
        while self.blocker_count:
            other = self.blockers[0]
            self.statistic(best_time, self.spots[other].time_choice)[0] += 1
            self.throw_out(other)
            self.price(c, best_time, best_room)
        self.cost += self.price(c, best_time, best_room)
        self.put(c, best_time, best_room)
        if self.broken_groups:
            self.statistic(best_time, -1)[0] += 1
        while True:
            other = self.group_blocker(c, self.touched, -1)
            if other < 0:
                break
            self.throw_out(other)
            if other == c:
                break

    cdef inline int64_t freedom(self, int c) noexcept nogil:
        cdef int64_t times = self.time_start[c + 1] - self.time_start[c]
        return 64 * times * (self.room_start[c + 1] - self.room_start[c]) // (1 + self.ejections[c])

    def forward(self, int steps):
        """Iterative forward search with conflict statistics, after Müller, "Constraint-based Timetabling".

        Returns the steps taken, which are fewer once no class is left to try.
        """
        cdef int c, i, pick, taken = 0
        with nogil:
            self.queued = 0
            for c in range(self.classes):
                self.queue[self.queued] = c
                self.queued += self.spots[c].time_choice < 0
            while self.queued and taken < steps:
                pick = self.below(self.queued)
                for _ in range(self.queued // 4):
                    i = self.below(self.queued)
                    if self.freedom(self.queue[i]) < self.freedom(self.queue[pick]):
                        pick = i
                c = self.queue[pick]
                self.queued -= 1
                self.queue[pick] = self.queue[self.queued]
                self.force(c)
                taken += 1
                if self.unplaced < 64:
                    self.keep_if_best()
            self.keep_if_best()
        return taken

    cdef inline double uniform(self) noexcept nogil:
        return (self.random() + 0.5) / 4294967296.0

    cdef inline bint chance(self, int percent) noexcept nogil:
        return self.below(100) < percent

    cdef int pick_class(self) noexcept nogil:
        """At times one that does not have its cheapest time and room."""
        cdef int c = self.free[self.below(<int>self.free.shape[0])]
        cdef const Spot* spot
        cdef int64_t cost
        for _ in range(16 if self.chance(FOCUS) else 0):
            spot = &self.spots[c]
            if spot.time_choice < 0:
                break
            cost = self.time_choices[spot.time_choice].cost + self.room_choices[spot.room_choice].cost
            if cost > self.floor[c]:
                break
            c = self.free[self.below(<int>self.free.shape[0])]
        return c

    cdef bint move_student(self, int64_t limit) noexcept nogil:
        cdef int seat, request = self.flexible[self.below(<int>self.flexible.shape[0])]
        cdef bint troubled = self.chance(WANDERING)
        if not self.movable[request] or self.seats[self.seat_start[request]] == self.classes:
            return False
        for seat in range(self.seat_start[request], self.seat_start[request + 1]):
            troubled = troubled or self.seat_conflicts(seat)
        if not (troubled and self.reseat(request, limit, 4)):
            return False
        self.commit_seats()
        return True

    def rises(self, int samples):
        """What it would add to the cost to move a random class to a random free time, and its best room."""
        cdef int c, time
        cdef int64_t cost, room_cost
        found = []
        for _ in range(samples if self.free.shape[0] else 0):
            c = self.free[self.below(<int>self.free.shape[0])]
            time = self.time_start[c] + self.below(self.time_start[c + 1] - self.time_start[c])
            if self.spots[c].time_choice >= 0:
                cost, room_cost = self.inspect(c, time, True), NEVER
                if cost != NEVER and self.best_room(c, time, &room_cost) >= 0:
                    cost += room_cost - self.price(c, self.spots[c].time_choice, self.spots[c].room_choice)
                    found.append(cost)
        return found

    def anneal(self, int steps, double temperature):
        """Accepts a rise of d with probability exp(-d / temperature). Returns how many classes moved."""
        cdef int step, c, moved = 0, interval = 1 + (self.classes + self.seat_count // 8) // 64
        cdef int64_t limit
        cdef bint hopeful, has_students = self.flexible.shape[0] and self.student_weight
        has_students &= temperature <= STUDENTS_MELT * self.student_weight
        with nogil:
            for step in range(steps):
                limit = self.cost + <int64_t>(-temperature * log(self.uniform()))
                if has_students and self.chance(STUDENTS):
                    self.move_student(limit)
                elif self.free.shape[0]:
                    c = self.pick_class()
                    hopeful = has_students and self.chance(HOPEFUL)
                    if self.spots[c].time_choice < 0:
                        moved += self.eject(c, NEVER // 2, DEPTH, False)
                    elif self.tie_start[c] < self.tie_start[c + 1] and self.chance(BUNDLES):
                        moved += self.carry(c, limit, hopeful)
                    elif self.chance(CHAINS):
                        moved += self.eject(c, limit, 2 + self.below(DEPTH - 1), hopeful)
                    else:
                        moved += self.shift(c, limit, hopeful)
                if step % interval == 0:
                    self.keep_if_best()
            self.keep_if_best()
        return moved
