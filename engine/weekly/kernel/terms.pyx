"""The compiled face of the primitives that are worked out afresh whenever something they read changes."""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from engine.weekly.kernel.bits cimport lowest, ones
from engine.weekly.kernel.measures cimport measure, outside
from engine.weekly.kernel.records cimport (
    NOBODY, NOWHERE, UNPLACED, Board, Cell, Course, Measure, Model, Occupancy, Term, TermKind,
)


cdef inline bint listed(const int* items, int item) noexcept nogil:
    cdef int i
    for i in range(1, items[0] + 1):
        if items[i] == item:
            return True
    return False


cdef bint in_row(const Model* m, const Board* b, int lesson, int row) noexcept nogil:
    """For a lesson of one of the row's courses: whether it is there, by a fixed or a chosen resource."""
    cdef const Course* course = &m.course[m.lesson[lesson].course]
    cdef int role
    for role in range(course.roles):
        if listed(m.pool + m.resource[b.now.choice[m.lesson[lesson].choices + role]].rows, row):
            return True
    return listed(m.pool + course.counted_rows, row) or listed(m.pool + course.plain_rows, row)


cdef inline int place_of(const Model* m, const Board* b, const int* places, int lesson) noexcept nogil:
    cdef int course = m.lesson[lesson].course, role
    cdef int place = places[course]
    for role in range(m.course[course].roles):
        place = min(place, places[m.courses + b.now.choice[m.lesson[lesson].choices + role]])
    return place


cdef int place_at(const Model* m, const Board* b, const Cell* cell, int time) noexcept nogil:
    cdef Occupancy there = b.occupancy[cell.row * m.times + time]
    cdef const int* places = m.pool + cell.places
    cdef const int* courses = m.pool + m.row[cell.row].courses
    cdef int edge = m.row[cell.row].edge, place = NOWHERE, i, lesson, first, last
    if there.count == 1:
        return place_of(m, b, places, there.owner)
    for i in range(1, courses[0] + 1):
        for lesson in range(m.course[courses[i]].first_lesson, m.course[courses[i]].last_lesson):
            first = b.now.start[lesson]
            last = first + b.now.length[lesson] - 1
            if first != UNPLACED and (last if edge == 2 else first) <= time <= (first if edge == 1 else last):
                if in_row(m, b, lesson, cell.row):
                    place = min(place, place_of(m, b, places, lesson))
    return place


cdef int changes_of_place(const Model* m, const Board* b, const Cell* cell, uint64_t busy) noexcept nogil:
    cdef int count = 0, here = NOWHERE, left = 0, time, place
    while busy:
        time = m.first_time[cell.day] + lowest(busy)
        busy &= busy - 1
        place = place_at(m, b, cell, time)
        if place != NOWHERE:
            count += here != NOWHERE and place != here and time - left - 1 < cell.size
            here, left = place, time
    return count


cdef int counted_measure(const Model* m, const Board* b, const Cell* cell) noexcept nogil:
    """Any measure, those too that need to know how many lessons share a time, or which."""
    cdef uint64_t busy = b.mask[cell.row * m.days + cell.day].now & cell.window
    cdef const Occupancy* there = b.occupancy + cell.row * m.times + m.first_time[cell.day]
    cdef int total = 0, allowed = 0
    if cell.measure == Measure.TRAVEL:
        return changes_of_place(m, b, cell, busy)
    if cell.measure == Measure.LONE_LESSONS:
        busy &= ~(busy << 1) & ~(busy >> 1)
    elif cell.measure == Measure.OVER:
        allowed = cell.size
    elif cell.measure != Measure.LOAD:
        return measure(cell, busy)
    while busy:
        total += max(0, there[lowest(busy)].count - allowed)
        busy &= busy - 1
    return total


cdef int64_t block_count(const Model* m, const Board* b, const int* data) noexcept nogil:
    # course, the length counted (0 for any), limits of the count, limits of the sizes
    cdef int lesson, length, counted = 0, misfits = 0
    for lesson in range(m.course[data[1]].first_lesson, m.course[data[1]].last_lesson):
        length = b.now.length[lesson]
        if length:
            counted += data[2] == 0 or data[2] == length
            misfits += length < data[5] or length > data[6]
    return outside(counted, data[3], data[4]) + misfits


cdef int64_t distinct(const Model* m, const Board* b, const int* data) noexcept nogil:
    # the list of resources already counted, the list of courses and roles
    cdef const int* fixed = m.pool + data[1]
    cdef const int* roles = m.pool + data[2]
    cdef int count = 0, mark, i, lesson, resource
    for mark in range(1, -1, -1):  # Once to count, once to wipe the marks.
        for i in range(1, fixed[0] + 1):
            b.scratch[fixed[i]] = mark
        for i in range(1, roles[0], 2):
            for lesson in range(m.course[roles[i]].first_lesson, m.course[roles[i]].last_lesson):
                resource = b.now.choice[m.lesson[lesson].choices + roles[i + 1]]
                if b.now.length[lesson] and resource != NOBODY:
                    count += mark > b.scratch[resource]
                    b.scratch[resource] = mark
    return count


cdef int64_t linked(const Model* m, const Board* b, const int* rows) noexcept nogil:
    cdef uint64_t some, every
    cdef int count = 0, day, i
    for day in range(m.days):
        some, every = 0, ~<uint64_t>0
        for i in range(1, rows[0] + 1):
            some |= b.mask[rows[i] * m.days + day].now
            every &= b.mask[rows[i] * m.days + day].now
        count += ones(some & ~every)
    return count


cdef int64_t succession(const Model* m, const Board* b, const int* data) noexcept nogil:
    # two rows, then a table by time of lists of day, low half and high half of the mask ruled out
    cdef const int* parts
    cdef uint64_t busy, ruled_out
    cdef int count = 0, day, i
    for day in range(m.days):
        busy = b.mask[data[1] * m.days + day].now
        while busy:
            parts = m.pool + m.pool[data[3] + m.first_time[day] + lowest(busy)]
            busy &= busy - 1
            for i in range(1, parts[0], 3):
                ruled_out = <uint32_t>parts[i + 1] | (<uint64_t><uint32_t>parts[i + 2] << 32)
                if b.mask[data[2] * m.days + parts[i]].now & ruled_out:
                    count += 1
                    break
    return count


cdef inline int related(const Model* m, const Board* b, const int* data, int x, int y) noexcept nogil:
    cdef int table = m.pool[m.pool[data[4] + b.now.length[x]] + b.now.length[y]]
    return m.pool[table + (b.now.start[x] + 1) * (m.times + 1) + b.now.start[y] + 1]


cdef int extreme(const Model* m, const Board* b, int course, bint latest) noexcept nogil:
    """The lesson that ends last or starts first; -1 unless all are placed."""
    cdef int found = -1, lesson, start, length
    cdef int64_t key, best = 0
    for lesson in range(m.course[course].first_lesson, m.course[course].last_lesson):
        start, length = b.now.start[lesson], b.now.length[lesson]
        if length:
            if start == UNPLACED:
                return -1
            key = (<int64_t>(start + length) << 20) + start if latest else -(<int64_t>start << 20) - length
            if found < 0 or key > best:
                found, best = lesson, key
    return found


cdef int64_t pair(const Model* m, const Board* b, const int* data) noexcept nogil:
    # two courses, whether only the outermost lessons count, tables by the two lengths
    cdef int64_t total = 0
    cdef int x, y
    cdef const int* start = b.now.start
    cdef const int* length = b.now.length
    if data[3]:
        x, y = extreme(m, b, data[1], True), extreme(m, b, data[2], False)
        return related(m, b, data, x, y) if x >= 0 and y >= 0 else 0
    for x in range(m.course[data[1]].first_lesson, m.course[data[1]].last_lesson):
        for y in range(m.course[data[2]].first_lesson, m.course[data[2]].last_lesson):
            if start[x] == UNPLACED or start[y] == UNPLACED:
                continue
            if data[1] != data[2] or start[x] < start[y] or (
                start[x] == start[y] and (length[x] < length[y] or (length[x] == length[y] and x < y))
            ):
                total += related(m, b, data, x, y)
    return total


cdef int64_t windows(const Model* m, const Board* b, const int* data) noexcept nogil:
    # For each window of several days: its first and last cell and its limits.
    cdef const Cell* cell = NULL
    cdef int64_t total = 0
    cdef int i, k, value
    cdef bint used
    for i in range(1, data[0], 4):
        value, used = 0, False
        for k in range(data[i], data[i + 1]):
            cell = &m.cell[k]
            value += counted_measure(m, b, cell)
            used = used or (b.mask[cell.row * m.days + cell.day].now & cell.window) != 0
        if used or not cell.skip_empty:
            total += outside(used if cell.measure == Measure.USED else value, data[i + 2], data[i + 3])
    return total


cdef int64_t whole_sum(const Model* m, const Board* b, const Term* term) noexcept nogil:
    cdef const int* data = m.pool + term.data
    if term.kind == TermKind.BLOCK_COUNT:
        return block_count(m, b, data)
    if term.kind == TermKind.DISTINCT:
        return term.base + distinct(m, b, data)
    if term.kind == TermKind.LINKED:
        return linked(m, b, data)
    if term.kind == TermKind.SUCCESSION:
        return succession(m, b, data)
    if term.kind == TermKind.PAIR:
        return pair(m, b, data)
    return term.base + windows(m, b, data)
