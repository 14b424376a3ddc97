"""Three uses of the Cardiff general solution, which finds a panel's collapse mechanism under shear and moment together:
the ultimate shear at a given M/V, a check of given loads, and the interaction curve.
"""

from dataclasses import replace

import numpy as np

from xlgirder.calc import (
    KN,
    KNM,
    METRE,
    OTHERWISE,
    Input,
    Label,
    Series,
    Value,
    Verdict,
    chart,
    equation,
    given,
    maximum,
    piecewise,
    section,
    solver,
    step,
    use,
    verdict,
    warn,
)
from xlgirder.methods.cardiff.bending import OUTSTAND, Bending, bending_checks, pure_bending
from xlgirder.methods.cardiff.general_strength import Girder, girder, solution, strengths
from xlgirder.methods.cardiff.lateral import warn_unless_flat
from xlgirder.methods.cardiff.shear import MPF, MPF_T, flange_moments, web_buckling
from xlgirder.methods.common import basics
from xlgirder.methods.common.basics import factored_loads, loaded
from xlgirder.methods.common.longitudinals import Y1
from xlgirder.methods.common.panel import GAMMA_M, H_SUB, M_ED, V_ED, panel, tension_flange
from xlgirder.methods.common.sources import EVANS

M_OVER_V = Input("m_over_v", "M/V", "Moment over shear at mid-panel (sign ignored)", METRE, -1e6, 1e6)

#: Pure bending is solved as an M/V of this many web depths.
_PURE_BENDING = 10_000
#: The number of ratios M/V at which the interaction curve on a calc sheet is solved.
_RAYS = 12


def ratios(M_u: Value, V: Value, count: int) -> Value:
    """Return `count` ratios of moment to shear at which to solve an interaction curve, from 0 (pure shear) towards pure
    bending. Their load lines are at equal angles on a chart whose axes are scaled by the moment M_u and the shear V.
    """
    return np.multiply.outer(np.tan(np.arange(count) * np.pi / 2 / count), M_u / V)


@solver(
    *(
        Label(f"{name}_g{n}", unit, f"General solution, {what}", listed=False)
        for name, unit, what in (("V", KN, "curve"), ("M", KNM, "moments of the curve"))
        for n in range(_RAYS)
    ),
    how="the general solution at each ratio M/V",
)
def _points(*panel: Value) -> Value:
    g = Girder(*panel)
    Z = ratios(g.M_u, 0.4 * g.V_yw + 0.6 * g.tau * g.hw * g.tw, _RAYS)
    V = strengths(Girder(*np.tile(panel, _RAYS)), Z.ravel()).reshape(Z.shape)
    return np.concatenate([V, V * (Z + g.a / 2)])


def curve(g: Girder, style: str) -> Series:
    """Return the curve of ultimate shear against moment by the Cardiff general solution, as a series for a chart.

    The moment is the greatest in the panel. `style` is how the series is drawn, such as "line" or "dashed".
    """
    points = _points(*g)
    V, M = points[:_RAYS], points[_RAYS:]
    # Each end point refers to a solved point, so that the whole curve disappears when the solution is out of date.
    return Series("General solution", [0 * M[0], *M, g.M_u + 0 * M[0]], [V[0], *V, 0 * V[0]], style)


@equation("Z", METRE, "M/V at mid-panel, where M_Ed acts at the panel's end", "Statics")
def load_ratio(V_Ed: Value, M_Ed: Value, a: Value, hw: Value) -> Value:
    return piecewise(
        ("low moment", abs(M_Ed) <= abs(V_Ed) * a / 2, 0),
        ("shear and moment", abs(M_Ed) < _PURE_BENDING * hw * abs(V_Ed), abs(M_Ed / V_Ed) - a / 2),
        ("pure bending", OTHERWISE, _PURE_BENDING * hw),
    )


def _girder() -> tuple[Girder, Bending]:
    """Return the panel's properties that the Cardiff general solution needs, and its strengths in pure bending.

    Their steps and warnings, which do not depend on the loads, are added to the calc sheet.
    """
    p, tension = panel(), tension_flange()
    web = web_buckling(p, tension)
    own = flange_moments(p, tension)
    bending = pure_bending(p, tension)
    g = girder(p, tension, web, own, bending)
    warn(
        "Longitudinal stiffeners",
        given(use(Y1)) | (use(H_SUB) < p.hw),
        "The paper covers longitudinal stiffeners by its design procedure, but not by this general solution. Here "
        "the stiffeners raise the buckling stress in shear but not that in bending.",
    )
    warn_unless_flat(given(use(MPF)))
    warn(
        "Flange shape",
        given(use(MPF)) | given(use(MPF_T)),
        "A flange's plastic moment is given. Evans' eq 14 reduces it for axial force as for a flat plate, which "
        "overestimates a tube or a channel. For a tube, the reduced moment can be well over 10% too high.",
    )
    return g, bending


def _solution(g: Girder, Z: Value) -> tuple[Value, Value]:
    V_ult, mode = solution(g, Z)
    warn(
        "Shear yield limit",
        V_ult > g.V_yw * (1 + 1e-9),
        "The ultimate shear of {0} exceeds the shear yield force of the web, {1}. It relies on frame action of "
        "the flanges.",
        V_ult,
        g.V_yw,
    )
    return V_ult, mode


def at_ratio() -> None:
    """Add the steps of CARDIFF_VULT_COMBINED: the ultimate shear and the failure mode at a given M/V."""
    g, ratio = _girder()[0], use(M_OVER_V)
    Z = step("Z", METRE, "M/V at mid-panel", "Definition", abs(ratio))
    V_ult, mode = _solution(g, Z)
    M = step("M_e", KNM, "Moment at the panel's end, at collapse", "Statics", V_ult * (Z + g.a / 2))
    warn(
        "Bending",
        mode == "bending",
        "Bending governs. The moment at the end of the panel is {0}, and the ultimate moment is {1}.",
        M,
        g.M_u,
    )
    warn(
        "Ratio of moment to shear", 100 * g.hw < Z, "M/V = {0} is over 100 web depths. Check its unit.", ratio
    )


def whole_curve() -> Series:
    """Return the general solution's interaction curve, for the function CARDIFF_COMBINED_CURVE."""
    return curve(_girder()[0], "line")


def check() -> Verdict:
    """Check a panel by the Cardiff general solution (the method cardiff-general), and return the verdict.

    The ultimate shear is found at the design loads' own ratio of moment to shear. Bending is checked too.
    """
    (g, bending), V_Ed, M_Ed = _girder(), use(V_ED), use(M_ED)
    section("Loads")
    V, M = factored_loads(bending.reduction)
    raised = step(
        "M_Ed,f",
        KNM,
        "Design moment, raised if the flange is slender",
        OUTSTAND,
        bending.reduction.raised(M_Ed),
    )
    V_ult, mode = _solution(g, load_ratio(V_Ed, raised, g.a, g.hw))
    section("Check")
    shear = basics.shear_alone(basics.design_resistance(V_ult, use(GAMMA_M)), EVANS.at("section 4"))
    checks = [replace(shear, name="shear at this M/V"), *bending_checks(bending)]
    flange = checks[2]
    mode = piecewise(
        ("", flange.counted > maximum(shear.ratio, checks[1].ratio), flange.name), ("", OTHERWISE, mode)
    )
    chart(
        "Interaction diagram",
        ("Moment", KNM),
        ("Shear", KN),
        curve(g, "line"),
        Series("Design loads × partial factor", [M], [V], "points"),
    )
    return verdict(V_ult, checks, loaded(), mode)
