"""Finding equilibrium at one step of the load path, as the least energy at a fixed work-conjugate displacement.

The load factor is the Lagrange multiplier of that constraint, so it can fall after the peak. Seeking a minimum, and
not just a balance of forces, keeps the path off unstable branches. The tangent stiffness is factorised rarely, with
BFGS updates in between.
"""

from __future__ import annotations

from enum import Enum

import numpy as np

from xlgirder.plates.basis import Array
from xlgirder.plates.collapse.frontal import Factors
from xlgirder.plates.collapse.structure import Memory, State, Structure

#: The work of the unbalanced forces on their own correction at which a step has converged, over the work of the
#: load. Under residual stress alone there is no load, and the stored energy is the measure.
TOLERANCE = 1e-7
_UPDATES, _FACTORISATIONS = 12, 8
#: Shares of the elastic stiffness that are added in turn to a tangent, until it is positive definite.
_SHIFTS = (1e-6, 1e-3, 4e-3, 0.016, 0.06, 0.25, 1.0, 4.0)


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
        """Return the state of equilibrium and its load factor, or a `Failure`.

        The displacement that does work with the load is held at its value in the displacements `guess`. `memory` is
        the plastic history so far. If the load factor sinks below `floor` without converging, the girder is taken to
        have snapped.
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
        """Return a state that may be unstable, moved a little way downhill along its softest mode."""
        structure, mode = self.structure, self._softest
        for _ in range(6):
            mode = inverse.times(structure.times(structure.elastic, mode))
            mode /= np.abs(structure.mesh.displacements(mode)).max()
        self._softest = mode
        size = np.copysign(0.02 * structure.mesh.girder.tw, mode @ (self.fixed - state.forces))
        return structure.state(state.moved + size * mode, memory)

    def _descend(self, state: State, direction: Array, gain: float, memory: Memory) -> State | None:
        """Return a state of less energy along `direction`, in which the energy starts to fall at the rate `gain`."""
        length, work = 1.0, float(self.fixed @ direction)
        for _ in range(8):
            trial = self.structure.state(state.moved + length * direction, memory)
            rise = trial.energy - state.energy - length * work
            if rise <= -1e-4 * length * gain:
                return trial
            length *= max(0.1, 0.5 * length * gain / (rise + length * gain))
        return None
