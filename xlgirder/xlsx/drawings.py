"""Updating the copies of cell values that charts and linked text boxes store."""

import html
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from xlgirder.xlsx.cells import encode, number_text
from xlgirder.xlsx.worksheet import Piece, attributes, element


class Source(NamedTuple):
    """The cells that a chart's series or a linked text box refers to, in a template that is filled many times.

    It says whether filling can change those cells, and how to get their values in one filled copy.
    """

    changes: bool
    """Whether filling can change any of the cells."""
    read: Callable[[Sequence[Any]], list[Any]] | None
    """A function that gives the cells' values in one copy, or None if only a recalculation can give them."""


Lookup = Callable[[str], Source]

_REFERENCE = element("numRef|strRef|multiLvlStrRef|datalabelsRange|dlblFTEntry|numDim|strDim")
_CACHE = element("numCache|strCache|multiLvlStrCache|dlblRangeCache|dlblFieldTableCache|lvl")
_FORMULA, _FORMAT, _SHAPE, _FIELD, _TEXT = map(element, ("f", "formatCode", "sp", "fld", "t"))


def _cache(p: str, kind: str, code: str, read: Callable[[Sequence[Any]], list[Any]]) -> Piece:
    end = f"</{p}v></{p}pt>"

    @cache
    def frame(count: int) -> tuple[str, list[str], str]:
        starts = [f'<{p}pt idx="{index}"><{p}v>' for index in range(count)]
        return f'<{p}{kind}Cache>{code}<{p}ptCount val="{count}"/>', starts, f"</{p}{kind}Cache>"

    def fill(values: Sequence[Any]) -> str:
        cells = read(values)
        head, starts, tail = frame(len(cells))
        parts = [head]
        for start, value in zip(starts, cells, strict=True):
            if type(value) is float and math.isfinite(value):
                parts += start, number_text(value), end
            elif value is not None:
                sort, text = encode(value)
                if kind == "str" or sort == "n":
                    parts += start, text, end
        return "".join(parts) + tail

    return fill


def chart_pieces(xml: str, lookup: Lookup) -> Iterator[Piece]:
    """Yield a chart's XML in pieces, so that the cell values which it stores can be renewed in each filled workbook.

    A piece is fixed text, or a function that writes a series' values for one workbook. `lookup` says which cells a
    reference means. Stored values that only a recalculation could give are dropped.
    """
    done = 0
    for found in _REFERENCE.finditer(xml):
        content = found["content"] or ""
        formula = _FORMULA.search(content)
        if not formula:
            continue
        source = lookup(html.unescape(formula["content"] or ""))
        if not source.changes and _CACHE.search(content):
            continue
        yield xml[done : found.start("content") + formula.end()]
        if source.read and found["name"] in ("numRef", "strRef"):
            code = _FORMAT.search(content)
            yield _cache(found["prefix"], found["name"][:3], code[0] if code else "", source.read)
        yield _CACHE.sub("", content[formula.end() :])
        done = found.end("content")
    yield xml[done:]


def _shown(read: Callable[[Sequence[Any]], list[Any]]) -> Piece:
    def fill(values: Sequence[Any]) -> str:
        value = read(values)[0]
        return "" if value is None else encode(f"{value:.6g}" if isinstance(value, float) else str(value))[1]

    return fill


def shape_pieces(xml: str, lookup: Lookup) -> Iterator[Piece]:
    """Yield a drawing's XML in pieces, so that text boxes linked to cells can be renewed in each filled workbook.

    A piece is fixed text, or a function that writes one text box's value for one workbook. A text box whose value only
    a recalculation could give is left empty.
    """
    done = 0
    for shape in _SHAPE.finditer(xml):
        link = attributes(shape["attributes"]).get("textlink")
        field = _FIELD.search(xml, shape.start(), shape.end())
        text = _TEXT.search(xml, field.start(), field.end()) if field else None
        if link and text and (source := lookup(html.unescape(link))).changes:
            yield f"{xml[done : text.start()]}<{text['prefix']}t>"
            if source.read:
                yield _shown(source.read)
            yield f"</{text['prefix']}t>"
            done = text.end()
    yield xml[done:]
