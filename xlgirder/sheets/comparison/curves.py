"""The comparison workbook's charts of strength against web slenderness, and the formulas behind them."""

from collections.abc import Mapping
from math import ceil
from typing import Any

import numpy as np
from openpyxl.utils import get_column_letter

from xlgirder.calc.entries import is_nan
from xlgirder.calc.expr import Expr, walk
from xlgirder.calc.plan import Plan, inputs_of
from xlgirder.calc.printers import ExcelPrinter, excel_number
from xlgirder.methods.common.panel import TW
from xlgirder.sheets import charts, style
from xlgirder.sheets.comparison.linked import Linked
from xlgirder.sheets.report import Formula, Report, Table, series

SLENDERNESS = range(30, 401, 10)
#: The height of the line that marks the panel.
_TOP = 1.2
_FIXED = ("hw/tw", "V_ult/V_yw", "t_w")
_CHART_ROWS, _CHART_POINTS = 16, 15.0


class Curves:
    """The sheet Curves, which repeats each method's equations for a range of web thicknesses, to feed the charts.

    Each method has a block of rows. Values that do not depend on the web's thickness come from that method's calc
    sheet.
    """

    def __init__(
        self, report: Report, shared: Mapping[str, str], hw: float, tw: float, V_yw: Formula
    ) -> None:
        self._shared, self._hw, self._tw, self._V_yw = shared, hw, tw, V_yw
        self._table = table = Table(report, "Curves", [11] * 12, landscape=True)
        self._blocks: dict[str, range] = {}
        table.paragraph("Workings for the charts", style.HEADING)
        table.header(["This panel", "Line"], {})
        slenderness = Formula(f"{shared['hw']}/{shared['tw']}", hw / tw)
        for height in (0, _TOP):
            table.add([slenderness, height], {})
        self._panel = range(table.row - 1, table.row + 1)

    def add(self, linked: Linked) -> None:
        """Add one method's block of rows, with a row of formulas for each web slenderness."""
        table, contender, system = self._table, linked.row.contender, linked.system
        trace, V_ult = contender.method.trace, contender.V_ult
        refusals = [note.condition for note in contender.plan.refusals if "tw" in inputs_of([note.condition])]
        used = set(walk([V_ult, *refusals]))
        steps = [step for step in trace.steps.values() if step in used and "tw" in inputs_of([step])]
        thicknesses = self._hw / np.array(SLENDERNESS)
        run = Plan(trace, [V_ult], steps, needs=contender.plan.uses).run(
            linked.entries | {"tw": thicknesses}, system
        )
        stored = {step: run.shown(step).tolist() for step in steps}
        letters = {
            expr: get_column_letter(at) for at, expr in enumerate([trace.inputs["tw"], *steps], len(_FIXED))
        }

        def cell(expr: Expr) -> str:
            return f"{letters[expr]}{table.row + 1}" if expr in letters else linked.cell(expr)

        excel = ExcelPrinter(cell, system)
        low, high = map(excel_number, TW.limits(system))
        formats = dict.fromkeys(range(len(_FIXED) + len(steps)), "0.000") | {0: "0"}
        table.skip()
        table.paragraph(contender.method.name, style.HEADING)
        table.header([*_FIXED, *(step.data.symbol for step in steps)], formats)
        for at, slenderness in enumerate(SLENDERNESS):
            tw, thickness = cell(trace.inputs["tw"]), float(thicknesses[at])
            # The calc sheet has no result where an input is bad, or a solver's stored results are stale.
            void = [
                f"NOT(ISNUMBER({linked.named('out_V_ult')}))",
                f"{tw}<{low}",
                f"{tw}>{high}",
                *map(excel, refusals),
            ]
            V_yw = f"{self._V_yw.text}*{tw}/{self._shared['tw']}"
            ratio = stored[V_ult][at] / (self._V_yw.stored * thickness / self._tw)
            values: list[Any] = [
                slenderness,
                Formula(f"IF(OR({','.join(void)}),NA(),{cell(V_ult)}/({V_yw}))", ratio),
                Formula(f"{self._shared['hw']}/A{table.row + 1}", thickness),
            ]
            for step in steps:
                body, value = step.args[0], stored[step][at]
                if body.op == "item":
                    values.append("–" if is_nan(value) else value)
                else:
                    values.append(Formula(excel(body, step.data.unit), value))
            table.add(values, formats)
        self._blocks[contender.method.name] = range(table.row - len(SLENDERNESS) + 1, table.row + 1)

    def draw(self, page: Table) -> None:
        """Add the charts to the sheet `page`, with no more methods on each chart than there are colours.

        The first method is on every chart, for comparison.
        """
        first, *others = self._blocks
        count = max(1, ceil(len(others) / (len(charts.COLOURS) - 1)))
        page.skip()
        page.paragraph(
            "In the charts only tw changes. Every other input keeps its value, and range warnings are ignored.",
            style.QUIET,
        )
        for names in np.array_split(others, count):
            chart: Any = charts.scatter(
                "Strength against slenderness", "Web slenderness hw/tw", "V_ult / V_yw"
            )
            for name, colour in zip([first, *names.tolist()], charts.COLOURS, strict=False):
                chart.series.append(self._series(name, self._blocks[name]))
                charts.as_line(chart.series[-1], colour)
            chart.series.append(self._series("This panel", self._panel))
            charts.as_line(chart.series[-1], style.RED, dashed=True)
            chart.x_axis.scaling.min = chart.y_axis.scaling.min = 0
            chart.legend.position, chart.width, chart.height = "r", 25, 8.2
            page.sheet.add_chart(chart, f"A{page.row + 1}")
            for _ in range(_CHART_ROWS):
                page.skip(_CHART_POINTS)
        page.sheet.print_area = f"A1:{get_column_letter(len(page.widths))}{page.row}"

    def _series(self, name: str, rows: range) -> Any:
        return series(name, self._table.column(0, rows), self._table.column(1, rows))
