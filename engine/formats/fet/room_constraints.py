"""Reads the constraints that name rooms: wishes, locks and closed times."""

from collections.abc import Callable, Iterable
from functools import partial
from xml.etree.ElementTree import Element

from engine.formats.fet import kinds
from engine.formats.fet.fields import Fields
from engine.formats.fet.findings import Findings, Unsupported
from engine.formats.fet.rooms import Rooms, Wish
from engine.formats.fet.school import Activity
from engine.weekly.model import Slot
from engine.weekly.rules import disliked
from engine.weekly.rules.advanced_rooms import RoomClosedTo
from engine.weekly.rules.rooms import PreferredRooms
from engine.weekly.rules.selection import Selection


class RoomConstraints:
    def __init__(self, found: Findings, rooms: Rooms) -> None:
        self.found, self.school, self.rooms = found, found.school, rooms
        self.closed_virtual: list[tuple[Element, tuple[str, ...], frozenset[Slot]]] = []
        self.placed_rooms: dict[str, str] = {}
        """By activity: its room in a timetable of ours."""
        self.room_locks: dict[str, tuple[Element, tuple[str, ...]]] = {}
        """By activity: a lock on its room that is not permanent."""

    def room_not_available(self, fields: Fields) -> None:
        rooms = fields.one("Room", self.rooms.named)
        if rooms and not self.school.resources[rooms[0]].members:
            self.found.add_away(fields, rooms[0], disliked.RoomAvoidPeriods)
        elif self.found.hard:
            self.closed_virtual.append((fields.element, rooms, self.school.listed_slots(fields)))
        else:
            raise Unsupported

    def teacher_room_not_available(self, fields: Fields) -> None:
        who, room = Selection((self.school.person(fields, True),)), fields.one("Room", self.rooms.named)
        if fields.text("Room") not in self.rooms.real:
            raise Unsupported
        self.found.add(RoomClosedTo, who, rooms=room, slots=self.school.listed_slots(fields))

    def home_rooms(self, fields: Fields, teacher: bool) -> None:
        self.rooms.homes[self.school.person(fields, teacher)].append(
            Wish(self.found.percentage, self.rooms.listed(fields))
        )

    def _wish(self, fields: Fields, activities: Iterable[Activity], who: Selection) -> None:
        wish = Wish(self.found.percentage, self.rooms.listed(fields))
        for activity in activities:
            self.rooms.preferred[activity.id].append(wish)
        if not self.found.hard:
            self.found.add(PreferredRooms, who, rooms=wish.rooms)

    def activity_rooms(self, fields: Fields) -> None:
        activity = fields.one("Activity_Id", self.school.activities)
        if activity is None:
            return
        passing = self.found.hard and fields.all("Room") and not fields.flag("Permanently_Locked", True)
        if passing and self.found.note == kinds.PIN and len(rooms := self.rooms.listed(fields)) == 1:
            self.placed_rooms[activity.id] = rooms[0]
            self.found.placements.append(fields.element)
        elif passing and activity.id not in self.room_locks:
            self.room_locks[activity.id] = (fields.element, self.rooms.listed(fields))
        else:
            self._wish(fields, [activity], Selection(courses=(activity.id,)))

    def subject_rooms(self, fields: Fields, by_subject: bool, by_tag: bool) -> None:
        subject = fields.one("Subject", self.school.subjects) if by_subject else None
        tag = fields.one("Activity_Tag", self.school.tags) if by_tag else None
        who = Selection(subjects=() if subject is None else (subject,), tags=() if tag is None else (tag,))
        self._wish(fields, self.school.matching(subject, tag), who)


def _readers() -> dict[str, Callable[[RoomConstraints, Fields], None]]:
    own = RoomConstraints
    found: dict[str, Callable[[RoomConstraints, Fields], None]] = {
        "BasicCompulsorySpace": lambda _constraints, _fields: None,
        "RoomNotAvailableTimes": own.room_not_available,
        "TeacherRoomNotAvailableTimes": own.teacher_room_not_available,
    }
    for teacher, (one, _everyone) in zip((True, False), kinds.AUDIENCES, strict=True):
        found[f"{one}HomeRoom"] = found[f"{one}HomeRooms"] = partial(own.home_rooms, teacher=teacher)
    for ending in ("PreferredRoom", "PreferredRooms"):
        found[f"Activity{ending}"] = own.activity_rooms
        for prefix in ("Subject", "ActivityTag", "SubjectActivityTag"):
            found[prefix + ending] = partial(
                own.subject_rooms, by_subject="Subject" in prefix, by_tag="Tag" in prefix
            )
    return found


READERS = _readers()
