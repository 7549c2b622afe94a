"""A running guess at what a Kempe chain will cost, so that most bad chains end after a lesson or two.

It touches nothing in the state. It is exact for rules that read masks, where two windows trade places,
and it knows nothing of rooms, cuts and joins. It only ever rejects: what passes is evaluated in full.
"""

cimport cython
from libc.stdint cimport int64_t, uint64_t

from engine.weekly.kernel.measures cimport cost_of, deviation
from engine.weekly.kernel.records cimport (
    Cell, Course, Lesson, Link, Model, RowDay, Term, Watch, WatchKind, tied_start,
)
from engine.weekly.kernel.state cimport State

cdef enum:
    ROOM = 4096  # For changes to row-days and to terms. A chain that makes more is no longer guessed at.


cdef struct Hop:  # Some periods going to another place, perhaps on another day.
    uint64_t bits, start_bit, end_bit  # At the source.
    int source, target, left, right  # The days, and the shift within the day.
    bint whole, flexible


cdef inline void push(Forecast f, int term, int64_t amount) noexcept nogil:
    cdef const Term* record = &f.m.term[term]
    cdef int64_t total = f.s.account[term].sum + f.drift[term]
    cdef int64_t before = deviation(record, total), after = deviation(record, total + amount)
    if f.term_count == ROOM:
        return
    f.drift[term] += amount
    f.terms[f.term_count] = term
    f.term_count += 1
    if record.hard:
        f.total += f.price * f.s.account[term].boost * (after - before)
    else:
        f.total += cost_of(record, after) - cost_of(record, before)


cdef void push_cells(Forecast f, const RowDay* record, uint64_t before, uint64_t after) noexcept nogil:
    cdef const int64_t* wide = f.m.wide
    cdef const Cell* cell
    cdef int i
    for i in range(record.first, record.last if f.s.with_soft else record.soft):
        cell = &f.m.cell[i]
        if cell.table and wide[cell.table + after] != wide[cell.table + before]:
            push(f, cell.term, wide[cell.table + after] - wide[cell.table + before])


cdef inline int64_t flip(Forecast f, int row_day, uint64_t bits) noexcept nogil:
    """Gives the change in the row-day's own table, which is quicker to add up outside the total."""
    cdef const RowDay* record = &f.m.row_day[row_day]
    cdef uint64_t before = f.s.b.mask[row_day].was ^ f.flipped[row_day], after = before ^ bits
    f.flipped[row_day] ^= bits
    f.row_days[f.row_day_count] = row_day
    f.row_day_count += 1
    if record.first != record.last:
        push_cells(f, record, before, after)
    return f.m.wide[record.table + after] - f.m.wide[record.table + before] if record.table else 0


cdef inline void hop_along(Forecast f, const int* rows, const Hop* hop) noexcept nogil:
    cdef uint64_t bits, there, landing
    cdef int64_t change = 0
    cdef int i, edge, base
    for i in range(1, 1 + min(rows[0], (ROOM - f.row_day_count) // 2)):
        edge, base = f.m.row[rows[i]].edge, rows[i] * f.m.days
        bits = hop.bits if not edge else hop.start_bit if edge == 1 else hop.end_bit
        there = f.s.b.mask[base + hop.target].was
        # Where the row is busy at the target, another lesson comes the other way and nothing changes.
        landing = (bits << hop.left >> hop.right) & ~there
        if not landing:
            continue
        if hop.whole or not edge:
            change += flip(f, base + hop.source, landing << hop.right >> hop.left)
        if edge and hop.flexible:
            bits = hop.bits << hop.left >> hop.right
            if (there ^ f.flipped[base + hop.target]) & (bits << 1 | bits >> 1):
                continue  # It will be joined to its neighbour.
        change += flip(f, base + hop.target, landing)
    if f.s.with_soft:
        f.total += change
    f.s.work += rows[0]


cdef inline void follow_links(
    Forecast f, const Lesson* record, int start, int goal, const unsigned int* chained, unsigned int move
) noexcept nogil:
    cdef const int* before = f.m.pool + (start + 1) * (f.m.times + 1) + 1
    cdef const int* after = f.m.pool + (goal + 1) * (f.m.times + 1) + 1
    cdef const int* starts = f.s.was.start
    cdef const Link* link
    cdef int64_t fused = 0
    cdef int i, at, change
    for i in range(record.first, record.last if f.s.with_soft else record.soft):
        link = &f.m.link[i]
        at = starts[link.other]
        change = after[link.table + at] - before[link.table + at]
        if at == goal or (at == start and chained[link.other] == move):
            continue  # Most likely it moves too, and keeps its distance.
        if i >= record.fused:
            fused += <int64_t>link.weight * change
        elif change:
            push(f, link.term, change)
    f.total += fused
    f.s.work += (record.last - record.first) >> 1


@cython.final
cdef class Forecast:
    def __init__(self, State state):
        self.s, self.m = state, &state.m
        self.flipped = <uint64_t*>state.arena.zeros(self.m.rows * self.m.days, sizeof(uint64_t))
        self.drift = <int64_t*>state.arena.zeros(self.m.terms, sizeof(int64_t))
        self.row_days = <int*>state.arena.zeros(ROOM, sizeof(int))
        self.terms = <int*>state.arena.zeros(ROOM, sizeof(int))

    cdef void clear(self) noexcept nogil:
        cdef int i
        for i in range(self.row_day_count):
            self.flipped[self.row_days[i]] = 0
        for i in range(self.term_count):
            self.drift[self.terms[i]] = 0
        self.row_day_count = self.term_count = 0
        self.total = 0

    cdef double add(
        self, int leader, int first, int length, int shift, const unsigned int* chained, unsigned int move
    ) noexcept nogil:
        """Counts some periods of a placed lesson as shifted to an allowed start. Gives the total so far."""
        cdef const Model* m = self.m
        cdef const Course* course
        cdef const Watch* watch
        cdef const int* costs
        cdef int lesson = leader, goal = first + shift, start, last, i
        cdef Hop hop
        hop.whole = length == self.s.b.now.length[leader]
        while lesson >= 0:
            course, start = &m.course[m.lesson[lesson].course], tied_start(m, lesson, first)
            shift = tied_start(m, lesson, goal) - start
            if hop.whole:
                length = self.s.b.now.length[lesson]
            last = start + length - 1
            hop.source, hop.target, hop.flexible = m.day_of[start], m.day_of[start + shift], course.flexible
            if m.day_of[last] == hop.source and m.day_of[last + shift] == hop.target:
                hop.start_bit, hop.end_bit = m.bit_of[start], m.bit_of[last]
                hop.bits = (hop.end_bit << 1) - hop.start_bit
                i = shift - m.first_time[hop.target] + m.first_time[hop.source]
                hop.left, hop.right = max(i, 0), max(-i, 0)
                hop_along(self, m.pool + course.counted_rows, &hop)
                hop_along(self, m.pool + course.plain_rows, &hop)
            if m.lesson[lesson].first != m.lesson[lesson].last:
                follow_links(self, &m.lesson[lesson], start, start + shift, chained, move)
            for i in range(course.first, course.last if self.s.with_soft else course.soft):
                watch = &m.watch[i]
                if watch.kind == WatchKind.WATCH_START and hop.whole:
                    costs = m.pool + m.pool[watch.table + length]
                    push(self, watch.term, costs[start + shift] - costs[start])
            lesson = m.lesson[lesson].mate
        return self.total
