"""Where safety copies are kept: in the user's own folder, which is writable when a project's is not."""

import contextlib
import hashlib
import json
import os
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from platformdirs import user_data_path
from PySide6.QtCore import QLockFile

from engine.errors import InputError
from engine.formats import files, registry
from engine.i18n import _
from engine.project import AnyProject
from gui.document import ENDING

MOST_GOOD_COPIES = 40


def folder(name: str) -> Path:
    """If it cannot be made, writing into it says so."""
    path = user_data_path("Horarium", appauthor=False) / name
    with contextlib.suppress(OSError):
        path.mkdir(parents=True, exist_ok=True)
    return path


def identity(path: Path) -> str:
    """The same for every way of naming one file."""
    return hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(path)))).hexdigest()[:24]


def stamp(path: Path | None) -> str:
    """Changes when the file is written. Empty if there is no file."""
    try:
        return "" if path is None else f"{path.stat().st_mtime_ns}:{path.stat().st_size}"
    except OSError:
        return ""


def written(path: Path) -> str:
    return datetime.fromtimestamp(path.stat().st_mtime).strftime(_("%Y-%m-%d at %H:%M"))


def new_lock(path: Path) -> QLockFile:
    """It is held for as long as its process lives, however long that is."""
    lock = QLockFile(str(path))
    lock.setStaleLockTime(0)
    return lock


@dataclass(frozen=True)
class Origin:
    """Of unsaved work."""

    name: str = ""
    file: str = ""
    stamp: str = ""
    """Of that file as the work began from it."""


class SafetyCopy:
    """Unsaved work. A window holds the lock of its own, so a copy whose lock can be had was left behind."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._note = path.with_suffix(".json")
        self.lock = new_lock(path.with_suffix(".lock"))

    def write(self, project: AnyProject, origin: Origin) -> None:
        files.write_bytes(self._note, json.dumps(vars(origin)).encode())
        registry.write(project, self.path)

    def origin(self) -> Origin:
        try:
            return Origin(**{key: str(text) for key, text in json.loads(self._note.read_bytes()).items()})
        except (OSError, ValueError, TypeError, AttributeError):
            return Origin()

    def remove(self) -> None:
        for path in (self.path, self._note, *self.path.parent.glob(f".{self.path.stem}*.tmp")):
            with contextlib.suppress(OSError):
                path.unlink()


def abandoned() -> Iterator[SafetyCopy]:
    """The latest first. Each is locked while the caller has it, and stays so if the caller stops there."""
    paths = folder("unsaved").glob(f"*{ENDING}")
    for path in sorted(paths, key=lambda path: int(stamp(path).partition(":")[0] or 0), reverse=True):
        copy = SafetyCopy(path)
        if copy.lock.tryLock(0):
            if path.is_file():
                yield copy
            copy.lock.unlock()


def good_copy(path: Path) -> Path:
    """Where the project is kept as it was when it last opened or was saved."""
    return folder("last good") / f"{identity(path)}{ENDING}"


def keep_good_copy(path: Path) -> None:
    """Never fails: it is a spare."""
    with contextlib.suppress(OSError, InputError):
        copy = good_copy(path)
        files.write_bytes(copy, path.read_bytes())
        os.utime(copy, ns=(path.stat().st_mtime_ns,) * 2)
        others = [other for other in copy.parent.iterdir() if other != copy]
        for old in sorted(others, key=lambda other: other.stat().st_mtime)[: 1 - MOST_GOOD_COPIES]:
            old.unlink()
