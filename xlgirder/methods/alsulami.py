"""Welded aluminium girders: BS 8118 as Alsulami and Elamary give it, and their own proposal.

Both are the Cardiff method at two thirds of the diagonal's angle, without frame action. The strength is limited to the
web's shear yield force before the safety factor is applied, as in eq 9. Eq 14 and section V print the limit after the
factor, which could leave a stocky web with less than the whole factor.
"""

from dataclasses import replace

from xlgirder.calc import (
    DEGREE,
    KN,
    MPA,
    NONE,
    OTHERWISE,
    Example,
    Function,
    Method,
    Value,
    Verdict,
    band,
    choice,
    cot,
    equation,
    hinges,
    minimum,
    piecewise,
    refuse,
    section,
    sin,
    sqrt,
    step,
    use,
    verdict,
)
from xlgirder.calc.trace import main_inputs
from xlgirder.methods.cardiff.shear import design_angle, field_stress
from xlgirder.methods.codes.en1999 import bending, pairing, softened_web, softening
from xlgirder.methods.codes.en1999.source import EN1999
from xlgirder.methods.common import basics
from xlgirder.methods.common.panel import (
    BETWEEN_METALS,
    M_ED,
    MODULUS,
    NU,
    Panel,
    panel,
    tension_flange,
    warn_outside,
)
from xlgirder.methods.common.ranges import ANCHORED, warn_if_too_slender
from xlgirder.methods.common.sources import ALSULAMI

SERIES = choice("series", "Series of the alloy", "6000", "7000")
_MODULUS = replace(MODULUS, default=70_000)
_NU = replace(NU, default=0.34)
_PROPOSAL = ALSULAMI.at("section V")


@equation("v_2", NONE, "Fraction of V_yw from the tension field anchored on the stiffeners", ALSULAMI.eq(11))
def stiffener_share(sigma_t: Value, fyw: Value, theta: Value, alpha: Value) -> Value:
    return sqrt(3) * sin(theta) ** 2 * (cot(theta) - alpha) * sigma_t / fyw


@equation(
    "v_3", NONE, "Fraction of V_yw from the tension field anchored on the flanges, for m = 1", ALSULAMI.eq(12)
)
def flange_share(sigma_t: Value, fyw: Value, theta: Value) -> Value:
    return 2 * sqrt(3) * sin(theta) * sqrt(sigma_t / fyw)


@equation("m", NONE, "Flange parameter", ALSULAMI.eq(13))
def flange_parameter(M_pf: Value, sigma_t: Value, theta: Value, alpha: Value, p: Panel) -> Value:
    return minimum(sqrt(4 * M_pf / (p.fyw * p.tw * p.hw**2)), alpha * sin(theta) * sqrt(sigma_t / p.fyw))


def _by_series(six: float, seven: float) -> Value:
    return piecewise(("6000 series", use(SERIES) == "6000", six), ("7000 series", OTHERWISE, seven))


def _shares() -> tuple[Panel, Value, Value, Value]:
    """Return the panel's inputs, the web's shear yield force V_yw, and two fractions of V_yw: that carried up to
    buckling, and that carried by the tension field before any reduction for softening at the welds.
    """
    p, tension = panel(E=_MODULUS), tension_flange()
    refuse(
        p.E > BETWEEN_METALS,
        "The modulus E = {0} is too high for aluminium. Leave E blank, or correct it.",
        p.E,
    )
    section("Buckling of the web")
    alpha = basics.aspect_ratio(p.a, p.hw)
    k = basics.shear_coefficient.named(source=ALSULAMI.eq(2))(alpha)
    tau_cr = basics.critical_stress.named(source=ALSULAMI.eq(1))(k, p.E, use(_NU), p.hw, p.tw)
    tau_yw = basics.shear_yield_stress(p.fyw)
    tau = step("τ", MPA, "Buckling stress, limited to yield", ALSULAMI.eq(1), minimum(tau_cr, tau_yw))
    V_yw = basics.shear_yield_force(tau_yw, p.hw, p.tw)
    v_1 = step("v_1", NONE, "Fraction of V_yw carried up to buckling", ALSULAMI.eq(10), tau / tau_yw)

    section("Tension field")
    angle = design_angle(basics.diagonal_angle(p.a, p.hw))
    theta = step("θ", DEGREE, "Angle of the tension field", ALSULAMI.at("section II"), angle)
    sigma_t = field_stress.named(source=ALSULAMI.eq(4))(tau, tau_yw, p.fyw, theta)
    M_pf = basics.weaker_flange_moment(p.compression, tension, "Section property")
    v_2, v_3 = stiffener_share(sigma_t, p.fyw, theta, alpha), flange_share(sigma_t, p.fyw, theta)
    m = flange_parameter(M_pf, sigma_t, theta, alpha, p)
    c = m * p.hw / (sin(theta) * sqrt(sigma_t / p.fyw))
    band(theta, c, c, when=sigma_t > 0)
    hinges(c, c, when=sigma_t > 0)

    warn_outside("Aspect ratio", "a/hw", alpha, 0.3, 1.6, "the range of the tests")
    warn_if_too_slender(p)
    return p, V_yw, v_1, v_2 + m * v_3


def _check(p: Panel, V_yw: Value, share: Value, factor: Value, source: str) -> Verdict:
    """Return the verdict on an aluminium panel whose ultimate shear is `share` times its shear yield force V_yw, but at
    most V_yw.

    `factor` is the method's own safety factor. Bending is checked by EN 1999-1-1.
    """
    V_ult = step("V_ult", KN, "Ultimate shear, no bending", source, minimum(share, 1) * V_yw)
    gamma = step("γ", NONE, "The method's own partial factor", source, factor)
    bent = use(M_ED) != 0
    b = bending.aluminium_bending(p, tension_flange(), when=bent)
    softened = softened_web.paired_check(p, tension_flange())
    alloy = use(softening.ALLOY)
    main_inputs(SERIES, softening.ALLOY, softening.WELDED)
    refuse(
        (use(SERIES) == "7000") & (alloy != "unknown") & (alloy != "7020-T6"),
        "The alloy series is given as 7000, but the alloy is not of that series. Correct the input series or alloy.",
    )
    section("Check")
    shear = basics.shear_alone(basics.design_resistance.named(source=source)(V_ult, gamma), source)
    moments, shears = pairing.outline(b, V_ult)
    basics.draw_diagram([0, *moments], [V_ult, *shears], gamma * shear.demand, gamma * abs(use(M_ED)))
    return verdict(V_ult, [shear, *pairing.checks(b, shear.ratio, gamma, bent), softened], basics.loaded())


def bs8118() -> Verdict:
    """Add the steps of BS 8118, which reduces the tension field for softening at the welds, and return the verdict."""
    p, V_yw, buckling, field = _shares()
    k_z = step(
        "k_z",
        NONE,
        "Softening factor of the heat-affected zone",
        ALSULAMI.at("section II"),
        _by_series(0.5, 0.6),
    )
    return _check(p, V_yw, buckling + k_z * field, 1.2, ALSULAMI.eq(14))


def proposal() -> Verdict:
    """Add the steps of Alsulami and Elamary's method, whose factor allows for softening, and return the verdict."""
    p, V_yw, buckling, field = _shares()
    return _check(p, V_yw, buckling + field, _by_series(1.2, 1.1), _PROPOSAL)


_AG1 = (669, 455, 1.6, 101, 9.6, 283, 300, 69500)
_TESTED = "Alsulami and Elamary, Table II, girder AG1: the test load over the printed ratio"
_ASSUMPTIONS = (
    ANCHORED,
    "f_yw and f_yf are proof stresses of the parent metal, away from the welds. The web is simply supported.",
    "The shear strength ignores axial force in the flanges, and takes both flanges as equal to the weaker one.",
    "The strength is limited to V_yw before the method's own factor is applied. The same factor "
    "divides the bending resistance too.",
    pairing.PAIRING,
    softened_web.PAIRING,
    bending.ASSUMPTION,
)
_NOT_CHECKED = ("lateral buckling", "softening by welds across a flange", *basics.BEYOND_THE_PLATES)

BS8118 = Function(
    "BS8118_VULT",
    "Shear resistance of a welded aluminium web panel by BS 8118, as Alsulami and Elamary give it, in kN. "
    "It includes softening and the code's factor of 1.2.",
    bs8118,
    ("V_Rd",),
    ALSULAMI,
    Example(_AG1, 56.3 / 2.14, _TESTED, 0.005),
)
PROPOSAL = Function(
    "ALSULAMI_VULT",
    "Shear resistance of a welded aluminium web panel by Alsulami and Elamary, in kN. It includes their factor "
    "for welding, 1.2 or 1.1 by series, which leaves little margin on the tests.",
    proposal,
    ("V_Rd",),
    ALSULAMI,
    Example(_AG1, 56.3 / 1.15, _TESTED, 0.005),
)
FUNCTIONS = (BS8118, PROPOSAL)
METHODS = (
    Method(
        "bs8118",
        "BS 8118 for welded aluminium",
        bs8118,
        (ALSULAMI, EN1999),
        BS8118,
        (
            "The equations are as Alsulami and Elamary restate them. The standard itself was not consulted.",
            *_ASSUMPTIONS,
        ),
        _NOT_CHECKED,
        materials=("aluminium",),
        sample={
            "SI": {"fyw": 255, "fyf": 255, "V_Ed": 150, "M_Ed": 500, "alloy": "6082-T6"},
            "US": {"fyw": 37, "fyf": 37, "V_Ed": 35, "M_Ed": 350, "alloy": "6082-T6"},
        },
    ),
    Method(
        "alsulami",
        "Alsulami and Elamary, welded aluminium",
        proposal,
        (ALSULAMI, EN1999),
        PROPOSAL,
        (
            "This is a research method. Its factor allows for welding and leaves little margin: the weakest of "
            "its 31 tests reached 0.98 V_Rd. V_ult, without the factor, is unsafe for most 6000 series tests.",
            *_ASSUMPTIONS,
        ),
        _NOT_CHECKED,
        materials=("aluminium",),
        sample={
            "SI": {"fyw": 255, "fyf": 255, "V_Ed": 250, "M_Ed": 500, "alloy": "6082-T6"},
            "US": {"fyw": 37, "fyf": 37, "V_Ed": 55, "M_Ed": 350, "alloy": "6082-T6"},
        },
    ),
)
