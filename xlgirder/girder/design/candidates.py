"""The cross-sections that can be made from the stock for each length of a girder.

Candidate sections are the rows of an array whose columns are hw, tw, bf_top, tf_top, bf_bot and tf_bot.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlgirder.calc import KNM, MM
from xlgirder.calc.entries import Array, Entry, Flags, Numbers
from xlgirder.girder import steel
from xlgirder.girder.checks.workings import Working
from xlgirder.girder.design.brief import SIZES, Brief, Piece, yield_stresses
from xlgirder.girder.design.symmetry import mirrored
from xlgirder.girder.design.trials import Sizes
from xlgirder.girder.model import DEPTHS, Plates, size, taken_by

_TURNED = {"bf": "bf_t", "tf": "tf_t", "fyf": "fyf_t", "bf_t": "bf", "tf_t": "tf", "fyf_t": "fyf"}


def areas(sizes: Numbers) -> Numbers:
    """Return the total area of the plates in each row of `sizes`, which lists each plate's width and thickness."""
    found: Numbers = (sizes[..., ::2] * sizes[..., 1::2]).sum(axis=-1)
    return found


def inertias(sizes: Numbers) -> Numbers:
    """Return the major-axis second moment of area of each candidate section, which is a row of `sizes`."""
    return steel.second_moments_of(sizes.T)


def _pairs(first: Numbers, second: Numbers) -> Numbers:
    """Return every combination of a row of one array with a row of another, side by side."""
    return np.hstack([first.repeat(len(second), axis=0), np.tile(second, (len(first), 1))])


class Group:
    """A set of lengths of the girder that get the same plates, with the webs and flanges that may be chosen for it.

    It is one length of constant section, together with its mirror image if the girder is symmetric.
    """

    def __init__(self, brief: Brief, pieces: Sequence[Piece], members: Sequence[int]) -> None:
        self.members, self.piece = members, pieces[members[0]]
        self.stretches = [(pieces[at].start, pieces[at].end) for at in members]
        self.rows = {pieces[at].row for at in members}
        self._girder, self._stock, self._system = brief.girder, brief.stock, brief.girder.system
        length = sum(end - start for start, end in self.stretches)
        #: The mass of these lengths, in kg or lb, for each mm² or in² of cross-section.
        self.weight = steel.mass_of(brief.girder, length * brief.girder.per_position)
        self.webs = self._options("tw")
        #: The flanges that may be chosen, each as a width and a thickness.
        self.tops, self.bottoms = self._flanges("bf", "tf"), self._flanges("bf_t", "tf_t")

    def _flanges(self, width: str, thickness: str) -> Numbers:
        """Return the sizes that one flange may take, as rows of width and thickness.

        The arguments name those two sizes, such as "bf" and "tf". If the width is auto, flanges that are too wide for
        their thickness are normally left out.
        """
        found = _pairs(self._options(width)[:, None], self._options(thickness)[:, None])
        usual = found[:, 0] <= self._stock.flatness * found[:, 1]
        is_limited = width in self.piece.open and thickness not in self.piece.following and usual.any()
        return found[usual] if is_limited else found

    def _options(self, name: str) -> Numbers:
        """Return the values that the size `name` may take: those in stock if it is auto, or else the given one."""
        at = SIZES.index(name)
        if name not in self.piece.open:
            return np.array([self.piece.plates[at]])
        if name.startswith("b"):
            return np.array(self._stock.widths, dtype=float)
        found = np.array(self._stock.thicknesses, dtype=float)
        return found[np.isfinite(yield_stresses(self.piece.steel[at // 2], found, self._system))]

    def depth(self, hw: float) -> float:
        """Return the web's depth in these lengths: `hw` if the depth is to be designed, or else the given depth."""
        return hw if "hw" in self.piece.open else self.piece.plates.hw

    def flanges(self, tops: Numbers, bottoms: Numbers) -> Numbers:
        """Return every pairing of a top flange with a bottom flange, as rows of bf_top, tf_top, bf_bot and tf_bot.

        `tops` and `bottoms` are rows of width and thickness. A size of the bottom flange that the user left blank
        copies the top flange's.
        """
        found = _pairs(tops, bottoms)
        for at, name in enumerate(("bf_t", "tf_t")):
            if name in self.piece.following:
                found[:, 2 + at] = found[:, at]
        return found

    def sections(self, hw: float, webs: Numbers, flanges: Numbers) -> Numbers:
        """Return a section for every pairing of a web thickness in `webs` with a pair of flanges in `flanges`.

        Each is a row of hw, tw, bf_top, tf_top, bf_bot and tf_bot. The web's depth is `hw`, unless the user gave one.
        """
        return _pairs(np.column_stack([np.full(len(webs), self.depth(hw)), webs]), flanges)

    def fits(self, sizes: Numbers) -> Flags:
        """Return which candidate sections are within the girder's limit on overall depth."""
        depths = sizes[:, 0] + sizes[:, 3] + sizes[:, 5]
        found: Flags = depths <= (self._girder.max_depth or np.inf) * (1 + 1e-12)
        return found

    def plastic_moments(self, sizes: Numbers) -> Numbers:
        """Return an upper bound on each candidate section's moment resistance, in kNm or kip-ft.

        The bound is the moment of all the steel at yield, about the middle of the web.
        """
        hw, tw, bf, tf, bf_t, tf_t = sizes.T
        fyw, fyf, fyf_t = (max(grade.stresses) for grade in self.piece.steel)
        moment = fyw * tw * hw**2 / 4 + fyf * bf * tf * (hw + tf) / 2 + fyf_t * bf_t * tf_t * (hw + tf_t) / 2
        found: Numbers = moment * MM.factor(self._system) ** 3 / KNM.factor(self._system)
        return found

    def entries(self, working: Working, sizes: Numbers, hogging: bool) -> dict[str, Entry | Array]:
        """Return the inputs of the calc sheet `working`, with its plates' sizes and yield stresses replaced by arrays.

        The arrays have a value for each candidate section, which is a row of `sizes`. With `hogging`, the two flanges
        are swapped. Longitudinal stiffeners that are being designed are scaled with the web's depth.
        """
        own: dict[str, Array] = dict(zip(SIZES, sizes.T, strict=True))
        own |= self.piece.stresses(sizes, self._system)
        if hogging:
            own = {_TURNED.get(name, name): values for name, values in own.items()}
        if self.piece.flat:
            scale = sizes[:, 0] / size(working.entries, "hw")
            own |= {
                name: scale * at
                for name in (*DEPTHS, "long_h", "long_t")
                if (at := size(working.entries, name))
            }
        kept = {name: values for name, values in own.items() if name in working.method.inputs}
        return {**taken_by(working.method, working.entries), **kept}


class Grouping(NamedTuple):
    """The lengths of constant section in a girder, grouped by those that must have the same plates."""

    pieces: Sequence[Piece]
    groups: Sequence[Group]

    def sizes(self, sections: Sequence[Numbers] | Numbers) -> Sizes:
        """Return the plates of each length of the girder, from left to right, given one section for each group.

        A group is a set of lengths that get the same plates, such as one length and its mirror image.
        """
        pairs = zip(self.groups, sections, strict=True)
        found = {at: Plates(*section.tolist()) for group, section in pairs for at in group.members}
        return tuple(found[at] for at in range(len(self.pieces)))

    def of_groups(self, sizes: Sizes) -> Numbers:
        """Return an array with one row of six plate sizes for each group, given the plates of every length of girder.

        A group is a set of lengths that get the same plates, such as one length and its mirror image.
        """
        return np.array([sizes[group.members[0]] for group in self.groups], dtype=float)


def _is_image(brief: Brief, one: Piece, other: Piece) -> bool:
    """Return whether two lengths of girder are mirror images, in position and in their sizes and steel."""
    image = [mirrored(brief.girder, one.start), mirrored(brief.girder, one.end)]
    ends = np.allclose(image, [other.end, other.start])
    return ends and one[3:] == other[3:]


def can_mirror(brief: Brief, pieces: Sequence[Piece]) -> bool:
    """Return whether every length of constant section has a mirror image about the girder's middle.

    The two must have the same given sizes, the same steel and the same sizes typed as auto.
    """
    return all(_is_image(brief, one, other) for one, other in zip(pieces, pieces[::-1], strict=True))


def grouped(brief: Brief, pieces: Sequence[Piece], symmetric: bool) -> Grouping:
    """Return the girder's lengths in groups that get the same plates.

    If `symmetric`, each length is grouped with its mirror image. Otherwise each length is a group by itself.
    """
    count = len(pieces)
    members = [[at] for at in range(count)]
    if symmetric:
        members = [sorted({at, count - 1 - at}) for at in range((count + 1) // 2)]
    return Grouping(pieces, [Group(brief, pieces, own) for own in members])
