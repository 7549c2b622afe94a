"""The guide for secretaries, read inside the program."""

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextBlock, QTextCursor
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser

import resources
from engine.i18n import N_, _, language
from gui.actions import Action, Menu, always
from gui.widgets import row
from gui.window import Window

CHAPTER = 2
"""The level of the headings that the contents list."""
CHAPTERS = {
    "school": 1,
    "week": 1,
    "teachers": 2,
    "classes": 2,
    "rooms": 2,
    "lessons": 3,
    "rules": 4,
    "timetable": 5,
    "versions": 8,
    "cover": 8,
}
"""Where the guide opens, by the page in sight."""


def install(window: Window) -> None:
    window.add_action(Action("guide", N_("Guide"), show_guide, Menu.HELP, 100, "help", "F1", always))


def guide_file() -> Path:
    return resources.FOLDER / "guide" / language() / "guide.md"


def show_guide(window: Window) -> None:
    """Beside the window, so that the steps can be followed while it is read."""
    for old in window.findChildren(Guide):
        old.close()
    guide = Guide(window)
    guide.show()
    guide.contents.setCurrentRow(CHAPTERS.get(window.page_key, 0))


class Guide(QDialog):
    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self.setWindowTitle(_("Guide"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.text = QTextBrowser()
        self.text.setAccessibleName(_("Guide"))
        font = self.text.font()
        font.setPointSizeF(font.pointSizeF() + 1)
        self.text.setFont(font)
        self.text.setSource(QUrl.fromLocalFile(guide_file()))
        self.text.document().setDocumentMargin(18)
        self._space_out()
        self._chapters = [block for block in self._blocks() if block.blockFormat().headingLevel() == CHAPTER]
        self.contents = QListWidget()
        self.contents.setAccessibleName(_("Contents"))
        self.contents.setSpacing(4)
        self.contents.addItems([block.text() for block in self._chapters])
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 24)
        self.contents.currentRowChanged.connect(self._go_to)
        self.setLayout(row(self.contents, self.text, margin=8))
        self.resize(self.contents.width() + 890, 640)

    def _blocks(self) -> Iterator[QTextBlock]:
        return map(self.text.document().findBlockByNumber, range(self.text.document().blockCount()))

    def _space_out(self) -> None:
        """Qt sets Markdown solid."""
        for block in self._blocks():
            shape = block.blockFormat()
            shape.setTopMargin(26 if shape.headingLevel() == CHAPTER else 4)
            shape.setBottomMargin(4 if block.textList() else 10)
            QTextCursor(block).setBlockFormat(shape)

    def _go_to(self, chapter: int) -> None:
        top = self.text.document().documentLayout().blockBoundingRect(self._chapters[chapter]).top()
        self.text.verticalScrollBar().setValue(round(top) - 12 if chapter else 0)
