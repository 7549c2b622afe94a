"""What the command line accepts, in the user's language."""

import argparse
import locale
import math
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from engine.formats.catalogue import FORMATS
from engine.i18n import LANGUAGES, N_, _, closest_language
from engine.solving.job import Mode
from engine.version import VERSION

MOST_WORKERS = 256

ARGPARSE_TEXTS = (
    N_("usage: "),
    N_("options"),
    N_("positional arguments"),
    N_("show this help message and exit"),
    N_("%(prog)s: error: %(message)s\n"),
    N_("argument %(argument_name)s: %(message)s"),
    N_("the following arguments are required: %s"),
    N_("unrecognized arguments: %s"),
    N_("expected one argument"),
    N_("not allowed with argument %s"),
    N_("invalid choice: %(value)r (choose from %(choices)s)"),
)


def language_of(argv: list[str]) -> str:
    """Found before parsing, because the help and the parser's errors are translated too."""
    words = [part for word in argv for part in (word.split("=") if word.startswith("--lang=") else [word])]
    if "--lang" in words[:-1]:
        return closest_language(words[words.index("--lang") + 1])
    variables = map(os.environ.get, ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    return closest_language(next(filter(None, variables), None) or locale.setlocale(locale.LC_CTYPE))


def parse(argv: list[str]) -> argparse.Namespace:
    with _argparse_translated():
        return _parser().parse_args(argv)


@contextmanager
def _argparse_translated() -> Iterator[None]:
    """argparse looks its own words up through this name, and Python ships no translations of them."""
    names = vars(argparse)
    original = names["_"]
    names["_"] = lambda text: _(text) if text in ARGPARSE_TEXTS else text
    try:
        yield
    finally:
        names["_"] = original


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="horarium-cli",
        description=_("Generates, checks and converts timetables."),
        epilog=_("Exit status: 0 done; 1 a hard rule is broken or no timetable exists; 2 bad input."),
        allow_abbrev=False,
    )
    parser.add_argument(
        "--version", action="version", version=f"Horarium {VERSION}", help=_("show the version")
    )
    parser.set_defaults(json=False, solution=None)
    _add_common(parser)
    commands = parser.add_subparsers(dest="command", required=True, metavar=_("COMMAND"))

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        own = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        own.add_argument("input", type=Path, metavar=_("INPUT"), help=_("a file in any format that is read"))
        _add_common(own)
        _add_pairs(own, "--answer", _("answer a question about the input"))
        own.add_argument(
            "--solution-number", type=_whole(1), metavar="N", help=_("which of a file's solutions, from 1")
        )
        solution = "solution" if name == "check" else "--solution"
        own.add_argument(
            solution,
            type=Path,
            nargs="?" if name == "check" else None,
            metavar=_("SOLUTION"),
            help=_("take the timetable from this file"),
        )
        return own

    _add_solve(command("solve", _("generate a timetable")))
    command("check", _("score a timetable and list the rules that it breaks"))
    _add_output(command("convert", _("write the same data in another format")), "output")
    _add_method(_add_limits(command("bound", _("prove how low the cost can go"))))
    _add_limits(command("explain", _("say why no timetable is possible")))
    _add_spreadsheets(commands.add_parser)
    return parser


def _add_spreadsheets(add: Callable[..., argparse.ArgumentParser]) -> None:
    summary = _("update a project from spreadsheets, or from a folder of replies")
    own = add("import", help=summary, description=summary, allow_abbrev=False)
    own.add_argument("input", type=Path, metavar=_("INPUT"), help=_("a file in any format that is read"))
    own.add_argument("files", type=Path, nargs="+", metavar=_("FILE"), help=_("a spreadsheet or a folder"))
    own.add_argument(
        "-o", "--output", type=Path, metavar=_("OUTPUT"), help=_("without it, only list what would change")
    )
    _add_pairs(own, "--answer", _("answer a question about the input"))
    _add_common(own)
    summary = _("write a blank workbook to fill in")
    own = add("template", help=summary, description=summary, allow_abbrev=False)
    own.add_argument("output", type=Path, metavar=_("OUTPUT"))
    _add_common(own)


def _add_common(parser: argparse.ArgumentParser) -> None:
    """Accepted before the command and after it."""
    unset = argparse.SUPPRESS
    parser.add_argument("--json", action="store_true", default=unset, help=_("print one JSON object"))
    parser.add_argument(
        "--lang", choices=LANGUAGES, default=unset, help=_("by default, the system's language")
    )


def _add_solve(parser: argparse.ArgumentParser) -> None:
    _add_output(parser, "-o", "--output")
    _add_method(_add_limits(parser))
    parser.add_argument("--seed", type=_whole(0), default=0, metavar="N", help=_("varies the search"))
    parser.add_argument(
        "--iterations",
        type=_whole(1),
        metavar="N",
        help=_("stop after so many steps; one worker then repeats"),
    )
    parser.add_argument("--first", action="store_true", help=_("stop once no hard rule is broken"))
    modes = parser.add_mutually_exclusive_group()
    for mode, summary in (
        (Mode.IMPROVE, _("start from the file's timetable")),
        (Mode.FEWEST_CHANGES, _("mend the file's timetable, moving as few lessons as possible")),
    ):
        modes.add_argument(
            f"--{mode}", dest="mode", action="store_const", const=mode, default=Mode.FRESH, help=summary
        )


def _add_output(parser: argparse.ArgumentParser, *names: str) -> None:
    output = parser.add_argument(
        *names, type=Path, metavar=_("OUTPUT"), help=_("its ending picks the format")
    )
    output.required = True
    formats = ", ".join(known.name for known in FORMATS if known.writes)
    parser.add_argument("--to", metavar=_("FORMAT"), help=_("one of: {names}").format(names=formats))
    _add_pairs(parser, "--option", _("a setting of the output format"))


def _add_limits(parser: argparse.ArgumentParser) -> argparse.ArgumentParser:
    parser.add_argument(
        "--time-limit", type=_seconds, metavar=_("SECONDS"), help=_("for the whole run; by default, 60")
    )
    parser.add_argument(
        "--workers", type=_whole(1, MOST_WORKERS), metavar="N", help=_("by default, one for each core")
    )
    return parser


def _add_method(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--method", metavar=_("NAME"), help=_("by default, auto"))
    _add_pairs(parser, "--setting", _("a setting of the method"))


def _add_pairs(parser: argparse.ArgumentParser, name: str, summary: str) -> None:
    parser.add_argument(name, type=_pair, action="append", default=[], metavar=_("KEY=VALUE"), help=summary)


def _pair(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not (key and equals):
        raise argparse.ArgumentTypeError(_('"{text}" is not of the form key=value').format(text=text))
    return key, value


def _whole(least: int, most: int = 2**63 - 1) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if text.isdecimal() and len(text) < 20 and least <= int(text) <= most:
            return int(text)
        message = _("Give a whole number from {least} to {most}.")
        raise argparse.ArgumentTypeError(message.format(least=least, most=most))

    return convert


def _seconds(text: str) -> float:
    try:
        seconds = float(text.replace(",", "."))
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError(
            _('"{text}" is not a number of seconds above zero').format(text=text)
        )
    return seconds
