"""Solves the Kármán-Marguerre equations of a buckled plate (Massonnet 1968, eqs 7.1-7.4) by minimising an energy.

The deflection w and Airy's function φ are both Ritz series. The second of eqs 7.4 is linear in φ, so φ is
eliminated, and what is left is a quartic in w whose minima are the stable states. Lengths are in units of hw,
deflections in units of tw and stresses in units of D/(hw²·tw).

φ holds only the stresses that deflection adds, and the in-plane edge conditions are limits on it. At an edge
that is free to pull in, φ and its slope are zero, so the edge keeps the applied stresses. Wherever φ is left
free, the minimum makes the displacement that it works on vanish.

As printed in the paper, the first of eqs 7.4 lacks the factor e/D.
"""

from __future__ import annotations

import math

import numpy as np
from scipy.linalg import blas, cholesky, eigh, lapack, null_space, solve_triangular

from xlgirder.plates.basis import Array, Basis, Surface, basis, gauss
from xlgirder.plates.model import Framing, Load, Plate
from xlgirder.plates.pencil import Kronecker
from xlgirder.plates.ritz import matrices, sides

_MOST_ITERATIONS = 150
#: The end values (0, 2) and slopes (1, 3) of φ that are zero, along the panel and down it.
_HELD: dict[Framing, tuple[frozenset[int], frozenset[int]]] = {
    Framing.FREE: (frozenset(range(4)), frozenset(range(4))),
    Framing.ENDS: (frozenset({1, 3}), frozenset(range(4))),
    Framing.STRAIGHT: (frozenset(), frozenset()),
}


def residual_pattern(depth: Array) -> Array:
    """Return the self-balanced pattern of residual stress over the depth, tension positive: −1 at mid-depth and +2
    at the flange welds.
    """
    return 3 * (2 * depth - 1) ** 2 - 1


class _Direction:
    """The Ritz functions along one side of a panel, with their derivatives, tabulated at the Gauss points.

    `w` has those for the deflection and `phi` those for Airy's stress function, each indexed by order of derivative.
    """

    def __init__(self, deflection: Basis, held: frozenset[int], length: float) -> None:
        terms = deflection.terms[0] + 4
        self.airy = basis((0.0, 1.0), (terms,), held)
        # Exact for a product of φ and two deflections.
        self.points, weights = gauss((terms + 3 + 2 * (deflection.terms[0] + 3)) // 2 + 1)
        self.weights = weights * length
        self.w = [deflection.values(self.points, order) / length**order for order in range(2)]
        self.phi = [self.airy.values(self.points, order) / length**order for order in range(3)]

    def integrals(self, orders: list[tuple[int, int]]) -> Array:
        return np.array([(self.weights * self.phi[i].T) @ self.phi[j] for i, j in orders])

    def products(self, left: list[Array], right: list[Array], orders: list[tuple[int, int]]) -> Array:
        """Return the product of every Ritz function in `left` with every one in `right`, at the Gauss points.

        `orders` lists pairs (i, j): the i-th derivative on the left and the j-th on the right. The result's axes are
        the item of `orders`, the Gauss point, and the pair of functions.
        """
        return np.array(
            [(left[i][:, :, None] * right[j][:, None, :]).reshape(len(self.points), -1) for i, j in orders]
        )


def _integrate(x: Array, fields: list[Array], y: Array, m: int, n: int) -> Array:
    """Return the matrix of integrals over the panel of products of two Ritz functions, weighted by `fields` and summed.

    `x` and `y` have the products at the Gauss points of each direction, one set for each field. The deflection's
    series has `m` by `n` functions.
    """
    inner = np.array(fields) @ y
    blocks = x.reshape(-1, x.shape[2]).T @ inner.reshape(-1, y.shape[2])
    rows = blocks.reshape(-1, m, y.shape[2] // n, n).transpose(0, 2, 1, 3)
    return np.asarray(rows.reshape(-1, m * n))


def _whitening(x: _Direction, y: _Direction, framing: Framing, nu: float) -> Array:
    """Return a matrix whose rows span the admissible stress functions φ, and are orthonormal in complementary
    energy.
    """
    moduli = np.array([1, 1, 2 * (1 + nu), -nu, -nu])[:, None, None] / (12 * (1 - nu**2))
    flexibility = Kronecker(
        moduli * x.integrals([(0, 0), (2, 2), (1, 1), (0, 2), (2, 0)]),
        y.integrals([(2, 2), (0, 0), (1, 1), (2, 0), (0, 2)]),
    ).dense()
    if framing is not Framing.STRAIGHT:
        return np.asfortranarray(lapack.dtrtri(cholesky(flexibility, lower=True), lower=1)[0])
    admissible = _framed(x, y)
    root = cholesky(admissible.T @ flexibility @ admissible, lower=True)
    return np.asfortranarray(solve_triangular(root, admissible.T, lower=True))


def _framed(x: _Direction, y: _Direction) -> Array:
    """Return a matrix whose columns span the Airy stress functions φ that keep a panel's four edges straight.

    Opposite edges carry equal shear and so stretch alike. In compression, symmetry makes that shear zero, which
    is the classical case. In shear it cannot be held uniform, or the stress at the corners would be infinite.
    """
    sides_ = []
    for size in (x.airy.size, y.airy.size):
        equal_slopes = np.eye(size)
        equal_slopes[3, 1] = 1.0
        sides_.append(np.delete(equal_slopes, 3, axis=1))
    periodic = np.kron(*sides_)
    ends = np.array([0.0, 1.0])
    corners = np.kron(x.airy.values(ends), y.airy.values(ends))  # No added mean shear, and no idle plane.
    moment = np.kron(x.weights @ x.phi[0], (y.weights * (y.points - 0.5)) @ y.phi[2])  # No added mean moment.
    return np.asarray(periodic @ null_space(np.vstack([corners, moment]) @ periodic))


class Equations:
    """The large-deflection equations for one panel, load and number of Ritz terms.

    The methods take the deflection `w` as a flat vector of Ritz coefficients, without the initial deflection.
    """

    def __init__(
        self,
        plate: Plate,
        load: Load,
        framing: Framing,
        initial: Surface,
        residual: float,
        terms: tuple[int, int],
    ) -> None:
        both = sides(plate, graded=False)
        self.along, self.down = both[0].basis(terms[:1]), both[1].basis(terms[1:])
        self.shape = (self.along.size, self.down.size)
        self.initial = initial.refined(self.along, self.down).ravel()
        self._x = x = _Direction(self.along, _HELD[framing][0], plate.aspect)
        self._y = y = _Direction(self.down, _HELD[framing][1], 1.0)
        self._weights = np.outer(x.weights, y.weights)

        stiffness, geometric = matrices(plate, load, both, self.along, self.down)
        self._bending, self._applied = stiffness.dense(), geometric.dense()
        locked = y.weights * residual_pattern(y.points) * residual * math.pi**2 / plate.euler_stress
        self._residual = np.kron(self.along.integrals[1] / plate.aspect, (y.w[0].T * locked) @ y.w[0])

        self._whiten = _whitening(x, y, framing, plate.nu)

        self._coupling = (
            x.products(x.phi, x.w, [(0, 1), (2, 0), (1, 1), (1, 0)]),
            y.products(y.phi, y.w, [(2, 0), (0, 1), (1, 0), (1, 1)]),
        )
        self._stressing = (
            x.products(x.w, x.w, [(1, 1), (0, 0), (1, 0), (0, 1)]),
            y.products(y.w, y.w, [(0, 0), (1, 1), (0, 1), (1, 0)]),
        )
        slopes = self._slopes(self.initial)
        self._unstrained = self._stretch(slopes, slopes) / 2

    def surface(self, w: Array) -> Surface:
        """Return the flat vector of Ritz coefficients `w` as a `Surface`, a function of position on the panel."""
        return Surface(self.along, self.down, w.reshape(self.shape))

    def airy(self, w: Array) -> Surface:
        """Return Airy's stress function for the membrane stresses that the added deflection `w` causes."""
        slopes = self._slopes(w + self.initial)
        return self._airy(self._stretch(slopes, slopes) / 2 - self._unstrained)

    def _slopes(self, w: Array) -> tuple[Array, Array]:
        x, y, c = self._x.w, self._y.w, w.reshape(self.shape)
        return x[1] @ c @ y[0].T, x[0] @ c @ y[1].T

    def _stretch(self, u: tuple[Array, Array], v: tuple[Array, Array]) -> Array:
        """Return the membrane strains ∇u·∇v of two deflections, as coefficients of the Airy stress functions.

        `u` and `v` are each the slopes in x and y at the Gauss points. The coefficients are scaled so that the
        membrane energy is half the sum of their squares.
        """
        x, y, weights = self._x.phi, self._y.phi, self._weights
        work = (
            x[0].T @ (weights * u[0] * v[0]) @ y[2]
            + x[2].T @ (weights * u[1] * v[1]) @ y[0]
            - x[1].T @ (weights * (u[0] * v[1] + u[1] * v[0])) @ y[1]
        )
        return np.asarray(self._whiten @ work.ravel())

    def _airy(self, stretch: Array) -> Surface:
        coefficients = (stretch @ self._whiten).reshape(self._x.airy.size, self._y.airy.size)
        return Surface(self._x.airy, self._y.airy, coefficients)

    def _stresses(self, stretch: Array) -> tuple[Array, Array, Array]:
        """Return the membrane stresses σx, σy and τ that deflection adds, at the Gauss points, times their weights."""
        x, y, weights, c = self._x.phi, self._y.phi, self._weights, self._airy(stretch).coefficients
        return weights * (x[0] @ c @ y[2].T), weights * (x[2] @ c @ y[0].T), -weights * (x[1] @ c @ y[1].T)

    def _tangent(self, linear: Array, slopes: tuple[Array, Array], stresses: tuple[Array, ...]) -> Array:
        """Return the tangent stiffness, which is the energy's second derivatives.

        Only the lower triangle is filled.
        """
        wx, wy = self._weights * slopes[0], self._weights * slopes[1]
        coupling = _integrate(self._coupling[0], [wx, wy, -wy, -wx], self._coupling[1], *self.shape)
        if len(self._whiten) == len(coupling):  # Square, and then triangular.
            scaled = blas.dtrmm(1.0, self._whiten, coupling.T, side=1, lower=1, trans_a=1, overwrite_b=1)
        else:
            scaled = (self._whiten @ coupling).T
        direct = _integrate(self._stressing[0], [*stresses, stresses[2]], self._stressing[1], *self.shape)
        direct += linear
        return np.asarray(blas.dsyrk(1.0, scaled, beta=1.0, c=direct.T, lower=1, overwrite_c=1))

    def settle(
        self, factor: float, guess: Array, locked_in: float = 1.0, may_snap: bool = True
    ) -> tuple[Array, Array] | None:
        """Return a stable deflection at the load factor `factor` and its rate of change with that factor, or None if
        none is found.

        The search lowers the energy from the deflection `guess`, by Newton's method with an exact line search.
        `locked_in` is the fraction of the residual stress that is applied. If `may_snap` is False, the search gives
        up at the first unstable state.
        """
        prestress = locked_in * self._residual - factor * self._applied
        linear, offset = self._bending + prestress, prestress @ self.initial
        x, y = self._x.w, self._y.w
        w, root, moved, before = guess, None, math.inf, math.inf
        for _ in range(_MOST_ITERATIONS):
            slopes = self._slopes(w + self.initial)
            stretch = self._stretch(slopes, slopes) / 2 - self._unstrained
            sx, sy, sxy = stresses = self._stresses(stretch)
            membrane = x[1].T @ (sx * slopes[0] + sxy * slopes[1]) @ y[0]
            membrane += x[0].T @ (sy * slopes[1] + sxy * slopes[0]) @ y[1]
            force = linear @ w + offset + membrane.ravel()

            fresh = root is None or moved < 1e-5 or moved > 0.4 * before
            if fresh:
                tangent = self._tangent(linear, slopes, stresses)
                root, unstable = lapack.dpotrf(tangent, lower=1, clean=0)
                if unstable and not may_snap:
                    return None
                if unstable:
                    root = None
                    step = self._downhill(tangent, force)
            if root is not None:
                step = -lapack.dpotrs(root, force, lower=1)[0]
                size = self.norm(step) / (self.norm(w + self.initial) + 1e-300)
                if fresh and size < 1e-5:
                    return w + step, lapack.dpotrs(root, self._applied @ (w + self.initial), lower=1)[0]
                before, moved = (math.inf if fresh else moved), size

            turned = self._slopes(step)
            first, second = self._stretch(slopes, turned), self._stretch(turned, turned) / 2
            curvature = step @ linear @ step + first @ first + 2 * stretch @ second
            slope = force @ step, curvature, 3 * first @ second, 2 * second @ second
            w = w + step * _first_minimum(*map(float, slope))
        return None

    def _downhill(self, tangent: Array, force: Array) -> Array:
        """Return a change of the deflection's Ritz coefficients that lowers the energy from an unstable state.

        It is Newton's step on a tangent stiffness that is made positive definite, plus some of the unstable mode.
        """
        values, vectors = eigh(tangent, self._bending, subset_by_index=(0, 0), check_finite=False)
        mode = vectors[:, 0] * (-1.0 if force @ vectors[:, 0] > 0 else 1.0)
        root, _ = lapack.dpotrf(tangent + (2 * abs(values[0]) + 1e-8) * self._bending, lower=1, clean=0)
        step = -lapack.dpotrs(root, force, lower=1)[0]
        return np.asarray(step + mode * (self.norm(step) + 1e-9))

    def norm(self, w: Array) -> float:
        """Return a measure of the size of the deflection `w`: the square root of twice its bending energy."""
        return math.sqrt(max(float(w @ self._bending @ w), 0.0))


def _first_minimum(c0: float, c1: float, c2: float, c3: float) -> float:
    """Return the step s to the energy's first minimum: the least positive root of c0 + c1·s + c2·s² + c3·s³."""
    if c1 > 0 and abs(c2 * c0) + c3 * c0**2 / c1 < 1e-6 * c1**2:
        return -c0 / c1
    roots = np.roots([c3, c2, c1, c0])
    ahead = roots.real[(np.abs(roots.imag) <= 1e-9 * np.abs(roots)) & (roots.real > 0)]
    return float(ahead.min()) if len(ahead) else 1.0
