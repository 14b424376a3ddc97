"""The worksheet function GIRDER_COMPARE, a table of one panel's ultimate shear by each hand method and design code."""

import math
import textwrap

from xlgirder.calc import KN, PANEL_ARGUMENTS, Example
from xlgirder.calc.inputs import UNITS, read_system
from xlgirder.calc.units import System
from xlgirder.methods import comparison
from xlgirder.methods.cardiff.declarations import VULT, WORKED, WORKED_PANEL
from xlgirder.udfs.cells import Answer, Cell, FailedCellError, Given, single
from xlgirder.udfs.errors import CellError
from xlgirder.udfs.function import Argument, WorksheetFunction, arguments_of, options_argument
from xlgirder.udfs.options import read_options

#: Excel takes no longer text in an array from VBA.
_LONGEST_CELL = 255
_OPTIONS = {name: declared.help() for name, declared in (comparison.options() | {UNITS.name: UNITS}).items()}
_OPTIONS["material"] = (
    "steel or aluminium, which decides the methods. Blank: found from E or series, or else steel."
)


def _compare(*cells: Given) -> comparison.Comparison:
    entries = {name: single(cell, name) for name, cell in zip(PANEL_ARGUMENTS[:-1], cells, strict=False)}
    entries |= read_options(cells[-1], _OPTIONS)
    for name, entry in entries.items():
        if isinstance(entry, CellError):
            raise FailedCellError(name, entry)
    system = read_system(entries.pop(UNITS.name, None))
    return comparison.compare(entries, system)


def headings(system: System) -> list[str]:
    """Return the headings of GIRDER_COMPARE's table, in SI or US units."""
    return ["Method", f"V_ult ({KN.label(system)})", "In range", "Settings", "Notes"]


def _table(*cells: Given) -> Answer:
    found = _compare(*cells)
    unit = KN.label(found.system)
    table: list[list[Cell]] = [list(headings(found.system))]
    for row in found.rows:
        factored = [] if math.isnan(row.V_Rd) else [f"With its own factor: {row.V_Rd:.1f} {unit}."]
        notes = " ".join([row.error, *factored, *row.warnings])
        table.append(
            [
                row.name,
                CellError("#N/A" if row.missing else "#NUM!", row.error) if row.error else row.V_ult,
                row.in_range,
                "; ".join(row.settings + row.ignoring),
                textwrap.shorten(notes, _LONGEST_CELL, placeholder=" (more in GIRDER_NOTES)"),
            ]
        )
    return table


def _notes(*cells: Given) -> list[str]:
    rows = _compare(*cells).rows
    errors = [f"Error: {row.name}: {row.error}" for row in rows if row.error]
    return errors + [f"Warning: {row.name}: {text}" for row in rows for text in row.warnings]


WORKSHEET_FUNCTIONS = (
    WorksheetFunction(
        "GIRDER_COMPARE",
        "Every hand method and code for one panel, as a table: its ultimate shear in kN without bending or "
        "safety factor, and whether the panel is in its range. An option goes to each method that has it.",
        (
            *arguments_of(VULT)[:-2],
            Argument("E", "Modulus of elasticity, MPa (US: ksi). Blank: each method's own default.", True),
            options_argument(list(_OPTIONS)),
        ),
        "Each method's own source",
        Example(WORKED_PANEL, 741.9, f"Cardiff at its design angle. {WORKED}", 1e-4, at=(1, 1)),
        _table,
        _notes,
        tuple(_OPTIONS.items()),
    ),
)
