"""The check of one web panel and its stiffener by EN 1993-1-5, and the worksheet functions for it."""

from xlgirder.calc import (
    NONE,
    OTHERWISE,
    PANEL_ARGUMENTS,
    Check,
    Example,
    Function,
    Method,
    Value,
    Verdict,
    equation,
    maximum,
    piecewise,
    section,
    sqrt,
    step,
    use,
    verdict,
    warn,
)
from xlgirder.calc.trace import main_inputs
from xlgirder.methods.codes import common, eurocodes, lateral
from xlgirder.methods.codes.en1993 import flats, lateral_buckling, stiffeners
from xlgirder.methods.codes.en1993.bending import Bending, bending
from xlgirder.methods.codes.en1993.shear import shear
from xlgirder.methods.codes.en1993.source import EN1993, EN1993_GENERAL, FACTORS, GAMMA_M0, GAMMA_M1
from xlgirder.methods.common import basics
from xlgirder.methods.common.panel import M_ED, V_ED, Flange, Panel, tension_flange
from xlgirder.methods.common.rotated_field import END_POST

SECTION = (
    "b_f and t_f are those of the flange in compression. The girder is straight and not tapered, and no "
    "plastic rotation is needed. The welds are ignored in the widths of the plates."
)


@equation("U_MV", NONE, "Shear with bending", EN1993.at("7.1(1)"))
def interaction(V: Value, M: Value, V_w: Value, b: Bending) -> Value:
    return piecewise(
        ("low shear, or flanges carry the moment", (0.5 * V_w >= V) | (b.M_f > M), 0),
        ("web shares the moment", OTHERWISE, M / b.M_pl + (1 - b.M_f / b.M_pl) * (2 * V / V_w - 1) ** 2),
    )


def _flange_induced(p: Panel, b: Bending) -> Check:
    clause, root = EN1993.at("8(1)"), sqrt(p.hw * p.tw / (b.flange.b * p.tf))
    limit = piecewise(
        ("plastic resistance used", b.compact, 0.4 * p.E / p.fyf * root),
        ("elastic resistance used", OTHERWISE, 0.55 * p.E / p.fyf * root),
    )
    limit = step("s_F", NONE, "Greatest h_w/t_w for flange-induced buckling", clause, limit)
    return common.against("flange-induced buckling", "U_F", clause, p.hw / p.tw, limit, rule=True)


def flexure(p: Panel, tension: Flange, b: Bending, critical: lateral_buckling.Critical) -> lateral.Flexure:
    """Return EN 1993's checks of bending and of lateral buckling, with the design resistance of each.

    `b` holds the section's bending resistances, and `critical` is a function that gives the elastic critical moment.
    """
    strength = common.bending_check(b.M_c, EN1993.at("4.6"))
    M_b = lateral_buckling.buckling_resistance(p, tension, b, use(GAMMA_M1), critical)
    return lateral.Flexure([strength, lateral.lateral_check(M_b, lateral_buckling.CLAUSE)], b.M_c, M_b)


def procedure() -> Verdict:
    """Check a web panel by EN 1993: shear, bending, their interaction, lateral buckling and the stiffeners."""
    p, tension = common.steel_panel(), tension_flange()
    main_inputs(FACTORS, common.PANEL_KIND, END_POST, lateral.LB, lateral_buckling.C1, lateral_buckling.ZG)
    gamma_m1 = use(GAMMA_M1)
    along = flats.counted(p)
    b = bending(p, tension, use(GAMMA_M0), along)
    moment = flexure(p, tension, b, lateral_buckling.by_typed_factors)
    lateral.question_length(p)
    s, V_Rd, lam = shear(p, tension, gamma_m1, b.M_f, along)
    details = [
        *stiffeners.stiffener(p, common.stiffener_plate(p), lam, gamma_m1, b.stiffened),
        stiffeners.end_post(p),
        along.torsion,
        common.unsized_longitudinals(EN1993.at("9.2.1(8)")),
    ]

    section("Checks of the web")
    V, M = abs(use(V_ED)), abs(use(M_ED))
    checks = [
        basics.shear_alone(V_Rd, EN1993.at("5.5")),
        *moment.checks,
        Check("shear and bending", interaction(V, M, s.V_w, b), applies=common.bent()),
        _flange_induced(p, b),
        *details,
    ]
    eurocodes.draw(
        s, moment.M_b, lambda at: s.V_w * (1 + sqrt(maximum(b.M_pl - at, 0) / (b.M_pl - b.M_f))) / 2
    )
    strongest = maximum(p.fyw, p.fyf, tension.fy)
    common.warn_if_too_strong(p, tension, "the Eurocodes")
    warn(
        "Hybrid section",
        strongest > 2 * p.fyw,
        "A flange's yield stress is more than twice the web's, which is beyond the limit of 4.3(6).",
    )
    return verdict(s.V_ult, checks, basics.loaded())


_PANEL = (1500, 1000, 6, 300, 20, 355, 355)
VBRD = Function(
    "EN1993_VBRD",
    "Design shear buckling resistance of a web and its flanges under a design moment M, by EN 1993-1-5 section 5, "
    "in kN, with γM1. Yielding with γM0, bending and the 7.1 interaction need GIRDER_UTILISATION.",
    procedure,
    ("V_Rd",),
    EN1993,
    Example((1000, *_PANEL), 576.73, "The program metku 0.1.35", 1e-3),
    arguments=("M_Ed", *PANEL_ARGUMENTS),
    asked={"M_Ed": "M"},
)
FUNCTIONS = (
    VBRD,
    Function(
        "EN1993_MBRD",
        "Design lateral-torsional buckling resistance of a welded I-girder by EN 1993-1-1 6.3.2.2, in kNm, with γM1. "
        "A blank Lb means fully restrained. Options: C1, the load's height zg, and unequal flanges.",
        procedure,
        ("M_b_Rd",),
        EN1993_GENERAL,
        Example((8000, None, 1000, 12, 400, 25, 355, 355), 2109.1, "The program steelsnakes 0.0.1a11", 1e-3),
        arguments=("Lb", *PANEL_ARGUMENTS),
    ),
    common.stiffener_function(
        "EN1993_STIFFENER",
        procedure,
        EN1993,
        Example((200, 100, 10, *_PANEL), 10 * (5.3 * 355 / 210_000) ** 0.5, "9.2.1(8) for a flat", 1e-9),
    ),
    Function(
        "EN1993_END_POST",
        "Least area, in mm², of each of the two pairs of plates of a rigid end post, by EN 1993-1-5 9.3.1. "
        "An error if they are not more than 0.1·hw apart.",
        procedure,
        ("A_req",),
        EN1993,
        Example((200, *_PANEL), 720, "9.3.1 in closed form", 1e-9),
        arguments=("post_e", *PANEL_ARGUMENTS),
        asked={"post_e": "spacing"},
    ),
)
METHOD = Method(
    "en1993",
    "EN 1993-1-5",
    procedure,
    (EN1993, EN1993_GENERAL),
    VBRD,
    (
        "EN 1993-1-5:2006, not the 2024 edition. The national choices are γ_M0, γ_M1 and η. Unless given, they are "
        "the values recommended for buildings or for bridges; some National Annexes take η = 1.0.",
        "V_Ed and M_Ed act together. They are the greatest in the panel, unless M_panel is given. Longitudinal "
        "flats are continuous. Stiffeners given by their total second moment of area I_sl, with 15·ε·t_w of web "
        "on each side, count in shear only.",
        SECTION,
        lateral.RESTRAINTS,
        "The transverse stiffeners are rigid. The forces of 9.2.1 on them, from direct stress in the web, are checked "
        f"only where there are longitudinal flats. {eurocodes.INTERIOR}",
        common.RULES,
        common.RESTATED,
    ),
    ("shear lag", *basics.BEYOND_THE_PANEL),
    sample={"SI": {"M_Ed": 1000}, "US": {"M_Ed": 700}},
)
METHODS = (METHOD,)
