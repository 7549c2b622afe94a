"""Reads an instance, and refuses what has no meaning by naming the element."""

import re
from collections.abc import Iterable, Iterator, Mapping
from xml.etree.ElementTree import Element

from engine import limits
from engine.errors import InputError, Notice
from engine.formats.itc2019.masks import read_mask
from engine.formats.safe_xml import ElementError, child, integer, label, lookup, value
from engine.i18n import _
from engine.semester import model
from engine.semester.model import (
    Class,
    Configuration,
    Course,
    Distribution,
    Kind,
    Problem,
    Room,
    Student,
    Subpart,
    Time,
    Weights,
)
from engine.semester.validation import MOST_ROOMS, parent_faults

_CHILDREN = {
    "problem": ("optimization", "rooms", "courses", "distributions", "students"),
    "rooms": ("room",),
    "room": ("travel", "unavailable"),
    "courses": ("course",),
    "course": ("config",),
    "config": ("subpart",),
    "subpart": ("class",),
    "class": ("room", "time"),
    "distributions": ("distribution",),
    "distribution": ("class",),
    "students": ("student",),
    "student": ("course",),
}
_ATTRIBUTES = {
    "optimization": {"time", "room", "distribution", "student"},
    "room": {"id", "capacity", "penalty"},
    "class": {"id", "limit", "parent", "room"},
    "time": {"days", "start", "length", "weeks", "penalty"},
    "distribution": {"type", "required", "penalty"},
}
"""Of the elements that may leave some out."""


def _unknown_attributes(root: Element) -> Iterator[Notice]:
    """A misspelt penalty or parent would count as absent. Each name is reported once."""
    for tag, known in _ATTRIBUTES.items():
        seen = set(known)
        for element in root.iter(tag):
            if not seen.issuperset(element.attrib):
                for name in sorted(element.attrib.keys() - seen):
                    message = _("The attribute {name} is not known, and was not read.").format(name=name[:60])
                    yield Notice(message, _("Check the spelling."), place=label(element))
                seen.update(element.attrib)


def refuse_strangers(root: Element, children: Mapping[str, tuple[str, ...]]) -> None:
    """A misspelt tag would otherwise drop a rule without a word."""
    for element in root.iter():
        for inner in element:
            if inner.tag not in children.get(element.tag, ()):
                message = _("This element does not belong inside {parent}.")
                raise ElementError(inner, message.format(parent=label(element)))


def distribution_type(text: str) -> tuple[Kind, tuple[int, ...]]:
    """Of a label such as `MaxBlock(24,6)`."""
    parts = re.fullmatch(r"(\w+)(?:\(([0-9]{1,6})(?:[,;]([0-9]{1,6}))?\))?", text.replace(" ", ""))
    kind = next((kind for kind in Kind if parts and kind.lower() == parts[1].lower()), None)
    if not (parts and kind):
        remedy = _("Choose one of: {names}.").format(names=", ".join(Kind))
        raise InputError(_("This is not a type of distribution."), remedy)
    parameters = tuple(int(part) for part in parts.groups()[1:] if part)
    if len(parameters) != kind.parameter_count:
        example = Distribution(kind, (), (3, 6)[: kind.parameter_count]).label
        raise InputError(_("This type is written like {example}.").format(example=example))
    return kind, parameters


def _number(element: Element, name: str, default: int | None = None) -> int:
    return integer(element, f"@{name}", default, most=model.LARGEST_NUMBER)


def _flag(element: Element, name: str, default: str) -> bool:
    text = value(element, f"@{name}", default).lower()
    if text not in ("true", "false"):
        message = _('{name} is "{text}", but must be true or false.')
        raise ElementError(element, message.format(name=name, text=text[:60]))
    return text == "true"


def _positions(elements: Iterable[Element]) -> dict[str, int]:
    found: dict[str, int] = {}
    for element in elements:
        if not (name := value(element, "@id")) or name in found:
            raise ElementError(element, _("This id is empty or is used twice."))
        found[name] = len(found)
    return found


def _some(element: Element, tag: str) -> list[Element]:
    child(element, tag)
    return element.findall(tag)


class Reader:
    def __init__(self, root: Element) -> None:
        refuse_strangers(root, _CHILDREN)
        self.root = root
        self.notices = list(_unknown_attributes(root))
        self.days = integer(root, "@nrDays", least=1, most=model.MOST_DAYS)
        self.weeks = integer(root, "@nrWeeks", least=1, most=model.MOST_WEEKS)
        self.slots = integer(root, "@slotsPerDay", least=1, most=model.MOST_SLOTS)
        self.class_elements = root.findall("courses/course/config/subpart/class")
        self.rooms = _positions(root.iterfind("rooms/room"))
        self.courses = _positions(root.iterfind("courses/course"))
        self.classes = _positions(self.class_elements)
        MOST_ROOMS.check(len(self.rooms))
        limits.LESSONS.check(len(self.classes))
        limits.RESOURCES.check(len(_positions(root.iterfind("students/student"))))
        self._parsed: dict[tuple[str | None, ...], Time] = {}
        self._times: dict[Time, int] = {}
        self._travel: dict[frozenset[int], int] = {}

    def problem(self) -> Problem:
        root = self.root
        weights = child(root, "optimization")
        classes = tuple(map(self._class, self.class_elements))
        problem = Problem(
            value(root, "@name", ""),
            self.days,
            self.weeks,
            self.slots,
            Weights(*(_number(weights, name, 0) for name in ("time", "room", "distribution", "student"))),
            tuple(self._times),
            tuple(map(self._room, root.iterfind("rooms/room"))),
            classes,
            tuple(map(self._course, root.iterfind("courses/course"))),
            tuple(map(self._distribution, root.iterfind("distributions/distribution"))),
            tuple(
                Student(value(student, "@id"), tuple(self._listed(student, "course", self.courses)))
                for student in root.iterfind("students/student")
            ),
        )
        for c, message in parent_faults(problem):
            raise ElementError(self.class_elements[c], message)
        return problem

    def _time(self, element: Element) -> Time:
        key = tuple(map(element.get, ("days", "weeks", "start", "length")))
        if key not in self._parsed:
            start = integer(element, "@start", most=self.slots - 1)
            self._parsed[key] = Time(
                read_mask(element, "days", self.days),
                read_mask(element, "weeks", self.weeks),
                start,
                integer(element, "@length", least=1, most=2 * self.slots - start),
            )
        return self._parsed[key]

    def _repeated(self, element: Element, inner: Element) -> None:
        message = _("{name} is listed twice here. Only the first counts.").format(name=label(inner))
        self.notices.append(Notice(message, place=label(element)))

    def _listed(self, element: Element, tag: str, known: dict[str, int]) -> dict[int, Element]:
        found: dict[int, Element] = {}
        for inner in element.iterfind(tag):
            if found.setdefault(lookup(inner, "@id", known), inner) is not inner:
                self._repeated(element, inner)
        return found

    def _room(self, element: Element) -> Room:
        name = value(element, "@id")
        travel = []
        for trip in element.iterfind("travel"):
            other, slots = lookup(trip, "@room", self.rooms), _number(trip, "value")
            if self._travel.setdefault(frozenset((self.rooms[name], other)), slots) != slots:
                raise ElementError(trip, _("These two rooms are given two different travel times."))
            travel.append((other, slots))
        unavailable = tuple(map(self._time, element.iterfind("unavailable")))
        return Room(name, integer(element, "@capacity", 0), unavailable, tuple(travel))

    def _class(self, element: Element) -> Class:
        times: dict[int, int] = {}
        for option in _some(element, "time"):
            time = self._time(option)
            if not (time.days and time.weeks):
                raise ElementError(option, _("This time has no day or no week."))
            if (position := self._times.setdefault(time, len(self._times))) in times:
                self._repeated(element, option)
            times.setdefault(position, _number(option, "penalty", 0))
        rooms = {}
        if _flag(element, "room", "true"):
            child(element, "room")
            rooms = self._listed(element, "room", self.rooms)
        return Class(
            value(element, "@id"),
            _number(element, "limit"),
            tuple(times.items()),
            tuple((room, _number(option, "penalty", 0)) for room, option in rooms.items()),
            lookup(element, "@parent", self.classes) if element.get("parent") else None,
        )

    def _course(self, element: Element) -> Course:
        def subpart(part: Element) -> Subpart:
            classes = (self.classes[value(section, "@id")] for section in _some(part, "class"))
            return Subpart(value(part, "@id"), tuple(classes))

        for config in element:
            _positions(config)
        _positions(element)
        configurations = (
            Configuration(value(config, "@id"), tuple(map(subpart, _some(config, "subpart"))))
            for config in _some(element, "config")
        )
        return Course(value(element, "@id"), tuple(configurations))

    def _distribution(self, element: Element) -> Distribution:
        text = value(element, "@type")
        try:
            kind, parameters = distribution_type(text)
        except InputError as error:
            raise ElementError(element, error.notices[0].message, error.notices[0].remedy) from None
        penalty = None if _flag(element, "required", "false") else _number(element, "penalty")
        return Distribution(kind, tuple(self._listed(element, "class", self.classes)), parameters, penalty)
