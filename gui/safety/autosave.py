"""Keeps a copy of unsaved work that is never more than a few seconds old."""

import secrets
import threading
import time
from functools import partial

from PySide6.QtCore import QObject, QTimer

from engine.errors import InputError
from engine.i18n import _
from engine.project import AnyProject
from gui.document import ENDING
from gui.jobs import in_background
from gui.safety import store
from gui.safety.store import Origin, SafetyCopy
from gui.timetable.session import session_of
from gui.window import Window

SOONEST_MS = 2000
PATIENCE = 10
"""The pause is this many times as long as writing took, so that copies do not slow a huge project."""


class Autosave(QObject):
    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._window, self._document = window, window.document
        self.stamp = ""
        """Of the project's file when it was last read or written here."""
        self._copy: SafetyCopy | None = None
        self._wanted: AnyProject | None = None
        """What the copy should hold. A write that finds something else here has been overtaken."""
        self._writing = threading.Lock()
        self._warned = False
        self.timer = QTimer(self, singleShot=True, interval=SOONEST_MS)
        self.timer.timeout.connect(self._write_aside)
        self._document.opened.connect(self._start_afresh)
        self._document.saved.connect(self._start_afresh)
        self._document.changed.connect(self._changed)
        self._document.state_changed.connect(self._changed)
        window.closed.connect(self._discard)
        self._session = session_of(window)
        self._session.record_changed.connect(self._changed)

    def adopt(self, copy: SafetyCopy) -> None:
        """Goes on with a recovered copy, so that there is no moment without one."""
        self._discard()
        self._copy = copy
        self._changed()

    def write_now(self) -> bool:
        """Whether the work is now safe."""
        try:
            if self._at_risk():
                self._write(*self._prepare())
        except Exception:  # It is called after an error of ours, which may well strike again here.
            return False
        return True

    def _at_risk(self) -> bool:
        return self._document.modified or self._session.best_so_far is not None

    def _start_afresh(self) -> None:
        self.stamp = store.stamp(self._document.path)
        self._discard()

    def _changed(self) -> None:
        if not self.timer.isActive():
            self.timer.start()

    def _discard(self) -> None:
        self.timer.stop()
        self._wanted = None
        with self._writing:
            if self._copy is not None:
                self._copy.remove()
                self._copy.lock.unlock()
            self._copy = None

    def _prepare(self) -> tuple[SafetyCopy, AnyProject, Origin]:
        document = self._document
        if self._copy is None:
            self._copy = SafetyCopy(store.folder("unsaved") / f"{secrets.token_hex(8)}{ENDING}")
        if not self._copy.lock.isLocked():
            self._copy.lock.tryLock(0)
        found = self._session.best_so_far
        self._wanted = document.project if found is None else document.project.with_timetable(found)
        file = document.path or document.source
        return (
            self._copy,
            self._wanted,
            Origin(document.name, str(file.absolute()) if file else "", self.stamp),
        )

    def _write_aside(self) -> None:
        if self._at_risk():
            in_background(self, partial(self._write, *self._prepare()), self._written, self._failed)
        else:
            self._discard()

    def _write(self, copy: SafetyCopy, project: AnyProject, origin: Origin) -> float:
        with self._writing:
            began = time.monotonic()
            if project is self._wanted and copy is self._copy:
                copy.write(project, origin)
            return time.monotonic() - began

    def _written(self, seconds: float) -> None:
        self._warned = False
        self.timer.setInterval(max(SOONEST_MS, min(round(1000 * PATIENCE * seconds), 60_000)))

    def _failed(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        if not self._warned:
            self._warned = True
            text = _("No safety copy of your work can be kept. {reason}").format(
                reason=error.notices[0].message
            )
            self._window.notify(text, "warning", _("Save"), self._window.save)
