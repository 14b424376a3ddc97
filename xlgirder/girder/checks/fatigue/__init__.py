"""Checks a girder's welds, stiffeners and splices for fatigue under its vehicles, panel by panel."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from xlgirder.calc import KN, KNM, MM, Method
from xlgirder.calc.entries import Array, Entry, Numbers
from xlgirder.calc.plan import Plan
from xlgirder.calc.printers import power_of_ten
from xlgirder.calc.units import figure
from xlgirder.girder.checks.fatigue.counting import Spectrum
from xlgirder.girder.checks.fatigue.details import Stressed, stressed, throats
from xlgirder.girder.checks.fatigue.points import Points
from xlgirder.girder.checks.layout import Layout
from xlgirder.girder.checks.workings import Finding, Indexes, Metal, Trials, left_out
from xlgirder.girder.effects import Passage, rounded
from xlgirder.girder.model import listed, size, taken_by
from xlgirder.girder.moving.vehicles import FLM3, LM1
from xlgirder.methods.codes.fatigue import by_code, categories, en1993

FATIGUE = "fatigue details"


class _Rows(NamedTuple):
    """The inputs for the fatigue check of one detail, at each cross-section that has the detail."""

    points: Indexes
    shared: dict[str, Entry]
    own: dict[str, Array]


@cache
def _plan(code: str, key: str) -> Plan:
    method = by_code.FATIGUE[code]
    return Plan(method.trace, [method.trace.steps[key]], warnings=False)


def _counted(layout: Layout) -> list[Passage]:
    """Return the crossing of each fatigue vehicle whose number of cycles is given.

    The list is empty for a research method, and for a girder whose forces come from a table.
    """
    analysis = layout.effects.analysis
    return [one for one in analysis.passages if one.cycles] if analysis and layout.details else []


def _rows(points: Points, one: Stressed, at: Indexes) -> _Rows:
    """Return the inputs for the fatigue check of the detail `one` at the cross-sections with the indexes `at`."""
    girder, code = points.girder, points.girder.method.name
    method, is_european = by_code.FATIGUE[code], code == "en1993"
    passages = [passage.cycles or 0 for passage in points.passages]
    spectrum = Spectrum.of([ranges[at] for ranges in one.ranges], passages, points.least_cycles[at])
    blocks = en1993.BLOCKS if is_european else en1993.BLOCKS[:1]
    given = girder.options.get(one.detail.setting)
    is_flat = one.in_shear if is_european else (given or one.detail.categories[code]) == "F"
    ranges, cycles = spectrum.blocks(len(blocks), 5 if is_flat else 3)
    usual = np.array(one.category)[at] if one.category else np.full(len(at), one.detail.categories[code])
    own: dict[str, Array] = {"category": usual if given is None else np.full(len(at), given)}
    for number, (stress, count) in enumerate(blocks):
        own |= {stress.name: rounded(ranges[:, number]), count.name: cycles[:, number]}
    yields = [min(size(s.entries, name, "fyf") for name in ("fyw", "fyf", "fyf_t")) for s in girder.sections]
    if is_european:
        own["fy"] = np.array(yields)[points.section[at]]
    elif code == "aisc" and one.depth is not None:
        own |= {"peak": rounded(points.peak(one.depth)[at]), "fy": np.array(yields)[points.section[at]]}
    if is_european and one.thickness is not None:
        own["t_splice"] = one.thickness[at]
    if one.beside:
        own["other_damage"] = rounded(_step(points, _rows(points, one.beside, at), "D"))
    shared = {**girder.options, "stress": "shear" if one.in_shear else "direct"}
    return _Rows(at, taken_by(method, shared), own)


def _step(points: Points, rows: _Rows, key: str) -> Numbers:
    """Run the fatigue check on each row of inputs, and return an array of its quantity named `key`.

    That is "U" for the utilisation, or "D" for the damage. Raises InputError if the check refuses a row.
    """
    plan = _plan(points.girder.method.name, key)
    entries = {name: x for name, x in {**rows.shared, **rows.own}.items() if name in plan.inputs}
    run = plan.run(entries, points.girder.system)
    if run.errors:
        row = min(run.errors)
        raise points.layout.panels[points.panel[rows.points[row]]].refusal(run.errors[row])
    found: Numbers = run[plan.results[0]]
    return found


def _figure(value: float) -> str:
    """Return a number as text to five significant figures, with a power of ten from a million up."""
    if abs(value) < 1e6:
        return figure(value)
    digits, power = f"{value:.4e}".split("e")
    return f"{digits}×{power_of_ten(int(power))}"


def _remark(points: Points, one: Stressed, point: int) -> str:
    """Return the calc sheet's remark on where a detail is and how its stress range was found."""
    system = points.girder.system
    names = {name: _figure(float(values[point])) for name, values in one.figures.items()}
    names |= {"force": KN.label(system), "moment": KNM.label(system), "size": MM.label(system)}
    return (
        f"The check at x = {listed([points.x[point]])} {points.girder.unit} is of {one.words.format(**names)}"
    )


def _metal(points: Points, one: Stressed, point: int) -> Metal:
    """Return a word for the part of the section that a design must enlarge to lower a fatigue detail's stress.

    It is "top" or "bottom" for bending stress in that half of the section, "weld" for the fillets' throats, "wheel"
    for the web under a wheel, and otherwise "web".
    """
    if one.depth is not None:
        return "top" if one.depth[point] < points.plates["hw"][point] / 2 else "bottom"
    if one.detail in (categories.THROAT, categories.WHEEL_WELD):
        return "weld"
    return "wheel" if one.detail == categories.WHEEL_WEB else "web"


def _trial(points: Points, method: Method, one: Stressed, rows: _Rows, row: int) -> Trials:
    """Return the inputs of one calc sheet for the fatigue detail `one`, at the cross-section that `row` selects.

    They carry a remark on how the stress was found, and a name for the loading, such as "2,000,000 passages of
    Crane".
    """
    point = int(rows.points[row])
    entries = rows.shared | {name: values[row].item() for name, values in rows.own.items()}
    for stress, count in en1993.BLOCKS[1:]:
        if entries.get(stress.name) == 0:
            del entries[stress.name], entries[count.name]
    case = " and ".join(f"{passage.cycles:,.0f} passages of {passage.name}" for passage in points.passages)
    remark, section = _remark(points, one, point), int(points.section[point])
    if points.girder.method.name == "en1993":
        remark += f" The detail's category is {entries['category']:g}."
    at = points.panel[point : point + 1]
    return Trials(
        method,
        points.layout.panels,
        at,
        entries,
        {},
        section,
        remarks=(remark,),
        case=case,
        metal=_metal(points, one, point),
    )


def _worst(points: Points) -> Iterator[Trials]:
    """Yield the inputs for checking each kind of fatigue detail at its worst cross-section in each panel.

    AISC and AASHTO skip a detail whose bending stress is always compressive.
    """
    code = points.girder.method.name
    found: dict[tuple[str, int], tuple[tuple[float, float], Stressed, _Rows, int]] = {}
    for one in stressed(points):
        where = one.where & (code in one.detail.categories)
        if code != "en1993" and one.depth is not None:
            where = where & points.in_tension(one.depth)
        if not where.any():
            continue
        rows = _rows(points, one, np.flatnonzero(where))
        U, ranges, panels = (
            _step(points, rows, "U").round(9),
            rows.own["stress_range"],
            points.panel[rows.points],
        )
        order = np.lexsort([-ranges, -U, panels])
        for row in order[np.diff(panels[order], prepend=-1) > 0].tolist():
            key, rank = (one.detail.check, int(panels[row])), (U[row], ranges[row])
            if key not in found or rank > found[key][0]:
                found[key] = rank, one, rows, row
    for (check, _), (_, one, rows, row) in found.items():
        yield _trial(points, by_code.named(code, check), one, rows, row)


def _lacking(layout: Layout) -> Iterator[str]:
    """Yield at most one phrase that names an input missing for the fatigue checks, such as "the cycles of Crane"."""
    analysis, girder = layout.effects.analysis, layout.girder
    vehicles, passages = (analysis.loading.vehicles, analysis.passages) if analysis else ((), ())
    uncounted = [one.name for one in vehicles if not one.standard and not one.cycles]
    if uncounted := list(dict.fromkeys(uncounted + [one.name for one in passages if not one.cycles])):
        yield f"the cycles of {' and '.join(uncounted)}"
    elif not passages and any(one.standard == LM1 for one in vehicles):
        yield f"the vehicle {FLM3} with its cycles"
    elif not vehicles and girder.options.keys() & categories.settings(girder.method.name).keys():
        yield "loads, and a vehicle with its cycles"


def fatigue_details(layout: Layout) -> Iterator[Trials | Finding]:
    """Yield the inputs for the fatigue check of each detail in each panel.

    A result of "not checked" is yielded too if a vehicle has no cycles or the flange welds have no size.
    """
    yield from (left_out(layout.whole, FATIGUE, needs) for needs in _lacking(layout))
    analysis, passages = layout.effects.analysis, _counted(layout)
    if analysis and passages:
        points = Points(layout, analysis, passages)
        yield from _worst(points)
        if np.isnan(throats(points)).any():
            yield left_out(layout.whole, "fatigue of the welds' throats", "weld")


def beyond_fatigue(layout: Layout) -> Iterator[str]:
    """Yield a phrase for each kind of fatigue that is outside the checks, for the verdict to list as not checked.

    An example is "fatigue of other attachments". If no vehicle has cycles, the one phrase is "fatigue details",
    unless that is already reported as lacking an input.
    """
    passages = _counted(layout)
    if not passages:
        if not layout.details or not any(_lacking(layout)):
            yield FATIGUE
        return
    yield "fatigue of other attachments"
    if any(size(one.entries, "n_sl") and not one.levels for one in layout.girder.sections):
        yield "fatigue at the ends of longitudinals with no given depth"
    if any(one.vehicle.on_flange or one.vehicle.lateral for one in passages):
        yield "fatigue from eccentric wheels and sideways forces"
    if any(one.vehicle.standard == FLM3 for one in passages):
        yield "fatigue by EN 1993-2's factors λ"
