"""Solves the plate buckling eigenproblem K·w = λ·G·w, where each matrix is a short sum of Kronecker products."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.linalg import blas, lapack
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from xlgirder.plates.basis import Array, Indices

#: Up to these sizes, dense LAPACK beats Lanczos, and a full factor beats a banded one.
_DENSE_EIGEN = 170
_DENSE_FACTOR = 300


@dataclass(frozen=True, eq=False)
class Kronecker:
    """A matrix stored as a sum of Kronecker products: the sum over t of x[t] ⊗ y[t].

    It multiplies the Ritz coefficients of a surface, which have a row for each x function and a column for each y
    function.
    """

    x: Array
    y: Array

    def dense(self) -> Array:
        """Return this sum of Kronecker products as an ordinary dense matrix."""
        terms, m, n = len(self.x), self.x.shape[1], self.y.shape[1]
        blocks = self.x.reshape(terms, -1).T @ self.y.reshape(terms, -1)
        return blocks.reshape(m, m, n, n).transpose(0, 2, 1, 3).reshape(m * n, m * n)

    def times(self, w: Array) -> Array:
        return np.asarray((self.x @ w @ self.y.transpose(0, 2, 1)).sum(axis=0))

    def minus(self, factor: float, other: Kronecker) -> Kronecker:
        """Return this matrix minus `factor` times `other`."""
        return Kronecker(np.concatenate([self.x, -factor * other.x]), np.concatenate([self.y, other.y]))


@dataclass(frozen=True)
class _Side:
    """The sparsity pattern of the x factors, or of the y factors, of a sum of Kronecker products.

    `order` renumbers the Ritz functions to give a narrow band. `rows` and `columns` locate the nonzero entries in
    that numbering.
    """

    order: Indices
    rows: Indices
    columns: Indices

    @classmethod
    def of(cls, *stacks: Array) -> _Side:
        pattern = np.any(np.concatenate(stacks) != 0, axis=0)
        pattern |= pattern.T
        order = reverse_cuthill_mckee(csr_matrix(pattern), symmetric_mode=True).astype(np.intp)
        return cls(order, *np.nonzero(pattern[order[:, None], order]))

    @property
    def band(self) -> int:
        return int((self.rows - self.columns).max())

    def entries(self, stack: Array) -> Array:
        return stack[:, self.order[self.rows], self.order[self.columns]]


class _Band:
    """The layout of a sum of Kronecker products in LAPACK's lower band storage, for a banded Cholesky factorisation."""

    def __init__(self, stiffness: Kronecker, geometric: Kronecker) -> None:
        x, y = _Side.of(stiffness.x, geometric.x), _Side.of(stiffness.y, geometric.y)
        m, n = len(x.order), len(y.order)
        self.swapped = y.band * m < x.band * n
        numbers = x.order[:, None] * n + y.order
        self.order = (numbers.T if self.swapped else numbers).ravel()
        outer, self.inner = (y, x) if self.swapped else (x, y)
        lower = outer.rows >= outer.columns
        self.outer = _Side(outer.order, outer.rows[lower], outer.columns[lower])
        block = len(self.inner.order)
        self.width = outer.band * block + self.inner.band
        columns = self.outer.columns[:, None] * block + self.inner.columns
        below = self.outer.rows[:, None] * block + self.inner.rows - columns
        self.wanted = below >= 0
        self.places = (columns * (self.width + 1) + below)[self.wanted]

    def cholesky(self, matrix: Kronecker) -> Array | None:
        outer, inner = (matrix.y, matrix.x) if self.swapped else (matrix.x, matrix.y)
        stored = np.zeros((len(self.order), self.width + 1))
        stored.ravel()[self.places] = (self.outer.entries(outer).T @ self.inner.entries(inner))[self.wanted]
        factor, failed = lapack.dpbtrf(stored.T, lower=1, overwrite_ab=1)
        return None if failed else np.asarray(factor)

    def natural(self, vector: Array) -> Array:
        result = np.empty(len(vector))
        result[self.order] = vector
        return result


@lru_cache(maxsize=16)
def _start(size: int) -> Array:
    """Return a repeatable starting vector for the eigenvalue search.

    It has no symmetry, so that no mode is missed.
    """
    return np.random.default_rng(0).standard_normal(size)


class Pencil:
    """Solves the buckling eigenproblem K·w = λ·G·w for its least positive λ.

    K is positive definite, and G need not be.
    """

    def __init__(self, stiffness: Kronecker, geometric: Kronecker) -> None:
        self.stiffness, self.geometric = stiffness, geometric
        self.shape = (stiffness.x.shape[1], stiffness.y.shape[1])
        self.size = self.shape[0] * self.shape[1]

    @cached_property
    def _band(self) -> _Band:
        return _Band(self.stiffness, self.geometric)

    def solver(self, shift: float) -> Callable[[Array], Array] | None:
        """Return a function that solves (K − shift·G)·x = w, or None if that matrix is not positive definite, which
        means that some λ lies below the shift.
        """
        matrix = self.stiffness.minus(shift, self.geometric)
        if self.size <= _DENSE_FACTOR:
            full, failed = lapack.dpotrf(matrix.dense().T, lower=1, clean=0, overwrite_a=1)
            return None if failed else lambda w: lapack.dpotrs(full, w.ravel(), lower=1)[0].reshape(w.shape)
        band = self._band
        factor = band.cholesky(matrix)
        if factor is None:
            return None
        return lambda w: band.natural(lapack.dpbtrs(factor, w.ravel()[band.order], lower=1)[0]).reshape(
            w.shape
        )

    def confirm(self, estimate: float, mode: Array, tolerance: float) -> tuple[float, Array] | None:
        """Return the least eigenvalue λ and its mode, improved from the `estimate` and `mode` that fewer Ritz terms
        gave.

        Return None if some eigenvalue lies below the estimate by more than the fraction `tolerance`.
        """
        shift = estimate * (1 - tolerance)
        solve = self.solver(shift)
        if solve is None:
            return None
        force = self.geometric.times(mode)
        better = solve(force)
        return shift + float(np.vdot(better, force) / np.vdot(better, self.geometric.times(better))), better

    def lowest(self, above: float = math.inf) -> tuple[float, Array]:
        """Return the least positive eigenvalue λ and its mode. λ is infinite if none is found.

        `above` is a known upper bound on λ, which speeds up the search.
        """
        if self.size <= _DENSE_EIGEN:
            matrices = self.geometric.dense().T, self.stiffness.dense().T
            values, vectors, _, _, failed = lapack.dsygvx(
                *matrices, range="I", il=self.size, iu=self.size, overwrite_a=1, overwrite_b=1
            )
            found = not failed and values[0] > 0
            return (1 / float(values[0]) if found else math.inf), vectors[:, 0].reshape(self.shape)
        if above == math.inf:
            return self._lanczos(0.0)
        for fraction in (0.97, 0.7, 0.2, 0.02, 0.0):
            value, mode = self._lanczos(fraction * above)
            if value < math.inf:
                break
        return value, mode

    def _lanczos(self, shift: float) -> tuple[float, Array]:
        """Return the least buckling eigenvalue λ above `shift` and its mode, by Lanczos iteration.

        λ is infinite if the iteration fails, or if some eigenvalue lies below the shift.

        The largest eigenvalue of L⁻¹·G·L⁻ᵀ is 1/(λ − shift), where L·Lᵀ = K − shift·G.
        """
        band = self._band
        factor = band.cholesky(self.stiffness.minus(shift, self.geometric))
        if factor is None:
            return math.inf, np.zeros(self.shape)

        def surface(vector: Array) -> Array:
            return band.natural(blas.dtbsv(band.width, factor, vector, lower=1, trans=1)).reshape(self.shape)

        def apply(vector: Array) -> Array:
            force = self.geometric.times(surface(vector)).ravel()[band.order]
            return np.asarray(blas.dtbsv(band.width, factor, force, lower=1))

        operator = LinearOperator((self.size, self.size), matvec=apply, dtype=float)
        try:
            values, vectors = eigsh(
                operator, 1, which="LA", v0=_start(self.size), ncv=16, tol=1e-6, maxiter=60
            )
        except ArpackError:
            return math.inf, np.zeros(self.shape)
        return (shift + 1 / float(values[0]) if values[0] > 0 else math.inf), surface(vectors[:, 0])
