"""Writes the workbook of `xlgirder validate`: the ratios of test load to prediction, with statistics and charts."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from openpyxl.chart.legend import LegendEntry
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break

from xlgirder.calc import KN
from xlgirder.calc.declare import PANEL
from xlgirder.methods import registry
from xlgirder.sheets import charts, style
from xlgirder.sheets.report import Formula, Report, Table, series
from xlgirder.tables.records import Numbers
from xlgirder.validation.scores import Score, Validation, statistics

LEGEND = (
    "Each ratio is the collapse load in a test, or in an analysis, over the predicted strength, so below 1 is unsafe. "
    "CoV is the coefficient of variation. Predictions have no safety factor unless marked 'own factor'. 'In range' "
    "counts the panels that raise no warning, and is 0 for a method that is meant for the other metal."
)
_HEADER = ("In range", "Mean", "CoV", "Least", "Unsafe")
_PUBLISHED = ("Published mean", "Published CoV", "Published unsafe", "Greatest difference")
_FORMATS = dict(enumerate(("0", "0", "0.00", "0.00", "0.00", "0", "0.00", "0.00", "0", "0.000"), 1))
_CHARTS_ON_A_PAGE, _CHART_POINTS = 3, 252


class _Tests:
    """A worksheet with a row for each girder test: its sizes, its load, and each method's prediction.

    Beside each prediction is the test load divided by it.
    """

    def __init__(self, report: Report, found: Validation) -> None:
        girders, usual = found.girders, registry.find(registry.DEFAULT).inputs
        sizes = [name for name in (*PANEL, "E") if name in girders.entries]
        varying = [name for name, x in girders.entries.items() if name not in sizes and len(set(x)) > 1]
        names = [
            "Panel" if girders.are_analyses else "Test",
            *(f"{name} ({usual[name].unit.label(girders.system)})" for name in sizes),
            *varying,
        ]
        columns: list[Sequence[Any]] = [girders.ids, *(girders.entries[name] for name in (*sizes, *varying))]
        formats = dict.fromkeys(range(1, len(names)), "General")
        #: The column under each heading, counted from 0.
        self._places: dict[str, int] = {}
        self._rows = rows = range(4, 4 + len(girders.ids))

        def add(name: str, values: Sequence[Any], shown: str) -> str:
            self._places[name] = len(names)
            formats[len(names)] = shown
            names.append(name)
            columns.append(values)
            return get_column_letter(len(names))

        def add_quotient(name: str, top: str, bottom: str, stored: Numbers, shown: str) -> None:
            pairs = zip(rows, stored.tolist(), strict=True)
            add(
                name,
                [None if math.isnan(x) else Formula(f"{top}{row}/{bottom}{row}", x) for row, x in pairs],
                shown,
            )

        for top, bottom, shown in (("a", "hw", "0.00"), ("hw", "tw", "0")):
            stored = np.array(girders.entries[top]) / np.array(girders.entries[bottom])
            letters = [get_column_letter(sizes.index(name) + 2) for name in (top, bottom)]
            add_quotient(f"{top}/{bottom}", letters[0], letters[1], stored, shown)
        unit = KN.label(girders.system)
        if girders.lever is not None:
            add("Greatest M/V (m)", girders.lever.tolist(), "0.00")
        source = "analysis" if girders.are_analyses else "test"
        tested = add(f"{girders.load}_{source} ({unit})", girders.V_test.tolist(), "0.0")
        for score in found.scores:
            predicted = add(f"{score.label} ({unit})", score.predicted.tolist(), "0.0")
            add_quotient(f"{score.label}: ratio", tested, predicted, score.ratios, "0.00")
            if score.published is not None:
                add(f"{score.label}: published", score.published.tolist(), "0.00")

        widths = [12, *(9 if len(name) < 13 else 14 for name in names[1:])]
        if "note" in names:
            widths[names.index("note")] = 60
        self._table = table = Table(report, f"{girders.name} {girders.noun}", widths, landscape=True)
        table.paragraph(girders.title, style.TITLE)
        table.paragraph(girders.credit, style.QUIET)
        table.header(names, formats, 4)
        for values in zip(*columns, strict=True):
            table.add(values, formats)
        sheet = table.sheet
        sheet.freeze_panes, sheet.print_title_cols, sheet.print_title_rows = "B4", "A:A", "3:3"
        # The merged title would be cut where its column repeats on a second page.
        header: Any = sheet.oddHeader
        sheet.print_area, header.left.text = f"A3:{get_column_letter(len(names))}{rows[-1]}", girders.title
        sheet.page_margins.top, sheet.page_margins.header = 0.7, 0.35
        sheet.page_setup.fitToWidth = math.ceil(len(names) / 22)
        for score in found.scores:
            letter = get_column_letter(self._places[f"{score.label}: ratio"] + 1)
            unsafe = f"AND(ISNUMBER({letter}4),{letter}4<1)"
            style.highlight(sheet, f"{letter}4:{letter}{rows[-1]}", unsafe, font=style.ALERT_INK)

    def column(self, name: str) -> str:
        """Return the address of the cells under the heading `name`, for a formula or a chart on another sheet."""
        return self._table.column(self._places[name], self._rows)


def _statistics(cells: str, ratios: Numbers) -> list[Any]:
    """Return formulas for the count, mean, CoV, least value and number below 1 of the `ratios` in the range `cells`."""
    found = statistics(ratios)
    return [
        Formula(f"COUNT({cells})", found.tests),
        Formula(f"AVERAGE({cells})", found.mean),
        Formula(f"STDEV({cells})/AVERAGE({cells})", found.scatter) if found.tests > 1 else None,
        Formula(f"MIN({cells})", found.least),
        Formula(f'COUNTIF({cells},"<1")', found.unsafe),
    ]


def _summary_row(score: Score, tests: _Tests) -> list[Any]:
    ours = tests.column(f"{score.label}: ratio")
    count, *figures = _statistics(ours, score.ratios)
    published: list[Any] = [None] * len(_PUBLISHED)
    if score.published is not None:
        _, mean, scatter, _, unsafe = _statistics(tests.column(f"{score.label}: published"), score.published)
        published = [mean, scatter, unsafe, score.difference]
    return [score.label, count, score.in_range, *figures, *published]


def _add_charts(report: Report, found: Validation, tests: _Tests) -> None:
    """Add a sheet with two charts for each method: test load over prediction, against a/hw and against hw/tw."""
    girders = found.girders
    table = Table(report, f"{girders.name} charts", (55, 55, 9, 9, 9))
    a, hw, tw = (np.array(girders.entries[name]) for name in ("a", "hw", "tw"))
    ends = {"a/hw": np.ceil((a / hw).max()), "hw/tw": np.ceil((hw / tw).max() / 100) * 100}
    # The ends of the line at a ratio of 1, beside the printed area.
    table.header([girders.title, "", *ends, "Ratio"], {})
    table.add([None, None, 0, 0, 1], {})
    table.add([None, None, *map(float, ends.values()), 1], {})
    line, load = range(2, 4), "Analysis" if girders.are_analyses else "Test"
    for number, score in enumerate(found.scores, 1):
        table.skip(_CHART_POINTS)
        for at, (axis, end) in enumerate(ends.items()):
            chart: Any = charts.scatter(score.label, axis, f"{load} / prediction")
            if score.published is not None:
                chart.series.append(
                    series("Published", tests.column(axis), tests.column(f"{score.label}: published"))
                )
                charts.as_points(chart.series[-1], charts.COLOURS[1], "x", 7)
                chart.series[-1].marker.spPr.solidFill, chart.series[-1].marker.spPr.noFill = None, True
            chart.series.append(series("xlgirder", tests.column(axis), tests.column(f"{score.label}: ratio")))
            charts.as_points(chart.series[-1], style.NAVY, size=4)
            chart.series.append(
                series("Unsafe below this", table.column(2 + at, line), table.column(4, line))
            )
            charts.as_line(chart.series[-1], style.RED, dashed=True)
            x, y = chart.x_axis.scaling, chart.y_axis.scaling
            x.min, x.max = 0, float(end)
            y.min = 0.5 if np.nanmin(score.ratios) > 0.5 else 0
            y.max = max(1.5, float(np.ceil(2 * np.nanmax(score.ratios)) / 2))
            chart.width, chart.height = 10, 8.6
            chart.legend.legendEntry = [LegendEntry(idx=len(chart.series) - 1, delete=True)]
            chart.legend = None if score.published is None else chart.legend
            table.sheet.add_chart(chart, f"{'AB'[at]}{table.row}")
        if number % _CHARTS_ON_A_PAGE == 0:
            table.sheet.row_breaks.append(Break(id=table.row))
    table.sheet.print_area = f"A1:B{table.row}"


def workbook(validations: Sequence[Validation]) -> bytes:
    """Return the bytes of the workbook that compares the methods with tests of girders.

    It has a summary, then for each table of tests a sheet of ratios (test load over prediction) and a sheet of
    charts. The statistics are formulas on the ratios, and the predictions are stored numbers.
    """
    report = Report(validations[0].girders.system)
    summary = Table(report, "Summary", (32, 9, *[8] * 5, *[11] * 4))
    summary.paragraph(
        "The methods against " + " and ".join(dict.fromkeys(v.girders.noun for v in validations)), style.TITLE
    )
    summary.paragraph(
        f"{LEGEND} The predictions are stored numbers: after a change, make this workbook again "
        "with the validate command."
    )
    for found in validations:
        girders, tests = found.girders, _Tests(report, found)
        _add_charts(report, found, tests)
        summary.skip()
        summary.paragraph(girders.title, style.HEADING)
        summary.paragraph(girders.description, style.QUIET)
        width = 2 + len(_HEADER) + (len(_PUBLISHED) if girders.published else 0)
        summary.header(("Method", girders.noun.capitalize(), *_HEADER, *_PUBLISHED)[:width], _FORMATS, 2)
        for score in found.scores:
            summary.add(_summary_row(score, tests)[:width], _FORMATS)
        for text in found.omissions:
            summary.paragraph(f"Not scored: {text}", style.QUIET)
    return report.to_bytes()
