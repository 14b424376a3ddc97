"""Longitudinal web stiffeners made of flat bar ("flats"): the inputs for up to four of one size, and the geometry that
the hand methods need.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise
from operator import or_
from typing import NamedTuple

from xlgirder.calc import (
    MM,
    MM2,
    MM4,
    MPA,
    NONE,
    OTHERWISE,
    Input,
    Value,
    ahead,
    choice,
    given,
    maximum,
    minimum,
    piecewise,
    refuse,
    step,
    use,
    warn,
)
from xlgirder.calc.trace import optional_group, printed_if
from xlgirder.calc.units import Unit
from xlgirder.methods.common.panel import FYS, FYW, H_SUB, Panel


def _level(number: int, title: str) -> Input:
    return Input(f"y{number}", f"y_{number}", title, MM, 5, 500_000, blank="none")


Y1 = _level(1, "Longitudinal flat, from compression flange")
Y2, Y3, Y4 = (_level(n, f"Distance from that flange to flat {n}") for n in (2, 3, 4))
LEVELS = (Y1, Y2, Y3, Y4)
LONG_H = Input("long_h", "h_l", "Outstand of each longitudinal flat", MM, 0.25, 500_000, blank="none")
LONG_T = Input("long_t", "t_l", "Thickness of each longitudinal flat", MM, 0.25, 500_000, blank="none")
LONG_SIDES = choice("long_sides", "Longitudinal flats: on one side, or a pair", "single", "pair")
LONG_FY = Input(
    "long_fy",
    "f_yl",
    "Yield stress of the longitudinal flats",
    MPA,
    FYW.low,
    FYW.high,
    lambda: use(FYS),
    blank="same as fys",
)
NO_FLATS = "no longitudinal flats"
GEOMETRY = "Geometry"


class Flats(NamedTuple):
    """The inputs for a web's longitudinal flat stiffeners. The positions and sizes are blank for a web with none.

    `levels` are the distances y1 to y4 from the compression flange. `h` and `t` are each flat's outstand and thickness,
    and `sides` is "single" or "pair".
    """

    levels: tuple[Value, ...]
    h: Value
    t: Value
    sides: Value
    #: The flats' yield stress, or None if the method does not use it.
    fy: Value = None

    @property
    def present(self) -> Value:
        return given(self.levels[0])

    def row(self, symbol: str, unit: Unit, title: str, source: str, value: Value) -> Value:
        """Add a line of calculation to the calc sheet and return its result, which is `value` for a web with
        longitudinal flat stiffeners and zero for a web without.
        """
        return step(symbol, unit, title, source, ahead(NO_FLATS, ~self.present, 0, value))

    def by_sides(self, single: Value, pair: Value) -> Value:
        """Return `single` for flats on one side of the web, and `pair` for flats on both sides."""
        return piecewise(("on one side", self.sides == "single", single), ("in pairs", OTHERWISE, pair))

    def by_number(self, value: Callable[[Sequence[Value]], Value]) -> Value:
        """Return the result of calling the function `value` on the positions of only those longitudinal flats that the
        user has given.

        For example, `by_number(len)` is the number of flats. The expression has one branch for each number from 1 to 4.
        """
        levels = self.levels
        fewer = (("", ~given(levels[n]), value(levels[:n])) for n in range(1, len(levels)))
        return piecewise(*fewer, ("", OTHERWISE, value(levels)))


def flats(hw: Value, *, with_steel: bool = False) -> Flats:
    """Declare and return the inputs of the longitudinal flats on a web of depth `hw`.

    Flats that lack a size, are out of order or lie outside the web are refused. `with_steel` adds their yield stress.
    """
    optional_group(*LEVELS, LONG_H, LONG_T, LONG_SIDES, *([LONG_FY] if with_steel else []))
    levels, h, t = tuple(map(use, LEVELS)), use(LONG_H), use(LONG_T)
    found = Flats(levels, h, t, use(LONG_SIDES), use(LONG_FY) if with_steel else None)
    refuse(
        (found.present != given(h)) | (found.present != given(t)),
        "Longitudinal flats need a position (y1), an outstand (long_h) and a thickness (long_t). "
        "Give all three, or none.",
    )
    refuse(
        t > h,
        "A longitudinal flat's thickness long_t = {0} is more than its outstand long_h = {1}. "
        "Give the outstand, then the thickness.",
        t,
        h,
    )
    disordered = [given(lower) & (~given(upper) | (lower - upper <= t)) for upper, lower in pairwise(levels)]
    refuse(
        disordered[0] | disordered[1] | disordered[2],
        "Give the positions of the longitudinal flats (y1 to y4) in order from the compression flange, with none "
        "left out and a gap between the flats.",
    )
    last = found.by_number(lambda some: some[-1])
    refuse(
        found.present & ((levels[0] <= t / 2) | (last + t / 2 >= hw)),
        "A longitudinal flat is not within the web, whose depth is hw = {0}. "
        "Check the flats' positions (y1 to y4) and their unit.",
        hw,
    )
    return found


def in_place_of(f: Flats, given_directly: Value, *direct: Input) -> None:
    """Refuse a web whose longitudinal stiffeners are described both as flats and by the inputs in `direct`.

    `direct` holds inputs such as the depth of a sub-panel, which can be worked out from the flats. `given_directly` is
    the condition that the user has filled any of them. A calc sheet prints only the description that is in use.
    """
    names = ", ".join(one.name for one in direct)
    refuse(
        f.present & given_directly,
        "The longitudinal stiffeners are given in two ways. Keep the flats' position and sizes (y1, long_h and "
        f"long_t), and clear the inputs that follow from them ({names}).",
    )
    printed_if(given_directly, *direct)
    printed_if(f.present | ~given_directly, Y1)


def refuse_if_hogging(depths: Sequence[Value], hw: Value, M_Ed: Value) -> None:
    """Refuse a negative moment if the longitudinal stiffeners are not symmetrical about the web's mid-depth.

    `depths` are their distances from the compression flange. The methods ignore the moment's sign, so with a negative
    moment the user may have measured them from the tension flange by mistake.
    """
    offsets = [piecewise(("", given(y), 2 * y / hw - 1), ("", OTHERWISE, 0)) for y in depths]
    # Up to four offsets are symmetric if their sum and the sum of their cubes are zero.
    lopsided = (
        abs(sum(offsets[1:], offsets[0])) + abs(sum((x**3 for x in offsets[1:]), offsets[0] ** 3)) > 0.01
    )
    refuse(
        (M_Ed < 0) & lopsided,
        "The moment M_Ed = {0} is negative, so the longitudinal stiffener's position (y1) may have been measured "
        "from the tension flange. Give y1 from the compression flange, and the moment without its sign.",
        M_Ed,
    )


def sub_panels(levels: Sequence[Value], hw: Value) -> list[Value]:
    """Return the depths of the strips (sub-panels) into which longitudinal stiffeners at `levels` divide a web.

    For example, levels of 200 and 500 in a web 1000 deep give [200, 300, 500].
    """
    return [levels[0], *(lower - upper for upper, lower in pairwise([*levels, hw]))]


def deepest(f: Flats, hw: Value) -> Value:
    """Return the depth of the deepest strip of web between longitudinal flats, or between a flat and a flange, and add
    it to the calc sheet. It is zero for a web with no flats.
    """
    depth = f.by_number(lambda levels: maximum(*sub_panels(levels, hw)))
    return f.row("h_sub,l", MM, "Deepest sub-panel between the flats", GEOMETRY, depth)


def count(f: Flats) -> Value:
    """Return the number of longitudinal flats, and add it to the calc sheet. A pair at one level counts as one."""
    return f.row("n_l", NONE, "Number of longitudinal flats", GEOMETRY, f.by_number(len))


def area(f: Flats) -> Value:
    """Return the area of one longitudinal flat, or of one pair of them, and add it to the calc sheet."""
    return f.row("A_l", MM2, "Area of each flat, or pair", GEOMETRY, f.by_sides(f.h * f.t, 2 * f.h * f.t))


def inertia(f: Flats, strip: Value, tw: Value) -> Value:
    """Return the second moment of area of one longitudinal flat, or pair, together with a width `strip` of the web.

    It is about their joint centroid, for bending out of the web's plane.
    """
    h, t = f.h, f.t
    return f.by_sides(
        (strip * tw**3 + t * h**3) / 12 + (h + tw) ** 2 / (4 / (h * t) + 4 / (strip * tw)),
        ((strip - t) * tw**3 + t * (2 * h + tw) ** 3) / 12,
    )


def inertia_in_shear(f: Flats, p: Panel, reach: Value, source: str) -> Value:
    """Return the second moment of area of one longitudinal flat, or pair, with its strip of web, and add it to the calc
    sheet as I_l.

    The strip extends the same distance above and below every flat. That is `reach`, or less if any flat's strip would
    then pass a flange or the point halfway to the next flat.
    """

    def room(levels: Sequence[Value]) -> Value:
        gaps = ((lower - upper - f.t) / 2 for upper, lower in pairwise(levels))
        return minimum(reach, levels[0] - f.t / 2, *gaps, p.hw - levels[-1] - f.t / 2)

    side = f.row("b_l", MM, "Effective web on each side of a flat", source, f.by_number(room))
    return f.row(
        "I_l", MM4, "Inertia of a flat with its effective web", source, inertia(f, 2 * side + f.t, p.tw)
    )


def annex_coefficients(k: Value, G: Value, a: Value, hw: Value) -> tuple[Value, Value]:
    """Return two shear buckling coefficients of a longitudinally stiffened web by EN 1993-1-5 A.3: the first for one or
    two stiffeners in a panel with a/hw below 3, and the second for any other case.

    `k` is the coefficient of the web without stiffeners, and `G` is the stiffeners' total inertia over t_w³·h_w.
    """
    few = 4.1 + (6.3 + 0.18 * G) / (a / hw) ** 2 + 2.2 * G ** (1 / 3)
    return few, k + maximum(9 * G**0.75 / (a / hw) ** 2, 2.1 * G ** (1 / 3))


def taken_as_straight(p: Panel, *others: Input) -> tuple[Flats, Value]:
    """Return the flats and the depth of the deepest sub-panel, for a method that assumes straight stiffeners.

    A warning is added for flats so light that the whole web would buckle in shear before that sub-panel does.
    `others` are the method's inputs for further sub-panel depths, which may not be given together with flats.
    """
    f, h_sub = flats(p.hw), use(H_SUB)
    in_place_of(f, reduce(or_, (given(use(one)) for one in others), h_sub < p.hw), H_SUB, *others)
    depth = deepest(f, p.hw)
    # For any usual steel, a strip of web 20·tw wide is narrower than EN 1993-1-5 allows.
    clause = "EN 1993-1-5 A.3"
    alone = f.row(
        "I_l", MM4, "Inertia of a flat with 20·t_w of web", GEOMETRY, inertia(f, 20 * p.tw + f.t, p.tw)
    )
    G = f.row("G_l", NONE, "Relative rigidity of the flats", clause, count(f) * alone / (p.tw**3 * p.hw))
    few, many = annex_coefficients(hinged(p.a, p.hw), G, p.a, p.hw)
    short = ~given(f.levels[2]) & (p.a < 3 * p.hw)
    k = piecewise(("one or two, short panel", short, few), ("more, or a long panel", OTHERWISE, many))
    k = f.row("k_l", NONE, "Buckling coefficient of the whole web", clause, k)
    margin = k * (depth / p.hw) ** 2 / hinged(p.a, depth)
    margin = f.row("r_l", NONE, "Ratio of buckling stresses, whole web to deepest sub-panel", clause, margin)
    warn(
        "Light longitudinal flats",
        f.present & (margin < 1),
        "The longitudinal flats are too light to stay straight: by EN 1993-1-5 A.3 the whole web buckles before its "
        "deepest sub-panel. This method assumes straight flats, so it may be unsafe. Enlarge the flats, or check the "
        "panel to EN 1993-1-5.",
    )
    return f, piecewise(("", f.present, depth), ("", OTHERWISE, h_sub))


def hinged(a: Value, depth: Value) -> Value:
    """Return the shear buckling coefficient of a simply supported plate of length `a`, referred to its depth."""
    return maximum(5.34 + 4 * (depth / a) ** 2, 4 + 5.34 * (depth / a) ** 2)
