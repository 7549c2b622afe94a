"""Reads the command line, runs one command and turns its outcome into text and an exit status."""

import gc
import io
import json
import os
import sys
import threading
import traceback
from argparse import Namespace
from dataclasses import replace

from engine import api
from engine.cli import arguments, output, spreadsheets
from engine.cli.commands import COMMANDS, AnyResult, Run
from engine.errors import InputError
from engine.i18n import _, set_language
from engine.solving.result import Status
from engine.solving.stop import Stop

DONE, BROKEN, BAD_INPUT, FAULT, INTERRUPTED = 0, 1, 2, 3, 130


def main(argv: list[str] | None = None) -> int:
    """With no arguments it is the program, and does not wait for a solver that is deaf to its stop rule."""
    status = _status(sys.argv[1:] if argv is None else argv)
    if argv is None and any(
        not thread.daemon and thread is not threading.current_thread() for thread in threading.enumerate()
    ):
        sys.stderr.flush()
        os._exit(status)
    return status


def _status(argv: list[str]) -> int:
    clock = Stop()
    gc.set_threshold(100_000)  # Reading makes a million objects and no garbage; looking for it cost a fifth.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A legacy code page must not turn a name into a crash.
            stream.reconfigure(errors="backslashreplace")
    set_language(arguments.language_of(argv))
    try:
        return _execute(arguments.parse(argv), clock)
    except SystemExit as usage:
        return BAD_INPUT if usage.code else DONE
    except InputError as error:
        output.refuse(error)
        return BAD_INPUT
    except MemoryError:
        output.tell(_("The computer ran out of memory. Close other programs, or use fewer workers."))
        return FAULT
    except KeyboardInterrupt:
        output.tell(_("Interrupted."))
        return INTERRUPTED
    except Exception:
        # Python's own status for this is 1, which would pass for a finished run with a broken rule.
        traceback.print_exc()
        output.tell(_("This is a fault in Horarium. Please report it with the text above."))
        return FAULT


def _execute(given: Namespace, clock: Stop) -> int:
    if given.command in spreadsheets.COMMANDS:
        report, lines = spreadsheets.COMMANDS[given.command](given)
        output.show(json.dumps(report, indent=1) if given.json else "\n".join(lines))
        return DONE
    project = api.load(
        given.input,
        answers=dict(given.answer),
        solution=given.solution,
        solution_number=given.solution_number,
    )
    output.warn(project.notices)
    for requirement in project.unsupported:
        output.tell(_("Not honoured, so no timetable counts as valid: {what}").format(what=requirement))
    run = Run(given, project, clock, list(project.notices))
    result = COMMANDS[given.command](run)
    output.show(
        json.dumps(_report(run, result), indent=1) if given.json else "\n".join(_summary(run, result))
    )
    broken = result and (result.status is Status.INFEASIBLE or _is_invalid(result))
    return BROKEN if broken else DONE


def _is_invalid(result: AnyResult) -> bool:
    return result.score is not None and result.status not in (Status.OPTIMAL, Status.FEASIBLE)


def _report(run: Run, result: AnyResult | None) -> dict[str, object]:
    seconds, command = run.clock.elapsed, run.arguments.command
    report: dict[str, object] = {"seconds": round(seconds, 3)}
    if result:
        report = output.as_json(replace(result, seconds=seconds), with_violations=command == "check")
    if command == "explain":
        report.setdefault("causes", [])
    extras = {
        "output": str(getattr(run.arguments, "output", "")),
        "unsupported": list(run.project.unsupported),
        "warnings": list(map(str, run.notices)),
    }
    return report | {key: value for key, value in extras.items() if value}


def _summary(run: Run, result: AnyResult | None) -> list[str]:
    command = run.arguments.command
    if command == "explain" and result and result.score:
        return [_("A timetable that keeps every hard rule exists.")]
    unsolved = result is not None and result.status in (Status.INCOMPLETE, Status.UNKNOWN)
    if command == "solve" and result and unsolved and not run.project.unsupported:
        lines = [*output.as_unsolved(result, usual_method=run.arguments.method in (None, "auto"))]
    else:
        lines = [*output.as_lines(result, with_soft=command == "check")] if result else []
    if path := getattr(run.arguments, "output", None):
        lines += [*[""] * bool(lines), _("Wrote {path}.").format(path=path)]
    return lines
