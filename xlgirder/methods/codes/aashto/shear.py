"""Shear resistance, transverse stiffeners and the limits on the web: 6.10.9, 6.10.11.1 and 6.10.2.1."""

from typing import NamedTuple

from xlgirder.calc import (
    KN,
    MM,
    MM4,
    MPA,
    NONE,
    OTHERWISE,
    Check,
    Value,
    ahead,
    choice,
    given,
    maximum,
    minimum,
    not_above,
    piecewise,
    quantity,
    refuse,
    section,
    sqrt,
    step,
    use,
    warn,
)
from xlgirder.methods.codes import common
from xlgirder.methods.codes.aashto.flats import Longitudinal
from xlgirder.methods.codes.aashto.source import AASHTO, PHI_V
from xlgirder.methods.codes.common import if_sized
from xlgirder.methods.common import aashto_forms as forms
from xlgirder.methods.common.longitudinals import Flats, in_place_of
from xlgirder.methods.common.panel import V_ED, Flange, Panel

ANCHORS = choice("anchors", "This end panel anchors the next panel's tension field", "no", "yes")
_WEB, _SPACING = AASHTO.at("6.10.9.3.2"), AASHTO.at("6.10.9.1")
_RIGIDITY, _WIDTH = AASHTO.at("6.10.11.1.3"), AASHTO.at("6.10.11.1.2")


class Shear(NamedTuple):
    """A panel's shear resistances by AASHTO: nominal (V_n), factored (V_Rd), and nominal at buckling (V_cr)."""

    V_n: Value
    V_Rd: Value
    V_cr: Value
    #: The longest panel that counts as stiffened, whether this panel does, and whether it has a tension field.
    a_max: Value
    stiffened: Value
    field: Value


def shear(p: Panel, tension: Flange, flats: Flats) -> Shear:
    """Return a panel's shear resistances by AASHTO 6.10.9, and add their steps to the calc sheet."""
    section("Shear")
    in_place_of(flats, given(use(common.N_SL)), common.N_SL)
    interior = use(common.PANEL_KIND) == "interior"
    longest = piecewise(
        ("end panel", ~interior, 1.5 * p.hw),
        ("longitudinal stiffeners (R)", given(use(common.N_SL)) | flats.present, 1.5 * p.hw),
        ("interior panel", OTHERWISE, 3 * p.hw),
    )
    longest = step("a_max", MM, "Longest panel that counts as stiffened", _SPACING, longest)
    stiffened, alpha = given(p.a) & not_above(p.a, longest), p.a / p.hw
    k = piecewise(
        ("stiffened", stiffened, forms.vincent_coefficient.plain(alpha)),
        ("counts as unstiffened", OTHERWISE, 5),
    )
    k = step("k", NONE, "Shear buckling coefficient", _WEB, k)
    V_p = forms.plastic_shear.named(source=_WEB)(p.fyw, p.hw, p.tw)
    lam = forms.web_slenderness.named(source=_WEB)(p.hw, p.tw, p.E, k, p.fyw)
    C = forms.buckling_ratio.named(source=_WEB)(lam)
    V_cr = forms.buckling_shear.named(source=AASHTO.at("6.10.9.2"))(C, V_p)
    areas = 2 * p.hw * p.tw / (p.bf * p.tf + tension.b * tension.t)
    areas = step("r_A", NONE, "Web area over mean flange area", _WEB, areas)
    field, root = interior & stiffened, sqrt(1 + alpha**2)
    V_n = piecewise(
        ("no tension field allowed", ~field, C * V_p),
        ("full tension field", not_above(areas, 2.5), forms.tension_field_shear.plain(V_p, C, root)),
        ("small flanges", OTHERWISE, forms.tension_field_shear.plain(V_p, C, alpha + root)),
    )
    V_n = step("V_n", KN, "Nominal shear resistance", AASHTO.at("6.10.9.3"), V_n)
    V_Rd = step("V_Rd", KN, "Factored shear resistance", _SPACING, use(PHI_V) * V_n)
    warn(
        "Stiffener spacing",
        (given(p.a) | interior) & ~stiffened,
        "The panel counts as unstiffened, with no tension field. To count as stiffened, it needs transverse "
        "stiffeners at most {0} apart.",
        longest,
    )
    warn(
        "Web stronger than a flange",
        p.fyw > 1.2 * minimum(p.fyf, tension.fy),
        "The web's yield stress fyw = {0} is more than 6.10.1.3 (R) lets count. Give at most 1.2 times the "
        "weaker flange's yield stress.",
        p.fyw,
    )
    return Shear(V_n, V_Rd, V_cr, longest, stiffened, field)


def web_limits(p: Panel, s: Shear, flats: Longitudinal) -> list[Check]:
    """Return the checks of the web's slenderness, and of the length of an end panel that anchors a tension field."""
    clause, along = AASHTO.at("6.10.2.1"), given(use(common.N_SL)) | flats.held
    limit = piecewise(("longitudinal stiffeners (R)", along, 300), (common.NONE_ALONG, OTHERWISE, 150))
    limit = step("s_max", NONE, "Greatest h_w/t_w", clause, limit)
    slenderness = common.against("web slenderness", "U_s", clause, p.hw / p.tw, limit, rule=True)
    warn(
        "Web slenderness limit",
        ~not_above(p.hw / p.tw, limit),
        "The web's slenderness hw/tw = {0} is above {1}. 6.10.2.1 allows 150, or 300 with longitudinal stiffeners.",
        p.hw / p.tw,
        limit,
    )
    anchors = (use(ANCHORS) == "yes") & (use(common.PANEL_KIND) == "end")
    refuse(
        anchors & ~given(p.a),
        "anchors is yes but a is blank. An end panel that anchors a tension field needs its length (a).",
    )
    U_a = piecewise(("no stiffeners", ~given(p.a), 0), ("stiffened", OTHERWISE, p.a / s.a_max))
    U_a = step("U_a", NONE, "End panel length", AASHTO.at("6.10.9.3.3"), U_a)
    return [slenderness, Check("end panel length", U_a, p.a, s.a_max, applies=anchors, rule=True)]


def _needed_inertia(p: Panel, plate: Flange, s: Shear, along: Longitudinal) -> Value:
    J = step(
        "J", NONE, "Rigidity factor", _RIGIDITY, if_sized(plate, forms.stiffener_factor.plain(p.a / p.hw))
    )
    least = if_sized(plate, forms.least_stiffener_inertia.plain(minimum(p.a, p.hw), p.tw, J))
    I_1 = step("I_t1", MM4, "Inertia needed for the web to reach buckling", _RIGIDITY, least)
    local = if_sized(plate, minimum(plate.fy, 0.31 * p.E / (plate.b / plate.t) ** 2))
    F_crs = step("F_crs", MPA, "Local buckling stress of the stiffener", _RIGIDITY, local)
    whole = if_sized(plate, forms.post_buckling_inertia(p.hw, p.fyw, F_crs, p.E))
    I_2 = step("I_t2", MM4, "Inertia needed for the full tension field", _RIGIDITY, whole)
    share = common.post_buckling_share.named(source=_RIGIDITY)(abs(use(V_ED)), use(PHI_V) * s.V_cr, s.V_Rd)
    needed = piecewise(
        ("tension field", s.field & (I_2 > I_1), I_1 + (I_2 - I_1) * share),
        ("the smaller of I_t1 and I_t2", OTHERWISE, minimum(I_1, I_2)),
    )
    holding = if_sized(plate, plate.b / along.flats.h * p.hw / (3 * p.a) * along.inertia)
    holding = along.flats.row(
        "I_t3", MM4, "Inertia needed to hold the longitudinal flats", _RIGIDITY, holding
    )
    needed = ahead("longitudinal flats", along.flats.present, maximum(needed, holding), needed)
    return step("I_req", MM4, "Second moment of area needed", _RIGIDITY, needed)


def stiffener(p: Panel, plate: Flange, s: Shear, along: Longitudinal) -> list[Check]:
    """Return the checks of a transverse stiffener by 6.10.11.1: its rigidity, and its least and greatest outstand."""
    common.stiffener_section(plate)
    own = common.stiffener_inertia.named(source=_RIGIDITY)(plate, p.tw, use(common.SIDES))
    needed = _needed_inertia(p, plate, s, along)
    rigidity = common.stiffener_rule(plate, "stiffener rigidity", "U_I", _RIGIDITY, needed, own)
    least = step("b_min", MM, "Least outstand", _WIDTH, maximum(quantity(50.8, MM) + p.hw / 30, p.bf / 4))
    width = common.stiffener_rule(plate, "stiffener width", "U_w", _WIDTH, least, plate.b)
    most = step("b_max", MM, "Greatest outstand", _WIDTH, if_sized(plate, 16 * plate.t))
    outstand = common.stiffener_rule(plate, "stiffener outstand", "U_o", _WIDTH, plate.b, most)
    step("U_b", NONE, "Greater utilisation of the outstand", _WIDTH, maximum(width.ratio, outstand.ratio))
    return common.stiffener_checks(plate, s.stiffened, AASHTO.at("6.10.11.1"), rigidity, width, outstand)
