"""How soon, and how briefly, impossible problems are explained, and that solvable schools never are."""

import argparse
import random
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations, pairwise
from pathlib import Path

import engine
from benchmarks import PUBLIC_DATA
from benchmarks.fet_cl import EXAMPLES
from engine.project import AnyProject
from engine.semester import model as term
from engine.weekly.model import Kind, Problem, Slot
from engine.weekly.rules.between import SameDay
from engine.weekly.rules.daily import TeacherMaxInARow
from engine.weekly.rules.selection import Selection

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


def planted_in_term(problem: term.Problem, rng: random.Random) -> Iterator[tuple[str, term.Problem]]:
    """Conflicts among five classes that are allowed the same times, and have rooms to choose from."""
    alike: dict[frozenset[int], list[int]] = defaultdict(list)
    for c, each in enumerate(problem.classes):
        if len(each.times) >= 15 and len(each.rooms) >= 5:
            alike[frozenset(each.time_penalties)].append(c)
    chosen = rng.sample(max(alike.values(), key=len), 5)
    first = problem.classes[chosen[0]]

    def requiring(base: term.Problem, kind: term.Kind, groups: Iterable[tuple[int, ...]]) -> term.Problem:
        added = (term.Distribution(kind, classes) for classes in groups)
        return replace(base, distributions=(*base.distributions, *added))

    def allowing(times: int, rooms: int) -> term.Problem:
        few = tuple(rng.sample(first.times, times))
        classes = (
            replace(each, times=few, rooms=first.rooms[:rooms]) if c in chosen else each
            for c, each in enumerate(problem.classes)
        )
        return replace(problem, classes=tuple(classes))

    chain = requiring(problem, term.Kind.SAME_START, pairwise(chosen))
    yield "a ring of rules", requiring(chain, term.Kind.DIFFERENT_TIME, [(chosen[0], chosen[-1])])
    yield "too few rooms", allowing(2, 2)
    yield (
        "too few times",
        requiring(allowing(4, len(first.rooms)), term.Kind.NOT_OVERLAP, combinations(chosen, 2)),
    )


def _impossible(data: Path, seed: int) -> Iterator[tuple[str, AnyProject]]:
    for path in (*sorted(data.glob("impossible/*.xlsx")), *EXAMPLES.glob("**/ACHILES-MANHA.fet")):
        yield path.stem, engine.load(path)
    school = engine.load(data / "schools" / "souza-7.xlsx")
    for name, problem in planted(school.problem, random.Random(seed)):
        yield f"souza-7, {name}", replace(school, problem=problem)
    university = engine.load(data / "itc2019" / "bet-fal17.xml")
    for name, changed in planted_in_term(university.problem, random.Random(seed)):
        yield f"bet-fal17, {name}", replace(university, problem=changed)


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solvable", nargs="*", type=Path, help="by default, the plain schools")
    parser.add_argument("--seed", type=int, default=0, help="varies the planted conflicts")
    parser.add_argument("--data", type=Path, default=PUBLIC_DATA, help="the folder of public data")
    arguments = parser.parse_args(argv)
    if not arguments.data.is_dir():
        print(f"{arguments.data} is absent.")
        return 2
    missed = 0
    for name, project in () if arguments.solvable else _impossible(arguments.data, arguments.seed):
        result = engine.explain(project, time_limit=TARGET_SECONDS)
        missed += not result.causes
        print(f"{name:<32} {result.status:<11} {result.seconds:5.2f} s")
        print(*(f"    {cause.message}" for cause in result.causes[:1]), flush=True)
    for path in arguments.solvable or sorted(arguments.data.glob("schools/*.xlsx")):
        result = engine.explain(engine.load(path), time_limit=TARGET_SECONDS)
        missed += bool(result.causes)
        print(f"{path.stem:<32} {result.status:<11} {result.seconds:5.2f} s", flush=True)
    return int(missed > 0)
