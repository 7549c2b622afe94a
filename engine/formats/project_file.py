"""The `.horarium` file: UTF-8 JSON with a format version, holding the whole document."""

from engine.formats.interface import Source


def recognises(source: Source) -> bool:
    return source.head.lstrip().startswith("{")
