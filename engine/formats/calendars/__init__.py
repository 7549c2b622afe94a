"""iCalendar files: one for each teacher and class, in a folder or a zip archive, or one for them all."""

from collections.abc import Collection, Mapping, Sequence
from itertools import starmap
from pathlib import Path

from engine.editing import Owner
from engine.formats import handouts
from engine.formats.calendars.events import Writer
from engine.formats.calendars.term import Term
from engine.formats.folders import file_names, zipped
from engine.formats.interface import Target
from engine.i18n import _
from engine.project import AnyProject
from engine.reports.contents import Contents
from engine.reports.meetings import Meeting
from engine.reports.shapes import Entry, one_line


def write(project: AnyProject, target: Target) -> bytes | Mapping[Path, bytes]:
    contents = Contents(project)
    parts = handouts.chosen_parts(
        contents, target, ("class", "teacher"), list(contents.meetings.perspectives)
    )
    return calendars(contents, target, parts, handouts.chosen_owners(contents, target, parts))


def calendars(
    contents: Contents, target: Target, parts: Sequence[str], only: Collection[str] | None
) -> bytes | Mapping[Path, bytes]:
    """The target's ending says which: `.ics`, `.zip`, or any other for a folder."""
    handouts.check_placed(contents, target)
    writer = Writer(contents, Term(contents.project, target), target.options)
    meetings, school = contents.meetings, one_line(contents.project.problem.name)
    chosen = [
        (meetings.perspectives[part].title, owner)
        for part in parts
        for owner in meetings.busy(part)
        if only is None or owner.id in only
    ]
    if not chosen:
        raise handouts.nothing_chosen()
    ending = "" if target.path.is_dir() else target.path.suffix.lower()
    if ending == ".ics" and len(chosen) > 1:
        if only is None:
            target.warn(
                _("This one calendar holds everybody's lessons."),
                _("For a calendar for each teacher and class, save as .zip."),
            )
        return writer.calendar(school or _("Timetable"), "", _together(contents, [x for _kind, x in chosen]))
    files: dict[str, bytes] = {}
    for name, (_kind, owner) in zip(file_names(starmap(_title, chosen), ".ics"), chosen, strict=True):
        title = " — ".join(filter(None, (one_line(owner.name), school)))
        files[name] = writer.calendar(title, owner.id, meetings.of(owner.id))
    if ending == ".ics":
        return files.popitem()[1]
    return zipped(files) if ending == ".zip" else {target.path / name: data for name, data in files.items()}


def _title(kind: str, owner: Owner) -> str:
    name = one_line(owner.name)
    return name if name.startswith(f"{kind} ") else f"{kind} {name}"


def _together(contents: Contents, owners: Sequence[Owner]) -> list[Meeting]:
    """Each lesson once, with all its names."""
    found: dict[object, Meeting] = {}
    for owner in owners:
        for span, entry, weeks in contents.meetings.of(owner.id):
            if (span, entry.lessons) not in found:
                lines = tuple(map(one_line, contents.meetings.board.card(entry.lessons[0]).lines))
                found[span, entry.lessons] = Meeting(
                    span, Entry(entry.title, lines, "", entry.lessons), weeks
                )
    return list(found.values())
