"""Opens and saves any format: input is told by its content, output by its ending."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from engine.errors import InputError, Notice
from engine.formats import files, safe_xml
from engine.formats.catalogue import FORMATS
from engine.formats.interface import SOLUTION_NUMBER, Format, Options, Source, Target
from engine.formats.text import line_place
from engine.i18n import _
from engine.project import AnyProject, Project
from engine.solving.job import P, T


def open_source(path: Path, options: Mapping[str, str] | None = None) -> Source:
    try:
        return Source(path, files.read_bytes(path), Options(options))
    except InputError as error:
        error.name_file(str(path))
        raise


def read(path: Path, options: Mapping[str, str] | None = None) -> AnyProject:
    return read_source(open_source(path, options))


def read_source(source: Source) -> AnyProject:
    with reading(source):
        found = recognise(source)
        if not found.reads:
            raise InputError(
                _("This file holds a timetable without the data that it belongs to."),
                _("Open the problem's file first, and give this one as its solution."),
            )
        project: AnyProject = found.code.read(source)
        notices = (*project.notices, *_unused(source.options))
    named = tuple(notice if notice.file else replace(notice, file=str(source.path)) for notice in notices)
    return replace(project, origin=project.origin or found.name, notices=named)


def read_solution(
    project: Project[P, T], path: Path, options: Mapping[str, str] | None = None
) -> Project[P, T]:
    """The project with the timetable of another file: a bare solution, or a copy of the same problem."""
    source = open_source(path, options)
    with reading(source):
        for found in _by_preference(project):
            if found.reads_solutions and found.recognises(source):
                timetable = found.code.read_solution(source, project)
                return replace(
                    project, timetable=timetable, notices=project.notices + _unused(source.options)
                )
        other = read_source(source) if recognise(source).reads else None
        if other is None or _nameless(other) != _nameless(project):
            raise InputError(
                _("This timetable belongs to other data."), _("Check this file by itself instead.")
            )
    return replace(project, timetable=other.timetable, notices=project.notices + other.notices)


def _nameless(project: AnyProject) -> object:
    """Its problem, less the names that a reader may make up in the language of the moment."""
    problem = project.problem
    if project.kind != "weekly":
        return problem
    return replace(
        problem,
        week=replace(problem.week, days=tuple(replace(day, name="") for day in problem.week.days)),
        resources=tuple(replace(resource, name="", tags=frozenset()) for resource in problem.resources),
        courses=tuple(replace(course, subject="", features=frozenset()) for course in problem.courses),
    )


def recognise(source: Source) -> Format:
    if not source.data.strip():
        raise InputError(_("The file is empty."), _("Use another copy of it, or save it again."))
    source.zip_names  # noqa: B018 (no library may see an archive before it is checked)
    for candidate in FORMATS:
        if (candidate.reads or candidate.reads_solutions) and candidate.recognises(source):
            return candidate
    titles = ", ".join(_(candidate.title) for candidate in FORMATS if candidate.reads)
    raise InputError(
        _("This is not a kind of file that Horarium reads."), _("It reads: {names}.").format(names=titles)
    )


@contextmanager
def reading(source: Source) -> Iterator[None]:
    """Adds the file's name, and an element's line, to the errors raised inside."""
    try:
        yield
    except InputError as error:
        if isinstance(error, safe_xml.ElementError) and not error.notices[0].file:
            line = safe_xml.line_of(source.text, source.xml, error.element)
            if line is not None:
                notice = error.notices[0]
                error.notices = (replace(notice, place=f"{line_place(line)}, {notice.place}"),)
        error.name_file(str(source.path))
        raise


def writable_formats(project: AnyProject) -> list[Format]:
    return [candidate for candidate in _by_preference(project) if candidate.writes]


def output_format(project: AnyProject, path: Path, name: str | None = None) -> Format:
    candidates = writable_formats(project)
    for candidate in candidates:
        if candidate.name == name if name else path.suffix.lower() in candidate.endings:
            return candidate
    if name:
        message = _('This data cannot be written in the format "{name}".').format(name=name)
        choices = {candidate.name for candidate in candidates}
    else:
        message = _("The ending of this name is not that of a format for this data.")
        choices = {ending for candidate in candidates for ending in candidate.endings}
    raise InputError(
        message, _("Choose one of: {names}.").format(names=", ".join(sorted(choices))), str(path)
    )


def check_output(project: AnyProject, path: Path, name: str | None = None) -> None:
    """Refuses, before a long search, an output that could not be written after it."""
    inside = output_format(project, path, name).fills_folders and files.is_folder(path)
    files.check_writable(files.unused_path(path / "trial") if inside else path)


def render(project: AnyProject, target: Target, name: str | None = None) -> Mapping[Path, bytes]:
    """The content of each file that saving would write."""
    try:
        content = output_format(project, target.path, name).code.write(project, target)
    except InputError as error:
        error.name_file(str(target.path))
        raise
    return {target.path: content} if isinstance(content, bytes) else content


def write(
    project: AnyProject, path: Path, name: str | None = None, options: Mapping[str, str] | None = None
) -> tuple[Notice, ...]:
    """Saves the project, and returns what the user should know about the result."""
    if not output_format(project, path, name).fills_folders:
        files.refuse_folder(path)
    target = Target(path, Options(options))
    contents = render(project, target, name)
    if any(file.parent == path for file in contents):
        files.make_folder(path)
    files.write_files(contents)
    return (*target.notices, *_unused(target.options))


def _by_preference(project: AnyProject) -> list[Format]:
    """The formats for this kind of problem, those akin to where it came from first."""
    fitting = [candidate for candidate in FORMATS if project.kind in candidate.kinds]
    return sorted(fitting, key=lambda candidate: project.origin not in (candidate.name, *candidate.follows))


def _unused(options: Options) -> tuple[Notice, ...]:
    if SOLUTION_NUMBER in options.unused and options.integer(SOLUTION_NUMBER) != 1:
        raise InputError(_("This file does not hold several solutions."), _("Leave the solution number out."))
    return tuple(Notice(_("The option {key} was not used.").format(key=key)) for key in options.unused)
