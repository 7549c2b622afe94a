"""The first stage of search: reaching a timetable that breaks no hard rule, with soft rules left out."""

from collections.abc import Callable
from itertools import cycle

from engine.weekly.kernel.annealer import Annealer
from engine.weekly.kernel.mover import Mover
from engine.weekly.kernel.repairer import Repairer
from engine.weekly.search.driver import Search
from engine.weekly.search.pace import SLICE, Pace

ORDER = (0, 1, 0, 1, 2)
"""The repairer's styles take turns, each turn longer than the last."""
FIRST_TURN = 10
"""In slices."""
GROWTH = 1.25
LONGEST_SHARE = 0.7
LONGEST_STALL = 0.35
"""Shares of the allowance. After either, soft rules get what is left, and repair goes on beside them."""
SLICES_BETWEEN_OFFERS = 8
TIDYING_SHARE, MOST_TIDYING = 0.03, 3 * SLICE
"""Of the work of repair, where no annealing follows."""


def repair(
    search: Search, mover: Mover, pace: Pace, between_turns: Callable[[], None] = lambda: None
) -> None:
    """Leaves the state at the best that it found, with soft rules counted again."""
    state = mover.s
    state.count_soft(False)
    repairer = Repairer(mover)
    pace.count(repairer)
    styles, turn, left, slices = cycle(ORDER), float(FIRST_TURN), 0, 0
    lowest, improved_at = state.hard, pace.used
    while state.best_hard and not pace.over and search.causes is None:
        if not search.stop.first and (pace.used > LONGEST_SHARE or pace.used > improved_at + LONGEST_STALL):
            break
        if search.valid.is_set() and search.cost and search.cost.hard == 0:
            state.load(search.plan)
            break
        if not left:
            if slices:
                between_turns()
            repairer.begin(next(styles))
            left, turn = round(turn), turn * GROWTH
        repairer.run(SLICE, pace.steps_left)
        left, slices = left - 1, slices + 1
        if state.best_hard < lowest:
            lowest, improved_at = state.best_hard, pace.used
        if slices % SLICES_BETWEEN_OFFERS == 0:
            search.offer(state)
    state.return_to_best()
    state.count_soft(True)
    if search.stop.first and not state.hard and not search.job.stop.expired:
        # Repair is blind to soft rules, and a moment's descent often halves their cost.
        Annealer(mover, 1e15).run(0.01, min(MOST_TIDYING, int(TIDYING_SHARE * slices * SLICE)))
        state.return_to_best()
    search.offer(state)
