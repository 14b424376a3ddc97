"""Working out what lies between the stations of a table of forces.

That is any concentrated force, the missing side of a jump in the shear, and the curve of the moment diagram.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlgirder.calc.entries import Flags, Numbers
from xlgirder.girder.inputs.exports.labels import Indexes
from xlgirder.girder.inputs.forces.diagrams import Diagram, either_side
from xlgirder.girder.inputs.forces.load_cases import Case, bounds, greatest

#: As shares of the greatest shear: a step above `STEP` is a support or point load, and one below `SLIGHT` is rounding.
STEP, SLIGHT = 0.2, 0.02
#: With fewer intervals than this, a table does not show the usual slope of its shear diagram.
_FEWEST = 4
#: The share of the greatest moment by which a straight line may miss the curve, in one case and in an envelope.
_CLOSE, _CLOSE_ENOUGH = 0.003, 0.02
#: A moment peak between two stations is refused as a guess if it tops them by this share of the greatest moment.
_UNKNOWN = 0.15
#: A load is uniform if the moment's tangents at two stations meet within this share of the interval from its middle.
_UNIFORM = 0.05
_SHARES = np.arange(1, 16) / 16


class Step(NamedTuple):
    """A support or point load that a step in the shear shows to lie between the stations at x = `start` and `end`.

    The two are equal where the table gives both sides of the jump at one station. `reverses` is whether the shear
    changes sign between two different stations.
    """

    start: float
    end: float
    reverses: bool


def _beside(values: Numbers) -> Numbers:
    """Return the neighbours of `values`, which has one number for each interval between stations, as two rows.

    The first row holds each interval's left neighbour and the second its right, with zero beyond the girder's ends. So
    [1, 2, 3] gives [0, 1, 2] and [2, 3, 0].
    """
    return np.array([np.append(0, values[:-1]), np.append(values[1:], 0)])


def distributed(cases: Sequence[Case], stations: Numbers) -> Flags:
    """Return, for each interval between stations, whether the shear changes steeply there under a distributed load.

    This tells a heavy patch of load from a point load. A distributed load changes the moment by the mean of the two
    stations' shears times the distance, and continues into a neighbouring interval. For an envelope, the mean of its
    upper and lower diagrams is tested.
    """
    gaps, shown = np.diff(stations), np.zeros(len(stations) - 1, dtype=bool)
    unexplained = shown.copy()
    for case in cases:
        V = either_side(case.shears, stations).mean(axis=0)
        slopes, means = (V[1:, 0] - V[:-1, 1]) / gaps, (V[1:, 0] + V[:-1, 1]) / 2
        steep = (np.abs(slopes) - 3 * np.median(np.abs(slopes))) * gaps > SLIGHT * np.abs(V).max()
        explained = np.zeros(len(gaps), dtype=bool)
        if case.moments and steep.any():
            M = either_side(case.moments, stations).mean(axis=0)
            changes = (M[1:, 0] - M[:-1, 1]) / gaps
            is_uniform = (
                np.abs(np.sign(changes @ means) * changes - means) <= 2 * _UNIFORM * np.abs(slopes) * gaps
            )
            is_uniform &= (3 * _beside(slopes) * slopes >= slopes**2).any(axis=0)
            sure = np.where(is_uniform, slopes, 0.0)
            explained = is_uniform | (1.05 * _beside(sure) * slopes >= slopes**2).any(axis=0)
        shown |= steep & explained
        unexplained |= steep & ~explained
    return shown & ~unexplained


def large_jumps(values: Numbers) -> Flags:
    """Return, for each station, whether the shear has a large jump there, as at a support or a fixed point load.

    `values` holds the shears, with the axes (diagram, station, side). A moving load makes a jump in single cases but
    not in their envelope, and so does not count. A fixed load's jump may be shared between the envelope's upper and
    lower diagrams.
    """
    least = STEP * np.abs(values).max()
    own = np.abs(np.diff(values)).max(axis=(0, 2))
    in_envelope = np.abs(np.diff([values.max(axis=0), values.min(axis=0)]))[:, :, 0]
    found: Flags = (in_envelope.max(axis=0) > least) | ((own > least) & (in_envelope.sum(axis=0) > 0.6 * own))
    return found


def _hides_a_peak(case: Case, stations: Numbers, least: float) -> Flags:
    """Return, for each interval between stations, whether a point load within it hides a peak of the moment.

    A peak is hidden if the shear steps by more than `least`, and the moment's mean slope is not between the shears at
    the two stations.
    """
    (V,), (M,) = either_side(case.shears, stations), either_side(case.moments, stations)
    gaps, ends = np.diff(stations), np.array([V[:-1, 1], V[1:, 0]])
    means, changes = case.slope * (M[1:, 0] - M[:-1, 1]) / gaps, ends[1] - ends[0]
    beyond = np.abs(means - means.clip(ends.min(axis=0), ends.max(axis=0)))
    found: Flags = (beyond > least / 10) & (np.abs(changes - np.median(changes / gaps) * gaps) > least)
    return found


def steps(cases: Sequence[Case], stations: Numbers) -> list[Step]:
    """Return a `Step` for each support or point load that a large step in the cases' shears reveals, left to right.

    A `Step` gives the two stations between which the force lies. Jumps at the girder's ends are not included.
    """
    values = either_side([line for case in cases for line in case.shears], stations)
    low, high = values.min(axis=(0, 2)), values.max(axis=(0, 2))
    least, spread, middle, gaps = (
        STEP * np.abs(values).max(),
        high - low,
        (high + low) / 2,
        np.diff(stations),
    )
    hidden = np.zeros(len(gaps), dtype=bool)
    for case in cases:
        if case.together:
            hidden |= _hides_a_peak(case, stations, least)
    # If the rows at a station are in no known order, a jump shows only as a wider envelope at that station.
    is_wide = (spread[1:-1] - np.maximum(spread[:-2], spread[2:]) > least) & ~hidden[:-1] & ~hidden[1:]
    jumps = np.zeros(len(stations), dtype=bool)
    jumps[1:-1] = is_wide | large_jumps(values)[1:-1]
    changes = np.abs(np.diff(middle))
    steep = (changes - 3 * np.median(changes / gaps) * gaps > least) & ~distributed(cases, stations)
    steep = (steep | hidden) & ~jumps[:-1] & ~jumps[1:]
    found = [Step(x, x, False) for x in stations[jumps].tolist()]
    found += [
        Step(float(stations[at]), float(stations[at + 1]), bool(middle[at] * middle[at + 1] < 0))
        for at in np.flatnonzero(steep)
    ]
    return sorted(found)


class _Slopes:
    """A shear diagram's slope in each interval between stations, and its `usual` slope, which is their median."""

    def __init__(self, line: Diagram) -> None:
        self.gaps = np.diff(line.x)
        self._real = np.flatnonzero(self.gaps > 0)
        self._own = np.diff(line.y) / np.where(self.gaps > 0, self.gaps, np.inf)
        self.usual = float(np.median(self._own[self._real]))
        self.enough = len(self._real) >= _FEWEST

    def excess(self, at: int) -> float:
        """Return the size of the step in interval `at`: how much its change in shear differs from the usual slope's."""
        return float(abs(self._own[at] - self.usual) * self.gaps[at])

    def beside(self, at: int, direction: int) -> float:
        """Return the slope of the interval after `at` (`direction` 1) or before it (-1).

        If there is no such interval, or it has a step of its own, return the usual slope.
        """
        nearest = self._real[self._real > at][:1] if direction > 0 else self._real[self._real < at][-1:]
        onward = nearest.tolist()
        return next((float(self._own[n]) for n in onward if self.excess(n) < self.excess(at) / 4), self.usual)


def _sides(line: Diagram, at: int, x: Numbers | float) -> tuple[Numbers, Numbers]:
    """Return the shear just before and just after a force at `x`, which lies in interval `at` of the diagram `line`.

    Each is extrapolated from the station on its own side, with the slope of the neighbouring interval.
    """
    slopes = _Slopes(line)
    return (
        line.y[at] + slopes.beside(at, -1) * (x - line.x[at]),
        line.y[at + 1] + slopes.beside(at, 1) * (x - line.x[at + 1]),
    )


def _moments(case: Case, at: int, x: Numbers | float) -> tuple[Numbers, Numbers]:
    """Return two estimates of the moment under a point force at `x`, which lies in the interval numbered `at`.

    One is by statics from the station on the left, and the other from the station on the right. They agree if the
    force really is at `x`.
    """
    (V,), (M,) = case.shears, case.moments
    before, after = _sides(V, at, x)
    return (
        M.y[at] + case.slope * (V.y[at] + before) / 2 * (x - V.x[at]),
        M.y[at + 1] + case.slope * (V.y[at + 1] + after) / 2 * (x - V.x[at + 1]),
    )


def _interval(line: Diagram, x: float) -> int:
    return int(np.searchsorted(line.x, x, side="right")) - 1


def locate(cases: Sequence[Case], step: Step, stiffeners: Sequence[float]) -> float | None:
    """Return the position of the force that makes a `step` in shear between two stations, or None if it is unknown.

    The candidates are the two stations and the `stiffeners` between them, and the moments decide by statics. An
    envelope has no statics, so its force is placed only if the interval's one stiffener is at a station.
    """
    near, middle = (step.end - step.start) / 1000, (step.start + step.end) / 2
    within = [x for x in stiffeners if step.start - near <= x <= step.end + near]
    single = [case for case in cases if case.together]
    if not single:
        at_stations = [x for x in step[:2] if any(abs(x - other) <= near for other in within)]
        return at_stations[0] if len(at_stations) == len(within) == 1 else None
    case = max(single, key=lambda one: _Slopes(one.shears[0]).excess(_interval(one.shears[0], middle)))
    places = np.array([*within, step.start, step.end])
    misfit = np.abs(np.subtract(*_moments(case, _interval(case.shears[0], middle), places)))
    fits = misfit <= SLIGHT * (misfit[-2] + misfit[-1])
    return float(places[fits][0]) if fits.any() and misfit.any() else None


def _with(line: Diagram, at: int, x: float, *values: Numbers | float) -> Diagram:
    """Return the diagram with these values inserted at `x`, after its point number `at`."""
    return Diagram(np.insert(line.x, at + 1, [x] * len(values)), np.insert(line.y, at + 1, np.array(values)))


def _at_a_station(case: Case, line: Diagram, station: int, least: float) -> Diagram:
    """Return the shear diagram `line` with the missing side of a jump added at its point number `station`.

    The table gives only one shear there, so the other is extrapolated from the stations nearby. The diagram is
    unchanged if the jump would be no greater than the force `least`.
    """
    slopes, x = _Slopes(line), float(line.x[station])
    at = max((station - 1, station), key=slopes.excess)
    before, after = _sides(line, at, x)
    missing = float(after if at == station else before)
    if abs(missing - line.y[station]) <= least:
        return line
    if case.together:
        mean = case.slope * float(np.diff(case.moments[0].y)[at] / slopes.gaps[at])
        missing = max(missing, 2 * mean - float(line.y[at + 1 if at == station else at]), key=abs)
    return _with(line, at, x, missing)


def _between_stations(case: Case, x: float, peak: float) -> Case | None:
    """Return the load case with a jump in shear added at `x`, which lies between two stations.

    Return None if the moment has a peak there that statics cannot give. Otherwise the case is unchanged if statics
    rules the jump out, or if the jump is slight beside `peak`, the greatest shear of any case.
    """
    ends = [_sides(line, _interval(line, x), x) for line in case.shears]
    step = max(abs(float(after - before)) for before, after in ends)
    if step <= SLIGHT * peak:
        return case
    shears = [
        _with(line, _interval(line, x), x, *sides) for line, sides in zip(case.shears, ends, strict=True)
    ]
    reverses = np.sum(ends, axis=0).prod() < 0 and step > 5 * SLIGHT * peak
    if not case.together:
        return None if reverses and case.moments else case._replace(shears=shears)
    (M,), at = case.moments, _interval(case.moments[0], x)
    peaks = [float(peak) for peak in _moments(case, at, x)]
    if abs(peaks[0] - peaks[1]) > 5 * SLIGHT * step * (M.x[at + 1] - M.x[at]):
        return None if reverses else case
    return case._replace(shears=shears, moments=[_with(M, at, x, *[max(peaks, key=abs)] * 2)])


def completed(case: Case, x: float, near: float, peak: float) -> Case | None:
    """Return the load case with the jump in shear at a support or point load at `x` filled in, if the table lacks it.

    The same object is returned if nothing was added, and None if the moment has a peak there that cannot be worked
    out. A station within `near` of `x` is taken to be at `x`. `peak` is the greatest shear of any case.
    """
    if not all(_Slopes(line).enough for line in case.shears):
        return case
    close = [np.flatnonzero(np.abs(line.x - x) <= near).tolist() for line in case.shears]
    if not any(close):
        return _between_stations(case, x, peak)
    shears = [
        _at_a_station(case, line, rows[0], SLIGHT * peak)
        if len(rows) == 1 and 0 < rows[0] < len(line.x) - 1
        else line
        for line, rows in zip(case.shears, close, strict=True)
    ]
    if all(new is old for new, old in zip(shears, case.shears, strict=True)):
        return case
    at = close[0][0]
    moments = [_with(M, at, float(M.x[at]), M.y[at]) for M in case.moments] if case.together else case.moments
    return case._replace(shears=shears, moments=moments)


def carried_to_end(case: Case, end: int, is_loaded: bool) -> Case:
    """Return the load case with a zero shear at the girder's end replaced by the shear just inside that end.

    Some tables give the zero from just beyond the end. `end` is 0 for the left end and -1 for the right. The zero is
    replaced if the moment's slope shows a shear there. For an envelope, it is replaced if `is_loaded` says that the
    user put a support or load there. Otherwise the same object is returned.
    """
    at = 0 if end == 0 else len(case.shears[0].x) - 2
    peak, shears = greatest(case.shears), []
    for line in case.shears:
        if len(line.x) < at + 2 or abs(line.y[end]) > peak / 1000 or not _Slopes(line).enough:
            return case
        before, after = _sides(line, at, line.x[end])
        y = line.y.copy()
        y[end] = after if end == 0 else before
        shears.append(Diagram(line.x, y))
    if max(abs(line.y[end]) for line in shears) <= 5 * SLIGHT * peak:
        return case
    if case.together:
        (V,), (M,) = shears, case.moments
        mean = case.slope * (M.y[at + 1] - M.y[at]) / (M.x[at + 1] - M.x[at])
        is_loaded = bool(abs(mean - V.y[at : at + 2].mean()) <= 5 * SLIGHT * abs(V.y[end]))
    return case._replace(shears=shears) if is_loaded else case


class Gap(NamedTuple):
    """Two neighbouring stations, between which the moment has a peak that cannot be worked out."""

    start: float
    end: float


def _bulges(case: Case, stations: Numbers, M: Numbers) -> Numbers:
    """Return how far a uniform load would raise the moment above a straight line, at the middle of each interval.

    The load is found from the change in shear. `M` holds the moments, with the axes (diagram, station, side).
    """
    V = either_side(case.shears, stations)
    changes, middle = V[:, 1:, 0] - V[:, :-1, 1], (V[:, 1:, 0] + V[:, :-1, 1]).mean(axis=0)
    slope = case.slope or np.sign(middle @ (M[:, 1:, 0] - M[:, :-1, 1]).mean(axis=0))
    # A change in only one of an envelope's diagrams is a jump that the envelope counts on both sides of its station.
    change = np.minimum(np.abs(changes).max(axis=0), 3 * np.abs(changes).min(axis=0))
    found: Numbers = -slope * np.sign(changes.sum(axis=0)) * change * np.diff(stations) / 8
    return found


def _shapes(
    case: Case, stations: Numbers, bulges: Numbers, chords: Numbers, wide: Indexes
) -> tuple[Numbers, Numbers]:
    """Return two arrays: points between stations, and how far the moment curves from a straight line at each point.

    Each has a row for each interval whose number is in `wide`. The points are fractions of the interval, and include
    the moment's peak. Under a uniform load the curve is a parabola. Where statics rules that out, the moment follows
    its tangents at the two stations until they meet. That is exact for one point load, and safe for any loads that all
    act one way.
    """
    kinks = np.full((len(wide), 1), 0.5)
    if case.together:
        after = case.slope * either_side(case.shears, stations)[0, wide + 1, :1]
        kinks = ((chords - after * np.diff(stations)[wide, None]) / (8 * bulges)).clip(0, 1)
    summits = 0.5 + chords / (8 * bulges)
    t = np.hstack([np.tile(_SHARES, (len(wide), 1)), summits, kinks]).clip(0.001, 0.999)
    kinked = 8 * np.minimum(t * (1 - kinks), kinks * (1 - t))
    return t, bulges * np.where(np.abs(kinks - 0.5) < _UNIFORM, 4 * t * (1 - t), kinked)


def _with_points(line: Diagram, x: Numbers, added: Numbers) -> Diagram:
    at = np.searchsorted(line.x, x)
    return Diagram(np.insert(line.x, at, x), np.insert(line.y, at, np.interp(x, *line) + added))


def curved(case: Case, peak: float) -> Case | Gap:
    """Return the load case with points added between stations, so that its moment diagrams follow their curves.

    An envelope is only ever widened. If the curve would top the moments at two neighbouring stations by more than 15%
    of `peak`, the greatest moment of any case, those stations are returned instead, as a `Gap`.
    """
    if not case.moments:
        return case
    stations = np.unique(case.moments[0].x)
    M = either_side(case.moments, stations)
    bulges = _bulges(case, stations, M)
    wide = np.flatnonzero(np.abs(bulges) > (_CLOSE if case.together else _CLOSE_ENOUGH) * peak)
    if not len(wide):
        return case
    bulges, chords = bulges[wide, None], (M[:, wide + 1, 0] - M[:, wide, 1]).T
    shares, added = _shapes(case, stations, bulges, chords, wide)
    # With the axes (interval, line, share): how far the curve goes beyond the moments at both stations.
    slopes = (np.sign(bulges) * chords)[:, :, None]
    rises = np.abs(added)[:, None] + slopes * shares[:, None] - np.maximum(slopes, 0)
    if uncertain := wide[rises.max(axis=(1, 2)) > _UNKNOWN * peak].tolist():
        at = uncertain[0]
        return Gap(*stations[at : at + 2].tolist())
    x, first = np.unique(stations[wide, None] + shares * np.diff(stations)[wide, None], return_index=True)
    curve, lines = added.ravel()[first], []
    for line in case.moments:
        if not case.together:
            # An envelope keeps its straight lines too, so that it never narrows.
            lines.append(_with_points(line, x, np.zeros(len(x))))
        lines.append(_with_points(line, x, curve))
    return case._replace(moments=bounds(lines))
