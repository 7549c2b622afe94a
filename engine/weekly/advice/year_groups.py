"""Who counts as a class where pupils are listed as years, their classes, and those classes' subgroups."""

from engine.editing import Owner, Perspective
from engine.i18n import _
from engine.weekly.model import Problem


def regrouped(problem: Problem, known: dict[str, Perspective]) -> dict[str, Perspective]:
    """Clashes are counted by the smallest sets of pupils, but people read a timetable by class."""
    pupils = [each for each in problem.resources if each.kind == "class" and each.parent is None]
    members = {member for each in pupils for member in each.members}
    if not members:
        return known
    parts = {member for each in pupils if each.id in members for member in each.members}
    owners: dict[str, list[Owner]] = {"class": [], "group": [], "year": []}
    covered: set[str] = set()
    for each in pupils:
        key = "group" if each.id in parts else "year" if each.members and each.id not in members else "class"
        if key == "class" and each.members:
            # Pupils drawn from classes that came before, for a language say, are not one more class.
            key = "group" if covered.issuperset(each.members) else key
            covered.update(each.members)
        owners[key].append(Owner(each.id, each.name))
    if "group" in known:
        owners["group"] = list(dict.fromkeys([*known["group"].owners, *owners["group"]]))
    titles = {
        "class": (_("Class"), _("All classes")),
        "group": (_("Group"), _("All groups")),
        "year": (_("Year"), _("All years")),
    }
    return known | {key: Perspective(key, *titles[key], tuple(own)) for key, own in owners.items() if own}
