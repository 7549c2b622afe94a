"""Column mappings outlive the project. One applies again to a file with the very same row of headers."""

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from engine.formats.importing.headers import column_key
from engine.formats.importing.inquiry import is_lasting
from engine.formats.sheets import Sheet
from gui import preferences

KEY = "import-columns"
MOST_MAPPINGS = 100
ROWS = 30
"""Of each sheet, among which its headers are looked for."""


def _stored() -> dict[str, dict[str, str]]:
    try:
        stored = json.loads(preferences.get(KEY, "{}"))
        return {row: {key: str(value) for key, value in mapping.items()} for row, mapping in stored.items()}
    except (ValueError, AttributeError):
        return {}


def _rows(sheets: Sequence[Sheet]) -> Iterator[list[str]]:
    for sheet in sheets:
        for cells in islice(sheet.rows.values(), ROWS):
            yield sorted(map(column_key, cells.values()))


def mapping_for(sheets: Sequence[Sheet]) -> dict[str, str]:
    stored = _stored()
    return {key: value for row in _rows(sheets) for key, value in stored.get(" ".join(row), {}).items()}


def remember(sheets: Sequence[Sheet], answers: Mapping[str, str]) -> None:
    stored = _stored()
    for row in _rows(sheets):
        if mapping := {key: answers[key] for key in row if key in answers and is_lasting(key)}:
            stored[" ".join(row)] = mapping
    preferences.put(KEY, json.dumps(dict([*stored.items()][-MOST_MAPPINGS:])))
