cimport cython
from libc.stdint cimport int64_t as cost_t
from libc.stdint cimport uint64_t


cdef struct Seen:
    uint64_t key
    cost_t cost


@cython.final
cdef class WeekPricer:
    cdef int days, courses, steps, masks, load, states, most_moves, most_periods, most_extra
    cdef int[::1] first_move, move_mask, move_count, move_extra, periods, day_masks, kind_count
    cdef int[:, ::1] day_times, kind_of, kind_next
    cdef cost_t[::1] move_base, own_final, radix
    cdef cost_t[:, ::1] own_cost, course_final
    cdef bint keyed

    # The relaxation. Multipliers are those of each course's periods, then those of its counter.
    cdef cost_t[::1] move_cost, reduced, multipliers, warm, trial, best_multipliers, slope
    cdef cost_t[:, ::1] kind_cost
    cdef cost_t[:, :, ::1] reach, rest
    cdef bint fresh  # The tables are those of the best multipliers.
    cdef cost_t[:, :, :, ::1] course_rest

    # The search.
    cdef int[::1] path, best_path, held, extra
    cdef int[:, ::1] remembered
    cdef int remembered_count
    cdef cost_t[:, ::1] child_bounds
    cdef cost_t best, least_pruned, tolerance
    cdef long nodes_left
    cdef int seen_bits
    cdef Seen* seen
    cdef cost_t** within_day

    cdef cost_t _solve(self, const cost_t[:, ::1] prices, cost_t tolerance, long nodes) except? -1 nogil
    cdef bint respond(self, const cost_t[:, ::1] prices) except -1 nogil
    cdef void _keep_warm(self) noexcept nogil
    cdef void _price_moves(self, const cost_t[:, ::1] prices) noexcept nogil
    cdef cost_t _cost_of(self, const int* path) noexcept nogil
    cdef cost_t _first_multipliers(self) noexcept nogil
    cdef cost_t _ascend(self, cost_t bound, int rounds) noexcept nogil
    cdef int _best_extra(self, int course) noexcept nogil
    cdef cost_t _relax(self) noexcept nogil
    cdef inline cost_t _after(self, int day, int kind, int left, int state) noexcept nogil
    cdef inline cost_t _through(self, int day, int kind, int left, int state) noexcept nogil
    cdef void _relax_day(self, int day) noexcept nogil
    cdef int _relaxed_mask(self, int day, int kind) noexcept nogil
    cdef int _relaxed_move(self, int day, int course, int mask) noexcept nogil
    cdef double _find_slope(self) noexcept nogil
    cdef void _complete_courses(self) noexcept nogil
    cdef cost_t _search(self, cost_t bound, long nodes) except? -1 nogil
    cdef cost_t* _day_table(self, int day, int left, int state) except NULL nogil
    cdef bint _seen_cheaper(self, uint64_t key, cost_t paid) noexcept nogil
    cdef int _branch(
        self, int step, int mask, int left, int state, cost_t paid, cost_t owed, uint64_t key
    ) except -1 nogil
