"""The bending resistance of a section whose flanges are wide for their span: EN 1993-1-5 3.1 to 3.3."""

from xlgirder.calc import (
    MM,
    NONE,
    OTHERWISE,
    Input,
    Method,
    Value,
    Verdict,
    choice,
    equation,
    main_inputs,
    maximum,
    not_above,
    piecewise,
    section,
    step,
    subject,
    use,
    verdict,
)
from xlgirder.methods.codes import common
from xlgirder.methods.codes.en1993.bending import bending
from xlgirder.methods.codes.en1993.declarations import SECTION
from xlgirder.methods.codes.en1993.flats import counted
from xlgirder.methods.codes.en1993.source import EN1993, EN1993_GENERAL, GAMMA_M0
from xlgirder.methods.common.panel import M_ED, tension_flange

L_E = Input("L_e", "L_e", "Length between points of zero moment", MM, 10, 2e6)
REGION = choice("region", "Part of the girder", "sagging", "hogging", "cantilever")
#: Shear lag is ignored up to this value of b0/Le.
_NEGLIGIBLE = 0.02
_TABLE, _ULTIMATE = EN1993.at("Table 3.1"), EN1993.at("3.3")


@equation("β", NONE, "Effective width factor", _TABLE)
def width_factor(kappa: Value, region: Value) -> Value:
    sagging, moderate = region == "sagging", not_above(kappa, 0.7)
    return piecewise(
        ("no shear lag", not_above(kappa, _NEGLIGIBLE), 1),
        ("sagging", sagging & moderate, 1 / (1 + 6.4 * kappa**2)),
        ("sagging, very wide", sagging, 1 / (5.9 * kappa)),
        ("hogging or cantilever", moderate, 1 / (1 + 6 * (kappa - 1 / (2500 * kappa)) + 1.6 * kappa**2)),
        ("hogging or cantilever, very wide", OTHERWISE, 1 / (8.6 * kappa)),
    )


def _share(mark: str, name: str, width: Value) -> tuple[Value, Value]:
    """Return a flange's shear lag parameter κ, and the fraction of its area that is effective at the ultimate limit
    state. κ is half the flange's width over the length between points of zero moment.
    """
    kappa = step(
        f"κ_{mark}", NONE, f"Half the {name} flange's width, over L_e", _TABLE, width / (2 * use(L_E))
    )
    beta = width_factor.named(f"β_{mark}")(kappa, use(REGION))
    share = step(
        f"r_{mark}", NONE, f"Effective share of the {name} flange", _ULTIMATE, maximum(beta**kappa, beta)
    )
    return kappa, share


def procedure() -> Verdict:
    """Check the design moment against the bending resistance of the section, with its flanges reduced for shear lag."""
    subject("Shear lag")
    p, tension = common.steel_panel(), tension_flange()
    main_inputs(L_E, REGION)
    section("Shear lag")
    kappa_c, r_c = _share("c", "compression", p.bf)
    kappa_t, r_t = _share("t", "tension", tension.b)
    width = step("b_t,lag", MM, "Tension flange's width, with shear lag", _ULTIMATE, r_t * tension.b)
    M_c = bending(p, tension._replace(b=width), use(GAMMA_M0), counted(p), r_c).M_c
    lags = common.bent() & ~not_above(maximum(kappa_c, kappa_t), _NEGLIGIBLE)
    check = common.against("shear lag", "U_M", _ULTIMATE, abs(use(M_ED)), M_c, applies=lags)
    return verdict(M_c, [check], common.bent())


METHOD = Method(
    "en1993-shear-lag",
    "EN 1993-1-5 3.3",
    procedure,
    (EN1993, EN1993_GENERAL),
    None,
    (
        "The check applies where half a flange's width is more than L_e/50. The flanges have no longitudinal "
        "stiffeners, and keep β^κ of their effective area, as 3.3 recommends. A cantilever takes the factor of "
        "its support all along.",
        "L_e is the span of a simple beam and twice the length of a cantilever. In a continuous beam it is (R) 0.85 "
        "of an end span, 0.7 of an inner span, and a quarter of the two spans beside a support.",
        SECTION,
        common.RESTATED,
    ),
    ("shear", "lateral buckling", "stresses in service"),
    sample={"SI": {"M_Ed": 1000, "L_e": 4000}, "US": {"M_Ed": 700, "L_e": 160}},
)
