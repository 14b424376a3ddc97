"""Works out a girder's design forces, reactions and deflections from its loads.

The loads are split into *parts*, each of which a combination factors as a whole: all of one permanent action, or one
variable action on one span. The beam is solved once for each part, and each load case is a weighted sum of the parts.
A *cell* is the interval between two stations.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

import numpy as np

from xlgirder.beam import statics
from xlgirder.calc import KN, KNM, METRE, MM
from xlgirder.calc.entries import Flags, Numbers
from xlgirder.errors import InputError
from xlgirder.girder import steel
from xlgirder.girder.combinations import Combination, combinations, patterns
from xlgirder.girder.effects import (
    Analysis,
    Deflection,
    Effects,
    Envelope,
    Force,
    Heights,
    Notes,
    cleaned,
    rounded,
    with_stations,
)
from xlgirder.girder.model import DESIGN, LEVELS, PERMANENT, VARIABLE, Girder, Level, Load, Loading, listed
from xlgirder.girder.moving.cases import Standing
from xlgirder.girder.moving.crossing import Influence, tails
from xlgirder.girder.moving.traffic import MOST_STATIONS, Combining, with_vehicles

#: The least number of intervals in each span, and in each line load. With these, a peak is found to 0.03%.
_IN_A_SPAN, _IN_A_LOAD = 100, 16
#: A stiffener or a support this near a load, in millimetres, stands under it.
_UNDER = 25
#: A line load no longer than this many depths of the web also acts on the web as one force.
_PATCH = 2
#: On a girder with more spans than this, a combination is patterned only for the forces in which it is the worst.
_MANY_SPANS = 6
#: The most ways in which named cases, such as "wind: uplift", may act together; and the most load cases times
#: stations.
_MOST_CHOICES, _MOST_FORCES = 100, 3_000_000
#: The acceleration that makes steel weigh 78.5 kN/m³, in N/kg.
_GRAVITY = 10


class _Part(NamedTuple):
    """Loads that always act together: all of a permanent action, or a variable action on one span."""

    action: str
    case: str
    #: The number of the span, or None for a permanent or design load. A moment applied over a support between two
    #: spans belongs to neither, so it takes the number of spans plus the number of the span on its left.
    span: int | None

    @property
    def name(self) -> str:
        return f"{self.action}: {self.case}" if self.case else self.action


def _stations(girder: Girder, loads: Sequence[Load]) -> Numbers:
    """Return the positions along the girder at which its forces are worked out, in order.

    There is one at each support, hinge, stiffener, restraint, change of section and load, and an even grid between.
    """
    places = np.array([x for load in loads for x in (load.x, load.to) if x is not None])
    if beyond := [x for x in places.tolist() if not girder.start <= x <= girder.end]:
        raise InputError(
            f"The load at x = {beyond[0]:g} {girder.unit} lies off the girder, which runs from {girder.start:g} to "
            f"{girder.end:g} {girder.unit}. Correct its position."
        )
    grids = [np.linspace(start, end, _IN_A_SPAN + 1) for start, end in girder.spans]
    coarse = _IN_A_LOAD / _IN_A_SPAN * max(end - start for start, end in girder.spans)
    grids += [
        np.linspace(one.x, one.to, _IN_A_LOAD + 1)
        for one in loads
        if one.to is not None and one.to - one.x < coarse
    ]
    nodes = with_stations(girder.landmarks, places) if len(places) else girder.landmarks
    return with_stations(nodes, np.concatenate(grids).round(9))


def _refuse_too_much(cases: int, stations: int) -> None:
    if cases * stations > _MOST_FORCES:
        raise InputError(
            f"The girder is too large to analyse: {cases:,} load cases times {stations:,} stations is more than "
            f"{_MOST_FORCES:,}. Give fewer named cases or variable actions, or check the girder in parts."
        )


def _span_names(girder: Girder, chosen: Sequence[int]) -> str:
    """Return some of the girder's spans in words, such as "spans 1, 3 and the right overhang".

    `chosen` holds indexes in `girder.spans`. An index beyond those stands for a support with an applied moment.
    """
    count = len(girder.spans)
    left, right = girder.start < girder.supports[0].x, girder.end > girder.supports[-1].x
    overhangs = {at: side for at, side, has in ((0, "left", left), (count - 1, "right", right)) if has}
    numbers = [str(at + (0 if left else 1)) for at in chosen if at not in overhangs and at < count]
    names = [f"span{'s' if len(numbers) > 1 else ''} {', '.join(numbers)}"] if numbers else []
    names += [f"the {overhangs[at]} overhang" for at in chosen if at in overhangs]
    names += [f"the support at x = {listed([girder.spans[at - count][1]])}" for at in chosen if at >= count]
    return " and ".join(names)


class _Loaded:
    """A girder's shear V, moment M, deflection w and reactions R under each part of its loads, with no factors.

    A part is one permanent action, or one variable action on one span, and is the first axis of each array. The units
    are the girder's.
    """

    def __init__(self, girder: Girder, loading: Loading) -> None:
        self.girder, self.x = girder, _stations(girder, loading.loads)
        self._section = girder.present(self.x).argmax(axis=0)
        self._edges = np.array([girder.start, *(end for _, end in girder.spans)])
        self._span_of_cell = np.searchsorted(self._edges, self.x[1:]) - 1
        system = girder.system
        weight = (
            steel.areas(girder) * steel.density(girder) * _GRAVITY * METRE.factor(system) / KN.factor(system)
        )
        self.self_weight: Numbers = weight if loading.self_weight else 0 * weight
        found = {_Part("dead", "", None)} if loading.self_weight or loading.vehicles else set()
        found |= {part for load in loading.loads for part in self.parts_of(load)}
        order = (*PERMANENT, DESIGN, *VARIABLE)
        self.parts = sorted(found, key=lambda part: (order.index(part.action), part.case, part.span or 0))
        self._number = {part: at for at, part in enumerate(self.parts)}
        cells, count = len(self.x) - 1, len(self.parts)
        _refuse_too_much(count, len(self.x))
        #: The line loads q and the point loads P. Their second axis is the level: top, centre or bottom.
        self.q, self.P = np.zeros((count, 3, cells, 2)), np.zeros((count, 3, cells + 1))
        self._T = np.zeros((count, cells + 1))
        if loading.self_weight:
            self.q[0, LEVELS.index("centre")] = self.self_weight[self._section, None]
        for load in loading.loads:
            self._add(load)
        self.V, self.M, self.w, self.R = self._solve(self.q.sum(axis=1), self.P.sum(axis=1), self._T)

    def station(self, x: float) -> int:
        return int(np.abs(self.x - x).argmin())

    def parts_of(self, load: Load) -> list[_Part]:
        """Return the parts of the loading to which this load belongs.

        A part is a set of loads that a combination factors as a whole: all of one permanent action, or one variable
        action on one span. A variable line load belongs to each span that it covers, and a variable force over a
        support to the spans on both sides.
        """
        if load.action not in VARIABLE:
            return [_Part(load.action, load.case if load.action == DESIGN else "", None)]
        starts, ends = self._edges[:-1], self._edges[1:]
        touched = (starts <= load.x) & (load.x <= ends)
        if load.to is not None:
            touched = (starts < load.to) & (load.x < ends)
        elif load.moment and touched.sum() > 1:
            return [_Part(load.action, load.case, len(starts) + int(touched.argmax()))]
        return [_Part(load.action, load.case, span) for span in np.flatnonzero(touched).tolist()]

    def shares(self, load: Load) -> Numbers:
        """Return the fraction of a concentrated load that goes to each part of the loading. They add up to 1.

        A part is one permanent action, or one variable action on one span. A variable force over a support gives half
        to each adjoining span.
        """
        found, own = np.zeros(len(self.parts)), [self._number[part] for part in self.parts_of(load)]
        found[own] = 1 / len(own)
        return found

    def _add(self, load: Load) -> None:
        first, level = self.station(load.x), LEVELS.index(load.level)
        if load.moment and load.x in self.girder.hinges:
            raise InputError(
                f"A moment is applied at the hinge at x = {load.x:g} {self.girder.unit}, which cannot carry one. "
                "Move it a little, onto the side where it acts."
            )
        if load.to is None:
            self.P[:, level, first] += load.force * self.shares(load)
            self._T[:, first] += load.moment * self.shares(load)
            return
        cells = np.arange(first, self.station(load.to))
        line = np.interp(self.x, (load.x, load.to), (load.w, load.w_end))
        for part in self.parts_of(load):
            own = cells if part.span is None else cells[self._span_of_cell[cells] == part.span]
            self.q[self._number[part], level, own] += np.column_stack([line[own], line[own + 1]])

    def steadying(self) -> Numbers:
        """Return each support's total reaction to the permanent loads, factored for the check that it does not lift.

        The loads on each span take 0.9 where they hold that support down, and 1.1 where they lift it.
        """
        permanent = [part.action in PERMANENT for part in self.parts]
        spans = np.arange(len(self.girder.spans))[:, None]
        cells, stations = self._span_of_cell == spans, np.append(0, self._span_of_cell) == spans
        q, P = (loads[permanent].sum(axis=(0, 1)) for loads in (self.q, self.P))
        R = self._solve(q * cells[:, :, None], P * stations, self._T[permanent].sum(axis=0) * stations)[-1]
        found: Numbers = (R * np.where(R > 0, 0.9, 1.1)).sum(axis=0)
        return found

    def sagging(self) -> Numbers:
        """Return the deflections that are compared with the limit, as an array (part of the loading, station).

        A part is one permanent action, or one variable action on one span. On an overhang shorter than a tenth of the
        next span, only the variable loads on that overhang count.
        """
        found = self.w.copy()
        for span, stations in tails(self.girder, self.x):
            found[np.outer([part.span != span for part in self.parts], stations)] = 0
        return found

    def influence(self) -> Influence:
        """Return the girder's influence lines, for moving vehicles. Raises InputError if it has too many stations."""
        if (count := len(self.x)) > MOST_STATIONS:
            raise InputError(
                f"The girder has {count:,} stations, at about 100 for each span, and with Vehicles it may have no "
                f"more than {MOST_STATIONS:,}. Check it in parts."
            )
        unit = self._solve(np.zeros((count, count - 1, 2)), np.eye(count), np.zeros((count, count)))
        return Influence(self.girder, self.x, statics.Response(*unit))

    def _solve(self, q: Numbers, P: Numbers, T: Numbers) -> tuple[Numbers, Numbers, Numbers, Numbers]:
        girder, system = self.girder, self.girder.system
        length, force, moment = METRE.factor(system), KN.factor(system), KNM.factor(system)
        E, (hw, tw, *_) = steel.moduli(girder), steel.plate_sizes(girder)
        beam = statics.Beam(
            self.x * length,
            (E * steel.second_moments(girder))[self._section],
            (E / steel.SHEAR_RATIO * hw * tw)[self._section],
            [self.station(support.x) for support in girder.supports],
            [self.station(support.x) for support in girder.supports if support.fixed],
            [self.station(x) for x in girder.hinges],
        )
        loads = statics.Loads(q * force / length, P * force, T * moment)
        try:
            V, M, w, R = statics.solve(beam, loads)
        except statics.Mechanism as error:
            raise InputError(
                f"The girder is a mechanism: nothing stops it from moving at x = {listed([error.x / length])} "
                f"{girder.unit}. Under Supports, add a support, make one fixed, or take out a hinge."
            ) from None
        return V / force, M / moment, w / MM.factor(system), R / force


class _Combiner:
    """Turns a code's load combinations into a factor on each permanent action, and on each variable action on each
    span.
    """

    def __init__(self, loaded: _Loaded) -> None:
        self._loaded, self._parts = loaded, loaded.parts
        self.variable: Flags = np.array([part.span is not None for part in loaded.parts], dtype=bool)

    def factors(self, given: Sequence[Combination]) -> list[tuple[str, Numbers]]:
        """Return a list of pairs: a load combination's name, and its factor on each part of the loading.

        A part is one permanent action, or one variable action on one span, and here every span is loaded. Named cases
        such as "wind: uplift" and "wind: down" exclude each other, so a combination appears once for each choice among
        them. Combinations with equal factors appear once.
        """
        cases: dict[str, list[str]] = {}
        for action, case in dict.fromkeys(part[:2] for part in self._parts if part.case):
            cases.setdefault(action, []).append(case)
        if (choices := prod(map(len, cases.values()))) > _MOST_CHOICES:
            raise InputError(
                f"The loads' named cases, such as 'wind: uplift', can be combined in {choices:,} ways, and the limit "
                f"is {_MOST_CHOICES}. Leave out those that cannot govern, or check them in several runs."
            )
        found: dict[tuple[float, ...], str] = {}
        for (name, factors), chosen in product(given, product(*cases.values())):
            acting = dict(zip(cases, chosen, strict=True))
            row = (
                factors.get(part.action, 0.0) if part.case in ("", acting.get(part.action)) else 0.0
                for part in self._parts
            )
            found.setdefault(tuple(round(factor, 9) for factor in row), name)
        return [(name, np.array(row)) for row, name in found.items()]

    def patterned(self, given: Sequence[Combination]) -> tuple[list[str], Numbers]:
        """Return the names of all the load cases, and an array of their factors (case, part of the loading).

        A load case is one of the `given` combinations with one pattern of loaded spans. A part is one permanent action,
        or one variable action on one span.
        """
        loaded = self._loaded
        found: dict[bytes, tuple[str, Numbers]] = {}
        names, factors = zip(*self.factors(given), strict=True)
        _refuse_too_much(len(names), len(loaded.x))
        many = len(loaded.girder.spans) > _MANY_SPANS
        tried = patterns(np.array(factors), self.variable, loaded.V, loaded.M, loaded.R, many)
        for name, rows in zip(names, tried, strict=True):
            for row in rows:
                found.setdefault(row.tobytes(), (name, row))
        _refuse_too_much(len(found), len(loaded.x))
        words = [self.words(name, row) for name, row in found.values()]
        return words, np.array([row for _, row in found.values()])

    def words(self, name: str, factors: Numbers) -> str:
        """Return a load case's name from its factors, such as "6.10: 1.35 dead + 1.5 imposed on spans 1, 3"."""
        groups: dict[str, list[tuple[int, float]]] = {}
        for part, factor in zip(self._parts, factors.tolist(), strict=True):
            groups.setdefault(part.name, []).append((part.span or 0, factor))
        terms = []
        for action, members in groups.items():
            if spans := [span for span, factor in members if factor]:
                factor = max(factor for _, factor in members)
                where = f" on {_span_names(self._loaded.girder, spans)}" if len(spans) < len(members) else ""
                terms.append(f"{action}{where}" if factor == 1 else f"{factor:.4g} {action}{where}")
        return f"{name}: {' + '.join(terms)}" if name and terms else " + ".join(terms) or "no load"

    def extremes(self, effect: Numbers, rows: Sequence[Numbers]) -> tuple[Numbers, Numbers]:
        """Return the greatest and the least value of a force or deflection, over several load combinations.

        `effect` is its value under each part of the loading, which is one permanent action or one variable action on
        one span. `rows` holds each combination's factors on those parts. A variable part acts only where it is adverse.
        """
        shape, effect = effect.shape[1:], effect.reshape(len(effect), -1)
        free = self.variable[:, None]
        high = (np.array(rows) @ np.where(free, np.maximum(effect, 0), effect)).max(axis=0)
        low = (np.array(rows) @ np.where(free, np.minimum(effect, 0), effect)).min(axis=0)
        both = cleaned(np.array([high, low]))
        return both[0].reshape(shape), both[1].reshape(shape)

    def envelope(self, rows: Sequence[Numbers]) -> Envelope:
        """Return the greatest and least shears, moments, deflections and reactions over several load combinations.

        `rows` holds the load factors of each combination. Every pattern of loaded spans is covered.
        """
        loaded = self._loaded
        return Envelope(
            *(x for one in (loaded.V, loaded.M, loaded.w, loaded.R) for x in self.extremes(one, rows))
        )


def _deflections(loaded: _Loaded, combiner: _Combiner, given: Sequence[Combination]) -> Iterator[Deflection]:
    """Yield the greatest deflection, up or down, of each span and overhang under the `given` combinations."""
    girder, rows = loaded.girder, combiner.factors(given)
    held, sagging = {support.x for support in girder.supports}, loaded.sagging()
    for start, end in girder.spans:
        overhang, first = not {start, end} <= held, loaded.station(start)
        w = sagging[:, first : loaded.station(end) + 1]
        worst = Deflection(start, end, overhang, start, 0.0, "")
        for (name, factors), sign in product(rows, (1, -1)):
            total = factors @ np.maximum(sign * w, 0)
            at = int(total.argmax())
            if total[at] > abs(worst.w) * (1 + 1e-9) + 1e-9:
                words = combiner.words(name, factors * (sign * w[:, at] > 0))
                x = float(loaded.x[first + at])
                worst = Deflection(start, end, overhang, x, sign * float(total[at]), words)
        yield worst


def _concentrated(loaded: _Loaded, loads: Sequence[Load]) -> Iterator[tuple[Load, Numbers]]:
    """Yield a pair for each position and height at which concentrated loads act: a `Load` there, and their total force.

    The force is an array, with one unfactored value for each permanent action and for each variable action on each
    span. A line load on a flange that is at most two web depths long counts as a concentrated load at its middle.
    """
    girder = loaded.girder
    groups: dict[tuple[float, Level], list[Load]] = {}
    for load in loads:
        if load.to is not None and load.level != "centre" and load.to - load.x < _PATCH * girder.depth + 1e-9:
            length = load.to - load.x
            force, middle = (load.w + load.w_end) / 2 * length, round(load.x + length / 2, 9)
            load = load._replace(
                x=middle, to=None, force=force, length=round(length * girder.per_position, 6)
            )
        if load.force:
            groups.setdefault((load.x, load.level), []).append(load)
    for (x, level), own in sorted(groups.items()):
        shortest = min((load.length for load in own if load.length is not None), default=None)
        sizes = np.sum([load.force * loaded.shares(load) for load in own], axis=0)
        yield Load("", x, length=shortest, level=level), sizes


def _forces(loaded: _Loaded, loads: Sequence[Load], factors: Numbers, notes: Notes) -> list[Force]:
    """Return a `Force` for each reaction and concentrated load, in order along the girder.

    Each holds its size in every load case, whose load factors are the rows of `factors`. Hold-downs and other
    connections that no check covers are added to `notes.outside`, so that they are listed as not checked.
    """
    girder, found = loaded.girder, []
    reach = _UNDER / METRE.factor(girder.system)
    points = [(load, cleaned(factors @ sizes)) for load, sizes in _concentrated(loaded, loads)]
    reactions = cleaned(factors @ loaded.R)
    for support, R in zip(girder.supports, reactions.T, strict=True):
        above = [F for load, F in points if load.level == "top" and abs(load.x - support.x) <= reach]
        at = loaded.station(support.x)
        for piece in (piece for piece in girder.pieces if piece[0] <= support.x <= piece[1]):
            sizes = R
            if support.x in girder.hinges:
                # Each span has a bearing of its own, and a load over the joint may rest on either.
                sizes = R - factors @ (
                    loaded.V[:, at, 0] if piece[1] == support.x else -loaded.V[:, at - 1, 1]
                )
            # Where the spans lift, the load over a support is greater than the reaction.
            sizes = rounded(np.maximum(np.abs(sizes), np.abs(np.sum(above, axis=0))))
            found.append(
                Force(support.x, piece, sizes, support.length, ("bottom",), True, bool(above), reach)
            )
    for load, sizes in points:
        over = any(abs(load.x - support.x) <= reach for support in girder.supports)
        flanges = () if load.level == "centre" else (load.level,)
        for piece in (piece for piece in girder.pieces if piece[0] <= load.x <= piece[1]):
            if load.level == "top" or not over:
                found.append(
                    Force(load.x, piece, rounded(np.abs(sizes)), load.length, flanges, False, over, reach)
                )
    passing = factors * [part.action not in PERMANENT for part in loaded.parts]
    least = np.minimum(reactions.min(axis=0), cleaned(loaded.steadying() + passing @ loaded.R).min(axis=0))
    lifted = {one.x: -R for one, R in zip(girder.supports, least.tolist(), strict=True) if R < 0}
    notes.add_uplifts(girder, lifted, "the stationary loads")
    outside = {
        "the hold-down": [*lifted],
        "the connection of the fixed support": [one.x for one in girder.supports if one.fixed],
        "the pull on the flange": [
            load.x
            for load, F in points
            if (load.level == "top" and F.min() < 0) or (load.level == "bottom" and F.max() > 0)
        ],
        "the load's connection to the web": [load.x for load, _ in points if load.level == "centre"],
        "the connection that applies a moment": sorted({load.x for load in loads if load.moment}),
    }
    notes.outside += [f"{what} at x = {listed(xs)} {girder.unit}" for what, xs in outside.items() if xs]
    return sorted(found, key=lambda force: (force.x, force.piece))


def analyse(girder: Girder, loading: Loading) -> Effects:
    """Return a girder's forces, reactions and deflections under every combination and pattern of its loads.

    The girder's method decides which code's combinations are used. Raises InputError if the girder is a mechanism,
    has no load, or is too large to analyse.
    """
    if not all(min(section.plates) > 0 for section in girder.sections):
        raise InputError(
            "The forces depend on the girder's stiffness. Give the width and thickness of each flange."
        )
    if not (loading.loads or loading.self_weight or loading.vehicles):
        raise InputError("The girder has no load. Add one under Loads, or count its self-weight.")
    if both := [support.x for support in girder.supports if support.fixed and support.x in girder.hinges]:
        raise InputError(
            f"The support at x = {listed(both)} {girder.unit} is both fixed and a hinge. Make it one or the other."
        )
    loaded = _Loaded(girder, loading)
    combiner, actions = _Combiner(loaded), {part.action for part in loaded.parts}
    designs = {section.entries.get("design") or "LRFD" for section in girder.sections}
    if len(designs) > 1:
        raise InputError(
            "Some sections are designed by ASD and some by LRFD. Choose one for the whole girder."
        )
    code = combinations(girder.method.name, designs == {"ASD"}, loading, actions)
    strength = [one._replace(factors={**one.factors, DESIGN: 1.0}) for one in code.strength]
    (names, factors), whole = combiner.patterned(strength), combiner.factors(strength)

    envelopes = {"strength": combiner.envelope([row for _, row in whole])}
    for name in dict.fromkeys(part.name for part in loaded.parts):
        envelopes[name] = combiner.envelope([np.array([float(part.name == name) for part in loaded.parts])])
    permanent = np.array([float(part.action in PERMANENT) for part in loaded.parts])
    analysis = Analysis(
        loading,
        code.source,
        [combiner.words(name, row) for name, row in whole],
        envelopes,
        cleaned(factors @ loaded.w),
        list(_deflections(loaded, combiner, code.deflection)),
        cleaned(permanent @ loaded.w),
        loaded.self_weight.tolist(),
    )
    # Loads that are already factored do not show what acts in service.
    wanted = code.service if (girder.is_a_bridge or loading.vehicles) and DESIGN not in actions else {}
    service = {
        name: np.array(combiner.extremes(loaded.V if name.startswith("V") else loaded.M, rows))
        for name, given in wanted.items()
        if (rows := [row for _, row in combiner.factors(given)])
    }
    notes = Notes()
    for action in (DESIGN, *VARIABLE):
        cases = list(dict.fromkeys(part.case for part in loaded.parts if part.action == action and part.case))
        if len(cases) > 1:
            notes.taken.append(
                f"These cases of {action} exclude each other, and are never added: {', '.join(cases)}."
            )
    effects = Effects(
        loaded.x,
        names,
        cleaned(np.tensordot(factors, loaded.V, 1)),
        cleaned(np.tensordot(factors, loaded.M, 1)),
        np.ones(len(names), dtype=bool),
        _forces(loaded, loading.loads, factors, notes),
        Heights(np.tensordot(factors, loaded.q.mean(axis=3), 1), np.tensordot(factors, loaded.P, 1)),
        girder.hinges,
        notes,
        service,
        analysis=analysis,
    )
    if not loading.vehicles:
        return effects
    response = statics.Response(loaded.V, loaded.M, loaded.w, loaded.R)
    standing = Standing(response, Heights(loaded.q.mean(axis=3), loaded.P), combiner.variable)
    combining = Combining(code, combiner.factors, combiner.words, loaded.steadying(), loaded.sagging())
    return with_vehicles(effects, analysis, loaded.influence(), standing, combining)
