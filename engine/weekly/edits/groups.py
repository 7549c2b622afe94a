"""Dividing a class."""

from collections.abc import Sequence
from itertools import count

from engine.errors import InputError
from engine.i18n import _
from engine.weekly.edits.draft import Draft
from engine.weekly.edits.names import folded
from engine.weekly.model import Kind


def divide(draft: Draft, identity: str, division: str, names: Sequence[str]) -> None:
    """Adds groups named after the class, such as "7A Girls". With no name, the division is a new one."""
    whole = draft.resources[identity]
    if len({folded(name) for name in names}) < 2:
        raise InputError(_("A division needs two groups or more."), _("Put commas between their names."))
    used = {resource.division for resource in draft.resources.values() if resource.parent == identity}
    numbered = (_("Division {number}").format(number=number) for number in count(1))
    division = division or next(name for name in numbered if name not in used)
    for name in names:
        full = name if folded(name).startswith(folded(whole.name)) else f"{whole.name} {name}"
        if draft.names.namesakes(Kind.CLASS, full):
            raise InputError(_("{name} is already in the list.").format(name=full), _("Give each its own."))
        draft.add_resource(Kind.CLASS, full, identity, division)
