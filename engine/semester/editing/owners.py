"""The ids of the courses, rooms and students whose weeks can be shown."""

from engine.editing import Owner
from engine.semester import words
from engine.semester.model import Problem

COURSE, ROOM, STUDENT = "course", "room", "student"
_NAMES = {COURSE: words.course_name, ROOM: words.room_name, STUDENT: words.student_name}


class Owners:
    """An id holds the name and not the position, so that it outlasts a change to the data."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.ids = {
            COURSE: [f"{COURSE}:{each.id}" for each in problem.courses],
            ROOM: [f"{ROOM}:{each.id}" for each in problem.rooms],
            STUDENT: [f"{STUDENT}:{each.id}" for each in problem.students],
        }
        self._known = {key: (kind, at) for kind, keys in self.ids.items() for at, key in enumerate(keys)}

    def find(self, owner: str) -> tuple[str, int]:
        """Its kind and position. The kind is empty for one that the term does not have."""
        return self._known.get(owner, ("", -1))

    def all(self, kind: str) -> tuple[Owner, ...]:
        return tuple(Owner(key, _NAMES[kind](self.problem, at)) for at, key in enumerate(self.ids[kind]))
