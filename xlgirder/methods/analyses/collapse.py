"""Collapse by elasto-plastic shell analysis, after Mai (2024), sections 2 and 3."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlgirder.calc import (
    KN,
    KNM,
    MM,
    NONE,
    OTHERWISE,
    PANEL_ARGUMENTS,
    Check,
    Example,
    Function,
    Label,
    Method,
    Series,
    Value,
    Verdict,
    chart,
    given,
    main_inputs,
    maximum,
    minimum,
    piecewise,
    refuse,
    section,
    sqrt,
    step,
    use,
    verdict,
    warn,
)
from xlgirder.calc.expr import node
from xlgirder.methods.analyses import beside_collapse
from xlgirder.methods.analyses.collapse_model import (
    F_ED,
    M_OVER_F,
    M_OVER_V,
    RESTRAINT,
    SS,
    V_OVER_F,
    W0,
    analysis_of,
    girder_entries,
    seconds,
)
from xlgirder.methods.analyses.plate import Entries, solved, used
from xlgirder.methods.cardiff.bending import bending_checks, pure_bending
from xlgirder.methods.cardiff.lateral import UNBRACED
from xlgirder.methods.common import basics, cross_section
from xlgirder.methods.common.longitudinals import LEVELS, refuse_if_hogging
from xlgirder.methods.common.panel import GAMMA_M, M_ED, V_ED, panel, tension_flange, warn_unless_steel
from xlgirder.methods.common.rotated_field import END_POST
from xlgirder.methods.common.sources import EVANS, MAI
from xlgirder.plates.collapse.model import STRAIN_LIMIT

_ANALYSIS = "Shell analysis"
_WHOLE = replace(NONE, decimals=(0, 0))
#: The points of the path that a calc sheet draws.
_POINTS = 24
#: Above this M/V, in web depths, the shear is left out.
_PURE_BENDING = 10_000


class _Found(NamedTuple):
    """The results of the collapse analysis, as values on the calc sheet: the loads at the peak and at elastic buckling,
    the deformation at the peak, and the points of the load-deflection curve.
    """

    V_peak: Value
    M_peak: Value
    V_cr: Value
    M_cr: Value
    deflection: Value
    strain: Value
    mode: Value
    V_highest: Value
    unknowns: Value
    #: What the longitudinal stiffeners add to the plastic moment.
    M_flats: Value
    deflections: tuple[Value, ...]
    #: The load at each of `deflections`, over the greatest load.
    shares: tuple[Value, ...]


def _solve(e: Entries) -> list[float]:
    from xlgirder.plates.collapse.loads import plastic_moment

    found = analysis_of(e)
    peak, last = int(found.factors.argmax()), len(found.factors) - 1
    drawn = np.linspace(0, last, _POINTS).round().astype(int)
    drawn[np.abs(drawn - peak).argmin()] = peak
    mode = found.peaks.index(found.factor) + 1
    g = found.girder
    loads = (
        factor * load for factor in (found.factor, found.critical) for load in (g.shear, g.greatest_moment)
    )
    figures = found.deflections[peak], found.strain, mode, max(found.peaks) * g.shear, found.unknowns
    M_flats = plastic_moment(g) - plastic_moment(replace(g, longitudinal=None, levels=()))
    return [*loads, *figures, M_flats, *found.deflections[drawn], *found.factors[drawn] / found.factor]


def _analysis(e: Entries) -> _Found:
    """Add the shell analysis of a panel's collapse to the calc sheet, with its warnings, and return its results.

    `e` holds the analysis's inputs by name.
    """
    steps = solved(
        _solve,
        e,
        Label("V_peak", KN, "Peak shear in the analysis", _ANALYSIS),
        Label("M_peak", KNM, "Peak moment in the analysis", _ANALYSIS),
        Label("V_cr", KN, "Shear at elastic buckling of this model", _ANALYSIS),
        Label("M_el", KNM, "Moment at elastic buckling of this model", _ANALYSIS),
        Label("w_u", MM, "Web's deflection at the greatest load", _ANALYSIS),
        Label("ε_u", NONE, "Deformation at the peak, over that at yield", _ANALYSIS),
        Label("n_mode", _WHOLE, "Buckling mode that gave the lowest peak", _ANALYSIS),
        Label("V_high", KN, "Peak shear with the strongest mode tried", _ANALYSIS),
        Label("n", _WHOLE, "Unknowns in the mesh", _ANALYSIS),
        Label("M_p,l", KNM, "Plastic moment added by the flats", _ANALYSIS),
        *(Label(f"w_p{n}", MM, "Chart of the path", listed=False) for n in range(_POINTS)),
        *(Label(f"r_p{n}", NONE, "Chart of the path", listed=False) for n in range(_POINTS)),
        how="shell elements, followed past the peak",
        seconds=seconds,
    )
    found = _Found._make([*steps[: -2 * _POINTS], steps[-2 * _POINTS : -_POINTS], steps[-_POINTS:]])
    warn(
        "Strain limit",
        found.strain > 0.99 * STRAIN_LIMIT,
        f"There is no peak: the load was still rising at {STRAIN_LIMIT:g} times the deformation at yield, and "
        "the result is the load at that limit.",
    )
    warn(
        "Initial deflection",
        e["w0"] < minimum(e["a"], e["hw"]) / 200 * (1 - 1e-9),
        "The initial deflection w0 = {0} is less than the panel's shorter side over 200. A web this flat can be "
        "over 10% stronger, so use the default for design.",
        e["w0"],
    )
    outstand = (e["bf"] - e["tw"]) / (2 * e["tf"]) * sqrt(e["fyf"] / e["E"])
    # Where the moment changes sign along the panel, the other flange is compressed too.
    other = (e["bf_t"] - e["tw"]) / (2 * e["tf_t"]) * sqrt(e["fyf_t"] / e["E"])
    reverses = e["moment"] < 2 * _half_length(e) * e["shear"]
    outstand = piecewise(("", reverses, maximum(outstand, other)), ("", OTHERWISE, outstand))
    warn(
        "Flange: (outstand/thickness)·√(f_yf/E)",
        (e["moment"] > 0) & (outstand > 0.47),
        "A compressed flange is slender: its outstand is {0}·√(E/fyf) times its thickness. The analysis gives the "
        "flange an initial twist but no residual stress, so it may overrate the bending strength.",
        outstand,
    )
    flanges = minimum(e["bf"] * e["tf"] * e["fyf"], e["bf_t"] * e["tf_t"] * e["fyf_t"]) * e["hw"]
    # Under a concentrated load the moment may be greatest at mid-length.
    force, V, M = e.get("force", node(0.0)), e["shear"], e["moment"]
    at_ends = maximum(abs(M - V * e["a"] / 2), abs(M + (V - force) * e["a"] / 2)) * found.V_peak
    is_high = ((force == 0) & (found.M_peak / flanges > 0.7)) | ((force > 0) & (at_ends > 0.7 * flanges * V))
    warn(
        "Moment on a free end",
        (e["end_post"] != "rigid") & is_high,
        "A high moment acts on an end that is free in its plane, which can make the result much too low. If the "
        "girder runs on beyond both ends, set the end post (end_post) to rigid.",
    )
    return found


def _half_length(e: Entries) -> Value:
    return piecewise(("two panels", given(e["bt"]), e["a"]), ("one panel", OTHERWISE, e["a"] / 2))


def _strength(found: _Found, M_p: Value) -> Value:
    """Return the shear at collapse, which is the analysis's peak shear.

    If the peak moment is above the plastic moment (`M_p` plus that of any longitudinal flats), the shear is scaled down
    by the ratio of the two.
    """
    limit = M_p + found.M_flats
    capped = found.V_peak * limit / maximum(found.M_peak, limit)
    return step("V_ult", KN, "Shear at collapse, at this M/V", "Statics", capped)


def _ultimate_force(force: Value) -> Value:
    return step("F_ult", KN, "Concentrated load at collapse", "Statics", force)


def _loads_under_force(a: Value) -> dict[str, Value]:
    """Return the shear and the moment that act with a concentrated load of 1, under the keys "shear" and "moment".

    They are the options v_over_f and m_over_f. Blanks give 0.5 and a/4, as for a simple span of length `a`.
    """
    M, V = use(M_OVER_F), use(V_OVER_F)
    return {
        "shear": piecewise(("given", given(V), V), ("simple supports", OTHERWISE, 0.5)),
        "moment": piecewise(("given", given(M), M), ("simple supports", OTHERWISE, a / 4)),
    }


def entries_at_ratio() -> dict[str, Value]:
    """Return the collapse analysis's inputs by name, for a shear of 1 and the moment that the option m_over_v (moment
    over shear at mid-length) implies. If that option is blank there is no moment.
    """
    p = panel()
    warn_unless_steel(p)
    e, ratio = girder_entries(p, tension_flange()), use(M_OVER_V)
    lever = piecewise(("given", given(ratio), abs(ratio) + _half_length(e)), ("shear alone", OTHERWISE, 0))
    warn(
        "Ratio",
        given(ratio) & (abs(ratio) > 100 * p.hw),
        "The moment over the shear (m_over_v = {0}) is more than 100 web depths. Check its unit.",
        ratio,
    )
    return e | {"shear": node(1.0), "moment": lever}


def entries_of_either_load() -> dict[str, Value]:
    """Return the collapse analysis's inputs by name: for a concentrated load if its bearing length ss is given, and
    otherwise for shear with any moment. Options that belong to the other kind of load are refused.
    """
    e, is_pressed = entries_at_ratio() | used(SS, RESTRAINT), given(use(SS))
    refuse(
        is_pressed & given(use(M_OVER_V)),
        "m_over_v does not go with ss, the bearing of a concentrated load. Give the moment and shear as ratios "
        "to that load, in m_over_f and v_over_f.",
    )
    refuse(
        ~is_pressed & (given(use(M_OVER_F)) | given(use(V_OVER_F)) | (e["load_restraint"] != "none")),
        "m_over_f, v_over_f and load_restraint are for a concentrated load. Give the length of its "
        "bearing (ss), or clear them.",
    )
    for name, load in (_loads_under_force(e["a"]) | {"force": node(1.0)}).items():
        e[name] = piecewise(("", is_pressed, load), ("", OTHERWISE, e.get(name, 0)))
    return e


def _plastic_moment() -> Value:
    p = panel()
    return cross_section.plastic_moments(p.hw, p.tw, p.fyw, p.compression, tension_flange())[-1]


def at_ratio() -> None:
    """Record the steps of COLLAPSE_VULT, the shear at collapse at a given ratio of moment to shear."""
    e, M_p = entries_at_ratio(), _plastic_moment()
    _strength(_analysis(e), M_p)


def under_force() -> None:
    """Record the steps of COLLAPSE_FULT, the concentrated load at collapse."""
    p = panel()
    warn_unless_steel(p)
    e = used(replace(SS, blank="")) | _loads_under_force(p.a) | used(RESTRAINT)
    e |= girder_entries(p, tension_flange()) | {"force": node(1.0)}
    M_p = _plastic_moment()
    _ultimate_force(_strength(_analysis(e), M_p) / e["shear"])


def _draw_path(found: _Found, M_ult: Value, usage: Value) -> None:
    """Add three charts of load against the web's deflection to the collapse calc sheet.

    The first shows the load over the collapse load, with lines for the design resistance (at 1/γm) and for the design
    load, whose utilisation is `usage`. The other two show the shear and the moment.
    """
    across, gamma = ("Greatest deflection of the web", MM), use(GAMMA_M)
    ends = [0 * found.deflection, maximum(*found.deflections)]
    peak = piecewise(("", found.M_peak > M_ult, found.M_peak / M_ult), ("", OTHERWISE, 1))
    chart(
        "Load and deflection",
        across,
        ("Load over the collapse load", NONE),
        Series("Path", found.deflections, [share * peak for share in found.shares]),
        Series("Design resistance", ends, [1 / gamma] * 2),
        Series("Design load", ends, [usage / gamma] * 2, "dashed"),
    )
    for name, unit, greatest in (("Shear", KN, found.V_peak), ("Moment", KNM, found.M_peak)):
        path = Series("Path", found.deflections, [share * greatest for share in found.shares])
        top = Series("Peak", [found.deflection], [greatest], "points")
        chart(f"{name} and deflection", across, (name, unit), path, top)


def _design_loads(e: Entries, bent_only: Value) -> tuple[dict[str, Value], Value]:
    """Return the design loads as inputs of the collapse analysis, by name, and the ratio of the shear to the
    concentrated load (1 if there is no such load).

    The loads are scaled so that the concentrated load is 1, or else so that the shear is 1. Where `bent_only` holds,
    the shear is 0 and only a moment acts.
    """
    V_Ed, M_Ed, F_Ed = use(V_ED), use(M_ED), use(F_ED)
    is_pressed = F_Ed > 0
    refuse(
        is_pressed & ~given(use(SS)),
        "The concentrated load F_Ed = {0} needs the length of its bearing. Give ss.",
        F_Ed,
    )
    refuse(
        is_pressed & (M_Ed < 0),
        "The moment M_Ed = {0} is negative, so the concentrated load may act on the tension flange, which the "
        "analysis does not cover. If the load acts on the compression flange, give M_Ed without its sign.",
        M_Ed,
    )
    section("Loads", when=~bent_only & ~is_pressed)
    lever = piecewise(
        ("no shear", V_Ed == 0, 0), ("with shear", OTHERWISE, maximum(abs(M_Ed / V_Ed), _half_length(e)))
    )
    step("z_M", MM, "Greatest moment over the shear", "Statics", lever)
    section("Loads, as ratios to the concentrated load", when=is_pressed)
    shear = piecewise(("with a load", is_pressed, maximum(abs(V_Ed / F_Ed), 0.5)), ("no load", OTHERWISE, 1))
    v_F = step("v_F", NONE, "Greater shear beside the load, over the load", "Statics", shear)
    moment = piecewise(
        ("with a load", is_pressed, maximum(abs(M_Ed / F_Ed), e["a"] / 4)), ("no load", OTHERWISE, 0)
    )
    step("z_F", MM, "Moment under the load, over the load", "Statics", moment)
    loads = used(SS, RESTRAINT) | {
        "force": piecewise(("", is_pressed, 1), ("", OTHERWISE, 0)),
        "shear": piecewise(("", is_pressed, shear), ("", bent_only, 0), ("", OTHERWISE, 1)),
        "moment": piecewise(
            ("", is_pressed, moment), ("", bent_only, _PURE_BENDING * e["hw"]), ("", OTHERWISE, lever)
        ),
    }
    return loads, v_F


def procedure() -> Verdict:
    """Check a panel's design loads against its collapse load, and its moment by the Cardiff method. Return the
    verdict.
    """
    p, tension, V_Ed, M_Ed = panel(), tension_flange(), use(V_ED), use(M_ED)
    gamma = use(GAMMA_M)
    warn_unless_steel(p)
    main_inputs(END_POST, W0, SS, RESTRAINT)
    e = girder_entries(p, tension)

    refuse_if_hogging([e[level.name] for level in LEVELS], p.hw, M_Ed)

    F_Ed = use(F_ED)
    is_pressed = F_Ed > 0
    nearly_no_shear = abs(M_Ed) > _PURE_BENDING * p.hw * abs(V_Ed)
    bent_only = ~is_pressed & nearly_no_shear
    sheared = ~is_pressed & ~nearly_no_shear
    loads, v_F = _design_loads(e, bent_only)
    e |= loads

    section("Collapse analysis")
    found = _analysis(e)
    beside_collapse.show(e, sheared, bent_only)
    bending = pure_bending(p, tension, M_Ed != 0)

    section("Check")
    V_ult = _strength(found, bending.M_p)
    M_ult = step(
        "M_ult",
        KNM,
        "Greatest moment at collapse",
        "Statics",
        minimum(found.M_peak, bending.M_p + found.M_flats),
    )
    section("Concentrated load", when=False)
    F_Rd = step(
        "F_Rd", KN, "Design resistance to the load", "Partial factor", _ultimate_force(V_ult / v_F) / gamma
    )
    usage = piecewise(("with a load", is_pressed, F_Ed / F_Rd), ("no load", OTHERWISE, 0))
    U_F = step("U_load", NONE, "Concentrated load, with its shear and moment", _ANALYSIS, usage)
    section("Shear", when=False)
    V_Rd = basics.design_resistance(V_ult, gamma)
    usage = piecewise(("with shear", sheared, abs(V_Ed) / V_Rd), ("checked elsewhere", OTHERWISE, 0))
    U_V = step("U_V", NONE, "Shear with this moment", _ANALYSIS, usage)
    section("Bending alone", when=False)
    M_Rd = step("M_c,Rd", KNM, "Design resistance in bending alone", "Partial factor", M_ult / gamma)
    usage = piecewise(("bending alone", bent_only, abs(M_Ed) / M_Rd), ("with shear", OTHERWISE, 0))
    U_c = step("U_c", NONE, "Bending alone", _ANALYSIS, usage)
    section("Bending")
    checks = [
        Check("collapse at this M/V", U_V, abs(V_Ed), V_Rd, applies=sheared),
        Check("collapse under the concentrated load", U_F, F_Ed, F_Rd, applies=is_pressed),
        Check("collapse in bending", U_c, abs(M_Ed), M_Rd, applies=bent_only),
        *bending_checks(bending),
    ]

    _draw_path(found, M_ult, U_V + U_c + U_F)
    return verdict(V_ult, checks, basics.loaded() | is_pressed)


#: Mai's square panel of D/tw = 120, with the paper's nearly flat web.
MAI_PANEL = (2032, 2032, 16.9333, 610, 50.8, 345, 345, None, "w0=0.17")
MAI_LOAD = "Mai (2024), Table 8, Model No2"
VULT = Function(
    "COLLAPSE_VULT",
    "Shear at collapse of a steel panel with its flanges, by elasto-plastic shell analysis, in kN. It takes a "
    "few seconds. The ends are free in their plane unless end_post=rigid. No safety factor.",
    at_ratio,
    ("V_ult",),
    MAI,
    Example(MAI_PANEL, 5534.0, MAI_LOAD, 0.03),
)
FULT = Function(
    "COLLAPSE_FULT",
    "Concentrated load at collapse of a steel panel, by elasto-plastic shell analysis, in kN. It acts at mid-length "
    "on the top flange, over a bearing of length ss. The panel is simply supported. No safety factor.",
    under_force,
    ("F_ult",),
    MAI,
    Example((150, 1000, 1000, 6, 300, 18, 355, 355), 462.4, "A CalculiX model of the same panel", 0.03),
    arguments=("ss", *PANEL_ARGUMENTS),
)
FUNCTIONS = (VULT, FULT)
METHODS = (
    Method(
        "collapse",
        "collapse by elasto-plastic shell analysis",
        procedure,
        (MAI, EVANS),
        VULT,
        (
            "The web, flanges and stiffeners are shells with large deflection and von Mises plasticity. The "
            "flanges are centred on the web's edges, and held sideways all along. The ends cannot deflect.",
            "End post: non-rigid leaves both ends free in their plane. Rigid keeps both end sections plane, as "
            "adjacent panels or a rigid end post do. The choice can move the strength by over 40%.",
            "Shear and moment grow together. M_Ed acts at one end and falls along the panel with the shear. It "
            "is raised to V_Ed times half the length, the least that statics allows. V_ult is at this M/V.",
            "The initial deflection is a buckling mode. Two are tried for each panel, and the lower peak is kept. "
            "If the peak moment is above the plastic moment, the loads at collapse are scaled down to it.",
            "Residual stress is put in before the load. It deepens the initial deflection, and fades at a free end.",
            "F_Ed presses on the compression flange at mid-length. M_Ed is then the moment under it, at least "
            "F_Ed·a/4, and V_Ed the greater shear beside it, at least F_Ed/2. All three grow together.",
            "Longitudinal flats are continuous, and hinged at the panel's ends. With b_t and t_p, two panels of "
            "length a are analysed with a flat on one side between them, welded to both flanges.",
            "The hand methods take a transverse stiffener as rigid. Höglund, Mai and AISC ignore longitudinal flats.",
            "A compressed flange is twisted by 1 in 50, but has no residual stress. So M_Ed, as given, is also held "
            "to the ultimate moment of Evans, Porter and Rockey. " + UNBRACED,
            "This is an analysis, not a design code. The partial factor has not been calibrated for it.",
        ),
        (
            "end posts, and stiffeners that are not in the model",
            "bearings, and concentrated loads that are not in the model",
            *basics.BEYOND_THE_PANEL[1:],
        ),
        sample={"SI": {"V_Ed": 500, "M_Ed": 1000}, "US": {"V_Ed": 110, "M_Ed": 700}},
        compared=False,
    ),
)
