"""Every format. Content is tried in this order, so the vaguest formats stand last."""

from engine.formats.interface import Format
from engine.i18n import N_
from engine.project import Kind

BOTH: tuple[Kind, ...] = ("weekly", "semester")

FORMATS: tuple[Format, ...] = (
    Format("horarium", N_("Horarium project"), "project_file", (".horarium",), BOTH),
    # Told by their XML root.
    # Told by the shape of their text.
    # Spreadsheets, with delimited text last.
    Format("workbook", N_("Excel workbook"), "workbook", (".xlsx",), writes=False),
    # Written only.
)
