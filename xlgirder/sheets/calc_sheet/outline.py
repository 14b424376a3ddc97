"""The lines and captions of a calc sheet's drawing (the panel, its section and its tension field), as expressions.

Coordinates are in points, from the bottom left of the canvas. The deepest sub-panel is drawn at the bottom of the
web, since h_sub does not say where it is.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from xlgirder.calc import DEGREE, MM, OTHERWISE, Method, Value, given, maximum, minimum, piecewise, tan
from xlgirder.calc.expr import Expr, node
from xlgirder.calc.trace import Band, Hinges
from xlgirder.calc.units import Unit
from xlgirder.methods.common.longitudinals import LEVELS
from xlgirder.sheets.calc_sheet.reading import helper
from xlgirder.sheets.calc_sheet.variants import ALWAYS, both
from xlgirder.sheets.charts import Side

Point = tuple[Value, Value]


class Stroke(NamedTuple):
    """Lines of the drawing, one through each list of points in `runs`, which are drawn where `when` holds.

    `look` is a kind of line, such as "steel" or "hatch", or "hinge" for a dot at each point.
    """

    look: str
    runs: Sequence[Sequence[Point]]
    when: Expr = ALWAYS


class Caption(NamedTuple):
    """A text on the drawing. In `text`, `{0}` and `{1}` stand for `values`, and `{unit}` for their unit."""

    text: str
    values: Sequence[Expr]
    at: Point
    side: Side
    when: Expr = ALWAYS
    unit: Unit = MM


Mark = Stroke | Caption
#: Room for captions at the left, right, bottom and top, and between the elevation and the section.
_LEFT, _RIGHT, _BOTTOM, _TOP, _GAP = 58.0, 36.0, 36.0, 18.0, 44.0
#: Lines across the tension field, besides its edges.
_HATCHES = 7


def _named(value: Value) -> Value:
    return helper("Drawing", node(value))


def _either(condition: Value, first: Value, second: Value) -> Value:
    return piecewise(("", condition, first), ("", OTHERWISE, second))


def _box(left: Value, right: Value, bottom: Value, top: Value) -> list[Point]:
    return [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]


class _Girder:
    """The panel's sizes, scaled and placed on the drawing's canvas."""

    def __init__(self, method: Method, width: float, height: float) -> None:
        self.inputs = inputs = {n: x for n, x in method.trace.inputs.items() if n in method.plan.needed}
        self.hw = hw = inputs["hw"]
        self.has_section = {"tw", "bf", "tf"} <= inputs.keys()
        self.has_panel = "a" in inputs or not self.has_section
        #: Where the panel has stiffeners at its ends. A web without them is drawn twice as long as it is deep.
        self.stiffened = self.is_given("a") if "a" in inputs else node(False)
        self.a = helper("Length drawn", self.size("a", 2 * hw), MM)
        self.bf, self.tf = self.size("bf"), self.size("tf")
        self.bf_t, self.tf_t = self.size("bf_t", self.bf), self.size("tf_t", self.tf)
        across = self.a + self.size("post_e") if self.has_panel else node(0.0)
        wide = maximum(self.bf, self.bf_t) if self.has_section else 0.0
        gap = _GAP if self.has_section and self.has_panel else 0.0
        room = width - _LEFT - _RIGHT - gap, height - _BOTTOM - _TOP
        #: The length that one point stands for.
        self.scale = helper(
            "Scale", maximum((across + wide) / room[0], (hw + self.tf + self.tf_t) / room[1]), MM
        )
        self.start = _named(_LEFT + (room[0] - (across + wide) / self.scale) / 2)
        self.left = _named(self.start + self.size("post_e") / self.scale)
        self.right = _named(self.start + across / self.scale)
        self.middle = _named(self.right + gap + wide / self.scale / 2)
        self.bottom = _named(_BOTTOM + (room[1] - (hw + self.tf - self.tf_t) / self.scale) / 2)
        self.top = _named(self.bottom + hw / self.scale)
        self.above = _named(self.top + self.tf / self.scale)
        self.below = _named(self.bottom - self.tf_t / self.scale)
        self.half = _named((self.bottom + self.top) / 2)

    def is_given(self, name: str) -> Expr:
        """Return an expression that is true for a panel whose input `name` holds a number, and is not blank."""
        expr = self.inputs[name]
        return node(given(expr)) if expr.data.blank else ALWAYS

    def size(self, name: str, otherwise: Value = 0.0) -> Expr:
        """Return the input `name`, or `otherwise` where it is blank or the method has no such input."""
        if name not in self.inputs:
            return node(otherwise)
        known = self.is_given(name)
        return self.inputs[name] if known is ALWAYS else node(_either(known, self.inputs[name], otherwise))

    def x(self, length: Value) -> Value:
        return self.left + length / self.scale

    def y(self, length: Value) -> Value:
        return self.bottom + length / self.scale


def _elevation(g: _Girder) -> Iterator[Mark]:
    ends = _named(g.start - 7), _named(g.right + 7)
    yield Stroke("steel", [_box(*ends, g.top, g.above), _box(*ends, g.below, g.bottom)])
    yield Stroke("steel", [[(x, g.bottom), (x, g.top)] for x in (g.start, g.left, g.right)], g.stiffened)
    low, middle = _named(g.below - 9), _named((g.left + g.right) / 2)
    ticks = [[(x, low - 3), (x, low + 3)] for x in (g.left, g.right)]
    yield Stroke("thin", [[(g.left, low), (g.right, low)], *ticks], g.stiffened)
    if "a" in g.inputs:
        yield Caption("a = {0} {unit}", [g.inputs["a"]], (middle, low + 2), "b", g.stiffened)
    if g.stiffened is not ALWAYS:
        yield Caption("no transverse stiffeners", [], (middle, low + 2), "b", node(~g.stiffened))
    yield Caption("compression flange", [], (middle, g.above), "t")
    if "h_sub" in g.inputs:
        deepest = g.size("h_sub", g.hw)
        level, divided = _named(g.y(deepest)), node(deepest < g.hw)
        yield Stroke("dashed", [[(g.left, level), (g.right, level)]], divided)
        yield Caption("deepest sub-panel, {0} {unit}", [g.inputs["h_sub"]], (middle, level), "b", divided)
    for name in g.inputs:
        # A plate analysis places its stiffeners from the top and from the left.
        if name[0] in "xy" and name[1:].isdigit():
            at = _named(g.x(g.size(name)) if name[0] == "x" else g.y(g.hw - g.size(name)))
            run = [(at, g.bottom), (at, g.top)] if name[0] == "x" else [(g.left, at), (g.right, at)]
            yield Stroke("steel", [run], g.is_given(name))
            if name == "y1" and "long_sides" in g.inputs:
                sizes = [g.inputs["long_h"], g.inputs["long_t"]]
                sized = both(g.is_given(name), g.is_given("long_h"))
                yield Caption("flats {0} × {1}", sizes, (middle, at), "b", sized)


def _depth(g: _Girder) -> Iterator[Mark]:
    x = _named((g.start if g.has_panel else g.middle - maximum(g.bf, g.bf_t) / g.scale / 2) - 15)
    yield Stroke(
        "thin", [[(x, g.bottom), (x, g.top)], *([(x - 3, y), (x + 3, y)] for y in (g.bottom, g.top))]
    )
    yield Caption("hw = {0}", [g.hw], (x + 2, g.half), "l")


def _flats(g: _Girder, web: tuple[Value, Value]) -> Iterator[Mark]:
    """Yield a line for each longitudinal stiffener in the drawing of the girder's cross-section.

    A one-sided stiffener is drawn on the left of the web, away from a one-sided transverse stiffener.
    """
    reach = _named(g.size("long_h") / g.scale)
    left = _named(web[0] - reach)
    right = _named(_either(g.inputs["long_sides"] == "pair", web[1] + reach, web[0]))
    for name in (level.name for level in LEVELS):
        at = _named(g.y(g.hw - g.size(name)))
        yield Stroke("steel", [[(left, at), (right, at)]], g.is_given(name))


def _section(g: _Girder) -> Iterator[Mark]:
    def sides(width: Value) -> tuple[Value, Value]:
        return _named(g.middle - width / g.scale / 2), _named(g.middle + width / g.scale / 2)

    tw = g.inputs["tw"]
    web = sides(tw)
    plates = _box(*sides(g.bf), g.top, g.above), _box(*sides(g.bf_t), g.below, g.bottom)
    yield Stroke("steel", [*plates, _box(*web, g.bottom, g.top)])
    flanged = both(g.is_given("bf"), g.is_given("tf"))
    yield Caption("{0} × {1}", [g.bf, g.tf], (g.middle, g.above), "t", flanged)
    yield Caption("{0} × {1}", [g.bf_t, g.tf_t], (g.middle, g.below), "b", flanged)
    outer = web[1]
    if "bt" in g.inputs:
        near, outer = sides(tw + 2 * g.size("bt"))
        single = g.inputs["stiffener"] == "single" if "stiffener" in g.inputs else False
        plate = _box(_named(_either(single, web[1], near)), outer, g.bottom, g.top)
        yield Stroke("thin", [plate], g.is_given("bt"))
    if "long_sides" in g.inputs:
        yield from _flats(g, web)
    yield Caption("tw = {0}", [tw], (outer, g.half), "r")


def _band(g: _Girder, band: Band) -> Iterator[Mark]:
    """Yield the lines and caption that draw the tension field.

    Each line is set by where it would meet the top of the web, and is cut off at the panel's edges.
    """
    slope = _named(maximum(tan(band.angle), 1e-6))
    wide, deep = g.right - g.left, g.top - g.bottom
    run = _named(deep / slope)
    first, last = _named(wide - band.bottom / g.scale - run), _named(band.top / g.scale)
    lines = []
    for n in range(_HATCHES + 2):
        start = _named(first + (last - first) * (n / (_HATCHES + 1)))
        ends = (_named(minimum(maximum(x, 0), wide)) for x in (start, start + run))
        lines.append([(g.left + x, g.top - (x - start) * slope) for x in ends])
    when = helper("There is a tension field", both(band.when, node(last > first)))
    yield Stroke("hatch", lines[1:-1], when)
    yield Stroke("edge", [lines[0], lines[-1]], when)
    yield Caption(
        "tension field at {0}°", [band.angle], ((g.left + g.right) / 2, g.half), "ctr", when, DEGREE
    )


def _hinges(g: _Girder, hinges: Hinges) -> Iterator[Mark]:
    high, low = (g.top + g.above) / 2, (g.bottom + g.below) / 2
    top, bottom = g.x(minimum(hinges.top, g.a)), g.x(g.a - minimum(hinges.bottom, g.a))
    yield Stroke("hinge", [[(g.left, high), (top, high), (bottom, low), (g.right, low)]], hinges.when)
    yield Caption(
        "● hinges, {0} {unit} apart at the top and {1} {unit} below",
        [hinges.top, hinges.bottom],
        (_LEFT, 6),
        "r",
        hinges.when,
    )


def _sketch(method: Method, width: float, height: float) -> Iterator[Mark]:
    """Yield the lines and labels of the sketch that a method draws in place of the usual panel.

    It is scaled to fit a drawing of `width` by `height` points.
    """
    series = method.trace.sketch
    xs, ys = ([helper("Sketch", node(v), MM) for one in series for v in getattr(one, axis)] for axis in "xy")
    low = [helper("Sketch", node(minimum(*values)), MM) for values in (xs, ys)]
    spans = [
        helper("Sketch", maximum(*values) - least, MM) for values, least in zip((xs, ys), low, strict=True)
    ]
    scale = helper("Scale", maximum(spans[0] / (width - 2 * _LEFT), spans[1] / (height - 2 * _TOP - 10)), MM)
    points = [
        (width / 2 + (x - low[0] - spans[0] / 2) / scale, height / 2 + (y - low[1] - spans[1] / 2) / scale)
        for x, y in zip(xs, ys, strict=True)
    ]
    counts = [0]
    for one in series:
        counts.append(counts[-1] + len(one.x))
    for one, (start, end) in zip(series, pairwise(counts), strict=True):
        if one.style == "label":
            yield Caption(one.name, [], points[start], "t")
        else:
            yield Stroke({"line": "steel", "points": "hinge"}.get(one.style, one.style), [points[start:end]])


def marks(method: Method, width: float, height: float) -> Iterator[Mark]:
    """Yield the lines and captions of a calc sheet's drawing, `width` by `height` points, from back to front.

    The drawing is the method's sketch if it has one, and otherwise the panel and its section. Nothing is yielded if the
    method has neither a sketch nor a web.
    """
    trace = method.trace
    if trace.sketch:
        yield from _sketch(method, width, height)
    elif "hw" in method.plan.needed:
        girder = _Girder(method, width, height)
        if trace.band:
            yield from _band(girder, trace.band)
        if girder.has_panel:
            yield from _elevation(girder)
        yield from _depth(girder)
        if girder.has_section:
            yield from _section(girder)
        if trace.hinges:
            yield from _hinges(girder, trace.hinges)
