"""Shear and moment diagrams, the load cases that they make up, and the check by statics that they agree.

The check has one rule: between two stations, the moment's slope lies between the least and the greatest shear there.
The rule holds for a single load case, and also for the diagrams of an envelope.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlgirder.calc.entries import Flags, Numbers
from xlgirder.girder.inputs.forces.diagrams import Diagram, either_side

#: The share of the greatest moment by which a case's moments may depart from what its shears give.
MISFIT = 0.03
#: A rise or fall below this share of a line's greatest value is not counted.
_SLIGHT = 0.05
#: No girder's greatest moment is below this share of its mean shear times its length, even with a hundred spans.
_NO_MOMENT = 0.002


class Case(NamedTuple):
    """The shear and moment diagrams of one load case, or of an envelope of several."""

    name: str
    #: One diagram, or the lower and upper diagrams of an envelope. There may be no moments.
    shears: list[Diagram]
    moments: list[Diagram]
    #: 1 if dM/dx is V, and -1 if it is -V. It is 0 for an envelope, or if the moments do not fit the shears.
    slope: int = 0
    #: Whether the table says that these are maxima and minima.
    enveloped: bool = False

    @property
    def together(self) -> bool:
        """Whether the case's shears and moments all act at the same time, rather than being an envelope."""
        return bool(self.slope)


def bounds(lines: Sequence[Diagram]) -> list[Diagram]:
    """Return the lower and upper envelopes of some shear or moment diagrams, or one diagram if they are all equal.

    Diagrams whose stations differ are returned as they are.
    """
    if len(lines) < 2 or not all(np.array_equal(line.x, lines[0].x) for line in lines):
        return list(lines)
    low, high = (Diagram(lines[0].x, pick([line.y for line in lines], axis=0)) for pick in (np.min, np.max))
    return [low] if np.array_equal(low.y, high.y) else [low, high]


class _Intervals(NamedTuple):
    """For each interval between two stations: its length, its range of shear, and the change in each moment."""

    gaps: Numbers
    low: Numbers
    high: Numbers
    changes: Numbers

    def misfit(self, sign: int) -> float:
        """Return the greatest mismatch between the moments and what the shears allow, if dM/dx is `sign` times V.

        The mismatch is a moment, summed over the worst run of intervals. It is zero if statics is satisfied.
        """
        changes = sign * self.changes
        missed = np.cumsum(changes - np.clip(changes, self.low * self.gaps, self.high * self.gaps), axis=1)
        return float((missed.max(axis=1, initial=0) - missed.min(axis=1, initial=0)).max())


def _intervals(case: Case) -> _Intervals:
    """Return the length, range of shear and change in moment of each interval between a load case's stations.

    A jump in the moment at a station is an applied moment, and belongs to no interval.
    """
    stations = np.unique(case.shears[0].x)
    V, M, gaps = either_side(case.shears, stations), either_side(case.moments, stations), np.diff(stations)
    first, last = V[:, :-1, 1], V[:, 1:, 0]
    # Where a table gives one side of a jump, the shear runs on to it with its usual slope.
    carried = np.median((last - first) / gaps, axis=1, keepdims=True) * gaps / 2
    shears = np.concatenate([first, last, first + carried, last - carried])
    return _Intervals(gaps, shears.min(axis=0), shears.max(axis=0), M[:, 1:, 0] - M[:, :-1, 1])


def greatest(lines: Sequence[Diagram]) -> float:
    """Return the greatest magnitude in any of these shear or moment diagrams."""
    return max((float(np.abs(line.y).max()) for line in lines), default=0.0)


def _slope(case: Case) -> int:
    """Return 1 if a load case's moment diagram has the slope V, -1 if it has the slope -V, and 0 if neither fits.

    A single column of moments that is really an envelope gives 0.
    """
    intervals = _intervals(case)
    # With few stations both signs may fit, so the likelier is tried first.
    is_rising = ((intervals.low + intervals.high) * intervals.gaps) @ intervals.changes[0] >= 0
    signs = (1, -1) if is_rising else (-1, 1)
    return next((sign for sign in signs if intervals.misfit(sign) <= MISFIT * greatest(case.moments)), 0)


def load_case(name: str, shears: Sequence[Diagram], moments: Sequence[Diagram], enveloped: bool) -> Case:
    """Return a `Case` made from shear and moment diagrams, with several of either reduced to their envelope.

    Statics decides whether a single shear and moment act together, unless `enveloped` says that the table gives them
    as maxima or minima.
    """
    case = Case(name, bounds(shears), bounds(moments), 0, enveloped)
    if (
        enveloped
        or not len(case.shears) == len(case.moments) == 1
        or case.shears[0].x[0] == case.shears[0].x[-1]
    ):
        return case
    return case._replace(slope=_slope(case)) if np.array_equal(case.shears[0].x, case.moments[0].x) else case


class Balance(NamedTuple):
    """How well the moments of a load case agree with its shears, by statics."""

    #: The most that the shears add to the moment while they keep one sign. In a simple span this is the peak.
    from_shears: float
    #: How far the moments depart from what the shears allow, as a moment.
    misfit: float
    #: The ratio of the moments to what the shears give, where a wrong scale explains the misfit. Otherwise None.
    factor: float | None


def balance(case: Case) -> Balance:
    """Return how well a load case's moments agree with its shears, and any factor by which they are out of scale."""
    intervals, peak = _intervals(case), greatest(case.moments)
    gaps, low, high, changes = intervals
    middle, size = (low + high) / 2, np.maximum(high, -low)
    is_single = len(case.shears) == 1 and not case.enveloped
    areas = gaps * (middle if is_single else low.clip(min=0) + high.clip(max=0))
    runs = np.flatnonzero(np.diff(np.sign(areas), prepend=2))
    from_shears = float(np.abs(np.add.reduceat(areas, runs)).max())
    # One column of moments beside an envelope of shears may mix maxima and minima, so only its magnitude is judged.
    if not is_single and len(case.moments) == 1:
        sizes = case._replace(moments=[Diagram(line.x, np.abs(line.y)) for line in case.moments])
        intervals = _intervals(sizes)._replace(low=-size, high=size)
    misfit = min(intervals.misfit(1), intervals.misfit(-1))
    if peak < _NO_MOMENT * (size @ gaps) and (len(gaps) > 1 or not case.together):
        from_shears = max(from_shears, float(size @ gaps) / 4)
        return Balance(from_shears, from_shears, peak / from_shears)
    shape, moments = np.cumsum(gaps * middle), np.cumsum(changes.mean(axis=0))
    if len(gaps) > 3 and shape.any() and moments.any():
        factor = float(shape @ moments / (shape @ shape))
        unlike = np.abs(moments - factor * shape).max() / np.abs(moments).max()
        # With few stations, wrongly scaled moments can pass the rule. The right shape at a wrong scale reveals them.
        if case.together and unlike <= MISFIT / 3 and not 0.95 < abs(factor) < 1.1:
            return Balance(from_shears, abs(1 - abs(factor)) * from_shears, abs(factor))
        if unlike <= MISFIT and misfit > MISFIT * peak:
            return Balance(from_shears, misfit, abs(factor))
    travel = float(np.abs(intervals.changes).sum(axis=1).max())
    if len(gaps) > 3 and travel > 2 * (size @ gaps) > 0:
        return Balance(from_shears, misfit, travel / float(size @ gaps))
    # The peak moment is at least half of what the shears add along a run of one sign, so a quarter is too little.
    if not case.together and low.min() < 0 < high.max() and peak < from_shears / 4:
        return Balance(from_shears, from_shears - peak, peak / from_shears)
    return Balance(from_shears, misfit, None)


def padding(x: Numbers, columns: Sequence[Numbers]) -> Flags:
    """Return, for each row, whether it is one of the rows of zeros that PyCBA adds at both ends of each span."""
    empty, found = ~np.any(columns, axis=0), np.zeros(len(x), dtype=bool)
    _, first, counts = np.unique(x, return_index=True, return_counts=True)
    if len(counts) > 2 and counts[0] == counts[-1] == 2 and np.isin(counts[1:-1], (1, 4)).all():
        inner = first[counts == 4]
        found[[0, -1, *(inner + 1), *(inner + 2)]] = True
    return found if empty[found].all() else np.zeros(len(x), dtype=bool)


def _turns(y: Numbers) -> bool:
    """Return whether a diagram's values both rise and fall along the girder, by more than a slight amount."""
    rise, fall = (y - np.minimum.accumulate(y)).max(), (np.maximum.accumulate(y) - y).max()
    return bool(min(rise, fall) > _SLIGHT * np.abs(y).max())


def lack_signs(cases: Sequence[Case]) -> bool:
    """Return whether the shears are magnitudes without their signs.

    A shear that truly never changes sign has a moment that only rises or only falls.
    """
    if any(len(case.shears) > 1 or (case.shears[0].y < 0).any() for case in cases):
        return False
    return any(_turns((case.moments or case.shears)[0].y) and not case.together for case in cases)


def _peaks(line: Diagram) -> list[float]:
    """Return the inner positions where a diagram of unsigned shear has a peak.

    Under loads that all act one way, each peak is a support.
    """
    x, y = line
    lower = np.maximum(np.minimum.accumulate(y), np.minimum.accumulate(y[::-1])[::-1])
    tops = (y[1:-1] >= y[:-2]) & (y[1:-1] > y[2:]) & ((y - lower)[1:-1] > _SLIGHT * y.max())
    return [at for at in np.unique(x[1:-1][tops]).tolist() if x[0] < at < x[-1]]


def signed(case: Case) -> Case:
    """Return the load case with its unsigned shears replaced by a lower and an upper diagram of signed shears.

    The sign is taken to change at each peak, which is a support, and where the shear is least between two supports.
    """
    (line,) = case.shears
    parts = []
    for start, end in pairwise([line.x[0], *_peaks(line), line.x[-1]]):
        rows = slice(np.searchsorted(line.x, start, "right") - 1, np.searchsorted(line.x, end) + 1)
        size = line.y[rows]
        middle = (size - size.min()) * np.where(np.arange(len(size)) < size.argmin(), 1, -1)
        parts.append([line.x[rows], middle - size.min(), middle + size.min()])
    x, low, high = np.hstack(parts)
    return case._replace(shears=[Diagram(x, low), Diagram(x, high)], slope=0)
