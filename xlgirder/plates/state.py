"""The deflection and stresses of a buckled plate at one load, in mm and MPa."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlgirder.plates.basis import Array, Surface
from xlgirder.plates.karman import residual_pattern
from xlgirder.plates.model import Load, Plate


def von_mises(stresses: Array) -> Array:
    """Return the von Mises stress of the plane stresses (σx, σy, τ)."""
    sx, sy, sxy = stresses
    return np.asarray(np.sqrt(sx**2 + sy**2 - sx * sy + 3 * sxy**2))


@dataclass(frozen=True, eq=False)
class State:
    """The deflection and stresses of a buckled plate under `factor` times its load.

    The methods take `x` and `y` as fractions of the length and of the depth from the top, and return a grid with a
    row for each y. Stresses are in MPa, with tension positive.
    """

    plate: Plate
    load: Load
    residual: float
    factor: float
    initial: Surface
    added: Surface
    airy: Surface

    def deflection(self, x: Array, y: Array) -> Array:
        """Return a grid of the plate's out-of-plane deflection in mm, including the initial deflection."""
        return self.plate.tw * (self.initial.at(x, y) + self.added.at(x, y))

    def membrane(self, x: Array, y: Array) -> Array:
        """Return grids of σx, σy and τ in the plate's middle plane, in MPa with tension positive.

        Each is the sum of the applied stress, the residual stress and the stress that deflection adds.
        """
        load, depth = self.load, y[:, None]
        xx, yy, xy = self._curvatures(self.airy, x, y) * (self.plate.euler_stress / math.pi**2)
        applied = self.factor * (load.top + (load.bottom - load.top) * depth)
        sx = yy - applied + self.residual * residual_pattern(depth)
        return np.array([sx, xx - self.factor * load.transverse, self.factor * load.tau - xy])

    def surface_stress(self, x: Array, y: Array) -> Array:
        """Return a grid of the von Mises stress on the plate's worse face, from membrane and bending stress."""
        nu, membrane = self.plate.nu, self.membrane(x, y)
        xx, yy, xy = self._curvatures(self.added, x, y) * (6 * self.plate.euler_stress / math.pi**2)
        bending = np.array([xx + nu * yy, yy + nu * xx, (1 - nu) * xy])
        return np.asarray(np.maximum(von_mises(membrane + bending), von_mises(membrane - bending)))

    def _curvatures(self, surface: Surface, x: Array, y: Array) -> Array:
        aspect = self.plate.aspect
        return np.array(
            [surface.at(x, y, 2, 0) / aspect**2, surface.at(x, y, 0, 2), surface.at(x, y, 1, 1) / aspect]
        )

    @cached_property
    def greatest_membrane(self) -> tuple[float, float, float]:
        """The greatest von Mises stress of the middle plane, and its x and y as fractions."""
        return self.airy.greatest(lambda x, y: von_mises(self.membrane(x, y)))

    @cached_property
    def greatest_surface_stress(self) -> float:
        return self.airy.greatest(self.surface_stress)[0]

    @cached_property
    def greatest_deflection(self) -> float:
        return self.added.greatest(lambda x, y: np.abs(self.deflection(x, y)))[0]
