"""Stands between the window and a project's file: open twice, damaged, changed by others, or not writable."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject

from engine.errors import InputError
from engine.formats import registry
from engine.i18n import _
from engine.project import AnyProject
from gui.document import ENDING
from gui.frame import files
from gui.jobs import wait_for
from gui.messages import choose
from gui.safety import store
from gui.safety.autosave import Autosave
from gui.safety.recovery import recover
from gui.window import Window


class Keeper(QObject):
    def __init__(self, window: Window, autosave: Autosave) -> None:
        super().__init__(window)
        self._window, self._document, self._autosave = window, window.document, autosave
        self._lock: QLockFile | None = None
        self._held = ""
        window.readers.append(partial(self._read, window.readers[-1]))
        window.writers.append(partial(self._write, window.writers[-1]))
        self._document.opened.connect(self._hold)
        self._document.saved.connect(self._hold)
        window.closed.connect(self._release)

    def _hold(self) -> None:
        path = self._document.path
        if path is None or store.identity(path) != self._held:
            self._release()
            if path is not None and (lock := _take_lock(path)):
                self._lock, self._held = lock, store.identity(path)

    def _release(self) -> None:
        if self._lock is not None:
            self._lock.unlock()
        self._lock, self._held = None, ""

    def _open_elsewhere(self, path: Path) -> bool:
        if store.identity(path) == self._held:
            return False
        lock = _take_lock(path)
        if lock is not None:
            lock.unlock()
        return lock is None

    def _read(self, read: Callable[[Path], AnyProject | None], path: Path) -> AnyProject | None:
        """Gives nothing where it has opened a copy itself."""
        if path.suffix.lower() != ENDING:
            return read(path)
        answer: int | None = 1
        if store.stamp(path) and self._open_elsewhere(path):
            answer = choose(
                self._window,
                _("{name} is already open, in another window or on another computer.").format(name=path.name),
                _("If both save it, one will replace the work of the other. A copy is safe to change."),
                _("Open a copy"),
                _("Open it anyway"),
            )
        if answer is None:
            return None
        try:
            project = read(path)
        except InputError as error:
            if self._rescue(path, error):
                return None
            raise
        if project is not None:
            store.keep_good_copy(path)
            if answer == 0:
                self._window.open_project(project)
                return None
        return project

    def _rescue(self, path: Path, error: InputError) -> bool:
        """Whether there was anything to offer. The file itself is left as it is."""
        question = _("{name} could not be opened.").format(name=path.name)
        reason = f"{error.notices[0].message} {error.notices[0].remedy}"
        good, offered = store.good_copy(path), False
        for copy in store.abandoned():
            if copy.origin().file and store.identity(Path(copy.origin().file)) == store.identity(path):
                offered = True
                text = _("There is a safety copy from {when}.").format(when=store.written(copy.path))
                answer = choose(self._window, question, f"{reason}\n\n{text}", _("Recover"))
                if answer == 0 and recover(self._window, self._autosave, copy):
                    return True
        if not good.is_file():
            return offered
        text = _("Horarium has kept the last good copy, from {when}.").format(when=store.written(good))
        if choose(self._window, question, f"{reason}\n\n{text}", _("Open the last good copy")) == 0:
            opening = _("Opening {name}…").format(name=path.name)
            self._window.open_project(
                wait_for(self._window, opening, partial(registry.read, good)), modified=True
            )
        return True

    def _write(self, write: Callable[[Path], bool], path: Path) -> bool:
        elsewhere = _("Save somewhere else…")
        if path == self._document.path and store.stamp(path) not in ("", self._autosave.stamp):
            answer = choose(
                self._window,
                _("{name} has been changed by someone else since you opened it.").format(name=path.name),
                _("Replacing it loses their changes."),
                elsewhere,
                _("Replace it"),
            )
            if answer != 1:
                return answer == 0 and files.save(self._window, ask_where=True)
        try:
            saved = write(path)
        except InputError as error:
            detail = f"{error.notices[0].message} {error.notices[0].remedy}\n\n" + _(
                "Your work is still open."
            )
            self._autosave.write_now()
            question = _("{name} could not be saved.").format(name=path.name)
            return choose(self._window, question, detail, elsewhere) == 0 and files.save(
                self._window, ask_where=True
            )
        if saved:
            store.keep_good_copy(path)
        return saved


def _take_lock(path: Path) -> QLockFile | None:
    """None if another window has it. It lies beside the file, where other computers see it too."""
    real = path.resolve()
    for place in (real.with_name(f".{real.name}.lock"), store.folder("locks") / store.identity(path)):
        lock = store.new_lock(place)
        if lock.tryLock(0):
            return lock
        if lock.error() == QLockFile.LockError.LockFailedError:
            return None
    return lock  # Nowhere is writable, which must not keep a project from opening.
