"""The hidden sheet: the format's version, and what the other sheets have no place for.

It holds ids, exact spellings, what other formats need in order to write their files back, the logo, named
versions, and the timetable as it was written, by which an edit is told. The visible sheets always win, and
a workbook that has lost this one is still the same school.
"""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from engine.formats.codec import Codec, Form, Mismatch
from engine.formats.importing.inquiry import Inquiry
from engine.formats.sheets import Sheet, hidden
from engine.i18n import _
from engine.weekly.model import Extras, Kind, Lesson, Problem, Timetable
from engine.weekly.rules.base import Rule
from engine.weekly.rules.catalogue import RULES

HIDDEN = hidden.HiddenSheet("horarium-workbook", 1)
is_memory = HIDDEN.marks


@dataclass(frozen=True)
class KeptResource:
    id: str
    kind: Kind
    label: str
    extras: Extras = ()


@dataclass(frozen=True)
class KeptCourse:
    id: str
    resources: tuple[str, ...] = ()
    """For their order."""
    extras: Extras = ()


@dataclass(frozen=True)
class KeptVersion:
    name: str
    problem: Problem
    timetable: Timetable
    saved: str = ""


@dataclass(frozen=True)
class Memory:
    spellings: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """For each kind of name, what was written with the exact text that it stands for."""
    resources: tuple[KeptResource, ...] = ()
    courses: tuple[KeptCourse, ...] = ()
    lessons: tuple[Lesson, ...] = ()
    grids: Mapping[str, str] = field(default_factory=dict)
    """The `digest` of each sheet of printed grids, by its name."""
    problem_extras: Extras = ()
    versions: tuple[KeptVersion, ...] = ()
    origin: str = ""
    logo: bytes = b""
    answers: Mapping[str, str] = field(default_factory=dict)
    extras: Mapping[str, str] = field(default_factory=dict)


@cache
def _form() -> Form:
    return Codec({Rule: RULES}).form(Memory)


def digest(cells: Iterable[tuple[int, int, str]]) -> str:
    """Of a sheet's filled cells: row, column and tidy text."""
    return hashlib.sha256(json.dumps(sorted(cells)).encode()).hexdigest()[:20]


def encoded(memory: Memory) -> bytes:
    return json.dumps(_form().encode(memory)).encode()


def recall(sheets: Sequence[Sheet], inquiry: Inquiry) -> Memory | None:
    sheet = next(filter(is_memory, sheets), None)
    if sheet is None:
        return None
    try:
        memory: Memory = _form().decode(json.loads(HIDDEN.unpack(sheet)))
    except (ValueError, Mismatch, RecursionError):
        inquiry.notices.append(hidden.damaged(sheet, _("The school was read from the other sheets.")))
        return None
    return memory
