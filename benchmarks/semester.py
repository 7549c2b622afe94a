"""Solves the ITC2019 terms, beside the best known costs, the paper's and UniTime's.

The targets are those of `--seconds 120 --workers 1` (below UniTime) and `--seconds 600 --workers 2` (no
worse than the paper's hour on all, nor than its day on five). Each term is solved in a process of its own,
and its solution is written, read again and scored by the plain evaluator.
"""

import argparse
import csv
import multiprocessing
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple, TypeVar

import engine
from benchmarks import PUBLIC_DATA
from benchmarks.semester_university import university
from engine.project import Project
from engine.semester.evaluate import PARTS
from engine.semester.model import Timetable
from engine.semester.preprocess import reduce
from engine.solving.job import Progress

T = TypeVar("T")

DATA = PUBLIC_DATA / "itc2019"
UNIVERSITY = "university"
MOST_MEGABYTES, MOST_FOR_UNIVERSITY = 2000, 6000
MOST_PREPROCESSING_SECONDS = 5
LONG_SECONDS = 600
COLUMNS = (
    "Term",
    "Cost",
    "Best known",
    "Above",
    "Paper, 24 h",
    "Paper, 1 h",
    "UniTime",
    "Valid at, s",
    "CPU, s",
    "MB",
    "Missed",
)


class Known(NamedTuple):
    best: int
    paper_day: int | None = None
    paper_hour: int | None = None
    unitime: int | None = None


KNOWN = {
    "lums-spr18": Known(95, 110, 205, 180),
    "mary-spr17": Known(14910, 15158, 21472, 16810),
    "muni-fi-spr16": Known(3752, 4325, 5675, 5003),
    "muni-fi-spr17": Known(3738, 4479, 6503),
    "muni-fsps-spr17": Known(868, 881, 1007, 3891),
    "nbi-spr18": Known(18014, 18059, 19440, 27135),
    "tg-fal17": Known(4215, 4215, 4215),
    "tg-spr18": Known(12704, 13424, 20264),
    "yach-fal17": Known(1074, 1941, 5440, 3754),
    "pu-d5-spr17": Known(15184),
    "bet-fal17": Known(289452),
}


class Run(NamedTuple):
    hard: int
    soft: int
    first_valid: float | None
    megabytes: float
    cpu_seconds: float


def _peak_megabytes() -> float:
    if sys.platform == "win32":
        import psutil

        return float(psutil.Process().memory_info().peak_wset) / 1e6
    import resource

    return (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    )


def _apart(work: Callable[..., T], *arguments: object) -> T:
    """In a new process. Its peak memory starts from this one's, which must therefore stay small."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def _write_university(file: Path) -> None:
    problem = university()
    engine.save(Project(problem, Timetable.empty(problem)), file)


def _solve(file: Path, given: argparse.Namespace) -> Run:
    began = time.perf_counter()
    project = engine.load(file)
    reading = time.perf_counter() - began
    stop, enough = engine.Stop(), given.quick and KNOWN.get(file.stem, Known(0)).paper_day

    def watch(progress: Progress[object]) -> None:
        if enough and progress.cost and not progress.cost.hard and progress.cost.soft <= enough:
            stop.cancel()

    result = engine.solve(
        project,
        time_limit=None if given.iterations else max(0, given.seconds - reading),
        iterations=given.iterations,
        workers=given.workers,
        seed=given.seed,
        method=given.method,
        first=given.first,
        progress=watch,
        stop=stop,
    )
    with tempfile.TemporaryDirectory() as folder:
        engine.save(project.with_timetable(result.timetable), written := Path(folder) / file.name)
        del project
        score = engine.check(engine.load(file, solution=written)).score
    assert score and result.score and score.cost == result.score.cost, "the written solution costs otherwise"
    first = result.first_feasible_seconds
    return Run(score.hard, int(score.soft), first and first + reading, _peak_megabytes(), time.process_time())


def _misses(name: str, run: Run, given: argparse.Namespace) -> list[str]:
    known = KNOWN.get(name, Known(0))
    judged = given.method is None and not given.first
    checks = {
        "not valid": run.hard,
        "memory": run.megabytes >= (MOST_FOR_UNIVERSITY if name == UNIVERSITY else MOST_MEGABYTES),
        "UniTime": judged and known.unitime and run.soft >= known.unitime,
        "the paper's hour": judged
        and given.seconds >= LONG_SECONDS
        and run.soft > (known.paper_hour or run.soft),
    }
    return [what for what, missed in checks.items() if missed]


def _solve_all(files: list[Path], given: argparse.Namespace) -> int:
    print("| " + " | ".join(COLUMNS) + " |", "|---" * len(COLUMNS) + "|", sep="\n")
    missed = matched = 0
    for file in files:
        run = _apart(_solve, file, given)
        known, misses = KNOWN.get(file.stem), _misses(file.stem, run, given)
        figures = (known.best, f"{run.soft / known.best - 1:.1%}", *known[1:]) if known else ("",) * 5
        valid = run.first_valid and f"{run.first_valid:.2f}"
        row = (
            file.stem,
            run.soft,
            *figures,
            valid,
            round(run.cpu_seconds),
            round(run.megabytes),
            ", ".join(misses),
        )
        print("| " + " | ".join("" if each is None else str(each) for each in row) + " |", flush=True)
        missed += bool(misses)
        matched += bool(known and known.paper_day and not run.hard and run.soft <= known.paper_day)
    print(f"No worse than the paper's 24 hours on {matched}")
    return int(missed > 0 or (given.seconds >= LONG_SECONDS and not given.names and matched < 5))


def _preprocess(files: list[Path]) -> int:
    slowest = 0.0
    for file in files:
        problem = engine.load(file).problem
        began = time.perf_counter()
        report = reduce(problem).report()
        slowest = max(slowest, seconds := time.perf_counter() - began)
        print(f"{file.stem}: {seconds:.2f} s", *(f"  {count:>9}  {what}" for what, count in report), sep="\n")
    return int(slowest >= MOST_PREPROCESSING_SECONDS)


def _bound(files: list[Path], given: argparse.Namespace) -> int:
    wrong = 0
    for file in files:
        result = engine.bound(
            engine.load(file), time_limit=given.seconds, workers=given.workers, method=given.method
        )
        known = KNOWN.get(file.stem)
        wrong += bool(known and (result.bound or 0) > known.best)
        print(
            f"{file.stem}: bound {result.bound}, best known {known and known.best}",
            flush=True,
        )
    return int(wrong > 0)


def _check(folder: Path) -> int:
    rows = list(csv.DictReader((folder / "solutions" / "costs.csv").read_text(encoding="utf-8").splitlines()))
    equal = 0
    for row in rows:
        project = engine.load(folder / row["instance"], solution=folder / "solutions" / row["solution"])
        score = engine.check(project).score
        assert score is not None
        listed = [int(row[part]) * weight for part, weight in vars(project.problem.weights).items()]
        same = [score.rules[part].soft for part in PARTS] == listed and bool(score.hard) == (
            row["hard"] != "none"
        )
        equal += same
        print(
            row["solution"],
            "equal" if same else "DIFFERS",
            *(name for name, cost in score.rules.items() if cost.hard),
        )
    print(f"{equal} of {len(rows)} are equal in all four parts")
    return int(equal < len(rows))


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "names", nargs="*", help=f'files without ".xml", or "{UNIVERSITY}" for 9,000 made-up classes'
    )
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--iterations", type=int, help="instead of seconds, for a result that repeats")
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--method")
    parser.add_argument("--first", action="store_true", help="stop at the first valid timetable")
    parser.add_argument("--quick", action="store_true", help="stop at the cost of the paper's 24 hours")
    parser.add_argument("--data", type=Path, default=DATA)
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--check", action="store_true", help="score the published solutions")
    instead.add_argument("--preprocess", action="store_true", help="report what each step removes")
    instead.add_argument("--bound", action="store_true", help="prove lower bounds")
    given = parser.parse_args(argv)
    with tempfile.TemporaryDirectory() as scratch:
        names = given.names or [*KNOWN, UNIVERSITY]
        files = [(Path(scratch) if name == UNIVERSITY else given.data) / f"{name}.xml" for name in names]
        if absent := [file for file in files if file.stem != UNIVERSITY and not file.is_file()]:
            parser.error(f"{absent[0]} is absent")
        if given.check:
            return _check(given.data)
        if UNIVERSITY in names:
            _apart(_write_university, files[names.index(UNIVERSITY)])
        if given.preprocess:
            return _preprocess(files)
        return _bound(files, given) if given.bound else _solve_all(files, given)
