"""The shear and the moment that each panel could carry, for the table of panels and the diagrams."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from xlgirder.calc import Method
from xlgirder.calc.entries import Numbers
from xlgirder.calc.plan import Plan, inputs_of
from xlgirder.calc.units import System
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.checks.panels import HOGGING
from xlgirder.girder.checks.workings import Worked, Working, columns
from xlgirder.girder.model import size

_HALVINGS = 20


class Shear(NamedTuple):
    """The greatest design shear on one cross-section of a panel, and the greatest shear that would pass there."""

    V_Ed: float
    V_Rd: float


class Resistance(NamedTuple):
    """The shear and bending resistances of one panel, in the girder's units, for each cross-section within it."""

    #: By the number of each section. A resistance allows for the moment that acts with the shear.
    shears: dict[int, Shear]
    #: The bending resistance without shear, by the number of each section and whether the moment hogs.
    M: dict[tuple[int, bool], float]

    @property
    def V(self) -> float:
        """The panel's shear resistance, on the cross-section that carries its greatest design shear."""
        return max(self.shears.values(), key=lambda one: (one.V_Ed, -one.V_Rd)).V_Rd


@cache
def _under_shear(method: Method) -> Plan:
    """Return a compiled calculation that gives the utilisation of each of the method's checks that depend on the shear.

    Limits on sizes are left out.
    """
    ratios = [check.counted for check in method.checks if not check.rule]
    return Plan(method.trace, [ratio for ratio in ratios if "V_Ed" in inputs_of([ratio])], warnings=False)


def _shears(method: Method, workings: Sequence[Working], system: System) -> Numbers:
    """Return the greatest design shear that would pass, for each of several sets of panel inputs.

    The moment and the other inputs stay as they are. The answer is found by bisection, and errs on the low side.
    """
    entries, plan = columns(workings), _under_shear(method)
    step = 1.5 * method.plan.run(entries, system).shown(method.results["V_ult"])
    low = np.zeros(len(step))
    for _ in range(_HALVINGS):
        step = step / 2
        run = plan.run({**entries, "V_Ed": low + step}, system)
        low = np.where(np.max([run[ratio] for ratio in plan.results], axis=0) <= 1, low + step, low)
    return low


def _under_greatest_shear(web: Sequence[Worked]) -> dict[int, list[Working]]:
    """Return a dict from the index of each cross-section in a panel to the sets of inputs that have its greatest shear.

    `web` holds the panel's calculations, each for one section under one set of forces.
    """
    by_section: dict[int, list[Working]] = {}
    for one in web:
        by_section.setdefault(one.working.section, []).append(one.working)
    for section, workings in by_section.items():
        greatest = max(size(one.entries, "V_Ed") for one in workings)
        by_section[section] = [one for one in workings if size(one.entries, "V_Ed") == greatest]
    return by_section


def resistances(result: Assessment) -> list[Resistance]:
    """Return the resistances of each panel of a checked girder, from left to right."""
    girder, webs = result.girder, [result.web(place) for place in result.layout.panels]
    sheared = [_under_greatest_shear(web) for web in webs]
    every = [one for by_section in sheared for own in by_section.values() for one in own]
    limits = iter(_shears(girder.method, every, girder.system).tolist())
    found = []
    for web, by_section in zip(webs, sheared, strict=True):
        shears = {
            section: Shear(size(own[0].entries, "V_Ed"), min(next(limits) for _ in own))
            for section, own in by_section.items()
        }
        moments = {
            (one.working.section, hogging): check.resistance
            for one in web
            for check in one.checks
            for hogging in (False, True)
            if check.name == "bending" and check.unit
            if girder.sections[one.working.section].symmetric or hogging == (HOGGING in one.working.remarks)
        }
        found.append(Resistance(shears, moments))
    return found
