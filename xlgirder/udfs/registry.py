"""Every worksheet function: those that methods declare, and the `WORKSHEET_FUNCTIONS` of this package."""

import sys
from functools import cache

from xlgirder.methods import registry
from xlgirder.udfs.function import WorksheetFunction, from_declaration


@cache
def functions() -> dict[str, WorksheetFunction]:
    """Return every worksheet function by its name, in alphabetical order."""
    found = list(map(from_declaration, registry.functions().values()))
    found += registry.declared(sys.modules["xlgirder.udfs"], "WORKSHEET_FUNCTIONS")
    return {function.name: function for function in sorted(found, key=lambda function: function.name)}
