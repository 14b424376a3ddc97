"""Shear resistance: buckling by 6.7.4, and the limits that softening sets, by 6.2.6 and 8.6."""

from xlgirder.calc import (
    KN,
    MPA,
    NONE,
    OTHERWISE,
    Input,
    Value,
    given,
    minimum,
    piecewise,
    quantity,
    refuse,
    section,
    sqrt,
    step,
    use,
)
from xlgirder.methods.codes import eurocodes
from xlgirder.methods.codes.en1999 import softening
from xlgirder.methods.codes.en1999.bending import Bending
from xlgirder.methods.codes.en1999.source import EN1999, epsilon
from xlgirder.methods.common.panel import Flange, Panel
from xlgirder.methods.common.rotated_field import aluminium_hinge_distance

FU = Input("fu", "f_uw", "Tensile strength of an aluminium web", MPA, 20, 1500, blank="no strain hardening")
GAMMA_M1 = Input("gamma_m1", "γ_M1", "Partial factor γ_M1, a national choice", low=1, high=3, default=1.1)
GAMMA_MW = Input("gamma_mw", "γ_Mw", "Partial factor for welded aluminium", low=1, high=3, default=1.25)
WEB, SOFTENED = EN1999.at("6.7.4"), EN1999.at("8.6.3.4")
_FLANGES = EN1999.at("6.7.4.2 (R)")


def stocky(p: Panel) -> Value:
    """Return the condition that an aluminium web is too stocky to buckle in shear (hw/tw below 39ε), so that the rule
    for yielding in EN 1999-1-1 6.2.6 applies.
    """
    return p.hw / p.tw < 39 * epsilon(p.fyw)


def _ceiling(p: Panel, fu_haz: Value, rho_o: Value) -> eurocodes.Ceiling:
    """Return the upper limit on an aluminium web's shear from softening at the welds, unfactored and as a design value.
    It is the shear at rupture of the softened metal, or for a stocky web at its yield if that is lower.

    Welded stiffeners, even if only at the supports, soften the whole depth of the web.
    """
    V_u = step(
        "V_u,haz", KN, "Shear at rupture of the softened web", SOFTENED, fu_haz * p.hw * p.tw / sqrt(3)
    )
    V_o = rho_o * p.fyw * p.hw * p.tw / sqrt(3)
    V_o = step("V_o,haz", KN, "Shear at yield of a stocky softened web", EN1999.at("6.2.6 (R)"), V_o)

    def lower(torn: Value, yielded: Value) -> Value:
        return piecewise(("stocky web", stocky(p), minimum(torn, yielded)), ("slender web", OTHERWISE, torn))

    design = lower(V_u / use(GAMMA_MW), V_o / use(GAMMA_M1))
    return eurocodes.Ceiling(
        softening.welded(),
        step("V_haz", KN, "Shear limit from softening, unfactored", SOFTENED, lower(V_u, V_o)),
        step("V_haz,Rd", KN, "Design shear limit from softening", SOFTENED, design),
    )


def _reduction(p: Panel) -> tuple[Value, Value]:
    fu = use(FU)
    refuse(
        given(fu) & (fu < p.fyw),
        "fu = {0} is less than fyw = {1}, the proof stress. Give the web's tensile strength as fu.",
        fu,
        p.fyw,
    )
    softened = use(softening.FU_HAZ)
    refuse(
        given(fu) & (given(softened) & (softened > fu)),
        "fu_haz = {0} is more than fu = {1}. The tensile strength beside a weld cannot exceed that of the parent "
        "metal, so check both.",
        softened,
        fu,
    )
    eta = piecewise(
        ("f_u given", given(fu), minimum(0.7 + 0.35 * fu / p.fyw, 1.2)), ("f_u taken as f_o", OTHERWISE, 1.05)
    )
    eta = step("η", NONE, "Plateau of the shear curve", EN1999.at("6.7.4.1 (R)"), eta)
    k = eurocodes.shear_coefficient.named(source=EN1999.at("6.7.4.2"))(p.a, p.hw)
    lam = piecewise(
        ("stiffeners at the supports only", ~given(p.a), 0.35 * p.hw / p.tw * sqrt(p.fyw / p.E)),
        ("stiffened", OTHERWISE, 0.81 / sqrt(k) * p.hw / p.tw * sqrt(p.fyw / p.E)),
    )
    lam = step("λ_w", NONE, "Web slenderness", WEB, lam)
    rho = eurocodes.reduction_factor(p.a, lam, eta, 0.937, 2.3 / (1.66 + lam))
    return step("ρ_v", NONE, "Factor for shear buckling", EN1999.at("Table 6.13"), rho), eta


def _outstand(flange: Flange) -> Value:
    return 15 * minimum(1, sqrt(quantity(235, MPA) / flange.fy))


def shear(p: Panel, tension: Flange, b: Bending, M_f: Value) -> tuple[eurocodes.Shear, Value, Value]:
    """Return three things for an aluminium panel by EN 1999-1-1: the web's and flanges' parts of the shear resistance,
    the design shear resistance under the moment M_Ed, and the web's tensile strength beside a weld.
    """
    section("Softening of the web in shear", otherwise="The girder is not welded.")
    fu_haz = softening.tensile_strength(p)
    ceiling = _ceiling(p, fu_haz, b.softening)

    section("Shear buckling")
    rho, eta = _reduction(p)
    M_pf = eurocodes.hinge_moment(p, tension, _outstand, _FLANGES)
    distance = aluminium_hinge_distance(p, M_pf)
    s, V_Rd = eurocodes.resistance(p, rho, eta, M_pf, distance, use(GAMMA_M1), M_f, (WEB, _FLANGES), ceiling)
    return s, V_Rd, fu_haz
