cimport cython
from libc.stdint cimport int64_t

from engine.weekly.search.loops.graph cimport Graph
from engine.weekly.search.loops.walk cimport Walk


@cython.final
cdef class Cycles:
    cdef Walk w
    cdef Graph own, other
    cdef int groups
    cdef int** leaders  # By class, a list.
    cdef int* group_of  # By leader, one of its classes, or -1.
    cdef int* moved  # The move in hand: lessons, and their goals.
    cdef int* goal
    cdef int count
    cdef int turn  # The class to go on from.
    cdef int64_t version  # Grows whenever the timetable may have changed.
    cdef int64_t last_work
    cdef bint hard_only

    cdef void tidy(self, bint repair_only, int64_t work) noexcept nogil
    cdef void stage(self) noexcept nogil
    cdef bint going(self) noexcept nogil
    cdef bint go_round(self, bint between_classes) noexcept nogil
    cdef void refresh(self, Graph graph, int group, int length) noexcept nogil
    cdef bint within(self, int group, int length) noexcept nogil
    cdef bint between(self, int group, int length) noexcept nogil
    cdef bint across(self, int tail, int head) noexcept nogil
    cdef void send(self, int lesson, int start) noexcept nogil
    cdef bint apply(self) noexcept nogil
