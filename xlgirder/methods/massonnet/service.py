"""The elastic rules of Massonnet's sections 3 to 5: stresses and buckling in service, and the rigidity of flanges.

The paper gives no critical stresses. These are for simply supported edges, with the coefficient in bending recalled
from EN 1993-1-5 Table 4.1. Bending stresses are those of the gross elastic section.
"""

from dataclasses import replace
from typing import NamedTuple

from xlgirder.calc import (
    GIVEN,
    KN,
    KNM2,
    MM,
    MM2,
    MM3,
    MM4,
    MPA,
    NONE,
    OTHERWISE,
    Input,
    Value,
    choice,
    equation,
    given,
    maximum,
    not_above,
    pi,
    piecewise,
    refuse,
    sqrt,
    step,
    use,
    warn,
    word,
)
from xlgirder.methods.common import basics, cross_section
from xlgirder.methods.common.buckling_stress import TAU_CR
from xlgirder.methods.common.panel import M_ED, MODULUS, NU, V_ED, Flange, Panel, panel, tension_flange
from xlgirder.methods.common.sources import MASSONNET
from xlgirder.methods.massonnet.basler import shear_coefficient

#: Safety factors against linear buckling, in shear and in bending.
SAFETY_FACTORS = {
    "rockey": (2 / 3, 2 / 3),
    "german": (1.35, 1.35),
    "belgian": (1.35, 1.15),
    "massonnet": (0.8, 0.8),
    "soviet": (1, 1),
}
SAFETY = Input(
    "safety", "n_in", "Safety factor against linear buckling", NONE, 0.5, 5, "rockey", tuple(SAFETY_FACTORS)
)
CRITERION = choice("criterion", "Yield criterion", "von-mises", "tresca")
DISTORTION = choice("distortion", "Take off Dooley's 25% for distortion of the tube", "no", "yes")

_V = replace(V_ED, name="V", symbol="V", title="Shear force (sign ignored)", default=None)
_M = replace(M_ED, name="M", symbol="M", title="Bending moment (sign ignored)", default=None)
_TAU_CR = replace(TAU_CR, default=None, choices=(), blank="simply supported edges")
_SIGMA_CR = replace(_TAU_CR, name="sigma_cr", symbol="σ_cr,in", title="Elastic critical bending stress")
_AREA = Input("area", "S", "Area enclosed by the middle of the tube's walls", MM2, 10, 1e8)
_WALLS = [
    (
        Input(
            f"s{n}",
            f"s_{n}",
            f"Length round the tube of the walls of thickness t{n}",
            MM,
            1,
            1e5,
            blank=blank,
        ),
        Input(f"t{n}", f"t_{n}", "Thickness of those walls", MM, 0.2, 500, blank=blank),
    )
    for n, blank in ((1, ""), (2, "no more walls"), (3, "no more walls"))
]
_ELASTIC = MASSONNET.at("section 3")
_LINEAR = MASSONNET.at("section 4")


@equation("σ_c", MPA, "Equivalent stress", _ELASTIC)
def equivalent_stress(sigma: Value, tau: Value, weight: Value) -> Value:
    """Return the equivalent stress √(σ² + weight·τ²). `weight` is 3 by von Mises, and 4 by Tresca."""
    return sqrt(sigma**2 + weight * tau**2)


class _Junctions(NamedTuple):
    """The elastic stresses in the web where it meets the flanges.

    `z` is the depth of web in compression, and `sigma` is the bending stress at the compression flange. `equivalent` is
    the combined stress from bending and shear, at whichever flange it is greater.
    """

    z: Value
    sigma: Value
    equivalent: Value


def _junctions(p: Panel, weight: Value) -> _Junctions:
    V, M, tension = use(_V), use(_M), tension_flange()
    z, inertia, *_ = cross_section.neutral_axis(p, p.compression, tension)

    def at(n: int, side: str, flange: Flange, y: Value) -> tuple[Value, Value]:
        where = f"at the {side} flange"
        sigma = step(f"σ_{n}", MPA, f"Bending stress {where}", "Navier", abs(M) * y / inertia)
        S = step(
            f"S_{n}",
            MM3,
            f"First moment of the {side} flange",
            "Section property",
            flange.b * flange.t * (y + flange.t / 2),
        )
        tau = step(f"τ_{n}", MPA, f"Shear stress {where}", "Jourawski", abs(V * S) / (inertia * p.tw))
        return sigma, equivalent_stress.named(f"σ_c{n}", f"Equivalent stress {where}")(sigma, tau, weight)

    sigma, top = at(1, "compression", p.compression, z)
    bottom = at(2, "tension", tension, p.hw - z)[1]
    return _Junctions(
        z, sigma, step("σ_c", MPA, "The greater equivalent stress", _ELASTIC, maximum(top, bottom))
    )


def junction() -> None:
    """Calculate the web's equivalent stress from bending and shear, by von Mises or Tresca, where it meets each flange.
    The worksheet function JUNCTION_STRESS gives the greater of the two.
    """
    weight = piecewise(("Tresca", use(CRITERION) == "tresca", 4), ("von Mises", OTHERWISE, 3))
    _junctions(panel(), step("n", NONE, "Factor on τ² in the yield criterion", _ELASTIC, weight))


def _critical_shear_stress(p: Panel) -> Value:
    k = shear_coefficient(basics.aspect_ratio(p.a, p.hw), 5.34)
    return _given_or("τ_cr", _TAU_CR, basics.critical_stress.plain(k, p.E, use(NU), p.hw, p.tw))


def _given_or(symbol: str, declared: Input, formula: Value) -> Value:
    value = piecewise(
        ("given", given(use(declared)), use(declared)), ("simply supported", OTHERWISE, formula)
    )
    return step(symbol, MPA, declared.title, "Linear theory", value)


@equation("k_σ", NONE, "Buckling coefficient in bending, long panel", "EN 1993-1-5 Table 4.1")
def bending_coefficient(psi: Value) -> Value:
    return piecewise(
        ("half or more in compression", psi > -1, 7.81 - 6.29 * psi + 9.78 * psi**2),
        ("less than half in compression", OTHERWISE, 5.98 * (1 - maximum(psi, -3)) ** 2),
    )


def _safety_factor(symbol: str, title: str, which: int) -> Value:
    named = [(name, word(SAFETY) == name, factors[which]) for name, factors in SAFETY_FACTORS.items()]
    return step(symbol, NONE, title, _LINEAR, piecewise(*named, (GIVEN, OTHERWISE, use(SAFETY))))


def service() -> None:
    """Add the steps of ROCKEY_SERVICE_UTILISATION: the web's utilisation against linear buckling in service.

    The result is √((n_τ·τ/τ_cr)² + (n_σ·σ/σ_cr)²), for the mean shear stress τ and the bending stress σ at the top of
    the web. If the web yields, the result is at least its greatest stress over its yield stress.
    """
    p = panel()
    z, sigma, equivalent = _junctions(p, 3)
    refuse((z <= 0) | (z > p.hw), "The neutral axis is not in the web. Check the sizes of the flanges.")
    tau = step("τ", MPA, "Mean shear stress in the web", "Statics", abs(use(_V)) / (p.hw * p.tw))
    tau_cr = _critical_shear_stress(p)
    psi = step(
        "ψ", NONE, "Stress at the tension edge over that at the compression edge", "Navier", (z - p.hw) / z
    )
    formula = basics.critical_stress.plain(bending_coefficient(psi), p.E, use(NU), p.hw, p.tw)
    sigma_cr = _given_or("σ_cr", _SIGMA_CR, formula)
    n_tau = _safety_factor("n_τ", "Safety factor in shear", 0)
    n_sigma = _safety_factor("n_σ", "Safety factor in bending", 1)
    ratio = sqrt((n_tau * tau / tau_cr) ** 2 + (n_sigma * sigma / sigma_cr) ** 2)
    U_b = step("U_b", NONE, "Utilisation against buckling", MASSONNET.eq("4.2"), ratio)
    U_y = step(
        "U_y",
        NONE,
        "Greatest stress in the web over yield",
        _ELASTIC,
        maximum(equivalent, sqrt(3) * tau) / p.fyw,
    )
    U = piecewise(("elastic web", U_y <= 1, U_b), ("the web yields", OTHERWISE, maximum(U_b, U_y)))
    step("U", NONE, "Utilisation in service", "Definition", U)
    warn("Yield", U_y > 1, "The web yields under these loads, so the linear theory does not apply.")


def flange_inertia() -> None:
    """Add the steps of ROCKEY_FLANGE_INERTIA: the least inertia of a flange, 0.00035·a³·tw·(V/V_cr − 1).

    The result is zero below the buckling shear V_cr. The paper does not define the length, which is taken as a.
    """
    p = panel()
    V_cr = step("V_cr", KN, "Shear at buckling", "Linear theory", _critical_shear_stress(p) * p.hw * p.tw)
    ratio = step("r", NONE, "Shear over the shear at buckling", "Definition", abs(use(_V)) / V_cr)
    least = 0.00035 * p.a**3 * p.tw * maximum(ratio - 1, 0)
    step("I_min", MM4, "Least second moment of area of a flange", MASSONNET.at("section 5"), least)
    warn(
        "Load ratio",
        ratio > 4,
        "The shear is {0} times the buckling load. Rockey's rule covers up to 4 times.",
        ratio,
    )


def tube() -> None:
    """Add the steps of BREDT_RIGIDITY: the torsional rigidity of a thin-walled tube, 4·G·area²/Σ(s/t)."""
    area, (length, thickness) = use(_AREA), map(use, _WALLS[0])
    perimeter, flexibility = length, length / thickness
    for pair in _WALLS[1:]:
        s, t = map(use, pair)
        refuse(
            given(s) != given(t),
            f"Give both the walls' length ({pair[0].name}) and their thickness ({pair[1].name}), or neither.",
        )
        perimeter = perimeter + piecewise(("", given(s), s), ("", OTHERWISE, 0))
        flexibility = flexibility + piecewise(("", given(s), s / t), ("", OTHERWISE, 0))
    # No shape encloses more area than a circle. The 2% margin accepts a circumference that was rounded down.
    refuse(
        ~not_above(4 * pi * area, 1.02 * perimeter**2),
        "The tube's walls are too short to enclose an area of {0}. Give their whole length round the tube.",
        area,
    )
    G = step("G", MPA, "Shear modulus", "Elasticity", use(MODULUS) / (2 * (1 + use(NU))))
    share = piecewise(("", use(DISTORTION) == "yes", 0.75), ("", OTHERWISE, 1))
    step("C", KNM2, "Torsional rigidity", _LINEAR, share * 4 * G * area**2 / flexibility)
