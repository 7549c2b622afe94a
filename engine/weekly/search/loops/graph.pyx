"""The graph of one class: a vertex for each lesson and free period, and an arc where a lesson could go.

An arc costs what its lesson's move costs once the lesson at its head has left. What a hole in the class's own
week costs is then added by the arc out of a vertex and taken off by the arc into it, so around a cycle only
the rest remains: in a plain school, the change for each teacher.
"""

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memset

from engine.weekly.kernel.instance cimport Arena
from engine.weekly.kernel.mover cimport allowed
from engine.weekly.kernel.records cimport UNPLACED
from engine.weekly.search.loops.walk cimport Walk

cdef double LEAST_GAIN = 0.5  # Costs are whole numbers.


@cython.final
cdef class Graph:
    def __init__(self, Walk walk, int capacity):
        cdef Arena arena = walk.s.arena
        self.w, self.group = walk, -1
        self.lesson = <int*>arena.zeros(capacity, sizeof(int))
        self.start = <int*>arena.zeros(capacity, sizeof(int))
        self.arc = <double*>arena.zeros(capacity, capacity * sizeof(double))
        self.distance = <double*>arena.zeros(capacity, sizeof(double))
        self.parent = <int*>arena.zeros(capacity, sizeof(int))
        self.mark = <int*>arena.zeros(capacity, sizeof(int))
        self.busy = <char*>arena.zeros(walk.m.times, 1)

    cdef void build(self, const int* leaders, int length, bint hard_only) noexcept nogil:
        """Of the lessons of one length. An unplaced one is a vertex too, which only a hole can enter."""
        cdef const int* starts = self.w.s.b.now.start
        cdef const int* lengths = self.w.s.b.now.length
        cdef int times = self.w.m.times, i, leader, time, run = 0, tail, head
        cdef double vacated
        self.size, self.length = 0, length
        memset(self.busy, 0, times)
        for i in range(1, leaders[0] + 1):
            leader = leaders[i]
            if starts[leader] != UNPLACED:
                memset(self.busy + starts[leader], 1, lengths[leader])
            if lengths[leader] == length and not self.w.m.lesson[leader].locked:
                self.lesson[self.size], self.start[self.size] = leader, starts[leader]
                self.size += 1
        for time in range(times if self.size else 0):
            run = 0 if self.busy[time] else run + 1
            if run >= length:
                self.lesson[self.size], self.start[self.size] = HOLE, time - length + 1
                self.size += 1
        self.w.s.work += times + leaders[0] + self.size * self.size // 4
        for head in range(self.size):
            if not self.w.going():
                self.size = 0
                return
            vacated = 0
            if self.lesson[head] != HOLE:
                self.w.v.lift(self.lesson[head])
                vacated = self.w.change()
                vacated = self.w.s.hard_change if hard_only else vacated
                self.w.s.rollback()
            for tail in range(self.size):
                if self.lesson[tail] == HOLE:
                    self.arc[tail * self.size + head] = INFINITY if self.lesson[head] == HOLE else 0
                else:
                    self.arc[tail * self.size + head] = self.price_arc(tail, head, hard_only) - vacated

    cdef double price_arc(self, int tail, int head, bint hard_only) noexcept nogil:
        cdef int mover = self.lesson[tail], leaver = self.lesson[head], count
        cdef double change
        if not allowed(self.w.m, mover, self.start[head], self.length):
            return INFINITY
        if leaver != HOLE and self.w.m.lesson[leaver].course == self.w.m.lesson[mover].course:
            return INFINITY
        count = self.w.v.in_the_way(mover, self.start[head], False, 1)
        if count < 0 or (count and self.w.v.found[0] != leaver):
            return INFINITY
        if leaver != HOLE:
            self.w.v.lift(leaver)
        self.w.v.lift(mover)
        self.w.v.drop(mover, self.start[head])
        self.w.v.chooser.fill()
        change = self.w.change()
        change = self.w.s.hard_change if hard_only else change
        self.w.s.rollback()
        self.w.steps += 1
        return change

    cdef bint relax(self, bint simple) noexcept nogil:
        """One round of Bellman and Ford's; whether it gained. If `simple`, no path returns to a vertex."""
        cdef bint gained = False
        cdef int tail, head, behind
        cdef double reached
        self.w.s.work += self.size * self.size // 4
        for tail in range(self.size):
            for head in range(self.size):
                reached = self.distance[tail] + self.arc[tail * self.size + head]
                if reached < self.distance[head] - LEAST_GAIN:
                    behind = tail if simple else -1
                    while behind >= 0 and behind != head:
                        behind = self.parent[behind]
                    if behind < 0:
                        self.distance[head], self.parent[head], gained = reached, tail, True
        return gained

    cdef int negative_cycle(self) noexcept nogil:
        """A vertex from which `parent` leads back around a cycle of negative cost; -1 if there is none."""
        cdef int first, vertex, _round
        for vertex in range(self.size):
            self.distance[vertex], self.parent[vertex] = 0, -1
        for _round in range(self.size):
            if not (self.w.going() and self.relax(False)):
                break
            memset(self.mark, 0, self.size * sizeof(int))
            for first in range(self.size):
                vertex = first
                while vertex >= 0 and not self.mark[vertex]:
                    self.mark[vertex] = first + 1
                    vertex = self.parent[vertex]
                if vertex >= 0 and self.mark[vertex] == first + 1:
                    return vertex
        return -1

    cdef void paths_from(self, int source) noexcept nogil:
        """Short paths, as a tree in `parent`. They are the shortest unless there are negative cycles."""
        cdef int vertex, _round
        for vertex in range(self.size):
            self.distance[vertex], self.parent[vertex] = 0 if vertex == source else INFINITY, -1
        for _round in range(self.size):
            if not (self.w.going() and self.relax(True)):
                break
