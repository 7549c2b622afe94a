"""The hidden sheet: the format's version, and what the other sheets have no place for.

It holds ids, exact spellings, what other formats need in order to write their files back, the logo, named
versions, and the timetable as it was written, by which an edit is told. The visible sheets always win, and
a workbook that has lost this one is still the same school.
"""

import base64
import hashlib
import json
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from engine import limits
from engine.errors import InputError
from engine.formats.codec import Codec, Form, Mismatch
from engine.formats.importing.inquiry import Inquiry
from engine.formats.importing.search import sheet_place
from engine.formats.sheets import Sheet
from engine.i18n import _
from engine.weekly.model import Extras, Kind, Lesson, Problem, Timetable
from engine.weekly.rules.base import Rule
from engine.weekly.rules.catalogue import RULES

TITLE = "Horarium"
SIGNATURE = "horarium-workbook"
VERSION = 1
PIECE = 30_000
"""Characters to a cell."""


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


def rows(memory: Memory) -> list[Sequence[str | int]]:
    """Packed into plain letters, which no spreadsheet program trims or converts."""
    text = base64.b64encode(zlib.compress(json.dumps(_form().encode(memory)).encode())).decode()
    return [(SIGNATURE, VERSION), *((f"#{text[at : at + PIECE]}",) for at in range(0, len(text), PIECE))]


def is_memory(sheet: Sheet) -> bool:
    return sheet.at(1, 1).text == SIGNATURE


def recall(sheets: Sequence[Sheet], inquiry: Inquiry) -> Memory | None:
    sheet = next(filter(is_memory, sheets), None)
    if sheet is None:
        return None
    version = sheet.at(1, 2)
    if isinstance(version.value, float | int) and version.value > VERSION:
        raise InputError(
            _("This workbook was saved by a newer version of Horarium."), _("Update Horarium to open it.")
        )
    try:
        packed = base64.b64decode("".join(sheet.at(row, 1).text[1:] for row in sheet.rows if row > 1))
        text = zlib.decompressobj().decompress(packed, limits.FILE_SIZE.most * limits.MEGABYTE)
        memory: Memory = _form().decode(json.loads(text))
    except (ValueError, zlib.error, Mismatch, RecursionError):
        message = _("This hidden sheet is damaged, so the logo and the named versions are lost.")
        inquiry.warn(sheet_place(sheet.name), message, _("The school was read from the other sheets."))
        return None
    return memory
