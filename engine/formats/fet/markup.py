"""FET's XML as text. Joining strings is several times faster than building a tree to print."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TypeAlias

from engine.formats.fet.fields import HARD

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
    | dict.fromkeys(map(chr, {*range(32), 0xFFFE, 0xFFFF} - {9, 10, 13}), "")
)

Children: TypeAlias = Mapping[str, object]
"""By tag: a text, a number, a truth value, further children, `Markup`, or a list of these to repeat it."""


class Markup(str):
    """Finished XML."""


def elements(children: Children, indent: str = "") -> Markup:
    lines = []
    for tag, content in children.items():
        for item in content if isinstance(content, list) else (content,):
            if isinstance(item, Markup):
                text = f"\n{item}{indent}"
            elif isinstance(item, dict):
                text = "\n" + elements(item, indent + "\t") + indent
            else:
                text = str(item).lower() if isinstance(item, bool) else str(item).translate(_ESCAPES)
            lines.append(f"{indent}<{tag}>{text}</{tag}>\n")
    return Markup("".join(lines))


def counted(tag: str, items: Iterable[object], plural: str = "") -> Children:
    """A list, after the element that says how long it is."""
    listed = list(items)
    return {f"Number_of_{plural or tag + 's'}": len(listed), tag: listed}


def constraint(kind: str, children: Children, percentage: Fraction | int = HARD, note: str = "") -> Markup:
    weight = f"{float(percentage):.4f}".rstrip("0").rstrip(".")
    body = {"Weight_Percentage": weight, **children, "Active": True, "Comments": note}
    return elements({f"Constraint{kind}": body})
