"""Shear and moment diagrams along a girder."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlgirder.tables.records import Numbers

#: Two positions that are closer than this share of the girder's length are the same position.
SAME = 1e-9


class Diagram(NamedTuple):
    """A shear or moment diagram, with the values `y` at the positions `x`.

    It is straight between positions. A position that is given twice holds the two sides of a jump.
    """

    x: Numbers
    y: Numbers

    def extremes(self, nodes: Numbers) -> tuple[Numbers, Numbers]:
        """Return the diagram's least and greatest values in each interval between neighbouring `nodes`.

        Where the diagram jumps at a node, each interval sees only its own side of the jump.
        """
        near = SAME * (self.x[-1] - self.x[0])
        starts, ends = nodes[:-1] + near, nodes[1:] - near
        edges = np.interp([starts, ends], self.x, self.y)
        low, high = edges.min(axis=0), edges.max(axis=0)
        span = np.searchsorted(starts, self.x) - 1
        inside = (span >= 0) & (self.x < ends[span])
        np.minimum.at(low, span[inside], self.y[inside])
        np.maximum.at(high, span[inside], self.y[inside])
        return low, high


def diagrams(x: Numbers, y: Numbers, in_order: bool = False) -> list[Diagram]:
    """Return the shears or moments `y` at the stations `x` as a list: one diagram, or an envelope's lower and upper.

    Two rows at an inner station are the two sides of a jump, if at most half the stations have two rows, or if
    `in_order` says that such rows are known to be the left side and then the right. Any other repeated stations make
    the column an envelope.
    """
    stations, first, counts = np.unique(x, return_index=True, return_counts=True)
    few = 2 * (counts == 2).sum() <= len(stations)
    if counts.max() <= 2 and counts[0] == counts[-1] == 1 and (few or in_order):
        return [Diagram(x, y)]
    return [Diagram(stations, extreme.reduceat(y, first)) for extreme in (np.minimum, np.maximum)]


def either_side(lines: Sequence[Diagram], stations: Numbers) -> Numbers:
    """Return each diagram's value just before and just after each station, with the axes (diagram, station, side)."""
    near = SAME * (stations[-1] - stations[0])
    return np.array([np.interp(np.add.outer(stations, [-near, near]), *line) for line in lines])
