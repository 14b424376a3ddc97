"""Buckling of a longitudinally stiffened web as a whole: EN 1993-1-5 4.5.2 to 4.5.4, and Annex A.2."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlgirder.calc import (
    MM,
    MPA,
    NONE,
    OTHERWISE,
    Label,
    Value,
    ahead,
    maximum,
    minimum,
    pi,
    piecewise,
    section,
    solver,
    sqrt,
    step,
)
from xlgirder.calc.units import Unit
from xlgirder.methods.codes.en1993 import curves
from xlgirder.methods.codes.en1993.source import EN1993
from xlgirder.methods.codes.en1993.widths import internal_factor
from xlgirder.methods.common.longitudinals import Flats
from xlgirder.methods.common.panel import Panel

_ONE, _TWO = EN1993.at("A.2.2"), EN1993.at("A.2.1")
_PLATE, _COLUMN, _BETWEEN = EN1993.at("4.5.2"), EN1993.at("4.5.3"), EN1993.at("4.5.4")
#: The columns' areas are raised and the stress lowered by this factor, which takes the load off the plate.
_LUMPING = 1e4


class Column(NamedTuple):
    """A longitudinal flat with the strips of web beside it, taken as a column.

    `y` is its depth below the top of the web. `area` is its gross area, and `effective` is what is left after local
    buckling of the strips. All the fields but `y` are zero unless the flat is in compression.
    """

    y: Value
    #: The flat's height above the neutral axis.
    height: Value
    area: Value
    effective: Value
    inertia: Value


def row_of(height: Value, symbol: str, unit: Unit, title: str, source: str, value: Value) -> Value:
    """Add a line of calculation for one longitudinal flat to the calc sheet, and return its result.

    The result is `value`, or zero where `height` is zero. `height` is the flat's height above the neutral axis, and is
    zero for a flat that is absent or not in compression.
    """
    return step(symbol, unit, title, source, ahead("no such flat in compression", height == 0, 0, value))


def by_compressed(heights: Sequence[Value], value: Callable[[int], Value], least: int = 0) -> Value:
    """Return an expression that gives `value(n)`, where n is the number of flats in compression.

    `heights` holds each flat's height above the neutral axis, or 0 if it is not in compression. `least` is the
    smallest n that needs a branch.
    """
    fewer = (("", heights[n] == 0, value(n)) for n in range(least, len(heights)))
    return piecewise(*fewer, ("", OTHERWISE, value(len(heights))))


def total(terms: Sequence[Value]) -> Value:
    """Return the sum of expressions, without the leading 0 that `sum` would print."""
    return sum(terms[1:], terms[0])


@solver(
    Label("σ_cr,p,n", MPA, "Critical stress with three or more flats", "Rayleigh-Ritz"),
    how="lowest eigenvalue of the columns on the web, which is not loaded and so has no buckles of its own",
    each=True,
    seconds=0.02,
)
def overall_stress(a: float, hw: float, tw: float, E: float, z: float, *columns: float) -> float:
    """Return the stress at the web's compressed edge, in MPa, at which the flats buckle together with the web.

    `z` is the depth of the neutral axis. `columns` holds three numbers for each flat: its depth, and the area and
    second moment of area with its strips of web.

    As in A.2, each column carries the compression of its strips, and the web is its elastic foundation. The lowest
    mode is therefore never that of a sub-panel, which 4.4 has already allowed for.
    """
    from xlgirder.plates.buckling import buckle
    from xlgirder.plates.model import Load, Member, Plate, Stiffener

    bending = E / (hw * Plate(a, hw, tw, E).rigidity)
    stiffeners = tuple(
        Stiffener(y, Member(gamma=bending * inertia, delta=_LUMPING * area / (hw * tw)))
        for y, area, inertia in zip(columns[::3], columns[1::3], columns[2::3], strict=True)
        if area > 0
    )
    load = Load(top=1 / _LUMPING, bottom=(1 - hw / z) / _LUMPING)
    return buckle(Plate(a, hw, tw, E, longitudinal=stiffeners), load).factor


def _on_foundation(p: Panel, mark: str, title: str, c: Column, b_1: Value, b_2: Value, when: Value) -> Value:
    """Return the critical stress of a longitudinal stiffener, taken as a column that the web supports elastically (EN
    1993-1-5 A.2.2). The web spans `b_1` above the stiffener and `b_2` below it.

    On the calc sheet, `mark` ends the symbols and `title` starts the titles. `when` is a flat's height above the
    neutral axis: where it is zero the flat is not in compression, and the result is zero.
    """

    def row(symbol: str, unit: Unit, text: str, value: Value) -> Value:
        return row_of(when, f"{symbol},{mark}", unit, f"{title}: {text}", _ONE, value)

    b_1, b_2 = row("b_1", MM, "depth of web above", b_1), row("b_2", MM, "depth of web below", b_2)
    b, t = b_1 + b_2, p.tw
    a_c = row("a_c", MM, "buckling length", 4.33 * (c.inertia * b_1**2 * b_2**2 / (t**3 * b)) ** 0.25)
    foundation = p.E * t**3 * b * p.a**2 / (4 * pi**2 * 0.91 * c.area * b_1**2 * b_2**2)
    stress = piecewise(
        ("short panel", p.a < a_c, pi**2 * p.E * c.inertia / (c.area * p.a**2) + foundation),
        ("long panel", OTHERWISE, 1.05 * p.E * sqrt(c.inertia * t**3 * b) / (c.area * b_1 * b_2)),
    )
    return row("σ_cr,sl", MPA, "critical stress", stress)


def _plate_stress(p: Panel, z: Value, columns: Sequence[Column]) -> Value:
    """Return the elastic critical stress σ_cr,p at which a longitudinally stiffened web buckles as a whole plate,
    measured at its compressed edge.

    One or two compressed flats follow EN 1993-1-5 A.2, and three or four need a numerical analysis.
    """
    first, second, third, _ = columns
    below = piecewise(("", second.height == 0, p.hw - first.y), ("", OTHERWISE, second.y - first.y))
    upper = _on_foundation(p, "I", "First flat", first, first.y, below, first.height) * z / first.height
    lower = _on_foundation(p, "II", "Second flat", second, second.y - first.y, p.hw - second.y, second.height)
    forces = [one.area * one.height for one in (first, second)]
    y = (forces[0] * first.y + forces[1] * second.y) / total(forces)
    y = row_of(second.height, "y_L", MM, "Depth of the resultant force in both flats", _TWO, y)
    both = Column(y, z - y, first.area + second.area, 0, first.inertia + second.inertia)
    lumped = _on_foundation(p, "L", "Both flats lumped", both, y, p.hw - y, second.height)
    sizes = (x for one in columns for x in (one.y, one.area, one.inertia))
    solved = overall_stress(p.a, p.hw, p.tw, p.E, z, *sizes, when=third.height != 0)
    stress = piecewise(
        ("one flat in compression", second.height == 0, upper),
        ("two flats", third.height == 0, minimum(upper, lower * z / second.height, lumped * z / both.height)),
        ("three or more", OTHERWISE, solved),
    )
    return row_of(first.height, "σ_cr,p", MPA, "Critical stress of the stiffened web", _TWO, stress)


class Overall(NamedTuple):
    """The buckling of the stiffened web as a whole. `rho_c` is the reduction factor ρ_c on the compressed flats."""

    rho_c: Value
    #: The critical stresses as a column and as a plate.
    sigma_c: Value
    sigma_p: Value


def overall_buckling(
    p: Panel, f: Flats, A_l: Value, z: Value, fy: Value, columns: Sequence[Column]
) -> Overall:
    """Return the reduction factor ρ_c for buckling of a longitudinally stiffened web as a whole, with its critical
    stresses as a column and as a plate. The steps are added to the calc sheet.

    `A_l` is the area of one flat or pair, and `z` the depth of the neutral axis.
    """
    first, heights = columns[0], [one.height for one in columns]

    def row(symbol: str, unit: Unit, title: str, source: str, value: Value) -> Value:
        return row_of(first.height, symbol, unit, title, source, value)

    def share(count: int) -> Value:
        return total([one.effective for one in columns[:count]]) / total(
            [one.area for one in columns[:count]]
        )

    section("Stiffened web: buckling as a plate", when=False)
    sigma_p = _plate_stress(p, z, columns)
    beta = row(
        "β_A,c", NONE, "Effective share of the flats with their web", _PLATE, by_compressed(heights, share, 1)
    )
    psi = row("ψ_p", NONE, "Stress ratio across the web", _PLATE, maximum((z - p.hw) / z, -3))
    lam_p = row("λ_p,l", NONE, "Slenderness as a plate", _PLATE, sqrt(beta * fy / sigma_p))
    rho = row("ρ_p", NONE, "Factor for buckling as a plate", _PLATE, internal_factor.plain(lam_p, psi))

    section("Stiffened web: buckling as a column", when=False)
    euler = pi**2 * p.E * first.inertia / (first.area * p.a**2) * z / first.height
    sigma_c = row("σ_cr,c", MPA, "Critical stress, from the first flat", _COLUMN, euler)
    lam_c = sqrt(first.effective / first.area * fy / sigma_c)
    lam_c = row("λ_c", NONE, "Slenderness as a column", _COLUMN, lam_c)
    arm = (f.h + p.tw) / 2
    e = f.by_sides(arm * maximum(A_l, first.area - A_l) / first.area, arm)
    e = row("e_c", MM, "Greater eccentricity of the flat or its web", _COLUMN, e)
    alpha = 0.49 + 0.09 * e / sqrt(first.inertia / first.area)
    alpha = row("α_e", NONE, "Imperfection factor of an open stiffener", _COLUMN, alpha)
    phi = row("Φ_c", NONE, "Parameter of the buckling curve", _COLUMN, curves.curve_parameter(lam_c, alpha))
    chi = row("χ_c", NONE, "Factor for buckling as a column", _COLUMN, curves.reduction(phi, lam_c))
    xi = row(
        "ξ",
        NONE,
        "Weighting of plate against column buckling",
        _BETWEEN,
        minimum(maximum(sigma_p / sigma_c - 1, 0), 1),
    )
    rho_c = row("ρ_c", NONE, "Factor for buckling as a whole", _BETWEEN, chi + (rho - chi) * xi * (2 - xi))
    return Overall(rho_c, sigma_c, sigma_p)
