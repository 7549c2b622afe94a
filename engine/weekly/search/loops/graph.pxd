cimport cython
from libc.stdint cimport int64_t

from engine.weekly.search.loops.walk cimport Walk

cdef enum:
    HOLE = -1  # In place of a lesson: the class is free then.


@cython.final
cdef class Graph:
    cdef Walk w
    cdef int group, length  # Whose lessons it has, and of what length.
    cdef int64_t version
    cdef int size
    cdef int* lesson  # By vertex.
    cdef int* start  # By vertex.
    cdef double* arc  # By tail, then head; infinite where there is none.
    cdef double* distance
    cdef int* parent
    cdef int* mark
    cdef char* busy  # By time.

    cdef void build(self, const int* leaders, int length, bint hard_only) noexcept nogil
    cdef double price_arc(self, int tail, int head, bint hard_only) noexcept nogil
    cdef bint relax(self, bint simple) noexcept nogil
    cdef int negative_cycle(self) noexcept nogil
    cdef void paths_from(self, int source) noexcept nogil
