"""Warns of a plate that is just past a thickness at which a code's resistance drops, so that thinner is stronger."""

from collections.abc import Iterator

import numpy as np

from xlgirder.calc import MM
from xlgirder.calc.entries import Array, Entry
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.checks.panels import HOGGING
from xlgirder.girder.checks.workings import Working
from xlgirder.girder.design.brief import yield_stresses
from xlgirder.girder.design.replay import ratios
from xlgirder.girder.model import Girder, size

#: The checks whose demand does not depend on the plates, so that a ratio shows the resistance.
_CHECKS = ("shear", "bending", "transverse force", "web crippling", "web sidesway buckling")
#: The thicknesses that are tried, as shares of the plate's own.
_THINNER = np.linspace(1, 0.85, 61)
#: A warning needs a drop in resistance of at least `_STEP`, in a check whose utilisation is at least `_USED`.
_STEP, _USED = 0.02, 0.5


def _plates(girder: Girder, working: Working) -> Iterator[tuple[str, dict[str, Entry | Array], float]]:
    """Yield a calc sheet's inputs with each plate in turn made thinner, as (plate's name, inputs, actual thickness).

    In the inputs, that plate's thickness is an array from 100% down to 85% of the actual one, and its yield stress
    follows its grade. Flanges of equal thickness are thinned together.
    """
    entries, section = working.entries, girder.sections[working.section]
    turned, own = HOGGING in working.remarks, section.plates
    plates = {"web's": [("tw", "fyw", "fyw")]}
    upper, lower = (
        ("tf", "fyf", "fyf_t" if turned else "fyf"),
        ("tf_t", "fyf_t", "fyf" if turned else "fyf_t"),
    )
    if own.tf_top == own.tf_bot:
        plates["flanges'"] = [upper, lower]
    else:
        plates |= {
            "top flange's": [lower if turned else upper],
            "bottom flange's": [upper if turned else lower],
        }
    for name, parts in plates.items():
        given = [part for part in parts if size(entries, part[0])]
        changed: dict[str, Entry | Array] = dict(entries)
        for thickness, stress, graded in given:
            changed[thickness] = thinner = size(entries, thickness) * _THINNER
            if (grade := section.grades.get(graded)) and size(entries, stress):
                changed[stress] = yield_stresses(grade, thinner, girder.system)
        if given:
            yield name, changed, size(entries, given[0][0])


def steps(result: Assessment) -> list[str]:
    """Return a warning for each plate that would be stronger in a governing check if it were up to 15% thinner.

    Only a sudden drop in resistance counts, as at a thickness where the yield stress or the section's class changes.
    The checks are shear, bending and loads on an unstiffened web, where their utilisation is at least 0.5.
    """
    girder, found = result.girder, []
    if result.layout.details:
        for one in result.governing:
            if not one.worked or one.check.name not in _CHECKS or not one.check.utilisation >= _USED:
                continue
            for plate, entries, own in _plates(girder, one.worked.working):
                used = ratios(one.worked.working.method, entries, [one.check.name], girder.system)
                # A ratio of zero is that of a check that does not arise.
                used = np.where(used > 0, used, np.nan)
                falls = (
                    np.flatnonzero((used[1:] < (1 - _STEP) * used[:-1]) & (used[1:] < (1 - _STEP) * used[0]))
                    + 1
                )
                if len(falls):
                    unit, at = MM.label(girder.system), falls[0]
                    found.append(
                        f"The {plate} thickness of {own:g} {unit} is just past a step in the code's rules. At "
                        f"{own * _THINNER[at]:.3g} {unit}, the resistance to {one.check.name} in {one.place.name} "
                        f"would be {used[0] / used[at] - 1:.0%} greater."
                    )
    return found
