"""Shear, moment, deflection and reactions of a straight beam, in N and mm.

The beam is a row of cells, each with one stiffness and a line load that varies linearly. The loads are integrated
exactly from the left end, and the reactions follow from equilibrium and the supports. Loads and deflections are
positive downward, reactions upward, applied moments clockwise, and bending moments when they sag.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Numbers: TypeAlias = NDArray[np.float64]


class Mechanism(ValueError):
    """Raised when the supports and hinges leave part of the beam free to move."""

    def __init__(self, x: float) -> None:
        super().__init__(f"The beam is free to move at x = {x:g}.")
        #: The station that moves most.
        self.x = x


class Beam(NamedTuple):
    """A straight beam's stations, stiffness, supports and hinges. A cell is the interval between two stations."""

    #: The stations, which part the beam into cells.
    x: Numbers
    #: The bending and shear stiffness of each cell.
    EI: Numbers
    GA: Numbers
    #: The numbers of the stations that are supported, that cannot rotate, and that have a hinge.
    supports: Sequence[int]
    fixed: Sequence[int] = ()
    hinges: Sequence[int] = ()


class Loads(NamedTuple):
    """The line loads, point loads and applied moments of several load cases.

    The first axis of each array is the case.
    """

    #: The line load at both ends of each cell.
    q: Numbers
    #: The force and the moment at each station.
    P: Numbers
    T: Numbers


class Response(NamedTuple):
    """A beam's shears, moments, deflections and reactions. The first axis of each array is the load case."""

    #: At both ends of each cell.
    V: Numbers
    M: Numbers
    #: At each station.
    w: Numbers
    #: The force at each support.
    R: Numbers


def _running(steps: Numbers) -> Numbers:
    """Return the cumulative sums of a change over each interval, starting at zero, as (load case, station)."""
    found = np.zeros((len(steps), steps.shape[1] + 1))
    np.cumsum(steps, axis=1, out=found[:, 1:])
    return found


class _Free:
    """The shears, moments and deflections of a beam with its supports taken away, integrated from its free left end.

    The forces are those of a cantilever that is fixed at its right end. Deflection and rotation are measured from the
    tangent at the left end.
    """

    def __init__(self, beam: Beam, loads: Loads) -> None:
        h, q0, q1 = np.diff(beam.x), loads.q[..., 0], loads.q[..., 1]
        drop = (q0 + q1) * h / 2
        #: Just to the right of each station.
        self.V = -np.cumsum(loads.P, axis=1) - _running(drop)
        V0 = self.V[:, :-1]
        rise = V0 * h - (2 * q0 + q1) * h**2 / 6
        self.M = np.cumsum(loads.T, axis=1) + _running(rise)
        M0 = self.M[:, :-1]
        self.shears, self.moments = np.stack([V0, V0 - drop], axis=2), np.stack([M0, M0 + rise], axis=2)
        self.turn = -_running((M0 * h + V0 * h**2 / 2 - (3 * q0 + q1) * h**3 / 24) / beam.EI)
        curve = (M0 * h**2 / 2 + V0 * h**3 / 6 - (4 * q0 + q1) * h**4 / 120) / beam.EI
        self.bent = _running(self.turn[:, :-1] * h - curve)
        self.sheared = _running(rise / beam.GA)


def _rigid_movements(beam: Beam) -> tuple[Numbers, Numbers]:
    """Return the deflections and rotations of the beam's rigid-body movements: a drop, a tilt and a kink at each hinge.

    Raises Mechanism if the supports do not prevent them all.
    """
    x, length = beam.x, beam.x[-1] - beam.x[0]
    pivots = x[[0, *beam.hinges]][:, None]
    w = np.vstack([np.ones_like(x), np.maximum(x - pivots, 0) / length])
    turn = np.vstack([np.zeros_like(x), (x >= pivots) / length])
    held = np.hstack([w[:, list(beam.supports)], length * turn[:, list(beam.fixed)], np.zeros_like(w)])
    modes, stiffness, _ = np.linalg.svd(held, full_matrices=False)
    if stiffness[-1] < 1e-9:
        raise Mechanism(float(x[np.abs(modes[:, -1] @ w).argmax()]))
    return w, turn


def solve(beam: Beam, loads: Loads) -> Response:
    """Return a beam's shears, moments, deflections and reactions in each load case.

    The forces follow from bending stiffness alone, as in hand statics. The deflections include shear strain. Raises
    Mechanism if the supports and hinges leave part of the beam free to move.
    """
    moved, turned = _rigid_movements(beam)
    supports, fixed, hinges = list(beam.supports), list(beam.fixed), list(beam.hinges)
    count = len(supports) + len(fixed)
    units = Loads(np.zeros((count, len(beam.EI), 2)), *np.zeros((2, count, len(beam.x))))
    units.P[range(len(supports)), supports] = -1
    units.T[range(len(supports), count), fixed] = 1
    loaded, unit = _Free(beam, loads), _Free(beam, units)

    def conditions(free: _Free, w: Numbers) -> Numbers:
        """Return the values that the reactions must bring to zero, with a row for each load case.

        They are the shear and moment beyond the right end, the moment at each hinge, the deflection `w` at each support
        and the rotation at each fixed support.
        """
        return np.hstack([free.V[:, -1:], free.M[:, [-1, *hinges]], w[:, supports], free.turn[:, fixed]])

    def unknowns(w_loaded: Numbers, w_unit: Numbers) -> Numbers:
        """Return a row for each load case that holds the reactions, and then the beam's rigid-body movements.

        `w_loaded` and `w_unit` are the unsupported beam's deflections under the loads and under each unit reaction.
        """
        rigid = np.hstack([np.zeros((len(moved), 2 + len(hinges))), moved[:, supports], turned[:, fixed]])
        matrix = np.vstack([conditions(unit, w_unit), rigid])
        # The conditions have different units, so each is scaled to the reactions' effect on it.
        scale = np.abs(matrix[:count]).max(axis=0)
        scale[scale == 0] = 1
        return np.linalg.solve((matrix / scale).T, -(conditions(loaded, w_loaded) / scale).T).T

    forces = unknowns(loaded.bent, unit.bent)[:, :count]
    w_loaded, w_unit = loaded.bent + loaded.sheared, unit.bent + unit.sheared
    return Response(
        loaded.shears + np.tensordot(forces, unit.shears, 1),
        loaded.moments + np.tensordot(forces, unit.moments, 1),
        w_loaded + unknowns(w_loaded, w_unit) @ np.vstack([w_unit, moved]),
        forces[:, : len(supports)],
    )
