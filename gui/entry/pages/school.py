"""The school's name, and what its printed timetables and calendars say."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QBuffer, QByteArray, QIODevice, Qt
from PySide6.QtGui import QImage, QImageReader, QImageWriter, QPixmap
from PySide6.QtWidgets import QFileDialog, QFormLayout, QFrame, QLineEdit

from engine.errors import InputError
from engine.formats import files
from engine.i18n import _
from gui import preferences, theme
from gui.entry.pages.step import StepPage
from gui.entry.term import TermForm
from gui.widgets import button, column, label, row
from gui.window import Window

LOGO_PIXELS = 600
"""Enough for print, and small enough that a photograph does not swell the project."""


class SchoolPage(StepPage):
    def __init__(self, window: Window) -> None:
        super().__init__(window, "school", _("Follow the steps in order, or come back to any of them later."))
        self.name = QLineEdit()
        self.heading = QLineEdit(placeholderText=_("such as First term"))
        self.footer = QLineEdit()
        self.name.textEdited.connect(self._rename)
        self.heading.textEdited.connect(lambda text: self._set("heading", text))
        self.footer.textEdited.connect(lambda text: self._set("footer", text))
        self._logo = label(wrap=False)
        self._remove = button(_("Remove"), lambda: self._set("logo", b""), "remove")
        form = QFormLayout()
        form.setSpacing(12)
        form.addRow(label(_("On printed timetables"), "heading"))
        form.addRow(_("Name of the school"), self.name)
        form.addRow(_("Line under the name"), self.heading)
        form.addRow(_("Footer"), self.footer)
        choose = button(_("Choose a picture…"), self._choose_logo, "image")
        form.addRow(_("Logo"), row(self._logo, choose, self._remove, None))
        self.term = TermForm(window.document)
        about = _("Only needed to send timetables to the calendars of phones and computers.")
        printed, calendars = theme.styled(QFrame(), "card"), theme.styled(QFrame(), "card")
        printed.setLayout(column(form, None, margin=20))
        calendars.setLayout(
            column(label(_("In calendars"), "heading"), label(about, "muted"), self.term, None, margin=20)
        )
        cards = row(printed, calendars, spacing=16)
        cards.setStretch(0, 1)
        cards.setStretch(1, 1)
        self.set_body(column(cards, None))
        self.followers += [self._refresh, self.term.refresh]
        self.setFocusProxy(self.name)

    def _refresh(self) -> None:
        details = self.desk.document.project.details
        texts = (
            (self.name, self.desk.problem.name),
            (self.heading, details.heading),
            (self.footer, details.footer),
        )
        for field, text in texts:
            if field.text() != text:
                field.setText(text)
        logo = QPixmap.fromImage(QImage.fromData(details.logo))
        if not logo.isNull():
            smooth = Qt.TransformationMode.SmoothTransformation
            self._logo.setPixmap(logo.scaled(200, 80, Qt.AspectRatioMode.KeepAspectRatio, smooth))
        self._logo.setVisible(not logo.isNull())
        self._remove.setVisible(bool(details.logo))

    def _rename(self, text: str) -> None:
        project = self.desk.document.project
        renamed = replace(project, problem=replace(project.problem, name=text))
        self.desk.document.change(_("Change the school's details"), renamed, "school name")

    def _set(self, field: str, value: Any) -> None:
        project = self.desk.document.project
        changed = replace(project, details=replace(project.details, **{field: value}))
        self.desk.document.change(
            _("Change the school's details"), changed, None if field == "logo" else field
        )

    def _choose_logo(self) -> None:
        kinds = _("Pictures") + " (*.png *.jpg *.jpeg *.gif *.bmp *.svg)"
        name, _kind = QFileDialog.getOpenFileName(self, _("Logo"), str(preferences.last_folder()), kinds)
        if name:
            self.set_logo(Path(name))

    def set_logo(self, path: Path) -> None:
        try:
            self._set("logo", _as_logo(files.read_bytes(path)))
        except InputError as error:
            error.name_file(path.name)
            self.desk.refuse(error)


def _as_logo(data: bytes) -> bytes:
    source = QBuffer()
    source.setData(QByteArray(data))
    reader = QImageReader(source)
    reader.setAutoTransform(True)
    if max(reader.size().width(), reader.size().height()) > LOGO_PIXELS:
        reader.setScaledSize(
            reader.size().scaled(LOGO_PIXELS, LOGO_PIXELS, Qt.AspectRatioMode.KeepAspectRatio)
        )
    image = reader.read()
    if image.isNull():
        raise InputError(_("This is not a picture that can be read."), _("Choose a PNG or JPEG file."))
    result = QBuffer()
    result.open(QIODevice.OpenModeFlag.WriteOnly)
    QImageWriter(result, b"png").write(image)
    return bytes(result.data().data())
