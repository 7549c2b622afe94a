"""Every format. Content is tried in this order, so the vaguest formats stand last."""

from engine.formats.interface import Format
from engine.i18n import N_
from engine.project import Kind

BOTH: tuple[Kind, ...] = ("weekly", "semester")
SPREADSHEETS = (".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".txt")

FORMATS: tuple[Format, ...] = (
    Format("horarium", N_("Horarium project"), "project_file", (".horarium",), BOTH),
    # Told by their XML root.
    Format("fet", N_("FET timetable data"), "fet", (".fet",), xml_roots=("fet",)),
    Format(
        "xhstt",
        N_("XHSTT archive"),
        "xhstt",
        (".xml",),
        xml_roots=("HighSchoolTimetableArchive", "Instance"),
        reads_solutions=True,
    ),
    Format("asc", N_("aSc TimeTables XML"), "asc", (".xml",), xml_roots=("timetable",)),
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
    Format("untis", N_("Untis timetable (GPU001.TXT)"), "untis", (".txt",)),
    Format("toronto", N_("Toronto exams"), "university.toronto", (".crs", ".stu")),
    Format("ctt", N_("ITC2007 curricula"), "university.curriculum", (".ctt", ".ectt")),
    Format("tim", N_("ITC2007 enrolments"), "university.enrolment", (".tim",)),
    *(
        Format(
            name, title, f"university.{module}", (ending,), reads=False, reads_solutions=True, follows=follows
        )
        for name, title, module, ending, follows in (
            ("ctt-solution", N_("ITC2007 curriculum solution"), "curriculum_solution", ".sol", ("ctt",)),
            (
                "toronto-solution",
                N_("Toronto solution"),
                "toronto_solution",
                ".sol",
                ("toronto", "exam-list"),
            ),
            ("tim-solution", N_("ITC2007 enrolment solution"), "enrolment_solution", ".sln", ("tim",)),
        )
    ),
    # Spreadsheets, with delimited text last.
    Format(
        "term-workbook",
        N_("Excel workbook of a university term"),
        "semester_workbook",
        (".xlsx",),
        ("semester",),
    ),
    Format("exam-list", N_("Students and their exams"), "university.exam_list", (".xlsx",), writes=False),
    Format("workbook", N_("Excel workbook"), "workbook", (".xlsx",), also_reads=SPREADSHEETS),
    # Written only.
    Format("grids", N_("Timetables to print, in Excel"), "grid_sheets", (".xlsx",), BOTH, reads=False),
    Format("exam-sheet", N_("Each student's exams"), "university.exam_sheet", (".xlsx",), reads=False),
    Format("pdf", N_("Timetables to print, in PDF"), "pdf", (".pdf",), BOTH, reads=False),
    Format("html", N_("Timetables as a web page"), "web_page", (".html", ".htm"), BOTH, reads=False),
    Format(
        "calendar",
        N_("Calendars (iCalendar)"),
        "calendars",
        (".zip", ".ics"),
        BOTH,
        reads=False,
        fills_folders=True,
    ),
    Format(
        "forms",
        N_("Availability forms for the teachers"),
        "workbook.forms",
        (".zip",),
        reads=False,
        fills_folders=True,
    ),
    Format("model", N_("Integer model for another solver"), "integer_model", (".lp", ".mps"), reads=False),
    Format(
        "term-model",
        N_("Integer model for another solver"),
        "itc2019.integer_model",
        (".lp", ".mps"),
        ("semester",),
        reads=False,
    ),
    Format(
        "itc2019-instance", N_("ITC2019 instance"), "itc2019.instance", (".xml",), ("semester",), reads=False
    ),
)
