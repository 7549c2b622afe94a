"""The pages of teachers, classes and rooms: a table beside the availability of its selected rows."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from engine.errors import InputError
from engine.i18n import _, listing
from engine.weekly.edits import Draft, groups
from engine.weekly.edits.names import split_names
from engine.weekly.model import Kind
from gui.entry.availability import AvailabilityPanel
from gui.entry.desk import Desk
from gui.entry.form_dialog import FormDialog
from gui.entry.pages.step import StepPage
from gui.entry.sheets.resources import Classes, Equipment, ResourceSheet, Rooms, Students, Teachers
from gui.entry.table.panel import SheetPanel
from gui.widgets import EmptyState, button, column, label, row
from gui.window import Window


class ResourcePanel(QWidget):
    def __init__(self, sheet: ResourceSheet, desk: Desk, empty: EmptyState, *tools: QWidget) -> None:
        super().__init__()
        self.table = SheetPanel(sheet, desk, *tools, empty=empty)
        self.availability = AvailabilityPanel(desk)
        self.table.view.chosen.connect(self._follow)
        layout = row(self.table, self.availability, spacing=16)
        layout.setStretch(0, 3)
        layout.setStretch(1, 2)
        self.setLayout(layout)
        self.setFocusProxy(self.table)
        self.table.view.neighbour = self.availability.grid
        self.availability.grid.left.connect(self.table.view.setFocus)

    def refresh(self) -> None:
        self.table.refresh()

    def _follow(self) -> None:
        self.availability.show_for(self.table.view.cells().keys)


def _how_to_add() -> str:
    return _("Type a name in the row above and press Enter, or copy a list in Excel and press Paste rows.")


class TeachersPage(StepPage):
    def __init__(self, window: Window) -> None:
        super().__init__(window, "teachers", _("Who teaches here, and when each of them cannot come."))
        empty = EmptyState("teacher", _("No teachers yet"), _how_to_add())
        self.panel = ResourcePanel(Teachers(), self.desk, empty)
        self.followers.append(self.panel.refresh)
        self.set_body(self.panel)
        self.setFocusProxy(self.panel)


class ClassesPage(StepPage):
    def __init__(self, window: Window) -> None:
        super().__init__(window, "classes", _("Each class, and the periods in which it is not at school."))
        divide = button(_("Divide into groups…"), self.divide, "split")
        empty = EmptyState("class", _("No classes yet"), _how_to_add())
        self.panel = ResourcePanel(Classes(), self.desk, empty, divide)
        text = _("Only needed where students choose their own subjects, and so have no class in common.")
        students = ResourcePanel(Students(), self.desk, EmptyState("student", _("No students"), text))
        self.set_tabs((_("Classes"), self.panel), (_("Students"), students))
        kinds = {resource.kind for resource in self.desk.problem.resources}
        if Kind.STUDENT in kinds and Kind.CLASS not in kinds:
            self.tabs.setCurrentWidget(students)
            self.setFocusProxy(students)

    def divide(self) -> None:
        if keys := self.panel.table.view.cells().keys:
            DivideDialog(self, self.desk, keys).open()
        else:
            self.desk.refuse(InputError(_("No class is selected."), _("Click the class to divide first.")))


class RoomsPage(StepPage):
    def __init__(self, window: Window) -> None:
        super().__init__(
            window, "rooms", _("Only rooms that classes share, such as a laboratory or a court.")
        )
        text = _("If every class stays in its own room, go on to the next step.")
        empty = EmptyState("room", _("No rooms"), f"{text} {_how_to_add()}")
        self.panel = ResourcePanel(Rooms(), self.desk, empty)
        text = _("Anything else that only one lesson can use at a time.")
        equipment = ResourcePanel(Equipment(), self.desk, EmptyState("tray", _("No equipment"), text))
        self.set_tabs((_("Rooms"), self.panel), (_("Equipment"), equipment))


class DivideDialog(FormDialog):
    def __init__(self, parent: QWidget, desk: Desk, classes: Sequence[str]) -> None:
        super().__init__(parent, desk, _("Divide into groups"))
        self._classes = classes
        self.groups = QLineEdit(_("Group 1, Group 2"))
        self.groups.selectAll()
        self.division = QLineEdit(placeholderText=_("such as Languages or Sport"))
        form = QFormLayout()
        form.addRow(_("Groups, with commas"), self.groups)
        form.addRow(_("Divided for"), self.division)
        text = _(
            "These groups share no pupil, so they can have different lessons at the same time. "
            "Divide the class again if another subject parts it in another way."
        )
        names = listing([desk.problem.resource[identity].name for identity in classes])
        self.set_body(column(label(names, "heading"), label(text, "muted"), form))
        self.setMinimumWidth(460)

    def change(self, draft: Draft) -> None:
        names = split_names(self.groups.text(), lambda _name: False)
        for identity in self._classes:
            groups.divide(draft, identity, self.division.text().strip(), names)
