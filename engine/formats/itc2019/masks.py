"""Days and weeks as strings of 0 and 1, the leftmost being the first."""

from xml.etree.ElementTree import Element

from engine.formats.safe_xml import ElementError, value
from engine.i18n import _
from engine.semester.model import Problem, Time


def read_mask(element: Element, name: str, width: int) -> int:
    text = value(element, f"@{name}")
    if len(text) != width or text.strip("01"):
        message = _('{name} is "{text}", but must be {width} digits, each 0 or 1.')
        raise ElementError(element, message.format(name=name, text=text[:80], width=width))
    return int(text[::-1], 2)


def mask_text(mask: int, width: int) -> str:
    return f"{mask:0{width}b}"[::-1]


def start_attributes(problem: Problem, time: Time) -> dict[str, str]:
    """What tells one of a class's times from the others in a solution."""
    days, weeks = mask_text(time.days, problem.days), mask_text(time.weeks, problem.weeks)
    return {"days": days, "start": str(time.start), "weeks": weeks}
