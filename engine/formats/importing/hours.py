"""Stretches of the day in words, such as "das 7 às 9h" or "before 9:00 and after 11:00"."""

import re

from engine.formats.importing import values, words
from engine.formats.importing.values import CLOCK, NOON

DAWN, END = 6 * 60, 48 * 60
_BARE_START = re.compile(
    r"(?<![\w:.])(?:([6-9]|[012]\d)|(\d)(?=\D+[\d:.]+ ?pm))(?=(?: ?[-–—] ?| (?:[àa]s?|at[ée]|to) )\d)",
    re.IGNORECASE,
)
_BETWEEN = re.compile(r"\b(?:entre|between)\b([^@]*@) *(?:e|y|and)\b", re.IGNORECASE)
_FILLERS = words.phrases(
    "só, somente, apenas, only, solo, a, as, o, os, de, da, das, do, la, las, at, the, in, pela, por, hora, "
    "horas, hrs, min, horário, aula, turno"
)
_BEFORE = "ate|antes|until|till|before|hasta|up to"
_AFTER = "partir|apos|depois|desde|despues|from|after"


def spans(text: str) -> list[tuple[int, int | None]] | None:
    """Each start and end in minutes; a time by itself has no end. None unless every word is understood."""
    text = _BARE_START.sub(r"\g<0>:00", text.replace("@", " "))
    times = iter(values.clocks(text))
    found: list[tuple[int, int | None]] = []
    marked = _BETWEEN.sub(r"\1", CLOCK.sub(" @ ", text))
    for piece in re.split(r"[,;/+&]|\b(?:e|and|y)\b", marked, flags=re.IGNORECASE):
        folded = (word for part in piece.split() for word in (words.fold(part) or part).split())
        shape = " ".join(
            x for x in folded if x == "@" or (x.isalnum() and x not in _FILLERS and not words.shifts_in(x))
        )
        if re.fullmatch(f"(({_AFTER}) )?@ ((to|{_BEFORE}) )?@", shape):
            first, last = next(times), next(times)
            if first >= last:
                return None
            found.append((first + NOON, last + NOON) if last <= DAWN else (first, last))
        elif re.fullmatch(f"({_BEFORE}) @", shape):
            found.append((0, _by_day(next(times))))
        elif re.fullmatch(f"({_AFTER}) @|(({_AFTER}) )?@ (em diante|en adelante|onwards?|on)", shape):
            found.append((_by_day(next(times)), END))
        elif shape == "@":
            found.append((next(times), None))
        else:
            return None
    return found


def _by_day(time: int) -> int:
    """ "Depois das 2h" is in the afternoon."""
    return time + NOON if 60 <= time < DAWN else time
