"""The sketches on the calc sheets of details. They are to scale, and follow the inputs."""

from xlgirder.calc import OTHERWISE, Series, Value, piecewise
from xlgirder.calc.trace import sketch
from xlgirder.methods.codes.details.shared import on_compression_flange
from xlgirder.methods.common.panel import Flange, Panel


def _box(name: str, left: Value, right: Value, bottom: Value, top: Value) -> Series:
    return Series(name, [left, right, right, left, left], [bottom, bottom, top, top, bottom])


def force_on_web(p: Panel, tension: Flange, bearing: Value, at_end: Value, overhang: Value = 0.0) -> None:
    """Draw an elevation of the web, with the compression flange on top and the bearing on the flange that it loads.

    Where `at_end` holds, the girder ends `overhang` to the left of the bearing. An end too far off is not drawn.
    """
    half, size = (bearing + p.hw) / 2, p.hw / 20
    ends = at_end & (overhang <= p.hw)
    left = -piecewise(("", ends, bearing / 2 + overhang), ("", OTHERWISE, half))
    # The left edge is a solid line up to this height, and a cut above it.
    solid = piecewise(("", ends, p.hw), ("", OTHERWISE, 0))

    def off_the_flange(distance: Value) -> Value:
        above, below = p.hw + p.tf + distance, -(tension.t + distance)
        return piecewise(("", on_compression_flange(), above), ("", OTHERWISE, below))

    face, back, barbs, tail = (off_the_flange(n * size) for n in (0, 1, 2, 5))
    sketch(
        _box("Compression flange", left, half, p.hw, p.hw + p.tf),
        _box("Tension flange", left, half, -tension.t, 0),
        Series("End of the girder", [left, left], [0, solid]),
        Series("Cut at the left", [left, left], [solid, p.hw], "dashed"),
        Series("Cut at the right", [half, half], [0, p.hw], "dashed"),
        _box("Bearing", -bearing / 2, bearing / 2, face, back),
        Series("Force", [0, 0, -size / 2, 0, size / 2], [tail, back, barbs, back, barbs]),
        Series("Force on its bearing", [0], [tail], "label"),
        Series("Web", [(left + half) / 2], [p.hw / 2], "label"),
    )


def stiffener_plan(plate: Flange, tw: Value, inner: Value, outer: Value) -> None:
    """Draw a plan of a bearing stiffener's two plates, and of the web that acts with them.

    `inner` is the width of that web towards the span, and `outer` its width on the other side.
    """
    side, tip = plate.t / 2, tw / 2 + plate.b
    sketch(
        _box("Web", -(side + outer), side + inner, -tw / 2, tw / 2),
        _box("One plate", -side, side, tw / 2, tip),
        _box("The other plate", -side, side, -tip, -tw / 2),
        Series("Stiffener, in plan", [side], [tip], "label"),
        Series("Effective web", [side + inner], [tw], "label"),
    )


def stiffener_weld(hw: Value, clip: Value) -> None:
    """Draw an elevation of a stiffener plate against the web. The plate's width is not to scale, since no check uses
    it.
    """
    width = 2 * clip + hw / 12
    sketch(
        Series("Flange above", [-width, width], [hw, hw]),
        Series("Flange below", [-width, width], [0, 0]),
        Series("The web", [0, 0], [0, hw], "dashed"),
        Series("The plate", [0, clip, width, width, clip, 0, 0], [clip, 0, 0, hw, hw, hw - clip, clip]),
        Series("Welds", [-hw / 10], [hw / 2], "label"),
        Series("Stiffener", [width + hw / 8], [hw / 2], "label"),
    )
