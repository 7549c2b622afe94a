from libc.stdint cimport int64_t, uint8_t

from engine.semester.kernel.schedule cimport Schedule

cdef struct Change:
    int seat
    int before


cdef class Sectioning(Schedule):
    cdef int requests, seat_count, widest
    cdef const int* configuration_start
    cdef const int* subpart_start
    cdef const int* section_start
    cdef const int* sections
    cdef const int* parent
    cdef const int* limit
    cdef const int* request_start
    cdef const int* request_course
    cdef const int* request_student
    cdef const int* seat_start
    cdef const int* seat_request
    cdef const int* roster_start

    cdef readonly int unenrolled
    cdef uint8_t* movable
    # A move changes `seats` and `load`. Rosters and neighbours follow `booked`, once it is accepted.
    cdef int* seats
    cdef int* load
    cdef int* booked
    cdef int* rosters
    cdef int* roster_count
    cdef int* roster_position
    cdef Change* changes
    cdef int change_count

    # The search for one student's classes in one course.
    cdef int* path
    cdef int* best_path
    cdef int* old_path
    cdef int* others
    cdef int other_count, best_length, nodes_left
    cdef int64_t path_budget
    cdef bint overfill

    cdef inline int first_seat(self, int student) noexcept nogil:
        return self.seat_start[self.request_start[student]]

    cdef int conflicts(self, int c, const int* others, int count) noexcept nogil
    cdef int seat_conflicts(self, int seat) noexcept nogil
    cdef void sit(self, int seat, int c) noexcept nogil
    cdef void undo_seats(self, int mark) noexcept nogil
    cdef void share(self, int a, int b, int students) noexcept nogil
    cdef void commit_seats(self) noexcept nogil
    cdef void leave(self, int request) noexcept nogil
    cdef void extend(self, int subpart, int last, int depth, int64_t cost, bint differs) noexcept nogil
    cdef bint join(self, int request, int64_t limit, bint overfill) noexcept nogil
    cdef bint make_room(self, int request, int64_t limit, int tries) noexcept nogil
    cdef bint reseat(self, int request, int64_t limit, int tries) noexcept nogil
    cdef bint mend_students(self, const int* moved, int count, int64_t limit, int64_t hope) noexcept nogil
