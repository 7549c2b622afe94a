"""One timetable with its cost kept up to date.

A move is any number of calls to `place` and `choose`, then `evaluate` once, then `commit` or `rollback`
(which may also come without `evaluate`). Only masks and occupancy change at once; costs are worked out
from what was touched.
"""

from array import array

cimport cython
from libc.stdint cimport int64_t, uint16_t, uint64_t
from libc.string cimport memcpy

from engine.weekly.kernel.instance cimport Arena, Instance
from engine.weekly.kernel.measures cimport cost_of, deviation, limited
from engine.weekly.kernel.records cimport (
    UNPLACED, Cell, Change, Course, Lesson, Link, Mask, Model, Occupancy, Plan, RowDay, Term, TermKind,
    Watch, WatchKind,
)
from engine.weekly.kernel.terms cimport counted_measure, whole_sum


cdef inline void soil(State s, int row_day) noexcept nogil:
    s.row_days[s.row_day_count] = row_day
    s.row_day_count += not s.dirty[row_day]
    s.dirty[row_day] = True


cdef inline void count_in(
    State s, int row, int lesson, int start, int length, int sign, bint live
) noexcept nogil:
    """Adds a lesson to a row or takes it out. While rolling back, masks are restored apart."""
    cdef int edge = s.m.row[row].edge, time, row_day
    cdef Occupancy* there
    if edge:
        start, length = start + (length - 1 if edge == 2 else 0), 1
    for time in range(start, start + length):
        there = &s.b.occupancy[row * s.m.times + time]
        there.count += <uint16_t>sign
        there.owner ^= <uint16_t>lesson
        if live:
            row_day = row * s.m.days + s.m.day_of[time]
            s.b.mask[row_day].now ^= s.m.bit_of[time] * (there.count == (sign > 0))
            soil(s, row_day)


cdef inline void stamp_choice(
    State s, int lesson, int resource, int start, int length, int sign, bint live
) noexcept nogil:
    cdef const int* rows = s.m.pool + s.m.resource[resource].rows
    cdef int i, only
    for i in range(1, rows[0] + 1):
        only = s.m.row[rows[i]].only
        if not only or s.m.pool[only + s.m.lesson[lesson].course]:
            count_in(s, rows[i], lesson, start, length, sign, live)


cdef inline void stamp(State s, const Plan* plan, int lesson, int sign, bint live) noexcept nogil:
    cdef int start = plan.start[lesson], length = plan.length[lesson], i, time, row_day, day
    cdef const Course* course = &s.m.course[s.m.lesson[lesson].course]
    cdef const int* rows = s.m.pool + course.counted_rows
    cdef uint64_t bit
    if start == UNPLACED:
        return
    for i in range(1, rows[0] + 1):
        count_in(s, rows[i], lesson, start, length, sign, live)
    for i in range(course.roles):
        stamp_choice(s, lesson, plan.choice[s.m.lesson[lesson].choices + i], start, length, sign, live)
    s.work += rows[0] + course.roles + 2
    rows = s.m.pool + course.plain_rows
    for time in range(start, start + length):
        if s.m.words:
            s.b.present[time * s.m.words + (lesson >> 6)] ^= <uint64_t>1 << (lesson & 63)
        if live:
            day, bit = s.m.day_of[time], s.m.bit_of[time]
            for i in range(1, rows[0] + 1):
                row_day = rows[i] * s.m.days + day
                s.b.mask[row_day].now ^= bit
                soil(s, row_day)
            s.work += rows[0]


cdef inline void note(State s, int lesson) noexcept nogil:
    s.lessons[s.lesson_count] = lesson
    s.lesson_count += not s.noted[lesson]
    s.noted[lesson] = True


cdef inline void bump(State s, int term, int64_t amount) noexcept nogil:
    cdef Account* account = &s.account[term]
    s.terms[s.term_count] = term
    s.term_count += not account.touched
    account.touched = True
    account.pending += amount


cdef inline int64_t watched(const Model* m, const Watch* watch, const Plan* plan, int lesson) noexcept nogil:
    """What one lesson adds to the sum of a term that goes lesson by lesson."""
    cdef int start = plan.start[lesson], length = plan.length[lesson], resource
    if watch.kind == WatchKind.WATCH_UNPLACED:
        return length if start == UNPLACED else 0
    if watch.kind == WatchKind.WATCH_START:
        return 0 if start == UNPLACED else m.pool[m.pool[watch.table + length] + start]
    resource = plan.choice[m.lesson[lesson].choices + watch.role]
    if watch.kind == WatchKind.WATCH_SHARE:
        return <int64_t>watch.amount * length if resource == watch.table else 0
    if length == 0 or (start == UNPLACED and not watch.unplaced_too):
        return 0
    return <int64_t>m.pool[watch.table + resource] * (length if watch.amount else 1)


cdef inline void evaluate_links(State s, int lesson) noexcept nogil:
    cdef const Lesson* record = &s.m.lesson[lesson]
    cdef const int* before = s.m.pool + (s.seen[lesson] + 1) * (s.m.times + 1) + 1
    cdef const int* after = s.m.pool + (s.b.now.start[lesson] + 1) * (s.m.times + 1) + 1
    cdef const Link* link
    cdef const int* seen = s.seen
    cdef int64_t change = 0
    cdef int i, at
    for i in range(record.first, record.fused if s.with_soft else record.soft):
        link = &s.m.link[i]
        at = link.table + seen[link.other]
        if after[at] != before[at]:
            bump(s, link.term, after[at] - before[at])
    if s.with_soft:
        for i in range(record.fused, record.last):
            link = &s.m.link[i]
            at = link.table + seen[link.other]
            change += <int64_t>link.weight * (after[at] - before[at])
        s.soft_change += change
    s.seen[lesson] = s.b.now.start[lesson]
    s.work += (record.last - record.first) >> 1


cdef inline void evaluate_lesson(State s, int lesson) noexcept nogil:
    cdef const Lesson* record = &s.m.lesson[lesson]
    cdef const Course* course = &s.m.course[record.course]
    cdef const Watch* watch
    cdef int changes = 0, i
    if s.b.now.start[lesson] != s.was.start[lesson]:
        changes = Change.MOVED
        if s.b.now.start[lesson] == UNPLACED or s.was.start[lesson] == UNPLACED:
            changes |= Change.PLACED
        if record.first != record.last:
            evaluate_links(s, lesson)
    if s.b.now.length[lesson] != s.was.length[lesson]:
        changes |= Change.RESIZED
    for i in range(record.choices, record.choices + course.roles):
        if s.b.now.choice[i] != s.was.choice[i]:
            changes |= Change.RECHOSEN
    if not changes & course.changes:
        return
    s.work += course.last - course.first
    for i in range(course.first, course.last if s.with_soft else course.soft):
        watch = &s.m.watch[i]
        if not changes & watch.changes:
            continue
        if watch.kind == WatchKind.WATCH_WHOLE:
            bump(s, watch.term, 0)
        else:
            bump(s, watch.term, watched(&s.m, watch, &s.b.now, lesson) - watched(&s.m, watch, &s.was, lesson))


cdef inline int cell_value(State s, const Cell* cell, uint64_t mask) noexcept nogil:
    if cell.table:
        return <int>s.m.wide[cell.table + mask]
    s.work += 2
    return limited(cell, mask, counted_measure(&s.m, &s.b, cell))


cdef inline void evaluate_row_day(State s, int row_day) noexcept nogil:
    cdef const RowDay* record = &s.m.row_day[row_day]
    cdef Mask mask = s.b.mask[row_day]
    cdef const int* wholes
    cdef int i, value
    if mask.now == mask.was and not record.counted:
        return
    if record.table and s.with_soft:
        s.soft_change += s.m.wide[record.table + mask.now] - s.m.wide[record.table + mask.was]
    for i in range(record.first, record.last if s.with_soft else record.soft):
        value = cell_value(s, &s.m.cell[i], mask.now)
        if value != s.value[i]:
            bump(s, s.m.cell[i].term, value - s.value[i])
            s.cells[s.cell_count] = i
            s.cells[s.cell_count + 1] = value
            s.cell_count += 2
    if record.wholes:
        wholes = s.m.pool + record.wholes
        for i in range(1, wholes[0] + 1):
            if s.with_soft or s.m.term[wholes[i]].hard:
                bump(s, wholes[i], 0)


cdef inline void list_if_broken(State s, int term) noexcept nogil:
    cdef Account* account = &s.account[term]
    cdef bint is_broken = deviation(&s.m.term[term], account.sum) > 0
    if is_broken and not account.position:
        s.broken[0] += 1
        s.broken[s.broken[0]] = term
        account.position = s.broken[0]
    elif account.position and not is_broken:
        s.broken[account.position] = s.broken[s.broken[0]]
        s.account[s.broken[s.broken[0]]].position = account.position
        s.broken[0] -= 1
        account.position = 0


cdef inline void copy_lesson(const Model* m, const Plan* source, Plan* target, int lesson) noexcept nogil:
    cdef int i, first = m.lesson[lesson].choices
    target.start[lesson] = source.start[lesson]
    target.length[lesson] = source.length[lesson]
    for i in range(first, first + m.course[m.lesson[lesson].course].roles):
        target.choice[i] = source.choice[i]


cdef Plan new_plan(Arena arena, const Model* m) except *:
    cdef Plan plan
    plan.start = <int*>arena.keep(array("i", [UNPLACED]) * m.lessons)
    plan.length = <int*>arena.zeros(m.lessons, sizeof(int))
    plan.choice = <int*>arena.zeros(m.choices, sizeof(int))
    return plan


cdef tuple exported(const Model* m, const Plan* plan):
    return (
        array("i", (<char*>plan.start)[:m.lessons * sizeof(int)]),
        array("i", (<char*>plan.length)[:m.lessons * sizeof(int)]),
        array("i", (<char*>plan.choice)[:m.choices * sizeof(int)]),
    )


@cython.final
cdef class State:
    def __init__(self, Instance instance, plan, seed=0):
        cdef Arena arena = Arena()
        cdef const Model* m = &instance.model
        self.instance, self.arena, self.m = instance, arena, instance.model
        self.seed = seed & 0xFFFFFFFFFFFFFFFF
        self.with_soft = True
        self.b.now, self.was, self.best = new_plan(arena, m), new_plan(arena, m), new_plan(arena, m)
        self.b.mask = <Mask*>arena.zeros(m.rows * m.days, sizeof(Mask))
        self.b.occupancy = <Occupancy*>arena.zeros(m.rows * m.times, sizeof(Occupancy))
        self.b.present = <uint64_t*>arena.zeros(m.words * m.times, sizeof(uint64_t))
        self.b.scratch = <char*>arena.zeros(m.resources, 1)
        self.account = <Account*>arena.zeros(m.terms, sizeof(Account))
        self.broken = <int*>arena.zeros(m.terms + 1, sizeof(int))
        self.value = <int*>arena.zeros(m.cells, sizeof(int))
        self.seen = <int*>arena.keep(array("i", [UNPLACED]) * m.lessons)
        self.noted = <char*>arena.zeros(m.lessons, 1)
        self.dirty = <char*>arena.zeros(m.rows * m.days, 1)
        # One spare entry each, since these lists are written to before it is known whether they grow.
        self.lessons = <int*>arena.zeros(m.lessons + 1, sizeof(int))
        self.row_days = <int*>arena.zeros(m.rows * m.days + 1, sizeof(int))
        self.terms = <int*>arena.zeros(m.terms + 1, sizeof(int))
        self.cells = <int*>arena.zeros(2 * m.cells, sizeof(int))
        self.level_weights(0)
        self.recount()
        self.load(plan)

    cdef void place(self, int lesson, int start, int length) noexcept nogil:
        note(self, lesson)
        stamp(self, &self.b.now, lesson, -1, True)
        self.b.now.start[lesson] = start
        self.b.now.length[lesson] = length
        stamp(self, &self.b.now, lesson, 1, True)

    cdef void choose(self, int lesson, int role, int resource) noexcept nogil:
        cdef int* choice = &self.b.now.choice[self.m.lesson[lesson].choices + role]
        cdef int start = self.b.now.start[lesson], length = self.b.now.length[lesson]
        note(self, lesson)
        if self.m.travels:  # Every row of the lesson may have to be looked at again.
            stamp(self, &self.b.now, lesson, -1, True)
            choice[0] = resource
            stamp(self, &self.b.now, lesson, 1, True)
        elif start != UNPLACED:
            stamp_choice(self, lesson, choice[0], start, length, -1, True)
            stamp_choice(self, lesson, resource, start, length, 1, True)
        choice[0] = resource

    cdef void evaluate(self) noexcept nogil:
        cdef const Term* term
        cdef Account* account
        cdef int64_t before, after
        cdef int i
        self.hard_change = self.soft_change = 0
        self.penalty_change = 0
        for i in range(self.lesson_count):
            evaluate_lesson(self, self.lessons[i])
        for i in range(self.row_day_count):
            evaluate_row_day(self, self.row_days[i])
        self.work += self.row_day_count + self.term_count
        for i in range(self.term_count):
            term, account = &self.m.term[self.terms[i]], &self.account[self.terms[i]]
            if term.kind > TermKind.MISSING:
                account.pending = whole_sum(&self.m, &self.b, term) - account.sum
                self.work += 8
            if account.pending:
                before, after = deviation(term, account.sum), deviation(term, account.sum + account.pending)
                if term.hard:
                    self.hard_change += cost_of(term, after) - cost_of(term, before)
                    self.penalty_change += account.boost * (after - before)
                else:
                    self.soft_change += cost_of(term, after) - cost_of(term, before)

    cdef void commit(self) noexcept nogil:
        cdef Account* account
        cdef int i
        if self.hard_change > 0 or (self.hard_change == 0 and self.soft_change > 0):
            self.keep_best()
        for i in range(self.lesson_count):
            copy_lesson(&self.m, &self.b.now, &self.was, self.lessons[i])
            self.seen[self.lessons[i]] = self.was.start[self.lessons[i]]
            self.noted[self.lessons[i]] = False
        for i in range(self.row_day_count):
            self.b.mask[self.row_days[i]].was = self.b.mask[self.row_days[i]].now
            self.dirty[self.row_days[i]] = False
        for i in range(0, self.cell_count, 2):
            self.value[self.cells[i]] = self.cells[i + 1]
        for i in range(self.term_count):
            account = &self.account[self.terms[i]]
            account.sum += account.pending
            account.pending = account.touched = 0
            if self.m.term[self.terms[i]].hard:
                list_if_broken(self, self.terms[i])
        self.lesson_count = self.row_day_count = self.term_count = self.cell_count = 0
        self.hard += self.hard_change
        self.soft += self.soft_change
        if self.hard < self.best_hard or (self.hard == self.best_hard and self.soft < self.best_soft):
            self.best_hard, self.best_soft, self.at_best = self.hard, self.soft, True

    cdef void rollback(self) noexcept nogil:
        cdef int i, lesson
        for i in range(self.lesson_count):
            lesson = self.lessons[i]
            stamp(self, &self.b.now, lesson, -1, False)
            stamp(self, &self.was, lesson, 1, False)
            copy_lesson(&self.m, &self.was, &self.b.now, lesson)
            self.seen[lesson] = self.was.start[lesson]
            self.noted[lesson] = False
        for i in range(self.row_day_count):
            self.b.mask[self.row_days[i]].now = self.b.mask[self.row_days[i]].was
            self.dirty[self.row_days[i]] = False
        for i in range(self.term_count):
            self.account[self.terms[i]].pending = self.account[self.terms[i]].touched = 0
        self.lesson_count = self.row_day_count = self.term_count = self.cell_count = 0

    cdef void level_weights(self, double kept) noexcept nogil:
        """Keeps only a share of the weight that each term has gained.

        An unplaced lesson also escapes its soft costs, so it must be dearer than other faults.
        """
        cdef int term
        cdef double base
        for term in range(self.m.terms):
            base = 2 if self.with_soft and self.m.term[term].kind == TermKind.MISSING else 1
            self.account[term].boost = base + (self.account[term].boost - base) * kept

    cdef void keep_best(self) noexcept nogil:
        """The best timetable is copied only when search is about to leave it."""
        if self.at_best:
            memcpy(self.best.start, self.was.start, self.m.lessons * sizeof(int))
            memcpy(self.best.length, self.was.length, self.m.lessons * sizeof(int))
            memcpy(self.best.choice, self.was.choice, self.m.choices * sizeof(int))
            self.at_best = False

    cdef void adopt(self, const Plan* plan) noexcept nogil:
        """Moves to a whole other timetable."""
        cdef int lesson, role, first
        for lesson in range(self.m.lessons):
            self.place(lesson, UNPLACED, plan.length[lesson])
        for lesson in range(self.m.lessons):
            first = self.m.lesson[lesson].choices
            for role in range(self.m.course[self.m.lesson[lesson].course].roles):
                self.choose(lesson, role, plan.choice[first + role])
            self.place(lesson, plan.start[lesson], plan.length[lesson])
        self.evaluate()
        self.commit()

    cdef void recount(self) noexcept nogil:
        """Works out every cost from nothing, and takes the timetable as the best so far."""
        cdef const Model* m = &self.m
        cdef const Course* course
        cdef const Link* link
        cdef int i, lesson, at, amount
        cdef int64_t cost
        self.hard = self.soft = 0
        for i in range(m.terms):
            self.account[i].sum = m.term[i].base
        for lesson in range(m.lessons):
            course = &m.course[m.lesson[lesson].course]
            for i in range(course.first, course.last):
                if m.watch[i].kind != WatchKind.WATCH_WHOLE:
                    self.account[m.watch[i].term].sum += watched(m, &m.watch[i], &self.was, lesson)
            for i in range(m.lesson[lesson].first, m.lesson[lesson].last):
                link = &m.link[i]
                if link.other < lesson:
                    at = (self.seen[lesson] + 1) * (m.times + 1) + self.seen[link.other] + 1
                    amount = m.pool[link.table + at]
                    if i < m.lesson[lesson].fused:
                        self.account[link.term].sum += amount
                    else:
                        self.soft += <int64_t>link.weight * amount
        for lesson in range(m.rows * m.days):
            if m.row_day[lesson].table:
                self.soft += m.wide[m.row_day[lesson].table + self.b.mask[lesson].now]
            for i in range(m.row_day[lesson].first, m.row_day[lesson].last):
                self.value[i] = cell_value(self, &m.cell[i], self.b.mask[lesson].now)
                self.account[m.cell[i].term].sum += self.value[i]
        for i in range(m.terms):
            if m.term[i].kind > TermKind.MISSING:
                self.account[i].sum = whole_sum(m, &self.b, &m.term[i])
            cost = cost_of(&m.term[i], deviation(&m.term[i], self.account[i].sum))
            if m.term[i].hard:
                self.hard += cost
                list_if_broken(self, i)
            else:
                self.soft += cost
        if not self.with_soft:
            self.soft = 0
        self.best_hard, self.best_soft, self.at_best = self.hard, self.soft, True

    def load(self, plan):
        """Starts again from the given starts, lengths and choices."""
        cdef Plan given
        cdef Arena arena = Arena()
        starts, lengths, choices = plan
        if (len(starts), len(lengths), len(choices)) != (self.m.lessons, self.m.lessons, self.m.choices):
            raise ValueError("The timetable belongs to another problem.")
        given.start, given.length = <int*>arena.keep(starts), <int*>arena.keep(lengths)
        given.choice = <int*>arena.keep(choices)
        self.adopt(&given)
        self.best_hard, self.best_soft, self.at_best = self.hard, self.soft, True

    def count_soft(self, bint wanted):
        """Soft rules can be left out while looking for a valid timetable. The best so far is forgotten."""
        self.with_soft = wanted
        self.recount()

    def return_to_best(self):
        self.keep_best()
        self.adopt(&self.best)

    def soft_of_best(self):
        """Also while soft rules are left out, when it is worked out from nothing."""
        return self.best_soft if self.with_soft else State(self.instance, self.best_plan()).soft

    def current(self):
        return exported(&self.m, &self.was)

    def best_plan(self):
        return exported(&self.m, &self.was if self.at_best else &self.best)

    def price(self, changes, bint keep=False):
        """The change in hard and soft cost if lessons took these starts and choices."""
        cdef int lesson, start, role, resource
        for lesson, start, _choices in changes:
            if not 0 <= lesson < self.m.lessons:
                raise ValueError("There is no such lesson.")
            if not UNPLACED <= start <= self.m.times - self.was.length[lesson]:
                raise ValueError("The lesson would run past the end of the week.")
        for lesson, _start, choices in changes:
            self.place(lesson, UNPLACED, self.was.length[lesson])
            for role, resource in enumerate(choices):
                self.choose(lesson, role, resource)
        for lesson, start, _choices in changes:
            self.place(lesson, start, self.was.length[lesson])
        self.evaluate()
        found = self.hard_change, self.soft_change
        if keep:
            self.commit()
        else:
            self.rollback()
        return found
