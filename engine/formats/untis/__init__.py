"""Untis's GPU001.TXT: a line for each class and teacher in each period of a finished timetable."""

from engine.formats.interface import Source, Target
from engine.formats.untis.lines import recognises
from engine.project import AnyProject

__all__ = ["read", "recognises", "write"]


def read(source: Source) -> AnyProject:
    from engine.formats.untis import reader  # Telling that a file is not Untis's does not wait for it.

    return reader.read(source)


def write(project: AnyProject, target: Target) -> bytes:
    from engine.formats.untis import writer

    return writer.write(project, target)
