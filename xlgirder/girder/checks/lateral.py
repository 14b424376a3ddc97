"""Checks each length of flange between restraints for lateral buckling, from an analysis of the whole girder."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlgirder.beam import buckling
from xlgirder.calc import KN, KNM, METRE, MM, Method
from xlgirder.calc.entries import Array, Numbers
from xlgirder.calc.plan import Plan
from xlgirder.errors import InputError
from xlgirder.girder import steel
from xlgirder.girder.checks import running
from xlgirder.girder.checks.layout import Layout, stiffener_under
from xlgirder.girder.checks.panels import BUCKLING, HOGGING
from xlgirder.girder.checks.workings import Finding, Place, Trials, compared, left_out
from xlgirder.girder.effects import Force, Heights, compressing, rounded
from xlgirder.girder.model import FLANGES, Flange, Girder, size, taken_by
from xlgirder.methods.codes import sideways
from xlgirder.methods.codes.lengths import C_CR, LATERAL

#: Restraints this close, in millimetres, are continuous.
_CONTINUOUS = 100
#: The share of the buckling factor that is used where a support has no stiffener. On such a girder the solver was 6%
#: above a shell model, and 19% above it with the web held straight at the supports.
_BARE = 0.9
#: Inputs that the buckling analysis replaces, so that the user may not give them too.
_DECIDED = ("Lb", "Cb", "C1", "C2", "C3")
_QUARTERS = ("M_0", "M_A", "M_B", "M_C", "M_1")
_NO_GRADIENT = "The moments are not known to act together, so no benefit is taken from the moment gradient."


class Length(NamedTuple):
    """A length of one flange between its restraints."""

    flange: Flange
    start: float
    end: float
    #: Its length, or zero where the flange is held all along.
    unbraced: float
    #: Whether one of its ends is not held, as at the tip of an overhang.
    free_tip: bool

    @property
    def between_forks(self) -> bool:
        """Whether the length is unbraced and held at both ends, so that it can be analysed alone on fork supports."""
        return bool(self.unbraced) and not self.free_tip


@lru_cache(maxsize=8)
def lengths(girder: Girder, flange: Flange) -> list[Length]:
    """Return the lengths of one flange between its lateral restraints, from left to right.

    A support holds both flanges. A hinge holds neither, but it ends a length.
    """
    held = [(one.start, one.end) for one in girder.restraints or () if flange in one.flanges]
    places = {x for stretch in held for x in stretch} | {support.x for support in girder.supports}
    along = [(start, end) for start, end in held if start < end]
    least, found = _CONTINUOUS / METRE.factor(girder.system), []
    for a, b in pairwise(sorted({girder.start, girder.end, *girder.hinges, *places})):
        continuous = any(start <= a and b <= end for start, end in along)
        ends_held = all(x in places or any(start <= x <= end for start, end in along) for x in (a, b))
        found.append(Length(flange, a, b, 0 if continuous or b - a < least else b - a, not ends_held))
    return found


def _bare_supports(layout: Layout) -> list[Force]:
    """Return the reactions that have no stiffener of any kind to hold the web straight."""
    plates = [one for one in layout.stiffeners if one.kind != "none"]
    return [
        one for one in layout.effects.forces if one.support and not (plates and stiffener_under(one, plates))
    ]


def _member(layout: Layout) -> buckling.Member:
    """Return the girder's sections, braces and stiffeners in N and mm, for the buckling solver.

    Where two sections overlap, each plate takes the lesser size.
    """
    girder, scale, unit = layout.girder, METRE.factor(layout.girder.system), MM.factor(layout.girder.system)
    edges = np.unique([x for segment in girder.segments for x in segment[:2]])
    sizes = np.vstack([steel.plate_sizes(girder), E := steel.moduli(girder), E / steel.SHEAR_RATIO])
    stretches = [
        buckling.Stretch(start, end, *sizes[:, present].min(axis=1).tolist())
        for (start, end), present in zip(
            pairwise((edges * scale).tolist()), girder.present(edges).T, strict=True
        )
    ]
    held = [(one.x, one.x, FLANGES) for one in girder.supports] + [*(girder.restraints or ())]
    bare = {force.x for force in _bare_supports(layout)}
    braces = [
        buckling.Brace(a * scale, b * scale, "top" in on, "bottom" in on, stiffened=a not in bare)
        for a, b, on in held
    ]
    stiffeners = []
    for one in (one for one in layout.stiffeners if one.kind != "none"):
        # A stiffener with no size is taken as the least flat that AASHTO allows.
        least = (50 + girder.depth * scale / 30) / unit
        bt, tp, paired = steel.flat(girder, one) or (least, least / 16, one.kind in ("bearing", "pair"))
        stiffeners.append(buckling.WebStiffener(one.x * scale, bt * unit, tp * unit, paired))
    # Only the root of a cantilever is taken to stop the flanges from turning in plan.
    roots = [
        support.x
        for start, end in girder.pieces
        if len(own := [one for one in girder.supports if start <= one.x <= end]) == 1
        for support in own
        if support.fixed
    ]
    return buckling.Member(
        stretches, braces, stiffeners, [x * scale for x in roots], [x * scale for x in girder.hinges]
    )


def _at_given_heights(layout: Layout) -> Heights:
    """Return each load case's loads, split between the top flange, the shear centre and the bottom flange.

    Where a section gives the load height `zg`, its loads are moved to that height. Each is then replaced by a load at
    the shear centre and a load on the flange that it pushes on, which together have the same effect on buckling.
    """
    girder, effects = layout.girder, layout.effects
    q, P = (values.copy() for values in effects.heights)
    for section, cells in zip(girder.sections, girder.present(effects.x), strict=True):
        if (zg := section.entries.get("zg")) is None:
            continue
        hw, _, bf_top, tf_top, bf_bot, tf_bot = section.plates
        top, bottom = tf_top * bf_top**3, tf_bot * bf_bot**3
        above = tf_top / 2 + (hw + (tf_top + tf_bot) / 2) * bottom / (top + bottom)
        if isinstance(zg, str):
            pressing = lifting = 0.0 if zg == "shear-centre" else 1.0
        else:
            pressing, lifting = zg / above, zg / (section.overall_depth - above)
        stations = np.append(cells, False) | np.append(False, cells)
        for values, chosen in ((q, cells), (P, stations)):
            total = values[:, :, chosen].sum(axis=1)
            down, up = pressing * np.maximum(total, 0), lifting * np.minimum(total, 0)
            values[:, :, chosen] = np.stack([down, total - down - up, up], axis=1)
    return Heights(q, P)


def _loading(layout: Layout) -> buckling.Loading:
    """Return the moments and loads in N and mm for the buckling solver, without the envelopes of moving vehicles."""
    effects, system = layout.effects, layout.girder.system
    scale, force = METRE.factor(system), KN.factor(system)
    q, P = _at_given_heights(layout)
    M, count = effects.M[: effects.unswept], len(effects.x)
    # A rail lifts every load on the top flange, unless the user has given their height.
    rails = [one.vehicle.rail.height for one in effects.wheels if one.vehicle.rail]
    given = any(isinstance(section.entries.get("zg"), float) for section in layout.girder.sections)
    # Each station appears once, or twice where the moment jumps.
    kept = np.ones(2 * count - 2, dtype=bool)
    kept[2::2] = np.abs(M[:, 1:, 0] - M[:, :-1, 1]).max(axis=0) > 1e-6 * np.abs(M).max()
    ends = np.flatnonzero(kept)
    x, loaded = effects.x[(ends + 1) // 2], np.flatnonzero(P.any(axis=(0, 1)))
    return buckling.Loading(
        x * scale,
        M.reshape(len(M), -1)[:, ends] * KNM.factor(system),
        q[:, :, ends[1:] // 2] * (force / scale),
        effects.x[loaded] * scale,
        P[:, :, loaded] * force,
        0.0 if given else max(rails, default=0.0) * MM.factor(system),
    )


def _between(
    member: buckling.Member, loading: buckling.Loading, start: float, end: float
) -> tuple[buckling.Member, buckling.Loading]:
    """Return the buckling solver's model of the girder, and its loading, cut down to the part from `start` to `end`.

    Both positions are in mm.
    """
    part = buckling.Member(
        [
            one._replace(start=max(one.start, start), end=min(one.end, end))
            for one in member.stretches
            if one.start < end and one.end > start
        ],
        [
            one._replace(start=max(one.start, start), end=min(one.end, end))
            for one in member.braces
            if one.start <= end and one.end >= start
        ],
        [one for one in member.stiffeners if start <= one.x <= end],
        [x for x in member.built_in if start <= x <= end],
        [x for x in member.hinges if start < x < end],
    )
    first, last = np.searchsorted(loading.x, [start + 1e-6, end - 1e-6]) - [1, 0]
    points = (start <= loading.points_x) & (loading.points_x <= end)
    stations = slice(first, last + 1)
    return part, buckling.Loading(
        loading.x[stations],
        loading.M[:, stations],
        loading.q[:, :, first:last],
        loading.points_x[points],
        loading.P[:, :, points],
        loading.lift,
    )


def _of_lengths(whole: Numbers, alone: Numbers) -> Numbers:
    """Return the elastic buckling load factor with which each unbraced length is checked, with the axes (case, length).

    `whole` is the whole girder's factor in each load case, and `alone` is each length's factor when cut out on fork
    supports. Each length takes the greater of the two. If the girder's factor is below the weakest length's, all of
    `alone` are first lowered in that proportion.
    """
    weakest = alone.min(axis=1)
    known = np.isfinite(weakest)
    share = np.divide(whole, weakest, out=np.ones(len(whole)), where=known & (whole < weakest))
    found: Numbers = np.maximum(whole[:, None], np.where(known[:, None], alone * share[:, None], 0))
    return found


class Stability:
    """A girder's elastic lateral buckling analysis, as the factors on each load case at which it buckles.

    `factors` has them for the whole girder, and `used` has those with which each length between restraints is
    checked.
    """

    def __init__(self, layout: Layout) -> None:
        girder = layout.girder
        self._scale = scale = METRE.factor(girder.system)
        slight = 1e-6 * np.abs(layout.M).max()
        #: Each length whose flange is ever compressed, its intervals between stations, and the moments that compress
        #: it, with the axes (case, interval).
        self.lengths: list[tuple[Length, slice, Numbers]] = []
        for flange in FLANGES:
            M = compressing(layout.M[: layout.effects.unswept], flange == "bottom")
            M = np.maximum(M[..., 0], M[..., 1])
            for length in lengths(girder, flange):
                cells = slice(*np.searchsorted(layout.x, np.array([length.start, length.end]) - 1e-9))
                if M[:, cells].max(initial=0) > slight:
                    self.lengths.append((length, cells, M[:, cells]))
        #: The buckling factor with which each length is checked, with the axes (case, length).
        self.used: Numbers = np.zeros((layout.effects.unswept, len(self.lengths)))
        self._parts: list[tuple[Numbers, buckling.Buckling]] = []
        member, loading = _member(layout), _loading(layout)
        # A hinge over a support parts the girder into two that buckle each on their own.
        joints = [support.x for support in girder.supports if support.x in girder.hinges]
        for start, end in pairwise([girder.start, *joints, girder.end]):
            own = {at: one for at, (one, _, _) in enumerate(self.lengths) if start <= one.start < end}
            held = {at: (one.start * scale, one.end * scale) for at, one in own.items() if one.between_forks}
            distinct = list(dict.fromkeys(held.values()))
            solved = buckling.solve(*_between(member, loading, start * scale, end * scale), distinct)
            is_bare = any(start <= force.x <= end for force in _bare_supports(layout))
            whole = solved.factors * (_BARE if is_bare else 1)
            self._parts.append((whole, solved))
            self.used[:, list(own)] = whole[:, None]
            if held:
                alone = solved.alone[:, [distinct.index(ends) for ends in held.values()]]
                self.used[:, list(held)] = _of_lengths(whole, alone)
        #: The factor on each case at which the girder first buckles.
        self.factors: Numbers = np.min([whole for whole, _ in self._parts], axis=0)

    @property
    def case(self) -> int:
        """The index of the load case with the least elastic buckling factor."""
        return int(self.factors.argmin())

    def shape(self) -> tuple[Numbers, Numbers, Numbers]:
        """Return the girder's first buckled shape as three arrays: positions, and each flange's sideways movement.

        The top flange comes before the bottom. The shape is that of the load case with the least buckling factor,
        scaled so that the greatest movement is 1.
        """
        x, top, bottom = min(self._parts, key=lambda part: part[0][self.case])[1].shape(self.case)
        return x / self._scale, top, bottom


@lru_cache(maxsize=1)
def stability(layout: Layout) -> Stability | None:
    """Return the girder's lateral buckling analysis, or None if it has no steel code, no restraints or no moments.

    Raises InputError if the unbraced length Lb or a moment factor such as Cb is given as well as restraints, or if
    nothing holds the girder sideways.
    """
    girder = layout.girder
    if girder.method.name not in LATERAL or not layout.effects.has_moments or girder.restraints is None:
        return None
    for name in _DECIDED:
        if any(section.entries.get(name) is not None for section in girder.sections):
            what = "unbraced length" if name == "Lb" else "moment factor"
            raise InputError(
                f"The {what} {name} follows from the restraints and the moments, so it cannot be given too. "
                "Leave it out."
            )
    try:
        return Stability(layout)
    except buckling.LateralMechanism:
        raise InputError(
            "Nothing stops the girder, or a part of it between hinges, from moving sideways or rolling over. Add "
            "a support, or a restraint of both flanges."
        ) from None


@cache
def _uniform(method: Method) -> Plan:
    """Return the compiled calculation of a length's elastic critical moment under uniform bending."""
    return Plan(method.trace, [method.trace.steps["M_cr_0"]], warnings=False)


def _diagram(layout: Layout, length: Length, cells: slice) -> dict[str, Numbers]:
    """Return a dict of the moments at the ends, quarter points and middle of an unbraced length, in each load case.

    The keys are M_0, M_A, M_B, M_C and M_1, and a moment that compresses the length's flange is positive. M_max has
    the greatest size of moment in the length.
    """
    x, M = layout.x[cells.start : cells.stop + 1], layout.M[:, cells]
    places = np.linspace(length.start, length.end, len(_QUARTERS))
    cell = np.clip(np.searchsorted(x, places) - 1, 0, len(x) - 2)
    share = (places - x[cell]) / np.diff(x)[cell]
    values = (M[:, cell, 0] * (1 - share) + M[:, cell, 1] * share) * (1 if length.flange == "top" else -1)
    return dict(zip(_QUARTERS, rounded(values.T + 0.0), strict=True)) | {
        "M_max": rounded(np.abs(M).max(axis=(1, 2)))
    }


def _without_restraints(layout: Layout) -> Iterator[Finding]:
    """Yield a result of "not checked" for loads above the shear centre, if a section gives Lb but not zg.

    Lb is the unbraced length, typed in place of restraints, and zg is the loads' height. Raises InputError if zg is
    above the shear centre and the code's formula cannot allow for that.
    """
    girder = layout.girder
    typed = [section.entries for section in girder.sections if section.entries.get("Lb")]
    heights = [entries.get("zg") for entries in typed]
    high = any(size(entries, "zg") > 0 for entries in typed) or any(
        isinstance(zg, str) and zg != "shear-centre" for zg in heights
    )
    if high and "zg" not in girder.method.inputs:
        raise InputError(
            f"By {girder.method.name}, the load height zg needs the restraints. Give them in place of the unbraced "
            "length (Lb), or leave zg out and allow for the loads' height in the moment factor (Cb)."
        )
    if None in heights:
        yield left_out(layout.whole, "loads above the shear centre between restraints", "zg")


def _rows(layout: Layout, found: Stability, at: int, place: Place) -> Iterator[Trials]:
    """Yield the inputs for the lateral buckling check of one unbraced length.

    They cover each of its sections, under each load case that compresses the flange there.
    """
    girder, effects, (length, cells, moments) = layout.girder, layout.effects, found.lengths[at]
    method, hogging = LATERAL[girder.method.name], length.flange == "bottom"
    across = (
        None if effects.M_z is None or (hogging and effects.signed) else layout.cut(effects.M_z)[:, cells]
    )
    if across is not None and length.unbraced:
        method = sideways.LENGTHS.get(girder.method.name, method)
    others = tuple(check.name for check in method.checks if check.name not in (BUCKLING, sideways.LENGTH))
    diagram = {} if length.free_tip or "M_max" not in method.inputs else _diagram(layout, length, cells)
    Lb = round(length.unbraced * girder.per_position, 6)
    for section in np.flatnonzero(layout.present[:, cells].any(axis=1)).tolist():
        M = rounded(moments[:, layout.present[section, cells]].max(axis=1))
        entries = girder.entries(method, section, hogging) | {"Lb": Lb}
        turned: tuple[str, ...] = (HOGGING,) if hogging and not girder.sections[section].symmetric else ()
        within = (layout.ends > length.start) & (layout.starts < length.end)
        flats = running.throughout(layout, method, section, hogging, within)
        entries, turned = entries | flats.entries, (*turned, *flats.remarks)
        for together in (True, False):
            cases = np.flatnonzero((effects.concurrent[: len(M)] == together) & (M > 0))
            if not len(cases):
                continue
            # C_cr starts as the critical moment. `lateral_buckling` divides it by that under uniform bending.
            own: dict[str, Array] = {"M_Ed": M[cases], "C_cr": found.used[cases, at] * M[cases]}
            own |= {name: values[cases] for name, values in diagram.items() if together and Lb}
            if across is not None and "M_z" in method.inputs:
                own["M_z"] = rounded(across[cases][:, layout.present[section, cells]].max(axis=(1, 2)))
            remarks = turned if together or not Lb else (*turned, _NO_GRADIENT)
            rows = np.zeros(len(cases), np.intp)
            yield Trials(
                method, [place], rows, taken_by(method, entries), own, section, cases, remarks, others
            )


def lateral_buckling(layout: Layout) -> Iterator[Trials | Finding]:
    """Yield the inputs for the lateral buckling check of each length of compressed flange between restraints.

    A failed result is added if the whole girder buckles elastically below its design loads. A girder with no
    restraints or no moments gives at most a result of "not checked".
    """
    girder, effects, found = layout.girder, layout.effects, stability(layout)
    if found is None:
        if girder.restraints is None:
            yield from _without_restraints(layout)
        else:
            yield left_out(layout.whole, BUCKLING, "the moments")
        return
    trials: list[Trials] = []
    for at, (length, _, _) in enumerate(found.lengths):
        sense = "positive moment" if length.flange == "top" else "negative moment"
        detail = f"{length.flange} flange" if effects.signed else sense
        trials += _rows(layout, found, at, Place(f"L{at + 1}", length.start, length.end, "length", detail))
    if trials:
        plan, names = (
            _uniform(LATERAL[girder.method.name]),
            dict.fromkeys(name for one in trials for name in one.shared),
        )
        run = plan.run({name: [one.shared.get(name) for one in trials] for name in names}, girder.system)
        if run.errors:
            raise trials[min(run.errors)].places[0].refusal(run.errors[min(run.errors)])
        for one, uniform in zip(trials, run.shown(plan.results[0]).tolist(), strict=True):
            most = 1.0 if _NO_GRADIENT in one.remarks else C_CR.high
            factor = one.own.pop("C_cr") / (uniform or 1)
            if uniform:
                one.own["C_cr"] = np.floor(np.clip(factor, C_CR.low, most) * 1e4 + 1e-2) / 1e4
            yield one
    if found.factors.min() < 1:
        # A girder can also buckle with its compression flange held, as when a high load twists it.
        check = compared("elastic buckling", 1, float(found.factors.min()), "", "Buckling analysis")
        yield Finding(layout.whole, check, rule=True, case=effects.names[found.case])
