"""FET's data file in its official mode. What each constraint means was learnt by asking `fet-cl`."""

from engine.formats.fet.reader import read

__all__ = ["read"]
