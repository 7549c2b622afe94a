"""Compares the weekly methods on seven real schools, as distances from the best known costs.

Each result is scored by the plain evaluator. It fails if a method misses its target, which is set for 30 s.
"""

import argparse
import statistics
import sys
from pathlib import Path

import engine
from benchmarks.schools import DATA, LISTED
from engine.project import AnyProject
from engine.weekly.family import FAMILY

TARGETS = {
    **dict.fromkeys(("fix-and-optimize", "grasp-tabu", "sa-ils", "wdju", "hysst", "genetic"), 5.0),
    **dict.fromkeys(("auto", "tabu"), 2.0),
}
"""The most mean distance, in percent. Every method must give valid timetables."""
METHODS = [method.name for method in FAMILY.solvers if method.name != "rooms"]


def _distances(method: str, schools: dict[str, AnyProject], given: argparse.Namespace) -> list[float | None]:
    """One for each run, printed as it ends; none where a hard rule is broken."""
    found: list[float | None] = []
    for name, project in schools.items():
        for seed in given.seeds:
            result = engine.solve(
                project,
                method=method,
                time_limit=given.seconds,
                workers=given.workers,
                seed=seed,
                settings=dict(pair.partition("=")[::2] for pair in given.setting),
            )
            assert result.score is not None
            hard, soft = result.score.hard, float(result.score.soft)
            found.append(None if hard else 100 * (soft / LISTED[name] - 1))
            first = result.first_feasible_seconds
            print(
                f"{method:<18}{name:<20}{seed:>4}{f'{hard}/{soft:g}':>11}"
                f"{'-' if hard else f'{found[-1]:.2f}%':>9}{'-' if first is None else f'{first:.2f} s':>10}"
                f"{result.seconds:>8.1f} s  {result.status}",
                flush=True,
            )
    return found


def _summarise(method: str, distances: list[float | None]) -> bool:
    """Whether the method met its target."""
    valid = [distance for distance in distances if distance is not None]
    target = TARGETS.get(method)
    met = len(valid) == len(distances) and (target is None or statistics.mean(valid) <= target)
    mean, worst = (f"{pick(valid):.2f}%" if valid else "-" for pick in (statistics.mean, max))
    print(
        f"{method:<18}{f'{len(valid)} of {len(distances)}':>10}{mean:>9}{worst:>9}"
        f"{'valid' if target is None else f'{target:g}%':>9}  {'met' if met else 'MISSED'}"
    )
    return met


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=METHODS)
    parser.add_argument("--schools", nargs="+", default=[""], help="parts of their names, such as souza")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--seeds", nargs="+", type=int, default=[0])
    parser.add_argument("--setting", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of schools")
    given = parser.parse_args(argv)
    files = [given.data / f"{name}.xlsx" for name in LISTED if any(x in name for x in given.schools)]
    if not files or not all(file.is_file() for file in files):
        print(f"These schools are not all in {given.data}.", file=sys.stderr)
        return 2
    schools = {file.stem: engine.load(file) for file in files}
    print(f"{'method':<18}{'school':<20}seed{'hard/soft':>11}{'above':>9}{'valid at':>10}{'took':>10}")
    distances = {method: _distances(method, schools, given) for method in given.methods}
    print(f"\n{'method':<18}{'valid':>10}{'mean':>9}{'worst':>9}{'target':>9}")
    met = [_summarise(method, found) for method, found in distances.items()]
    return int(not all(met))
