"""Files past the limits are refused in 5 s under a memory cap; below them, reading grows with the input."""

import argparse
import multiprocessing
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

import engine
from benchmarks import oversized
from benchmarks.exports import school
from benchmarks.fuzz import cap_memory, load_answering
from benchmarks.semester_university import university
from engine.errors import InputError
from engine.formats.catalogue import FORMATS
from engine.project import AnyProject, Project
from engine.semester.model import Timetable

MOST_SECONDS = 5.0
MOST_MEMORY = 1 << 30
MOST_GROWTH = 15
SCHOOL_FORMATS = ("horarium", "workbook", "fet", "xhstt", "asc", "untis")
TERM_FORMATS = ("horarium", "itc2019-instance", "term-workbook")


def refusal(path: Path) -> tuple[float, str, bool]:
    """The processor time, the message, and whether that is a refusal which names the file."""
    cap_memory(MOST_MEMORY)
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CPU, (int(3 * MOST_SECONDS),) * 2)
    began = time.process_time()
    try:
        engine.load(path)
    except InputError as error:
        notice = error.notices[0]
        return time.process_time() - began, notice.message, notice.file == str(path)
    return time.process_time() - began, "accepted", False


def refusals(folder: Path, wanted: str) -> Iterator[bool]:
    for name, make in (oversized.QUICK | oversized.LARGE).items():
        if wanted not in name:
            continue
        path = folder / name
        path.write_bytes(make())
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            try:
                seconds, message, refused = fresh.submit(refusal, path).result()
            except (MemoryError, BrokenProcessPool) as error:
                seconds, message, refused = float("nan"), type(error).__name__, False
        path.unlink()
        good = refused and seconds < MOST_SECONDS
        print(f"{'ok' if good else 'MISSED':<7}{name:<44}{seconds:5.2f} s  {message[:100]}", flush=True)
        yield good


def reading(project: AnyProject, name: str, folder: Path) -> tuple[float, int]:
    """The processor time and Python's peak memory for opening and checking it."""
    path = folder / f"file{next(known.endings[0] for known in FORMATS if known.name == name)}"
    engine.save(project, path, format=name)
    times = []
    for _run in range(2):
        began = time.process_time()
        engine.check(load_answering(path))
        times.append(time.process_time() - began)
    tracemalloc.start()
    engine.check(load_answering(path))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak


def term(classes: int) -> AnyProject:
    problem = university(classes, 4 * classes)
    return Project(problem, Timetable.empty(problem))


def growth(folder: Path, wanted: str) -> Iterator[bool]:
    for make, size, names in ((school, 20, SCHOOL_FORMATS), (term, 200, TERM_FORMATS)):
        projects = [make(classes) for classes in (size, 10 * size)]
        for name in (name for name in names if wanted in name):
            usual, tenfold = (reading(project, name, folder) for project in projects)
            slower, larger = (many / one for one, many in zip(usual, tenfold, strict=True))
            good = max(slower, larger) <= MOST_GROWTH
            print(
                f"{'ok' if good else 'MISSED':<7}{name:<18}{size:>4} to {10 * size:>4} classes"
                f"{tenfold[0]:6.2f} s ({slower:4.1f} times){tenfold[1] / 1e6:6.0f} MB ({larger:4.1f} times)",
                flush=True,
            )
            yield good


def main(argv: list[str]) -> int:
    parts = {part.__name__: part for part in (refusals, growth)}
    parser = argparse.ArgumentParser(prog="limits", description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts)
    parser.add_argument("--only", default="", help="only the cases with this in their name")
    given = parser.parse_args(argv)
    with tempfile.TemporaryDirectory() as folder:
        chosen = [parts[given.part]] if given.part else parts.values()
        outcomes = [good for part in chosen for good in part(Path(folder), given.only)]
    return int(not (outcomes and all(outcomes)))
