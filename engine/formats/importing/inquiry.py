"""What one reading has to ask and to tell. Reading goes on past a question, so that all come at once."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeVar

from engine.errors import InputError, Notice
from engine.formats.importing import values, words
from engine.formats.interface import OpenQuestions, Options, Question, refused_answer
from engine.formats.sheets import Broken, Cell
from engine.i18n import _
from engine.weekly.rules.settings import LARGEST_NUMBER

V = TypeVar("V")

SKIP, UNCLEAR = "skip", "unclear"
"""The answer `unclear=skip` leaves out everything that can be left out and has no answer of its own."""
TEXTS = "text"
"""The spellings of everything but the names of resources and days."""


def slug(text: str) -> str:
    """For an option's key, which must be easy to type in a shell."""
    return words.fold(text).replace(" ", "-")[:60]


def is_lasting(key: str) -> bool:
    """Its answer holds for a school's next file too, as that of a column without a header does not."""
    return key.startswith(("same:", "shift-named:")) or (key.startswith("column:") and key.islower())


def cell_key(cell: Cell) -> str:
    return f"{slug(cell.sheet)}:{cell.address}".lstrip(":")


@dataclass(frozen=True)
class Offer:
    """A choice that has a safe default, and so is no question."""

    key: str
    message: str
    yes: str
    no: str
    taken: bool


class Inquiry:
    def __init__(self, options: Mapping[str, str], remembered: Mapping[str, str] | None = None) -> None:
        self._options, self._remembered = options, remembered or {}
        self.answers: dict[str, str] = {}
        """Those that were used."""
        self.asked: dict[str, Question] = {}
        self.open: dict[str, Question] = {}
        self.faults: list[Notice] = []
        self.notices: list[Notice] = []
        self.offers: dict[str, Offer] = {}
        self._said: set[str] = set()
        self.own = False
        """Horarium wrote this workbook."""
        self.written: Mapping[str, Mapping[str, str]] = {}
        """For each kind of name, what it wrote, which is never second-guessed, with its exact text."""

    def answer(self, key: str) -> str | None:
        found = self._options.get(key, self._remembered.get(key))
        if found is not None:
            self.answers[key] = found
        return found

    def ask(self, key: str, message: str, place: str, choices: Mapping[str, str] | None = None) -> str | None:
        """The answer; none while the question is open."""
        question = self.asked.setdefault(key, Question(key, message, tuple((choices or {}).items()), place))
        found = self.answer(key)
        if found is None and choices and SKIP in choices:
            found = self.answer(UNCLEAR)
        if found is None:
            self.open[key] = question
        elif choices and found not in choices:
            self._refuse(key, found)
            return None
        return found

    def _refuse(self, key: str, answer: str) -> None:
        """Asks again, saying why."""
        question = self.asked[key]
        self.open[key] = replace(question, message=refused_answer(question.message, answer))

    def ask_or_skip(self, key: str, message: str, place: str) -> str | None:
        """A typed answer; none if it is open or the user leaves the matter out."""
        if self.answer(key) is None and self.answer(UNCLEAR) == SKIP:
            self.warn(place, _("This was unclear, and was left out."))
            return None
        typed = self.ask(key, message, place)
        return None if typed is None or words.fold(typed) in words.SKIP else typed

    def is_open(self, cell: Cell) -> bool:
        return cell_key(cell) in self.open

    def offer(self, key: str, message: str, yes: str, no: str, default: bool) -> bool:
        given = self.answer(key)
        choices = (yes, no) if default else (no, yes)
        taken = Options({} if given is None else {key: given}).choice(key, choices) == yes
        self.offers[key] = Offer(key, message, yes, no, taken)
        return taken

    def number(self, key: str, most: int) -> int | None:
        given = self.answer(key)
        question = self.asked[key].message if key in self.asked else ""
        return None if given is None else Options({key: given}).integer(key, 1, most, question)

    def may_skip(self, cell: Cell, message: str) -> None:
        """For a row that can only be corrected in the file or left out."""
        advice = _("Correct it in the file, or leave it out.")
        self.ask(cell_key(cell), f"{message} {advice}", cell.place, {SKIP: _("Leave it out")})

    def settle(self, cell: Cell, parse: Callable[[Cell], V | None], message: Callable[[], str]) -> V | None:
        """The cell's value, or else the one that the user gives for it. None leaves its row out."""
        found = parse(cell)
        if found is not None:
            return found
        if isinstance(cell.value, Broken):
            trouble = _("The formula here has no result ({text}).").format(text=cell.text[:60])
        elif values.is_date(cell):
            trouble = _("This is a date, {text}. Excel may have made it from what was typed.").format(
                text=cell.text
            )
        else:
            trouble = message()
        key, advice = cell_key(cell), _('Give the right value, or "skip" to leave it out.')
        typed = self.ask_or_skip(key, f"{trouble} {advice}", cell.place)
        if typed is None:
            return None
        found = parse(cell.holding(typed))
        if found is None:
            self._refuse(key, typed)
        return found

    def count(self, cell: Cell, least: int = 0, most: int = LARGEST_NUMBER) -> int | None:
        def parse(cell: Cell) -> int | None:
            number = values.whole(cell)
            return number if number is not None and least <= number <= most else None

        message = _('"{text}" is not a whole number from {least} to {most}.')
        return self.settle(cell, parse, lambda: message.format(text=cell.text[:60], least=least, most=most))

    def optional_count(self, cell: Cell) -> int | None:
        return None if values.is_blank(cell) else self.count(cell)

    def optional_fraction(self, cell: Cell) -> Fraction | None:
        if values.is_blank(cell):
            return None
        return self.settle(
            cell,
            values.fraction,
            lambda: _('"{text}" is not a number of 0 or more.').format(text=cell.text[:60]),
        )

    def flag(self, cell: Cell) -> bool:
        return bool(
            self.settle(
                cell, values.flag, lambda: _('"{text}" is neither yes nor no.').format(text=cell.text[:60])
            )
        )

    def shifts(self, cell: Cell) -> frozenset[words.Shift]:
        """None for a class that may meet at any time. One answer serves all cells that say the same."""
        folded = words.fold(cell.text)
        if values.is_blank(cell):
            return frozenset()
        if folded in words.FULL_TIME:
            return frozenset((words.Shift.MORNING, words.Shift.AFTERNOON))
        if folded in words.SHIFT_INITIALS:
            return frozenset([words.SHIFT_INITIALS[folded]])
        if named := words.shifts_in(cell.text):
            return frozenset(named)
        choices = {shift.name.lower(): shift.label for shift in words.Shift}
        message = _('Which shift is "{text}"?').format(text=cell.text[:60])
        answer = self.ask(f"shift-named:{slug(cell.text)}", message, cell.place, choices | {"any": _("Any")})
        return frozenset([words.Shift[answer.upper()]] if answer in choices else ())

    def shift(self, cell: Cell) -> words.Shift | None:
        shifts = self.shifts(cell)
        return next(iter(shifts)) if len(shifts) == 1 else None

    def name(self, cell: Cell, kind: str) -> str | None:
        """The text of a cell that should hold a name, and neither a date nor an error."""

        def parse(cell: Cell) -> str | None:
            # Excel takes "=Projeto+Vida" for a formula, which cannot have been meant.
            broken = values.is_error(cell) and not re.fullmatch(r"=[^\d(!]+", cell.text)
            return None if broken or values.is_date(cell) else cell.text

        if cell.text in self.written.get(kind, ()) or (
            isinstance(cell.value, str) and cell.text[:1].isalpha()
        ):
            return cell.text
        return self.settle(
            cell, parse, lambda: _("The formula here has no result ({text}).").format(text=cell.text)
        )

    def exact(self, text: str, kind: str = TEXTS) -> str:
        return self.written.get(kind, {}).get(text, text)

    def text(self, cell: Cell) -> str:
        return "" if values.is_blank(cell) else self.exact(cell.text)

    def texts(self, cell: Cell) -> tuple[str, ...]:
        return () if values.is_blank(cell) else tuple(map(self.exact, values.split(cell.text)))

    def warn(self, place: str, message: str, remedy: str = "") -> None:
        self.notices.append(Notice(message, remedy, place=place))

    def warn_once(self, place: str, message: str, remedy: str = "") -> None:
        """At the first place that gives cause."""
        if message not in self._said:
            self._said.add(message)
            self.warn(place, message, remedy)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return tuple(dict.fromkeys(self.notices))

    def fault(self, place: str, message: str, remedy: str) -> None:
        self.faults.append(Notice(message, remedy, place=place))

    def conclude(self) -> None:
        """Raises if anything is open or wrong, with the warnings too, so that one round mends the file."""
        rest = dict.fromkeys((*self.faults, *self.notices))
        if self.open:
            raise OpenQuestions(self.open.values(), rest)
        if self.faults:
            raise InputError.of(rest)
