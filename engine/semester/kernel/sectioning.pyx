"""Which classes each student takes. Limits and the course hierarchy hold between moves."""

from libc.stdint cimport int64_t, uint8_t

from engine.semester.kernel.schedule cimport NEVER, Neighbour, Schedule, Spot
from engine.semester.kernel.times cimport closer_than, gap_between

cdef enum:
    LONGEST_MOVE = 4096  # Changes of seat.
    NODES = 300
    NODES_TO_ENROL = 200000
    PARTNERS = 8


cdef class Sectioning(Schedule):
    def __init__(self, tables, seed):
        super().__init__(tables, seed)
        self.requests = self.unenrolled = len(tables.request_course)
        self.seat_count, self.widest = len(tables.seat_request), tables.widest
        self.configuration_start = <int*>self.shared(tables.configuration_start)
        self.subpart_start = <int*>self.shared(tables.subpart_start)
        self.section_start = <int*>self.shared(tables.section_start)
        self.sections = <int*>self.shared(tables.sections)
        self.parent = <int*>self.shared(tables.parent)
        self.limit = <int*>self.shared(tables.limit)
        self.request_start = <int*>self.shared(tables.request_start)
        self.request_course = <int*>self.shared(tables.request_course)
        self.request_student = <int*>self.shared(tables.request_student)
        self.seat_start = <int*>self.shared(tables.seat_start)
        self.seat_request = <int*>self.shared(tables.seat_request)
        self.roster_start = <int*>self.shared(tables.roster_start)

        self.movable = <uint8_t*>self.shared(tables.request_has_choice.copy())
        self.seats = <int*>self.zeros(self.seat_count, sizeof(int))
        self.booked = <int*>self.zeros(self.seat_count, sizeof(int))
        for seat in range(self.seat_count):
            self.seats[seat] = self.booked[seat] = self.classes
        self.load = <int*>self.zeros(self.classes + 1, sizeof(int))
        self.rosters = <int*>self.zeros(self.roster_start[self.classes], sizeof(int))
        self.roster_count = <int*>self.zeros(self.classes, sizeof(int))
        self.roster_position = <int*>self.zeros(self.seat_count, sizeof(int))
        self.changes = <Change*>self.zeros(LONGEST_MOVE + 2 * self.widest * (self.widest + 2), sizeof(Change))
        self.path = <int*>self.zeros(self.widest, sizeof(int))
        self.best_path = <int*>self.zeros(self.widest, sizeof(int))
        self.old_path = <int*>self.zeros(self.widest, sizeof(int))
        self.others = <int*>self.zeros(self.classes, sizeof(int))

    cdef int conflicts(self, int c, const int* others, int count) noexcept nogil:
        cdef const Spot* spot = &self.spots[c]
        cdef const Spot* other
        cdef int i, found = 0
        for i in range(count):
            other = &self.spots[others[i]]
            if closer_than(&spot.time, &other.time, self.longest_trip) and others[i] != c:
                found += gap_between(&spot.time, &other.time) < self.trip(spot.room, other.room)
        return found

    cdef int seat_conflicts(self, int seat) noexcept nogil:
        cdef int student = self.request_student[self.seat_request[seat]]
        cdef int first = self.first_seat(student)
        cdef int last = self.first_seat(student + 1)
        return self.conflicts(self.seats[seat], &self.seats[first], last - first)

    cdef void sit(self, int seat, int c) noexcept nogil:
        self.changes[self.change_count] = Change(seat, self.seats[seat])
        self.change_count += 1
        self.load[self.seats[seat]] -= 1
        self.load[c] += 1
        self.seats[seat] = c

    cdef void undo_seats(self, int mark) noexcept nogil:
        """Leaves the cost to the caller."""
        cdef Change change
        while self.change_count > mark:
            self.change_count -= 1
            change = self.changes[self.change_count]
            self.load[self.seats[change.seat]] -= 1
            self.load[change.before] += 1
            self.seats[change.seat] = change.before

    cdef void share(self, int a, int b, int students) noexcept nogil:
        cdef Neighbour* neighbours = &self.neighbours[self.neighbour_start[a]]
        cdef int i = 0, count = self.neighbour_count[a]
        while i < count and neighbours[i].other != b:
            i += 1
        if i == count:
            neighbours[i] = Neighbour(b, 0)
            self.neighbour_count[a] += 1
        neighbours[i].students += students
        if not neighbours[i].students:
            neighbours[i] = neighbours[count - 1]
            self.neighbour_count[a] -= 1

    cdef void commit_seats(self) noexcept nogil:
        cdef int i, seat, before, after, student, mate, other, last, nobody = self.classes
        for i in range(self.change_count):
            seat = self.changes[i].seat
            before, after = self.booked[seat], self.seats[seat]
            if before == after:
                continue
            student = self.request_student[self.seat_request[seat]]
            last = self.first_seat(student + 1)
            for mate in range(self.first_seat(student), last):
                other = self.booked[mate]
                if mate != seat and other != nobody:
                    if before != nobody:
                        self.share(before, other, -1)
                        self.share(other, before, -1)
                    if after != nobody:
                        self.share(after, other, 1)
                        self.share(other, after, 1)
            if before != nobody:
                self.roster_count[before] -= 1
                mate = self.rosters[self.roster_start[before] + self.roster_count[before]]
                self.rosters[self.roster_position[seat]] = mate
                self.roster_position[mate] = self.roster_position[seat]
            if after != nobody:
                self.roster_position[seat] = self.roster_start[after] + self.roster_count[after]
                self.rosters[self.roster_position[seat]] = seat
                self.roster_count[after] += 1
            if seat == self.seat_start[self.seat_request[seat]]:
                self.unenrolled += (after == nobody) - (before == nobody)
            self.booked[seat] = after
        self.change_count = 0

    cdef void leave(self, int request) noexcept nogil:
        cdef int seat, first = self.seat_start[request]
        for seat in range(first, self.seat_start[request + 1]):
            self.old_path[seat - first] = self.seats[seat]
            if self.seats[seat] != self.classes:
                self.cost -= self.student_weight * self.seat_conflicts(seat)
                self.sit(seat, self.classes)

    cdef void extend(self, int subpart, int last, int depth, int64_t cost, bint differs) noexcept nogil:
        """Branch and bound over the subparts of one configuration, parents first."""
        cdef int i, j, c, first, count
        cdef int64_t total
        if subpart == last:
            if differs:
                for i in range(depth):
                    self.best_path[i] = self.path[i]
                self.best_length, self.path_budget = depth, cost - 1
                self.nodes_left = min(self.nodes_left, NODES)
            return
        first = self.section_start[subpart]
        count = self.section_start[subpart + 1] - first
        # A first enrolment fills the classes in order, which keeps students with the same courses together.
        i = self.below(count) if count > 1 and (self.overfill or self.old_path[0] != self.classes) else 0
        for _ in range(count):
            c = self.sections[first + i]
            i = i + 1 if i + 1 < count else 0
            if cost > self.path_budget or self.nodes_left <= 0:
                return
            if self.load[c] >= self.limit[c] and not (self.overfill and self.load[c]):
                continue
            if self.parent[c] >= 0:
                j = 0
                while j < depth and self.path[j] != self.parent[c]:
                    j += 1
                if j == depth:
                    continue
            self.nodes_left -= 1
            self.path[depth] = self.others[self.other_count + depth] = c
            total = cost + self.student_weight * self.conflicts(c, self.others, self.other_count + depth)
            if total <= self.path_budget:
                self.extend(subpart + 1, last, depth + 1, total, differs or c != self.old_path[depth])

    cdef bint join(self, int request, int64_t limit, bint overfill) noexcept nogil:
        """Takes the best classes other than those just left, if the cost stays within the limit."""
        cdef int i, student = self.request_student[request], course = self.request_course[request]
        cdef int first = self.configuration_start[course]
        cdef int count = self.configuration_start[course + 1] - first
        cdef int configuration, turn = self.below(count) if self.old_path[0] != self.classes else 0
        self.other_count = self.best_length = 0
        for i in range(self.first_seat(student), self.first_seat(student + 1)):
            self.others[self.other_count] = self.seats[i]
            self.other_count += self.seats[i] != self.classes
        self.overfill, self.path_budget = overfill, limit - self.cost
        self.nodes_left = NODES_TO_ENROL if limit >= NEVER else NODES
        for i in range(count):
            configuration = first + (i + turn) % count
            self.extend(self.subpart_start[configuration], self.subpart_start[configuration + 1], 0, 0, False)
        if not self.best_length:
            return False
        self.cost += self.path_budget + 1
        for i in range(self.best_length):
            self.sit(self.seat_start[request] + i, self.best_path[i])
        return True

    cdef bint make_room(self, int request, int64_t limit, int tries) noexcept nogil:
        """Moves another student out of each class that this one has overfilled."""
        cdef int seat, c, i, turn, partner, mark
        cdef int64_t cost
        for seat in range(self.seat_start[request], self.seat_start[request + 1]):
            c = self.seats[seat]
            if c == self.classes or self.load[c] <= self.limit[c]:
                continue
            turn = self.below(self.roster_count[c])
            for i in range(min(tries, self.roster_count[c])):
                partner = self.rosters[self.roster_start[c] + (turn + i) % self.roster_count[c]]
                if self.seats[partner] != c or partner == seat:
                    continue
                if not self.movable[self.seat_request[partner]]:
                    continue
                mark, cost = self.change_count, self.cost
                self.leave(self.seat_request[partner])
                if self.join(self.seat_request[partner], limit, False):
                    break
                self.undo_seats(mark)
                self.cost = cost
            if self.load[c] > self.limit[c]:
                return False
        return True

    cdef bint reseat(self, int request, int64_t limit, int tries) noexcept nogil:
        """Gives a student other classes of a course, trading places if they are full; or changes nothing."""
        cdef int mark = self.change_count
        cdef int64_t cost = self.cost
        self.leave(request)
        if self.join(request, limit, False):
            return True
        if tries and self.join(request, limit, True) and self.make_room(request, limit, tries):
            return True
        self.undo_seats(mark)
        self.cost = cost
        return False

    cdef bint mend_students(self, const int* moved, int count, int64_t limit, int64_t hope) noexcept nogil:
        """Reseats the students whom moving these classes left in conflict, until the cost is in the limit.

        `hope` is the most that this can save. The caller commits or undoes.
        """
        cdef int i, j, c, seat, mate, student, found
        for i in range(count):
            c = moved[i]
            for j in range(self.roster_start[c], self.roster_start[c] + self.roster_count[c]):
                seat = self.rosters[j]
                found = self.seat_conflicts(seat) if self.seats[seat] == c else 0
                if not found:
                    continue
                student = self.request_student[self.seat_request[seat]]
                for mate in range(self.first_seat(student), self.first_seat(student + 1)):
                    if self.change_count > LONGEST_MOVE:
                        return self.cost <= limit
                    if self.rigid[self.seats[mate]] or not self.movable[self.seat_request[mate]]:
                        continue
                    if mate == seat or self.conflicts(c, &self.seats[mate], 1):
                        if self.reseat(self.seat_request[mate], self.cost - 1, PARTNERS):
                            if self.seats[seat] != c or not self.seat_conflicts(seat):
                                break
                hope -= found * self.student_weight
                if self.cost - max(hope, 0) > limit:
                    return False
        return self.cost <= limit

    def withdraw_students(self):
        for request in range(self.requests):
            self.leave(request)
            self.commit_seats()

    def seat_students(self, const int[::1] seats, bint freeze=False):
        """Adopts the enrolments that the limits allow. Frozen ones are never changed."""
        cdef int request, seat, first, last, c
        cdef bint fits
        for request in range(self.requests):
            first, last = self.seat_start[request], self.seat_start[request + 1]
            fits = seats[first] != self.classes and self.seats[first] == self.classes
            for seat in range(first, last):
                c = seats[seat]
                fits = fits and (c == self.classes or self.load[c] < self.limit[c])
            if fits:
                for seat in range(first, last):
                    self.sit(seat, seats[seat])
                    self.cost += self.student_weight * self.seat_conflicts(seat)
                self.commit_seats()
                self.movable[request] &= not freeze

    def enrol(self):
        """Gives each student who lacks a course the classes of it with the fewest conflicts."""
        cdef const int[::1] order = self.tables.enrolment_order
        cdef int i
        with nogil:
            for i in range(self.requests):
                if self.seats[self.seat_start[order[i]]] == self.classes:
                    self.reseat(order[i], NEVER, PARTNERS)
                    self.commit_seats()
