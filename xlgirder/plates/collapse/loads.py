"""Turns a girder's shear, end moments and concentrated force into nodal forces on its finite element mesh.

The shear is uniform on the two ends of the web. The part of its couple that the end moments do not balance is a
shear flow along the flanges: all of it in pure shear, and none once the moment reaches V·length/2. A concentrated
force is uniform along the junction of the top flange and the web.

A rigid end stays plane, which distributes its moment over the section. At a free end the distribution must be
chosen. The moment acts on the flanges alone until they carry 90% of their resistance, and from there the stresses
change linearly to the fully plastic ones. The web is lightly stressed near a free end, so the model's elastic
buckling load is higher than a real girder's.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from xlgirder.plates.basis import Array
from xlgirder.plates.collapse.mesh import Mesh, X, Y
from xlgirder.plates.collapse.model import Flat, Girder
from xlgirder.plates.collapse.shell import shape_functions

#: The share of the flanges' own moment of resistance at which a free end's web starts to help.
FLANGES_ALONE = 0.9


class Handover(NamedTuple):
    """Self-balancing nodal forces that shift end moment from the flanges to the web as the flanges near yield.

    Each unit of load factor above `start` adds these `forces`.
    """

    start: float
    forces: Array


class _Blocks(NamedTuple):
    """The axial forces in the parts of a girder's cross-section under a moment, with tension positive.

    `bottom`, `top` and `longitudinals` are the forces in the flanges and stiffeners. `below` and `above` are the
    web's forces per unit of depth, on either side of the neutral axis at the height `axis`.
    """

    bottom: float
    top: float
    below: float = 0.0
    above: float = 0.0
    axis: float = 0.0
    longitudinals: tuple[float, ...] = ()

    def moment(self, g: Girder) -> float:
        web = self.below * self.axis**2 / 2 + self.above * (g.hw**2 - self.axis**2) / 2
        flats = sum(force * y for force, y in zip(self.longitudinals, g.heights, strict=True))
        return -(self.top * g.hw + web + flats)


def _plastic(g: Girder, sign: float) -> _Blocks:
    """Return the plastic stress blocks of the section, under a moment that compresses the top if `sign` is 1."""
    web, heights = g.tw * g.fyw, np.array([0, *g.heights, g.hw])
    flat = g.longitudinal.squash_load * (2 if g.paired else 1) if g.longitudinal else 0.0
    squash = np.array([g.bottom.squash_load, *[flat] * len(g.levels), g.top.squash_load])
    # The squash load of all that is below the axis, as the axis passes under and then over each member.
    over = web * heights + np.cumsum(squash)
    under, half = over - squash, over[-1] / 2
    axis = float(np.interp(half, np.column_stack([under, over]).ravel(), np.repeat(heights, 2)))
    bottom, *flats, top = (sign * (2 * np.clip(half - under, 0, squash) - squash)).tolist()
    return _Blocks(bottom, top, sign * web, -sign * web, axis, tuple(flats))


def plastic_moment(g: Girder) -> float:
    """Return the plastic moment in N·mm of the model's section, with its longitudinal stiffeners."""
    return _plastic(g, 1).moment(g)


def plastic_factor(g: Girder) -> float:
    """Return the least load factor at which the girder, if it did not buckle, would reach a plastic resistance.

    The resistances are the web's yield shear, the plastic moment, and the web's yield under a concentrated force.
    """
    crushing = g.yielding_length * g.tw * g.fyw
    return 1 / max(g.shear / g.yield_shear, g.greatest_moment / plastic_moment(g), g.force / crushing)


def _shares(lines: Array, order: int, start: float = -np.inf, end: float = np.inf) -> Array:
    """Return the nodal forces of a unit load per length that acts from `start` to `end` of a line of elements."""
    points, weights = legendre.leggauss(order)
    low, high = np.clip(start, lines[:-1], lines[1:]), np.clip(end, lines[:-1], lines[1:])
    at = (low + high + np.outer(points, high - low) - lines[:-1] - lines[1:]) / np.diff(lines)
    lumps = shape_functions(order, at).transpose(0, 2, 1) @ weights * (high - low)[:, None] / 2
    nodes = order * np.arange(len(low))[:, None] + np.arange(order + 1)
    return np.asarray(np.bincount(nodes.ravel(), lumps.ravel()), dtype=float)


def _on_end(mesh: Mesh, end: int, blocks: _Blocks) -> Array:
    """Return the load vector that applies the section's axial forces `blocks` to the left (0) or right (−1) end."""
    forces, web = np.zeros_like(mesh.points), mesh.parts[0]
    ys, order = web.lines[1], web.orders[1]
    forces[mesh.grids[0][end], X] = blocks.below * _shares(ys, order, end=blocks.axis)
    forces[mesh.grids[0][end], X] += blocks.above * _shares(ys, order, start=blocks.axis)
    for number, force in enumerate((blocks.bottom, blocks.top, *blocks.longitudinals), 1):
        shares = _shares(mesh.parts[number].lines[1], mesh.parts[number].orders[1])
        forces[mesh.grids[number][end], X] += force * shares / shares.sum()
    return mesh.forces(forces if end else -forces)


def _couple(mesh: Mesh, end: int, moment: float) -> Array:
    force = moment / mesh.girder.hw
    return _on_end(mesh, end, _Blocks(force, -force))


def pattern(mesh: Mesh) -> Array:
    """Return the load vector for the girder's shear, end moments and concentrated force at a load factor of 1."""
    g, web, grid = mesh.girder, mesh.parts[0], mesh.grids[0]
    left, right = g.end_moments
    along, down = map(_shares, web.lines, web.orders)
    flow = (g.shear - g.force / 2 - (right - left) / g.length) / g.hw
    forces = np.zeros_like(mesh.points)
    forces[grid[0], Y], forces[grid[-1], Y] = g.shear / g.hw * down, (g.force - g.shear) / g.hw * down
    forces[grid[:, 0], X], forces[grid[:, -1], X] = flow * along, -flow * along
    patch = _shares(web.lines[0], web.orders[0], (g.a - g.loaded_length) / 2, (g.a + g.loaded_length) / 2)
    forces[grid[:, -1], Y] -= g.force / g.loaded_length * patch
    return mesh.forces(forces) + _couple(mesh, 0, left) + _couple(mesh, -1, right)


def _effective_load(flange: Flat, E: float) -> float:
    """Return the compression that a flange can carry, by the effective width of its outstands."""
    slenderness = max(0.802 * flange.width / flange.thickness * math.sqrt(flange.fy / E), 0.748)
    return flange.squash_load * min((slenderness - 0.188) / slenderness**2, 1)


def handovers(mesh: Mesh) -> list[Handover]:
    """Return the forces that shift end moment from the flanges to the web, for each non-rigid end with a moment.

    The moment acts on the flanges alone until they near their resistance. Each item has the load factor at which
    that happens, and the nodal forces to add for each unit of factor beyond it. The lowest factor comes first.
    """
    g, found = mesh.girder, []
    for end, moment in zip((0, -1), g.end_moments, strict=True):
        if moment and not g.rigid_ends:
            pushed, pulled = (g.top, g.bottom) if moment > 0 else (g.bottom, g.top)
            alone = FLANGES_ALONE * min(_effective_load(pushed, g.E), pulled.squash_load) * g.hw
            blocks = _plastic(g, np.sign(moment))
            full = blocks.moment(g)
            change = _on_end(mesh, end, blocks) - _couple(mesh, end, full)
            found.append(Handover(alone / abs(moment), change * abs(moment) / (abs(full) - alone)))
    return sorted(found, key=lambda handover: handover.start)
