"""Column mappings outlive the project: a school's next file has the same headers."""

import json
from collections.abc import Mapping

from gui import preferences

KEY = "import-columns"
MOST = 500


def columns() -> dict[str, str]:
    try:
        stored = json.loads(preferences.get(KEY, "{}"))
    except ValueError:
        return {}
    return (
        {key: value for key, value in stored.items() if isinstance(value, str)}
        if isinstance(stored, dict)
        else {}
    )


def remember(answers: Mapping[str, str]) -> None:
    """Not those of columns with no header, which are known only by their letter."""
    named = {key: value for key, value in answers.items() if key.startswith("column:") and key == key.lower()}
    preferences.put(KEY, json.dumps(dict([*(columns() | named).items()][-MOST:])))
