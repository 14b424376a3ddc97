"""Bending of an aluminium girder by 6.7.2: elastic, on a section thinned by local buckling and by softening.

The research methods for aluminium call this too. Every step is finite for any panel, a steel one included.
"""

from typing import NamedTuple

from xlgirder.calc import (
    KNM,
    MM,
    MM2,
    MM4,
    NONE,
    OTHERWISE,
    Value,
    maximum,
    minimum,
    not_above,
    piecewise,
    section,
    step,
)
from xlgirder.methods.codes.en1999 import softening
from xlgirder.methods.codes.en1999.source import EN1999, epsilon
from xlgirder.methods.common import cross_section
from xlgirder.methods.common.cross_section import neutral_axis
from xlgirder.methods.common.panel import Flange, Panel

ASSUMPTION = (
    "In bending, the aluminium section is thinned for local buckling and beside MIG welds between the web and "
    "the flanges, by EN 1999-1-1 6.7.2, and no plate passes its proof stress. All plates are of one alloy. For "
    "TIG welds give lower values of f_o,haz and f_u,haz."
)
_SECTION, _BUCKLING = EN1999.at("6.7.2"), EN1999.at("6.1.5")
#: Table 6.3's C1 and C2, after Table 6.2's limit of class 3. The cases are class A without welds, class A with
#: welds or class B without, and class B with welds.
_OUTSTAND = ((6, 10, 24), (5, 9, 20), (4, 8, 16))
_INTERNAL = ((22, 32, 220), (18, 29, 198), (15, 25, 150))


class Bending(NamedTuple):
    """An aluminium section's unfactored moments.

    M_f is that of the effective flanges alone, M_pl is the plastic moment with the whole web, and M_c is the bending
    resistance.
    """

    M_f: Value
    M_pl: Value
    M_c: Value
    #: The web's softening factor ρ_o,haz.
    softening: Value


def _local_buckling(symbol: str, plate: str, beta: Value, table: tuple[tuple[int, int, int], ...]) -> Value:
    """Return the factor ρ_c for local buckling of an aluminium plate, from its slenderness β/ε."""
    strong, welded = softening.class_a(), softening.welded()
    # At its limit each curve is 1, so holding β there leaves a stocky plate whole.
    best, middle, worst = (
        C1 / maximum(beta, limit) - C2 / maximum(beta, limit) ** 2 for limit, C1, C2 in table
    )
    rho = piecewise(
        ("class A, no welds", strong & ~welded, best),
        ("class A welded, or B unwelded", strong | ~welded, middle),
        ("class B, welded", OTHERWISE, worst),
    )
    return step(symbol, NONE, f"Local buckling factor of the {plate}", _BUCKLING, rho)


def _flanges(p: Panel, tension: Flange, fo_haz: softening.Softened, reach: Value) -> tuple[Flange, Flange]:
    """Return the effective compression and tension flanges of an aluminium girder.

    Both lose area to softening at the web's welds, and the compression flange to local buckling too. Each keeps its
    full thickness, and its width is reduced to give the effective area.
    """
    beta = (p.bf - p.tw) / (2 * p.tf * epsilon(p.fyf))
    beta = step("β_f", NONE, "Flange outstand over t_f·ε", EN1999.at("6.1.4.3"), beta)
    rho_c = _local_buckling("ρ_c,f", "flange", beta, _OUTSTAND)
    rho_top = softening.factor("ρ_o,c", "compression flange", fo_haz, p.tf, p.fyf)
    rho_bottom = softening.factor("ρ_o,t", "tension flange", fo_haz, tension.t, tension.fy)
    zone = p.tw + 2 * reach
    top = rho_c * p.bf - maximum(rho_c - rho_top, 0) * minimum(zone, p.bf)
    bottom = tension.b - (1 - rho_bottom) * minimum(zone, tension.b)
    return (
        Flange(step("b_ec", MM, "Effective width of the compression flange", _SECTION, top), p.tf, p.fyf),
        Flange(
            step("b_et", MM, "Effective width of the tension flange", _SECTION, bottom), tension.t, tension.fy
        ),
    )


def _first_yield(p: Panel, top: Flange, bottom: Flange, rho_o: Value, strip: Value) -> tuple[Value, Value]:
    """Return two moments of the effective aluminium section: that at which a flange first reaches its proof stress, and
    that at which the web does.
    """
    hw, tw = p.hw, p.tw
    z, whole, unthinned, *_ = neutral_axis(p, top, bottom, "1")
    depth = step(
        "b_c", MM, "Depth of web in compression", _SECTION, minimum(maximum(z, strip, tw), hw - strip)
    )
    gradient = piecewise(
        ("half or more in compression", not_above(hw, 2 * depth), 1 - 0.3 * hw / depth),
        ("under half in compression", OTHERWISE, 0.8 * depth / hw),
    )
    gradient = step("η_w", NONE, "Factor for the stress gradient", EN1999.at("6.1.4.3"), gradient)
    beta = gradient * hw / (tw * epsilon(p.fyw))
    beta = step("β_w", NONE, "Web slenderness in bending, over ε", EN1999.at("6.1.4.3"), beta)
    rho_c = _local_buckling("ρ_c,w", "web", beta, _INTERNAL)

    def lost(symbol: str, title: str, area: Value) -> Value:
        return step(symbol, MM2, f"Web area lost {title}", _SECTION, area)

    buckled = lost("A_1", "by buckling", (1 - rho_c) * tw * depth)
    upper = lost("A_2", "beside the upper weld", maximum(rho_c - rho_o, 0) * tw * strip)
    lower = lost("A_3", "beside the lower weld", (1 - rho_o) * tw * strip)
    area = step("A_ef", MM2, "Effective area", _SECTION, unthinned - buckled - upper - lower)
    e_1 = step("e_1", MM, "Height of A_1 above the neutral axis", _SECTION, z - depth / 2)
    e_2 = step("e_2", MM, "Height of A_2 above the neutral axis", _SECTION, z - strip / 2)
    e_3 = step("e_3", MM, "Depth of A_3 below the neutral axis", _SECTION, hw - strip / 2 - z)
    z_ef = z + (buckled * e_1 + upper * e_2 - lower * e_3) / area
    z_ef = step("z_ef", MM, "Neutral axis of the effective section", _SECTION, z_ef)
    by_buckling = step(
        "I_b", MM4, "Second moment lost by buckling", _SECTION, buckled * (e_1**2 + depth**2 / 12)
    )
    by_softening = upper * e_2**2 + lower * e_3**2 + (upper + lower) * strip**2 / 12
    by_softening = step("I_haz", MM4, "Second moment lost by softening", _SECTION, by_softening)
    inertia = whole - by_buckling - by_softening - area * (z_ef - z) ** 2
    inertia = step("I_ef", MM4, "Effective second moment of area", _SECTION, inertia)
    flanges = cross_section.yield_moment.named("M_o,f", "Moment at a flange's proof stress", _SECTION)
    web = inertia * p.fyw / maximum(z_ef, hw - z_ef)
    return (
        flanges(hw, top, bottom, z_ef, inertia),
        step("M_o,w", KNM, "Moment at the web's proof stress", _SECTION, web),
    )


def _plastic(p: Panel, top: Flange, bottom: Flange, tw: Value, mark: str) -> tuple[Value, Value]:
    force = cross_section.yield_force
    F_c = force.named(f"F_c{mark}", "Force of the effective compression flange")(*top)
    F_t = force.named(f"F_t{mark}", "Force of the effective tension flange")(*bottom)
    F_w = force.named(f"F_w{mark}", "Force of the softened web")(p.hw, tw, p.fyw)
    sizes = p.hw, top.t, bottom.t
    M_F = cross_section.flanges_moment.named(f"M_F{mark}")(*sizes, F_c, F_t)
    z = cross_section.plastic_axis.named(f"z_p{mark}", "Plastic axis, below the top of the web")(
        *sizes, F_c, F_t, F_w
    )
    return M_F, cross_section.plastic_moment.named(f"M_p{mark}")(*sizes, F_c, F_t, F_w, z)


def aluminium_bending(p: Panel, tension: Flange, when: Value = True, mark: str = ",a") -> Bending:
    """Add the steps of an aluminium section's bending resistance by 6.7.2, and return it.

    The steps are printed, and an unknown alloy is warned of, only where `when` holds. `mark` ends the symbols that a
    steel section has too, such as M_p, so that one procedure can hold both sections.
    """
    section("Bending of the aluminium section", when=when)
    fo_haz = softening.proof_stress(p, when)
    reach = softening.extent(maximum(p.tw, p.tf, tension.t))
    top, bottom = _flanges(p, tension, fo_haz, reach)
    rho_o = softening.factor("ρ_o,w", "web", fo_haz, p.tw, p.fyw)
    strip = step("h_haz", MM, "Softened depth at each edge of the web", _SECTION, minimum(reach, p.hw / 2))
    even = p.tw * (1 - (1 - rho_o) * (1 - (1 - 2 * strip / p.hw) ** 2))
    even = step("t_pl", MM, "Thickness of a uniform web of equal plastic moment", _SECTION, even)
    M_F, M_p = _plastic(p, top, bottom, even, mark)
    M_y = minimum(*_first_yield(p, top, bottom, rho_o, strip), M_p)
    return Bending(M_F, M_p, step(f"M_y{mark}", KNM, "Bending resistance, unfactored", _SECTION, M_y), rho_o)
