"""Shear strength, transverse stiffeners and the limit on the web: G2 and F13.2."""

from typing import NamedTuple

from xlgirder.calc import (
    KN,
    MM,
    MM4,
    NONE,
    OTHERWISE,
    Check,
    Value,
    equation,
    given,
    maximum,
    minimum,
    not_above,
    piecewise,
    section,
    sqrt,
    step,
    use,
    warn,
)
from xlgirder.methods.codes import common
from xlgirder.methods.codes.aisc.source import AISC, available
from xlgirder.methods.codes.common import if_sized
from xlgirder.methods.common import aashto_forms
from xlgirder.methods.common.panel import V_ED, Flange, Panel

_WEB, _FIELD, _STIFFENER, _LIMITS = (AISC.at(clause) for clause in ("G2.1", "G2.2", "G2.4", "F13.2"))


class Shear(NamedTuple):
    """A panel's shear strengths by AISC, nominal (V_n) and available (V_Rd), and whether it counts as stiffened."""

    V_n: Value
    V_Rd: Value
    #: The nominal shear at buckling.
    V_buckling: Value
    stiffened: Value


@equation("C_v2", NONE, "Web shear buckling coefficient", _FIELD)
def buckling_ratio(lam: Value) -> Value:
    return piecewise(
        ("yields before it buckles", lam <= 1.1, 1),
        ("inelastic buckling", not_above(lam, 1.37), 1.1 / lam),
        ("elastic buckling", OTHERWISE, 1.51 / lam**2),
    )


@equation("V_n2", KN, "Nominal shear with a tension field", _FIELD)
def tension_field_shear(V_y: Value, C: Value, alpha: Value, allowed: Value, full: Value) -> Value:
    return piecewise(
        ("no tension field allowed", ~allowed, 0),
        ("full tension field", full, V_y * (C + (1 - C) / (1.15 * sqrt(1 + alpha**2)))),
        ("small flanges", OTHERWISE, V_y * (C + (1 - C) / (1.15 * (alpha + sqrt(1 + alpha**2))))),
    )


def shear(p: Panel, tension: Flange) -> Shear:
    """Return a panel's shear strengths by AISC G2, and add their steps to the calc sheet."""
    section("Shear")
    interior, stiffened = use(common.PANEL_KIND) == "interior", given(p.a) & not_above(p.a, 3 * p.hw)
    k = piecewise(
        ("stiffened", stiffened, aashto_forms.vincent_coefficient.plain(p.a / p.hw)),
        ("counts as unstiffened", OTHERWISE, 5.34),
    )
    k = step("k_v", NONE, "Shear buckling coefficient", _WEB, k)
    lam = aashto_forms.web_slenderness.named(source=_WEB)(p.hw, p.tw, p.E, k, p.fyw)
    depth = step("d", MM, "Overall depth", _WEB, p.hw + p.tf + tension.t)
    V_y = step("V_y", KN, "Shear yield force", _WEB, 0.6 * p.fyw * depth * p.tw)
    C_v1 = step("C_v1", NONE, "Web shear strength coefficient", _WEB, minimum(1, 1.1 / lam))
    V_n1 = step("V_n1", KN, "Nominal shear without a tension field", _WEB, V_y * C_v1)
    C_v2 = buckling_ratio(lam)
    areas = 2 * depth * p.tw / (p.bf * p.tf + tension.b * tension.t)
    areas = step("r_A", NONE, "Web area over mean flange area", _FIELD, areas)
    full = not_above(areas, 2.5) & not_above(p.hw, 6 * minimum(p.bf, tension.b))
    V_n2 = tension_field_shear(V_y, C_v2, p.a / p.hw, interior & stiffened, full)
    V_n = piecewise(
        ("interior panel", interior, maximum(V_n1, V_n2)),
        ("end panel: no tension field", OTHERWISE, V_y * C_v1),
    )
    V_n = step("V_n", KN, "Nominal shear strength", AISC.at("G2"), V_n)
    V_Rd = step("V_Rd", KN, "Available shear strength", AISC.at("G1"), available(V_n))
    warn(
        "Tension field",
        interior & ~stiffened,
        "No tension field is taken: G2.2 needs stiffeners no more than three web depths apart.",
    )

    # A program can read both strengths. A calc sheet prints only that of the chosen design method, as V_Rd.
    section("Shear by either design method", when=False)
    step("V_LRFD", KN, "Design strength, φ_v = 0.90", AISC.at("G1"), 0.9 * V_n)
    step("V_ASD", KN, "Allowable strength, Ω_v = 1.67", AISC.at("G1"), V_n / 1.67)
    return Shear(V_n, V_Rd, V_y * C_v2, stiffened)


def stiffener(p: Panel, plate: Flange, s: Shear) -> list[Check]:
    """Return the checks of a transverse stiffener by G2.4: its rigidity and its outstand."""
    common.stiffener_section(plate)
    own = common.stiffener_inertia.named(source=_STIFFENER)(plate, p.tw, use(common.SIDES))
    whole = aashto_forms.post_buckling_inertia(p.hw, p.fyw, plate.fy, p.E)
    I_1 = step("I_st1", MM4, "Inertia needed for full post-buckling strength", _STIFFENER, whole)
    J = if_sized(plate, aashto_forms.stiffener_factor.plain(p.a / p.hw))
    J = step("j_st", NONE, "Rigidity factor", _STIFFENER, J)
    least = if_sized(plate, aashto_forms.least_stiffener_inertia.plain(minimum(p.a, p.hw), p.tw, J))
    I_2 = step("I_st2", MM4, "Inertia needed for the web to reach buckling", _STIFFENER, least)
    V_c2 = step("V_c2", KN, "Available shear at buckling", _STIFFENER, available(s.V_buckling))
    share = common.post_buckling_share.named(source=_STIFFENER)(abs(use(V_ED)), V_c2, s.V_Rd)
    # Where I_st1 is the smaller, the formula would ask less of a stiffener as the shear grows.
    needed = if_sized(plate, I_2 + maximum(I_1 - I_2, 0) * share)
    needed = step("I_req", MM4, "Second moment of area needed", _STIFFENER, needed)
    rigidity = common.stiffener_rule(plate, "stiffener rigidity", "U_I", _STIFFENER, needed, own)
    widest = if_sized(plate, 0.56 * plate.t * sqrt(p.E / plate.fy))
    widest = step("b_max", MM, "Greatest outstand", _STIFFENER, widest)
    outstand = common.stiffener_rule(plate, "stiffener outstand", "U_o", _STIFFENER, plate.b, widest)
    return common.stiffener_checks(plate, s.stiffened, _STIFFENER, rigidity, outstand)


def web_limit(p: Panel) -> Check:
    """Return the check of the web's slenderness by F13.2."""
    limit = piecewise(
        ("no stiffeners", ~given(p.a), minimum(260, 0.4 * p.E / p.fyf)),
        ("close stiffeners", not_above(p.a, 1.5 * p.hw), 12 * sqrt(p.E / p.fyf)),
        ("a/h_w up to 3", not_above(p.a, 3 * p.hw), 0.4 * p.E / p.fyf),
        ("counts as unstiffened", OTHERWISE, minimum(260, 0.4 * p.E / p.fyf)),
    )
    limit = step("s_max", NONE, "Greatest h_w/t_w", _LIMITS, limit)
    check = common.against("web slenderness", "U_s", _LIMITS, p.hw / p.tw, limit, rule=True)
    warn(
        "Web slenderness limit",
        ~not_above(p.hw / p.tw, limit),
        "The web's slenderness hw/tw is {0} times the most that F13.2 allows.",
        check.ratio,
    )
    return check
