"""Teachers bid for the classes' periods: each in turn takes the week that is cheapest at today's prices.

It is the alternating direction method of multipliers. A period's price rises while two have it and falls
while nobody does, and taking one that another holds costs a fine besides. Nothing here proves anything.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t

from engine.weekly.exact.columns.pricing cimport WeekPricer
from engine.weekly.kernel.bits cimport below, lowest, uniform

import numpy as np

from engine.weekly.exact.columns.tables import LARGEST_COST

cdef double DEAREST = LARGEST_COST


@cython.final
cdef class Market:
    cdef list pricers
    cdef int times
    cdef int[::1] first_cell, first_entry, entry_row, entry_sign, order
    cdef int[::1] excess  # By row: what the weeks take, less what it allows.
    cdef unsigned char[::1] equal
    cdef double[::1] price, usual
    cdef int64_t[::1] paid  # By block, without prices; -1 while it has no week.
    cdef int64_t[:, ::1] offer
    cdef uint64_t seed
    cdef readonly int clashes
    cdef readonly int64_t cost

    def __init__(self, weeks, prices, seed, stop):
        rows = weeks.rows
        entries = [entry for cell in rows.of_cell for entry in cell]
        self.pricers, self.times, self.seed = weeks.pricers(stop), weeks.week.size, seed & 0xFFFFFFFFFFFFFFFF
        self.first_cell = np.array(weeks.first, np.int32)
        self.first_entry = np.cumsum([0, *map(len, rows.of_cell)], dtype=np.int32)
        self.entry_row = np.array([row for row, _sign in entries], np.int32)
        self.entry_sign = np.array([sign for _row, sign in entries], np.int32)
        self.order = np.arange(len(self.pricers), dtype=np.int32)
        self.excess, self.equal = -rows.most.astype(np.int32), rows.equal.astype(np.uint8)
        self.price, self.usual = np.array([prices, prices], float)
        self.paid = np.full(len(self.pricers), -1, np.int64)
        self.offer = np.zeros((max([len(x.courses) for x in weeks.blocks]), self.times), np.int64)
        self.clashes = len(self.pricers)

    def sweep(self, double fine, double step, double noise):
        """Every block answers once, in random order. Then prices move by `step` for each unit of excess."""
        cdef int i, other, block
        cdef WeekPricer pricer
        self.clashes = self.cost = 0
        for i in range(self.order.shape[0]):
            other = i + below(&self.seed, self.order.shape[0] - i)
            block = self.order[other]
            self.order[other], self.order[i] = self.order[i], block
            pricer = self.pricers[block]
            with nogil:
                self.answer(pricer, block, fine, noise)
            self.cost += self.paid[block]
            self.clashes += self.paid[block] < 0
        for i in range(self.excess.shape[0]):
            self.clashes += max(0, self.excess[i])
            self.price[i] += step * self.excess[i]
            if not self.equal[i]:
                self.price[i] = max(0, self.price[i])

    def unsettle(self, double share):
        """Takes prices some of the way back to where they began."""
        cdef int i
        for i in range(self.price.shape[0]):
            self.price[i] += share * (self.usual[i] - self.price[i])

    def paths(self):
        """For each block, the position of its move on each day and course."""
        cdef WeekPricer pricer
        return [
            [pricer.best_path[step] - pricer.first_move[step] for step in range(pricer.steps)]
            for pricer in self.pricers
        ]

    cdef int answer(self, WeekPricer pricer, int block, double fine, double noise) except -1 nogil:
        cdef int course, time, entry, cell = self.first_cell[block]
        cdef double total
        if self.paid[block] >= 0:
            self.take(pricer, block, -1)
        for course in range(pricer.courses):
            for time in range(self.times):
                total = noise * uniform(&self.seed)
                for entry in range(self.first_entry[cell], self.first_entry[cell + 1]):
                    total += self.rise(self.entry_row[entry], self.entry_sign[entry], fine)
                self.offer[course, time] = <int64_t>max(-DEAREST, min(DEAREST, total))
                cell += 1
        if pricer.respond(self.offer):
            self.paid[block] = pricer.best - self.take(pricer, block, 1)
        return 0

    cdef inline double rise(self, int row, int sign, double fine) noexcept nogil:
        """Of the augmented Lagrangian, if one more lesson enters a row."""
        cdef double before = self.price[row] + fine * self.excess[row], after = before + fine * sign
        if self.equal[row]:
            return sign * (before + after) / 2
        before, after = max(0, before), max(0, after)
        return (after * after - before * before) / (2 * fine)

    cdef int64_t take(self, WeekPricer pricer, int block, int sign) noexcept nogil:
        """Enters a block's week in the rows, or takes it out. Gives its price on offer."""
        cdef int step, course, time, cell, entry
        cdef uint64_t mask
        cdef int64_t total = 0
        for step in range(pricer.steps):
            course, mask = step % pricer.courses, pricer.move_mask[pricer.best_path[step]]
            while mask:
                time = pricer.day_times[step // pricer.courses, lowest(mask)]
                cell = self.first_cell[block] + course * self.times + time
                for entry in range(self.first_entry[cell], self.first_entry[cell + 1]):
                    self.excess[self.entry_row[entry]] += sign * self.entry_sign[entry]
                total += self.offer[course, time]
                mask &= mask - 1
        return total
