"""Ritz functions along one side of the panel, on the interval from 0 to 1.

The side is cut at every stiffener. Each cut and each end carries a deflection and a slope (Hermite cubics),
and each span between them any number of twice-integrated Legendre polynomials. So the curvature can jump at a
stiffener, as it does in the plate, and adding terms keeps all the earlier ones.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]

_HERMITE = np.array([[2, -3, 0, 1], [1, -1, -1, 1], [2, 3, 0, -1], [-1, -1, 1, 1]]) / 4


@lru_cache(maxsize=256)
def _series(terms: int, derivative: int) -> Array:
    """Return the Legendre coefficients of the Ritz functions of one span, or of their `derivative`, on (-1, 1).

    Each function has a column: first the four Hermite cubics, then `terms` higher polynomials.
    """
    series = np.zeros((terms + 4, terms + 4))
    for column, cubic in enumerate(_HERMITE):
        series[:4, column] = legendre.poly2leg(cubic)
    curvatures = np.diag(np.sqrt(np.arange(terms + 2) + 0.5))[:, 2:]
    series[:, 4:] = legendre.legint(curvatures, 2, lbnd=-1)
    return np.asarray(legendre.legder(series, derivative), dtype=float)


def _span_values(terms: int, xi: Array, derivative: int) -> Array:
    series = _series(terms, derivative)
    return np.asarray(legendre.legvander(xi, len(series) - 1) @ series)


@lru_cache(maxsize=256)
def gauss(points: int) -> tuple[Array, Array]:
    """Return the positions and weights of Gauss-Legendre quadrature with this many points, on the interval (0, 1)."""
    xi, weights = legendre.leggauss(points)
    return (xi + 1) / 2, weights / 2


@lru_cache(maxsize=256)
def _span_integrals(terms: int) -> Array:
    """Return five matrices of integrals over (-1, 1) of products of the Ritz functions f of one span.

    The products are f·f, f'·f', f''·f'', f'·f and ξ·f·f, where ξ is the position.
    """
    s, weights = gauss(terms + 5)
    xi = 2 * s - 1
    f, slope, curvature = (_span_values(terms, xi, order) for order in range(3))
    pairs = [(f, f), (slope, slope), (curvature, curvature), (slope, f), (xi[:, None] * f, f)]
    integrals = np.array([(2 * weights * left.T) @ right for left, right in pairs])
    # Orthogonality makes polynomials more than five degrees apart give zero. Keep it exact, for a narrow band.
    degree = np.maximum(np.arange(terms + 4), 3)
    integrals[:, np.abs(degree[:, None] - degree) > 5] = 0.0
    return integrals


@dataclass(frozen=True)
class Basis:
    """The Ritz functions along one side of a panel: cubics at the `nodes`, and `terms[i]` polynomials in span i
    between them.

    Degree of freedom 2n is the deflection of node n, and 2n + 1 is its slope. The degrees of freedom in `held` are
    fixed, and have no function. The free ones are numbered first, and then the polynomials, span by span.
    """

    nodes: tuple[float, ...]
    terms: tuple[int, ...]
    held: frozenset[int]

    @cached_property
    def freedoms(self) -> dict[int, int]:
        """A dict from each nodal deflection or slope that is not fixed to the index of its Ritz function."""
        free = [freedom for freedom in range(2 * len(self.nodes)) if freedom not in self.held]
        return {freedom: number for number, freedom in enumerate(free)}

    @cached_property
    def size(self) -> int:
        return len(self.freedoms) + sum(self.terms)

    @cached_property
    def _spans(self) -> list[tuple[float, float, int, Indices, Indices, Array]]:
        """A tuple for each span between nodes, which says how its polynomials map to this side's Ritz functions.

        It has the span's start, its half-length, its number of terms, the indexes of its functions within the span
        and within the whole side, and their scale factors.
        """
        spans = []
        first = len(self.freedoms)
        for span, ((start, end), terms) in enumerate(zip(pairwise(self.nodes), self.terms, strict=True)):
            half = (end - start) / 2
            nodal = [i for i in range(4) if 2 * span + i in self.freedoms]
            local = np.array([*nodal, *range(4, terms + 4)])
            numbers = np.array([*(self.freedoms[2 * span + i] for i in nodal), *range(first, first + terms)])
            scale = np.array([1, half, 1, half] + [half**1.5] * terms)[local]
            spans.append((start, half, terms, local, numbers, scale))
            first += terms
        return spans

    @cached_property
    def integrals(self) -> Array:
        """Five matrices of integrals along the side, with an entry for each pair of Ritz functions f.

        The products are f·f, f'·f', f''·f'', f'·f and s·f·f, where s is the position from 0 to 1.
        """
        total = np.zeros((5, self.size, self.size))
        for start, half, terms, local, numbers, scale in self._spans:
            part = _span_integrals(terms)[:, local[:, None], local] * np.outer(scale, scale)
            part *= np.array([half, 1 / half, half**-3, 1.0, half**2])[:, None, None]
            part[4] += (start + half) * part[0]
            total[:, numbers[:, None], numbers] += part
        total.flags.writeable = False
        return total

    @cached_property
    def samples(self) -> Array:
        """Positions from 0 to 1 that are close enough together to find the peaks of any sum of the Ritz functions."""
        spans = zip(pairwise(self.nodes), self.terms, strict=True)
        return np.unique(np.concatenate([np.linspace(*ends, 6 * terms + 13) for ends, terms in spans]))

    @cached_property
    def _sampled(self) -> list[Array]:
        return [self.values(self.samples.copy(), order) for order in range(3)]

    def values(self, s: Array, derivative: int = 0) -> Array:
        """Return the Ritz functions, or a derivative of them, with a column for each function and a row for each
        position in `s`.
        """
        if s is self.samples:
            return self._sampled[derivative]
        table = np.zeros((len(s), self.size))
        owner = np.searchsorted(self.nodes[1:-1], s)
        for span, (start, half, terms, local, numbers, scale) in enumerate(self._spans):
            rows = np.flatnonzero(owner == span)
            part = _span_values(terms, (s[rows] - start) / half - 1, derivative)
            table[rows[:, None], numbers] = part[:, local] * scale / half**derivative
        return table

    def places_in(self, finer: Basis) -> Indices:
        """Return the index of each of these Ritz functions in `finer`, a set with the same nodes and more terms."""
        places = list(range(len(self.freedoms)))
        first = len(places)
        for terms, more in zip(self.terms, finer.terms, strict=True):
            places += range(first, first + terms)
            first += more
        return np.array(places)


@lru_cache(maxsize=128)
def basis(nodes: tuple[float, ...], terms: tuple[int, ...], held: frozenset[int]) -> Basis:
    """Return the Ritz functions along one side of a panel, cached so that similar panels share their integrals."""
    return Basis(nodes, terms, held)


@dataclass(frozen=True, eq=False)
class Surface:
    """A function over the panel, such as its deflection, as a coefficient for each product of Ritz functions
    in x and y.
    """

    along: Basis
    down: Basis
    coefficients: Array

    def at(self, x: Array, y: Array, dx: int = 0, dy: int = 0) -> Array:
        """Return the surface, or a derivative of it, on a grid of fractions of the length and depth: a row for each
        y, a column for each x.
        """
        return self.down.values(y, dy) @ self.coefficients.T @ self.along.values(x, dx).T

    def refined(self, along: Basis, down: Basis) -> Array:
        """Return this surface's Ritz coefficients padded with zeros, for the longer series `along` and `down`."""
        coefficients = np.zeros((along.size, down.size))
        coefficients[self.along.places_in(along)[:, None], self.down.places_in(down)] = self.coefficients
        return coefficients

    def greatest(self, field: Callable[[Array, Array], Array]) -> tuple[float, float, float]:
        """Return the greatest value of `field(x, y)` over the panel, and its x and y as fractions of the sides.

        The field is sampled at this surface's resolution, so it must have no shorter waves than the surface can have.
        """
        x, y = self.along.samples, self.down.samples
        # Of equal peaks take the one nearest the top left, so that rounding does not choose.
        values = field(x, y) * (1 - 1e-5 * (x + 2 * y[:, None]))
        row, column = np.unravel_index(values.argmax(), values.shape)
        x, y = _zoom(x, int(column)), _zoom(y, int(row))
        values = field(x, y)
        row, column = np.unravel_index(values.argmax(), values.shape)
        return float(values[row, column]), float(x[column]), float(y[row])

    def scaled(self, peak: float) -> Surface:
        """Return the same shape, scaled so that `peak` is its value of largest magnitude."""
        _, x, y = self.greatest(lambda x, y: np.abs(self.at(x, y)))
        return Surface(
            self.along, self.down, self.coefficients * (peak / self.at(np.array([x]), np.array([y])))
        )


def _zoom(points: Array, index: int) -> Array:
    """Return 33 evenly spaced points from the point before `points[index]` to the one after, to locate a peak."""
    return np.linspace(points[max(index - 1, 0)], points[min(index + 1, len(points) - 1)], 33)
