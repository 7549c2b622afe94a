"""What can be handed out of one project, and the report of what is chosen."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

from engine.editing import Owner
from engine.i18n import N_, _
from engine.project import AnyProject
from engine.reports import grids, review
from engine.reports.agenda import agenda
from engine.reports.meetings import Meetings
from engine.reports.rulers import ruler_for
from engine.reports.shapes import Chapter, Report, one_line
from engine.reports.tints import tints

SCHOOL = "school"
TITLES = {
    "class": N_("By class"),
    "teacher": N_("By teacher"),
    "room": N_("By room"),
    "group": N_("By group"),
    "year": N_("By year"),
    "subject": N_("By subject"),
    "course": N_("By course"),
    "student": N_("By student"),
    "other": N_("By resource"),
}
SIDE_BY_SIDE = {"all-teachers": "teacher", "all-rooms": "room"}
REVIEWS = {
    "rules": (N_("Rules"), review.rules),
    "violations": (N_("Broken rules"), review.violations),
    "statistics": (N_("Statistics"), review.statistics),
}
"""They are worth printing even with nothing placed."""
TABLES = {"list": (N_("List by day"), agenda), **REVIEWS}


class Contents:
    """A *part* is a perspective such as `class`, owners side by side such as `school`, or a table."""

    def __init__(self, project: AnyProject) -> None:
        self.project = project
        self.meetings = Meetings(project)
        self.ruler = ruler_for(self.meetings)
        self._chapters: dict[tuple[str, frozenset[str] | None], Chapter] = {}

    @cached_property
    def _side_by_side(self) -> dict[str, str]:
        known = self.meetings.perspectives
        main = [key for key in ("class", "room", "teacher", "course") if key in known][:1]
        others = {part: key for part, key in SIDE_BY_SIDE.items() if key in known}
        return dict.fromkeys([SCHOOL] if main else [], "".join(main)) | others

    @cached_property
    def parts(self) -> dict[str, str]:
        """Each with its title."""
        known = self.meetings.perspectives
        titles = {key: _(TITLES[key]) if key in TITLES else each.title for key, each in known.items()}
        titles |= {part: known[key].everyone for part, key in self._side_by_side.items()}
        if self._side_by_side.get(SCHOOL) == "class":
            titles[SCHOOL] = _("Whole school")
        elif SCHOOL in titles:
            titles[SCHOOL] = _("Whole timetable")
        return titles | {key: _(title) for key, (title, _make) in TABLES.items()}

    def usual(self, *wanted: str, among: Collection[str] | None = None) -> list[str]:
        """Those of the parts that are on offer. A term's courses or a list of exams stand in for classes."""
        known = self.parts if among is None else among
        stand_in = next((key for key in ("course", "list", "subject") if key in known), "")
        parts = (stand_in if part in ("class", SCHOOL) and part not in known else part for part in wanted)
        return [part for part in dict.fromkeys(parts) if part in known]

    def owners(self, part: str) -> tuple[Owner, ...]:
        perspective = self.meetings.perspectives.get(self._side_by_side.get(part, part))
        return perspective.owners if perspective else ()

    def chapter(self, part: str, only: Collection[str] | None = None) -> Chapter:
        key = part, None if only is None or part in TABLES else frozenset(only)
        if key not in self._chapters:
            self._chapters[key] = self._chapter(*key)
        return self._chapters[key]

    def _chapter(self, part: str, only: frozenset[str] | None) -> Chapter:
        title = self.parts[part]
        if part in TABLES:
            return Chapter(part, title, listings=tuple(TABLES[part][1](self.ruler)))
        perspective = self._side_by_side.get(part, part)
        owners = self.meetings.busy(perspective, only)
        if part in self._side_by_side:
            made = list(grids.overviews(self.ruler, title, owners, by_shift=perspective == "class"))
        else:
            made = [grids.owner_grid(self.ruler, owner) for owner in owners]
        return Chapter(part, title, tuple(grid for grid in made if grid.rows))

    def report(
        self, parts: Sequence[str], only: Collection[str] | None = None, colours: bool = True
    ) -> Report:
        """`only` holds owners' ids. Without it, whoever has no placed lesson is left out."""
        chapters = (self.chapter(part, only) for part in parts)
        filled = tuple(chapter for chapter in chapters if chapter.grids or chapter.listings)
        keys = dict.fromkeys(
            [*self.meetings.editor.colours(), *(owner.name for owner in self.owners("class"))]
        )
        cells = (cell for chapter in filled for grid in chapter.grids for cell in grid.cells)
        keys |= dict.fromkeys(entry.colour for cell in cells for entry in cell.entries)
        details = self.project.details
        details = replace(details, heading=one_line(details.heading), footer=one_line(details.footer))
        return Report(
            one_line(self.project.problem.name), details, filled, tints(list(keys)) if colours else {}
        )
