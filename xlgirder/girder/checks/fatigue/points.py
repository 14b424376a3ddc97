"""The cross-sections at which fatigue is checked, with their properties and the cycles of their forces."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlgirder.calc import KN, KNM, MM
from xlgirder.calc.entries import Flags, Numbers
from xlgirder.girder import steel
from xlgirder.girder.checks.fatigue.counting import aligned, rainflow
from xlgirder.girder.checks.layout import Layout
from xlgirder.girder.checks.panels import lag_lengths
from xlgirder.girder.checks.workings import Indexes
from xlgirder.girder.effects import Analysis, Passage
from xlgirder.girder.model import PERMANENT, VARIABLE, Plates
from xlgirder.methods.codes.details.shear_lag import width_factor
from xlgirder.methods.codes.fatigue.american import FATIGUE_I

#: The left side of a station lies this share of the girder's length before it.
_BEFORE = 1e-5
#: To limit memory, force histories are worked out for this many cross-sections at a time.
_AT_ONCE = 40
#: AASHTO's cycles for each truck near a pier, and on a cantilever (R).
_NEAR_A_PIER, _ON_A_CANTILEVER = 1.5, 5.0


class Cycles(NamedTuple):
    """The range of each cycle of shear and of moment as a vehicle crosses the girder once.

    The axes are (cross-section, cycle), with the greatest range first.
    """

    V: Numbers
    M: Numbers


def _cycles(passage: Passage, x: Numbers) -> Cycles:
    """Return the range of each cycle of shear and of moment at the positions `x`, as a vehicle crosses once.

    Each range is the greater from the two directions of travel. The first and greatest runs from the least force in
    either direction to the greatest in either.
    """
    parts: list[list[Numbers]] = [[], []]
    for first in range(0, len(x), _AT_ONCE):
        for found, history in zip(parts, passage.history(x[first : first + _AT_ONCE]), strict=True):
            ways, points, steps = history.shape
            ranges = rainflow(history.reshape(-1, steps)).reshape(ways, points, -1).max(axis=0)
            ranges[:, 0] = np.ptp(history, axis=(0, 2))
            found.append(ranges)
    return Cycles(*(np.vstack(aligned(*found)) for found in parts))


class Points:
    """The cross-sections at which fatigue is checked, with their properties and each vehicle's ranges of force.

    There is a point at the start of each interval between stations, and at the end of each panel, span and section.
    Arrays have a value for each point, in the girder's units. A depth is measured down from the top of the web.
    """

    def __init__(self, layout: Layout, analysis: Analysis, passages: Sequence[Passage]) -> None:
        self.layout, self.girder, self.passages, self._analysis = layout, layout.girder, passages, analysis
        sections, count = layout.present.argmax(axis=0), len(layout.x) - 1
        held = [support.x for support in self.girder.supports]
        last = np.isin(layout.x[1:], [*layout.nodes, *held]) | (np.diff(sections, append=-1) != 0)
        self._cell, self._end = np.nonzero(np.column_stack([np.ones(count, dtype=bool), last]))
        self.x: Numbers = layout.x[self._cell + self._end]
        self.panel: Indexes = np.searchsorted(layout.cells, self._cell, side="right") - 1
        self.section: Indexes = sections[self._cell]
        beyond = self._cell + 2 * self._end - 1
        #: Whether each point is at a hinge or an end of the girder. `beyond` is the section on the point's other
        #: side.
        self.at_end: Flags = (beyond < 0) | (beyond == count) | np.isin(self.x, self.girder.hinges)
        self.beyond: Indexes = np.where(self.at_end, self.section, sections[beyond.clip(0, count - 1)])

        unit = MM.factor(self.girder.system)
        sizes = steel.plate_sizes(self.girder)[:, self.section] / unit
        self.plates: dict[str, Numbers] = dict(zip(Plates._fields, sizes, strict=True))
        hw, tw, bf_top, tf_top, bf_bot, tf_bot = sizes
        self.inertia: Numbers = steel.second_moments(self.girder)[self.section] / unit**4
        top, web, bottom = bf_top * tf_top, hw * tw, bf_bot * tf_bot
        self.axis: Numbers = (web * hw / 2 - top * tf_top / 2 + bottom * (hw + tf_bot / 2)) / (
            top + web + bottom
        )
        #: The first moment of each flange about the neutral axis.
        self.Q = {"top": top * (self.axis + tf_top / 2), "bottom": bottom * (hw - self.axis + tf_bot / 2)}
        #: Each point's position, moved just to the left if the point is the end of an interval.
        self._inside = self.x - self._end * _BEFORE * (self.girder.end - self.girder.start)
        self.cycles = [_cycles(passage, self._inside) for passage in passages]

    def _taken(self, values: Numbers) -> Numbers:
        """Return a shear or moment diagram's value at each cross-section that is checked for fatigue."""
        found: Numbers = self.layout.cut(values)[self._cell, self._end]
        return found

    @cached_property
    def lag(self) -> Numbers:
        """The shear lag factor β of the wider flange at each fatigue cross-section, by EN 1993-1-5.

        It is 1 by the other codes.
        """
        found, girder = np.ones(len(self.x)), self.girder
        half = np.maximum(self.plates["bf_top"], self.plates["bf_bot"]) / 2
        if girder.method.name == "en1993":
            for start, end, length, region in lag_lengths(girder):
                beta = width_factor.plain(half / (length * girder.per_position), region)
                found = np.where(
                    (start < self._inside) & (self._inside < end), np.minimum(found, beta), found
                )
        return found

    def per_moment(self, depth: Numbers) -> Numbers:
        """Return the stress under a unit sagging moment at each fatigue cross-section, at `depth` below the web's top.

        Tension is positive, and shear lag is allowed for.
        """
        found: Numbers = KNM.scale(self.girder.system) * (depth - self.axis) / (self.inertia * self.lag)
        return found

    def bending(self, depth: Numbers) -> list[Numbers]:
        """Return an array for each vehicle of its ranges of bending stress, at `depth` below the top of the web.

        The axes are (cross-section, cycle).
        """
        return [np.abs(self.per_moment(depth))[:, None] * one.M for one in self.cycles]

    def shear(self, flange: str, width: Numbers) -> list[Numbers]:
        """Return an array for each vehicle of its ranges of shear stress V·Q/(I·t), where the web meets `flange`.

        `width` is t, the thickness of the web or of the welds. The axes are (cross-section, cycle).
        """
        per_shear = KN.scale(self.girder.system) * self.Q[flange] / (self.inertia * width)
        return [per_shear[:, None] * one.V for one in self.cycles]

    @cached_property
    def _passing(self) -> tuple[Numbers, Numbers]:
        """The greatest and the least moment that any one vehicle causes, at each fatigue cross-section."""
        high = np.max([one.envelope.M_max for one in self.passages], axis=0)
        low = np.min([one.envelope.M_min for one in self.passages], axis=0)
        return self._taken(high), self._taken(low)

    def peak(self, depth: Numbers) -> Numbers:
        """Return the greatest size of bending stress from a vehicle alone, at each fatigue cross-section.

        The stress is that at `depth` below the top of the web.
        """
        found: Numbers = np.abs(self.per_moment(depth) * np.array(self._passing)).max(axis=0)
        return found

    def in_tension(self, depth: Numbers) -> Flags:
        """Return a mask of the cross-sections where the steel at `depth` below the web's top can be in tension.

        The stress is that of a crossing vehicle and the stationary loads, of which only the dead load may count as
        relief. AASHTO multiplies the vehicle by 1.75. If any load was given already factored, every cross-section is
        marked.
        """
        if self._analysis.factored:
            return np.ones(len(self.x), dtype=bool)
        per_moment = self.per_moment(depth)
        gamma = FATIGUE_I if self.girder.method.name == "aashto" else 1.0
        total = gamma * (per_moment * np.array(self._passing)).max(axis=0)
        for name, envelope in self._analysis.envelopes.items():
            if name.partition(":")[0] in (*PERMANENT, *VARIABLE):
                own = np.maximum(*(per_moment * self._taken(M) for M in (envelope.M_max, envelope.M_min)))
                total += own if name == "dead" else np.maximum(own, 0)
        found: Flags = total > 0
        return found

    @cached_property
    def least_cycles(self) -> Numbers:
        """The fewest stress cycles that one crossing of a vehicle counts for, at each fatigue cross-section.

        This is 1, except by AASHTO: 1.5 within a tenth of a span from a pier, and 5 on an overhang or in a span with
        a hinge.
        """
        girder, found = self.girder, np.ones(len(self.x))
        held = {support.x for support in girder.supports}
        spans = [span for span in girder.spans if {*span} <= held or span[1] - span[0] > girder.depth]
        piers = ({start for start, _ in spans} & {end for _, end in spans}) - {*girder.hinges}
        if girder.method.name == "aashto":
            for start, end in spans:
                within = (start <= self.x) & (self.x <= end)
                for pier in piers & {start, end}:
                    near = within & (np.abs(self.x - pier) <= (end - start) / 10 + 1e-9)
                    found[near] = np.maximum(found[near], _NEAR_A_PIER)
                if not {start, end} <= held or any(start < x < end for x in girder.hinges):
                    found[within] = _ON_A_CANTILEVER
        return found
