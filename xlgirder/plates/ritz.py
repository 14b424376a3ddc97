"""The plate's bending energy and the work of the applied stresses, as Rayleigh-Ritz matrices.

Lengths are in units of hw and stresses in units of D/(hw²·tw). No edge deflects, so the twisting term of the
bending energy integrates to nothing and Poisson's ratio enters through D alone.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from xlgirder.plates.basis import Array, Basis, basis
from xlgirder.plates.model import SIMPLE, Load, Member, Plate, Stiffener
from xlgirder.plates.pencil import Kronecker

#: A fraction of the side, and less than half of the least gap between stiffeners.
_THIN_SPAN = 0.002
#: A member's place as a fraction of the side.
Line = tuple[float, Member]


class Side:
    """One direction of a plate, along it or down it, with the two edges and the stiffeners that are met on the way.

    Their positions are fractions of the plate's size in that direction.
    """

    def __init__(self, lines: list[Line]) -> None:
        self.nodes, members = zip(*sorted(lines, key=lambda line: line[0]), strict=True)
        self.members = [(node, member) for node, member in enumerate(members) if member is not SIMPLE]
        held = {0, 2 * len(members) - 2}
        for node, member in self.members:
            if member.gamma == math.inf:
                held.add(2 * node)
            if member.theta == math.inf:
                held.add(2 * node + 1)
        self.held = frozenset(held)

    def basis(self, terms: tuple[int, ...]) -> Basis:
        """Return the Ritz functions along this side, with `terms` polynomials in each span between its edges and
        stiffeners.
        """
        return basis(self.nodes, terms, self.held)

    def twisting_wave(self, stress: Callable[[float], float]) -> float:
        """Return the greatest wave number at which an edge member or stiffener would buckle by twisting, or 0 if none
        would.

        `stress` gives the compression at a fraction of the side.
        """
        squares = [
            (member.polar * stress(self.nodes[node]) - member.theta) / member.warping
            for node, member in self.members
            if member.warping
        ]
        return math.sqrt(max([0.0, *squares]))

    def add_members(
        self, functions: Basis, length: float, stress: Callable[[float], float], matrices: tuple[Array, ...]
    ) -> None:
        """Add the flanges' and stiffeners' terms to the Ritz `matrices` of one direction of the plate, in place.

        The three matrices are for bending stiffness, torsional stiffness and the work of the applied stress.
        `stress` gives the compression at a fraction of the side, and `length` is the side's length over hw.
        """
        bending, torsion, loaded = matrices
        for node, member in self.members:
            sigma = stress(self.nodes[node])
            if (i := functions.freedoms.get(2 * node)) is not None:
                bending[i, i] += member.gamma
                loaded[i, i] += member.delta * sigma
            if (i := functions.freedoms.get(2 * node + 1)) is not None:
                bending[i, i] += member.warping / length**2
                torsion[i, i] += member.theta / length**2
                loaded[i, i] += member.polar * sigma / length**2


def _lines(first: Member, stiffeners: tuple[Stiffener, ...], last: Member, length: float) -> list[Line]:
    return [(0.0, first), *((one.position / length, one.member) for one in stiffeners), (1.0, last)]


def _thin_spans(lines: list[Line], crossing: list[Line]) -> list[Line]:
    """Return extra nodes for the Ritz series, close beside each open-section flange or stiffener in `lines`.

    They are needed only if a hollow section in `crossing` runs across these. Its twist changes abruptly where they
    meet, which needs short spans. Otherwise the list is empty.
    """
    if not any(0 < member.theta < math.inf and not member.warping for _, member in crossing):
        return []
    beside = [place + step for place, member in lines if member.warping for step in (-_THIN_SPAN, _THIN_SPAN)]
    return [(place, SIMPLE) for place in beside if 0 < place < 1]


def sides(plate: Plate, graded: bool = True) -> tuple[Side, Side]:
    """Return the plate's edges and stiffeners with their positions: those along its length, and those down its depth.

    With `graded`, the Ritz series gets extra nodes where an open-section flange or stiffener meets a hollow one, to
    speed up convergence.
    """
    along = _lines(plate.left, plate.transverse, plate.right, plate.a)
    down = _lines(plate.top, plate.longitudinal, plate.bottom, plate.hw)
    if graded:
        along, down = along + _thin_spans(along, down), down + _thin_spans(down, along)
    return Side(along), Side(down)


_PLAIN, _SLOPE, _CURVATURE, _MIXED, _MOMENT = range(5)
_X_TERMS = np.array([_CURVATURE, _PLAIN, _SLOPE, _SLOPE, _SLOPE, _PLAIN, _MIXED])
_Y_TERMS = np.array([_PLAIN, _CURVATURE, _SLOPE, _SLOPE, _PLAIN, _SLOPE, _MIXED])


def matrices(
    plate: Plate, load: Load, both: tuple[Side, Side], along: Basis, down: Basis
) -> tuple[Kronecker, Kronecker]:
    """Return a plate's Rayleigh-Ritz elastic stiffness matrix K and geometric stiffness matrix G.

    The plate buckles under λ times the load when K − λ·G is singular.
    """
    aspect, unit = plate.aspect, math.pi**2 / plate.euler_stress
    transverse = load.transverse * unit
    scales = [
        aspect**-3,
        aspect,
        1 / aspect,
        1 / aspect,
        1 / aspect,
        aspect * transverse,
        2 * load.tau * unit,
    ]
    x = along.integrals[_X_TERMS] * np.array(scales)[:, None, None]
    y = down.integrals[_Y_TERMS]
    y[4] *= load.top * unit
    y[4] += (load.bottom - load.top) * unit * down.integrals[_MOMENT]
    both[0].add_members(along, aspect, lambda _: transverse, (x[1], x[3], x[5]))
    both[1].add_members(down, 1.0, lambda depth: load.direct(depth) * unit, (y[0], y[2], y[4]))
    return Kronecker(x[:4], y[:4]), Kronecker(x[4:], y[4:])
