"""Every format. Content is tried in this order, so the vaguest formats stand last."""

from engine.formats.interface import Format
from engine.i18n import N_
from engine.project import Kind

BOTH: tuple[Kind, ...] = ("weekly", "semester")

FORMATS: tuple[Format, ...] = (
    Format("horarium", N_("Horarium project"), "project_file", (".horarium",), BOTH),
    # Told by their XML root.
    Format("fet", N_("FET timetable data"), "fet", (".fet",), xml_roots=("fet",), writes=False),
    Format(
        "xhstt",
        N_("XHSTT archive"),
        "xhstt",
        (".xml",),
        xml_roots=("HighSchoolTimetableArchive", "Instance"),
        reads_solutions=True,
    ),
    Format("itc2019", N_("ITC2019 university term"), "itc2019", (".xml",), ("semester",), ("problem",)),
    Format(
        "itc2019-solution",
        N_("ITC2019 solution"),
        "itc2019.solution",
        (".xml",),
        ("semester",),
        ("solution",),
        reads=False,
        reads_solutions=True,
    ),
    # Told by the shape of their text.
    # Spreadsheets, with delimited text last.
    Format("workbook", N_("Excel workbook"), "workbook", (".xlsx",), writes=False),
    # Written only.
    Format(
        "itc2019-instance", N_("ITC2019 instance"), "itc2019.instance", (".xml",), ("semester",), reads=False
    ),
)
