"""Cuts a graph into parts of about equal size with few links between them."""

import importlib.util
import random
from collections.abc import Mapping

Neighbours = list[dict[int, int]]
"""For each vertex, the weight of its link to each other."""

_TRIES = 4
_PASSES = 6
_SLACK = 0.03


def partition(size: int, links: Mapping[tuple[int, int], int], count: int) -> list[int]:
    """The part of each vertex. It uses METIS where that is installed, which on Windows it is not."""
    count = min(count, size)
    if count < 2:
        return [0] * size
    neighbours: Neighbours = [{} for _vertex in range(size)]
    for (a, b), weight in links.items():
        neighbours[a][b] = neighbours[b][a] = neighbours[a].get(b, 0) + weight
    if links and importlib.util.find_spec("pymetis"):
        return _by_metis(neighbours, count)
    return by_bisection(neighbours, count)


def _by_metis(neighbours: Neighbours, count: int) -> list[int]:
    import pymetis

    _cut, parts = pymetis.part_graph(
        count,
        [list(own) for own in neighbours],
        eweights=[weight for own in neighbours for weight in own.values()],
        recursive=True,
        options=pymetis.Options(seed=0, ncuts=_TRIES),
    )
    return list(parts)


def by_bisection(neighbours: Neighbours, count: int) -> list[int]:
    """In each bisection a side grows from one vertex, and Fiduccia and Mattheyses' passes improve it."""
    parts = [0] * len(neighbours)
    chance = random.Random(0)
    waiting = [(list(range(len(neighbours))), 0, count)]
    while waiting:
        vertices, first, count = waiting.pop()
        if count == 1 or len(vertices) < 2:
            for vertex in vertices:
                parts[vertex] = first
            continue
        inside = set(vertices)
        graph = {v: {u: weight for u, weight in neighbours[v].items() if u in inside} for v in vertices}
        wanted = len(vertices) * (count // 2) // count
        tries = (_Bisection(graph, chance.choice(vertices), wanted) for _try in range(_TRIES))
        left = min(tries, key=lambda found: found.cut).left
        waiting.append(([v for v in vertices if v in left], first, count // 2))
        waiting.append(([v for v in vertices if v not in left], first + count // 2, count - count // 2))
    return parts


class _Bisection:
    def __init__(self, graph: dict[int, dict[int, int]], seed: int, wanted: int) -> None:
        self._graph, self._wanted = graph, wanted
        self.left: set[int] = set()
        self.cut = 0
        self._gain = {vertex: -sum(own.values()) for vertex, own in graph.items()}
        """By how much the cut falls if the vertex changes side."""
        self._flip(seed)
        while len(self.left) < wanted:
            self._flip(max(graph.keys() - self.left, key=self._gain.__getitem__))
        for _pass in range(_PASSES):
            if not self._improve():
                break

    def _flip(self, vertex: int) -> None:
        self.cut -= self._gain[vertex]
        self._gain[vertex] *= -1
        self.left ^= {vertex}
        side = vertex in self.left
        for other, weight in self._graph[vertex].items():
            self._gain[other] += 2 * weight * (-1 if (other in self.left) == side else 1)

    def _improve(self) -> bool:
        """Moves each vertex once, the best first, and keeps the moves up to the lowest balanced cut."""
        sides = [self._graph.keys() - self.left, set(self.left)]
        slack = int(_SLACK * len(self._graph))
        moved: list[int] = []
        best, kept = self.cut, 0
        while len(moved) - kept < 50:
            excess = len(self.left) - self._wanted
            free = (sides[0] if excess <= slack else set()) | (sides[1] if excess >= -slack else set())
            if not free:
                break
            vertex = max(free, key=self._gain.__getitem__)
            sides[vertex in self.left].remove(vertex)
            self._flip(vertex)
            moved.append(vertex)
            if self.cut < best and abs(len(self.left) - self._wanted) <= slack:
                best, kept = self.cut, len(moved)
        for vertex in moved[kept:]:
            self._flip(vertex)
        return kept > 0
