"""What a format's module is given, and how the registry describes it.

A module offers those of these functions that its `Format` promises:

    recognises(source) -> bool                   unless it is XML, which is told by its root
    read(source) -> Project
    read_solution(source, project) -> Timetable
    write(project, target) -> bytes, or {path: bytes} for several files
"""

import importlib
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from types import ModuleType
from xml.etree.ElementTree import Element

from engine.errors import InputError, Notice
from engine.formats import files, safe_xml, text
from engine.i18n import _
from engine.project import Kind

SOLUTION_NUMBER = "solution-number"
"""The option that picks among the solutions in one file, counting from 1."""
_PAGE = re.compile(r"<(html|table|workbook)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Question:
    """Something that only the user can settle. It is answered by the option `key`."""

    key: str
    message: str
    choices: tuple[tuple[str, str], ...] = ()
    """Each answer with its translated label. There are none where the answer is typed."""
    place: str = ""


class OpenQuestions(InputError):
    """Reading can go on once these are answered. Any other faults found are reported with them."""

    def __init__(self, questions: Iterable[Question], faults: Iterable[Notice] = ()) -> None:
        self.questions = tuple(questions)
        super().__init__(self.questions[0].message)
        self.notices = (*(Notice(asked.message, place=asked.place) for asked in self.questions), *faults)


def refused_option(key: str, value: str, remedy: str) -> InputError:
    return InputError(_('The option {key} cannot be "{value}".').format(key=key, value=value), remedy)


def refused_answer(question: str, value: str) -> str:
    return f"{question} " + _('"{value}" is not a possible answer.').format(value=value[:60])


class Options(Mapping[str, str]):
    """The user's `key=value` answers. It notes which were looked at, so that a mistyped key is reported."""

    def __init__(self, values: Mapping[str, str] | None = None) -> None:
        self._values = dict(values or {})
        self._used: set[str] = set()

    def __getitem__(self, key: str) -> str:
        self._used.add(key)
        return self._values[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    @property
    def unused(self) -> list[str]:
        return [key for key in self._values if key not in self._used]

    def integer(
        self, key: str, least: int = 1, most: int = safe_xml.LARGEST_INTEGER, question: str = ""
    ) -> int | None:
        """A value that answers a `question` is refused in its words: the window never shows the key."""
        if key not in self:
            return None
        given = self[key].strip()
        if not (given.isdecimal() and len(given) < 19 and least <= int(given) <= most):
            remedy = _("Give a whole number from {least} to {most}.").format(least=least, most=most)
            raise self._refusal(key, remedy, question)
        return int(given)

    def choice(self, key: str, choices: tuple[str, ...], question: str = "") -> str:
        """The first choice is the default."""
        given = self.get(key, choices[0])
        if given not in choices:
            raise self._refusal(key, _("Choose one of: {names}.").format(names=", ".join(choices)), question)
        return given

    def _refusal(self, key: str, remedy: str, question: str) -> InputError:
        if question:
            return InputError(refused_answer(question, self[key]), remedy)
        return refused_option(key, self[key], remedy)


@dataclass(frozen=True)
class Source:
    """A file being read. Each view of its content is made once, on first use."""

    path: Path
    data: bytes = field(repr=False)
    options: Options = field(default_factory=Options)

    @cached_property
    def is_xml(self) -> bool:
        return safe_xml.looks_like_xml(self.data)

    @cached_property
    def text(self) -> str:
        if encoding := self.options.get("encoding"):
            return text.decode(self.data, encoding)
        return safe_xml.xml_text(self.data) if self.is_xml else text.decode(self.data)

    @cached_property
    def head(self) -> str:
        """The start of the file as text, for telling formats apart. It never raises."""
        return self.data[:8192].decode(text.marked_encoding(self.data) or "utf-8", "replace")

    @cached_property
    def is_web_page(self) -> bool:
        head = self.head.lstrip("\ufeff \t\r\n")
        return head.startswith("<") and _PAGE.search(head) is not None

    @cached_property
    def xml_root(self) -> str:
        """Empty for a file that is not XML, which a web page need not be."""
        try:
            return safe_xml.root_tag(self.text) if self.is_xml else ""
        except InputError:
            if self.is_web_page:
                return ""
            raise

    @cached_property
    def xml(self) -> Element:
        return safe_xml.parse(self.text)

    @cached_property
    def zip_names(self) -> tuple[str, ...]:
        """The parts of a zip archive, checked against the limits. There are none in any other file."""
        return files.check_zip(self.data) if self.data.startswith(b"PK\x03\x04") else ()

    def companion(self, ending: str) -> "Source":
        """The other file of a pair: the one beside this with the same name and that ending."""
        paths = [self.path.with_suffix(spelling) for spelling in (ending, ending.upper())]
        for path in paths:
            if path.is_file():
                return Source(path, files.read_bytes(path), self.options)
        raise InputError(
            _("This file is one of a pair, and {name} is missing.").format(name=paths[0].name),
            _("Put both files in the same folder."),
        )


@dataclass(frozen=True)
class Target:
    """A file being written. A writer returns its content and never touches the disk."""

    path: Path
    options: Options = field(default_factory=Options)
    notices: list[Notice] = field(default_factory=list)

    def warn(self, message: str, remedy: str = "") -> None:
        """Tells the user of something that this format cannot hold."""
        self.notices.append(Notice(message, remedy, str(self.path)))


@dataclass(frozen=True)
class Format:
    name: str
    """What `--to` takes and `Project.origin` holds."""
    title: str
    """For the user, marked with `N_`."""
    module: str
    """Its name under `engine.formats`."""
    endings: tuple[str, ...]
    kinds: tuple[Kind, ...] = ("weekly",)
    xml_roots: tuple[str, ...] = ()
    reads: bool = True
    writes: bool = True
    reads_solutions: bool = False
    follows: tuple[str, ...] = ()
    """Where formats share an ending, this one is taken for data that came from these or from itself."""
    also_reads: tuple[str, ...] = ()
    """Endings that an Open dialog should show, though they are never written."""
    fills_folders: bool = False

    @property
    def code(self) -> ModuleType:
        return importlib.import_module(f"engine.formats.{self.module}")

    def recognises(self, source: Source) -> bool:
        if self.xml_roots:
            return source.xml_root in self.xml_roots
        return bool(self.code.recognises(source))
