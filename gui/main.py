"""The `horarium` program."""

import argparse
import gc
import os
import sys
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from engine.i18n import LANGUAGES
from engine.version import VERSION
from gui import jobs
from gui.frame import language
from gui.parts import make_window
from gui.window import Window

SWITCH_SECONDS = 0.0005
"""Painting gives up the interpreter at every call into Qt, and must not wait long for it after each."""


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="horarium", description="The Horarium timetable editor.")
    parser.add_argument(
        "file", nargs="?", type=Path, help="a project, a spreadsheet or another timetable file"
    )
    parser.add_argument("--lang", choices=list(LANGUAGES), help="the language, for this run only")
    parser.add_argument("--sample", action="store_true", help="open the sample school")
    parser.add_argument("--self-test", action="store_true", help="try the main job on a sample, and exit")
    parser.add_argument("--version", action="version", version=f"Horarium {VERSION}")
    arguments = parser.parse_args(argv)
    if not has_display():
        if not arguments.self_test:
            print("There is no display to open a window on. Use horarium-cli instead.", file=sys.stderr)
            return 2
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    app = application()
    language.apply(arguments.lang)
    if arguments.self_test:
        from gui.self_test import self_test

        return self_test()
    window = make_window()
    _show(window)
    QTimer.singleShot(0, window, lambda: _start(window, arguments.file, arguments.sample))
    status = app.exec()
    jobs.finish_all()
    return status


def has_display() -> bool:
    variables = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, variables))


def application() -> QApplication:
    app = QApplication.instance()
    if not isinstance(app, QApplication):
        app = QApplication(["horarium"])
        app.setApplicationName("Horarium")
        app.setApplicationVersion(VERSION)
        sys.setswitchinterval(SWITCH_SECONDS)
        # Left to itself the collector runs on any thread, and Qt crashes if a widget dies on a solver's.
        gc.disable()
        timer = QTimer(app, interval=500)
        timer.timeout.connect(_collect)
        timer.start()
    return app


def _collect() -> None:
    due = [count > limit for count, limit in zip(gc.get_count(), (700, 10, 30), strict=True)]
    if due[0] and QApplication.mouseButtons() == Qt.MouseButton.NoButton:
        gc.collect(2 if due[2] else int(due[1]))


def _show(window: Window) -> None:
    room = window.screen().availableSize()
    if room.width() <= window.width() or room.height() <= window.height():
        window.resize(window.size().boundedTo(room))
        window.showMaximized()
    else:
        window.show()


def _start(window: Window, file: Path | None, sample: bool) -> None:
    if file:
        window.open_file(file)
    elif sample:
        window.trigger("sample")
    window.started.emit()


if __name__ == "__main__":
    sys.exit(main())
