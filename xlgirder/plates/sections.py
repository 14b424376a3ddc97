"""The rigidities of flanges and stiffeners, from their plate sizes in mm. They are of the same material as the web."""

from __future__ import annotations

from xlgirder.errors import InputError
from xlgirder.plates.model import Member, Plate, require_positive

#: The strip of web that bends with a one-sided stiffener, in web thicknesses (Massonnet 1968, section 5).
WEB_STRIP = 20.0
#: Distortion can leave a tube 25% less stiff than Bredt's formula says (Massonnet 1968, section 4).
TUBE_DISTORTION = 0.75


def _member(
    plate: Plate, area: float, inertia: float, torsion: float, warping: float, polar: float
) -> Member:
    hw, bending = plate.hw, plate.E / (plate.hw * plate.rigidity)
    return Member(
        gamma=bending * inertia,
        delta=area / (hw * plate.tw),
        theta=bending * torsion / (2 * (1 + plate.nu)),
        warping=bending * warping / hw**2,
        polar=polar / (hw**3 * plate.tw),
    )


def _strip_torsion(width: float, thickness: float) -> float:
    """Return St Venant's torsion constant of a solid rectangle, by Roark's formula."""
    long, short = max(width, thickness), min(width, thickness)
    ratio = short / long
    return long * short**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12))


def _outstand(plate: Plate, width: float, thickness: float) -> tuple[float, float]:
    """Return the warping and polar constants of a plate that turns about one of its edges."""
    return (width * thickness) ** 3 / (36 * (1 - plate.nu**2)), width**3 * thickness / 3


def _one_sided(plate: Plate, parts: list[tuple[float, float, float]]) -> tuple[float, float]:
    """Return the area of a one-sided stiffener, and its second moment of area together with a strip of web.

    `parts` are rectangles, as (width, height, clear distance from the web).
    """
    areas = [width * height for width, height, _ in parts]
    arms = [plate.tw / 2 + clear + height / 2 for _, height, clear in parts]
    own = sum(width * height**3 / 12 for width, height, _ in parts)
    first = sum(area * arm for area, arm in zip(areas, arms, strict=True))
    second = sum(area * arm**2 for area, arm in zip(areas, arms, strict=True))
    return sum(areas), own + second - first**2 / (sum(areas) + WEB_STRIP * plate.tw**2)


def open_flange(plate: Plate, bf: float, tf: float) -> Member:
    """Return the rigidities of a flat flange that is centred on the web."""
    require_positive(bf=bf, tf=tf)
    warping, polar = _outstand(plate, bf / 2, tf)
    return _member(plate, bf * tf, 0.0, _strip_torsion(bf, tf), 2 * warping, 2 * polar)


def tube_flange(plate: Plate, bf: float, depth: float, wall: float) -> Member:
    """Return the rigidities of a rectangular hollow flange, from its outside sizes."""
    require_positive(bf=bf, tube_depth=depth, tf=wall)
    if 2 * wall >= min(bf, depth):
        raise InputError(
            "The tube's wall (tf) is so thick that it leaves no hollow. Give the tube's outside width and depth."
        )
    b, h = bf - wall, depth - wall
    area = 2 * (b + h) * wall
    torsion = TUBE_DISTORTION * 2 * (b * h) ** 2 * wall / (b + h)
    return _member(plate, area, 0.0, torsion, 0.0, wall * (b + h) ** 3 / 6 + area * (depth / 2) ** 2)


def flat(plate: Plate, height: float, thickness: float) -> Member:
    """Return the rigidities of a flat bar on one side of the web."""
    require_positive(height=height, thickness=thickness)
    area, inertia = _one_sided(plate, [(thickness, height, 0.0)])
    torsion = _strip_torsion(height, thickness)
    return _member(plate, area, inertia, torsion, *_outstand(plate, height, thickness))


def pair(plate: Plate, height: float, thickness: float) -> Member:
    """Return the rigidities of a pair of flat bars, one on each side of the web."""
    require_positive(height=height, thickness=thickness)
    inertia = thickness * ((2 * height + plate.tw) ** 3 - plate.tw**3) / 12
    warping, polar = _outstand(plate, height, thickness)
    torsion = 2 * _strip_torsion(height, thickness)
    return _member(plate, 2 * height * thickness, inertia, torsion, 2 * warping, 2 * polar)


def tee(plate: Plate, height: float, thickness: float, width: float, table: float) -> Member:
    """Return the rigidities of a tee or angle stiffener of overall `height`, with a stem of this `thickness`.

    Its outer plate is `width` wide and `table` thick.

    The stem turns with the web as a flat does. The outer plate adds its St Venant torsion and is taken not to
    buckle sideways.
    """
    require_positive(height=height, thickness=thickness, width=width, outer_thickness=table)
    stem = height - table
    if stem <= 0:
        raise InputError(
            "The outer plate of the tee or angle is as thick as the stiffener is high. Give its overall height."
        )
    area, inertia = _one_sided(plate, [(thickness, stem, 0.0), (width, table, stem)])
    torsion = _strip_torsion(stem, thickness) + _strip_torsion(width, table)
    return _member(plate, area, inertia, torsion, *_outstand(plate, stem, thickness))


def box(plate: Plate, height: float, thickness: float, width: float) -> Member:
    """Return the rigidities of a channel that is welded by its toes, and so makes a tube with the web.

    `height` and `width` are outside sizes, and `thickness` is that of the wall.
    """
    require_positive(height=height, thickness=thickness, width=width)
    if thickness >= min(height, width / 2):
        raise InputError(
            "The box stiffener's wall is so thick that it leaves no hollow: give its overall height "
            "and width, and its wall thickness."
        )
    leg = height - thickness
    area, inertia = _one_sided(plate, [(2 * thickness, leg, 0.0), (width, thickness, leg)])
    b, h = width - thickness, height + (plate.tw - thickness) / 2
    torsion = TUBE_DISTORTION * 4 * (b * h) ** 2 / ((b + 2 * h) / thickness + b / plate.tw)
    polar = thickness * (2 * h**3 / 3 + h * b**2 / 2 + b * h**2 + b**3 / 12)
    return _member(plate, area, inertia, torsion, 0.0, polar)
