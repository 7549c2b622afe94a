"""The loop of BT-PPTC. Its memories are kept by course, since a course's lessons are all alike."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t
from libc.string cimport memset

from engine.weekly.kernel.bits cimport uniform
from engine.weekly.kernel.instance cimport Arena
from engine.weekly.kernel.mover cimport course_of
from engine.weekly.kernel.records cimport UNPLACED, Model, Plan
from engine.weekly.kernel.state cimport State
from engine.weekly.search.loops.cycles cimport Cycles
from engine.weekly.search.loops.walk cimport Walk

cdef enum:
    SEARCH_PER_TIDYING = 10  # In units of work.
    FEWEST_CANDIDATES = 64  # The best of fewer is so often bad that the search drifts at random.
    FAR = 20  # Units above the record at which the search turns wary.
    WARY_ITERATIONS = 200  # How long it stays so, from then or from a later record.
    LONGER_LOOK = 10  # While wary, it tries up to so many times the candidates before it takes a rise.


@cython.final
cdef class Tabu:
    cdef Walk w
    cdef State s
    cdef const Model* m
    cdef Cycles cycles
    cdef int candidates, tenure, calm, stirred
    cdef double spread
    cdef bint by_transition, by_residence
    cdef int64_t* barred_until  # By course, then start.
    cdef int64_t* residence  # By course, then start.
    cdef int64_t* transitions  # By course.
    cdef int64_t most_residence, most_transitions
    cdef Plan chosen
    cdef int* moved
    cdef int count
    cdef readonly int64_t iterations, aspirations, diversions

    def __init__(
        self, Walk walk, Cycles cycles, double candidates, int tenure, double spread,
        bint by_transition=False, bint by_residence=False, int calm=1, int stirred=0,
    ):
        """After each `calm` iterations without a record, the long-term memories steer for `stirred`."""
        cdef Arena arena = walk.s.arena
        self.w, self.s, self.m, self.cycles = walk, walk.s, walk.m, cycles
        self.candidates = max(FEWEST_CANDIDATES, <int>(candidates * walk.sweep))
        self.tenure, self.spread = tenure, spread
        self.by_transition, self.by_residence = by_transition, by_residence
        self.calm, self.stirred = calm, stirred
        self.barred_until = <int64_t*>arena.zeros(self.m.courses, self.m.times * sizeof(int64_t))
        self.residence = <int64_t*>arena.zeros(self.m.courses, self.m.times * sizeof(int64_t))
        self.transitions = <int64_t*>arena.zeros(self.m.courses, sizeof(int64_t))
        self.chosen = walk.new_plan()
        self.moved = <int*>arena.zeros(self.m.lessons, sizeof(int))

    def run(self, int64_t patience=1 << 62):
        """Goes on until so many iterations in a row bring no record."""
        cdef int64_t idle = 0, wary = 0, began = self.s.work, tidying = 0
        cdef double record = self.w.cost()
        cdef bint untidy = False, stirring
        with nogil:
            self.forget()
            while idle < patience and self.w.going():
                stirring = idle >= self.calm and idle % self.calm < self.stirred
                if not wary and self.w.cost() > record + FAR * self.w.unit:
                    wary = WARY_ITERATIONS
                self.select(record - self.w.cost(), stirring, wary and not stirring)
                wary -= wary > 0
                self.move()
                self.diversions += stirring
                idle += 1
                untidy |= self.w.cost() < record
                if untidy and self.w.cost() <= record and tidying * SEARCH_PER_TIDYING < self.s.work - began:
                    tidying -= self.s.work
                    self.cycles.tidy(False, self.s.work - began)
                    tidying += self.s.work
                    untidy = False
                if self.w.cost() < record:
                    record, idle, wary = self.w.cost(), 0, WARY_ITERATIONS if wary else 0
                    self.forget()
        self.w.finish()

    cdef void forget(self) noexcept nogil:
        memset(self.transitions, 0, self.m.courses * sizeof(int64_t))
        memset(self.residence, 0, self.m.courses * sizeof(int64_t) * self.m.times)
        self.most_residence = self.most_transitions = 1
        self.s.work += self.m.courses * self.m.times >> 4

    cdef void select(self, double to_record, bint stirring, bint wary) noexcept nogil:
        """Finds the best of some random moves. One that beats the record is never barred nor penalised."""
        cdef double least = INFINITY, change
        cdef bint barred, aspired = False
        cdef int64_t candidate
        cdef int i
        self.count = 0
        for candidate in range(<int64_t>(LONGER_LOOK if wary else 1) * self.candidates):
            if (candidate >= self.candidates and least <= 0) or not self.w.going():
                break
            change = self.w.attempt(least - 0.5)
            if change < least and (change or self.is_news()):
                barred = self.is_barred()
                if change >= to_record:
                    change = INFINITY if barred else change + self.penalty() if stirring else change
                if change < least:
                    least, aspired, self.count = change, barred, self.s.lesson_count
                    for i in range(self.count):
                        self.moved[i] = self.s.lessons[i]
                        self.w.copy(&self.chosen, self.moved[i])
            self.s.rollback()
        self.aspirations += aspired

    cdef bint is_news(self) noexcept nogil:
        """Whether the move in hand does more than trade, cut or join a course's lessons where they are."""
        cdef const Plan* now = &self.s.b.now
        cdef int i, lesson, first, at
        for i in range(self.s.lesson_count):
            lesson = self.s.lessons[i]
            first = self.m.lesson[lesson].choices
            for at in range(first, first + course_of(self.m, lesson).roles):
                if now.choice[at] != self.s.was.choice[at]:
                    return True
            for at in range(now.length[lesson] if now.start[lesson] != UNPLACED else 0):
                if not self.was_taught(lesson, now.start[lesson] + at):
                    return True
        return False

    cdef bint was_taught(self, int lesson, int time) noexcept nogil:
        """Whether its course had a lesson then, before the move in hand."""
        cdef const Plan* was = &self.s.was
        cdef int other
        for other in range(course_of(self.m, lesson).first_lesson, course_of(self.m, lesson).last_lesson):
            if UNPLACED != was.start[other] <= time < was.start[other] + was.length[other]:
                return True
        return False

    cdef bint is_barred(self) noexcept nogil:
        """Whether the move in hand takes a course back to a start that it has lately left."""
        cdef int i, lesson, start
        for i in range(self.s.lesson_count):
            lesson = self.s.lessons[i]
            start = self.s.b.now.start[lesson]
            if start != UNPLACED and self.barred_until[self.cell(lesson, start)] > self.iterations:
                return True
        return False

    cdef inline int cell(self, int lesson, int start) noexcept nogil:
        return self.m.lesson[lesson].course * self.m.times + start

    cdef double penalty(self) noexcept nogil:
        """The current cost times the mean rates of transition and residence of the lessons that move."""
        cdef double rates = 0
        cdef int i, lesson, start
        for i in range(self.s.lesson_count):
            lesson = self.s.lessons[i]
            start = self.s.b.now.start[lesson]
            if self.by_transition:
                rates += <double>self.transitions[self.m.lesson[lesson].course] / self.most_transitions
            if self.by_residence:
                rates += 1 if start == UNPLACED else (
                    <double>self.residence[self.cell(lesson, start)] / self.most_residence
                )
        return self.w.cost() * rates / max(1, self.s.lesson_count)

    cdef void move(self) noexcept nogil:
        cdef const int* start = self.s.b.now.start
        cdef int tenure = <int>(0.5 + self.tenure * (1 + self.spread * (2 * uniform(&self.s.seed) - 1)))
        cdef int i, lesson, course
        self.iterations += 1
        for i in range(self.count):
            lesson, course = self.moved[i], self.m.lesson[self.moved[i]].course
            if start[lesson] != UNPLACED:
                self.barred_until[self.cell(lesson, start[lesson])] = self.iterations + tenure
            self.transitions[course] += 1
            self.most_transitions = max(self.most_transitions, self.transitions[course])
        self.w.take(&self.chosen, self.moved, self.count)
        for lesson in range(self.m.lessons if self.by_residence else 0):
            if start[lesson] != UNPLACED:
                i = self.cell(lesson, start[lesson])
                self.residence[i] += 1
                self.most_residence = max(self.most_residence, self.residence[i])
