"""Choosing whom or what a rule is about."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QListWidgetItem, QTabWidget, QWidget

from engine.i18n import N_, _, listing
from engine.reports import rule_phrases as wording
from engine.weekly.edits.names import folded
from engine.weekly.model import Kind
from engine.weekly.rules.selection import Selection
from gui.entry.sheets.lookups import Lookups
from gui.widgets import button, column, label, ok_and_cancel, row

KINDS = {
    Kind.TEACHER: N_("Teachers"),
    Kind.CLASS: N_("Classes"),
    Kind.ROOM: N_("Rooms"),
    Kind.STUDENT: N_("Students"),
    Kind.OTHER: N_("Equipment"),
}
VALUE = Qt.ItemDataRole.UserRole


class Scope(NamedTuple):
    kinds: tuple[Kind, ...] | None
    """Of the resources to pick; none to pick lessons."""
    by_name_only: bool = False
    nothing: str = ""
    """What having picked nothing is called."""


class Picker(QDialog):
    """Lessons keep the order in which they are ticked, since some rules go by it."""

    def __init__(self, parent: QWidget, lookups: Lookups, scope: Scope, who: Selection, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._lookups, self._scope = lookups, scope
        self._ticked = {name: dict.fromkeys(values) for name, values in vars(who).items()}
        self.search = QLineEdit(placeholderText=_("Filter"), clearButtonEnabled=True)
        self.tabs = QTabWidget()
        self._lists: list[tuple[str, str, QListWidget]] = []
        for heading, part, options in self._parts(who):
            if options:
                self._add_list(heading, part, options)
        self.search.textChanged.connect(self._filter)
        self.summary = label(role="muted")
        self.summary.setMinimumHeight(3 * self.fontMetrics().height())
        every = button(_("Tick all shown"), lambda: self._tick_all(Qt.CheckState.Checked), role="link")
        none = button(_("Untick all shown"), lambda: self._tick_all(Qt.CheckState.Unchecked), role="link")
        self.setLayout(
            column(
                self.search, self.tabs, row(every, none, None), self.summary, ok_and_cancel(self), margin=16
            )
        )
        self.resize(600, 560)
        self._update()

    @property
    def selection(self) -> Selection:
        return Selection(**{name: tuple(values) for name, values in self._ticked.items()})

    def _parts(self, who: Selection) -> Iterator[tuple[str, str, dict[str, str]]]:
        problem, names, kinds = self._lookups.problem, self._lookups.names, self._scope.kinds
        subjects = (_("Subjects"), "subjects", {x: x for x in (*self._lookups.subjects, *who.subjects)})
        if kinds is None:
            yield subjects
        named = {problem.resource[identity].kind for identity in who.resources}
        for kind, title in KINDS.items():
            if kinds is None or kind in kinds or kind in named:
                yield _(title), "resources", {r.id: names.label(r.id) for r in problem.of_kind(kind)}
        if self._scope.by_name_only:
            return
        if kinds is not None:
            yield subjects
        tags = self._lookups.course_tags if kinds is None else self._lookups.resource_tags
        yield _("Tags"), "tags", {tag: tag for tag in (*tags, *who.tags)}
        if kinds is None or who.courses:
            yield _("Lessons"), "courses", {course.id: self._lesson(course.id) for course in problem.courses}

    def _lesson(self, identity: str) -> str:
        problem = self._lookups.problem
        course = problem.course[identity]
        teachers = listing([teacher.name for teacher in problem.fixed(course, Kind.TEACHER)], 3)
        return " · ".join(filter(None, (problem.course_name(course), teachers, f"{course.periods}×")))

    def _add_list(self, heading: str, part: str, options: dict[str, str]) -> None:
        listed = QListWidget()
        listed.setUniformItemSizes(True)
        listed.setAccessibleName(heading)
        ticked = self._ticked[part]
        for value in sorted(options, key=lambda value: value not in ticked):
            item = QListWidgetItem(options[value], listed)
            item.setData(VALUE, value)
            item.setSizeHint(QSize(0, self.fontMetrics().height() + 8))
            # The whole row ticks, not only its box.
            item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)
            item.setCheckState(Qt.CheckState.Checked if value in ticked else Qt.CheckState.Unchecked)
        listed.itemClicked.connect(self._toggle)
        QShortcut(
            "Space",
            listed,
            lambda: self._toggle(listed.currentItem()),
            context=Qt.ShortcutContext.WidgetShortcut,
        )
        self._lists.append((heading, part, listed))
        self.tabs.addTab(listed, heading)
        if not ticked.keys().isdisjoint(options):
            self.tabs.setCurrentWidget(listed)

    def _toggle(self, item: QListWidgetItem | None) -> None:
        if item is not None:
            ticked = item.checkState() is Qt.CheckState.Checked
            self._set(item, Qt.CheckState.Unchecked if ticked else Qt.CheckState.Checked)
            self._update()

    def _set(self, item: QListWidgetItem, state: Qt.CheckState) -> None:
        item.setCheckState(state)
        ticked = self._ticked[self._lists[self.tabs.indexOf(item.listWidget())][1]]
        if state is Qt.CheckState.Checked:
            ticked[item.data(VALUE)] = None
        else:
            ticked.pop(item.data(VALUE), None)

    def _tick_all(self, state: Qt.CheckState) -> None:
        for item in _items(self._lists[self.tabs.currentIndex()][2]) if self._lists else ():
            if not item.isHidden():
                self._set(item, state)
        self._update()

    def _filter(self, text: str) -> None:
        words = folded(text).split()
        for _heading, _part, listed in self._lists:
            for item in _items(listed):
                item.setHidden(not all(word in folded(item.text()) for word in words))

    def _update(self) -> None:
        for position, (heading, part, listed) in enumerate(self._lists):
            count = (
                sum(item.data(VALUE) in self._ticked[part] for item in _items(listed))
                if self._ticked[part]
                else 0
            )
            self.tabs.setTabText(position, f"{heading} ({count})" if count else heading)
        who, problem, kinds = self.selection, self._lookups.problem, self._scope.kinds
        if who.everyone:
            self.summary.setText(_("With nothing ticked: {what}").format(what=self._scope.nothing))
            return
        if self._scope.by_name_only:
            names = [problem.resource[identity].name for identity in who.resources]
        elif kinds is None:
            names = [problem.course_name(course) for course in who.pick_courses(problem)]
        else:
            names = [atom.name for atom in who.pick_atoms(problem, kinds)]
        text = _("This picks: {names}.").format(names=listing(names))
        self.summary.setText(text if names else _("Nothing matches everything that is ticked."))


def _items(listed: QListWidget) -> Iterator[QListWidgetItem]:
    return map(listed.item, range(listed.count()))


class SelectionField(QWidget):
    def __init__(self, lookups: Lookups, scope: Scope, who: Selection, title: str) -> None:
        super().__init__()
        self._lookups, self._scope, self._title = lookups, scope, title
        self._text = label()
        self.choose = button(_("Choose…"), self._choose)
        layout = row(self.choose, self._text)
        layout.setStretchFactor(self._text, 1)
        self.setLayout(layout)
        self.setFocusProxy(self.choose)
        self.set(who)

    def set(self, who: Selection) -> None:
        self.who = who
        self._text.setText(wording.selection(self._lookups, who) or self._scope.nothing)

    def _choose(self) -> None:
        picker = Picker(self, self._lookups, self._scope, self.who, self._title)
        picker.accepted.connect(lambda: self.set(picker.selection))
        picker.open()
