"""Generates the seven plain schools with `auto`, and measures first timetables, memory and Stop.

Each run is the command-line program by itself, so that its time and memory are what a user would see.
"""

import argparse
import json
import math
import statistics
import sys
import tempfile
import threading
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import engine
from benchmarks import PUBLIC_DATA
from benchmarks.fet_cl import timed
from engine.project import Project
from engine.solving.stop import Stop
from engine.weekly.model import Kind, Problem, Timetable

DATA = PUBLIC_DATA / "schools"
LISTED = {
    "souza-1": 202,
    "souza-2": 333,
    "souza-3": 423,
    "souza-6": 756,
    "souza-7": 1017,
    "CL-CEASD-2008-V-A": 701,
    "NE-CESVP-2011-M-A": 1138,
}
"""The five optima of Dorneles, Araújo and Buriol, and the best known for the other two."""
LARGEST = "souza-7"


def multiplied(problem: Problem, copies: int) -> Problem:
    """Copies of a school in which each teacher keeps the same load, but in classes of different copies."""
    classes = {resource.id: number for number, resource in enumerate(problem.of_kind(Kind.CLASS))}
    courses = []
    for copy in range(copies):
        for course in problem.courses:
            away = copy + sum(classes.get(resource, 0) for resource in course.resources)
            own = tuple(f"{x} {(copy if x in classes else away) % copies}" for x in course.resources)
            courses.append(replace(course, id=f"{course.id} {copy}", resources=own))
    resources = (
        replace(x, id=f"{x.id} {copy}", name=f"{x.name} {copy}")
        for copy in range(copies)
        for x in problem.resources
    )
    return replace(problem, resources=tuple(resources), courses=tuple(courses))


def _solve(file: Path, *options: object) -> tuple[dict[str, Any], float]:
    """The program's report, and its peak memory in megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        command = [
            sys.executable,
            "-m",
            "engine.cli",
            "solve",
            file,
            "-o",
            Path(folder, "out.horarium"),
            "--json",
        ]
        run = timed([str(part) for part in (*command, *options)], 3600)
    return json.loads(run.output), run.megabytes or math.nan


def _quality(given: argparse.Namespace) -> bool:
    print(
        f"{'':<20}{'listed':>7}{'median':>8}{'proven':>8}{'seconds':>9}{'valid at':>10}{'MB':>6}  each seed"
    )
    distances, valid = [], True
    for name in given.names or LISTED:
        options = "--time-limit", given.seconds, "--workers", given.workers
        runs = [_solve(given.data / f"{name}.xlsx", *options, "--seed", seed) for seed in range(given.seeds)]
        reports = [report for report, _megabytes in runs]
        valid &= not any(report["hard"] for report in reports)
        soft, seconds, first = (
            statistics.median(report.get(key) or 0 for report in reports)
            for key in ("soft", "seconds", "first_feasible_seconds")
        )
        proven = sum(report["status"] == "optimal" for report in reports)
        distances.append(100 * (soft / LISTED[name] - 1))
        print(
            f"{name:<20}{LISTED[name]:>7}{soft:>8}{proven:>8}{seconds:>9.1f}{first:>10.2f}",
            f"{max(megabytes for _report, megabytes in runs):>5.0f} ",
            *(report["soft"] for report in reports),
            flush=True,
        )
    print(f"On average {statistics.mean(distances):.2f}% above the listed costs; all valid: {valid}")
    return valid and statistics.mean(distances) <= 0.5


def _first_seconds(problem: Problem, seeds: int) -> float:
    """From a problem just read, with nothing worked out yet, to a valid timetable."""
    found = []
    for seed in range(seeds):
        fresh = replace(problem)
        result = engine.solve(Project(fresh, Timetable.empty(fresh)), first=True, seed=seed, workers=2)
        found.append(result.first_feasible_seconds or float("inf"))
    return statistics.median(found)


def _growth(project: Project[Problem, Timetable], seeds: int) -> bool:
    large = multiplied(project.problem, 10)
    small_seconds, large_seconds = (_first_seconds(problem, seeds) for problem in (project.problem, large))
    with tempfile.TemporaryDirectory() as folder:
        engine.save(Project(large, Timetable.empty(large)), file := Path(folder, "large.horarium"))
        _report, megabytes = _solve(file, "--time-limit", 10)
    print(
        f"First valid timetable of {LARGEST} in {small_seconds:.3f} s, and of ten times that school in "
        f"{large_seconds:.3f} s: {large_seconds / small_seconds:.1f} times as long, {megabytes:.0f} MB"
    )
    return large_seconds <= 15 * small_seconds and megabytes < 1000


def _stopping(project: Project[Problem, Timetable]) -> bool:
    delays = []
    for wait in (0.02, 0.1, 0.3, 0.6, 1.0, 1.5, 2.0):
        stop = Stop()
        solving = threading.Thread(target=engine.solve, args=(project,), kwargs={"stop": stop})
        solving.start()
        time.sleep(wait)
        asked = stop.elapsed
        stop.cancel()
        solving.join()
        delays.append(stop.elapsed - asked)
    print(f"Stop answers within {max(delays):.2f} s")
    return max(delays) <= 0.5


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="SCHOOL", help="only these, and only their costs")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of workbooks")
    given = parser.parse_args(argv)
    if not given.data.is_dir() or not set(given.names) <= set(LISTED):
        print(f"The schools are {', '.join(LISTED)}, as workbooks in {given.data}.", file=sys.stderr)
        return 2
    met = [_quality(given)]
    if not given.names:
        project = engine.load(given.data / f"{LARGEST}.xlsx")
        met += [_growth(project, given.seeds), _stopping(project)]
    return int(not all(met))
