"""Simulated annealing over times, rooms and students, on every worker.

A rise of d is accepted with probability exp(-d / T), and T falls geometrically. Short runs come before
the long one, so that a search that is stopped early still has a good timetable. There are several, since on
some terms a few large choices go by luck, however slowly they are cooled.
"""

from engine.semester.search import forward
from engine.semester.search.cooling import Cooling, cool, temperatures
from engine.semester.search.crew import Crew
from engine.semester.search.mending import mend
from engine.semester.task import Standing, Task, TermJob, TermOutcome
from engine.solving.job import Mode
from engine.solving.stop import Stop

SHORT_SHARE, SHORT_RUNS = 1 / 16, 4
"""So many short runs, at most, divide this share of the time."""
LUCKY_SHARE = 0.3
"""For more runs if two end at the same cost, which shows that only those few choices are left."""
LUCKY_STEP = 1.4
"""Such a run is this much shorter than the last if that one ended at a known cost, and otherwise longer."""
SHORTEST_SECONDS = 0.5
LONGEST_SECONDS = 3600
"""Of one run, where there is no time limit."""
WARMTH = 0.55
"""How far through its cooling a given timetable is taken to be."""


def run(job: TermJob) -> TermOutcome:
    crew = Crew(Task(job))
    forward.construct(crew)
    forward.persist(crew, job.stop)
    improve(crew, job.stop)
    return crew.task.outcome()


def improve(crew: Crew, stop: Stop) -> None:
    task = crew.task
    if task.done or stop.expired:
        return
    if task.homes:
        mend(crew, stop)
        return
    crew.share_best()
    cooling = temperatures(crew)
    if task.job.mode is Mode.IMPROVE:
        part = stop.part(min(stop.remaining, LONGEST_SECONDS) / 4)
        cool(crew, Cooling(cooling.at(WARMTH), cooling.cold), *_share(stop, part))
    if stop.iterations:
        _afresh(crew, cooling, stop, stop.iterations)
        return
    _briefly(crew, cooling, stop)
    while not (task.done or stop.expired):
        _afresh(crew, cooling, stop.part(LONGEST_SECONDS if stop.remaining > 1.5 * LONGEST_SECONDS else None))


def _briefly(crew: Crew, cooling: Cooling, stop: Stop) -> None:
    seconds = min(stop.remaining, LONGEST_SECONDS)
    lengths = short_runs(seconds)
    reached = [_afresh(crew, cooling, stop.part(x)) for x in lengths if not (crew.task.done or stop.expired)]
    if len(set(reached)) < len(reached):
        _try_luck(crew, cooling, stop.part(LUCKY_SHARE * seconds), lengths[-1], set(reached))


def _try_luck(crew: Crew, cooling: Cooling, stop: Stop, longest: float, known: set[Standing]) -> None:
    length = longest
    while not (crew.task.done or stop.expired):
        reached = _afresh(crew, cooling, stop.part(length))
        length = length / LUCKY_STEP if reached in known else length * LUCKY_STEP
        length = min(max(length, SHORTEST_SECONDS), longest)
        known.add(reached)


def short_runs(seconds: float) -> list[float]:
    """The lengths of those that come before a run of so many seconds. Each has its own before it, too."""
    share = SHORT_SHARE * seconds
    count = min(SHORT_RUNS, int(share / SHORTEST_SECONDS))
    return [*short_runs(share / count), *[share / count] * count] if count else []


def _afresh(crew: Crew, cooling: Cooling, stop: Stop, steps: int | None = None) -> Standing:
    """One whole run, and the best that it reached."""
    for search in crew.searches:
        crew.regroup(search)
    cool(crew, cooling, stop, steps)
    return min(Standing(search.best_missing, search.best_cost) for search in crew.searches)


def _share(stop: Stop, part: Stop) -> tuple[Stop, int | None]:
    return (stop, 1 + stop.iterations // 4) if stop.iterations else (part, None)
