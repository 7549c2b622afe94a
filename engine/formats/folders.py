"""A file for each teacher or class: their names, and an archive of them."""

import io
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from itertools import count

from engine.formats.files import safe_name
from engine.weekly.edits.names import folded


def file_names(titles: Iterable[str], ending: str) -> Iterator[str]:
    """Different even on a disk that ignores case and how accents are composed."""
    taken: set[str] = set()
    for title in map(safe_name, titles):
        stems = (f"{title} ({number})" if number > 1 else title for number in count(1))
        stem = next(each for each in stems if folded(each) not in taken)
        taken.add(folded(stem))
        yield stem + ending


def zipped(files: Mapping[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return packed.getvalue()
