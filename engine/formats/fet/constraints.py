"""Hands each constraint to the reader of its kind."""

from collections.abc import Callable
from functools import partial
from xml.etree.ElementTree import Element

from engine.formats.fet import kinds, room_constraints, time_constraints
from engine.formats.fet.fields import Fields
from engine.formats.fet.findings import Findings, Unsupported
from engine.formats.fet.rooms import Rooms
from engine.formats.fet.school import School


class Constraints(Findings):
    def __init__(self, school: School, rooms: Rooms) -> None:
        super().__init__(school)
        self.time = time_constraints.TimeConstraints(self)
        self.space = room_constraints.RoomConstraints(self, rooms)
        self._readers: dict[str, Callable[[Fields], None]] = {
            **{name: partial(reader, self.time) for name, reader in time_constraints.READERS.items()},
            **{name: partial(reader, self.space) for name, reader in room_constraints.READERS.items()},
        }

    def read(self, element: Element) -> None:
        fields = Fields(element)
        name = element.tag.removeprefix("Constraint")
        reader = self._readers.get(kinds.OLD_NAMES.get(name, name))
        if not fields.flag("Active", True):
            self.inactive.append(element)
        elif reader is None:
            self.unsupported.append(element)
        else:
            self.percentage, self.note = fields.percentage(), fields.text("Comments", "")
            try:
                reader(fields)
            except Unsupported:
                self.unsupported.append(element)
