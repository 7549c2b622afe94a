# The compiled face of `primitives.tally.Measure`, on one day's mask.

from libc.stdint cimport int64_t, uint64_t

from engine.weekly.kernel.bits cimport highest, lowest, ones
from engine.weekly.kernel.records cimport Cell, Measure, Term


cdef inline int64_t outside(int64_t value, int64_t least, int64_t most) noexcept nogil:
    return (least - value if value < least else 0) + (value - most if value > most else 0)


cdef inline int64_t deviation(const Term* term, int64_t total) noexcept nogil:
    cdef int64_t amount = outside(total, term.least, term.most)
    return amount if term.unit == 1 else (amount + term.unit - 1) // term.unit


cdef inline int64_t cost_of(const Term* term, int64_t amount) noexcept nogil:
    if term.curve == 0:
        return term.weight * amount
    return term.weight * (amount * amount if term.curve == 1 else <int64_t>(amount > 0))


cdef inline int measure(const Cell* cell, uint64_t mask) noexcept nogil:
    cdef uint64_t window = cell.window, busy = mask & cell.window, span, idle
    cdef int kind = cell.measure, count = 0, step = 0
    if busy == 0:
        return 0
    if kind == Measure.BUSY:
        return ones(busy)
    if kind == Measure.USED:
        return 1
    if kind == Measure.IDLE or kind == Measure.IDLE_RUNS or kind == Measure.SPAN:
        span = ((<uint64_t>2 << highest(busy)) - (<uint64_t>1 << lowest(busy))) & window
        idle = span & ~busy
        if kind == Measure.IDLE_RUNS:
            # The carry takes each busy bit over the holes to the next time of the window.
            return ones(((busy << 1) + ~window) & idle)
        return ones(span if kind == Measure.SPAN else idle)
    if kind == Measure.LATE:
        return ones(((<uint64_t>1 << lowest(busy)) - 1) & window)
    if kind == Measure.RUNS:
        return ones(busy & ~(busy << 1))
    if kind == Measure.LONE:
        return ones(busy & ~(busy << 1) & ~(busy >> 1))
    if kind == Measure.SETS:
        return ones(busy) // cell.size
    if kind == Measure.EXACTLY:
        return ones(busy) == cell.size
    while busy and step < cell.size - (kind == Measure.BLOCKS):
        busy &= busy >> 1
        step += 1
    if kind == Measure.BEYOND_RUN:
        return ones(busy)
    while busy:  # Each bit left is the start of a block; take them greedily.
        count += 1
        step = lowest(busy) + cell.size
        busy = (busy >> step) << step if step < 64 else 0
    return count


cdef inline int limited(const Cell* cell, uint64_t mask, int value) noexcept nogil:
    if cell.skip_empty and (mask & cell.window) == 0:
        return 0
    return <int>outside(value, cell.least, cell.most)
