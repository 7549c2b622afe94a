"""Times and the pairwise distribution types, inlined wherever they are used."""

from libc.stdint cimport int16_t, uint32_t, uint64_t

cdef extern from *:
    """
    #if defined(_MSC_VER)
    #include <intrin.h>
    static __inline int lowest_bit(unsigned __int64 mask) {
        unsigned long index;
        _BitScanForward64(&index, mask);
        return (int)index;
    }
    #else
    #define lowest_bit(mask) __builtin_ctzll(mask)
    #endif
    """
    int lowest_bit(uint64_t mask) noexcept nogil

# In the order of `model.Kind`. FOLLOWS is a precedence seen from its later class.
cdef enum:
    SAME_ATTENDEES, NOT_OVERLAP, SAME_ROOM, DIFFERENT_ROOM, SAME_START, SAME_TIME, DIFFERENT_TIME
    SAME_DAYS, DIFFERENT_DAYS, SAME_WEEKS, DIFFERENT_WEEKS, OVERLAP, PRECEDENCE, WORK_DAY, MIN_GAP
    MAX_DAYS, MAX_DAY_LOAD, MAX_BREAKS, MAX_BLOCK, FOLLOWS

cdef struct Time:
    uint64_t weeks
    uint32_t days
    int16_t start
    int16_t end


cdef inline int bit_count(uint64_t mask) noexcept nogil:
    cdef int count = 0
    while mask:
        mask &= mask - 1
        count += 1
    return count


cdef inline bint share_day(const Time* a, const Time* b) noexcept nogil:
    return ((a.days & b.days) != 0) & ((a.weeks & b.weeks) != 0)


cdef inline int gap_between(const Time* a, const Time* b) noexcept nogil:
    return max(<int>a.start - b.end, <int>b.start - a.end)


cdef inline bint closer_than(const Time* a, const Time* b, int slots) noexcept nogil:
    return share_day(a, b) & (gap_between(a, b) < slots)


cdef inline bint precedes(const Time* a, const Time* b) noexcept nogil:
    if lowest_bit(a.weeks) != lowest_bit(b.weeks):
        return lowest_bit(a.weeks) < lowest_bit(b.weeks)
    if lowest_bit(a.days) != lowest_bit(b.days):
        return lowest_bit(a.days) < lowest_bit(b.days)
    return a.end <= b.start


cdef inline bint about_rooms(int kind) noexcept nogil:
    return kind == SAME_ROOM or kind == DIFFERENT_ROOM


cdef inline bint times_pass(int kind, int parameter, const Time* a, const Time* b) noexcept nogil:
    """For SAME_ATTENDEES the parameter is the travel time."""
    if kind == SAME_ATTENDEES or kind == NOT_OVERLAP or kind == MIN_GAP:
        return not closer_than(a, b, parameter)
    elif kind == SAME_DAYS:
        return (a.days | b.days) == a.days or (a.days | b.days) == b.days
    elif kind == DIFFERENT_DAYS:
        return (a.days & b.days) == 0
    elif kind == WORK_DAY:
        return not share_day(a, b) or max(a.end, b.end) - min(a.start, b.start) <= parameter
    elif kind == SAME_START:
        return a.start == b.start
    elif kind == SAME_TIME:
        return (a.start <= b.start and b.end <= a.end) or (b.start <= a.start and a.end <= b.end)
    elif kind == DIFFERENT_TIME:
        return gap_between(a, b) >= 0
    elif kind == SAME_WEEKS:
        return (a.weeks | b.weeks) == a.weeks or (a.weeks | b.weeks) == b.weeks
    elif kind == DIFFERENT_WEEKS:
        return (a.weeks & b.weeks) == 0
    elif kind == OVERLAP:
        return closer_than(a, b, 0)
    elif kind == PRECEDENCE:
        return precedes(a, b)
    elif kind == FOLLOWS:
        return precedes(b, a)
    return True


cdef inline void* address(array) except NULL:
    """The data of a contiguous NumPy array, which the caller keeps alive."""
    return <void*><size_t>array.ctypes.data
