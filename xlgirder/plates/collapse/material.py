"""Von Mises plasticity in plane stress, with linear isotropic hardening.

Stresses are (σx + σy)/√2, (σx − σy)/√2 and τ, and strains likewise. In those axes the elastic law and the yield
function are both diagonal, so the return to the yield surface is one equation in one unknown.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlgirder.plates.basis import Array

#: Turns (x, y, xy) components into the diagonal axes, and back.
TURN = np.array([[1, 1, 0], [1, -1, 0], [0, 0, math.sqrt(2)]]) / math.sqrt(2)
#: The square of the von Mises stress is the sum of these times the squared stresses.
_MISES = np.array([0.5, 1.5, 3.0])


class History(NamedTuple):
    """The plastic state of each integration point: its strain at zero stress, and its equivalent plastic strain."""

    offset: Array
    plastic: Array


class Response(NamedTuple):
    """The stress and energy at each integration point after a step of strain.

    `yielding` has the indexes of the points that yield. `flow` is their increment of plastic strain over their von
    Mises stress.
    """

    stress: Array
    energy: Array
    yielding: NDArray[np.intp]
    flow: Array


def equivalent(stress: Array) -> Array:
    """Return the von Mises stress at each point, from the stress components (σx + σy)/√2, (σx − σy)/√2 and τ."""
    return np.asarray(np.sqrt(_MISES @ stress**2))


@dataclass(frozen=True)
class Steel:
    """An elasto-plastic steel. `hardening` is the slope of the stress-strain line after yield, over E."""

    E: float
    nu: float
    hardening: float = 0.0

    @property
    def G(self) -> float:
        return self.E / (2 * (1 + self.nu))

    @property
    def moduli(self) -> Array:
        return np.array([[self.E / (1 - self.nu)], [2 * self.G], [self.G]])

    @property
    def plastic_modulus(self) -> float:
        return self.E * self.hardening / (1 - self.hardening)

    def respond(self, strain: Array, fy: Array, history: History) -> Response:
        """Return the stress and energy at each integration point for the total `strain`, allowing for yield.

        It takes one backward-Euler step from the plastic state `history`. The energy is the step's potential, whose
        gradient is the stress.
        """
        moduli, H = self.moduli, self.plastic_modulus
        stress = moduli * (strain - history.offset)
        strength = fy + H * history.plastic if H else fy
        yielding = np.flatnonzero(_MISES @ stress**2 > strength**2)
        trial, strength = stress.take(yielding, axis=1), strength[yielding]

        rates = moduli * _MISES[:, None]
        mean_rate, shear_rate = rates[:2, 0]
        mean, shear = 0.5 * trial[0] ** 2, 1.5 * trial[1] ** 2 + 3 * trial[2] ** 2
        flow = np.zeros(len(yielding))
        # Newton's method on strength/σ_e, which is so nearly linear in the flow that four rounds reach rounding.
        for _ in range(4):
            p, q = 1 / (1 + mean_rate * flow), 1 / (1 + shear_rate * flow)
            first, second = mean * p * p, shear * q * q
            square = first + second
            ratio = strength / np.sqrt(square)
            slope = ratio * (mean_rate * first * p + shear_rate * second * q) / square + H
            flow += (1 - H * flow - ratio) / slope
        stress[:, yielding] = trial / (1 + rates * flow)

        energy = (0.5 / moduli[:, 0]) @ stress**2
        gained = flow * strength / (1 - H * flow)
        energy[yielding] += gained * (strength + 0.5 * H * gained)
        return Response(stress, energy, yielding, flow)

    def tangent(self, response: Response) -> Array:
        """Return the consistent tangent modulus, dσ/dε, at each integration point, as an array of 3 × 3 × points."""
        moduli, H, flow = self.moduli, self.plastic_modulus, response.flow
        stress = response.stress.take(response.yielding, axis=1)
        softened = moduli / (1 + moduli * _MISES[:, None] * flow)
        normal = _MISES[:, None] * stress / equivalent(stress)
        lost = softened * normal
        lost /= np.sqrt((lost * normal).sum(axis=0) + H / (1 - H * flow))
        tangent = np.zeros((3, 3, response.stress.shape[1]))
        tangent[range(3), range(3)] = moduli
        tangent[:, :, response.yielding] = np.eye(3)[:, :, None] * softened - lost[:, None] * lost
        return tangent

    def remember(self, response: Response, history: History) -> History:
        """Return each integration point's plastic strains, updated with the yielding of an accepted load step."""
        stress = response.stress.take(response.yielding, axis=1)
        offset, plastic = history.offset.copy(), history.plastic.copy()
        offset[:, response.yielding] += response.flow * _MISES[:, None] * stress
        plastic[response.yielding] += response.flow * equivalent(stress)
        return History(offset, plastic)
