"""The tables of days and of periods."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from engine.errors import InputError
from engine.i18n import _
from engine.weekly.edits import Draft, week
from engine.weekly.edits.names import folded
from engine.weekly.model import Period, Week
from engine.weekly.model.week import MOST_PERIODS_A_DAY
from gui.entry.sheets import values
from gui.entry.sheets.base import Column, Shape, Sheet


class Days(Sheet[int]):
    positional = True

    def __init__(self) -> None:
        self.title, self.blank = _("Days"), _("Add a day…")
        self.columns = (
            Column(
                _("Day"),
                lambda day: self.problem.week.days[day].name,
                lambda draft, day, text: week.rename_day(draft, day, _day_name(draft, text, day)),
                choices=lambda: [_(name) for name in week.WEEKDAYS],
                unique=True,
            ),
            Column(
                _("Periods"),
                lambda day: str(len(self.problem.week.days[day].periods)),
                lambda draft, day, text: week.resize_day(
                    draft, day, values.whole(text, 1, MOST_PERIODS_A_DAY)
                ),
                shape=Shape.NUMBER,
                width=8,
            ),
        )

    def rows(self) -> range:
        return range(len(self.problem.week.days))

    def add(self, draft: Draft, texts: Mapping[int, str]) -> tuple[int, Mapping[int, str]]:
        rest = dict(texts)
        week.add_day(draft, _day_name(draft, rest.pop(0, ""), None))
        return len(draft.week.days) - 1, rest

    def remove(self, draft: Draft, keys: Sequence[int]) -> None:
        week.arrange_days(draft, [day for day in self.rows() if day not in keys])


def _day_name(draft: Draft, text: str, own: int | None) -> str:
    if not text:
        raise InputError(_("A day needs a name."), _("Type the name first."))
    if any(folded(day.name) == folded(text) for at, day in enumerate(draft.week.days) if at != own):
        raise InputError(_("{name} is already in the list.").format(name=text), _("Give each its own."))
    return text


class Periods(Sheet[int]):
    positional = True
    day: int | None = None
    """The one day that is shown and changed; none for all of them."""

    def __init__(self) -> None:
        self.title, self.blank = _("Periods"), _("Add a period…")
        self.columns = (
            self._field(_("Name"), "label", str, str, hint=_("Leave it empty to use its number."), width=12),
            self._field(_("Starts"), "starts", values.minutes, values.clock, width=7, warning=self._early),
            self._field(_("Ends"), "ends", values.minutes, values.clock, width=7, warning=self._backwards),
            self._field(
                _("Shift"),
                "shift",
                lambda text: values.spelled(text, self.lookups.shifts),
                str,
                hint=_("Gaps are counted within a shift, never between two."),
                width=10,
                choices=lambda: list(
                    dict.fromkeys([*self.lookups.shifts, _("Morning"), _("Afternoon"), _("Evening")])
                ),
            ),
            self._field(
                _("Break after"),
                "break_after",
                lambda text: text or None,
                lambda name: "" if name is None else name or _("Break"),
                hint=_("The name of a break after this period. A double never has a break in it."),
                width=11,
                choices=lambda: [_("Break"), _("Lunch")],
            ),
            self._field(
                _("No lessons"),
                "closed",
                values.flag,
                values.tick,
                hint=_("Nobody has lessons in this period, and it is not a gap."),
                shape=Shape.FLAG,
                width=8,
            ),
        )

    def days(self, of: Week) -> Sequence[int]:
        return range(len(of.days)) if self.day is None or self.day >= len(of.days) else [self.day]

    def rows(self) -> range:
        return range(self._count(self.problem.week))

    def add(self, draft: Draft, texts: Mapping[int, str]) -> tuple[int, Mapping[int, str]]:
        position = self._count(draft.week)
        week.insert_period(draft, self.days(draft.week), position)
        return position, texts

    def remove(self, draft: Draft, keys: Sequence[int]) -> None:
        week.remove_periods(draft, self.days(draft.week), keys)

    def _count(self, of: Week) -> int:
        return max(len(of.days[day].periods) for day in self.days(of))

    def _periods(self, position: int) -> list[Period]:
        days = (self.problem.week.days[day] for day in self.days(self.problem.week))
        return [day.periods[position] for day in days if position < len(day.periods)]

    def _field(
        self, title: str, name: str, read: Callable[[str], Any], write: Callable[[Any], str], **details: Any
    ) -> Column[int]:
        def show(position: int) -> str:
            texts = {write(getattr(period, name)) for period in self._periods(position)}
            return texts.pop() if len(texts) == 1 else _("(varies)")

        def enter(draft: Draft, position: int, text: str) -> None:
            fields = {name: read(text)}
            week.change_period(
                draft, self.days(draft.week), position, lambda period: replace(period, **fields)
            )

        return Column(title, show, enter, **details)

    def _backwards(self, position: int) -> str:
        wrong = any(p.ends is not None and p.ends <= (p.starts or 0) for p in self._periods(position))
        return _("It ends before it starts.") if wrong else ""

    def _early(self, position: int) -> str:
        days = (self.problem.week.days[day].periods for day in self.days(self.problem.week))
        pairs = (periods[position - 1 : position + 1] for periods in days if 0 < position < len(periods))
        wrong = any(
            second.starts is not None and second.starts < (first.ends or 0) for first, second in pairs
        )
        return _("It starts before the one before it ends.") if wrong else ""
