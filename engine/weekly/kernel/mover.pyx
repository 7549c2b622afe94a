"""Moves in time that never make a clash: Kempe chains, ejection chains, splits and joins.

Each changes the state and says whether it could be made. The caller then evaluates it, or rolls it back.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t
from libc.stdlib cimport abs

from engine.weekly.kernel.bits cimport any_of, below, lowest
from engine.weekly.kernel.chooser cimport Chooser, role_of
from engine.weekly.kernel.forecast cimport Forecast
from engine.weekly.kernel.records cimport (
    NOBODY, UNPLACED, Cell, Course, Model, Occupancy, Term, TermKind, tied_start,
)
from engine.weekly.kernel.state cimport State
from engine.weekly.kernel.terms cimport in_row

cdef enum:
    BLOCKED = -1
    MANY_ROWS = 16
    PATIENCE = 8  # Lessons of a chain that are found before any with many rows is forecast.


cdef inline int sight(Mover v, int lesson, int count, int most) noexcept nogil:
    cdef int leader = v.m.lesson[lesson].leader
    if v.sighted[leader] == v.search:
        return count
    if count == most or v.m.lesson[leader].locked:
        return BLOCKED
    v.sighted[leader] = v.search
    v.found[count] = leader
    return count + 1


cdef inline int look_along(Mover v, const int* rows, int time, int count, int most) noexcept nogil:
    cdef Occupancy there
    cdef int i
    for i in range(1, rows[0] + 1):
        there = v.s.b.occupancy[rows[i] * v.m.times + time]
        if there.count:
            count = sight(v, there.owner, count, most) if there.count == 1 else BLOCKED
            if count == BLOCKED:
                break
    return count


cdef inline int look_among(Mover v, int course, int time, int count, int most) noexcept nogil:
    cdef const uint64_t* clashing = v.m.conflicts + course * v.m.words
    cdef const uint64_t* present = v.s.b.present + time * v.m.words
    cdef uint64_t word
    cdef int i
    for i in range(v.m.words):
        word = clashing[i] & present[i]
        while word:
            count = sight(v, 64 * i + lowest(word), count, most)
            if count == BLOCKED:
                return count
            word &= word - 1
    return count


cdef inline void enlist(Mover v, int leader, int side) noexcept nogil:
    v.chained[leader] = v.move
    v.side[leader] = side
    v.chain[v.length] = leader
    v.length += 1


cdef inline bint promising(Mover v, int leader, int first, int length, int shift) noexcept nogil:
    """Adds some periods of a lesson to the forecast, and says whether the chain is worth going on with."""
    return allowed(v.m, leader, first + shift, length) and (
        v.forecast.add(leader, first, length, shift, v.chained, v.move) <= v.hopeless
    )


cdef inline bint dear_to_forecast(Mover v, int leader) noexcept nogil:
    """It has so many rows that finding what is in its way, from the sets of clashes, is far quicker."""
    cdef const Course* course = course_of(v.m, leader)
    return v.m.words and v.m.pool[course.counted_rows] + v.m.pool[course.plain_rows] >= MANY_ROWS


cdef inline bint foresee(Mover v, int first, const int* shift) noexcept nogil:
    """Adds the chain's lessons from `first` on to the forecast."""
    cdef int i, leader, side
    for i in range(first, v.length):
        leader = v.chain[i]
        side = v.side[leader]
        if not promising(v, leader, v.s.b.now.start[leader], v.s.b.now.length[leader], shift[side]):
            return False
    return True


cdef void enlist_company(Mover v, int leader) noexcept nogil:
    cdef const int* companions = v.m.pool + course_of(v.m, leader).companions
    cdef const int* start = v.s.b.now.start
    cdef const int* length = v.s.b.now.length
    cdef int i, other
    for i in range(1, companions[0] + 1):
        for other in range(v.m.course[companions[i]].first_lesson, v.m.course[companions[i]].last_lesson):
            if (
                start[other] != UNPLACED
                and start[other] <= start[leader] + length[leader]
                and start[leader] <= start[other] + length[other]
                and v.m.day_of[start[other]] == v.m.day_of[start[leader]]
                and v.chained[other] != v.move
                and not v.m.lesson[other].locked
            ):
                enlist(v, other, v.side[leader])


cdef int part_within(Mover v, int leader, int first, int end) noexcept nogil:
    """Cuts a flexible lesson down to the part that lies within some times, as far as it may be cut."""
    cdef int tail = v.split(leader, first - v.s.b.now.start[leader])
    if tail >= 0:
        leader = tail
    v.split(leader, end - v.s.b.now.start[leader])
    return leader


cdef inline void slide(Mover v, int leader, int start) noexcept nogil:
    """Moves a leader and its mates, with their choices as they are."""
    cdef int lesson = leader
    while lesson >= 0:
        v.s.place(lesson, tied_start(v.m, lesson, start), v.s.b.now.length[lesson])
        lesson = v.m.lesson[lesson].mate


cdef void ask_for_another(Mover v, int lesson) noexcept nogil:
    cdef int roles = course_of(v.m, lesson).roles, role = below(&v.s.seed, roles)
    cdef const int* candidates
    if roles:
        candidates = v.m.pool + role_of(v.m, lesson, role).candidates
        if candidates[0]:
            v.chooser.take(lesson, role, any_of(&v.s.seed, candidates), False)


cdef bint same_choices(Mover v, int one, int other) noexcept nogil:
    cdef const int* choice = v.s.b.now.choice
    cdef int role
    while one >= 0:
        for role in range(course_of(v.m, one).roles):
            if choice[v.m.lesson[one].choices + role] != choice[v.m.lesson[other].choices + role]:
                return False
        one, other = v.m.lesson[one].mate, v.m.lesson[other].mate
    return True


cdef void evict_for_roles(Mover v, int leader) noexcept nogil:
    """For each required role still empty, takes off the grid some lesson that holds a candidate."""
    cdef int lesson = leader, role, _attempt, resource, other
    cdef const int* candidates
    while lesson >= 0:
        for role in range(course_of(v.m, lesson).roles):
            candidates = v.m.pool + role_of(v.m, lesson, role).candidates
            if not role_of(v.m, lesson, role).required or not candidates[0]:
                continue
            for _attempt in range(3):
                if v.s.b.now.choice[v.m.lesson[lesson].choices + role] != NOBODY:
                    break
                resource = any_of(&v.s.seed, candidates)
                other = v.chooser.holder(resource, v.s.b.now.start[lesson], v.s.b.now.length[lesson])
                if other < 0 or v.m.lesson[other].locked:
                    continue
                if v.chained[v.m.lesson[other].leader] != v.move:
                    enlist(v, v.m.lesson[other].leader, 0)
                    v.lift(v.m.lesson[other].leader)
                    v.s.choose(lesson, role, resource)
        lesson = v.m.lesson[lesson].mate


cdef void settle(Mover v, int leader, int start, int count) noexcept nogil:
    """Puts a lesson at a start in place of the `count` lessons just found there, which join the chain."""
    cdef int i
    for i in range(count):
        enlist(v, v.found[i], 0)
        v.lift(v.found[i])
    v.lift(leader)
    v.drop(leader, start)
    if not v.chooser.fill():
        evict_for_roles(v, leader)


cdef void resettle(Mover v, int leader, int vacated, bint may_eject) noexcept nogil:
    """Finds an ejected lesson a free start, the one just vacated first, or else ejects one more."""
    cdef int length = v.s.b.now.length[leader]
    cdef const int* starts = domain(v.m, leader, length)
    cdef int at = below(&v.s.seed, starts[0]), fallback = UNPLACED, _step, count
    if allowed(v.m, leader, vacated, length) and v.in_the_way(leader, vacated, False, 0) == 0:
        settle(v, leader, vacated, 0)
        return
    for _step in range(starts[0]):
        at = at + 1 if at < starts[0] else 1
        if starts[at] == v.s.was.start[leader]:
            continue
        count = v.in_the_way(leader, starts[at], False, may_eject and fallback == UNPLACED)
        if count == 0:
            settle(v, leader, starts[at], 0)
            return
        if count == 1 and v.chained[v.found[0]] != v.move:
            fallback = starts[at]
    if fallback != UNPLACED:
        settle(v, leader, fallback, v.in_the_way(leader, fallback, False, 1))


@cython.final
cdef class Mover:
    def __init__(self, State state):
        cdef int lessons = state.m.lessons
        self.s, self.m, self.chooser = state, &state.m, Chooser(state)
        self.forecast, self.hopeless, self.unlikely = Forecast(state), INFINITY, INFINITY
        self.found = <int*>state.arena.zeros(lessons, sizeof(int))
        self.chain = <int*>state.arena.zeros(lessons, sizeof(int))
        self.goal = <int*>state.arena.zeros(lessons, sizeof(int))
        self.side = <char*>state.arena.zeros(lessons, 1)
        self.chained = <unsigned int*>state.arena.zeros(lessons, sizeof(int))
        self.sighted = <unsigned int*>state.arena.zeros(lessons, sizeof(int))

    cdef int in_the_way(self, int leader, int start, bint by_choices, int most) noexcept nogil:
        """Lists in `found` the leaders that it would clash with. BLOCKED if one is locked, or too many."""
        cdef const Model* m = self.m
        cdef const Course* course
        cdef const int* rows
        cdef int count = 0, lesson = leader, first, time, role, resource
        self.search = fresh(self.search, self.sighted, m.lessons)
        self.sighted[leader] = self.search
        while lesson >= 0:
            course, first = course_of(m, lesson), tied_start(m, lesson, start)
            self.s.work += 2 + (m.words >> 2)
            for time in range(first, first + self.s.b.now.length[lesson]):
                count = look_along(self, m.pool + course.exclusive_rows, time, count, most)
                if m.words and count != BLOCKED:
                    count = look_among(self, m.lesson[lesson].course, time, count, most)
                for role in range(course.roles):
                    if count != BLOCKED and (by_choices or role_of(m, lesson, role).sticky):
                        resource = self.s.b.now.choice[m.lesson[lesson].choices + role]
                        rows = m.pool + m.resource[resource].exclusive_rows
                        count = look_along(self, rows, time, count, most)
                if count == BLOCKED:
                    return BLOCKED
            lesson = m.lesson[lesson].mate
        return count

    cdef void lift(self, int leader) noexcept nogil:
        while leader >= 0 and self.s.b.now.start[leader] != UNPLACED:
            self.s.place(leader, UNPLACED, self.s.b.now.length[leader])
            leader = self.m.lesson[leader].mate

    cdef void drop(self, int leader, int start) noexcept nogil:
        """Places a lifted lesson where nothing fixed is in its way. Its roles wait for the chooser."""
        cdef int lesson = leader, role
        while lesson >= 0:
            for role in range(course_of(self.m, lesson).roles):
                self.chooser.release(lesson, role, self.s.b.now.choice[self.m.lesson[lesson].choices + role])
            lesson = self.m.lesson[lesson].mate
        slide(self, leader, start)

    cdef bint kempe(self, int leader, int target, int manner, int most) noexcept nogil:
        """Moves a lesson; those in its way move as far the other way, and so on, up to `most` lessons."""
        cdef const Model* m = self.m
        cdef const int* start = self.s.b.now.start
        cdef const int* length = self.s.b.now.length
        cdef int[2] shift
        cdef int at = 0, low, high, lesson, goal, side, i, other, count
        cdef int foreseen = 0, first, part, patience = PATIENCE if dear_to_forecast(self, leader) else 0
        cdef bint simple = m.choices == 0, foreseeing, eager
        shift[0] = target - start[leader]
        if shift[0] == 0:
            return False
        self.move, self.length = fresh(self.move, self.chained, m.lessons), 0
        enlist(self, leader, 0)
        if manner & Manner.WITH_COMPANY:
            enlist_company(self, leader)
            if self.length == 1:
                return False
        low, high = start[leader], start[leader] + length[leader]
        for i in range(1, self.length):
            other = self.chain[i]
            low, high = min(low, start[other]), max(high, start[other] + length[other])
        # What a block slides over hops to its other end.
        shift[1] = -shift[0] if abs(shift[0]) >= high - low else (low - high if shift[0] > 0 else high - low)
        foreseeing = self.hopeless < INFINITY and shift[1] == -shift[0]
        self.forecast.clear()
        while at < self.length:
            lesson = self.chain[at]
            side = self.side[lesson]
            goal = self.goal[at] = start[lesson] + shift[side]
            at += 1
            if not allowed(m, lesson, goal, length[lesson]):
                return False
            i = goal if side else start[lesson]
            low, high = min(low, i), max(high, i + length[lesson])
            simple &= m.lesson[lesson].mate < 0
            if manner & Manner.ALL_WITH_COMPANY:
                enlist_company(self, lesson)
            eager = foreseeing and self.length > patience
            if eager:
                if not foresee(self, foreseen, shift):
                    return False
                foreseen = self.length
            count = self.in_the_way(lesson, goal, manner & Manner.KEEP_CHOICES, most)
            if count == BLOCKED:
                return False
            for i in range(count):
                other = self.found[i]
                if self.chained[other] == self.move:
                    continue
                first, part = start[other], length[other]
                if manner & Manner.CUT and course_of(m, other).flexible:
                    first = max(first, goal)
                    part = min(start[other] + part, goal + length[lesson]) - first
                if self.length >= most:
                    return False
                if eager and not promising(self, other, first, part, -shift[side]):
                    return False
                if part < length[other]:
                    other = part_within(self, other, first, first + part)
                enlist(self, other, 1 - side)
                foreseen += eager
        if (foreseeing and not foresee(self, foreseen, shift)) or self.forecast.total > self.unlikely:
            return False

        if simple and high - low <= abs(shift[0]):  # Two windows trade places, so nothing can collide.
            for i in range(self.length):
                self.s.place(self.chain[i], self.goal[i], length[self.chain[i]])
        else:
            for i in range(self.length):
                self.lift(self.chain[i])
            for i in range(self.length):
                if fixed_in_the_way(self, self.chain[i], self.goal[i]):
                    self.chooser.forget()
                    return False
                self.drop(self.chain[i], self.goal[i])
            self.chooser.fill()
            if manner & Manner.NEW_CHOICE:
                ask_for_another(self, leader)
        if manner & Manner.JOIN:
            for i in range(self.length):
                if course_of(m, self.chain[i]).flexible:
                    self.join(self.chain[i])
        return True

    cdef bint insert(self, int leader, int target, int depth) noexcept nogil:
        """Puts a lesson at a start and ejects what is in its way.

        With a depth, the ejected go to free starts, and all but the last of that many may eject one more.
        Whatever finds no place stays unplaced.
        """
        cdef int vacated = self.s.b.now.start[leader], at = 1, most = self.m.lessons, count
        if self.hopeless < INFINITY and self.s.with_soft and dear_to_forecast(self, leader):
            most = 1 + below(&self.s.seed, 2) + (vacated == UNPLACED)  # More are seldom accepted.
        count = self.in_the_way(leader, target, False, most)
        if count == BLOCKED or target == vacated:
            return False
        self.move, self.length = fresh(self.move, self.chained, self.m.lessons), 0
        if vacated != UNPLACED and self.hopeless < INFINITY:
            self.forecast.clear()
            if not promising(self, leader, vacated, self.s.b.now.length[leader], target - vacated):
                return False
        enlist(self, leader, 0)
        settle(self, leader, target, count)
        while depth and at < self.length:
            resettle(self, self.chain[at], vacated, at < depth)
            at += 1
        for at in range(self.length):
            if course_of(self.m, self.chain[at]).flexible and below(&self.s.seed, 8):
                self.join(self.chain[at])
        return True

    cdef int split(self, int leader, int head) noexcept nogil:
        """Cuts a flexible lesson after `head` periods. Gives the rest, or -1 if it cannot be cut there."""
        cdef int start = self.s.b.now.start[leader], rest = self.s.b.now.length[leader] - head
        cdef int spare = course_of(self.m, leader).first_lesson, tail, role
        if start == UNPLACED:
            if not (domain(self.m, leader, head)[0] and domain(self.m, leader, rest)[0]):
                return -1
        elif not (allowed(self.m, leader, start, head) and allowed(self.m, leader, start + head, rest)):
            return -1
        while self.s.b.now.length[spare]:  # It has a lesson for each period, so one is spare.
            spare += 1
        tail = spare
        while leader >= 0:
            self.s.place(leader, start, head)
            for role in range(course_of(self.m, leader).roles):
                self.s.choose(tail, role, self.s.b.now.choice[self.m.lesson[leader].choices + role])
            self.s.place(tail, start if start == UNPLACED else start + head, rest)
            leader, tail = self.m.lesson[leader].mate, self.m.lesson[tail].mate
        return spare

    cdef bint join(self, int leader) noexcept nogil:
        """Makes one lesson of a flexible one and its neighbour of the same course."""
        cdef const int* start = self.s.b.now.start
        cdef const int* length = self.s.b.now.length
        cdef int other, first, total, gap
        if start[leader] == UNPLACED:
            return False
        for other in range(course_of(self.m, leader).first_lesson, course_of(self.m, leader).last_lesson):
            first, total = min(start[leader], start[other]), length[leader] + length[other]
            gap = start[other] - start[leader]
            if (
                first != UNPLACED
                and (gap == length[leader] or -gap == length[other])
                and allowed(self.m, leader, first, total)
                and not self.m.lesson[other].locked
                and same_choices(self, leader, other)
            ):
                while leader >= 0:
                    self.s.place(other, UNPLACED, 0)
                    self.s.place(leader, first, total)
                    leader, other = self.m.lesson[leader].mate, self.m.lesson[other].mate
                return True
        return False

    cdef int beside_company(self, int leader) noexcept nogil:
        """A start at or next to a random lesson that belongs with it. It may not be allowed."""
        cdef const int* companions = self.m.pool + course_of(self.m, leader).companions
        cdef const Course* course
        cdef int other, way, _attempt
        for _attempt in range(4 if companions[0] else 0):
            course = &self.m.course[any_of(&self.s.seed, companions)]
            other = course.first_lesson + below(&self.s.seed, course.last_lesson - course.first_lesson)
            if other < course.last_lesson and other != leader and self.s.b.now.start[other] != UNPLACED:
                way = below(&self.s.seed, 2 if course == course_of(self.m, leader) else 4)
                if way == 0:
                    return self.s.b.now.start[other] + self.s.b.now.length[other]
                return self.s.b.now.start[other] - (self.s.b.now.length[leader] if way == 1 else 0)
        return UNPLACED

    cdef bint rechoose(self, int leader, bint whole_group) noexcept nogil:
        """Gives a random role, of the lesson or of a mate, a random candidate."""
        cdef int lesson = leader, chosen = -1, roles = 0, role, at, resource
        cdef const int* candidates
        while lesson >= 0:
            roles += course_of(self.m, lesson).roles
            if below(&self.s.seed, roles) < course_of(self.m, lesson).roles:
                chosen = lesson
            lesson = self.m.lesson[lesson].mate
        if chosen < 0:
            return False
        role = below(&self.s.seed, course_of(self.m, chosen).roles)
        if whole_group and not role_of(self.m, chosen, role).group:
            return False
        candidates = self.m.pool + role_of(self.m, chosen, role).candidates
        at = below(&self.s.seed, candidates[0] + (not role_of(self.m, chosen, role).required))
        resource = candidates[at + 1] if at < candidates[0] else NOBODY
        return self.chooser.take(chosen, role, resource, whole_group)

    cdef int culprit(self, int term) noexcept nogil:
        """The leader of a random lesson that may be to blame for a broken term; -1 if none turned up."""
        cdef const Model* m = self.m
        cdef const Term* record = &m.term[term]
        cdef const int* courses = m.pool + record.culprits
        cdef const Course* course
        cdef int day = blamed_day(self, record), lesson, start, _attempt
        if not courses[0]:
            return -1
        if record.kind == TermKind.MISSING:
            return unplaced_leader(self, &m.course[courses[1]])
        for _attempt in range(8 + 2 * courses[0]):
            course = &m.course[any_of(&self.s.seed, courses)]
            lesson = course.first_lesson + below(&self.s.seed, course.last_lesson - course.first_lesson)
            if lesson == course.last_lesson or not self.s.b.now.length[lesson]:
                continue
            start = self.s.b.now.start[lesson]
            if day >= 0 and (start == UNPLACED or m.day_of[start] != day):
                continue
            if record.row < 0 or not m.choices or in_row(m, &self.s.b, lesson, record.row):
                return m.lesson[lesson].leader
        return -1

    def restore(self, plan):
        """Places lessons as in a plan, from an empty one, leaving out those that are forbidden or clash."""
        cdef int i, leader, lesson, role, start
        cdef const int* movable = self.m.pool + self.m.movable
        starts, _lengths, choices = plan
        for i in range(1, movable[0] + 1):
            leader = lesson = movable[i]
            start = starts[leader]
            if allowed(self.m, leader, start, self.s.b.now.length[leader]):
                if not self.m.lesson[leader].locked and not fixed_in_the_way(self, leader, start):
                    slide(self, leader, start)
        for i in range(1, movable[0] + 1):
            lesson = movable[i]
            while lesson >= 0 and self.s.b.now.start[lesson] != UNPLACED:
                for role in range(course_of(self.m, lesson).roles):
                    self.chooser.release(lesson, role, choices[self.m.lesson[lesson].choices + role])
                lesson = self.m.lesson[lesson].mate
        self.chooser.fill()
        self.s.evaluate()
        self.s.commit()


cdef inline unsigned int fresh(unsigned int number, unsigned int* marks, int count) noexcept nogil:
    """A number that no mark has. Once in four billion calls the marks must be wiped."""
    cdef int i
    if number == 0xFFFFFFFFU:
        for i in range(count):
            marks[i] = 0
        return 1
    return number + 1


cdef inline bint fixed_in_the_way(Mover v, int leader, int start) noexcept nogil:
    """For a lifted lesson, whether any of its fixed resources is busy there."""
    cdef int lesson = leader, first, time
    v.search = fresh(v.search, v.sighted, v.m.lessons)
    while lesson >= 0:
        first = tied_start(v.m, lesson, start)
        for time in range(first, first + v.s.b.now.length[lesson]):
            if look_along(v, v.m.pool + course_of(v.m, lesson).exclusive_rows, time, 0, 0):
                return True
            if look_among(v, v.m.lesson[lesson].course, time, 0, 0):
                return True
        lesson = v.m.lesson[lesson].mate
    return False


cdef int blamed_day(Mover v, const Term* term) noexcept nogil:
    """Most often a day on which the term counts something; else -1, as a gap is filled from elsewhere."""
    cdef const int* cells = v.m.pool + term.data
    cdef const Cell* cell
    cdef int day = -1, seen = 0, i
    if term.kind != TermKind.SUM or below(&v.s.seed, 4) == 0:
        return -1
    for i in range(1, cells[0] + 1):
        cell = &v.m.cell[cells[i]]
        if v.s.value[cells[i]] and v.s.b.mask[cell.row * v.m.days + cell.day].now:
            seen += 1
            if below(&v.s.seed, seen) == 0:
                day = cell.day
    return day


cdef int unplaced_leader(Mover v, const Course* course) noexcept nogil:
    cdef int found = -1, seen = 0, lesson
    for lesson in range(course.first_lesson, course.last_lesson):
        if v.s.b.now.start[lesson] == UNPLACED and v.s.b.now.length[lesson]:
            seen += 1
            if below(&v.s.seed, seen) == 0:
                found = v.m.lesson[lesson].leader
    return found
