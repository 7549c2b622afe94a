"""The file that a school came from, kept so that it can be written back as its author arranged it."""

import base64
import re
import zlib
from collections.abc import Collection
from xml.etree.ElementTree import Element, tostring

from engine import limits
from engine.project import AnyProject

KEY = "fet.original"
"""In `extras`: the XML, less the constraints that only record a timetable, deflated and in base 64."""
LISTS = ("Time_Constraints_List", "Space_Constraints_List")
_PROLOGUE = re.compile(r"\s*<\?xml[^>]*>\s*")


def pack(text: str, root: Element, placements: Collection[Element]) -> str:
    if placements or any(text.count(f"</{tag}>") != 1 for tag in LISTS):
        dropped = set(map(id, placements))
        copy = Element(root.tag, root.attrib)
        copy.text = "\n"
        copy.extend(element for element in root if element.tag not in LISTS)
        for tag in LISTS:
            copy.append(holder := Element(tag))
            holder.text = holder.tail = "\n"
            holder.extend(element for element in root.iterfind(f"{tag}/*") if id(element) not in dropped)
        text = tostring(copy, encoding="unicode") + "\n"
    elif prologue := _PROLOGUE.match(text):
        text = text[prologue.end() :]
    return base64.b64encode(zlib.compress(text.encode(), 1)).decode()


def unpack(project: AnyProject) -> str | None:
    """None if there is none, or if it has been spoilt, as it can be in a workbook."""
    try:
        inflater = zlib.decompressobj()
        packed = base64.b64decode(project.extras.get(KEY, ""))
        text = inflater.decompress(packed, limits.FILE_SIZE.most * limits.MEGABYTE).decode()
    except (ValueError, zlib.error):
        return None
    return text if inflater.eof and all(f"</{tag}>" in text for tag in LISTS) else None
