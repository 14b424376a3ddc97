"""Lists a girder's fatigue details, each with its positions, its category and its stress ranges."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from xlgirder.calc import KN, MM
from xlgirder.calc.entries import Flags, Numbers
from xlgirder.girder import steel
from xlgirder.girder.checks.fatigue.counting import aligned
from xlgirder.girder.checks.fatigue.points import Points
from xlgirder.girder.checks.wheels import bearing_length
from xlgirder.girder.effects import Passage
from xlgirder.girder.model import Section, Vehicle, size
from xlgirder.girder.moving.vehicles import model
from xlgirder.methods.codes.details.by_code import DETAILS
from xlgirder.methods.codes.fatigue import categories
from xlgirder.methods.codes.fatigue.categories import Detail

#: The leg in mm that a stiffener's welds are taken to have where none is given.
_USUAL_LEG = 8
#: The local shear beside a wheel, as a share of the vertical stress under it. It reverses as the wheel passes.
_LOCAL_SHEAR = 0.2


class Stressed(NamedTuple):
    """A fatigue detail at one level of the section, with its stress ranges.

    Arrays have a value, or a row, for each cross-section at which fatigue is checked.
    """

    detail: Detail
    #: Which of the cross-sections have the detail.
    where: Flags
    #: Each vehicle's stress ranges in one passage, with the greatest first.
    ranges: Sequence[Numbers]
    #: Where it is and how its stress is found. The names in braces stand for `figures`, and for units.
    words: str
    figures: Mapping[str, Numbers]
    #: Its depth below the top of the web, if its stress is that of bending.
    depth: Numbers | None = None
    in_shear: bool = False
    #: Its category at each point, where that may not be the usual one.
    category: Sequence[float | str] | None = None
    #: The thickness that gives a butt weld its size effect.
    thickness: Numbers | None = None
    #: The shear stress at the same detail, whose damage is added by EN 1993.
    beside: "Stressed | None" = None


def _of_sections(points: Points, name: str, *others: str) -> Numbers:
    """Return an array of the input `name`, such as a weld's leg, at each cross-section that is checked for fatigue.

    The value comes from the section there, or else from the Setup, or else is 0.
    """
    girder = points.girder
    sizes = [size(one.entries, name, *others) or size(girder.options, name) for one in girder.sections]
    found: Numbers = np.array(sizes)[points.section]
    return found


def throats(points: Points) -> Numbers:
    """Return the sum of the throats of a flange's two fillets at each cross-section, or NaN if they have no size."""
    leg = _of_sections(points, "weld")
    return np.where(leg > 0, np.sqrt(2) * leg, np.nan)


def _web_edges(points: Points) -> dict[str, Numbers]:
    return {"top": np.zeros(len(points.x)), "bottom": points.plates["hw"]}


def _greatest(ranges: Sequence[Numbers]) -> Numbers:
    found: Numbers = np.max([one[:, 0] for one in ranges], axis=0)
    return found


def _bent(points: Points, detail: Detail, where: Flags, depth: Numbers, place: str) -> Stressed:
    """Return a fatigue detail with each vehicle's ranges of bending stress, at `depth` below the top of the web.

    `where` marks the cross-sections that have the detail, and `place` describes it for the calc sheet.
    """
    figures = {"M": _greatest([one.M for one in points.cycles]), "z": np.abs(depth - points.axis)}
    words = "The greatest range of bending stress is ΔM·z/I, with ΔM = {M} {moment}, z = {z} {size} and I = {I} {size}⁴"
    if (points.lag[where] < 1).any():
        words += ", divided by β = {beta} for shear lag"
    figures |= {"I": points.inertia, "beta": points.lag}
    return Stressed(detail, where, points.bending(depth), f"{place}. {words}.", figures, depth)


def _sheared(points: Points, flange: str, width: Numbers) -> Stressed:
    """Return a fatigue detail with each vehicle's ranges of shear stress V·Q/(I·t), where the web meets `flange`.

    `width` is t at each cross-section: the web's thickness, or the sum of the fillets' throats. The detail is absent
    where that is NaN.
    """
    figures = {"V": _greatest([one.V for one in points.cycles]), "Q": points.Q[flange], "t": width}
    words = (
        "The range of shear stress is ΔV·Q/(I·t), with ΔV = {V} {force}, Q = {Q} {size}³, I = {I} {size}⁴ and "
        "t = {t} {size}."
    )
    ranges = points.shear(flange, np.nan_to_num(width, nan=np.inf))
    figures["I"] = points.inertia
    return Stressed(categories.THROAT, ~np.isnan(width), ranges, words, figures, in_shear=True)


def _has_fillets(points: Points, flange: str) -> bool:
    return flange == "bottom" or points.girder.options.get(categories.TOP_WELD.name) != "butt"


def _flange_welds(points: Points) -> Iterator[Stressed]:
    """Yield the fatigue details of the top and the bottom web-to-flange welds.

    Each weld has one for the bending stress along it and, unless it is a butt weld, one for the shear on its throats.
    """
    everywhere = np.ones(len(points.x), dtype=bool)
    for flange, depth in _web_edges(points).items():
        yield _bent(points, categories.FLANGE_WELD, everywhere, depth, f"the weld to the {flange} flange")
        if _has_fillets(points, flange):
            throat = _sheared(points, flange, throats(points))
            yield throat._replace(words=f"the two throats of the {flange} fillets. {throat.words}")


def _stiffener_toes(points: Points) -> Iterator[Stressed]:
    """Yield two fatigue details, for the top and the bottom ends of the transverse stiffeners' welds.

    Each marks the positions of all the stiffeners. The stress is that of bending, but EN 1993 takes the principal
    stress, since the welds may stop on the web.
    """
    girder, code, unit = points.girder, points.girder.method.name, MM.factor(points.girder.system)
    found, legs = {}, _of_sections(points, "stiffener_weld")
    for one in (one for one in points.layout.stiffeners if one.kind != "none"):
        leg = one.weld or legs[points.x == one.x].max() or _USUAL_LEG / unit
        thickness = flat[1] if (flat := steel.flat(girder, one)) else 0
        found[one.x] = categories.of_stiffener(code, round((thickness + 2 * leg) * unit, 6))
    usual = categories.STIFFENER.categories[code]
    category, where = [found.get(x, usual) for x in points.x.tolist()], np.isin(points.x, [*found])
    for flange, depth in _web_edges(points).items():
        toe = _bent(points, categories.STIFFENER, where, depth, f"the {flange} of the stiffener")
        if code == "en1993":
            web = _sheared(points, flange, points.plates["tw"])
            pairs = (aligned(*pair) for pair in zip(toe.ranges, web.ranges, strict=True))
            toe = toe._replace(
                ranges=[sigma / 2 + np.hypot(sigma / 2, tau) for sigma, tau in pairs],
                words=f"{toe.words} {web.words} The range checked is that of the principal stress.",
                figures={**toe.figures, **web.figures},
            )
        yield toe._replace(category=category)


def _flats(section: Section) -> list[tuple[float, float, float]]:
    """Return (depth below the top of the web, outstand, thickness) for each longitudinal stiffener of a section."""
    return [(y, size(section.entries, "long_h"), size(section.entries, "long_t")) for y in section.levels]


def _longitudinal_ends(points: Points) -> Iterator[Stressed]:
    """Yield one fatigue detail for each size and level of longitudinal stiffener, marking all the ends that it has.

    Such a stiffener ends where the next section lacks it or has another size, and at a hinge or an end of the girder.
    """
    girder, unit = points.girder, MM.factor(points.girder.system)
    flats = [_flats(section) for section in girder.sections]
    for flat in dict.fromkeys(flat for own in flats for flat in own):
        has = np.array([flat in own for own in flats])
        where = has[points.section] & (points.at_end | ~has[points.beyond])
        place = f"the end of the flat {flat[0]:g} {{size}} below the web's top"
        end = _bent(points, categories.LONGITUDINAL, where, np.full(len(where), flat[0]), place)
        yield end._replace(
            category=[categories.of_longitudinal(girder.method.name, flat[2] * unit)] * len(where)
        )


def _splices(points: Points) -> Iterator[Stressed]:
    """Yield four fatigue details for butt welds: in the top flange, in the bottom flange, and at each edge of the web.

    Each marks both sides of every change in that plate's size or steel. The stress is that of bending, which for a
    flange is taken at its outer face.
    """
    hw, sections = points.plates["hw"], points.girder.sections
    plates = {
        "top flange": (("bf_top", "tf_top"), ("fyf",), [-points.plates["tf_top"]]),
        "bottom flange": (("bf_bot", "tf_bot"), ("fyf_t", "fyf"), [hw + points.plates["tf_bot"]]),
        "web": (("hw", "tw"), ("fyw",), [0 * hw, hw]),
    }
    for plate, (names, stresses, depths) in plates.items():
        kinds = np.array(
            [
                [*(getattr(one.plates, name) for name in names), size(one.entries, *stresses)]
                for one in sections
            ]
        )
        where = (kinds[points.section] != kinds[points.beyond]).any(axis=1)
        for depth in depths:
            splice = _bent(points, categories.SPLICE, where, depth, f"the butt weld of the {plate}")
            yield splice._replace(thickness=points.plates[names[1]])


def _loaded_length(points: Points, vehicle: Vehicle) -> Numbers:
    """Return the length of web that a wheel loads, at each cross-section that is checked for fatigue.

    It is the wheel's length of stiff bearing plus twice the top flange's thickness.
    """
    girder, details = points.girder, DETAILS[points.girder.method.name]
    bearings = [bearing_length(girder, details, vehicle, at)[0] for at in range(len(girder.sections))]
    found: Numbers = np.array(bearings)[points.section] + 2 * points.plates["tf_top"]
    return found


def _pressures(points: Points, passage: Passage) -> tuple[Numbers, Numbers]:
    """Return a vehicle's wheel loads, and the length of web that one wheel loads, at each fatigue cross-section.

    The loads have the axes (cross-section, wheel), with the greatest first. Each includes any other wheel that is
    nearer than that length. If a deck spreads the wheels, the loads are zero and the length is infinite.
    """
    girder = points.girder
    if not passage.vehicle.on_flange:
        return np.zeros((len(points.x), 1)), np.full(len(points.x), np.inf)
    train, length = model(passage.vehicle, girder.system).strength[0], _loaded_length(points, passage.vehicle)
    apart = np.abs(train.offsets[:, None] - train.offsets) * girder.per_position
    return -np.sort(-((apart < length[:, None, None]) @ np.array(train.loads)), axis=1), length


def _under_wheels(points: Points, detail: Detail, width: Numbers, place: str) -> Stressed:
    """Return a fatigue detail at the top of the web, where each passing wheel gives one cycle of vertical stress.

    `width` is that of the metal which carries the wheel: the web's thickness, or the sum of the fillets' throats. EN
    1993 adds the damage from the shear stress there. AISC and AASHTO take the resultant of the two stresses.
    """
    wheels = [_pressures(points, passage) for passage in points.passages]
    scale = KN.scale(points.girder.system) / np.nan_to_num(width, nan=np.inf)
    local = [F * (scale / length)[:, None] for F, length in wheels]
    shear = _sheared(points, "top", width)
    both = [
        np.add(*aligned(tau, 2 * _LOCAL_SHEAR * sigma))
        for tau, sigma in zip(shear.ranges, local, strict=True)
    ]
    worst, every = np.argmax([one[:, 0] for one in local], axis=0), np.arange(len(width))
    figures = {
        **shear.figures,
        "F": np.array([F[:, 0] for F, _ in wheels])[worst, every],
        "l": np.array([length for _, length in wheels])[worst, every],
    }
    words = (
        f"{place}. Each wheel gives a cycle of vertical stress F/(ℓ·t), with F = {{F}} {{force}} and "
        f"ℓ = {{l}} {{size}}. {shear.words} A wheel adds 0.4·F/(ℓ·t) to that range."
    )
    if points.girder.method.name == "en1993":
        beside = shear._replace(ranges=both)
        return Stressed(
            detail, shear.where, local, f"{words} The damage from shear is D0.", figures, beside=beside
        )
    ranges = [np.hypot(*aligned(*pair)) for pair in zip(local, both, strict=True)]
    return Stressed(
        detail,
        shear.where,
        ranges,
        f"{words} The range checked is the resultant of the two stresses (R).",
        figures,
        in_shear=True,
    )


def _wheels(points: Points) -> Iterator[Stressed]:
    if not any(passage.vehicle.on_flange for passage in points.passages):
        return
    if _has_fillets(points, "top"):
        yield _under_wheels(
            points, categories.WHEEL_WELD, throats(points), "the two throats of the top fillets"
        )
    web = _under_wheels(points, categories.WHEEL_WEB, points.plates["tw"], "the top of the web")
    if web.beside:
        parent = Detail("", "", {"en1993": categories.WEB_IN_SHEAR})
        yield web._replace(beside=web.beside._replace(detail=parent))


def stressed(points: Points) -> Iterator[Stressed]:
    """Yield each of the girder's fatigue details, with its stress ranges."""
    for kind in (_flange_welds, _stiffener_toes, _longitudinal_ends, _splices, _wheels):
        yield from kind(points)
