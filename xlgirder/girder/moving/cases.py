"""The load cases that vehicles add to those of a girder's stationary loads.

A *swept* case is an envelope: for each cross-section, the vehicle is wherever it gives the greatest shear there, or
moment, or both together. Such cases hold the true peaks wherever the stiffeners are. Lateral buckling needs the whole
girder at one instant, so some single positions of the vehicle are cases too.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from xlgirder.beam.influence import Flags, Lines, Placement
from xlgirder.beam.statics import Response
from xlgirder.calc.entries import Numbers
from xlgirder.girder.effects import Heights, Wheels
from xlgirder.girder.model import FLANGES, Flange, Girder, listed
from xlgirder.girder.moving.crossing import Crossing
from xlgirder.girder.moving.wheels import groups

#: For lateral buckling, the vehicle is placed for the greatest moment at this many evenly spaced sections of each
#: unbraced length. Fewer are used if the girder would have more than `_MOST_POSITIONS` of them.
_SECTIONS, _MOST_POSITIONS = 9, 60
#: A section is left out if its moment is below this share of the greatest in the length.
_NEAR_PEAK = 0.6


class Row(NamedTuple):
    """A load combination that includes a vehicle: `factors` are on the stationary loads, and `gamma` on the vehicle."""

    name: str
    factors: Numbers
    gamma: float


class Standing(NamedTuple):
    """The girder's forces and deflections under each of its stationary loads, which are all but the vehicles.

    `variable` marks the loads that may be on or off.
    """

    response: Response
    heights: Heights
    variable: Flags

    def helping(self, effect: Numbers) -> Flags:
        """Return a mask of the stationary loads that act when a force or deflection is to be made greatest.

        `effect` is its value under each load, along the first axis. The permanent loads always act, and a variable
        load acts where its effect is positive.
        """
        found: Flags = (effect > 0) | ~self.variable.reshape(-1, *[1] * (effect.ndim - 1))
        return found

    def extremes(self, effect: Numbers, row: Row, own: Sequence[Numbers]) -> Numbers:
        """Return the greatest and the least factored force or deflection under a vehicle and the stationary loads.

        `row` is the load combination. `effect` is the value under each stationary load, and `own` holds the vehicle's
        greatest and least values. A variable load acts only where it makes the result worse.
        """
        standing = [np.tensordot(row.factors, effect * self.helping(sign * effect), 1) for sign in (1, -1)]
        found: Numbers = np.array(standing) + row.gamma * np.array(own)
        return found

    def with_greatest(
        self, row: Row, on_V: Numbers | float, on_M: Numbers | float
    ) -> tuple[Numbers, Numbers]:
        """Return the stationary loads' shear V and moment M, with the variable loads placed to maximise a weighted sum.

        The sum is `on_V`·V + `on_M`·M, at each cross-section. The loads are factored by the combination `row`.
        """
        V, M = self.response.V, self.response.M
        acting = self.helping(on_V * V + on_M * M)
        return np.tensordot(row.factors, V * acting, 1), np.tensordot(row.factors, M * acting, 1)


class Case(NamedTuple):
    """The shear, moment and deflection of one load case that includes a vehicle."""

    row: Row
    V: Numbers
    M: Numbers
    w: Numbers
    #: Only where the vehicle is in one position: the loads by level, and the axles' positions in words.
    heights: Heights | None = None
    where: str = ""


def _aims(crossing: Crossing) -> Iterator[tuple[Numbers, Numbers, Placement]]:
    """Yield eight ways to weight shear V and moment M, each with the vehicle's positions that maximise that sum.

    Each item is (weights on V, weights on M, positions), with a value for each cross-section. The sums are ±V, ±M and
    ±V ± M, where V and M are each divided by the peak of its influence line.
    """
    V, M = crossing.influence.V, crossing.influence.M
    per_V, per_M = (
        1 / np.maximum(sizes, 1e-6 * sizes.max())
        for sizes in (np.abs(one.table).max(axis=0) for one in (V, M))
    )
    for at, sign in enumerate((1, -1)):
        yield sign * per_V, 0 * per_M, crossing.V[at]
        yield 0 * per_V, sign * per_M, crossing.M[at]
    hogs = M.areas().sum(axis=1) < 0
    for on_V, on_M in product((per_V, -per_V), (per_M, -per_M)):
        yield on_V, on_M, crossing.placed(V.scaled(on_V).plus(M.scaled(on_M)), hogs & (on_M < 0))


def swept(crossing: Crossing, standing: Standing, rows: Sequence[Row]) -> list[Case]:
    """Return eight load cases for each combination, with the vehicle at its worst position for each station.

    The cases make ±V, ±M and the four weighted sums ±V ± M greatest. Their deflections are those of the envelope.
    """
    lines, envelope, found = crossing.influence, crossing.envelope, []
    sags = [standing.extremes(standing.response.w, row, (envelope.w_max, envelope.w_min)) for row in rows]
    for at, (on_V, on_M, placement) in enumerate(_aims(crossing)):
        own_V, own_M = lines.V.under(placement)[lines.cut], lines.M.under(placement)[lines.cut]
        for row, w in zip(rows, sags, strict=True):
            V, M = standing.with_greatest(row, on_V[lines.cut], on_M[lines.cut])
            found.append(Case(row, V + row.gamma * own_V, M + row.gamma * own_M, w[at % 2]))
    return found


def _lengths(girder: Girder, flange: Flange) -> list[tuple[float, float]]:
    """Return the start and end of each length of a flange between its restraints, supports, hinges and ends."""
    held = {x for one in girder.restraints or () if flange in one.flanges for x in one[:2]}
    return list(pairwise(sorted(held.union(girder.hinges, *girder.spans))))


def _position(crossing: Crossing, standing: Standing, row: Row, placement: Placement) -> Case:
    """Return the load case with the vehicle standing at one position, together with the stationary loads.

    `row` is the load combination. An axle between two stations is shared between them.
    """
    lines, lane = crossing.influence, row.gamma * placement.lane[0]
    axles = row.gamma * lines.track.at_stations(placement.places, placement.loads)[0]
    halves = lane * np.diff(lines.x) / 2
    forces = axles + np.append(halves, 0) + np.append(0, halves)
    V, M, w = (
        np.tensordot(row.factors, parts, 1) + np.tensordot(forces, unit, 1)
        for parts, unit in zip(standing.response[:3], lines.unit[:3], strict=True)
    )
    q, P = (np.tensordot(row.factors, values, 1) for values in standing.heights)
    q[0] += lane
    P[0] += axles
    on = placement.places[placement.loads * sum(lines.track.locate(placement.places)[1:]) > 0]
    where = f" with axles at x = {listed(on.round(2))} {lines.girder.unit}" if len(on) else ""
    return Case(row, V, M, w, Heights(q, P), where)


def positions(crossing: Crossing, standing: Standing, rows: Sequence[Row]) -> list[Case]:
    """Return the load cases, each with the vehicle at one position, that may govern lateral buckling.

    For each length between restraints, the positions give the greatest moment on each size of cross-section, the
    greatest mean moment, and the greatest moment at up to nine evenly spaced points.
    """
    lines, girder, envelope = crossing.influence, crossing.influence.girder, crossing.envelope
    middles, sizes, present = (lines.x[1:] + lines.x[:-1]) / 2, np.diff(lines.x), girder.present(lines.x)
    totals = [standing.extremes(standing.response.M, row, (envelope.M_max, envelope.M_min)) for row in rows]
    found: dict[tuple[bytes, str], Case] = {}

    def add(effect: Numbers, placement: Placement) -> None:
        """Record the load case with the vehicle at one position, in the combination that makes a moment greatest.

        `effect` is that moment under each stationary load, and `placement` has the vehicle's position and its moment.
        """
        acting = standing.helping(effect)
        row = max(rows, key=lambda row: row.factors @ (effect * acting) + row.gamma * placement.value[0])
        case = _position(crossing, standing, row._replace(factors=row.factors * acting), placement)
        found.setdefault((case.row.factors.tobytes() + placement.lane.tobytes(), case.where), case)

    count = sum(len(_lengths(girder, flange)) for flange in FLANGES)
    steps = np.linspace(0, 1, min(_SECTIONS, _MOST_POSITIONS // count) + 2)[1:-1]
    for side, (flange, sign) in enumerate(zip(FLANGES, (1, -1), strict=True)):
        parts, total = sign * standing.response.M, np.max([sign * one[side] for one in totals], axis=0)
        aims: list[Numbers] = []
        for start, end in _lengths(girder, flange):
            within = (start < middles) & (middles < end)
            if (greatest := total[within].max(initial=0)) <= 1e-6 * np.abs(totals).max():
                continue
            peaks = {int(np.argmax(total * (within & own)[:, None])) for own in present if own[within].any()}
            if not girder.holds(flange, start, end):
                even = 2 * np.minimum(np.searchsorted(middles, start + steps * (end - start)), len(sizes) - 1)
                peaks.update(even[total.flat[even] > _NEAR_PEAK * greatest].tolist())
                aims.append((within * sizes / (end - start))[:, None] * [0.5, 0.5])
            for cell, at in (divmod(point, 2) for point in sorted(peaks)):
                add(parts[:, cell, at], crossing.M[side].of(lines.cut[cell, at, None]))
        if aims:
            weights = np.array([np.bincount(lines.cut.ravel(), shares.ravel()) for shares in aims])
            means = Lines(lines.track, lines.M.table @ weights.T, weights @ lines.M.cuts)
            placed = crossing.hogging(means) if side else crossing.placed(means)
            for at, shares in enumerate(aims):
                add(np.tensordot(parts, shares, 2), placed.of(np.array([at])))
    return list(found.values())


def under_wheels(crossing: Crossing, standing: Standing, row: Row, case: int) -> Iterator[Wheels]:
    """Yield each wheel's design load, with the shear and moment under it as it stands at each station.

    Close wheels are also yielded as one load, and both directions of travel are covered. `row` is the load
    combination, and `case` is the number of the load case whose name is reported.
    """
    lines, vehicle = crossing.influence, crossing.vehicle
    signs = ((1, 0), (-1, 0), (0, 1), (0, -1)) if standing.variable.any() else ((0, 0),)
    V, M = np.array([standing.with_greatest(row, *aim) for aim in signs]).swapaxes(0, 1)
    for train in crossing.model.strength[0].times(row.gamma, 0).directions():
        loads = np.array(train.loads)
        for wheel, F, spread in groups(train, lines.girder.depth):
            places = lines.M.cuts[:, None] + train.offsets - train.offsets[wheel]
            moment = M + (lines.M.at(places) @ loads)[lines.cut]
            sides = (lines.V.at(places + side * lines.track.beside) @ loads for side in (-1, 1))
            shear = np.max([np.abs(V + one[lines.cut]) for one in sides], axis=0)
            yield Wheels(vehicle, F, spread, shear, moment, np.full(len(V), case))
