"""When two spellings are one name, and when they only may be."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from engine.formats.importing.inquiry import Inquiry
from engine.formats.importing.words import EVERYONE, fold, narrow
from engine.formats.sheets import Cell
from engine.i18n import _

_TITLE = re.compile(
    r"^(prof|profa|professor|professora|profesor|profesora|dr|dra|sr|sra|mr|mrs|ms)( a)? (?=\w{3})"
)


def _ordinal_signs(text: str) -> str:
    return re.sub(r"(?<=\d) ?[°˚º]", "º", narrow(text))


@lru_cache(maxsize=1 << 16)
def strict_key(text: str) -> str:
    """The same for spellings that differ only in capitals, a final stop, ° for º, or the space of "6º A"."""
    plain = _ordinal_signs(text).casefold().replace("’", "'")
    plain = plain.rstrip(".,:") or plain
    return re.sub(r"(?<=[\dºª]) (?=[^\W\d]$)", "", plain)


@lru_cache(maxsize=1 << 16)
def loose_key(text: str) -> str:
    """Also without accents, punctuation, "Prof." and the "º ano" of a class."""
    folded = re.sub(
        r"(?<=\d)[oa]? (ano|serie)\b|(?<=\d)[oa](?= ?[a-z]$| \d)", " ", _TITLE.sub("", fold(text))
    )
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(folded.split()))


def same_key(kind: str, name: str) -> str:
    """The option whose value is the name to use in place of this one."""
    return f"same:{kind}:" + re.sub(r"[\s=]", "-", name)


@dataclass(frozen=True)
class Lookalike:
    key: str
    name: str
    other: str
    place: str


class Spellings:
    """The names of one kind in a file, each under its best spelling."""

    def __init__(self, inquiry: Inquiry, kind: str, settled: Iterable[str] = ()) -> None:
        """The `settled` names, an open project's, keep their spelling."""
        self._inquiry, self._kind = inquiry, kind
        self._settled = {*settled, *inquiry.written.get(kind, ())}
        self._best = {strict_key(name): name for name in sorted(self._settled)}
        self._votes: dict[str, Counter[str]] = defaultdict(Counter)
        self._seen: dict[str, Cell] = {}
        self.lookalikes: list[Lookalike] = []

    def vote(self, text: str) -> None:
        if text not in self._settled:
            self._votes[strict_key(text)][_ordinal_signs(text)] += 1

    def has(self, text: str) -> bool:
        return strict_key(text) in self._votes or strict_key(text) in self._best

    def is_settled(self, text: str) -> bool:
        return text in self._settled

    def lookup(self, text: str) -> str:
        """The name that a text stands for, without counting it as met."""
        if text in self._settled:
            return text
        name = self._best.get(strict_key(text), text)
        other = self._inquiry.answer(same_key(self._kind, name))
        if not other:
            return name
        return other if other in self._settled else self._best.get(strict_key(other), other)

    def best(self, text: str, cell: Cell) -> str:
        if text in self._settled:
            return text
        name = self._elect(text)
        self._seen.setdefault(name, cell)
        other = self._inquiry.answer(same_key(self._kind, name))
        return name if not other else other if other in self._settled else self._elect(other)

    def _elect(self, text: str) -> str:
        key = strict_key(text)
        if key not in self._best:
            votes = self._votes.get(key) or Counter([_ordinal_signs(text)])
            self._best[key] = max(
                votes,
                key=lambda name: (
                    not name.isupper() and not name.islower(),
                    not name.islower(),
                    votes[name],
                    name[-1] not in ".,:",
                ),
            )
        return self._best[key]

    def report(self) -> None:
        """Warns of each new name that is nearly another. They stay apart unless the user says otherwise."""
        new = sorted(self._seen.keys() - self._settled, key=self._trust)
        if not new:
            return
        for name, other in _near([*sorted(self._settled), *new]):
            if name in self._settled:
                continue
            found = Lookalike(same_key(self._kind, name), name, other, self._seen[name].place)
            self.lookalikes.append(found)
            if self._inquiry.answer(found.key) is None:
                self._inquiry.warn(
                    found.place,
                    _('"{name}" may be "{other}".').format(name=name, other=other),
                    _("If so, correct the spelling, or merge them with the answer {answer}.").format(
                        answer=f'"{found.key}={other}"'
                    ),
                )

    def _trust(self, name: str) -> tuple[bool, int, int, int]:
        cell = self._seen[name]
        return name.isascii(), -self._votes[strict_key(name)].total(), cell.row, cell.column


def _near(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each name that is one slip away from an earlier one, with that one.

    Two texts are that near if dropping a letter from either or both makes them equal, which takes
    one look-up a letter where comparing all pairs would not scale.
    """
    first: dict[tuple[str, str], str] = {}
    for name in names:
        key = loose_key(name)
        # "Class 1" and "Class 2", or "Física I" and "Física II", differ on purpose.
        marks = " ".join(re.findall(r"\d+|\b(?:[a-z]|[ivx]+)$", fold(name)))
        shapes = [(key, "")]
        if 5 <= len(key) <= 60 and not key[0].isdigit():
            shapes += [
                (key, f"~{marks}"),
                *((key[:at] + key[at + 1 :], f"~{marks}") for at in range(len(key))),
            ]
        if key and (other := next((first[shape] for shape in shapes if shape in first), None)):
            yield name, other
        for shape in shapes:
            first.setdefault(shape, name)


def overlapped(name: str, classes: Mapping[str, str]) -> str | None:
    """The class that a name such as "6A-6B", "6ABC" or "All" seems to hold. The keys are `loose_key`."""
    own, parts = loose_key(name), fold(name).split()[:8]
    keys: Iterable[str]
    if " ".join(parts) in EVERYONE:
        keys = classes
    elif year := re.fullmatch(r"(\d\d?)", own) or re.fullmatch(r"(\d\d?)\D*?AB[C-F]*", name):
        keys = [f"{year[1]}a"]
    else:
        runs = (" ".join(parts[first:last]) for last in range(len(parts) + 1) for first in range(last))
        keys = (key for key in map(loose_key, runs) if not key.isalpha() and not key.isdecimal())
    return next((classes[key] for key in keys if key != own and key in classes), None)


def closest(text: str, names: Iterable[str], most: int = 3) -> list[str]:
    """The names that a mistyped or shortened one may stand for."""
    from rapidfuzz import fuzz, process

    def digits(name: str) -> list[str]:
        return re.findall(r"\d+", name)

    alike = [name for name in names if digits(name) == digits(text)]
    return [
        name
        for name, _score, _position in process.extract(
            text, alike, scorer=fuzz.WRatio, processor=fold, limit=most, score_cutoff=80
        )
    ]
