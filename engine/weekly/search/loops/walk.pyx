"""What the loops share: random moves priced as one number, saved timetables, and an eye on the clock.

A loop is written straight through and asks `going` between moves. A step is one move priced.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t
from libc.string cimport memcmp, memcpy

from engine.weekly.kernel.bits cimport any_of, below
from engine.weekly.kernel.mover cimport Mover, course_of
from engine.weekly.kernel.proposals cimport Kind, any_leader, applies, propose
from engine.weekly.kernel.records cimport UNPLACED, Plan

cdef enum:
    SAMPLE = 2000  # Moves tried to learn the size of the costs.
    SHAKE_TRIES = 50

KINDS = {
    "chain": Kind.CHAIN, "swap": Kind.SWAP, "block": Kind.BLOCK, "blocks": Kind.BLOCKS, "beside": Kind.BESIDE,
    "eject": Kind.EJECT, "split": Kind.SPLIT, "rechoose": Kind.RECHOOSE,
    "rechoose_group": Kind.RECHOOSE_GROUP, "new_room": Kind.NEW_ROOM,
}


@cython.final
cdef class Walk:
    def __init__(self, Mover mover, watcher, int64_t slice):
        """After each slice of work `watcher()` gives the share of the allowance used, and the steps left."""
        cdef const int* movable = mover.m.pool + mover.m.movable
        cdef int i
        self.v, self.s, self.m = mover, mover.s, mover.m
        self.watcher, self.slice = watcher, slice
        self.price = self.unit = 1
        for i in range(1, movable[0] + 1):
            self.sweep += self.s.b.now.length[movable[i]] > 0
        self.differing = <int*>self.s.arena.zeros(self.m.lessons, sizeof(int))

    def prepare(self, shares):
        """Shares out the kinds of move, by name, and measures the costs around the current timetable."""
        cdef int i
        usable = [(KINDS[name], share) for name, share in shares.items() if applies(self.v, KINDS[name])]
        total, reached, i = sum([share for _kind, share in usable]), 0, 0
        for kind, share in usable:
            reached += share
            while i < TICKETS * reached // total:
                self.urn[i] = kind
                i += 1
        self.s.level_weights(0)
        rises = []
        self.last_step = 0  # Others may have spent steps meanwhile.
        for _move in range(SAMPLE):
            if not self.going():
                break
            if self.attempt(INFINITY) < INFINITY and self.s.soft_change > 0:
                rises.append(self.s.soft_change)
            self.s.rollback()
            self.steps -= 1
        rises = sorted(rises) or [1]
        self.unit = max(rises[0], rises[len(rises) // 2] / 10)
        self.price = 2 * rises[len(rises) - 1]
        self.finish()

    cdef bint going(self) noexcept nogil:
        if (self.s.work >= self.next_look or self.steps >= self.last_step) and not self.over:
            with gil:
                self.look()
        return not self.over

    cdef void look(self) noexcept:
        cdef int64_t left = 0
        try:
            self.used, left = self.watcher()
        except BaseException as failure:
            self.failure = failure
        self.over = not (left and self.sweep)
        self.next_look, self.last_step = self.s.work + self.slice, self.steps + left

    cdef int finish(self) except -1:
        """Ends every loop: shows the watcher the last state, and raises what it raised."""
        if self.failure is None:
            self.look()
        if self.failure is not None:
            raise self.failure
        return 0

    cdef double cost(self) noexcept nogil:
        return self.s.soft + self.price * self.s.hard

    cdef double change(self) noexcept nogil:
        """Prices the move in hand."""
        self.s.evaluate()
        return self.s.soft_change + self.price * self.s.hard_change

    cdef double attempt(self, double most) noexcept nogil:
        """Makes and prices a random move, for the caller to commit or roll back.

        It costs infinity if it cannot be made, or was given up as unlikely to cost `most` or less.
        """
        cdef int leader
        cdef bint made
        self.steps += 1
        self.s.work += 4
        if self.s.broken[0] and below(&self.s.seed, 4) == 0:
            leader = self.v.culprit(any_of(&self.s.seed, self.s.broken))
        else:
            leader = any_leader(self.v)
        self.v.forecast.price = self.price
        self.v.hopeless, self.v.unlikely = max(most, 0) + 3 * self.unit, most
        made = leader >= 0 and propose(self.v, self.urn[below(&self.s.seed, TICKETS)], leader, UNPLACED)
        self.v.hopeless = self.v.unlikely = INFINITY
        return self.change() if made else INFINITY

    cdef void step(self, double most) noexcept nogil:
        """Keeps a random move if it adds no more than `most`."""
        if self.attempt(most) <= most:
            self.s.commit()
        else:
            self.s.rollback()

    cdef void climb(self, int64_t patience) noexcept nogil:
        """Keeps random moves that are no worse, until so many in a row have brought nothing."""
        cdef int64_t idle = 0
        cdef double before
        while idle < patience and self.going():
            before = self.cost()
            self.step(0)
            idle = 0 if self.cost() < before else idle + 1

    cdef void shake(self, int moves) noexcept nogil:
        """Makes random moves that break no hard rule, whatever else they cost."""
        cdef int64_t tries = <int64_t>SHAKE_TRIES * moves
        while moves and tries and self.going():
            tries -= 1
            if self.attempt(INFINITY) < INFINITY and self.s.hard_change <= 0:
                self.s.commit()
                moves -= 1
            else:
                self.s.rollback()

    cdef Plan new_plan(self) except *:
        """A copy of the current timetable."""
        cdef Plan plan
        plan.start = <int*>self.s.arena.zeros(self.m.lessons, sizeof(int))
        plan.length = <int*>self.s.arena.zeros(self.m.lessons, sizeof(int))
        plan.choice = <int*>self.s.arena.zeros(self.m.choices, sizeof(int))
        self.save(&plan)
        return plan

    cdef void save(self, Plan* plan) noexcept nogil:
        memcpy(plan.start, self.s.b.now.start, self.m.lessons * sizeof(int))
        memcpy(plan.length, self.s.b.now.length, self.m.lessons * sizeof(int))
        memcpy(plan.choice, self.s.b.now.choice, self.m.choices * sizeof(int))

    cdef void copy(self, Plan* plan, int lesson) noexcept nogil:
        """Saves one lesson as the move in hand has it."""
        cdef int first = self.m.lesson[lesson].choices, roles = course_of(self.m, lesson).roles
        plan.start[lesson], plan.length[lesson] = self.s.b.now.start[lesson], self.s.b.now.length[lesson]
        memcpy(plan.choice + first, self.s.b.now.choice + first, roles * sizeof(int))

    cdef void take(self, const Plan* plan, const int* lessons, int count) noexcept nogil:
        """Puts some lessons as a saved timetable has them, and commits."""
        cdef int i, lesson, role
        for i in range(count):
            self.s.place(lessons[i], UNPLACED, plan.length[lessons[i]])
        for i in range(count):
            lesson = lessons[i]
            for role in range(course_of(self.m, lesson).roles):
                self.s.choose(lesson, role, plan.choice[self.m.lesson[lesson].choices + role])
            self.s.place(lesson, plan.start[lesson], plan.length[lesson])
        self.s.evaluate()
        self.s.commit()

    cdef void go_to(self, const Plan* plan) noexcept nogil:
        cdef const Plan* now = &self.s.b.now
        cdef int count = 0, lesson, first, roles
        for lesson in range(self.m.lessons):
            first, roles = self.m.lesson[lesson].choices, course_of(self.m, lesson).roles
            if (
                plan.start[lesson] != now.start[lesson]
                or plan.length[lesson] != now.length[lesson]
                or memcmp(plan.choice + first, now.choice + first, roles * sizeof(int))
            ):
                self.differing[count] = lesson
                count += 1
        self.s.work += self.m.lessons
        self.take(plan, self.differing, count)
