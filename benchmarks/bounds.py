"""Lower bounds beside the best known costs: how high, how soon, and how quickly they give way to Stop."""

import argparse
import csv
import threading
import time
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import engine
from benchmarks import PUBLIC_DATA
from benchmarks.schools import LISTED
from engine.project import AnyProject
from engine.solving.job import Progress
from engine.solving.stop import Stop

OPTIMA = {name: cost for name, cost in LISTED.items() if name.startswith("souza")}
"""The bound must reach each."""


def _known(path: Path, project: AnyProject) -> Fraction | None:
    """The lowest cost of a valid timetable, as listed or in the file."""
    costs = [Fraction(LISTED[path.stem])] if path.stem in LISTED else []
    score = engine.check(project).score
    costs += [score.soft] if score and not score.hard else []
    return min([*costs, *_archived(path)], default=None)


def _archived(path: Path) -> Iterator[Fraction]:
    if (table := path.with_name("costs.csv")).is_file():
        for row in csv.DictReader(table.read_text(encoding="utf-8").splitlines()):
            if row.get("file") == path.name and row.get("hard") == "0":
                yield Fraction(row["soft"])


def _measure(path: Path, seconds: float, workers: int) -> bool:
    project, stop, reached = engine.load(path), Stop(seconds), [0.0]

    def note(progress: Progress[object]) -> None:
        if progress.bound is not None:
            reached.append(stop.elapsed)

    result = engine.bound(project, workers=workers, progress=note, stop=stop)
    known, bound = _known(path, project), result.bound or Fraction(0)
    sound = known is None or (bound <= known and not result.causes)
    verdict = "ABOVE A KNOWN COST" if not sound else "optimal" if bound == known else ""
    cost = "" if known is None else f"{float(known):g}"
    print(
        f"{path.stem:<28}{float(bound):>9g}{cost:>9}{reached[-1]:>9.2f}{result.seconds:>9.2f}  {verdict}",
        flush=True,
    )
    return sound and bound == OPTIMA.get(path.stem, bound)


def _slowest_stop(path: Path) -> float:
    project, waits = engine.load(path), [0.0]
    for after in (0.02, 0.1, 0.3, 1.0, 2.0):
        stop = Stop(60)
        worker = threading.Thread(target=engine.bound, args=[project], kwargs={"workers": 1, "stop": stop})
        worker.start()
        worker.join(after)
        stop.cancel()
        cancelled = time.perf_counter()
        worker.join()
        waits.append(time.perf_counter() - cancelled)
    return max(waits)


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="by default, the plain schools")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--stop", action="store_true", help="also cancel each run at several stages")
    arguments = parser.parse_args(argv)
    paths = arguments.files or sorted(PUBLIC_DATA.glob("schools/*.xlsx"))
    if not paths:
        print(f"{PUBLIC_DATA} is absent.")
        return 2
    print(f"{'':<28}{'bound':>9}{'known':>9}{'after s':>9}{'ended s':>9}")
    passed = [_measure(path, arguments.seconds, arguments.workers) for path in paths]
    for path in paths if arguments.stop else ():
        print(f"{path.stem:<28} stops within {_slowest_stop(path):.2f} s", flush=True)
    return int(not all(passed))
