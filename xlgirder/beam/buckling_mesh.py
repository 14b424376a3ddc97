"""Divides a member into elements for lateral buckling, and numbers their freedoms.

A node has seven freedoms. Four are the lateral movement and slope of the top flange and of the bottom one.
Three bow the web: a tilt of either flange, and a belly between them. An element has the freedoms of its two
nodes, and up to ten inner ones that raise the degree of its polynomials.
"""

from collections.abc import Sequence

import numpy as np

from xlgirder.beam.buckling_model import Array, Flags, Indices, LateralMechanism, Member

# An element's freedoms are seven at its start, ten inner ones and seven at its end.
NODE, END, FREEDOMS = 7, 17, 24
TOP = [0, 1, 17, 18, 7, 8]
BOTTOM = [2, 3, 19, 20, 9, 10]
BOWS = [[4, 21, 11, 12], [5, 22, 13, 14], [6, 23, 15, 16]]
BOWING = [freedom for bow in BOWS for freedom in bow]
SLOPES = [1, 3]
FORK = [True, False, True, False, True, True, True]
# The inner freedoms that a short element does without, and those that a very short one also does without.
SPARED_IF_SHORT = [8, 10]
SPARED_IF_VERY_SHORT = [7, 9, 12, 14, 16]

# Places no further apart than this, in mm, share a node, since a tiny element would ruin the arithmetic.
SAME_PLACE = 5.0
SHORTEST_DIVIDED = 200.0
ELEMENTS_IN_A_BAY = 2.0
LONGEST_IN_FLANGE_WIDTHS = 6.0


class Mesh:
    """The nodes and finite elements of a girder for lateral buckling.

    There is a node at each brace, stiffener, hinge and change of section, and at both ends of each (start, end) in
    `lengths`, which are the stretches that will also be analysed alone. Long gaps are divided further.
    """

    def __init__(self, member: Member, lengths: Sequence[tuple[float, float]], fineness: float = 1.0) -> None:
        self.member = member
        stretches = np.array(member.stretches, dtype=float)
        ends = [stretches[0, 0], stretches[-1, 1]]
        held = [x for brace in member.braces for x in (brace.start, brace.end)]
        held += [*member.built_in, *member.hinges]
        cuts = [x for length in lengths for x in length]
        others = [*stretches[1:, 0], *(stiffener.x for stiffener in member.stiffeners)]
        self._places, self._groups, keys = _merge([ends, held, cuts, others])

        gaps = np.diff(keys)
        middles = keys[:-1] + gaps / 2
        sections = stretches[np.searchsorted(stretches[1:, 0], middles)]
        bounds = keys[np.unique(self._key([*ends, *held, *cuts]))]
        bays = np.diff(bounds)[np.searchsorted(bounds, middles) - 1]
        narrower = np.minimum(sections[:, 4], sections[:, 6])
        size = np.minimum(bays / ELEMENTS_IN_A_BAY, LONGEST_IN_FLANGE_WIDTHS * narrower) / fineness
        counts = np.ceil(np.round(gaps / np.maximum(size, SHORTEST_DIVIDED), 6)).astype(np.intp)

        self._key_nodes = np.concatenate([[0], np.cumsum(counts)])
        self.x: Array = np.interp(np.arange(counts.sum() + 1), self._key_nodes, keys)
        self.sizes: Array = np.diff(self.x)
        self.sections: Array = np.repeat(sections, counts, axis=0)
        self._share = np.repeat(np.round(gaps / counts / size, 6), counts)
        self._hold()

    def _key(self, places: Sequence[float]) -> Indices:
        inside = np.clip(np.array(places, dtype=float), self._places[0], self._places[-1])
        keys: Indices = self._groups[np.searchsorted(self._places, inside)]
        return keys

    def nodes(self, places: Sequence[float]) -> Indices:
        """Return the index of the node at each position. Each must be a brace, stiffener or other place given to the
        mesh.
        """
        found: Indices = self._key_nodes[self._key(places)]
        return found

    def _hold(self) -> None:
        """Record which degrees of freedom the lateral braces fix, and which inner ones a short element omits."""
        self._held = np.zeros((len(self.x), NODE), dtype=bool)
        self._unused = np.zeros((len(self.sizes), FREEDOMS), dtype=bool)
        self._unused[:, SPARED_IF_SHORT] = self._share[:, None] <= 0.5
        self._unused[:, SPARED_IF_VERY_SHORT] = self._share[:, None] <= 0.2
        # Whether the top and the bottom flange of each element are held all along it.
        self.held_along: Flags = np.zeros((len(self.sizes), 2), dtype=bool)
        braces = self.member.braces
        spans = self.nodes([x for brace in braces for x in (brace.start, brace.end)]).reshape(-1, 2)
        for brace, (first, last) in zip(braces, spans, strict=True):
            for flange, holds in enumerate((brace.top, brace.bottom)):
                if holds:
                    self._held[first : last + 1, 2 * flange] = True
                    self.held_along[first:last, flange] = True
            if brace.top and brace.bottom and brace.stiffened:
                self._held[first : last + 1, 4:] = True
        self._unused[:, TOP] |= self.held_along[:, :1]
        self._unused[:, BOTTOM] |= self.held_along[:, 1:]

    def bare_supports(self) -> Indices:
        """Return the indexes of the nodes where both flanges are braced, but the web can bend out of plane."""
        return np.flatnonzero(self._held[:, 0] & self._held[:, 2] & ~self._held[:, 4])

    def number_whole(self, distortion: bool) -> Indices:
        """Return an array [element, freedom] of the equation number of each degree of freedom in the whole girder.

        A fixed or unused one has -1. Without `distortion`, so have all those that bend the web out of its plane.
        """
        held = self._held.copy()
        held[self.nodes(self.member.built_in)] = True
        return _number(held, self._unused, self._hinges(), distortion)

    def number_alone(self, first: int, last: int, distortion: bool) -> Indices:
        """Return an array [element, freedom] of equation numbers for the length between two nodes, analysed on its own.

        Its ends are on fork supports, which stop sway and twist but not warping. A fixed degree of freedom has -1.
        """
        held = self._held[first : last + 1].copy()
        held[0] = held[-1] = FORK
        return _number(held, self._unused[first:last], np.zeros(0, dtype=np.intp), distortion)

    def _hinges(self) -> Indices:
        nodes = np.unique(self.nodes(self.member.hinges))
        inner: Indices = nodes[(nodes > 0) & (nodes < len(self.sizes))]
        return inner

    def refuse_mechanism(self, depths: Array) -> None:
        """Raise LateralMechanism if the girder can move sideways or roll over without straining.

        `depths` is the distance between the flanges at each node.
        """
        corners = np.concatenate([[0], self._hinges(), [len(self.sizes)]])
        # A rigid movement is a sway of the top flange at each corner, and one twist.
        top = np.zeros((len(self.x), len(corners) + 1))
        for column, sway in enumerate(np.eye(len(corners))):
            top[:, column] = np.interp(self.x, self.x[corners], sway)
        bottom = top.copy()
        bottom[:, -1] = -depths / depths.max()
        rows = [top[self._held[:, 0]], bottom[self._held[:, 2]]]
        for node in self.nodes(self.member.built_in):
            rows += [top[max(node - 1, 0) : node + 2], bottom[node : node + 1]]
        restraints = np.vstack(rows)
        if len(restraints) <= len(corners) or np.linalg.matrix_rank(restraints, tol=1e-9) <= len(corners):
            raise LateralMechanism(
                "The girder is free to swing sideways or to roll over. Hold it sideways at two places or more, "
                "with both flanges held at one of them, and at one more place for each hinge."
            )


def _merge(ranks: Sequence[Sequence[float]]) -> tuple[Array, Indices, Array]:
    """Gather positions along the girder that are within 5 mm of the next into groups, so that each can share a node.

    `ranks` holds lists of positions, the most important list first, starting with the girder's two ends. Return three
    arrays: all the positions in order, the index of each one's group, and the position of each group's node. That is
    midway between the group's most important members.
    """
    start, end = ranks[0]
    places = np.concatenate([np.array(rank, dtype=float) for rank in ranks]).clip(start, end)
    rank = np.repeat(np.arange(len(ranks)), [len(rank) for rank in ranks])
    order = np.argsort(places)
    places, rank = places[order], rank[order]
    opens = np.concatenate([[True], np.round(np.diff(places), 6) > SAME_PLACE])
    starts, groups = np.flatnonzero(opens), np.cumsum(opens) - 1
    leading = rank == np.minimum.reduceat(rank, starts)[groups]
    lowest = np.minimum.reduceat(np.where(leading, places, np.inf), starts)
    highest = np.maximum.reduceat(np.where(leading, places, -np.inf), starts)
    return places, groups, (lowest + highest) / 2


def _number(held: Flags, unused: Flags, hinges: Indices, distortion: bool) -> Indices:
    """Return an array [element, freedom] of equation numbers for consecutive elements, with -1 if fixed or unused.

    `held` marks the fixed degrees of freedom of each node, and `unused` those that each element does without.
    Neighbours share the numbers at their common node, except for the slopes at a hinge. The numbers rise along the
    girder, to keep the bandwidth small.
    """
    dropped = unused.copy()
    dropped[:, :NODE] |= held[:-1]
    dropped[:, END:] |= held[1:]
    if not distortion:
        dropped[:, BOWING] = True
    labels = np.arange(dropped.size).reshape(dropped.shape)
    own_slopes = labels[hinges[:, None], SLOPES]
    labels[1:, :NODE] = labels[:-1, END:]
    labels[hinges[:, None], SLOPES] = own_slopes
    free = np.zeros(labels.size, dtype=bool)
    free[labels] = True
    free[labels[dropped]] = False
    numbers: Indices = np.where(free, np.cumsum(free) - 1, -1)[labels]
    return numbers
