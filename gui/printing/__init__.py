"""Printing, PDF and the other ways of handing a timetable out. Importing this loads no Qt."""

from typing import TYPE_CHECKING

from engine.formats import pdf
from engine.reports.page_setup import Setup
from engine.reports.shapes import Report

if TYPE_CHECKING:
    from gui.window import Window


def enable_pdf() -> None:
    """Lets the engine save `.pdf`, with or without a display. Qt is loaded when the first one is written."""
    pdf.STUDIO.painter = _paint


def _paint(report: Report, setup: Setup) -> bytes:
    from gui.printing.devices import pdf_bytes

    return pdf_bytes(report, setup)


def install(window: "Window") -> None:
    from gui.printing.actions import ACTIONS

    enable_pdf()
    for action in ACTIONS:
        window.add_action(action)
