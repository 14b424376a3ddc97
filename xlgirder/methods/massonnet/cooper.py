"""Cooper's method: Basler's field in each sub-panel between longitudinal stiffeners. Massonnet, section 8.4."""

from itertools import pairwise

from xlgirder.calc import (
    KN,
    MM,
    OTHERWISE,
    Input,
    Value,
    Verdict,
    ahead,
    given,
    maximum,
    not_above,
    piecewise,
    refuse,
    section,
    step,
    use,
    warn,
)
from xlgirder.calc.equation import Equation
from xlgirder.calc.trace import main_inputs
from xlgirder.methods.common import basics, longitudinals
from xlgirder.methods.common.panel import FLANGE, H_SUB, HW, NU, Panel, panel
from xlgirder.methods.common.ranges import warn_outside_usual_panels
from xlgirder.methods.common.sources import MASSONNET
from xlgirder.methods.massonnet import basler
from xlgirder.methods.massonnet.interaction import paired

_SOURCE = MASSONNET.at("section 8.4")
H_SUB2, H_SUB3 = (
    Input(
        f"h_sub{n}",
        f"h_sub{n}",
        f"Depth of a {place} sub-panel, with {n} or more stiffeners",
        MM,
        HW.low,
        HW.high,
        blank="none",
    )
    for n, place in ((2, "second"), (3, "third"))
)


def _sub_panel(n: str, depth: Value, p: Panel, tau_y: Value) -> tuple[Value, Value]:
    """Return the ultimate shear by Basler and the critical shear stress of one strip of web that a longitudinal
    stiffener bounds. Both are zero if its `depth` is zero. `n` ends the symbols on the calc sheet.
    """

    def row(equation: Equation[...], symbol: str, *args: Value) -> Value:
        label, value = equation.label, equation.plain(*args)
        if n != "1":
            value = ahead("no such sub-panel", depth == 0, 0, value)
        return step(f"{symbol}{n}", label.unit, label.title, label.source, value)

    alpha = row(basics.aspect_ratio.named(title="Aspect ratio of the sub-panel"), "α_", p.a, depth)
    k = row(basler.shear_coefficient, "k_", alpha, 5.34)
    tau_cr = row(basler.critical_stress, "τ_cr", k, p.E, use(NU), depth, p.tw)
    strength = basler.ultimate_shear.named(title="Ultimate shear of the sub-panel")
    return row(strength, "V_", tau_cr, tau_y, alpha, depth, p.tw), tau_cr


def _between_flats(f: longitudinals.Flats, p: Panel, tau_y: Value) -> list[tuple[Value, Value]]:
    """Return the ultimate shear and the critical shear stress of each strip into which the longitudinal flats divide
    the web, starting at the compression flange. There are always five pairs, with zeros for strips that do not exist.
    """
    found = []
    for n, (upper, lower) in enumerate(pairwise([None, *f.levels, None]), 1):
        section(f"Sub-panel {n}, from the compression flange", when=False)
        bottom = p.hw if lower is None else piecewise(("", given(lower), lower), ("", OTHERWISE, p.hw))
        depth = f.levels[0] if upper is None else bottom - upper
        if n > 2:
            depth = ahead("no such sub-panel", ~given(upper), 0, depth)
        found.append(
            _sub_panel(f"s{n}", f.row(f"h_s{n}", MM, "Depth of the sub-panel", "Geometry", depth), p, tau_y)
        )
    return found


def procedure() -> Verdict:
    """Check a longitudinally stiffened web by Cooper's method, and return the verdict.

    The ultimate shear is the sum of Basler's strengths of the strips of web (sub-panels) that the stiffeners make.
    Their depths come either from the positions of the flats, or from the inputs h_sub, h_sub2 and h_sub3.
    """
    p, deepest, second, third = panel(for_moment=FLANGE), use(H_SUB), use(H_SUB2), use(H_SUB3)
    main_inputs(H_SUB)
    section("Web")
    f = longitudinals.taken_as_straight(p, H_SUB2, H_SUB3)[0]
    alpha, tau_y = basics.aspect_ratio(p.a, p.hw), basics.shear_yield_stress(p.fyw)
    h_2, h_3 = (
        step(
            f"h_{n}",
            MM,
            f"Depth of the {place} sub-panel given",
            "Geometry",
            piecewise(("", given(depth), depth), ("no such sub-panel", OTHERWISE, 0)),
        )
        for n, place, depth in ((2, "second", second), (3, "third", third))
    )
    taken = deepest + h_2 + h_3
    rest = piecewise(("no such sub-panel", not_above(p.hw, taken), 0), ("", OTHERWISE, p.hw - taken))
    rest = step("h_4", MM, "Depth of the remaining sub-panel", "Geometry", rest)
    refuse(
        ~not_above(taken, p.hw),
        "The sub-panels add up to more than the web depth hw = {0}. Give the depth of the deepest as h_sub, and "
        "of any others as h_sub2 and h_sub3.",
        p.hw,
    )
    refuse(
        maximum(h_2, h_3, rest) > 1.01 * deepest,
        "The sub-panel of depth h_sub = {0} is not the deepest. Give the depth of the deepest as h_sub, and of "
        "others as h_sub2 and h_sub3. The last sub-panel takes the rest of the web.",
        deepest,
    )

    parts = []
    depths = {"The deepest": deepest, "A second": h_2, "A third": h_3, "The remaining": rest}
    for n, (heading, depth) in enumerate(depths.items(), 1):
        section(f"{heading} sub-panel")
        parts.append(_sub_panel(str(n), depth, p, tau_y))
    strengths, critical = zip(*parts, strict=True)
    own_strengths, own_critical = zip(*_between_flats(f, p, tau_y), strict=True)
    section("Whole web")
    between = f.by_number(lambda levels: sum(own_strengths[1 : len(levels) + 1], own_strengths[0]))
    between = f.row("V_l", KN, "Sum of the sub-panels' ultimate shears", _SOURCE, between)
    V_ult = piecewise(("", f.present, between), ("", OTHERWISE, sum(strengths[1:], strengths[0])))
    V_ult = step("V_ult", KN, "Ultimate shear, no bending", _SOURCE, V_ult)

    warn_outside_usual_panels(p, alpha)
    basler.warn_if_inelastic(tau_y, *critical, where=~f.present)
    basler.warn_if_inelastic(tau_y, *own_critical, where=f.present)
    warn(
        "Several stiffeners",
        given(f.levels[1])
        | ((given(second) | given(third)) & ~not_above(p.hw, deepest + maximum(h_2, h_3, rest))),
        "Cooper's method was tested with one longitudinal stiffener. Massonnet doubts that it holds for several.",
    )
    warn(
        "Small flats in a long panel",
        f.present & (p.a > p.hw) & (f.h < 15 * p.tw),
        "The panel is longer than it is deep, and the flats' outstand is less than 15 web thicknesses. Collapse "
        "analyses of such panels were up to 15% below this method. Check the panel by a collapse analysis.",
    )
    return paired(p, V_ult)
