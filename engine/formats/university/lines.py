"""Text files of words between spaces, read so that every fault can name its line."""

import re
from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple, TypeVar

from engine import limits
from engine.errors import InputError, Notice
from engine.formats.interface import Source
from engine.formats.text import line_count, line_place
from engine.i18n import _
from engine.weekly.rules.settings import LARGEST_NUMBER

V = TypeVar("V")

_BREAK = re.compile(r"\r*\n|\r")
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_UNSEEN = re.compile("[\x1a\u200b\ufeff]")


def is_integer(word: str) -> bool:
    return _INTEGER.fullmatch(word) is not None


class Line(NamedTuple):
    number: int
    words: list[str]

    def fault(self, message: str, remedy: str = "") -> InputError:
        return InputError(message, remedy or _("Correct the line."), place=line_place(self.number))

    def notice(self, message: str) -> Notice:
        return Notice(message, place=line_place(self.number))

    def cut_short(self, missing: str) -> InputError:
        return self.fault(
            _("The file ends here, before {missing}.").format(missing=missing),
            _("It may have been cut short: use another copy of it."),
        )

    def expect(self, count: int, layout: str) -> None:
        if len(self.words) != count:
            raise self.fault(
                _("This line should have {wanted} values ({layout}), not {count}.").format(
                    wanted=count, layout=layout, count=len(self.words)
                )
            )

    def integer(self, position: int, what: str, least: int = 0, most: int = LARGEST_NUMBER) -> int:
        word = self.words[position]
        if not (is_integer(word) and least <= int(word) <= most):
            raise self.fault(
                _('{what} must be a whole number from {least} to {most}, not "{value}".').format(
                    what=what, least=least, most=most, value=word[:60]
                )
            )
        return int(word)

    def known(self, word: str, among: Mapping[str, V], message: str) -> V:
        """`message` has the placeholder `name`."""
        if word not in among:
            raise self.fault(message.format(name=word[:60]), _("Correct the name, or use the right file."))
        return among[word]

    def repeated(self, name: str) -> InputError:
        return self.fault(_('"{name}" is listed twice.').format(name=name[:60]))


def _split(text: str) -> list[Line]:
    rows = map(str.split, _BREAK.split(_UNSEEN.sub("", text)))
    return [Line(number, words) for number, words in enumerate(rows, 1) if words]


def lines_of(source: Source) -> list[Line]:
    """Those that are not blank."""
    limits.ROWS.check(line_count(source.text))
    return _split(_measured(source))


def words_of(source: Source) -> list[str]:
    """For a file with too many lines to keep apart."""
    return _UNSEEN.sub("", _measured(source)).split()


def line_of_word(source: Source, position: int) -> Line:
    """The line of one of `words_of`, as if it stood there alone."""
    text = _UNSEEN.sub("", source.text)
    word = next(islice(re.finditer(r"\S+", text), position, None))
    return Line(len(_BREAK.findall(text, 0, word.start())) + 1, [word[0]])


def _measured(source: Source) -> str:
    limits.WORDS.check(line_count(source.text) + source.text.count(" ") + source.text.count("\t"))
    return source.text


def opening(source: Source) -> list[list[str]]:
    """The words of the first lines, for telling formats apart. There are none in a file that is not text."""
    if source.is_xml or source.zip_names or "\0" in source.head.rstrip("\0"):
        return []
    return [line.words for line in _split(source.head)[:5]]


def ends_with(source: Source, *endings: str) -> bool:
    return source.path.suffix.lower() in endings and not source.is_xml and not source.zip_names


def joined(rows: list[tuple[object, ...]]) -> bytes:
    return "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()


def counted_once(name: str) -> str:
    return _('"{name}" is listed twice, and was counted once.').format(name=name[:60])
