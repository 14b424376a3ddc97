"""Mai's paper: the formulas of Mai, Lee and Yoo, and Basler, with its buckling coefficients and stiffener rules.

The three methods are those of Table 13. The shear buckling coefficients for four kinds of edge are eqs 5 to 9, and
the rules for transverse stiffeners are eqs 1 and 2. The paper's D is the web depth hw.

The paper prints neither Basler's formula nor Lee and Yoo's. The forms here reproduce Table 13, with Lee and Yoo's
reduction R_d rising linearly from 0.8 at λ = 1.12 to 1 at λ = 2.24.
"""

from dataclasses import replace

from xlgirder.calc import (
    GIVEN,
    KN,
    MM,
    MM4,
    NONE,
    OTHERWISE,
    PANEL_ARGUMENTS,
    Example,
    Function,
    Input,
    Method,
    Value,
    Verdict,
    atan,
    band,
    choice,
    equation,
    given,
    maximum,
    minimum,
    not_above,
    piecewise,
    refuse,
    section,
    sqrt,
    step,
    use,
    warn,
    word,
)
from xlgirder.methods.common import aashto_forms, basics
from xlgirder.methods.common.basics import BEYOND_THE_PLATES
from xlgirder.methods.common.panel import (
    BF,
    BT,
    FLANGE,
    FYF,
    FYS,
    FYW,
    HW,
    MODULUS,
    NU,
    TF,
    TP,
    TW,
    A,
    Panel,
    check_web,
    flat_stiffener,
    panel,
    tension_flange,
    warn_outside,
    warn_unless_steel,
)
from xlgirder.methods.common.ranges import ASSUMPTIONS, warn_if_too_slender, warn_outside_usual_panels
from xlgirder.methods.common.sources import EVANS, MAI, MASSONNET
from xlgirder.methods.massonnet.interaction import PAIRING, paired

EDGES = choice("edges", "Restraint of the web by the flanges", "simple", "fixed", "lee", "vincent")
_ASPECT = Input("aspect", "α", "Aspect ratio of the panel, a/hw", low=0.05, high=1000)
_FOR_LEE = "not needed, except for lee"
_RATIO = Input(
    "tf_over_tw", "t_f/t_w", "Flange thickness over web thickness", low=0.01, high=1000, blank=_FOR_LEE
)
_TF = replace(TF, title="Thickness of the thinner flange", blank=_FOR_LEE)

RD = Input(
    "Rd", "R_d,in", "Reduction for initial distortion (1 for none)", NONE, 0.5, 1, "formula", ("formula",)
)
_TABLE = MAI.at("Table 13")

_YIELD = replace(FYS, default=None, blank="")


@equation("k_sf", NONE, "Shear buckling coefficient, fixed at the flanges", MAI.eq(9))
def fixed_coefficient(alpha: Value) -> Value:
    """Return the shear buckling coefficient of a web that is fixed at the flanges, where `alpha` is a/hw.

    Eq 9 prints the constant as 8.89, but the paper's own Tables 6 and 7 need 8.98.
    """
    return piecewise(
        ("long panel", alpha >= 1, 8.98 + 5.61 / alpha**2 - 1.99 / alpha**3),
        ("short panel", OTHERWISE, 5.34 / alpha**2 + 2.31 / alpha - 3.44 + 8.39 * alpha),
    )


@equation("k", NONE, "Shear buckling coefficient, after Lee", MAI.eq(7))
def lee_coefficient(k_ss: Value, k_sf: Value, ratio: Value) -> Value:
    """Return Lee's shear buckling coefficient, where `ratio` is tf/tw.

    It lies between the simply supported coefficient k_ss and the fixed coefficient k_sf. The equation ends at a
    ratio of 1/2, and k_ss is used below that.
    """
    return piecewise(
        ("thick flange", ratio >= 2, k_ss + 4 / 5 * (k_sf - k_ss)),
        ("thin flange", ratio >= 0.5, k_ss + 4 / 5 * (k_sf - k_ss) * (1 - 2 / 3 * (2 - ratio))),
        ("no restraint", OTHERWISE, k_ss),
    )


def edge_coefficients(alpha: Value) -> tuple[Value, Value]:
    """Return the shear buckling coefficients k_ss (simply supported) and k_sf (fixed at the flanges), and add their
    steps.
    """
    return basics.shear_coefficient.named("k_ss", source=MAI.eq(8))(alpha, 5.34), fixed_coefficient(alpha)


def _chosen_coefficient(alpha: Value, thickness: Input, ratio: Value) -> Value:
    edges = use(EDGES)
    refuse(
        (edges == "lee") & ~given(use(thickness)),
        f"Lee's coefficient depends on the flange's thickness, but {thickness.name} is blank. Give it, or choose "
        "another value of edges.",
    )
    k_ss, k_sf = edge_coefficients(alpha)
    k = piecewise(
        ("simply supported", edges == "simple", k_ss),
        ("fixed at the flanges", edges == "fixed", k_sf),
        ("Vincent", edges == "vincent", aashto_forms.vincent_coefficient.plain(alpha)),
        ("Lee", OTHERWISE, lee_coefficient.plain(k_ss, k_sf, ratio)),
    )
    return step("k", NONE, "Shear buckling coefficient", MAI.eq(5, 7, 8, 9), k)


def buckling_coefficient() -> None:
    """Add the steps of SHEAR_BUCKLING_K: the shear buckling coefficient for the chosen edge restraint."""
    _chosen_coefficient(use(_ASPECT), _RATIO, use(_RATIO))


def critical_stress() -> None:
    """Add the steps of SHEAR_CRITICAL_STRESS: the elastic buckling stress in shear for the chosen edge restraint."""
    p = Panel(*map(use, (A, HW, TW, BF, _TF, FYW, FYF, MODULUS)))
    check_web(p.hw, p.tw)
    k = _chosen_coefficient(basics.aspect_ratio(p.a, p.hw), _TF, p.tf / p.tw)
    basics.critical_stress.named(source=MAI.eq(6))(k, p.E, use(NU), p.hw, p.tw)


@equation("V_BP", KN, "Shear carried after buckling", MAI.eq(10))
def post_buckling_shear(C: Value, V_p: Value, alpha: Value) -> Value:
    return 0.45 * (1 - C) / (1 + 0.25 * (alpha - 1) * sqrt(alpha)) * V_p


@equation("R_d", NONE, "Reduction for initial distortion", _TABLE)
def distortion_factor(slenderness: Value, route: Value, number: Value) -> Value:
    return piecewise(
        ("given", route == GIVEN, number),
        ("formula", OTHERWISE, minimum(maximum(0.8 + 0.2 * (slenderness / 1.12 - 1), 0.8), 1)),
    )


def _restrained_web(p: Panel) -> tuple[Value, Value, Value]:
    """Return the aspect ratio a/hw, the thinner flange's thickness over the web's, and the web's slenderness in shear.

    The slenderness uses Lee's buckling coefficient, which allows for the flanges' restraint of the web.
    """
    section("Buckling of the web")
    alpha = basics.aspect_ratio(p.a, p.hw)
    thinner = minimum(p.tf, tension_flange().t)
    ratio = step("r", NONE, "Thickness ratio, thinner flange to web", MAI.eq(7), thinner / p.tw)
    k = lee_coefficient(*edge_coefficients(alpha), ratio)
    warn_if_too_slender(p)
    warn_unless_steel(p)
    return alpha, ratio, aashto_forms.web_slenderness(p.hw, p.tw, p.E, k, p.fyw)


def mai() -> Verdict:
    """Check a steel web panel by Mai's formula for the shear strength after buckling, and return the verdict.

    Any moment is checked by Basler's rules.
    """
    p = panel(for_moment=(BF, FYF))
    alpha, ratio, slenderness = _restrained_web(p)
    C = aashto_forms.buckling_ratio.named(source=MAI.eq(13))(slenderness, 1)
    section("Strength")
    V_p = aashto_forms.plastic_shear(p.fyw, p.hw, p.tw)
    total = aashto_forms.buckling_shear(C, V_p) + post_buckling_shear(C, V_p, alpha)
    V_ult = step("V_ult", KN, "Ultimate shear, no bending", MAI.eq(12), total)

    warn_outside("Aspect ratio", "a/hw", alpha, 0.5, 5.5, "the range of the tests")
    warn_outside(
        "Flange thickness", "tf/tw", ratio, 2, 4, "the light and moderate flanges that the paper covers"
    )
    # After its jump at λ = 1.4, C is back at its earlier value by λ = 1.483. The warning covers that width each way.
    warn(
        "Jump in Mai's eq 13",
        abs(slenderness - 1.4) < 0.083,
        "The web's slenderness λ = {0} is near 1.4, where Mai's buckling ratio C jumps from 0.714 up to 0.801. "
        "A thinner web can come out stronger here.",
        slenderness,
    )
    return paired(p, V_ult)


def lee_yoo() -> Verdict:
    """Check a steel web panel by Lee and Yoo's formula for the ultimate shear, and return the verdict.

    Any moment is checked by Basler's rules.
    """
    p = panel(for_moment=(BF, FYF))
    alpha, _, slenderness = _restrained_web(p)
    C = aashto_forms.buckling_ratio(slenderness)
    section("Strength")
    V_p = aashto_forms.plastic_shear(p.fyw, p.hw, p.tw)
    R_d = distortion_factor(slenderness, word(RD), use(RD))
    V_ult = step("V_ult", KN, "Ultimate shear, no bending", _TABLE, R_d * V_p * (0.6 * C + 0.4))
    warn("Short panel", alpha < 0.5 - 1e-9, "a/hw = {0} is below 0.5, the least in the tests.", alpha)
    warn(
        "Long panel",
        alpha > 2 - 1e-9,
        "a/hw = {0} is 2 or more, where Mai finds this method unsafe. One test with a/hw = 3 reached only 75% of "
        "the predicted strength.",
        alpha,
    )
    return paired(p, V_ult)


def basler_aashto() -> Verdict:
    """Check a steel web panel by Basler's tension field equation in AASHTO's form, and return the verdict.

    AASHTO's conditions on end panels, stiffener spacing and flange area are left out, so this is not a check to that
    code.
    """
    p = panel(for_moment=FLANGE)
    section("Buckling of the web")
    alpha = basics.aspect_ratio(p.a, p.hw)
    k = aashto_forms.vincent_coefficient(alpha)
    C = aashto_forms.buckling_ratio(aashto_forms.web_slenderness(p.hw, p.tw, p.E, k, p.fyw))
    section("Strength")
    V_p = aashto_forms.plastic_shear(p.fyw, p.hw, p.tw)
    aashto_forms.buckling_shear(C, V_p)
    band(atan(p.hw / p.a) / 2, when=C < 1)
    warn_outside_usual_panels(p, alpha)
    return paired(p, aashto_forms.tension_field_shear(V_p, C, sqrt(1 + alpha**2)))


@equation("b_max", MM, "Greatest width of a flat stiffener", MAI.eq(2))
def greatest_width(tp: Value, fys: Value, E: Value) -> Value:
    return 0.48 * tp * sqrt(E / fys)


def stiffener_width() -> None:
    """Add the step of MAI_STIFFENER_WIDTH: the greatest width of a flat stiffener."""
    greatest_width(use(TP), use(_YIELD), use(MODULUS))


def stiffener_inertia() -> None:
    """Calculate the least second moment of area of a transverse stiffener by Mai, and two utilisations of a given flat
    stiffener: against that least value, and against the greatest width.

    The flat is on one side of the web, and its second moment of area is about the web's face, as in Mai's Table 1.
    """
    p = panel()
    bt, tp, fys = flat_stiffener(BT, TP)
    J = aashto_forms.stiffener_factor(basics.aspect_ratio(p.a, p.hw))
    least = aashto_forms.least_stiffener_inertia(p.a, p.tw, J)
    own = step("I_t", MM4, "Second moment of area about the web", MAI.at("Table 1"), tp * bt**3 / 3)
    step("U_I", NONE, "Utilisation of the stiffener's inertia", MAI.eq(1), least / own)
    step(
        "U_b",
        NONE,
        "Utilisation of the width limit",
        MAI.eq(2),
        bt / greatest_width(tp, fys, p.E),
    )
    warn(
        "Least stiffener",
        ~not_above(p.hw / p.tw, 120),
        "A stiffener with the least inertia may not develop the web's full strength at hw/tw = {0}. Mai's square "
        "panels reached 94% of their full strength at hw/tw = 150, 84% at 200 and 74% at 300. At 200, 6.5 times "
        "the least inertia was enough.",
        p.hw / p.tw,
    )


_G6_T1 = (1905, 1270, 4.9, None, 19.8, 253, None)
_TESTED = "Mai's Table 13, girder G6-T1: the test load over the printed ratio"
#: The girder of Mai's Tables 1 and 2, and of Table 6 at D/tw = 200.
_MODEL = (2032, 2032, 10.16, 610, 30.48, 345, 345)
_RESTRAINT = (
    "The flanges partly fix the edges of the web. The restraint depends on t_f/t_w for the thinner flange."
)

VULT = Function(
    "MAI_VULT",
    "Ultimate shear of a web panel without bending, by Mai's formula, in kN. No safety factor.",
    mai,
    ("V_ult",),
    MAI,
    Example(_G6_T1, 516 / 1.11, _TESTED, 0.01),
)
LEE_YOO = Function(
    "LEE_YOO_VULT",
    "Ultimate shear of a web panel without bending, by Lee and Yoo, in kN. Rd=1 leaves out their reduction "
    "for distortion. Unsafe for long panels. No safety factor.",
    lee_yoo,
    ("V_ult",),
    MAI,
    Example(_G6_T1, 516 / 1.10, _TESTED, 0.01),
)
BASLER_AASHTO = Function(
    "BASLER_AASHTO_VULT",
    "Ultimate shear of a web panel without bending, by AASHTO's form of Basler's equation, in kN. "
    "It has none of the code's conditions, and no safety factor.",
    basler_aashto,
    ("V_ult",),
    MAI,
    Example(_G6_T1, 516 / 1.02, _TESTED, 0.01),
)
FUNCTIONS = (
    VULT,
    LEE_YOO,
    BASLER_AASHTO,
    Function(
        "SHEAR_BUCKLING_K",
        "Shear buckling coefficient of a web panel, referred to its depth: simply supported, fixed at the "
        "flanges, by Lee, or by Vincent.",
        buckling_coefficient,
        ("k",),
        MAI,
        Example((1, "fixed"), 12.6, "Lee, Davidson and Yoo's value for a square panel, by Mai's eq 9", 1e-9),
        arguments=("aspect", "edges", "tf_over_tw"),
    ),
    Function(
        "SHEAR_CRITICAL_STRESS",
        "Elastic shear buckling stress of a web panel, in MPa. The option edges chooses the coefficient. "
        "It is not limited to the yield stress.",
        critical_stress,
        ("tau_cr",),
        MAI,
        Example((*_MODEL, None, "edges=lee"), 1169.2e3 / (2032 * 10.16), "Mai's Table 6, row 3", 2e-3),
    ),
    Function(
        "MAI_STIFFENER_INERTIA",
        "Least second moment of area of a transverse stiffener, a·tw³·J, in mm⁴. Above hw/tw = 120, Mai found "
        "that such a stiffener does not develop the panel's full strength.",
        stiffener_inertia,
        ("I_req",),
        MAI,
        Example(_MODEL, 30 * 140**3 / 3 / 25.75, "Mai's Table 1, type V"),
    ),
    Function(
        "MAI_STIFFENER_WIDTH",
        "Greatest width of a flat transverse stiffener, 0.48·tp·√(E/fys), in mm.",
        stiffener_width,
        ("b_max",),
        MAI,
        Example((10, 336), 120, "Mai's eq 2, with √(E/fys) = 25", 1e-9),
        arguments=("tp", "fys", "E", "options"),
    ),
    Function(
        "MAI_STIFFENER_UTILISATION",
        "A flat stiffener on one side of the web, against Mai's eqs 1 and 2, as the row {inertia, width}. "
        "1 is the limit. Above hw/tw = 120, one that only just passes may not develop the full strength.",
        stiffener_inertia,
        ("U_I", "U_b"),
        MAI,
        Example((120, 12, *_MODEL), 1 / 6.49, "Mai's Table 1, type III", at=(0, 0)),
        arguments=("bt", "tp", *PANEL_ARGUMENTS),
    ),
)
METHODS = (
    Method(
        "mai",
        "Mai's post-buckling formula",
        mai,
        (MAI, EVANS, MASSONNET),
        VULT,
        (
            _RESTRAINT,
            "The transverse stiffeners are much stiffer than the minimum of Mai's eq 1. With only that minimum, "
            "Mai's square panel with h_w/t_w = 300 reached 88% of the strength by this formula.",
            "Eq 12 is applied unchanged below a/h_w = 1, as in Mai's Table 13.",
            PAIRING,
            *ASSUMPTIONS,
        ),
        BEYOND_THE_PLATES,
    ),
    Method(
        "lee-yoo",
        "Lee and Yoo's formula",
        lee_yoo,
        (MAI, EVANS, MASSONNET),
        LEE_YOO,
        (
            _RESTRAINT,
            "Mai does not print the formula. This form reproduces Mai's Table 13; Lee and Yoo's own paper "
            "was not consulted.",
            PAIRING,
            *ASSUMPTIONS,
        ),
        BEYOND_THE_PLATES,
    ),
    Method(
        "basler-aashto",
        "Basler's equation in AASHTO's form",
        basler_aashto,
        (MAI, EVANS, MASSONNET),
        BASLER_AASHTO,
        (
            "This is the form that Mai's Table 13 uses. It leaves out AASHTO's conditions on end panels, "
            "stiffener spacing and flange area, so it is not a check to that code.",
            PAIRING,
            *ASSUMPTIONS,
        ),
        BEYOND_THE_PLATES,
    ),
)
