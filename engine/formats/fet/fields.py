"""The children of one FET element. Names are taken as typed, because FET tells "7A" from "7A "."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import TypeVar
from xml.etree.ElementTree import Element

from engine.formats.safe_xml import ElementError, integer
from engine.i18n import _
from engine.weekly.rules.settings import LARGEST_NUMBER

V = TypeVar("V")

SPELLINGS = {
    "Teacher_Name": "Teacher",
    "Students_Name": "Students",
    "Subject_Name": "Subject",
    "Activity_Tag_Name": "Activity_Tag",
    "Subject_Tag": "Activity_Tag",
    "Subject_Tag_Name": "Activity_Tag",
    "Preferred_Day": "Day",
    "Preferred_Hour": "Hour",
    "Preferred_Starting_Day": "Day",
    "Preferred_Starting_Hour": "Hour",
    "Selected_Day": "Day",
    "Selected_Hour": "Hour",
    "Adjacent_If_Broken": "Consecutive_If_Same_Day",
    "Maximum_Hours": "Maximum_Hours_Daily",
    "Number_Of_Students": "Number_of_Students",
}
"""The tags of other releases, by the one under which they are looked up."""
TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
HARD = 100


@lru_cache(maxsize=256)
def _percentage(text: str) -> Fraction | None:
    try:
        number = float(text)
    except ValueError:
        return None
    if not 0 <= number <= HARD:
        return None
    return Fraction(HARD) if number == HARD else Fraction(min(round(number * 10**4), HARD * 10**4 - 1), 10**4)


class Fields:
    __slots__ = ("_children", "element")

    def __init__(self, element: Element) -> None:
        self.element = element
        children: dict[str, list[Element]] = {}
        for child in element:
            tag = child.tag
            if tag in SPELLINGS:
                tag = SPELLINGS[tag]
            if tag in children:
                children[tag].append(child)
            else:
                children[tag] = [child]
        self._children = children

    def all(self, tag: str) -> list[Element]:
        return self._children.get(SPELLINGS.get(tag, tag), [])

    def text(self, tag: str, default: str | None = None) -> str:
        if found := self.all(tag):
            return found[0].text or ""
        if default is None:
            raise ElementError(self.element, _("{name} is missing.").format(name=f"<{tag}>"))
        return default

    def number(self, tag: str, default: int | None = None, least: int = 0, most: int = LARGEST_NUMBER) -> int:
        found = self.all(tag)
        text = found[0].text if found else None
        if text and len(text) < 7 and text.isdecimal() and least <= int(text) <= most:
            return int(text)
        return integer(self.element, found[0].tag if found else tag, default, least, most)

    def flag(self, tag: str, default: bool) -> bool:
        text = self.text(tag, "").strip().lower()
        if text and text not in TRUTHS:
            raise self.refusal(tag, _("Choose one of: {names}.").format(names="true, false"))
        return TRUTHS.get(text, default)

    def percentage(self) -> Fraction:
        if self.all("Compulsory") and self.flag("Compulsory", False):
            return Fraction(HARD)
        found = _percentage(self.text("Weight_Percentage"))
        if found is None:
            raise self.refusal("Weight_Percentage", _("Give a number from 0 to 100."))
        return found

    def refusal(self, tag: str, remedy: str = "") -> ElementError:
        message = _('"{value}" is not possible for "{field}".').format(value=self.text(tag)[:60], field=tag)
        return ElementError(self.element, message, remedy)

    def one(self, tag: str, known: Mapping[str, V]) -> V:
        self.text(tag)
        return refer(self.all(tag)[0], known)

    def optional(self, tag: str, known: Mapping[str, V]) -> V | None:
        return self.one(tag, known) if self.text(tag, "") else None

    def each(self, tag: str, known: Mapping[str, V]) -> list[V]:
        """An empty tag refers to nothing."""
        return [refer(child, known) for child in self.all(tag) if child.text or "" in known]

    def check_count(self, tag: str, count: int) -> None:
        if self.all(tag) and (stated := self.number(tag)) != count:
            message = _("{name} says {stated}, but {count} are listed.")
            raise ElementError(self.element, message.format(name=f"<{tag}>", stated=stated, count=count))


def refer(element: Element, known: Mapping[str, V]) -> V:
    key = element.text or ""
    if key not in known and (key := key.strip()) not in known:
        message = _('{name} refers to "{key}", which the file does not define.')
        raise ElementError(element, message.format(name=f"<{element.tag}>", key=key[:60]))
    return known[key]
