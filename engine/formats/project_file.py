"""The `.horarium` file: UTF-8 JSON with a format version, holding the whole document."""

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from engine import limits
from engine.errors import InputError, Notice
from engine.formats import files
from engine.formats.codec import Codec, Form, Mismatch
from engine.formats.interface import Source, Target
from engine.formats.stored_models import StoredModel, stored_model
from engine.formats.text import line_place
from engine.i18n import _
from engine.project import AnyProject, Details, Kind, Project, Version

Json = dict[str, Any]

SIGNATURE = "horarium"
MIGRATIONS: tuple[Callable[[Json], Json], ...] = ()
"""The first turns a document of version 1 into version 2, and so on. Adding one raises the version."""


@dataclass(frozen=True)
class _Beside:
    """All that the file holds apart from problems and timetables."""

    kind: Kind
    origin: str = ""
    unsupported: tuple[str, ...] = ()
    details: Details = field(default_factory=Details)
    answers: Mapping[str, str] = field(default_factory=dict)
    extras: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class _Label:
    """Of a named version."""

    name: str
    saved: str = ""


@cache
def _form(record: type) -> Form:
    return Codec({}).form(record)


def format_version() -> int:
    return len(MIGRATIONS) + 1


def recognises(source: Source) -> bool:
    """A damaged project is claimed too, so that it is called damaged and not read as a list of lessons."""
    if source.path.suffix.lower() == ".horarium" and "\0" in source.head and not source.zip_names:
        return True
    return re.match(r'[\s\ufeff]*\{\s*("|$)', source.head) is not None


def read(source: Source) -> AnyProject:
    document = _current(_parse(source))
    parts = {key: document.pop(key, None) for key in ("problem", "timetable")}
    versions = document.pop("versions", [])
    beside: _Beside = _decode(_form(_Beside), document)
    model = stored_model(beside.kind)
    notices: list[Notice] = []
    problem, timetable = _read_pair(model, parts, None, notices)
    if type(versions) is not list or any(type(version) is not dict for version in versions):
        raise files.damaged("versions")
    limits.VERSIONS.check(len(versions))
    kept = []
    for position, version in enumerate(versions):
        parts = {key: version.pop(key, None) for key in ("problem", "timetable")}
        above = ("versions", str(position))
        label: _Label = _decode(_form(_Label), version, *above)
        kept.append(Version(label.name, *_read_pair(model, parts, problem, notices, *above), label.saved))
    shared = {name: value for name, value in vars(beside).items() if name != "kind"}
    return Project(problem, timetable, tuple(kept), tuple(notices), **shared)


def _parse(source: Source) -> Json:
    _check_size(source.data)
    try:
        document: Json = json.loads(source.data)
    except json.JSONDecodeError as error:
        raise files.damaged(line_place(error.lineno)) from None
    except RecursionError:
        raise limits.NESTING.refusal() from None
    except ValueError:
        raise files.damaged() from None
    if type(document) is not dict or document.pop("format", None) != SIGNATURE:
        raise InputError(_("This is not a Horarium project."), _("Choose another file."))
    return document


def _check_size(data: bytes) -> None:
    limits.FILE_SIZE.check(len(data) / limits.MEGABYTE)
    limits.VALUES.check(sum(map(data.count, (b",", b"[", b"{"))))


def _current(document: Json) -> Json:
    version = document.pop("version", None)
    if type(version) is not int or version < 1:
        raise files.damaged("version")
    if version > format_version():
        raise InputError(
            _("This project was saved by a newer version of Horarium."), _("Update Horarium to open it.")
        )
    for migrate in MIGRATIONS[version - 1 :]:
        document = migrate(document)
    return document


def _read_pair(
    model: StoredModel, parts: Json, problem: Any, notices: list[Notice], *above: str
) -> tuple[Any, Any]:
    """A problem and its timetable. `problem` stands in if the parts have none."""
    if problem is None or parts["problem"] is not None:
        problem = _decode(model.problem, parts["problem"], *above, "problem")
        model.validate(problem)
    stored = _decode(model.timetable, parts["timetable"], *above, "timetable")
    timetable = model.fit(problem, stored)
    if timetable is not stored:
        message = _("The timetable did not match the data, so some lessons were added or taken off it.")
        notices.append(Notice(message, _("Look at the unplaced lessons."), place="/".join(above)))
    return problem, timetable


def _decode(form: Form, value: object, *above: str) -> Any:
    try:
        return form.decode(value)
    except Mismatch as mismatch:
        remedy = _(
            "The project is damaged or comes from a newer version. Use another copy, or update Horarium."
        )
        raise InputError(str(mismatch), remedy, place="/".join((*above, *mismatch.path))) from None


def write(project: AnyProject, target: Target) -> bytes:
    """Refuses what `read` would, so that a good file is never replaced by one that cannot be opened."""
    model = stored_model(project.kind)
    model.validate(project.problem)
    beside = _Beside(
        project.kind, project.origin, project.unsupported, project.details, project.answers, project.extras
    )
    document = {
        "format": SIGNATURE,
        "version": format_version(),
        **_form(_Beside).encode(beside),
        "problem": model.problem.encode(project.problem),
        "timetable": model.timetable.encode(project.timetable),
        "versions": [_write_version(model, version, project.problem) for version in project.versions],
    }
    data = (_lay_out(document, 0) + "\n").encode("utf-8", "replace")
    limits.VERSIONS.check(len(project.versions))
    _check_size(data)
    return data


def _write_version(model: StoredModel, version: Version[Any, Any], current: object) -> Json:
    stored: Json = _form(_Label).encode(_Label(version.name, version.saved))
    if version.problem != current:
        model.validate(version.problem)
        stored["problem"] = model.problem.encode(version.problem)
    return stored | {"timetable": model.timetable.encode(version.timetable)}


_compact = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


def _lay_out(value: object, depth: int) -> str:
    """One teacher, course or lesson a line, so that two files can be compared."""
    if depth > 2 or not value or not isinstance(value, dict | list):
        return _compact(value)
    if isinstance(value, dict):
        brackets, lines = (
            "{}",
            [f"{_compact(key)}: {_lay_out(item, depth + 1)}" for key, item in value.items()],
        )
    else:
        brackets, lines = "[]", [_compact(item) for item in value]
    indent = "\n" + " " * depth
    return f"{brackets[0]}{indent} " + f",{indent} ".join(lines) + indent + brackets[1]
