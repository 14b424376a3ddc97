"""Chooses the fewest transverse stiffeners with which a girder passes every check that stiffeners can help.

Every panel between two possible positions is checked, and the shortest chain of passing panels is taken. A panel is
at least 0.3 web depths long, and at most 3 unless the method allows an unstiffened web.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlgirder.calc.entries import Flags, Numbers
from xlgirder.calc.expr import not_above
from xlgirder.errors import InputError
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.checks import line_loads, panels, wheels
from xlgirder.girder.checks.bearings import bearings
from xlgirder.girder.checks.layout import Layout, completed, stiffener_under
from xlgirder.girder.checks.panels import BUCKLING
from xlgirder.girder.checks.workings import Indexes, Trials, ratios_plan
from xlgirder.girder.design.flats import USUAL, sized
from xlgirder.girder.design.replay import HOLDS, each_with
from xlgirder.girder.design.symmetry import is_symmetric, mirrored
from xlgirder.girder.effects import Effects, Force
from xlgirder.girder.model import Girder, Stiffener, listed, size
from xlgirder.remedies import either
from xlgirder.sizing.search import SPACING

#: What a panel costs. It is more than any sum of utilisations, so that the count of panels comes first.
_PANEL = 1000.0
#: Whether a panel of the kind in the row may be followed by one of the kind in the column. The kinds are plain,
#: an end panel too long to anchor a tension field, and a panel that leans on its tension field.
_MAY_FOLLOW = np.array([[1, 1, 1], [1, 1, 0], [1, 0, 1]], dtype=bool)

#: The default spacing of possible stiffener positions, in metres and feet, and the most such positions.
_GRID, _MOST_PLACES = {"SI": 0.1, "US": 0.25}, 800
_LONG_END, _NO_RESULT, _INTERACTION = "end panel length", "", "shear and bending"


class Ways(NamedTuple):
    """The web panels that a search for stiffener positions may choose from, as pairs of numbered positions.

    Each panel runs from the position `first` to the position `last`. A choice of stiffeners is a chain of these
    panels from position 0 to position `goal`, which is the girder's right end, or its middle if it is symmetric.
    """

    first: Indexes
    last: Indexes
    #: How many panels each stands for. It is two where the panel has a mirror image.
    counts: Indexes
    goal: int


class Route(NamedTuple):
    """A choice of stiffener positions, as a chain of adjoining panels from the girder's left end.

    `cost` measures how highly the panels are utilised, and decides between chains with equally many panels.
    """

    #: The index of the furthest stiffener that can be reached, and the indexes of the panels that lead there.
    reached: int
    panels: list[int]
    cost: float


def _cheapest(ways: Ways, kinds: Indexes, usable: Flags, costs: Numbers, add: bool) -> Route:
    """Return the chain of adjoining `usable` panels that reaches furthest from the girder's left end.

    Of such chains, it has the fewest panels and then the least cost. The cost is the sum of its panels' `costs` if
    `add` is true, and otherwise the greatest of them. `kinds` keeps an overlong end panel from adjoining a panel that
    relies on its tension field.
    """
    size = ways.goal + 1
    chosen = np.flatnonzero(usable)
    chosen = chosen[np.argsort(ways.last[chosen], kind="stable")]
    bounds = np.searchsorted(ways.last[chosen], np.arange(size + 1))
    score, came = np.full((size, 3), np.inf), np.zeros((size, 3, 2), dtype=int)
    score[0, 0] = 0
    for node in range(1, size):
        into = chosen[bounds[node] : bounds[node + 1]]
        options = np.where(_MAY_FOLLOW.T[kinds[into]], score[ways.first[into]], np.inf)
        before = options.min(axis=1)
        reached = np.isfinite(before)
        into, options, before = into[reached], options[reached], before[reached]
        total = _PANEL * ways.counts[into] + (
            before + costs[into] if add else np.maximum(before, before // _PANEL * _PANEL + costs[into])
        )
        for kind in set(kinds[into].tolist()):
            best = int(np.argmin(np.where(kinds[into] == kind, total, np.inf)))
            score[node, kind], came[node, kind] = total[best], (into[best], options[best].argmin())
    node = furthest = int(np.flatnonzero(np.isfinite(score).any(axis=1))[-1])
    kind, panels = score[node].argmin(), []
    cost = float(score[node, kind] % _PANEL)
    while node:
        panel, kind = came[node, kind].tolist()
        node = int(ways.first[panel])
        panels.append(panel)
    return Route(furthest, panels[::-1], cost)


def best_route(ways: Ways, used: Numbers, long_end: Flags, field: Flags) -> Route:
    """Return the chain of fewest passing panels along the girder, and of those the one whose worst panel is least used.

    `used` is each candidate panel's utilisation. An end panel marked in `long_end` may not adjoin a panel marked in
    `field`, which relies on its tension field. If no chain reaches the last stiffener, the one that reaches furthest
    is returned.
    """
    kinds = (np.where(long_end, 1, 0) + np.where(field, 2, 0)).astype(np.intp)
    first = _cheapest(ways, kinds, used <= 1, used, add=False)
    if first.reached < ways.goal:
        return first
    # Many chains share their worst panel. Of those, take the one that is most evenly used.
    return _cheapest(ways, kinds, used <= min(first.cost + 1e-9, 1), used**4, add=True)


class Adding(NamedTuple):
    """The rule for adding stiffeners: where they may stand, and what they are like."""

    #: Their positions are multiples of this length. None takes the default.
    grid: float | None = None
    #: A stiffener whose kind and size they copy, and the length of girder in which they may stand.
    like: Stiffener = Stiffener(0.0)
    start: float = -np.inf
    end: float = np.inf


def _places(girder: Girder, adding: Adding, symmetric: bool) -> Numbers:
    """Return the evenly spaced positions at which a stiffener may be added.

    On a symmetric girder they are measured from both ends, and include the middle. Raises InputError if the grid is
    so fine that it gives over 800 positions.
    """
    length, usual = girder.end - girder.start, _GRID[girder.system]
    finest = max(length / _MOST_PLACES, girder.depth / 2 if girder.method.slow else 0)
    grid = adding.grid or usual * np.ceil(finest / usual)
    if length / grid > _MOST_PLACES * (1 + 1e-9):
        raise InputError(
            f"{either('--grid', 'A grid of')} {grid:g} gives over {_MOST_PLACES} places for stiffeners. "
            f"Give {length / _MOST_PLACES:.3g} or more."
        )
    along = np.arange(0, length, grid)
    if symmetric:
        half = along[along < length / 2 - 1e-6]
        along = np.concatenate([half, [length / 2], length - half[::-1]])
    places: Numbers = (girder.start + along).round(9)
    return places[(adding.start <= places) & (places <= adding.end)]


def _candidates(kept: Layout, adding: Adding) -> tuple[Layout, Ways]:
    """Return every panel that could lie between two possible stiffener positions, in two forms.

    The `Layout` has the panels' forces, and the `Ways` has the numbers of the positions at their ends. All are
    listed, since a shorter panel need not be stronger. No panel runs past a stiffener of `kept`, which must stay. A
    symmetric girder has only the panels of its left half, and those that are centred on its middle.
    """
    girder, fixed, depth = kept.girder, kept.nodes, kept.girder.depth
    start, end = max(adding.start, girder.start), min(adding.end, girder.end)
    symmetric = abs(mirrored(girder, start) - end) < 1e-6 and is_symmetric(
        girder, kept.effects, kept.stiffeners
    )
    places, shortest = _places(girder, adding, symmetric), SPACING.strong * depth - 1e-9
    clear = np.abs(places[:, None] - fixed).min(axis=1) > shortest
    added = (adding.like._replace(x=x, proposed=True) for x in places[clear].tolist())
    stiffeners = sorted([*kept.stiffeners, *added], key=lambda one: one.x)
    nodes, goal = np.array([one.x for one in stiffeners]), len(stiffeners) - 1
    first, last = np.triu_indices(len(nodes), 1)
    stretch, length = np.searchsorted(fixed, nodes, side="right"), nodes[last] - nodes[first]
    longest = SPACING.weak * depth if girder.method.inputs["a"].required else np.inf
    whole = np.isin(nodes[first], fixed) & np.isin(nodes[last], fixed)
    possible = (stretch[first] == stretch[last - 1]) & ((length <= longest + 1e-9) | (last == first + 1))
    possible &= whole | (length >= shortest)
    counts = np.ones(len(first), np.intp)
    if symmetric:
        counts[2 * last <= goal] = 2
        possible &= (2 * last <= goal) | (first + last == goal)
        goal = (goal + 1) // 2
    first, last = first[possible], last[possible]
    ways = Ways(first, np.minimum(last, goal), counts[possible], goal)
    return Layout(girder, kept.effects, stiffeners, (first, last)), ways


def _thrusts(layout: Layout, kept: Layout) -> Iterator[Trials]:
    """Yield the inputs for checking each sized bearing stiffener under a load, with a row for each panel beside it.

    The panels are the candidates of a search for stiffener positions. Each would add a different thrust from its
    tension field to the load. Stiffeners at supports are left out.
    """
    for bearing in bearings(kept):
        stiffener = bearing.stiffener
        if bearing.force.support or not (bearing.stiffened and stiffener and stiffener.bt):
            continue
        beside = np.flatnonzero((layout.starts == stiffener.x) | (layout.ends == stiffener.x))
        for trials in bearing.on_stiffener(stiffener):
            if "a_field" in trials.method.inputs:
                own = {"a": layout.a[beside], "a_field": layout.a[beside], "V_Ed": layout.shear[beside]}
                yield trials._replace(at=beside, shared=trials.shared | {"F_Ed": bearing.force.F}, own=own)


def _utilisations(layout: Layout, kept: Layout) -> dict[str, Numbers]:
    """Return a dict from each check's name to an array of the utilisation of every candidate panel in `layout`.

    A limit on sizes that is met counts as 0. `kept` has the stiffeners that must stay. The extra key `_NO_RESULT`
    holds infinity for a panel that the method refuses.
    """
    found: dict[str, Numbers] = {}
    own = (
        *panels.webs(layout),
        *panels.flange_welds(layout),
        *panels.service(layout),
        *wheels.on_trial(layout),
        *line_loads.heavy_line_loads(layout),
    )
    for trials in (*own, *_thrusts(layout, kept)):
        run = ratios_plan(trials.method).run(trials.entries, layout.girder.system)
        ratios = {_NO_RESULT: np.where(np.isnan(run[trials.method.results["utilisation"]]), np.inf, 0)}
        for check in trials.method.checks:
            ratio = np.nan_to_num(run[check.counted])
            ratio = np.where(not_above(ratio, 1), 0, ratio) if check.rule else ratio
            ratios[check.name] = np.maximum(ratios.get(check.name, 0), ratio)
        for name, ratio in ratios.items():
            np.maximum.at(found.setdefault(name, np.zeros(len(layout.a))), trials.at, ratio)
    return found


def _beyond_help(ways: Ways, passes: Flags) -> Flags:
    """Return a mask of the candidate panels that include some point of the girder which no passing panel covers.

    No spacing of stiffeners can meet the check at such a point.
    """
    size = ways.goal + 1
    covering = np.bincount(ways.first[passes], minlength=size) - np.bincount(
        ways.last[passes], minlength=size
    )
    hopeless = np.append(0, np.cumsum(np.cumsum(covering)[:-1] == 0))
    found: Flags = hopeless[ways.last] > hopeless[ways.first]
    return found


def _route(spans: Layout, ways: Ways, ratios: dict[str, Numbers], long_end: Flags) -> list[int]:
    """Return the indexes of the fewest stiffeners with which the panels pass, among the possible ones in `spans`.

    `ratios` is a dict from each check's name to the candidate panels' utilisations. Where the checks cannot all be
    met, the worst is set to zero there and the search is repeated. `long_end` marks the end panels that are too long
    to anchor a tension field. Raises InputError if no chain of panels spans the girder even then.
    """
    field, none = panels.using_a_field(spans), np.zeros(len(spans.first), dtype=bool)
    while True:
        used = np.max([none, *ratios.values()], axis=0)
        route = best_route(ways, used, long_end, none if field is None else field)
        if route.reached == ways.goal:
            nodes, last = {0, *spans.last[route.panels].tolist()}, len(spans.stiffeners) - 1
            return sorted(nodes | {last - at for at in nodes if ways.goal < last})
        # Each check can be met there, but not all at once, or not from a stiffener that can be reached.
        onward = np.flatnonzero((ways.first <= route.reached) & (ways.last > route.reached))
        if used[onward].max(initial=0) > 1:
            failing = onward[used[onward] > 1]
            nearest = failing[used[failing].argmin()]
            ratios[max(ratios, key=lambda name: ratios[name][nearest])][onward] = 0
        elif long_end.any():
            long_end = none
        else:
            raise InputError(
                f"The grid of stiffener positions has no place for the next stiffener after x = "
                f"{spans.stiffeners[route.reached].x:.10g} {spans.girder.unit}. Give a finer grid."
            )


def _without_idle(kept: Layout, spans: Layout, ways: Ways, others: Numbers, nodes: list[int]) -> list[int]:
    """Return the chosen stiffeners' indexes `nodes`, less any added stiffener that an exact check shows to be needless.

    The search checks shear with bending by pairing each panel's greatest shear with its greatest moment, which can
    ask for too many stiffeners. `others` is each candidate panel's utilisation in all the other checks.
    """
    last, symmetric = len(spans.stiffeners) - 1, ways.goal < len(spans.stiffeners) - 1
    for node in list(nodes):
        if spans.nodes[node] in kept.nodes or node not in nodes:
            continue
        fewer = [at for at in nodes if at != node and not (symmetric and at == last - node)]
        at = int(np.searchsorted(fewer, node))
        joined = (spans.first == fewer[at - 1]) & (spans.last == fewer[at])
        if joined.any() and others[joined][0] <= 1:
            layout = Layout(kept.girder, kept.effects, [spans.stiffeners[n] for n in fewer])
            if _utilisations(layout, kept)[_INTERACTION][at - 1] <= 1:
                nodes = fewer
    return nodes


def _layout(kept: Layout, adding: Adding) -> list[Stiffener]:
    """Return the stiffeners of `kept`, with the fewest added that make the panels pass.

    A check that no spacing can meet is set aside, so that the stiffeners still meet the other checks.
    """
    spans, ways = _candidates(kept, adding)
    ratios = _utilisations(spans, kept)
    paired = _INTERACTION in ratios and bool((ratios[_INTERACTION] > 1).any())
    if paired:
        # A candidate panel pairs its greatest shear and moment. A panel between two kept stiffeners has exact
        # results.
        whole = np.isin(spans.starts, kept.nodes) & np.isin(spans.ends, kept.nodes)
        exact = _utilisations(kept, kept)[_INTERACTION]
        ratios[_INTERACTION][whole] = exact[np.searchsorted(kept.starts, spans.starts[whole])]
    long_end = ratios.pop(_LONG_END, np.zeros(len(spans.first))) > 1
    ratios.pop(BUCKLING, None)
    ratios = {name: np.where(_beyond_help(ways, ratio <= 1), 0, ratio) for name, ratio in ratios.items()}
    nodes = _route(spans, ways, ratios, long_end)
    if paired:
        others = np.max([ratio for name, ratio in ratios.items() if name != _INTERACTION], axis=0)
        nodes = _without_idle(kept, spans, ways, others, nodes)
    return [spans.stiffeners[at] for at in nodes]


def _crushing(layout: Layout, kept: Sequence[Stiffener], panel: float | None = None) -> list[Force]:
    """Return the reactions and concentrated loads under which the unstiffened web fails.

    A force that stands on one of the stiffeners `kept` is left out. If `panel` is given, the web is checked as if
    each panel had that length, in mm or inches.
    """
    bare = [one for one in bearings(layout) if not one.stiffened and not stiffener_under(one.force, kept)]
    trials = (rows for one in bare for rows in one.checks() if isinstance(rows, Trials))
    workings = [rows.working(row, layout.effects.names) for rows in trials for row in range(len(rows.at))]
    lengths = [panel or size(one.entries, "a") for one in workings]
    varied = [
        {"a": np.array([a])} if a else {"tw": np.array([one.entries["tw"]])}
        for one, a in zip(workings, lengths, strict=True)
    ]
    used = each_with(workings, varied, lambda _: True, layout.girder.system)
    failing = {one.place for one, ratio in zip(workings, used, strict=True) if ratio[0] > HOLDS}
    return [one.force for one in bare if one.place in failing]


def arranged(girder: Girder, effects: Effects, adding: Adding) -> Layout:
    """Return the girder divided into panels by its own stiffeners and by the fewest added ones with which it passes.

    Each support gets a stiffener. So does each concentrated load, unless the user gave its position and a design code
    shows that the unstiffened web carries it. A check that no spacing can meet is ignored.
    """
    kept = completed(girder, effects, [one for one in girder.stiffeners if one.kind != "none"])
    given = Layout(girder, effects, kept)
    wanted = [force for force in effects.forces if force.support or not (force.described and given.details)]
    # A load needs a stiffener if the web fails under it even in the shortest panel.
    wanted += _crushing(given, kept, SPACING.strong * girder.depth * girder.per_position)
    while True:
        for force in wanted:
            if not stiffener_under(force, kept):
                kept = completed(girder, effects, [*kept, Stiffener(force.x, proposed=True)])
        layout = Layout(girder, effects, _layout(Layout(girder, effects, kept), adding))
        if not (wanted := _crushing(layout, kept)):
            return layout


def propose(girder: Girder, effects: Effects, grid: float | None = None) -> Assessment:
    """Add the fewest stiffeners with which the girder passes, and return the results of checking it with them.

    Intermediate stiffeners stand at multiples of `grid` metres or feet. Under a design code, each stiffener with no
    size gets the lightest flat bar that passes. The result still fails any check that no stiffeners can meet.
    """
    stiffeners = sized(arranged(girder, effects, Adding(grid)), USUAL[girder.system]).stiffeners
    return Assessment(replace(girder, stiffeners=stiffeners), effects)


def advice(result: Assessment) -> list[str]:
    """Return a sentence for each check that still fails with the proposed stiffeners, saying what else must change.

    One more sentence lists any bearing stiffeners for which no flat bars are strong enough.
    """
    found = []
    for finding in (one for one in result.governing if one.check.status == "FAIL"):
        name, place = finding.check.name, finding.place
        if name.startswith("fatigue") and name != "fatigue shear":
            found.append(
                f"The proposed stiffeners take no account of {name}, which fails in {place.name}, x = "
                f"{place.where} {result.girder.unit}. Choose a better detail, or lower its stress."
            )
            continue
        if name.startswith((BUCKLING, "elastic buckling")):
            remedy = "closer restraints or another flange"
        elif "weld" in name:
            remedy = "a larger weld"
        elif name.startswith(("stiffener", "end post")):
            remedy = "another stiffener plate"
        else:
            remedy = "another plate"
        found.append(
            f"No spacing of stiffeners passes {name} in {place.name}, x = {place.where} {result.girder.unit}: "
            f"only {remedy} will do."
        )
    unsized = [one.x for one in result.stiffeners if one.kind == "bearing" and one.bt is None]
    if unsized and result.layout.details:
        found.append(
            f"No pair of flats within the flanges carries the force at x = {listed(unsized)} {result.girder.unit}: "
            "only a wider flange or a built-up bearing stiffener will do."
        )
    return found
