"""Wheels that press on the top flange, and the bending of that flange under their sideways forces."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from xlgirder.beam import statics
from xlgirder.beam.influence import Lines, Track, Train, peak
from xlgirder.calc import KN, METRE, MM
from xlgirder.calc.entries import Numbers
from xlgirder.girder import steel
from xlgirder.girder.effects import Sway, cleaned
from xlgirder.girder.model import Girder, Vehicle


def groups(train: Train, depth: float) -> Iterator[tuple[int, float, float]]:
    """Yield each wheel of a vehicle alone, and then each set of consecutive wheels that fits within the length `depth`.

    Each item is a wheel's index, the total load, and the distance from the set's first wheel to its last. A set is
    yielded twice, with the index of its first wheel and of its last.
    """
    offsets, loads = train.offsets, train.loads
    yield from ((at, load, 0.0) for at, load in enumerate(loads))
    for first, last in combinations(range(len(loads)), 2):
        if (spread := float(offsets[last] - offsets[first])) <= depth * (1 + 1e-9):
            yield from ((at, sum(loads[first : last + 1]), spread) for at in (first, last))


def _in_plan(girder: Girder, x: Numbers) -> statics.Response:
    """Return the top flange's sideways shear, moment and deflection under a unit force at each station in turn.

    The flange is a beam on its own, held at the supports and at its restraints. The units are the girder's.
    """
    held = [(one.start, one.end) for one in girder.restraints or () if "top" in one.flanges]

    def stations(places: list[float]) -> list[int]:
        return sorted({int(np.abs(x - place).argmin()) for place in places})

    free = np.ones(len(x))
    for start, end in held:
        free[(start <= x) & (x <= end)] = 0
    _, _, bf, tf, *_ = steel.plate_sizes(girder)
    length, force = METRE.factor(girder.system), KN.factor(girder.system)
    EI = np.where(girder.present(x), (steel.moduli(girder) * tf * bf**3 / 12)[:, None], np.inf).min(axis=0)
    supports = stations([*(one.x for one in girder.supports), *(place for ends in held for place in ends)])
    beam = statics.Beam(x, EI / force / length**2, EI * np.inf, supports, (), stations([*girder.hinges]))
    loads = statics.Loads(np.zeros((len(x), len(x) - 1, 2)), np.diag(free), np.zeros((len(x), len(x))))
    try:
        found = statics.solve(beam, loads)
    except statics.Mechanism:
        # Only a girder that needs them counts on its fixed supports to hold the flange in plan.
        found = statics.solve(beam._replace(fixed=stations([s.x for s in girder.supports if s.fixed])), loads)
    return found._replace(w=found.w * free * length / MM.factor(girder.system))


def sway(girder: Girder, x: Numbers, vehicle: Vehicle) -> Sway:
    """Return the top flange's greatest sideways moment and deflection at each station, as a vehicle crosses.

    Each wheel pushes sideways in whichever direction is worse. The flange is a beam over its restraints and the
    supports. The force acts on the rail's head, and the two flanges take its torque as a couple, which adds to the
    top flange's force.
    """
    unit, rail = _in_plan(girder, x), vehicle.rail.height if vehicle.rail else 0.0
    lever = max(
        1 + (rail + p.tf_top / 2) / (p.hw + (p.tf_top + p.tf_bot) / 2)
        for p in (section.plates for section in girder.sections)
    )
    train = Train((vehicle.lateral * vehicle.factor * lever,) * len(vehicle.axles), vehicle.gaps)
    points = [one.start for one in girder.restraints or () if "top" in one.flanges]
    track = Track(x, [*points, *(one.x for one in girder.supports), *girder.hinges])
    moments = Lines.through(track, np.abs(unit.M).reshape(len(x), -1), np.repeat(x, 2)[1:-1])
    M, w = (peak(lines, train).value for lines in (moments, Lines.through(track, np.abs(unit.w), x)))
    return Sway(vehicle, cleaned(M).reshape(-1, 2), cleaned(w))
