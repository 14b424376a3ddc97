"""Predicts the lightest sections that pass, by running one checked girder's governing checks on other sizes.

The forces are taken to stay as they were. A prediction only chooses what is checked next, so an error in it can cost
steel but never safety.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from xlgirder.calc.entries import Flags, Numbers
from xlgirder.calc.units import System
from xlgirder.girder import steel
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.checks.limits import DEFLECTION
from xlgirder.girder.checks.panels import BUCKLING, HOGGING
from xlgirder.girder.checks.wheels import SIDEWAYS_DEFLECTION
from xlgirder.girder.checks.workings import Metal, Working
from xlgirder.girder.design.brief import WELD, Brief
from xlgirder.girder.design.candidates import Group, Grouping, areas, inertias
from xlgirder.girder.design.replay import HOLDS, ratios
from xlgirder.girder.design.trials import Trial
from xlgirder.girder.model import size

#: The lengths of panel that are tried, in depths of the web.
_PANELS = np.array([0.35, 0.5, 0.65, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 5, 20])
#: The checks that closer stiffeners can meet.
_BY_SPACING = (
    "shear",
    "web slenderness",
    "end panel length",
    "construction shear",
    "fatigue shear",
    "web breathing",
)
_INTERACTION = "shear and bending"
#: A utilisation in lateral buckling above this shows that the prediction missed the buckling mode.
_MISJUDGED = 1.08
#: Candidates are tried in batches from the lightest, starting with this many. Those that cost more than `_DEARER`
#: times the best are left out.
_BATCH, _DEARER = 700, 1.05
#: With more pairs of flanges than this, equal flanges are tried first, and then pairs that are near to those.
_MOST_PAIRS = 3000


class Cut(NamedTuple):
    """Checks that candidate sections must pass, kept with the calc sheet inputs on which to run them again.

    The inputs, including the forces, come from a girder that was checked in full.
    """

    working: Working
    checks: frozenset[str]
    hogging: bool

    def ratios(self, group: Group, sizes: Numbers, system: System) -> Numbers:
        """Return each candidate section's worst utilisation in these checks. Each row of `sizes` is a section."""
        return ratios(
            self.working.method, group.entries(self.working, sizes, self.hogging), self.checks, system
        )


class Scaled(NamedTuple):
    """A check that candidate sections must pass, whose utilisation is estimated by scaling and not by running it.

    This is for fatigue and sideways deflection, whose inputs hold no plate sizes. `used` is the utilisation with the
    plates `section`. It is taken to vary inversely with the property that `metal` selects, such as the section
    modulus for "top" or the web's area for "web".
    """

    metal: Metal | Literal["sideways"]
    used: float
    section: Numbers

    def _property(self, sizes: Numbers) -> Numbers:
        hw, tw, bf, tf, bf_t, tf_t = sizes.T
        above = hw / 2 - (bf * tf * (hw + tf) - bf_t * tf_t * (hw + tf_t)) / (2 * areas(sizes))
        found: Numbers = {
            "top": inertias(sizes) / above,
            "bottom": inertias(sizes) / (hw - above),
            "web": hw * tw,
            "wheel": tw * tf**0.3,
            "weld": hw,
            "sideways": tf * bf**3,
        }[self.metal]
        return found

    def ratios(self, group: Group, sizes: Numbers, system: System) -> Numbers:
        """Return each candidate section's predicted utilisation. Each row of `sizes` is a section."""
        return self.used * self._property(self.section[None]) / self._property(sizes)


class Pick(NamedTuple):
    """A section that is predicted to pass, and its cost as a mass of steel.

    `stiffening` is the part of `cost` that its stiffeners are likely to add.
    """

    cost: float
    stiffening: float
    section: Numbers


def _lateral(sizes: Numbers) -> tuple[Numbers, Numbers]:
    """Return t·b³ of the top flange and of the bottom flange, which measures their sideways stiffness."""
    return sizes[..., 3] * sizes[..., 2] ** 3, sizes[..., 5] * sizes[..., 4] ** 3


def _hogs(result: Assessment, working: Working) -> bool:
    """Return whether a calc sheet's inputs take the bottom flange to be the one in compression."""
    if not result.girder.sections[working.section].symmetric or "M_Ed" not in working.entries:
        return HOGGING in working.remarks
    effects, place = result.effects, working.place
    if place.kind == "length":
        return place.detail in ("bottom flange", "negative moment")
    start, end = (place.start, place.end) if working.x is None else (working.x, working.x)
    cases = [effects.names.index(working.case)] if working.case in effects.names else slice(None)
    M = effects.M[cases][:, (effects.x[1:] >= start) & (effects.x[:-1] <= end)]
    return bool(-M.min(initial=0) > M.max(initial=0))


class Lessons:
    """The checks and forces that govern one part of a fully checked girder, kept to predict which other sections pass.

    The part is one length of constant section, together with its mirror image if the two get the same plates.
    """

    def __init__(self, brief: Brief, group: Group, trial: Trial, result: Assessment) -> None:
        self._brief, self._group, self._result = brief, group, result
        self.section = np.array(trial.sizes[group.members[0]])
        girder, effects = result.girder, result.effects
        middles = (effects.x[1:] + effects.x[:-1]) / 2
        #: Which intervals between stations lie in these lengths.
        self.cells: Flags = np.any([(a < middles) & (middles < b) for a, b in group.stretches], axis=0)
        self.moments = np.abs(effects.M).max(axis=(0, 2))
        self._shears = np.abs(effects.V).max(axis=(0, 2))[self.cells]
        self._lengths = np.diff(effects.x)[self.cells] * girder.per_position
        worst: dict[tuple[object, ...], tuple[float, Working, bool]] = {}
        for one in (one for one in result.worked if self._covers(one.working)):
            hogging = _hogs(result, one.working)
            for check in (check for check in one.checks if check.status in ("PASS", "FAIL")):
                key = check.name, hogging, one.working.method, one.working.metal
                if check.utilisation > worst.get(key, (-1.0,))[0]:
                    worst[key] = check.utilisation, one.working, hogging
        self.cuts, self.broken = self._cuts(worst, False), self._cuts(worst, True)
        for finding in result.governing:
            if finding.check.name == SIDEWAYS_DEFLECTION and (used := finding.check.utilisation) > 0:
                self.cuts.append(Scaled("sideways", used, self.section))
                if used > 1:
                    self.broken.append(self.cuts[-1])
        webs = [one.working for one in result.worked if one.working.method is girder.method]
        self._web = max(filter(self._covers, webs), key=lambda one: size(one.entries, "V_Ed"), default=None)
        #: The worst utilisation in deflection among the spans that these lengths lie in.
        self.deflection = max(
            (used for used, at in _deflections(result) if (at & self.cells).any()), default=0.0
        )
        needed = [
            bt for x, bt in trial.flats.outstands.items() if any(a <= x <= b for a, b in group.stretches)
        ]
        #: The least width of flange that has room for the stiffeners.
        self.width = max((2 * bt + self.section[1] for bt in needed if np.isfinite(bt)), default=0.0)
        #: The t·b³ that the smaller flange needs, if the girder failed by far in lateral buckling, and otherwise 0. A
        #: prediction cannot find this, since it comes from the buckling analysis and not from a formula.
        self.lateral = 0.0
        slight, stout = sorted(map(float, _lateral(self.section)))
        buckling = max((used for (name, *_), (used, *_) in worst.items() if name == BUCKLING), default=0)
        if buckling > _MISJUDGED and slight < 0.7 * stout and {"bf", "bf_t"} <= group.piece.open:
            self.lateral = min(slight * 1.1 * buckling, stout)
        #: Whether something failed in these lengths, so that their section must change.
        self.is_at_fault = bool(self.broken) or self.deflection > 1
        self.is_at_fault |= any(a <= x <= b for x in trial.flats.unfitted for a, b in group.stretches)
        flats = [
            one for one in result.stiffeners if one.proposed and one.kind != "bearing" and one.bt and one.tp
        ]
        #: The mean area of an added stiffener, over the square of the web's depth.
        self._flat = np.mean(
            [(one.bt or 0) * (one.tp or 0) * (2 if one.kind == "pair" else 1) for one in flats] or [0]
        )
        self._flat /= self.section[0] ** 2
        self.stiffening = cache(self._stiffening)

    def _covers(self, working: Working) -> bool:
        """Return whether a calc sheet checks the lengths of girder whose section is being predicted here.

        The sheet's cross-section must occur both at the sheet's place and in one of those lengths.
        """
        place, segments = working.place, self._result.girder.segments
        start, end = (place.start, place.end) if working.x is None else (working.x, working.x)
        own = [
            one
            for one in segments
            if one.section == working.section and one.start <= end and start <= one.end
        ]
        return any(one.start < b and a < one.end for one in own for a, b in self._group.stretches)

    def _follows(self, name: str, working: Working) -> bool:
        """Return whether the check `name` can be met later by stiffeners or welds that are being designed.

        Such a check need not limit the choice of plates. An example is shear, when stiffeners may be added.
        """
        wanted, details = self._brief.stiffening, self._result.layout.details
        if working.metal:
            return working.metal == "weld" and WELD in self._group.piece.open
        if "weld" in name and name.startswith(("stiffener", "least stiffener")):
            return wanted.all_welds or bool(wanted.welds)
        if "weld" in name:
            return WELD in self._group.piece.open or bool(wanted.adding and working.place.kind != "panel")
        if name.startswith("stiffener"):
            return wanted.is_open
        on_bare_web = details is not None and working.method is details.load and working.place.kind != "panel"
        return bool(wanted.adding) and (name in _BY_SPACING or on_bare_web)

    def _cuts(
        self, worst: dict[tuple[object, ...], tuple[float, Working, bool]], broken: bool
    ) -> list[Cut | Scaled]:
        """Return the governing checks of a fully checked girder, in a form that can be tried on other sections.

        `worst` holds each check's greatest utilisation and its calc sheet. Checks that the stiffeners or welds will
        be designed to meet are left out. With `broken`, the result is instead every check that failed.
        """
        found: dict[tuple[int, bool, bool], tuple[Working, set[str]]] = {}
        scaled = []
        for (name, *_), (used, working, hogging) in sorted(worst.items(), key=lambda item: -item[1][0]):
            if broken and used <= HOLDS:
                continue
            if not broken and self._follows(str(name), working):
                continue
            if working.metal:
                scaled.append(Scaled(working.metal, used, self.section))
            else:
                closer = not broken and name == _INTERACTION and bool(self._brief.stiffening.adding)
                own = working
                if closer and "a" in working.entries:
                    a = min(size(working.entries, "a"), 0.8 * self.section[0])
                    own = working._replace(entries=working.entries | {"a": a})
                found.setdefault((id(working), hogging, closer), (own, set()))[1].add(str(name))
        return [*scaled, *(Cut(working, frozenset(names), key[1]) for key, (working, names) in found.items())]

    def _stiffening(self, hw: float) -> Numbers:
        """Return the likely cost of the added stiffeners for each possible web thickness, at the web depth `hw`.

        The cost is a mass of steel. It is infinite for a web that no spacing of stiffeners makes strong enough, and
        zero throughout if no stiffeners may be added.
        """
        group, brief, web = self._group, self._brief, self._web
        if not brief.stiffening.adding or web is None or not (V := size(web.entries, "V_Ed")):
            return np.zeros(len(group.webs))
        hw, system = group.depth(hw), brief.girder.system
        sizes = group.sections(hw, group.webs, np.tile(self.section[2:], (len(_PANELS), 1)))
        entries = group.entries(web, sizes, False) | {"a": np.tile(_PANELS * hw, len(group.webs))}
        entries |= {"M_Ed": 0.0, "M_panel": None, "panel": "interior", "anchors": None}
        allowed = ratios(web.method, entries, ["web slenderness"], system) <= HOLDS
        inner, end = (
            np.where(allowed, V / ratios(web.method, entries | {"panel": kind}, ["shear"], system), 0)
            for kind in ("interior", "end")
        )
        carries = inner.reshape(len(group.webs), 1, -1) >= self._shears[:, None]
        longest = (carries * _PANELS).max(axis=2)
        counts = np.where(longest < _PANELS[-1], self._lengths / (np.maximum(longest, _PANELS[0]) * hw), 0)
        outstand = hw / 12
        flat = float(self._flat) * hw * self.section[0] or outstand * max(
            outstand / 12, min(brief.stock.thicknesses)
        )
        each = steel.mass_of(brief.girder, flat * hw) + brief.stiffener_price
        strongest = np.maximum(inner, end).reshape(len(group.webs), -1).max(axis=1)
        return np.where(strongest >= 0.97 * self._shears.max(), each * counts.sum(axis=1), np.inf)


class Demands(NamedTuple):
    """The requirements on the section of a group of lengths that get the same plates."""

    lessons: Lessons
    #: Checks that earlier candidates failed, the least width of a flange, and the least second moment of area.
    kept: Sequence[Cut | Scaled] = ()
    width: float = 0.0
    inertia: float = 0.0
    #: The greatest predicted utilisation that counts as passing, and the web thicknesses to leave out.
    limit: float = 1.0
    banned: Sequence[float] = ()
    #: The least second moment of area of either flange about the web's axis, times 12.
    lateral: float = 0.0
    #: Whether these lengths keep the section that was last checked.
    is_held: bool = False


class Forecast:
    """Predicts the lightest sections that pass in one part of a girder, from the checks that governed an earlier trial.

    The part is one length of constant section, together with its mirror image if the two get the same plates.
    """

    def __init__(self, brief: Brief, group: Group) -> None:
        self.group, self._system = group, brief.girder.system
        tops, bottoms = group.tops, group.bottoms
        self._is_whole = len(tops) * len(bottoms) <= _MOST_PAIRS or min(len(tops), len(bottoms)) == 1
        if self._is_whole:
            self._first = group.flanges(tops, bottoms)
        else:
            unlike = np.abs(np.log(tops.prod(axis=1)[:, None] / bottoms.prod(axis=1))) * 4
            unlike += np.abs(np.log(tops[:, :1] / bottoms[:, 0]))
            self._first = np.vstack(
                [
                    group.flanges(top[None], bottoms[[at]])
                    for top, at in zip(tops, unlike.argmin(axis=1), strict=True)
                ]
            )

    def _width(self, demands: Demands) -> float:
        """Return the least width that a candidate's flanges must have, chiefly to leave room for the stiffeners.

        It is never more than the widest flange that may be chosen.
        """
        widest = min(self.group.tops[:, 0].max(), self._first[:, 2].max())
        return float(min(max(demands.width, demands.lessons.width), widest))

    def _possible(self, sizes: Numbers, demands: Demands) -> Numbers:
        """Return the rows of `sizes`, which are candidate sections, that survive some quick tests.

        They must be within the limit on depth, and have enough plastic moment, flange width, sideways stiffness and
        second moment of area.
        """
        group, lessons = self.group, demands.lessons
        sizes = sizes[group.plastic_moments(sizes) >= 0.97 * lessons.moments[lessons.cells].max(initial=0)]
        sizes = sizes[group.fits(sizes) & (np.minimum(sizes[:, 2], sizes[:, 4]) >= self._width(demands))]
        sizes = sizes[np.minimum(*_lateral(sizes)) >= demands.lateral]
        found: Numbers = sizes[inertias(sizes) >= demands.inertia] if demands.inertia else sizes
        return found

    def _passing(self, sizes: Numbers, demands: Demands) -> Numbers:
        """Return the rows of `sizes`, which are candidate sections, that are predicted to pass the checks in `demands`.

        Those are the checks that governed or failed in earlier girders, under the same forces.
        """
        for cut in (*demands.lessons.cuts, *demands.kept):
            if len(sizes):
                sizes = sizes[cut.ratios(self.group, sizes, self._system) <= demands.limit * HOLDS]
        return sizes

    def _lightest(self, sizes: Numbers, extras: dict[float, float], demands: Demands) -> dict[float, Pick]:
        """Return a dict from each web thickness to the cheapest section in `sizes` that is predicted to pass with it.

        `extras` gives the cost of each thickness's stiffeners. A thickness is missing if no section with it passes,
        and may be missing if it costs over 5% more than the best.
        """
        sizes, found = self._possible(sizes, demands), dict[float, Pick]()
        webs = np.array(sorted(extras))
        added = np.array([extras[tw] for tw in webs.tolist()])[np.searchsorted(webs, sizes[:, 1])]
        costs = self.group.weight * areas(sizes) + added
        # Of two equal masses, the flanges that are more alike come first, and then the wider.
        order = np.lexsort([-sizes[:, 2], np.abs(sizes[:, 2] - sizes[:, 4]), costs.round(6)])
        sizes, costs, batch = sizes[order], costs[order], _BATCH
        while len(sizes):
            for section in self._passing(sizes[:batch], demands):
                if (tw := float(section[1])) not in found:
                    found[tw] = Pick(
                        self.group.weight * float(areas(section)) + extras[tw], extras[tw], section
                    )
            best = min((pick.cost for pick in found.values()), default=np.inf)
            left = (costs <= best * _DEARER) & ~np.isin(sizes[:, 1], list(found))
            left[:batch] = False
            sizes, costs, batch = sizes[left], costs[left], 2 * batch
        return found

    def _unequal(self, hw: float, pick: Pick, demands: Demands) -> Pick:
        """Return a lighter section than `pick`, with the same web and unequal flanges, that is predicted to pass.

        If there is none, return `pick`. To limit the pairs, each top flange is first tried with an oversized bottom
        flange, and the reverse.
        """
        group, web, flanges = self.group, pick.section[1:2], pick.section[2:]
        area, generous = float(areas(flanges)), flanges * [1.2, 1, 1.2, 1]
        tops, bottoms = (
            own[(own.prod(axis=1) > 0.15 * area) & (own.prod(axis=1) < 0.7 * area)]
            for own in (group.tops, group.bottoms)
        )
        both = np.vstack(
            [group.flanges(tops, generous[None, 2:]), group.flanges(generous[None, :2], bottoms)]
        )
        passed = self._passing(self._possible(group.sections(hw, web, both), demands), demands)[:, 2:]
        is_top = (passed[:, :2] != generous[:2]).any(axis=1)
        pairs = group.flanges(
            np.vstack([passed[is_top, :2], flanges[:2]]), np.vstack([passed[~is_top, 2:], flanges[2:]])
        )
        sizes = group.sections(hw, web, pairs[areas(pairs) < area])
        return self._lightest(sizes, {float(web[0]): pick.stiffening}, demands).get(float(web[0]), pick)

    def picks(self, hw: float, demands: Demands, rough: bool = False) -> dict[float, Pick]:
        """Return a dict from web thickness to the cheapest section that is predicted to pass at the web depth `hw`.

        Thicknesses that cost much more than the best may be missing, and the dict is empty if no section passes. With
        `rough`, a large stock is searched only for nearly equal flanges. If `demands.is_held`, the dict has only the
        section that was last checked.
        """
        group = self.group
        costs = dict(zip(group.webs.tolist(), demands.lessons.stiffening(hw).tolist(), strict=True))
        if demands.is_held:
            section = demands.lessons.section
            added = float(np.nan_to_num(costs[section[1]], posinf=0))
            return {float(section[1]): Pick(group.weight * float(areas(section)) + added, added, section)}
        extras = {tw: cost for tw, cost in costs.items() if cost < np.inf and tw not in demands.banned}
        if not extras:
            return {}
        found = self._lightest(group.sections(hw, np.array(list(extras)), self._first), extras, demands)
        if rough or self._is_whole or not found:
            return found
        best = min(pick.cost for pick in found.values())
        near = {tw: pick for tw, pick in found.items() if pick.cost - pick.stiffening / 2 < best * 1.015}
        return found | {tw: self._unequal(hw, pick, demands) for tw, pick in near.items()}

    def passes(self, section: Numbers, demands: Demands) -> bool:
        """Return whether a section is in stock, and is forecast to pass."""
        group = self.group
        is_stocked = section[1] in group.webs and (section[2:4] == group.tops).all(axis=1).any()
        if (
            not is_stocked
            or not (group.flanges(section[None, 2:4], group.bottoms) == section[2:]).all(axis=1).any()
        ):
            return False
        return bool(len(self._passing(self._possible(section[None], demands), demands)))

    def strongest(self, hw: float, lessons: Lessons) -> tuple[float, Numbers]:
        """Return the least predicted utilisation among sections of web depth `hw`, and the sizes of that section.

        Cost is ignored, and a large stock is only sampled. `lessons` holds the checks and forces to predict from.
        """
        group = self.group
        sizes = group.sections(hw, group.webs, self._first[:: -(1 + len(self._first) // 400)])
        worst = np.where(group.fits(sizes), 0, 1e3 + sizes[:, 0] + sizes[:, 3] + sizes[:, 5])
        worst = np.maximum(
            worst, np.where(np.isinf(lessons.stiffening(hw)), 1.5, 0).repeat(len(sizes) // len(group.webs))
        )
        worst = np.maximum(worst, lessons.deflection * inertias(lessons.section[None]) / inertias(sizes))
        for cut in lessons.cuts:
            strength = cut
            if isinstance(cut, Cut):
                # A rule on sizes counts only where it is broken.
                rules = cut.checks & {check.name for check in cut.working.method.checks if check.rule}
                broken = cut._replace(checks=rules).ratios(group, sizes, self._system)
                worst, strength = (
                    np.maximum(worst, np.where(broken > HOLDS, broken, 0)),
                    cut._replace(checks=cut.checks - rules),
                )
            worst = np.maximum(worst, strength.ratios(group, sizes, self._system))
        return float(worst.min()), sizes[worst.argmin()]


def _deflections(result: Assessment) -> Iterator[tuple[float, Flags]]:
    """Yield each span's deflection divided by its limit, and a mask of the intervals between stations that cause it.

    Those are the intervals within the span, or all of the girder's for an overhang.
    """
    x = result.effects.x
    for one in result.findings:
        if one.check.name.startswith(DEFLECTION) and one.check.utilisation > 0:
            within = (x[:-1] >= one.place.start) & (x[1:] <= one.place.end)
            yield one.check.utilisation, within | (one.place.detail == "overhang")


def stiffnesses(
    grouping: Grouping, lessons: Sequence[Lessons], result: Assessment, own: Numbers, limit: float
) -> Numbers:
    """Return the second moment of area that each group needs to limit deflection, or zeros if `own` is enough.

    A group is a set of lengths that get the same plates. `own` is the second moment that each has for strength, and
    `limit` is the utilisation to aim for. Each group's part of a span's deflection is taken to follow ∫M²/I. The
    lightest way to stiffen the span then makes I proportional to the root mean square of the moment.
    """
    found, lengths = np.zeros(len(own)), np.diff(result.effects.x)
    had = inertias(np.array([one.section for one in lessons]))
    for used, within in _deflections(result):
        parts = np.array([(one.moments**2 * lengths)[one.cells & within].sum() for one in lessons])
        spans = np.array([lengths[one.cells & within].sum() or 1 for one in lessons])
        if not parts.any():
            continue
        allowed, shape = (parts / had).sum() * limit / used, np.sqrt(parts / spans)
        is_free = np.array([bool(group.piece.open - {WELD}) for group in grouping.groups])
        if (parts / own).sum() <= allowed or not (shape * is_free).any():
            continue
        low, high = 0.0, 1e3 * had.max() / shape[is_free].max()
        for _ in range(40):
            middle = (low + high) / 2
            is_enough = (parts / np.maximum(own, middle * shape * is_free)).sum() <= allowed
            low, high = (low, middle) if is_enough else (middle, high)
        found = np.maximum(found, high * shape * is_free)
    return found
