"""The Cardiff method's simplified design procedure, in the order of its calc sheet. The paper's more exact general
solution is shown beside it, and does not affect the verdict.
"""

from xlgirder.calc import (
    KN,
    KNM,
    NONE,
    Label,
    Series,
    Value,
    Verdict,
    chart,
    given,
    maximum,
    section,
    solver,
    step,
    use,
    verdict,
    warn,
)
from xlgirder.calc.declare import traced
from xlgirder.methods.cardiff.bending import Bending, pure_bending
from xlgirder.methods.cardiff.general_check import curve, load_ratio
from xlgirder.methods.cardiff.general_strength import Girder, girder, strengths
from xlgirder.methods.cardiff.interaction import checks, diagram
from xlgirder.methods.cardiff.lateral import warn_unless_flat
from xlgirder.methods.cardiff.shear import EF, MPF, Shear, pure_shear
from xlgirder.methods.common.basics import factored_loads, loaded
from xlgirder.methods.common.panel import M_ED, V_ED, Flange, Panel, panel, tension_flange
from xlgirder.methods.common.sources import EVANS

_SOURCE = EVANS.at("section 4")
#: The scores of the two solutions on the stored collapse analyses of panels where they differ by 8% or more.
_NEARER = (
    "Against collapse analyses, the design procedure is right on average but up to 27% too high. The general "
    "solution is safer, and about 9% low on average."
)


@solver(
    Label("V_g", KN, "General solution: ultimate shear at this M/V", _SOURCE),
    how="eqs 11 to 23; the method cardiff-general shows the working",
)
def _strength(Z: Value, *panel: Value) -> Value:
    return strengths(Girder(*panel), Z)


def _least_share(m: Value, v: Value) -> Value:
    """Return a lower bound on the ratio of the general solution's strength to the design procedure's, at the same M/V.

    `m` and `v` are M/M_F and V/V_ult at the design procedure's collapse. The bound was fitted to random panels with
    equal flanges. The ratio falls at high moment because eq 28 often leaves the full shear strength at M = M_F.
    The bound needs no solver, so it also works in the check command and on a calc sheet that has been edited.
    """
    return 0.975 - 0.16 * m**2 * v


def _advise(p: Panel, tension: Flange, s: Shear, b: Bending, V: Value, M: Value, U: Value) -> Series:
    """Add the general solution's steps and warnings, for comparison only, and return its interaction curve.

    V and M are the design loads times the partial factor, and U is their utilisation by the design procedure.
    """
    section("General solution, for comparison", when=use(M_ED) != 0)
    g = girder(p, tension, s, (s.M_pc, s.M_pt), b)
    V_g = _strength(load_ratio(use(V_ED), use(M_ED), p.a, p.hw), *g)
    U_g = maximum(V / V_g, M / b.M_u)
    U_g = step("U_g", NONE, "General solution: utilisation", _SOURCE, U_g)
    warn(
        "Verdict by the general solution",
        ((U <= 1) & (U_g > 1)) | ((U > 1) & (U_g <= 1)),
        "The panel passes by one solution and fails by the other. Its utilisation is {0} by the design procedure, "
        "which gives the verdict, and {1} by the general solution. " + _NEARER,
        U,
        U_g,
    )
    scale = maximum(U, 1e-9)
    share = _least_share(maximum(M, V * p.a / 2) / (scale * b.M_F), V / (scale * s.V_ult))
    warn(
        "Reserve under a high moment",
        (U <= 1) & (V > 0) & (U > share),  # noqa: SIM300
        "The panel passes with a utilisation of {0}, but under this bending moment it may fail by the paper's "
        "general solution. Check it by that solution (the method cardiff-general) or by a collapse analysis. "
        + _NEARER,
        U,
    )
    return curve(g, "dashed")


def procedure() -> Verdict:
    """Check a web panel in shear and bending by the Cardiff design procedure, and return the verdict.

    The steps and the interaction chart are added to the calc sheet.
    """
    p, tension = panel(), tension_flange()
    shear = pure_shear(p, tension)
    bending = pure_bending(p, tension)
    warn_unless_flat(given(use(MPF)) | given(use(EF)))
    d, corners = diagram(p, shear, bending)

    section("Check")
    V, M = factored_loads(bending.reduction)
    concluded = verdict(shear.V_ult, checks(V, M, d, bending), loaded())
    general = _advise(p, tension, shear, bending, V, M, concluded.results["utilisation"])

    moments, shears = d.outline()
    chart(
        "Interaction diagram",
        ("Moment", KNM),
        ("Shear", KN),
        Series("Design procedure, unfactored", moments, shears),
        general,
        Series("Design loads × partial factor", [M], [V], "points"),
        *corners,
    )
    return concluded


def outline() -> Series:
    """Return the design procedure's interaction curve, from pure shear (S) to pure bending (D)."""
    return traced(procedure)[0].charts[0].series[0]
