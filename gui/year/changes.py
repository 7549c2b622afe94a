"""What moved, and for whom."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from PySide6.QtWidgets import QApplication, QComboBox, QWidget

from engine.editing import Change
from engine.i18n import _, ngettext
from engine.weekly.edits.names import folded
from gui.document import AnyBoard
from gui.messages import more
from gui.timetable.panels.sentences import Entry, Sentences
from gui.timetable.panels.visitor import Visitor
from gui.timetable.scene import Scene, Spotlight
from gui.timetable.session import Session
from gui.widgets import button, column

MOST_LISTED = 300
"""A longer list is read by person, or copied."""


def summary(changes: Sequence[Change]) -> str:
    if not changes:
        return _("No lesson has moved.")
    return ngettext("{count} lesson has moved.", "{count} lessons have moved.", len(changes)).format(
        count=len(changes)
    )


class ChangeList(QWidget):
    """Choosing a change shows it in the scene of the later timetable."""

    def __init__(self, scene: Scene) -> None:
        super().__init__()
        self.scene = scene
        self._changes: dict[str, list[Change]] = {}
        self.whom, self.list = QComboBox(maxVisibleItems=20), Sentences(_("What moved"))
        self.whom.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.whom.setAccessibleName(_("For whom"))
        self.copy = button(
            _("Copy the list"), lambda: QApplication.clipboard().setText(self.as_text()), "copy"
        )
        self.setLayout(column(self.whom, self.list, self.copy))
        self.whom.activated.connect(self._refill)
        self.list.chosen.connect(self._chosen)

    def show_changes(self, changes: Sequence[Change]) -> None:
        by_name: dict[str, list[Change]] = defaultdict(list)
        for change in changes:
            for name in change.whom:
                by_name[name].append(change)
        self._changes = {"": list(changes)} | {name: by_name[name] for name in sorted(by_name, key=folded)}
        self.whom.clear()
        for name, own in self._changes.items():
            self.whom.addItem(f"{name or _('Everyone')} ({len(own)})", name)
        self._refill()

    @property
    def shown(self) -> list[Change]:
        return self._changes[self.whom.currentData()]

    def _refill(self) -> None:
        self.list.fill(self._entries())
        self.copy.setEnabled(bool(self.shown))

    def _entries(self) -> Iterator[Entry]:
        for change in self.shown[:MOST_LISTED]:
            detail = f"{change.before} → {change.after}\n{', '.join(change.whom)}".strip()
            yield Entry(change.what, detail, change, bold=True)
        if len(self.shown) > MOST_LISTED:
            yield Entry(more(len(self.shown) - MOST_LISTED))

    def as_text(self) -> str:
        return "\n".join(f"{c} ({', '.join(c.whom)})" for c in self.shown)

    def _chosen(self, change: Change | None) -> None:
        if change and change.lessons:
            self.scene.point_at(Spotlight(frozenset(change.lessons)))


class ChangesPanel(Visitor):
    def __init__(self, session: Session, before: AnyBoard) -> None:
        self.changes = session.document.board.changes_from(before)
        super().__init__(session, _("What moved"), summary(self.changes))
        self.list = ChangeList(session)
        self.list.show_changes(self.changes)
        self.body.addWidget(self.list)
        session.select({lesson for change in self.changes for lesson in change.lessons})
