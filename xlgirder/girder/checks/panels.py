"""The checks of each panel: its web and stiffeners, its welds, shear lag, and a bridge's limits."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from xlgirder.calc import Method
from xlgirder.calc.entries import Array, Entry, Flags, Numbers
from xlgirder.calc.plan import Plan
from xlgirder.girder.checks import running
from xlgirder.girder.checks.layout import Layout
from xlgirder.girder.checks.workings import Indexes, Trials, undominated
from xlgirder.girder.combinations import CONSTRUCTION, SERVICE_II
from xlgirder.girder.effects import compressing, rounded
from xlgirder.girder.model import Girder, taken_by
from xlgirder.methods.codes.fatigue.american import FATIGUE_I

BUCKLING = "lateral buckling"
HOGGING = "The moment is hogging, so the compression flange is the bottom one."
_ANCHOR = "This method assumes an anchored tension field, so this end panel needs a designed end post."
#: Shear lag is ignored while the flange's width is under this share of the length between points of zero moment.
_NO_LAG = 1 / 25
#: The shortest span that the check of web breathing takes. Any below 20 m counts as 20.
_SHORTEST_SPAN = 4
#: The loads that give each of AASHTO's forces in construction and service.
_AASHTO_SERVICE = {
    "V_con": f"{CONSTRUCTION:g} dead",
    "V_fat": f"dead + surfacing + {FATIGUE_I:g} times the fatigue vehicle",
    "M_ser": f"dead + surfacing + {SERVICE_II:g} times the vehicle and any imposed load",
}


class _Rows(NamedTuple):
    """Sets of forces to check on one section, each with its panel, load case and position.

    The rows of one panel follow one another.
    """

    panels: Indexes
    loads: dict[str, Array]
    cases: Indexes | None = None
    x: Numbers | None = None

    @classmethod
    def one_each(cls, chosen: Flags, **loads: Array) -> "_Rows":
        """Return one row of forces to check for each panel that is marked in `chosen`.

        Each of `loads` is an input, such as V_Ed, with a value for every panel of the girder.
        """
        return cls(np.flatnonzero(chosen), {name: values[chosen] for name, values in loads.items()})

    def where(self, kept: Flags) -> "_Rows":
        cases, x = self.cases, self.x
        return _Rows(
            self.panels[kept],
            {name: values[kept] for name, values in self.loads.items()},
            None if cases is None else cases[kept],
            None if x is None else x[kept],
        )


def _trials(
    layout: Layout, method: Method, rows: _Rows, section: int, hogging: bool = False, **extra: Entry
) -> Iterator[Trials]:
    """Yield batches of inputs for checking panels of one section by `method`, under the forces in `rows`.

    The panels in a batch have the same longitudinal stiffeners, and are alike in being end or interior panels, and in
    being stiffened or not.
    """
    shared = layout.girder.entries(method, section, hogging) | extra
    remarks = (HOGGING,) if hogging else ()
    for panels, flats in running.by_panel(layout, method, section, hogging):
        own = rows.where(panels[rows.panels])
        yield from _by_kind(layout, method, own, section, shared | flats.entries, remarks + flats.remarks)


def _by_kind(
    layout: Layout,
    method: Method,
    rows: _Rows,
    section: int,
    shared: dict[str, Entry],
    remarks: tuple[str, ...],
) -> Iterator[Trials]:
    """Yield a batch of inputs for checking each kind of panel in `rows` by `method`.

    The kinds are end panels with no stiffener at the girder's end, other end panels, and interior panels.
    """
    for at_end, is_open in ((True, True), (True, False), (False, False)):
        own = rows.where(((layout.at_end == at_end) & (layout.open == is_open))[rows.panels])
        if not len(own.panels):
            continue
        place: dict[str, Entry] = {"panel": "end" if at_end else "interior"}
        if "panel" not in method.inputs and not at_end:
            place = {"end_post": "rigid"}
        loads = {name: values for name, values in own.loads.items() if name in method.inputs}
        if is_open:
            place |= dict.fromkeys(("bt", "tp", "end_post", "post_e", "post_area"))
            loads.pop("anchors", None)
        else:
            loads["a"] = layout.a[own.panels]
        assumed = at_end and method is layout.girder.method and not method.slow
        assumed = assumed and not {"panel", "end_post"} & method.inputs.keys()
        told = (*remarks, _ANCHOR) if assumed else remarks
        entries = taken_by(method, shared | place)
        yield Trials(method, layout.panels, own.panels, entries, loads, section, own.cases, told, x=own.x)


def _senses(layout: Layout, moments: Numbers) -> Iterator[tuple[int, bool, Flags, Numbers]]:
    """Yield each cross-section of the girder once for sagging and once for hogging, with the panels to check for each.

    Each item is the section's number, whether the moment hogs, a mask of the panels, and the size of the moments of
    that sense. A symmetric section is yielded only once, with the moments of both senses.
    """
    sagging, hogging, either = compressing(moments, False), compressing(moments, True), np.abs(moments)
    for section, present in enumerate(layout.holding):
        if layout.girder.sections[section].symmetric:
            yield section, False, present, either
        else:
            sags, hogs = layout.greatest(sagging, section), layout.greatest(hogging, section)
            yield section, False, present & ((sags > 0) | (hogs == 0)), sagging
            yield section, True, present & (hogs > 0), hogging


def _together(layout: Layout, section: int, acts: Flags, M: Numbers, M_panel: Numbers) -> _Rows:
    """Return the pairs of shear and moment that could govern in each panel marked in `acts`, as rows to check.

    A design code takes a shear and a moment that act at one cross-section. A research method is a mechanism of the
    whole panel, so it takes the greatest shear and the greatest moment of each load case. `M_panel` is the greatest
    moment anywhere in the panel, with the axes (case, panel).
    """
    found = []
    for panel in np.flatnonzero(acts).tolist():
        first, last = layout.cells[panel : panel + 2]
        cells = first + np.flatnonzero(layout.present[section, first:last])
        shears, moments = (values[:, cells].reshape(len(values), -1) for values in (layout.V, M))
        every, at_shear, at_moment = np.arange(len(shears)), shears.argmax(axis=1), moments.argmax(axis=1)
        V_peak, M_peak = shears[every, at_shear], moments[every, at_moment]
        if layout.details:
            # Only a point with more shear than the greatest moment has, and the reverse, can govern.
            high, steep = M_peak.argmax(), V_peak.argmax()
            cases, points = np.nonzero(
                (shears >= shears[high, at_moment[high]]) & (moments >= moments[steep, at_shear[steep]])
            )
            kept = undominated(shears[cases, points], moments[cases, points])
            peaks = undominated(V_peak, M_panel[:, panel])
            cases, points = np.append(peaks, cases[kept]), np.append(at_shear[peaks], points[kept])
            pair = shears[cases, points], moments[cases, points]
        else:
            M_peak[layout.effects.unswept :] = M_peak.max()
            cases = undominated(rounded(V_peak), rounded(M_peak))
            points, pair = at_shear[cases], (V_peak[cases], M_peak[cases])
        found.append((np.full(len(cases), panel), cases, layout.x[cells[points // 2] + points % 2], *pair))
    panels, cases, x, V, M = map(np.concatenate, zip(*found, strict=True))
    loads = {"V_Ed": rounded(V), "M_Ed": rounded(M), "M_panel": M_panel[cases, panels]}
    return _Rows(panels, loads, cases, x if layout.details else None)


@cache
def _buckling_shear(method: Method) -> Plan:
    return Plan(method.trace, [method.trace.steps["V_cr"], method.trace.inputs["phi_v"]], warnings=False)


def using_a_field(layout: Layout) -> Flags | None:
    """Return which interior panels carry more than their buckling shear, and so rely on a tension field.

    The result is None unless the method limits the end panel beside such a panel, as AASHTO does.
    """
    method, found = layout.girder.method, np.zeros(len(layout.a), dtype=bool)
    if "anchors" not in method.inputs:
        return None
    plan = _buckling_shear(method)
    for section, present in enumerate(layout.holding):
        V = layout.greatest(layout.V, section)
        for trials in _trials(layout, method, _Rows.one_each(present & ~layout.at_end), section):
            run = plan.run(trials.entries, layout.girder.system)
            found[trials.at] |= V[trials.at] > run[plan.results[1]] * run.shown(plan.results[0])
    return found


def _anchors(layout: Layout) -> Flags | None:
    """Return a mask of the end panels that anchor a neighbour's tension field, or None if the method has no such rule.

    In a search for stiffener positions, the neighbours are not yet known, so every end panel is marked.
    """
    field = using_a_field(layout)
    if field is None or layout.on_trial:
        return None if field is None else layout.at_end
    found: Flags = layout.at_end & (np.append(field[1:], False) | np.append(False, field[:-1]))
    return found


def _plates(layout: Layout, method: Method) -> Iterator[tuple[dict[str, Entry], Flags]]:
    """Yield each distinct size of transverse stiffener as calc sheet inputs, with a mask of the panels beside it."""
    plates = [tuple(taken_by(method, stiffener.plate).items()) for stiffener in layout.stiffeners]
    for plate in dict.fromkeys(plates):
        alike = np.array([one == plate for one in plates])
        yield dict(plate), alike[layout.first] | alike[layout.last]


def webs(layout: Layout) -> Iterator[Trials]:
    """Yield the inputs for checking each web panel by the girder's method, with the stiffener on each side.

    In a search for stiffener positions, each candidate panel pairs its greatest shear with its greatest moment,
    which is on the safe side.
    """
    girder, anchors = layout.girder, _anchors(layout)
    method, plates = girder.method, list(_plates(layout, girder.method))
    elsewhere = (BUCKLING,) if layout.details and girder.restraints is not None else ()
    M_panel = layout.by_case(np.abs(layout.M))
    # A moving vehicle's envelope does not show the moment elsewhere in the panel, so it takes the greatest of any
    # case.
    M_panel[layout.effects.unswept :] = M_panel.max(axis=0)
    for section, hogging, acts, M in _senses(layout, layout.M):
        if not acts.any():
            continue
        if layout.on_trial:
            V_Ed, M_Ed = layout.greatest(layout.V, section), layout.greatest(M, section)
            rows = _Rows.one_each(acts, V_Ed=V_Ed, M_Ed=M_Ed, M_panel=layout.greatest(np.abs(layout.M)))
        else:
            rows = _together(layout, section, acts, M, M_panel)
        if anchors is not None:
            rows.loads["anchors"] = np.where(anchors[rows.panels], "yes", "no")
        # The stiffeners of the almost unloaded web behind an end bearing are not checked.
        unsized: dict[str, Entry] = dict.fromkeys(("bt", "tp") if layout.details else ())
        for trials in _trials(
            layout, method, rows.where(layout.idle[rows.panels]), section, hogging, **unsized
        ):
            yield trials._replace(elsewhere=(*elsewhere, "stiffener"))
        for plate, beside in plates:
            own = rows.where((beside & ~layout.idle)[rows.panels])
            if len(own.panels):
                flat = girder.stiffener_entries(section, plate)
                for trials in _trials(layout, method, own, section, hogging, **flat):
                    yield trials._replace(elsewhere=elsewhere)


def _under_greatest_shear(layout: Layout, section: int, chosen: Flags) -> _Rows:
    """Return a row to check for each panel marked in `chosen`, with its greatest shear and that shear's load case.

    Only the part of the panel that has the cross-section numbered `section` counts.
    """
    rows = _Rows.one_each(chosen, V_Ed=layout.greatest(layout.V, section))
    if layout.on_trial:
        return rows
    by_case = layout.by_case(layout.V * layout.present[section, :, None])
    return rows._replace(cases=by_case.argmax(axis=0)[chosen])


def flange_welds(layout: Layout) -> Iterator[Trials]:
    """Yield the inputs for checking the web-to-flange welds of each panel under its greatest shear."""
    if layout.details:
        for section, present in enumerate(layout.holding):
            yield from _trials(
                layout, layout.details.weld, _under_greatest_shear(layout, section, present), section
            )


def stiffener_welds(layout: Layout) -> Iterator[Trials]:
    """Yield the inputs for checking the welds of each sized intermediate stiffener, in the panels beside it."""
    if not layout.details:
        return
    girder, method = layout.girder, layout.details.stiffener_weld
    alike: dict[tuple[tuple[str, Entry], ...], Flags] = {}
    for at, stiffener in enumerate(layout.stiffeners):
        if stiffener.kind not in ("bearing", "none"):
            key = tuple((stiffener.plate | stiffener.joint).items())
            alike.setdefault(key, np.zeros(len(layout.stiffeners), dtype=bool))[at] = True
    for section, present in enumerate(layout.holding):
        rows = _under_greatest_shear(layout, section, present & ~layout.idle & ~layout.open)
        for plate, nodes in alike.items():
            own = rows.where((nodes[layout.first] | nodes[layout.last])[rows.panels])
            if len(own.panels) and (girder.entries(method, section) | dict(plate)).get("bt"):
                flat = girder.stiffener_entries(section, dict(plate))
                yield from _trials(layout, method, own, section, False, F_Ed=0.0, **flat)


def lag_lengths(girder: Girder) -> Iterator[tuple[float, float, float, str]]:
    """Yield each region of the girder for shear lag, by EN 1993-1-5 Figure 3.1.

    Each item is the region's start and end, the length L_e between zero moments, and "sagging", "hogging" or
    "cantilever". Lengths are in metres or feet.
    """
    held = {support.x: support for support in girder.supports}
    spans = [(start, end) for start, end in girder.spans if start in held and end in held]
    before, after = {end: end - start for start, end in spans}, {start: end - start for start, end in spans}
    continuous = {x for x in held if held[x].fixed or (x in before and x in after and x not in girder.hinges)}
    overhangs = [one for one in girder.spans if held and one not in spans and one[1] - one[0] > girder.depth]
    hogging = continuous.union(*overhangs)
    for start, end in spans:
        share = {0: 1, 1: 0.85, 2: 0.7}[len(hogging & {start, end})]
        yield start, end, share * (end - start), "sagging"
    for x in continuous & {*before, *after}:
        left, right = before.get(x, 0), after.get(x, 0)
        # A fixed end is like a support between a span and its mirror image.
        yield x - left / 4, x + right / 4, ((left or right) + (right or left)) / 4, "hogging"
    for start, end in overhangs:
        yield start - before.get(start, 0) / 4, end + after.get(end, 0) / 4, 2 * (end - start), "cantilever"


def shear_lag(layout: Layout) -> Iterator[Trials]:
    """Yield the inputs for the shear lag check of each panel, under its greatest sagging and hogging moments.

    The check applies only where a flange is wider than 1/25 of the length between points of zero moment.
    """
    girder, method = layout.girder, layout.details.shear_lag if layout.details else None
    if method is None:
        return
    middles = (layout.x[:-1] + layout.x[1:]) / 2
    senses = {hogging: compressing(layout.M, hogging).max(axis=2) for hogging in (False, True)}
    for start, end, length, region in lag_lengths(girder):
        L_e, within = round(length * girder.per_position, 6), (start < middles) & (middles < end)
        for section, given in enumerate(girder.sections):
            cells = within & layout.present[section]
            if not cells.any() or max(given.plates.bf_top, given.plates.bf_bot) <= _NO_LAG * L_e:
                continue
            for hogging, moments in senses.items():
                M = rounded(np.maximum.reduceat(moments * cells, layout.cells[:-1], axis=1))
                rows = _Rows.one_each(M.max(axis=0) > 0, M_Ed=M.max(axis=0))
                rows = rows._replace(cases=M.argmax(axis=0)[rows.panels])
                turned = hogging and not given.symmetric
                yield from _trials(layout, method, rows, section, turned, L_e=L_e, region=region)


def _shortest_spans(layout: Layout) -> Numbers:
    """Return the length of the shortest span that each panel lies in, for the check of web breathing.

    A shorter span asks for a stockier web. The result is at least 4, in metres or feet.
    """
    girder = layout.girder
    found: Numbers = np.full(len(layout.a), girder.end - girder.start)
    for start, end in girder.spans:
        within = (layout.ends > start) & (layout.starts < end)
        found[within] = np.minimum(found[within], end - start)
    return np.maximum(found, _SHORTEST_SPAN)


def service(layout: Layout) -> Iterator[Trials]:
    """Yield the inputs for checking each panel against a bridge's limits in construction and service.

    By EN 1993 these limits apply only if the girder is a bridge, has vehicles, or has forces in service from a table.
    """
    method = layout.details.service if layout.details else None
    if method is None:
        return
    given = {
        name: layout.cut(values) for name, values in layout.effects.service.items() if name in method.inputs
    }
    analysis, is_a_bridge = layout.effects.analysis, layout.girder.is_a_bridge
    vehicles = analysis.loading.vehicles if analysis else ()
    if not given and not is_a_bridge and not vehicles:
        return
    is_a_runway = vehicles and not is_a_bridge and not any(one.standard for one in vehicles)
    carries: dict[str, Entry] = {"bridge": "crane"} if is_a_runway else {}
    how = []
    if analysis and layout.girder.method.name == "aashto":
        how = [f"{name} is the greatest in the panel under {_AASHTO_SERVICE[name]}." for name in given]
    bent = "M_ser" in given
    moments = given.pop("M_ser", np.zeros_like(layout.M[:1]))
    for section, hogging, acts, M in _senses(layout, moments):
        loads = {name: layout.greatest(np.abs(values), section) for name, values in given.items()}
        if bent:
            loads["M_ser"] = layout.greatest(M, section)
        rows = _Rows.one_each(acts, **loads, span=_shortest_spans(layout))
        for trials in _trials(layout, method, rows, section, hogging, **carries):
            yield trials._replace(remarks=(*trials.remarks, *how))
