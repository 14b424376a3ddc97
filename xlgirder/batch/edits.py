"""Finding what was changed on a calc sheet since it was made."""

import math
from collections.abc import Iterable
from functools import cache

from xlgirder.batch import steel
from xlgirder.batch.readback import Row, Sheet
from xlgirder.calc import Method
from xlgirder.calc.entries import Entry, is_nan
from xlgirder.calc.inputs import read_system
from xlgirder.calc.plan import Plan
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.methods import registry
from xlgirder.schedule.columns import convert, inputs
from xlgirder.schedule.grades import find_grade
from xlgirder.tables.table import text_of

#: Each input of a flange, and the same input of the other flange.
OPPOSITE = {"bf": "bf_t", "tf": "tf_t", "fyf": "fyf_t", "bf_t": "bf", "tf_t": "tf", "fyf_t": "fyf"}


def system_of(row: Row) -> System:
    """Return the system of units, SI or US, that a schedule row states, or SI if it states none."""
    return read_system(row.get("units") or "SI")


def converted(row: Row, system: System) -> Row:
    """Return a copy of a schedule row with its inputs converted to `system`, which is SI or US."""
    source = system_of(row)
    return {name: convert(name, value, source, system) for name, value in row.items()} | {"units": system}


def equal(first: Entry, second: Entry) -> bool:
    """Return whether two values are the same, allowing for rounding in numbers."""
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second)
    return first == second


def method_of(row: Row) -> Method | None:
    """Return the design method that a schedule row names, or None if the name is blank or not known."""
    return registry.methods().get(text_of(row.get("method")))


@cache
def _defaults(method: Method, name: str) -> Plan:
    return Plan(method.trace, [], [method.trace.inputs[name]], warnings=False)


def in_use(row: Row, name: str) -> Entry:
    """Return the value that a schedule row's method uses for the input `name`.

    A blank gives the method's default, so that a calc sheet which shows the default does not look edited.
    """
    method, value = method_of(row), steel.in_use(row, name)
    declared = method.inputs.get(name) if method else None
    if method is None or declared is None:
        return value
    if value is None and callable(declared.default):
        plan = _defaults(method, name)
        run = plan.run({n: row.get(n) for n in plan.needed}, system_of(row))
        found: Entry = run.shown(method.trace.inputs[name]).tolist()[0]
        return None if is_nan(found) or found == "" else found
    try:
        number, word = declared.read(value, system_of(row), needed=False)
    except InputError:
        return value
    return (word or None) if math.isnan(number) else number


def differences(new: Row, old: Row, names: Iterable[str]) -> Row:
    """Return a dict from name to new value for each input in `names` that differs between two schedule rows.

    A blank and its default count as equal. The rows `new` and `old` must be in the same units.
    """
    method = method_of(old)
    return {
        name: new.get(name)
        for name in names
        if name in inputs()
        and (method is None or name in method.inputs or old.get(name) is not None)
        and not equal(new.get(name), old.get(name))
        and not equal(in_use(old | new, name), in_use(old, name))
    }


def as_shown(sheet: Sheet, system: System) -> Row:
    """Return a dict of the inputs that a calc sheet shows, by name, converted to `system`, which is SI or US."""
    row = {name: value for name, value in sheet.row.items() if name in inputs()}
    return converted(row | {"units": sheet.system or "SI"}, system)


def _from_steel(sheet: Sheet, cell: str, row: Row, rule: str) -> Row | None:
    """Return a dict of the plates' yield stresses, such as fyw and fyf, that a form's cell `fy` or `grade` gives.

    A grade's stresses are for the thicknesses in the schedule `row`. The result is None if the cell holds neither a
    yield stress nor a grade that covers those thicknesses.
    """
    value, system = sheet.row[cell], system_of(row)
    names = steel.covered(cell, sheet.row)
    if cell == "fy" and isinstance(value, float):
        return dict.fromkeys(names, convert("fyw", value, sheet.system or "SI", system))
    thicknesses = {name: steel.in_use(row, steel.PLATES[name][1]) for name in names}
    found: Row = {name: steel.stress_of(text_of(value), rule, t, system) for name, t in thicknesses.items()}
    return None if None in found.values() else found


def _shows_another_steel(sheet: Sheet, cell: str, base: Row) -> bool:
    value, names = sheet.row[cell], steel.covered(cell, sheet.row)
    if isinstance(value, str) and find_grade(value, "EN1993"):
        return not all(steel.fits(value, base, name, system_of(base)) for name in names)
    shown = _from_steel(sheet, cell, base, "EN1993") or {}
    return any(not equal(stress, steel.in_use(base, name)) for name, stress in shown.items())


def edits_of(sheet: Sheet, base: Row, rule: str) -> tuple[Row, list[str]]:
    """Return a dict of the inputs on a calc sheet that differ from the schedule row `base`, and a list of messages.

    The dict has the sheet's values, in that row's units. There is a message for each change that cannot be carried
    into a schedule. `rule` is the standard that gives a grade's yield stress, "EN1993" or "EN10025".
    """
    shown = as_shown(sheet, system_of(base))
    edits = differences(shown, base, shown)
    faults = []
    if sheet.origin is None:
        faults = [
            f"{sheet.place} shows {cell} = {text_of(sheet.row[cell])}, which is not the schedule's steel. It "
            "may be left over from the template, so it is not taken. Correct the schedule, or fill again."
            for cell in steel.CELLS
            if cell in sheet.row and _shows_another_steel(sheet, cell, base)
        ]
    written = sheet.origin.cells if sheet.origin else {}
    # A number overrides a grade, and a plate's own cell overrides both.
    for cell in sorted(written.keys() & sheet.row.keys(), key=lambda name: (name != "fy", name)):
        if equal(sheet.row[cell], written[cell]) or text_of(sheet.row[cell]) == text_of(written[cell]):
            continue
        strengths = _from_steel(sheet, cell, base | edits, rule) if cell in steel.CELLS else None
        if strengths is None:
            faults.append(
                f"{sheet.place}: {cell} was changed to '{text_of(sheet.row[cell])}', which cannot be carried "
                "over. Make that change in the schedule."
            )
        edits = (strengths or {}) | edits
    # A form shows a number for the tension flange, which stays there when the other flange is edited.
    after = base | edits
    for name in OPPOSITE:
        if name not in edits and shown.get(name) is not None and not equal(shown[name], in_use(after, name)):
            edits[name] = shown[name]
    return edits, faults
