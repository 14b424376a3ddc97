"""The elastic buckling modes of the perfect girder, and the initial deflections that are made from them.

Each of the first two modes is tried, or four with two panels, scaled to the user's initial deflection w0. A
stiffened web is also bowed by half of w0, in the worse direction, within a total of w0. A sub-panel's own deflection
is limited to w0 times its share of the depth.

Under a moment or a concentrated load, each compressed flange starts with a twist of 1 in 50, in half-waves of about
1.5·bf. That twist lowers the 208 stored analyses with a moment by 0.4% on average, and by 5.1% at most.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from xlgirder.errors import InputError
from xlgirder.plates.basis import Array
from xlgirder.plates.collapse import loads
from xlgirder.plates.collapse.mesh import Mesh, X, Y, Z
from xlgirder.plates.collapse.structure import Structure

#: Modes tried for each panel. The second can collapse 8% below the first, even where it buckles 20% above it.
_MODES = 2
#: The bow of a stiffened web, over the size of the mode that it is added to.
_BOW = 0.5
#: The length of a half-wave of a flange's twist, over its width, and the least, over the web's depth.
_WAVE, _LEAST_WAVE = 1.5, 1 / 3
_FINE = np.linspace(0, 1, 241)


class Buckling(NamedTuple):
    """The result of an elastic buckling analysis of the girder without imperfections.

    `elastic` is its displacement at a load factor of 1. `factors` are the lowest buckling factors, and `modes` the
    nodes' movements for each factor.
    """

    elastic: Array
    factors: Array
    modes: list[Array]


def buckle(structure: Structure) -> Buckling:
    """Return the perfect girder's lowest elastic buckling factors and modes: two for one panel, or four for two."""
    mesh, factors = structure.mesh, structure.factorise(structure.elastic)
    if factors is None:
        raise InputError("The collapse model has no stiffness. Check the sizes of its plates.")
    elastic = factors.solve(loads.pattern(mesh))
    # So small a load leaves the stresses linear.
    small = 1e-6 * loads.plastic_factor(mesh.girder)
    stressed = structure.stress_stiffness(structure.state(small * elastic, structure.flat))
    shape = (mesh.size, mesh.size)
    try:
        values, vectors = eigsh(
            LinearOperator(shape, lambda v: structure.times(stressed, v) * -1e6, dtype=float),
            k=_MODES * mesh.girder.panels,
            M=LinearOperator(shape, lambda v: structure.times(structure.elastic, v), dtype=float),
            Minv=LinearOperator(shape, factors.solve, dtype=float),
            which="LA",
            v0=np.random.default_rng(0).standard_normal(mesh.size),
            tol=1e-4,
        )
    except ArpackError as error:
        raise InputError("The collapse analysis found no buckling mode. Use a hand method.") from error
    return Buckling(elastic, 1e6 * small / values[::-1], [mesh.displacements(v) for v in vectors.T[::-1]])


def initial_deflection(mesh: Mesh, mode: Array) -> Array:
    """Return the girder's initial imperfection, as each node's displacement in x, y and z.

    It is the buckling `mode` scaled to the initial deflection w0, plus a twist of any compressed flange. A stiffener
    may be straight in a mode, so a stiffened web is given an overall bow as well.
    """
    g, shape = mesh.girder, mode / _size(mesh, mode)
    if g.longitudinal:
        shape /= max(_size_in_sub_panels(mesh, shape), 1)
    if g.is_stiffened:
        bow = np.zeros_like(shape)
        bow[:, Z] = np.sin(np.pi * mesh.points[:, X] / g.length) * np.sin(np.pi * mesh.points[:, Y] / g.hw)
        shape = np.copysign(1, np.vdot(shape, bow)) * shape + _BOW * bow
        shape /= max(_size(mesh, shape), 1) if g.longitudinal else _size(mesh, shape)
    shape *= g.w0
    left, right = g.end_moments
    if g.moment or g.force:
        shape[mesh.grids[2], Y] += _twist(mesh, 2, shape, 0.5 if g.force else 1.0)
    if min(left, right) < -1e-9 * g.moment:
        shape[mesh.grids[1], Y] += _twist(mesh, 1, shape, 0.0)
    return shape


def _size(mesh: Mesh, shape: Array) -> float:
    """Return the greatest displacement in a deflected `shape` of the mesh, including the web's crests between nodes."""
    return float(max(np.abs(mesh.on_web(shape[:, Z], _FINE, _FINE)).max(), np.abs(shape).max()))


def _size_in_sub_panels(mesh: Mesh, shape: Array) -> float:
    """Return the greatest relative deflection among the sub-panels between a web's longitudinal stiffeners.

    Each sub-panel's deflection in `shape` is measured from the line between its top and bottom edges, and divided by
    its fraction of the web's depth.
    """
    g, sizes = mesh.girder, []
    for low, high in pairwise(np.array([0, *g.heights, g.hw]) / g.hw):
        w = mesh.on_web(shape[:, Z], _FINE, low + (high - low) * _FINE)
        sizes.append(np.abs(w - w[:, :1] * (1 - _FINE) - w[:, -1:] * _FINE).max() / (high - low))
    return float(max(sizes))


def _twist(mesh: Mesh, part: int, shape: Array, place: float) -> Array:
    """Return the vertical displacement of each node of a flange that gives it its initial twist.

    `part` is 1 for the bottom flange and 2 for the top. The twist is a sine wave along the flange, with a crest
    under any concentrated force. It turns the same way as the initial deflection `shape` does near `place`, the
    fraction of the length at which the flange is most compressed.
    """
    g, grid = mesh.girder, mesh.grids[part]
    along, z = mesh.points[grid, X] / g.length, mesh.points[grid, Z]
    count = g.length / max(_WAVE * np.ptp(z), _LEAST_WAVE * g.hw)
    waves = 2 * int(count / 2) + 1 if g.force else max(round(count), 1)
    lift = g.twist * z * np.sin(waves * np.pi * along)
    nearness = np.exp(-((waves * (along - place)) ** 2))
    return np.asarray(np.copysign(1, np.vdot(nearness * lift, shape[grid, Y])) * lift)
