"""Draws PNG pictures of a girder's deflection, stresses and yielding at the peak load of a collapse analysis.

The compression flange is on top. The moment grows to the right, or as far as a concentrated force.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from xlgirder.plates.collapse.analysis import Collapse
from xlgirder.plates.model import CLAMPED, RIGID, Plate, Stiffener
from xlgirder.plates.pictures import INK, Canvas, deflection_canvas, membrane_canvas

_YIELDED = ((255, 255, 255), (253, 208, 162), (241, 105, 60), (165, 15, 21))
_BLUE = (0, 80, 200)
_ALONG = np.linspace(0, 1, 201)


class Mechanism(NamedTuple):
    """A hand method's collapse mechanism, to draw over a picture of the analysis.

    `angle` is the tension field's slope in radians. `top` and `bottom` are the distances in mm between the hinges of
    each flange. `has_band` says whether a tension field forms.
    """

    angle: float
    top: float
    bottom: float
    has_band: bool


def _outline(found: Collapse) -> Plate:
    g = found.girder
    longitudinal = tuple(Stiffener(level, RIGID) for level in g.levels)
    transverse = (Stiffener(g.a, RIGID),) if g.transverse else ()
    return Plate(
        g.length, g.hw, g.tw, top=CLAMPED, bottom=CLAMPED, longitudinal=longitudinal, transverse=transverse
    )


def _finished(canvas: Canvas, found: Collapse) -> bytes:
    """Return the picture as a PNG, after drawing the bearing and an arrow for any concentrated force."""
    g = found.girder
    if g.force:
        (left, y), (right, _) = (canvas.point(0.5 + side * g.bearing / g.a / 2, 0) for side in (-1, 1))
        middle = (left + right) / 2
        canvas.pen.rectangle((left, y - 10, right, y - 4), _BLUE)
        canvas.pen.polygon(((middle, y - 8), (middle - 14, y - 29), (middle + 14, y - 29)), _BLUE)
    return canvas.png()


def shape_picture(found: Collapse) -> bytes:
    """Return a PNG of the web's deflection at the greatest load, with the flanges' bending magnified."""
    g = found.girder
    sags = [found.flange_sag(top, _ALONG) / g.hw for top in (True, False)]
    scale = min(float(f"{0.045 / max(np.abs(sags).max(), 1e-9):.1g}"), 200)
    caption = (
        "The web's deflection, including the initial deflection, in web thicknesses.\n"
        f"Green lines: the bending of the flanges between their ends, magnified {scale:g} times."
    )
    greatest = found.deflections[found.factors.argmax()]
    canvas = deflection_canvas(_outline(found), found.deflection, greatest, caption)
    for edge, sag in enumerate(sags):
        canvas.pen.line(list(map(canvas.point, _ALONG, edge + scale * sag)), (0, 140, 60), 6)
    return _finished(canvas, found)


def stress_picture(found: Collapse) -> bytes:
    """Return a PNG of the web's membrane stresses at the greatest load."""
    title = "Von Mises stress over the yield stress, from the mean stresses through the web's thickness."
    return _finished(membrane_canvas(_outline(found), found.membrane, found.girder.fyw, title), found)


def yield_picture(found: Collapse, mechanism: Mechanism | None) -> bytes:
    """Return a PNG of the yielded zones of the web and flanges at the greatest load, with any `mechanism` drawn over
    them.
    """
    caption = (
        "The fraction of the web's thickness that has yielded. The outer strips show it for each flange."
    )
    if mechanism:
        caption += "\nBlue: the band and the four hinges of the Cardiff method, in shear alone."
    canvas = Canvas(_outline(found), found.yielded, (0, 1, 5), _YIELDED, caption)
    # Each flange is a strip outside the web, between these offsets in pixels from the web's edge.
    for top, edge, above, below in ((True, 0, -20, 0), (False, 1, 0, 20)):
        for start, end, share in zip(_ALONG, _ALONG[1:], found.flange_yielded(top, _ALONG), strict=False):
            (left, y), (right, _) = (canvas.point(x, edge) for x in (start, end))
            canvas.pen.rectangle((left, y + above, right, y + below), canvas.colour(share))
        (left, y), (right, _) = (canvas.point(x, edge) for x in (0, 1))
        canvas.pen.rectangle((left, y + above, right, y + below), None, INK, 2)
    if mechanism:
        for panel in range(found.girder.panels):
            _draw_mechanism(canvas, found, mechanism, panel)
    return _finished(canvas, found)


def _draw_mechanism(canvas: Canvas, found: Collapse, m: Mechanism, panel: int) -> None:
    g, slope = found.girder, math.tan(m.angle)

    def point(x: float, y: float) -> tuple[float, float]:
        return canvas.point((panel * g.a + x) / g.length, y / g.hw)

    if m.has_band:
        # Each edge of the band runs from a hinge to the far end or the far flange.
        run = min(g.a - m.top, g.hw / slope)
        canvas.pen.line((point(m.top, 0), point(m.top + run, run * slope)), _BLUE, 5)
        run = min(g.a - m.bottom, g.hw / slope)
        start = g.a - m.bottom
        canvas.pen.line((point(start, g.hw), point(start - run, g.hw - run * slope)), _BLUE, 5)
    for x, y in (point(0, 0), point(m.top, 0), point(g.a - m.bottom, g.hw), point(g.a, g.hw)):
        canvas.pen.ellipse((x - 11, y - 11, x + 11, y + 11), "white", _BLUE, 5)
