"""The stiffness, weight and mass of a girder's plates."""

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np

from xlgirder.calc import MM, Method
from xlgirder.calc.entries import Numbers
from xlgirder.calc.plan import Plan
from xlgirder.errors import InputError
from xlgirder.girder.model import Girder, Stiffener, size

#: E over G, for a Poisson's ratio of 0.3.
SHEAR_RATIO = 2.6
_POUND = 0.45359237


@cache
def _modulus(method: Method) -> Plan:
    return Plan(method.trace, [method.trace.inputs["E"]], warnings=False)


@lru_cache(maxsize=4)
def moduli(girder: Girder) -> Numbers:
    """Return Young's modulus of each section in MPa: the given value, or else the default of the girder's method."""
    plan, given = _modulus(girder.method), [section.entries for section in girder.sections]
    names = plan.needed & {name for entries in given for name in entries}
    run = plan.run({name: [entries.get(name) for entries in given] for name in names}, girder.system)
    if run.errors:
        raise InputError(next(iter(run.errors.values())))
    return np.resize(run[plan.results[0]], len(given))


def plate_sizes(girder: Girder) -> Numbers:
    """Return an array of plate sizes in mm, with a column for each of the girder's cross-sections.

    Its rows are hw, tw, bf_top, tf_top, bf_bot and tf_bot.
    """
    found: Numbers = np.array([section.plates for section in girder.sections]).T * MM.factor(girder.system)
    return found


def second_moments(girder: Girder) -> Numbers:
    """Return the second moment of area of each gross section, in mm⁴."""
    return second_moments_of(plate_sizes(girder))


def second_moments_of(sizes: Numbers) -> Numbers:
    """Return the major-axis second moment of area of each I-section.

    The rows of `sizes` are hw, tw, bf_top, tf_top, bf_bot and tf_bot, and each column is a section.
    """
    hw, tw, bf_top, tf_top, bf_bot, tf_bot = sizes
    depths = np.array([hw, tf_top, tf_bot])
    areas = depths * [tw, bf_top, bf_bot]
    heights = np.array([0 * hw, (hw + tf_top) / 2, -(hw + tf_bot) / 2])
    centroid = (areas * heights).sum(axis=0) / areas.sum(axis=0)
    found: Numbers = (areas * (depths**2 / 12 + (heights - centroid) ** 2)).sum(axis=0)
    return found


def areas(girder: Girder) -> Numbers:
    """Return the area of each section with its longitudinal flats, in mm²."""
    hw, tw, bf_top, tf_top, bf_bot, tf_bot = plate_sizes(girder)
    flats = np.array([section.flats_area for section in girder.sections]) * MM.factor(girder.system) ** 2
    found: Numbers = hw * tw + bf_top * tf_top + bf_bot * tf_bot + flats
    return found


def density(girder: Girder) -> float:
    """Return the girder's density in kg/mm³: steel's, or aluminium's if Young's modulus is under 100 GPa."""
    return 2.7e-6 if moduli(girder).max() < 100e3 else 7.85e-6


def flat(girder: Girder, stiffener: Stiffener) -> tuple[float, float, bool] | None:
    """Return a transverse stiffener's outstand, its thickness and whether it is a pair, or None if it has no size."""
    given = girder.sections[girder.section_at(stiffener.x)].entries | stiffener.plate
    if (
        stiffener.kind == "none"
        or not size(given, "bt")
        or (stiffener.kind == "bearing" and not stiffener.bt)
    ):
        return None
    return size(given, "bt"), size(given, "tp"), given.get("stiffener") == "pair"


def mass(girder: Girder, stiffeners: Sequence[Stiffener]) -> float:
    """Return the mass of the plates and of the stiffeners that have a size, in kg or lb."""
    x, unit = girder.landmarks, MM.factor(girder.system)
    volume = (
        (girder.present(x) * areas(girder)[:, None]).max(axis=0) @ np.diff(x) * girder.per_position * unit
    )
    for stiffener in stiffeners:
        if sizes := flat(girder, stiffener):
            bt, tp, paired = sizes
            hw = girder.sections[girder.section_at(stiffener.x)].plates.hw
            volume += (2 if paired else 1) * bt * tp * hw * unit**3
    return float(volume * density(girder) / (1 if girder.system == "SI" else _POUND))


def mass_of(girder: Girder, volume: float) -> float:
    """Return the mass in kg or lb of a volume, in mm³ or in³, of the steel or aluminium that the girder is made of."""
    return volume * MM.factor(girder.system) ** 3 * density(girder) / (1 if girder.system == "SI" else _POUND)
