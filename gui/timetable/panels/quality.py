"""Where the cost comes from, and who bears it."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QShowEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from engine.editing import Table
from engine.i18n import _, number
from engine.weekly.edits.names import natural
from gui import theme
from gui.timetable.artist import tone
from gui.timetable.panels.plot import Plot
from gui.timetable.scene import Spotlight
from gui.timetable.session import Review, Session
from gui.widgets import column


class Figures(QTreeWidgetItem):
    """A name and numbers, which sort as numbers."""

    def __init__(self, name: str, figures: Sequence[float], owner: str = "") -> None:
        super().__init__([name, *(number(figure, 2) for figure in figures)])
        self.name, self.figures, self.owner = natural(name), figures, owner
        self.setToolTip(0, name)
        for at in range(1, len(figures) + 1):
            self.setTextAlignment(at, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

    def __lt__(self, other: QTreeWidgetItem) -> bool:
        assert isinstance(other, Figures)
        at = self.treeWidget().sortColumn()
        return self.figures[at - 1] < other.figures[at - 1] if at > 0 else self.name < other.name


class Quality(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.plot, self.rules, self.people = Plot(session), _table(), _table()
        self.people.setSortingEnabled(True)
        self.people.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        self.people.currentItemChanged.connect(self._chosen)
        layout = column(self.plot, self.rules, self.people, margin=8)
        layout.setStretchFactor(self.rules, 2)
        layout.setStretchFactor(self.people, 3)
        layout.addStretch(0)
        self.setLayout(layout)
        session.reviewed.connect(self._refill)

    def showEvent(self, _event: QShowEvent) -> None:
        self._refill()

    def _refill(self) -> None:
        review = self.session.review
        if self.isVisible():
            self.rules.setVisible(review is not None)
            if review is None:
                self.people.hide()
            else:
                self._list_rules(review)
                self._list_people(review.board.statistics())

    def _list_rules(self, review: Review) -> None:
        costs = sorted(review.board.score.rules.items(), key=lambda pair: pair[1], reverse=True)
        listed = Counter(violation.rule for violation in review.violations)
        rows = [
            Figures(review.board.editor.rule_title(name), (listed[name], float(c.soft)))
            for name, c in costs
            if any(c)
        ]
        _fill(self.rules, (_("Rule"), _("Problems"), _("Cost")), rows)

    def _list_people(self, table: Table | None) -> None:
        self.people.setVisible(table is not None)
        if table is None:
            return
        rows = [Figures(owner.name, figures, owner.id) for owner, figures in table.rows]
        # Each figure is shaded by its share of the largest, so that whoever fares worst stands out.
        for at in range(1, len(table.columns) - 1):
            values = [each.figures[at] for each in rows]
            least, most = min(values, default=0), max(values, default=0)
            for each in rows if most > least else ():
                share = (each.figures[at] - least) / (most - least)
                each.setBackground(at + 1, theme.faded(QColor(tone("warning")), 0.3 * share))
        _fill(self.people, table.columns, rows)

    def _chosen(self, item: QTreeWidgetItem | None) -> None:
        if isinstance(item, Figures):
            self.session.revealed.emit(Spotlight(frozenset(), (item.owner,)))


def _table() -> QTreeWidget:
    table = QTreeWidget()
    table.setRootIsDecorated(False)
    table.setUniformRowHeights(True)
    table.header().setStretchLastSection(False)
    table.header().setMinimumSectionSize(30)
    return theme.styled(table, "figures")


def _fill(table: QTreeWidget, columns: Sequence[str], rows: Sequence[Figures]) -> None:
    scrolled = table.verticalScrollBar().value()
    table.blockSignals(True)
    table.clear()
    table.setColumnCount(len(columns))
    table.setHeaderLabels(list(columns))
    table.addTopLevelItems(list(rows))
    table.blockSignals(False)
    table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    width = table.fontMetrics().horizontalAdvance
    for at, title in enumerate(columns[1:], 1):
        table.setColumnWidth(at, max([width(title), *(width(each.text(at)) for each in rows)]) + 10)
    table.doItemsLayout()
    table.verticalScrollBar().setValue(scrolled)
