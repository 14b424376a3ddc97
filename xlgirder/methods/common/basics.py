"""Equations that several methods share. Use `.named(source=...)` to cite a method's own paper."""

from collections.abc import Sequence
from typing import NamedTuple

from xlgirder.calc import (
    DEGREE,
    KN,
    KNM,
    MPA,
    NONE,
    OTHERWISE,
    Check,
    Series,
    Value,
    atan,
    chart,
    equation,
    minimum,
    pi,
    piecewise,
    sin,
    sqrt,
    step,
    use,
)
from xlgirder.methods.common.panel import GAMMA_M, M_ED, V_ED, Flange
from xlgirder.methods.common.sources import EVANS

#: The things that a check of one web panel never covers, as they are listed after "Not checked".
BEYOND_THE_PANEL = (
    "bearings and concentrated loads",
    "welds",
    "axial force",
    "openings",
    "fatigue",
    "deflection",
)
#: The same list for a research method, which also assumes that its stiffeners are rigid.
BEYOND_THE_PLATES = ("stiffeners and end posts", *BEYOND_THE_PANEL)
NOT_CHECKED = ("lateral and local flange buckling", *BEYOND_THE_PLATES)


@equation("α", NONE, "Aspect ratio of the panel", "Geometry")
def aspect_ratio(a: Value, hw: Value) -> Value:
    return a / hw


@equation("θ_d", DEGREE, "Slope of the panel diagonal", "Geometry")
def diagonal_angle(a: Value, hw: Value) -> Value:
    return atan(hw / a)


@equation("k", NONE, "Shear buckling coefficient, edges simply supported", EVANS.eq(2))
def shear_coefficient(alpha: Value, endless: float = 5.35) -> Value:
    """Return the shear buckling coefficient of a simply supported panel.

    `endless` is its value for a very long panel: 5.35 in some sources and 5.34 in others.
    """
    return piecewise(
        ("long panel", alpha >= 1, endless + 4 / alpha**2),
        ("short panel", OTHERWISE, endless / alpha**2 + 4),
    )


@equation("τ_cr", MPA, "Elastic shear buckling stress", EVANS.eq(1))
def critical_stress(k: Value, E: Value, nu: Value, hw: Value, tw: Value) -> Value:
    return k * pi**2 * E / (12 * (1 - nu**2)) * (tw / hw) ** 2


@equation("τ_yw", MPA, "Shear yield stress of the web", "von Mises")
def shear_yield_stress(fyw: Value) -> Value:
    return fyw / sqrt(3)


@equation("V_yw", KN, "Shear yield force of the web", "von Mises")
def shear_yield_force(tau_yw: Value, hw: Value, tw: Value) -> Value:
    return tau_yw * hw * tw


@equation("σ_t", MPA, "Tension field stress at web yield", EVANS.eq(5))
def membrane_stress(tau: Value, fyw: Value, theta: Value) -> Value:
    return sqrt(fyw**2 + tau**2 * (2.25 * sin(2 * theta) ** 2 - 3)) - 1.5 * tau * sin(2 * theta)


@equation("M_pf", KNM, "Plastic moment of one flange plate", EVANS.eq(28))
def flange_plastic_moment(b: Value, t: Value, fy: Value) -> Value:
    return fy * b * t**2 / 4


def weaker_flange_moment(first: Flange, second: Flange, source: str) -> Value:
    """Add and return the step M_pf: the plastic moment of the weaker of two flat flanges, about its own axis."""
    weaker = minimum(flange_plastic_moment.plain(*first), flange_plastic_moment.plain(*second))
    return step("M_pf", KNM, "Plastic moment of weaker flange plate", source, weaker)


@equation("V_Rd", KN, "Design shear resistance", "Partial factor")
def design_resistance(V_ult: Value, gamma_m: Value) -> Value:
    return V_ult / gamma_m


@equation("U", NONE, "Utilisation", "Definition")
def shear_utilisation(V_Ed: Value, V_Rd: Value) -> Value:
    return abs(V_Ed) / V_Rd


class Reduction(NamedTuple):
    """The allowance for local buckling of a slender compression flange.

    `slender` is the condition that the outstand buckles before it yields. `share` is the fraction of the flange's
    width that is then effective.
    """

    slender: Value
    share: Value

    def raised(self, M: Value) -> Value:
        """Return the moment M raised to allow for local buckling of a slender compression flange, or M itself for any
        other flange. It is raised by dividing by the effective fraction of the flange's width, which errs on the safe
        side.
        """
        return piecewise(("slender flange", self.slender, M / self.share), ("", OTHERWISE, M))


def factored_loads(flange: Reduction) -> tuple[Value, Value]:
    """Return the design shear and moment, without their signs and multiplied by the partial factor on resistance.

    They are added to the calc sheet as V and M, for comparison with an unfactored interaction diagram. If the
    compression flange is slender, M is also divided by the effective fraction of its width.
    """
    gamma_m = use(GAMMA_M)
    M = flange.raised(gamma_m * abs(use(M_ED)))
    return (
        step("V", KN, "Design shear × partial factor", "Partial factor", gamma_m * abs(use(V_ED))),
        step("M", KNM, "Design moment × partial factor", "Partial factor", M),
    )


def draw_diagram(moments: Sequence[Value], shears: Sequence[Value], V: Value, M: Value) -> None:
    """Add a chart of the unfactored interaction curve through `moments` and `shears`, with the loads V and M marked."""
    point = Series("Design loads × partial factor", [M], [V], "points")
    chart(
        "Interaction diagram",
        ("Moment", KNM),
        ("Shear", KN),
        Series("Unfactored strength", moments, shears),
        point,
    )


def shear_alone(V_Rd: Value, source: str, symbol: str = "U_V") -> Check:
    """Return the check of the design shear against the resistance V_Rd, and add the step for its utilisation."""
    V_Ed = use(V_ED)
    return Check(
        "shear", shear_utilisation.named(symbol, "Utilisation in shear", source)(V_Ed, V_Rd), abs(V_Ed), V_Rd
    )


def loaded() -> Value:
    """Return the condition that the design shear or the design moment is not zero."""
    return (use(V_ED) != 0) | (use(M_ED) != 0)
