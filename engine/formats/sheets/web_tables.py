"""The tables of a web page, which is what many school systems hand out under the name of an .xls file."""

import re
from html.parser import HTMLParser

from engine import limits
from engine.formats import text
from engine.formats.interface import Source
from engine.formats.sheets.cells import MOST_MERGED_CELLS, Area, Sheet

_LINES = {"br", "p", "div", "h1", "h2", "h3", "h4", "caption", "li"}


def read(source: Source) -> list[Sheet]:
    content = text.decode(source.data, source.options.get("encoding"))
    limits.ROWS.check(content.count("<tr") + content.count("<TR"))
    limits.ELEMENTS.check(content.count("<") - content.count("</"))
    page = _Page()
    page.feed(content)
    page.close()
    return [Sheet.of("", ((*place, page.texts[place]) for place in sorted(page.texts)), page.merged)]


class _Page(HTMLParser):
    """Lays the tables one under another, with each heading between them on a row of its own."""

    def __init__(self) -> None:
        super().__init__()
        self.texts: dict[tuple[int, int], str] = {}
        self.merged: list[Area] = []
        self._taken: set[tuple[int, int]] = set()
        self._row = self._column = 0
        self._open: tuple[int, int] | None = None
        self._silent = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._silent = tag in ("style", "script", "title")
        if tag in ("row", "cell"):
            self._excel_tag(
                tag, {name: int(size) for name, size in attrs if size and re.fullmatch("[0-9]{1,3}", size)}
            )
        elif tag == "tr":
            self._row, self._column, self._open = self._row + 1, 0, None
        elif tag in ("td", "th"):
            spans = {
                name: int(size) for name, size in attrs if size and re.fullmatch("[1-9][0-9]{0,2}", size)
            }
            self._begin_cell(spans.get("rowspan", 1), spans.get("colspan", 1))
        elif tag in _LINES and self._open:
            self.texts[self._open] += "\n"

    def _excel_tag(self, tag: str, sizes: dict[str, int]) -> None:
        """Excel 2003's XML is such a table under other names."""
        if tag == "row":
            self._row, self._column, self._open = self._row + 1, 0, None
        else:
            self._column = max(self._column, sizes.get("ss:index", 0) - 1)
            self._begin_cell(sizes.get("ss:mergedown", 0) + 1, sizes.get("ss:mergeacross", 0) + 1)

    def _begin_cell(self, height: int, width: int) -> None:
        row, column = max(self._row, 1), self._column + 1
        while (row, column) in self._taken:
            column += 1
        limits.COLUMNS.check(column)
        self._open, self._column = (row, column), column + width - 1
        self.texts[self._open] = ""
        if height * width > 1:
            MOST_MERGED_CELLS.check(len(self._taken) + height * width)
            self.merged.append((row, column, row + height - 1, self._column))
            self._taken.update(
                (row + down, column + across) for down in range(height) for across in range(width)
            )

    def handle_endtag(self, tag: str) -> None:
        self._silent = False
        if tag in ("td", "th", "tr", "cell", "table", "caption", "h1", "h2", "h3", "h4"):
            self._open = None
        if tag == "table":
            self._row += 1

    def handle_data(self, data: str) -> None:
        if self._silent or not (self._open or data.strip()):
            return
        if self._open is None:
            self._row += 1
            self._open = (self._row, 1)
        self.texts[self._open] = self.texts.get(self._open, "") + re.sub(r"\s+", " ", data)
