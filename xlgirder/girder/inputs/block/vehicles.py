"""Reading the table Vehicles: trains of axles to run over the girder, or the wheels that caused a table of forces."""

import re
from collections.abc import Mapping, Sequence

from xlgirder.calc import KN, METRE
from xlgirder.calc.entries import Entry
from xlgirder.calc.inputs import fold, suggestion
from xlgirder.calc.units import System, Unit
from xlgirder.errors import InputError
from xlgirder.girder.inputs.block import fields
from xlgirder.girder.inputs.block.rows import Extent, Row
from xlgirder.girder.model import LIMITS, Rail, Vehicle
from xlgirder.girder.moving.vehicles import HL_93_FATIGUE, STANDARDS
from xlgirder.tables import units

_KNOWN = {fold(name): name for name in STANDARDS} | {"hl93fatiguetruck": HL_93_FATIGUE}
_RESERVED = ("strength", "live", *fields.ACTIONS)
#: The longest and shortest gaps between axles, in metres. A gap outside them is probably in the wrong unit.
_LONGEST_GAP, _SHORTEST_GAP = 200, 0.1
#: The least and greatest heights of a rail, in millimetres.
_RAIL = 10, 400
_NUMBER = r"(?:\d+\.?\d*|\.\d+)"
_LIST = re.compile(rf"({_NUMBER}(?:(?:\s*;\s*|,?\s+){_NUMBER})*)\s*([^\d\s.,;]*)")


def read_list(text: str, unit: Unit, system: System, stated: units.Unit | None = None) -> tuple[float, ...]:
    """Return the positive numbers in a text such as "180 180 kN", converted to `unit`. Raises InputError if bad.

    `stated` is the unit in the column's header, which applies if the text has none.
    """
    if not text:
        return ()
    found, wanted = _LIST.fullmatch(text.strip()), units.find_unit(unit.label(system)) or units.NO_UNIT
    own = units.find_unit(found[2]) if found and found[2] else stated or wanted
    if not found or not own or own.kind != wanted.kind or own.ton:
        raise InputError(
            f"'{text}' is not a list of {wanted.kind}s. Type numbers with no sign, with a decimal point and with "
            f"spaces between them, as in 3.6 1.2, or 3.6 1.2 {unit.label(system)}."
        )
    values = tuple(float(f"{float(x) * own.size / wanted.size:.15g}") for x in re.findall(_NUMBER, found[1]))
    if not 0 < min(values) <= max(values) < 1e7:
        raise InputError(f"'{text}' holds a zero, or a number that is too large. Correct it.")
    return values


def refuse_bad_train(axles: Sequence[float], gaps: Sequence[float], system: System) -> None:
    """Raise InputError if a vehicle has too many axles, or lacks one gap of 0.1 m to 200 m between each two axles."""
    if len(axles) > LIMITS["axles"]:
        raise InputError(
            f"there are {len(axles)} axles, and a vehicle may have no more than {LIMITS['axles']}."
        )
    if len(gaps) != len(axles) - 1:
        raise InputError(
            f"there are {len(axles)} axles and {len(gaps)} gaps. Give one gap between each axle and the next."
        )
    for gap in gaps:
        if not _SHORTEST_GAP <= gap * METRE.factor(system) / 1000 <= _LONGEST_GAP:
            raise InputError(
                f"a gap of {gap:g} {METRE.label(system)} between axles is not likely. Check its unit."
            )


def _train(row: Row, system: System) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Return a row's axle loads, and the gaps between the axles."""
    found = []
    for name, unit in (("axles", KN), ("gaps", METRE)):
        heading, number = row.records.headings.get(name), row.number(name)
        try:
            own = (
                read_list(row.word(name), unit, system, heading and heading.unit)
                if number is None
                else (number,)
            )
        except InputError as error:
            raise row.error(name, str(error)) from None
        found.append(own)
    if not any(found[0]):
        raise row.error(
            "axles" if "axles" in row.records.headings else "name",
            f"'{row.word('name')}' has no axles.{suggestion(row.word('name'), STANDARDS)} Give the load of each "
            f"axle, or name one of {', '.join(STANDARDS)}.",
        )
    try:
        refuse_bad_train(found[0], found[1], system)
    except InputError as error:
        raise row.error("gaps" if row.has("gaps") else "axles", str(error)) from None
    return found[0], found[1]


def _within(row: Row, name: str, low: float, high: float, meaning: str) -> float | None:
    """Return the number in the column `name`, or None if blank. Raises InputError outside `low` to `high`."""
    if (value := row.number(name)) is not None and not low <= value <= high:
        raise row.error(name, f"{name} is {value:g}, but must be from {low:.3g} to {high:.3g}. {meaning}")
    return value


def _rail(row: Row, system: System) -> Rail | None:
    """Return the crane rail that a row describes, or None if it gives no rail."""
    per = METRE.scale(system) / METRE.factor(system)
    height = _within(row, "rail height", _RAIL[0] * per, _RAIL[1] * per, "Check its unit.")
    if height is None:
        if name := row.first_filled("rail inertia", "rail foot"):
            raise row.error(name, "the rail has no height. Give it in the column rail height.")
        return None
    foot = _within(row, "rail foot", height / 5, 5 * height, "Check its unit.")
    inertia = _within(
        row, "rail inertia", height**4 / 200, height**4 / 3, "Check it against the rail's height."
    )
    return Rail(height, inertia, foot or 0.0)


def _vehicle(row: Row, extent: Extent, number: int) -> Vehicle:
    name = row.word("name") or f"Vehicle {number}"
    standard = _KNOWN.get(fold(name.partition(":")[0]), "")
    if standard and extent.slack:
        raise row.error(
            "name",
            "with a table of Forces, Vehicles lists only wheels that press on the flange. Give their axles under "
            f"another name. If a deck carries {standard}, clear this row and set wheels to none in the Setup.",
        )
    if standard and (column := row.first_filled("axles", "gaps", "lateral")):
        raise row.error(column, f"{standard} is defined by its code. Clear {column}, or choose another name.")
    if standard.startswith("HL-93") and (row.number("dynamic") or 1) != 1:
        raise row.error(
            "dynamic",
            f"{standard} already has its dynamic allowance. Clear this cell, and put any extra allowance in the "
            "column factor.",
        )
    if row.has("lateral limit") and not row.number("lateral"):
        raise row.error(
            "lateral limit", "there is no sideways force. Give it in the column lateral, or clear this cell."
        )
    if extent.slack and row.has("cycles"):
        raise row.error(
            "cycles",
            "fatigue needs the loads, not a table of Forces. Clear this cell, or give Loads in place of the Forces.",
        )
    vehicle = Vehicle(
        name,
        factor=_within(row, "factor", 1e-3, 20, "It multiplies the whole vehicle.") or 1.0,
        lateral=row.number("lateral") or 0.0,
        length=row.detail("bearing length", "ss", extent),
        cycles=_within(row, "cycles", 100, 1e10, "It is the number of crossings, such as 2000000."),
        rail=_rail(row, extent.system),
        dynamic=_within(row, "dynamic", 1, 3, "It is a factor: 1.25 adds 25%.") or 1.0,
        standard=standard,
        lateral_limit=_within(row, "lateral limit", 50, 10_000, "600 allows a deflection of L/600."),
    )
    if standard:
        return vehicle
    axles, gaps = _train(row, extent.system)
    return vehicle._replace(axles=axles, gaps=gaps)


def read_vehicles(rows: Sequence[Row], extent: Extent) -> tuple[Vehicle, ...]:
    """Return one vehicle for each row of the table Vehicles. Raises InputError for a bad row or a repeated name."""
    found: list[Vehicle] = []
    for row in rows:
        row.refuse_too_many("name", "vehicles", len(found) + 1)
        vehicle = _vehicle(row, extent, len(found) + 1)
        if fold(vehicle.name) in (*_RESERVED, *(fold(one.name) for one in found)):
            raise row.error(
                "name",
                f"'{vehicle.name}' already names an action or a vehicle. Choose another, as in 'LM1: wide'.",
            )
        found.append(vehicle)
    return tuple(found)


def read_wheels(words: Sequence[str], system: System) -> tuple[Vehicle, ...]:
    """Return a tuple of the one vehicle that --wheels describes, or an empty tuple for "none".

    The values alternate between a wheel's force and the gap to the next wheel, as in 520 3.6 520.
    """
    if [fold(word) for word in words] == [fields.NO_WHEELS]:
        return ()
    try:
        axles, gaps = (
            tuple(x for word in words[first::2] for x in read_list(word, unit, system))
            for first, unit in enumerate((KN, METRE))
        )
        refuse_bad_train(axles, gaps, system)
    except InputError as error:
        raise InputError(
            f"--wheels: {error} For example, --wheels 520 3.6 520 is two wheels 3.6 apart."
        ) from None
    return (Vehicle("Wheels", axles, gaps),)


def written(vehicle: Vehicle) -> Mapping[str, Entry]:
    """Return a vehicle as a row of the table Vehicles: a dict from each column's name to its cell's value."""
    rail = vehicle.rail or Rail(0.0)
    return {
        "name": vehicle.name,
        "axles": " ".join(f"{x:.15g}" for x in vehicle.axles),
        "gaps": " ".join(f"{x:.15g}" for x in vehicle.gaps),
        "factor": vehicle.factor,
        "dynamic": None if vehicle.dynamic == 1 else vehicle.dynamic,
        "lateral": vehicle.lateral or None,
        "lateral limit": vehicle.lateral_limit,
        "bearing length": vehicle.length,
        "rail height": rail.height or None,
        "rail inertia": rail.inertia,
        "rail foot": rail.foot or None,
        "cycles": vehicle.cycles,
    }
