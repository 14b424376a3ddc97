"""The elevation of a girder, to one scale in length and depth, with each panel coloured by its utilisation."""

import math
from io import BytesIO
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from xlgirder.girder.assessment import Assessment
from xlgirder.girder.checks.workings import Finding
from xlgirder.girder.model import Restraint, listed, size
from xlgirder.girder.report.told import place_status

WIDTH, _MARGIN, _ABOVE, _BELOW, _KEY = 2000, 70, 105, 135, 100
#: A strip is at most this many depths long, unless that takes more strips than fit on a page.
_DEPTHS, _MOST_STRIPS, _DEEPEST = 22, 4, 420
_INK, _GREY, _HELD, _FAIL = "#141414", "#6E6E6E", "#0A46AA", "#B00020"
_FLAT = "#7A3E9D"
#: The upper limit of each band of utilisation, and its colour.
BANDS = ((0.5, "#E3F1E3"), (0.75, "#B4DDB4"), (0.9, "#FFF0A8"), (1.0, "#FDC374"), (math.inf, "#F4777C"))


def _used(worst: Finding | None) -> str:
    """Return a check's utilisation as text with two decimals (three if it rounds to 1.00), or "" if it has none."""
    if not worst or math.isnan(U := worst.check.utilisation):
        return ""
    return f"{U:.{3 if round(U, 2) == 1 else 2}f}"


class _Strip(NamedTuple):
    """One strip of the elevation drawing. A long girder is cut into strips, which are drawn one under another.

    `start` and `end` are positions along the girder, and `middle` is the image's y at mid-depth of the web, in pixels.
    """

    start: float
    end: float
    middle: float


class _Drawing:
    """Draws a girder's elevation on `image`, in one strip or in several beneath each other."""

    def __init__(self, result: Assessment) -> None:
        self._result, girder = result, result.girder
        self._girder = girder
        deepest = max(kind.overall_depth for kind in girder.sections) / girder.per_position
        length = girder.end - girder.start
        count = min(math.ceil(length / (_DEPTHS * deepest)), _MOST_STRIPS)
        #: Pixels in a metre or a foot.
        self.scale = min((WIDTH - 2 * _MARGIN) * count / length, _DEEPEST / deepest)
        self._half, edges = (
            deepest * self.scale / 2,
            np.linspace(girder.start, girder.end, count + 1).tolist(),
        )
        pitch = _ABOVE + 2 * self._half + _BELOW
        self.strips = [
            _Strip(a, b, n * pitch + _ABOVE + self._half) for n, (a, b) in enumerate(pairwise(edges))
        ]
        self.image = Image.new("RGB", (WIDTH, round(count * pitch) + _KEY), "white")
        self._pen, self._font = ImageDraw.Draw(self.image), ImageFont.load_default(27)
        self._cuts = np.union1d(result.layout.nodes, [x for segment in girder.segments for x in segment[:2]])
        self._section = girder.present(self._cuts).argmax(axis=0)
        #: The restraints to draw. A support holds both flanges, but its triangle hides the bottom one's cross.
        self._held = list(girder.restraints or ())
        if girder.restraints is not None:
            self._held += [Restraint(one.x, one.x, ("top",)) for one in girder.supports]
        #: By line of text, how far to the right it is already written on.
        self._written: dict[int, float] = {}

    def _x(self, strip: _Strip, x: float) -> float:
        return _MARGIN + (min(max(x, strip.start), strip.end) - strip.start) * self.scale

    def _levels(self, strip: _Strip, x: float) -> tuple[float, float, float, float]:
        """Return four y coordinates in the image, in pixels, at the position `x` along the girder.

        They are the upper and lower faces of the top flange, and then those of the bottom flange.
        """
        cell = int(np.clip(np.searchsorted(self._cuts, x, side="right") - 1, 0, len(self._section) - 1))
        entries = self._girder.sections[self._section[cell]].entries
        sizes = size(entries, "hw"), size(entries, "tf"), size(entries, "tf_t", "tf")
        web, top, bottom = (one / self._girder.per_position * self.scale for one in sizes)
        upper, lower = strip.middle - web / 2, strip.middle + web / 2
        return upper - max(top, 2), upper, lower, lower + max(bottom, 2)

    def _label(self, x: float, y: float, text: str, colour: str = _INK, room: float = math.inf) -> None:
        """Draw a centred label, unless it would not fit or would run into the label before."""
        width = self._font.getlength(text)
        x = min(max(x, width / 2 + 2), WIDTH - width / 2 - 2)
        if width <= room and x - width / 2 >= self._written.get(round(y), -math.inf):
            self._pen.text((x, y), text, colour, self._font, "mm")
            self._written[round(y)] = x + width / 2 + 8

    def _plates(self, strip: _Strip) -> None:
        panels = self._result.layout
        states = [place_status(self._result, place) for place in panels.panels]
        for a, b in pairwise(self._cuts.tolist()):
            if b > strip.start and a < strip.end:
                worst, status = states[int(np.searchsorted(panels.ends, (a + b) / 2))]
                U = math.inf if status == "FAIL" else worst.check.utilisation if worst else 0
                left, right, (top, upper, lower, bottom) = (
                    self._x(strip, a),
                    self._x(strip, b),
                    self._levels(strip, a),
                )
                self._pen.rectangle((left, top, right, bottom), _INK)
                self._pen.rectangle((left, upper, right, lower), next(c for limit, c in BANDS if limit >= U))
        self._flats(strip)
        for place, (worst, _) in zip(panels.panels, states, strict=True):
            left, right = self._x(strip, place.start), self._x(strip, place.end)
            used = _used(worst)
            lines = [(-16, place.name), (16, used)] if self._half > 31 else [(0, place.name)]
            for shift, text in lines:
                self._label((left + right) / 2, strip.middle + shift, text, room=right - left - 6)

    def _flats(self, strip: _Strip) -> None:
        for a, b in pairwise(self._cuts.tolist()):
            if b > strip.start and a < strip.end:
                upper = self._levels(strip, a)[1]
                for depth in self._girder.sections[self._section[np.searchsorted(self._cuts, a)]].levels:
                    y = upper + depth / self._girder.per_position * self.scale
                    left, right = self._x(strip, a), self._x(strip, b)
                    # A flat that would strike out the panel's name or its utilisation stops short of them.
                    gap = min(45, (right - left) / 3) if abs(y - strip.middle) < 32 else 0
                    middle = (left + right) / 2
                    self._pen.line((left, y, middle - gap, y), _FLAT, 4)
                    self._pen.line((middle + gap, y, right, y), _FLAT, 4)

    def _stiffeners(self, strip: _Strip) -> None:
        for stiffener in self._result.stiffeners:
            if strip.start <= stiffener.x <= strip.end:
                x, (_, upper, lower, _) = self._x(strip, stiffener.x), self._levels(strip, stiffener.x)
                width = {"bearing": 9, "none": 1}.get(stiffener.kind, 3)
                self._pen.line((x, upper, x, lower), _INK, width)
                y = strip.middle + self._half + 92
                self._pen.line((x, y - 7, x, y + 7), _GREY, 2)
                self._label(x, y + 22, listed([round(stiffener.x, 3)]), _GREY)
        y = strip.middle + self._half + 92
        self._pen.line((self._x(strip, strip.start), y, self._x(strip, strip.end), y), _GREY, 1)

    def _cross(self, x: float, y: float) -> None:
        for side in (-8, 8):
            self._pen.line((x - 8, y - side, x + 8, y + side), _HELD, 4)

    def _restraints(self, strip: _Strip) -> None:
        for start, end, flanges in self._held:
            if end >= strip.start and start <= strip.end:
                for flange in flanges:
                    top, _, _, bottom = self._levels(strip, max(start, strip.start))
                    y = top - 11 if flange == "top" else bottom + 11
                    if start == end:
                        self._cross(self._x(strip, start), y)
                    else:
                        self._pen.line((self._x(strip, start), y, self._x(strip, end), y), _HELD, 8)

    def _triangle(self, x: float, y: float, colour: str, filled: bool) -> None:
        self._pen.polygon((x, y, x - 19, y + 32, x + 19, y + 32), colour if filled else "white", colour, 3)

    def _arrow(self, x: float, y: float, away: int, colour: str) -> None:
        self._pen.line((x, y + 10 * away, x, y + 55 * away), colour, 4)
        self._pen.polygon((x, y, x - 9, y + 22 * away, x + 9, y + 22 * away), colour)

    def _hinge(self, x: float, y: float) -> None:
        self._pen.ellipse((x - 11, y - 11, x + 11, y + 11), "white", _INK, 3)

    def _forces(self, strip: _Strip) -> None:
        girder, result = self._girder, self._result
        names: dict[tuple[float, bool], list[str]] = {}
        failing = set()
        for force, place in zip(result.effects.forces, result.layout.points, strict=True):
            worst, status = place_status(result, place) if place in result.by_place else (None, "")
            key = force.x, force.support or force.flanges == ("bottom",)
            names.setdefault(key, []).append(f"{place.name}: {_used(worst)}".removesuffix(": "))
            failing |= {key} if status == "FAIL" else set()
            if strip.start <= force.x <= strip.end:
                x, (top, _, _, bottom) = self._x(strip, force.x), self._levels(strip, force.x)
                colour = _FAIL if key in failing else _INK
                if force.support:
                    self._triangle(x, bottom, colour, force.described)
                else:
                    self._arrow(x, bottom if key[1] else top, 1 if key[1] else -1, colour)
        for (at, below), texts in sorted(names.items()):
            if strip.start <= at <= strip.end:
                y = strip.middle + (self._half + 66 if below else -self._half - 75)
                self._label(
                    self._x(strip, at), y, ", ".join(texts), _FAIL if (at, below) in failing else _INK
                )
        for at in girder.hinges:
            if strip.start <= at <= strip.end:
                self._hinge(self._x(strip, at), strip.middle)

    def _key(self) -> None:
        pen, x, y = self._pen, float(_MARGIN), self.image.height - _KEY + 28

        def caption(text: str) -> None:
            nonlocal x
            pen.text((x + 28, y), text, _INK, self._font, "lm")
            x += self._font.getlength(text) + 85

        pen.text((x - 18, y), "Utilisation:", _INK, self._font, "lm")
        x += self._font.getlength("Utilisation:") + 25
        for limit, colour in BANDS:
            pen.rectangle((x - 18, y - 13, x + 18, y + 13), colour, _GREY)
            caption(f"up to {limit:g}" if limit <= 1 else "fails")
        if any(section.levels for section in self._girder.sections):
            pen.line((x - 18, y, x + 18, y), _FLAT, 4)
            caption("longitudinal flat")
        caption(f"To scale. Positions are in {self._girder.unit}.")
        x, y = _MARGIN, y + 46
        described = {force.described for force in self._result.effects.forces if force.support}
        for filled in sorted(described, reverse=True):
            self._triangle(x, y - 16, _INK, filled)
            caption("support" if filled else "support, inferred from the shear")
        if self._held:
            self._cross(x, y)
            caption("lateral restraint")
        if any(one.start < one.end for one in self._held):
            pen.line((x - 18, y, x + 18, y), _HELD, 8)
            caption("continuous restraint")
        if self._girder.hinges:
            self._hinge(x, y)
            caption("hinge")
        for width, text in ((9, "bearing stiffener"), (3, "other stiffener")):
            pen.line((x, y - 16, x, y + 16), _INK, width)
            caption(text)

    def draw(self) -> None:
        for strip in self.strips:
            self._plates(strip)
            self._stiffeners(strip)
            self._restraints(strip)
            self._forces(strip)
        self._key()


def elevation(result: Assessment) -> tuple[bytes, float]:
    """Return the girder's elevation as a PNG, and its height over its width."""
    drawing = _Drawing(result)
    drawing.draw()
    drawing.image.save(data := BytesIO(), "PNG")
    return data.getvalue(), drawing.image.height / WIDTH
