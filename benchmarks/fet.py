"""Races fet-cl to a first valid timetable on FET's official examples, and lets it judge ours.

Both run at the same moment, as programs with one worker each, and are timed from start to exit. fet-cl writes
no web pages. Its timetable is also scored by us, which shows any rule that we read too strictly.
"""

import argparse
import compileall
import json
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from benchmarks import fet_cl

GRACE = 15
"""Seconds past the limit after which our run is killed. A result that comes after the limit never counts."""
CLI = (sys.executable, "-m", "engine.cli")
BY_CHANCE = "fet-cl accepts our timetable only with its soft constraints at 0%"


class Row(NamedTuple):
    ours: float | None
    """The seconds to a valid timetable, if there was one in time; likewise `theirs`."""
    theirs: float | None
    megabytes: float
    fault: str
    """A disagreement on what is valid, or a run that gave no result."""


def _report(run: fet_cl.Finished) -> dict[str, object]:
    start = run.output.find('{"') if '{"' in run.output else run.output.find("{\n")
    try:
        return dict(json.JSONDecoder().raw_decode(run.output[max(0, start) :])[0])
    except (ValueError, TypeError):
        return {}


def race(file: Path, seconds: float, seed: int, folder: Path) -> tuple[Row, dict[str, object]]:
    result = folder / "ours.fet"
    options = ("--first", "--workers", "1", "--time-limit", str(seconds), "--seed", str(seed), "--json")
    with ThreadPoolExecutor(1) as pool:
        peer = pool.submit(fet_cl.generate, file, folder, seconds)
        ours = fet_cl.timed([*CLI, "solve", str(file), "-o", str(result), *options], seconds + GRACE)
        theirs = peer.result()
    report = _report(ours)
    valid = report.get("status") in ("feasible", "optimal")
    fault = "" if report else f"no result: {ours.output.strip()[-200:]}"
    if valid and not fet_cl.succeeded(fet_cl.judge(result)):
        valid, fault = (
            False,
            BY_CHANCE if fet_cl.accepts_hard_rules(result) else "fet-cl refuses our timetable",
        )
    if fet_cl.succeeded(theirs) and (solved := fet_cl.timetable_in(folder)):
        if report.get("status") == "infeasible":
            fault = "we call it impossible"
        elif _report(fet_cl.timed([*CLI, "check", str(solved), "--json"], 120)).get("hard") != 0:
            fault = "we refuse fet-cl's timetable"
    row = Row(
        ours.seconds if valid and ours.seconds <= seconds else None,
        theirs.seconds if fet_cl.succeeded(theirs) else None,
        ours.megabytes or 0,
        fault,
    )
    return row, report


def summary(rows: list[Row], seconds: float) -> str:
    lines = [
        f"Solved of {len(rows)} in {seconds:g} s: Horarium {sum(row.ours is not None for row in rows)}, "
        f"fet-cl {sum(row.theirs is not None for row in rows)}"
    ]
    slow = [row for row in rows if row.theirs is None or row.theirs > 1]
    for title, chosen in (
        ("that both solve", [row for row in slow if row.ours and row.theirs]),
        ("that fet-cl solves, a miss of ours counting as the limit", [row for row in slow if row.theirs]),
        ("that either solves, a miss counting as the limit", [x for x in slow if x.ours or x.theirs]),
    ):
        if chosen:
            ratio = statistics.geometric_mean((x.theirs or seconds) / (x.ours or seconds) for x in chosen)
            lines.append(
                f"Our speed where fet-cl needs over 1 s, on {len(chosen)} files {title}: {ratio:.2f}x"
            )
    lines.append(f"Our peak memory: {max(row.megabytes for row in rows):.0f} MB")
    return "\n".join([*lines, f"Disagreements and failed runs: {sum(bool(row.fault) for row in rows)}"])


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="files, or parts of the examples' paths")
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth file")
    parser.add_argument("--offset", type=int, default=0, help="with --every, how many to skip first")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--examples", type=Path, default=fet_cl.EXAMPLES)
    given = parser.parse_args(argv)
    files = [Path(name) for name in given.names if Path(name).is_file()]
    parts = [name for name in given.names if not Path(name).is_file()] if given.names else [""]
    files += (x for x in fet_cl.official_files(given.examples) if any(part in str(x) for part in parts))
    files = files[given.offset :: given.every]
    if not files or not fet_cl.PROGRAM:
        print("This needs fet-cl and files to solve: install the packages fet and fet-data.", file=sys.stderr)
        return 2
    compileall.compile_dir(Path(__file__).parents[1] / "engine", quiet=1)  # As it is once installed.
    print(f"{'file':<64}{'ours':>8}{'fet-cl':>8}{'MB':>6}{'hard':>6}", flush=True)
    rows = []
    for file in files:
        with tempfile.TemporaryDirectory() as folder:
            row, report = race(file, given.seconds, given.seed, Path(folder))
        rows.append(row)
        times = "".join(f"{'-' if x is None else format(x, '.2f'):>8}" for x in (row.ours, row.theirs))
        line = f"{file.as_posix()[-63:]:<64}{times}{row.megabytes:6.0f}{report.get('hard', '?')!s:>6}"
        print(f"{line}  {row.fault}".rstrip(), flush=True)
    print(summary(rows, given.seconds))
    return int(any(row.fault for row in rows))
