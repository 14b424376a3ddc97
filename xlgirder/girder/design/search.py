"""The search for the lightest girder that passes, among the sizes in stock.

It also chooses where the flanges might change size: where the moment falls to some fraction of the greatest in that
row of Sections.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlgirder.errors import InputError
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.checks.layout import completed
from xlgirder.girder.design.brief import SIZES, Brief, Piece
from xlgirder.girder.design.candidates import Grouping, can_mirror, grouped
from xlgirder.girder.design.descent import Descent
from xlgirder.girder.design.flats import room
from xlgirder.girder.design.symmetry import is_symmetric, mirrored
from xlgirder.girder.design.trials import Trial, seconds
from xlgirder.girder.model import Stiffener

#: Flanges may change size where the moment falls to one of these shares of the greatest in their row of Sections.
_SHARES = (0.5, 0.65, 0.8)
#: Flanges change at multiples of the first length, and no plate is shorter than the second, in metres and feet.
_LENGTHS = {"SI": (0.25, 2.0), "US": (1.0, 6.0)}
#: The most changes in one row of Sections for each span that it covers.
_IN_A_SPAN = 4

#: The time allowed for the search and for the proof, in seconds. Each is turned into a number of candidates by the
#: estimate in `seconds`, so that the result does not depend on the computer's speed.
_SEARCH, _PROOF = 11, 10


def _changes(piece: Piece, result: Assessment, share: float, symmetric: bool) -> list[float]:
    """Return the positions in one length of girder at which its flanges might change size.

    They are where the moment crosses the fraction `share` of its greatest value in that length. They are rounded to
    0.25 m or 1 ft, and kept clear of the supports and of each other. If `symmetric`, only those in the girder's left
    half are returned.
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
    """Yield up to three ways to split the girder, each a list of lengths, so that auto flanges can change size.

    The splits are where the moment crosses 50%, 65% or 80% of its greatest value. The moments come from `result`, the
    check of a design with no such changes.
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


class Design(NamedTuple):
    """The best girder that a search found. If it does not pass, it is the candidate that came nearest."""

    best: Trial
    #: The best at each depth that was designed, from the shallowest.
    depths: list[Trial]
    #: Whether nothing in the stock is lighter and passes, or for a design that fails, whether nothing passes.
    proven: bool
    #: How many candidates were checked, and how many the stock holds.
    checked: int
    candidates: int
    stiffeners: Sequence[Stiffener]


def _depths(brief: Brief) -> list[float]:
    """Return the list of web depths at which to design the girder.

    These are the depths in stock that suit the span and the limit on depth. The list has only one depth if none is
    auto, or if the other rows of the table Sections all give the same depth.
    """
    girder, pieces = brief.girder, brief.pieces
    given = {one.plates.hw for one in pieces if "hw" not in one.open}
    if len(given) == 1 or not any("hw" in one.open for one in pieces):
        return [min(given)]
    longest = max(end - start for start, end in girder.spans) * girder.per_position
    depths = [hw for hw in brief.stock.depths if hw >= longest / 200] or [brief.stock.depths[-1]]
    return [hw for hw in depths if hw < (girder.max_depth or math.inf)] or depths[:1]


def _count(grouping: Grouping, depths: Sequence[float]) -> int:
    """Return the number of different girders that the stock allows."""
    return len(depths) * math.prod(
        len(one.webs) * len(one.tops) * len(one.bottoms) for one in grouping.groups
    )


def _refuse_empty(grouping: Grouping) -> None:
    for one in grouping.groups:
        if not (len(one.webs) and len(one.tops) and len(one.bottoms)):
            raise InputError(
                "Every plate in stock is thicker than its steel grade covers. Add thinner plates to the Setup's "
                "row 'thicknesses'."
            )


def _stiffeners(brief: Brief, trial: Trial) -> list[Stiffener]:
    """Return a candidate girder's stiffeners, for reporting it as the design.

    A stiffener for which no flat bar passes gets the largest that fits, so that the result shows which check fails.
    """
    assert trial.result
    girder, stock, found = trial.result.girder, brief.stock, []
    for one in girder.stiffeners:
        bt = max(room(girder, girder.section_at(one.x)) // stock.step, 2) * stock.step
        tp = max((t for t in stock.thicknesses if 4 * t <= bt), default=stock.thicknesses[0])
        found.append(one._replace(bt=bt, tp=tp) if one.x in trial.flats.unfitted else one)
    return found


class _Search:
    """The search for one design problem's lightest girder.

    It tries each way of dividing the girder into lengths, and each rule for sizing longitudinal stiffeners.
    """

    def __init__(self, brief: Brief) -> None:
        self._brief, girder, effects = brief, brief.girder, brief.effects
        stiffeners = completed(girder, effects, girder.stiffeners)
        self._symmetric = can_mirror(brief, brief.pieces) and is_symmetric(girder, effects, stiffeners)
        self.depths, self.descents = _depths(brief), list[Descent]()
        #: About how many seconds each candidate takes.
        self.each = seconds(effects) * (2 if brief.stiffening.is_open else 1)
        longest = max(end - start for start, end in girder.spans) * girder.per_position
        usual = longest / (12 if len(girder.supports) < 3 else 16)
        self.first = min(self.depths, key=lambda hw: abs(hw - usual))

    def descent(self, pieces: Sequence[Piece]) -> Descent:
        """Return a new search, not yet run, for the girder divided into these lengths of constant section.

        It is added to `descents`, and is allowed 20 to 150 full checks, according to how long each takes.
        """
        grouping = grouped(self._brief, pieces, self._symmetric)
        _refuse_empty(grouping)
        # Each group adds its forecasts to the time of a candidate.
        budget = int(np.clip(_SEARCH / (self.each * (3 + len(grouping.groups)) / 4), 20, 150))
        self.descents.append(Descent(self._brief, grouping, self.depths, budget))
        return self.descents[-1]

    def _at_one_depth(self, pieces: Sequence[Piece], hw: float) -> tuple[float, float]:
        """Design the girder quickly at the one web depth `hw`, and return two numbers by which to rank the attempt.

        They are the least cost of a candidate that passed, and the least utilisation of one that failed. Each is
        infinite if there was no such candidate.
        """
        descent = self.descent(pieces)
        with suppress(InputError):
            descent.start(hw)
            descent.design_at(hw)
        nearest = descent.nearest.result if descent.nearest else None
        return descent.best.cost if descent.best else math.inf, nearest.utilisation if nearest else math.inf

    def pieces(self) -> Sequence[Piece]:
        """Return the girder's lengths of constant section, with the best rule for auto longitudinal stiffeners.

        Each rule gives their level and width, and is judged by a quick design at one web depth. If no such stiffener
        is auto, the lengths are returned unchanged.
        """
        options = [[one._replace(flat=flat) for one in self._brief.pieces] for flat in self._brief.flats]
        return min(options, key=lambda own: self._at_one_depth(own, self.first), default=self._brief.pieces)

    def with_changes(self, plain: Descent, known: Trial) -> Descent:
        """Try several sets of places for the flanges to change size, and return the search for the cheapest set.

        `plain` is the finished search with no such changes, and `known` is its best girder. `plain` is returned if no
        set saves anything.
        """
        assert known.result
        hw = next(hw for hw, trial in plain.found.items() if trial is known)
        options = list(partings(plain.grouping.pieces, known.result, self._symmetric))
        costs = [self._at_one_depth(pieces, hw)[0] for pieces in options]
        if min(costs, default=math.inf) >= known.cost - 1e-6:
            return plain
        best = self.descents[int(np.argmin(costs)) - len(options)]
        best.run(self.depths.index(hw))
        for depth, trial in plain.found.items():
            if depth not in best.found or trial.cost < best.found[depth].cost:
                best.found[depth] = trial
        return best


def design(brief: Brief) -> Design:
    """Return the cheapest girder found that passes, or the candidate nearest to passing if none does.

    The cost is the mass plus any prices of stiffeners and splices. Raises InputError if no candidate can be checked.
    """
    search, proven = _Search(brief), False
    descent = search.descent(search.pieces())
    descent.run(search.depths.index(search.first))
    candidates = _count(descent.grouping, search.depths)
    if brief.flange_changes and descent.best:
        descent = search.with_changes(descent, descent.best)
    elif not brief.flats:
        proven = descent.prove(max(round(_PROOF / search.each), 20))
    best, checked = descent.best or descent.nearest, sum(len(one.judge.tried) for one in search.descents)
    assert best
    table = [descent.found[hw] for hw in sorted(descent.found)]
    return Design(best, table, proven, checked, candidates, _stiffeners(brief, best))
