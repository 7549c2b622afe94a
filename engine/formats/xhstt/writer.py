"""Writes an archive with the instance and our solution."""

import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from fractions import Fraction
from typing import Any
from xml.etree.ElementTree import Element, SubElement

from engine.formats.interface import Target
from engine.formats.safe_xml import to_bytes
from engine.formats.xhstt.export_plan import Heading, Plan
from engine.formats.xhstt.originals import (
    HOLDER,
    METADATA,
    NAME,
    NAMES,
    TYPE,
    instance_id,
    kept_texts,
    role_name,
    time_ids,
)
from engine.i18n import _, listing
from engine.project import Project
from engine.weekly.model import Course, Lesson, Problem, Resource, Timetable
from engine.weekly.model.week import Times
from engine.weekly.rules.settings import LARGEST_NUMBER

ON_RESOURCES = ("AvoidClashes", "AvoidUnavailableTimes", "Limit", "Cluster")
ON_GROUPS = ("AvoidSplitAssignments", "SpreadEvents", "LinkEvents")
COUNTER = "Counter"


def _texts(parent: Element, **texts: object) -> Element:
    for tag, text in texts.items():
        SubElement(parent, tag).text = str(text)
    return parent


def _named(parent: Element, tag: str, identity: str, name: str = "") -> Element:
    return _texts(SubElement(parent, tag, Id=identity), Name=name or identity)


def _links(parent: Element, tag: str, identities: Iterable[str]) -> None:
    holder = SubElement(parent, f"{tag}s")
    for identity in identities:
        SubElement(holder, tag, Reference=identity)


class Ids:
    """Gives each thing an id that nothing else of its sort has."""

    def __init__(self) -> None:
        self.of: dict[Hashable, str] = {}
        self._taken: set[str] = set()
        self._tries: Counter[str] = Counter()

    def __call__(self, thing: Hashable, wanted: str) -> str:
        if thing not in self.of:
            base = identity = " ".join(wanted.replace("\x1f", "+").split()) or "_"
            while identity in self._taken:
                self._tries[base] += 1
                identity = f"{base}_{self._tries[base] + 1}"
            self._taken.add(identity)
            self.of[thing] = identity
        return self.of[thing]


class Archive:
    def __init__(self, project: Project[Problem, Timetable]) -> None:
        self.project, self.problem = project, project.problem
        self.plan = Plan(self.problem)
        self.times = time_ids(self.problem)
        self.time_groups, self.event_groups, self.resources = Ids(), Ids(), Ids()
        weights = [heading.weight for heading in self.plan.constraints if not heading.hard]
        self.exact_scale = math.lcm(*(weight.denominator for weight in weights))
        self.scale = min(self.exact_scale, max(1, LARGEST_NUMBER // max(weights, default=1)))
        self.rounded = False
        self.courses = [course for course in self.problem.courses if course.periods]
        self.groups_of: dict[str, list[str]] = defaultdict(list)
        for number, day in enumerate(self.problem.week.by_day, 1):
            self.time_groups(day, f"Day{number}")
        for atom in self.problem.atom:
            self.resources(atom, atom)
        for number in self.plan.counters.values():
            self.resources(number, f"{COUNTER}{number}")
        self._tagged: dict[str, list[str]] = defaultdict(list)
        for course in self.courses:
            for tag in sorted(course.tags):
                self._tagged[tag].append(course.id)
        for tag in self._tagged:
            self.event_groups(tag, tag)
        self._tag_of = {frozenset(courses): tag for tag, courses in reversed(self._tagged.items())}

    def build(self) -> Element:
        problem = self.problem
        root = Element("HighSchoolTimetableArchive")
        identity = instance_id(problem)
        instance = SubElement(SubElement(root, "Instances"), "Instance", Id=identity)
        kept = kept_texts(self.project, METADATA)
        about = {tag: kept.get(tag, "") for tag in ("Contributor", "Date", "Country", "Description")}
        about.update({"Remarks": kept["Remarks"]} if "Remarks" in kept else {})
        _texts(SubElement(instance, "MetaData"), Name=problem.name or identity, **about)
        parts = [SubElement(instance, tag) for tag in ("Times", "Resources", "Events", "Constraints")]
        self._constraints(parts[3])  # First, because they call for groups of times and of events.
        self._times(parts[0])
        self._resources(parts[1])
        self._events(parts[2])
        if any(lesson.start or any(lesson.chosen) for lesson in self.project.timetable.lessons):
            group = SubElement(SubElement(root, "SolutionGroups"), "SolutionGroup", Id="Horarium")
            _texts(SubElement(group, "MetaData"), Contributor="Horarium", Date=date.today(), Description="")
            self._solution(SubElement(SubElement(group, "Solution", Reference=identity), "Events"))
        return root

    def _times(self, parent: Element) -> None:
        week, groups = self.problem.week, SubElement(parent, "TimeGroups")
        days = dict(zip(week.by_day, week.days, strict=True))
        holding: dict[int, list[str]] = defaultdict(list)
        windows: dict[Any, str] = self.time_groups.of
        for window, identity in windows.items():
            if window in days:
                _named(groups, "Day", identity, days[window].name)
            else:
                _named(groups, "TimeGroup", identity)
                for time in window:
                    holding[time].append(identity)
        for time, identity in enumerate(self.times):
            element = _named(parent, "Time", identity, week.describe(time))
            SubElement(element, "Day", Reference=windows[week.by_day[week.slots[time].day]])
            _links(element, "TimeGroup", holding[time])

    def _type(self, resource: Resource) -> str:
        return dict(resource.extras).get(TYPE) or self._usual_type(resource.kind)

    def _usual_type(self, kind: str) -> str:
        kept = (dict(x.extras).get(TYPE) for x in self.problem.resources if x.kind == kind and x.extras)
        return next(filter(None, kept), kind.capitalize())

    def _role_type(self, course: Course, role: int) -> str:
        candidates = course.roles[role].candidates
        if candidates:
            return self._type(self.problem.resource[candidates[0]])
        return self._usual_type(course.roles[role].kind)

    def _resources(self, parent: Element) -> None:
        problem = self.problem
        types, groups, ids = SubElement(parent, "ResourceTypes"), SubElement(parent, "ResourceGroups"), Ids()
        used = [self._role_type(course, role) for course in self.courses for role in range(len(course.roles))]
        for atom in problem.atom.values():
            used.append(kind := self._type(problem.resource[atom.owners[0]]))
            element = _named(parent, "Resource", self.resources.of[atom.id], atom.name)
            SubElement(element, "ResourceType", Reference=kind)
            tags = sorted({tag for owner in atom.owners for tag in problem.resource[owner].tags})
            for tag in (tag for tag in tags if (tag, kind) not in ids.of):
                SubElement(
                    _named(groups, "ResourceGroup", ids((tag, kind), tag)), "ResourceType", Reference=kind
                )
            _links(element, "ResourceGroup", (ids.of[tag, kind] for tag in tags))
        for number in self.plan.counters.values():
            used.append(COUNTER)
            SubElement(
                _named(parent, "Resource", self.resources.of[number]), "ResourceType", Reference=COUNTER
            )
        for kind in dict.fromkeys(used):
            _named(types, "ResourceType", kind)

    def _workload(self, parent: Element, load: Fraction | None) -> None:
        if load is not None:
            self.rounded |= load.denominator != 1
            _texts(parent, Workload=round(load))

    def _events(self, parent: Element) -> None:
        groups = SubElement(parent, "EventGroups")
        others = list(self.event_groups.of.values())
        subjects = {x.subject: self.event_groups((x.subject,), x.subject) for x in self.courses if x.subject}
        for subject, identity in subjects.items():
            _named(groups, "Course", identity, subject)
        for identity in others:
            _named(groups, "EventGroup", identity)
        counters: dict[str, list[int]] = defaultdict(list)
        for courses, number in self.plan.counters.items():
            for identity in courses:
                counters[identity].append(number)
        for course in self.courses:
            name = dict(course.extras).get(NAME) or self.problem.course_name(course)
            element = _texts(_named(parent, "Event", course.id, name), Duration=course.periods)
            self._workload(element, course.workload)
            if course.subject:
                SubElement(element, "Course", Reference=subjects[course.subject])
            if course.id in self.plan.preassigned:
                SubElement(element, "Time", Reference=self.times[self.plan.preassigned[course.id]])
            self._needs(SubElement(element, "Resources"), course, counters[course.id])
            tags = (self.event_groups.of[tag] for tag in sorted(course.tags))
            _links(element, "EventGroup", (*tags, *self.groups_of[course.id]))

    def _needs(self, parent: Element, course: Course, counters: Sequence[int]) -> None:
        roles = {holder: key.removeprefix(HOLDER) for key, holder in course.extras if key.startswith(HOLDER)}
        for atom in self.problem.atoms_in[course.id]:
            element = SubElement(parent, "Resource", Reference=self.resources.of[atom])
            if atom in roles:
                _texts(element, Role=roles[atom])
            self._workload(element, dict(course.workloads).get(atom))
        for number in counters:
            SubElement(parent, "Resource", Reference=self.resources.of[number])
        for position, role in enumerate(course.roles):
            element = _texts(SubElement(parent, "Resource"), Role=role_name(course, position))
            SubElement(element, "ResourceType", Reference=self._role_type(course, position))
            self._workload(element, role.workload)

    def _constraints(self, parent: Element) -> None:
        names, ids = kept_texts(self.project, NAMES), Ids()
        for heading, points in self.plan.constraints.items():
            # A constraint applies once to a point, however often it lists it.
            counts = Counter(point for point in points if self._exists(heading, point))
            for count in sorted(set(counts.values())):
                weight = heading.weight * count * (1 if heading.hard else self.scale)
                identity = ids((heading, count), heading.name)
                element = _named(parent, f"{heading.tag}Constraint", identity, names.get(heading.name, ""))
                _texts(
                    element,
                    Required=str(heading.hard).lower(),
                    Weight=min(LARGEST_NUMBER, max(1, round(weight))),
                    CostFunction=heading.curve.capitalize(),
                )
                chosen = [point for point, own in counts.items() if own == count]
                self._applies_to(SubElement(element, "AppliesTo"), heading.tag, chosen)
                for tag, content in heading.fields:
                    self._field(element, tag, content)

    def _exists(self, heading: Heading, point: Any) -> bool:
        """An event must last at least one period."""
        if heading.tag.startswith(ON_RESOURCES) or heading.tag in ON_GROUPS:
            return True
        return all(self.problem.course[x].periods for x in ([point] if isinstance(point, str) else point[:2]))

    def _applies_to(self, parent: Element, tag: str, points: list[Any]) -> None:
        if tag.startswith(ON_RESOURCES):
            _links(parent, "Resource", map(self.resources.of.__getitem__, points))
        elif tag in ON_GROUPS:
            _links(parent, "EventGroup", map(self._event_group, points))
        elif tag == "OrderEvents":
            pairs = SubElement(parent, "EventPairs")
            for first, second, least, most in points:
                pair = SubElement(pairs, "EventPair")
                SubElement(pair, "FirstEvent", Reference=first)
                SubElement(pair, "SecondEvent", Reference=second)
                _texts(pair, MinSeparation=least, **({} if most is None else {"MaxSeparation": most}))
        else:
            _links(parent, "Event", points)

    def _event_group(self, courses: Sequence[str]) -> str:
        members = frozenset(courses)
        if members in self._tag_of:
            return self.event_groups.of[self._tag_of[members]]
        if members not in self.event_groups.of:
            for course in members:
                self.groups_of[course].append(self.event_groups(members, "Group"))
        return self.event_groups(members, "Group")

    def _time_group(self, window: Times) -> str:
        return self.time_groups(window, "Range")

    def _field(self, parent: Element, tag: str, content: Any) -> None:
        if tag == "Times":
            _links(parent, "Time", (self.times[time] for time in content))
        elif tag == "Resources":
            _links(parent, "Resource", map(self.resources.of.__getitem__, content))
        elif tag == "TimeGroups":
            _links(parent, "TimeGroup", map(self._time_group, content))
        elif tag == "Spread":
            groups = SubElement(parent, "TimeGroups")
            for window, (least, most) in content:
                link = SubElement(groups, "TimeGroup", Reference=self._time_group(window))
                _texts(link, Minimum=least, Maximum=LARGEST_NUMBER if most is None else most)
        elif content is not None or tag != "Duration":
            _texts(parent, **{tag: LARGEST_NUMBER if content is None else content})

    def _solution(self, parent: Element) -> None:
        problem = self.problem
        for lesson in self._pieces():
            element = _texts(SubElement(parent, "Event", Reference=lesson.course), Duration=lesson.length)
            if lesson.start is not None:
                SubElement(element, "Time", Reference=self.times[problem.week.time(lesson.start)])
            resources = SubElement(element, "Resources")
            for role, choice in enumerate(lesson.chosen):
                if choice in problem.atom:
                    held = SubElement(resources, "Resource", Reference=self.resources.of[choice])
                    _texts(held, Role=role_name(problem.course[lesson.course], role))

    def _pieces(self) -> Iterator[Lesson]:
        """The lessons, with adjoining singles joined where doubles are asked for."""
        week, doubled = self.problem.week, self.plan.doubled
        singles: dict[str, list[tuple[int, Lesson]]] = defaultdict(list)
        for lesson in self.project.timetable.lessons:
            if lesson.course in doubled and lesson.start is not None:
                singles[lesson.course].append((week.time(lesson.start), lesson))
            else:
                yield lesson
        for course, placed in singles.items():
            placed.sort(key=lambda entry: -entry[0])
            while placed:
                time, lesson = placed.pop()
                adjoins = placed and (placed[-1][0], placed[-1][1].chosen) == (time + 1, lesson.chosen)
                if adjoins and time in doubled[course]:
                    placed.pop()
                    lesson = replace(lesson, length=2)
                yield lesson


def write(project: Project[Problem, Timetable], target: Target) -> bytes:
    archive = Archive(project)
    data = to_bytes(archive.build())
    problem = project.problem
    lost = [*map(_, archive.plan.left_out), *project.unsupported]
    if lost:
        message = _("XHSTT cannot say these rules, so they were left out: {names}.")
        target.warn(message.format(names=listing(lost, 100)), _("Keep a copy as a Horarium project."))
    if not all(rule.enabled for rule in problem.rules):
        target.warn(_("Rules that are switched off were left out."))
    if archive.scale != 1:
        target.warn(
            _("XHSTT has only whole weights, so all soft costs are {count} times ours.").format(
                count=archive.scale
            )
        )
    if archive.scale != archive.exact_scale:
        target.warn(_("Some weights were rounded."))
    if archive.rounded:
        target.warn(_("XHSTT has only whole workloads, so some were rounded."))
    if any(x.locked and x.course not in archive.plan.preassigned for x in project.timetable.lessons):
        target.warn(_("XHSTT has no locks, so locked lessons were written as ordinary ones."))
    return data
