"""The Python interface: a panel by any method, on scalars or arrays, and a whole girder."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlgirder.calc import Check, Method
from xlgirder.calc.checks import NOT_CHECKED
from xlgirder.calc.declare import PANEL
from xlgirder.calc.inputs import read_system
from xlgirder.calc.plan import Plan, solvers_of
from xlgirder.errors import InputError
from xlgirder.methods import registry

if TYPE_CHECKING:
    from xlgirder.girder.report.data import GirderResult

Numbers = float | NDArray[np.float64]


@dataclass(frozen=True)
class CheckResult:
    """The result of one check on a panel: its demand and resistance, both in `unit`, its status and its code clause.

    The numbers and the status are scalars for one panel, or arrays in the shape of the inputs. The numbers are NaN
    where the check was not done.
    """

    demand: Numbers
    resistance: Numbers
    unit: str
    utilisation: Numbers
    #: PASS, FAIL, NOT CHECKED, or "" where the check does not arise.
    status: str | NDArray[np.str_]
    clause: str
    #: The optional inputs without which the check is not done, such as "Lb or Mcr".
    needs: str


@dataclass(frozen=True)
class Calculation:
    """The result of `calculate`: a panel's strength and verdict, with its checks and every step of its working.

    Forces are in kN, moments in kNm, lengths in mm, stresses in MPa and angles in degrees; or with `units="US"`
    in kip, kip-ft, inches and ksi. Each value is a scalar for one panel, or an array in the shape of the inputs.

    - `V_ult`: the strength in pure shear, with no safety factor.
    - `utilisation`: the greatest ratio of demand to resistance among the checks.
    - `status`: PASS, FAIL or NO LOAD. It does not cover what `not_checked` lists.
    - `not_checked`: a text that lists what the method does not cover, and the checks that lack an input.
    - `checks`: each of the method's checks by its name, with `demand`, `resistance`, `unit`, `utilisation`,
      `status`, `clause`, and the inputs that it `needs`.
    - `steps`: every step of the calc sheet, by its symbol in ASCII, such as `tau_cr`.
    - `warnings`: where a panel is outside the method's range, or a stiffener lacks its sizes.

    >>> result = calculate("cardiff", 1500, 1000, 6, 300, 20, 355, 355, V_Ed=500)
    >>> shear = result.checks["shear"]
    >>> shear.demand, shear.unit, shear.status, round(result.steps["tau_cr"], 1)
    (500.0, 'kN', 'PASS', 48.7)
    """

    #: Strength in pure shear, unfactored. By cardiff-general and collapse, at the panel's own M/V.
    V_ult: Numbers
    utilisation: Numbers
    #: PASS, FAIL or NO LOAD.
    status: str | NDArray[np.str_]
    #: Every step of the calc sheet, by its symbol in ASCII: `tau_cr`, `theta`, `M_u`.
    steps: dict[str, Numbers]
    #: Range warnings, and the stiffeners and posts that lack their sizes. For arrays, each starts with its index.
    warnings: tuple[str, ...]
    #: What the method does not cover, and the checks that lack an input.
    not_checked: str | NDArray[np.str_] = ""
    #: Each of the method's checks, by its name.
    checks: dict[str, CheckResult] = field(default_factory=dict)


@cache
def _plan(method: Method) -> tuple[Plan, list[str]]:
    """Return a method's compiled calculation, which gives its verdict, checks and steps, and the names of those steps.

    A step is left out if it needs a numerical solver that the verdict does not need.
    """
    trace, essential = method.trace, set(method.plan.solvers)
    keys = [key for key, step in trace.steps.items() if essential.issuperset(solvers_of([step]))]
    extras = [trace.steps[key] for key in keys] + [x for check in method.checks for x in check.shown.values()]
    return Plan(trace, method.plan.results, extras, needs=method.plan.uses), keys


def calculate(
    method: str,
    a: ArrayLike | None,
    hw: ArrayLike,
    tw: ArrayLike,
    bf: ArrayLike | None = None,
    tf: ArrayLike | None = None,
    fyw: ArrayLike | None = None,
    fyf: ArrayLike | None = None,
    E: ArrayLike | None = None,
    *,
    units: str = "SI",
    **options: ArrayLike | None,
) -> Calculation:
    """Check one web panel, or arrays of panels, by a method, and return the strength, verdict and working.

    The numbers are those of the method's calc sheet. Lengths are in mm, stresses in MPa, forces in kN, moments in
    kNm and angles in degrees. With `units="US"` they are in inches, ksi, kip, kip-ft and degrees.

    - `method`: a name such as "cardiff", "hoglund", "en1993" or "aisc".
    - `a`: the clear length between transverse stiffeners. None means no stiffeners, where the method allows that.
    - `hw`, `tw`: the web's clear depth and its thickness.
    - `bf`, `tf`: the compression flange's width and thickness. The tension flange is the same, unless `bf_t`,
      `tf_t` or `fyf_t` is given.
    - `fyw`, `fyf`: the yield stresses of the web and of the flanges.
    - `E`: Young's modulus. None gives the method's default.
    - `options`: any other input of the calc sheet, such as the design shear `V_Ed`, the design moment `M_Ed` and
      the partial factor `gamma_m`. docs/functions.md describes them.

    Any number may be a list or an array. They broadcast as in numpy, and each result has their shape. Raises
    InputError for an unknown method or option, and for the first panel that has no result.

    >>> result = calculate("cardiff", 1500, 1000, 6, 300, 20, 355, 355, V_Ed=500)
    >>> round(result.V_ult, 1), result.status, round(result.steps["theta"], 2)
    (741.9, 'PASS', 22.46)
    >>> calculate("cardiff", 1500, 1000, 6, 300, 20, 355, 355, V_Ed=[500, 800]).status.tolist()
    ['PASS', 'FAIL']
    """
    chosen = registry.find(method)
    plan, keys = _plan(chosen)
    given = dict(zip((*PANEL, "E"), (a, hw, tw, bf, tf, fyw, fyf, E), strict=True)) | options
    # Lists stay as objects, so that True or None in one is not turned into a number.
    arrays = {
        name: np.asarray(value, dtype=object if isinstance(value, list | tuple) else None)
        for name, value in given.items()
        if value is not None
    }
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise InputError(f"The arrays do not broadcast: {shapes}. Give them one shape.") from None
    entries = {name: np.broadcast_to(x, shape).ravel() if x.ndim else x.item() for name, x in arrays.items()}
    run = plan.run(entries, read_system(units))

    def where(at: int) -> str:
        return f"{list(map(int, np.unravel_index(at, shape)))}: " if shape else ""

    def shaped(values: Any) -> Any:
        return values.reshape(shape) if shape else values.item()

    def listed(check: Check) -> CheckResult:
        state, factor = run[check.shown["state"]], check.unit.factor(run.system)
        done = (state == "PASS") | (state == "FAIL")
        demand, resistance, U = (
            shaped(np.where(done, run[check.shown[key]] / size, np.nan))
            for key, size in (("demand", factor), ("resistance", factor), ("utilisation", 1))
        )
        unit = check.unit.label(run.system)
        return CheckResult(demand, resistance, unit, U, shaped(state), check.clause, check.needs)

    if run.errors:
        first = min(run.errors)
        raise InputError(where(first) + run.errors[first])
    results, notes = chosen.results, run.warnings()
    for check in [check for check in chosen.checks if check.rule]:
        for at in np.flatnonzero(run[check.shown["state"]] == NOT_CHECKED).tolist():
            notes.setdefault(at, []).append(f"Not checked: {check.omission}.")
    return Calculation(
        shaped(run.shown(results["V_ult"])),
        shaped(run[results["utilisation"]]),
        shaped(run[results["status"]]),
        {key: shaped(run.shown(chosen.trace.steps[key])) for key in keys},
        tuple(where(at) + text for at in sorted(notes) for text in notes[at]),
        shaped(np.array(chosen.omissions(run), dtype=str)),
        {check.name: listed(check) for check in chosen.checks},
    )


def check_girder(block: str | os.PathLike[str] | Iterable[Iterable[object]]) -> GirderResult:
    """Check a whole girder, after choosing any size that is `auto`, and return its verdict, checks and forces.

    `block` is the path of a workbook or a CSV file, or a list of rows with None for a blank cell. It holds the
    titled tables that docs/girder-block.md describes. Raises InputError, which names the cell and the remedy.

    The result is in the girder's units: positions in m, forces in kN, moments in kNm, sizes and deflections in mm,
    and mass in kg; or with `units` US in the Setup, ft, kip, kip-ft, in and lb. Sagging moments, downward
    deflections and upward reactions are positive. Its attributes are:

    - `status`: PASS, FAIL or NO LOAD. It does not cover what `not_checked` lists.
    - `utilisation`: the governing check's ratio of demand to resistance. It is above 1 exactly when the status is FAIL.
    - `not_checked`, `warnings`, `not_read` and `notes`: lists of text that belong beside the verdict.
    - `checks`: every check at every place, each with `check`, `place`, `x` (from and to), `combination`, `demand`,
      `resistance`, `unit`, `utilisation`, `status`, `clause` and `note`. A number that does not exist is None.
    - `envelopes`: by name, for "strength" and for each unfactored action and vehicle, the lists `x`, `V_max`, `V_min`,
      `M_max`, `M_min`, `w_max` and `w_min`. Where a force jumps, its position comes twice.
    - `reactions`: by the same names, the lists `x`, `R_max` and `R_min`, with an item for each support.
    - `camber`: the lists `x` and `w`, which is the deflection under all permanent loads.
    - `buckling_factor`: the least factor on a strength combination at elastic lateral buckling, or None.
    - `mass`: the mass of the plates, and of the stiffeners that have a size.
    - `rating`: with `rate` yes in the Setup, the `factor` on the variable loads at which the first `check` fails, its
      `place`, and AASHTO's `inventory` and `operating` factors. Otherwise None.
    - `units`: the name of each unit.
    - `girder`: the block as it was checked, as rows that give the same result. No size in it is `auto`.
    - `plates`: the list of plates, each with `part`, `count`, `length`, `width`, `thickness`, `grade` and `mass`.
    - `design`: None, or where sizes were `auto`: `optimal`, `summary`, `checked` and `depths`, which
      docs/girder-design.md explains.

    `to_json()` returns the same as text. A table of Forces gives no deflections, reactions or camber.

    >>> result = check_girder([
    ...     ["Setup"], ["code", "en1993"], ["self weight", "no"],
    ...     ["Supports"], ["x"], [0], [20],
    ...     ["Sections"], ["hw", "tw", "bf", "tf", "grade"], [800, 12, 300, 25, "S235"],
    ...     ["Restraints"], ["x", "to", "spacing", "flange"], [0, 20, "continuous", "top"],
    ...     ["Loads"], ["action", "w"], ["dead", 10], ["imposed", 11],
    ... ])
    >>> result.status, round(result.utilisation, 3), round(max(result.envelopes["strength"].M_max))
    ('PASS', 0.787, 1500)
    """
    # These take longer to import than the rest of the package.
    from xlgirder.girder.inputs.block.finding import from_rows
    from xlgirder.girder.inputs.request import Request
    from xlgirder.girder.job import Job
    from xlgirder.remedies import from_a_button

    # A caller has no flags to give, so remedies are worded as for the ribbon.
    with from_a_button():
        source = Path(block) if isinstance(block, str | os.PathLike) else from_rows(block, "The block")
        return Job(Request(source)).data
