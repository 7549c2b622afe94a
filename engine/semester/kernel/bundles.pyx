"""Moves of classes that rules tie to the same days, time or room, such as the weekly sittings of a course.

No one of them can move alone without breaking a tie to each of the others.
"""

from libc.stdint cimport int64_t

from engine.semester.kernel.chains cimport LONGEST_CHAIN, Chains
from engine.semester.kernel.schedule cimport NEVER

cdef enum:
    LARGEST_BUNDLE = 32
    SPARE_LINKS = 4  # Of the chain, beyond three for each class of the bundle.


cdef class Bundles(Chains):
    def __init__(self, tables, seed):
        super().__init__(tables, seed)
        self.tie_start = <int*>self.shared(tables.tie_start)
        self.ties = <int*>self.shared(tables.ties)

    cdef void gather(self, int first, int most) noexcept nogil:
        """Lifts the classes tied to those of the chain from `first` on, until it is so long."""
        cdef int i, c
        while first < self.length:
            c = self.chain[first]
            first += 1
            for i in range(self.tie_start[c], self.tie_start[c + 1]):
                if self.length < most and self.spots[self.ties[i]].time_choice >= 0:
                    self.take(self.ties[i])

    cdef bint follow(self, int position, int64_t limit) noexcept nogil:
        """Gives a class the place that would cost least if those in its way were gone, and lifts them."""
        cdef int c = self.chain[position], i, j, time, room, by_time, best_time = -1, best_room = -1
        cdef int64_t cost, total, rank, best_rank = NEVER
        cdef int64_t budget = limit + self.hope - self.cost - self.owed + self.floor[c]
        cdef int count = self.survey(c, budget, 2), turn = self.below(max(count, 1))
        cdef int64_t least = NEVER
        for i in range(count):
            least = min(least, self.estimates[i])
        for i in range(count):
            j = (i + turn) % count
            if self.estimates[j] > least:
                continue
            time = self.candidates[j]
            cost, by_time = self.inspect(c, time, False), self.blocker_count
            for room in range(self.room_start[c], self.room_start[c + 1] if not self.broken_groups else 0):
                if 8 * (cost + self.room_choices[room].cost) + by_time >= best_rank:
                    break
                if not self.is_closed(time, room):
                    self.blocker_count = by_time
                    total = cost + self.room_price(c, time, room, False)
                    rank = 8 * total + min(self.blocker_count, 7)
                    if rank < best_rank and self.may_clear():
                        best_rank, best_time, best_room = rank, time, room
        if best_time < 0:
            return self.settle(c, limit)
        cost = self.price(c, best_time, best_room)
        if self.blocker_count:
            if not self.clear_way():
                return False
            cost = self.price(c, best_time, best_room)
        if self.broken_groups:
            return False
        self.give(c, best_time, best_room, cost)
        if self.hopeful:
            self.hope += self.mendable
        return self.cost + self.owed - self.hope <= limit

    cdef bint carry(self, int c, int64_t limit, bint hopeful) noexcept nogil:
        """Moves a class to a random place with its bundle, and those in their way with theirs."""
        cdef int size, position = 1
        self.begin(LONGEST_CHAIN, hopeful)
        if not self.take(c):
            return False
        self.gather(0, LARGEST_BUNDLE)
        size = self.length
        self.depth = min(3 * size + SPARE_LINKS, LONGEST_CHAIN)
        cdef bint going = self.push(0, limit)
        while going and position < size:
            going = self.follow(position, limit)
            position += 1
        if going and self.below(2):
            self.gather(size, self.depth)
        while going and position < self.length:
            if not self.settle(self.chain[position], limit):
                going = self.length < self.depth and self.push(position, limit)
            position += 1
        return self.finish(going, limit)
