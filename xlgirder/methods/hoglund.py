"""Höglund's rotated stress field, as given by Alsulami and Elamary (eqs 15 to 25 and Table I).

The web carries ρ·fyw·hw·tw, so ρ is the Eurocodes' factor over √3. On that scale, the ideal tension field of eq 16
is ρ = 0.5. Eq 22 has no upper limit for aluminium's η: the limit of 0.70 follows EN 1999-1-1. Aluminium's curve for a
rigid end post starts at λ = 0.949, where it meets the curve 0.48/λ.

A moment reduces the shear that the flanges carry.
"""

from dataclasses import replace

from xlgirder.calc import (
    KN,
    KNM,
    MM,
    MPA,
    NONE,
    OTHERWISE,
    Check,
    Example,
    Function,
    Input,
    Method,
    Value,
    Verdict,
    choice,
    equation,
    given,
    hinges,
    main_inputs,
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
    verdict,
    warn,
)
from xlgirder.calc.trace import printed_if
from xlgirder.methods.cardiff.bending import bending_checks, pure_bending
from xlgirder.methods.cardiff.lateral import UNBRACED
from xlgirder.methods.codes.en1999 import pairing, softened_web
from xlgirder.methods.codes.en1999.bending import aluminium_bending
from xlgirder.methods.codes.en1999.shear import GAMMA_MW
from xlgirder.methods.codes.en1999.softening import ALLOY, BUCKLING_CLASS, FO_HAZ, FU_HAZ, WELDED
from xlgirder.methods.codes.en1999.source import EN1999
from xlgirder.methods.common import basics
from xlgirder.methods.common.buckling_stress import chosen_critical_stress
from xlgirder.methods.common.panel import (
    BETWEEN_METALS,
    GAMMA_M,
    M_ED,
    MODULUS,
    NU,
    Flange,
    Panel,
    panel,
    tension_flange,
    warn_outside,
)
from xlgirder.methods.common.rotated_field import END_POST, aluminium_hinge_distance, steel_hinge_distance
from xlgirder.methods.common.sources import ALSULAMI, EVANS, MASSONNET
from xlgirder.methods.massonnet import interaction

_MOMENT_SOURCE = "As EN 1993-1-5 5.4"
_CHORDS = 8

MATERIAL = choice("material", "Material", "steel", "aluminium")
FLANGE_MODULUS = choice("flange_modulus", "Section modulus of the flange hinges", "plastic", "elastic")
FU = Input("fu", "f_uw", "Tensile strength of an aluminium web", MPA, 20, 1500, blank="no strain hardening")


def _falling(V_f: Value, M: Value, M_f: Value) -> Value:
    """Return V_f·(1 − (M/M_f)²): the shear V_f that the flanges carry, reduced for the moment M.

    It is zero at and above M_f, the moment at which the flanges yield.
    """
    return V_f * maximum(1 - (M / M_f) ** 2, 0)


def _checks(p: Panel, tension: Flange, steel: Value, V_w: Value, V_f: Value) -> list[Check]:
    """Return the checks of Höglund's method, for the shear strengths V_w of the web and V_f of the flanges.

    `steel` is the condition that the girder is steel and not aluminium.
    Above the moment that the flanges alone can carry, the web's strength follows Basler's interaction, or EN 1999's
    for aluminium.
    """
    gamma, bent = use(GAMMA_M), use(M_ED) != 0

    def by_metal(one: Value, other: Value) -> Value:
        return piecewise(("steel", steel, one), ("aluminium", OTHERWISE, other))

    b = pure_bending(p, tension, when=steel & bent, aluminium=~steel)
    M_s = interaction.flanges_moment(p.compression, tension, p.hw)
    light = aluminium_bending(p, tension, when=~steel & bent)
    softened = softened_web.paired_check(p, tension, ~steel)

    section("Check")
    V, M = basics.factored_loads(b.reduction)
    M_f = step("M_f", KNM, "Moment of the flanges alone", _MOMENT_SOURCE, by_metal(M_s, light.M_f))
    left = piecewise(("with the moment", bent, _falling(V_f, M, M_f)), ("no moment", OTHERWISE, V_f))
    left = step("V_fM", KN, "Flanges' shear, reduced for the moment", _MOMENT_SOURCE, left)
    shear = basics.shear_alone(basics.design_resistance(V_w + left, gamma), ALSULAMI.eq(24))
    U_VM = interaction.parabola_ratio(shear.ratio, M, M_s, b.M_p)
    aluminium = pairing.checks(light, shear.ratio, gamma, ~steel & bent, " of aluminium")

    end = minimum(M_f, by_metal(b.M_u, light.M_c))
    moments = [end * n / _CHORDS for n in range(_CHORDS + 1)]
    shears = [V_w + _falling(V_f, moment, M_f) for moment in moments]
    for points, one, other in zip(
        (moments, shears), interaction.outline(V_w, M_s, b), pairing.outline(light, V_w), strict=True
    ):
        points += (by_metal(x, other[min(n, len(other) - 1)]) for n, x in enumerate(one))
    basics.draw_diagram(moments, shears, V, M)

    bending, *flange = bending_checks(b)
    return [
        shear,
        bending,
        Check("shear and bending", U_VM, applies=steel & (M_s < M)),
        *aluminium,
        softened,
        *flange,
    ]


def _by_material(steel: Value, aluminium: Value) -> Value:
    return piecewise(("steel", use(MATERIAL) == "steel", steel), ("aluminium", OTHERWISE, aluminium))


_MODULUS = replace(
    MODULUS,
    default=lambda: _by_material(quantity(210_000, MPA), quantity(70_000, MPA)),
    blank="210000 MPa (30458 ksi) for steel, a third of it for aluminium",
)
_NU = replace(NU, default=lambda: _by_material(0.3, 0.34), blank="0.3 for steel, 0.34 for aluminium")
_SLENDERNESS = Input("lambda_w", "λ_w", "Web slenderness √(τy/τcr)", low=0.01, high=50)
_ETA = Input(
    "eta",
    "η",
    "Upper limit of ρ (the Eurocodes' η divided by √3)",
    low=0.55,
    high=0.8,
    default=lambda: _by_material(0.7, 0.6),
    blank="0.7 for steel (give 0.6 above S355), 0.6 for aluminium",
)


@equation("λ_w", NONE, "Web slenderness", ALSULAMI.eq(18))
def slenderness(tau_yw: Value, tau_cr: Value) -> Value:
    return sqrt(tau_yw / tau_cr)


@equation("ρ_th", NONE, "Reduction factor of a perfect web, for comparison only", ALSULAMI.eq(17, 19))
def theoretical_factor(lam: Value) -> Value:
    ratio = sqrt(sqrt(3)) / lam * sqrt(sqrt(1 - 1 / (4 * lam**4)) - 1 / (2 * sqrt(3) * lam**2))
    return piecewise(
        ("yields first", lam <= 1, 1 / sqrt(3)), ("rotated stress field", OTHERWISE, ratio / sqrt(3))
    )


@equation("η", NONE, "Upper limit of the reduction factor", f"{ALSULAMI.eq(22)}; steel: see assumptions")
def plateau(material: Value, fyw: Value, fu: Value) -> Value:
    return piecewise(
        ("steel up to S355", (material == "steel") & not_above(fyw, quantity(355, MPA)), 0.7),
        ("steel above S355", material == "steel", 0.6),
        ("aluminium", given(fu), minimum(0.4 + 0.2 * fu / fyw, 0.7)),
        ("aluminium, no hardening", OTHERWISE, 0.6),
    )


@equation("ρ_v", NONE, "Reduction factor for shear buckling", ALSULAMI.at("Table I"))
def reduction_factor(lam: Value, end_post: Value, material: Value, eta: Value) -> Value:
    rigid = end_post == "rigid"
    return piecewise(
        ("stocky web", lam < 0.48 / eta, eta),
        ("rigid end post, steel", rigid & (material == "steel") & (lam >= 1.08), 0.79 / (0.7 + lam)),
        (
            "rigid end post, aluminium",
            rigid & (material == "aluminium") & (lam >= 0.949),
            1.32 / (1.66 + lam),
        ),
        ("buckled web, no gain from an end post", OTHERWISE, 0.48 / lam),
    )


@equation("V_w", KN, "Shear carried by the web", ALSULAMI.eq(21))
def web_force(rho: Value, fyw: Value, hw: Value, tw: Value) -> Value:
    return rho * fyw * hw * tw


@equation("V_f", KN, "Shear carried by the flanges", ALSULAMI.eq(23))
def flange_force(M_pf: Value, c: Value, modulus: Value) -> Value:
    return piecewise(
        ("plastic modulus", modulus == "plastic", 4 * M_pf / c),
        ("elastic modulus", OTHERWISE, 4 * (2 * M_pf / 3) / c),
    )


def _check_material(p: Panel, material: Value, fu: Value) -> None:
    """Refuse a modulus or an aluminium input that does not suit the chosen material, or a tensile strength below yield.

    For steel, only warn of a tensile strength, which has no effect, and of a yield stress below 150 MPa.
    """
    steel = material == "steel"
    refuse(
        steel & (p.E < BETWEEN_METALS),
        "The modulus E = {0} is too low for steel. Set material=aluminium, or correct E.",
        p.E,
    )
    refuse(
        ~steel & (p.E > BETWEEN_METALS),
        "The modulus E = {0} is too high for aluminium. Leave E blank, or correct it.",
        p.E,
    )
    refuse(
        steel & ((use(ALLOY) != "unknown") | given(use(FO_HAZ)) | given(use(FU_HAZ))),
        "An aluminium alloy (alloy) or a softened strength (fo_haz, fu_haz) is given, but the material is steel. "
        "Set material=aluminium, or clear that input.",
    )
    refuse(
        given(fu) & (fu < p.fyw),
        "The web's tensile strength fu = {0} is less than its yield or proof stress fyw = {1}. Correct one of them.",
        fu,
        p.fyw,
    )
    warn(
        "Tensile strength",
        steel & given(fu),
        "The web's tensile strength has no effect for steel, whose yield stress sets η.",
    )
    warn(
        "Steel grade",
        steel & (p.fyw < quantity(150, MPA)),
        "The web's yield stress of {0} is low for a structural steel. Check its unit.",
        p.fyw,
    )


def procedure() -> Verdict:
    """Add the steps of Höglund's method for a steel or aluminium panel, and return its verdict."""
    end_post, material, modulus = use(END_POST), use(MATERIAL), use(FLANGE_MODULUS)
    p, fu, tension = panel(E=_MODULUS), use(FU), tension_flange()
    _check_material(p, material, fu)

    section("Web")
    alpha = basics.aspect_ratio(p.a, p.hw)
    k = basics.shear_coefficient.named(source=ALSULAMI.eq(2))(alpha)
    tau_cr = chosen_critical_stress(p, tension, k, use(_NU), p.hw, ALSULAMI.eq(1))
    lam = slenderness(basics.shear_yield_stress.named(source=ALSULAMI.eq(17))(p.fyw), tau_cr)
    theoretical_factor(lam)
    eta = plateau(material, p.fyw, fu)
    V_w = web_force(reduction_factor(lam, end_post, material, eta), p.fyw, p.hw, p.tw)

    section("Flanges")
    M_pf = basics.weaker_flange_moment(p.compression, tension, ALSULAMI.eq(23))
    distance = _by_material(steel_hinge_distance(p, M_pf), aluminium_hinge_distance(p, M_pf))
    c = step(
        "c", MM, "Distance between flange hinges", f"{ALSULAMI.eq(25)}; steel: see assumptions", distance
    )
    V_f = flange_force(M_pf, c, modulus)
    V_ult = step("V_ult", KN, "Ultimate shear, no bending", ALSULAMI.eq(24), V_w + V_f)

    warn_outside("Aspect ratio", "a/hw", alpha, 0.3, 5.5, "the range of the tests")
    warn("Web slenderness", lam > 5, "The slenderness λw = {0} is above 5, beyond the tests.", lam)
    warn(
        "Eurocodes' upper limit on shear",
        V_ult > eta * p.fyw * p.hw * p.tw,
        "The ultimate shear of {0} exceeds η·fyw·hw·tw, which is the Eurocodes' upper limit. Höglund's method has "
        "no such limit.",
        V_ult,
    )
    main_inputs(END_POST, MATERIAL)
    printed_if((material != "steel") | given(fu), FU)
    printed_if(material != "steel", ALLOY, WELDED, FO_HAZ, FU_HAZ, BUCKLING_CLASS, GAMMA_MW)
    hinges(c, c)
    return verdict(V_ult, _checks(p, tension, material == "steel", V_w, V_f), basics.loaded())


def curves() -> None:
    """Calculate Höglund's reduction factor for shear buckling at a given web slenderness, both for design and for a
    perfect web. These are the worksheet functions HOGLUND_RHO and HOGLUND_RHO_THEORY.
    """
    lam = use(_SLENDERNESS)
    reduction_factor(lam, use(END_POST), use(MATERIAL), use(_ETA))
    theoretical_factor(lam)


VULT = Function(
    "HOGLUND_VULT",
    "Ultimate shear of a web panel without bending, by Höglund's rotated stress field, in kN. No safety factor.",
    procedure,
    ("V_ult",),
    ALSULAMI,
    Example(
        (
            669,
            455,
            1.6,
            101,
            9.6,
            283,
            300,
            69500,
            "material=aluminium; end_post=rigid; flange_modulus=elastic",
        ),
        56.3 / 1.09,
        "Alsulami and Elamary, Table II, girder AG1: the test load over the printed ratio",
        0.01,
    ),
)
METHODS = (
    Method(
        "hoglund",
        "Höglund's rotated stress field",
        procedure,
        (ALSULAMI, EVANS, MASSONNET, EN1999),
        VULT,
        (
            "The transverse stiffeners stay straight. A rigid end post must anchor the membrane stresses.",
            "The moment reduces the flanges' shear V_f as in the Eurocodes, to zero once the flanges yield. At a "
            "higher moment, steel is checked by Basler and Thürlimann's ultimate moment and Basler's interaction, "
            "and aluminium by EN 1999-1-1. These checks are xlgirder's addition to Höglund's method. b_f and t_f "
            "must be those of the flange in compression. " + UNBRACED,
            softened_web.PAIRING,
            "Alsulami and Elamary's paper covers only aluminium. For steel, ρ_v and c follow EN 1993-1-5 (divided "
            "by √3 for ρ_v), and η is recalled from Höglund's own work, which was not consulted.",
            "This is a research method, not a design code. The partial factor is the designer's choice.",
        ),
        basics.BEYOND_THE_PLATES,
        materials=("steel", "aluminium"),
    ),
)
FUNCTIONS = (
    VULT,
    Function(
        "HOGLUND_RHO",
        "Höglund's reduction factor ρ for shear buckling. The web carries ρ·fyw·hw·tw, with no √3.",
        curves,
        ("rho_v",),
        ALSULAMI,
        Example((2, "rigid", "aluminium"), 1.32 / 3.66, "Alsulami and Elamary, Table I", 1e-9),
        arguments=("lambda_w", "end_post", "material", "eta"),
    ),
    Function(
        "HOGLUND_RHO_THEORY",
        "The theoretical ρ of a perfect web in a rotated stress field, on the scale of HOGLUND_RHO. Not for design.",
        curves,
        ("rho_th",),
        ALSULAMI,
        Example((10,), 1.32 / 10 / 3**0.5, "Alsulami and Elamary, eq 20, divided by √3", 0.005),
        arguments=("lambda_w",),
    ),
)
