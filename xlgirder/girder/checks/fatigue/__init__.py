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
    """Return the vehicle crossings that have a number of cycles, if the girder's method has rules for fatigue."""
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
    """Return the value of the fatigue check's step `key`, such as "U" or "D", for each of the rows.

    Raises InputError if the check refuses a row.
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
    """Return the part of the section whose size sets a detail's stress, which guides the search for a design."""
    if one.depth is not None:
        return "top" if one.depth[point] < points.plates["hw"][point] / 2 else "bottom"
    if one.detail in (categories.THROAT, categories.WHEEL_WELD):
        return "weld"
    return "wheel" if one.detail == categories.WHEEL_WEB else "web"


def _trial(points: Points, method: Method, one: Stressed, rows: _Rows, row: int) -> Trials:
    """Return one of a detail's rows of inputs as a calc sheet to run, with its remark and its loading in words."""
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
    """Yield the inputs for checking each fatigue detail at its worst cross-section in each panel.

    The American codes skip metal that is always in compression.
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
    """Yield the missing input, in words, that keeps fatigue from being checked for some vehicle, if there is one."""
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
    """Yield the kinds of fatigue that the verdict must list as not checked, other than checks that lack an input."""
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
