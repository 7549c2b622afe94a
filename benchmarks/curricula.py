"""Curricula, their bounds, enrolments and exams on the public files, against the published figures."""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import psutil

import engine
from benchmarks import PUBLIC_DATA
from engine.project import AnyProject
from engine.solving.job import Progress
from engine.solving.score import Cost

_BEST = (5, 24, 64, 35, 284, 27, 6, 37, 96, 4, 0, 294, 59, 51, 62, 18, 56, 61, 57, 4, 74)
BEST_KNOWN = {f"comp{number:02}": cost for number, cost in enumerate(_BEST, 1)}
WINNER = {"comp03": 81, "comp05": 315, "comp07": 20, "comp12": 344, "comp21": 118}
"""Müller's solver, which won the competition, at 60 s on one core."""
FINALISTS = {f"comp-2007-2-{n}": cost for n, cost in ((3, 164), (5, 5), (7, 0), (8, 0), (13, 0), (15, 0))}
PERIODS = {
    "car-f-92": 32,
    "ear-f-83": 24,
    "hec-s-92": 18,
    "kfu-s-93": 20,
    "pur-s-93": 42,
    "sta-f-83": 13,
    "tre-s-92": 23,
    "yor-f-83": 21,
}


class Run:
    """Each part prints its rows, and returns whether its target is met."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._given = arguments

    def _names(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if not self._given.only or name.endswith(tuple(self._given.only))]

    def _solve(self, name: str, project: AnyProject, seconds: float, workers: int, against: object) -> Cost:
        given = self._given
        result = engine.solve(
            project, time_limit=given.seconds or seconds, workers=given.workers or workers, seed=given.seed
        )
        assert result.score is not None
        first = "never" if result.first_feasible_seconds is None else f"{result.first_feasible_seconds:.1f} s"
        cost = result.score.cost
        print(f"{name:16} hard {cost.hard:<4} soft {cost.soft!s:<7} reference {against!s:<7} valid {first}")
        return cost

    def _verdict(self, met: bool, summary: str) -> bool:
        print(f"{'met' if met else 'MISSED'}: {summary}\n")
        return met

    def _ctt(self, name: str) -> AnyProject:
        return engine.load(self._given.data / "cbctt" / f"{name}.ctt")

    def curricula(self) -> bool:
        if not (names := self._names(BEST_KNOWN)):
            return True
        costs = [self._solve(name, self._ctt(name), 60, 2, BEST_KNOWN[name]) for name in names]
        mean, best = (
            float(statistics.mean(c.soft for c in costs)),
            statistics.mean(BEST_KNOWN[x] for x in names),
        )
        valid = not any(cost.hard for cost in costs)
        if len(names) < len(BEST_KNOWN):
            return self._verdict(valid, f"all valid; mean {mean:.1f}, best known {best:.1f}")
        return self._verdict(valid and mean <= 78, f"all valid and a mean of at most 78: {mean:.1f}")

    def winner(self) -> bool:
        names = self._names(WINNER)
        lower = sum(
            self._solve(x, self._ctt(x), 60, 1, WINNER[x]) < Cost(0, Fraction(WINNER[x])) for x in names
        )
        return self._verdict(lower == len(names), f"lower than the winner on {lower} of {len(names)}")

    def bounds(self) -> bool:
        given, names = self._given, self._names(BEST_KNOWN)
        equal = above = 0
        for name in names:
            bound, reached = self._bound(name)
            equal, above = equal + (bound == BEST_KNOWN[name]), above + (bound > BEST_KNOWN[name])
            print(f"{name:16} bound {bound!s:<5} best known {BEST_KNOWN[name]:<5} reached at {reached:.1f} s")
        enough = equal >= 8 or len(names) < len(BEST_KNOWN) or given.method is not None
        return self._verdict(enough and not above, f"equal on {equal} of {len(names)}, above on {above}")

    def _bound(self, name: str) -> tuple[Fraction, float]:
        given, stop, gains = self._given, engine.Stop(), [0.0]

        def watch(progress: Progress[object]) -> None:
            if progress.bound:
                gains.append(stop.elapsed)
                if given.quick and progress.bound >= BEST_KNOWN[name]:
                    stop.cancel()

        result = engine.bound(
            self._ctt(name),
            time_limit=given.seconds or 120,
            workers=given.workers or 2,
            method=given.method,
            progress=watch,
            stop=stop,
        )
        return result.bound or Fraction(0), gains[-1]

    def enrolment(self) -> bool:
        folder = self._given.data / "post-enrolment"
        costs = [
            self._solve(x, engine.load(folder / f"{x}.tim"), 120, 2, FINALISTS[x])
            for x in self._names(FINALISTS)
        ]
        total = sum(cost.soft for cost in costs)
        met = total <= 400 and not any(cost.hard for cost in costs)
        return self._verdict(met, f"all valid and a total of at most 400: {total}")

    def toronto(self) -> bool:
        excesses, clashes = [], 0
        for name in self._names(PERIODS):
            path, answers = self._given.data / "toronto" / f"{name}.crs", {"periods": str(PERIODS[name])}
            supplied = engine.check(
                engine.load(path, answers=answers, solution=path.with_suffix(".sol"))
            ).score
            assert supplied is not None
            cost = self._solve(name, engine.load(path, answers=answers), 120, 2, supplied.soft)
            excesses.append(float(cost.soft / supplied.soft) - 1)
            clashes += cost.hard
        mean = statistics.mean(excesses or [0])
        return self._verdict(mean <= 0.05 and not clashes, f"no clash and within 5% on average: {mean:+.1%}")

    def memory(self) -> bool:
        given, peaks = self._given, [0.0]
        inputs = {
            "erlangen2012_1": [given.data / "cbctt" / "erlangen2012_1.ectt"],
            "pur-s-93": [given.data / "toronto" / "pur-s-93.crs", "--answer", "periods=42"],
        }
        solved = True
        for name in self._names(inputs):
            with tempfile.TemporaryDirectory() as folder:
                limits = ["--time-limit", given.seconds or 60, "--workers", given.workers or 2]
                status, peak = _watched(["solve", *inputs[name], "-o", Path(folder) / "out.sol", *limits])
            print(f"{name:16} exit status {status}, peak {peak:.0f} MB")
            peaks.append(peak)
            solved &= status == 0
        return self._verdict(solved and max(peaks) < 2000, f"valid and under 2 GB: {max(peaks):.0f} MB")


def _watched(arguments: list[object]) -> tuple[int, float]:
    """The exit status of a command line, and its peak resident memory in megabytes."""
    command = [sys.executable, "-m", "engine.cli", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        process, peak = psutil.Process(child.pid), 0
        while child.poll() is None:
            with suppress(psutil.Error):
                peak = max(
                    peak, sum(x.memory_info().rss for x in (process, *process.children(recursive=True)))
                )
            time.sleep(0.05)
    return child.returncode, peak / 1e6


PARTS: dict[str, Callable[[Run], bool]] = {
    part.__name__: part
    for part in (Run.curricula, Run.winner, Run.bounds, Run.enrolment, Run.toronto, Run.memory)
}


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks curricula", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--only", nargs="+", metavar="NAME", help="files whose names end so, such as 05")
    parser.add_argument("--seconds", type=float, help="for each file, in place of the target's own")
    parser.add_argument("--workers", type=int)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--method", help="for the bounds")
    parser.add_argument("--quick", action="store_true", help="end a bound once it is the best known cost")
    parser.add_argument("--data", type=Path, default=PUBLIC_DATA)
    arguments = parser.parse_args(argv)
    if unknown := set(arguments.parts) - PARTS.keys():
        parser.error(f"there is no part named {min(unknown)}")
    if not arguments.data.is_dir():
        parser.error(f"the public files are not in {arguments.data}")
    run = Run(arguments)
    missed = [name for name in arguments.parts or PARTS if not PARTS[name](run)]
    return 1 if missed else 0
