"""A whole document: the problem, its timetable and everything that is saved beside them."""

import importlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Generic, Literal

from engine.errors import Notice
from engine.solving.job import P, T
from engine.solving.method import Family

Kind = Literal["weekly", "semester"]
"""The two problem models, each named after its package."""


@dataclass(frozen=True)
class Version(Generic[P, T]):
    """A timetable kept under a name, with the data it was made for, so that later edits cannot spoil it."""

    name: str
    problem: P
    timetable: T
    saved: str = ""
    """When it was kept, in ISO 8601; empty if that is not known."""


@dataclass(frozen=True)
class Details:
    """What printed timetables and calendars say, and no rule depends on."""

    heading: str = ""
    """A line under the school's name, such as the term."""
    footer: str = ""
    logo: bytes = field(default=b"", repr=False)
    """The content of a PNG or JPEG file."""
    term_start: date | None = None
    term_end: date | None = None
    holidays: tuple[date, ...] = ()
    time_zone: str = ""
    """An IANA name. Empty means the local time of whoever opens the calendar."""


@dataclass(frozen=True)
class Project(Generic[P, T]):
    """Change one with `dataclasses.replace`."""

    problem: P = field(repr=False)
    timetable: T = field(repr=False)
    """It may have nothing placed."""
    versions: tuple[Version[P, T], ...] = field(default=(), repr=False)
    notices: tuple[Notice, ...] = field(default=(), compare=False)
    """What the reader had to say about the file. They are shown once and not saved."""
    unsupported: tuple[str, ...] = ()
    """What the file asks for and no rule honours. While there is any, no timetable counts as valid."""
    origin: str = ""
    """The name of the format that the data first came from."""
    details: Details = Details()
    answers: Mapping[str, str] = field(default_factory=dict)
    """Answers and column mappings given when importing, remembered for the next import."""
    extras: Mapping[str, str] = field(default_factory=dict, repr=False)
    """What a format needs in order to write its file back, under keys that start with its name."""

    @property
    def kind(self) -> Kind:
        return "semester" if type(self.problem).__module__.startswith("engine.semester") else "weekly"

    @property
    def family(self) -> Family[P, T]:
        """Imported on first use, so that opening a school never loads the other model."""
        family: Family[P, T] = importlib.import_module(f"engine.{self.kind}.family").FAMILY
        return family

    def with_timetable(self, timetable: T) -> "Project[P, T]":
        return replace(self, timetable=timetable)


AnyProject = Project[Any, Any]
