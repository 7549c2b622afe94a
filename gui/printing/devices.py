"""Sends a booklet to a PDF or a printer."""

import sys
from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QSizeF
from PySide6.QtGui import QFontDatabase, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from engine.errors import InputError
from engine.i18n import _
from engine.reports.page_setup import Setup
from engine.reports.shapes import Report
from gui.printing.pages import Booklet


def pdf_bytes(report: Report, setup: Setup) -> bytes:
    if QApplication.instance() is None:
        # Windows and macOS always have their own platform, and only it knows their fonts.
        QApplication(
            ["horarium", *(() if sys.platform in ("win32", "darwin") else ("-platform", "offscreen"))]
        )
    if not QFontDatabase.families():
        raise InputError(
            _("This computer has no fonts to write a PDF with."), _("Install a font, such as DejaVu.")
        )
    booklet, content = Booklet(report, setup), QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setCreator("Horarium")
    writer.setTitle(report.title or _("Timetable"))
    writer.setPageMargins(QMarginsF())
    send(booklet, writer, range(len(booklet.pages)))
    return bytes(content.data().data())


def page_size(size: QSizeF) -> QPageSize:
    return QPageSize(size if size.width() < size.height() else size.transposed(), QPageSize.Unit.Point)


def send(booklet: Booklet, device: QPagedPaintDevice, numbers: Sequence[int], own_paper: bool = True) -> None:
    """Without `own_paper`, each page is scaled to the paper that the device has."""
    painter = QPainter()
    try:
        for number in numbers:
            size = booklet.pages[number].size
            if own_paper:
                device.setPageSize(page_size(size))
            turned = QPageLayout.Orientation
            device.setPageOrientation(turned.Landscape if size.width() > size.height() else turned.Portrait)
            if not (device.newPage() if painter.isActive() else painter.begin(device)):
                raise InputError(
                    _("The printer did not take the pages."), _("Check that it is on, or choose another.")
                )
            sheet = device.pageLayout().fullRectPixels(device.logicalDpiX())
            scale = min(sheet.width() / size.width(), sheet.height() / size.height())
            painter.resetTransform()
            painter.scale(scale, scale)
            booklet.draw(painter, number)
    finally:
        if painter.isActive():
            painter.end()
