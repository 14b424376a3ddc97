"""Divides a girder into panels at its stiffeners, and finds the forces in each panel."""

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

#: The web behind an end bearing counts as unloaded if its shear is below this share of the girder's greatest.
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
    """Return the stiffeners in order along the girder, with one added at each end and hinge that has none.

    A stiffener with no kind becomes a bearing stiffener if it is under a reaction or a concentrated load.
    """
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
    """A girder divided into panels by its stiffeners, with its forces at stations that include every stiffener.

    `stiffeners` must be in order, with one at each end. Each panel normally runs from one stiffener to the next. The
    search for stiffener positions passes `ends` instead: the indexes of the stiffeners at the start and the end of
    each candidate panel. Candidate panels may overlap.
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
        #: Whether the panels are the candidates of a search for stiffener positions.
        self.on_trial = ends is not None
        self.nodes: Numbers = np.array([stiffener.x for stiffener in stiffeners])
        self.first, self.last = ends or (np.arange(len(stiffeners) - 1), np.arange(1, len(stiffeners)))
        self.starts, self.ends = self.nodes[self.first], self.nodes[self.last]
        self.a: Numbers = ((self.ends - self.starts) * girder.per_position).round(6)
        #: The stations. V, the size of the shear, and M have the axes (case, interval between stations, end).
        self.x = with_stations(self.nodes, with_stations(girder.landmarks, effects.x))
        self.V, self.M = np.abs(self.cut(effects.V)), self.cut(effects.M)
        self.present = girder.present(self.x)
        #: The index of each stiffener's station, which is also that of the interval that starts there.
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
        """Return a shear or moment diagram interpolated onto this layout's stations, which include every stiffener.

        `values` is the diagram at the stations of the girder's analysis or table of forces.
        """
        return resampled(values, self.effects.x, self.x)

    def greatest(self, values: Numbers, section: int | None = None) -> Numbers:
        """Return an array with the greatest value of a force diagram in each panel, over all load cases.

        `values` has the axes (case, interval between stations, end). If a section's number is given, the values count
        as zero wherever the girder has another section.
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
        """Return a force diagram's greatest value in each panel for each load case, with the axes (case, panel)."""
        return rounded(
            np.maximum.reduceat(np.maximum(values[..., 0], values[..., 1]), self.cells[:-1], axis=1)
        )

    @cached_property
    def shear_by_case(self) -> Numbers:
        """The greatest shear in each panel for each load case, with the axes (case, panel)."""
        return self.by_case(self.V)

    @cached_property
    def holding(self) -> list[Flags]:
        """A boolean array for each of the girder's cross-sections, true for the panels in which that section occurs."""
        ones = np.ones((1, len(self.x) - 1, 1))
        return [self.greatest(ones, section) > 0 for section in range(len(self.present))]

    def _idle_tails(self) -> Flags:
        """Return a mask of the panels that are only a short, almost unloaded length of web behind an end support.

        Such a panel is shorter than the web's depth, and has at most a tenth of the girder's greatest shear.
        """
        supports = [one.x for one in self.girder.supports]
        behind = (self.ends <= min(supports, default=-np.inf)) | (
            self.starts >= max(supports, default=np.inf)
        )
        short = self.ends - self.starts < self.girder.depth
        found: Flags = behind & short & (_IDLE * self.shear.max() >= self.shear)
        return found

    def _at_an_end(self, stiffened: Numbers) -> Flags:
        """Return which panels are end panels, with too little girder beyond them to anchor a tension field.

        The girder beyond must be stiffened, continuous with the panel, and 0.3 web depths long. An overhang that is
        shorter than the depth does not count. `stiffened` holds the stiffeners' positions.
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
        """The reactions and concentrated loads that have no bearing stiffener."""
        unders = ((force, stiffener_under(force, self.stiffeners)) for force in self.effects.forces)
        return [force for force, under in unders if under is None or under.kind != "bearing"]

    @cached_property
    def panels(self) -> list[Place]:
        """The name (P1, P2 and so on) and the extent of each panel.

        The list is empty for the candidate panels of a search for stiffener positions.
        """
        if self.on_trial:
            return []
        rows = zip(self.starts.tolist(), self.ends.tolist(), self.at_end.tolist(), strict=True)
        return [
            Place(f"P{n}", start, end, "panel", "end" if at else "interior")
            for n, (start, end, at) in enumerate(rows, 1)
        ]

    @cached_property
    def points(self) -> list[Place]:
        """The name and position of each of `effects.forces`: S1, S2 and so on for supports, and F1, F2 for loads."""
        found, counts = [], {"S": 0, "F": 0}
        for force in self.effects.forces:
            letter, side = "S" if force.support else "F", ""
            counts[letter] += 1
            if force.x in self.girder.hinges:
                side = "left" if force.x > force.piece[0] else "right"
            name = f"{letter}{counts[letter]}"
            found.append(Place(name, force.x, force.x, "support" if force.support else "load", side))
        return found
