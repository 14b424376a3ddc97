"""The inputs of the detail checks, which are a design code's checks of bearings, welds, bridges and fatigue."""

import math
from collections.abc import Mapping
from functools import cache

from xlgirder.calc import Input
from xlgirder.calc.entries import Entry
from xlgirder.calc.inputs import fold
from xlgirder.calc.units import System
from xlgirder.methods.codes.details.by_code import DETAILS
from xlgirder.methods.codes.fatigue.categories import settings

_NAMES = ("weld", "ss", "clip", "FEXX", "fu", "beta_w", "gamma_m2", "bridge", "stiffener_weld", "restraint")


@cache
def detail_inputs(code: str = "") -> dict[str, Input]:
    """Return the inputs of the detail checks by name, for one design code, or for all if `code` is empty."""
    methods = [one for name, details in DETAILS.items() if code in ("", name) for one in details if one]
    found = {name: method.inputs[name] for name in _NAMES for method in methods if name in method.inputs}
    return found | {name: one for own in DETAILS if code in ("", own) for name, one in settings(own).items()}


def detail_sizes() -> dict[str, Input]:
    """Return the numeric inputs of the detail checks that may differ from section to section, such as the weld.

    The inputs of fatigue are left out, because each has one value for the whole girder.
    """
    return {name: one for name, one in detail_inputs().items() if one.numeric and name in _NAMES}


def split_values(values: Mapping[str, str], code: str) -> tuple[dict[str, str], dict[str, str]]:
    """Split the settings, which are texts by name, into two dicts: those for the panel checks, then the detail checks.

    The detail checks are those of bearings, welds, bridges and fatigue.
    """
    ours = {fold(name): name for name in detail_inputs() if name != "fu" or code in DETAILS}
    return (
        {name: value for name, value in values.items() if fold(name) not in ours},
        {ours[fold(name)]: value for name, value in values.items() if fold(name) in ours},
    )


def read_options(values: Mapping[str, str], code: str, system: System, notes: list[str]) -> dict[str, Entry]:
    """Return a dict of the inputs for bearings, welds, bridges and fatigue, with each text read as a number or a word.

    A value that this design code does not use is left out, and a note that says so is added to `notes`. Raises
    InputError for a value that cannot be read.
    """
    known = detail_inputs(code) if code in DETAILS else {}
    notes += [f"{name} is not used by {code}." for name in values if name not in known]
    read = {name: known[name].read(value, system) for name, value in values.items() if name in known}
    return {name: word if math.isnan(number) else number for name, (number, word) in read.items()}
