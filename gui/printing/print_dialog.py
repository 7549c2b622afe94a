"""Print preview, from which the same timetables are printed or saved as PDF, Excel or a web page."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QSpinBox, QWidget

from engine.errors import InputError
from engine.formats import grid_sheets, handouts, web_page
from engine.i18n import N_, _
from engine.reports.contents import REVIEWS, SCHOOL, Contents
from engine.reports.page_setup import MOST_PER_PAGE, PAPERS, Setup
from gui import preferences
from gui.jobs import wait_for
from gui.messages import show_error
from gui.printing import devices
from gui.printing.chooser import Chooser
from gui.printing.pages import Booklet
from gui.printing.preview import Preview
from gui.printing.saving import HandoutDialog
from gui.widgets import button, column, label, row
from gui.window import Window

LAYOUTS = {"page": N_("One to a page"), "several": N_("Several to a page"), "poster": N_("Wall poster")}
ORIENTATIONS = {"auto": N_("Automatic"), "portrait": N_("Portrait"), "landscape": N_("Landscape")}
SETTLE_MS = 120


class PrintDialog(HandoutDialog):
    def __init__(self, window: Window) -> None:
        super().__init__(window, _("Print and hand out"))
        self.contents = contents = Contents(window.document.project)
        self.booklet: Booklet | None = None
        self.chooser = Chooser(contents, contents.parts, contents.usual("class", "teacher")[:1])
        papers = {"auto": N_("Automatic"), **{name: name.capitalize() for name in PAPERS}}
        self.arrangement, self.paper, self.orientation = map(_choice, (LAYOUTS, papers, ORIENTATIONS))
        self.paper.setCurrentIndex(max(self.paper.findData(preferences.get("print-paper")), 0))
        self.per_page = QSpinBox(minimum=2, maximum=MOST_PER_PAGE, value=Setup.per_page)
        self.per_page.setAccessibleName(_("Several to a page"))
        self.plain = QCheckBox(_("Black and white"))
        self.plain.setChecked(preferences.get("print-plain") == "yes")
        hint = _("For an ordinary printer choose A4: the poster then comes in sheets to hang side by side.")
        self._poster_hint = label(hint, "muted")
        self.preview = Preview()
        self.buttons = {
            "grids": button(_("Save for Excel…"), partial(self.save, "grids"), "spreadsheet"),
            "html": button(_("Save as a web page…"), partial(self.save, "html"), "globe"),
            "pdf": button(_("Save as PDF…"), partial(self.save, "pdf"), "file"),
            "print": button(_("Print…"), self._ask_printer, "print", "primary"),
        }
        self._lay_out()
        self._soon = QTimer(self, singleShot=True, interval=SETTLE_MS)
        self._soon.timeout.connect(self.refresh)
        self.arrangement.currentIndexChanged.connect(self._offer_the_whole_school)
        boxes = self.arrangement, self.paper, self.orientation
        others = self.chooser.changed, self.per_page.valueChanged, self.plain.toggled
        for signal in (*(box.currentIndexChanged for box in boxes), *others):
            signal.connect(lambda *_ignored: self._soon.start())
        self.refresh()

    def _lay_out(self) -> None:
        form = QFormLayout()
        form.addRow(_("Layout"), row(self.arrangement, self.per_page))
        form.addRow(_("Paper"), self.paper)
        form.addRow(_("Orientation"), self.orientation)
        form.addRow("", self.plain)
        side = QWidget()
        side.setLayout(column(self.chooser, form, self._poster_hint))
        body = row(side, self.preview, spacing=16)
        body.setStretchFactor(self.preview, 1)
        ends = row(button(_("Close"), self.reject), None, *self.buttons.values())
        self.setLayout(column(self.banner, body, ends, margin=14, spacing=10))
        self.resize(self.main.size() * 0.94)

    @property
    def setup(self) -> Setup:
        layout, paper, orientation = (
            box.currentData() for box in (self.arrangement, self.paper, self.orientation)
        )
        return Setup(layout, self.per_page.value(), paper, orientation)

    def _offer_the_whole_school(self) -> None:
        """That is what hangs on a wall, unless the user has already chosen something else."""
        boxes, usual = self.chooser.boxes, self.contents.usual("class", "teacher")[:1]
        if (
            self.setup.layout == "poster"
            and self.chooser.parts == usual
            and SCHOOL in boxes
            and not self.chooser.only
        ):
            for part, box in boxes.items():
                box.setChecked(part == SCHOOL)

    def refresh(self) -> None:
        self._soon.stop()
        self.per_page.setVisible(self.setup.layout == "several")
        self._poster_hint.setVisible(self.setup.layout == "poster" and self.setup.paper == "auto")
        parts, only, colours = self.chooser.parts, self.chooser.only, not self.plain.isChecked()
        report = wait_for(
            self, _("Laying out the pages…"), lambda: self.contents.report(parts, only, colours)
        )
        self.booklet = Booklet(report, self.setup) if report.chapters else None
        placed, warning = handouts.progress(self.contents)
        if not placed:
            why = str(handouts.nothing_placed())
        else:
            why = str(handouts.nothing_chosen()) if parts else _("Tick what you want to print.")
        self.preview.show_booklet(self.booklet, why)
        for each in self.buttons.values():
            each.setEnabled(self.booklet is not None)
        if placed and warning and not set(parts) <= set(REVIEWS):
            self.banner.say(warning, "warning", "", None)

    def _settled(self) -> Booklet | None:
        if self._soon.isActive():
            self.refresh()
        return self.booklet

    def save(self, format_name: str) -> None:
        if (booklet := self._settled()) is None:
            return
        report, setup = booklet.report, self.setup
        what = report.chapters[0].title if len(report.chapters) == 1 else _("Timetables")
        makers = {
            "grids": lambda _target: grid_sheets.workbook(
                report, setup.layout == "several", paper=setup.paper
            ),
            "html": lambda _target: web_page.page(report),
            "pdf": lambda _target: devices.pdf_bytes(report, setup),
        }
        if path := self.ask_path(format_name, what):
            self.write(path, makers[format_name])

    def _ask_printer(self) -> None:
        if (booklet := self._settled()) is None:
            return
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(self.main.document.name)
        printer.setPageSize(devices.page_size(booklet.pages[0].size))
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, len(booklet.pages))
        dialog.setOption(QPrintDialog.PrintDialogOption.PrintCurrentPage)
        if dialog.exec():
            self.print_on(printer)
        dialog.deleteLater()

    def print_on(self, printer: QPrinter) -> None:
        if (booklet := self._settled()) is None:
            return
        numbers = list(range(len(booklet.pages)))
        if printer.printRange() == QPrinter.PrintRange.CurrentPage:
            numbers = [self.preview.paper.number]
        elif not (ranges := printer.pageRanges()).isEmpty():
            numbers = [number for number in numbers if ranges.contains(number + 1)]
        if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
            numbers.reverse()
        printer.setFullPage(True)
        try:
            copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
            devices.send(booklet, printer, numbers * copies, own_paper=False)
        except InputError as error:
            show_error(self, error)
        else:
            self.banner.say(_("Sent to the printer."), "good", "", None)

    def done(self, result: int) -> None:
        self._soon.stop()
        preferences.put("print-paper", self.setup.paper if self.setup.layout != "poster" else "")
        preferences.put("print-plain", "yes" if self.plain.isChecked() else "no")
        super().done(result)


def _choice(titles: Mapping[str, str]) -> QComboBox:
    box = QComboBox()
    for key, title in titles.items():
        box.addItem(_(title), key)
    return box
