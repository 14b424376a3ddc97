"""The stiffness of each element against lateral buckling, from its section's energies and its polynomials."""

import numpy as np
from numpy.polynomial import polynomial

from xlgirder.beam.buckling_mesh import BOTTOM, BOWS, END, FREEDOMS, TOP, Mesh
from xlgirder.beam.buckling_model import Array, Indices
from xlgirder.beam.buckling_section import BOW, QUANTITIES, Sections, gauss

# The product of two quintics is fixed by its values at eleven points.
POINTS, WEIGHTS = gauss(11)

# Coefficients of rising powers: Hermite's cubics and two inner shapes, then two straight lines and two more.
_SWAYS = np.array(
    [[1, 0, -3, 2, 0, 0], [0, 1, -2, 1, 0, 0], [0, 0, 3, -2, 0, 0], [0, 0, -1, 1, 0, 0],
     [0, 0, 1, -2, 1, 0], [0, 0, -1, 4, -5, 2]], dtype=float,
).T  # fmt: skip
_BOWS = np.array([[1, -1, 0, 0], [0, 1, 0, 0], [0, 1, -1, 0], [0, -1, 3, -2]], dtype=float).T


class Elements:
    """The finite elements of a girder for lateral buckling. `stiffness` has the axes [element, freedom, freedom]."""

    def __init__(self, mesh: Mesh, distortion: bool) -> None:
        self.mesh = mesh
        self.sections = Sections(mesh.sections, distortion)
        apart = self.sections.lines_apart.ravel()
        self.depths: Array = (np.append(apart[0], apart) + np.append(apart, apart[-1])) / 2
        self.at_points = self.quantities(POINTS)
        strained = self.sections.stiffness()[:, None] @ self.at_points
        strained *= mesh.sizes[:, None, None, None] * WEIGHTS[:, None, None]
        flat = (len(apart), -1, FREEDOMS)
        self.stiffness: Array = self.at_points.reshape(flat).swapaxes(1, 2) @ strained.reshape(flat)
        self._add_stiffeners()

    def quantities(self, at: Array) -> Array:
        """Return the matrices that turn an element's degrees of freedom into the section's 12 deformations.

        These are the sway, the twist, three shapes of the web's bowing, the slopes of those five along the
        girder, and the second derivatives of sway and twist. `at` holds fractions of an element's length, and
        the axes are [element, point, 12, freedom].
        """
        s, size = self.sections, self.mesh.sizes[:, None, None]
        start, end, inner = self.depths[:-1], self.depths[1:], s.lines_apart.ravel()
        depth = np.array([start, start, end, end, inner, inner]).T[:, None, :]
        drop = (s.top_line - s.shear_centre) / depth
        values = np.zeros((len(size), len(at), QUANTITIES, FREEDOMS))
        for order in range(3):
            sway, twist = values[:, :, 5 * order], values[:, :, 5 * order + 1]
            shapes = _shapes(_SWAYS, at, order) * size ** (np.array([0, 1, 0, 1, 0, 0]) - order)
            sway[..., TOP], sway[..., BOTTOM] = (1 - drop) * shapes, drop * shapes
            twist[..., TOP], twist[..., BOTTOM] = shapes / depth, -shapes / depth
        for order in range(2):
            shapes = _shapes(_BOWS, at, order) / size**order
            for row, freedoms in enumerate(BOWS, start=5 * order + BOW.start):
                values[:, :, row, freedoms] = shapes
        return values

    def _add_stiffeners(self) -> None:
        """Add each stiffener as a beam that bows with the web, half to the element on either side."""
        stiffeners, s = self.mesh.member.stiffeners, self.sections
        nodes = self.mesh.nodes([stiffener.x for stiffener in stiffeners])
        outstands = np.array([2 * each.bt if each.paired else each.bt for each in stiffeners])
        thickness = np.array([each.tp for each in stiffeners])
        bowing = (s.E * s.bowing())[:, BOW, BOW]
        for element, end in self.either_side(nodes):
            inertia = thickness * (outstands + s.tw.ravel()[element]) ** 3 / 12
            freedoms = END * end[:, None] + np.array(BOWS)[:, 0]
            places = (element[:, None, None], freedoms[:, :, None], freedoms[:, None, :])
            np.add.at(self.stiffness, places, inertia[:, None, None] * bowing[element] / 2)

    def either_side(self, nodes: Indices) -> list[tuple[Indices, Indices]]:
        """Return the element before each node and the one after, each with 0 for its start or 1 for its end.

        At an end of the girder, both are the one element that is there.
        """
        before, after = np.maximum(nodes - 1, 0), np.minimum(nodes, len(self.mesh.sizes) - 1)
        return [(before, nodes - before), (after, nodes - after)]


def _shapes(coefficients: Array, at: Array, order: int) -> Array:
    """Return the derivative of this order of each shape polynomial at the points `at`, as [point, shape]."""
    return np.asarray(polynomial.polyval(at, polynomial.polyder(coefficients, order)).T, dtype=np.float64)
