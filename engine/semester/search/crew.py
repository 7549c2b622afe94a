"""One compiled search for each worker, and how their timetables reach the task."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from engine.semester.kernel.arrays import Array
from engine.semester.kernel.search import Search
from engine.semester.model import Timetable
from engine.semester.task import Standing, Task
from engine.solving.stop import Stop

State = tuple[Array, Array, Array]
"""The kernel's times, rooms and seats."""


def together(count: int, work: Callable[[int, Stop], None], stop: Stop) -> None:
    """Runs the work on so many threads, this one among them. An error in one stops the others."""
    shared = stop.part()

    def guarded(worker: int) -> None:
        try:
            work(worker, shared)
        except BaseException:
            shared.cancel()
            raise

    with ThreadPoolExecutor(max(1, count - 1), "search") as pool:
        others = [pool.submit(guarded, worker) for worker in range(1, count)]
        guarded(0)
        for other in others:
            other.result()


class Crew:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.tables = task.tables
        self.searches = [Search(self.tables, [task.job.seed, worker]) for worker in range(task.job.workers)]

    def each(self, work: Callable[[Search, Stop], None], stop: Stop) -> None:
        together(len(self.searches), lambda worker, shared: work(self.searches[worker], shared), stop)

    def encode(self, timetable: Timetable) -> State:
        return *self.tables.encode(timetable.placements), self.tables.encode_seats(timetable.enrolments)

    def load(self, search: Search, state: State) -> None:
        """Takes as much of the state as breaks no hard rule."""
        times, rooms, seats = state
        search.withdraw_students()
        search.place_classes(times, rooms)
        search.seat_students(seats, freeze=bool(self.task.homes))
        search.forget()

    def share_best(self) -> None:
        state = self.encode(self.task.best()[1])
        for search in self.searches:
            self.load(search, state)

    def regroup(self, search: Search) -> None:
        """Enrols again with no regard to times, which puts students who have the same courses together."""
        times, rooms, _seats = before = search.current()
        unenrolled, nowhere = search.unenrolled, np.full_like(times, -1)
        search.withdraw_students()
        search.place_classes(nowhere, nowhere)
        search.enrol()
        self.load(search, before if search.unenrolled > unenrolled else (times, rooms, search.current()[2]))

    def follow_leader(self, costs: Mapping[Search, float]) -> None:
        """The worse half of the searches go on from where the better half are."""
        ranked = sorted(
            self.searches, key=lambda search: (search.unplaced + search.unenrolled, costs[search])
        )
        for leader, follower in zip(ranked, ranked[: (len(ranked) - 1) // 2 : -1], strict=False):
            self.load(follower, leader.current())

    def offer(self, search: Search) -> None:
        standing = Standing(search.best_missing, search.best_cost)
        if self.task.standing is None or standing < self.task.standing:
            self.task.offer(standing, partial(self.tables.decode, *search.best(), self.task.locks))
        else:
            self.task.report()
