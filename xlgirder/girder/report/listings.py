"""Small tables of a girder's plates, loads, reactions and deflections, which the command and the workbook share."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlgirder.calc import KN, KNM, MM, MPA
from xlgirder.calc.entries import Numbers
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.effects import Analysis
from xlgirder.girder.longitudinals import flats_of
from xlgirder.girder.model import VARIABLE, Girder, Load, Vehicle, listed, size


class Listing(NamedTuple):
    """A small table of text, with its title above it and any note beneath it."""

    title: str
    header: list[str]
    rows: list[list[str]]
    note: str = ""


def _figure(value: float) -> str:
    return f"{round(value, 1) + 0.0:.1f}"


def _between(low: float, high: float) -> str:
    return " to ".join(dict.fromkeys((_figure(low), _figure(high))))


def _plate_size(value: float, girder: Girder) -> str:
    """Return a plate's size as an engineer writes it. Whole sixteenths of an inch are a fraction, such as 1 1/8."""
    whole, part = divmod(Fraction(value), 1)
    if girder.system == "SI" or not part or part.denominator > 16:
        return f"{value:g}"
    return f"{whole} {part}" if whole else str(part)


def plates(girder: Girder, classes: Mapping[int, str] | None = None) -> Listing:
    """Return a table with a row for each length of girder that has one cross-section: its plates, weld and steel.

    `classes` is a dict from a section's index to its classification, such as "Class 3", and adds a column for it.
    """
    rows = []
    for start, end, number in girder.segments:
        section = girder.sections[number]
        hw, tw, *flanges = section.plates
        given = {**girder.options, **{name: x for name, x in section.entries.items() if x is not None}}
        strengths = size(given, "fyw"), size(given, "fyf"), size(given, "fyf_t", "fyf")
        sizes = [
            f"{_plate_size(b, girder)} × {_plate_size(t, girder)}" if b else "-"
            for b, t in ((hw, tw), flanges[:2], flanges[2:])
        ]
        stresses = [f"{fy:.4g}" for fy in strengths]
        steel = f"fy = {stresses[0]}"
        if len({*stresses}) > 1:
            steel = "fy: web {}, top {}, bottom {}".format(*stresses)
        grades = " / ".join(dict.fromkeys(grade.name for grade in section.grades.values()))
        weld = _plate_size(size(given, "weld"), girder) if size(given, "weld") else "-"
        rows.append(
            [f"{listed([start])} to {listed([end])}", *sizes, weld, f"{grades}, {steel}" if grades else steel]
        )
        if classes:
            rows[-1].append(classes.get(number, "-"))
    x, small, stress = girder.unit, MM.label(girder.system), MPA.label(girder.system)
    plates = [f"{name} ({small})" for name in ("Web", "Top flange", "Bottom flange")]
    header = [f"x ({x})", *plates, f"Weld leg ({small})", f"Steel ({stress})"]
    overlap = any(after.start < before.end for before, after in pairwise(sorted(girder.segments)))
    note = "Where two lengths overlap, the input does not say where the plates change, so both are checked."
    return Listing("Plates", [*header, "Section class"] if classes else header, rows, note if overlap else "")


def longitudinals(girder: Girder) -> Listing:
    """Return a table with a row for each longitudinal stiffener: its extent, level, size and yield stress."""
    rows = [
        [
            f"{listed([x.start])} to {listed([x.end])}",
            f"{x.y:g}",
            f"{x.bt:g} × {x.tp:g}",
            x.kind,
            f"{x.fys:.4g}",
        ]
        for x in flats_of(girder)
    ]
    small, stress = MM.label(girder.system), MPA.label(girder.system)
    headers = [
        f"x ({girder.unit})",
        f"Below the web's top ({small})",
        f"Flat ({small})",
        "Kind",
        f"fy ({stress})",
    ]
    return Listing("Longitudinal flats", headers, rows)


def _load(girder: Girder, load: Load) -> list[str]:
    force, sizes = KN.label(girder.system), []
    if load.to is not None:
        sizes.append(
            " to ".join(dict.fromkeys((f"{load.w:g}", f"{load.w_end:g}"))) + f" {force}/{girder.unit}"
        )
    if load.force:
        bearing = "" if load.length is None else f" on a bearing of {load.length:g} {MM.label(girder.system)}"
        sizes.append(f"{load.force:g} {force}{bearing}")
    if load.moment:
        sizes.append(f"{load.moment:g} {KNM.label(girder.system)}, clockwise")
    where = " to ".join(listed([x]) for x in (load.x, load.to) if x is not None)
    level = "shear centre" if load.level == "centre" else f"{load.level} flange"
    return [
        f"{load.action}: {load.case}" if load.case else load.action,
        where,
        "; ".join(sizes) or "0",
        level,
    ]


def _vehicle(girder: Girder, vehicle: Vehicle) -> list[str]:
    force, small, rail = KN.label(girder.system), MM.label(girder.system), vehicle.rail
    sizes = [vehicle.standard or f"axles of {listed(vehicle.axles)} {force}"]
    if vehicle.gaps:
        sizes[0] += f", {listed(vehicle.gaps)} {girder.unit} apart"
    if vehicle.factor != 1:
        sizes.append(f"multiplied by {vehicle.factor:g} for this girder")
    if vehicle.dynamic != 1:
        sizes.append(f"dynamic factor {vehicle.dynamic:g}")
    if vehicle.lateral:
        sizes.append(f"{vehicle.lateral:g} {force} sideways at each wheel")
    if vehicle.length is not None:
        sizes.append(f"each wheel on a bearing of {vehicle.length:g} {small}")
    if vehicle.cycles:
        sizes.append(f"{vehicle.cycles:,.0f} passages")
    return [
        vehicle.name,
        "moving",
        "; ".join(sizes),
        f"a rail {rail.height:g} {small} high" if rail else "top flange",
    ]


def loads(girder: Girder, analysis: Analysis) -> Listing:
    """Return a table of a girder's loads: the self-weight, and then each load and vehicle as it was given."""
    own = [
        Load(
            "dead (self-weight)",
            start,
            end,
            w=(w := round(analysis.self_weight[number], 4)),
            w_end=w,
            level="centre",
        )
        for start, end, number in girder.segments
        if analysis.loading.self_weight
    ]
    rows = [_load(girder, load) for load in (*own, *analysis.loading.loads)]
    rows += [_vehicle(girder, vehicle) for vehicle in analysis.loading.vehicles]
    return Listing("Loads, positive downward", ["Action", f"x ({girder.unit})", "Load", "Applied at"], rows)


def combinations(girder: Girder, analysis: Analysis) -> Listing:
    """Return a table of the load combinations for which the girder's strength is checked."""
    title, note = f"Combinations for strength, by {analysis.source}", ""
    if any(load.action in VARIABLE for load in analysis.loading.loads):
        where = ", span by span" if len(girder.spans) > 1 else ""
        note = f"Each variable action is tried both present and absent{where}."
    return Listing(title, ["Combination"], [[words] for words in analysis.combinations], note)


def governing_cases(result: Assessment) -> Listing:
    """Return a table with a row for each load case that governs some check, naming the checks that it governs.

    Limits on sizes, and checks with no demand, are left out.
    """
    checks: dict[str, list[str]] = {}
    for one in result.governing:
        if one.case and not one.rule and one.check.utilisation > 0:
            checks.setdefault(one.case, []).append(one.check.name)
    rows = [[case, "; ".join(names)] for case, names in checks.items()]
    return Listing("The load case that governs each check", ["Load case", "Governs"], rows)


def _fixing_moments(girder: Girder, x: Numbers, analysis: Analysis) -> Iterator[list[str]]:
    """Yield a row for the table of reactions for each side of each fixed support.

    It gives the least and greatest bending moment there: factored, and then unfactored for each action.
    """
    for support in (support for support in girder.supports if support.fixed):
        at = int(np.abs(x - support.x).argmin())
        for side, cell, end in (("left", at - 1, 1), ("right", at, 0)):
            if 0 <= cell < len(x) - 1:
                ranges = (
                    _between(one.M_min[cell, end], one.M_max[cell, end])
                    for one in analysis.envelopes.values()
                )
                yield [f"Moment, {side} ({KNM.label(girder.system)})", listed([support.x]), *ranges]


def reactions(result: Assessment, analysis: Analysis) -> Listing:
    """Return a table of each support's least and greatest reaction: factored, and then unfactored for each action."""
    girder, rows = result.girder, []
    for at, support in enumerate(girder.supports):
        names = [
            place.name
            for place in result.layout.points
            if place.kind == "support" and place.start == support.x
        ]
        ranges = (_between(one.R_min[at], one.R_max[at]) for one in analysis.envelopes.values())
        rows.append([" + ".join(names), listed([support.x]), *ranges])
    actions = ["Factored" if name == "strength" else name for name in analysis.envelopes]
    note = "The factored reactions are the least and the greatest of the combinations. The others have no load factor"
    if analysis.loading.vehicles:
        note += ", but a vehicle's reactions include its multiplier and its dynamic factor"
    return Listing(
        f"Reactions in {KN.label(girder.system)}, positive upward",
        ["Support", f"x ({girder.unit})", *actions],
        [*rows, *_fixing_moments(girder, result.effects.x, analysis)],
        f"{note}.",
    )


def cambers(result: Assessment, analysis: Analysis) -> list[tuple[float, float]]:
    """Return a (position, deflection) pair for each span and overhang, where the permanent loads deflect it most."""
    x, found = result.effects.x, []
    for start, end in result.girder.spans:
        own = np.flatnonzero((start <= x) & (x <= end))
        at = own[np.abs(analysis.camber[own]).argmax()]
        found.append((float(x[at]), float(analysis.camber[at])))
    return found


def vehicle_deflection(analysis: Analysis) -> str:
    """Return a note on how the check of deflection lessens a vehicle's load, or "" if it does not.

    The check leaves out any dynamic factor. For HL-93 it takes the truck alone, or a quarter of it with the lane load.
    """
    standards = {vehicle.standard for vehicle in analysis.loading.vehicles}
    found = []
    if any(vehicle.dynamic != 1 for vehicle in analysis.loading.vehicles):
        found.append("The deflection is checked without a vehicle's dynamic factor.")
    if "HL-93" in standards:
        found.append(
            "For HL-93 the deflection is checked under the truck alone, or a quarter of the truck with the lane load."
        )
    return " ".join(found)


def deflections(result: Assessment, analysis: Analysis) -> Listing:
    """Return a table of each span's greatest deflection, under the permanent loads and under the variable loads."""
    girder, rows = result.girder, []
    places = 1 if girder.system == "SI" else 3
    for number, (one, (x, camber)) in enumerate(
        zip(analysis.deflections, cambers(result, analysis), strict=True), 1
    ):
        length = (one.end - one.start) * girder.per_position * (2 if one.overhang else 1)
        moved = (
            [f"{one.w:.{places}f}", f"L/{length / abs(one.w):.0f}", one.combination]
            if one.w
            else ["0", "-", "-"]
        )
        where = f"{listed([one.start])} to {listed([one.end])}"
        rows.append([f"D{number}", where, f"{camber:.{places}f} at x = {x:.4g} {girder.unit}", *moved])
    return Listing(
        f"Deflections ({MM.label(girder.system)}), positive downward, with the web's shear strain",
        ["Span", f"x ({girder.unit})", "Permanent loads (camber)", "Variable loads", "Ratio", "Load case"],
        rows,
        vehicle_deflection(analysis),
    )


def totals(result: Assessment) -> list[str]:
    """Return sentences that give a girder's mass, and the factor on its loads at elastic lateral buckling."""
    found = []
    if all(min(section.plates) for section in result.girder.sections):
        unit = "kg" if result.girder.system == "SI" else "lb"
        found.append(f"The plates and the sized stiffeners have a mass of {result.mass:,.0f} {unit}.")
    if result.stability and math.isfinite(factor := result.buckling_factor or 0):
        case = result.effects.names[result.stability.case]
        loading = f'the load case "{case}"' if case else "the forces"
        found.append(f"The girder's elastic lateral buckling load is {factor:.3g} times {loading}.")
    return found
