"""The finite element mesh of the web, flanges and stiffeners, with its supports.

The flanges are centred on the web's edges, which shortens their lever arm by tf. No end of the web can deflect.
Longitudinal flats are held against twist at both ends. At a rigid end they follow the plane section, but are hinged
about a vertical axis, and the flanges cannot twist there. Under a concentrated load neither kind of end shortens, as
if it had a stiffener.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from xlgirder.plates.basis import Array
from xlgirder.plates.collapse.frontal import Indices, Links
from xlgirder.plates.collapse.model import Flat, Girder
from xlgirder.plates.collapse.shell import shape_functions

X, Y, Z = range(3)
#: The order of the elements along x, y and z.
ORDERS = (4, 4, 2)
#: The web folds most sharply at its edges, so the elements there are this much smaller.
_AT_EDGES = 0.4
#: How much longer than deep the elements of a long panel are.
_OBLONG = 1.4
#: Away from a concentrated force, the elements grow by this share of their distance from it.
_GROWTH_ALONG, _GROWTH_DOWN = 0.8, 1.1
#: The depth of the elements under a force, in web thicknesses. The web hinges at the flange, in the band of its first
#: Gauss points. This keeps that band about one thickness deep, as in a solid plate, however fine the rest may be.
_HINGE = 10


class Part(NamedTuple):
    """One flat plate of the mesh, such as the web or a flange.

    `axes` are the two global axes in the plate's plane, and then its normal. `lines` are the positions of the mesh
    lines along those two axes, and `position` is the plate's place along the normal.
    """

    axes: tuple[int, int, int]
    lines: tuple[Array, Array]
    position: float
    thickness: float
    fy: float

    @property
    def orders(self) -> tuple[int, int]:
        return ORDERS[self.axes[0]], ORDERS[self.axes[1]]

    def points(self) -> Array:
        """Return the coordinates of the plate's grid of nodes."""
        along, across = (
            np.interp(np.arange(order * (len(lines) - 1) + 1) / order, np.arange(len(lines)), lines)
            for order, lines in zip(self.orders, self.lines, strict=True)
        )
        points = np.full((len(along), len(across), 3), float(self.position))
        points[..., self.axes[0]], points[..., self.axes[1]] = along[:, None], across
        return points

    def sides(self) -> Array:
        """Return the length and width of each finite element of this plate, with a row for each element."""
        return np.stack(np.meshgrid(*map(np.diff, self.lines), indexing="ij"), axis=-1).reshape(-1, 2)


def elements_over_depth(g: Girder) -> int:
    """Return how many elements to use over the web's depth.

    A more slender web has narrower folds, and a coarse mesh would make it too strong.
    """
    return 4 if g.slenderness <= 7 else 5 if g.slenderness <= 12.5 else 6


def _divided(stops: list[float], counts: list[int]) -> Array:
    pieces = []
    for (start, end), count in zip(pairwise(stops), counts, strict=True):
        sizes = np.ones(count)
        sizes[[0, -1]] = _AT_EDGES
        pieces.append(start + (end - start) * np.cumsum(sizes) / sizes.sum())
    return np.concatenate([stops[:1], *pieces])


def _graded(stops: list[float], size: Callable[[Array], Array], least: int) -> Array:
    """Return the positions of mesh lines along one direction, spaced at about `size(position)`.

    There is a line at each position in `stops`, and at least `least` elements between one stop and the next.
    """
    pieces = [np.array(stops[:1], dtype=float)]
    for start, end in pairwise(stops):
        at = np.linspace(start, end, 201)
        counted = np.cumsum([0, *(np.diff(at) / size((at[1:] + at[:-1]) / 2))])
        count = max(least, math.ceil(counted[-1] - 0.3))
        pieces.append(np.interp(np.linspace(0, counted[-1], count + 1)[1:], counted, at))
    return np.concatenate(pieces)


def _longest_element(g: Girder) -> float:
    """Return the greatest element length that can represent the buckles between longitudinal stiffeners, in mm.

    It is the depth of the shallowest sub-panel, but no less than a depth that would yield before it buckled. It is
    infinite for a web with no longitudinal stiffener.
    """
    if not g.longitudinal:
        return math.inf
    # A sub-panel that is stockier than this yields before it buckles.
    stocky = 1.6 * g.tw * math.sqrt(g.E / g.fyw)
    return max(float(np.diff([0, *g.heights, g.hw]).min()), stocky)


def _web_lines(g: Girder, refinement: float) -> tuple[Array, Array]:
    """Return the positions of the mesh lines that divide the web along its length and up its depth."""
    count, aspect = elements_over_depth(g) * refinement, g.a / g.hw
    # A short panel buckles in waves as small as its length, and needs more elements over its depth.
    along, up = count * max(1, aspect / _OBLONG), count * max(1, 1 / (aspect * _OBLONG))
    along = max(along, refinement * g.a / _longest_element(g))
    xs = _divided([g.a * n for n in range(g.panels + 1)], [round(along)] * g.panels)
    stops = [0, *g.heights, g.hw]
    fewest = round(2 * refinement)
    return xs, _divided(stops, [max(fewest, round(up * math.sqrt(depth / g.hw))) for depth in np.diff(stops)])


def _web_lines_under_force(g: Girder, refinement: float) -> tuple[Array, Array]:
    """Return the x and y positions of the web's mesh lines for a girder under a concentrated force.

    They are closest under the force, where the web folds and the flange forms hinges.
    """
    # More shear or moment than simple supports give can buckle the web anywhere.
    is_busy = g.shear > 0.75 * g.force or g.moment > g.force * g.a / 2
    deepest = min(g.hw, _OBLONG * g.a) * (1.1 / elements_over_depth(g) if is_busy else 0.55)
    longest = min(_OBLONG * deepest, _longest_element(g)) if is_busy else g.hw
    shortest = max(g.yielding_length / 4, 15 * g.tw)

    # Such a web also folds at its other edges.
    at_edge = _AT_EDGES / 2 * deepest if is_busy else math.inf

    def length(x: Array) -> Array:
        sizes = shortest + _GROWTH_ALONG * np.maximum(x - g.loaded_length / 2, 0), at_edge + g.a / 2 - x
        return np.minimum(np.minimum(*sizes), min(longest, g.a / 3)) / refinement

    def depth(y: Array) -> Array:
        size = np.minimum(np.minimum(_GROWTH_DOWN * (g.hw - y), at_edge + y), deepest) / refinement
        return np.maximum(size, min(_HINGE * g.tw, deepest))

    # A line at the bearing's edge is left out where it would make a sliver of an element.
    edge = g.loaded_length / 2
    half = _graded([0, edge, g.a / 2] if shortest / 4 < edge < 0.45 * g.a else [0, g.a / 2], length, 1)
    return g.a / 2 + np.concatenate([-half[:0:-1], half]), _graded([0, *g.heights, g.hw], depth, 2)


def _parts(g: Girder, refinement: float) -> list[Part]:
    """Return the plates of a girder's mesh, each with its mesh lines.

    Their order is the web, the bottom flange, the top flange, any longitudinal stiffeners from the lowest up, and
    any transverse stiffener.
    """
    xs, ys = _web_lines_under_force(g, refinement) if g.force else _web_lines(g, refinement)
    # A transverse stiffener shares nodes with all that it meets, so they are divided where any of them ends.
    flats = (g.transverse, g.longitudinal)
    tips = [flat.width for flat in flats if flat] + [g.top.width / 2, g.bottom.width / 2]
    shared = [z for z in tips if g.transverse and z <= g.transverse.width]

    def plate(axes: tuple[int, int, int], position: float, flat: Flat, *zs: float) -> Part:
        across = np.unique(np.round([*zs, *(z for z in shared if z < zs[-1])], 2))
        return Part(axes, (xs if axes[0] == X else ys, across), position, flat.thickness, flat.fy)

    parts = [Part((X, Y, Z), (xs, ys), 0, g.tw, g.fyw)]
    parts += [plate((X, Z, Y), y, f, -f.width / 2, 0, f.width / 2) for y, f in ((0, g.bottom), (g.hw, g.top))]
    if g.longitudinal:
        width = g.longitudinal.width
        zs = (-width, 0, width) if g.paired else (0, width)
        parts += [plate((X, Z, Y), y, g.longitudinal, *zs) for y in g.heights]
    if g.transverse:
        parts.append(plate((Y, Z, X), g.a, g.transverse, 0, g.transverse.width))
    return parts


class Mesh:
    """The finite element mesh of a girder, with its supports.

    Each node has six degrees of freedom: displacements along x, y and z, and rotations about them. Each of these is
    a sum of up to four terms, each a weight times one of the unknowns that are solved for. Only at a rigid end is
    more than one term used: the second keeps the end plane, and the third and fourth let the ends of longitudinal
    stiffeners turn.
    """

    def __init__(self, girder: Girder, refinement: float = 1.0) -> None:
        self.girder, self.parts = girder, _parts(girder, refinement)
        points = [part.points() for part in self.parts]
        every = np.concatenate([grid.reshape(-1, 3) for grid in points])
        _, first, numbers = np.unique(every.round(5) + 0.0, axis=0, return_index=True, return_inverse=True)
        self.points = every[first]
        ends = np.cumsum([grid.size // 3 for grid in points])
        #: The node numbers of each part, as a grid.
        self.grids = [
            nodes.reshape(grid.shape[:2])
            for nodes, grid in zip(np.split(numbers.ravel(), ends[:-1]), points, strict=True)
        ]
        self._unknowns, self._weights = self._support()
        self.size = int(self._unknowns.max()) + 1

    def _support(self) -> tuple[Indices, Array]:
        g, web = self.girder, self.grids[0]
        members = self.grids[1 : 3 + len(g.levels)]
        free = np.zeros((len(self.points), 6), dtype=bool)
        free[:, :3] = True
        for part, grid in zip(self.parts, self.grids, strict=True):
            free[grid, 3 + part.axes[0]] = free[grid, 3 + part.axes[1]] = True
        for held in (web[[0, -1]], members[0][[0, -1]], members[1][[0, -1]], web[:, [0, -1]]):
            free[held, Z] = False
        # The loads balance, so these supports only stop the whole from moving.
        free[web[0, [0, -1]], X] = free[web[0, 0], Y] = False
        left, right = (np.concatenate([grid[end] for grid in (web, *members)]) for end in (0, -1))
        corners = web[-1, [0, -1]]
        if g.rigid_ends:
            free[left, X] = free[right, X] = False
            free[corners, X] = True
        # A rigid end does not stretch, nor does the stiffener that supports a concentrated force.
        is_stiff = g.rigid_ends or g.force > 0
        if is_stiff:
            free[left, Y] = free[right, Y] = False
            free[corners[0], Y] = True
        # A member's end is held square wherever it is loaded. Left loose, it would flip long before a real one.
        squared = [grid[[0, -1]] for grid in (members if is_stiff or g.moment else members[2:])]
        if g.held_level:
            under = abs(self.points[web[:, -1], X] - g.a / 2) < g.loaded_length / 2 + 1e-3
            under[[0, -1]] = False
            squared.append(members[1][under])
        junctions = [ends[self.points[ends, Z] == 0] for ends in squared]
        for ends, junction in zip(squared, junctions, strict=True):
            free[ends, 3 + X] = False
            free[ends[ends != junction[:, None]], Y] = False

        shape = (4 if g.rigid_ends and g.longitudinal else 2, *free.shape)
        unknowns, weights = np.zeros(shape, dtype=np.intp), np.zeros(shape)
        unknowns[0, free], weights[0, free] = np.arange(free.sum()), 1
        if g.rigid_ends:
            height = self.points[right, Y] / g.hw
            unknowns[:2, right, X] = unknowns[0, corners, X, None]
            weights[:2, right, X] = 1 - height, height
            self._hinge_longitudinals(unknowns, weights)
        if is_stiff:
            unknowns[0, right, Y], weights[0, right, Y] = unknowns[0, corners[0], Y], 1
        for ends, junction in zip(squared, junctions, strict=True):
            unknowns[0, ends, Y] = unknowns[0, junction, Y, None]
            weights[0, ends, Y] = weights[0, junction, Y, None]
        return unknowns, weights

    def _hinge_longitudinals(self, unknowns: Indices, weights: Array) -> None:
        """Add an unknown for each end of each longitudinal stiffener, by which it turns about a vertical axis.

        In the next panel the stiffener can bow the other way, so a clamped end would make it too strong. The axis
        passes through the centroid of the flat and the web beside it, so that a plane section does not bend them.
        """
        g, stops = self.girder, [0, *self.girder.heights, self.girder.hw]
        if not g.longitudinal:
            return
        width, area = g.longitudinal.width, g.longitudinal.width * g.longitudinal.thickness
        for number, (below, height, above) in enumerate(zip(stops, stops[1:], stops[2:], strict=False)):
            reach = min(height - below, above - height)
            centroid = 0.0 if g.paired else width / 2 * area / (area + g.tw * reach)
            # Two neighbours both move the web between them, so they use different terms.
            term = 2 + number % 2
            for end in (0, -1):
                nodes = np.concatenate([self.grids[0][end], self.grids[3 + number][end]])
                nodes = nodes[abs(self.points[nodes, Y] - height) < reach - 1e-6]
                _, y, z = self.points[nodes].T
                unknowns[term, nodes, X] = unknowns.max() + 1
                weights[term, nodes, X] = (1 - abs(y - height) / reach) * (z - centroid) / width

    def elements(self, number: int) -> Indices:
        """Return the nodes of each element of one plate, such as the web or a flange."""
        p, q = self.parts[number].orders
        return sliding_window_view(self.grids[number], (p + 1, q + 1))[::p, ::q].reshape(
            -1, (p + 1) * (q + 1)
        )

    def links(self, number: int) -> Links:
        """Return how one plate's elements, with five degrees of freedom a node, depend on the global unknowns."""
        i, j, k = self.parts[number].axes
        hand = 1 if (j - i) % 3 == 1 else -1
        nodes, freedoms = self.elements(number)[:, None], np.array([[i], [j], [k], [3 + j], [3 + i]])
        weights = self._weights[:, nodes, freedoms] * np.array([[1], [1], [1], [hand], [-hand]])
        shape = (len(weights), len(nodes), -1)
        return Links(self._unknowns[:, nodes, freedoms].reshape(shape), weights.reshape(shape))

    def displacements(self, unknowns: Array) -> Array:
        """Return each node's displacements along x, y and z, from the mesh's vector of solved unknowns."""
        return np.asarray((unknowns[self._unknowns[..., :3]] * self._weights[..., :3]).sum(axis=0))

    def forces(self, on_nodes: Array) -> Array:
        """Return the load vector for the mesh's unknowns, from the forces along x, y and z at each node."""
        shares = self._weights[..., :3] * on_nodes
        return np.asarray(
            np.bincount(self._unknowns[..., :3].ravel(), shares.ravel(), self.size), dtype=float
        )

    def on_web(self, values: Array, x: Array, y: Array) -> Array:
        """Return nodal values interpolated to a grid of fractions of the web's length and height, with a row for
        each x.
        """
        along, up = map(interpolation, self.parts[0].lines, self.parts[0].orders, (x, y))
        return np.asarray(along @ values[self.grids[0]] @ up.T)


def interpolation(lines: Array, order: int, fractions: Array) -> Array:
    """Return the matrix that interpolates from the nodes of a row of elements to points at these fractions of its
    length.
    """
    at = fractions * lines[-1]
    element = np.clip(np.searchsorted(lines, at) - 1, 0, len(lines) - 2)
    local = 2 * (at - lines[element]) / np.diff(lines)[element] - 1
    matrix = np.zeros((len(at), order * (len(lines) - 1) + 1))
    np.put_along_axis(
        matrix, order * element[:, None] + np.arange(order + 1), shape_functions(order, local), 1
    )
    return matrix
