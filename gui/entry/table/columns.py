"""Which columns are shown, and how wide."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication, QTableView

from engine.weekly.model import Problem
from gui.entry.sheets.base import Shape
from gui.entry.table.model import SheetModel

PADDING = 14


class Columns(QObject):
    """Columns of text share the spare width, until the user drags one."""

    def __init__(self, view: QTableView, model: SheetModel) -> None:
        super().__init__(view)
        self._header, self._viewport, self._model = view.horizontalHeader(), view.viewport(), model
        self._all = False
        self._used: set[int] = set()
        self._seen: Problem | None = None
        self._dragged = False
        self._fitting = False
        letter = view.fontMetrics().horizontalAdvance("n")
        self._least = [
            max(column.width * letter, view.fontMetrics().horizontalAdvance(column.title) + 10) + PADDING
            for column in model.sheet.columns
        ]
        self._header.sectionResized.connect(self._resized)
        self._viewport.installEventFilter(self)
        self.refresh()

    @property
    def visible(self) -> list[int]:
        return [position for position in range(len(self._least)) if self._all or position in self._used]

    def show_all(self, wanted: bool) -> None:
        self._all = wanted
        self.refresh()

    def refresh(self) -> None:
        sheet = self._model.sheet
        keys = sheet.rows() if self._seen is None else sheet.changed_since(self._seen)
        self._seen = sheet.problem
        for position, column in enumerate(sheet.columns):
            if position not in self._used and (not column.rare or any(map(column.show, keys))):
                self._used.add(position)
        self._fit()

    def _fit(self) -> None:
        self._fitting = True
        visible, columns = self.visible, self._model.sheet.columns
        for position in range(len(columns)):
            self._header.setSectionHidden(position, position not in visible)
        wide = [position for position in visible if columns[position].shape in (Shape.TEXT, Shape.LIST)]
        spare = max(self._viewport.width() - sum(self._least[position] for position in visible), 0)
        shares = sum(self._least[position] for position in wide)
        for position in () if self._dragged else visible:
            least = self._least[position]
            self._header.resizeSection(position, least + (spare * least // shares if position in wide else 0))
        self._fitting = False

    def _resized(self) -> None:
        self._dragged |= not self._fitting and bool(QApplication.mouseButtons())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and not self._fitting:
            self._fit()
        return False
