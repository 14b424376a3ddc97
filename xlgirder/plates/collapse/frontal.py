"""A sparse Cholesky factorisation of a finite element stiffness matrix, by the multifrontal method.

The mesh is halved repeatedly (nested dissection), and each piece is eliminated as a small dense matrix.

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
    """How the finite elements' degrees of freedom depend on the global unknowns.

    Each degree of freedom is a sum of a few terms, each a weight times an unknown. `unknowns` has the indexes and
    `weights` the weights, both with the axes (term, element, degree of freedom). A weight of zero is an unused term.
    """

    unknowns: Indices
    weights: Array


@dataclass
class _Front:
    """One dense frontal matrix of the sparse Cholesky factorisation, for one region of the mesh.

    It eliminates the unknowns `own`. `border` are those that it shares with the rest of the mesh, and their reduced
    stiffness goes to the matrix of the enclosing region.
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
    """A sparse Cholesky solver for one mesh, with the order in which it eliminates the `size` unknowns.

    `groups` says, for each set of elements of one kind, how they depend on the unknowns. `centres` has the x and y
    of every element, in the same order.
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
        """Halve a region of the mesh recursively, adding a frontal matrix for each piece. Return the index of its own.

        `elements` are the region's elements, and `outside` marks the unknowns that other elements use too.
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
        """Return how the elements' stiffness matrices assemble into the frontal matrices of the smallest mesh regions.

        The three arrays have each entry's flat index in the element matrices, its flat index in the frontal
        matrices, and the weight by which it is multiplied.
        """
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
        """Return the Cholesky factors of the assembled element `matrices`, or None if not positive definite."""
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
