"""The XML that aSc TimeTables exports and imports: the 2012 dialect, and for reading the older one too."""

from engine.formats.asc.reader import read
from engine.formats.asc.writer import write

__all__ = ["read", "write"]
