"""The energies of a cross-section in lateral buckling, as matrices on its ways of moving.

A section sways by u at its shear centre and twists by φ, as in Vlasov's theory. Its web also bows in three
shapes: a cubic that tilts the top flange, a cubic that tilts the bottom one, and a quartic belly. These five
movements, their slopes along the girder and the curvatures of u and φ are the section's twelve quantities.
Each matrix is [element, 12, 12], and gives twice an energy for a unit length.

Heights are measured up from the top of the web.
"""

import numpy as np
from numpy.polynomial import legendre, polynomial

from xlgirder.beam.buckling_model import Array

POISSON = 0.3
# The buckling coefficient of a long plate in shear with clamped edges.
CLAMPED_IN_SHEAR = 8.98

# A web buckles in waves of eight depths or so at about this multiple of that least shear.
LONG_WAVE = 2.0

QUANTITIES = 12
U, TWIST, TOP_TILT, BOTTOM_TILT, BELLY, SLOPE, TWIST_RATE, TOP_RATE, BOTTOM_RATE, _, CURVATURE, WARPING = (
    np.eye(12)
)
BOW, BOW_RATE = slice(2, 5), slice(7, 10)
BOWING = [2, 3, 4, 7, 8, 9]

# The web's three shapes, as coefficients of rising powers of the height as a fraction of the depth.
_BOWS = np.array([[0, 0, -1, 1, 0], [0, 1, -2, 1, 0], [0, 0, 1, -2, 1]], dtype=float).T


def gauss(count: int) -> tuple[Array, Array]:
    """Return the `count` points and weights of Gauss-Legendre integration over the interval from 0 to 1."""
    points, weights = legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


_POINTS, _WEIGHTS = (values[:, None] for values in gauss(5))


def _product(first: Array, second: Array | None = None, weight: Array | float = 1.0) -> Array:
    """Return the symmetric matrix A for which xᵀAx is the weighted sum of (first·x)(second·x) over integration points.

    x holds the section's 12 deformations, such as its sway and twist. `first` and `second` each have a row of
    coefficients for each point. With no `second`, `first` is used twice.
    """
    first, second = np.atleast_2d(first, first if second is None else second)
    half = np.swapaxes(weight * first, -1, -2) @ second / 2
    return np.asarray(half + np.swapaxes(half, -1, -2), dtype=np.float64)


class Sections:
    """The section properties of each finite element, as arrays [element, 1, 1], and its buckling matrices."""

    def __init__(self, rows: Array, distortion: bool) -> None:
        hw, tw, b_top, t_top, b_bot, t_bot, self.E, self.G = rows.T[2:, :, None, None]
        self.tw = tw
        self.top_face, self.bottom_face = t_top, -hw - t_bot
        self.top, self.bottom = t_top / 2, -hw - t_bot / 2
        self.h = self.top - self.bottom
        self.I_top, self.I_bot, self.I_web = t_top * b_top**3 / 12, t_bot * b_bot**3 / 12, hw * tw**3 / 12
        self.J_top, self.J_bot = _torsion(b_top, t_top, distortion), _torsion(b_bot, t_bot, distortion)
        self.J_web = hw * tw**3 / 3
        self.D = self.E * tw**3 / (12 * (1 - POISSON**2))
        self.buckling_shear = CLAMPED_IN_SHEAR * np.pi**2 * self.D / hw
        self.shear_centre = self.bottom + self.h * self.I_top / (self.I_top + self.I_bot)

        width, depth = np.array([b_top, tw, b_bot]), np.array([t_top, hw, t_bot])
        area, level = width * depth, np.array([self.top, -hw / 2, self.bottom])
        self.centroid = (area * level).sum(axis=0) / area.sum(axis=0)
        z = level - self.centroid
        self.I = (area * (z**2 + depth**2 / 12)).sum(axis=0)
        self.Q_top = area[0] * z[0]
        self.modulus = self.I / np.maximum(self.top_face - self.centroid, self.centroid - self.bottom_face)
        third_moment = (area * z * (z**2 + depth**2 / 4 + width**2 / 12)).sum(axis=0)
        self.wagner = third_moment / self.I - 2 * (self.shear_centre - self.centroid)

        # The flanges' freedoms lie on lines that stay straight where a flange thickens.
        self.top_line = float(t_top.min()) / 2
        self.lines_apart = self.top_line + hw + t_bot.min() / 2

        self._levels, self._dz = self.bottom + _POINTS * self.h, _WEIGHTS * self.h

    def _bow(self, order: int = 0, of: slice = BOW) -> Array:
        """Return the matrix that gives the web's out-of-plane deflection from the section's 12 deformations.

        The axes are [element, integration point over the depth, 12]. `order` asks for a derivative over the depth
        instead, and `of=BOW_RATE` for the rate of change along the girder.
        """
        shapes = polynomial.polyval(_POINTS[:, 0], polynomial.polyder(_BOWS, order)).T
        bow = np.zeros((len(self.h), len(_POINTS), QUANTITIES))
        bow[..., of] = shapes * self.h ** (1 - order)
        return bow

    def bowing(self) -> Array:
        """Return the stiffness matrix of a vertical strip of web bending out of plane, for a flexural rigidity of 1."""
        return _product(self._bow(2), weight=self._dz)

    def stiffness(self) -> Array:
        """Return each element's elastic stiffness per unit length, as a matrix on its section's 12 deformations."""
        warping = self.h**2 * self.I_top * self.I_bot / (self.I_top + self.I_bot)
        stiffness: Array = (
            self.E * (self.I_top + self.I_bot + self.I_web) * _product(CURVATURE)
            + self.E * warping * _product(WARPING)
            + self.G * self.J_top * _product(TWIST_RATE + TOP_RATE)
            + self.G * self.J_bot * _product(TWIST_RATE + BOTTOM_RATE)
            + self.G * self.J_web * _product(TWIST_RATE)
            + self.D * self.bowing()
            + self.D * _product(self._bow(1, BOW_RATE), weight=2 * self._dz)
        )
        return stiffness

    def moment_work(self) -> Array:
        """Return each section's geometric stiffness matrix under a unit sagging moment."""
        force = self.tw * self._dz * (self._levels - self.centroid) / self.I
        curvature = CURVATURE + (self._levels - self.shear_centre) * WARPING
        work: Array = self.wagner * _product(TWIST_RATE) - 2 * _product(TWIST, CURVATURE)
        work += _product(self._bow(0, BOW_RATE), weight=force) - 2 * _product(self._bow(), curvature, force)
        for inertia, level, rate in (
            (self.I_top, self.top, TOP_RATE),
            (self.I_bot, self.bottom, BOTTOM_RATE),
        ):
            work += inertia * (level - self.centroid) / self.I * _product(rate, 2 * TWIST_RATE + rate)
        return work

    def shear_work(self) -> Array:
        """Return each section's geometric stiffness matrix under a unit shear, for the web's bending out of its plane.

        The shear's effect on a section that keeps its shape is already in the matrix for the moment.
        """
        first_moment = self.Q_top + self.tw * (self.centroid**2 - (self._levels - self.centroid) ** 2) / 2
        force = self._dz * first_moment / self.I
        with_twist = _product(self._bow(), TWIST_RATE + np.zeros_like(_POINTS), force)
        return 2 * _product(self._bow(0, BOW_RATE), self._bow(1), force) - 4 * with_twist

    def skewing_work(self) -> Array:
        """Return the matrix of the out-of-plane bending stiffness that the web loses, per unit of shear squared."""
        work: Array = self.D * self.bowing() / (LONG_WAVE * self.buckling_shear) ** 2
        return work

    def load_work(self, lift: float) -> tuple[Array, Array]:
        """Return the geometric stiffness matrices of a unit downward load on the top face and on the bottom face.

        The first load acts `lift` above the top face. A load at the shear centre does no work, and needs no matrix.
        """
        # A load at the top compresses the web by less and less on the way down. One at the bottom hangs from it.
        return (
            (self.top - self.shear_centre) * _product(TWIST)
            + (self.top_face + lift - self.top) * _product(TWIST + TOP_TILT)
            + _product(self._bow(1), weight=_POINTS * self._dz),
            (self.bottom - self.shear_centre) * _product(TWIST)
            + (self.bottom_face - self.bottom) * _product(TWIST + BOTTOM_TILT)
            + _product(self._bow(1), weight=(_POINTS - 1) * self._dz),
        )


def _torsion(width: Array, thickness: Array, with_tips: bool) -> Array:
    """Return a flange's torsion constant, b·t³/3. If `with_tips`, it is (b - 0.63·t)·t³/3, for the free edges."""
    long, short = np.maximum(width, thickness), np.minimum(width, thickness)
    constant: Array = (long - 0.63 * short if with_tips else long) * short**3 / 3
    return constant
