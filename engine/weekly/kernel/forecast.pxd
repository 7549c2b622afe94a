cimport cython
from libc.stdint cimport int64_t, uint64_t

from engine.weekly.kernel.records cimport Model
from engine.weekly.kernel.state cimport State


@cython.final
cdef class Forecast:
    cdef State s
    cdef const Model* m
    cdef double total  # Of the chain so far, in units of soft cost.
    cdef double price  # Of one unit of hard deviation.
    cdef uint64_t* flipped  # By row and day.
    cdef int64_t* drift  # By term.
    cdef int* row_days
    cdef int* terms
    cdef int row_day_count, term_count

    cdef void clear(self) noexcept nogil
    cdef double add(
        self, int leader, int first, int length, int shift, const unsigned int* chained, unsigned int move
    ) noexcept nogil
