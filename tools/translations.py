"""Holds the catalogues against the source: `python -m tools.translations [--unused] [PATH...]`.

Missing entries go to standard output, ready to paste into a `.po` file. Faults go to standard error.
"""

import argparse
import ast
import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parents[1]
SOURCES = (ROOT / "engine", ROOT / "gui", ROOT / "resources")
CATALOGUES = ROOT / "resources" / "translations"
TEXT_ARGUMENTS = {"_": 1, "N_": 1, "ngettext": 2}
PLACEHOLDER = re.compile(r"\{\{|\}\}|(\{[^{}]*\})|%(\(\w+\))[sr]")


@dataclass(frozen=True)
class Message:
    text: str
    plural: str = ""


@dataclass(frozen=True)
class Findings:
    missing: list[Message]
    faults: list[str]
    unused: list[str]


def marked_calls(paths: Iterable[Path]) -> Iterator[tuple[str, list[ast.expr]]]:
    """The place and the text arguments of each call that marks text for translation."""
    for path in paths:
        for file in sorted(path.rglob("*.py")) if path.is_dir() else [path]:
            calls = [
                node for node in ast.walk(ast.parse(file.read_bytes(), file)) if isinstance(node, ast.Call)
            ]
            for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
                name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
                if name in TEXT_ARGUMENTS and call.args:
                    yield f"{file}:{call.lineno}", call.args[: TEXT_ARGUMENTS[name]]


def literal(node: ast.expr) -> str | None:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def is_assembled(node: ast.expr) -> bool:
    """Text put together before it is looked up can never be found in a catalogue."""
    formatted = isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "format"
    return formatted or isinstance(node, ast.JoinedStr | ast.BinOp)


def extract(paths: Iterable[Path]) -> tuple[list[Message], list[str]]:
    messages: dict[Message, None] = {}
    faults = []
    for place, arguments in marked_calls(paths):
        if any(map(is_assembled, arguments)):
            faults.append(f"{place}: fill placeholders after translating, not before")
        elif isinstance(choice := arguments[0], ast.IfExp):
            messages |= {
                Message(text): None for node in (choice.body, choice.orelse) if (text := literal(node))
            }
        elif all(texts := [literal(node) or "" for node in arguments]):
            messages[Message(*texts)] = None
    return list(messages), faults


def placeholders(text: str) -> set[str]:
    return {braces or percent for braces, percent in PLACEHOLDER.findall(text)} - {""}


def forms(entry: polib.POEntry) -> tuple[str, ...]:
    return tuple(text for _index, text in sorted(entry.msgstr_plural.items())) or (entry.msgstr,)


def keeps_placeholders(entry: polib.POEntry) -> bool:
    """A singular may spell its count out, so it need only stay within the English placeholders."""
    *singular, last = map(placeholders, forms(entry))
    wanted = placeholders(entry.msgid_plural or entry.msgid)
    return last == wanted and all(used <= wanted | placeholders(entry.msgid) for used in singular)


def examine(sources: Iterable[Path], language_folder: Path) -> Findings:
    """Faults in the catalogues are reported only for text that the sources use."""
    messages, faults = extract(sources)
    used = {message.text for message in messages}
    first_seen: dict[str, tuple[str, str]] = {}
    plurals = set()
    unused = []
    for path in sorted(language_folder.glob("*.po")):
        for entry in polib.pofile(path.read_text(encoding="utf-8")).translated_entries():
            if entry.msgid not in used:
                unused.append(f"{path.name}: {entry.msgid!r} is not used")
                continue
            if not keeps_placeholders(entry):
                faults.append(f"{path.name}: the placeholders of {entry.msgid!r} differ in its translation")
            if entry.msgid_plural:
                plurals.add(entry.msgid)
            text = forms(entry)[0]
            file, other = first_seen.setdefault(entry.msgid, (path.name, text))
            if other != text:
                faults.append(f"{entry.msgid!r} is {other!r} in {file} but {text!r} in {path.name}")
    missing = [
        message for message in messages if message.text not in (plurals if message.plural else first_seen)
    ]
    return Findings(missing, faults, unused)


def as_entry(message: Message) -> str:
    entry = polib.POEntry(msgid=message.text)
    if message.plural:
        entry.msgid_plural, entry.msgstr_plural = message.plural, {0: "", 1: ""}
    return entry.__unicode__(wrapwidth=0)


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.translations", description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=SOURCES, metavar="PATH")
    parser.add_argument("--unused", action="store_true", help="also list entries that no source file uses")
    arguments = parser.parse_args(argv)
    status = 0
    for folder in sorted(path for path in CATALOGUES.iterdir() if path.is_dir()):
        findings = examine(arguments.paths, folder)
        faults = findings.faults + (examine(SOURCES, folder).unused if arguments.unused else [])
        for message in findings.missing:
            print(as_entry(message))
        for fault in faults:
            print(fault, file=sys.stderr)
        print(f"{folder.name}: {len(findings.missing)} missing, {len(faults)} faults", file=sys.stderr)
        status |= bool(findings.missing or faults)
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
