"""Refusing a table in which a column states no unit, and another column's unusual unit makes the default doubtful.

For example, if V is in MN, a column M with no unit may be in MNm rather than kNm. The user is asked to write the
unit. A column in tons is refused too if the table uses US units.
"""

from collections.abc import Iterator

from xlgirder.errors import InputError
from xlgirder.tables.grid import Grid
from xlgirder.tables.headers import Column
from xlgirder.tables.layout import Heading
from xlgirder.tables.units import FORCES, LENGTHS, LOADS, Unit, find_unit, moment_of, unit_name

_KILO = (find_unit("kN"), find_unit("kip"))


def _alike(stated: Unit, wanted: Unit) -> list[Unit]:
    """Return the units of the same kind as `wanted` that a table which uses the unit `stated` might also use.

    For example, a force in MN suggests a moment in MNm.
    """
    if stated.kind == wanted.kind:
        return [stated]
    if (stated.kind, wanted.kind) == ("force", "moment"):
        arms = [arm for arm in LENGTHS if arm.us == stated.us and (arm.size > 100 or stated.size < 5)]
        return [moment_of(stated, arm) for arm in reversed(arms)]
    if (stated.kind, wanted.kind) == ("moment", "force"):
        forces = [f for arm in reversed(LENGTHS) for f in FORCES if moment_of(f, arm).equals(stated)]
        return [force for force in forces if force in _KILO] or forces
    return []


def _rivals(records: Grid, heading: Heading, column: Column, us: bool) -> Iterator[tuple[Unit, Heading]]:
    """Yield each unit other than the default that the unitless column `heading` could be in, and the column behind it.

    For example, a column V in MN makes a column M yield MNm with the heading of V.
    """
    default = column.unit_for(us)
    replaced = [records.replaced[column.name]] if column.name in records.replaced else []
    for other in (*replaced, heading, *records.headings.values()):
        if not other.column or not other.column.unit:
            continue
        for stated in [other.unit] if other.unit else records.cell_units(other):
            if not stated.equals(other.column.unit_for(us)):
                yield from ((unit, other) for unit in _alike(stated, default) if not unit.equals(default))
            elif other in replaced:
                return


def _suits_all(records: Grid, unit: Unit) -> bool:
    """Return whether all the unitless columns of one kind of quantity would have ordinary values if read in `unit`.

    The kind is that of `unit`, such as length. The result is False if there is no such column.
    """
    bare = [(h, h.column) for h in records.headings.values() if h.column and h.column.unit and not h.unit]
    alike = [(h, column) for h, column in bare if column.units[0].kind == unit.kind]
    return bool(alike) and all(column.is_usual(records.greatest(h) or 0, unit) for h, column in alike)


def _refuse_tons(records: Grid, us: bool) -> None:
    """Raise InputError if a column is in tons and the table uses US units, where a ton has three meanings."""
    headings = [
        h for h in (*records.headings.values(), *records.fixed.values()) if h.column and h.column.unit
    ]
    units = [(h, unit) for h in headings for unit in ([h.unit] if h.unit else records.cell_units(h))]
    for heading, unit in units:
        if unit.ton and (us or any(other.us for _, other in units)):
            raise InputError(
                f"{records.table.place(records.header_number)}: the ton of '{heading.text}' is ambiguous among US "
                "units: it could be 2,000 lb, 2,240 lb or 1,000 kg. Convert it to kips, or write tonne if it is metric."
            )


def settle_bare(records: Grid, us: bool, declared: bool = False) -> None:
    """Raise InputError if a column states no unit, and its values would suit an unusual unit in another column.

    For example, with V in MN, an M with no unit could be in kNm or in MNm. A value from --set that is plausible only
    in the unusual unit is given that unit, with a note. Tons among US units are refused too. `us` is whether the
    table is in US units. `declared` is whether the user has chosen SI or US, so that the other system's default units
    are not suspected.
    """
    _refuse_tons(records, us)
    for name, heading in (*records.headings.items(), *records.fixed.items()):
        column = heading.column
        if not column or not column.unit or heading.unit:
            continue
        rivals = [
            (unit, other)
            for unit, other in _rivals(records, heading, column, us)
            if not (declared and unit.equals(column.unit_for(not us)))
        ]
        greatest = records.greatest(heading) if rivals else None
        for unit, other in rivals:
            if not greatest or not column.is_usual(greatest, unit):
                continue
            default = column.unit_for(us)
            either_way = column.is_usual(greatest, default)
            if (
                either_way
                and unit.kind not in LOADS
                and other.column != column
                and not _suits_all(records, unit)
            ):
                continue
            if name in records.fixed and not either_way:
                records.fixed[name] = heading._replace(unit=unit, origin=f"the column '{other.text}'")
                records.notes.append(
                    f"The value that is set for {name} is read in {unit_name(unit)}, as '{other.text}' is."
                )
                break
            like = "some of its cells are" if other is heading else f"'{other.text}' is"
            place = "after its value" if name in records.fixed else "in brackets after its header"
            raise InputError(
                f"{records.table.place(records.header_number)}: no unit is stated for '{heading.text}', which "
                f"could be in {unit_name(default)}, or in {unit_name(unit)} to go with how {like} given. "
                f"Write its unit {place}."
            )
