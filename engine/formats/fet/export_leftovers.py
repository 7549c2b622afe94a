"""What the original file held beyond the model: inactive things, unknown constraints and comments."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, tostring

from engine.formats.fet.fields import SPELLINGS
from engine.formats.fet.markup import Markup, elements
from engine.formats.fet.reader import Reading

REFERENCES = {
    "Preferred_Room": "Room",
    "Real_Room": "Room",
    "Interval_Start_Hour": "Hour",
    "Interval_End_Hour": "Hour",
}


def copied(found: Iterable[Element]) -> str:
    return "".join(tostring(element, encoding="unicode").strip() + "\n" for element in found)


class Leftovers:
    """An element goes on only if all that it names still exists."""

    def __init__(self, reading: Reading | None) -> None:
        self.root = reading.root if reading else Element("fet")
        aside = reading.constraints.inactive + reading.constraints.unsupported if reading else []
        self._aside = set(map(id, aside))
        self.activities = reading.school.inactive if reading else []
        self.known: dict[str, set[str]] = {}
        self.dropped: list[str] = []

    def surviving(self, found: Iterable[Element]) -> list[Element]:
        kept = []
        for element in found:
            if all(self._exists(inner) for inner in element.iter() if inner.text and not len(inner)):
                kept.append(element)
            else:
                self.dropped.append(element.tag)
        return kept

    def _exists(self, reference: Element) -> bool:
        tag = SPELLINGS.get(reference.tag) or REFERENCES.get(reference.tag, reference.tag)
        known = self.known.get("Activity_Id" if tag.endswith("Activity_Id") else tag)
        return known is None or reference.text in known

    def constraints(self, tag: str) -> str:
        return copied(self.surviving(x for x in self.root.iterfind(f"{tag}/*") if id(x) in self._aside))

    def described(self, path: str, names: Iterable[str]) -> Markup:
        """The original's subjects, tags or buildings, and then the new ones."""
        old = {element.text or "" for element in self.root.iterfind(f"{path}/Name")}
        new = [{"Name": name} for name in dict.fromkeys(names) if name not in old]
        return Markup(copied(self.root.iterfind(path)) + elements({path.partition("/")[2]: new}))
