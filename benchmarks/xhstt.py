"""Solves the XHSTT archive's instances from nothing, beside the best solution that each file holds.

Each result is written as an archive, read again and scored by the plain evaluator. With --check, it instead
holds our score of every solution in the files against KHE's, in costs.csv.
"""

import argparse
import csv
import sys
import tempfile
from collections import defaultdict
from fractions import Fraction
from pathlib import Path

import engine
from benchmarks import PUBLIC_DATA

DATA = PUBLIC_DATA / "xhstt"

Cost = tuple[int | Fraction, int | Fraction]


def known_costs(folder: Path) -> dict[str, dict[int, Cost]]:
    """By file and solution number."""
    found: dict[str, dict[int, Cost]] = defaultdict(dict)
    if (table := folder / "costs.csv").is_file():
        for row in csv.DictReader(table.read_text(encoding="utf-8").splitlines()):
            found[row["file"]][int(row["solution"])] = (int(row["hard"]), int(row["soft"]))
    return found


def cost_of(file: Path, number: int | None = None) -> Cost:
    score = engine.check(engine.load(file, solution_number=number)).score
    assert score is not None
    return score.hard, score.soft


def _shown(cost: Cost | None) -> str:
    return "-" if cost is None else f"{cost[0]}/{cost[1]}"


def _check(files: list[Path], known: dict[str, dict[int, Cost]]) -> int:
    lines = [(file, number, cost) for file in files for number, cost in known[file.name].items()]
    wrong = 0
    for file, number, cost in lines:
        if (ours := cost_of(file, number)) != cost:
            wrong += 1
            print(f"{file.name}, solution {number}: ours {_shown(ours)}, KHE's {_shown(cost)}", flush=True)
    print(f"{len(lines) - wrong} of {len(lines)} costs are equal")
    return int(wrong > 0 or not lines)


def _solve(file: Path, given: argparse.Namespace) -> tuple[Cost, float | None]:
    project = engine.load(file)
    result = engine.solve(
        project, time_limit=given.seconds, workers=given.workers, seed=given.seed, first=given.first
    )
    assert result.score is not None
    with tempfile.TemporaryDirectory() as folder:
        engine.save(project.with_timetable(result.timetable), written := Path(folder) / file.name)
        cost = cost_of(written)
    if cost != (result.score.hard, result.score.soft):
        raise AssertionError(f"{file.name}: the written solution costs {_shown(cost)}, not what was reported")
    return cost, result.first_feasible_seconds


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="parts of the files' names, such as Brazil")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth file")
    parser.add_argument("--first", action="store_true", help="stop at the first valid timetable")
    parser.add_argument("--check", action="store_true")
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of instances")
    given = parser.parse_args(argv)
    files = [
        x for x in sorted(given.data.glob("*.xml")) if any(part in x.name for part in given.names or [""])
    ]
    if not (files := files[:: given.every]):
        print(f"No such instance is in {given.data}.", file=sys.stderr)
        return 2
    known = known_costs(given.data)
    if given.check:
        return _check(files, known)
    print(f"{'hard/soft':<42}{'ours':>14}{'best in file':>14}{'valid at':>10}", flush=True)
    rows = []
    for file in files:
        cost, first = _solve(file, given)
        best = min(known[file.name].values(), default=None)
        rows.append((file.stem, cost, best))
        valid_at = "-" if first is None else f"{first:.1f} s"
        print(f"{file.stem:<42}{_shown(cost):>14}{_shown(best):>14}{valid_at:>10}", flush=True)
    print(f"No hard cost on {sum(not cost[0] for _name, cost, _best in rows)} of {len(rows)} files")
    matched = sum(best is not None and cost <= best for _name, cost, best in rows)
    print(f"As good as the file's best on {matched}")
    if brazil := [cost for name, cost, _best in rows if name.startswith("Brazil")]:
        total = (sum(hard for hard, _soft in brazil), sum(soft for _hard, soft in brazil))
        print(f"The {len(brazil)} Brazilian files total {_shown(total)}")
    return 0
