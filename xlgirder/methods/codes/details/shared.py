"""The inputs and small helpers that the checks of details, such as welds and bearing stiffeners, share."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce
from operator import or_

from xlgirder.calc import (
    KN,
    MM,
    OTHERWISE,
    Check,
    Input,
    Value,
    Verdict,
    choice,
    piecewise,
    use,
    verdict,
)
from xlgirder.calc.checks import NOT_CHECKED
from xlgirder.calc.expr import node
from xlgirder.calc.units import System
from xlgirder.methods.codes.aisc.source import DESIGN
from xlgirder.methods.common.panel import V_ED

Sample = Mapping[System, Mapping[str, float | str]]

F_ED = Input("F_Ed", "F_Ed", "Design load or reaction (sign ignored)", KN, V_ED.low, V_ED.high, default=0)
SS = Input("ss", "s_s", "Length of stiff bearing", MM, 0, 10_000)
WELD = Input("weld", "w", "Leg of each web-to-flange fillet", MM, 0, 50)
PLACE = choice("place", "Place of the force along the girder", "end", "interior")
LOADED_FLANGE = choice("loaded_flange", "The flange that the force presses on", "compression", "tension")

PRESSES = "The force presses on a flange, in the plane of the web."


def at_end() -> Value:
    return use(PLACE) == "end"


def on_compression_flange() -> Value:
    return use(LOADED_FLANGE) == "compression"


def of_loaded_flange(compression: Value, tension: Value) -> Value:
    """Return `compression` where the force presses on the compression flange, and otherwise `tension`."""
    return piecewise(
        ("on the compression flange", on_compression_flange(), compression),
        ("on the tension flange", OTHERWISE, tension),
    )


def available(nominal: Value, phi: float, omega: float) -> Value:
    """Return AISC's available strength: `phi` times the nominal strength in LRFD, or that over `omega` in ASD."""
    return piecewise(("LRFD", use(DESIGN) == "LRFD", phi * nominal), ("ASD", OTHERWISE, nominal / omega))


def verdict_if_checked(result: Value, checks: Sequence[Check], loaded: Value) -> Verdict:
    """Return the verdict on `checks`, each of which may be skipped because an input is blank.

    If one was skipped and none was done, the status is NOT CHECKED rather than PASS.
    """
    found = verdict(result, checks, loaded)
    done = reduce(or_, (node(check.done) for check in checks))
    skipped = reduce(or_, (node(check.skipped) for check in checks))
    nothing = skipped & ~done
    status = node(piecewise(("", nothing, NOT_CHECKED), ("", OTHERWISE, found.results["status"])))
    mode = node(piecewise(("", nothing, ""), ("", OTHERWISE, found.results["mode"])))
    return replace(found, results=found.results | {"status": status, "mode": mode})
