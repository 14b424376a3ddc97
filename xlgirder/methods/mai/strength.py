"""The three methods of Mai's Table 13. The paper's D is the web depth hw.

The paper prints neither Basler's formula nor Lee and Yoo's. The forms here reproduce Table 13, with Lee and Yoo's
reduction R_d rising linearly from 0.8 at λ = 1.12 to 1 at λ = 2.24.
"""

from xlgirder.calc import (
    GIVEN,
    KN,
    NONE,
    OTHERWISE,
    Input,
    Value,
    Verdict,
    atan,
    band,
    equation,
    maximum,
    minimum,
    piecewise,
    section,
    sqrt,
    step,
    use,
    warn,
    word,
)
from xlgirder.methods.common import aashto_forms, basics
from xlgirder.methods.common.panel import (
    BF,
    FLANGE,
    FYF,
    Panel,
    panel,
    tension_flange,
    warn_outside,
    warn_unless_steel,
)
from xlgirder.methods.common.ranges import warn_if_too_slender, warn_outside_usual_panels
from xlgirder.methods.common.sources import MAI
from xlgirder.methods.mai.buckling import edge_coefficients, lee_coefficient
from xlgirder.methods.massonnet.interaction import paired

RD = Input(
    "Rd", "R_d,in", "Reduction for initial distortion (1 for none)", NONE, 0.5, 1, "formula", ("formula",)
)
_TABLE = MAI.at("Table 13")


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
    """Return the aspect ratio α, the ratio tf/tw, and the web's slenderness with Lee's coefficient."""
    section("Buckling of the web")
    alpha = basics.aspect_ratio(p.a, p.hw)
    thinner = minimum(p.tf, tension_flange().t)
    ratio = step("r", NONE, "Thickness ratio, thinner flange to web", MAI.eq(7), thinner / p.tw)
    k = lee_coefficient(*edge_coefficients(alpha), ratio)
    warn_if_too_slender(p)
    warn_unless_steel(p)
    return alpha, ratio, aashto_forms.web_slenderness(p.hw, p.tw, p.E, k, p.fyw)


def mai() -> Verdict:
    """Add the steps of Mai's formula, and return its verdict."""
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
    """Add the steps of Lee and Yoo's formula, and return its verdict."""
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
    """Add the steps of Basler's equation in AASHTO's form, without the code's conditions, and return its verdict."""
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
