"""Why a lesson was left without a room."""

from collections.abc import Iterator

from engine.i18n import _, listing
from engine.solving.job import Cause, Remedy
from engine.weekly.model import Course, Problem
from engine.weekly.rules.rooms import RoomCapacity, RoomFeatures
from engine.weekly.search.rooms.bookings import Bookings, Need


def reasons(bookings: Bookings) -> Iterator[Cause[Problem]]:
    problem = bookings.problem
    for need in sorted(bookings.needs, key=lambda need: need.times.start):
        if need.room is None and not need.optional:
            course = problem.course[bookings.given.lessons[need.lesson].course]
            reason, remedy = _reason(bookings, need, course)
            message = _("{course} on {when} has no room: {reason}.").format(
                course=problem.course_name(course), when=problem.week.describe(need.times[0]), reason=reason
            )
            yield Cause(message, (Remedy(remedy),))


def _reason(bookings: Bookings, need: Need, course: Course) -> tuple[str, str]:
    problem = bookings.problem
    candidates = course.roles[need.role].candidates
    suitable = [room for room in candidates if room not in need.barring]
    if not suitable:
        return _unsuitable(problem, need, course), _("Give it another room to choose, or relax the rule.")
    move = _("Move it to another period, or find one more room.")
    if not need.rooms:
        return _("each room that suits it is unavailable then ({rooms})").format(
            rooms=_names(problem, suitable)
        ), move
    occupants = {room: bookings.lessons_in(room, need.times) for room in need.rooms}
    if free := [room for room, lessons in occupants.items() if not lessons]:
        return _("giving it {rooms} would break other hard rules").format(rooms=_names(problem, free)), move
    taken = [
        _("{room} by {course}").format(
            room=problem.resource[room].name,
            course=problem.course_name(problem.course[bookings.given.lessons[lessons[0]].course]),
        )
        for room, lessons in occupants.items()
    ]
    return _("each available room that suits it is taken ({rooms})").format(rooms=listing(taken)), move


def _unsuitable(problem: Problem, need: Need, course: Course) -> str:
    rules = [demand.rule for demand in need.barring.values()]
    if not rules:
        return _("it has no rooms to choose from")
    if all(isinstance(rule, RoomCapacity) for rule in rules):
        return _("it needs {count} seats, and its largest room has {seats}").format(
            count=problem.attendance(course), seats=max(problem.resource[x].size or 0 for x in need.barring)
        )
    if any(isinstance(x, RoomFeatures) for x in rules) and all(
        isinstance(x, RoomCapacity | RoomFeatures) for x in rules
    ):
        return _("none of its rooms has both enough seats and {features}").format(
            features=listing(sorted(course.features))
        )
    titles = list(dict.fromkeys(f"“{_(rule.title)}”" for rule in rules))
    return _("each of its rooms is ruled out by {rules}").format(rules=listing(titles))


def _names(problem: Problem, rooms: list[str]) -> str:
    return listing([problem.resource[room].name for room in rooms])
