"""The web's shear slenderness by EN 1993-1-5, which a stiffener's thrust and the shear flow in the welds depend on."""

from xlgirder.calc import (
    KN,
    MPA,
    NONE,
    OTHERWISE,
    Value,
    ahead,
    maximum,
    minimum,
    not_above,
    piecewise,
    sqrt,
    step,
    use,
)
from xlgirder.calc.units import Unit
from xlgirder.methods.codes.en1993 import flats, shear
from xlgirder.methods.codes.en1993.source import EN1993, GAMMA_M1
from xlgirder.methods.common import basics, longitudinals
from xlgirder.methods.common.panel import Panel

THRUST = EN1993.at("9.3.3(3)")


def _with_flats(p: Panel, c: flats.Counted, a: Value) -> Value:
    """Return the elastic shear buckling stress of a panel of length `a` with longitudinal flat stiffeners.

    It is the lower of the stresses of the whole panel and of its deepest sub-panel.
    """

    def row(symbol: str, unit: Unit, title: str, source: str, value: Value) -> Value:
        return c.flats.row(
            symbol, unit, title, source, ahead("the flats add no strength", c.number == 0, 0, value)
        )

    annex, part = EN1993.at("A.3"), EN1993.at("5.3(5) (R)")
    G = c.number * flats.inertia(p, c) / (p.tw**3 * p.hw)
    G = row("G_l", NONE, "Relative rigidity of the flats", annex, G)
    few, many = longitudinals.annex_coefficients(longitudinals.hinged(a, p.hw), G, a, p.hw)
    short = (c.number <= 2) & ~not_above(3 * p.hw, a)
    k = piecewise(
        ("one or two flats, a/h_w below 3 (R)", short, few),
        ("more than two flats, or a long panel", OTHERWISE, many),
    )
    k = row("k_τ,l", NONE, "Shear buckling coefficient, with the flats", annex, k)
    depth = longitudinals.deepest(c.flats, p.hw)
    k_i = row("k_i", NONE, "Coefficient of the deepest sub-panel", part, longitudinals.hinged(a, depth))
    stresses = (basics.critical_stress.plain(x, p.E, 0.3, b, p.tw) for x, b in ((k, p.hw), (k_i, depth)))
    return row("τ_min", MPA, "Lower buckling stress of panel and sub-panel", part, minimum(*stresses))


def web_slenderness(p: Panel, k: Value, a: Value = None) -> Value:
    """Return the web's slenderness in shear, λ_w, by EN 1993-1-5, and add its steps to the calc sheet.

    `k` is the buckling coefficient of the web without longitudinal stiffeners. Where longitudinal flats add strength,
    the coefficient is instead worked out for a panel of length `a`, which defaults to the length of the panel `p`.
    """
    k = step("k_τ", NONE, "Shear buckling coefficient", EN1993.at("A.3"), k)
    tau_cr = basics.critical_stress.named(source=EN1993.at("5.3(3), A.1"))(k, p.E, 0.3, p.hw, p.tw)
    c = flats.counted(p, heading=False)
    return shear.slenderness(p.fyw, c.choose(_with_flats(p, c, p.a if a is None else a), tau_cr))


def thrust(p: Panel, k: Value, V: Value, a: Value = None) -> Value:
    """Return the tension field's thrust on a transverse stiffener: the shear `V` less the design shear at buckling, but
    at least 0.

    `k` is the plain web's buckling coefficient. `a` is the panel's length where it has longitudinal flats, and defaults
    to that of `p`.
    """
    V_cr = p.fyw * p.hw * p.tw / (web_slenderness(p, k, a) ** 2 * sqrt(3) * use(GAMMA_M1))
    return maximum(abs(V) - step("V_cr", KN, "Shear at buckling", THRUST, V_cr), 0)
