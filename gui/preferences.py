"""What the program remembers between runs."""

import os
from pathlib import Path

from platformdirs import user_config_path, user_documents_path
from PySide6.QtCore import QSettings

MOST_RECENT = 8


def store() -> QSettings:
    file = user_config_path("Horarium", appauthor=False) / "preferences.ini"
    return QSettings(str(file), QSettings.Format.IniFormat)


def get(key: str, default: str = "") -> str:
    return str(store().value(key, default))


def put(key: str, value: str) -> None:
    store().setValue(key, value)


def reachable(path: Path) -> bool:
    """`Path.exists` raises where a network share refuses the user, or has gone."""
    return os.access(path, os.F_OK)


def recent_files() -> list[Path]:
    """Those that still exist, the latest first."""
    return [path for path in map(Path, get("recent").splitlines()) if reachable(path)]


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.resolve(), *recent_files()])
    put("recent", "\n".join(map(str, list(paths)[:MOST_RECENT])))


def last_folder() -> Path:
    """Where a file dialog starts."""
    recent = recent_files()
    folder = recent[0].parent if recent else user_documents_path()
    return folder if reachable(folder) else Path.home()
