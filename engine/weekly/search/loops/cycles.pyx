"""Intraturmas-Interturmas: negative cycles in each class's graph, then across pairs of classes.

From Santos and Souza, "Programação de Horários em Instituições Educativas", 3.3. A cycle that moves one
teacher twice may cost more than its arcs say, so each is priced in full, and loses an arc if it fails.
"""

from array import array

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from engine.weekly.kernel.bits cimport below
from engine.weekly.kernel.instance cimport Arena
from engine.weekly.kernel.mover cimport allowed
from engine.weekly.kernel.records cimport UNPLACED
from engine.weekly.search.loops.graph cimport HOLE, Graph
from engine.weekly.search.loops.walk cimport Walk

cdef enum:
    FAILURES = 4  # For each vertex, the false cycles after which a graph is given up.


@cython.final
cdef class Cycles:
    def __init__(self, Walk walk, classes):
        """Each class is given as the numbers of its lessons."""
        cdef Arena arena = walk.s.arena
        cdef int group, lesson, capacity = 0
        self.w, self.groups = walk, len(classes)
        self.leaders = <int**>arena.zeros(self.groups, sizeof(int*))
        self.group_of = <int*>arena.keep(array("i", [-1]) * walk.m.lessons)
        for group, lessons in enumerate(classes):
            leaders = sorted({walk.m.lesson[<int>number].leader for number in lessons})
            self.leaders[group] = <int*>arena.keep(array("i", [len(leaders), *leaders]))
            capacity = max(capacity, len(leaders) + walk.m.times)
            for lesson in leaders:
                self.group_of[lesson] = group
        self.own, self.other = Graph(walk, capacity), Graph(walk, capacity)
        self.moved = <int*>arena.zeros(capacity + 3, sizeof(int))
        self.goal = <int*>arena.zeros(capacity + 3, sizeof(int))

    def run(self, bint repair_only=False, int64_t work=1 << 60):
        """Goes on until no cycle helps, or for so much work."""
        with nogil:
            self.tidy(repair_only, work)
        self.w.finish()

    cdef void tidy(self, bint repair_only, int64_t work) noexcept nogil:
        self.last_work = self.w.s.work + work
        self.hard_only = True
        self.stage()
        if not repair_only:
            self.hard_only = False
            self.stage()

    cdef void stage(self) noexcept nogil:
        self.version += 1
        self.go_round(False)
        while self.go_round(True) and self.go_round(False):
            pass

    cdef bint going(self) noexcept nogil:
        return self.w.going() and self.w.s.work < self.last_work and (self.w.s.hard > 0 or not self.hard_only)

    cdef bint go_round(self, bint between_classes) noexcept nogil:
        """Takes the classes in turn until none gains. Whether any did."""
        cdef const int* lengths = self.w.s.b.now.length
        cdef int64_t began = self.version
        cdef int idle = 0, i, length, longest
        while idle < self.groups and self.going():
            idle += 1
            self.turn = (self.turn + 1) % self.groups
            longest = 0
            for i in range(1, self.leaders[self.turn][0] + 1):
                longest = max(longest, lengths[self.leaders[self.turn][i]])
            for length in range(1, longest + 1):
                while self.within(self.turn, length) or (between_classes and self.between(self.turn, length)):
                    idle = 1
        return self.version != began

    cdef void refresh(self, Graph graph, int group, int length) noexcept nogil:
        if graph.group != group or graph.length != length or graph.version != self.version:
            graph.group, graph.version = group, self.version
            graph.build(self.leaders[group], length, self.hard_only)

    cdef bint within(self, int group, int length) noexcept nogil:
        """Applies one cycle of a class, if any helps."""
        cdef int first, head, tail, arcs, dropped = 0, _failure
        if not self.going():
            return False
        self.refresh(self.own, group, length)
        for _failure in range(FAILURES * self.own.size):
            first = head = self.own.negative_cycle()
            if first < 0:
                break
            arcs = 0
            while arcs == 0 or head != first:
                tail = self.own.parent[head]
                self.send(self.own.lesson[tail], self.own.start[head])
                arcs += 1
                if below(&self.w.s.seed, arcs) == 0:
                    dropped = tail * self.own.size + head
                head = tail
            if self.apply():
                return True
            self.own.arc[dropped] = INFINITY
        return False

    cdef bint between(self, int group, int length) noexcept nogil:
        """Applies one cycle through a negative arc of a class and a path in another, if any helps."""
        cdef int tail, head
        if not self.going():
            return False
        self.refresh(self.own, group, length)
        for tail in range(self.own.size):
            for head in range(self.own.size):
                if self.own.arc[tail * self.own.size + head] < 0 and self.going() and self.across(tail, head):
                    return True
        return False

    cdef bint across(self, int tail, int head) noexcept nogil:
        """The teacher at the head, who is in another class at the tail's time, trades those two lessons.

        That other class then needs a path from the head's time back to the tail's.
        """
        cdef int first = self.own.lesson[tail], second = self.own.lesson[head], third = -1
        cdef int here = self.own.start[tail], there = self.own.start[head], source = -1, target = -1, i
        if second == HOLE or not allowed(self.w.m, second, here, self.own.length):
            return False
        for i in range(self.w.v.in_the_way(second, here, False, 2)):
            if self.w.v.found[i] != first:
                third = self.w.v.found[i]
        if third < 0 or self.group_of[third] < 0 or self.group_of[third] == self.own.group:
            return False
        self.refresh(self.other, self.group_of[third], self.own.length)
        for i in range(self.other.size):
            if self.other.lesson[i] == third:
                target = i
            elif self.other.start[i] == there:
                source = i
        if source < 0 or target < 0:
            return False
        self.other.paths_from(source)
        if self.own.arc[tail * self.own.size + head] + self.other.distance[target] >= 0:
            return False
        self.send(first, there)
        self.send(second, here)
        self.send(third, there)
        while target != source:
            self.send(self.other.lesson[self.other.parent[target]], self.other.start[target])
            target = self.other.parent[target]
        return self.apply()

    cdef void send(self, int lesson, int start) noexcept nogil:
        if lesson != HOLE:
            self.moved[self.count], self.goal[self.count] = lesson, start
            self.count += 1

    cdef bint apply(self) noexcept nogil:
        """Makes the move in hand, if it makes no clash and the whole of it is a gain."""
        cdef int count = self.count, i, lesson
        self.count = 0
        self.w.steps += 1
        for i in range(count):
            self.w.v.lift(self.moved[i])
        for i in range(count):
            lesson = self.moved[i]
            if (
                self.w.s.b.now.start[lesson] != UNPLACED  # A lesson of both classes may be sent twice.
                or not allowed(self.w.m, lesson, self.goal[i], self.w.s.b.now.length[lesson])
                or self.w.v.in_the_way(lesson, self.goal[i], False, 0)
            ):
                self.w.v.chooser.forget()
                self.w.s.rollback()
                return False
            self.w.v.drop(lesson, self.goal[i])
        self.w.v.chooser.fill()
        self.w.s.evaluate()
        if self.w.s.hard_change < 0 or (self.w.s.hard_change == 0 and self.w.s.soft_change < 0):
            self.w.s.commit()
            self.version += 1
            return True
        self.w.s.rollback()
        return False
