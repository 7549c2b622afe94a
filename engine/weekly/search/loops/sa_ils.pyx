"""The loops of SA-ILS: annealing and iterated local search take turns on one timetable."""

from libc.math cimport log

from engine.weekly.kernel.bits cimport uniform
from engine.weekly.kernel.records cimport Plan
from engine.weekly.search.loops.walk cimport Walk

cdef double COLDEST = 0.1  # Of the first temperature.


cdef struct Settings:
    int turns
    double cooling, temperature
    int moves, reheats, tries, least_shake, most_shake, patience


def run(Walk w, Settings settings):
    cdef Plan kept = w.new_plan()
    cdef int size = settings.least_shake
    with nogil:
        while w.going():
            anneal(w, &settings)
            iterate(w, &settings, &kept, size)
            size = size + 1 if size < settings.most_shake else settings.least_shake
    w.finish()


cdef void anneal(Walk w, const Settings* settings) noexcept nogil:
    cdef double end = w.used + 1.0 / settings.turns, heat
    cdef int _reheat, _move
    for _reheat in range(settings.reheats + 1):
        heat = 1
        while heat > COLDEST:
            for _move in range(settings.moves):
                if not w.going():
                    return
                w.step(-heat * settings.temperature * w.unit * log(uniform(&w.s.seed)))
            heat *= settings.cooling
        if w.used >= end:
            return


cdef void iterate(Walk w, const Settings* settings, Plan* kept, int size) noexcept nogil:
    """Shakes and climbs, keeping what is no worse, until so many tries in a row bring nothing."""
    cdef double end = w.used + 1.0 / settings.turns, least = w.cost()
    cdef int failures = 0
    w.save(kept)
    while failures < settings.tries and w.used < end and w.going():
        w.shake(size)
        w.climb(<long long>settings.patience * w.sweep)
        failures = 0 if w.cost() < least else failures + 1
        if w.cost() <= least:
            least = w.cost()
            w.save(kept)
        else:
            w.go_to(kept)
