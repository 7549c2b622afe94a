"""A made-up Brazilian school of twelve classes, in English or in Portuguese."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from engine.project import Details, Project
from engine.weekly.model import Course, Day, Kind, Period, Problem, Resource, Role, Slot, Timetable, Week
from engine.weekly.rules.base import Rule
from engine.weekly.rules.between import Together
from engine.weekly.rules.courses import SameDayAdjacent
from engine.weekly.rules.daily import ClassMinDaily, TeacherSingleLesson
from engine.weekly.rules.gaps import ClassGaps, ClassStartsEarly
from engine.weekly.rules.presets import DEFAULT
from engine.weekly.rules.rooms import PreferredRooms
from engine.weekly.rules.selection import Selection

Say = Callable[[str, str], str]
"""Picks the English or the Portuguese."""


class Subject(NamedTuple):
    english: str
    portuguese: str
    periods: int
    doubles: int
    teachers: dict[str, int]
    """How many classes each takes, in the order of `CLASSES`. An empty name skips them."""


CLASSES = [f"{year}{letter}" for year in "6789" for letter in "ABC"]
SPLIT = "9A"
"""Half of it takes Spanish while the other half has English."""
PERIODS = 6
SUBJECTS = (
    Subject("Portuguese", "Português", 5, 2, {"Ana": 4, "Beatriz": 4, "Cláudio": 4}),
    Subject("Maths", "Matemática", 5, 2, {"Daniel": 4, "Elisa": 4, "Fábio": 4}),
    Subject("Science", "Ciências", 3, 1, {"Gabriela": 6, "Heitor": 3, "Irene": 3}),
    Subject("Lab", "Laboratório", 2, 0, {"": 6, "Heitor": 3, "Irene": 3}),
    Subject("Reading", "Leitura", 2, 0, {"Vera": 6}),
    Subject("History", "História", 3, 1, {"João": 6, "Kátia": 6}),
    Subject("Geography", "Geografia", 3, 1, {"Lúcia": 6, "Marcos": 6}),
    Subject("English", "Inglês", 2, 0, {"Natália": 6, "Otávio": 6}),
    Subject("Sport", "Ed. Física", 2, 0, {"Paulo": 6, "Renata": 6}),
    Subject("Art", "Arte", 2, 1, {"Sérgio": 6, "Tânia": 6}),
    Subject("Life Skills", "Projeto de Vida", 1, 0, {"Ulisses": 12}),
)
FULL_TIME = ("Ana", "Beatriz", "Cláudio", "Daniel", "Elisa", "Fábio")
DAYS_AWAY = {
    "Heitor": (4,),
    "Kátia": (0,),
    "Marcos": (2,),
    "Natália": (1, 3),
    "Renata": (1,),
    "Sérgio": (0, 4),
    "Tânia": (2, 3),
    "Ulisses": (0,),
    "Vera": (4,),
    "Yara": (0, 4),
}
DISLIKED_PERIOD = {"Beatriz": 0, "Gabriela": 5, "Otávio": 0}


def _week(say: Say) -> Week:
    starts = (420, 470, 520, 590, 640, 690)
    periods = tuple(
        Period(starts=start, ends=start + 50, break_after=say("Break", "Recreio") if number == 3 else None)
        for number, start in enumerate(starts, 1)
    )
    names = say("Monday Tuesday Wednesday Thursday Friday", "Segunda Terça Quarta Quinta Sexta")
    return Week(tuple(Day(name, periods) for name in names.split()))


def _teachers(say: Say) -> Iterator[Resource]:
    for name in sorted({name for subject in SUBJECTS for name in subject.teachers if name} | {"Yara"}):
        away = frozenset(Slot(day, period) for day in DAYS_AWAY.get(name, ()) for period in range(PERIODS))
        disliked = frozenset(Slot(day, DISLIKED_PERIOD[name]) for day in range(5) if name in DISLIKED_PERIOD)
        tags = frozenset({say("part-time", "tempo parcial")} if away else ())
        yield Resource(f"teacher:{name}", Kind.TEACHER, name, away, disliked, tags)


def _classes(say: Say) -> Iterator[Resource]:
    for number, name in enumerate(CLASSES):
        shown = say(name, f"{name[0]}º {name[1]}")
        yield Resource(f"class:{name}", Kind.CLASS, shown, size=27 + number * 5 % 7)
        for language in (("English", "Inglês"), ("Spanish", "Espanhol")) if name == SPLIT else ():
            group = Resource(f"class:{name}-{language[0]}", Kind.CLASS, f"{shown} {say(*language)}", size=15)
            yield replace(group, parent=f"class:{name}", division=say("Language", "Idioma"))


def _rooms(say: Say) -> Iterator[Resource]:
    for number, name in enumerate(CLASSES, 1):
        yield Resource(f"room:{name}", Kind.ROOM, f"{say('Room', 'Sala')} {number}", size=35)
    yield Resource("room:languages", Kind.ROOM, say("Language room", "Sala de idiomas"), size=20)
    yield Resource("room:lab", Kind.ROOM, say("Science lab", "Lab. de Ciências"), size=36)
    yield Resource("room:court", Kind.ROOM, say("Sports court", "Quadra"))
    yield Resource("room:yard", Kind.ROOM, say("Covered yard", "Pátio coberto"))


def _course(say: Say, subject: Subject, name: str, teacher: str) -> Iterator[Course]:
    people = (f"class:{name}", f"teacher:{teacher}")
    course = Course(
        f"{name}-{subject.english}",
        say(subject.english, subject.portuguese),
        subject.periods,
        (*people, f"room:{name}"),
        max_per_day=2,
        doubles=subject.doubles,
    )
    if subject.english == "Lab":
        yield replace(course, resources=(*people, "room:lab"), blocks=(2,))
    elif subject.english == "Sport":
        place = Role(Kind.ROOM, ("room:court", "room:yard"))
        yield replace(course, resources=people, roles=(place,), max_per_day=1)
    elif subject.english == "English" and name == SPLIT:
        yield replace(course, resources=(f"class:{name}-English", *course.resources[1:]))
        others = (f"class:{name}-Spanish", "teacher:Yara", "room:languages")
        yield replace(course, id=f"{name}-Spanish", subject=say("Spanish", "Espanhol"), resources=others)
    else:
        yield course


def _courses(say: Say) -> Iterator[Course]:
    for number, name in enumerate(CLASSES):
        for subject in SUBJECTS:
            teachers = [teacher for teacher, count in subject.teachers.items() for _class in range(count)]
            if number < len(teachers) and teachers[number]:
                yield from _course(say, subject, name, teachers[number])
    for teacher in FULL_TIME:
        planning = say("Planning", "Hora-atividade")
        yield Course(f"{teacher}-Planning", planning, 3, (f"teacher:{teacher}",), max_per_day=2)


def _rules(say: Say) -> tuple[Rule, ...]:
    sport = Selection(subjects=(say("Sport", "Ed. Física"),))
    return (
        *(rule for rule in DEFAULT.rules if not isinstance(rule, ClassGaps | ClassStartsEarly)),
        ClassGaps(hard=True),
        ClassStartsEarly(hard=True),
        ClassMinDaily(hard=True, least=5, allow_empty=False),
        Together(hard=True, who=Selection(courses=(f"{SPLIT}-English", f"{SPLIT}-Spanish"))),
        TeacherSingleLesson(weight=Fraction(2)),
        SameDayAdjacent(),
        PreferredRooms(who=sport, rooms=("room:court",)),
    )


def school(portuguese: bool) -> Project[Problem, Timetable]:
    def say(english: str, translation: str) -> str:
        return translation if portuguese else english

    problem = Problem(
        _week(say),
        (*_teachers(say), *_classes(say), *_rooms(say)),
        tuple(_courses(say)),
        _rules(say),
        say("Ipê Amarelo School (made up)", "Escola Ipê Amarelo (fictícia)"),
    )
    details = Details(
        heading=say("Years 6 to 9, mornings", "Ensino Fundamental II, manhã"),
        footer=say("The school and its people are made up.", "A escola e as pessoas são fictícias."),
        term_start=date(2027, 2, 1),
        term_end=date(2027, 7, 2),
    )
    return Project(problem, Timetable.empty(problem), details=details)
