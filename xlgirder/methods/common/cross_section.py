"""Elastic and plastic properties of a welded I-section. Depths run down from the top of the web."""

from typing import NamedTuple

from xlgirder.calc import (
    KN,
    KNM,
    MM,
    MM2,
    MM4,
    OTHERWISE,
    Value,
    equation,
    maximum,
    minimum,
    not_above,
    piecewise,
    step,
)
from xlgirder.calc.units import Unit
from xlgirder.methods.common.panel import Flange, Panel

STATICS = "Section property"


class Axis(NamedTuple):
    """The elastic properties of an I-section, in mm.

    `z` is the depth of the neutral axis below the top of the web, and `inertia` is the second moment of area about
    that axis. `A_c` and `A_t` are the areas of the compression and tension flanges, and `area` is the total.
    """

    z: Value
    inertia: Value
    area: Value
    A_c: Value
    A_t: Value


def _equal(x: Value, y: Value) -> Value:
    """Return the condition that x and y are equal apart from rounding, so that a calc sheet and Python take the
    same branch.
    """
    return not_above(x, y) & not_above(y, x)


def _by_symmetry(equal: Value, simple: Value, general: Value) -> Value:
    """Return the `simple` formula where the condition `equal` (the flanges are alike) holds, and otherwise the
    `general` one. A calc sheet then prints the short form that a checking engineer expects for most girders.
    """
    return piecewise(("equal flanges", equal, simple), ("", OTHERWISE, general))


def neutral_axis(p: Panel, top: Flange, bottom: Flange, mark: str = "") -> Axis:
    """Return an I-section's elastic neutral axis, second moment of area and areas, and add them to the calc sheet.

    `mark` is a subscript that tells a second section on the same calc sheet apart: "eff" gives z_eff and I_eff.
    """
    hw, tw, end = p.hw, p.tw, f",{mark}" if mark else ""
    equal = _equal(top.b, bottom.b) & _equal(top.t, bottom.t)

    def row(symbol: str, unit: Unit, title: str, value: Value) -> Value:
        return step(symbol + end, unit, title, STATICS, value)

    A_c = row("A_fc", MM2, "Area of the compression flange", top.b * top.t)
    A_t = row("A_ft", MM2, "Area of the tension flange", bottom.b * bottom.t)
    area = row("A_s", MM2, "Area of the flanges and the whole web", A_c + A_t + hw * tw)
    z = _by_symmetry(equal, hw / 2, (tw * hw**2 / 2 + A_t * (hw + bottom.t / 2) - A_c * top.t / 2) / area)
    z = step(f"z_{mark or 'e'}", MM, "Neutral axis, below the top of the web", STATICS, z)
    upper, lower = (z + top.t / 2) ** 2 + top.t**2 / 12, (hw - z + bottom.t / 2) ** 2 + bottom.t**2 / 12
    plates = (
        row("I_fc", MM4, "Inertia from the compression flange", A_c * upper)
        + row("I_ft", MM4, "Inertia from the tension flange", A_t * lower)
        + row("I_web", MM4, "Inertia from the web", tw * (z**3 + (hw - z) ** 3) / 3)
    )
    inertia = _by_symmetry(equal, (top.b * (hw + 2 * top.t) ** 3 - (top.b - tw) * hw**3) / 12, plates)
    inertia = step(f"I_{mark}" if mark else "I", MM4, "Second moment of area", STATICS, inertia)
    return Axis(z, inertia, area, A_c, A_t)


@equation("F", KN, "Yield force of a plate", STATICS)
def yield_force(b: Value, t: Value, fy: Value) -> Value:
    return b * t * fy


@equation("M_y", KNM, "Moment at first yield of an extreme fibre", STATICS)
def yield_moment(hw: Value, c: Flange, t: Flange, z: Value, inertia: Value) -> Value:
    return inertia / maximum((z + c.t) / c.fy, (hw - z + t.t) / t.fy)


@equation("M_F", KNM, "Plastic moment of the flanges alone", STATICS)
def flanges_moment(hw: Value, tc: Value, tt: Value, Fc: Value, Ft: Value) -> Value:
    return minimum(Fc, Ft) * (hw + (tc + tt) / 2)


@equation("z_p", MM, "Plastic axis, below the top of the web", STATICS)
def plastic_axis(hw: Value, tc: Value, tt: Value, Fc: Value, Ft: Value, Fw: Value) -> Value:
    return piecewise(
        ("equal flanges", _equal(Fc, Ft), hw / 2),
        ("in the compression flange", Fc > Ft + Fw, tc * (Ft + Fw - Fc) / (2 * Fc)),
        ("in the tension flange", Ft > Fc + Fw, hw + tt * (Ft - Fc - Fw) / (2 * Ft)),
        ("in the web", OTHERWISE, hw * (Fw + Ft - Fc) / (2 * Fw)),
    )


@equation("M_p", KNM, "Plastic moment of the whole section", STATICS)
def plastic_moment(hw: Value, tc: Value, tt: Value, Fc: Value, Ft: Value, Fw: Value, z: Value) -> Value:
    top, bottom = Fc * (z + tc / 2), Ft * (hw - z + tt / 2)
    return piecewise(
        ("equal flanges", _equal(Fc, Ft), Fc * (hw + (tc + tt) / 2) + Fw * hw / 4),
        (
            "axis in the compression flange",
            z < 0,
            Fc * ((tc + z) ** 2 + z**2) / (2 * tc) + Fw * (hw / 2 - z) + bottom,
        ),
        (
            "axis in the tension flange",
            z > hw,
            top + Fw * (z - hw / 2) + Ft * ((z - hw) ** 2 + (hw + tt - z) ** 2) / (2 * tt),
        ),
        ("axis in the web", OTHERWISE, top + Fw * (z**2 + (hw - z) ** 2) / (2 * hw) + bottom),
    )


def plastic_moments(hw: Value, tw: Value, fyw: Value, c: Flange, t: Flange) -> tuple[Value, Value, Value]:
    """Return the flanges' plastic moment M_F, the plastic neutral axis z_p and the plastic moment M_p, and add
    their steps.
    """
    Fc = yield_force.named("F_c", "Yield force of the compression flange")(*c)
    Ft = yield_force.named("F_t", "Yield force of the tension flange")(*t)
    Fw = yield_force.named("F_w", "Yield force of the web")(hw, tw, fyw)
    M_F = flanges_moment(hw, c.t, t.t, Fc, Ft)
    z = plastic_axis(hw, c.t, t.t, Fc, Ft, Fw)
    return M_F, z, plastic_moment(hw, c.t, t.t, Fc, Ft, Fw, z)
