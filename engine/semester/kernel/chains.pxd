from libc.stdint cimport int64_t, uint64_t

from engine.semester.kernel.sectioning cimport Sectioning

cdef enum:
    LONGEST_CHAIN = 96


cdef class Chains(Sectioning):
    cdef int64_t now
    cdef int64_t* touched  # The last move that each class took part in.
    cdef int length, depth
    cdef int chain[LONGEST_CHAIN]
    cdef int old_time[LONGEST_CHAIN]
    cdef int old_room[LONGEST_CHAIN]
    cdef int64_t old_cost
    cdef int64_t owed  # The least that the lifted classes will cost.
    cdef int64_t hope  # The cost of new conflicts that reseating students might remove.
    cdef bint hopeful
    cdef int* candidates
    cdef int64_t* estimates

    cdef void begin(self, int depth, bint hopeful) noexcept nogil
    cdef bint take(self, int c) noexcept nogil
    cdef void give(self, int c, int time_choice, int room_choice, int64_t cost) noexcept nogil
    cdef void undo(self) noexcept nogil
    cdef int survey(self, int c, int64_t budget, int most_blockers) noexcept nogil
    cdef bint settle(self, int c, int64_t limit) noexcept nogil
    cdef bint may_clear(self) noexcept nogil
    cdef bint clear_way(self) noexcept nogil
    cdef bint push(self, int position, int64_t limit) noexcept nogil
    cdef bint shift(self, int c, int64_t limit, bint hopeful) noexcept nogil
    cdef bint eject(self, int c, int64_t limit, int depth, bint hopeful) noexcept nogil
    cdef bint finish(self, bint complete, int64_t limit) noexcept nogil
