"""Crane wheels and a table of forces: detecting that an envelope may come from wheels, and adding described wheels."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlgirder.girder.effects import Effects, Wheels
from xlgirder.girder.inputs.forces.lines import Forces
from xlgirder.girder.model import Girder, Vehicle
from xlgirder.girder.moving.vehicles import model
from xlgirder.girder.moving.wheels import groups, sway

#: A range of shear that the moments do not explain suggests wheels if it exceeds this share of the greatest shear.
_UNEXPLAINED = 0.1
#: Under a patterned line load, the range of shear at midspan is half that at the ends. Wheels give a greater share.
_LEAST_RANGE = 0.52


def could_be_wheels(girder: Girder, forces: Forces, effects: Effects) -> bool:
    """Return whether an envelope of shear and moment seems to come from a moving point load, such as a wheel.

    A range is the envelope's maximum less its minimum. Under fixed loads that are on or off, the range of shear
    follows the slope of the range of moment. A wheel gives its whole weight as a range of shear at every section, even
    where the range of moment is level. So the test is for a range of shear that the moments do not explain.
    """
    own = ~effects.concurrent
    if not own.any() or not effects.has_moments:
        return False
    V, M = (np.ptp(values[own], axis=0) for values in (effects.V, effects.M))
    stations = np.unique(np.concatenate([line.x for line in forces.moments]))
    loads = [force.x for force in effects.forces if not force.support]
    for start, end in girder.spans:
        cells = np.flatnonzero((start <= effects.x[:-1] + 1e-9) & (effects.x[1:] - 1e-9 <= end))
        x = np.append(effects.x[cells], end)
        shears, moments = (np.append(values[cells, 0], values[cells[-1], 1]) for values in (V, M))
        if shears[1:-1].min() <= _LEAST_RANGE * np.median(np.sort(shears)[-5:]):
            continue
        given = np.unique([start, *stations[(start < stations) & (stations < end)], end])
        ranges, slopes = np.interp(given, x, shears), np.diff(np.interp(given, x, moments)) / np.diff(given)
        others = (moments[0] + moments[-1]) / (end - start)
        excess = np.minimum(ranges[:-1], ranges[1:]) - np.abs(slopes) - 2 * others
        # Between two fixed loads that act apart, the ranges of shear add while the slopes cancel.
        within = [one for one in loads if start < one < end]
        fixed = (given[1:] >= min(within, default=np.inf)) & (given[:-1] <= max(within, default=-np.inf))
        if ((excess > _UNEXPLAINED * np.abs(effects.V[own][:, cells]).max()) & ~fixed).sum() > 1:
            return True
    return False


def with_wheels(girder: Girder, effects: Effects, vehicles: Sequence[Vehicle]) -> Effects:
    """Return a table's `effects` with the wheels of these `vehicles` added, for local checks and sideways bending.

    The wheel loads are design values, and may stand at every station in every load case. The table's shears and
    moments are unchanged, since they already include the wheels.
    """
    if not vehicles:
        return effects
    cases, shears, wheels = np.arange(len(effects.names)), np.abs(effects.V), []
    for vehicle in vehicles:
        own = groups(model(vehicle, girder.system).strength[0], girder.depth)
        wheels += [
            Wheels(vehicle, F, spread, shears, effects.M, cases) for F, spread in {one[1:] for one in own}
        ]
    sways = [sway(girder, effects.x, one) for one in vehicles if one.lateral]
    across = np.max([one.M for one in sways], axis=0) if sways else None
    return replace(
        effects,
        forces=[replace(force, through=True) if force.support else force for force in effects.forces],
        wheels=wheels,
        sways=sways,
        M_z=None if across is None else np.broadcast_to(across, effects.M.shape),
    )
