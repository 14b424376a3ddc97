"""Finding the load at which a hand method reaches its limit as shear and moment grow together, for comparison with
an analysis.
"""

from __future__ import annotations

from functools import cache

import numpy as np

from xlgirder.calc import Method
from xlgirder.calc.entries import Array, Entries
from xlgirder.calc.plan import Plan

#: Resistance factors that no input sets to 1.
_FIXED_FACTORS = {"aisc": 0.9}
_TRIALS, _CLOSE = 50, 1e-6


@cache
def _plan(method: Method) -> Plan:
    return Plan(method.trace, [check.counted for check in method.checks if not check.rule])


def anchored(end_post: object) -> str:
    """Return the codes' kind of panel that matches an end post: "interior" for a rigid one, and otherwise "end"."""
    return "interior" if end_post == "rigid" else "end"


def ultimate_shear(method: Method, entries: Entries, lever: Array) -> Array:
    """Return each panel's shear in kN at which a hand method's utilisation reaches 1, with no safety factor.

    The moment grows with the shear: `lever` is the greatest moment over the shear, in metres. `entries` are the inputs
    by name in SI units, and any that the method does not take are ignored. Limits on proportions, such as the web's
    slenderness, are ignored too. The result is NaN for a panel that the method refuses.
    """
    plan, factor = _plan(method), _FIXED_FACTORS.get(method.name, 1.0)
    own = {name: entry for name, entry in entries.items() if name in plan.inputs}
    own |= {name: 1.0 for name in plan.inputs if name.startswith("gamma_m")}
    # No panel carries ten times the web's squash load, or a moment beyond the limit of that input.
    hw, tw, fyw = (np.asarray(entries[name], dtype=float) for name in ("hw", "tw", "fyw"))
    high = np.minimum(np.minimum(hw * tw * fyw / 100, 9e5), 9e6 / np.maximum(lever, 1e-9))
    low = 1e-7 * high
    V = np.sqrt(low * high)
    for trial in range(_TRIALS):
        run = plan.run(own | {"V_Ed": V, "M_Ed": V * lever}, "SI")
        usage = np.max([run[check.counted] for check in method.checks if not check.rule], axis=0)
        low, high = np.where(usage <= 1, V, low), np.where(usage <= 1, high, V)
        searching = (abs(usage - 1) > _CLOSE) & (high > low * (1 + _CLOSE))
        if not searching.any():
            break
        # Most utilisations are in proportion to the load. Every other trial halves the bracket, for the rest.
        scaled = V / np.maximum(usage, 1e-12)
        is_useful = (low < scaled) & (scaled < high) & (trial % 2 == 0)
        V = np.where(searching, np.where(is_useful, scaled, np.sqrt(low * high)), V)
    found = V / factor
    found[list(run.errors)] = np.nan
    return np.asarray(found)
