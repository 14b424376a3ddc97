"""Follows an imperfect girder's load path from no load to beyond its peak, or to a limit on its deformation.

Equilibrium at each step is found as the least energy at a fixed work-conjugate displacement. The load factor is the
Lagrange multiplier of that constraint, so it can fall after the peak. Seeking a minimum, and not just a balance of
forces, keeps the path off unstable branches. The tangent stiffness is factorised rarely, with BFGS updates in
between.
"""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple

import numpy as np

from xlgirder.errors import InputError
from xlgirder.plates.basis import Array
from xlgirder.plates.collapse import loads
from xlgirder.plates.collapse.frontal import Factors
from xlgirder.plates.collapse.model import STRAIN_LIMIT
from xlgirder.plates.collapse.structure import Memory, State, Structure

#: The work of the unbalanced forces on their own correction at which a step has converged, over the work of the
#: load. Under residual stress alone there is no load, and the stored energy is the measure.
TOLERANCE = 1e-7
_UPDATES, _FACTORISATIONS = 12, 8
#: Shares of the elastic stiffness that are added in turn to a tangent, until it is positive definite.
_SHIFTS = (1e-6, 1e-3, 4e-3, 0.016, 0.06, 0.25, 1.0, 4.0)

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


class Failure(Enum):
    """Why a step of the load path found no equilibrium."""

    LOST = "No equilibrium was found."
    SNAPPED = "The girder collapsed: the search for equilibrium ended at a load far below the last one."


class _Inverse:
    """The inverse of the tangent stiffness matrix, restricted to displacements on which the load does no work."""

    def __init__(self, factors: Factors, load: Array) -> None:
        self._factors, self._load = factors, load
        yielded = factors.solve(load)
        #: Its product with the internal forces is the load factor that they balance best.
        self.gauge = yielded / (load @ yielded)
        self._updates: list[tuple[Array, Array, float]] = []

    def learn(self, moved: Array, change: Array) -> None:
        if (curvature := float(moved @ change)) > 0:
            self._updates.append((moved, change, curvature))

    def times(self, forces: Array) -> Array:
        shares = []
        for moved, change, curvature in reversed(self._updates):
            shares.append(moved @ forces / curvature)
            forces = forces - shares[-1] * change
        result = self._factors.solve(forces)
        result -= self.gauge * (self._load @ result)
        for moved, change, curvature in self._updates:
            result += (shares.pop() - change @ result / curvature) * moved
        return result


class Balancer:
    """A solver for a structure's equilibrium under the nodal forces `fixed` plus an unknown multiple of the forces
    `load`.
    """

    def __init__(self, structure: Structure, fixed: Array, load: Array) -> None:
        self.structure, self.fixed, self.load = structure, fixed, load
        self._shift = 0
        self._softest = np.random.default_rng(0).standard_normal(len(load))

    def balance(self, guess: Array, memory: Memory, floor: float) -> tuple[State, float] | Failure:
        """Solve one displacement-controlled step. Return the equilibrium state and its load factor, or why it failed.

        The search starts from the displacements `guess`, and holds the displacement that does work with the load at
        its value there. `memory` is the plastic history so far. If the load factor sinks below `floor` without
        converging, the girder is taken to have snapped.
        """
        state, pushed = self.structure.state(guess, memory), False
        for _ in range(_FACTORISATIONS):
            inverse = self._invert(state)
            if inverse is None:
                break
            if self._shift and not pushed:
                state, pushed = self._push(state, inverse, memory), True
            for _ in range(_UPDATES):
                factor = float(inverse.gauge @ (state.forces - self.fixed))
                unbalanced = self.fixed + factor * self.load - state.forces
                direction = inverse.times(unbalanced)
                gain = float(direction @ unbalanced)
                work = float(state.moved @ (state.forces - self.fixed))
                if gain <= TOLERANCE * max(abs(work), state.energy):
                    return state, factor
                lower = self._descend(state, direction, gain, memory)
                if lower is None:
                    break
                inverse.learn(lower.moved - state.moved, lower.forces - state.forces)
                state = lower
            if factor < floor:
                return Failure.SNAPPED
        return Failure.LOST

    def _invert(self, state: State) -> _Inverse | None:
        structure, added = self.structure, 0.0
        matrices = structure.stiffness(state)
        for shift in range(max(self._shift - 1, 0), len(_SHIFTS)):
            self._shift = shift
            for matrix, elastic in zip(matrices, structure.elastic, strict=True):
                matrix += (_SHIFTS[self._shift] - added) * elastic
            added = _SHIFTS[self._shift]
            if factors := structure.factorise(matrices):
                return _Inverse(factors, self.load)
        return None

    def _push(self, state: State, inverse: _Inverse, memory: Memory) -> State:
        """Return the structure's state after a small displacement, 2% of the web's thickness, along its softest mode.

        This moves the search for equilibrium off a state that may be unstable.
        """
        structure, mode = self.structure, self._softest
        for _ in range(6):
            mode = inverse.times(structure.times(structure.elastic, mode))
            mode /= np.abs(structure.mesh.displacements(mode)).max()
        self._softest = mode
        size = np.copysign(0.02 * structure.mesh.girder.tw, mode @ (self.fixed - state.forces))
        return structure.state(state.moved + size * mode, memory)

    def _descend(self, state: State, direction: Array, gain: float, memory: Memory) -> State | None:
        """Return the structure's state after a step along `direction` that lowers its energy, or None if none is found.

        It is a backtracking line search. `gain` is the rate at which the energy falls at the start.
        """
        length, work = 1.0, float(self.fixed @ direction)
        for _ in range(8):
            trial = self.structure.state(state.moved + length * direction, memory)
            rise = trial.energy - state.energy - length * work
            if rise <= -1e-4 * length * gain:
                return trial
            length *= max(0.1, 0.5 * length * gain / (rise + length * gain))
        return None


class Point(NamedTuple):
    """One point of a load path: the load factor, a measure of deformation, and the displacements `moved`.

    `strain` is the displacement that does work with the load, over its elastic value at the load that would yield the
    flat girder.
    """

    factor: float
    strain: float
    moved: Array


class Path(NamedTuple):
    """A girder's load path: its points from no load to collapse, starting with the initial deflection `initial`.

    `state` has the elements' stresses at the greatest load, and `memory` their plastic strains there.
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
        """Whether the load was still rising when the analysis stopped at its limit on deformation."""
        return self.peak.strain >= _AT_LIMIT


def _unloaded(balancer: Balancer, initial: Array, elastic: Array) -> tuple[State, Memory]:
    """Return the girder's state of equilibrium under its residual stress alone, and its plastic history then.

    The residual stress deepens the initial deflection, and may buckle the web.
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
    """Return the load path of a girder with the initial deflection `initial`, past its peak or to a deformation limit.

    `elastic` is the perfect girder's displacement at a load factor of 1, and `critical` its elastic buckling factor.
    Raises InputError if the path does not converge.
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
