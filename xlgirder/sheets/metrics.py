"""Estimating how many lines a text wraps to, since no spreadsheet fits the height of a merged row by itself."""

import re
from functools import lru_cache

from xlgirder.calc.printers import subscripts

#: Widths of Arial's characters, as shares of the type's size, rounded up. The rest are as wide as a digit.
_WIDTHS = {
    character: width
    for characters, width in (
        ("ijl'|ι", 0.23),
        (" .,:;!/ftI[]", 0.28),
        ("()-r·²³{}", 0.34),
        ("⁰¹⁴⁵⁶⁷⁸⁹⁻°*τ", 0.4),
        ("cksvxyzJελνγ^", 0.5),
        ("×−+=<>≤≥≠√FTZLσ", 0.61),
        ("ABEKPSVXY&πΔ", 0.68),
        ("CDHNRUwψ", 0.73),
        ("GOQΦω", 0.8),
        ("mM%", 0.86),
        ("W—@", 1.0),
    )
    for character in characters
}
_DIGIT = 0.56
#: A subscript is set two points larger, and then shrunk by the spreadsheet.
_SUBSCRIPT = 0.8
#: Points in one unit of a column's width. That is on the screen; in print there is 6% more room.
_POINTS, _MARGIN = 5.25, 3.0


def _width(word: str, marked: bool) -> float:
    runs = subscripts(word) if marked else [(word, False)]
    return sum(sum(_WIDTHS.get(c, _DIGIT) for c in run) * (_SUBSCRIPT if low else 1) for run, low in runs)


@lru_cache(maxsize=4096)
def lines(text: str, width: float, size: float = 9, *, marked: bool = True) -> int:
    """Return how many lines a text of `size` points wraps to, in a cell whose column width is `width`.

    If `marked`, `_` starts a subscript.
    """
    room, count = (width * _POINTS - _MARGIN) / size, 0
    for paragraph in text.split("\n"):
        count, used = count + 1, 0.0
        for word in re.findall(r" *[^ ]+", paragraph):
            needed = _width(word, marked)
            if used and used + needed > room:
                count, used, needed = count + 1, 0.0, _width(word.lstrip(), marked)
            count, used = count + int((used + needed) // room), (used + needed) % room
    return count
