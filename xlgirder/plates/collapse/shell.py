"""Flat rectangular shell elements of any polynomial order, evaluated together as arrays.

A node has five unknowns in its plate's own axes: three displacements and two slopes of the normal. The membrane
strain is Green's, in all three displacements, and the curvature is linear. An initial deflection enters as an
initial displacement gradient. To prevent locking, each membrane and transverse shear strain is projected to one
degree lower in the directions that it differentiates. Transverse shear stays elastic.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from xlgirder.plates.basis import Array
from xlgirder.plates.collapse.material import TURN, History, Response, Steel

#: Points through the thickness, from −½ to ½, of equal weight. Two Gauss points in each half give both the elastic
#: stiffness and the plastic moment exactly; four over the whole would overstate that moment by 4%.
LAYERS = np.add.outer([-0.25, 0.25], np.array([-0.25, 0.25]) / np.sqrt(3)).ravel()
_POWERS = LAYERS ** np.arange(3)[:, None] / len(LAYERS)


def shape_functions(order: int, at: Array, derivative: int = 0) -> Array:
    """Return the Lagrange shape functions of this `order`, or their `derivative`, at the points `at` from −1 to 1.

    The nodes are equally spaced. The result has a row for each point and a column for each node.
    """
    series = np.linalg.inv(legendre.legvander(np.linspace(-1, 1, order + 1), order))
    return np.asarray(legendre.legval(at, legendre.legder(series, derivative)).T)


def _line(order: int) -> tuple[Array, Array, Array, Array]:
    """Return four arrays at the Gauss points of a one-dimensional element of this polynomial `order`.

    They are the weights, the shape functions, their slopes, and the matrix that projects values at those points onto
    polynomials of one degree lower.
    """
    points, weights = legendre.leggauss(order + 1)
    modes = legendre.legvander(points, order)
    lower = modes[:, :-1] @ np.linalg.inv(modes)[:-1]
    return weights, shape_functions(order, points), shape_functions(order, points, 1), lower


class Strained(NamedTuple):
    """The energy, nodal forces and stresses of a group of shell elements at one displacement.

    `along` and `across` are the tangents to the deformed surface, as arrays of 3 × elements × points.
    """

    energy: float
    forces: Array
    along: Array
    across: Array
    membrane: Array
    response: Response


class Shells:
    """A set of shell elements with the same polynomial orders, such as those of the web, evaluated together.

    Displacements and forces are arrays with the axes (degree of freedom, element, node), with five degrees of
    freedom.
    """

    def __init__(
        self, orders: tuple[int, int], sides: Array, thickness: Array, fy: Array, steel: Steel
    ) -> None:
        (wx, nx, dx, px), (wy, ny, dy, py) = map(_line, orders)
        self.steel, self.count, self.nodes = steel, len(thickness), len(wx) * len(wy)
        self.shape, self.d_along, self.d_across = np.kron(nx, ny), np.kron(dx, ny), np.kron(nx, dy)
        # The projections are symmetric under the weights, so their transposes carry the forces back.
        self.lower = np.array([np.kron(px, np.eye(len(wy))), np.kron(np.eye(len(wx)), py), np.kron(px, py)])
        self.per_length, self.per_width = 2 / sides[:, :1], 2 / sides[:, 1:]
        self.thickness = thickness[:, None]
        self.volume = np.kron(wx, wy) * self.thickness / (self.per_length * self.per_width)
        self.fy = self.at_points(fy[:, None])
        self._point_volume = self.at_points(self.volume / len(LAYERS))
        self._dx = self.per_length[:, :, None] * self.d_along
        self._dy = self.per_width[:, :, None] * self.d_across
        self._bending = self._bending_rows()
        self._shear = self._shear_stiffness()

    def at_points(self, values: Array) -> Array:
        """Return values given by element and Gauss point as a flat array, repeated for each layer of the plate."""
        return np.broadcast_to(values, (len(LAYERS), self.count, self.nodes)).ravel()

    def _bending_rows(self) -> Array:
        """Return the matrices that give thickness times curvature at each Gauss point from the nodes' slopes."""
        rows = np.zeros((self.count, self.nodes, 3, 2, self.nodes))
        rows[:, :, 0, 0] = rows[:, :, 2, 1] = self._dx
        rows[:, :, 1, 1] = rows[:, :, 2, 0] = self._dy
        return np.asarray(
            TURN @ rows.reshape(self.count, self.nodes, 3, -1) * self.thickness[..., None, None]
        )

    def _shear_stiffness(self) -> Array:
        """Return each element's transverse shear stiffness matrix, for its nodes' deflections and two slopes."""
        rows = np.zeros((self.count, 2, self.nodes, 3, self.nodes))
        for side, slope in enumerate((self._dx, self._dy)):
            rows[:, side, :, 0], rows[:, side, :, 1 + side] = slope, self.lower[side] @ self.shape
        rows *= np.sqrt(5 / 6 * self.steel.G * self.volume)[:, None, :, None, None]
        flat = rows.reshape(self.count, 2 * self.nodes, -1)
        return np.asarray(flat.transpose(0, 2, 1) @ flat)

    def _gradients(self, values: Array) -> tuple[Array, Array]:
        return values @ self.d_along.T * self.per_length, values @ self.d_across.T * self.per_width

    def tangents(self, initial: Array) -> tuple[Array, Array]:
        """Return the two tangent vectors of the unloaded, imperfect surface at each Gauss point: along and across.

        `initial` has the nodes' initial displacements from the flat plate.
        """
        along, across = self._gradients(initial[:3])
        along[0] += 1
        across[1] += 1
        return along, across

    def strain(self, moved: Array, unloaded: tuple[Array, Array], history: History) -> Strained:
        """Return the elements' energy, forces and stresses at the nodal displacements `moved`.

        `unloaded` has the tangents to the unloaded surface, and `history` the plastic strains so far.
        """
        dx, dy = self._gradients(moved)
        along, across = unloaded[0] + dx[:3], unloaded[1] + dy[:3]
        half_x, half_y = along - 0.5 * dx[:3], across - 0.5 * dy[:3]
        green = np.array([half_x * dx[:3], half_y * dy[:3], half_x * dy[:3] + half_y * dx[:3]]).sum(axis=1)
        middle = TURN @ (green @ self.lower.transpose(0, 2, 1)).reshape(3, -1)
        bent = TURN @ (np.array([dx[3], dy[4], dy[3] + dx[4]]) * self.thickness).reshape(3, -1)
        strains = middle[:, None] + LAYERS[:, None] * bent[:, None]
        response = self.steel.respond(strains.reshape(3, -1), self.fy, history)

        resultants = _POWERS[:2] @ response.stress.reshape(3, len(LAYERS), -1)
        resultants = (TURN @ resultants.reshape(3, -1)).reshape(3, 2, self.count, -1) * self.volume
        membrane, moments = resultants[:, 0] @ self.lower, resultants[:, 1] * self.thickness
        on_x = np.concatenate([membrane[0] * along + membrane[2] * across, moments[[0, 2]]])
        on_y = np.concatenate([membrane[1] * across + membrane[2] * along, moments[[2, 1]]])
        forces = on_x * self.per_length @ self.d_along + on_y * self.per_width @ self.d_across

        sheared = moved[2:].transpose(1, 0, 2).reshape(self.count, -1, 1)
        shear = self._shear @ sheared
        forces[2:] += shear.reshape(self.count, 3, -1).transpose(1, 0, 2)
        energy = float(response.energy @ self._point_volume + 0.5 * np.vdot(shear, sheared))
        return Strained(energy, forces, along, across, membrane, response)

    def stiffness(self, state: Strained) -> Array:
        """Return each element's consistent tangent stiffness, ordered by its five unknowns and then by node."""
        count, n = self.count, self.nodes
        along, across = (t.transpose(1, 2, 0)[..., None] for t in (state.along, state.across))
        dx, dy = self._dx[:, :, None], self._dy[:, :, None]
        green = np.array([along * dx, across * dy, along * dy + across * dx]).reshape(3, count, n, -1)
        middle = TURN @ (self.lower[:, None] @ green).reshape(3, -1)
        stretch = np.ascontiguousarray(middle.reshape(3, count, n, -1).transpose(1, 2, 0, 3))

        tangent = self.steel.tangent(state.response).reshape(3, 3, len(LAYERS), -1)
        moments = (_POWERS @ tangent * self.volume.ravel()).transpose(2, 3, 0, 1)
        direct, coupled, bending = np.ascontiguousarray(moments).reshape(3, count, n, 3, 3)

        def product(left: Array, section: Array, right: Array) -> Array:
            stressed = (section @ right).reshape(count, 3 * n, -1)
            return np.asarray(left.reshape(count, 3 * n, -1).transpose(0, 2, 1) @ stressed)

        matrices, moves, turns = np.empty((count, 5 * n, 5 * n)), slice(3 * n), slice(3 * n, None)
        matrices[:, moves, moves] = product(stretch, direct, stretch)
        matrices[:, moves, turns] = mixed = product(stretch, coupled, self._bending)
        matrices[:, turns, moves] = mixed.transpose(0, 2, 1)
        matrices[:, turns, turns] = product(self._bending, bending, self._bending)
        matrices[:, 2 * n :, 2 * n :] += self._shear
        self.add_stress_stiffness(matrices, state.membrane)
        return matrices

    def add_stress_stiffness(self, matrices: Array, membrane: Array) -> None:
        """Add the geometric stiffness of the membrane forces to the elements' matrices."""
        xx, yy, xy = membrane[..., None]
        dx, dy, n = self._dx, self._dy, self.nodes
        block = dx.transpose(0, 2, 1) @ (xx * dx + xy * dy) + dy.transpose(0, 2, 1) @ (yy * dy + xy * dx)
        for start in range(0, 3 * n, n):
            matrices[:, start : start + n, start : start + n] += block
