"""What the steel and aluminium Eurocodes share. Both descend from Höglund's rotated stress field."""

from collections.abc import Callable
from typing import NamedTuple

from xlgirder.calc import (
    KN,
    KNM,
    MM,
    NONE,
    OTHERWISE,
    Series,
    Value,
    ahead,
    chart,
    equation,
    given,
    maximum,
    minimum,
    piecewise,
    sqrt,
    step,
    use,
)
from xlgirder.calc.trace import hinges, printed_if
from xlgirder.methods.codes.common import PANEL_KIND
from xlgirder.methods.common import basics
from xlgirder.methods.common.panel import M_ED, V_ED, Flange, Panel
from xlgirder.methods.common.rotated_field import END_POST

INTERIOR = "An interior panel between stiffeners takes the curve of a rigid end post, since its neighbours anchor it."
_CHORDS = 8


@equation("k_τ", NONE, "Shear buckling coefficient")
def shear_coefficient(a: Value, depth: Value) -> Value:
    return ahead(
        "no intermediate stiffeners", ~given(a), 5.34, basics.shear_coefficient.plain(a / depth, 5.34)
    )


def reduction_factor(a: Value, lam: Value, eta: Value, knee: float, anchored_curve: Value) -> Value:
    """Return the web's shear buckling factor, which is χ_w for steel and ρ_v for aluminium.

    `lam` is the web's slenderness and `eta` the factor's plateau. From the slenderness `knee` upwards, a panel with a
    rigid end post or an interior panel takes the higher value `anchored_curve`.
    """
    # A web without stiffeners is one panel from support to support, with no neighbour to anchor it.
    anchored = (use(END_POST) == "rigid") | (given(a) & (use(PANEL_KIND) == "interior"))
    # "non-rigid" would mislead beside the rigid curve of an interior panel.
    printed_if((use(END_POST) == "rigid") | ~anchored, END_POST)
    return piecewise(
        ("stocky web", lam < 0.83 / eta, eta),
        ("rigid end post, or (R) interior panel", anchored & (lam >= knee), anchored_curve),
        ("curve for a non-rigid end post", OTHERWISE, 0.83 / lam),
    )


def hinge_moment(p: Panel, tension: Flange, outstand: Callable[[Flange], Value], source: str) -> Value:
    """Add and return the step M_pf, the plastic moment of the weaker flange plate about its own axis.

    `outstand` gives the width of a flange that counts on each side of the web, as a multiple of its thickness.
    """
    moments = []
    for mark, name, flange in (("c", "compression", p.compression), ("t", "tension", tension)):
        width = minimum(flange.b, p.tw + 2 * outstand(flange) * flange.t)
        width = step(f"b_h{mark}", MM, f"Effective width of the {name} flange in shear", source, width)
        moments.append(basics.flange_plastic_moment.plain(width, flange.t, flange.fy))
    return step("M_pf", KNM, "Plastic moment of the weaker flange plate", source, minimum(*moments))


class Ceiling(NamedTuple):
    """An upper limit on the shear from the softening of welded aluminium.

    It holds where `applies` is true. `V` is unfactored, and `V_Rd` is the design value.
    """

    applies: Value
    V: Value
    V_Rd: Value


class Shear(NamedTuple):
    """The parts of a Eurocode's shear resistance.

    V_ult (the resistance with no moment) and V_f (the flanges' part with no moment) are unfactored. V_w (the web's
    part), V_max (the upper limit) and M_f (the moment that the flanges alone carry) are design values. `gamma` is the
    partial factor γ_M1.
    """

    V_ult: Value
    V_f: Value
    V_w: Value
    V_max: Value
    gamma: Value
    M_f: Value
    #: The greatest moment elsewhere in the panel, for a code that takes one. It may be blank.
    M_panel: Value = None

    def flanges_at(self, M: Value) -> Value:
        """Return the flanges' part of the design shear resistance, reduced for the moment `M`.

        If the user has given a greater moment elsewhere in the panel (M_panel), that moment is used instead.
        """
        if self.M_panel is None:
            return self._flanges_under(M)
        elsewhere = abs(self.M_panel)
        greater = given(self.M_panel) & (elsewhere > M)
        spare = maximum(1 - (self.M_panel / self.M_f) ** 2, 0)
        return ahead("M_panel is greater", greater, self.V_f / self.gamma * spare, self._flanges_under(M))

    def _flanges_under(self, M: Value) -> Value:
        return piecewise(
            (
                "flanges have strength to spare",
                self.M_f > M,
                self.V_f / self.gamma * (1 - (M / self.M_f) ** 2),
            ),
            ("flanges fully used in bending", OTHERWISE, 0),
        )


def resistance(
    p: Panel,
    chi: Value,
    eta: Value,
    M_pf: Value,
    distance: Value,
    gamma: Value,
    M_f: Value,
    clauses: tuple[str, str],
    ceiling: Ceiling | None = None,
    M_panel: Value = None,
) -> tuple[Shear, Value]:
    """Return the parts of a Eurocode's shear resistance, and the design shear resistance V_Rd under the moment M_Ed.

    `chi` is the web's buckling factor and `eta` its upper limit. `M_pf` is a flange plate's plastic moment, `distance`
    is that between its hinges, and `M_f` is the design moment of the flanges alone. `clauses` cites the web's part and
    the flanges' part. `ceiling` is a further limit for welded aluminium.
    """
    web, flanges = clauses
    V_y = step("V_y", KN, "Shear yield force of the web", web, p.fyw * p.hw * p.tw / sqrt(3))
    c = step(
        "c",
        MM,
        "Distance between the flange hinges",
        flanges,
        ahead("no stiffeners", ~given(p.a), 0, distance),
    )
    V_f = piecewise(("no stiffeners", ~given(p.a), 0), ("stiffened", OTHERWISE, 4 * M_pf / c))
    V_f = step("V_f", KN, "Flanges' shear with no moment, unfactored", flanges, V_f)
    parts, most = (chi * V_y + V_f, eta * V_y), eta * V_y / gamma
    V_ult = minimum(*parts)
    if ceiling:
        V_ult = ahead("softened", ceiling.applies, minimum(*parts, ceiling.V), V_ult)
        most = ahead("softened", ceiling.applies, minimum(most, ceiling.V_Rd), most)
    V_ult = step("V_ult", KN, "Shear resistance, no bending", web, V_ult)
    V_w = step("V_w,Rd", KN, "Web's part of the shear resistance", web, chi * V_y / gamma)
    V_max = step("V_max", KN, "Upper limit of the shear resistance", web, most)
    shear = Shear(V_ult, V_f, V_w, V_max, gamma, M_f, M_panel)
    V_fRd = step(
        "V_f,Rd",
        KN,
        "Flanges' part of the shear resistance, with M_Ed",
        flanges,
        shear.flanges_at(abs(use(M_ED))),
    )
    hinges(c, c, when=V_fRd > 0)
    return shear, step("V_Rd", KN, "Design shear resistance", web, minimum(V_w + V_fRd, V_max))


def draw(
    s: Shear, M_c: Value, beyond: Callable[[Value], Value], limit: Callable[[Value], Value] | None = None
) -> None:
    """Chart the design interaction diagram of shear and moment, up to the bending resistance `M_c`.

    `beyond(M)` gives the shear that can act with a moment above M_f. `limit(M)` gives a further cap on the shear.
    """
    corner, shares = minimum(s.M_f, M_c), [n / _CHORDS for n in range(_CHORDS + 1)]
    low, high = (
        [corner * share for share in shares],
        [corner + (M_c - corner) * share for share in shares[1:]],
    )

    def below(M: Value) -> Value:
        return minimum(s.V_w + s.flanges_at(M), s.V_max)

    shears = [
        *map(below, low),
        *(piecewise(("", s.M_f < M, beyond(M)), ("", OTHERWISE, below(M))) for M in high),
    ]
    if limit:
        shears = [minimum(V, limit(M)) for V, M in zip(shears, [*low, *high], strict=True)]
    chart(
        "Interaction diagram",
        ("Moment", KNM),
        ("Shear", KN),
        Series("Design resistance", [*low, *high, M_c], [*shears, 0]),
        Series("Design point", [abs(use(M_ED))], [abs(use(V_ED))], "points"),
    )
