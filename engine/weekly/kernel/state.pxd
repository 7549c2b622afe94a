cimport cython
from libc.stdint cimport int64_t, uint64_t

from engine.weekly.kernel.instance cimport Arena, Instance
from engine.weekly.kernel.records cimport Board, Model, Plan


cdef struct Account:  # The standing of one term.
    int64_t sum, pending
    double boost  # What search makes of one unit of a hard term's deviation.
    int touched
    int position  # In the list of broken terms, from 1; 0 if it is not there.


@cython.final
cdef class State:
    cdef Instance instance
    cdef Arena arena
    cdef Model m
    cdef Board b
    cdef Plan was, best
    cdef uint64_t seed
    cdef readonly int64_t hard, soft, best_hard, best_soft
    cdef readonly int64_t work  # Steps of bookkeeping done: a measure of time that repeats.
    cdef readonly bint with_soft
    cdef bint at_best  # The best timetable is the current one, and `best` is stale.

    # What `evaluate` found.
    cdef int64_t hard_change, soft_change
    cdef double penalty_change

    cdef Account* account
    cdef int* broken  # list of hard terms
    cdef int* value  # By cell.

    # The move in hand.
    cdef int* seen  # Starts as the links have counted them.
    cdef char* noted
    cdef char* dirty
    cdef int* lessons
    cdef int* row_days
    cdef int* terms
    cdef int* cells
    cdef int lesson_count, row_day_count, term_count, cell_count

    cdef void place(self, int lesson, int start, int length) noexcept nogil
    cdef void choose(self, int lesson, int role, int resource) noexcept nogil
    cdef void evaluate(self) noexcept nogil
    cdef void commit(self) noexcept nogil
    cdef void rollback(self) noexcept nogil
    cdef void recount(self) noexcept nogil
    cdef void level_weights(self, double kept) noexcept nogil
    cdef void keep_best(self) noexcept nogil
    cdef void adopt(self, const Plan* plan) noexcept nogil
