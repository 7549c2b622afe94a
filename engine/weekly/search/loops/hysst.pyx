"""The loop of HySST: a stage of mutations under a threshold, and hill climbing when that fails."""

from libc.stdint cimport int64_t

from engine.weekly.search.loops.walk cimport Walk


def run(Walk w, int levels, double threshold, double rise, int mutations, int climbs):
    cdef double before, least
    cdef int level = 0
    cdef int64_t _move
    with nogil:
        while w.going():
            before = least = w.cost()
            for _move in range(<int64_t>mutations * w.sweep):
                if not w.going():
                    break
                w.step(max(0, least + (threshold + level * rise) * w.unit - w.cost()))
                least = min(least, w.cost())
            if least >= before:
                w.climb(<int64_t>climbs * w.sweep)
            level = 0 if w.cost() < before else (level + 1) % levels
    w.finish()
