"""Replanning: mends a timetable by moving as few lessons as it can, and only then minds the soft rules."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from engine.solving.job import Job, Outcome, Progress
from engine.solving.score import Cost
from engine.weekly.evaluator import evaluate
from engine.weekly.kernel.annealer import Annealer
from engine.weekly.kernel.numbering import by_course
from engine.weekly.lowering import Demand, demands
from engine.weekly.model import Problem, Timetable
from engine.weekly.primitives import ChoiceCost, Limits, Measure, Tally, Track
from engine.weekly.rules.base import Rule
from engine.weekly.search import ladder
from engine.weekly.search.annealing import SAMPLED_MOVES
from engine.weekly.search.driver import Search
from engine.weekly.search.pace import SLICE, Pace
from engine.weekly.search.proofs import Proofs
from engine.weekly.search.repair import repair

FEWEST_SHARE = 0.75
HOT, COLD = 0.8, 0.2
"""In periods moved."""
PATIENCE = 15
"""Fresh attempts in a row that may fail to move fewer before the search is content."""
STAGES = 12
WORK_A_LESSON = 800
"""At each stage of an attempt."""


@dataclass(frozen=True, kw_only=True)
class _Stay(Rule):
    name = "stay"


def run(job: Job[Problem, Timetable]) -> Outcome[Problem, Timetable]:
    problem = job.problem
    if not evaluate(problem, job.start).hard:
        return Outcome(job.start)

    def report(progress: Progress[Timetable]) -> None:
        if progress.timetable is not None:
            job.report(Progress(evaluate(problem, progress.timetable).cost, progress.timetable))

    hard = [demand for demand in demands(problem) if demand.rule.hard]
    staying = list(_staying(job, Fraction(1)))
    stop = job.stop.part(job.stop.remaining * FEWEST_SHARE)
    search = Search(replace(job, stop=stop, report=report), hard + staying)
    proofs = Proofs(search)
    search.in_parallel(lambda worker: _fewest(search, worker, proofs if worker == job.workers - 1 else None))
    mended = search.timetable()
    if not search.valid.is_set() or job.stop.first or job.stop.expired:
        return replace(search.outcome(), bound=None)

    # A period moved must outweigh all that the soft rules could gain.
    heavy = Fraction(int(evaluate(problem, mended).soft) + 1)
    search = Search(replace(job, start=mended, report=report), [*demands(problem), *_staying(job, heavy)])
    search.in_parallel(lambda worker: _best_among_equals(search, worker, heavy))
    return Outcome(search.timetable() if search.valid.is_set() else mended)


def _staying(job: Job[Problem, Timetable], weight: Fraction) -> Iterator[Demand]:
    """Each period that a course no longer has costs the weight; another room or teacher, half of it."""
    moved, rechosen, week = _Stay(weight=weight), _Stay(weight=weight / 2), job.problem.week
    for course, lessons in by_course(job.start).items():
        placed = [(week.time(x.start), x) for x in lessons if x.start is not None]
        times = tuple(sorted({start + step for start, x in placed for step in range(x.length)}))
        if times:
            yield Demand(
                Tally(Track.of(course), Measure.BUSY, (times,), Limits(len(times))), moved, None, None
            )
        for role in range(len(job.problem.course[course].roles)):
            if kept := {choice: 0 for _start, x in placed if (choice := x.chosen[role]) is not None}:
                yield Demand(ChoiceCost(course, role, kept, other=1, empty=1), rechosen, None, None)


def _fewest(search: Search, worker: int, proofs: Proofs | None) -> None:
    """Short attempts, each from the old timetable: a long one would drift away from it."""
    mover, pace, unit = search.mover(worker), Pace(search.stop), search.compiled.scale
    state, failures = mover.s, 0
    origin = state.current()
    repair(search, mover, pace, proofs.explain_if_stuck if proofs else lambda: None)
    if proofs:
        proofs.explain()
    while not pace.over and failures < PATIENCE and search.causes is None:
        before = search.cost
        annealer = Annealer(mover, 2 * unit)
        annealer.rise = 1.03
        pace.count(annealer)
        _cool(search, annealer, pace, HOT * unit / (1 + failures % 2), COLD * unit)
        search.offer(state)
        failures = failures + 1 if search.cost == before else 0
        state.load(origin if failures % 3 else search.plan)


def _best_among_equals(search: Search, worker: int, heavy: Fraction) -> None:
    mover, pace = search.mover(worker), Pace(search.stop)
    move = float(heavy * search.compiled.scale)
    annealer = Annealer(mover, 4 * move)
    pace.count(annealer)
    coldest = ladder.candidates(annealer.rises(SAMPLED_MOVES))[-1]
    for _attempt in range(PATIENCE // 5):
        search.offer(mover.s)
        mover.s.load(search.plan)
        _cool(search, annealer, pace, max(coldest, 2 * COLD * move), coldest)
    search.offer(mover.s)


def _cool(search: Search, annealer: Annealer, pace: Pace, hot: float, cold: float) -> None:
    work = WORK_A_LESSON * len(search.job.start.lessons)
    for stage in range(STAGES):
        for done in range(0, work, SLICE):
            if pace.over or search.cost == Cost():
                return
            annealer.run(
                hot * (cold / hot) ** (stage / (STAGES - 1)), min(SLICE, work - done), pace.steps_left
            )
