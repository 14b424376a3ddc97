"""Lists every worksheet function, by its name and under headings for the engineer's tasks, such as "Find a size".

The functions are those that the design methods declare, and the `WORKSHEET_FUNCTIONS` of this package's modules. The
reference and the self-test list them by task.
"""

import sys
from fnmatch import fnmatchcase
from functools import cache

from xlgirder.methods import registry
from xlgirder.udfs.function import WorksheetFunction, from_declaration

#: The heading of each task, with patterns for the names of its functions. A function is listed under the first task
#: that has a matching pattern. Within a task, the functions are in the order of the patterns.
_TASKS = {
    "The three main functions": ("CARDIFF_VULT", "INTERACTION_POINT", "HOGLUND_RHO"),
    "Check a whole girder": ("MEMBER_UTILISATION", "MEMBER_CHECKS", "MEMBER_*"),
    "Check a panel by any method": ("GIRDER_CHECKS", "GIRDER_UTILISATION", "GIRDER_*"),
    "Find a size": ("MAX_*", "MIN_*"),
    "Shear by a design code": ("*_VBRD", "*_VRD", "*_VN"),
    "Bending by a design code": ("*_MBRD", "*_MRD", "*_MN"),
    "Stiffeners, concentrated loads and welds": (
        "*_STIFFENER",
        "*_END_POST",
        "CONCENTRATED_LOAD",
        "*_FRD",
        "*_RN",
        "*WELD*",
        "MAI_STIFFENER_*",
    ),
    "Fatigue": ("FATIGUE_*",),
    "Buckling, post-buckling and collapse analysis": (
        "PLATE_*",
        "SHEAR_BUCKLING_K",
        "SHEAR_CRITICAL_STRESS",
        "BREDT_*",
        "POSTBUCKLING_*",
        "COLLAPSE_*",
    ),
    "Shear by a research method": ("*_VULT", "HOGLUND_*", "CARDIFF_COEFFICIENTS"),
    "Shear with bending by a research method": ("CARDIFF_*", "INTERACTION_*", "BASLER_*"),
    "Webs in service": ("*",),
}


@cache
def functions() -> dict[str, WorksheetFunction]:
    """Return every worksheet function by its name, in alphabetical order."""
    found = list(map(from_declaration, registry.functions().values()))
    found += registry.declared(sys.modules["xlgirder.udfs"], "WORKSHEET_FUNCTIONS")
    return {function.name: function for function in sorted(found, key=lambda function: function.name)}


@cache
def by_task() -> dict[str, list[WorksheetFunction]]:
    """Return the worksheet functions under the heading of each task, such as "Find a size". Each is listed once."""
    left, found = dict(functions()), {}
    for task, patterns in _TASKS.items():
        found[task] = [left.pop(name) for one in patterns for name in list(left) if fnmatchcase(name, one)]
    return found
