"""How soon, and how briefly, impossible schools are explained, and that solvable ones never are."""

import argparse
import random
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import engine
from engine.project import Project
from engine.weekly.model import Kind, Problem, Slot, Timetable
from engine.weekly.rules.between import SameDay
from engine.weekly.rules.daily import TeacherMaxInARow
from engine.weekly.rules.selection import Selection

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
FET_EXAMPLES = Path("/usr/share/doc/fet-data/examples")
TARGET_SECONDS = 5.0


def _away(problem: Problem, slots: dict[str, set[Slot]]) -> Problem:
    resources = (replace(x, unavailable=x.unavailable | slots.get(x.id, set())) for x in problem.resources)
    return replace(problem, resources=tuple(resources))


def planted(problem: Problem, rng: random.Random) -> Iterator[tuple[str, Problem]]:
    """Conflicts in a school whose classes are full. No count sees the last two."""
    week = problem.week
    teachers = [x.id for x in problem.of_kind(Kind.TEACHER)]
    classes = [x.id for x in problem.of_kind(Kind.CLASS)]
    load = {x: sum(problem.course[y].periods for y in problem.courses_on[x]) for x in teachers}
    busiest, slot = max(teachers, key=load.__getitem__), rng.choice(week.slots)
    yield "overload", _away(problem, {busiest: set(week.slots[load[busiest] - 1 :])})
    yield (
        "a teacher short",
        _away(problem, {x: {slot} for x in rng.sample(teachers, len(teachers) - len(classes) + 1)}),
    )

    # The teachers left on one day may not fill it, each having a most a day.
    day, room, absent = {x for x in week.slots if x.day == slot.day}, 0, []
    for course in map(problem.course.__getitem__, problem.courses_on[rng.choice(classes)]):
        teacher, most = (
            problem.fixed(course, Kind.TEACHER)[0].id,
            min(course.periods, course.max_per_day or 99),
        )
        if room + most < len(day):
            room += most
        else:
            absent.append(teacher)
    periods = sorted(day)
    yield "a day short", _away(problem, dict.fromkeys(absent, day))

    spread = next(x for x in problem.courses if x.max_per_day and x.periods > x.max_per_day)
    other = rng.choice([x for x in problem.courses if x is not spread])
    together = SameDay(hard=True, who=Selection(courses=(spread.id, other.id)))
    yield "rules at odds", replace(problem, rules=(*problem.rules, together))

    # Enough are there in each of two periods, but one of them may not teach in both.
    present = rng.sample([x for x in teachers if load[x] > 0], len(classes))
    rest = TeacherMaxInARow(hard=True, most=1, who=Selection(resources=(min(present, key=load.__getitem__),)))
    tight = _away(problem, {x: set(periods[:2]) for x in teachers if x not in present})
    yield "two tight periods", replace(tight, rules=(*tight.rules, rest))


def _impossible(seed: int) -> Iterator[tuple[str, Project[Problem, Timetable]]]:
    for path in (*sorted(DATA.glob("impossible/*.xlsx")), *FET_EXAMPLES.glob("**/ACHILES-MANHA.fet")):
        yield path.stem, engine.load(path)
    school = engine.load(DATA / "schools" / "souza-7.xlsx")
    for name, problem in planted(school.problem, random.Random(seed)):
        yield f"souza-7, {name}", replace(school, problem=problem)


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solvable", nargs="*", type=Path, help="by default, the plain schools")
    parser.add_argument("--seed", type=int, default=0, help="varies the planted conflicts")
    arguments = parser.parse_args(argv)
    if not DATA.is_dir():
        print(f"{DATA} is absent.")
        return 2
    missed = 0
    for name, project in () if arguments.solvable else _impossible(arguments.seed):
        result = engine.explain(project, time_limit=TARGET_SECONDS)
        missed += not result.causes
        print(f"{name:<32} {result.status:<11} {result.seconds:5.2f} s")
        print(*(f"    {cause.message}" for cause in result.causes[:1]), flush=True)
    for path in arguments.solvable or sorted(DATA.glob("schools/*.xlsx")):
        result = engine.explain(engine.load(path), time_limit=TARGET_SECONDS)
        missed += bool(result.causes)
        print(f"{path.stem:<32} {result.status:<11} {result.seconds:5.2f} s", flush=True)
    return int(missed > 0)
