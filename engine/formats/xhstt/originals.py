"""The ids and names of the instance that a school came from, which `extras` keep.

With them, a solution that we write also fits that instance. Any other school gets ids made up here.
"""

import json

from engine.project import AnyProject
from engine.weekly.model import Course, Problem

ID, TIMES, TYPE, NAME, HOLDER = "xhstt.id", "xhstt.times", "xhstt.type", "xhstt.name", "xhstt.role."
METADATA, NAMES = "xhstt.metadata", "xhstt.constraint-names"
"""These two are the project's; the others belong to the problem, a resource or a course."""


def instance_id(problem: Problem) -> str:
    return dict(problem.extras).get(ID, problem.name).strip() or "School"


def time_ids(problem: Problem) -> list[str]:
    """Those of the file, unless the week has changed."""
    match _stored(dict(problem.extras).get(TIMES)):
        case list(kept) if len(set(map(str, kept))) == len(kept) == problem.week.size:
            return list(map(str, kept))
    return [f"D{day + 1}P{period + 1}" for day, period in problem.week.slots]


def role_name(course: Course, position: int) -> str:
    """XHSTT tells the roles of an event apart by name alone."""
    names = [role.name or role.kind.capitalize() for role in course.roles]
    return names[position] if names.count(names[position]) == 1 else f"{names[position]} {position + 1}"


def kept_texts(project: AnyProject, key: str) -> dict[str, str]:
    found = _stored(project.extras.get(key))
    return {name: str(text) for name, text in found.items()} if isinstance(found, dict) else {}


def _stored(text: str | None) -> object:
    """What the reader kept as JSON. A workbook lets users spoil it, and nothing depends on it."""
    try:
        return json.loads(text or "null")
    except (ValueError, RecursionError):
        return None
