"""The report of a girder whose sizes were chosen: the best girder at each depth, the list of plates, and whether
the choice is proven to be the optimum.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np

from xlgirder.calc import MM, MPA
from xlgirder.girder import steel
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.design.search import Design
from xlgirder.girder.design.trials import Trial
from xlgirder.girder.model import Girder, Section, listed, size
from xlgirder.girder.report.listings import Listing
from xlgirder.girder.report.told import ratio
from xlgirder.sheets import charts, style
from xlgirder.sheets.report import Report, Table, series

_WIDTHS = (17, 10, 10, 11, 11, 15, 11, 25)
_CHART = (20.5, 7.0)


@dataclass(frozen=True)
class Plate:
    """One row of the fabricator's list: `count` plates of one size in mm or in, and their total mass in kg or lb."""

    part: str
    count: int
    length: float
    width: float
    thickness: float
    grade: str
    mass: float


@dataclass(frozen=True)
class Depth:
    """The best girder that the search for sizes found at one depth of the web: its sizes, mass and governing check."""

    hw: float
    overall_depth: float
    mass: float
    #: The mass with the prices of the stiffeners and splices.
    cost: float
    stiffeners: int
    #: The check that governs, and its ratio.
    check: str
    utilisation: float
    #: For each length of the girder: from, to, hw, tw, bf_top, tf_top, bf_bot and tf_bot.
    sections: list[list[float]]


@dataclass(frozen=True)
class Designed:
    """The outcome of the search for the sizes that the user left as `auto`."""

    #: Whether it was shown that nothing in the stock is better.
    optimal: bool
    summary: str
    depths: list[Depth]
    #: How many candidates had the whole check.
    checked: int


def _grade(girder: Girder, section: Section, stress: str, typed: float | None = None) -> str:
    grade = None if typed else section.grades.get(stress)
    fy = typed or size(section.entries, stress, stress.removesuffix("_t"))
    return grade.name if grade else f"fy = {fy:.4g} {MPA.label(girder.system)}"


def _lengths(
    girder: Girder, part: str, at: int, stress: str
) -> Iterator[tuple[str, float, float, float, str]]:
    """Yield (part, length, width, thickness, grade) for each plate to be cut for the web, or for one flange.

    A new plate starts at each hinge and each change of size or grade. `part` is a name such as "top flange", `at` is
    the index of its width in `Section.plates`, and `stress` names its yield stress, such as "fyf".
    """

    def plate(number: int) -> tuple[float, float, str]:
        section = girder.sections[number]
        return section.plates[at], section.plates[at + 1], _grade(girder, section, stress)

    for start, end in girder.pieces:
        within = (one for one in girder.segments if one.start < end and start < one.end)
        for sizes, run in groupby(within, key=lambda one: plate(one.section)):
            own = list(run)
            length = min(own[-1].end, end) - max(own[0].start, start)
            yield part, round(length * girder.per_position, 3), *sizes


def _flats(result: Assessment) -> Iterator[tuple[str, float, float, float, str]]:
    """Yield (name, length, width, thickness, grade) for each plate of the transverse and longitudinal stiffeners.

    A pair gives two plates, and a transverse stiffener with no size gives none.
    """
    girder = result.girder
    for one in result.stiffeners:
        if sizes := steel.flat(girder, one):
            section, part = (
                girder.sections[girder.section_at(one.x)],
                "bearing stiffener" if one.kind == "bearing" else "stiffener",
            )
            for _ in range(2 if sizes[2] else 1):
                yield part, section.plates.hw, sizes[0], sizes[1], _grade(girder, section, "fyw", one.fys)
    runs: dict[tuple[float, float, float, int, str], list[list[float]]] = {}
    for start, end, number in girder.segments:
        section = girder.sections[number]
        flat = size(section.entries, "long_h"), size(section.entries, "long_t")
        grade = _grade(girder, section, "fyw", size(section.entries, "long_fy"))
        for y in section.levels:
            for side in range(2 if section.entries.get("long_sides") == "pair" else 1):
                own = runs.setdefault((*flat, y, side, grade), [])
                if own and own[-1][1] == start:
                    own[-1][1] = end
                else:
                    own.append([start, end])
    for (bt, tp, _, _, grade), own in runs.items():
        yield from (("longitudinal", round((b - a) * girder.per_position, 3), bt, tp, grade) for a, b in own)


def plates(result: Assessment) -> list[Plate]:
    """Return the fabricator's list of a girder's plates and sized stiffeners.

    The list is empty if the input does not say exactly where the plates change along the girder.
    """
    girder, counts = result.girder, dict[tuple[str, float, float, float, str], int]()
    if sum(end - start for start, end, _ in girder.segments) > (girder.end - girder.start) * (1 + 1e-9):
        return []
    main = (("web", 0, "fyw"), ("top flange", 2, "fyf"), ("bottom flange", 4, "fyf_t"))
    for one in (*(row for part in main for row in _lengths(girder, *part)), *_flats(result)):
        counts[one] = counts.get(one, 0) + 1
    return [
        Plate(
            part,
            count,
            length,
            width,
            thickness,
            grade,
            count * steel.mass_of(girder, length * width * thickness),
        )
        for (part, length, width, thickness, grade), count in counts.items()
        if width and thickness
    ]


def _depth(trial: Trial, result: Assessment) -> Depth:
    # A weld is chosen to be only just strong enough, so it says nothing about the plates.
    counted = [one for one in result.findings if one.check.status == "PASS" and not one.rule]
    own = [
        one for one in counted if "weld" not in one.check.name and not one.check.name.startswith("stiffener")
    ]
    worst = max(own or counted, key=lambda one: one.severity, default=None)
    return Depth(
        max(one.hw for one in trial.sizes),
        max(one.overall_depth for one in result.girder.sections),
        result.mass,
        trial.cost,
        sum(one.kind != "none" for one in result.stiffeners),
        worst.check.name if worst else "",
        float(worst.check.utilisation) if worst else 0.0,
        [[piece.start, piece.end, *own] for (piece, _), own in zip(trial.choice, trial.sizes, strict=True)],
    )


def _obstacles(design: Design, result: Assessment) -> str:
    girder, unit = result.girder, MM.label(result.girder.system)
    failing = (one for one in result.governing if one.check.status == "FAIL")
    said = [
        one.check.name
        + ("" if one.place.kind == "girder" else f" in {one.place.name}")
        + f", at {ratio(one)}"
        for one in failing
    ]
    text = f"The nearest candidate is shown, and it fails in {'; '.join(said)}."
    if girder.max_depth and max(one.overall_depth for one in girder.sections) > 0.9 * girder.max_depth:
        text += f" Its depth is held by max depth, which is {girder.max_depth:g} {unit}."
    return f"{text} Widen the stock, or change what is given."


def summary(design: Design, result: Assessment) -> str:
    """Return a short text that sums up the search for sizes.

    It says whether the chosen girder is proven to be the lightest or cheapest that passes. If no girder passes, it says
    what fails and what to change.
    """
    if result.status == "FAIL":
        lead = (
            "Nothing in the stock passes."
            if design.proven
            else "The search found nothing in the stock that passes."
        )
        return f"{lead} {_obstacles(design, result)}"
    if not design.best.passes:
        return "The search found no flanges in the stock that are wide enough for the stiffeners. Check how they fit."
    best = "lightest" if np.isclose(design.best.cost, result.mass) else "cheapest, at the given prices,"
    if design.proven:
        return f"The design is the {best} in the stock that passes."
    return (
        f"The design is the {best} that the search found in {design.checked} checks. It is not proven to be the "
        "optimum, since the stock has too many candidates to rule out."
    )


def designed(design: Design, result: Assessment) -> Designed:
    """Return the outcome of a search for sizes as plain data. `result` is the check of the girder that it chose."""
    depths = [_depth(one, one.result) for one in design.depths if one.result]
    return Designed(design.proven and design.best.passes, summary(design, result), depths, design.checked)


def _units(girder: Girder) -> tuple[str, str]:
    return MM.label(girder.system), "kg" if girder.system == "SI" else "lb"


def _depth_header(girder: Girder) -> list[str]:
    small, heavy = _units(girder)
    sizes = [f"Web depth ({small})", f"Overall ({small})", f"Mass ({heavy})", f"With prices ({heavy})"]
    return [*sizes, "Stiffeners", f"Web thickness ({small})", "Utilisation", "Governed by"]


def _webs(one: Depth) -> str:
    return listed(sorted({section[3] for section in one.sections}))


def _plate_header(girder: Girder) -> list[str]:
    small, heavy = _units(girder)
    return [
        "Part",
        "Number",
        *(f"{name} ({small})" for name in ("Length", "Width", "Thickness")),
        "Grade",
        f"Mass ({heavy})",
    ]


def listings(data: Designed, result: Assessment) -> Iterator[Listing]:
    """Yield the printed tables of a girder whose sizes were chosen.

    The first has the best design at each web depth, and is left out unless there are several. The last lists the
    plates.
    """
    if len(data.depths) > 1:
        rows = [
            [
                f"{one.hw:g}",
                f"{one.overall_depth:g}",
                f"{one.mass:,.0f}",
                f"{one.cost:,.0f}",
                str(one.stiffeners),
                _webs(one),
                f"{one.utilisation:.3f}",
                one.check,
            ]
            for one in data.depths
        ]
        yield Listing("The best design that was found at each depth", _depth_header(result.girder), rows)
    rows = [
        [
            one.part,
            str(one.count),
            f"{one.length:g}",
            f"{one.width:g}",
            f"{one.thickness:g}",
            one.grade,
            f"{one.mass:,.0f}",
        ]
        for one in plates(result)
    ]
    yield Listing("List of plates", _plate_header(result.girder), rows)


def _add_depths(table: Table, data: Designed, girder: Girder) -> None:
    formats = {0: "General", 1: "General", 2: "#,##0", 3: "#,##0", 4: "0", 5: "General", 6: "0.000"}
    best, first = min(data.depths, key=lambda one: one.cost), table.row + 3
    table.paragraph("The best design that was found at each depth", style.HEADING)
    table.header(_depth_header(girder), formats, 2)
    chosen = range(0)
    for one in data.depths:
        values = (
            one.hw,
            one.overall_depth,
            one.mass,
            one.cost,
            one.stiffeners,
            _webs(one),
            one.utilisation,
            one.check,
        )
        cells = table.add(values, formats, style.lines(one.check, _WIDTHS[-1]))
        if one is best:
            chosen = range(table.row, table.row + 1)
            for cell in cells:
                cell.font = style.BOLD
    rows, (small, heavy) = range(first, table.row + 1), _units(girder)
    table.paragraph(
        '"With prices" adds to the mass the price of each stiffener and splice, as a mass of steel. The utilisation '
        "is that of the plates: it leaves out the welds and the stiffeners, which are sized to suit.",
        style.QUIET,
    )
    chart: Any = charts.scatter("Mass against depth", f"Web depth ({small})", f"Mass ({heavy})")
    lines = {"Mass": 2} | (
        {"With prices": 3} if any(abs(one.cost - one.mass) > 0.5 for one in data.depths) else {}
    )
    for colour, (name, column) in zip(charts.COLOURS, lines.items(), strict=False):
        chart.series.append(series(name, table.column(0, rows), table.column(column, rows)))
        charts.as_line(chart.series[-1], colour)
    chart.series.append(series("Chosen", table.column(0, chosen), table.column(max(lines.values()), chosen)))
    charts.as_points(chart.series[-1], "000000", "circle", 7)
    for number, drawn in enumerate(chart.series):
        drawn.idx = drawn.order = number
    chart.width, chart.height, chart.legend.position = *_CHART, "r"
    for axis, least in (
        (chart.x_axis, data.depths[0].hw),
        (chart.y_axis, min(one.mass for one in data.depths)),
    ):
        step = 10 ** np.floor(np.log10(least / 2))
        axis.scaling.min = float(np.floor(0.95 * least / step) * step)
    table.skip()
    table.skip(_CHART[1] * 28.35 + 6)
    table.sheet.add_chart(chart, f"A{table.row}")


def add_design(report: Report, data: Designed, result: Assessment) -> Table:
    """Add the sheet Design to a girder's workbook, with the best girder at each depth and the list of plates."""
    table, own = Table(report, "Design", _WIDTHS), plates(result)
    table.paragraph("Design", style.TITLE)
    table.paragraph(data.summary, style.ALERT if result.status == "FAIL" else style.BODY)
    if len(data.depths) > 1:
        _add_depths(table, data, result.girder)
    formats = {1: "0", 2: "General", 3: "General", 4: "General", 5: "General", 6: "#,##0"}
    table.paragraph("List of plates", style.HEADING)
    table.header(_plate_header(result.girder), formats, 2)
    for one in own:
        table.add(list(vars(one).values()), formats, style.lines(one.grade, _WIDTHS[5]))
    for cell in table.add(
        ["Total", sum(one.count for one in own), *[""] * 4, sum(one.mass for one in own)], formats
    ):
        cell.font = style.BOLD
    table.paragraph("Lengths are nominal, with nothing added for cutting or camber.", style.QUIET)
    return table
