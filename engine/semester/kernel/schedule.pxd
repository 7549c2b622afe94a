from libc.stdint cimport int16_t, int64_t, uint8_t, uint64_t

from engine.semester.kernel.times cimport Time

cdef extern from *:
    """
    #define NEVER (1LL << 61)
    """
    const int64_t NEVER

cdef struct Choice:
    int64_t cost
    int id

cdef struct Link:
    int64_t cost
    int other
    int16_t kind
    int16_t parameter

cdef struct Group:
    int64_t penalty
    int kind
    int most
    int pause

cdef struct Spot:
    Time time  # No days while the class is unplaced.
    int keys[4]
    int room
    int time_choice  # -1 while the class is unplaced.
    int room_choice

cdef struct Neighbour:
    int other
    int students


cdef class Schedule:
    cdef readonly object tables
    cdef list arrays
    cdef int classes, days, weeks, no_room, longest_trip, row_width
    cdef int64_t distribution_weight, student_weight, move_cost
    cdef const Time* times
    cdef const int16_t* travel
    cdef const uint8_t* closed
    cdef const uint8_t* pinned
    cdef const uint8_t* rigid
    cdef const Choice* time_choices
    cdef const Choice* room_choices
    cdef const Link* links
    cdef const Group* groups
    cdef const uint64_t* rows
    cdef const int64_t* floor
    cdef const int* time_start
    cdef const int* room_start
    cdef const int* link_start
    cdef const int* member_start
    cdef const int* members
    cdef const int* membership_start
    cdef const int* memberships
    cdef const int* occupant_start
    cdef const int* neighbour_start
    cdef const int* home_time
    cdef const int* home_room
    cdef const int* keys
    cdef const int* row_of

    cdef uint64_t random_state
    cdef readonly int64_t cost
    cdef readonly int unplaced
    cdef Spot* spots
    cdef int* occupants  # For each room and day, the classes there.
    cdef int* occupant_count
    cdef Neighbour* neighbours  # For each class, those that share students with it.
    cdef int* neighbour_count
    cdef Time* day_times

    # What `inspect` and `room_price` found.
    cdef int* blockers
    cdef int blocker_count, broken_groups, worst_neighbour
    cdef int64_t mendable, worst_cost
    cdef Link* watched  # Pairs that the choice of room decides.
    cdef int watched_count

    cdef void* shared(self, array) except NULL
    cdef void* zeros(self, Py_ssize_t count, Py_ssize_t size) except NULL
    cdef void put(self, int c, int time_choice, int room_choice) noexcept nogil
    cdef void remove(self, int c) noexcept nogil
    cdef int64_t excess(self, int group, int c, const Time* time) noexcept nogil
    cdef int64_t inspect(self, int c, int time_choice, bint strict) noexcept nogil
    cdef int64_t room_price(self, int c, int time_choice, int room_choice, bint strict) noexcept nogil
    cdef int64_t price(self, int c, int time_choice, int room_choice) noexcept nogil
    cdef int best_room(self, int c, int time_choice, int64_t* budget) noexcept nogil
    cdef void lift(self, int c) noexcept nogil
    cdef int group_blocker(self, int c, const int64_t* touched, int64_t now) noexcept nogil

    cdef inline uint64_t random(self) noexcept nogil:
        # Vigna's xorshift64*; only its upper bits are used.
        self.random_state ^= self.random_state >> 12
        self.random_state ^= self.random_state << 25
        self.random_state ^= self.random_state >> 27
        return (self.random_state * 2685821657736338717ULL) >> 32

    cdef inline int below(self, int count) noexcept nogil:
        return <int>((self.random() * <uint64_t>count) >> 32)

    cdef inline bint is_closed(self, int time_choice, int room_choice) noexcept nogil:
        cdef size_t row = <size_t>self.time_choices[time_choice].id * (self.no_room + 1)
        return self.closed[row + self.room_choices[room_choice].id]

    cdef inline int trip(self, int here, int there) noexcept nogil:
        return self.travel[here * (self.no_room + 1) + there]
