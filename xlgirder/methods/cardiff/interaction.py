"""The interaction diagram of the design procedure: Evans, Porter and Rockey, section 5 and Fig. 17.

The diagram is level from pure shear (S) to S', whose moment is V_ult·a but at most M_F/2. A parabola with its vertex
at S' leads to C, at the flanges' plastic moment M_F. A second parabola leads to B, at the ultimate moment, and D is
pure bending. Where the ultimate moment is below M_F, the diagram is cut there and C is reported as B.

Eq 28 takes the weaker flange, and the field's stress at the design angle whatever the option theta is. In eq 30,
M_pw is M_p − M_F. That is the web's plastic moment for equal flanges, and keeps the curve through C for unequal ones.
"""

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
    ahead,
    equation,
    maximum,
    minimum,
    piecewise,
    section,
    sin,
    sqrt,
    step,
    use,
    warn,
    word,
)
from xlgirder.methods.cardiff.bending import Bending, bending_checks
from xlgirder.methods.cardiff.shear import THETA, Shear, design_angle, field_stress
from xlgirder.methods.common import basics
from xlgirder.methods.common.panel import GAMMA_M, M_ED, Panel
from xlgirder.methods.common.sources import EVANS

_FIGURE = EVANS.at("Fig. 17")
#: The number of straight lines that draw each of the two parabolas.
_CHORDS = 10

#: The keys of the steps that hold the moment and the shear at each point. None stands for a value of zero.
POINTS = {
    "S": (None, "V_ult"),
    "S'": ("M_Sprime", "V_ult"),
    "C": ("M_C", "V_C"),
    "B": ("M_u", "V_B"),
    "D": ("M_u", None),
}


@equation("D", NONE, "Coefficient D, for the shear that can act with M_F", EVANS.eq(29))
def coefficient_d(sigma_t: Value, fyw: Value, theta_d: Value, alpha: Value) -> Value:
    return sigma_t / fyw * sin(4 * theta_d / 3) * (2 - alpha ** (1 / 8))


def shear_at_flange_moment(s: Shear, D: Value, M_F: Value) -> Value:
    """Add and return the step V_F, the shear that can act together with the flanges' plastic moment."""
    source = EVANS.eq(28, 29)
    own = step("μ_F", NONE, "Weaker flange's plastic moment over M_F", source, minimum(s.M_pc, s.M_pt) / M_F)
    share = step(
        "η_F",
        NONE,
        "Fraction of V_yw that can act with M_F",
        source,
        s.tau / s.tau_yw + D * (0.554 + 36.8 * own),
    )
    return step("V_F", KN, "Shear that can act with M_F", source, minimum(share * s.V_yw, s.V_ult))


class Diagram(NamedTuple):
    """The Cardiff interaction diagram of shear against moment.

    The shear is the strength in pure shear, V_s, up to the moment M_s. One parabola then falls to V_F at the flanges'
    plastic moment M_F, and a second to zero at the section's plastic moment M_p. The diagram is cut off at the ultimate
    moment M_u. M_pw is M_p − M_F.
    """

    V_s: Value
    M_s: Value
    V_F: Value
    M_F: Value
    M_p: Value
    M_pw: Value
    M_u: Value

    def shear_at(self, M: Value) -> Value:
        """Return the shear that can act with the moment M on the interaction curve, even if M is above the ultimate
        moment M_u at which the diagram is cut off.
        """
        V_s, M_s, V_F, M_F, M_p, M_pw, _ = self
        return piecewise(
            ("between S and S'", M_s >= M, V_s),
            ("between S' and C", M <= M_F, V_s - (V_s - V_F) * ((M - M_s) / (M_F - M_s)) ** 2),
            ("beyond C", OTHERWISE, V_F * sqrt(maximum(M_p - M, 0) / M_pw)),
        )

    def outline(self) -> tuple[list[Value], list[Value]]:
        """Return the moments and shears of the diagram's outline, from pure shear (S) to pure bending (D)."""
        start, corner = minimum(self.M_s, self.M_u), minimum(self.M_F, self.M_u)
        shares = [n / _CHORDS for n in range(_CHORDS)]
        moments = [start + (corner - start) * share for share in shares]
        moments += [self.M_u - (self.M_u - corner) * (1 - share) ** 2 for share in shares] + [self.M_u]
        return [0, *moments, self.M_u], [self.V_s, *map(self.shear_at, moments), 0]


def diagram(p: Panel, s: Shear, b: Bending) -> tuple[Diagram, list[Series]]:
    """Return the Cardiff interaction diagram of shear and moment, and three labelled points for its chart.

    The points are S' (where the moment starts to reduce the shear), C (at the flanges' plastic moment) and B (at the
    ultimate moment). The steps are added to the calc sheet.
    """
    section("Interaction diagram")
    angle = step(
        "θ_F", DEGREE, "Design angle of the tension field", EVANS.at("section 5"), design_angle(s.theta_d)
    )
    afresh = field_stress.plain(s.tau, s.tau_yw, p.fyw, angle)
    sigma_t = ahead("as in pure shear", word(THETA) == "design", s.sigma_t, afresh)
    sigma_t = step("σ_td", MPA, "Tension field stress at the design angle", EVANS.eq(5), sigma_t)
    V_F = shear_at_flange_moment(s, coefficient_d(sigma_t, p.fyw, s.theta_d, s.alpha), b.M_F)
    M_s = step(
        "M_s", KNM, "Moment up to which shear is not reduced", _FIGURE, minimum(s.V_ult * p.a, b.M_F / 2)
    )
    M_pw = step("M_pw", KNM, "Plastic moment added by the web", EVANS.eq(30), b.M_p - b.M_F)
    d = Diagram(s.V_ult, M_s, V_F, b.M_F, b.M_p, M_pw, b.M_u)
    M_S = step("M_S'", KNM, "Moment at point S'", _FIGURE, minimum(M_s, b.M_u))
    V_B = step("V_B", KN, "Shear at point B, with M_u", EVANS.eq(30), d.shear_at(b.M_u))
    M_C = step("M_C", KNM, "Moment at point C", _FIGURE, minimum(b.M_F, b.M_u))
    V_C = piecewise(("whole diagram", b.M_u >= b.M_F, V_F), ("cut at M_u, so C is B", OTHERWISE, V_B))
    V_C = step("V_C", KN, "Shear at point C", _FIGURE, V_C)
    warn(
        "Extent of the diagram",
        b.M_u < b.M_F,
        "The ultimate moment of {0} is below the flanges' plastic moment, {1}. The interaction diagram is cut off "
        "at the ultimate moment, so point C coincides with B.",
        b.M_u,
        b.M_F,
        about=M_C,
    )
    corners = {"S'": (M_S, s.V_ult), "C": (M_C, V_C), "B": (b.M_u, V_B)}
    return d, [Series(name, [M], [V], "label") for name, (M, V) in corners.items()]


def _curve_ratio(V: Value, M: Value, d: Diagram) -> Value:
    """Add and return the utilisation under the shear V and the moment M together.

    The load line runs from the origin through (M, V). The utilisation is V and M over the loads at which that line
    meets the interaction curve.
    """

    def on_line(symbol: str, name: str, moment: Value) -> Value:
        shear = piecewise(("", use(M_ED) != 0, V * moment / M), ("no moment", OTHERWISE, d.V_s))
        return step(symbol, KN, f"Shear at {name}, if V and M grow together", _FIGURE, shear)

    drop = step("ΔV", KN, "Fall in shear from S' to C", _FIGURE, d.V_s - d.V_F)
    V_1, V_2 = on_line("V_1", "M_s", d.M_s), on_line("V_2", "M_F", d.M_F)
    gap = step("ΔV_1", KN, "Shear at point S', less V_1", _FIGURE, d.V_s - V_1)
    rise = step("ΔV_2", KN, "Rise in shear from V_1 to V_2", _FIGURE, V_2 - V_1)
    level, falling = d.V_s <= V_1, V_2 >= d.V_F
    # This form of the quadratic's root also holds where the curve is level from S' to C.
    share = 2 * gap / (rise + sqrt(rise**2 + 4 * drop * gap))
    share = piecewise(("", ~level & falling, share), ("not between S' and C", OTHERWISE, 0))
    x = step("x", NONE, "Position on the curve, from 0 at S' to 1 at C", _FIGURE, share)
    ratio = piecewise(
        ("between S and S'", level, V / d.V_s),
        ("between S' and C", falling, M / (d.M_s + x * (d.M_F - d.M_s))),
        ("beyond C", OTHERWISE, (M + sqrt(M**2 + 4 * d.M_p * d.M_pw * (V / d.V_F) ** 2)) / (2 * d.M_p)),
    )
    return step("U_V", NONE, "Utilisation in shear with bending", _FIGURE, ratio)


def checks(V: Value, M: Value, d: Diagram, b: Bending) -> list[Check]:
    """Return the Cardiff design procedure's checks: shear, bending, their interaction, and local and lateral buckling
    of the flange. V and M are the design loads times the partial factor, without their signs.
    """
    shear = basics.shear_alone(basics.design_resistance(d.V_s, use(GAMMA_M)), EVANS.eq(4), "U_S")
    both = Check("shear and bending", _curve_ratio(V, M, d), applies=b.bent)
    bending = bending_checks(b)
    return [shear, bending[0], both, *bending[1:]]
