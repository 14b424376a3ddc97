"""Basler's method: Massonnet, section 8. Massonnet's b is the web depth hw, and his e is tw.

In eq 8.2, R2 is the yield stress. The critical stress is elastic, for simply supported edges, and is limited to yield.
"""

from functools import reduce
from operator import or_

from xlgirder.calc import (
    KN,
    MPA,
    NONE,
    OTHERWISE,
    Input,
    Value,
    Verdict,
    atan,
    band,
    equation,
    not_above,
    piecewise,
    refuse,
    section,
    sqrt,
    use,
    verdict,
    warn,
)
from xlgirder.methods.cardiff.bending import Bending, pure_bending
from xlgirder.methods.common import basics
from xlgirder.methods.common.panel import FYF, MODULUS, NU, V_ED, panel, tension_flange
from xlgirder.methods.common.ranges import warn_outside_usual_panels
from xlgirder.methods.common.sources import MASSONNET, SELBERG
from xlgirder.methods.massonnet import interaction

#: The default is 16.5 ksi, with which eq 8.1 gives the 360 that Massonnet quotes for mild steel.
RESIDUAL = Input("residual", "R_r", "Residual stress in the flange", MPA, 0, 1000, default=113.8)

# Massonnet only refers to the linear theory. Selberg prints the form that Basler uses.
shear_coefficient = basics.shear_coefficient.named(source=SELBERG.eq("2a"))
critical_stress = basics.critical_stress.named(source=SELBERG.eq("2a"))


@equation("V_ult", KN, "Ultimate shear, no bending", MASSONNET.eq("8.2"))
def ultimate_shear(tau_cr: Value, tau_y: Value, alpha: Value, depth: Value, tw: Value) -> Value:
    plastic = tau_y * depth * tw
    return piecewise(
        (
            "buckles first",
            tau_cr < tau_y,
            plastic * (tau_cr / tau_y + sqrt(3) / 2 * (1 - tau_cr / tau_y) / sqrt(1 + alpha**2)),
        ),
        ("yields before it buckles", OTHERWISE, plastic),
    )


def warn_if_inelastic(tau_y: Value, *critical: Value, where: Value = None) -> None:
    """Warn that the strength may be too high where a critical shear stress is between 0.8 and 1.25 times the shear
    yield stress τy.

    Basler himself reduces such a stress to √(0.8·τy·τcr), but Massonnet's equation does not. `critical` holds the
    stress of the web or of each sub-panel, and `where` is a further condition for the warning.
    """
    near = reduce(or_, ((tau_cr > 0.8 * tau_y) & (tau_cr < 1.25 * tau_y) for tau_cr in critical))
    warn(
        "Inelastic buckling",
        near if where is None else where & near,
        "The critical stress is near the shear yield stress, and Massonnet's eq 8.2 does not reduce it. The "
        "strength may be up to 8% too high.",
    )


@equation("β_max", NONE, "Greatest h_w/t_w before the flange buckles into the web", MASSONNET.eq("8.1"))
def slenderness_limit(fyf: Value, residual: Value, E: Value) -> Value:
    return 0.48 * E / sqrt(fyf * (fyf + residual))


def _strengths() -> tuple[Value, Value, Bending]:
    """Return Basler's ultimate shear V_ult, the moment M_s that the flanges alone can carry, and the strength in
    pure bending.
    """
    p, tension = panel(), tension_flange()
    section("Strength in pure shear")
    alpha = basics.aspect_ratio(p.a, p.hw)
    k = shear_coefficient(alpha, 5.34)
    tau_cr, tau_y = critical_stress(k, p.E, use(NU), p.hw, p.tw), basics.shear_yield_stress(p.fyw)
    V_ult = ultimate_shear(tau_cr, tau_y, alpha, p.hw, p.tw)
    band(atan(p.hw / p.a) / 2, when=tau_cr < tau_y)
    warn_outside_usual_panels(p, alpha)
    warn_if_inelastic(tau_y, tau_cr)

    bending = pure_bending(p, tension)
    limit = slenderness_limit(p.fyf, use(RESIDUAL), p.E)
    warn(
        "Limiting slenderness",
        p.hw / p.tw > limit,
        "hw/tw = {0} is above Basler's limit of {1}: the flange may buckle into the web.",
        p.hw / p.tw,
        limit,
        about=bending.M_u,
    )
    return V_ult, interaction.flanges_moment(p.compression, tension, p.hw), bending


def basler() -> Verdict:
    """Add the steps of Basler's method in shear and bending, and return its verdict."""
    V_ult, M_s, b = _strengths()
    return verdict(V_ult, interaction.checks(V_ult, M_s, b, V_ult.data.source), basics.loaded())


def moment() -> None:
    """Calculate the greatest moment that can act with a given shear by Basler's interaction, for the worksheet function
    BASLER_MOMENT. A shear above the panel's ultimate shear is refused.
    """
    V_ult, M_s, bending = _strengths()
    V = abs(use(V_ED))
    refuse(
        ~not_above(V, V_ult),
        "The shear is above the panel's strength, {0}, so no moment can act with it.",
        V_ult,
    )
    interaction.moment_with_shear(V, V_ult, M_s, bending)


def limit() -> None:
    """Calculate the greatest hw/tw at which the web still keeps the compression flange from buckling into it, for the
    worksheet function BASLER_SLENDERNESS_LIMIT.
    """
    slenderness_limit(use(FYF), use(RESIDUAL), use(MODULUS))
