from libc.stdint cimport int64_t

from engine.semester.kernel.chains cimport Chains


cdef class Bundles(Chains):
    cdef const int* tie_start
    cdef const int* ties

    cdef void gather(self, int first, int most) noexcept nogil
    cdef bint follow(self, int position, int64_t limit) noexcept nogil
    cdef bint carry(self, int c, int64_t limit, bint hopeful) noexcept nogil
