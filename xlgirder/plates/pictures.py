"""Contour pictures of a panel, as PNGs twice as wide as they are high. They show ratios, so have no units."""

from __future__ import annotations

import math
from collections.abc import Callable
from io import BytesIO

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from xlgirder.plates.basis import Array, Surface
from xlgirder.plates.model import SIMPLE, Framing, Plate
from xlgirder.plates.state import State, von_mises

#: Values on a grid of fractions of the length and depth, with a row for each y.
Field = Callable[[Array, Array], Array]

_SIZE = (1400, 700)
#: The most room that the panel can take: left, top, width and height.
_ROOM = (30, 30, 1130, 570)
_DIVERGING = ((33, 102, 172), (146, 197, 222), (250, 250, 250), (244, 165, 130), (178, 24, 43))
_RISING = ((255, 255, 240), (254, 227, 145), (253, 174, 97), (236, 96, 55))
INK, _TENSION, _COMPRESSION = (20, 20, 20), (120, 0, 20), (10, 70, 170)
_FRAMINGS = {Framing.FREE: "free edges", Framing.ENDS: "straight ends", Framing.STRAIGHT: "straight edges"}


class Canvas:
    """A contour picture of `field` over a panel, with its edges and stiffeners, a colour scale and a caption.

    `scale` is the lowest value, the highest value and the number of colour bands.
    """

    def __init__(
        self,
        plate: Plate,
        field: Field,
        scale: tuple[float, float, int],
        colours: tuple[tuple[int, int, int], ...],
        caption: str,
    ) -> None:
        left, top, most_width, most_height = _ROOM
        self.height = max(round(min(most_height, most_width / plate.aspect)), 2)
        self.width = max(round(self.height * plate.aspect), 2)
        self.left, self.top = left + (most_width - self.width) // 2, top + (most_height - self.height) // 2
        self.image = Image.new("RGB", _SIZE, "white")
        self.pen, font = ImageDraw.Draw(self.image), ImageFont.load_default(24)

        low, high, count = scale
        stops, middles = np.linspace(0, 1, len(colours)), np.linspace(0, 1, count)
        palette = np.array([np.interp(middles, stops, channel) for channel in np.transpose(colours)]).T
        self._palette, self._range = palette, (low, high)
        values = field(np.linspace(0, 1, self.width), np.linspace(0, 1, self.height))
        bands = self._bands(values)
        pixels = palette[bands]
        pixels[1:, 1:][(bands[1:, 1:] != bands[:-1, 1:]) | (bands[1:, 1:] != bands[1:, :-1])] *= 0.7
        self.image.paste(Image.fromarray(pixels.astype(np.uint8)), (self.left, self.top))

        bar, rise = self.left + self.width + 50, most_height / count
        for band in range(count + 1):
            y = top + most_height - band * rise
            if band < count:
                self.pen.rectangle(
                    (bar, y - rise, bar + 36, y), tuple(palette[band].astype(int).tolist()), INK
                )
            self.pen.text((bar + 110, y), f"{low + (high - low) * band / count:.2f}", INK, font, "rm")
        self.pen.multiline_text((_SIZE[0] / 2, 625), caption, INK, font, "ma", align="center")
        self._members(plate)

    def _bands(self, values: Array) -> NDArray[np.intp]:
        (low, high), count = self._range, len(self._palette)
        return np.asarray(np.clip((values - low) / (high - low) * count, 0, count - 1), dtype=np.intp)

    def colour(self, value: float) -> tuple[int, ...]:
        """Return the RGB colour that `value` has on this contour picture's colour scale."""
        return tuple(self._palette[self._bands(np.array(value))].astype(int).tolist())

    def point(self, x: float, y: float) -> tuple[float, float]:
        """Return the pixel position of the point at the fractions `x` of the panel's length and `y` of its depth from
        the top.
        """
        return self.left + x * self.width, self.top + y * self.height

    def _members(self, plate: Plate) -> None:
        lines = [((0, y, 1, y), edge) for y, edge in ((0.0, plate.top), (1.0, plate.bottom))]
        ends = [((x, 0, x, 1), edge) for x, edge in ((0.0, plate.left), (1.0, plate.right))]
        for (x0, y0, x1, y1), edge in (*lines, *ends):
            self.pen.line((self.point(x0, y0), self.point(x1, y1)), INK, 2 if edge == SIMPLE else 9)
        for y in (stiffener.position / plate.hw for stiffener in plate.longitudinal):
            self.pen.line((self.point(0, y), self.point(1, y)), INK, 5)
        for x in (stiffener.position / plate.a for stiffener in plate.transverse):
            self.pen.line((self.point(x, 0), self.point(x, 1)), INK, 5)

    def png(self) -> bytes:
        stream = BytesIO()
        self.image.save(stream, "PNG")
        return stream.getvalue()


def mode_picture(plate: Plate, mode: Surface) -> bytes:
    """Return a PNG of a buckling mode's contours, scaled to a peak of 1."""
    caption = "Deflection over its greatest value. Heavy lines are stiffeners and restrained edges."
    return Canvas(plate, mode.scaled(1.0).at, (-1.1, 1.1, 11), _DIVERGING, caption).png()


def deflection_canvas(plate: Plate, deflection: Field, greatest: float, caption: str) -> Canvas:
    """Return a contour picture of a panel's deflection, in web thicknesses, as a canvas that can still be drawn on.

    `greatest` is the greatest deflection in mm, which sets the colour scale.
    """
    band = float(f"{max(greatest / plate.tw / 5.5, 0.01) * 1.05:.2g}")
    scale = (-5.5 * band, 5.5 * band, 11)
    return Canvas(plate, lambda x, y: deflection(x, y) / plate.tw, scale, _DIVERGING, caption)


def deflection_picture(state: State) -> bytes:
    """Return a PNG of a buckled plate's deflection, in web thicknesses."""
    caption = "Total deflection, in web thicknesses. Heavy lines are restrained edges."
    return deflection_canvas(state.plate, state.deflection, state.greatest_deflection, caption).png()


def membrane_canvas(plate: Plate, membrane: Field, fy: float, title: str) -> Canvas:
    """Return a contour picture of a panel's von Mises stress over fy, with lines that show the principal stresses.

    `membrane` gives σx, σy and τ on a grid of fractions of the length and depth.
    """
    caption = (
        f"{title}\nPrincipal stresses, to scale: tension in heavy red lines, compression in light blue ones."
    )
    canvas = Canvas(plate, lambda x, y: von_mises(membrane(x, y)) / fy, (0, 1, 10), _RISING, caption)
    pitch = 44
    xs, ys = ((np.arange(n) + 0.5) / n for n in (canvas.width // pitch, canvas.height // pitch))
    sx, sy, sxy = membrane(xs, ys) / fy
    for row, column in np.ndindex(sx.shape):
        at = row, column
        mean, half = (sx[at] + sy[at]) / 2, (sx[at] - sy[at]) / 2
        radius, angle = math.hypot(half, sxy[at]), math.atan2(sxy[at], half) / 2
        x, y = canvas.point(float(xs[column]), float(ys[row]))
        for stress, turn in ((mean + radius, angle), (mean - radius, angle + math.pi / 2)):
            dx, dy = (0.7 * pitch * stress * part for part in (math.cos(turn), math.sin(turn)))
            look = (_TENSION, 4) if stress > 0 else (_COMPRESSION, 2)
            canvas.pen.line((x - dx, y - dy, x + dx, y + dy), *look)
    return canvas


def membrane_picture(state: State, fy: float, framing: Framing) -> bytes:
    """Return a PNG of a buckled plate's middle-plane stresses over `fy`, with a ring at the greatest."""
    title = f"Von Mises stress of the middle plane over yield, with {_FRAMINGS[framing]}. The ring marks the greatest."
    canvas = membrane_canvas(state.plate, state.membrane, fy, title)
    x, y = canvas.point(*state.greatest_membrane[1:])
    canvas.pen.ellipse((x - 16, y - 16, x + 16, y + 16), outline=INK, width=4)
    return canvas.png()
