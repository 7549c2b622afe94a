"""What an import would change in a project, in sentences."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from engine.formats.importing.fields import FIELD_OF, TOPIC_OF, Topic
from engine.formats.importing.fields import Field as F
from engine.formats.workbook import School
from engine.formats.workbook.reading.placements import by_course
from engine.formats.workbook.taught import periods_of
from engine.formats.workbook.terms import Word
from engine.i18n import _, ngettext
from engine.weekly.model import Course, Kind, Problem, Resource, Slot, Week

ADDED, REMOVED, CHANGED = "+", "-", "~"


@dataclass(frozen=True)
class Change:
    topic: Topic
    sign: str
    text: str

    def __str__(self) -> str:
        return f"{self.sign} {self.topic.label}: {self.text}"


def between(before: School, after: School) -> list[Change]:
    old, new = before.problem, after.problem
    changes = [*_week(old.week, new.week), *_resources(old, new), *_courses(old, new), *_rules(old, new)]
    if (old.name, before.details, before.unsupported) != (new.name, after.details, after.unsupported):
        changes.append(Change(Topic.SCHOOL, CHANGED, _("Its name, heading or dates change.")))
    return [*changes, *_placements(before, after)]


def _step(what: str, old: object, new: object) -> str:
    return f"{what}: {old or '-'} → {new or '-'}"


def _week(old: Week, new: Week) -> Iterator[Change]:
    def shape(week: Week) -> str:
        return ", ".join(f"{day.name} {len(day.periods)}" for day in week.days)

    if shape(old) != shape(new):
        yield Change(Topic.WEEK, CHANGED, f"{shape(old)} → {shape(new)}")
    elif old != new:
        yield Change(Topic.WEEK, CHANGED, _("The times, shifts or breaks change."))


def _slots(week: Week, slots: Iterable[Slot]) -> str:
    days: dict[int, list[str]] = {}
    for slot in sorted(filter(week.has, slots)):
        days.setdefault(slot.day, []).append(week.period_name(slot))
    return "; ".join(f"{week.days[day].name} {', '.join(periods)}" for day, periods in days.items())


def _resources(old: Problem, new: Problem) -> Iterator[Change]:
    for resource in old.resources:
        if resource.id not in new.resource:
            yield Change(TOPIC_OF[resource.kind], REMOVED, resource.name)
    for resource in new.resources:
        earlier = old.resource.get(resource.id)
        if earlier is None:
            yield Change(TOPIC_OF[resource.kind], ADDED, resource.name)
        elif earlier != resource:
            yield from _availability(new.week, earlier, resource)
            if replace(earlier, unavailable=resource.unavailable, disliked=resource.disliked) != resource:
                text = _("{name}: its details change.").format(name=resource.name)
                yield Change(TOPIC_OF[resource.kind], CHANGED, text)


def _availability(week: Week, old: Resource, new: Resource) -> Iterator[Change]:
    for sign, slots, text in (
        (ADDED, new.unavailable - old.unavailable, _("{name} cannot come: {periods}")),
        (ADDED, new.disliked - old.disliked, _("{name} would rather not come: {periods}")),
        (
            REMOVED,
            (old.unavailable - new.unavailable | old.disliked - new.disliked) - new.unavailable,
            _("{name} can come again: {periods}"),
        ),
    ):
        if periods := _slots(week, slots):
            yield Change(Topic.UNAVAILABLE, sign, text.format(name=new.name, periods=periods))


def _columns(problem: Problem, course: Course) -> dict[F, object]:
    names = {FIELD_OF[kind]: ", ".join(sorted(r.name for r in problem.fixed(course, kind))) for kind in Kind}
    return {
        F.SUBJECT: course.subject,
        **names,
        F.LESSONS: course.periods,
        F.MAX_PER_DAY: Word.NO_LIMIT.label if course.max_per_day is None else course.max_per_day,
        F.DOUBLES: course.doubles,
        F.BLOCKS: "+".join(map(str, course.blocks)),
    }


def _courses(old: Problem, new: Problem) -> Iterator[Change]:
    def described(problem: Problem, course: Course) -> str:
        count = ngettext("{count} lesson", "{count} lessons", course.periods).format(count=course.periods)
        teachers = (teacher.name for teacher in problem.fixed(course, Kind.TEACHER))
        return ", ".join((problem.course_name(course), *teachers, count))

    for course in old.courses:
        if course.id not in new.course:
            yield Change(Topic.LESSONS, REMOVED, described(old, course))
    for course in new.courses:
        earlier = old.course.get(course.id)
        if earlier is None:
            yield Change(Topic.LESSONS, ADDED, described(new, course))
        elif earlier != course:
            was, now = _columns(old, earlier), _columns(new, course)
            steps = [_step(field.label, was[field], now[field]) for field in now if was[field] != now[field]]
            name = new.course_name(course)
            text = (
                f"{name}: {'; '.join(steps)}" if steps else _("{name}: its details change.").format(name=name)
            )
            yield Change(Topic.LESSONS, CHANGED, text)


def _rules(old: Problem, new: Problem) -> Iterator[Change]:
    was, now = Counter(old.rules), Counter(new.rules)
    for sign, rules in ((REMOVED, was - now), (ADDED, now - was)):
        for rule in rules.elements():
            weight = Word.HARD.label if rule.hard else f"{float(rule.weight):g}"
            yield Change(Topic.RULES, sign, f"{_(rule.title)} ({weight})")


def _placements(before: School, after: School) -> Iterator[Change]:
    old, new = by_course(before.timetable), by_course(after.timetable)
    for course in after.problem.courses:
        was, now = periods_of(before.problem, old[course.id]), periods_of(after.problem, new[course.id])
        if Counter(was) == Counter(now):
            continue
        slots = Counter(period.slot for period in was), Counter(period.slot for period in now)
        left, arrived = (
            _slots(before.problem.week, slots[0] - slots[1]),
            _slots(after.problem.week, slots[1] - slots[0]),
        )
        if left and arrived:
            sign, text = CHANGED, _("{course} moves from {old} to {new}.")
        elif arrived:
            sign, text = ADDED, _("{course} is placed on {new}.")
        elif left:
            sign, text = REMOVED, _("{course} is taken off {old}.")
        else:
            sign, text = CHANGED, _("{course}: a room, a teacher or a lock changes.")
        yield Change(
            Topic.TIMETABLE,
            sign,
            text.format(course=after.problem.course_name(course), old=left, new=arrived),
        )
