"""The checks of a girder, listed by design code.

To add a check, write a function that takes a `Layout` (the girder with its panels and forces), and list it here.
"""

from collections.abc import Callable, Iterable

from xlgirder.girder.checks.bearings import concentrated_forces
from xlgirder.girder.checks.fatigue import fatigue_details
from xlgirder.girder.checks.lateral import lateral_buckling
from xlgirder.girder.checks.layout import Layout
from xlgirder.girder.checks.limits import deflection, overall_depth
from xlgirder.girder.checks.line_loads import heavy_line_loads
from xlgirder.girder.checks.panels import flange_welds, service, shear_lag, stiffener_welds, webs
from xlgirder.girder.checks.wheels import sideways_deflection, sideways_force, under_wheels
from xlgirder.girder.checks.workings import Finding, Trials

#: A check yields calc sheet inputs to run (`Trials`), or finished results that need no calc sheet (`Finding`).
Check = Callable[[Layout], Iterable[Trials | Finding]]

_OF_WHEELS = (under_wheels, sideways_force, sideways_deflection)
_ANY_METHOD: tuple[Check, ...] = (webs, deflection, overall_depth, *_OF_WHEELS)
_STEEL_CODE = (
    *_ANY_METHOD,
    flange_welds,
    stiffener_welds,
    lateral_buckling,
    concentrated_forces,
    fatigue_details,
)
_BY_CODE: dict[str, tuple[Check, ...]] = {
    "en1993": (*_STEEL_CODE, shear_lag, service, heavy_line_loads),
    "aisc": _STEEL_CODE,
    "aashto": (*_STEEL_CODE, service),
}


def checks_of(method: str) -> tuple[Check, ...]:
    """Return the functions that check a girder by the method of this name.

    Only the three steel codes check welds, bearings, lateral buckling and fatigue.
    """
    return _BY_CODE.get(method, _ANY_METHOD)
