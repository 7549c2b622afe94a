"""The loop of the genetic algorithm. A chromosome is a timetable, and a class's week is one layer of it."""

from array import array

cimport cython
from libc.stdint cimport int64_t

from engine.weekly.kernel.bits cimport below, uniform
from engine.weekly.kernel.mover cimport course_of
from engine.weekly.kernel.proposals cimport Kind, propose
from engine.weekly.kernel.records cimport UNPLACED, Plan
from engine.weekly.search.loops.walk cimport Walk


cdef struct Settings:
    int population, tournament, mutations, patience
    double crossover, mutation


@cython.final
cdef class Population:
    cdef Walk w
    cdef Settings settings
    cdef Plan* member
    cdef double* cost
    cdef int** layer  # By class, a list of lessons.
    cdef int layers

    def __init__(self, Walk walk, classes, Settings settings):
        cdef int i
        self.w, self.settings, self.layers = walk, settings, len(classes)
        self.member = <Plan*>walk.s.arena.zeros(settings.population, sizeof(Plan))
        self.cost = <double*>walk.s.arena.zeros(settings.population, sizeof(double))
        self.layer = <int**>walk.s.arena.zeros(self.layers, sizeof(int*))
        for i in range(settings.population):
            self.member[i] = walk.new_plan()
        for i, lessons in enumerate(classes):
            self.layer[i] = <int*>walk.s.arena.keep(array("i", [len(lessons), *lessons]))

    def run(self):
        cdef int i
        with nogil:
            for i in range(self.settings.population):
                self.w.shake(self.w.sweep if i else 0)
                self.w.climb(<int64_t>self.settings.patience * self.w.sweep)
                self.keep(i)
            while self.w.going():
                self.breed()
        self.w.finish()

    cdef void keep(self, int place) noexcept nogil:
        self.w.save(&self.member[place])
        self.cost[place] = self.w.cost()

    cdef int winner(self) noexcept nogil:
        cdef int best = below(&self.w.s.seed, self.settings.population), rival, _round
        for _round in range(1, self.settings.tournament):
            rival = below(&self.w.s.seed, self.settings.population)
            if self.cost[rival] < self.cost[best]:
                best = rival
        return best

    cdef void breed(self) noexcept nogil:
        """One child. It takes the place of the worst member, or of one that costs the same."""
        cdef int parent = self.winner(), place = 0, i
        self.w.go_to(&self.member[parent])
        if uniform(&self.w.s.seed) <= self.settings.crossover:
            self.cross(&self.member[self.winner()])
        if uniform(&self.w.s.seed) <= self.settings.mutation:
            self.w.shake(self.settings.mutations)
        self.w.climb(<int64_t>self.settings.patience * self.w.sweep)
        for i in range(self.settings.population):
            if self.cost[i] == self.w.cost():  # Or one timetable's copies would soon fill the population.
                place = i
                break
            if self.cost[i] > self.cost[place]:
                place = i
        if self.w.cost() <= self.cost[place]:
            self.keep(place)

    cdef void cross(self, const Plan* donor) noexcept nogil:
        """Partially mapped crossover: between two cuts, swaps make one layer agree with the donor's."""
        cdef const int* lessons = self.layer[below(&self.w.s.seed, self.layers)]
        cdef int one = below(&self.w.s.seed, self.w.m.times), two = below(&self.w.s.seed, self.w.m.times)
        cdef int i, start, lesson
        for i in range(1, lessons[0] + 1):
            start = donor.start[lessons[i]]
            if min(one, two) <= start <= max(one, two) and self.w.going():
                lesson = self.stray(donor, lessons[i])
                self.w.steps += 1
                if lesson >= 0 and propose(self.w.v, Kind.CHAIN, lesson, start):
                    self.w.s.evaluate()
                    if self.w.s.hard_change <= 0:
                        self.w.s.commit()
                self.w.s.rollback()

    cdef int stray(self, const Plan* donor, int given) noexcept nogil:
        """A lesson like the donor's that is where the donor has none; -1 if one is in its place already."""
        cdef const Plan* now = &self.w.s.b.now
        cdef int first = course_of(self.w.m, given).first_lesson
        cdef int last = course_of(self.w.m, given).last_lesson, found = -1, lesson, other
        for lesson in range(first, last):
            if now.start[lesson] == donor.start[given]:
                return -1
            if now.length[lesson] == donor.length[given] and not self.w.m.lesson[lesson].locked:
                for other in range(first, last):
                    if donor.start[other] == now.start[lesson] != UNPLACED:
                        break
                else:
                    found = lesson
        return found if found >= 0 and self.w.m.lesson[found].leader == found else -1
