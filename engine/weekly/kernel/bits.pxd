# Bit counting and random numbers, portable to MSVC.

from libc.stdint cimport uint32_t, uint64_t

cdef extern from *:
    """
    #if defined(_MSC_VER)
    #include <intrin.h>
    static __inline int horarium_lowest(unsigned __int64 x) {
        unsigned long i;
        _BitScanForward64(&i, x);
        return (int)i;
    }
    static __inline int horarium_highest(unsigned __int64 x) {
        unsigned long i;
        _BitScanReverse64(&i, x);
        return (int)i;
    }
    #else
    #define horarium_lowest(x) __builtin_ctzll(x)
    #define horarium_highest(x) (63 - __builtin_clzll(x))
    #endif
    """
    # The position of a set bit; the word must have one.
    int lowest "horarium_lowest"(uint64_t word) noexcept nogil
    int highest "horarium_highest"(uint64_t word) noexcept nogil


cdef inline int ones(uint64_t word) noexcept nogil:
    word = word - ((word >> 1) & 0x5555555555555555ULL)
    word = (word & 0x3333333333333333ULL) + ((word >> 2) & 0x3333333333333333ULL)
    return <int>((((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL) >> 56)


cdef inline uint32_t draw(uint64_t* seed) noexcept nogil:
    # SplitMix64 (Steele, Lea and Flood, "Fast splittable pseudorandom number generators").
    seed[0] += 0x9E3779B97F4A7C15ULL
    cdef uint64_t z = seed[0]
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9ULL
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBULL
    return <uint32_t>(z >> 32)


cdef inline int below(uint64_t* seed, int limit) noexcept nogil:
    return <int>((<uint64_t>draw(seed) * <uint64_t>limit) >> 32)


cdef inline double uniform(uint64_t* seed) noexcept nogil:
    # Never 0, so that its logarithm exists.
    return (draw(seed) + 1.0) / 4294967296.0


cdef inline int any_of(uint64_t* seed, const int* items) noexcept nogil:
    # A random item of a list that is not empty.
    return items[1 + below(seed, items[0])]
