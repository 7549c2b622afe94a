cimport cython

from engine.weekly.kernel.chooser cimport Chooser
from engine.weekly.kernel.forecast cimport Forecast
from engine.weekly.kernel.records cimport Course, Model
from engine.weekly.kernel.state cimport State

cdef enum Manner:  # Of a Kempe chain.
    WITH_COMPANY = 1  # Lessons that belong beside the first go with it.
    ALL_WITH_COMPANY = 2  # So do those beside any lesson of the chain.
    KEEP_CHOICES = 4  # Whoever has a lesson's room at its new time joins the chain.
    CUT = 8  # Only the part of a flexible lesson that is in the way joins it.
    JOIN = 16  # Flexible lessons that end up side by side become one.
    NEW_CHOICE = 32  # The first lesson asks for a random resource.


cdef inline const Course* course_of(const Model* m, int lesson) noexcept nogil:
    return &m.course[m.lesson[lesson].course]


cdef inline const int* domain(const Model* m, int leader, int length) noexcept nogil:
    # The list of its allowed starts.
    cdef const int* by_length = m.pool + course_of(m, leader).domains
    return m.pool + (by_length[length] if 0 < length <= by_length[0] else 0)


cdef inline bint allowed(const Model* m, int leader, int start, int length) noexcept nogil:
    cdef const int* starts = domain(m, leader, length)
    return starts[0] and 0 <= start < m.times and starts[starts[0] + 1 + start]


@cython.final
cdef class Mover:
    cdef readonly State s
    cdef const Model* m
    cdef Chooser chooser
    cdef Forecast forecast
    # A chain is given up once its forecast is above `hopeless`, or if it ends above `unlikely`.
    cdef double hopeless, unlikely
    cdef int* found  # Leaders in the way.
    cdef int* chain
    cdef int* goal  # By position in the chain.
    cdef char* side  # By lesson.
    cdef unsigned int* chained  # By lesson: the number of the last move that took it.
    cdef unsigned int* sighted  # By lesson: the number of the last search that found it.
    cdef unsigned int move, search
    cdef int length

    cdef int in_the_way(self, int leader, int start, bint by_choices, int most) noexcept nogil
    cdef void lift(self, int leader) noexcept nogil
    cdef void drop(self, int leader, int start) noexcept nogil
    cdef bint kempe(self, int leader, int target, int manner, int most) noexcept nogil
    cdef bint insert(self, int leader, int target, int depth) noexcept nogil
    cdef int split(self, int leader, int head) noexcept nogil
    cdef bint join(self, int leader) noexcept nogil
    cdef int beside_company(self, int leader) noexcept nogil
    cdef bint rechoose(self, int leader, bint whole_group) noexcept nogil
    cdef int culprit(self, int term) noexcept nogil
