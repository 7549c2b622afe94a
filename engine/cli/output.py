"""A result as JSON for programs, or as sentences for people."""

import errno
import os
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from engine.errors import InputError, Notice
from engine.formats.interface import OpenQuestions
from engine.i18n import N_, _, number
from engine.solving.result import Result, Status
from engine.solving.score import Score

MOST_LISTED = 20
"""Violations in a summary. `check --json` has them all."""

VERDICTS = {
    Status.OPTIMAL: N_("No hard rule is broken, and no timetable can be better."),
    Status.FEASIBLE: N_("No hard rule is broken."),
    Status.INCOMPLETE: N_("This timetable does not keep every hard rule."),
    Status.INFEASIBLE: N_("No timetable can keep every hard rule."),
    Status.UNKNOWN: N_("No valid timetable is known, and nothing proves that none exists."),
}


def _plain(value: Fraction) -> int | float:
    return value.numerator if value.denominator == 1 else float(value)


def as_json(result: Result[Any, Any], with_violations: bool) -> dict[str, object]:
    """The keys that apply."""
    report: dict[str, object] = {"status": result.status.value}
    if score := result.score:
        report |= {"hard": score.hard, "soft": _plain(score.soft)}
    if result.bound is not None:
        report["bound"] = _plain(result.bound)
    report["seconds"] = round(result.seconds, 3)
    if result.first_feasible_seconds is not None:
        report["first_feasible_seconds"] = round(result.first_feasible_seconds, 3)
    if score:
        report["rules"] = {
            name: {"hard": cost.hard, "soft": _plain(cost.soft)} for name, cost in score.rules.items()
        }
    if result.causes or result.status is Status.INFEASIBLE:
        report["causes"] = [
            {"message": cause.message, "remedies": [remedy.message for remedy in cause.remedies]}
            for cause in result.causes
        ]
    if score and with_violations:
        report["violations"] = [
            {"rule": found.rule, "hard": found.hard, "cost": _plain(found.cost), "message": found.message}
            for found in score.violations
        ]
    return report


def as_lines(result: Result[Any, Any], with_soft: bool) -> Iterator[str]:
    if result.status is not Status.UNKNOWN or result.bound is None:
        yield _(VERDICTS[result.status])
    yield from _findings(result, with_soft)


def as_unsolved(result: Result[Any, Any], usual_method: bool) -> Iterator[str]:
    """For a search that found neither a valid timetable nor a proof that there is none."""
    yield _("The search ended before it found a timetable that keeps every hard rule.")
    yield from _findings(replace(result, bound=result.bound or None), with_soft=False)
    yield ""
    yield _("Allow more time, or run horarium-cli explain to see whether any timetable exists.")
    if not usual_method:
        yield _("Without --method, a first timetable usually comes sooner.")


def _findings(result: Result[Any, Any], with_soft: bool) -> Iterator[str]:
    for cause in result.causes:
        yield f"- {cause.message}"
        yield from (f"    * {remedy.message}" for remedy in cause.remedies)
    if result.bound is not None and result.status in (Status.FEASIBLE, Status.UNKNOWN):
        yield _("No valid timetable can have a soft cost below {bound}.").format(bound=number(result.bound))
    if result.score:
        yield from _table(result.score)
        yield from _violations(result.score, with_soft)


def _table(score: Score) -> Iterator[str]:
    costs = [*((name, cost) for name, cost in score.rules.items() if any(cost)), (_("Total"), score.cost)]
    rows = [(_("Rule"), _("Hard cost"), _("Soft cost"))]
    rows += [(name, str(cost.hard), number(cost.soft)) for name, cost in costs]
    first, second, third = (max(map(len, column)) for column in zip(*rows, strict=True))
    yield ""
    yield from (f"{name:<{first}}  {hard:>{second}}  {soft:>{third}}" for name, hard, soft in rows)


def _violations(score: Score, with_soft: bool) -> Iterator[str]:
    listed = [found for found in score.violations if found.hard or with_soft]
    listed.sort(key=lambda found: (not found.hard, -found.cost))
    if listed:
        yield ""
    for found in listed[:MOST_LISTED]:
        yield f"{'!' if found.hard else '-'} {found.message}"
    if len(listed) > MOST_LISTED:
        yield _("… and {count} more, which check --json lists.").format(count=len(listed) - MOST_LISTED)


def show(text: str) -> None:
    """Whoever closes the pipe has seen enough. Windows calls that an invalid argument."""
    try:
        print(text, flush=True)
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or Python complains on leaving.


def tell(line: str) -> None:
    print(line, file=sys.stderr)


def warn(notices: Iterable[Notice]) -> None:
    for notice in notices:
        tell(_("Warning: {message}").format(message=notice))


def refuse(error: InputError) -> None:
    """Each open question is followed by the options that would answer it."""
    questions = error.questions if isinstance(error, OpenQuestions) else ()
    for position, notice in enumerate(error.notices):
        tell(str(notice))
        for question in questions[position : position + 1]:
            for value, label in question.choices or (("…", ""),):
                tell(f'    --answer "{question.key}={value}"  {label}'.rstrip())
