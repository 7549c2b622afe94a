"""Imports a file, several, a folder of replies or the clipboard, by itself or into an open project."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from engine.errors import InputError, Notice
from engine.formats import registry, sheets
from engine.formats.catalogue import SPREADSHEETS
from engine.formats.importing.fields import Topic
from engine.formats.interface import Options, Source
from engine.formats.sheets import Sheet
from engine.formats.workbook import School, changes, memory
from engine.formats.workbook.changes import Change
from engine.formats.workbook.reading.reading import Reading
from engine.i18n import _, listing
from engine.weekly.model import Kind

ENDINGS = (".xlsx", *SPREADSHEETS)


@dataclass(frozen=True)
class Material:
    """Sheets, read once and then interpreted under any answers."""

    name: str
    sheets: tuple[Sheet, ...]
    notices: tuple[Notice, ...] = ()
    several: bool = False
    """They come from several files, such as the teachers' replies."""


@dataclass(frozen=True)
class Outcome:
    reading: Reading
    school: School | None = None
    changes: tuple[Change, ...] = ()
    error: InputError | None = None
    """Why there is no school. It may be `OpenQuestions`."""


def from_source(source: Source) -> Material:
    with registry.reading(source):
        if not source.data.strip() or not sheets.is_spreadsheet(source):
            raise InputError(
                _("This is not a spreadsheet or a table."),
                _("Import an Excel, OpenDocument or CSV file, or cells copied from one."),
            )
        return Material(str(source.path), sheets.read_sheets(source))


def from_text(text: str) -> Material:
    return from_source(Source(Path(_("Clipboard")), text.encode("utf-8-sig", "replace")))


def from_paths(paths: Sequence[Path], options: Mapping[str, str] | None = None) -> Material:
    """Several files are read as one workbook. One that cannot be opened is reported, and stops nothing."""
    if len(paths) == 1 and not paths[0].is_dir():
        return from_source(registry.open_source(paths[0], options))
    found: list[Sheet] = []
    notices: list[Notice] = []
    for path in (file for given in paths for file in (_files_in(given) if given.is_dir() else [given])):
        try:
            book = from_source(registry.open_source(path, options)).sheets
        except InputError as error:
            if path in paths:
                raise
            notices += error.notices
            continue
        found += (_named_after(path, sheet) for sheet in book if not memory.is_memory(sheet))
    name = str(paths[0]) if len(paths) == 1 else ""
    if not found:
        raise InputError.of(
            [Notice(_("There is no spreadsheet here."), _("Choose another folder."), name), *notices]
        )
    return Material(name, tuple(found), tuple(notices), several=True)


def _files_in(folder: Path) -> list[Path]:
    """Without the lock files that Excel and LibreOffice leave beside an open workbook."""
    files = (path for path in folder.glob("*") if path.suffix.lower() in ENDINGS and path.is_file())
    return sorted(path for path in files if not path.name.startswith(("~$", ".")))


def _named_after(path: Path, sheet: Sheet) -> Sheet:
    """So that a place names its file. The plain workbook's sheets are known by their names, and keep them."""
    if Topic.named(sheet.name) not in (None, Topic.UNAVAILABLE, Topic.LESSONS, Topic.TIMETABLE):
        return sheet
    name = " - ".join(filter(None, (path.stem, sheet.name)))
    rows = {
        row: {at: cell._replace(sheet=name) for at, cell in cells.items()}
        for row, cells in sheet.rows.items()
    }
    covered = {place: cell._replace(sheet=name) for place, cell in sheet.covered.items()}
    return replace(sheet, name=name, rows=rows, covered=covered)


def attempt(material: Material, answers: Mapping[str, str], base: School | None = None) -> Outcome:
    """With no `base`, the file becomes a school of its own."""
    reading = Reading(material.sheets, answers, base)
    try:
        school = reading.school()
    except InputError as error:
        error.name_file(material.name)
        return Outcome(reading, error=error)
    notices = [*material.notices, *school.notices]
    if material.several and base and reading.covered:
        teachers = school.problem.of_kind(Kind.TEACHER)
        if silent := [t.name for t in teachers if t.id not in reading.covered and not t.vacant]:
            notices.append(Notice(_("There is no reply from {names}.").format(names=listing(silent, 40))))
    named = tuple(replace(notice, file=notice.file or material.name) for notice in notices)
    school = replace(school, notices=named, origin=school.origin if base else school.origin or "workbook")
    found = tuple(changes.between(base, school)) if base else ()
    return Outcome(reading, school, found)


def into(
    base: School, paths: Sequence[Path], answers: Mapping[str, str]
) -> tuple[School, tuple[Change, ...]]:
    """Raises what `attempt` returns. The notices say which answers would take what was kept out."""
    options = Options(answers)
    outcome = attempt(from_paths(paths, options), options, base)
    if outcome.school is None:
        raise outcome.error or AssertionError
    remedy = _("Not done; the answer {answer} does it.")
    offers = (offer for offer in outcome.reading.inquiry.offers.values() if not offer.taken)
    left = [Notice(f"{offer.message}.", remedy.format(answer=f"{offer.key}={offer.yes}")) for offer in offers]
    unused = [key for key in options.unused if key not in ("encoding", "separator")]
    left += (Notice(_("The option {key} was not used.").format(key=key)) for key in unused)
    return replace(outcome.school, notices=(*outcome.school.notices, *left)), outcome.changes
