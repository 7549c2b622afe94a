"""The cheapest week of one teacher, when each period of each course has a price.

It is a branch and bound that takes a move (a day's lessons) for each course on each day. Its bound keeps
the teacher's own costs and total load exact, and prices each course's totals with multipliers. All costs
are integers, and any multipliers give a true bound, so no rounding can make the result wrong.
"""

cimport cython
from libc.stdint cimport int64_t as cost_t
from libc.stdint cimport uint64_t
from libc.stdlib cimport calloc, free, malloc

from engine.weekly.kernel.bits cimport highest

import numpy as np

cdef enum:
    SEEN_BITS = 16
    REMEMBERED = 48
    FIRST_NODES = 1500
    QUICK_NODES = 100

cdef cost_t NEVER = <cost_t>1 << 56
cdef cost_t FAR = NEVER // 2
FORBIDDEN = NEVER


def _ints(values):
    return np.ascontiguousarray(values, dtype=np.int32)


def _costs(values):
    return np.ascontiguousarray(values, dtype=np.int64)


@cython.final
cdef class WeekPricer:
    def __init__(self, tables):
        self.days, self.courses = len(tables.day_times), len(tables.periods)
        self.steps = self.days * self.courses
        self.periods = _ints(tables.periods)
        self.load = sum(tables.periods)
        self.most_periods = max(tables.periods)
        self.day_masks = _ints([1 << len(times) for times in tables.day_times])
        self.masks = max(self.day_masks)
        width = max(1, *map(len, tables.day_times))
        self.day_times = _ints([[*times, *[0] * (width - len(times))] for times in tables.day_times])

        moves = [move for step in tables.moves for move in step]
        self.first_move = _ints(np.cumsum([0, *map(len, tables.moves)]))
        self.most_moves = max(1, *map(len, tables.moves))
        self.move_mask = _ints([move.mask for move in moves])
        self.move_count = _ints([move.mask.bit_count() for move in moves])
        self.move_extra = _ints([move.extra for move in moves])
        self.move_base = _costs([move.cost for move in moves])
        self.most_extra = max(map(len, tables.finals)) - 1
        self.course_final = _costs([[*x, *[NEVER] * (self.most_extra + 1 - len(x))] for x in tables.finals])

        own = tables.own
        self.states = len(own.final)
        self.own_final, self.own_cost = _costs(own.final), _costs(own.costs)
        self.kind_of, self.kind_count, self.kind_next = _ints(own.kinds), _ints(own.counts), _ints(own.next)

        radix = [(self.steps + 1) * self.masks * self.states]
        for periods, final in zip(tables.periods, tables.finals):
            radix += [radix[len(radix) - 1] * (periods + 1)]
            radix += [radix[len(radix) - 1] * len(final)]
        self.keyed = radix.pop() < 2**62
        self.radix = _costs(radix if self.keyed else [0] * len(radix))
        self.best = NEVER
        self._allocate(len(moves), len(own.counts))

    def _allocate(self, moves, kinds):
        self.move_cost, self.reduced = np.zeros((2, moves), np.int64)
        vectors = np.zeros((5, 2 * self.courses), np.int64)
        self.multipliers, self.warm, self.trial, self.best_multipliers, self.slope = vectors
        self.reach = np.full((self.days, self.courses + 1, self.masks), NEVER, np.int64)
        self.reach[:, 0, 0] = 0
        self.kind_cost = np.zeros((self.days, kinds), np.int64)
        self.rest = np.zeros((self.days + 1, self.load + 1, self.states), np.int64)
        shape = (self.courses, self.days + 1, self.most_periods + 1, self.most_extra + 1)
        self.course_rest = np.zeros(shape, np.int64)
        self.path, self.best_path = np.zeros((2, self.steps), np.int32)
        self.held, self.extra = np.zeros((2, self.courses), np.int32)
        self.remembered = np.zeros((REMEMBERED, self.steps), np.int32)
        self.child_bounds = np.zeros((self.steps, self.most_moves), np.int64)

    def cheapest(self, const cost_t[:, ::1] prices, cost_t tolerance, long nodes):
        """A bound on every week's cost plus prices; then the best week found, if any: its cost and cells."""
        cdef cost_t bound
        cdef int step, bit, move, time
        with nogil:
            bound = self._solve(prices, tolerance, nodes)
        if self.best >= FAR:
            return bound, None, []
        cost, cells = self.best, []
        for step in range(self.steps):
            move = self.best_path[step]
            for bit in range(self.day_times.shape[1]):
                if self.move_mask[move] >> bit & 1:
                    time = self.day_times[step // self.courses, bit]
                    cells.append(step % self.courses * prices.shape[1] + time)
                    cost -= prices[step % self.courses, time]
        return bound, cost, cells

    cdef cost_t _solve(self, const cost_t[:, ::1] prices, cost_t tolerance, long nodes) except? -1 nogil:
        cdef cost_t bound, known
        cdef int position
        self.tolerance = tolerance
        self._price_moves(prices)
        self.best = NEVER
        for position in range(min(self.remembered_count, REMEMBERED)):
            known = self._cost_of(&self.remembered[position, 0])
            if known < self.best:
                self.best = known
                self.best_path[:] = self.remembered[position]
        known = self.best

        bound = self._first_multipliers()
        if bound < FAR:
            bound = self._search(self._ascend(bound, 12), min(nodes, FIRST_NODES))
            if self.nodes_left < 0:
                bound = self._search(self._ascend(bound, 120), nodes)
        self._keep_warm()
        if self.best < known:
            self.remembered[self.remembered_count % REMEMBERED, :] = self.best_path
            self.remembered_count += 1
        return NEVER if bound >= FAR else bound

    cdef bint respond(self, const cost_t[:, ::1] prices) except -1 nogil:
        """A quick look for a cheaper week, where prices have changed little. False while it has no week."""
        cdef int course
        if self.best >= FAR:
            self._solve(prices, 0, FIRST_NODES)
            return self.best < FAR
        self._price_moves(prices)
        self.best = self._cost_of(&self.best_path[0])
        for course in range(2 * self.courses):
            self.best_multipliers[course] = self.trial[course] + self.warm[course]
        self._search(self._ascend(-NEVER, 2), QUICK_NODES)
        self._keep_warm()
        return True

    cdef void _keep_warm(self) noexcept nogil:
        cdef int course
        for course in range(2 * self.courses):
            self.warm[course] = self.best_multipliers[course] - self.trial[course]

    cdef void _price_moves(self, const cost_t[:, ::1] prices) noexcept nogil:
        """Also leaves each course's mean price in `trial`: the natural multiplier of its periods."""
        cdef int day, course, move, bit, step
        cdef cost_t price, paid, count
        for course in range(self.courses):
            paid = count = 0
            for day in range(self.days):
                step = day * self.courses + course
                for move in range(self.first_move[step], self.first_move[step + 1]):
                    price = 0
                    for bit in range(self.day_times.shape[1]):
                        if self.move_mask[move] >> bit & 1:
                            price += prices[course, self.day_times[day, bit]]
                    self.move_cost[move] = self.move_base[move] + price
                    paid += price
                    count += self.move_count[move]
            self.trial[course] = paid // max(1, count)

    cdef cost_t _cost_of(self, const int* path) noexcept nogil:
        """Of a week that is known to be possible."""
        cdef int day, course, mask, move, state = 0
        cdef cost_t cost = 0
        self.extra[:] = 0
        for day in range(self.days):
            mask = 0
            for course in range(self.courses):
                move = path[day * self.courses + course]
                mask |= self.move_mask[move]
                cost += self.move_cost[move]
                self.extra[course] += self.move_extra[move]
            cost += self.own_cost[day, mask]
            state = self.kind_next[self.kind_of[day, mask], state]
        for course in range(self.courses):
            cost += self.course_final[course, self.extra[course]]
        return cost + self.own_final[state]

    cdef cost_t _first_multipliers(self) noexcept nogil:
        """Tries none, then what a counter's first unit is worth, then those of the last call."""
        cdef int attempt, course, k = self.courses
        cdef cost_t value, bound = -NEVER
        for attempt in range(4):
            for course in range(k):
                self.multipliers[course] = 0 if attempt == 3 else self.trial[course]
                self.multipliers[k + course] = 0
                if attempt == 1 and self.most_extra:
                    if max(self.course_final[course, 0], self.course_final[course, 1]) < FAR:
                        self.multipliers[k + course] = (
                            self.course_final[course, 0] - self.course_final[course, 1]
                        )
                elif attempt == 2:
                    self.multipliers[course] += self.warm[course]
                    self.multipliers[k + course] = self.warm[k + course]
            value = self._relax()
            if value > bound:
                bound = value
                self.best_multipliers[:] = self.multipliers
        return bound

    cdef cost_t _ascend(self, cost_t bound, int rounds) noexcept nogil:
        """Subgradient steps towards the cost of the best week known."""
        cdef int position, failures = 0
        cdef double pace = 1.0, length, step
        cdef cost_t value
        if self.best >= FAR or bound >= self.best - self.tolerance:
            return bound
        self.multipliers[:] = self.best_multipliers
        while rounds:
            rounds -= 1
            value = self._relax()
            self.fresh = value > bound
            if self.fresh:
                bound, failures = value, 0
                self.best_multipliers[:] = self.multipliers
            else:
                failures += 1
                if failures % 4 == 0:
                    pace *= 0.6
            length = self._find_slope() if rounds and bound < self.best - self.tolerance else 0
            if length == 0:
                break
            step = pace * min(self.best - value, 2 * (self.best - bound)) / length
            for position in range(2 * self.courses):
                self.multipliers[position] += <cost_t>(step * self.slope[position])
        return bound

    cdef int _best_extra(self, int course) noexcept nogil:
        cdef int extra, best = 0
        cdef cost_t worth = self.multipliers[self.courses + course]
        for extra in range(1, self.most_extra + 1):
            if self.course_final[course, extra] + worth * (extra - best) < self.course_final[course, best]:
                best = extra
        return best

    cdef cost_t _relax(self) noexcept nogil:
        """The cheapest week when each course's totals are only priced."""
        cdef int day, kind, left, state, course, extra, count, states = self.states
        cdef int most = self.day_times.shape[1], size = (self.load + 1) * states
        cdef cost_t value
        cdef cost_t* today = &self.rest[0, 0, 0]
        cdef const cost_t* tomorrow
        for left in range((self.days + 1) * size):
            today[left] = NEVER
        for state in range(states):
            self.rest[self.days, 0, state] = self.own_final[state]
        for day in range(self.days - 1, -1, -1):
            self._relax_day(day)
            for kind in range(self.kind_count.shape[0]):
                value, count = self.kind_cost[day, kind], self.kind_count[kind]
                for state in range(states if value < FAR else 0):
                    today = &self.rest[day, 0, state]
                    tomorrow = &self.rest[day + 1, 0, self.kind_next[kind, state]]
                    # Only so much can be left by this day, and still be taught after it.
                    for left in range(
                        max(count, self.load - most * day),
                        min(self.load, count + most * (self.days - day - 1)) + 1,
                    ):
                        today[left * states] = min(
                            today[left * states], value + tomorrow[(left - count) * states]
                        )
        value = self.rest[0, self.load, 0]
        for course in range(self.courses):
            extra = self._best_extra(course)
            if value >= FAR or self.course_final[course, extra] >= FAR:
                return NEVER
            value += self.course_final[course, extra] + self.multipliers[self.courses + course] * extra
            value += self.multipliers[course] * self.periods[course]
        return value

    cdef inline cost_t _after(self, int day, int kind, int left, int state) noexcept nogil:
        if self.kind_count[kind] > left:
            return NEVER
        return self.rest[day + 1, left - self.kind_count[kind], self.kind_next[kind, state]]

    cdef inline cost_t _through(self, int day, int kind, int left, int state) noexcept nogil:
        return self.kind_cost[day, kind] + self._after(day, kind, left, state)

    cdef void _relax_day(self, int day) noexcept nogil:
        cdef int course, step, move, mask, taken, free_times, kind, masks = self.day_masks[day]
        cdef cost_t cost
        cdef const cost_t* before
        cdef cost_t* after = &self.reach[day, 0, 0]
        for course in range(self.courses):
            step = day * self.courses + course
            before, after = after, &self.reach[day, course + 1, 0]
            for mask in range(masks):
                after[mask] = NEVER
            for move in range(self.first_move[step], self.first_move[step + 1]):
                cost = self.move_cost[move] - self.multipliers[course] * self.move_count[move]
                cost -= self.multipliers[self.courses + course] * self.move_extra[move]
                self.reduced[move] = cost
                taken = self.move_mask[move]
                mask = free_times = (masks - 1) & ~taken if course else 0
                while mask:
                    after[mask | taken] = min(after[mask | taken], before[mask] + cost)
                    mask = (mask - 1) & free_times
                after[taken] = min(after[taken], before[0] + cost)
        self.kind_cost[day, :] = NEVER
        for mask in range(masks):
            kind = self.kind_of[day, mask]
            cost = after[mask] + self.own_cost[day, mask]
            self.kind_cost[day, kind] = min(self.kind_cost[day, kind], cost)

    cdef int _relaxed_mask(self, int day, int kind) noexcept nogil:
        """The busy times behind a `kind_cost`."""
        cdef int mask = 0
        while self.kind_of[day, mask] != kind or (
            self.reach[day, self.courses, mask] + self.own_cost[day, mask] != self.kind_cost[day, kind]
        ):
            mask += 1
        return mask

    cdef int _relaxed_move(self, int day, int course, int mask) noexcept nogil:
        """The last move of the cheapest way to fill some times with the courses up to this one."""
        cdef int move = self.first_move[day * self.courses + course]
        while self.move_mask[move] & ~mask or (
            self.reach[day, course, mask ^ self.move_mask[move]] + self.reduced[move]
            != self.reach[day, course + 1, mask]
        ):
            move += 1
        return move

    cdef double _find_slope(self) noexcept nogil:
        """What the relaxed week lacks of each total. Returns the square of that vector's length."""
        cdef int day, kind, course, mask, move, left = self.load, state = 0, k = self.courses
        cdef double length = 0
        for course in range(k):
            self.slope[course], self.slope[k + course] = self.periods[course], self._best_extra(course)
        for day in range(self.days):
            kind = 0
            while self._through(day, kind, left, state) != self.rest[day, left, state]:
                kind += 1
            mask = self._relaxed_mask(day, kind)
            left, state = left - self.kind_count[kind], self.kind_next[kind, state]
            for course in range(k - 1, -1, -1):
                move = self._relaxed_move(day, course, mask)
                mask ^= self.move_mask[move]
                self.slope[course] -= self.move_count[move]
                self.slope[k + course] -= self.move_extra[move]
        for course in range(2 * k):
            length += self.slope[course] * self.slope[course]
        return length

    cdef void _complete_courses(self) noexcept nogil:
        """From each of its states, what a course must still pay: multipliers back, and its final cost."""
        cdef int course, day, step, move, held, extra, count, more
        cdef cost_t cost, value
        self.course_rest[:, :, :, :] = NEVER
        for course in range(self.courses):
            self.course_rest[course, self.days, self.periods[course], :] = self.course_final[course]
            for day in range(self.days - 1, -1, -1):
                step = day * self.courses + course
                for move in range(self.first_move[step], self.first_move[step + 1]):
                    count, more = self.move_count[move], self.move_extra[move]
                    cost = self.move_cost[move] - self.reduced[move]
                    for held in range(self.periods[course] + 1 - count):
                        for extra in range(self.most_extra + 1 - more):
                            value = cost + self.course_rest[course, day + 1, held + count, extra + more]
                            if value < self.course_rest[course, day, held, extra]:
                                self.course_rest[course, day, held, extra] = value

    cdef cost_t _search(self, cost_t bound, long nodes) except? -1 nogil:
        """Returns a better bound if it ends within so many nodes."""
        cdef int course, position, tables = self.days * (self.load + 1) * self.states
        cdef cost_t owed = 0
        self.nodes_left = nodes
        if bound >= self.best - self.tolerance:
            self.fresh = False
            return bound
        if not self.fresh:
            self.multipliers[:] = self.best_multipliers
            self._relax()
        self.fresh = False
        self._complete_courses()
        for course in range(self.courses):
            if self.course_rest[course, 0, 0, 0] >= FAR:
                return NEVER
            owed += self.course_rest[course, 0, 0, 0]
        self.held[:] = 0
        self.extra[:] = 0
        self.least_pruned = NEVER
        self.seen_bits = min(<int>SEEN_BITS, highest(nodes + 1) + 2)
        self.seen = <Seen*>calloc(1 << self.seen_bits, sizeof(Seen))
        self.within_day = <cost_t**>calloc(tables, sizeof(cost_t*))
        try:
            if self.seen == NULL or self.within_day == NULL:
                with gil:
                    raise MemoryError
            self._branch(0, 0, self.load, 0, 0, owed, 0)
        finally:
            for position in range(tables if self.within_day != NULL else 0):
                free(self.within_day[position])
            free(self.within_day)
            free(self.seen)
        return bound if self.nodes_left < 0 else max(bound, min(self.best, self.least_pruned))

    cdef cost_t* _day_table(self, int day, int left, int state) except NULL nogil:
        """By course and busy times: the relaxed cost of the rest of the day and week."""
        cdef int position = (day * (self.load + 1) + left) * self.states + state
        cdef int course, move, mask, taken, free_times, step, masks = self.day_masks[day]
        cdef cost_t* table = self.within_day[position]
        cdef cost_t* row
        if table != NULL:
            return table
        table = self.within_day[position] = <cost_t*>malloc((self.courses + 1) * masks * sizeof(cost_t))
        if table == NULL:
            with gil:
                raise MemoryError
        for mask in range(masks):
            table[self.courses * masks + mask] = min(
                NEVER, self.own_cost[day, mask] + self._after(day, self.kind_of[day, mask], left, state)
            )
        for course in range(self.courses - 1, -1, -1):
            row, step = table + course * masks, day * self.courses + course
            for mask in range(masks):
                row[mask] = NEVER
            for move in range(self.first_move[step], self.first_move[step + 1]):
                taken = self.move_mask[move]
                mask = free_times = (masks - 1) & ~taken
                while True:
                    row[mask] = min(row[mask], self.reduced[move] + row[masks + (mask | taken)])
                    if mask == 0:
                        break
                    mask = (mask - 1) & free_times
        return table

    cdef bint _seen_cheaper(self, uint64_t key, cost_t paid) noexcept nogil:
        cdef Seen* entry = self.seen + ((key * 0x9E3779B97F4A7C15ULL) >> (64 - self.seen_bits))
        if entry.key == key and entry.cost <= paid:
            return True
        entry.key, entry.cost = key, paid
        return False

    cdef int _branch(
        self, int step, int mask, int left, int state, cost_t paid, cost_t owed, uint64_t key
    ) except -1 nogil:
        """`left` and `state` are as the day began. `owed` adds up `course_rest` for every course."""
        cdef int day = step // self.courses, course = step % self.courses
        cdef int kind, move, child, chosen, count, more, held, extra
        cdef cost_t bound
        if step and course == 0:
            kind = self.kind_of[day - 1, mask]
            paid += self.own_cost[day - 1, mask]
            mask, left, state = 0, left - self.kind_count[kind], self.kind_next[kind, state]
        if step == self.steps:
            self.best = paid + owed + self.own_final[state]
            self.best_path[:] = self.path
            return 0
        self.nodes_left -= 1
        cdef uint64_t place = (<uint64_t>step * self.masks + mask) * self.states + state + 1
        if self.keyed and self._seen_cheaper(key + place, paid):
            return 0

        cdef cost_t* row = self._day_table(day, left, state) + (course + 1) * self.day_masks[day]
        cdef cost_t* bounds = &self.child_bounds[step, 0]
        cdef int first = self.first_move[step], children = self.first_move[step + 1] - first
        held, extra = self.held[course], self.extra[course]
        owed -= self.course_rest[course, day, held, extra]
        for child in range(children):
            move = first + child
            count, more = held + self.move_count[move], extra + self.move_extra[move]
            bounds[child] = NEVER
            if not mask & self.move_mask[move] and count <= self.periods[course] and more <= self.most_extra:
                bounds[child] = paid + self.move_cost[move] + owed + row[mask | self.move_mask[move]]
                bounds[child] += self.course_rest[course, day + 1, count, more]
        while self.nodes_left >= 0:
            chosen = 0
            for child in range(1, children):
                if bounds[child] < bounds[chosen]:
                    chosen = child
            bound, bounds[chosen] = bounds[chosen], NEVER
            if bound >= FAR or bound >= self.best - self.tolerance:
                self.least_pruned = min(self.least_pruned, bound)
                break
            move = self.path[step] = first + chosen
            count, more = self.move_count[move], self.move_extra[move]
            self.held[course], self.extra[course] = held + count, extra + more
            self._branch(
                step + 1,
                mask | self.move_mask[move],
                left,
                state,
                paid + self.move_cost[move],
                owed + self.course_rest[course, day + 1, held + count, extra + more],
                key + count * self.radix[2 * course] + more * self.radix[2 * course + 1],
            )
        self.held[course], self.extra[course] = held, extra
        return 0
