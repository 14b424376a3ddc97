"""The parts of a collapse calc sheet that are only for comparison: the hand methods' strengths, and the pictures."""

from __future__ import annotations

import numpy as np

from xlgirder.calc import KN, KNM, METRE, Label, Value, section
from xlgirder.calc.declare import PANEL
from xlgirder.calc.plan import Plan
from xlgirder.methods import registry
from xlgirder.methods.analyses.collapse_model import analysis_of
from xlgirder.methods.analyses.plate import Entries, is_given, pictured, solved
from xlgirder.methods.analyses.rays import anchored, ultimate_shear
from xlgirder.methods.cardiff.declarations import VULT

#: Each method's mark in a symbol, its title and its source.
_METHODS = {
    "cardiff": ("Car", "Cardiff, design procedure", "Evans section 5"),
    "cardiff-general": ("Gen", "Cardiff, general solution", "Evans section 4"),
    "hoglund": ("Hog", "Höglund", "Höglund"),
    "mai": ("Mai", "Mai's formula", "Mai eq 12"),
    "en1993": ("EN", "Eurocode 3", "EN 1993-1-5"),
    "aashto": ("AASHTO", "AASHTO", "AASHTO LRFD"),
    "aisc": ("AISC", "AISC", "AISC 360"),
}
_SHARED = (*PANEL, "E", "bf_t", "tf_t", "fyf_t", "nu", "end_post")
_FLAT_SIZES = ("y1", "y2", "y3", "y4", "long_h", "long_t", "long_fy")


def _hand_entries(e: Entries) -> dict[str, float | str]:
    entries = {name: e[name] for name in _SHARED} | {"panel": anchored(e["end_post"])}
    if is_given(e["y1"]):
        entries |= {name: e[name] for name in _FLAT_SIZES if is_given(e[name])} | {
            "long_sides": e["long_sides"]
        }
    return entries


def _strengths(e: Entries) -> list[float]:
    entries, lever = _hand_entries(e), np.array([e["moment"] / METRE.factor("SI")])
    shears = (ultimate_shear(registry.find(name), entries, lever)[0] for name in _METHODS)
    return [float(V) * KN.factor("SI") for V in shears]


def _moments(e: Entries) -> list[float]:
    return [V * e["moment"] for V in _strengths(e)]


def _shape(e: Entries) -> bytes:
    from xlgirder.plates.collapse.pictures import shape_picture

    return shape_picture(analysis_of(e))


def _zones(e: Entries) -> bytes:
    from xlgirder.plates.collapse.pictures import Mechanism, yield_picture

    steps = [VULT.trace.steps[key] for key in ("theta", "c_c", "c_t", "sigma_t")]
    plan = Plan(VULT.trace, steps)
    run = plan.run({name: x for name, x in _hand_entries(e).items() if name in plan.inputs}, "SI")
    theta, top, bottom, pull = (float(run[step][0]) for step in steps)
    mechanism = (
        Mechanism(theta, top, bottom, pull > 0) if e["shear"] and not e["force"] and not run.errors else None
    )
    return yield_picture(analysis_of(e), mechanism)


def _stresses(e: Entries) -> bytes:
    from xlgirder.plates.collapse.pictures import stress_picture

    return stress_picture(analysis_of(e))


def show(e: Entries, sheared: Value, bent_only: Value) -> None:
    """Add the hand methods' strengths to the collapse analysis's calc sheet for comparison, with pictures of the
    deformed shape, the yielded zones and the membrane stresses.

    The strengths are shears where the condition `sheared` holds, and moments where `bent_only` holds. `e` has the
    analysis's inputs by name.
    """
    for where, name, symbol, unit, function, when in (
        ("at this M/V", "shear", "V", KN, _strengths, sheared),
        ("in bending alone", "moment", "M", KNM, _moments, bent_only),
    ):
        section(f"Hand methods {where}, with no safety factor", when=when)
        labels = [Label(f"{symbol}_{mark}", unit, title, source) for mark, title, source in _METHODS.values()]
        how = f"the {name} at which the method's utilisation reaches 1"
        solved(function, e, *labels, how=how, seconds=0.2, when=when)
    pictured("Deformed shape at the greatest load", _shape, e)
    pictured("Yielded zones at the greatest load", _zones, e)
    pictured("Membrane stresses at the greatest load", _stresses, e)
