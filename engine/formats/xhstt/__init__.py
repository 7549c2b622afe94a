"""XHSTT, the XML archive of the high school timetabling benchmark (Post, Kingston and others)."""

from engine.formats.xhstt.reader import read, read_solution
from engine.formats.xhstt.writer import write

__all__ = ["read", "read_solution", "write"]
