"""Choosing where a girder's flanges might change size: where the moment falls to some fraction of the greatest in
that row of Sections.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from xlgirder.girder.assessment import Assessment
from xlgirder.girder.design.brief import SIZES, Piece
from xlgirder.girder.design.symmetry import mirrored

#: Flanges may change size where the moment falls to one of these shares of the greatest in their row of Sections.
_SHARES = (0.5, 0.65, 0.8)
#: Flanges change at multiples of the first length, and no plate is shorter than the second, in metres and feet.
_LENGTHS = {"SI": (0.25, 2.0), "US": (1.0, 6.0)}
#: The most changes in one row of Sections for each span that it covers.
_IN_A_SPAN = 4


def _changes(piece: Piece, result: Assessment, share: float, symmetric: bool) -> list[float]:
    """Return the positions in one length of girder where the moment passes `share` of its greatest value there.

    They are rounded to a step, and kept clear of the supports and of each other. If `symmetric`, only those in the
    girder's left half are returned.
    """
    girder, x, (step, shortest) = result.girder, result.effects.x, _LENGTHS[result.girder.system]
    cells = np.flatnonzero((x[:-1] >= piece.start) & (x[1:] <= piece.end))
    moments = np.abs(result.effects.M).max(axis=(0, 2))[cells]
    heavy = moments >= share * moments.max()
    found, middle = [piece.start], (girder.start + girder.end) / 2
    for at in np.flatnonzero(np.diff(heavy)).tolist():
        # A change moves away from the heavy flange, and keeps clear of a support.
        steps = (x[cells[at + 1]] - girder.start) / step
        place = round(girder.start + step * float(np.ceil(steps) if heavy[at] else np.floor(steps)), 9)
        others = [found[-1], piece.end, *([mirrored(girder, place)] if symmetric else [])]
        is_clear = all(abs(place - one.x) >= shortest / 2 for one in girder.supports)
        if (
            min(abs(place - other) for other in others) >= shortest
            and is_clear
            and not (symmetric and place > middle)
        ):
            found.append(place)
    return found[1 : 1 + _IN_A_SPAN * len(girder.spans)]


def partings(pieces: Sequence[Piece], result: Assessment, symmetric: bool) -> Iterator[list[Piece]]:
    """Yield different ways to split the girder into lengths, so that flanges to be designed can change size.

    `result` is a design with no such changes.
    """
    seen: list[set[float]] = [set()]
    for share in _SHARES:
        places = {
            x for one in pieces if one.open & {*SIZES[2:]} for x in _changes(one, result, share, symmetric)
        }
        if symmetric:
            places |= {mirrored(result.girder, x) for x in places}
        if places not in seen:
            seen.append(places)
            parts = []
            for one in pieces:
                cuts = sorted({one.start, one.end, *(x for x in places if one.start < x < one.end)})
                parts += [one._replace(start=start, end=end) for start, end in pairwise(cuts)]
            yield parts
