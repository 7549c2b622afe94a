"""Feeds damaged files to every reader. The only outcomes allowed are a usable project and a clear message."""

import argparse
import contextlib
import shutil
import sys
import tempfile
import time
import traceback
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from random import Random

import engine
import resources
from benchmarks.mutations import mutated
from engine.errors import InputError
from engine.formats import registry
from engine.formats.catalogue import FORMATS
from engine.formats.interface import Format, OpenQuestions
from engine.project import AnyProject

SLOW_SECONDS = 5.0
MOST_MEMORY = 4 << 30
SEEDS = Path(__file__).parent / "fuzz_seeds"
OTHER_SAMPLES = [SEEDS / name for name in ("term.xml", "exams.crs", "events.tim")]
"""Tiny made-up problems for the formats that cannot hold a school."""
TYPED = {
    "workbook": ("lessons.csv", "matrix.csv", "marks.csv", "grids.html"),
    "exam-list": ("exam-rows.csv", "exam-marks.csv"),
}
"""Made-up sheets as people type them, which no writer of ours produces."""
WRITERS = {"exam-list": "exam-sheet"}
"""For a format that is written under another name."""
KEPT = Path(__file__).parent / "results" / "fuzz"


@dataclass(frozen=True)
class Seed:
    """A good file. One that holds only a solution comes with the project that it belongs to."""

    path: Path
    project: AnyProject | None = None

    def load(self) -> AnyProject:
        return registry.read_solution(self.project, self.path) if self.project else load_answering(self.path)


def load_answering(path: Path) -> AnyProject:
    """Takes the first choice of each question, or 20 where a number is asked for."""
    try:
        return engine.load(path)
    except OpenQuestions as asked:
        answers = {one.key: one.choices[0][0] if one.choices else "20" for one in asked.questions}
    return engine.load(path, answers=answers)


def samples_for(formats: list[Format]) -> list[AnyProject]:
    """Each that the formats can hold, as it is and with some timetable, which changes what is written."""
    paths = sorted((resources.FOLDER / "samples").glob("*.horarium"), key=lambda path: path.stat().st_size)
    samples = map(load_answering, (*OTHER_SAMPLES, *paths))
    held = [x for x in samples if any(x.kind in known.kinds for known in formats)]
    return [*held, *map(_searched, held)]


def _searched(project: AnyProject) -> AnyProject:
    found = engine.solve(project, workers=1, iterations=2000, first=True).timetable
    return project if found is None else project.with_timetable(found)


def seeds_of(known: Format, samples: list[AnyProject], folder: Path) -> Iterator[Seed]:
    """Each sample that the format can hold, as its own writer writes it."""
    for position, sample in enumerate(samples):
        path = folder / f"{known.name}-{position}" / f"seed{known.endings[0]}"
        path.parent.mkdir()
        try:
            engine.save(sample, path, format=WRITERS.get(known.name, known.name))
        except InputError:
            continue
        own = (file for file in sorted(path.parent.iterdir()) if file.suffix in known.endings)
        seeds = [Seed(file, None if known.reads else sample) for file in own]
        try:
            seeds[0].load()
        except InputError as error:  # So would every mutation be, and nothing would be tested.
            print(f"{known.name}: a seed is left out, as it is refused undamaged: {error.notices[0].message}")
        else:
            yield from seeds


def typed_seeds(name: str, folder: Path) -> Iterator[Seed]:
    for file in TYPED.get(name, ()):
        seed = copied(SEEDS / file, folder)
        if (origin := seed.load().origin) != name:
            raise AssertionError(f"{file} is read as {origin}.")
        yield seed


def use(project: AnyProject, folder: Path, search: bool) -> None:
    """What was accepted must be fit to score, explain, save and search."""
    score = project.family.evaluate(project.problem, project.timetable)
    for violation in score.violations[:50]:
        violation.describe()
    engine.save(project, folder / "accepted.horarium")
    if search:
        with contextlib.suppress(InputError):
            engine.solve(project, workers=1, iterations=200, time_limit=0.3, mode="improve")


def attempt(seed: Seed, number: int, search: bool = False) -> bool:
    """Reads one mutation of the seed, and says whether it was accepted. A fault leaves it in place."""
    original = seed.path.read_bytes()
    seed.path.write_bytes(mutated(original, Random(number)))
    try:
        project = seed.load()
    except InputError as error:
        if not all(notice.file and notice.message for notice in error.notices):
            raise AssertionError("A message lacks its file or its text.") from error
        project = None
    if project:
        use(project, seed.path.parents[1], search)
    seed.path.write_bytes(original)
    return project is not None


def campaign(seed: Seed, numbers: range, search: bool, outcomes: Counter[str]) -> None:
    """Counts the outcomes, and keeps one file for each place in the code that fails."""
    original = seed.path.read_bytes()
    for number in numbers:
        started = time.process_time()
        try:
            outcome = "accepted" if attempt(seed, number, search) else "refused"
            if time.process_time() - started > SLOW_SECONDS:
                seed.path.write_bytes(mutated(original, Random(number)))
                outcome = "FAULT: slow"
        except KeyboardInterrupt:
            raise
        except BaseException as fault:  # A panic in a library written in Rust is not an Exception.
            frames = [
                frame for frame in traceback.extract_tb(fault.__traceback__) if "engine" in frame.filename
            ]
            where = f"{Path(frames[-1].filename).name}:{frames[-1].lineno}" if frames else ""
            outcome = f"FAULT: {type(fault).__name__} at {where}"
        if outcome.startswith("FAULT") and not outcomes[outcome]:
            kept = shutil.copytree(
                seed.path.parent, KEPT / f"{seed.path.parent.name}-{number}", dirs_exist_ok=True
            )
            print(f"{outcome} on {kept / seed.path.name}", flush=True)
        outcomes[outcome] += 1
        seed.path.write_bytes(original)


def copied(path: Path, folder: Path) -> Seed:
    """With the other files of its name, which may be its pair."""
    home = folder / path.name
    home.mkdir()
    for file in path.parent.iterdir():
        if file.stem == path.stem and file.is_file():
            shutil.copyfile(file, home / file.name)
    return Seed(home / path.name)


def fuzzed_formats() -> list[Format]:
    return [known for known in FORMATS if known.reads or known.reads_solutions]


def cap_memory(size: int) -> None:
    """Only Linux enforces it."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (size, size))


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="fuzz", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="seeds to use instead of the samples")
    parser.add_argument("--format", action="append", help="only this format")
    parser.add_argument("--runs", type=int, default=500, help="mutations for each format or file")
    parser.add_argument("--start", type=int, default=0, help="the first random seed")
    parser.add_argument("--search", action="store_true", help="also run the kernels on what is accepted")
    given = parser.parse_args(argv)
    cap_memory(MOST_MEMORY)
    failed = False
    with tempfile.TemporaryDirectory() as scratch:
        groups = {path.name: [copied(path, Path(scratch))] for path in given.files}
        if not groups:
            chosen = [known for known in fuzzed_formats() if known.name in (given.format or [known.name])]
            samples = samples_for(chosen)
            groups = {known.name: [*seeds_of(known, samples, Path(scratch))] for known in chosen}
            groups |= {f"{x}, typed": [*typed_seeds(x, Path(scratch))] for x in TYPED if x in groups}
        for name, seeds in groups.items():
            outcomes: Counter[str] = Counter()
            for offset, seed in enumerate(seeds):
                numbers = range(given.start + offset, given.start + given.runs, len(seeds))
                campaign(seed, numbers, given.search, outcomes)
            print(f"{name:<20} {len(seeds)} seeds  {dict(outcomes)}", flush=True)
            failed |= not seeds or any(outcome.startswith("FAULT") for outcome in outcomes)
    return int(failed)
