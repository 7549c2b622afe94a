"""Moves on roles: giving lessons their rooms and teachers without a clash."""

cimport cython

from engine.weekly.kernel.bits cimport below
from engine.weekly.kernel.records cimport NOBODY, NOWHERE, UNPLACED, Occupancy, Role
from engine.weekly.kernel.state cimport State

cdef enum:
    FREE = -1
    TAKEN = -2  # Unavailable, or held by several lessons.
    MATCHING_DEPTH = 3


cdef inline int choice_of(Chooser c, int lesson, int role) noexcept nogil:
    return c.s.b.now.choice[c.m.lesson[lesson].choices + role]


cdef inline bint usable(Chooser c, int lesson, int role, int resource) noexcept nogil:
    cdef int start = c.s.b.now.start[lesson]
    if resource == NOBODY or c.m.pool[role_of(c.m, lesson, role).costs + resource] == NOWHERE:
        return False
    return start == UNPLACED or c.holder(resource, start, c.s.b.now.length[lesson]) == FREE


cdef int role_on(Chooser c, int lesson, int row) noexcept nogil:
    """The role by which a lesson is on an exclusive row; -1 if it is fixed or locked there."""
    cdef const int* rows
    cdef int role, i
    for role in range(c.m.course[c.m.lesson[lesson].course].roles):
        rows = c.m.pool + c.m.resource[choice_of(c, lesson, role)].exclusive_rows
        for i in range(1, rows[0] + 1):
            if rows[i] == row:
                return -1 if choice_locked(c.m, lesson, role) else role
    return -1


cdef int group_choice(Chooser c, int lesson, int role) noexcept nogil:
    """A usable resource that the role's group already has."""
    cdef const int* group = c.m.pool + role_of(c.m, lesson, role).group
    cdef int i, other, resource, tried = NOBODY
    for i in range(1, min(group[0], 32), 2):
        for other in range(c.m.course[group[i]].first_lesson, c.m.course[group[i]].last_lesson):
            resource = choice_of(c, other, group[i + 1])
            if resource != tried and resource != NOBODY and c.s.b.now.length[other]:
                if usable(c, lesson, role, resource):
                    return resource
                tried = resource
    return NOBODY


cdef int free_choice(Chooser c, int lesson, int role) noexcept nogil:
    """The cheapest free candidate, at random among equals."""
    cdef const Role* record = role_of(c.m, lesson, role)
    cdef const int* candidates = c.m.pool + record.candidates
    cdef const int* costs = c.m.pool + record.costs
    cdef int count = candidates[0], at = below(&c.s.seed, count), found = NOBODY, _step, resource
    cdef int least = NOWHERE if record.required else costs[NOBODY]
    for _step in range(count):
        at = at + 1 if at < count else 1
        resource = candidates[at]
        if costs[resource] < least and usable(c, lesson, role, resource):
            found, least = resource, costs[resource]
            if least == record.cheapest:
                break
    c.s.work += count >> 1
    return found


cdef bint make_room(Chooser c, int lesson, int role, int depth) noexcept nogil:
    """An augmenting path: takes a candidate whose holder can be given another."""
    cdef const int* candidates = c.m.pool + role_of(c.m, lesson, role).candidates
    cdef int count = candidates[0], at = below(&c.s.seed, count), _step, resource, other, its_role, instead
    for _step in range(count):
        at = at + 1 if at < count else 1
        resource = candidates[at]
        if c.visited[resource] == c.visit:
            continue
        c.visited[resource] = c.visit
        other = c.holder(resource, c.s.b.now.start[lesson], c.s.b.now.length[lesson])
        if other < 0:
            continue
        its_role = role_on(c, other, c.m.pool[c.m.resource[resource].exclusive_rows + 1])
        if its_role < 0 or choice_of(c, other, its_role) != resource or role_of(c.m, other, its_role).sticky:
            continue
        instead = free_choice(c, other, its_role)
        if instead != NOBODY:
            c.s.choose(other, its_role, instead)
        elif depth == 1 or not make_room(c, other, its_role, depth - 1):
            continue
        if usable(c, lesson, role, resource):
            c.s.choose(lesson, role, resource)
            return True
    return False


cdef bint clear(Chooser c, int lesson, int resource, int offered, bint whole_group) noexcept nogil:
    """Takes a resource from all who hold it while a lesson runs, offering them another."""
    cdef const int* rows = c.m.pool + c.m.resource[resource].exclusive_rows
    cdef int start = c.s.b.now.start[lesson], i, time, role
    cdef Occupancy there
    for time in range(start, start + c.s.b.now.length[lesson]):
        if c.m.pool[c.m.resource[resource].away + time]:
            return False
        for i in range(1, rows[0] + 1):
            there = c.s.b.occupancy[rows[i] * c.m.times + time]
            if there.count:
                role = role_on(c, there.owner, rows[i]) if there.count == 1 else -1
                if role < 0:
                    return False
                if whole_group:
                    release_group(c, there.owner, role, choice_of(c, there.owner, role), offered)
                c.release(there.owner, role, offered)
    return True


cdef void release_group(Chooser c, int lesson, int role, int held, int wanted) noexcept nogil:
    cdef const int* group = c.m.pool + role_of(c.m, lesson, role).group
    cdef int i, other
    for i in range(1, group[0], 2):
        for other in range(c.m.course[group[i]].first_lesson, c.m.course[group[i]].last_lesson):
            if c.s.b.now.length[other] and choice_of(c, other, group[i + 1]) == held:
                c.release(other, group[i + 1], wanted)


@cython.final
cdef class Chooser:
    def __init__(self, State state):
        self.s, self.m = state, &state.m
        self.waiting = <int*>state.arena.zeros(3 * self.m.choices, sizeof(int))
        self.is_waiting = <char*>state.arena.zeros(self.m.choices, 1)
        self.visited = <int*>state.arena.zeros(self.m.resources, sizeof(int))

    cdef void forget(self) noexcept nogil:
        cdef int i
        for i in range(0, self.count, 3):
            self.is_waiting[self.m.lesson[self.waiting[i]].choices + self.waiting[i + 1]] = False
        self.count = 0

    cdef void release(self, int lesson, int role, int wanted) noexcept nogil:
        """Empties a role until `fill`, which gives it `wanted` if it can."""
        cdef int choice = self.m.lesson[lesson].choices + role
        if choice_locked(self.m, lesson, role):
            return
        self.s.choose(lesson, role, NOBODY)
        if not self.is_waiting[choice]:
            self.is_waiting[choice] = True
            self.waiting[self.count], self.waiting[self.count + 1] = lesson, role
            self.waiting[self.count + 2] = wanted
            self.count += 3

    cdef int holder(self, int resource, int start, int length) noexcept nogil:
        """The one lesson that has the resource then, or FREE, or TAKEN."""
        cdef const int* rows = self.m.pool + self.m.resource[resource].exclusive_rows
        cdef int found = FREE, i, time
        cdef Occupancy there
        for time in range(start, start + length):
            if self.m.pool[self.m.resource[resource].away + time]:
                return TAKEN
            for i in range(1, rows[0] + 1):
                there = self.s.b.occupancy[rows[i] * self.m.times + time]
                if there.count:
                    if there.count > 1 or (found != FREE and found != there.owner):
                        return TAKEN
                    found = there.owner
        return found

    cdef bint fill(self) noexcept nogil:
        """Fills the released roles. False if a required one stays empty."""
        cdef int i, lesson, role, resource
        cdef bint complete = True
        for i in range(0, self.count, 3):
            if usable(self, self.waiting[i], self.waiting[i + 1], self.waiting[i + 2]):
                self.s.choose(self.waiting[i], self.waiting[i + 1], self.waiting[i + 2])
        for i in range(0, self.count, 3):
            lesson, role = self.waiting[i], self.waiting[i + 1]
            if choice_of(self, lesson, role) != NOBODY or not self.s.b.now.length[lesson]:
                continue
            resource = group_choice(self, lesson, role)
            if resource == NOBODY:
                resource = free_choice(self, lesson, role)
            if resource != NOBODY:
                self.s.choose(lesson, role, resource)
            elif role_of(self.m, lesson, role).required and self.s.b.now.start[lesson] != UNPLACED:
                self.visit = (self.visit + 1) & 0x3FFFFFFF
                complete &= make_room(self, lesson, role, MATCHING_DEPTH)
        self.forget()
        return complete

    cdef bint take(self, int lesson, int role, int resource, bint whole_group) noexcept nogil:
        """Gives a role another resource. Those who hold it are offered the old one.

        With `whole_group`, the lessons that share the old resource change too, and so do theirs.
        """
        cdef int held = choice_of(self, lesson, role), i, own
        if resource == held or choice_locked(self.m, lesson, role):
            return False
        if resource == NOBODY:
            self.s.choose(lesson, role, NOBODY)
            return True
        if whole_group:
            release_group(self, lesson, role, held, resource)
        self.release(lesson, role, resource)
        own = self.count
        for i in range(0, own, 3):
            if self.s.b.now.start[self.waiting[i]] != UNPLACED:
                if not clear(self, self.waiting[i], resource, held, whole_group):
                    self.forget()
                    return False
        self.fill()
        return True
