"""Lists the lighter girders in the stock that might still pass, so that checking them proves a design is the best.

The other candidates are ruled out by *bounds*. A bound is an ordinary check under the least forces that the candidate
can have, with the most helpful stiffeners. Each candidate is tested separately, so nothing assumes that more steel is
stronger.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from xlgirder.calc.entries import Entry, Flags, Numbers
from xlgirder.girder.checks.layout import Layout, completed
from xlgirder.girder.checks.workings import Working
from xlgirder.girder.design.brief import SIZES, Brief
from xlgirder.girder.design.candidates import Group, Grouping, areas, inertias
from xlgirder.girder.design.replay import ratios
from xlgirder.girder.design.trials import Judge, Sizes
from xlgirder.girder.effects import Effects
from xlgirder.girder.model import Girder, Plates
from xlgirder.sizing.search import SPACING

#: The most sections that are listed for one group of lengths at one depth, and the most that are tested in all.
_MOST_LISTED, _MOST_BOUNDED = 400_000, 400_000
#: A bound rejects a candidate only above this ratio, since the forces are rounded and are found at stations.
_CERTAIN = 1.002
_OF_SECTIONS = (
    "bending",
    "flange-induced buckling",
    "flange area",
    "flange balance",
    "flange slenderness",
    "flange width",
    "flange thickness",
)
_OF_PANELS = ("shear", "web slenderness")
_STIFFENED_ALONG = ("y1", "n_sl", "Isl")


class TooManyError(Exception):
    """Raised when there are too many candidates to prove that none is lighter."""


def _is_determinate(girder: Girder) -> bool:
    return sum(2 if one.fixed else 1 for one in girder.supports) == 2 + len(girder.hinges)


class _Force:
    """The shear or moment of one load case at one place, as a linear function of the areas of the girder's sections.

    It shows how the force changes with the self-weight when other plates are chosen.
    """

    def __init__(self, values: Numbers, cells: Flags, own: Numbers, steps: Numbers) -> None:
        """Find how a shear or moment varies with each section's area, from analyses that differ only in those areas.

        `values` is the force, with the axes (analysis, case, interval between stations, end). The first analysis has
        the areas `own`, and each later one adds one of `steps` to one area. The force is taken at the place and load
        case where it is greatest among the intervals marked in `cells`.
        """
        within = values[:, :, cells].reshape(len(values), -1)
        self.cell = int(np.flatnonzero(cells)[values[0][:, cells].max(axis=(0, 2)).argmax()])
        peak = within[:, within[0].argmax()]
        self._slopes = (peak[1:] - peak[0]) / steps
        self._start = peak[0] - self._slopes @ own

    def least(self, group: int, own: Numbers, ranges: Numbers) -> Numbers:
        """Return a lower bound on this shear or moment for each area in `own` of the section numbered `group`.

        The areas act through the self-weight. `ranges` has the least and the greatest area that each of the girder's
        other sections may have.
        """
        others = np.delete((ranges * self._slopes[:, None]).min(axis=1), group).sum()
        found: Numbers = np.maximum(self._start + others + self._slopes[group] * own, 0)
        return found


class Bounds:
    """Quick conditions that any passing girder must meet, which rule out candidates without a full check."""

    def __init__(self, brief: Brief, grouping: Grouping, judge: Judge, sizes: Sizes) -> None:
        self._brief, self._grouping = brief, grouping
        self._girder, self._effects = girder, effects = judge.girder(sizes)
        #: Longitudinal stiffeners add strength that depends on their own sizes, so they switch the bounds off.
        self._holds = not any(one.entries.get(name) for one in girder.sections for name in _STIFFENED_ALONG)
        self._layout = Layout(girder, effects, completed(girder, effects, girder.stiffeners))
        middles = (effects.x[1:] + effects.x[:-1]) / 2
        cells = [
            np.any([(a < middles) & (middles < b) for a, b in one.stretches], axis=0)
            for one in grouping.groups
        ]
        self._forces: list[list[_Force]] = []
        self._deflection: list[tuple[float, float]] = []
        is_prismatic = len(grouping.pieces) == 1
        if self._holds and (is_prismatic or _is_determinate(girder) or not effects.analysis):
            self._learn_forces(judge, sizes, cells)
        if self._holds and is_prismatic and girder.deflection_limit and effects.analysis:
            self._learn_deflection(judge, sizes[0])

    @property
    def knows_forces(self) -> bool:
        """Whether lower bounds on the candidate girders' shears and moments are known.

        If not, only the limit on overall depth can rule a candidate out without a full check.
        """
        return bool(self._forces)

    def _learn_forces(self, judge: Judge, sizes: Sizes, cells: list[Flags]) -> None:
        """Record how the greatest sagging moment, hogging moment and shear in each group vary with the self-weight.

        A group is a set of lengths that get the same plates. The girder is analysed with the plates `sizes`, and
        again with each group's web made thicker in turn.
        """
        grouping, effects = self._grouping, self._effects
        own, steps = grouping.of_groups(sizes), []
        analyses = [self._brief.analyse(judge.weighed(sizes))]
        for at in range(len(own)):
            heavier = own.copy()
            heavier[at, 1] *= 1.5
            steps.append(areas(heavier[at]) - areas(own[at]))
            analyses.append(self._brief.analyse(judge.weighed(grouping.sizes(heavier))))
        if all(one.names == analyses[0].names and np.array_equal(one.x, effects.x) for one in analyses):
            V, M = np.array([one.V for one in analyses]), np.array([one.M for one in analyses])
            senses = (M, -M, V * np.sign(V[0])) if effects.signed else (0 * M, 0 * M, V * np.sign(V[0]))
            self._forces = [[_Force(one, at, areas(own), np.array(steps)) for one in senses] for at in cells]

    def _ratio_of_deflection(self, effects: Effects) -> float:
        girder, spans = self._girder, effects.analysis.deflections if effects.analysis else ()
        lengths = ((one.end - one.start) * girder.per_position * (2 if one.overhang else 1) for one in spans)
        return max(abs(one.w) / length for one, length in zip(spans, lengths, strict=True)) * (
            girder.deflection_limit or 0
        )

    def _learn_deflection(self, judge: Judge, like: Plates) -> None:
        """Analyse two trial sections of a uniform girder, and record two points that bound any section's deflection.

        Each point is (I divided by the web's area, I times the utilisation in deflection). The second value is a
        convex function of the first, so the line through the two points is a lower bound beyond them.
        """
        for flange in (like.tw / 100, like.hw / 10):
            plates = Plates(like.hw, like.tw, like.tw, flange, like.tw, flange)
            used = self._ratio_of_deflection(self._brief.analyse(judge.weighed((plates,))))
            inertia = float(inertias(np.array([plates]))[0])
            self._deflection.append((inertia / (like.hw * like.tw), used * inertia))

    def _ratios(
        self, group: Group, sizes: Numbers, hogging: bool, names: tuple[str, ...], **given: Entry | Numbers
    ) -> Numbers:
        girder = self._girder
        section = girder.section_at((group.piece.start + group.piece.end) / 2)
        entries = girder.entries(girder.method, section, hogging)
        working = Working(self._layout.whole, girder.method, entries, section)
        return ratios(girder.method, group.entries(working, sizes, hogging) | given, names, girder.system)

    def _panel(self, force: _Force, hw: float) -> list[float]:
        """Return the panel lengths at which to test a candidate web of depth `hw` under the shear `force`.

        They are the length of the panel in which that shear acts, and some shorter ones if stiffeners may be added.
        """
        layout, x = self._layout, self._effects.x[force.cell : force.cell + 2].mean()
        a = float(layout.a[np.searchsorted(layout.nodes, x) - 1])
        if not self._brief.stiffening.adding:
            return [a]
        return [a, *(length for length in (SPACING.strong * hw * 0.999, hw, 1.5 * hw, 3 * hw) if length < a)]

    def allow(self, at: int, sizes: Numbers, ranges: Numbers, count: Callable[[int], None]) -> Numbers:
        """Return the rows of `sizes` that quick checks of depth, bending, shear and deflection cannot rule out.

        The rows are candidate sections for the group numbered `at`, a group being a set of lengths that get the same
        plates. `ranges` has each group's least and greatest area. `count` is called with the number of sections
        checked in bending, so that it can stop a long proof.
        """
        group = self._grouping.groups[at]
        sizes = sizes[group.fits(sizes)]
        if not self._forces or not len(sizes):
            return sizes
        *moments, shear = self._forces[at]
        for moment in moments:
            sizes = sizes[group.plastic_moments(sizes) * 1.25 >= moment.least(at, areas(sizes), ranges)]
        if self._deflection:
            (r0, f0), (r1, f1), inertia = *self._deflection, inertias(sizes)
            r = inertia / (sizes[:, 0] * sizes[:, 1])
            sizes = sizes[(r < max(r0, r1)) | (f0 + (f1 - f0) / (r1 - r0) * (r - r0) <= _CERTAIN * inertia)]
        for hogging, moment in zip((False, True), moments, strict=True):
            M = moment.least(at, areas(sizes), ranges)
            if M.any():
                count(len(sizes))
                used = self._ratios(group, sizes, hogging, _OF_SECTIONS, M_Ed=M, V_Ed=0.0)
                sizes = sizes[(used <= _CERTAIN) | (M == 0) | np.isinf(used)]
        if len(sizes):
            V, used = shear.least(at, areas(sizes), ranges), np.full(len(sizes), np.inf)
            for a in self._panel(shear, sizes[0, 0]):
                own = self._ratios(group, sizes, False, _OF_PANELS, V_Ed=V, M_Ed=0.0, a=a, panel="interior")
                used = np.minimum(used, np.where(np.isinf(own), 0, own))
            sizes = sizes[used <= _CERTAIN] if not self._layout.open.any() else sizes
        return sizes


class Rivals:
    """Lists the candidate girders whose plates are lighter than a design's, and that quick checks cannot rule out."""

    def __init__(self, grouping: Grouping, bounds: Bounds) -> None:
        self._groups, self._bounds, self._bounded = grouping.groups, bounds, 0
        if any(len(one.tops) * len(one.bottoms) > 2 * _MOST_LISTED for one in self._groups):
            raise TooManyError
        self._flanges = [one.flanges(one.tops, one.bottoms) for one in self._groups]
        self._areas = [areas(one) for one in self._flanges]
        count = math.prod(
            len(one.webs) * len(own) for one, own in zip(self._groups, self._areas, strict=True)
        )
        if count > _MOST_LISTED and not bounds.knows_forces:
            raise TooManyError

    def _count(self, rows: int) -> None:
        self._bounded += rows
        if self._bounded > _MOST_BOUNDED:
            raise TooManyError

    def _sections(self, at: int, hw: float, ranges: Numbers) -> Iterator[Numbers]:
        group = self._groups[at]
        for tw in group.webs.tolist():
            flanges = self._flanges[at][self._areas[at] + group.depth(hw) * tw <= ranges[at, 1]]
            self._count(len(flanges) // 10)
            yield self._bounds.allow(at, group.sections(hw, np.array([tw]), flanges), ranges, self._count)

    def at_depth(self, hw: float, limit: float, most: int) -> Numbers:
        """Return an array of the girders of web depth `hw` whose plates weigh less than `limit`, and that might pass.

        The axes are (girder, set of lengths that get the same plates, the six plate sizes). Raises TooManyError if
        there are more than `most` girders, or too many sections to test.
        """
        groups = self._groups
        weights = np.array([one.weight for one in groups])
        ranges = np.array(
            [
                [one.depth(hw) * one.webs.min() + own.min(), one.depth(hw) * one.webs.max() + own.max()]
                for one, own in zip(groups, self._areas, strict=True)
            ]
        )
        lists = []
        for at in range(len(groups)):
            ranges[:, 1] = np.minimum(ranges[:, 1], ranges[:, 0] + (limit - weights @ ranges[:, 0]) / weights)
            lists.append(np.vstack(list(self._sections(at, hw, ranges))))
            if not len(lists[-1]):
                return np.zeros((0, len(groups), len(SIZES)))
            ranges[at, 0] = areas(lists[-1]).min()
        found, masses = np.zeros((1, 0), np.intp), np.zeros(1)
        for at, own in enumerate(lists):
            if len(found) * len(own) > 10 * _MOST_LISTED:
                raise TooManyError
            sums = masses[:, None] + weights[at] * areas(own)
            before, added = np.nonzero(sums + weights[at + 1 :] @ ranges[at + 1 :, 0] < limit)
            found, masses = np.column_stack([found[before], added]), sums[before, added]
            if len(found) > most:
                raise TooManyError
        return np.stack([own[found[:, at]] for at, own in enumerate(lists)], axis=1)
