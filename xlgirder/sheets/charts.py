"""Building scatter charts, with the same fonts and colours in every workbook."""

from typing import Any, Literal

from openpyxl.chart import ScatterChart
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, Font, Paragraph, ParagraphProperties, RegularTextRun

from xlgirder.sheets import style

#: Where a label stands: above, below, left or right of its point, or on it.
Side = Literal["t", "b", "l", "r", "ctr"]
COLOURS = (style.NAVY, "D55E00", "009E73", "CC79A7", "56B4E9", "E69F00", "7F7F7F", "000000")


def _characters(size: int, bold: bool = False) -> CharacterProperties:
    return CharacterProperties(sz=size * 100, b=bold, latin=Font(typeface=style.FACE))


def lettering(size: int) -> RichText:
    """Return the text properties for a chart's labels, in our typeface at `size` points."""
    return RichText(p=[Paragraph(ParagraphProperties(defRPr=_characters(size)), _characters(size))])


def title(text: str, size: int, *, bold: bool = False) -> Title:
    """Return a title for a chart or an axis, in our typeface at `size` points."""
    look = _characters(size, bold)
    paragraph = Paragraph(ParagraphProperties(defRPr=look), r=[RegularTextRun(look, text)])
    return Title(tx=Text(rich=RichText(p=[paragraph])), overlay=False)


def scatter(heading: str, x_title: str, y_title: str) -> ScatterChart:
    """Return an empty scatter chart with a heading, titled axes, pale gridlines and a legend beneath."""
    chart: Any = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.title, chart.roundedCorners = title(heading, 9, bold=True), False
    # A chart's cells may be in rows that are hidden.
    chart.visible_cells_only = False
    chart.legend.position, chart.legend.overlay, chart.legend.txPr = "b", False, lettering(8)
    for axis, text, side in ((chart.x_axis, x_title, "b"), (chart.y_axis, y_title, "l")):
        axis.title, axis.txPr, axis.axPos = title(text, 8), lettering(8), side
        axis.delete, axis.number_format, axis.tickLblPos = False, "General", "low"
        axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E3E3E3"))
    scatter_chart: ScatterChart = chart
    return scatter_chart


def as_line(series: XYSeries, colour: str, *, dashed: bool = False, width: float = 1.5) -> None:
    """Draw a chart's series as straight lines with no markers. `colour` is hexadecimal RGB, and `width`
    is in points.
    """
    series.marker, series.smooth = Marker("none"), False
    line = LineProperties(solidFill=colour, w=round(width * 12700), prstDash="dash" if dashed else "solid")
    series.spPr = GraphicalProperties(ln=line)


def as_points(
    series: XYSeries,
    colour: str,
    symbol: Literal["circle", "diamond", "square", "triangle", "x"] = "circle",
    size: int = 5,
) -> None:
    """Draw a chart's series as markers with no line. `colour` is hexadecimal RGB."""
    # LibreOffice smooths every line of a chart if any one series is smooth.
    look = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
    series.marker, series.smooth = Marker(symbol, size, look), False
    series.spPr = GraphicalProperties(solidFill=colour, ln=LineProperties(noFill=True))


def name_points(series: XYSeries, side: Side, *, boxed: bool = False) -> None:
    """Label each point of a chart's series with the series' name. A `boxed` label has a white background."""
    letters = lettering(8)
    labels = series.dLbls = DataLabelList(dLblPos=side, showSerName=True, txPr=letters)
    labels.showVal = labels.showCatName = labels.showLegendKey = labels.showPercent = False
    labels.showBubbleSize = False
    # openpyxl takes an assignment of "none" for None.
    vars(letters.bodyPr)["wrap"] = "none"
    if boxed:
        labels.spPr = GraphicalProperties(solidFill="FFFFFF")


def as_label(series: XYSeries, side: Side, *, boxed: bool = False) -> None:
    """Make a chart's series a bare label: show its name, with no line and no markers."""
    series.marker, series.smooth = Marker("none"), False
    series.spPr = GraphicalProperties(ln=LineProperties(noFill=True))
    name_points(series, side, boxed=boxed)
