"""Keeps placed lessons through a change of data."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from engine.i18n import _, listing
from engine.weekly.model import Course, Lesson, Problem, Timetable


def carried(old: Problem, new: Problem, timetable: Timetable) -> Timetable:
    """As `Timetable.fitted`, but a chosen room or teacher also follows its role when roles come and go."""
    lessons: dict[str, list[Lesson]] = defaultdict(list)
    for lesson in timetable.lessons:
        lessons[lesson.course].append(lesson)
    # Most edits touch one course of thousands, and the others' lessons need no second look.
    steady = old.week is new.week and old.resource.keys() <= new.resource.keys()
    touched = tuple(c for c in new.courses if not (steady and old.course.get(c.id) is c and c.id in lessons))
    loose = []
    for after in touched:
        before = old.course.get(after.id, after)
        for lesson in lessons.pop(after.id, ()):
            loose.append(lesson if before.roles == after.roles else _rechosen(lesson, before, after))
    for lesson in Timetable(tuple(loose)).fitted(replace(new, courses=touched)).lessons:
        lessons[lesson.course].append(lesson)
    return Timetable(tuple(lesson for course in new.courses for lesson in lessons[course.id]))


def lost_locks(problem: Problem, before: Timetable, after: Timetable) -> Iterator[str]:
    """A note on the courses that are still there, but with fewer periods locked."""

    def locked(timetable: Timetable) -> Counter[str]:
        return Counter(x.course for x in timetable.lessons if x.locked for _period in range(x.length))

    lost = [problem.course[x] for x in locked(before) - locked(after) if x in problem.course]
    if lost:
        text = _("Locked lessons that no longer fit were taken off the timetable: {courses}.")
        yield text.format(courses=listing([problem.course_name(course) for course in lost]))


def _rechosen(lesson: Lesson, before: Course, after: Course) -> Lesson:
    # What was a fixed room or teacher and has become a candidate stays in the lessons already placed.
    released = [x for x in before.resources if x not in after.resources] if lesson.start else []
    spare = [choice for choice in (*lesson.chosen, *released) if choice is not None]
    chosen = []
    for role in after.roles:
        choice = next((choice for choice in spare if choice in role.candidates), None)
        if choice is not None:
            spare.remove(choice)
        chosen.append(choice)
    return replace(lesson, chosen=tuple(chosen))
