"""The figures of a calc sheet: the drawing of the panel, the live charts and the stored pictures.

The drawing is a scatter chart with fixed axes, so it stays to scale and follows an edit.
"""

from base64 import b64decode
from collections.abc import Sequence
from typing import Any

from openpyxl.chart import ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor
from openpyxl.drawing.xdr import XDRPositiveSize2D

from xlgirder.calc import NONE, Chart, Method, Series, Value
from xlgirder.calc.expr import Expr, node
from xlgirder.calc.plan import solvers_of
from xlgirder.calc.printers import excel_text
from xlgirder.calc.trace import Picture
from xlgirder.calc.units import Unit
from xlgirder.sheets import charts, style
from xlgirder.sheets.book import Png
from xlgirder.sheets.calc_sheet.formulas import NOT_AVAILABLE, Formulas, joined
from xlgirder.sheets.calc_sheet.outline import Caption, Mark, Stroke, marks
from xlgirder.sheets.calc_sheet.page import Copies, Page, always
from xlgirder.sheets.calc_sheet.reading import helper
from xlgirder.sheets.calc_sheet.variants import ALWAYS

Size = tuple[float, float]
#: Width and height in points: on the first page, beside each other or alone, and after the working.
_DRAWING, _CHART, _ALONE, _WHOLE = (365.0, 215.0), (285.0, 215.0), (520.0, 215.0), (525.0, 262.5)
_EMU, _CLEAR = 12700, 3.0
#: One white pixel, which each copy's picture replaces.
_BLANK = b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGP4DwABAQEAsTj2FAAAAABJRU5ErkJggg=="
)


#: The colour of each kind of line, and its width in points.
_LINES = {
    "steel": (style.NAVY, 1.25),
    "dashed": (style.NAVY, 1.0),
    "thin": (style.GREY, 0.5),
    "hatch": ("E8B48C", 0.75),
    "edge": ("D55E00", 1.0),
}


def _coordinates(formulas: Formulas, values: list[Value], when: Expr) -> NumRef:
    """Write the x or y values of a line of the panel's drawing in hidden cells, and return a reference to them.

    A value of None leaves an empty cell, which breaks the line. Where the condition `when` is false the cells are #N/A,
    so nothing is drawn.
    """
    page = formulas.page
    cells = page.spare("Drawing", len(values))
    for cell, value in zip(cells, values, strict=True):
        if value is None:
            continue
        text, stored = formulas.live(node(value), NONE)
        if when is not ALWAYS:
            page.watched.append(when)
            text = f"IF({formulas.excel(when)},{text},NA())"

            def stored(copies: Copies, plain: Any = stored) -> list[object]:
                pairs = zip(copies.column(when), plain(copies), strict=True)
                return [x if drawn else NOT_AVAILABLE for drawn, x in pairs]

        page.formula(cell, text, stored, style.QUIET, style.LEFT_FITTED)
    return NumRef(f=page.reference(f"{cells[0]}:{cells[-1]}"))


def _mark_series(formulas: Formulas, mark: Mark) -> XYSeries:
    runs = mark.runs if isinstance(mark, Stroke) else [[mark.at]]
    points = [point for run in runs for point in ((None, None), *run)][1:]
    when = helper("It is drawn", mark.when)
    series = XYSeries(
        xVal=AxDataSource(numRef=_coordinates(formulas, [x for x, _ in points], ALWAYS)),
        yVal=NumDataSource(numRef=_coordinates(formulas, [y for _, y in points], when)),
    )
    if isinstance(mark, Caption):
        caption = mark.text.replace("{unit}", mark.unit.label(formulas.page.system))
        text, stored = formulas.only(
            when, joined(caption, [formulas.number(x, mark.unit) for x in mark.values])
        )
        name = formulas.page.scratch("Caption", f'IFERROR({text},"")', stored)
        series.tx = SeriesLabel(strRef=StrRef(formulas.page.reference(name)))
        charts.as_label(series, mark.side, boxed=mark.side == "ctr")
    elif mark.look == "hinge":
        charts.as_points(series, style.RED, "circle", 6)
    else:
        colour, width = _LINES[mark.look]
        charts.as_line(series, colour, dashed=mark.look == "dashed", width=width)
    return series


def _drawing(formulas: Formulas, marks: list[Mark], width: float, height: float) -> ScatterChart:
    """Return a scatter chart with hidden axes that draws the lines and captions `marks`, `width` by `height` points."""
    chart: Any = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.legend, chart.roundedCorners = None, False
    chart.visible_cells_only, chart.display_blanks = False, "gap"
    chart.layout = Layout(ManualLayout("inner", "edge", "edge", x=0, y=0, w=1, h=1))
    chart.graphical_properties = GraphicalProperties(noFill=True, ln=LineProperties(noFill=True))
    for axis, end, side in ((chart.x_axis, width, "b"), (chart.y_axis, height, "l")):
        axis.scaling.min, axis.scaling.max, axis.axPos = 0, end, side
        axis.delete, axis.majorGridlines = True, None
    for mark in marks:
        chart.series.append(_mark_series(formulas, mark))
    drawn: ScatterChart = chart
    return drawn


def _anchor(row: int, column: int, offset: float, size: Size) -> OneCellAnchor:
    corner = AnchorMarker(col=column, colOff=int(offset * _EMU), row=row - 1, rowOff=int(_CLEAR * _EMU))
    return OneCellAnchor(corner, XDRPositiveSize2D(*(int(side * _EMU) for side in size)))


def _place(page: Page, chart: Any, anchor: OneCellAnchor) -> None:
    chart.anchor = anchor
    page.sheet.add_chart(chart)


class Figures:
    """The figures of one calc sheet. The constructor reserves their room, and `fill` adds them.

    The drawing and the first chart are on the first page. The other figures follow the working.
    """

    def __init__(self, formulas: Formulas, method: Method, *, plain: bool = True) -> None:
        """Reserve a row of a calc sheet's first page for the drawing of the panel and the method's first chart.

        If `plain` is False, the drawing is left out unless the method has a chart, or a sketch in place of the panel.
        """
        self._formulas, self._trace = formulas, method.trace
        self._size = _DRAWING if self._trace.charts else _ALONE
        self._marks = (
            list(marks(method, *self._size)) if plain or self._trace.charts or self._trace.sketch else []
        )
        self._row = formulas.page.add(self._size[1] + 2 * _CLEAR) if self._marks or self._trace.charts else 0

    def fill(self) -> None:
        """Add the panel's drawing, the charts and the pictures to the calc sheet.

        Call this after the working has been laid out, since the figures refer to its cells.
        """
        formulas, page, trace = self._formulas, self._formulas.page, self._trace
        if trace.charts:
            _place(page, _chart(formulas, trace.charts[0]), _anchor(self._row, 3, 26, _CHART))
        if self._marks:
            anchor = _anchor(self._row, 0, 0 if trace.charts else 68, self._size)
            _place(page, _drawing(formulas, self._marks, *self._size), anchor)
        if trace.charts[1:] or trace.pictures:
            page.heading("Figures")
        for chart in trace.charts[1:]:
            _place(page, _chart(formulas, chart), _anchor(page.add(_WHOLE[1] + 2 * _CLEAR), 0, 66, _WHOLE))
        for picture in trace.pictures:
            _add_picture(formulas, picture)


def _add_picture(formulas: Formulas, picture: Picture) -> None:
    page = formulas.page
    row = page.add(16, _WHOLE[1] + 2 * _CLEAR)
    stale = excel_text(f"STALE, drawn before an input changed: {picture.title}")
    caption = f"IF({formulas.changed(*picture.args)},{stale},{excel_text(picture.title)})"
    page.formula(f"A{row}:G{row}", caption, always(picture.title), style.BOLD, style.CENTRE)
    style.highlight(page.sheet, f"A{row}", f'LEFT(A{row},5)="STALE"', font=style.ALERT_INK)
    page.pictures[len(page.pictures)] = page.computed(picture.draw, *picture.args)
    image: Any = Png(_BLANK, 1, 1)
    image.anchor = _anchor(row + 1, 0, 66, _WHOLE)
    page.sheet.add_image(image)


def _range(formulas: Formulas, label: str, values: Sequence[Value], unit: Unit) -> NumRef:
    page = formulas.page
    points = [formulas.live(node(value), unit) for value in values]
    cells = page.spare(label, len(points))
    for cell, point in zip(cells, points, strict=True):
        page.formula(cell, *point, style.QUIET, style.LEFT_FITTED)
    return NumRef(f=page.reference(f"{cells[0]}:{cells[-1]}"))


def _series(formulas: Formulas, chart: Chart, series: Series) -> XYSeries:
    page = formulas.page
    name = excel_text(series.name)
    if stale := [formulas.stale(solve) for solve in solvers_of(map(node, (*series.x, *series.y)))]:
        name = f'{name}&IF(OR({",".join(stale)})," (STALE)","")'
    title = page.scratch("Series", name, always(series.name))
    return XYSeries(
        tx=SeriesLabel(strRef=StrRef(page.reference(title))),
        xVal=AxDataSource(numRef=_range(formulas, chart.x[0], series.x, chart.x[1])),
        yVal=NumDataSource(numRef=_range(formulas, chart.y[0], series.y, chart.y[1])),
    )


def _chart(formulas: Formulas, chart: Chart) -> ScatterChart:
    page = formulas.page
    axes = [f"{name} ({unit.label(page.system)})".removesuffix(" ()") for name, unit in (chart.x, chart.y)]
    drawn: ScatterChart = charts.scatter(chart.title, *axes)
    legend: Any = drawn.legend
    lines = 0
    for number, series in enumerate(chart.series):
        plotted = _series(formulas, chart, series)
        if series.style == "label":
            charts.as_points(plotted, style.NAVY, "circle", 4)
            charts.name_points(plotted, "t")
            legend.legendEntry = [*legend.legendEntry, LegendEntry(idx=number, delete=True)]
        elif series.style == "points":
            charts.as_points(plotted, style.RED, "diamond", 9)
        else:
            charts.as_line(
                plotted, charts.COLOURS[lines % len(charts.COLOURS)], dashed=series.style == "dashed"
            )
            lines += 1
        drawn.series.append(plotted)
    return drawn
