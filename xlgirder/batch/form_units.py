"""Refusing an office's form that prints one unit beside a cell, when the cell would be filled in another unit.

Such a number would mislead both the reader and the form's formulas. A filled form is also refused if it would be read
back in other units.
"""

from collections.abc import Iterable, Iterator, Mapping

from xlgirder.batch.cell_map import Target
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.schedule.columns import columns
from xlgirder.tables.headers import stated_unit
from xlgirder.tables.units import Unit, find_unit, unit_name
from xlgirder.xlsx.cells import Position, position_of
from xlgirder.xlsx.reader import Cell, Reader


def _beside(cells: Mapping[Position, Cell], row: int, column: int) -> Iterator[Unit | None]:
    """Yield the unit, or None, that each text beside a form's cell states: first on its right, then on its left.

    A single letter, such as N, is skipped where it may be a symbol instead.
    """
    right = cells.get((row, column + 1))
    if isinstance(right, str) and (len(right) > 1 or not isinstance(cells.get((row, column + 2)), float)):
        yield find_unit(right)
    for at in range(column - 1, max(0, column - 4), -1):
        label = cells.get((row, at), "")
        if not isinstance(label, str) or isinstance(cells.get((row, at - 1)), float):
            return  # What follows another number may be that number's unit.
        text = label.rstrip(" :=")
        if len(text) > 1:
            yield find_unit(text) or (stated_unit(text)[1] if text[-1] in ")]" else None)


def mapped_units(targets: Iterable[Target], system: System) -> dict[str, str]:
    """Return the unit that each of a form's input cells is filled in, such as {"hw": "m", "tw": "mm"}."""
    units = ((t, columns()[t.name]) for t in targets if t.kind in ("input", "column"))
    return {
        t.name: unit_name(t.unit or column.unit_for(system == "US")) for t, column in units if column.unit
    }


def refuse_changed_units(filled: Mapping[str, str], targets: Iterable[Target], system: System) -> None:
    """Raise InputError if a form would be read in other units than those it was `filled` in.

    Otherwise an untouched cell would look like an edit.
    """
    for name, unit in mapped_units(targets, system).items():
        if filled.get(name, unit) != unit:
            raise InputError(
                f"Its {name} was filled in {filled[name]}, and would be read in {unit}. Give --map the file that "
                "it was filled with."
            )


def refuse_other_units(reader: Reader, targets: Iterable[Target], system: System) -> None:
    """Raise InputError if a form shows one unit beside a cell, and the cell would be filled in another unit.

    A cell whose unit is given in the mapping file is not checked.
    """
    faults = []
    sheets: dict[str, tuple[dict[Position, Cell], dict[Position, str]]] = {}
    for target in targets:
        column = columns().get("V_Ed" if target.name == "V_ult" else target.name)
        if target.unit or target.kind not in ("input", "column", "result") or not column or not column.unit:
            continue
        title, cell = target.address
        if title not in sheets:
            sheet = reader.package.sheet(title)
            sheets[title] = reader.cells(sheet), reader.format_labels(sheet)
        (cells, formats), position = sheets[title], position_of(cell)
        filled = column.unit_for(system == "US")
        found = (find_unit(formats.get(position, "")), *_beside(cells, *position))
        shown = [unit for unit in found if unit and unit.kind == filled.kind]
        if shown and not any(map(filled.equals, shown)) and not column.text_of_sizes:
            unit = unit_name(shown[0])
            faults.append(
                f"The form shows {unit} at {title}!{cell}, and {target.name} would be filled in {unit_name(filled)}. "
                f'In a file for --map, give the line "{target.name} ({unit}) = {title}!{cell}".'
            )
    if faults:
        other = "SI" if system == "US" else "US"
        raise InputError(
            "\n".join([*faults, f"If the whole form is in {other} units, give --units {other}."])
        )
