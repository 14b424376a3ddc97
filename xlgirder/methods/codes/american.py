"""The bending rules that AISC and AASHTO share. A caller cites its own clause with `.named(source=...)`."""

from xlgirder.calc import (
    KN,
    KNM,
    MM,
    MPA,
    NONE,
    OTHERWISE,
    Series,
    Value,
    chart,
    equation,
    maximum,
    minimum,
    not_above,
    piecewise,
    sqrt,
    step,
    use,
    warn,
)
from xlgirder.methods.codes.lateral import Flexure
from xlgirder.methods.codes.section import Elastic, hybrid
from xlgirder.methods.common.panel import M_ED, V_ED, Flange, Panel

_HYBRID = "AASHTO 6.10.1.10.1"
#: The formula for load shedding falls through zero for a web far beyond either code's limits.
_LEAST_SHEDDING = 0.01


def hybrid_factor(p: Panel, tension: Flange, s: Elastic, M_y: Value) -> Value:
    """Add the steps of the hybrid factor R_h, and return it. It is 1 unless the web is weaker than a flange.

    `M_y` is the moment at first yield of either flange.
    """
    above = not_above(p.hw, 2 * s.z)

    def by_side(compressed: Value, stretched: Value) -> Value:
        return piecewise(("compression side", above, compressed), ("tension side", OTHERWISE, stretched))

    D_n = step("D_n", MM, "Greater depth of web from the neutral axis", _HYBRID, maximum(s.z, p.hw - s.z))
    beta = by_side(2 * D_n * p.tw / (p.bf * p.tf), 2 * D_n * p.tw / (tension.b * tension.t))
    beta = step("β", NONE, "Web to flange area ratio, on the side of D_n", _HYBRID, beta)
    f_n = step(
        "f_n",
        MPA,
        "Flange stress on the side of D_n, at first yield",
        _HYBRID,
        by_side(M_y / s.S_c, M_y / s.S_t),
    )
    rho = step("ρ_h", NONE, "Web's yield stress over f_n", _HYBRID, minimum(p.fyw / f_n, 1))
    R_h = piecewise(
        ("weaker web", hybrid(p, tension), (12 + beta * (3 * rho - rho**3)) / (12 + 2 * beta)),
        ("web as strong as the flanges", OTHERWISE, 1),
    )
    return step("R_h", NONE, "Hybrid factor", _HYBRID, R_h)


@equation("λ_w", NONE, "Slenderness of the web in bending")
def web_slenderness(D_c: Value, tw: Value) -> Value:
    return 2 * D_c / tw


@equation("a_w", NONE, "Web to flange area ratio, in compression")
def area_ratio(D_c: Value, p: Panel) -> Value:
    return 2 * D_c * p.tw / (p.bf * p.tf)


def load_shedding(symbol: str, source: str, a_w: Value, lam: Value, limit: Value) -> Value:
    """Add and return the step for the web's load-shedding factor, which is AISC's R_pg and AASHTO's R_b.

    The factor is 1 until the web's slenderness `lam` exceeds `limit`. `a_w` is the ratio of web to flange area.
    """
    shed = maximum(1 - a_w * (lam - limit) / (1200 + 300 * a_w), _LEAST_SHEDDING)
    R = piecewise(("slender web", lam > limit, shed), ("web is not slender", OTHERWISE, 1))
    R = step(symbol, NONE, "Web load-shedding factor", source, R)
    warn(
        "Load shedding",
        R <= _LEAST_SHEDDING,
        "The web is so slender for its flange that the code leaves it no bending strength. The girder needs a "
        "thicker web or a larger compression flange.",
        about=R,
    )
    return R


@equation("λ_f", NONE, "Slenderness of the compression flange")
def flange_slenderness(p: Panel) -> Value:
    return p.bf / (2 * p.tf)


@equation("λ_pf", NONE, "Limit for a compact flange")
def compact_flange_limit(p: Panel) -> Value:
    return 0.38 * sqrt(p.E / p.fyf)


@equation("r_t", MM, "Effective radius of gyration")
def effective_radius(bf: Value, a_w: Value) -> Value:
    return bf / sqrt(12 * (1 + a_w / 6))


def onset_of_yield(p: Panel) -> Value:
    """Return the flange stress at which the American codes take yielding to start, through residual stress or a weaker
    web. It is the lesser of 0.7·fyf and fyw, but at least 0.5·fyf.
    """
    return maximum(minimum(0.7 * p.fyf, p.fyw), 0.5 * p.fyf)


def between(high: Value, low: Value, x: Value, start: Value, end: Value) -> Value:
    """Return the value at x on the straight line from `high` at x = `start` to `low` at x = `end`."""
    return high - (high - low) * (x - start) / (end - start)


def draw(V_Rd: Value, bending: Flexure) -> None:
    """Chart the interaction diagram.

    It is a rectangle, since neither American code has an interaction of shear and bending.
    """
    M = minimum(bending.M_c, bending.M_b)
    chart(
        "Interaction diagram",
        ("Moment", KNM),
        ("Shear", KN),
        Series("Design resistance", [0, M, M], [V_Rd, V_Rd, 0]),
        Series("Design point", [abs(use(M_ED))], [abs(use(V_ED))], "points"),
    )
