"""The check of one web panel and its stiffener by EN 1999-1-1, and the worksheet function for it."""

from dataclasses import replace

from xlgirder.calc import (
    KNM,
    NONE,
    OTHERWISE,
    PANEL_ARGUMENTS,
    Check,
    Example,
    Function,
    Input,
    Method,
    Value,
    Verdict,
    given,
    maximum,
    minimum,
    piecewise,
    refuse,
    section,
    sqrt,
    step,
    use,
    verdict,
)
from xlgirder.calc.trace import main_inputs
from xlgirder.methods.codes import common, eurocodes
from xlgirder.methods.codes.en1999 import bending, softened_web, softening
from xlgirder.methods.codes.en1999.shear import GAMMA_M1, WEB, shear, stocky
from xlgirder.methods.codes.en1999.source import EN1999
from xlgirder.methods.common import basics
from xlgirder.methods.common.panel import (
    BETWEEN_METALS,
    M_ED,
    MODULUS,
    V_ED,
    Panel,
    panel,
    tension_flange,
)
from xlgirder.methods.common.ranges import warn_if_too_slender
from xlgirder.methods.common.rotated_field import END_POST

MC_RD = Input(
    "Mc_Rd",
    "M_c,in",
    "Design bending resistance, if found separately",
    KNM,
    1e-3,
    1e7,
    blank="elastic, by 6.7.2",
)
_TOGETHER = EN1999.at("6.7.6.1")


def _flange_induced(p: Panel, M_y: Value) -> Check:
    clause, M_in = EN1999.at("6.7.7"), use(MC_RD)
    plastic = given(M_in) & (M_in * use(GAMMA_M1) > M_y)
    k = piecewise(("more than the elastic moment is used", plastic, 0.4), ("elastic", OTHERWISE, 0.55))
    k = step("k_F", NONE, "Factor for flange-induced buckling", f"{clause} (R)", k)
    limit = k * p.E / p.fyf * sqrt(p.hw * p.tw / (p.bf * p.tf))
    limit = piecewise(
        ("no stiffeners", ~given(p.a), limit), ("stiffened", OTHERWISE, limit * (1 + (p.hw / p.a) ** 2))
    )
    limit = step("s_F", NONE, "Greatest h_w/t_w for flange-induced buckling", clause, limit)
    return common.against("flange-induced buckling", "U_F", clause, p.hw / p.tw, limit, rule=True)


def _draw(p: Panel, s: eurocodes.Shear, M_pl: Value, M_c: Value, W: Value, strength: Value) -> None:
    """Chart the interaction diagram, cut off where the softened web would rupture beside a stiffener.

    `W` is the section modulus at the web's edge, and `strength` the design strength beside a weld.
    """
    crossed = given(p.a) & softening.welded()

    def softened(M: Value) -> Value:
        left = p.hw * p.tw * sqrt(maximum(strength**2 - (M / W) ** 2, 0) / 3)
        return piecewise(("", crossed, minimum(left, s.V_max)), ("", OTHERWISE, s.V_max))

    end = piecewise(("", crossed, minimum(M_c, W * strength)), ("", OTHERWISE, M_c))
    eurocodes.draw(s, end, lambda M: s.V_w * (M_pl - (M + s.M_f) / 2) / (M_pl - s.M_f), softened)


def procedure() -> Verdict:
    """Check an aluminium web panel by EN 1999-1-1: shear, bending, their interaction, and the softened web."""
    p, tension = panel(a=common.SPACING, E=replace(MODULUS, default=70_000)), tension_flange()
    main_inputs(softening.ALLOY, softening.WELDED, common.PANEL_KIND, END_POST)
    gamma, M_in = use(GAMMA_M1), use(MC_RD)
    refuse(
        p.E > BETWEEN_METALS,
        "The modulus E = {0} is too high: this code is for aluminium. For steel use en1993.",
        p.E,
    )
    warn_if_too_slender(p)
    softening.warn_if_too_strong(p, tension)

    b = bending.aluminium_bending(p, tension, common.bent() | stocky(p), mark="")
    M_f = step("M_f,Rd", KNM, "Design moment of the flanges alone", _TOGETHER, b.M_f / gamma)
    M_pl = step("M_pl,Rd", KNM, "Design plastic moment", _TOGETHER, b.M_pl / gamma)
    M_c = piecewise(("given", given(M_in), minimum(M_in, M_pl)), ("elastic", OTHERWISE, b.M_c / gamma))
    M_c = step("M_c,Rd", KNM, "Design bending resistance", EN1999.at("6.7.2"), M_c)
    s, V_Rd, fu_haz = shear(p, tension, b, M_f)
    section("Stress beside the welds", otherwise="The girder is not welded.")
    softened, W = softened_web.combined_stress(p, tension, fu_haz)

    section("Checks")
    V, M = abs(use(V_ED)), abs(use(M_ED))
    checks = [basics.shear_alone(V_Rd, WEB), common.bending_check(M_c, EN1999.at("6.7.2"))]
    both = piecewise(
        ("flanges carry the moment", M_f >= M, 0),
        ("web shares the moment", OTHERWISE, (M + M_f) / (2 * M_pl) + V / s.V_w * (1 - M_f / M_pl)),
    )
    U_MV = step("U_MV", NONE, "Shear with bending", _TOGETHER, both)
    checks += [Check("shear and bending", U_MV, applies=common.bent()), softened]
    checks += [softened_web.at_a_support(p, softened), _flange_induced(p, b.M_c)]
    _draw(p, s, M_pl, M_c, W, softened.resistance)
    return verdict(s.V_ult, checks, basics.loaded())


VRD = Function(
    "EN1999_VRD",
    "Design shear resistance of an aluminium web and its flanges under a design moment M, by EN 1999-1-1, in kN, with "
    "softening beside welds: give the option alloy. Bending and its interactions need GIRDER_UTILISATION.",
    procedure,
    ("V_Rd",),
    EN1999,
    Example(
        (0, None, 600, 6, 200, 20, 280, 280),
        0.83 / (35 * 0.004**0.5) * 280 * 3.6 / 3**0.5 / 1.1,
        "6.7.4.1 in closed form",
        1e-9,
    ),
    arguments=("M_Ed", *PANEL_ARGUMENTS),
    asked={"M_Ed": "M"},
)
FUNCTIONS = (VRD,)
METHOD = Method(
    "en1999",
    "EN 1999-1-1 (aluminium)",
    procedure,
    (EN1999,),
    VRD,
    (
        "EN 1999-1-1:2007. The national choices are γ_M1 and γ_Mw, among the inputs; the code recommends 1.1 and "
        "1.25. f_yw and f_yf are the proof stresses f_o.",
        "V_Ed and M_Ed are the greatest in the panel. b_f and t_f must be those of the flange in compression.",
        bending.ASSUMPTION,
        "The stiffeners are welded to the whole depth of the web. Taking the mean shear stress there, with the "
        "bending stress at the web's edge, is xlgirder's reading. Without intermediate stiffeners, the moment at "
        "the stiffener of a continuous support is checked only if the panel's length a is given as the span.",
        f"The stiffeners are rigid, and there are none along the web. {eurocodes.INTERIOR}",
        "The limit of η times the shear yield force, and that on the flanges' width, are taken from the steel code.",
        common.RULES,
        common.RESTATED,
    ),
    (
        "lateral buckling",
        "stiffeners and end posts",
        "softening by welds across a flange",
        *basics.BEYOND_THE_PANEL,
    ),
    materials=("aluminium",),
    sample={
        "SI": {"tw": 10, "tf": 32, "fyw": 250, "fyf": 250, "M_Ed": 800, "alloy": "6082-T6"},
        "US": {"tw": 0.375, "tf": 1.25, "fyw": 35, "fyf": 35, "M_Ed": 500, "alloy": "6082-T6"},
    },
)
METHODS = (METHOD,)
