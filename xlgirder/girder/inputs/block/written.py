"""Writing a checked girder back as rows of input tables, which give the same result when they are read again."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from xlgirder.calc.entries import Entry
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.girder.inputs import description
from xlgirder.girder.inputs.block import fields, vehicles
from xlgirder.girder.inputs.description import Description
from xlgirder.girder.inputs.forces.lines import Forces
from xlgirder.girder.longitudinals import Flat
from xlgirder.girder.model import FLANGES, Load, Restraint, Stiffener
from xlgirder.tables.headers import bare_name, key
from xlgirder.tables.numbers import Notation, shown_unit
from xlgirder.tables.table import text_of
from xlgirder.tables.units import unit_name
from xlgirder.xlsx.reader import Cell, Labelled

Rows = list[list[Entry]]
Cells = Mapping[str, Entry]


def _table(kind: fields.Kind, rows: Iterable[Cells], system: System) -> Rows:
    """Return the rows of cells for one input table: its title, its headers, its `rows` and a blank row.

    Columns that are empty in every row are left out. With no rows, the result is an empty list.
    """
    listed = list(rows)
    used = [field for field in kind.fields if any(row.get(field.name) not in (None, "") for row in listed)]
    body: Rows = [[_plain(row.get(field.name)) for field in used] for row in listed]
    return [[kind.title], [field.header(system) for field in used], *body, []] if listed else []


def _plain(entry: Entry) -> Entry:
    return float(entry) if isinstance(entry, float | int) else entry or None


def _supports(described: Description) -> list[Cells]:
    hinges, found = {*(described.hinges or ())}, []
    for one in described.supports or ():
        kind = fields.FIXED if one.fixed else fields.BOTH if one.x in hinges else fields.SUPPORT
        found.append((one.x, {"kind": kind, "bearing length": one.length, "reaction": one.reaction}))
    found += [(x, {"kind": fields.HINGE}) for x in hinges.difference(x for x, _ in found)]
    return [{"x": x, **cells} for x, cells in sorted(found, key=lambda pair: pair[0])]


def _restraint(one: Restraint) -> Cells:
    along: Cells = {"to": one.end, "spacing": fields.CONTINUOUS} if one.end > one.start else {}
    return {"x": one.start, **along, "flange": "both" if one.flanges == FLANGES else one.flanges[0]}


def _stiffener(one: Stiffener) -> Cells:
    return {name: getattr(one, name) for name in ("x", "kind", "bt", "tp", "fys", "clip", "weld")}


def _flat(one: Flat) -> Cells:
    return {"from": one.start, "to": one.end} | {name: getattr(one, name) for name in Flat._fields[2:]}


def _action(load: Load) -> Cells:
    shared: Cells = {"action": f"{load.action}: {load.case}" if load.case else load.action, "x": load.x}
    if load.to is not None:
        own: Cells = {"to": load.to, "w": load.w, "w_end": None if load.w_end == load.w else load.w_end}
    else:
        force = load.force if load.force or load.length is not None or not load.moment else None
        own = {"force": force, "moment": load.moment or None, "bearing length": load.length}
    return {**shared, **own, "flange": load.level}


def _pressing(load: description.Load) -> Cells:
    return {"x": load.x, "force": load.force, "bearing length": load.length, "flange": load.flange}


def _as_typed(cell: Cell, notation: Notation | None = None) -> Entry:
    """Return a cell as a number, a text or None. A unit that its number format shows is kept, as in "5 kN".

    If `notation` is given, a text such as "1,5" is read as a number with that decimal mark.
    """
    if isinstance(cell, Labelled) and (unit := shown_unit(cell)) and unit_name(unit):
        return f"{text_of(cell)} {unit_name(unit)}"
    if notation and isinstance(cell, str):
        with suppress(InputError):
            number, unit = notation.read(text_of(cell))
            return text_of(cell) if unit else number
    return float(cell) if isinstance(cell, float) else text_of(cell) or None


def _forces(forces: Forces, renamed: Collection[str]) -> Rows:
    """Return a table of forces as rows of cells to write out: its heading, and the rows of the checked load cases.

    The headers in `renamed`, which the user mapped with --column, are replaced by their standard names.
    """
    records, table, layout = forces.records, forces.as_checked(), forces.records.layout
    found: Rows = [list(map(_as_typed, row)) for row in table.rows[: layout.first]]
    header = found[layout.header]
    theirs = {key(bare_name(text)) for text in renamed}
    for heading in (
        one for one in layout.headings if one.at < len(header) and key(bare_name(one.text)) in theirs
    ):
        unit = f" ({unit_name(heading.unit)})" if heading.unit and unit_name(heading.unit) else ""
        header[heading.at] = f"{heading.column.name}{unit}" if heading.column else f"{heading.text} (ignore)"
    numeric = {one.at for one in layout.headings if one.column and one.column.unit is not None}
    for row in table.rows[layout.first :]:
        found.append(
            [_as_typed(cell, records.notation if at in numeric else None) for at, cell in enumerate(row)]
        )
    return found


class Written(NamedTuple):
    """A girder's description as it was read, with the command line's changes, ready to be written as input tables."""

    system: System
    setup: Cells
    described: Description
    #: The header and the rows of the Sections. There are none where a table of forces gives the sections.
    sections: Rows
    actions: Sequence[Load] = ()
    forces: Forces | None = None
    #: The headers in the table of forces that --column renamed.
    renamed: Collection[str] = ()

    def rows(self, stiffeners: Sequence[Stiffener]) -> Rows:
        """Return the rows of the input tables, with these stiffeners in place of those that were given."""
        described, system = self.described, self.system
        loads = [*map(_action, self.actions), *map(_pressing, described.loads)]
        found: Rows = [[fields.SETUP], *([name, value] for name, value in self.setup.items()), []]
        found += _table(fields.SUPPORTS, _supports(described), system)
        if self.sections:
            found += [[fields.SECTIONS.title], *self.sections, []]
        found += _table(fields.RESTRAINTS, map(_restraint, described.restraints or ()), system)
        found += _table(fields.STIFFENERS, map(_stiffener, stiffeners), system)
        found += _table(fields.LONGITUDINALS, map(_flat, described.flats), system)
        found += _table(fields.LOADS, loads, system)
        found += _table(fields.VEHICLES, map(vehicles.written, described.vehicles or ()), system)
        if self.forces:
            found += [[fields.FORCES], *_forces(self.forces, self.renamed), []]
        return found[:-1]
