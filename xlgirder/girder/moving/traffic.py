"""Adds a girder's vehicles to the forces from its stationary loads. One vehicle is on the girder at a time."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from xlgirder.beam.influence import Lines, Train
from xlgirder.calc.entries import Numbers
from xlgirder.girder.combinations import SERVICE_II, Combination, Combinations
from xlgirder.girder.effects import (
    Analysis,
    Deflection,
    Effects,
    Envelope,
    Force,
    Heights,
    Notes,
    Wheels,
    cleaned,
    rounded,
)
from xlgirder.girder.model import DESIGN, PERMANENT, Vehicle, listed
from xlgirder.girder.moving import cases, vehicles
from xlgirder.girder.moving.cases import Case, Row, Standing
from xlgirder.girder.moving.crossing import Crossing, Influence
from xlgirder.girder.moving.wheels import groups, sway
from xlgirder.methods.codes.fatigue.american import FATIGUE_I

#: The most stations of a girder with vehicles, since each has influence lines over all the others.
MOST_STATIONS = 1600


class Combining(NamedTuple):
    """What is needed from the analysis of the stationary loads to combine vehicles with them.

    That is the code's load combinations, the reactions that resist uplift, and the deflection under each load.
    """

    code: Combinations
    #: `factors` returns each combination's name and its factor on each stationary load. `words` names a load case.
    factors: Callable[[Sequence[Combination]], list[tuple[str, Numbers]]]
    words: Callable[[str, Numbers], str]
    #: Each support's reaction to the permanent loads, by the factors for static equilibrium.
    steadying: Numbers
    #: The deflection under each stationary load at each station, as it is compared with the deflection limit.
    sagging: Numbers


def _wider(one: Envelope, other: Envelope) -> Envelope:
    """Return the envelope of two envelopes of forces, taking the greater maximum and the lesser minimum everywhere."""
    extremes = zip(Envelope._fields, one, other, strict=True)
    return Envelope(
        *(np.maximum(a, b) if name.endswith("max") else np.minimum(a, b) for name, a, b in extremes)
    )


class _Traffic:
    """Combines each vehicle with a girder's stationary loads, by the code's combinations."""

    def __init__(self, influence: Influence, standing: Standing, combining: Combining) -> None:
        self.girder, self.influence, self.standing = influence.girder, influence, standing
        self._combining = combining
        self.rows = self._rows(combining.code.strength, strength=True)

    def _rows(self, given: Sequence[Combination], strength: bool) -> list[Row]:
        """Return those of the load combinations `given` that include a vehicle, each with its factor on the vehicle.

        Of two with the same factors on the stationary loads, the one with the greater factor on the vehicle is kept.
        `strength` says whether they are for strength or for deflection.
        """
        found: dict[bytes, Row] = {}
        for one in given:
            gamma = vehicles.partial_factor(self.girder.method.name, one, strength)
            own = one._replace(factors={**one.factors, DESIGN: 1.0 if strength else 0.0})
            if gamma:
                for name, factors in self._combining.factors([own]):
                    if (key := factors.tobytes()) not in found or gamma > found[key].gamma:
                        found[key] = Row(name, factors, gamma)
        return list(found.values())

    def words(self, row: Row, vehicle: Vehicle) -> str:
        """Return the name of a combination with a vehicle, such as "6.10: 1.35 dead + 1.35 Crane"."""
        own = vehicle.name if row.gamma == 1 else f"{row.gamma:.4g} {vehicle.name}"
        if row.factors.any():
            return f"{self._combining.words(row.name, row.factors)} + {own}"
        return f"{row.name}: {own}" if row.name else own

    def envelopes(self, crossing: Crossing) -> Iterator[Envelope]:
        """Yield the envelope of one vehicle together with the stationary loads, in each combination for strength."""
        own, standing = crossing.envelope, self.standing
        for row in self.rows:
            pairs = zip(standing.response, zip(own[::2], own[1::2], strict=True), strict=True)
            yield Envelope(
                *(x for parts, ends in pairs for x in cleaned(standing.extremes(parts, row, ends)))
            )

    def _reaction(self, crossing: Crossing, force: Force) -> tuple[Numbers, Sequence[Numbers]]:
        """Return a support's reaction under each stationary load, and the vehicle's greatest and least reaction."""
        lines, (V, _, _, R), envelope = self.influence, self.standing.response, crossing.envelope
        at, station = [one.x for one in self.girder.supports].index(force.x), lines.station(force.x)
        if force.x not in self.girder.hinges:
            return R[:, at], (envelope.R_max[at], envelope.R_min[at])
        # Each span has a bearing of its own.
        if force.piece[1] == force.x:
            own = -envelope.V_min[station - 1, 1], -envelope.V_max[station - 1, 1]
            return R[:, at] - V[:, station, 0], own
        return R[:, at] + V[:, station - 1, 1], (envelope.V_max[station, 0], envelope.V_min[station, 0])

    def force(self, force: Force, added: Sequence[tuple[Crossing, Case]]) -> Force:
        """Return a reaction or a concentrated load, with a size appended for each vehicle load case in `added`.

        In a case that is an envelope, the size is the greatest under any position of the vehicle, and includes a
        wheel that rolls over a load. In a case with the vehicle at one position, which is for lateral buckling, the
        size is zero, so that no check names the wrong position.
        """
        sizes, pressing = [], [one.vehicle for one, _ in added if one.vehicle.on_flange]
        for crossing, case in added:
            if case.heights:
                sizes.append(0.0)
            elif force.support:
                parts, own = self._reaction(crossing, force)
                sizes.append(np.abs(self.standing.extremes(parts, case.row, own)).max())
            else:
                rolls_over = crossing.vehicle.on_flange and "top" in force.flanges
                sizes.append(force.F + (case.row.gamma * crossing.wheel if rolls_over else 0))
        force = replace(force, sizes=np.append(force.sizes, rounded(np.array(sizes))))
        if pressing and force.support:
            return replace(force, through=True)
        lengths = [one.length for one in pressing if one.length is not None]
        lengths += [2 * one.rail.height for one in pressing if one.rail and one.length is None]
        if force.length is not None and "top" in force.flanges:
            return replace(force, length=min([force.length, *lengths]))
        return force

    def wheels(self, crossing: Crossing, own: Sequence[tuple[int, Case]]) -> Iterator[Wheels]:
        """Yield a vehicle's wheel loads in each load combination, with the shears and moments that go with them.

        `own` pairs the number of each of the vehicle's envelope load cases with that case. A code's load model takes
        its shears and moments from those envelopes, and the user's own vehicle takes those under each wheel.
        """
        for row in self.rows:
            numbers, alike = zip(*((at, case) for at, case in own if case.row is row), strict=True)
            if not crossing.vehicle.standard:
                yield from cases.under_wheels(crossing, self.standing, row, numbers[0])
                continue
            # A code's model has no one place for a wheel, so each takes the extremes of the forces.
            V, M = np.abs([case.V for case in alike]), np.array([case.M for case in alike])
            for train in crossing.model.strength:
                for F, spread in {one[1:] for one in groups(train.times(row.gamma, 0), self.girder.depth)}:
                    yield Wheels(crossing.vehicle, F, spread, V, M, np.array(numbers))

    def deflections(self, crossing: Crossing, given: Sequence[Deflection]) -> list[Deflection]:
        """Return a list of each span's greatest deflection, updated for one more vehicle.

        A span keeps its deflection in `given`, unless this vehicle with the stationary loads gives a greater one.
        """
        x, parts, found = self.influence.x, self._combining.sagging, list(given)
        own = crossing.extremes(self.influence.sagging, crossing.model.deflection)
        for row in self._rows(self._combining.code.deflection, strength=False):
            for w in self.standing.extremes(parts, row, list(own)):
                for span, one in enumerate(found):
                    at = int(np.abs(w * ((one.start <= x) & (x <= one.end))).argmax())
                    if abs(w[at]) > abs(one.w) + 1e-9 and one.start <= x[at] <= one.end:
                        acting = row._replace(factors=row.factors * (w[at] * parts[:, at] > 0))
                        words = self.words(acting, crossing.vehicle)
                        found[span] = one._replace(x=float(x[at]), w=float(w[at]), combination=words)
        return found

    def frequent(self, name: str, crossings: Sequence[Crossing]) -> Numbers:
        """Return the greatest and the least shear or moment in service that any one vehicle adds, along the girder.

        `name` is "V_ser" for shear or "M_ser" for moment. The vehicle is taken at EN 1990's frequent value, or by
        AASHTO at its factor for Service II.
        """
        if self.girder.method.name == "aashto":
            moments = np.array([M for one in crossings for M in (one.envelope.M_max, one.envelope.M_min)])
            return np.array([SERVICE_II * moments.max(axis=0), SERVICE_II * moments.min(axis=0)])
        lines: Lines = self.influence.V if name.startswith("V") else self.influence.M
        trains: list[Train] = [train for one in crossings for train in one.model.frequent]
        found: Numbers = crossings[0].extremes(lines, trains)[:, self.influence.cut]
        return found

    def note(self, notes: Notes, crossings: Sequence[Crossing]) -> None:
        """Add to `notes` the vehicles' assumptions, warnings and unchecked effects, such as uplift and braking."""
        girder, standing, R = self.girder, self.standing, self.standing.response.R
        passing = np.minimum(R, 0) * standing.variable[:, None]
        least = np.min(
            [
                np.minimum(
                    design.R_min,
                    self._combining.steadying + row.factors @ passing + row.gamma * one.envelope.R_min,
                )
                for one in crossings
                for row, design in zip(self.rows, self.envelopes(one), strict=True)
            ],
            axis=0,
        )
        slight = 1e-6 * max(one.wheel for one in crossings)
        if lifted := {one.x: -R for one, R in zip(girder.supports, least, strict=True) if -slight > R}:
            notes.add_uplifts(girder, lifted, "the vehicles and the other loads")
            notes.outside.append(f"the hold-down against vehicles at x = {listed(lifted)} {girder.unit}")
        notes.outside.append("braking and other forces along the girder")
        if len(crossings) > 1:
            names = ", ".join(one.vehicle.name for one in crossings)
            notes.taken.append(f"These vehicles exclude each other, and are never added: {names}.")
        for vehicle in (one.vehicle for one in crossings):
            web = f"the web under the wheels of {vehicle.name}"
            if not vehicle.on_flange and vehicle.lateral:
                notes.lacking.append((web, "their bearing length, or a rail"))
            elif not vehicle.on_flange and not vehicle.standard:
                notes.outside.append(f"{web}, which a deck is taken to spread")
            if vehicle.standard == vehicles.LM1 and girder.method.name == "en1993" and not girder.is_a_bridge:
                notes.warnings.append(
                    f"{vehicle.name} is road traffic, but the girder has the partial factors of a building. For a "
                    "bridge's factors, add a row named 'factors' to the Setup, with the value 'bridges'."
                )


def _fatigue_shear(code: str, analysis: Analysis) -> dict[str, Numbers]:
    """Return a dict with AASHTO's input V_fat: the permanent shear plus each fatigue vehicle's extreme shears.

    The vehicles have the factor for Fatigue I. The dict is empty for another code, with no fatigue vehicle, or if any
    load was given already factored.
    """
    if code != "aashto" or analysis.factored or not analysis.passages:
        return {}
    permanent = sum(analysis.envelopes[name].V_max for name in PERMANENT if name in analysis.envelopes)
    passing = np.array([V for one in analysis.passages for V in (one.envelope.V_max, one.envelope.V_min)])
    return {"V_fat": permanent + FATIGUE_I * passing}


def with_vehicles(
    effects: Effects, analysis: Analysis, influence: Influence, standing: Standing, combining: Combining
) -> Effects:
    """Return the girder's forces with the vehicles' load cases, envelopes and wheel loads added.

    `effects` holds the forces from the stationary loads alone.
    """
    girder, given = influence.girder, analysis.loading.vehicles
    traffic, tiring = _Traffic(influence, standing, combining), vehicles.of_fatigue(given)
    every = {one: Crossing(influence, one) for one in (*given, *tiring)}
    analysis = replace(
        analysis,
        envelopes={**analysis.envelopes, **{one.name: every[one].envelope for one in every}},
        passages=[every[one].passage() for one in tiring],
    )
    effects = replace(effects, service={**effects.service, **_fatigue_shear(girder.method.name, analysis)})
    crossings = [every[one] for one in given if not vehicles.is_for_fatigue_only(one)]
    if not crossings:
        effects.notes.warnings.append(
            "No vehicle counts for strength, since each is a model for fatigue only. To check strength under traffic, "
            "add a vehicle such as LM1 or HL-93."
        )
        return replace(effects, analysis=analysis)
    rows, added = traffic.rows, []
    if girder.restraints is not None:
        added = [(one, case) for one in crossings for case in cases.positions(one, standing, rows)]
    heights = [
        effects.heights,
        *(Heights(*(x[None] for x in case.heights)) for _, case in added if case.heights),
    ]
    whole = len(effects.names) + len(added)
    added += [(one, case) for one in crossings for case in cases.swept(one, standing, rows)]
    numbered = list(enumerate(added, len(effects.names)))
    wheels: list[Wheels] = []
    for one in crossings:
        if one.vehicle.on_flange:
            swept = [(at, case) for at, (own, case) in numbered if own is one and at >= whole]
            wheels += traffic.wheels(one, swept)
    sways = {one: sway(girder, effects.x, one.vehicle) for one in crossings if one.vehicle.lateral}
    none = np.zeros_like(effects.M[0])
    across = [case.row.gamma * sways[one].M if one in sways else none for one, case in added]
    traffic.note(effects.notes, crossings)
    strength = (envelope for one in crossings for envelope in traffic.envelopes(one))
    analysis = replace(
        analysis,
        combinations=[
            *analysis.combinations,
            *(traffic.words(row, one.vehicle) for one in crossings for row in rows),
        ],
        envelopes={
            **analysis.envelopes,
            "strength": reduce(_wider, strength, analysis.envelopes["strength"]),
        },
        w=np.concatenate([analysis.w, cleaned(np.array([case.w for _, case in added]))]),
        deflections=reduce(
            lambda found, one: traffic.deflections(one, found), crossings, analysis.deflections
        ),
    )
    return replace(
        effects,
        names=[*effects.names, *(traffic.words(case.row, one.vehicle) + case.where for one, case in added)],
        V=np.concatenate([effects.V, cleaned(np.array([case.V for _, case in added]))]),
        M=np.concatenate([effects.M, cleaned(np.array([case.M for _, case in added]))]),
        concurrent=np.arange(len(effects.names) + len(added)) < whole,
        forces=[traffic.force(force, added) for force in effects.forces],
        heights=Heights(*map(np.concatenate, zip(*heights, strict=True))),
        service={
            name: values + traffic.frequent(name, crossings) if name in ("V_ser", "M_ser") else values
            for name, values in effects.service.items()
        },
        analysis=analysis,
        swept=len(effects.names) + len(added) - whole,
        wheels=wheels,
        sways=list(sways.values()),
        M_z=np.array([*[none] * len(effects.names), *across]) if sways else None,
    )
