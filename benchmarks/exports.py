"""How long each handout takes, and that ten times the classes take at most fifteen times as long."""

import argparse
import statistics
import time
from dataclasses import replace
from datetime import date
from pathlib import Path

from engine.formats import registry
from engine.formats.interface import Options, Target
from engine.project import AnyProject, Details, Project
from engine.weekly.model import Course, Kind, Lesson, Problem, Resource, Timetable, Week
from gui.printing import enable_pdf

SUBJECTS = 10
MOST_GROWTH = 15
HANDOUTS = {"pdf": "out.pdf", "grids": "out.xlsx", "html": "out.html", "calendar": "out.zip"}


def school(classes: int) -> AnyProject:
    """Full classes of 30 periods in blocks of ten, each block with its own ten teachers."""
    week = Week.regular(("Mon", "Tue", "Wed", "Thu", "Fri"), 6)
    resources, courses, lessons = [], [], []
    for at in range(classes):
        resources += [
            Resource(f"c{at}", Kind.CLASS, f"Class {at}"),
            Resource(f"t{at}", Kind.TEACHER, f"Teacher {at}"),
        ]
        for subject in range(SUBJECTS):
            teacher = at - at % SUBJECTS + subject
            courses.append(Course(f"{at}/{subject}", f"Subject {subject}", 3, (f"c{at}", f"t{teacher}")))
        lessons += [Lesson(f"{at}/{(at + step) % SUBJECTS}", slot) for step, slot in enumerate(week.slots)]
    problem = Problem(week, tuple(resources), tuple(courses))
    project = Project(problem, Timetable(tuple(lessons)).fitted(problem))
    return replace(project, details=Details(term_start=date(2027, 2, 1), term_end=date(2027, 7, 2)))


def seconds(name: str, classes: int) -> float:
    project, target = school(classes), Target(Path(HANDOUTS[name]), Options({"starts": "07:00"}))
    start = time.process_time()
    registry.render(project, target, name)
    return time.process_time() - start


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="exports", description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args(argv).repeats
    enable_pdf()
    missed = False
    print("Median processor seconds\nformat    20 classes  200 classes  growth")
    for name in HANDOUTS:
        seconds(name, 10)  # Loads the libraries.
        small, large = (statistics.median(seconds(name, size) for _ in range(repeats)) for size in (20, 200))
        missed |= large > MOST_GROWTH * small
        print(f"{name:9} {small:10.2f} {large:12.2f} {large / small:7.1f}")
    return int(missed)
