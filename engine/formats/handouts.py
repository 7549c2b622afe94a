"""The options that every format for handing out shares: which parts, whose, and in what colours."""

from collections.abc import Sequence

from engine.errors import InputError
from engine.formats.interface import Target, refused_option
from engine.i18n import _, listing, ngettext
from engine.reports.contents import REVIEWS, Contents
from engine.reports.shapes import Report
from engine.weekly.edits.names import folded, split_names


def chosen_parts(contents: Contents, target: Target, usual: Sequence[str], known: Sequence[str]) -> list[str]:
    """The option `by`."""
    given = target.options.get("by")
    if given is None:
        return contents.usual(*usual, among=known)
    parts = list(dict.fromkeys(given.lower().replace(",", " ").split()))
    if not parts or not set(parts) <= set(known):
        raise refused_option("by", given, _("Choose one or more of: {names}.").format(names=", ".join(known)))
    return parts


def chosen_owners(contents: Contents, target: Target, parts: Sequence[str]) -> set[str] | None:
    """The option `only`, as ids."""
    given = target.options.get("only")
    if given is None:
        return None
    owners = [owner for part in parts for owner in contents.owners(part)]
    known = {folded(owner.name) for owner in owners}
    chosen: set[str] = set()
    for name in split_names(given, lambda text: folded(text) in known) or [given]:
        exact = {owner.id for owner in owners if owner.name == name}
        found = exact or {owner.id for owner in owners if folded(owner.name) == folded(name)}
        if not found:
            names = listing(list(dict.fromkeys(owner.name for owner in owners)), 30)
            raise InputError(
                _('There is no timetable of "{name}" among those asked for.').format(name=name),
                _("Choose one or more of: {names}.").format(names=names) if names else "",
            )
        chosen |= found
    return chosen


def progress(contents: Contents) -> tuple[bool, str]:
    """Whether any lesson is placed, and a warning unless all are."""
    board = contents.meetings.board
    count = sum(len(card.lessons) for card in board.tray())
    text = ngettext(
        "{count} lesson is not placed, and is left out.",
        "{count} lessons are not placed, and are left out.",
        count,
    )
    return count < len(board.lessons()), text.format(count=count) if count else ""


def check_placed(contents: Contents, target: Target) -> None:
    """Refuses a timetable with nothing in it, and warns of one that is unfinished."""
    placed, warning = progress(contents)
    if not placed:
        raise nothing_placed()
    if warning:
        target.warn(warning)


def nothing_placed() -> InputError:
    return InputError(
        _("No lesson is placed, so there is no timetable to hand out."), _("Generate the timetable first.")
    )


def chosen_report(contents: Contents, target: Target, *usual: str) -> Report:
    parts = chosen_parts(contents, target, usual, list(contents.parts))
    only = chosen_owners(contents, target, parts)
    if not parts or not set(parts) <= set(REVIEWS):
        check_placed(contents, target)
    if only is not None and "by" not in target.options:
        parts = [part for part in parts if part in contents.meetings.perspectives] or parts
    report = contents.report(parts, only, target.options.choice("colours", ("yes", "no")) == "yes")
    if not report.chapters:
        raise nothing_chosen()
    return report


def nothing_chosen() -> InputError:
    return InputError(_("None of those asked for has a placed lesson."), _("Choose other timetables."))
