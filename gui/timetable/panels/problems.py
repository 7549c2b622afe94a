"""What is wrong with the timetable, in sentences. Choosing one shows its lessons."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedLayout, QWidget

from engine.i18n import _
from engine.solving.score import Violation
from gui.messages import more
from gui.timetable.panels.sentences import Entry, Sentences
from gui.timetable.session import Review, Session
from gui.timetable.wording import wording
from gui.widgets import EmptyState, button, column, row

FIRST, FURTHER = 6, 50
"""How many sentences of one rule are listed, and how many more on each request."""
Group = tuple[bool, str]


def _gravity(listed: tuple[Group, list[Violation]]) -> tuple[bool, float]:
    """Required rules come first, and then the preferences that cost most."""
    (soft, _rule), violations = listed
    return soft, -sum(float(violation.cost) for violation in violations) if soft else 0


class Problems(QWidget):
    fix_wanted = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._further: Counter[Group] = Counter()
        self.list = Sentences(_("Problems"))
        self.fix = button(_("Fix this"), self._fix_chosen, "swap")
        self.fix.setToolTip(_("Choose a problem, and Horarium looks for moves that mend it."))
        self.replan = button(_("Replan"), lambda: session.window.trigger("replan"), "replan")
        self.replan.setToolTip(_("Replan with fewest changes"))
        listed = QWidget()
        listed.setLayout(column(self.list, row(self.fix, self.replan), margin=8))
        generate = button(_("Generate"), lambda: session.window.trigger("generate"), "generate", "primary")
        begin = _("Let Horarium place them all, or drag them from the tray yourself.")
        self.blank = EmptyState("timetable", "", begin, generate)
        self._states = QStackedLayout(self)
        for state in (
            listed,
            EmptyState("ok", _("No problems"), _("Every rule is kept, and nothing is left to mend.")),
            self.blank,
        ):
            self._states.addWidget(state)
        self.list.chosen.connect(self._chosen)
        self.list.confirmed.connect(self._confirmed)
        self.list.clicked.connect(self._show_more)
        session.reviewed.connect(self._refill)
        session.document.opened.connect(self._further.clear)
        self._refill()

    def _refill(self) -> None:
        review = self.session.review
        blank = review is not None and review.blank and not self.session.generating
        self.blank.title.setText(_(wording(self.session.board).none_placed))
        self.list.fill(self._entries(review) if review and not blank else ())
        self.fix.setEnabled(bool(self.list.entries))
        self.replan.setVisible(review is not None and review.cost.hard > 0)
        self._states.setCurrentIndex(2 if blank else int(review is not None and not review.violations))

    def _entries(self, review: Review) -> Iterator[Entry]:
        groups: dict[Group, list[Violation]] = defaultdict(list)
        for violation in review.violations:
            groups[not violation.hard, violation.rule].append(violation)
        for group, violations in sorted(groups.items(), key=_gravity):
            heading = _("Preference: {title} ({count})") if group[0] else _("Required: {title} ({count})")
            title = review.board.editor.rule_title(group[1])
            yield Entry(heading.format(title=title, count=len(violations)), bold=True)
            shown = FIRST + self._further[group]
            for violation in sorted(violations, key=lambda each: -each.cost)[:shown]:
                yield Entry(violation.message, value=violation, sign="hard" if violation.hard else "soft")
            if len(violations) > shown:
                yield Entry(more(len(violations) - shown), value=group, sign="add", colour="accent")

    def _chosen(self, value: Violation | Group | None) -> None:
        if isinstance(value, Violation):
            self.session.point_at_violation(value)

    def _fix_chosen(self) -> None:
        """With none chosen it takes the first, which matters most."""
        if not isinstance(self.list.value, Violation):
            self.list.setCurrentRow(1)
        self._confirmed(self.list.value)

    def _show_more(self) -> None:
        group, at = self.list.value, self.list.currentRow()
        if isinstance(group, tuple):
            self._further[group] += FURTHER
            self._refill()
            self.list.setCurrentRow(at)

    def _confirmed(self, value: Violation | Group | None) -> None:
        if not isinstance(value, Violation):
            self._show_more()
        elif self.session.may_edit():
            self.fix_wanted.emit(value)
