"""The demand, resistance, utilisation and status of each check of a panel, for a table in Excel or in Python."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from xlgirder.calc.checks import NOT_CHECKED
from xlgirder.calc.declare import Method
from xlgirder.calc.plan import Plan, Run


class Outcome(NamedTuple):
    """The result of one check of one panel, in the user's units. The numbers are NaN if the check was not done."""

    name: str
    demand: float
    resistance: float
    unit: str
    utilisation: float
    #: PASS, FAIL or NOT CHECKED.
    status: str
    clause: str
    #: For a check that was not done, the inputs that it needs: "Give Lb."
    reason: str = ""


@cache
def checks_plan(method: Method) -> Plan:
    """Return the method's compiled calculation, extended to each check's demand, resistance, utilisation and state."""
    shown = [expr for check in method.checks for expr in check.shown.values()]
    return Plan(method.trace, method.plan.results, shown, needs=method.plan.uses)


def outcomes(method: Method, run: Run) -> Iterator[list[Outcome]]:
    """Yield a list for each panel, with the result of every check that applies to that panel.

    `run` must come from `checks_plan(method)`. A panel with an error gets an empty list.
    """
    columns = [{key: run[expr].tolist() for key, expr in check.shown.items()} for check in method.checks]
    for at in range(run.size):
        found = []
        for check, column in zip(method.checks, columns, strict=True):
            state, factor = column["state"][at], check.unit.factor(run.system)
            if state == NOT_CHECKED:
                found.append(
                    Outcome(
                        check.name,
                        math.nan,
                        math.nan,
                        "",
                        math.nan,
                        state,
                        check.clause,
                        f"Give {check.needs}.",
                    )
                )
            elif state:
                sides = column["demand"][at] / factor, column["resistance"][at] / factor
                unit, U = check.unit.label(run.system), float(column["utilisation"][at])
                found.append(Outcome(check.name, *sides, unit, U, state, check.clause))
        yield [] if at in run.errors else found
