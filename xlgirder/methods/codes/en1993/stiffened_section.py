"""The effective section of a girder with longitudinal flats: EN 1993-1-5 4.3, 4.4 and 4.5.1.

Depths run down from the top of the web, and heights run up from the gross section's neutral axis. Only flats that are
wholly in compression divide the web into sub-panels. The other flats count as area alone.

The effective widths take one pass, with the stress ratio ψ of the gross web. The factor ρ_c thins the compressed
flats and their strips evenly (R). Lateral buckling, shear lag and 7.2 use this section too, but the plastic moment of
7.1 leaves the flats out. The relief of 4.6(3) is not taken.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from xlgirder.calc import (
    KNM,
    MM,
    MM2,
    MM3,
    MM4,
    MPA,
    NONE,
    OTHERWISE,
    Value,
    ahead,
    given,
    maximum,
    minimum,
    piecewise,
    refuse,
    section,
    sqrt,
    step,
)
from xlgirder.calc.units import Unit
from xlgirder.methods.codes.en1993.flats import Counted
from xlgirder.methods.codes.en1993.source import EN1993, epsilon
from xlgirder.methods.codes.en1993.stiffened_plate import (
    Column,
    Overall,
    by_compressed,
    overall_buckling,
    row_of,
    total,
)
from xlgirder.methods.codes.en1993.widths import internal_factor
from xlgirder.methods.common import longitudinals
from xlgirder.methods.common.cross_section import STATICS
from xlgirder.methods.common.panel import Flange, Panel

_WIDTHS, _TABLE, _SECTION = EN1993.at("4.4"), EN1993.at("Table 4.1"), EN1993.at("4.3")
_COLUMNS, _LOSS = EN1993.at("Figure A.1"), EN1993.at("4.5.1 (R)")
#: Adds a step from its symbol, unit, title, source and value.
Row = Callable[[str, Unit, str, str, Value], Value]


class _Loss(NamedTuple):
    """A part of the section that buckling makes ineffective: its area, its height above the gross section's neutral
    axis, and its second moment of area about its own centroid.
    """

    area: Value
    height: Value
    own: Value


class _SubPanel(NamedTuple):
    """A sub-panel of the web, between flats or between a flat and a flange.

    `depth` is its depth in compression, and `rho` the effective share of that depth. `upper` is the share of the
    effective depth that lies at the upper edge. `hole` is the part that is not effective.
    """

    depth: Value
    upper: Value
    rho: Value
    hole: _Loss


class Stiffened(NamedTuple):
    """The properties of the effective section of a girder with longitudinal flats.

    Its area, neutral axis `z`, second moment of area and moment `M_el` are zero unless the flats add strength.
    """

    area: Value
    z: Value
    inertia: Value
    #: The moment at which a flange's middle plane or a flat yields.
    M_el: Value
    #: The area of each flat, and each flat's height above the gross axis, or 0 if it is not in compression.
    A_l: Value
    heights: Sequence[Value]
    overall: Overall
    row: Row


def _sub_panel(p: Panel, row: Row, n: int, z: Value, top: Value, bottom: Value, eps: Value) -> _SubPanel:
    """Return the effective part of sub-panel `n`, the strip of a stiffened web between the depths `top` and `bottom`.

    Web is ignored below the depth at which the tension is three times the compression at the strip's top (ψ = −3).
    """
    section(f"Sub-panel {n}", when=False)
    b = row(
        f"b_p{n}", MM, "Clear depth, down to ψ = −3 at most", _WIDTHS, minimum(bottom - top, 4 * (z - top))
    )
    psi = row(f"ψ_{n}", NONE, "Stress ratio across the sub-panel", _TABLE, 1 - b / (z - top))
    k = piecewise(
        ("over half in compression", psi > -1, 7.81 - 6.29 * psi + 9.78 * psi**2),
        ("over half in tension", OTHERWISE, 5.98 * (1 - psi) ** 2),
    )
    if n <= len(longitudinals.LEVELS):
        k = ahead("all in compression", psi > 0, 8.2 / (1.05 + psi), k)
    k = row(f"k_σ{n}", NONE, "Buckling factor", _TABLE, k)
    lam = row(f"λ_p{n}", NONE, "Slenderness", _WIDTHS, b / p.tw / (28.4 * eps * sqrt(k)))
    rho = row(
        f"ρ_{n}", NONE, "Effective share of the compressed depth", _WIDTHS, internal_factor.plain(lam, psi)
    )
    depth = row(f"b_c{n}", MM, "Depth in compression", _TABLE, minimum(b, z - top))
    upper = row(
        f"r_{n}", NONE, "Share of the effective depth at the upper edge", _TABLE, 2 / (5 - maximum(psi, 0))
    )
    lost = row(f"h_0{n}", MM, "Depth that is not effective", _TABLE, (1 - rho) * depth)
    height = z - top - upper * rho * depth - lost / 2
    height = row(f"e_0{n}", MM, "Centre of the ineffective depth, above the axis", _TABLE, height)
    return _SubPanel(depth, upper, rho, _Loss(lost * p.tw, height, p.tw * lost**3 / 12))


def _guarded(present: Value, label: str) -> Row:
    """Return a function that adds a line of calculation to the calc sheet and returns its result.

    Where the condition `present` does not hold, the result is zero and the sheet gives `label` as the reason.
    """

    def row(symbol: str, unit: Unit, title: str, source: str, value: Value) -> Value:
        return step(symbol, unit, title, source, ahead(label, ~present, 0, value))

    return row


def _sub_panels(p: Panel, c: Counted, z: Value, heights: Sequence[Value], eps: Value) -> list[_SubPanel]:
    f, found = c.flats, []
    tops = [0, *(y + f.t / 2 for y in f.levels)]
    bottoms = [
        piecewise(("", height == 0, p.hw), ("", OTHERWISE, y - f.t / 2))
        for y, height in zip(f.levels, heights, strict=True)
    ]
    exists = [c.any, *(height != 0 for height in heights)]
    for n, (top, bottom, present) in enumerate(zip(tops, [*bottoms, p.hw], exists, strict=True), 1):
        found.append(_sub_panel(p, _guarded(present, "no such sub-panel"), n, z, top, bottom, eps))
    return found


def _column(
    p: Panel, c: Counted, n: int, height: Value, A_l: Value, above: _SubPanel, below: _SubPanel
) -> tuple[Column, Value, Value]:
    """Return compressed longitudinal flat number `n` as a column with its strips of web, then the effective depth of
    web that acts with it, and the height of that web's centre above the neutral axis.
    """
    f = c.flats

    def row(symbol: str, unit: Unit, title: str, value: Value) -> Value:
        return row_of(height, f"{symbol}{n}", unit, title, _COLUMNS, value)

    section(f"Flat {n} as a column", when=False)
    over, under = (1 - above.upper) * above.depth, below.upper * below.depth
    strip = row("w_", MM, "Depth of web acting with the flat", over + f.t + under)
    area = row("A_sl,", MM2, "Area of the flat with its web", A_l + strip * p.tw)
    inertia = row("I_sl,", MM4, "Second moment of area", longitudinals.inertia(f, strip, p.tw))
    kept = row(
        "w_eff,",
        MM,
        "Effective depth of web acting with the flat",
        above.rho * over + f.t + below.rho * under,
    )
    effective = row("A_sl,eff,", MM2, "Effective area", A_l + kept * p.tw)
    middle = height + (above.rho * over - below.rho * under) / 2
    middle = row("e_w", MM, "Centre of that effective web, above the axis", middle)
    return Column(f.levels[n - 1], height, area, effective, inertia), kept, middle


def _gross(
    p: Panel, c: Counted, row: Row, top: Flange, bottom: Flange, A_l: Value
) -> tuple[Value, Value, Value]:
    """Return the area, the depth of the neutral axis and the second moment of area of the section with its longitudinal
    flats, before any of the web is taken off for buckling.
    """
    f, hw, tw = c.flats, p.hw, p.tw
    A_c = row("A_fc,l", MM2, "Area of the compression flange", STATICS, top.b * top.t)
    A_t = row("A_ft,l", MM2, "Area of the tension flange", STATICS, bottom.b * bottom.t)
    area = row(
        "A_g,l", MM2, "Area, with the whole web and the flats", STATICS, A_c + A_t + hw * tw + c.number * A_l
    )
    plates = tw * hw**2 / 2 + A_t * (hw + bottom.t / 2) - A_c * top.t / 2
    z = f.by_number(lambda levels: (plates + A_l * total(levels)) / area)
    z = row("z_l", MM, "Neutral axis, below the top of the web", STATICS, z)
    refuse(
        c.any & ((z <= 0) | (z >= hw)),
        "The neutral axis is outside the web, so this is no plate girder. Check the sizes of the flanges.",
        about=z,
    )
    upper, lower = (z + top.t / 2) ** 2 + top.t**2 / 12, (hw - z + bottom.t / 2) ** 2 + bottom.t**2 / 12
    plates = A_c * upper + A_t * lower + tw * (z**3 + (hw - z) ** 3) / 3
    plates = row("I_p,l", MM4, "Second moment of area of flanges and web", STATICS, plates)
    inertia = f.by_number(lambda levels: plates + A_l * total([(z - y) ** 2 for y in levels]))
    return area, z, row("I_g,l", MM4, "Second moment of area, with the flats", STATICS, inertia)


def stiffened_section(p: Panel, c: Counted, top: Flange, bottom: Flange) -> Stiffened:
    """Return the effective section of a girder with longitudinal flats, after buckling of the sub-panels and of the
    stiffened web as a whole. `top` is the effective compression flange.
    """
    f, row = c.flats, _guarded(c.any, "no flats that add strength")
    section("Section with longitudinal flats", when=False)
    A_l = longitudinals.area(f)
    gross, z, whole = _gross(p, c, row, top, bottom, A_l)
    fy = row(
        "f_y,l", MPA, "Greater yield stress of web and flange", EN1993.at("4.3(6) (R)"), maximum(p.fyw, p.fyf)
    )
    eps = row("ε_l", NONE, "Factor ε for that yield stress", _WIDTHS, epsilon(fy))
    heights = []
    for n, y in enumerate(f.levels, 1):
        height = piecewise(
            ("in compression", y + f.t / 2 < z, z - y),
            ("not in compression", OTHERWISE, 0),
        )
        if n > 1:
            height = ahead("no such flat", ~given(y), 0, height)
        heights.append(row(f"b_sl,{n}", MM, f"Height of flat {n} above the axis", _COLUMNS, height))

    parts = _sub_panels(p, c, z, heights, eps)
    built = [_column(p, c, n + 1, heights[n], A_l, parts[n], parts[n + 1]) for n in range(len(heights))]
    overall = overall_buckling(p, f, A_l, z, fy, [column for column, _, _ in built])

    section("Effective section with longitudinal flats", when=False)

    def lost(term: Callable[[_Loss], Value]) -> Value:
        """Return the total of a property, such as area, over the parts of the section that buckling makes ineffective.

        `term` gives that property of one part. The parts are the ineffective strip of each sub-panel, and the fraction
        1 − ρ_c of each compressed flat with its effective web.
        """
        holes = [term(part.hole) for part in parts]
        columns = [
            term(_Loss(A_l, column.height, None)) + term(_Loss(kept * p.tw, middle, p.tw * kept**3 / 12))
            for column, kept, middle in built
        ]
        return by_compressed(
            heights,
            lambda n: total(holes[: n + 1]) + (1 - overall.rho_c) * total(columns[:n]) if n else holes[0],
        )

    def second_moment(x: _Loss) -> Value:
        return x.area * x.height**2 if x.own is None else x.area * x.height**2 + x.own

    dA = row("ΔA_l", MM2, "Area that is not effective", _LOSS, lost(lambda x: x.area))
    dS = row("ΔS_l", MM3, "First moment of the ineffective area", _LOSS, lost(lambda x: x.area * x.height))
    dI = row("ΔI_l", MM4, "Second moment of the ineffective area", _LOSS, lost(second_moment))
    area = row("A_eff,l", MM2, "Effective area", _SECTION, gross - dA)
    z_eff = row("z_eff,l", MM, "Depth of web in compression, effective", _SECTION, z + dS / area)
    inertia = row("I_eff,l", MM4, "Effective second moment of area", _SECTION, whole - dI - dS**2 / area)
    furthest = f.by_number(lambda levels: maximum(z_eff - levels[0], levels[-1] - z_eff))
    furthest = row(
        "e_l", MM, "From the effective axis to the furthest flat", EN1993.at("9.3.4 (R)"), furthest
    )
    reach = maximum((z_eff + top.t / 2) / top.fy, (p.hw - z_eff + bottom.t / 2) / bottom.fy, furthest / f.fy)
    title, source = "Moment at yield of a flange's mid-plane or a flat", EN1993.at("4.3(5), 9.3.4 (R)")
    M_el = row("M_el,l", KNM, title, source, inertia / reach)
    return Stiffened(area, z_eff, inertia, M_el, A_l, heights, overall, row)
