"""One web page that needs no other file, no network and no script."""

import base64
from collections import defaultdict
from collections.abc import Iterator, Mapping
from html import escape

import resources
from engine.formats import handouts
from engine.formats.interface import Target
from engine.i18n import _, language, number
from engine.project import AnyProject
from engine.reports.contents import SCHOOL, Contents
from engine.reports.shapes import Cell, Grid, Listing, Report

POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
PICTURES = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpeg"}


def write(project: AnyProject, target: Target) -> bytes:
    return page(handouts.chosen_report(Contents(project), target, "class", "teacher", "room", SCHOOL))


def page(report: Report) -> bytes:
    return "\n".join(_lines(report)).encode("utf-8")


def _lines(report: Report) -> Iterator[str]:
    classes = {key: f"t{at}" for at, key in enumerate(report.tints)}
    title = report.school or _("Timetable")
    yield f'<!DOCTYPE html>\n<html lang="{language()}">\n<head>\n<meta charset="utf-8">'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    yield f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
    yield f"<title>{escape(report.title or title)}</title>\n<style>"
    yield (resources.FOLDER / "web_page.css").read_text(encoding="utf-8")
    yield from (f".{classes[key]} {{ background: #{tint}; }}" for key, tint in report.tints.items())
    yield '</style>\n</head>\n<body>\n<header id="top">'
    for start, kind in PICTURES.items():
        if report.details.logo.startswith(start):
            picture = base64.b64encode(report.details.logo).decode()
            yield f'<img alt="" src="data:image/{kind};base64,{picture}">'
    yield f"<div><h1>{escape(title)}</h1><p>{escape(report.details.heading)}</p></div>\n</header>\n<nav>"
    tables: list[tuple[str, Grid | Listing]] = []
    for chapter in report.chapters:
        both: tuple[Grid | Listing, ...] = (*chapter.grids, *chapter.listings)
        own = [(f"{chapter.key}-{at}", table) for at, table in enumerate(both, 1)]
        links = " ".join(f'<a href="#{name}">{escape(table.title)}</a>' for name, table in own)
        yield f"<h2>{escape(chapter.title)}</h2><p>{links}</p>"
        tables += own
    yield "</nav>\n<main>"
    for name, table in tables:
        yield f'<section id="{name}">\n<a class="up" href="#top">{escape(_("Back to the list"))}</a>'
        yield f'<p class="school">{escape(report.title)}</p><h2>{escape(table.title)}</h2>'
        if table.note:
            yield f'<p class="note">{escape(table.note)}</p>'
        yield '<div class="frame">'
        yield from _grid(table, classes) if isinstance(table, Grid) else _listing(table)
        yield "</tbody></table></div>\n</section>"
    yield f"</main>\n<footer>{escape(report.details.footer)}</footer>\n</body>\n</html>\n"


def _heads(names: tuple[str, ...]) -> str:
    return "".join(f'<th scope="col">{escape(name)}</th>' for name in names)


def _grid(grid: Grid, classes: Mapping[str, str]) -> Iterator[str]:
    by_row: dict[int, list[Cell]] = defaultdict(list)
    for cell in grid.cells:
        by_row[cell.row].append(cell)
    days = {rows.start: (name, len(rows)) for name, rows in grid.sections() if name}
    yield f'<table class="grid" style="min-width: {6 * len(grid.columns) + 8}em">'
    yield '<col class="day">' * bool(days) + '<col class="period">'
    yield f'<thead><tr><th colspan="{1 + bool(days)}">{escape(grid.corner)}</th>'
    yield f"{_heads(grid.columns)}</tr></thead><tbody>"
    for at, row in enumerate(grid.rows):
        start = "<tr>"
        if at in days:
            name, height = days[at]
            start = f'<tr class="first"><th class="day" rowspan="{height}"><span>{escape(name)}</span></th>'
        if row.is_break:
            width = len(grid.columns) + 1
            yield f'{start}<td class="break" colspan="{width}">{escape(row.caption)}</td></tr>'
        else:
            cells = "".join(_cell(cell, classes) for cell in by_row[at])
            yield f'{start}<th scope="row">{escape(row.label)}<small>{row.clock}</small></th>{cells}</tr>'


def _cell(cell: Cell, classes: Mapping[str, str]) -> str:
    span = f' rowspan="{cell.height}"' if cell.height > 1 else ""
    tints = [classes.get(entry.colour, "") for entry in cell.entries]
    lessons = (
        f'<div class="{tint}"><b>{escape(entry.title)}</b>'
        + "".join(f"<small>{escape(line)}</small>" for line in (*entry.lines, cell.clock) if line)
        + "</div>"
        for entry, tint in zip(cell.entries, tints, strict=True)
    )
    look = "closed" if cell.closed else tints[0] if len(set(tints)) == 1 else ""
    return (f'<td class="{look}"' if look else "<td") + f"{span}>{''.join(lessons)}</td>"


def _listing(listing: Listing) -> Iterator[str]:
    yield f'<table class="list"><thead><tr>{_heads(listing.columns)}</tr></thead><tbody>'
    for row in listing.rows:
        cells = (
            f"<td>{escape(value)}</td>"
            if isinstance(value, str)
            else f'<td class="number">{number(value)}</td>'
            for value in row
        )
        yield f"<tr>{''.join(cells)}</tr>"
