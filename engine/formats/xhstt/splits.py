"""The ways in which a course may be cut into blocks."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from engine.weekly.primitives import BlockCount

MOST_TRIED = 3000


def _cuts(periods: int, longest: int) -> Iterator[tuple[int, ...]]:
    """Each with its longest block first, from the fewest blocks to all singles."""
    stack: list[tuple[tuple[int, ...], int]] = [((), periods)]
    while stack:
        blocks, left = stack.pop()
        most = min(left, blocks[-1] if blocks else longest)
        if most <= 1:
            yield blocks + (1,) * left
        else:
            stack += [((*blocks, length), left - length) for length in range(1, most + 1)]


def _meets(blocks: tuple[int, ...], demand: BlockCount) -> bool:
    count = len(blocks) if demand.length is None else blocks.count(demand.length)
    return not (demand.count.outside(count) or any(map(demand.sizes.outside, blocks)))


@lru_cache(maxsize=1024)
def allowed_splits(periods: int, hard: tuple[BlockCount, ...]) -> tuple[list[tuple[int, ...]], bool]:
    """The splits that meet the hard limits, and whether that is all of them."""
    tried: list[tuple[int, ...]]
    if any(demand.length is None and demand.count.most == 1 for demand in hard):
        tried = [(periods,)]
    else:
        longest = min([periods, *(demand.sizes.most or periods for demand in hard)])
        tried = list(islice(_cuts(periods, longest), MOST_TRIED))
    return [blocks for blocks in tried if all(_meets(blocks, x) for x in hard)], len(tried) < MOST_TRIED
