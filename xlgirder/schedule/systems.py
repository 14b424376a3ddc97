"""Deciding whether a schedule is in SI or US units, when the user has not said.

The choice matters for safety: a load in kips that is read as kilonewtons is far too small.
"""

from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.tables.records import Records
from xlgirder.tables.table import remedy

_WORDS = {"SI": "mm, MPa, kN and kNm", "US": "inches, ksi, kip and kip-ft"}


def implied_system(records: Records) -> System:
    """Return "US" or "SI", whichever suits the units that a table states and the sizes of its other numbers.

    A table that states no US unit is SI. Raises InputError if the columns with no unit could be in either system.
    """
    headings = (*records.headings.values(), *records.fixed.values())
    sized = [(h, h.column) for h in headings if h.column and h.column.unit != h.column.us_unit]
    headed = [heading.unit.us for heading, _ in sized if heading.unit]
    headed += [heading.unit.us for heading in records.replaced.values() if heading.unit]
    in_us = headed + [units[0].us for h, _ in sized if not h.unit and (units := records.cell_units(h))]
    if not any(in_us):
        return "SI"
    bare = [
        (h, column, size) for h, column in sized if not h.unit and (size := records.greatest(h)) is not None
    ]
    if not bare:
        return "US" if headed and all(headed) else "SI"
    names = ", ".join(f"'{heading.text}'" for heading, _, _ in bare)
    only_si, only_us = (
        any(
            c.is_usual(size, c.unit_for(us)) and not c.is_usual(size, c.unit_for(not us))
            for _, c, size in bare
        )
        for us in (False, True)
    )
    all_set = all(heading in records.fixed.values() for heading, _, _ in bare)
    system: System
    if all(in_us) and not only_si and (only_us or all_set):
        system = "US"
    elif not only_us and (not all(in_us) or (len(in_us) <= len(bare) and only_si)):
        system = "SI"
    else:
        raise InputError(
            f"{records.table.place(records.header_number)}: no unit is stated for {names}, and other columns are "
            "in US units. "
            + remedy("Write each unit in brackets after its header", "--units US or --units SI")
        )
    records.notes.append(f"With no unit stated, these are read in {_WORDS[system]}: {names}.")
    return system
