"""An error of ours, on any thread, is logged and shown, and the document stays open."""

import contextlib
import faulthandler
import platform
import sys
import threading
import traceback
from datetime import datetime
from pathlib import Path
from types import TracebackType
from typing import TextIO

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from engine.errors import InputError
from engine.i18n import _
from engine.version import VERSION
from gui.frame.files import open_outside
from gui.jobs import on_window_thread
from gui.messages import show_error
from gui.safety import store
from gui.safety.autosave import Autosave
from gui.window import Window

LARGEST_LOG = 1_000_000


def log_file() -> Path:
    return store.folder("log") / "errors.txt"


class ErrorCatcher(QObject):
    def __init__(self, window: Window, autosave: Autosave) -> None:
        super().__init__(window)
        self._window, self._autosave = window, autosave
        self._seen: set[str] = set()
        self._log: TextIO | None = None
        self._hand_over = on_window_thread(self, self._show)
        self.box: QMessageBox | None = None

    def install(self) -> None:
        with contextlib.suppress(OSError):
            path = log_file()
            if path.is_file() and path.stat().st_size > LARGEST_LOG:
                path.replace(path.with_name("older errors.txt"))
        with contextlib.suppress(OSError):
            self._log = log_file().open("a", encoding="utf-8", errors="backslashreplace")
            faulthandler.enable(self._log)  # A crash in compiled code leaves its trace here too.
        sys.excepthook = self._caught
        threading.excepthook = lambda raised: self._caught(
            raised.exc_type, raised.exc_value, raised.exc_traceback
        )

    def _caught(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if not isinstance(error, Exception):
            return
        text = "".join(traceback.format_exception(kind, error, trace))
        if not isinstance(error, InputError):
            # An error in painting comes back with every repaint, and must not bury the user in boxes.
            if text in self._seen:
                return
            self._seen.add(text)
            heading = f"{datetime.now():%Y-%m-%d %H:%M:%S}, Horarium {VERSION}, {platform.platform()}"
            for stream in filter(None, (self._log, sys.stderr)):
                with contextlib.suppress(OSError, ValueError):
                    print(heading, text, sep="\n", file=stream, flush=True)
        self._hand_over((error, text))

    def _show(self, caught: tuple[Exception, str]) -> None:
        error, text = caught
        parent = QApplication.activeModalWidget() or self._window
        if isinstance(error, InputError):
            show_error(parent, error)
            return
        safe = self._autosave.write_now()
        if self.box is not None:
            return
        box = self.box = QMessageBox(
            QMessageBox.Icon.Critical, "Horarium", _("Something went wrong in Horarium."), parent=parent
        )
        box.setTextFormat(Qt.TextFormat.PlainText)
        advice = (
            _("Your work is still open, and a safety copy of it has been kept.")
            if safe
            else _("Your work is still open. Save it now, under a new name.")
        )
        report = _("If you report this, please send the file {path}.").format(path=log_file())
        box.setInformativeText(f"{advice}\n\n{report}")
        box.setDetailedText(text)
        box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Ok))
        box.setEscapeButton(QMessageBox.StandardButton.Ok)
        show = box.addButton(_("Show the file"), QMessageBox.ButtonRole.ActionRole)
        show.clicked.connect(lambda: open_outside(log_file().parent))
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        box.destroyed.connect(self._closed)
        box.open()

    def _closed(self) -> None:
        self.box = None
