"""Reads XML at the speed of the C parser, expanding no entity and fetching nothing.

Entities can only be defined before the root element, so a short first pass over that part makes the
standard parser safe. It never loads a DTD. defusedxml does the same job with a parser written in Python.
"""

import re
from collections.abc import Iterable, Mapping
from itertools import count
from typing import NoReturn, TypeVar
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

from engine import limits
from engine.errors import InputError
from engine.formats import files
from engine.formats.text import decode, is_accented_utf8, line_place, marked_encoding
from engine.i18n import _

V = TypeVar("V")

CHUNK = 1 << 20
LARGEST_INTEGER = 2**31 - 1
_DECLARED = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([^\"'\s]+)[\"']")
ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class ElementError(InputError):
    """A fault in one element. The registry adds the file and the line."""

    def __init__(self, element: Element, message: str, remedy: str = "") -> None:
        super().__init__(message, remedy or _("Correct it, or export the file again."), place=label(element))
        self.element = element


class _Found(Exception):
    """Ends a pass that has seen enough."""


def label(element: Element) -> str:
    """The element as a user would search for it: its tag and first attribute."""
    first = "".join(f' {name}="{value[:60]}"' for name, value in list(element.attrib.items())[:1])
    return f"<{element.tag}{first}>"


def looks_like_xml(data: bytes) -> bool:
    head = data[:4096].decode(marked_encoding(data) or "latin-1", "ignore")
    return re.match(r"\s*<[?!A-Za-z_]", head) is not None


def xml_text(data: bytes) -> str:
    """What the bytes show outranks the declaration, which editors leave as it was when they re-encode."""
    encoding = marked_encoding(data)
    if not encoding and (declared := _DECLARED.match(data)):
        encoding = declared[1].decode("latin-1").lower()
        if encoding.startswith(("utf", "unicode")) or is_accented_utf8(data):
            encoding = None
    return decode(data, encoding).lstrip()


def root_tag(text: str) -> str:
    """The root's name. Refuses a document whose DOCTYPE could swell it."""

    def refuse(*_declaration: object) -> NoReturn:
        raise files.entities_refused()

    def found(name: str, _attributes: object) -> NoReturn:
        raise _Found(name)

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = refuse
    parser.AttlistDeclHandler = lambda _tag, _name, _type, default, _required: refuse() if default else None
    parser.StartElementHandler = found
    try:
        parser.Parse(text, True)
    except _Found as root:
        return str(root)
    except expat.ExpatError as error:
        raise _malformed(error.code, error.lineno) from None
    raise files.damaged()


def parse(text: str) -> Element:
    root_tag(text)
    limits.ELEMENTS.check(text.count("<") - text.count("</"))
    builder = ElementTree.TreeBuilder()
    holder = builder.start("", {})  # Shows the tree while it grows, so that deep nesting is stopped early.
    parser = ElementTree.XMLParser(target=builder)
    try:
        for start in range(0, len(text), CHUNK):
            parser.feed(text[start : start + CHUNK])
            _check_depth(holder, last_only=True)
        parser.close()
    except ElementTree.ParseError as error:
        raise _malformed(error.code, error.position[0]) from None
    _check_depth(holder, last_only=False)
    return holder[0]


def _check_depth(holder: Element, last_only: bool) -> None:
    level = [holder]
    for depth in count():
        limits.NESTING.check(depth)
        level = level[0][-1:] if last_only else [inner for outer in level for inner in outer]
        if not level:
            return


def _malformed(code: int, line: int) -> InputError:
    return InputError(
        _("The XML is damaged or incomplete ({reason}).").format(reason=expat.ErrorString(code)),
        _("Correct it, or export the file again."),
        place=line_place(line),
    )


def line_of(text: str, root: Element, element: Element) -> int | None:
    """Found by a second pass, because keeping every element's line would slow all reading."""
    position = next((index for index, other in enumerate(root.iter()) if other is element), None)
    if position is None:
        return None
    lines: list[int] = []
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda _name, _attributes: lines.append(parser.CurrentLineNumber)
    parser.Parse(text, True)
    return lines[position] if position < len(lines) else None


def child(element: Element, tag: str) -> Element:
    found = element.find(tag)
    if found is None:
        raise ElementError(element, _("{name} is missing.").format(name=f"<{tag}>"))
    return found


def value(element: Element, name: str, default: str | None = None) -> str:
    """The attribute `@name`, the text of the child `name`, or with `.` the element's own text."""
    found = element.get(name[1:]) if name[0] == "@" else element.findtext(name)
    if found is not None:
        return found.strip()
    if default is None:
        raise ElementError(element, _("{name} is missing.").format(name=_shown(element, name)))
    return default


def integer(
    element: Element, name: str, default: int | None = None, least: int = 0, most: int = LARGEST_INTEGER
) -> int:
    """A `value` that is a whole number within limits. An empty one counts as absent."""
    text = value(element, name, None if default is None else "")
    if not text and default is not None:
        return default
    try:
        if least <= (number := int(text)) <= most:
            return number
    except ValueError:
        pass
    message = _('{name} is "{text}", but must be a whole number from {least} to {most}.')
    raise ElementError(
        element, message.format(name=_shown(element, name), text=text[:60], least=least, most=most)
    )


def lookup(element: Element, name: str, known: Mapping[str, V]) -> V:
    """What a `value` refers to."""
    key = value(element, name)
    if key not in known:
        message = _('{name} refers to "{key}", which the file does not define.')
        raise ElementError(element, message.format(name=_shown(element, name), key=key[:60]))
    return known[key]


def by_id(elements: Iterable[Element], name: str) -> dict[str, Element]:
    """By their `value` of that name, which no two may share."""
    found: dict[str, Element] = {}
    for element in elements:
        if found.setdefault(identity := value(element, name), element) is not element:
            raise ElementError(element, _('The id "{id}" is used twice.').format(id=identity[:60]))
    return found


def _shown(element: Element, name: str) -> str:
    return name[1:] if name[0] == "@" else f"<{element.tag if name == '.' else name}>"


def to_bytes(root: Element, doctype: str = "") -> bytes:
    """An indented UTF-8 document, less the control characters that XML cannot hold."""
    ElementTree.indent(root)
    body = ILLEGAL.sub("", ElementTree.tostring(root, encoding="unicode"))
    return "\n".join(filter(None, ['<?xml version="1.0" encoding="UTF-8"?>', doctype, body + "\n"])).encode()
