"""Strength in pure shear: Evans, Porter and Rockey, section 2 and eqs 24 to 27.

Eq 8 assumes that the hinge distance c is less than the panel length a. This module uses eq 4 with c limited to a,
which agrees with eq 8 wherever that holds. Each flange has its own c and its own term in eq 4. A web that yields before
it buckles then carries V_yw + 4·M_pf/a, with a warning and no upper limit.

The range of eq 25 applies to √(τ_yw/τ_cr): the root is missing in print. From τ_cr = 3·τ_yw the result is τ_yw.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from xlgirder.calc import (
    DEGREE,
    GIVEN,
    KN,
    KNM,
    MM,
    MPA,
    OTHERWISE,
    Input,
    Label,
    Value,
    band,
    compiled,
    cot,
    equation,
    given,
    hinges,
    maximum,
    minimum,
    pi,
    piecewise,
    refuse,
    section,
    sin,
    solver,
    sqrt,
    step,
    use,
    warn,
    word,
)
from xlgirder.calc.search import Traceable, peak
from xlgirder.methods.common import basics, longitudinals
from xlgirder.methods.common.buckling_stress import TAU_CR, chosen_critical_stress
from xlgirder.methods.common.panel import H_SUB, NU, Flange, Panel
from xlgirder.methods.common.ranges import warn_outside_usual_panels
from xlgirder.methods.common.sources import EVANS

THETA = Input("theta", "θ_in", "Angle of the tension field", DEGREE, 1, 89, "design", ("design", "max"))
EF = Input(
    "ef",
    "e_f",
    "Deep flanges: mean distance from the web's edge to a flange's centroid",
    MM,
    0,
    2000,
    blank="flat flanges",
)
MPF = Input(
    "Mpf",
    "M_pf,in",
    "Plastic moment of one flange alone",
    KNM,
    1e-6,
    1e5,
    blank="that of a flat plate",
)
MPF_T = Input(
    "Mpf_t",
    "M_pt,in",
    "Plastic moment of tension flange alone",
    KNM,
    1e-6,
    1e5,
    blank="as for Mpf",
)


@equation("τ_cre", MPA, "Buckling stress, reduced for yielding", EVANS.eq(25))
def reduced_critical_stress(tau_cr: Value, tau_yw: Value) -> Value:
    return piecewise(
        ("elastic buckling", tau_cr <= 0.8 * tau_yw, tau_cr),
        (
            "inelastic buckling",
            tau_cr < 3 * tau_yw,
            tau_yw * (1 - 0.68 * (sqrt(tau_yw / tau_cr) - 1 / sqrt(3)) ** 2),
        ),
        ("yields before it buckles", OTHERWISE, tau_yw),
    )


def design_angle(theta_d: Value) -> Value:
    """Return the design procedure's angle for the tension field: two thirds of the diagonal's slope `theta_d`."""
    return 2 * theta_d / 3


@equation("σ_t", MPA, "Tension field stress at web yield", EVANS.eq(5))
def field_stress(tau: Value, tau_yw: Value, fyw: Value, theta: Value) -> Value:
    return piecewise(
        ("buckled web", tau < tau_yw, basics.membrane_stress.plain(tau, fyw, theta)),
        ("no tension field", OTHERWISE, 0),
    )


@equation("c", MM, "Distance between the hinges of a flange", EVANS.eq(6))
def hinge_distance(M_pf: Value, sigma_t: Value, theta: Value, a: Value, tw: Value) -> Value:
    return piecewise(
        (
            "hinge within the panel",
            4 * M_pf < sigma_t * tw * a**2 * sin(theta) ** 2,
            2 / sin(theta) * sqrt(M_pf / (sigma_t * tw)),
        ),
        ("hinges at the corners", OTHERWISE, a),
    )


@equation("V_cr", KN, "Shear carried up to buckling", EVANS.eq(4))
def buckling_force(tau: Value, hw: Value, tw: Value) -> Value:
    return tau * hw * tw


@equation("V_t", KN, "Shear carried by the tension field", EVANS.eq(4))
def field_force(sigma_t: Value, theta: Value, cc: Value, ct: Value, a: Value, hw: Value, tw: Value) -> Value:
    return sigma_t * tw * sin(theta) ** 2 * (hw * cot(theta) - a + (cc + ct) / 2)


@equation("V_h", KN, "Shear carried by the four flange hinges", EVANS.eq(4))
def hinge_force(M_pc: Value, M_pt: Value, cc: Value, ct: Value) -> Value:
    return 2 * M_pc / cc + 2 * M_pt / ct


@equation("V_f", KN, "Shear carried within deep flanges", EVANS.eq(26))
def deep_flange_force(tau: Value, sigma_t: Value, theta: Value, ef: Value, tw: Value) -> Value:
    return piecewise(
        ("deep flanges", given(ef), (tau + sigma_t * sin(2 * theta) / 2) * 2 * ef * tw),
        ("flat flanges", OTHERWISE, 0),
    )


def _slope(theta: Value, *panel: Value) -> Value:
    """Return the rate of change of the shear strength with the field's angle θ, divided by σ_t·t_w·depth.

    It is zero at the angle of greatest strength. The hinge distances c are held constant in the derivative, since the
    strength does not change with c where eq 6 holds.
    """
    a, hw, tw, fyw, tau, tau_yw, M_pc, M_pt, ef = panel
    sigma_t = field_stress.plain(tau, tau_yw, fyw, theta)
    cc, ct = (hinge_distance.plain(M_pf, sigma_t, theta, a, tw) for M_pf in (M_pc, M_pt))
    depth = hw + piecewise(("", given(ef), 2 * ef), ("", OTHERWISE, 0))
    gap = (a - (cc + ct) / 2) / depth
    sine, cosine = sin(2 * theta), 1 - 2 * sin(theta) ** 2
    softening = 3 * tau * cosine / (sigma_t + 1.5 * tau * sine)
    return cosine - gap * sine - softening * (sine / 2 - gap * sin(theta) ** 2)


@cache
def _compiled_slope() -> Callable[..., Value]:
    return compiled(_slope, 10)


@solver(
    Label("θ_m", DEGREE, "Angle of greatest strength", EVANS.at("section 2.3")),
    how="search from θ_d/2 to 45°",
)
@Traceable
def best_angle(theta_d: Value, *panel: Value) -> Value:
    """Return the angle of the tension field that gives the greatest strength.

    The search starts at half the diagonal's slope `theta_d`, or lower in a very short panel, so that the result is
    never weaker than the design angle. It stops at 45°, since 45° + x never gives more strength than 45° − x.
    """
    low = minimum(theta_d / 2, pi / 2 - design_angle(theta_d))
    return peak(_compiled_slope(), low, pi / 4, panel)


class Shear(NamedTuple):
    """The Cardiff method's results in pure shear: the ultimate shear `V_ult`, with the panel's shape, the web's
    stresses and the flanges' plastic moments that the interaction diagram also needs.
    """

    alpha: Value
    theta_d: Value
    tau_cr: Value
    tau: Value
    tau_yw: Value
    V_yw: Value
    M_pc: Value
    M_pt: Value
    V_ult: Value
    sigma_t: Value


def flange_moments(p: Panel, tension: Flange) -> tuple[Value, Value]:
    """Add and return the plastic moments of the compression and tension flanges, each about its own axis.

    The options Mpf and Mpf_t replace the values for flat plates. Mpf alone serves for two equal flanges.
    """
    own, own_t = use(MPF), use(MPF_T)
    plate = basics.flange_plastic_moment.plain
    differ = (tension.b != p.bf) | (tension.t != p.tf) | (tension.fy != p.fyf)
    refuse(
        given(own) & ~given(own_t) & differ,
        "The flanges differ, but only the compression flange's plastic moment (Mpf) is given. "
        "Give the tension flange's plastic moment (Mpf_t) as well.",
    )
    M_pc = piecewise(("given", given(own), own), ("flat plate", OTHERWISE, plate(*p.compression)))
    M_pt = piecewise(
        ("given", given(own_t), own_t), ("given", given(own), own), ("flat plate", OTHERWISE, plate(*tension))
    )
    return (
        step("M_pc", KNM, "Plastic moment of compression flange", EVANS.eq(28), M_pc),
        step("M_pt", KNM, "Plastic moment of tension flange", EVANS.eq(28), M_pt),
    )


class Buckling(NamedTuple):
    """The results for shear buckling of the web.

    `alpha` is a/hw. `tau_cr` is the elastic buckling stress, and `tau` is that stress reduced for yielding. `tau_yw`
    and `V_yw` are the web's shear yield stress and force.
    """

    alpha: Value
    tau_cr: Value
    tau: Value
    tau_yw: Value
    V_yw: Value


def web_buckling(p: Panel, tension: Flange) -> Buckling:
    """Add the steps and range warnings for shear buckling of the web, and return the results.

    With longitudinal stiffeners, the buckling stress of the deepest sub-panel is used for the whole web.
    """
    section("Buckling of the web")
    nu, h_sub = use(NU), use(H_SUB)
    refuse(
        h_sub > p.hw,
        "The sub-panel depth h_sub = {0} is more than the web depth hw = {1}. Give the depth of one sub-panel.",
        h_sub,
        p.hw,
    )
    flats, h_sub = longitudinals.taken_as_straight(p)
    warn(
        "Heavy flanges with longitudinal flats",
        flats.present & (maximum(p.tf, tension.t) > 4 * p.tw),
        "With longitudinal flats and a flange over 4 times as thick as the web, collapse analyses in shear were "
        "up to 30% below this method. Check the panel by a collapse analysis.",
    )
    alpha = basics.aspect_ratio(p.a, p.hw)
    alpha_s = basics.aspect_ratio.named("α_s", "Aspect ratio of the deepest sub-panel", EVANS.at("section 5"))
    k = basics.shear_coefficient(alpha_s(p.a, h_sub))
    tau_cr = chosen_critical_stress(p, tension, k, nu, h_sub, EVANS.eq(1))
    refuse(
        (h_sub < p.hw) & (word(TAU_CR) != "formula"),
        "Longitudinal stiffeners (h_sub or y1) work only with the hand formula for the critical stress "
        "(tau_cr=formula). To use another stress, clear the stiffeners and give tau_cr a value from PLATE_BUCKLING.",
    )
    tau_yw = basics.shear_yield_stress(p.fyw)
    tau = reduced_critical_stress(tau_cr, tau_yw)
    warn_outside_usual_panels(p, alpha)
    return Buckling(alpha, tau_cr, tau, tau_yw, basics.shear_yield_force(tau_yw, p.hw, p.tw))


def pure_shear(p: Panel, tension: Flange) -> Shear:
    """Return a panel's ultimate shear without bending by the Cardiff method, with the values that lead to it.

    The option theta sets the tension field's angle: the design angle, the angle of greatest strength, or a given one.
    The steps are added to the calc sheet.
    """
    route = word(THETA)
    alpha, tau_cr, tau, tau_yw, V_yw = web_buckling(p, tension)

    section("Strength in pure shear")
    M_pc, M_pt = flange_moments(p, tension)
    theta_d = basics.diagonal_angle(p.a, p.hw)
    state = (p.a, p.hw, p.tw, p.fyw, tau, tau_yw, M_pc, M_pt, use(EF))
    theta_m = best_angle(theta_d, *state, when=route == "max")
    chosen = piecewise(
        ("design angle", route == "design", design_angle(theta_d)),
        ("given", route == GIVEN, use(THETA)),
        ("strongest angle", OTHERWISE, theta_m),
    )
    theta = step("θ", DEGREE, "Angle of the tension field", EVANS.at("section 5"), chosen)
    sigma_t = field_stress(tau, tau_yw, p.fyw, theta)
    cc = hinge_distance.named("c_c", "Hinge distance, compression flange")(M_pc, sigma_t, theta, p.a, p.tw)
    ct = hinge_distance.named("c_t", "Hinge distance, tension flange")(M_pt, sigma_t, theta, p.a, p.tw)
    band(theta, cc, ct, when=sigma_t > 0)
    hinges(cc, ct)
    V_cr = buckling_force(tau, p.hw, p.tw)
    V_t = field_force(sigma_t, theta, cc, ct, p.a, p.hw, p.tw)
    V_h = hinge_force(M_pc, M_pt, cc, ct)
    V_f = deep_flange_force(tau, sigma_t, theta, use(EF), p.tw)
    V_ult = step("V_ult", KN, "Ultimate shear, no bending (point S)", EVANS.eq(4, 8), V_cr + V_t + V_h + V_f)
    refuse(
        p.hw * cot(theta) + cc + ct < p.a,
        "At the angle theta = {0} the tension field has no width. Use a smaller angle, or theta=design.",
        theta,
        about=V_ult,
    )

    warn(
        "Shear yield limit",
        V_ult > V_yw,
        "The ultimate shear of {0} exceeds the shear yield force of the web, {1}. It relies on frame action of "
        "the flanges.",
        V_ult,
        V_yw,
        about=V_ult,
    )
    return Shear(alpha, theta_d, tau_cr, tau, tau_yw, V_yw, M_pc, M_pt, V_ult, sigma_t)
