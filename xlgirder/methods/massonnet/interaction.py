"""Basler's interaction of shear and bending (Massonnet, eq 8.3), applied to any method's strength in shear.

The curve is M = M_s + (M_p − M_s)·(1 − (V/V_ult)²). The shear is not reduced below M_s, where the text says M_e.
M_s is the weaker flange's yield force times hw. M_p is the section's own plastic moment, and not 1.10·M_e.
"""

from xlgirder.calc import (
    KNM,
    NONE,
    Check,
    Value,
    Verdict,
    equation,
    given,
    minimum,
    refuse,
    section,
    sqrt,
    step,
    use,
    verdict,
)
from xlgirder.methods.cardiff.bending import Bending, bending_checks, pure_bending
from xlgirder.methods.cardiff.lateral import UNBRACED
from xlgirder.methods.common import basics
from xlgirder.methods.common.panel import GAMMA_M, M_ED, Flange, Panel, tension_flange
from xlgirder.methods.common.sources import MASSONNET

SOURCE = MASSONNET.eq("8.3")
PAIRING = (
    "The method gives the strength in shear. The checks by Basler and Thürlimann's ultimate moment and by Basler's "
    "interaction are xlgirder's addition, not the authors'. "
    "b_f and t_f must be those of the flange in compression. " + UNBRACED
)
_CHORDS = 12


@equation("M_s", KNM, "Moment up to which shear is not reduced", SOURCE)
def flanges_moment(c: Flange, t: Flange, hw: Value) -> Value:
    return minimum(c.b * c.t * c.fy, t.b * t.t * t.fy) * hw


@equation("M_V", KNM, "Moment that can act with the shear", SOURCE)
def moment_with_shear(V: Value, V_ult: Value, M_s: Value, b: Bending) -> Value:
    return minimum(M_s + (b.M_p - M_s) * (1 - (V / V_ult) ** 2), b.M_u)


def parabola_ratio(U_V: Value, M: Value, M_s: Value, M_p: Value) -> Value:
    """Add and return the utilisation by Basler's interaction, for a shear and a moment that grow in proportion.

    `U_V` is the utilisation in shear alone, and `M` is the design moment times the partial factor.
    """
    m = step("m_p", NONE, "Ratio of moment to plastic moment", SOURCE, M / M_p)
    return step(
        "U_VM",
        NONE,
        "Utilisation in shear with bending",
        SOURCE,
        (m + sqrt(m**2 + 4 * (1 - M_s / M_p) * U_V**2)) / 2,
    )


def outline(V_ult: Value, M_s: Value, b: Bending) -> tuple[list[Value], list[Value]]:
    """Return a list of moments and a list of shears for points on Basler's interaction curve.

    They run from the full ultimate shear, with the moment M_s that the flanges alone carry, to pure bending.
    """
    shears = [V_ult * (1 - n / _CHORDS) for n in range(_CHORDS + 1)]
    return [moment_with_shear.plain(shear, V_ult, M_s, b) for shear in shears], shears


def checks(V_ult: Value, M_s: Value, b: Bending, source: str) -> list[Check]:
    """Return the checks of shear, of bending, of their interaction by Basler, and of flange buckling.

    `V_ult` is the strength in pure shear, and `source` is its citation. The interaction chart is added too.
    """
    section("Check")
    shear = basics.shear_alone(basics.design_resistance(V_ult, use(GAMMA_M)), source)
    V, M = basics.factored_loads(b.reduction)
    both = Check("shear and bending", parabola_ratio(shear.ratio, M, M_s, b.M_p), applies=use(M_ED) != 0)
    moments, shears = outline(V_ult, M_s, b)
    basics.draw_diagram([0, *moments], [V_ult, *shears], V, M)
    bending = bending_checks(b)
    return [shear, bending[0], both, *bending[1:]]


def paired_checks(p: Panel, V_ult: Value) -> list[Check]:
    """Return all the checks for a steel method that gives only a strength in shear, `V_ult`.

    Bending and its interaction with shear are checked by Basler's rules. If the method lets the flanges' sizes be
    blank, a moment is refused unless they are given.
    """
    bent, tension = use(M_ED) != 0, tension_flange()
    b = pure_bending(p, tension, when=bent)
    if not all(size.data.required for size in p.compression):
        refuse(
            bent & ~(given(p.bf) & given(p.tf) & given(p.fyf)),
            "The moment M_Ed = {0} cannot be checked without the flanges. Give the flange's width (bf), "
            "thickness (tf) and yield stress (fyf).",
            use(M_ED),
        )
    return checks(V_ult, flanges_moment(p.compression, tension, p.hw), b, V_ult.data.source)


def paired(p: Panel, V_ult: Value) -> Verdict:
    """Return the verdict for a steel method that gives only a strength in shear, using Basler's rules for bending."""
    return verdict(V_ult, paired_checks(p, V_ult), basics.loaded())
