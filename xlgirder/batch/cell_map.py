"""Finding the cells of an office's workbook that hold inputs and results, by defined names or a mapping file."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from xlgirder.calc.entries import Entry
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.files import read_whole
from xlgirder.methods import registry
from xlgirder.schedule.columns import TITLES, columns, inputs, vocabulary
from xlgirder.tables.delimited import decode
from xlgirder.tables.headers import key, stated_unit
from xlgirder.tables.units import Unit, find_unit
from xlgirder.xlsx import Address
from xlgirder.xlsx.cells import cell_name, parse_area
from xlgirder.xlsx.package import Name, Package
from xlgirder.xlsx.reader import Cell, Reader

RESULTS = ("V_ult", "utilisation", "status", "mode", "notes", "not_checked")
TEXTS = (*TITLES, "id", "case", "method", "units", "remarks")
_PREFIX = re.compile(r"(in|out|title)_(.+)", re.IGNORECASE)
_LINE = re.compile(r'"?(.+?)"?\s*[=,;\t:]\s*"?(.+?)"?[,;\s]*')

#: A line of a mapping file: its place, its name and its cell.
Line = tuple[str, str, str]


class Target(NamedTuple):
    """A cell of an office's workbook, and the input or result that it holds.

    `label` is the name as the user wrote it, and `name` is ours. `kind` is "input", "result", "step" of the
    working, "text" of the title block, "column" for a schedule's column that no method reads (such as the grade),
    or "extra" for a name that is not known. `unit` is set only if the name or the mapping states a unit.
    """

    label: str
    kind: str
    name: str
    address: Address
    unit: Unit | None = None


def unit_size(name: str, system: System) -> float:
    """Return the size in N and mm of the default unit of a schedule's column, such as 1000 for V_Ed in SI (kN)."""
    column = columns()[name]
    unit = find_unit((column.us_unit if system == "US" else column.unit) or "")
    return unit.size if unit else 1.0


def in_system(target: Target, value: Entry, system: System) -> Entry:
    """Return the `value` of a form's cell, converted to the default unit of `system`, which is SI or US.

    It is converted only if the mapping file gives the cell its own unit, as "hw (m)" does.
    """
    if not target.unit or not isinstance(value, float):
        return value
    return float(f"{value * target.unit.size / unit_size(target.name, system):.15g}")


@cache
def _steps() -> set[str]:
    return {name for method in registry.methods().values() for name in method.trace.steps}


@lru_cache(maxsize=4096)
def _target(label: str, address: Address, with_unit: bool) -> Target:
    prefixed = _PREFIX.fullmatch(label)
    prefix, written = (prefixed[1].lower(), prefixed[2]) if prefixed else ("", label)
    # In a defined name, gamma_m and tau_m do not end in a unit.
    name, unit = stated_unit(written) if with_unit and re.search(r"[(\[]", written) else (written, None)
    name = name.strip()
    results = {key(result): result for result in RESULTS} | {"utilization": "utilisation"}
    if prefix in ("", "out") and key(name) in results:
        return Target(label, "result", results[key(name)], address, unit)
    if prefix == "out" and name in _steps():
        return Target(label, "step", name, address, unit)
    match = vocabulary().match(name)
    if match and match.unknown:
        raise InputError(f"'{match.unknown}' is not a known unit, in the mapping of '{label}'. Correct it.")
    if match and match.column.name in TEXTS:
        return Target(label, "text", match.column.name, address)
    if match and match.column.name in inputs() and prefix in ("", "in"):
        return Target(label, "input", match.column.name, address, unit or match.unit)
    if match and prefix != "out" and match.column.name not in inputs():
        return Target(label, "column", match.column.name, address, unit or match.unit)
    if key(name) == "remarks":
        return Target(label, "text", "remarks", address)
    return Target(label, "extra", name if prefix != "out" else "", address)


def read_mapping(path: Path) -> list[Line]:
    """Return a (place, name, cell) tuple for each line of a mapping file, such as `hw (m) = Calc!B4`.

    A mapping file says which cell of an office's workbook holds each input or result. The place is the file and line
    number, for messages. A CSV file of two columns is read too.
    """
    data = read_whole(path, 10**6)
    try:
        if data.startswith(b"PK"):
            raise InputError("A mapping is a text file, with lines such as hw = Calc!B4.")
        text = decode(data)[0]
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    found = []
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if not line.strip(",;") or line.startswith(("#", "sep=")):
            continue
        parts = _LINE.fullmatch(line)
        if not parts:
            raise InputError(
                f"{path}, line {number}: '{line}' is not understood. Write it like hw = Calc!B4."
            )
        if key(parts[2]) != "cell":
            found.append((f"{path}, line {number}", parts[1], parts[2]))
    return found


def _mapped(package: Package, mapping: list[Line]) -> Iterator[Target]:
    names = {name.name.casefold(): name.refers_to for name in package.names()}
    first = next((sheet for sheet in package.sheets if not sheet.hidden), package.sheets[0])
    for place, label, cell in mapping:
        area = parse_area(cell)
        title, _, on_sheet = cell.rpartition("!")
        reference = cell if title[:1] in ("", "'") else "'{}'!{}".format(title.replace("'", "''"), on_sheet)
        address = (
            (first.name, cell_name(area[:2]))
            if area
            else package.address(names.get(cell.casefold(), reference))
        )
        if not address:
            sheets = ", ".join(f"'{sheet.name}'" for sheet in package.sheets)
            raise InputError(
                f"{place}: '{cell}' is not a cell or a defined name of the workbook. Write it like "
                f"{first.name}!B4. The sheets are {sheets}."
            )
        target = _target(label, address, with_unit=True)
        yield target._replace(label=f"{label} ({place})")


def made_with(reader: Reader, names: list[Name]) -> dict[str, Cell]:
    """Return the "method", "units" and "format" that an xlgirder calc sheet records, or {} for any other workbook."""
    ours = {
        name.name: reader.package.address(name.refers_to)
        for name in names
        if name.name.startswith("xlgirder_")
    }
    return {name.removeprefix("xlgirder_"): reader.cell(address) for name, address in ours.items() if address}


def find_targets(package: Package, mapping: list[Line], names: list[Name]) -> tuple[list[Target], list[str]]:
    """Return a list of the cells of a workbook that hold inputs, results or titles, and a list of remarks for the user.

    The cells are found by defined names such as in_hw, and by the lines of the `mapping` file, which override a name
    of the same cell. There is a remark for each such name that refers to no cell. Raises InputError if one cell has
    two meanings.
    """
    mapped = list(_mapped(package, mapping)) if mapping else []
    targets: dict[Address, Target] = {}
    remarks = []
    named = []
    for name in names:
        address = package.address(name.refers_to)
        if not address and _PREFIX.fullmatch(name.name):
            remarks.append(f"The name {name.name} refers to {name.refers_to}, which is not a cell.")
        elif address and all(address != target.address for target in mapped):
            target = _target(name.name, address, with_unit=False)
            if _PREFIX.fullmatch(name.name) or (target.name in TITLES and len(name.name) > 2):
                named.append(target)
    for target in (*mapped, *named):
        other = targets.setdefault(target.address, target)
        if (other.kind, other.name) != (target.kind, target.name) and target.kind != "extra":
            if other.kind != "extra":
                cell = "!".join(target.address)
                raise InputError(
                    f"{other.label} and {target.label} are both the cell {cell}. Keep one name for it."
                )
            targets[target.address] = target
    return list(targets.values()), remarks
