"""Reaching a valid timetable: best-of-neighbourhood moves, with weights that grow on what stays broken.

Each step takes a broken term at random and a lesson that may be to blame. An unplaced lesson goes where
it ejects least weight; a placed one makes the best of its moves, if that is no worse. A term that could
not be improved gains weight, so that in time breaking others is the cheaper way. Cold annealing
takes turns with these steps, and keeps the rest of the timetable moving.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint64_t

from engine.weekly.kernel.annealer cimport Annealer
from engine.weekly.kernel.bits cimport any_of, below, draw, uniform
from engine.weekly.kernel.mover cimport Mover, course_of, domain
from engine.weekly.kernel.proposals cimport Kind, propose
from engine.weekly.kernel.records cimport UNPLACED, Model
from engine.weekly.kernel.state cimport Account, State

cdef enum:
    PUSH = -1  # Beside the kinds of proposal: ejects, and leaves the ejected unplaced.
    TENURE = 3  # Steps for which a lesson just placed is not ejected.

# Temperature, focus on what is broken, growth and fading of weights. No one style suits all schools:
# the first is quickest on most, the second on a few stubborn lessons, the third where much is broken.
STYLES = ((0.15, 0.5, 0, 1), (0.15, 0.7, 0.1, 0.96), (0.15, 0.7, 0.01, 0.75))


cdef struct Trial:
    double change
    uint64_t seed  # With it the move can be made again.
    int kind, leader, target


@cython.final
cdef class Repairer:
    cdef Mover v
    cdef State s
    cdef const Model* m
    cdef Trial best
    cdef double* estimate  # By position in a domain.
    cdef int64_t* placed_at  # By lesson.
    cdef readonly int64_t steps
    cdef int64_t turns
    cdef int64_t lead  # How much more work its own steps have had than annealing.
    cdef Annealer annealer
    cdef int style
    cdef double temperature

    def __init__(self, Mover mover):
        self.v, self.s, self.m = mover, mover.s, mover.m
        self.estimate = <double*>self.s.arena.zeros(self.m.times + 1, sizeof(double))
        self.placed_at = <int64_t*>self.s.arena.zeros(self.m.lessons, sizeof(int64_t))
        self.annealer = Annealer(mover, 1)
        self.annealer.rise = self.annealer.fall = 1
        self.begin(0)

    def begin(self, int style):
        """Forgets the weights, and goes on in one of the `STYLES`."""
        self.style, self.lead = style, 0
        self.temperature, self.annealer.focus, self.annealer.grow, self.annealer.fade = STYLES[style]
        self.s.level_weights(0)

    def run(self, int64_t work, int64_t steps=1 << 62):
        """Goes on for so much work or so many steps, or until nothing hard is broken."""
        cdef int64_t began
        work += self.s.work
        steps += self.steps
        with nogil:
            while self.s.broken[0] and self.s.work < work and self.steps < steps:
                self.steps += 1
                began = self.s.work
                if self.style == 0 and self.lead <= 0:
                    self.step()
                    if self.turns > self.m.lessons:
                        self.lead += self.s.work - began
                else:
                    self.annealer.step(self.temperature)
                    self.lead -= self.s.work - began

    cdef void step(self) noexcept nogil:
        cdef int term = any_of(&self.s.seed, self.s.broken), leader = self.v.culprit(term)
        cdef Account* account = &self.s.account[term]
        cdef uint64_t seed
        cdef bint unplaced = leader >= 0 and self.s.b.now.start[leader] == UNPLACED
        self.turns += 1
        self.s.work += 10
        self.best.change = INFINITY
        if self.turns % 1000 == 0:
            self.s.level_weights(0.95)
        if leader < 0:
            return
        if unplaced:
            self.try_places(leader)
        else:
            self.try_moves(leader)
        if self.best.change > -0.01:
            account.boost += 1.0 if unplaced else 0.3
        if self.best.change < 0.01:
            seed = self.s.seed
            self.make(&self.best)
            self.s.evaluate()
            self.s.commit()
            self.s.seed = seed
            self.placed_at[leader] = self.turns

    cdef bint make(self, const Trial* trial) noexcept nogil:
        self.s.seed = trial.seed
        if trial.kind == PUSH:
            return self.v.insert(trial.leader, trial.target, 0)
        return propose(self.v, trial.kind, trial.leader, trial.target)

    cdef void attempt(self, int kind, int leader, int target) noexcept nogil:
        cdef Trial trial = Trial(0, self.s.seed, kind, leader, target)
        if self.make(&trial):
            self.s.evaluate()
            trial.change = self.s.penalty_change + 0.001 * uniform(&self.s.seed)
            if trial.change < self.best.change:
                self.best = trial
        self.s.rollback()
        draw(&self.s.seed)

    cdef double weight_of(self, int leader) noexcept nogil:
        """What it costs to leave a lesson and its mates unplaced."""
        cdef double total = 0
        cdef int term
        while leader >= 0:
            term = course_of(self.m, leader).unplaced_term
            if term >= 0:
                total += self.s.account[term].boost * self.s.b.now.length[leader]
            leader = self.m.lesson[leader].mate
        return total

    cdef void try_ejections(self, int leader, double gain) noexcept nogil:
        """Tries starts in order of the weight that they eject, while one could still be the best."""
        cdef const int* starts = domain(self.m, leader, self.s.b.now.length[leader])
        cdef int at, i, count, lightest
        for at in range(1, starts[0] + 1):
            count = self.v.in_the_way(leader, starts[at], False, self.m.lessons)
            self.estimate[at] = INFINITY if count < 0 else 0.001 * (1 + uniform(&self.s.seed)) - gain
            for i in range(count):
                self.estimate[at] += self.weight_of(self.v.found[i])
                if self.placed_at[self.v.found[i]] > max(0, self.turns - TENURE):
                    self.estimate[at] = INFINITY
        while starts[0]:
            lightest = 1
            for at in range(2, starts[0] + 1):
                if self.estimate[at] < self.estimate[lightest]:
                    lightest = at
            if self.estimate[lightest] >= min(self.best.change, 0.01):
                break
            self.estimate[lightest] = INFINITY
            self.attempt(PUSH, leader, starts[lightest])

    cdef void try_places(self, int leader) noexcept nogil:
        cdef int _attempt
        self.try_ejections(leader, self.weight_of(leader))
        if self.best.change > -0.01 and course_of(self.m, leader).flexible:
            for _attempt in range(4):
                self.attempt(Kind.SPLIT, leader, UNPLACED)

    cdef void try_moves(self, int leader) noexcept nogil:
        cdef const int* starts = domain(self.m, leader, self.s.b.now.length[leader])
        cdef int in_company = Kind.SPLIT if course_of(self.m, leader).flexible else Kind.BLOCK, at, _attempt
        if self.m.choices:
            for _attempt in range(4):
                self.attempt(Kind.RECHOOSE, leader, UNPLACED)
                self.attempt(Kind.RECHOOSE_GROUP, leader, UNPLACED)
        if self.m.lesson[leader].locked:
            return
        for at in range(1, starts[0] + 1):
            self.attempt(Kind.CHAIN, leader, starts[at])
            if uniform(&self.s.seed) < 0.3:
                self.attempt(PUSH, leader, starts[at])
            if course_of(self.m, leader).companions and below(&self.s.seed, 4) == 0:
                self.attempt(in_company, leader, starts[at])
