"""Notes on the names that an edit brought into the school, pointing out any that looks like a slip."""

import re

from engine.i18n import N_, _, listing
from engine.weekly.edits import Draft
from engine.weekly.edits.names import folded
from engine.weekly.model import Kind

ADDED = {
    Kind.TEACHER: N_("Added to the teachers: {names}."),
    Kind.CLASS: N_("Added to the classes: {names}."),
    Kind.ROOM: N_("Added to the rooms: {names}."),
    Kind.STUDENT: N_("Added to the students: {names}."),
    Kind.OTHER: N_("Added to the equipment: {names}."),
}
ALIKE = 80
"""How close two teachers' names are, out of 100, before one is taken for a slip of the other."""
MOST_COMPARED = 200


def newcomers(draft: Draft) -> list[str]:
    notes = []
    for kind, text in ADDED.items():
        # New resources come last, so each is compared with all that were there before it.
        of_kind = [resource for resource in draft.resources.values() if resource.kind is kind]
        new = [at for at, resource in enumerate(of_kind) if resource.id not in draft.before.resource]
        names = [resource.name for resource in of_kind]
        if new:
            notes.append(_(text).format(names=listing([names[at] for at in new])))
            bare = [_bare(name) for name in names]
            for at in new[:MOST_COMPARED]:
                if (other := _alike(kind, bare[at], bare[:at])) is not None and names[other] != names[at]:
                    notes.append(
                        _('Is "{name}" a slip for "{other}"?').format(name=names[at], other=names[other])
                    )
                    break
    return notes


def _bare(name: str) -> str:
    """The same for "6º A", "6° A" and "6A"."""
    return re.sub(r"\W", "", folded(re.sub("[ºª]", "", name)))


def _alike(kind: Kind, name: str, others: list[str]) -> int | None:
    from rapidfuzz import fuzz, process

    # Classes, rooms and numbered posts are alike on purpose.
    least = ALIKE if kind is Kind.TEACHER and not re.search(r"\d", name) else 100
    found = process.extractOne(name, others, scorer=fuzz.ratio, score_cutoff=least)
    return None if found is None else found[2]
