"""The places of a girder that its checks are about: its stiffeners, its panels, and the forces on them."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from xlgirder.calc.entries import Flags, Numbers
from xlgirder.girder.checks.workings import Indexes, Place
from xlgirder.girder.effects import Effects, Force, resampled, rounded, with_stations
from xlgirder.girder.model import Girder, Stiffener
from xlgirder.methods.codes.details.by_code import DETAILS
from xlgirder.sizing.search import SPACING

#: A shear below this share of the greatest is next to none.
_IDLE = 0.1


def stiffener_under(force: Force, stiffeners: Sequence[Stiffener]) -> Stiffener | None:
    """Return the stiffener nearest to a reaction or load, or None if it is further away than `force.reach`.

    `stiffeners` must be in order along the girder, and must not be empty. Of two that are equally near, the left one
    is returned.
    """
    after = bisect_left(stiffeners, force.x, key=lambda stiffener: stiffener.x)
    either_side = stiffeners[max(after - 1, 0) : after + 1]
    nearest = min(either_side, key=lambda stiffener: abs(stiffener.x - force.x))
    return nearest if abs(nearest.x - force.x) <= force.reach else None


def completed(girder: Girder, effects: Effects, stiffeners: Sequence[Stiffener]) -> list[Stiffener]:
    """Return the stiffeners in order, with one at each end and hinge, and with the kinds that their places imply."""
    edges = [girder.start, *girder.hinges, girder.end]
    found = {x: Stiffener(x) for x in edges} | {one.x: one for one in stiffeners}
    # "none" matters only at an end, which would otherwise be taken to have a stiffener.
    found = {x: one for x, one in sorted(found.items()) if one.kind != "none" or x in edges}
    ordered = list(found.values())
    for force in effects.forces:
        if (under := stiffener_under(force, ordered)) and not under.kind:
            found[under.x] = under._replace(kind="bearing")
    return list(found.values())


class Layout:
    """A girder's panels, with its forces cut at their ends.

    Panels run from each stiffener to the next. A search for stiffeners gives `first` and `last` instead, which are
    the numbers of the stiffeners at the ends of candidate panels, and those may overlap.
    """

    def __init__(
        self,
        girder: Girder,
        effects: Effects,
        stiffeners: Sequence[Stiffener],
        ends: tuple[Indexes, Indexes] | None = None,
    ) -> None:
        self.girder, self.effects, self.stiffeners = girder, effects, stiffeners
        #: The code's checks of bearings, welds and bridges. A research method has none.
        self.details = DETAILS.get(girder.method.name)
        self.on_trial = ends is not None
        self.nodes: Numbers = np.array([stiffener.x for stiffener in stiffeners])
        self.first, self.last = ends or (np.arange(len(stiffeners) - 1), np.arange(1, len(stiffeners)))
        self.starts, self.ends = self.nodes[self.first], self.nodes[self.last]
        self.a: Numbers = ((self.ends - self.starts) * girder.per_position).round(6)
        #: The stations, and the forces at both ends of each cell between them.
        self.x = with_stations(self.nodes, with_stations(girder.landmarks, effects.x))
        self.V, self.M = np.abs(self.cut(effects.V)), self.cut(effects.M)
        self.present = girder.present(self.x)
        #: The number of the cell that starts at each stiffener.
        self.cells: Indexes = np.searchsorted(self.x, self.nodes)
        #: The greatest shear in each panel.
        self.shear = self.greatest(self.V)
        bare = np.array([stiffener.kind == "none" for stiffener in stiffeners])
        #: Whether a panel lacks the stiffener at its end of the girder, and so counts as unstiffened.
        self.open: Flags = bare[self.first] | bare[self.last]
        self.at_end = self._at_an_end(self.nodes[~bare])
        self.idle = self._idle_tails()
        self.whole = Place("Girder", girder.start, girder.end, "girder")

    def cut(self, values: Numbers) -> Numbers:
        """Return forces given between the analysis's stations, resampled to this layout's, which include the
        stiffeners.
        """
        return resampled(values, self.effects.x, self.x)

    def greatest(self, values: Numbers, section: int | None = None) -> Numbers:
        """Return each panel's greatest value, on one section or on all.

        The values have the axes (case, interval between stations, end).
        """
        cells = values.max(axis=0).max(axis=1)
        if section is not None:
            cells = cells * self.present[section]
        found = rounded(np.maximum.reduceat(cells, self.cells[:-1]))
        if self.on_trial:
            table = np.triu(np.tile(found, (len(found), 1)))
            found = np.maximum.accumulate(table, axis=1)[self.first, self.last - 1]
        return found

    def by_case(self, values: Numbers) -> Numbers:
        """Return the greatest value of each case from each stiffener to the next, with the axes (case, panel)."""
        return rounded(
            np.maximum.reduceat(np.maximum(values[..., 0], values[..., 1]), self.cells[:-1], axis=1)
        )

    @cached_property
    def shear_by_case(self) -> Numbers:
        return self.by_case(self.V)

    @cached_property
    def holding(self) -> list[Flags]:
        """For each section, the panels in which it occurs."""
        ones = np.ones((1, len(self.x) - 1, 1))
        return [self.greatest(ones, section) > 0 for section in range(len(self.present))]

    def _idle_tails(self) -> Flags:
        """Return which panels are only the short length of web behind an end bearing, with almost no shear."""
        supports = [one.x for one in self.girder.supports]
        behind = (self.ends <= min(supports, default=-np.inf)) | (
            self.starts >= max(supports, default=np.inf)
        )
        short = self.ends - self.starts < self.girder.depth
        found: Flags = behind & short & (_IDLE * self.shear.max() >= self.shear)
        return found

    def _at_an_end(self, stiffened: Numbers) -> Flags:
        """Return which panels have too little beyond them to anchor a tension field.

        The girder beyond must be stiffened, continuous with the panel, and 0.3 depths long. An overhang that is
        shorter than the depth does not count.
        """
        girder, found = self.girder, self.open.copy()
        points, shortest = [force.x for force in self.effects.forces], SPACING.strong * girder.depth
        for start, end in pairwise([girder.start, *self.effects.breaks, girder.end]):
            within = stiffened[(start <= stiffened) & (stiffened <= end)]
            left = max([within.min(initial=end), *(x for x in points if x < start + girder.depth)])
            right = min([within.max(initial=start), *(x for x in points if x > end - girder.depth)])
            near = (self.starts < left + shortest - 1e-9) | (self.ends > right - shortest + 1e-9)
            found |= near & (self.ends > start) & (self.starts < end)
        return found

    @cached_property
    def on_bare_web(self) -> list[Force]:
        """The forces that have no bearing stiffener."""
        unders = ((force, stiffener_under(force, self.stiffeners)) for force in self.effects.forces)
        return [force for force, under in unders if under is None or under.kind != "bearing"]

    @cached_property
    def panels(self) -> list[Place]:
        """The name and extent of each panel.

        It is empty for the candidate panels of a search for stiffener positions.
        """
        rows = zip(self.starts.tolist(), self.ends.tolist(), self.at_end.tolist(), strict=True)
        return [
            Place(f"P{n}", start, end, "panel", "end" if at else "interior")
            for n, (start, end, at) in enumerate(() if self.on_trial else rows, 1)
        ]

    @cached_property
    def points(self) -> list[Place]:
        """The place of each of the effects' forces: S1, S2 and so on for the supports, and F1, F2 for the loads."""
        found, counts = [], {"S": 0, "F": 0}
        for force in self.effects.forces:
            letter, side = "S" if force.support else "F", ""
            counts[letter] += 1
            if force.x in self.girder.hinges:
                side = "left" if force.x > force.piece[0] else "right"
            name = f"{letter}{counts[letter]}"
            found.append(Place(name, force.x, force.x, "support" if force.support else "load", side))
        return found
