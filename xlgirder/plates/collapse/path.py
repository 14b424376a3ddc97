"""Follows an imperfect girder from no load to beyond its peak, or to the strain limit."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from xlgirder.errors import InputError
from xlgirder.plates.basis import Array
from xlgirder.plates.collapse import loads
from xlgirder.plates.collapse.equilibrium import Balancer, Failure
from xlgirder.plates.collapse.model import STRAIN_LIMIT
from xlgirder.plates.collapse.structure import Memory, State, Structure

#: The path ends when the load is this far below its peak and has fallen twice running. One fall may be only a
#: jump of the buckles to another shape, after which the load rises again.
FALL = 0.01
#: A step aims to miss the load that its predecessor points to by this share, and is taken again at thrice that.
_BEND = 0.02
#: The most that a peak between two steps may exceed them by.
_PEAK = 0.003
#: A step this short is not taken again to find a peak more closely.
_SHORT = 0.005
_MOST_STEPS = 250
_AT_LIMIT = 0.999 * STRAIN_LIMIT
#: The residual stress is put in by this many stages, and then left until the load is this share of the plastic one.
_STAGES, _NO_LOAD = 4, 1e-3
_LOST = (
    "The collapse analysis did not converge to a peak, so it gives no load. "
    "Try a slightly different initial deflection (w0), or use a hand method."
)


class Point(NamedTuple):
    """One point of a load path: the load factor, a measure of deformation, and the displacements `moved`.

    `strain` is the displacement that does work with the load, over its elastic value at the load that would yield the
    flat girder.
    """

    factor: float
    strain: float
    moved: Array


class Path(NamedTuple):
    """A girder's load path from the initial deflection `initial`. `state` and `memory` describe the elements at the
    greatest load.
    """

    initial: Array
    points: list[Point]
    state: State
    memory: Memory

    @property
    def peak(self) -> Point:
        return max(self.points, key=lambda point: point.factor)

    @property
    def limited(self) -> bool:
        """Whether the load was still rising at the strain limit."""
        return self.peak.strain >= _AT_LIMIT


def _unloaded(balancer: Balancer, initial: Array, elastic: Array) -> tuple[State, Memory]:
    """Return the girder's state under its residual stress alone, which deepens the initial deflection and may
    buckle the web.
    """
    structure = balancer.structure
    girder, moved = structure.mesh.girder, np.zeros(structure.mesh.size)
    if not girder.residual:
        memory = structure.memory(initial)
        return structure.state(moved, memory), memory
    for stage in range(1, 5 * _STAGES):
        memory = structure.memory(initial, girder.residual * min(stage / _STAGES, 1))
        found = balancer.balance(moved, memory, -np.inf)
        if isinstance(found, Failure):
            break
        state, factor = found
        if stage >= _STAGES and abs(factor) < _NO_LOAD * loads.plastic_factor(girder):
            return state, structure.remember(state, memory)
        moved = state.moved - factor * elastic
    raise InputError(_LOST)


def follow(structure: Structure, initial: Array, elastic: Array, critical: float) -> Path:
    """Return the load path of a girder with the initial deflection `initial`, past its peak or to the strain limit.

    `elastic` is the flat girder's displacement at a load factor of 1, and `critical` its buckling factor. Raises
    InputError if the path does not converge.
    """
    mesh, girder = structure.mesh, structure.mesh.girder
    load, handovers, plastic = loads.pattern(mesh), loads.handovers(mesh), loads.plastic_factor(girder)
    gauge = load / (plastic * (load @ elastic))
    balancer = Balancer(structure, np.zeros(mesh.size), load)
    state, memory = _unloaded(balancer, initial, elastic)
    start = state.moved
    path = Path(initial, [Point(0.0, 0.0, start)], state, memory)
    heading, slope = plastic * elastic, plastic
    step = 0.4 * min(1.0, max(critical / plastic, 0.25))

    for _ in range(_MOST_STEPS):
        last, peak = path.points[-1], path.peak.factor
        while handovers and last.factor >= 0.99 * handovers[0].start:
            forces = handovers.pop(0).forces
            balancer = Balancer(structure, balancer.fixed - last.factor * forces, balancer.load + forces)
        if handovers and slope > 0:
            step = min(step, (handovers[0].start - last.factor) / slope)
        step = min(step, STRAIN_LIMIT - last.strain)

        found = balancer.balance(last.moved + step * heading, memory, 0.9 * last.factor)
        settled = step <= _SHORT or last.factor < peak
        has_fallen = last.factor < (1 - FALL) * peak
        if isinstance(found, Failure) and (has_fallen or (found is Failure.SNAPPED and settled and peak)):
            return path
        if isinstance(found, Failure):
            if step < _SHORT / 10:
                break
            step /= 3
            continue
        state, factor = found
        miss = abs(factor - last.factor - slope * step) / max(factor, peak) if peak else 0.0
        skipped = factor < last.factor == peak and min(slope * step / peak, miss / 4) > _PEAK
        if not settled and (miss > 3 * _BEND or skipped):
            step /= 2.5
            continue

        memory = structure.remember(state, memory)
        point = Point(factor, float(gauge @ (state.moved - start)), state.moved)
        path.points.append(point)
        if factor > peak:
            path = path._replace(state=state, memory=memory)
        if (slope < 0 and factor < min(last.factor, (1 - FALL) * peak)) or point.strain >= _AT_LIMIT:
            return path
        heading, slope = (point.moved - last.moved) / step, (factor - last.factor) / step
        step *= float(np.clip(np.sqrt(_BEND / max(miss, 1e-9)), 0.5, 1.6)) if peak else 0.6
        step = min(step, max(0.25 * point.strain, 0.1))
    raise InputError(_LOST)
