cimport cython
from libc.stdint cimport int64_t

from engine.weekly.kernel.mover cimport Mover
from engine.weekly.kernel.records cimport Model, Plan
from engine.weekly.kernel.state cimport State

cdef enum:
    TICKETS = 200


@cython.final
cdef class Walk:
    cdef Mover v
    cdef State s
    cdef const Model* m
    cdef char[TICKETS] urn  # Kinds of move, each as often as it is to be drawn.
    cdef int sweep  # Moves in one pass over the timetable: one for each lesson that can move.
    cdef double price  # Of one unit of hard cost, in units of soft cost.
    cdef double unit  # A small rise in soft cost, by which thresholds and temperatures are measured.
    cdef double used  # Of the allowance, from 0 to 1.
    cdef readonly int64_t steps
    cdef readonly bint over
    cdef int64_t slice, next_look, last_step
    cdef object watcher, failure

    cdef bint going(self) noexcept nogil
    cdef void look(self) noexcept
    cdef int finish(self) except -1
    cdef double cost(self) noexcept nogil
    cdef double change(self) noexcept nogil
    cdef double attempt(self, double most) noexcept nogil
    cdef void step(self, double most) noexcept nogil
    cdef void climb(self, int64_t patience) noexcept nogil
    cdef void shake(self, int moves) noexcept nogil
    cdef Plan new_plan(self) except *
    cdef void save(self, Plan* plan) noexcept nogil
    cdef void copy(self, Plan* plan, int lesson) noexcept nogil
    cdef void take(self, const Plan* plan, const int* lessons, int count) noexcept nogil
    cdef void go_to(self, const Plan* plan) noexcept nogil
    cdef int* differing
