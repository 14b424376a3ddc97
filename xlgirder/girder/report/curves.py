"""Diagrams along a girder: shear and moment against their resistances, deflection, and the buckled shape."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from openpyxl.chart.series import XYSeries

from xlgirder.calc import KN, KNM, MM
from xlgirder.calc.entries import Numbers
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.model import PERMANENT
from xlgirder.girder.report.listings import vehicle_deflection
from xlgirder.girder.report.resistances import Resistance
from xlgirder.sheets import charts, style
from xlgirder.sheets.report import Report, Table, series

_WIDTH, _HEIGHT, _MOST_STRETCHES = 20.5, 6.6, 150
Points = list[tuple[float, float]]


def _thinned(x: Numbers, y: Numbers) -> Points:
    """Return at most about 300 points of a curve to plot, keeping the peak and the trough of each short stretch."""
    stretches = np.array_split(np.arange(len(x)), min(_MOST_STRETCHES, len(x)))
    extremes = (at for rows in stretches for at in (rows[y[rows].argmin()], rows[y[rows].argmax()]))
    kept = sorted({0, len(x) - 1, *extremes})
    return list(zip(x[kept].round(6).tolist(), y[kept].round(4).tolist(), strict=True))


def _stepped(edges: Numbers, values: Sequence[float]) -> Points:
    """Return the (x, y) points of a stepped line for a chart, which has y = `values[i]` from edge i to i + 1."""
    points: Points = []
    for (start, end), y in zip(pairwise(edges.tolist()), values, strict=True):
        if points and points[-1][1] == y:
            points[-1] = end, y
        else:
            points += [(start, y), (end, y)]
    return points


class _Diagrams:
    """Adds a girder's diagrams to a sheet as Excel charts, and their points to a hidden sheet."""

    def __init__(self, report: Report, table: Table, result: Assessment) -> None:
        self._table, self._result, self._girder = table, result, result.girder
        self._data = Table(report, "Chart data", (12, 14))
        self._data.sheet.sheet_state = "hidden"

    def _plotted(self, name: str, points: Points) -> XYSeries:
        data = self._data
        data.header([f"x ({self._girder.unit})", name], {}, 3)
        for x, y in points:
            data.row += 1
            data.sheet.cell(data.row, 1, x)
            data.sheet.cell(data.row, 2, None if np.isnan(y) else y)
        rows = range(data.row - len(points) + 1, data.row + 1)
        return series(name, data.column(0, rows), data.column(1, rows))

    def _draw(self, title: str, axis: str, lines: dict[str, Points], limits: Sequence[Points] = ()) -> None:
        """Add one chart against position along the girder, with the supports marked.

        `lines` is a dict from the name of each solid curve to its points. `limits` holds the points of up to two
        resistances, which are dashed.
        """
        girder = self._girder
        chart: Any = charts.scatter(title, f"Position ({girder.unit})", axis)
        for colour, (name, points) in zip(charts.COLOURS, lines.items(), strict=False):
            chart.series.append(self._plotted(name, points))
            charts.as_line(chart.series[-1], colour)
        for name, points in zip(("Resistance", "Resistance, reversed"), limits, strict=False):
            chart.series.append(self._plotted(name, points))
            charts.as_line(chart.series[-1], style.GREY, dashed=True, width=1)
        if girder.supports:
            chart.series.append(self._plotted("Supports", [(support.x, 0) for support in girder.supports]))
            charts.as_points(chart.series[-1], "000000", "triangle", 7)
        for number, one in enumerate(chart.series):
            one.idx = one.order = number
        chart.width, chart.height, chart.legend.position = _WIDTH, _HEIGHT, "r"
        chart.x_axis.scaling.min, chart.x_axis.scaling.max = girder.start, girder.end
        self._table.skip(_HEIGHT * 28.35 + 6)
        self._table.sheet.add_chart(chart, f"A{self._table.row}")

    def _envelope(self, values: Numbers) -> dict[str, Points]:
        x = self._result.effects.x.repeat(2)[1:-1]
        high, low = values.max(axis=0).ravel(), values.min(axis=0).ravel()
        if np.array_equal(high, low):
            return {"Design value": _thinned(x, high)}
        return {"Greatest": _thinned(x, high), "Least": _thinned(x, low)}

    def _both_ways(self, values: Numbers, upper: Points, lower: Points) -> list[Points]:
        """Return the resistance curves to draw on a diagram of the forces `values`, each as a list of points.

        `upper` is included if the forces reach above the axis, and `lower`, mirrored below the axis, if they reach
        below it. Forces under 1% of the greatest are ignored.
        """
        slight = 0.01 * np.abs(values).max()
        found = [upper] if values.max() >= slight else []
        return [*found, [(x, -y) for x, y in lower]] if values.min() < -slight else found

    def _resistance(self, by_panel: Sequence[Mapping[int, float]]) -> Points:
        """Return the points of a stepped line that shows a resistance along the girder.

        `by_panel` has a dict for each panel, from the index of each of its cross-sections to the resistance. Where it
        is not known which of two sections holds, the lesser resistance is drawn.
        """
        layout = self._result.layout
        panels = np.searchsorted(layout.nodes, layout.x[1:]) - 1
        values = [
            min((x for section, x in by_panel[at].items() if holds[section]), default=np.nan)
            for at, holds in zip(panels, layout.present.T, strict=True)
        ]
        return _stepped(layout.x, values)

    def shear(self, resistances: Sequence[Resistance]) -> None:
        V = self._result.effects.V
        limit = self._resistance([{at: x.V_Rd for at, x in one.shears.items()} for one in resistances])
        axis = f"Shear ({KN.label(self._girder.system)})"
        self._draw(
            "Design shear, and each panel's resistance",
            axis,
            self._envelope(V),
            self._both_ways(V, limit, limit),
        )

    def moment(self, resistances: Sequence[Resistance]) -> None:
        M = self._result.effects.M

        def limit(hogging: bool) -> Points:
            return self._resistance(
                [{at: x for (at, sense), x in one.M.items() if sense == hogging} for one in resistances]
            )

        limits = self._both_ways(M, limit(False), limit(True)) if any(one.M for one in resistances) else []
        sign = ", sagging positive" if self._result.effects.signed else ""
        title = f"Design moment{sign}, and the section's resistance without shear or lateral buckling"
        self._draw(title, f"Moment ({KNM.label(self._girder.system)})", self._envelope(M), limits)

    def deflection(self) -> None:
        x, analysis = self._result.effects.x, self._result.effects.analysis
        if analysis is None:
            return
        lines = {"permanent loads": _thinned(x, -analysis.camber)}
        for name, envelope in analysis.envelopes.items():
            for word, w in (("down", envelope.w_max), ("up", envelope.w_min)):
                if name not in ("strength", *PERMANENT) and w.any():
                    lines[f"{name}, {word}"] = _thinned(x, -w)
        axis = f"Deflection ({MM.label(self._girder.system)}), upward positive"
        self._draw("Deflected shape under unfactored loads", axis, lines)
        if analysis.loading.vehicles:
            self._table.paragraph(
                f"A vehicle's curve is for its whole load, with its dynamic factor. {vehicle_deflection(analysis)}",
                style.QUIET,
            )

    def buckled_shape(self) -> None:
        stability, factor = self._result.stability, self._result.buckling_factor
        if stability and factor and np.isfinite(factor):
            x, top, bottom = stability.shape()
            lines = {"Top flange": _thinned(x, top), "Bottom flange": _thinned(x, bottom)}
            title = f"Buckled shape in plan, at {factor:.3g} times the design loads"
            self._draw(title, "Sideways movement, relative", lines)


def add_charts(report: Report, table: Table, result: Assessment, resistances: Sequence[Resistance]) -> None:
    """Add a girder's diagrams of shear, moment, deflection and buckled shape to a sheet, one under another."""
    diagrams = _Diagrams(report, table, result)
    diagrams.shear(resistances)
    if result.effects.has_moments:
        diagrams.moment(resistances)
    diagrams.deflection()
    diagrams.buckled_shape()
