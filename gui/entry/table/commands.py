"""What can be done to the selected cells. Each is one undo step, or refused whole."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtWidgets import QApplication

from engine.errors import InputError
from engine.i18n import _, listing, ngettext
from engine.weekly.edits import Draft
from gui.entry.desk import Desk
from gui.entry.sheets import entering
from gui.entry.table.model import SheetModel


@dataclass(frozen=True)
class Cells:
    """A selection: by row, the columns chosen in it."""

    model: SheetModel
    desk: Desk
    chosen: dict[int, list[int]]
    visible: Sequence[int]
    """The columns on screen, in order."""

    @property
    def keys(self) -> list[Any]:
        return [self.model.keys[row] for row in self.chosen if row < len(self.model.keys)]

    def enter(self, label: str, texts: dict[int, dict[int, str]], notes: Sequence[str] = ()) -> bool:
        sheet = self.model.sheet
        rows = [(row + 1, self.model.key(row), by_column) for row, by_column in texts.items()]

        def change(draft: Draft) -> None:
            entering.enter(sheet, draft, rows)
            draft.notes += notes

        return self.desk.edit(label, change)

    def type(self, row: int, column: int, text: str) -> bool:
        """Goes into every selected row of the column."""
        heading = self.model.sheet.columns[column]
        rows = {row}
        if column in self.chosen.get(row, ()) and not heading.unique:
            rows.update(
                r for r, columns in self.chosen.items() if column in columns and r < len(self.model.keys)
            )
        label = (
            _("Add a row") if self.model.key(row) is None else _("Change {what}").format(what=heading.title)
        )
        return self.enter(label, {r: {column: text} for r in sorted(rows)})

    def clear(self) -> None:
        self.enter(
            _("Clear cells"), {row: dict.fromkeys(columns, "") for row, columns in self.chosen.items()}
        )

    def copy(self) -> None:
        """A whole table is copied with its headings."""
        columns = sorted({column for columns in self.chosen.values() for column in columns})
        rows = [
            [self.model.text(row, c) for c in columns] for row in self.chosen if row < len(self.model.keys)
        ]
        if len(self.chosen) == self.model.rowCount() > 1 and len(columns) == len(self.visible):
            rows.insert(0, [self.model.sheet.columns[column].title for column in columns])
        QApplication.clipboard().setText(entering.to_clipboard(rows))

    def fill_down(self) -> None:
        """From the first selected row, or from the row above a single one."""
        texts: dict[int, dict[int, str]] = defaultdict(dict)
        first: dict[int, str] = {}
        for row, columns in self.chosen.items():
            for column in columns:
                if column not in first:
                    first[column] = self.model.text(row - (len(self.chosen) == 1 and row > 0), column)
                if row < len(self.model.keys) or len(self.chosen) == 1:
                    texts[row][column] = first[column]
        self.enter(_("Fill down"), texts)

    def paste(self) -> None:
        """From the selection on, adding rows. Headings, if copied too, say what goes where."""
        block = entering.from_clipboard(QApplication.clipboard().text())
        if not block:
            self.desk.refuse(
                InputError(_("There is nothing to paste."), _("Copy cells in a spreadsheet first."))
            )
            return
        sheet, top = self.model.sheet, min(self.chosen, default=len(self.model.keys))
        left = self.chosen.get(top, self.visible)[0]
        columns = entering.headed_columns(sheet, block[0]) if len(block) > 1 else None
        skipped = []
        if columns is None:
            columns = [column for column in self.visible if column >= left]
            if any(text for row in block for text in row[len(columns) :]):
                remedy = _("Copy fewer columns, or copy them with headings like those here.")
                self.desk.refuse(InputError(_("What was copied has more columns than fit here."), remedy))
                return
            skipped = [
                sheet.columns[c].title for c in columns[: len(block[0])] if c and not sheet.columns[c].enter
            ]
        else:
            skipped = [
                text for text, column in zip(block.pop(0), columns, strict=True) if text and column is None
            ]
        if len(block) == 1 and len(block[0]) == 1 and self.keys:
            texts = {row: dict.fromkeys(self.chosen[row], block[0][0]) for row in self.chosen}
        else:
            texts = {
                top + offset: {c: text for c, text in zip(columns, row, strict=False) if c is not None}
                for offset, row in enumerate(block)
            }
        if len(texts) > 1 and len(block) == 1:
            texts.pop(len(self.model.keys), None)
        if not sheet.blank and max(texts) >= len(self.model.keys):
            self.desk.refuse(
                InputError(_("What was copied has more rows than fit here."), _("Copy fewer rows."))
            )
            return
        notes = (
            [_("These columns were not pasted: {names}.").format(names=listing(skipped))] if skipped else []
        )
        self.enter(_("Paste"), texts, notes)

    def duplicate(self) -> None:
        keys = self.keys
        self.desk.edit(_("Duplicate rows"), lambda draft: self.model.sheet.duplicate(draft, keys))

    def remove(self) -> None:
        keys = self.keys

        def change(draft: Draft) -> None:
            text = ngettext("{count} row was removed.", "{count} rows were removed.", len(keys))
            draft.notes.append(text.format(count=len(keys)))
            self.model.sheet.remove(draft, keys)

        if keys:
            self.desk.edit(_("Remove rows"), change)
