"""Each teacher's week in figures."""

from collections import Counter

from engine.editing import Owner, Table
from engine.i18n import _
from engine.solving.score import Score
from engine.weekly.model import Kind
from engine.weekly.primitives import Layout, Track


def busy_times(layout: Layout, resource: str) -> set[int]:
    return {time for atom in layout.problem.atoms_of[resource] for time in layout.on(Track(atom))}


def gaps(layout: Layout, busy: set[int]) -> set[int]:
    """The idle times between the first and last lesson of each day and shift."""
    found: set[int] = set()
    for shift in layout.week.by_shift:
        if taught := busy.intersection(shift):
            found.update(time for time in shift if min(taught) < time < max(taught) and time not in busy)
    return found


def teachers(layout: Layout, score: Score) -> Table | None:
    costs: Counter[str] = Counter()
    for violation in score.violations:
        if not violation.hard:
            costs.update(dict.fromkeys(violation.resources, violation.cost))
    rows = []
    for teacher in layout.problem.of_kind(Kind.TEACHER):
        busy = busy_times(layout, teacher.id)
        days = {layout.week.slots[time].day for time in busy}
        figures = len(busy), len(days), len(gaps(layout, busy)), float(costs[teacher.id])
        rows.append((Owner(teacher.id, teacher.name), figures))
    return Table((_("Teacher"), _("Lessons"), _("Days"), _("Gaps"), _("Cost")), tuple(rows)) if rows else None
