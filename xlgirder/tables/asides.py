"""The text of an .xlsx sheet that is outside its cells: comments, text boxes, and the printed header and footer."""

import html
import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from xlgirder.tables.table import Aside
from xlgirder.xlsx.cells import Position, position_of
from xlgirder.xlsx.package import Package, Sheet

_PRINTED = re.compile(rb"<(?:\w+:)?(?:odd|even|first)(Header|Footer)\b[^>]*>([^<]+)")
#: A font, a colour, a size or a field, in a printed header.
_CODE = re.compile(r'&(?:"[^"]*"|K\w{6}|\d+|[^LCR])')
#: Excel starts a comment with its author's name, on a line of its own.
_AUTHOR = re.compile(r"\A.{0,60}:\r?\n")


def _text(element: Element) -> str:
    return "".join(run.text or "" for run in element.iterfind(".//{*}t"))


def comment(text: str, row: int, column: int) -> Aside:
    """Return a cell's comment as an `Aside`, without its author's name. `row` and `column` count from 1."""
    return Aside(_AUTHOR.sub("", text), "a comment", row, column - 1)


def format_asides(labels: Mapping[Position, str]) -> Iterator[Aside]:
    """Yield the words that number formats add to text cells, such as "(MN)", so that they are read like comments.

    Each label is yielded once for each column, at the first cell that shows the label.
    """
    firsts = {(column, label): row for (row, column), label in sorted(labels.items(), reverse=True)}
    for (column, label), row in firsts.items():
        yield Aside(f"({label.strip('()[], ')})", "a cell's format", row, column - 1)


def xlsx_asides(package: Package, sheet: Sheet, xml: bytes) -> Iterator[Aside]:
    """Yield a sheet's comments, text boxes, and printed header and footer. `xml` is the worksheet's XML."""
    for _, kind, part in package.links(sheet.part):
        if kind == "comments":
            for each in package.tree(part).iterfind(".//{*}comment"):
                yield comment(_text(each), *position_of(each.get("ref", "A1").partition(":")[0]))
        elif kind == "drawing":
            for line in package.tree(part).iterfind(".//{*}txBody/{*}p"):
                yield Aside(_text(line), "a text box")
    for place, text in _PRINTED.findall(xml, max(0, xml.rfind(b"sheetData"))):
        for section in re.split("&[LCR]", _CODE.sub("", html.unescape(text.decode(errors="replace")))):
            yield Aside(section, f"the printed {place.decode().lower()}")
