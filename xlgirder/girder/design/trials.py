"""Trying one candidate girder: choosing stiffeners and welds for its plates, and running the ordinary check."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlgirder.calc import Method
from xlgirder.calc.plan import Plan
from xlgirder.calc.work import spend
from xlgirder.errors import InputError
from xlgirder.girder import steel
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.checks.bearings import concentrated_forces
from xlgirder.girder.checks.layout import Layout, completed
from xlgirder.girder.checks.panels import flange_welds, stiffener_welds
from xlgirder.girder.checks.wheels import under_wheels
from xlgirder.girder.checks.workings import Trials, Working, columns
from xlgirder.girder.design.brief import SIZES, WELD, Brief, Choice, Piece, Stiffening
from xlgirder.girder.design.flats import Flats, Sized, sized
from xlgirder.girder.design.proposal import arranged
from xlgirder.girder.effects import Effects
from xlgirder.girder.model import Girder, Plates, Section, Segment, Stiffener

#: The step of a weld's leg, and the least leg that is chosen, in millimetres and inches.
_LEGS = {"SI": (1.0, 5.0), "US": (1 / 16, 3 / 16)}
#: Added stiffeners stand on a grid whose spacing is a multiple of `_GRID`, in metres and feet, and which gives about
#: `_PLACES` positions in a span.
_GRID, _PLACES = {"SI": 0.1, "US": 0.25}, 100
#: A stiffener takes another's size if that passes and is no more than this many times as heavy as it needs.
_SHARED = 1.5

#: The plates of each length of a girder, from left to right.
Sizes = tuple[Plates, ...]


class Trial(NamedTuple):
    """A candidate girder, with its cost and its checks.

    `result` is None if the candidate cost too much to be worth checking, or if its sizes were refused.
    """

    sizes: Sizes
    choice: Choice
    #: Its mass with the prices of its stiffeners and splices.
    cost: float
    result: Assessment | None
    flats: Sized

    @property
    def passes(self) -> bool:
        """Whether the candidate was checked, no check fails, and a flat bar fits every stiffener to be sized."""
        return self.result is not None and self.result.status != "FAIL" and not self.flats.unfitted


def splices(sizes: Sequence[Plates]) -> int:
    """Return the number of splices in a girder: one for each change in size of the web or of either flange."""
    return sum(one[at : at + 2] != other[at : at + 2] for one, other in pairwise(sizes) for at in (0, 2, 4))


def seconds(effects: Effects) -> float:
    """Return an estimate of the seconds that one full check of a girder takes.

    It follows from the numbers of load cases and stations, so it is the same on every computer.
    """
    return 0.03 + 6e-6 * len(effects.names) * len(effects.x)


@cache
def _leg_plan(method: Method) -> Plan:
    return Plan(method.trace, [method.trace.steps["w_req"]], warnings=False)


def _legs(layout: Layout, method: Method, asked: Iterable[object]) -> list[tuple[Working, float]]:
    """Return a pair for each weld check by `method` among `asked`: its calc sheet's inputs, and the leg it needs.

    The leg is rounded up to 1 mm or 1/16 in, and is at least 5 mm or 3/16 in.
    """
    own = (one for one in asked if isinstance(one, Trials) and one.method is method)
    workings = [rows.working(row, layout.effects.names) for rows in own for row in range(len(rows.at))]
    if not workings:
        return []
    plan, (step, least) = _leg_plan(method), _LEGS[layout.girder.system]
    needed = np.nan_to_num(plan.run(columns(workings), layout.girder.system).shown(plan.results[0]))
    return list(zip(workings, np.maximum(np.ceil(needed / step - 1e-12) * step, least).tolist(), strict=True))


def _with_larger_welds(choice: Choice, result: Assessment) -> Choice:
    """Return the chosen sizes `choice`, with a larger leg for each auto web-to-flange weld that fails in `result`.

    The leg grows in proportion to its utilisation. This is needed because the first leg takes no account of fatigue.
    """
    step, found = _LEGS[result.girder.system][0], []
    method = result.layout.details.weld if result.layout.details else None
    throats = [
        one
        for one in result.findings
        if one.worked
        and one.check.status == "FAIL"
        and (one.worked.working.metal == "weld" or one.worked.working.method is method)
    ]
    for piece, sizes in choice:
        own = (
            one.check.utilisation
            for one in throats
            if one.place.start < piece.end and piece.start < one.place.end
        )
        leg, used = sizes.get(WELD), max(own, default=0)
        found.append(
            (piece, {**sizes, WELD: math.ceil(leg * used / step) * step} if leg and used > 1 else sizes)
        )
    return found


class Judge:
    """Runs the full check on candidate girders for one design problem, and remembers which passed."""

    def __init__(self, brief: Brief, pieces: Sequence[Piece]) -> None:
        self.brief, self.pieces = brief, pieces
        self.tried: dict[Sizes, bool] = {}
        #: The last reason why a candidate had no result.
        self.refusal: InputError | None = None

    def girder(self, sizes: Sizes) -> tuple[Girder, Effects]:
        """Return the girder with the plates `sizes` and only the user's own stiffeners, and the forces along it."""
        choice = [(one, one.chosen(own)) for one, own in zip(self.pieces, sizes, strict=True)]
        return self.brief.build(choice, None)

    def weighed(self, sizes: Sizes) -> Girder:
        """Return the girder with these plates, without validating them or looking up their yield stresses.

        The result serves for an analysis of forces and deflections, but not for a check.
        """
        girder, sections = self.brief.girder, []
        for piece, plates in zip(self.pieces, sizes, strict=True):
            entries = girder.sections[girder.section_at((piece.start + piece.end) / 2)].entries
            sections.append(Section(entries | dict(zip(SIZES, plates, strict=True))))
        segments = [Segment(piece.start, piece.end, at) for at, piece in enumerate(self.pieces)]
        return replace(girder, sections=sections, segments=segments)

    def _stiffened(self, girder: Girder, effects: Effects) -> Sized:
        """Return a candidate girder's stiffeners, with their positions and flat bars chosen wherever those are auto."""
        wanted, stock = self.brief.stiffening, self.brief.stock
        partial = dict(wanted.flats)
        if adding := wanted.adding:
            step, longest = _GRID[girder.system], max(end - start for start, end in girder.spans)
            length = max(min(longest, 20 * girder.depth), (girder.end - girder.start) / 4)
            grid = adding.grid or step * math.ceil(length / _PLACES / step - 1e-9)
            layout = arranged(girder, effects, adding._replace(grid=grid))
            for one in layout.stiffeners:
                is_added = one.proposed and one.kind != "bearing"
                partial.setdefault(one.x, wanted.flat if is_added else (None, None))
        else:
            layout = Layout(girder, effects, completed(girder, effects, girder.stiffeners))
        return sized(layout, Flats(stock.step, stock.thicknesses, _SHARED, one_size=False), partial)

    def _welded(self, layout: Layout, sizes: Sizes) -> tuple[Choice, list[Stiffener]]:
        """Choose the least passing leg for each auto weld, and return each length's chosen sizes and the stiffeners.

        The sizes include the leg of the web-to-flange welds, and the stiffeners carry their own legs. Stiffeners of
        one kind and size get the same leg.
        """
        details, wanted, stiffeners = layout.details, self.brief.stiffening, list(layout.stiffeners)
        unwelded = [
            one
            for one in stiffeners
            if one.weld is None and one.bt and (wanted.all_welds or one.x in wanted.welds)
        ]
        has_open = any(WELD in piece.open for piece in self.pieces)
        forces = list(concentrated_forces(layout)) if has_open or unwelded else []
        along = (
            _legs(layout, details.weld, [*flange_welds(layout), *under_wheels(layout), *forces])
            if details and has_open
            else []
        )
        choice = []
        for piece, plates in zip(self.pieces, sizes, strict=True):
            middle = (piece.start + piece.end) / 2
            sections = {one.section for one in layout.girder.segments if piece.start <= one.start < piece.end}
            sections.add(layout.girder.section_at(middle))
            leg = max((leg for one, leg in along if one.section in sections), default=None)
            choice.append((piece, piece.chosen(plates, leg)))
        if details and unwelded:
            legs: dict[object, float] = {}
            for working, leg in _legs(layout, details.stiffener_weld, [*stiffener_welds(layout), *forces]):
                for one in unwelded:
                    near = min(abs(one.x - x) for x in (working.place.start, working.place.end))
                    if near < 0.1 and (one.kind == "bearing") == (working.place.kind != "panel"):
                        legs[one[1:4]] = max(legs.get(one[1:4], 0), leg)
            stiffeners = [
                one._replace(weld=legs.get(one[1:4])) if one in unwelded else one for one in stiffeners
            ]
        return choice, stiffeners

    def _try(self, sizes: Sizes, limit: float) -> Trial:
        brief, (girder, effects) = self.brief, self.girder(sizes)
        spend(seconds(effects) * (2 if brief.stiffening.adding else 1))
        flats = self._stiffened(girder, effects)
        stiffeners = flats.stiffeners
        cost = steel.mass(girder, stiffeners) + brief.splice_price * splices(sizes)
        cost += brief.stiffener_price * sum(one.kind != "none" for one in stiffeners)
        if cost >= limit:
            return Trial(sizes, (), cost, None, flats)
        choice, stiffeners = self._welded(Layout(girder, effects, stiffeners), sizes)
        if not brief.stiffening.adding:
            stiffeners = [one for one in stiffeners if any(one.x == given.x for given in girder.stiffeners)]
        if brief.stiffening != Stiffening() or any(WELD in piece.open for piece in self.pieces):
            girder, effects = brief.build(choice, stiffeners)
        result = Assessment(girder, effects)
        if (larger := _with_larger_welds(choice, result)) != choice:
            choice, result = larger, Assessment(*brief.build(larger, stiffeners))
        return Trial(sizes, choice, cost, result, flats)

    def __call__(self, sizes: Sizes, limit: float = math.inf) -> Trial:
        """Check a candidate girder, and return it with its cost and verdict.

        A candidate has no `result` if it costs `limit` or more, or if the method refuses its sizes.
        """
        try:
            trial = self._try(sizes, limit)
        except InputError as error:
            self.refusal, trial = error, Trial(sizes, (), math.inf, None, Sized([], {}))
        self.tried[sizes] = trial.passes
        return trial
