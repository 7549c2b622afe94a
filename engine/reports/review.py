"""Tables for checking a timetable: its rules, what it breaks, and everybody's load."""

from collections import Counter
from collections.abc import Iterator

from engine.i18n import _, ngettext, number
from engine.reports import figures
from engine.reports.rulers import Ruler
from engine.reports.shapes import Listing, one_line
from engine.solving.score import Cost

MOST_VIOLATIONS = 2000
"""Of one rule. A timetable that was never generated can break millions."""


def rules(ruler: Ruler) -> Iterator[Listing]:
    meetings = ruler.meetings
    if meetings.project.kind == "weekly":
        columns = _("Rule"), _("Applies to"), _("Settings"), _("Importance"), _("Cost")
        yield Listing(_("Rules"), columns, tuple(_school_rules(ruler)))
    else:
        rows = tuple(
            (meetings.editor.rule_title(name), float(cost.hard), float(cost.soft))
            for name, cost in meetings.board.score.rules.items()
        )
        yield Listing(_("Rules"), (_("Rule"), _("Times broken"), _("Cost")), rows)
    if unsupported := meetings.project.unsupported:
        rest = tuple((one_line(text),) for text in unsupported)
        yield Listing(_("In the file, but not applied"), (_("Rule"),), rest)


def _school_rules(ruler: Ruler) -> Iterator[tuple[str | float, ...]]:
    from engine.reports import rule_phrases as phrases
    from engine.weekly.edits.names import Names
    from engine.weekly.rules.always import ALWAYS

    problem = ruler.problem
    naming = phrases.Named(problem, Names(problem.resources))
    costs: Counter[tuple[str, int | None]] = Counter()
    for violation in ruler.meetings.board.score.violations:
        costs.update({(violation.rule, violation.entry): violation.cost})
    for entry, rule in [*((None, rule) for rule in ALWAYS), *enumerate(problem.rules)]:
        if not (rule.enabled and rule.weight):
            importance = _("Switched off")
        else:
            importance = (
                _("Must hold") if rule.hard else _("Weight {weight}").format(weight=number(rule.weight))
            )
        whom = phrases.selection(naming, rule.who) or phrases.everyone(phrases.kinds_of(type(rule)))
        settings = " · ".join(filter(None, (phrases.settings(naming, rule), rule.note)))
        yield _(rule.title), one_line(whom), one_line(settings), importance, float(costs[rule.name, entry])


def violations(ruler: Ruler) -> Iterator[Listing]:
    board, title = ruler.meetings.board, ruler.meetings.editor.rule_title
    listed = [each for each in board.score.violations if board.avoidable(each)]
    listed.sort(key=lambda each: (not each.hard, title(each.rule), -each.cost))
    seen: Counter[str] = Counter()
    rows = []
    for each in listed:
        seen[each.rule] += 1
        if seen[each.rule] <= MOST_VIOLATIONS:
            importance = _("Must hold") if each.hard else _("Preference")
            rows.append((importance, title(each.rule), one_line(each.message), float(each.cost)))
    notes = [_summary(board.score.cost, sum(each.hard for each in listed))]
    if fixed := board.score.soft - sum(each.cost for each in listed if not each.hard):
        notes.append(_("Every timetable has {cost} of it, which is not listed.").format(cost=number(fixed)))
    if len(rows) < len(listed):
        notes.append(_("Only the first {count} of each rule are listed.").format(count=MOST_VIOLATIONS))
    columns = _("Importance"), _("Rule"), _("What is wrong"), _("Cost")
    yield Listing(_("Broken rules"), columns, tuple(rows), " ".join(notes))


def _summary(cost: Cost, broken: int) -> str:
    hard = ngettext(
        "A rule that must hold is broken once.", "Rules that must hold are broken {count} times.", broken
    )
    first = hard.format(count=broken) if broken else _("Every rule that must hold is kept.")
    return first + " " + _("The preferences cost {cost}.").format(cost=number(cost.soft))


def statistics(ruler: Ruler) -> Iterator[Listing]:
    meetings = ruler.meetings
    headings = _("Lessons"), _("Not placed"), _("Days"), _("Longest day"), _("Gaps")
    for key in figures.COUNTED:
        if perspective := meetings.perspectives.get(key):
            rows = tuple(
                (
                    one_line(load.owner.name),
                    load.lessons,
                    load.unplaced,
                    load.days,
                    load.longest_day,
                    load.gaps or 0,
                )
                for load in figures.loads(ruler, list(perspective.owners))
            )
            width = None if meetings.project.kind == "weekly" else -1
            columns = (perspective.title, *headings)[:width]
            yield Listing(
                f"{_('Statistics')} · {perspective.everyone}", columns, tuple(row[:width] for row in rows)
            )
