"""A start by graph colouring: lessons are vertices, joined where they clash, and starts are colours.

The orders are those of Santos and Souza, "Programação de Horários em Instituições Educativas", 3.1.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint64_t

from engine.weekly.kernel.bits cimport below, lowest
from engine.weekly.kernel.instance cimport Arena
from engine.weekly.kernel.mover cimport allowed, course_of, domain
from engine.weekly.kernel.records cimport UNPLACED, Model
from engine.weekly.search.loops.walk cimport Walk

ORDERS = ("saturation", "largest-degree", "smallest-last")


@cython.final
cdef class Colouring:
    """Of the lessons that are unplaced when it is made."""

    cdef Walk w
    cdef const Model* m
    cdef Arena arena
    cdef int count
    cdef int* queue  # The vertices, in the end in the order of colouring.
    cdef int* degree  # This and the next three are by lesson.
    cdef int* free  # Starts that no neighbour has taken.
    cdef char* is_vertex
    cdef char* is_near
    cdef char* taken  # By lesson, then start.
    cdef int* near  # list
    cdef double* cost  # By position in a domain.

    def __init__(self, Walk walk):
        cdef const Model* m = walk.m
        cdef const int* movable = m.pool + m.movable
        cdef int i, at
        self.w, self.m, self.arena = walk, m, Arena()
        self.queue = <int*>self.arena.zeros(m.lessons, sizeof(int))
        self.degree = <int*>self.arena.zeros(m.lessons, sizeof(int))
        self.free = <int*>self.arena.zeros(m.lessons, sizeof(int))
        self.is_vertex = <char*>self.arena.zeros(m.lessons, 1)
        self.is_near = <char*>self.arena.zeros(m.lessons, 1)
        self.taken = <char*>self.arena.zeros(m.lessons, m.times)
        self.near = <int*>self.arena.zeros(m.lessons + 1, sizeof(int))
        self.cost = <double*>self.arena.zeros(m.times + 1, sizeof(double))
        for i in range(1, movable[0] + 1):
            if walk.s.b.now.length[movable[i]] and walk.s.b.now.start[movable[i]] == UNPLACED:
                at = below(&walk.s.seed, self.count + 1)  # Shuffled, so that the seed breaks ties.
                self.queue[self.count] = self.queue[at]
                self.queue[at] = movable[i]
                self.is_vertex[movable[i]] = True
                self.count += 1

    def run(self, order, double slack=0):
        """Places them in one of the `ORDERS`, and gives the lessons in that order.

        Each takes a free start whose cost is within `slack` of the way from the cheapest to the dearest.
        """
        cdef bint by_saturation = order == "saturation", smallest_last = order == "smallest-last"
        cdef int i
        with nogil:
            self.count_degrees()
            if smallest_last:
                self.put_smallest_last()
            for i in range(self.count):
                if not self.w.going():
                    break
                if not smallest_last:
                    self.bring_forward(i, by_saturation)
                self.colour(self.queue[i], slack)
                if by_saturation:
                    self.remove(self.queue[i])
                    self.saturate(self.queue[i])
        self.w.finish()
        return [self.queue[i] for i in range(self.count)]

    cdef void meet(self, int lesson) noexcept nogil:
        cdef int leader = self.m.lesson[lesson].leader
        self.w.s.work += 1
        if self.is_vertex[leader] and not self.is_near[leader]:
            self.is_near[leader] = True
            self.near[0] += 1
            self.near[self.near[0]] = leader

    cdef void find_neighbours(self, int leader) noexcept nogil:
        cdef const Model* m = self.m
        cdef const int* rows
        cdef const int* courses
        cdef uint64_t word
        cdef int lesson = leader, i, j, other
        self.near[0], self.is_near[leader] = 0, True
        while lesson >= 0:
            rows = m.pool + course_of(m, lesson).exclusive_rows
            for i in range(1, rows[0] + 1):
                courses = m.pool + m.row[rows[i]].courses
                for j in range(1, courses[0] + 1):
                    for other in range(m.course[courses[j]].first_lesson, m.course[courses[j]].last_lesson):
                        self.meet(other)
            for i in range(m.words):
                word = m.conflicts[m.lesson[lesson].course * m.words + i]
                while word:
                    self.meet(64 * i + lowest(word))
                    word &= word - 1
            lesson = m.lesson[lesson].mate
        self.is_near[leader] = False
        for i in range(1, self.near[0] + 1):
            self.is_near[self.near[i]] = False

    cdef void count_degrees(self) noexcept nogil:
        cdef int i, leader
        for i in range(self.count):
            if not self.w.going():
                return
            leader = self.queue[i]
            self.find_neighbours(leader)
            self.degree[leader] = self.near[0]
            self.free[leader] = domain(self.m, leader, self.w.s.b.now.length[leader])[0]

    cdef void remove(self, int leader) noexcept nogil:
        """Takes a vertex out of the graph, and leaves its neighbours in `near`."""
        cdef int i
        self.is_vertex[leader] = False
        self.find_neighbours(leader)
        for i in range(1, self.near[0] + 1):
            self.degree[self.near[i]] -= 1

    cdef void put_smallest_last(self) noexcept nogil:
        cdef int last, i, least
        for last in range(self.count - 1, 0, -1):
            if not self.w.going():
                return
            least = last
            for i in range(last):
                if self.degree[self.queue[i]] < self.degree[self.queue[least]]:
                    least = i
            self.w.s.work += last >> 2
            self.queue[least], self.queue[last] = self.queue[last], self.queue[least]
            self.remove(self.queue[last])

    cdef void bring_forward(self, int first, bint by_saturation) noexcept nogil:
        """Next is the vertex of largest degree; by saturation, among those with fewest free starts."""
        cdef int64_t urgency, top = 0
        cdef int i, chosen = -1
        for i in range(first, self.count):
            urgency = self.degree[self.queue[i]] - by_saturation * (<int64_t>self.free[self.queue[i]] << 32)
            if chosen < 0 or urgency > top:
                chosen, top = i, urgency
        self.w.s.work += (self.count - first) >> 2
        self.queue[first], self.queue[chosen] = self.queue[chosen], self.queue[first]

    cdef void saturate(self, int leader) noexcept nogil:
        cdef const int* length = self.w.s.b.now.length
        cdef int start = self.w.s.b.now.start[leader], i, other, time, cell
        for i in range(1, self.near[0] + 1 if start != UNPLACED else 0):
            other = self.near[i]
            for time in range(start - length[other] + 1, start + length[leader]):
                cell = other * self.m.times + time
                if allowed(self.m, other, time, length[other]) and not self.taken[cell]:
                    self.taken[cell] = True
                    self.free[other] -= 1

    cdef void put(self, int leader, int start) noexcept nogil:
        self.w.v.drop(leader, start)
        self.w.v.chooser.fill()
        self.w.s.evaluate()

    cdef void colour(self, int leader, double slack) noexcept nogil:
        """Of the starts without a clash, only those that break least are considered."""
        cdef const int* starts = domain(self.m, leader, self.w.s.b.now.length[leader])
        cdef double cheapest = INFINITY, dearest = -INFINITY
        cdef int64_t least = 0
        cdef int at, since = 1, chosen = UNPLACED, seen = 0
        for at in range(1, starts[0] + 1):
            self.cost[at] = INFINITY
            if self.w.v.in_the_way(leader, starts[at], False, 0) == 0:
                self.put(leader, starts[at])
                if self.w.s.hard_change < least:
                    least, since, cheapest, dearest = self.w.s.hard_change, at, INFINITY, -INFINITY
                if self.w.s.hard_change == least:
                    self.cost[at] = self.w.s.soft_change
                    cheapest, dearest = min(cheapest, self.cost[at]), max(dearest, self.cost[at])
                self.w.s.rollback()
        for at in range(since, starts[0] + 1 if cheapest < INFINITY else 0):
            if self.cost[at] <= cheapest + slack * (dearest - cheapest):
                seen += 1
                if seen == 1 or (slack and below(&self.w.s.seed, seen) == 0):
                    chosen = starts[at]
        if chosen != UNPLACED:
            self.put(leader, chosen)
            self.w.s.commit()
