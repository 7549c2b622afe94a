"""Questions about all the times and rooms that two classes may take, for preprocessing."""

from libc.stdint cimport int16_t, uint8_t

from engine.semester.kernel.times cimport (
    FOLLOWS, PRECEDENCE, SAME_ATTENDEES, SAME_ROOM, Time, about_rooms, address, times_pass,
)

import numpy as np

from engine.semester.kernel.arrays import flat, starts


cdef class Domains:
    cdef object campus
    cdef const Time* times
    cdef const int16_t[:, ::1] travel
    cdef int no_room, longest_trip
    cdef const int[::1] time_start, time_id, room_start, room_id
    cdef uint8_t[::1] time_alive, room_alive

    def __init__(self, campus, classes):
        self.campus = campus
        self.times = <Time*>address(campus.times)
        self.travel, self.no_room, self.longest_trip = campus.travel, campus.no_room, campus.longest_trip
        times = [[time for time, _ in section.times] for section in classes]
        rooms = [[room for room, _ in campus.rooms_of(section.rooms)] for section in classes]
        self.time_start, self.time_id = starts(times), flat(times)
        self.room_start, self.room_id = starts(rooms), flat(rooms)
        self.time_alive = np.ones(len(self.time_id), np.uint8)
        self.room_alive = np.ones(len(self.room_id), np.uint8)

    def times_left(self, int c):
        return [self.time_alive[i] for i in range(self.time_start[c], self.time_start[c + 1])]

    def rooms_left(self, int c):
        return [self.room_alive[i] for i in range(self.room_start[c], self.room_start[c + 1])]

    cdef int trip(self, int a, int b, bint longest) noexcept nogil:
        """The shortest or the longest trip between the rooms of two classes."""
        cdef int i, j, slots, extreme = 0 if longest else self.longest_trip
        for i in range(self.room_start[a], self.room_start[a + 1]):
            for j in range(self.room_start[b], self.room_start[b + 1]):
                if self.room_alive[i] and self.room_alive[j]:
                    slots = self.travel[self.room_id[i], self.room_id[j]]
                    extreme = max(extreme, slots) if longest else min(extreme, slots)
                    if extreme == (self.longest_trip if longest else 0):
                        return extreme
        return extreme

    cdef bint time_meets(self, int kind, int parameter, int i, int b, bint verdict) noexcept nogil:
        """Whether some time of class b gives this verdict beside option i."""
        cdef int j
        cdef const Time* time = &self.times[self.time_id[i]]
        for j in range(self.time_start[b], self.time_start[b + 1]):
            if self.time_alive[j]:
                if times_pass(kind, parameter, time, &self.times[self.time_id[j]]) == verdict:
                    return True
        return False

    cdef bint room_meets(self, int kind, int i, int b, bint verdict) noexcept nogil:
        cdef int j, room = self.room_id[i]
        for j in range(self.room_start[b], self.room_start[b + 1]):
            if not self.room_alive[j]:
                continue
            if room == self.no_room or self.room_id[j] == self.no_room:
                return verdict
            if ((room == self.room_id[j]) == (kind == SAME_ROOM)) == verdict:
                return True
        return False

    cdef bint times_fail(self, int kind, int parameter, int a, int b) noexcept nogil:
        cdef int i
        for i in range(self.time_start[a], self.time_start[a + 1]):
            if self.time_alive[i] and self.time_meets(kind, parameter, i, b, False):
                return True
        return False

    cpdef bint can_fail(self, int kind, int parameter, int a, int b) noexcept:
        cdef int i
        if about_rooms(kind):
            for i in range(self.room_start[a], self.room_start[a + 1]):
                if self.room_alive[i] and self.room_meets(kind, i, b, False):
                    return True
            return False
        if self.times_fail(kind, parameter, a, b):
            return True
        if kind != SAME_ATTENDEES or not self.longest_trip:
            return False
        parameter = self.trip(a, b, True)
        return parameter > 0 and self.times_fail(kind, parameter, a, b)

    def clear_harmless(self, int a, uint8_t[::1] others):
        """Clears the flag of each class that one person can always attend beside class a."""
        cdef int b
        for b in range(others.shape[0]):
            if others[b]:
                others[b] = self.can_fail(SAME_ATTENDEES, 0, a, b)

    cdef int revise(self, int kind, int parameter, int a, int b) noexcept nogil:
        """Removes the choices of a that fail beside every choice of b. Returns how many, or -1 for all."""
        cdef int i, removed = 0, left = 0
        cdef bint rooms = about_rooms(kind)
        cdef uint8_t* alive = &self.room_alive[0] if rooms else &self.time_alive[0]
        cdef const int* start = &self.room_start[0] if rooms else &self.time_start[0]
        if kind == SAME_ATTENDEES:
            parameter = self.trip(a, b, False)
        for i in range(start[a], start[a + 1]):
            if alive[i]:
                if rooms:
                    alive[i] = self.room_meets(kind, i, b, True)
                else:
                    alive[i] = self.time_meets(kind, parameter, i, b, True)
                left += alive[i]
                removed += 1 - alive[i]
        return removed if left else -1

    def prune(self, const int[:, ::1] pairs, list steps):
        """Takes rows of kind, parameter and two classes. Returns whether a class is left with nothing.

        Each time that a class loses choices, it joins `steps` with the class that took them.
        """
        cdef int row, side, kind, a, b, removed, sweep = 0
        cdef bint changed = True
        cdef int[::1] shrunk = np.zeros(len(self.time_start), np.int32)
        while changed:
            changed = False
            for row in range(pairs.shape[0]):
                for side in range(2):
                    kind, a, b = pairs[row, 0], pairs[row, 2 + side], pairs[row, 3 - side]
                    if max(shrunk[a], shrunk[b]) < sweep:
                        continue
                    if side and kind == PRECEDENCE:
                        kind = FOLLOWS
                    removed = self.revise(kind, pairs[row, 1], a, b)
                    if removed:
                        steps.append((a, b))
                        if removed < 0:
                            return True
                        shrunk[a] = sweep + 1
                        changed = True
            sweep += 1
        return False


def failures(int kind, int parameter, first, second):
    """Which of some times fail a pairwise rule beside which of others."""
    cdef const Time* a = <Time*>address(first)
    cdef const Time* b = <Time*>address(second)
    result = np.empty((len(first), len(second)), np.uint8)
    cdef uint8_t[:, ::1] failed = result
    cdef int i, j
    for i in range(failed.shape[0]):
        for j in range(failed.shape[1]):
            failed[i, j] = not times_pass(kind, parameter, &a[i], &b[j])
    return result.view(np.bool_)
