"""Searches for a light girder by predicting sections that pass, checking them in full, and predicting again.

Each full check shows which forces and rules govern, which improves the next prediction. `Descent.prove` then tries to
show that nothing in the stock is lighter.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from xlgirder.calc.entries import Numbers
from xlgirder.errors import InputError
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.design.brief import Brief
from xlgirder.girder.design.candidates import Grouping, areas, inertias
from xlgirder.girder.design.forecast import Demands, Forecast, Lessons, Pick, stiffnesses
from xlgirder.girder.design.proof import Bounds, Rivals, TooManyError
from xlgirder.girder.design.trials import Judge, Sizes, Trial, splices

#: The most candidates that are checked in one attempt at a web depth. After `_CAUTIOUS` of them fail, each prediction
#: keeps a wider margin.
_ROUNDS, _CAUTIOUS = 9, 3
#: The first pass at a web depth stops when the next candidate would save no more than this share of the cost.
_SLIGHT = 0.004
#: How many of the most promising web depths are designed, and how many others, to fill the table of depths.
_LIKELY, _SPREAD = 7, 7
#: The table of depths includes shallower and deeper girders up to these multiples of the least predicted cost.
_SHALLOW, _DEEP = 1.5, 1.15
#: How many of the best depths get a second, closer search.
_POLISHED = 3


class Descent:
    """The search for the lightest girder, for one way of dividing it into lengths of constant section."""

    def __init__(self, brief: Brief, grouping: Grouping, depths: Sequence[float], budget: int) -> None:
        self._brief, self.grouping, self.depths, self._budget = brief, grouping, depths, budget
        self.judge = Judge(brief, grouping.pieces)
        self._forecasts = [Forecast(brief, group) for group in grouping.groups]
        #: The cheapest candidate that passes at each web depth, and the failing candidate that is nearest to passing.
        self.found: dict[float, Trial] = {}
        self.nearest: Trial | None = None
        #: The checked candidate that the next prediction is based on, and the checks that govern each group of its
        #: lengths.
        self._teacher: tuple[Assessment, list[Lessons]] | None = None

    @property
    def best(self) -> Trial | None:
        """The cheapest candidate that has passed at any depth, or None if none has."""
        return min(self.found.values(), key=lambda trial: round(trial.cost, 6), default=None)

    def _cost_at(self, hw: float) -> float:
        return self.found[hw].cost if hw in self.found else math.inf

    def _learn(self, trial: Trial) -> None:
        """Keep a checked candidate girder's forces and governing checks, from which to predict the next sections.

        Nothing changes if the candidate has no results, because it was too costly to check or was refused.
        """
        if result := trial.result:
            self._teacher = result, [Lessons(self._brief, one, trial, result) for one in self.grouping.groups]

    def check(self, hw: float, sizes: Sizes, limit: float = math.inf) -> Trial:
        """Check the girder with the plates `sizes` in full, and return it with its cost and results.

        It is recorded in `found` if it is the cheapest to pass at the web depth `hw`, or as `nearest` if it is the
        least utilised to fail. A girder that costs `limit` or more is returned unchecked.
        """
        trial = self.judge(sizes, limit)
        if trial.passes and trial.cost < self._cost_at(hw) - 1e-6:
            self.found[hw] = trial
        elif trial.result and not trial.passes:
            nearest = self.nearest.result if self.nearest else None
            if nearest is None or trial.result.utilisation < nearest.utilisation:
                self.nearest = trial
        return trial

    def start(self, hw: float) -> None:
        """Check a first girder of usual proportions at the web depth `hw`, to learn which checks govern.

        If the method refuses its sizes, thicker plates are tried, and then thinner. Raises InputError if all three
        girders are refused.
        """
        for stout in (1, 2, 0.5):
            sections = []
            for group in self.grouping.groups:
                depth = group.depth(hw)
                usual = np.array([depth / 3, stout * depth / 45])
                top, bottom = (
                    own[[np.abs(np.log(own / usual)).sum(axis=1).argmin()]]
                    for own in (group.tops, group.bottoms)
                )
                web = group.webs[[np.abs(group.webs - stout * depth / 110).argmin()]]
                sections.append(group.sections(hw, web, group.flanges(top, bottom))[0])
            self._learn(self.check(hw, self.grouping.sizes(sections)))
            if self._teacher:
                return
        raise self.judge.refusal or InputError(
            "No girder of the sizes in stock could be checked. Type the sizes in place of auto to see why."
        )

    def _share_webs(self, picks: list[dict[float, Pick]]) -> list[Pick] | None:
        """Choose the cheapest sections such that lengths from one row of the table Sections have one web thickness.

        `picks` has a dict from web thickness to proposed section for each group, which is a set of lengths that get
        the same plates. Return one section for each group, or None if some row has no thickness that suits all its
        groups.
        """
        groups, chosen = self.grouping.groups, list[Pick]()
        for group in groups:
            kin = [own for other, own in zip(groups, picks, strict=True) if other.rows & group.rows]
            webs = [tw for tw in kin[0] if all(tw in own for own in kin)]
            if not webs:
                return None
            tw = min(webs, key=lambda tw: sum(own[tw].cost for own in kin))
            chosen.append(picks[len(chosen)][tw])
        return chosen

    def _picks(self, hw: float, demands: Sequence[Demands], rough: bool = False) -> list[dict[float, Pick]]:
        """Return a dict for each group, from web thickness to the cheapest section predicted to pass at the depth `hw`.

        A group is a set of lengths that get the same plates, and `demands` has each group's requirements. The
        sections are sized for strength, and also for stiffness if they would deflect too far. `rough` makes the
        search quicker and less thorough.
        """
        assert self._teacher
        (result, lessons), limit = self._teacher, demands[0].limit
        pairs, own_inertia = list(zip(self._forecasts, demands, strict=True)), np.ones(len(demands))
        floors = stiffnesses(self.grouping, lessons, result, own_inertia, limit)
        if len(pairs) > 1 and floors.any():
            # Where strength already makes one length stiff, the other lengths need less stiffness.
            picks = [forecast.picks(hw, own, rough=True) for forecast, own in pairs]
            if not all(picks):
                return picks
            sections = np.array([min(own.values(), key=lambda pick: pick.cost).section for own in picks])
            floors = stiffnesses(
                self.grouping, lessons, result, inertias(sections) * (1 if rough else 0.95), limit
            )
            if rough and not floors.any():
                return picks
        return [
            forecast.picks(hw, own._replace(inertia=max(floor, own.inertia)), rough)
            for (forecast, own), floor in zip(pairs, floors.tolist(), strict=True)
        ]

    def _demands(self, limit: float = 1.0) -> list[Demands]:
        """Return the checks that the next section of each group must pass, as learnt from a fully checked girder.

        A group is a set of lengths that get the same plates. `limit` is the greatest predicted utilisation that
        counts as passing.
        """
        assert self._teacher
        return [Demands(lessons, limit=limit) for lessons in self._teacher[1]]

    def likely_cost(self, hw: float) -> float:
        """Estimate the best girder's cost at the web depth `hw`. It is infinite if no girder seems to pass."""
        chosen = self._share_webs(self._picks(hw, self._demands(), rough=True))
        return sum(pick.cost for pick in chosen) if chosen else math.inf

    def _plates_cost(self, sections: Numbers) -> float:
        weights = np.array([group.weight for group in self.grouping.groups])
        return float(weights @ areas(sections)) + self._brief.splice_price * splices(
            self.grouping.sizes(sections)
        )

    def _with_fewer_splices(self, sections: Numbers, demands: Sequence[Demands]) -> Numbers:
        """Return the sections with flanges or webs copied from one length of girder to the next, to save splices.

        A plate is copied only if that costs no more, loses almost no stiffness, and is predicted to pass.
        """
        for one, other in pairwise(range(len(sections))):
            for source, target in ((one, other), (other, one)):
                is_one_row = bool(self.grouping.groups[one].rows & self.grouping.groups[other].rows)
                for plate in (slice(2, 6), slice(2, 4), slice(4, 6), *([] if is_one_row else [slice(1, 2)])):
                    changed = sections.copy()
                    changed[target, plate] = sections[source, plate]
                    is_cheaper = self._plates_cost(changed) <= self._plates_cost(sections) + 1e-6
                    is_stiff = inertias(changed)[target] >= 0.995 * inertias(sections)[target]
                    is_better = is_cheaper and is_stiff and (changed != sections).any()
                    if is_better and self._forecasts[target].passes(changed[target], demands[target]):
                        sections = changed
        return sections

    def _after(self, trial: Trial, demands: list[Demands], keep: bool) -> list[Demands]:
        """Return the requirements on each group's next section, updated by the full check of the girder just tried.

        A group is a set of lengths that get the same plates. With `keep`, a group that failed must from now on pass
        each check that it failed, under the same forces. A group that passed then keeps its section, unless it shares
        a row of the table Sections with one that failed.
        """
        assert self._teacher
        found, groups = [], self.grouping.groups
        at_fault = {
            row
            for group, one in zip(groups, self._teacher[1], strict=True)
            if one.is_at_fault
            for row in group.rows
        }
        for group, own, lessons in zip(groups, demands, self._teacher[1], strict=True):
            if lessons.lateral > own.lateral:
                found.append(own._replace(lateral=lessons.lateral, is_held=False))
                continue
            own = own._replace(lessons=lessons, is_held=keep and bool(at_fault) and not group.rows & at_fault)
            if lessons.is_at_fault:
                own = own._replace(width=max(own.width, lessons.width))
            if keep and lessons.is_at_fault:
                own = own._replace(kept=[*own.kept, *lessons.broken])
                if lessons.deflection > 1:
                    own = own._replace(
                        inertia=max(own.inertia, float(inertias(lessons.section[None])[0]) * 1.002)
                    )
                elif not lessons.broken:
                    own = own._replace(width=max(own.width, min(lessons.section[2::2]) + 1e-3))
            found.append(own)
        return found

    def _settle(self, hw: float, demands: list[Demands], gain: float = 0.0) -> None:
        """Predict a girder that passes at the web depth `hw` and check it in full, up to nine times over.

        `demands` are the requirements for the first prediction, and each check corrects the next. The cheapest girder
        that passes is recorded in `found`. Once one has passed, the search stops at a prediction that has the same
        webs and saves no more than the fraction `gain` of the plates' cost.
        """
        failed: dict[Sizes, Trial] = {}
        for turn in range(_ROUNDS):
            known = self.found.get(hw)
            if known and turn > _CAUTIOUS + 1:
                return
            if turn >= _CAUTIOUS and not known:
                demands = [own._replace(limit=own.limit - 0.005 * (turn - _CAUTIOUS + 1)) for own in demands]
            picks = self._picks(hw, demands)
            if not (chosen := self._share_webs(picks)):
                return
            sections = self._with_fewer_splices(np.array([pick.section for pick in chosen]), demands)
            sizes, cost = self.grouping.sizes(sections), self._plates_cost(sections)
            if self.judge.tried.get(sizes):
                return
            same_webs = known and all(
                one.tw == other.tw for one, other in zip(sizes, known.sizes, strict=True)
            )
            if (
                known
                and same_webs
                and cost >= self._plates_cost(self.grouping.of_groups(known.sizes)) * (1 - gain)
            ):
                return
            is_repeated = sizes in failed
            trial = failed[sizes] if is_repeated else self.check(hw, sizes, self._cost_at(hw))
            if not trial.result:
                return
            self._learn(trial)
            if not trial.passes:
                failed[sizes] = trial
            demands = self._after(trial, demands, keep=not trial.passes and (is_repeated or len(failed) > 1))

    def _only(self, webs: Sequence[Sequence[float]], limit: float = 1.0) -> list[Demands]:
        """Return the requirements on each group's next section, allowing only its web thicknesses in `webs`.

        A group is a set of lengths that get the same plates. `limit` is the greatest predicted utilisation that
        counts as passing.
        """
        triples = zip(self._demands(limit), self.grouping.groups, webs, strict=True)
        return [
            own._replace(banned=[tw for tw in group.webs.tolist() if tw not in kept])
            for own, group, kept in triples
        ]

    def design_at(self, hw: float) -> None:
        """Search for a girder that passes at the web depth `hw`, and record it in `found` if there is one."""
        if near := min(self.found, key=lambda other: abs(other - hw), default=None):
            self._learn(self.found[near])
        self._settle(hw, self._demands(), _SLIGHT)
        if hw not in self.found and self._teacher and not self._is_spent(0.5):
            # The forecast may be wrong about the thinnest webs, so they are left out.
            pairs = zip(self.grouping.groups, self._teacher[1], strict=True)
            webs = [
                [tw for tw in group.webs.tolist() if tw > one.section[1]] or [one.section[1]]
                for group, one in pairs
            ]
            self._settle(hw, self._only(webs, 0.98), _SLIGHT)

    def _try_other_webs(self, hw: float) -> None:
        """Design again at the web depth `hw` with other web thicknesses, recording any cheaper girder that passes.

        A thickness is tried if its predicted cost, with its stiffeners, is below or close to that of the present web.
        """
        groups = self.grouping.groups
        for at, own in enumerate(self._picks(hw, self._demands())):
            for tw, pick in own.items():
                webs = self.grouping.of_groups(self.found[hw].sizes)[:, 1].tolist()
                held = own.get(webs[at], pick)
                is_hopeful = pick.cost - pick.stiffening / 3 < held.cost + held.stiffening / 3
                if tw != webs[at] and is_hopeful and not self._is_spent(1):
                    self._learn(self.found[hw])
                    pairs = zip(groups, webs, strict=True)
                    self._settle(
                        hw, self._only([[tw if one.rows & groups[at].rows else old] for one, old in pairs])
                    )

    def polish(self, hw: float) -> None:
        """Look for a cheaper girder than the one already found at the web depth `hw`, and record it if it passes.

        Other web thicknesses are tried. So are sections that are predicted to fail by up to 1%, since the full check
        may pass them.
        """
        self._learn(self.found[hw])
        self._settle(hw, self._demands())
        self._learn(self.found[hw])
        self._try_other_webs(hw)
        if self._is_spent(1):
            return
        for limit in (1.01, 1.003):
            self._learn(self.found[hw])
            if chosen := self._share_webs(self._picks(hw, self._demands(limit))):
                sizes = self.grouping.sizes([pick.section for pick in chosen])
                if sizes not in self.judge.tried:
                    self.check(hw, sizes, self._cost_at(hw))

    def strongest(self) -> None:
        """Check in full up to three girders with the least predicted utilisation, whatever they cost.

        This is for use when no design has been found. Either one of them passes, or they show which check prevents a
        design.
        """
        for _ in range(3):
            assert self._teacher
            depths = {self.depths[at] for at in np.linspace(0, len(self.depths) - 1, 6).round().astype(int)}
            options = {
                hw: [
                    one.strongest(hw, own) for one, own in zip(self._forecasts, self._teacher[1], strict=True)
                ]
                for hw in sorted(depths)
            }
            hw = min(options, key=lambda hw: max(used for used, _ in options[hw]))
            sizes = self.grouping.sizes([section for _, section in options[hw]])
            if sizes in self.judge.tried or self.found:
                return
            self._learn(self.check(hw, sizes))

    def prove(self, most: int) -> bool:
        """Try to prove that no girder in stock is cheaper than the best found, and return whether that succeeded.

        Every cheaper girder that quick checks cannot rule out is checked in full, and may become the new `best`.
        After True, `best` is the optimum, or is None because nothing in stock passes. The result is False if there
        are too many girders to list, or more than `most` to check.
        """
        known = self.best or self.nearest
        assert known
        limit, groups = known.cost - 1e-6 if known.passes else math.inf, self.grouping.groups
        near = sorted(self.depths, key=lambda hw: abs(hw - known.sizes[0].hw))
        rivals: list[tuple[float, float, Sizes]] = []
        try:
            lister = Rivals(self.grouping, Bounds(self._brief, self.grouping, self.judge, known.sizes))
            for hw in near:
                for sections in lister.at_depth(
                    hw, limit, 20 * most if len(groups) > 1 else most + len(self.judge.tried)
                ):
                    if (cost := self._plates_cost(sections)) < limit:
                        rivals.append((cost, hw, self.grouping.sizes(sections)))
                if sum(sizes not in self.judge.tried for *_, sizes in rivals) > most:
                    return False
        except TooManyError:
            return False
        for cost, hw, sizes in sorted(rivals):
            limit = self.best.cost - 1e-6 if self.best else math.inf
            if cost < limit and sizes not in self.judge.tried:
                self.check(hw, sizes, limit)
        return True

    def _scan(self, first: int) -> dict[float, float]:
        """Return a dict from web depth to the predicted cost of the best girder of that depth.

        The scan works up and down the list of depths from the index `first`, and stops where the girders grow too
        costly.
        """
        costs: dict[float, float] = {}
        for depths, reach in ((self.depths[first:], _DEEP), (self.depths[:first][::-1], _SHALLOW)):
            beyond = 0
            for hw in depths:
                costs[hw] = self.likely_cost(hw)
                is_heavy = costs[hw] > reach * min(costs.values())
                beyond = beyond + 1 if is_heavy else 0
                if beyond > 3:
                    break
        return costs

    def _table(self, costs: dict[float, float]) -> Iterator[float]:
        """Yield the web depths at which to design, given the predicted cost at each.

        The most promising depths alternate with others that are spread out, to give the user a range to choose from.
        """
        ranked = sorted((hw for hw in costs if costs[hw] < math.inf), key=costs.__getitem__)
        likely, is_short = ranked[:_LIKELY], len(ranked) <= _LIKELY + _SPREAD
        others = [
            hw
            for hw in ranked[_LIKELY:]
            if is_short or costs[hw] <= costs[ranked[0]] * (_SHALLOW if hw < ranked[0] else _DEEP)
        ]
        for at, hw in enumerate(likely):
            yield hw
            if others and at < _SPREAD:
                taken = [*self.found, *likely]
                others.sort(key=lambda one: min(abs(math.log(one / other)) for other in taken))
                yield others.pop()

    def _is_spent(self, share: float) -> bool:
        """Return whether the search has used at least the fraction `share` of its allowance of candidate girders.

        The allowance is doubled while no girder has passed.
        """
        return len(self.judge.tried) >= share * self._budget * (1 if self.found else 2)

    def run(self, first: int) -> None:
        """Design the girder at several web depths, and then try to improve the three cheapest designs.

        The search starts at the depth with the index `first`. The cheapest passing girder at each depth is left in
        `found`.
        """
        self.start(self.depths[first])
        self.design_at(self.depths[first])
        for _ in range(2):
            if self.best:
                self._learn(self.best)
            for hw in self._table(self._scan(first)) if len(self.depths) > 1 else self.depths:
                if hw not in self.found and not self._is_spent(0.8):
                    self.design_at(hw)
            if self.found:
                break
            self.strongest()
        for rank, hw in enumerate(sorted(self.found, key=self._cost_at)[:_POLISHED]):
            if not rank or not self._is_spent(1):
                self.polish(hw)
