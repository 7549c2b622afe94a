"""A term's times, rooms and allowed choices as flat arrays."""

from collections.abc import Iterable, Sequence, Sized
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.semester.model import Kind, Problem, Time

Array = NDArray[Any]

TIME = np.dtype([("weeks", "u8"), ("days", "u4"), ("start", "i2"), ("end", "i2")])
CODES = {kind: code for code, kind in enumerate(Kind)}
FOLLOWS = len(Kind)
"""The code of a precedence as its later class sees it."""
FARTHEST = 30_000
"""Longer than any day, and within 16 bits."""


def ints(values: Iterable[int]) -> Array:
    return np.fromiter(values, np.int32)


def flat(lists: Iterable[Iterable[int]]) -> Array:
    return ints(chain.from_iterable(lists))


def offsets(sizes: Iterable[int]) -> Array:
    """Where each of several runs starts in one array, and where the last ends."""
    return np.cumsum([0, *sizes]).astype(np.int32)


def starts(lists: Iterable[Sized]) -> Array:
    return offsets(map(len, lists))


def time_array(times: Iterable[Time]) -> Array:
    return np.array([(time.weeks, time.days, time.start, time.end) for time in times], TIME)


def gaps(first: Array, second: Array) -> Array:
    """The slots between each of some times and each of others; FARTHEST where they share no day."""
    a, b = first[:, None], second[None, :]
    shared = (a["days"] & b["days"] != 0) & (a["weeks"] & b["weeks"] != 0)
    return np.where(shared, np.maximum(a["start"] - b["end"], b["start"] - a["end"]), FARTHEST)


def mask_of(flags: Array) -> int:
    """An integer whose bits are the flags."""
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


class Campus:
    """What does not depend on the classes. One room more than the problem has stands for no room."""

    def __init__(self, problem: Problem) -> None:
        self.no_room = len(problem.rooms)
        self.times = time_array(problem.times)
        self.travel = np.zeros((self.no_room + 1, self.no_room + 1), np.int16)
        for (here, there), slots in problem.travel_slots.items():
            self.travel[here, there] = min(slots, FARTHEST)
        self.longest_trip = int(self.travel.max())
        self.closed = np.zeros((len(self.times), self.no_room + 1), np.bool_)
        for position, room in enumerate(problem.rooms):
            if room.unavailable:
                self.closed[:, position] = (gaps(self.times, time_array(room.unavailable)) < 0).any(axis=1)

    def rooms_of(self, options: Sequence[tuple[int, int]]) -> Sequence[tuple[int, int]]:
        return options or ((self.no_room, 0),)
