"""Finds the greatest stiffener spacing, or the least web thickness, at which one panel passes a method's check.

Strength can jump, and need not fall steadily, so nothing is interpolated: the answer is a round size that has
itself been checked.
"""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from xlgirder.calc import MM, Method
from xlgirder.calc.entries import Entries, Entry, Flags, Numbers
from xlgirder.calc.units import System, figure
from xlgirder.calc.work import repeated
from xlgirder.errors import InputError

#: The most sizes that are checked in one pass: for a hand method, and for a method that is a numerical analysis.
MOST_TRIALS, _MOST_SLOW_TRIALS = 4000, 8
AT_THE_END = (
    "is the end of the search, and sizes beyond it may pass too. To search further, set the option limit."
)


def utilisations(method: Method, entries: Entries, system: System) -> Numbers:
    """Return the utilisation of each panel in `entries`. It is infinite where the method has no result."""
    U = method.plan.run(entries, system)[method.results["utilisation"]]
    return np.where(np.isnan(U), np.inf, U)


def obstacle(method: Method, entries: Entries, system: System) -> str:
    """Return a phrase on why one panel fails: the method's error, or the governing check and its utilisation."""
    run = method.plan.run(entries, system)
    if run.errors:
        return run.errors[0].rstrip(".")
    return f"{run[method.results['mode']][0]} governs, at a utilisation of {run[method.results['utilisation']][0]:.3f}"


class Sought(NamedTuple):
    """The size that a search on one panel varies, which is the stiffener spacing or the web thickness, and its range.

    `name` is the input's key, and `title` its name in messages. The search runs from `strong` to `weak`, which are
    multiples of the web's depth. `steps` has the default step in mm (SI) and in inches (US).
    """

    name: str
    title: str
    strong: float
    weak: float
    steps: Mapping[System, float]
    #: A size that is valid in mm and in inches. It fills the blank argument while the other inputs are checked.
    stand_in: float


SPACING = Sought("a", "stiffener spacing", 0.3, 3, {"SI": 10, "US": 0.5}, 100.0)
THICKNESS = Sought("tw", "web thickness", 1 / 10, 1 / 400, {"SI": 1, "US": 1 / 16}, 1.0)


class Found(NamedTuple):
    """The size that a search found, in mm or inches, and notes for the user, such as that it is the search's limit."""

    size: float
    notes: list[str]


def _round_sizes(strong: float, weak: float, step: float) -> Numbers:
    """Return the multiples of `step` between two sizes, in order from `strong` to `weak`."""
    low, high = sorted((strong, weak))
    sizes = (np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1) * step).round(9)
    return np.asarray(sizes if strong <= weak else sizes[::-1], dtype=float)


def _first_run(passes: Callable[[Numbers], Flags], sizes: Numbers, most: int) -> tuple[int, int, bool] | None:
    """Find the first unbroken sequence of `sizes` that pass, or return None if no size that was checked passes.

    Return the indexes of its first and last sizes, and whether any later size passes. At most `most` evenly spaced
    sizes are checked at once, and the gap in which the sequence ends is then searched in the same way.
    """
    tried = np.unique(np.linspace(0, len(sizes) - 1, min(most, len(sizes))).round().astype(int))
    with repeated(max(math.log(len(sizes), most - 1), 1)):
        ok = np.append(passes(sizes[tried]), False)
    if not ok.any():
        return None
    first = int(ok.argmax())
    end = first + int(ok[first:].argmin())
    last = int(tried[end - 1])
    if (
        end < len(tried)
        and tried[end] > last + 1
        and (finer := _first_run(passes, sizes[last : tried[end]], most))
    ):
        last += finer[1]
    return int(tried[first]), last, bool(ok[end:].any())


def limiting_size(
    method: Method,
    entries: Mapping[str, Entry],
    system: System,
    sought: Sought,
    step: float | None = None,
    limit: float | None = None,
) -> Found:
    """Return the greatest stiffener spacing or the least web thickness at which one panel passes, with notes on it.

    `entries` are the panel's inputs, and `sought` says which size to find. Multiples of `step` are tried from the
    strong end towards `limit`, and the answer is the last that passes before a failure. `step` and `limit` are in mm
    or inches, and None gives the default. Raises InputError if no size passes.
    """
    name, hw, unit = sought.name, float(entries["hw"] or 0), MM.label(system)
    step = step or sought.steps[system]
    strong, weak = (
        float(np.clip(sought.strong * hw, *method.inputs[name].limits(system))),
        limit or sought.weak * hw,
    )
    sizes = (
        _round_sizes(strong, weak, step) if (weak > strong) == (sought.weak > sought.strong) else np.empty(0)
    )
    if not len(sizes):
        raise InputError(
            f"The search for the {sought.title} runs from {figure(strong)} to {figure(weak)} {unit}, and no "
            f"multiple of {figure(step)} {unit} lies on the way. Correct the option step or limit."
        )

    def at(size: float) -> str:
        return f"{name} = {figure(size)} {unit}"

    def why(size: float) -> str:
        return obstacle(method, {**entries, name: float(size)}, system)

    def passes(trials: Numbers) -> Flags:
        return utilisations(method, {**entries, name: trials}, system) <= 1

    run = _first_run(passes, sizes, _MOST_SLOW_TRIALS if method.slow else MOST_TRIALS)
    if run is None:
        raise InputError(
            f"No {sought.title} from {figure(sizes[0])} to {figure(sizes[-1])} {unit} passes. At {at(sizes[0])}, "
            f"{why(sizes[0])}. Change the other sizes."
        )
    first, last, again = run
    notes = []
    if first:
        failed = sizes[first - 1]
        notes.append(f"The first sizes that the search tried do not pass. At {at(failed)}, {why(failed)}.")
    if again:
        notes.append(f"{at(sizes[last + 1])} fails, though some sizes beyond it pass. They are not used.")
    if last == len(sizes) - 1:
        notes.append(f"{at(sizes[last])} {AT_THE_END}")
        needless = not method.inputs[name].required
        if needless and utilisations(method, {**entries, name: None}, system)[0] <= 1:
            notes.append("The web also passes with no intermediate stiffeners.")
    return Found(float(sizes[last]), notes)
