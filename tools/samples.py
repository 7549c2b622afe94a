"""Writes the made-up schools of `resources/samples`: `python -m tools.samples [--seconds N] [NAME...]`."""

import argparse
import sys
from collections.abc import Callable
from dataclasses import replace

import engine
import resources
from engine.project import Project
from engine.weekly.model import Problem, Timetable
from engine.weekly.model.validation import validate
from tools.sample_college import evening_college
from tools.sample_rooms import institute
from tools.sample_school import school

FOLDER = resources.FOLDER / "samples"
SAMPLES: dict[str, Callable[[], Project[Problem, Timetable]]] = {
    "school": lambda: school(portuguese=False),
    "escola": lambda: school(portuguese=True),
    "evening-college": evening_college,
    "rooms": institute,
}


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.samples", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(SAMPLES))
    parser.add_argument("--seconds", type=float, default=10, help="for each timetable; 0 places nothing")
    arguments = parser.parse_args(argv)
    for name in arguments.names or SAMPLES:
        if name not in SAMPLES:
            parser.error(f"there is no sample named {name}")
        project = SAMPLES[name]()
        validate(project.problem)
        if arguments.seconds and all(lesson.start is None for lesson in project.timetable.lessons):
            result = engine.solve(project, time_limit=arguments.seconds, workers=1, seed=1)
            if result.score is None or result.timetable is None or result.score.hard:
                print(f"{name}: no valid timetable was found; allow more seconds", file=sys.stderr)
                return 1
            print(f"{name}: cost {float(result.score.soft):g}")
            project = replace(project, timetable=result.timetable)
        engine.save(project, FOLDER / f"{name}.horarium")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
