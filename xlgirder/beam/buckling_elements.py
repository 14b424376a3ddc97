"""The elastic and geometric stiffness matrices of each finite element, for lateral buckling.

The elastic stiffness comes from the section's strain energy and the element's shape polynomials. A geometric matrix
gives the work that the loads do as the girder buckles. For it, moments and loads are turned into weights on each
element's integration points. The weights integrate them exactly wherever they act, so a load needs no node.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre, polynomial
from scipy import sparse

from xlgirder.beam import buckling_mesh, buckling_section
from xlgirder.beam.buckling_mesh import BOTTOM, BOWS, END, FREEDOMS, TOP, Mesh
from xlgirder.beam.buckling_model import Array, Indices, Loading
from xlgirder.beam.buckling_section import BOW, QUANTITIES, Sections, gauss

# The product of two quintics is fixed by its values at eleven points.
POINTS, WEIGHTS = gauss(11)

# Coefficients of rising powers: Hermite's cubics and two inner shapes, then two straight lines and two more.
_SWAYS = np.array(
    [[1, 0, -3, 2, 0, 0], [0, 1, -2, 1, 0, 0], [0, 0, 3, -2, 0, 0], [0, 0, -1, 1, 0, 0],
     [0, 0, 1, -2, 1, 0], [0, 0, -1, 4, -5, 2]], dtype=float,
).T  # fmt: skip
_BOWS = np.array([[1, -1, 0, 0], [0, 1, 0, 0], [0, 1, -1, 0], [0, -1, 3, -2]], dtype=float).T

_TO_POINTS = np.linalg.inv(legendre.legvander(2 * POINTS - 1, len(POINTS) - 1))
_PIECE_POINTS, _PIECE_WEIGHTS = buckling_section.gauss(6)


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
        """Add each transverse stiffener's bending stiffness to the elements on either side of it, half to each.

        A stiffener is a vertical beam that resists the web's bending out of its plane.
        """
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
        """Return the finite elements that meet at some nodes, as two pairs of arrays: for the left side and the right.

        Each pair holds the elements' indexes, and which end of each is at the node: 0 for its start or 1 for its end.
        At an end of the girder, both sides give the one element that is there.
        """
        before, after = np.maximum(nodes - 1, 0), np.minimum(nodes, len(self.mesh.sizes) - 1)
        return [(before, nodes - before), (after, nodes - after)]


def _shapes(coefficients: Array, at: Array, order: int) -> Array:
    """Return a derivative of each of an element's shape polynomials at the points `at`, as an array [point, shape].

    Each column of `coefficients` is one polynomial. An `order` of 0 gives the values themselves.
    """
    return np.asarray(polynomial.polyval(at, polynomial.polyder(coefficients, order)).T, dtype=np.float64)


class Work(NamedTuple):
    """The geometric stiffness matrices of some finite elements, under some load combinations at a load factor of 1.

    They give the work that the loads do as the girder buckles, with the axes [element, freedom, freedom, combination].
    The terms that involve only the web's bow (its bending out of plane) are kept in separate matrices, since they would
    bring in local buckling of the web.
    """

    # The work of the moment and of the loads' heights, and of the shear on the twisted and bowed web.
    main: Array
    shear: Array
    # The work on the bow alone: of the moment, of the shear and the loads, and of the square of the shear.
    main_on_bow: Array
    shear_on_bow: Array
    square_on_bow: Array
    # As [element, combination], the peak bending strain, and the shear as a share of that which buckles the web.
    strain: Array
    shear_share: Array
    # As [element, flange, combination], the length over which the top and the bottom flange are compressed.
    compressed: Array

    def within(self, elements: slice) -> "Work":
        """Return the geometric stiffness matrices and their related arrays for only a slice of the elements."""
        return Work(*(values[elements] for values in self))


class Loads:
    """Turns a girder's moments and loads into the geometric stiffness matrices of its finite elements."""

    def __init__(self, elements: Elements, loading: Loading) -> None:
        self.elements, self.loading = elements, loading
        mesh, s = elements.mesh, elements.sections
        self._x = _snapped(loading.x, mesh.x)
        # The nodes and the stations cut the girder into pieces, each in one element and between two stations.
        x = self._x
        self._cuts = np.unique(np.concatenate([x, mesh.x]).clip(max(x[0], mesh.x[0]), min(x[-1], mesh.x[-1])))
        self._element = np.searchsorted(mesh.x, self._cuts[:-1], side="right") - 1
        self._interval = np.searchsorted(x, self._cuts[:-1], side="right") - 1
        self._even, self._rising = self._line_shares()
        self._at_points = self._point_shares(_snapped(loading.points_x, mesh.x))
        self._bare = mesh.x[mesh.bare_supports()]
        self._at_bare = self._point_shares(self._bare)

        # These are for a unit moment, a unit load at the top and at the bottom, and a unit shear.
        works = np.stack([s.moment_work(), *s.load_work(loading.lift), s.shear_work()], axis=1)
        rows = np.array(buckling_section.BOWING)
        bowing = elements.at_points[:, :, rows][..., buckling_mesh.BOWING]
        self._unit_on_bow = _on_freedoms(works[:, :, rows[:, None], rows], bowing)
        self._unit_square = _on_freedoms(s.skewing_work()[:, None, rows[:, None], rows], bowing)
        works[:, :, rows[:, None], rows] = 0
        self._unit = _on_freedoms(works, elements.at_points)

    def _spread(self, shares: Array, element: Indices, source: Indices, sources: int) -> sparse.csr_matrix:
        """Return a sparse matrix that turns the values of some loads or moments into weights on the integration points.

        It has a row for each point of each element, and `sources` columns, one for each value. Row i of `shares` holds
        the weights that the value `source[i]` puts on the points of the element `element[i]`.
        """
        rows = element[:, None] * len(POINTS) + np.arange(len(POINTS))
        shape = (len(self.elements.mesh.sizes) * len(POINTS), sources)
        return sparse.csr_matrix((shares.ravel(), (rows.ravel(), np.repeat(source, len(POINTS)))), shape)

    def _line_shares(self) -> tuple[sparse.csr_matrix, sparse.csr_matrix]:
        """Return two sparse matrices that spread a line load, shear or moment over the elements' integration points.

        Each has a column for each interval between stations. The first is for a uniform value of 1 on that interval,
        and the second for a value that rises along it from 0 to 1.
        """
        x, mesh, element, interval = self._x, self.elements.mesh, self._element, self._interval
        starts, widths = self._cuts[:-1], np.diff(self._cuts)[:, None]
        at = starts[:, None] + widths * _PIECE_POINTS
        shares = _shares((at - mesh.x[element, None]) / mesh.sizes[element, None])
        even = widths * _PIECE_WEIGHTS
        rising = even * (at - x[interval, None]) / np.diff(x)[interval, None]
        both = np.stack([even, rising], axis=1) @ shares
        return (
            self._spread(both[:, 0], element, interval, len(x) - 1),
            self._spread(both[:, 1], element, interval, len(x) - 1),
        )

    def _point_shares(self, places: Array) -> sparse.csr_matrix:
        """Return a sparse matrix that spreads a unit point load at each position over the elements' integration points.

        It has a column for each position. A load at a node goes equally to the elements on both sides.
        """
        mesh = self.elements.mesh
        x, inner = np.clip(places, mesh.x[0], mesh.x[-1]), mesh.x[1:-1]
        element = np.concatenate([np.searchsorted(inner, x), np.searchsorted(inner, x, side="right")])
        shares = _shares((np.tile(x, 2) - mesh.x[element]) / mesh.sizes[element]) / 2
        return self._spread(shares, element, np.tile(np.arange(len(x)), 2), len(x))

    def work(self, chosen: slice) -> Work:
        """Return the geometric stiffness matrices of the chosen load combinations, at a load factor of 1."""
        loading, mesh, s = self.loading, self.elements.mesh, self.elements.sections
        M = loading.M[chosen].T
        rise, run = np.diff(M, axis=0), np.diff(self._x)[:, None]
        V = np.divide(rise, run, out=np.zeros_like(rise), where=run > 1e-6)
        q, P = loading.q[chosen].T, loading.P[chosen].T
        loads = [self._even @ q[:, level] + self._at_points @ P[:, level] for level in (0, 2)]
        loads[1] -= self._at_bare @ self._reactions(V, P.sum(axis=1))
        actions = [self._even @ M[:-1] + self._rising @ rise, *loads, self._even @ V, self._even @ V**2]
        weights = np.stack([each.reshape(len(mesh.sizes), len(POINTS), -1) for each in actions], axis=1)
        main = _summed(self._unit[:, :3], weights[:, :3])
        self._add_steps(main, M, V)
        moments = np.abs(weights[:, 0]) / (mesh.sizes[:, None, None] * WEIGHTS[:, None])
        return Work(
            main,
            _summed(self._unit[:, 3:], weights[:, 3:4]),
            _summed(self._unit_on_bow[:, :1], weights[:, :1]),
            _summed(self._unit_on_bow[:, 1:], weights[:, 1:4]),
            _summed(self._unit_square, weights[:, 4:]),
            (moments / (s.E * s.modulus)).max(axis=1),
            self._peak_shears(V) / s.buckling_shear[:, 0],
            self._compressed(M, V),
        )

    def _compressed(self, M: Array, V: Array) -> Array:
        """Return how much of each finite element's length is under a sagging moment, and how much under a hogging one.

        The axes are [element, sagging or hogging, load combination].
        """
        interval, widths = self._interval, np.diff(self._cuts)[:, None]
        start = M[interval] + V[interval] * (self._cuts[:-1] - self._x[interval])[:, None]
        ends = np.array([start, start + V[interval] * widths])
        # A moment that is only rounding compresses nothing.
        total = np.abs(ends).sum(axis=0) + 1e-9 * np.abs(M).max(axis=0) + 1e-50
        lengths = np.stack(
            [np.maximum(sense * ends, 0).sum(axis=0) * widths / total for sense in (1, -1)], axis=1
        )
        firsts = np.searchsorted(self._element, np.arange(len(self.elements.mesh.sizes)))
        return np.add.reduceat(lengths, firsts)

    def _beside(self, places: Array) -> tuple[Indices, Indices]:
        """Return two arrays of indexes: the intervals between stations just left and just right of each position."""
        inner = self._x[1:-1]
        return np.searchsorted(inner, places), np.searchsorted(inner, places, side="right")

    def _reactions(self, V: Array, P: Array) -> Array:
        """Return the reaction at each place where both flanges are braced but no stiffener holds the web straight.

        It is the jump in the shear plus the point loads there, with the axes [place, load combination].
        """
        near, x = buckling_mesh.SAME_PLACE, self._x
        shears = np.pad(V, ((1, 1), (0, 0)))
        jumps = shears[np.searchsorted(x, self._bare + near)] - shears[np.searchsorted(x, self._bare - near)]
        listed = np.abs(self._bare[:, None] - self.loading.points_x) < near
        reactions: Array = jumps + listed @ P
        return reactions

    def _peak_shears(self, V: Array) -> Array:
        """Return the greatest shear in each finite element, as an array [element, load combination].

        The shear is first averaged over a moving length equal to the section's depth, which smooths out short peaks.
        """
        x, nodes, depths = self._x, self.elements.mesh.x, self.elements.sections.h.ravel()
        # The average peaks at an element's end, or where an end of the length is at a station.
        middles, elements = [nodes[:-1], nodes[1:]], [np.arange(len(depths))] * 2
        for depth in np.unique(depths):
            places = np.clip(np.concatenate([x - depth / 2, x + depth / 2]), nodes[0], nodes[-1])
            within = np.searchsorted(nodes[1:-1], places)
            middles.append(places[depths[within] == depth])
            elements.append(within[depths[within] == depth])
        element = np.concatenate(elements)
        order = np.argsort(element)
        middle, element = np.concatenate(middles)[order], element[order]
        ends = np.clip(middle + np.array([[-0.5], [0.5]]) * depths[element], x[0], x[-1])
        interval = np.searchsorted(x[1:-1], ends)
        area = np.cumsum(np.pad(V * np.diff(x)[:, None], ((1, 0), (0, 0))), axis=0)
        before, after = area[interval] + V[interval] * (ends - x[interval])[..., None]
        firsts = np.searchsorted(element, np.arange(len(depths)))
        peaks: Array = np.maximum.reduceat(np.abs(after - before), firsts) / depths[:, None]
        return peaks

    def _add_steps(self, matrices: Array, M: Array, V: Array) -> None:
        """Add a term to the geometric stiffness `matrices` at each change of section where the shear centre moves.

        Where it drops by e, the work is e·(2Mφφ' - Vφ²), for the moment M, the shear V and the twist φ.
        """
        x, elements = self._x, self.elements
        drops = -np.diff(elements.sections.shear_centre.ravel())
        nodes = np.flatnonzero(drops) + 1
        places, at_ends = elements.mesh.x[nodes], elements.quantities(np.array([0.0, 1.0]))
        for (element, end), interval in zip(elements.either_side(nodes), self._beside(places), strict=True):
            shear = V[interval]
            moment = M[interval] + shear * (places - x[interval])[:, None]
            twist = (buckling_section.TWIST @ at_ends[element, end])[:, :, None]
            rate = (buckling_section.TWIST_RATE @ at_ends[element, end])[:, :, None]
            work = twist[:, :, None] * (2 * moment[:, None] * rate - shear[:, None] * twist)[:, None]
            matrices[element] += drops[nodes - 1, None, None, None] * (work + work.swapaxes(1, 2)) / 4


def _on_freedoms(works: Array, quantities: Array) -> Array:
    """Return geometric stiffness matrices, changed from a section's deformations to an element's degrees of freedom.

    `works` has a matrix for each element and unit action, such as a unit moment. `quantities` gives the deformations
    from the degrees of freedom. The result has the axes [element, action, integration point, freedom, freedom].
    """
    matrices: Array = quantities[:, None].swapaxes(3, 4) @ (works[:, :, None] @ quantities[:, None])
    return matrices


def _summed(matrices: Array, weights: Array) -> Array:
    """Return each element's geometric stiffness in each combination, as [element, freedom, freedom, combination].

    `matrices` holds one for each unit action, such as a unit moment, at each integration point. They are multiplied by
    `weights` [element, action, point, combination] and summed.
    """
    elements, actions, points, size, _ = matrices.shape
    flat = matrices.reshape(elements, actions * points, -1).swapaxes(1, 2)
    total: Array = flat @ weights.reshape(elements, actions * points, -1)
    return total.reshape(elements, size, size, -1)


def _shares(at: Array) -> Array:
    """Return the weights that interpolate from an element's integration points to the fractions `at` of its length."""
    return np.asarray(legendre.legvander(2 * at - 1, len(POINTS) - 1) @ _TO_POINTS, dtype=np.float64)


def _snapped(places: Array, nodes: Array) -> Array:
    """Return the positions, with any that is within rounding error of a mesh node moved exactly onto that node."""
    nearest = nodes[np.searchsorted((nodes[:-1] + nodes[1:]) / 2, places)]
    return np.where(np.abs(places - nearest) < 1e-6, nearest, places)
