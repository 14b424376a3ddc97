"""Choosing the places of stiffeners along a girder so as to have the fewest panels."""

from typing import NamedTuple

import numpy as np

from xlgirder.calc.entries import Flags, Numbers
from xlgirder.girder.checks.workings import Indexes

#: What a panel costs. It is more than any sum of utilisations, so that the count of panels comes first.
_PANEL = 1000.0
#: Whether a panel of the kind in the row may be followed by one of the kind in the column. The kinds are plain,
#: an end panel too long to anchor a tension field, and a panel that leans on its tension field.
_MAY_FOLLOW = np.array([[1, 1, 1], [1, 1, 0], [1, 0, 1]], dtype=bool)


class Ways(NamedTuple):
    """The candidate panels, each from the possible stiffener numbered `first` to the one numbered `last`.

    A choice of stiffeners is a chain of these panels from stiffener 0 to stiffener `goal`.
    """

    first: Indexes
    last: Indexes
    #: How many panels each stands for. It is two where the panel has a mirror image.
    counts: Indexes
    goal: int


class Route(NamedTuple):
    """A chain of candidate panels from the girder's left end, with the cost of their utilisations."""

    #: The index of the furthest stiffener that can be reached, and the indexes of the panels that lead there.
    reached: int
    panels: list[int]
    cost: float


def _cheapest(ways: Ways, kinds: Indexes, usable: Flags, costs: Numbers, add: bool) -> Route:
    """Return the chain of `usable` panels that reaches furthest, with the fewest panels and then the least cost.

    A chain's cost is the sum of its panels' `costs` if `add` is true, and otherwise the greatest of them.
    """
    size = ways.goal + 1
    chosen = np.flatnonzero(usable)
    chosen = chosen[np.argsort(ways.last[chosen], kind="stable")]
    bounds = np.searchsorted(ways.last[chosen], np.arange(size + 1))
    score, came = np.full((size, 3), np.inf), np.zeros((size, 3, 2), dtype=int)
    score[0, 0] = 0
    for node in range(1, size):
        into = chosen[bounds[node] : bounds[node + 1]]
        options = np.where(_MAY_FOLLOW.T[kinds[into]], score[ways.first[into]], np.inf)
        before = options.min(axis=1)
        reached = np.isfinite(before)
        into, options, before = into[reached], options[reached], before[reached]
        total = _PANEL * ways.counts[into] + (
            before + costs[into] if add else np.maximum(before, before // _PANEL * _PANEL + costs[into])
        )
        for kind in set(kinds[into].tolist()):
            best = int(np.argmin(np.where(kinds[into] == kind, total, np.inf)))
            score[node, kind], came[node, kind] = total[best], (into[best], options[best].argmin())
    node = furthest = int(np.flatnonzero(np.isfinite(score).any(axis=1))[-1])
    kind, panels = score[node].argmin(), []
    cost = float(score[node, kind] % _PANEL)
    while node:
        panel, kind = came[node, kind].tolist()
        node = int(ways.first[panel])
        panels.append(panel)
    return Route(furthest, panels[::-1], cost)


def best_route(ways: Ways, used: Numbers, long_end: Flags, field: Flags) -> Route:
    """Return the chain of fewest panels whose utilisations `used` are at most 1, and of those the least utilised.

    An end panel marked in `long_end` may not adjoin a panel marked in `field`, which relies on its tension field. If
    no chain reaches the last stiffener, the one that reaches furthest is returned.
    """
    kinds = (np.where(long_end, 1, 0) + np.where(field, 2, 0)).astype(np.intp)
    first = _cheapest(ways, kinds, used <= 1, used, add=False)
    if first.reached < ways.goal:
        return first
    # Many chains share their worst panel. Of those, take the one that is most evenly used.
    return _cheapest(ways, kinds, used <= min(first.cost + 1e-9, 1), used**4, add=True)
