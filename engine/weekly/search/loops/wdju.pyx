"""The loop of Walk Down Jump Up."""

from libc.stdint cimport int64_t

from engine.weekly.search.loops.walk cimport Walk


def run(Walk w, int stagnation, double jump):
    cdef int64_t patience = <int64_t>stagnation * w.sweep, jumps = 0, left
    cdef double record = w.cost(), floor, rung
    with nogil:
        while w.going():
            w.climb(patience)
            jumps = 1 if w.cost() < record else jumps + 1
            record = min(record, w.cost())
            floor, rung = w.cost(), max(jump * record, w.unit / 10)
            left = jumps * patience  # The ceiling comes down one rung in that many moves.
            while left and w.going():
                w.step(max(0, floor + rung * left / patience - w.cost()))
                left -= 1
    w.finish()
