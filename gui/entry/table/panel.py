"""A table with its filter, its buttons, its total and what it says while it is empty."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from engine.i18n import _
from gui import theme
from gui.entry.desk import Desk
from gui.entry.sheets.base import AnySheet
from gui.entry.table.view import SheetView
from gui.widgets import EmptyState, button, column, label, row


class SheetPanel(QWidget):
    def __init__(self, sheet: AnySheet, desk: Desk, *tools: QWidget, empty: EmptyState | None = None) -> None:
        super().__init__()
        self.view = view = SheetView(sheet, desk)
        self.filter = QLineEdit(placeholderText=_("Filter"), clearButtonEnabled=True)
        self.filter.setAccessibleName(_("Filter"))
        self.filter.addAction(
            theme.icon("search", theme.colours().muted), QLineEdit.ActionPosition.LeadingPosition
        )
        self.filter.setMaximumWidth(200)
        self.filter.textChanged.connect(self._filter)
        self.filter.returnPressed.connect(view.setFocus)
        view.find_wanted.connect(self.filter.setFocus)
        QShortcut(
            QKeySequence.StandardKey.Cancel,
            self.filter,
            self.filter.clear,
            context=Qt.ShortcutContext.WidgetShortcut,
        )
        paste = button(_("Paste rows"), self.paste_rows, "paste")
        paste.setToolTip(_("Adds the rows that you have copied in Excel."))
        self._remove = button(_("Remove"), view.commands["remove"].trigger, "remove")
        self.more = QCheckBox(_("More columns"))
        self.more.toggled.connect(view.columns.show_all)
        self.total = label(role="muted", wrap=False)
        self._empty = empty
        if empty:
            layout = column(empty)
            layout.setContentsMargins(0, view.verticalHeader().defaultSectionSize(), 0, 0)
            view.viewport().setLayout(layout)
        top = row(*tools, paste, self._remove, None, self.filter)
        self.setLayout(column(top, view, row(self.total, None, self.more), spacing=6))
        self.setFocusProxy(view)
        paste.setVisible(bool(sheet.blank) and not sheet.positional)
        self.filter.setVisible(not sheet.positional)
        self.more.setVisible(any(heading.rare for heading in sheet.columns))
        view.chosen.connect(self._update)
        self._update()

    def refresh(self) -> None:
        self.view.refresh()

    def reveal(self, key: object, position: int = 0) -> None:
        if key not in self.view.rows.keys:
            self.filter.clear()
        self.view.go_to(key, position)

    def paste_rows(self) -> None:
        self.view.go_to(None)
        self.view.cells().paste()

    def _filter(self, text: str) -> None:
        self.view.keeping_place(lambda: self.view.rows.filter(text))
        self._update()

    def _update(self) -> None:
        view = self.view
        keys = view.cells().keys
        self._remove.setEnabled(bool(keys))
        if len(keys) > 1 and view.sheet.total(keys):
            self.total.setText(_("Selected: {total}").format(total=view.sheet.total(keys)))
        else:
            self.total.setText(view.sheet.total(view.rows.keys))
        if self._empty:
            self._empty.setVisible(not view.rows.keys and not self.filter.text())
