"""Finding the concentrated forces that jumps in the shear reveal, and matching them to described supports and loads."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlgirder.calc.entries import Numbers
from xlgirder.girder.inputs.description import Description
from xlgirder.girder.inputs.forces.between import SLIGHT, STEP, distributed, large_jumps
from xlgirder.girder.inputs.forces.diagrams import SAME, Diagram, either_side
from xlgirder.girder.inputs.forces.lines import Forces


class Jump(NamedTuple):
    """The step in the shear at one position, over all the load cases: bounds on its size, and its direction."""

    #: An upper and a lower bound on the greatest step of any case. They differ for an envelope.
    most: float
    least: float
    #: +1 if the shear rises there and -1 if it falls.
    direction: int
    #: Whether the step is more than the distributed load there would explain.
    real: bool
    #: Whether the step has the other direction in some load case.
    reverses: bool


def _values(lines: Sequence[Diagram], x: float, forces: Forces) -> Numbers:
    """Return the shear in each diagram at `x`, or zeros if `x` is at or beyond an end of the girder."""
    if not forces.start < x < forces.end:
        return np.zeros(len(lines))
    return np.array([np.interp(x, *line) for line in lines])


class Jumps:
    """Measures the steps in the shear along a girder, over all its load cases."""

    def __init__(self, forces: Forces) -> None:
        self._forces, self.stations = forces, np.unique(forces.x)
        self._near = SAME * (forces.end - forces.start)
        values = either_side(forces.shears, self.stations)
        #: The upper and lower lines of the envelope, with the axes (line, station, side).
        self._envelope = np.array([values.max(axis=0), values.min(axis=0)])
        self._in_any_line = np.abs(np.diff(values)).max(axis=(0, 2))
        self.greatest = float(np.abs(values).max())
        self._usual_slope = float(np.median(self._slopes().mean(axis=0)))
        #: For each force that lies between two stations, by its assumed position, those two stations.
        self._spread: dict[float, tuple[float, float]] = {}

    def _around(self, x: float) -> tuple[float, float]:
        if x in self._spread:
            return self._spread[x]
        before = np.searchsorted(self.stations, x + 10 * self._near) - 1
        after = min(int(np.searchsorted(self.stations, x - 10 * self._near)), len(self.stations) - 1)
        return float(self.stations[before]), float(self.stations[after])

    def at(self, x: float, *, left: bool = True, right: bool = True) -> Jump:
        """Return the size and direction of the step in the shear at `x`, over all the load cases, as a `Jump`.

        Set `left` or `right` false to take the shear on that side as zero, as for one of two spans that meet at a
        hinge.
        """
        start, end = self._around(x)
        most, rise, rises = 0.0, 0.0, []
        for case in self._forces.cases:
            zeros = np.zeros(len(case.shears))
            before = _values(case.shears, start - self._near, self._forces) if left else zeros
            after = _values(case.shears, end + self._near, self._forces) if right else zeros
            most = max(most, after.max() - before.min(), before.max() - after.min())
            rises += [after.max() - before.max(), after.min() - before.min()]
            rise = max(rise, after.mean() - before.mean(), key=abs)
        slight, least = SLIGHT * self.greatest, max(map(abs, rises))
        spread = self._usual_slope * ((x - start if left else 0) + (end - x if right else 0))
        real = least > slight + 2 * abs(spread) or abs(rise - spread) > slight + abs(spread)
        if abs(rise) <= SLIGHT * most and most > slight:
            rise = self._rise_across(x)
            real = real or abs(rise) > STEP * most
        if rise * self._usual_slope < 0:
            # The distributed load between the two stations hides that much of the force.
            most += abs(spread)
        reverses = start == end and min(rises) < -slight and max(rises) > slight
        return Jump(
            float(f"{most:.7g}"), float(f"{least:.7g}"), int(np.sign(rise)), bool(real), bool(reverses)
        )

    def _rise_across(self, x: float) -> float:
        """Return the rise in shear from the station before x to the station after, less the distributed load's part.

        This gives the direction of a jump whose two rows at x are in an unknown order.
        """
        at, middle = int(np.abs(self.stations - x).argmin()), self._envelope.mean(axis=0)
        before, after = max(at - 1, 0), min(at + 1, len(middle) - 1)
        spread = self._usual_slope * (self.stations[after] - self.stations[before])
        return float(middle[after, 0] - middle[before, 1] - spread)

    def shows(self, x: float) -> bool:
        """Return whether the step in shear at `x` may exceed 2% of the greatest shear, as under a point force."""
        return self.at(x).most > SLIGHT * self.greatest

    def spread_over(self, length: float) -> float:
        """Return the girder's typical distributed load totalled over this `length`, from the shear's median slope."""
        return abs(self._usual_slope) * length

    def _slopes(self) -> Numbers:
        changes: Numbers = self._envelope[:, 1:, 0] - self._envelope[:, :-1, 1]
        return changes / np.diff(self.stations)

    def spread_direction(self) -> int:
        """Return 1 if the shear rises under the distributed load, -1 if it falls, and 0 if it shows none."""
        usual = self._usual_slope
        shows = abs(usual) * (self.stations[-1] - self.stations[0]) > SLIGHT / 10 * self.greatest
        return int(np.sign(usual)) if shows else 0

    def points(self, stiffeners: Sequence[float]) -> list[float]:
        """Return the positions between the girder's ends where the shear has a large step.

        A step between two stations is put at the stiffener there, if exactly one of `stiffeners` lies between them.
        """
        stations, least = self.stations, STEP * self.greatest
        exact = large_jumps(either_side(self._forces.shears, stations))
        found = list(self._forces.points)
        found += [x for x in stations[1:-1][exact[1:-1]].tolist() if not self._beside(found, x, x)]
        slopes, sizes = np.abs(self._slopes()), np.abs(self._envelope).max(axis=(0, 2))
        steep = ((slopes - 3 * np.median(slopes)) * np.diff(stations) > least).any(axis=0)
        steep &= ~distributed(self._forces.cases, stations)
        for at in np.flatnonzero(steep).tolist():
            start, end = stations[at : at + 2].tolist()
            x = start if sizes[at] > sizes[at + 1] else end
            if not self._beside(found, start, end) and stations[0] < x < stations[-1]:
                found.append(x)
                self._spread[x] = start, end
        return sorted({self._under(x, stiffeners) for x in found})

    def _under(self, x: float, stiffeners: Sequence[float]) -> float:
        """Return the position to assume for a force that the shear shows near `x`, somewhere between two stations.

        If exactly one of `stiffeners` lies between those stations, the force is put there. Otherwise, or if the force
        has already been placed, it stays at `x`.
        """
        start, end = self._around(x)
        near = [at for at in stiffeners if start <= at <= end and self.stations[0] < at < self.stations[-1]]
        if x in self._spread or len(near) != 1:
            return x
        self._spread[near[0]] = start, end
        return near[0]

    def _beside(self, places: Sequence[float], start: float, end: float) -> bool:
        reach = self._forces.depth / 10
        return any(start - reach <= x <= end + reach for x in places)

    def reach(self, x: float) -> float:
        """Return how far from `x` a force that the shear shows there may really be. It is 0 for a jump at a station."""
        start, end = self._around(x)
        return max(x - start, end - x)

    def others(self, known: Sequence[float], *, large: bool = False) -> list[float]:
        """Return the inner stations where any load case has a step in shear, except those near the `known` positions.

        A step counts from 2% of the greatest shear, or with `large` from 20%.
        """
        least = (STEP if large else SLIGHT) * self.greatest
        inner = self.stations[1:-1][self._in_any_line[1:-1] > least].tolist()
        return [x for x in inner if not self._beside(known, x, x)]


def moment_at(forces: Forces, x: float) -> float:
    """Return the greatest magnitude of the moment at `x`, on either side and in any load case, or 0 with no moments."""
    around = x + SAME * (forces.end - forces.start) * np.array([-1, 0, 1])
    return max((float(np.abs(np.interp(around, *line)).max()) for line in forces.moments), default=0.0)


class Steps:
    """Matches the steps in the shear to the supports and point loads that the user described.

    Each support or load accounts for one step at most. The positions of the steps that remain are in `left`, so that
    they can be checked as further supports or loads.
    """

    def __init__(self, forces: Forces, given: Description, jumps: Jumps) -> None:
        self._forces, self._given, self._jumps = forces, given, jumps
        ends = [x for x in (forces.start, forces.end) if jumps.shows(x)]
        #: The steps that no described force explains.
        self.left = sorted([*ends, *jumps.points([one.x for one in given.stiffeners])])
        #: The sign of the step in shear at a support.
        self.up = self._upward()
        #: Whether the supports are described, or the shear diagram tells supports from loads.
        self.sure = given.supports is not None or bool(self.up)
        likely = [one.x for one in given.supports or () if jumps.shows(one.x)] or ends or self.left
        # An end is likelier than any other place to be a support, and one with a moment is built in.
        first = max(likely, key=lambda x: (round(moment_at(forces, x), 2), jumps.at(x).most), default=None)
        usual = 0 if first is None else jumps.at(first).direction
        #: Whether only the user's sign of sagging tells supports from loads, and the likely supports without it.
        self.by_sign = bool(self.up) and not jumps.spread_direction()
        self.without_sign = [x for x in self.left if self.by_sign and jumps.at(x).direction == usual]
        self.up = self.up or usual
        #: Where the shear shows each described support and load, by its given position.
        self.of_support = {one.x: self._claim(one.x, support=True) for one in given.supports or ()}
        nearest_first = sorted(
            given.loads, key=lambda one: min((abs(x - one.x) for x in self.left), default=0)
        )
        self.of_load = {one.x: self._claim(one.x, support=False) for one in nearest_first}

    def _upward(self) -> int:
        """Return 1 if the shear rises at a support, -1 if it falls, and 0 if nothing shows which.

        A support steps the shear against the distributed load. With no such load, the user's sign of sagging may tell.
        """
        forces, jumps, given = self._forces, self._jumps, self._given
        if spread := jumps.spread_direction():
            return -spread
        if given.sagging and forces.moments and given.supports is None:
            V, M = (
                either_side(lines, jumps.stations).mean(axis=0) for lines in (forces.shears, forces.moments)
            )
            return given.sagging * int(np.sign(V[:-1, 1] @ (M[1:, 0] - M[:-1, 1])))
        return 0

    def _claim(self, x: float, support: bool) -> float:
        """Return the position of the step in shear that belongs to the support or load described at `x`, or else `x`.

        The nearest step that fits is taken, and is removed from `left`, the list of steps that are still unexplained.
        """
        jumps, depth = self._jumps, self._forces.depth
        near = [
            at
            for at in self.left
            if abs(at - x) <= jumps.reach(at) + depth / 10
            and (abs(at - x) <= depth / 1000 or (jumps.at(at).direction == self.up) == support)
        ]
        if not near:
            return x
        self.left.remove(found := min(near, key=lambda at: abs(at - x)))
        return found
