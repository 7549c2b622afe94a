"""What the dialogs for handing out share: asking for a file, writing it, and saying how that went."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from engine.errors import InputError
from engine.formats import files
from engine.formats.catalogue import FORMATS
from engine.formats.interface import Options, Target
from engine.i18n import _
from gui.frame.banner import Banner
from gui.frame.files import choose_target, file_stem, open_outside
from gui.jobs import wait_for
from gui.messages import show_error, show_notices
from gui.window import Window

Content = bytes | Mapping[Path, bytes]


class HandoutDialog(QDialog):
    def __init__(self, window: Window, title: str) -> None:
        super().__init__(window)
        self.main = window
        self.banner = Banner()
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

    def ask_path(self, format_name: str, what: str) -> Path | None:
        formats = [each for each in FORMATS if each.name == format_name]
        chosen = choose_target(self, _("Export"), formats, f"{file_stem(self.main)} - {what}")
        return chosen[0] if chosen else None

    def write(
        self, path: Path, make: Callable[[Target], Content], options: Mapping[str, str] | None = None
    ) -> None:
        target = Target(path, Options(options))

        def work() -> None:
            content = make(target)
            files.write_files({path: content} if isinstance(content, bytes) else content)

        try:
            wait_for(self, _("Writing {name}…").format(name=path.name), work)
        except InputError as error:
            self.banner.hide()
            show_error(self, error, _("{name} could not be written.").format(name=path.name))
            return
        text = _("Exported to {name}.").format(name=path.name)
        self.banner.say(text, "good", _("Open"), partial(open_outside, path))
        if target.notices:
            show_notices(self, text, target.notices)
