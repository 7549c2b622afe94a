"""The times, resources and events of an instance, with every reference checked."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeVar
from xml.etree.ElementTree import Element

from engine import limits
from engine.formats import safe_xml
from engine.formats.safe_xml import ElementError, child, integer, lookup, value
from engine.i18n import _
from engine.weekly.model import Kind
from engine.weekly.rules.settings import LARGEST_NUMBER

V = TypeVar("V")

KIND_WORDS = {
    Kind.TEACHER: ("teach", "prof", "docent", "lehrer", "lectur", "instruct", "staff"),
    Kind.ROOM: ("room", "sala", "raum", "lokaal"),
    Kind.STUDENT: ("student", "pupil", "alun", "leerling"),
    Kind.CLASS: ("class", "turma", "klas", "group", "form"),
}
"""The format leaves the meaning of a resource type open. The kind only decides where it is shown."""


@dataclass
class Event:
    element: Element
    id: str
    duration: int
    time: int | None = None
    workload: Fraction | None = None
    fixed: dict[str, Fraction | None] = field(default_factory=dict)
    """Its preassigned resources, each with its own workload if it has one."""
    holders: dict[str, str] = field(default_factory=dict)
    """The preassigned resource of each role that has one."""
    open: dict[str, tuple[str, Fraction | None]] = field(default_factory=dict)
    """The resource type and workload of each role that the solver fills."""
    groups: list[str] = field(default_factory=list)


def by_id(elements: Iterable[Element]) -> dict[str, Element]:
    return safe_xml.by_id(elements, "@Id")


def name_of(element: Element) -> str:
    return value(element, "Name", "") or value(element, "@Id")


def reference(element: Element, known: Mapping[str, object]) -> str:
    lookup(element, "@Reference", known)
    return value(element, "@Reference")


def members(
    parent: Element, tag: str, known: Mapping[str, object], groups: Mapping[str, list[str]]
) -> tuple[str, ...]:
    """The ids that `parent` lists, one by one and by group, such as under Events and EventGroups."""
    found = [reference(element, known) for element in parent.iterfind(f"{tag}s/{tag}")]
    for element in parent.iterfind(f"{tag}Groups/*"):
        found += lookup(element, "@Reference", groups)
    return tuple(dict.fromkeys(found))


def _workload(element: Element) -> Fraction | None:
    if not value(element, "Workload", ""):
        return None
    return Fraction(integer(element, "Workload", most=LARGEST_NUMBER))


def _join(identity: str, links: Iterable[Element], groups: Mapping[str, list[str]]) -> list[str]:
    joined = list(dict.fromkeys(reference(link, groups) for link in links))
    for group in joined:
        groups[group].append(identity)
    return joined


class Instance:
    def __init__(self, element: Element) -> None:
        self.element = element
        self._read_times(child(element, "Times"))
        self._read_resources(child(element, "Resources"))
        events = child(element, "Events")
        self.event_group_elements = by_id(events.iterfind("EventGroups/*"))
        self.event_groups: dict[str, list[str]] = {group: [] for group in self.event_group_elements}
        self.events = {key: self._event(key, x) for key, x in by_id(events.iterfind("Event")).items()}
        limits.LESSONS.check(sum(event.duration for event in self.events.values()), "<Events>")

    def _read_times(self, times: Element) -> None:
        self.time_group_elements = by_id(times.iterfind("TimeGroups/*"))
        self.time_groups: dict[str, list[str]] = {group: [] for group in self.time_group_elements}
        self.time_elements = by_id(times.iterfind("Time"))
        limits.PERIODS.check(len(self.time_elements), "<Times>")
        self.times = {identity: time for time, identity in enumerate(self.time_elements)}
        for identity, time in self.time_elements.items():
            links = (*time.findall("Week"), *time.findall("Day"), *time.findall("TimeGroups/*"))
            _join(identity, links, self.time_groups)

    def _read_resources(self, resources: Element) -> None:
        self.types = by_id(resources.iterfind("ResourceTypes/ResourceType"))
        self.resource_groups: dict[str, list[str]] = {
            group: [] for group in by_id(resources.iterfind("ResourceGroups/ResourceGroup"))
        }
        self.resources = by_id(resources.iterfind("Resource"))
        limits.RESOURCES.check(len(self.resources), "<Resources>")
        self.type_of = {k: reference(child(x, "ResourceType"), self.types) for k, x in self.resources.items()}
        self.groups_of = {
            identity: _join(identity, resource.iterfind("ResourceGroups/*"), self.resource_groups)
            for identity, resource in self.resources.items()
        }
        self.of_type = {t: tuple(r for r, own in self.type_of.items() if own == t) for t in self.types}
        self.kinds = {identity: _kind(f"{identity} {name_of(x)}") for identity, x in self.types.items()}

    def _event(self, identity: str, element: Element) -> Event:
        event = Event(element, identity, integer(element, "Duration", least=1), workload=_workload(element))
        if (time := element.find("Time")) is not None:
            event.time = lookup(time, "@Reference", self.times)
            check_fits(time, event.time, event.duration, len(self.times))
        for need in element.iterfind("Resources/Resource"):
            self._need(event, need)
        for group in element.iterfind("ResourceGroups/*"):
            for resource in lookup(group, "@Reference", self.resource_groups):
                event.fixed.setdefault(resource, None)
        links = (*element.findall("Course"), *element.findall("EventGroups/*"))
        event.groups = _join(identity, links, self.event_groups)
        return event

    def _need(self, event: Event, need: Element) -> None:
        preassigned = "Reference" in need.attrib
        role = value(need, "Role", "" if preassigned else None)
        if role in event.holders or role in event.open:
            raise ElementError(need, _('The role "{role}" is used twice in one event.').format(role=role))
        if not preassigned:
            event.open[role] = (reference(child(need, "ResourceType"), self.types), _workload(need))
            return
        resource = reference(need, self.resources)
        if (stated := need.find("ResourceType")) is not None:
            check_type(need, resource, self.type_of[resource], reference(stated, self.types))
        event.fixed.setdefault(resource, _workload(need))
        if role:
            event.holders[role] = resource


def _kind(name: str) -> Kind:
    found = (kind for kind, words in KIND_WORDS.items() if any(word in name.lower() for word in words))
    return next(found, Kind.OTHER)


def check_type(element: Element, resource: str, actual: str, needed: str) -> None:
    if actual != needed:
        message = _('"{id}" is of the type "{actual}", but "{needed}" is asked for.')
        raise ElementError(element, message.format(id=resource, actual=actual, needed=needed))


def check_fits(element: Element, start: int, duration: int, size: int) -> None:
    if start + duration > size:
        raise ElementError(element, _("The lesson would run past the last time of the week."))
