cimport cython
from libc.stdint cimport int64_t

from engine.weekly.kernel.mover cimport Mover
from engine.weekly.kernel.proposals cimport KINDS
from engine.weekly.kernel.records cimport Model
from engine.weekly.kernel.state cimport State

cdef enum:
    URN = 256  # Tickets shared out among the kinds of move.


@cython.final
cdef class Annealer:
    cdef Mover v
    cdef State s
    cdef const Model* m
    cdef char[URN] urn
    cdef bint[KINDS] usable
    cdef double[KINDS] effort, gain
    cdef readonly int64_t steps
    cdef readonly double stir  # The squares of the rises accepted, in units of their temperatures.
    cdef public double price  # Of one unit of hard deviation, in units of soft cost.
    cdef double dearest
    cdef int64_t spell  # Reviews for which the price has been rising.
    cdef public double rise, fall  # Of the price, at each review.
    cdef public double grow, fade  # Of the weights of broken terms.
    cdef public double focus  # The share of proposals that go to what is broken.

    cdef void step(self, double temperature) noexcept nogil
    cdef void review(self, double temperature) noexcept nogil
    cdef void allot(self) noexcept nogil
