"""FET's data file in its official mode. What each constraint means was learnt by asking `fet-cl`."""

from engine.formats.fet.reader import read
from engine.formats.interface import Target
from engine.project import AnyProject

__all__ = ["read", "write"]


def write(project: AnyProject, target: Target) -> bytes:
    from engine.formats.fet import writer  # Opening a file does not wait for it.

    return writer.write(project, target)
