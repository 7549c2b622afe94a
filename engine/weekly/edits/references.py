"""What must follow when something that others refer to is removed or renamed."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from engine.i18n import _, listing, ngettext
from engine.weekly.model import Course, Kind, Problem, Resource
from engine.weekly.rules.base import Rule
from engine.weekly.rules.lookups import PUPILS
from engine.weekly.rules.selection import Selection
from engine.weekly.rules.settings import Sort, settings_of
from engine.weekly.rules.staffing import PreferredSubjects


def remove_resources(
    resources: dict[str, Resource], courses: dict[str, Course], gone: set[str], notes: list[str]
) -> None:
    """Changes both mappings in place."""
    while dependent := {r.id for r in resources.values() if r.id not in gone and _depends(r, gone)}:
        gone = gone | dependent
    removed = []
    for course in list(courses.values()):
        if _has_lost_its_point(course, resources, gone):
            removed.append(courses.pop(course.id))
        else:
            courses[course.id] = _course_without(course, gone)
    for resource in list(resources.values()):
        if resource.id in gone:
            del resources[resource.id]
        elif not gone.isdisjoint(resource.members):
            resources[resource.id] = replace(resource, members=_without(resource.members, gone))
    if removed:
        notes.append(
            ngettext(
                "{count} row of lessons was removed as well.",
                "{count} rows of lessons were removed as well.",
                len(removed),
            ).format(count=len(removed))
        )


def _depends(resource: Resource, gone: set[str]) -> bool:
    return resource.parent in gone or (bool(resource.members) and gone.issuperset(resource.members))


def _has_lost_its_point(course: Course, resources: Mapping[str, Resource], gone: set[str]) -> bool:
    """Nobody is left to attend it. Planning hours are attended by their teachers."""
    pupils = [x for x in course.resources if resources[x].kind in PUPILS]
    attending = pupils or [x for x in course.resources if resources[x].kind is Kind.TEACHER]
    return bool(attending) and gone.issuperset(attending)


def _course_without(course: Course, gone: set[str]) -> Course:
    named = (
        *course.resources,
        *(x for role in course.roles for x in role.candidates),
        *dict(course.workloads),
    )
    if gone.isdisjoint(named):
        return course
    roles = (replace(role, candidates=_without(role.candidates, gone)) for role in course.roles)
    return replace(
        course,
        resources=_without(course.resources, gone),
        roles=tuple(role for role in roles if role.candidates),
        workloads=tuple(pair for pair in course.workloads if pair[0] not in gone),
    )


def _without(items: Iterable[str], gone: Container[str]) -> tuple[str, ...]:
    return tuple(item for item in items if item not in gone)


def surviving(rules: Sequence[Rule], mend: Callable[[Rule], Rule | None], notes: list[str]) -> list[Rule]:
    """The mended rules. Those that `mend` gives up are named in a note."""
    mended = [mend(rule) for rule in rules]
    lost = [_(rule.title) for rule, kept in zip(rules, mended, strict=True) if kept is None]
    if lost:
        notes.append(
            ngettext(
                "{count} rule had nothing left to apply to and was removed: {names}.",
                "{count} rules had nothing left to apply to and were removed: {names}.",
                len(lost),
            ).format(count=len(lost), names=listing(list(dict.fromkeys(lost)), 3))
        )
    return [rule for rule in mended if rule is not None]


def mended_rules(rules: Sequence[Rule], old: Problem, new: Problem, notes: list[str]) -> tuple[Rule, ...]:
    """Rules follow a renamed subject, and forget what is gone.

    An empty selection means everyone, so a rule that loses the last of those it named goes too.
    """
    resources, courses = old.resource.keys() - new.resource.keys(), old.course.keys() - new.course.keys()
    subjects = _renamed_subjects(old, new)
    if not (resources or courses or subjects):
        return tuple(rules)

    def selection(who: Selection) -> Selection | None:
        kept = replace(
            who,
            resources=_without(who.resources, resources),
            courses=_without(who.courses, courses),
            subjects=tuple(dict.fromkeys(subjects.get(subject, subject) for subject in who.subjects)),
        )
        return None if (who.resources and not kept.resources) or (who.courses and not kept.courses) else kept

    def mend(rule: Rule) -> Rule | None:
        values: dict[str, Any] = {"who": selection(rule.who)}
        for field in settings_of(type(rule)):
            value = getattr(rule, field.name)
            if field.sort is Sort.COURSES:
                values[field.name] = selection(value)
            elif field.sort is Sort.RESOURCES and value:
                values[field.name] = _without(value, resources) or None
        if None in values.values():
            return None
        mended = replace(rule, **values)
        if mended == rule:
            return rule
        return None if any(mended.faults(new)) else mended

    return tuple(surviving(rules, mend, notes))


def lost_shifts(old: Problem, new: Problem) -> Iterator[str]:
    """A note for each rule whose shift is gone. It stays, since the shift may only have been renamed."""
    lost = {period.shift for period in old.week.periods} - {period.shift for period in new.week.periods}
    for rule in new.rules:
        if (shift := getattr(rule, "shift", "")) and shift in lost:
            text = _('The rule "{name}" names the shift "{shift}", which the week no longer has.')
            yield text.format(name=_(rule.title), shift=shift)


def with_preferred_subjects(old: Problem, new: Problem) -> Problem:
    """A teacher whose tag named a renamed subject gets the new name too. Rules may select by the old tag."""
    asked = any(isinstance(rule, PreferredSubjects) for rule in new.rules)
    if not (subjects := _renamed_subjects(old, new) if asked else {}):
        return new

    def tagged(teacher: Resource) -> Resource:
        return replace(teacher, tags=teacher.tags.union(subjects[x] for x in teacher.tags if subjects.get(x)))

    return replace(new, resources=tuple(tagged(x) if x.kind is Kind.TEACHER else x for x in new.resources))


def _renamed_subjects(old: Problem, new: Problem) -> dict[str, str]:
    """A subject is renamed when all of its courses take one name that was not in use."""
    became: dict[str, set[str]] = defaultdict(set)
    for course in old.courses:
        if course.id in new.course:
            became[course.subject].add(new.course[course.id].subject)
    used, still_used = {c.subject for c in old.courses}, {c.subject for c in new.courses}
    return {
        subject: next(iter(names))
        for subject, names in became.items()
        if subject not in still_used and len(names) == 1 and used.isdisjoint(names)
    }
