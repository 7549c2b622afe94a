"""The periods, days, weeks and terms of a file, and the masks that refer to them."""

import re
from dataclasses import replace
from xml.etree.ElementTree import Element

from engine import limits
from engine.formats.finished import day_name
from engine.formats.interface import OpenQuestions, Options, Question
from engine.formats.safe_xml import ElementError, integer, lookup, value
from engine.i18n import _
from engine.weekly.model import Day, Period, Slot, Week
from engine.weekly.model.week import MOST_PERIODS_A_DAY

TERM = "term"
"""The option that picks one of the year's terms, from 1."""
_CLOCK = re.compile(r"([01]?\d|2[0-3]):([0-5]\d)(:\d\d)?")


def _minutes(element: Element, name: str) -> int | None:
    clock = _CLOCK.fullmatch(value(element, name, ""))
    return int(clock[1]) * 60 + int(clock[2]) if clock else None


def name_of(element: Element) -> str:
    full = " ".join(filter(None, (value(element, x, "") for x in ("@firstname", "@lastname"))))
    return value(element, "@name", "") or full or value(element, "@short", "")


def _masks(element: Element, what: str) -> list[str]:
    masks = [mask.strip() for mask in value(element, f"@{what}", "").split(",") if mask.strip()]
    if any(set(mask) - {"0", "1"} or len(mask) > limits.DAYS.most for mask in masks):
        message = _('"{value}" is not possible for "{field}".')
        remedy = _("Write a 1 or a 0 for each, such as 00100.")
        raise ElementError(element, message.format(value=",".join(masks)[:60], field=what), remedy)
    return masks


def _marked(masks: list[str]) -> list[int]:
    return sorted({position for mask in masks for position, mark in enumerate(mask) if mark == "1"})


class Axis:
    """The days, the weeks or the terms."""

    def __init__(self, root: Element, what: str, usual: int = 1) -> None:
        self.what = what
        elements = root.findall(f"{what}defs/{what}def")
        self.defined = {value(element, "@id"): _masks(element, what) for element in elements}
        on_cards = (mask for card in root.iterfind("cards/card") for mask in _masks(card, what))
        self.count = max(
            map(len, (*(x for masks in self.defined.values() for x in masks), *on_cards)), default=usual
        )
        self.names: dict[int, str] = {}
        for element in elements:
            if len(marked := _marked(_masks(element, what))) == 1:
                self.names.setdefault(marked[0], name_of(element))

    def of_card(self, card: Element) -> list[int]:
        """With no mask, all."""
        masks = _masks(card, self.what)
        return _marked(masks) if masks else list(range(self.count))

    def of_lesson(self, lesson: Element) -> list[str]:
        """The masks among which a lesson may choose."""
        name = f"@{self.what}defid"
        if self.defined and value(lesson, name, ""):
            return lookup(lesson, name, self.defined)
        return _masks(lesson, self.what)

    def allowed(self, lesson: Element) -> list[int]:
        return _marked(self.of_lesson(lesson)) or list(range(self.count))


class Calendar:
    def __init__(self, root: Element, options: Options) -> None:
        cards = root.findall("cards/card")
        self.days, self.weeks, self.terms = Axis(root, "days", 5), Axis(root, "weeks"), Axis(root, "terms")
        self._numbered_days(root, cards)
        self.term = self._term(options)
        listed = {integer(x, "@period"): x for x in root.iterfind("periods/period")}
        used = {integer(x, "@period", 1, most=MOST_PERIODS_A_DAY) for x in cards} if not listed else set()
        numbers = sorted(listed) or range(min({1, *used}), max(used, default=6) + 1)
        self._periods = {str(number): position for position, number in enumerate(numbers)}
        limits.PERIODS.check(len(numbers) * self.days.count * self.weeks.count, "<periods>")
        periods = [self._period(listed.get(n), n, position) for position, n in enumerate(numbers, 1)]
        for pause in root.iterfind("breaks/break"):
            starts = _minutes(pause, "@starttime")
            before = [at for at, x in enumerate(periods[:-1]) if starts and x.ends and x.ends <= starts]
            if before:
                periods[before[-1]] = replace(periods[before[-1]], break_after=name_of(pause))
        names = [self.days.names.get(day) or day_name(day) for day in range(self.days.count)]
        if self.weeks.count > 1:
            weeks = (self.weeks.names.get(week) or week + 1 for week in range(self.weeks.count))
            names = [f"{name} ({week})" for week in weeks for name in names]
        self.week = Week(tuple(Day(name, tuple(periods)) for name in names), self.weeks.count)

    def _numbered_days(self, root: Element, cards: list[Element]) -> None:
        """The older dialect numbers its days, from 0 unless it says otherwise."""
        listed = {integer(x, "@day"): name_of(x) for x in root.iterfind("days/day")}
        if not listed:
            first = int("daynumbering1" in value(root, "@options", ""))
            last = max((integer(x, "@day", 0, most=limits.DAYS.most) for x in cards), default=0)
            listed = dict.fromkeys(range(first, max(first + self.days.count, last + 1)), "")
        self._days = {str(number): position for position, number in enumerate(sorted(listed))}
        if not self.days.defined:
            masked = any(value(card, "@days", "") for card in cards)
            self.days.count = max(len(listed), self.days.count if masked else 0)
            self.days.names = dict(enumerate(name for _number, name in sorted(listed.items())))

    def _term(self, options: Options) -> int:
        if self.terms.count == 1:
            return 0
        question = _("This file holds several terms. Which one?")
        if (number := options.integer(TERM, 1, self.terms.count, question)) is None:
            choices = tuple(
                (str(x + 1), self.terms.names.get(x) or str(x + 1)) for x in range(self.terms.count)
            )
            raise OpenQuestions([Question(TERM, question, choices)])
        return number - 1

    @staticmethod
    def _period(element: Element | None, number: int, position: int) -> Period:
        label = ("" if element is None else name_of(element)) or str(number)
        period = Period("" if label == str(position) else label)
        if element is None:
            return period
        starts, ends = _minutes(element, "@starttime"), _minutes(element, "@endtime")
        timed = starts is not None and ends is not None and starts < ends
        return replace(period, starts=starts, ends=ends) if timed else period

    def slots(self, card: Element) -> list[Slot]:
        """None for a card that is not placed, or not in the chosen term."""
        if value(card, "@days", ""):
            days = self.days.of_card(card)
        else:
            days = [lookup(card, "@day", self._days)] if value(card, "@day", "") else []
        if not days or not value(card, "@period", "") or self.term not in self.terms.of_card(card):
            return []
        period = lookup(card, "@period", self._periods)
        slots = [Slot(w * self.days.count + day, period) for w in self.weeks.of_card(card) for day in days]
        return [slot for slot in slots if self.week.has(slot)]

    def within(self, weeks: list[int], days: list[int]) -> frozenset[Slot]:
        wanted = {week * self.days.count + day for week in weeks for day in days}
        return frozenset(slot for slot in self.week.slots if slot.day in wanted)
