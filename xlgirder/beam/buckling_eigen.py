"""Finds the least positive factor λ at which K - λG stops being positive definite, and its mode."""

import math

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from xlgirder.beam.buckling_model import Array, Indices

TOLERANCE = 1e-7
LARGEST_FULL = 90
_UNEVEN = (
    "The lateral buckling analysis failed, since the girder's stiffness varies too much along it. Check the plates' "
    "sizes and their units."
)


class System:
    """Assembles and solves the buckling eigenproblem of some consecutive finite elements.

    `numbers` [element, freedom] is the equation number of each degree of freedom, or -1 if it is fixed. A matrix is
    kept as its lower triangle: in full if it is small, and otherwise as LAPACK's band, so that the cost grows only in
    step with the length.
    """

    def __init__(self, numbers: Indices) -> None:
        self.numbers = numbers
        self.size = int(numbers.max()) + 1
        self._full = self.size <= LARGEST_FULL
        kept = (numbers[:, None, :] >= 0) & (numbers[:, :, None] >= numbers[:, None, :])
        element, row, column = np.nonzero(kept)
        rows, columns = numbers[element, row], numbers[element, column]
        if not self._full:
            rows -= columns
        self._height = int(rows.max(initial=0)) + 1
        starts = np.concatenate([[0], np.cumsum(kept)])
        entries = (np.ones(len(rows)), columns * self._height + rows, starts)
        self._gather = sparse.csc_matrix(entries, (self.size * self._height, kept.size))

    def assemble(self, matrices: Array) -> Array:
        """Return the assembled matrix of each load combination, from element matrices [element, row, column,
        combination].
        """
        summed = self._gather @ matrices.reshape(self._gather.shape[1], -1)
        return np.ascontiguousarray(summed.T).reshape(summed.shape[1], self.size, self._height).swapaxes(1, 2)

    def among(self, freedoms: list[int]) -> Array:
        """Return an assembled mask that is 1 where an element couples two of these degrees of freedom, and else 0."""
        chosen = np.zeros((len(self.numbers), self.numbers.shape[1], 1))
        chosen[:, freedoms] = 1
        ones: Array = np.minimum(self.assemble(chosen * chosen.swapaxes(1, 2))[0], 1)
        return ones

    def stands(self, matrix: Array) -> bool:
        """Return whether an assembled stiffness matrix is positive definite, which means that the girder is stable."""
        factorise = lapack.dpotrf if self._full else lapack.dpbtrf
        return self.size == 0 or factorise(matrix, lower=1)[1] == 0

    def least(self, K: Array, G: Array, ceiling: float, guess: float) -> tuple[float, Array]:
        """Return the least positive λ at which K - λG is singular, and the buckling mode. λ is infinite above
        `ceiling`.

        K is the stiffness and G the geometric stiffness. The search in a large system starts at `guess`.
        """
        if not self._full:
            return _search(K, G, ceiling, guess)
        root, failed = lapack.dpotrf(K, lower=1)
        if failed:
            raise np.linalg.LinAlgError(_UNEVEN)
        inverse, _ = lapack.dtrtri(root, lower=1, overwrite_c=1)
        reduced = inverse @ blas.dsymm(1.0, G, inverse.T, lower=1)
        largest, modes, *_ = lapack.dsyevx(reduced.T, range="I", lower=1, il=self.size, iu=self.size)
        return 1 / largest[0] if largest[0] * ceiling > 1 else math.inf, modes[:, 0] @ inverse


def _search(K: Array, G: Array, ceiling: float, guess: float) -> tuple[float, Array]:
    """Return the least positive λ at which K - λG is singular, and its mode, for matrices in band storage.

    The answer is bracketed, so no mode can be missed. It is above any λ at which K - λG has a Cholesky factor. It is
    below any λ at which that fails, and below any Rayleigh quotient of the inverse iteration.
    """
    mode = np.sin(np.arange(1.0, K.shape[1] + 1) ** 2) / np.sqrt(K[0])
    low, high = 0.0, math.inf
    trial = min(guess, ceiling)
    while high == math.inf or high - low > TOLERANCE * high:
        root, failed = lapack.dpbtrf(K - trial * G, lower=1, overwrite_ab=1)
        if failed:
            if trial < 1e-30 * guess:
                raise np.linalg.LinAlgError(_UNEVEN)
            high = trial
            trial = math.sqrt(low * high) if low else high / 2
            continue
        if trial >= ceiling:
            return math.inf, mode
        low = trial
        mode, bound, doubt = _iterate(K, root, low, mode)
        if bound <= high:
            high = max(bound, low)
            trial = max(high - max(doubt, TOLERANCE * high / 2), (low + high) / 2)
        else:
            trial = (low + high) / 2
        trial = min(trial, 4 * low, ceiling) if high < math.inf else min(4 * low, ceiling)
    return high, mode


def _iterate(K: Array, root: Array, shift: float, mode: Array) -> tuple[Array, float, float]:
    """Return the mode after three inverse iterations, an upper bound on the buckling factor, and that bound's error.

    `root` is the Cholesky factor of K - `shift`·G. The error is an estimate.
    """
    bounds = []
    force = blas.dsbmv(len(K) - 1, 1.0, K, mode, lower=1)
    for _ in range(3):
        mode, _ = lapack.dpbtrs(root, force, lower=1)
        remaining = mode @ force
        force = blas.dsbmv(len(K) - 1, 1.0, K, mode, lower=1)
        energy = mode @ force
        bounds.append(shift * energy / (energy - remaining) if energy > remaining else math.inf)
    doubt = 2 * (bounds[-2] - bounds[-1]) if bounds[-1] < math.inf else math.inf
    return mode / math.sqrt(energy), bounds[-1], doubt
