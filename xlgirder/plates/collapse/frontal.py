"""Cholesky's factors of a stiffness matrix, by nested dissection of its elements into dense fronts.

scipy has a banded Cholesky and a sparse LU, but no sparse Cholesky. This one is several times faster than either
here, a stiffener does not slow it, and its failure shows that the structure is unstable.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import blas, lapack

from xlgirder.plates.basis import Array

Indices = NDArray[np.intp]
#: A part with no more unknowns than this is not divided.
_LEAF = 200


class Links(NamedTuple):
    """How the elements' degrees of freedom depend on the global unknowns, as arrays of terms × elements × slots.

    Each slot of an element is the sum over the terms of a weight times an unknown. A weight of zero links nothing.
    """

    unknowns: Indices
    weights: Array


@dataclass
class _Front:
    """One dense frontal matrix of the sparse Cholesky factorisation.

    It eliminates the unknowns `own`, and passes what is left on `border` to its parent.
    """

    own: Indices
    border: Indices
    children: list[int]
    elements: Indices


class Factors:
    """The Cholesky factors of a stiffness matrix, as `Dissection.factorise` returns them."""

    def __init__(self, order: Indices, blocks: list[tuple[slice, Indices, Array, Array]]) -> None:
        self._order, self._blocks = order, blocks

    def solve(self, forces: Array) -> Array:
        """Return the displacements that the nodal `forces` cause."""
        x = forces[self._order]
        for own, border, inverse, coupling in self._blocks:
            x[own] = part = inverse @ x[own]
            x[border] -= coupling @ part
        for own, border, inverse, coupling in reversed(self._blocks):
            x[own] = (x[own] - x[border] @ coupling) @ inverse
        solution = np.empty_like(x)
        solution[self._order] = x
        return solution


class Dissection:
    """The order in which a sparse Cholesky factorisation eliminates the `size` unknowns of one mesh.

    `groups` link each group of elements to the unknowns. `centres` has the x and y of each element, group after
    group.
    """

    def __init__(self, groups: Sequence[Links], centres: Array, size: int) -> None:
        self._touches = np.zeros((len(centres), size), dtype=bool)
        starts = np.cumsum([0, *(links.unknowns.shape[1] for links in groups)])
        for start, links in zip(starts, groups, strict=False):
            linked = np.nonzero(links.weights)
            self._touches[start + linked[1], links.unknowns[linked]] = True
        self._centres = centres
        self._fronts: list[_Front] = []
        self._divide(np.arange(len(centres)), np.zeros(size, dtype=bool))
        del self._touches

        self._order = np.concatenate([front.own for front in self._fronts])
        rank = np.argsort(self._order)
        # Every front lists its unknowns in the order of elimination, so lower triangles add to lower triangles.
        places = np.zeros((len(self._fronts), size), dtype=np.intp)
        self._sizes = np.array([len(front.own) + len(front.border) for front in self._fronts])
        self._handed: dict[int, Indices] = {}
        leaf_of = np.zeros(len(centres), dtype=np.intp)
        for number, front in enumerate(self._fronts):
            front.own, front.border = rank[front.own], np.sort(rank[front.border])
            places[number, np.concatenate([front.own, front.border])] = np.arange(self._sizes[number])
            leaf_of[front.elements] = number
            for child in front.children:
                at = places[number, self._fronts[child].border]
                self._handed[child] = np.add.outer(at * self._sizes[number], at).ravel()
        is_leaf = [not front.children for front in self._fronts]
        self._starts = np.cumsum([0, *np.where(is_leaf, self._sizes**2, 0)])
        self._entries = [
            self._scatter(links, places[leaves[:, None], rank[links.unknowns]], leaves)
            for links, leaves in zip(groups, np.split(leaf_of, starts[1:-1]), strict=True)
        ]
        self._targets = np.concatenate([targets for _, targets, _ in self._entries])

    def _divide(self, elements: Indices, outside: NDArray[np.bool_]) -> int:
        """Halve these elements recursively, adding the frontal matrices that eliminate their unknowns.

        `outside` marks the unknowns that other elements use.
        """
        used = self._touches[elements].any(axis=0)
        cuts = []
        if used.sum() > _LEAF:
            for along in self._centres[elements].T:
                lines = np.unique(along)
                if len(lines) > 1:
                    first = min((along < line for line in lines[1:]), key=lambda s: abs(s.mean() - 0.5))
                    halves = elements[first], elements[~first]
                    one, other = (self._touches[half].any(axis=0) for half in halves)
                    cuts.append(
                        ((one & other).sum() / first.mean() / (1 - first.mean()), halves, one & other)
                    )
        inner, children = used, []
        if cuts:
            _, halves, inner = min(cuts, key=lambda cut: cut[0])
            children = [self._divide(half, outside | inner) for half in halves]
        own, border = np.flatnonzero(inner & ~outside), np.flatnonzero(used & outside)
        self._fronts.append(_Front(own, border, children, elements[:0] if children else elements))
        return len(self._fronts) - 1

    def _scatter(self, links: Links, places: Indices, leaves: Indices) -> tuple[Indices, Indices, Array]:
        """Return where each entry of the element matrices goes in the smallest frontal matrices, and its weight."""
        terms, _, slots = places.shape
        found = []
        for one, other in np.ndindex(terms, terms):
            some = np.flatnonzero(links.weights[one].any(axis=1) & links.weights[other].any(axis=1))
            rows, columns = places[one, some, :, None], places[other, some, None, :]
            weights = links.weights[one, some, :, None] * links.weights[other, some, None, :]
            kept = (rows >= columns) & (weights != 0)
            leaf = leaves[some, None, None]
            sources = some[:, None, None] * slots**2 + np.arange(slots**2).reshape(slots, slots)
            targets = self._starts[leaf] + columns * self._sizes[leaf] + rows
            found.append((sources[kept], targets[kept], weights[kept]))
        sources, targets, weights = map(np.concatenate, zip(*found, strict=True))
        return sources, targets, weights

    def factorise(self, matrices: Sequence[Array]) -> Factors | None:
        """Return the factors of the sum of the elements' matrices, or None if it is not positive definite."""
        values = [m.take(at) * weights for m, (at, _, weights) in zip(matrices, self._entries, strict=True)]
        leaves = np.asarray(np.bincount(self._targets, np.concatenate(values), self._starts[-1]), dtype=float)
        blocks: list[tuple[slice, Indices, Array, Array]] = []
        left_over: dict[int, Array] = {}
        done = 0
        for number, front in enumerate(self._fronts):
            size, own = self._sizes[number], len(front.own)
            flat = np.zeros(size**2) if front.children else leaves[self._starts[number] :][: size**2]
            for child in front.children:
                flat[self._handed[child]] += left_over.pop(child).ravel("F")
            matrix = flat.reshape(size, size).T
            left_over[number] = matrix[own:, own:]
            if not own:
                continue
            lower, failed = lapack.dpotrf(matrix[:own, :own], lower=1)
            if failed:
                return None
            inverse, coupling = lapack.dtrtri(lower, lower=1, overwrite_c=1)[0], matrix[own:, :own]
            if size > own:
                coupling = blas.dtrmm(1.0, inverse, coupling, side=1, lower=1, trans_a=1)
                left_over[number] = blas.dsyrk(-1.0, coupling, 1.0, left_over[number], lower=1)
            blocks.append((slice(done, done + own), front.border, inverse, coupling))
            done += own
        return Factors(self._order, blocks)
