"""Simulated annealing over all kinds of move, each drawn as often as it pays for its work.

Hard rules other than clashes may be broken for a while, at a price that rises while more is broken than
in the best timetable and falls otherwise, and rises faster for the terms that stay broken.
"""

cimport cython
from libc.math cimport INFINITY, fabs, log
from libc.stdint cimport int64_t

from engine.weekly.kernel.bits cimport any_of, below, uniform
from engine.weekly.kernel.mover cimport Mover
from engine.weekly.kernel.proposals cimport Kind, any_leader, applies, propose
from engine.weekly.kernel.records cimport UNPLACED
from engine.weekly.kernel.state cimport Account, State

cdef enum:
    REVIEW = 512  # Proposals between changes of the price of hard rules.
    REALLOT = 65536


# Faults that take long to mend would make a fast price overshoot, and freeze the timetable. So its rise
# slows to a half after so many reviews of rising on end, and at last to so small a share.
cdef double SPELL = 100, SLOWEST = 0.08
cdef double CHEAPEST = 1.5  # In temperatures. At a lower price, faults melt the order around them.


cdef inline double least_gain(State s, int kind) noexcept nogil:
    """Of an accepted move. Where rooms are all alike, changing them would crowd out every other kind."""
    return 0.005 if s.with_soft and (kind == Kind.RECHOOSE or kind == Kind.RECHOOSE_GROUP) else 0.05


@cython.final
cdef class Annealer:
    def __init__(self, Mover mover, double price):
        cdef int kind
        self.v, self.s, self.m = mover, mover.s, mover.m
        self.price, self.dearest = price, 1000 * price
        self.rise, self.fall, self.grow, self.fade, self.focus = 1.003, 0.998, 0.002, 0.96, 0.3
        for kind in range(<int>KINDS):
            self.usable[kind] = applies(mover, kind)
        self.s.level_weights(0)
        self.allot()

    def run(self, double temperature, int64_t work, int64_t steps=1 << 62):
        """Goes on at one temperature for so much work or so many proposals, or until nothing costs."""
        work += self.s.work
        steps += self.steps
        with nogil:
            while self.s.work < work and self.steps < steps and (self.s.hard or self.s.soft):
                self.step(temperature)

    def rises(self, int count):
        """What random moves that break nothing would add to the soft cost, where they add anything."""
        cdef int leader, _attempt
        found = []
        for _attempt in range(count):
            leader = any_leader(self.v)
            if leader >= 0 and propose(self.v, self.urn[below(&self.s.seed, URN)], leader, UNPLACED):
                self.s.evaluate()
                if self.s.hard_change <= 0 < self.s.soft_change:
                    found.append(self.s.soft_change)
            self.s.rollback()
        return found

    cdef void step(self, double temperature) noexcept nogil:
        cdef int kind = self.urn[below(&self.s.seed, URN)], leader
        cdef int64_t began = self.s.work
        cdef double change, luck = -temperature * log(uniform(&self.s.seed))
        self.steps += 1
        self.s.work += 8
        if self.s.broken[0] and uniform(&self.s.seed) < self.focus:
            leader = self.v.culprit(any_of(&self.s.seed, self.s.broken))
        else:
            leader = any_leader(self.v)
        self.v.forecast.price = self.price
        self.v.hopeless, self.v.unlikely = 6 * luck, 2 * luck
        if leader >= 0 and propose(self.v, kind, leader, UNPLACED):
            self.s.evaluate()
            change = self.s.soft_change + self.price * self.s.penalty_change
            if change <= luck:
                self.gain[kind] += least_gain(self.s, kind) + min(fabs(change) / (3 * temperature), 1.0)
                if change > 0 and self.s.penalty_change == 0:
                    self.stir += (change / temperature) * (change / temperature)
                self.s.commit()
            else:
                self.s.rollback()
        elif self.s.lesson_count:
            self.s.rollback()
        self.v.hopeless = self.v.unlikely = INFINITY
        self.effort[kind] += self.s.work - began
        if self.steps % REVIEW == 0:
            self.review(temperature)

    cdef void review(self, double temperature) noexcept nogil:
        cdef Account* account = self.s.account
        cdef int i
        if self.s.hard > self.s.best_hard:
            self.spell += 1
            self.price *= 1 + (self.rise - 1) * max(SLOWEST, SPELL / (SPELL + self.spell))
            self.price = min(self.dearest, self.price)
        else:
            self.spell = 0
        if not self.s.hard:
            self.price = max(CHEAPEST * temperature, self.price * self.fall)
        for i in range(1, self.s.broken[0] + 1):
            account[self.s.broken[i]].boost += self.grow
        if self.steps % REALLOT == 0:
            self.allot()
            self.s.level_weights(self.fade)

    cdef void allot(self) noexcept nogil:
        """Shares the tickets by accepted changes for each unit of work; no kind goes without."""
        cdef double[KINDS] share
        cdef double total = 0, top = 0, reached = 0
        cdef int kind, ticket = 0
        for kind in range(<int>KINDS):
            share[kind] = (self.gain[kind] + 0.1) / (self.effort[kind] + 1000) if self.usable[kind] else 0
            top = max(top, share[kind])
            self.gain[kind] *= 0.9
            self.effort[kind] *= 0.9
        for kind in range(<int>KINDS):
            share[kind] = max(share[kind], 0.1 * top) if self.usable[kind] else 0
            total += share[kind]
        for kind in range(<int>KINDS):
            reached += share[kind]
            while ticket < URN and ticket + 0.5 < URN * reached / total:
                self.urn[ticket] = kind
                ticket += 1
