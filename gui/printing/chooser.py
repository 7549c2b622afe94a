"""Which timetables to hand out, and whose."""

from collections.abc import Collection, Iterable

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QListWidget, QListWidgetItem, QWidget

from engine.i18n import _, ngettext
from engine.reports.contents import Contents
from engine.weekly.edits.names import folded
from gui.widgets import button, column, label, row

MOST_LISTED = 500
"""A university's students are found by searching."""
ID = Qt.ItemDataRole.UserRole


class Chooser(QWidget):
    changed = Signal()

    def __init__(self, contents: Contents, offered: Iterable[str], ticked: Collection[str]) -> None:
        super().__init__()
        self._contents = contents
        self._only: set[str] = set()
        self.boxes = {part: QCheckBox(contents.parts[part]) for part in offered}
        boxes = QGridLayout()
        for at, (part, box) in enumerate(self.boxes.items()):
            box.setChecked(part in ticked)
            box.toggled.connect(self._parts_changed)
            boxes.addWidget(box, *divmod(at, 2))
        self.search = QLineEdit(placeholderText=_("Find a name"), clearButtonEnabled=True)
        self.search.textChanged.connect(self._list)
        self.names = QListWidget()
        self.names.itemChanged.connect(self._ticked)
        self._count = label(role="muted")
        self._everyone = button(_("Everyone"), self._clear, role="link")
        count = row(self._count, self._everyone)
        count.setStretchFactor(self._count, 1)
        self.whose = QWidget()
        self.whose.setLayout(column(self.search, self.names, count, spacing=6))
        policy = self.whose.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.whose.setSizePolicy(policy)
        self.setLayout(column(boxes, self.whose, spacing=6))
        self._list()

    @property
    def parts(self) -> list[str]:
        return [part for part, box in self.boxes.items() if box.isChecked()]

    @property
    def only(self) -> frozenset[str] | None:
        """None for everyone."""
        return frozenset(self._only.intersection(self._owners())) or None

    def _owners(self) -> dict[str, str]:
        return {owner.id: owner.name for part in self.parts for owner in self._contents.owners(part)}

    def _list(self) -> None:
        wanted, owners = folded(self.search.text()), self._owners()
        self.whose.setVisible(bool(owners))
        self.names.clear()
        for owner, name in [each for each in owners.items() if wanted in folded(each[1])][:MOST_LISTED]:
            item = QListWidgetItem(name)
            item.setSizeHint(QSize(0, self.fontMetrics().height() + 10))
            item.setData(ID, owner)
            item.setCheckState(Qt.CheckState.Checked if owner in self._only else Qt.CheckState.Unchecked)
            self.names.addItem(item)
        self._show_count()

    def _show_count(self) -> None:
        count = len(self.only or ())
        some = ngettext("Only the one that is ticked.", "Only the {count} that are ticked.", count)
        self._count.setText(some.format(count=count) if count else _("Everyone, unless you tick some names."))
        self._everyone.setVisible(bool(count))

    def _parts_changed(self) -> None:
        self._list()
        self.changed.emit()

    def _ticked(self, item: QListWidgetItem) -> None:
        (self._only.add if item.checkState() == Qt.CheckState.Checked else self._only.discard)(item.data(ID))
        self._show_count()
        self.changed.emit()

    def _clear(self) -> None:
        self._only.clear()
        self._parts_changed()
