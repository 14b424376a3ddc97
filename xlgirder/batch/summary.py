"""Writing a schedule's summary sheets: its verdicts, a chart of utilisation, and each row and column as read."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.chart import BarChart, LineChart, Reference
from openpyxl.chart.data_source import AxDataSource, NumData, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.series import SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink

from xlgirder.calc.entries import Entry
from xlgirder.calc.units import KN, System
from xlgirder.schedule import explain
from xlgirder.schedule.panels import Schedule
from xlgirder.schedule.verdicts import Panel, Verdicts
from xlgirder.sheets import charts, style
from xlgirder.sheets.calc_sheet.verdict import TITLE_FIELDS, WANTING
from xlgirder.xlsx import Address

MIDDLE = Alignment(horizontal="center", vertical="center")
UNWRAPPED = Alignment(vertical="center")
_WORDY = ("id", "case", "method", "governing mode", "calc sheet", "notes", "not_checked")
#: A cell holds 32,767 characters, and none of these.
_LONGEST = 32_000
_UNWRITABLE = re.compile("[\ud800-\udfff\ufffe\uffff]")

SUMMARY, READING, INPUTS = "Summary", "Reading", "Inputs"
CHART = "Utilisation"
SHEETS = SUMMARY, CHART, INPUTS, READING
#: The mark, in the sheet of inputs, of the load case that a calc sheet was made for.
SHOWN = "yes"
_HEADER = 5
_MOST_BARS = 40


class Rows:
    """Adds a worksheet to a workbook, which may be write-only, and appends rows to it. `count` is the rows so far."""

    def __init__(
        self, book: Workbook, title: str, widths: Sequence[float], system: System, caption: str
    ) -> None:
        self.sheet: Any = book.create_sheet(title)
        self.count = 0
        self._looks: dict[tuple[int, int, str], Any] = {}
        for column, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width
        style.set_up_printing(self.sheet, system, landscape=True)
        style.head_pages(self.sheet, caption)

    def cell(
        self, value: Entry, font: Font = style.BODY, align: Alignment = style.LEFT, shown: str = "General"
    ) -> Any:
        """Return a styled cell for the next row. `shown` is its number format.

        A text is never taken for a formula, and NaN leaves the cell blank.
        """
        cell: Any = Cell(self.sheet, self.count + 1, 1)
        if isinstance(value, str):
            style.put_text(
                cell, _UNWRITABLE.sub(" ", value if len(value) <= _LONGEST else f"{value[:_LONGEST]}…")
            )
        elif value is not None and math.isfinite(value):
            cell.value = value
        if value == "":
            cell.value = None
        look = id(font), id(align), shown
        if look not in self._looks:  # openpyxl is slow to look a style up.
            cell.font, cell.alignment, cell.number_format = font, align, shown
            if align is not UNWRAPPED and align is not MIDDLE:
                cell.border = style.RULE
            self._looks[look] = cell._style
        cell._style = copy(self._looks[look])
        return cell

    def add(self, *cells: Any) -> None:
        """Append a row of cells that `cell` has made."""
        self.count += 1
        for column, cell in enumerate(cells, 1):
            if getattr(cell, "hyperlink", None):
                cell.hyperlink.ref = f"{get_column_letter(column)}{self.count}"
        self.sheet.append(cells)

    def add_header(self, names: Sequence[str], wordy: bool = False) -> None:
        """Append a row of column headings. With `wordy`, all are aligned left, as over columns of text."""
        cells = [
            self.cell(name, style.BOLD, style.LEFT if name in _WORDY or wordy else style.CENTRE)
            for name in names
        ]
        for cell in cells:
            cell.fill = style.HEADING_FILL
        self.add(*cells)

    def filter_from(self, header: int, width: int) -> None:
        """Put filter buttons on `width` columns of the row `header`, and repeat that row on every printed page."""
        self.sheet.auto_filter.ref = f"A{header}:{get_column_letter(width)}{self.count}"
        self.sheet.print_title_rows = f"{header}:{header}"


#: Adds a sheet with this name and these widths of columns.
NewSheet = Callable[[str, Sequence[float]], Rows]


def add_chart(add: NewSheet, verdicts: Verdicts) -> None:
    """Add a sheet with a bar chart of the highest utilisations, if any panel has a load."""
    loaded = [panel.row for panel in verdicts.panels if verdicts.status[panel.row] in ("PASS", "FAIL")]
    highest = sorted(loaded, key=lambda at: -verdicts.utilisation[at])[:_MOST_BARS]
    if not highest:
        return
    rows = add(CHART, (16, 8, 8, 8, 3))
    rows.sheet.page_setup.fitToHeight = 1
    rows.add_header(("id", "PASS", "FAIL", "Limit"))
    names = [rows.cell(verdicts.schedule.ids[at]).value for at in highest]
    columns: dict[str, list[float | None]] = {
        status: [verdicts.utilisation[at] if verdicts.status[at] == status else None for at in highest]
        for status in ("PASS", "FAIL")
    }
    columns["Limit"] = [1.0] * len(highest)
    for name, *values in zip(names, *columns.values(), strict=True):
        rows.add(
            rows.cell(name, align=style.LEFT_FITTED),
            *(rows.cell(v, align=style.RIGHT, shown="0.000") for v in values),
        )
    bars: Any = BarChart(overlap=100, gapWidth=50, varyColors=False)
    limit: Any = LineChart(varyColors=False)
    labels = StrData(len(names), [StrVal(n, name) for n, name in enumerate(names)])
    for column, (name, values) in enumerate(columns.items(), 2):
        chart = limit if name == "Limit" else bars
        chart.add_data(Reference(rows.sheet, column, 2, column, rows.count))
        series = chart.series[-1]
        series.tx = SeriesLabel(v=name)
        series.cat = AxDataSource(strRef=StrRef(f"{CHART}!$A$2:$A${rows.count}", labels))
        points = [NumVal(n, v=value) for n, value in enumerate(values) if value is not None]
        series.val.numRef.numCache = NumData(ptCount=len(values), pt=points)
        series.spPr = GraphicalProperties(solidFill=style.RED if name == "FAIL" else style.NAVY)
    charts.as_line(limit.series[0], charts.COLOURS[5], dashed=True)
    bars += limit
    which = f": the highest {len(highest)} of {len(loaded):,}" if len(loaded) > len(highest) else ""
    bars.title = charts.title(f"Utilisation when the sheets were made{which}", 11, bold=True)
    bars.legend.position, bars.legend.overlay, bars.roundedCorners = "b", False, False
    for axis in (bars.x_axis, bars.y_axis):
        axis.delete, axis.txPr = False, charts.lettering(8)
    bars.x_axis.tickLblSkip, bars.y_axis.scaling.min, bars.y_axis.number_format = 1, 0, "0.0"
    bars.width, bars.height = 22, 12
    rows.sheet.add_chart(bars, "F2")


class Link(NamedTuple):
    """Where a panel's calc sheet is: the `name` of a file, or of a worksheet in the summary's workbook.

    For a worksheet, `cells` has the address of each result. `problem` says why the file is missing or out of date.
    """

    name: str
    cells: Mapping[str, str] | None = None
    problem: str = ""


def _caption(verdicts: Verdicts) -> str:
    """Return one line with the fields of the title block that all panels share, such as "Project: Mill Lane"."""
    parts = []
    for name, label in TITLE_FIELDS.items():
        usual = verdicts.schedule.usual_titles.get(name, "")
        texts = {text or usual for text in set(verdicts.schedule.titles.get(name, ()))} - {""}
        if len(texts) == 1 and name != "element":
            parts.append(f"{label}: {texts.pop()}")
    return "    ".join(parts)


def _beyond_the_sheet(verdicts: Verdicts, panel: Panel) -> list[str]:
    """Return the items for a panel's "not checked" cell in the summary that its own calc sheet does not list.

    They are loads such as an axial force, and checks that were left undone only in the panel's other load cases. Each
    is escaped for use in a formula.
    """
    own = verdicts.not_checked[panel.row].split("; ")
    parts = verdicts.omissions(panel).split("; ")
    return [part.replace('"', '""')[:250] for part in parts if " = " in part or part not in own]


def _add_verdicts(add: NewSheet, verdicts: Verdicts, links: Mapping[int, Link]) -> dict[Address, Entry]:
    schedule = verdicts.schedule
    widths = {"id": 16, "case": 11, "method": 15, "V_ult": 10, "unit": 7, "utilisation": 12, "status": 10}
    widths |= {"governing mode": 26, "calc sheet": 18, "notes": 48, "not_checked": 48}
    if schedule.cases is None:
        del widths["case"]
    rows = add(SUMMARY, list(widths.values()))
    sheet, last = rows.sheet, get_column_letter(len(widths))
    sheet.freeze_panes = f"B{_HEADER + 1}"
    remarks = " ".join([verdicts.not_read, *verdicts.warnings, *schedule.records.notes]).strip()
    sheet.row_dimensions[4].height = min(400, style.lines(remarks, sum(widths.values())) * style.LINE + 3)
    sheet.merged_cells.add(f"A4:{last}4")
    rows.add(rows.cell("Plate girder web panels: summary", style.TITLE, UNWRAPPED))
    rows.add(rows.cell(_caption(verdicts), style.BODY, UNWRAPPED))
    source = Path(schedule.records.table.file).name
    tally = f"{verdicts.tally()}, when made from {source}."
    if any(
        verdicts.status[one.row] == "PASS" and WANTING in verdicts.omissions(one) for one in verdicts.sound
    ):
        tally += " A PASS in amber italics is incomplete: a check was left undone for want of an input."
    rows.add(rows.cell(tally, style.BOLD, UNWRAPPED))
    rows.add(rows.cell(remarks, style.BODY if verdicts.not_read else style.QUIET))
    rows.add_header(list(widths))
    letters = {name: get_column_letter(column) for column, name in enumerate(widths, 1)}
    stored: dict[Address, Entry] = {}
    for panel in verdicts.panels:
        at, link = panel.row, links.get(panel.row, Link(""))
        method = schedule.methods[at]
        cells = {
            "id": rows.cell(schedule.ids[at], style.BOLD),
            "case": rows.cell(verdicts.case(at)),
            "method": rows.cell(method.name if method else ""),
            "V_ult": rows.cell(verdicts.V_ult[at], align=style.RIGHT, shown="0.0"),
            "unit": rows.cell(KN.label(schedule.systems[at]), align=style.INDENTED),
            "utilisation": rows.cell(verdicts.utilisation[at], align=style.CENTRE, shown="0.000"),
            "status": rows.cell(verdicts.status[at], style.BOLD, style.CENTRE),
            "governing mode": rows.cell(verdicts.mode[at]),
            "calc sheet": rows.cell(link.name, style.LINK),
            "notes": rows.cell(" ".join([link.problem, *verdicts.notes(panel)]).strip()),
            "not_checked": rows.cell(verdicts.omissions(panel), style.QUIET),
        }
        if link.cells:
            cells["calc sheet"].hyperlink = Hyperlink("", location=f"'{link.name}'!A1")
            for name, address in link.cells.items():
                column = "governing mode" if name == "mode" else name
                formula = f"'{link.name}'!{address}"
                stored[SUMMARY, f"{letters[column]}{rows.count + 1}"] = getattr(verdicts, name)[at]
                if name == "not_checked":
                    stored[SUMMARY, f"{letters[column]}{rows.count + 1}"] = verdicts.omissions(panel)
                    formula = "".join(f'"{part}; "&' for part in _beyond_the_sheet(verdicts, panel)) + formula
                cells[column].value = f"={formula}"
        elif link.name:
            cells["calc sheet"].hyperlink = "".join(
                c if c > "~" else quote(c, "()+,&'!=@;$") for c in link.name
            )
        lines = max(
            style.lines(str(cells[name].value), widths[name] * 0.95)
            for name in ("id", "calc sheet", "notes", "not_checked")
        )
        lines = max(lines, style.lines(verdicts.mode[at], widths["governing mode"] * 0.95))
        sheet.row_dimensions[rows.count + 1].height = min(400, lines * style.LINE + 3)
        rows.add(*(cells[name] for name in widths))
    rows.filter_from(_HEADER, len(widths))
    wanting = f'ISNUMBER(FIND("{WANTING}",{letters["not_checked"]}{_HEADER + 1}))'
    style.colour_status(sheet, f"{letters['status']}{_HEADER + 1}:{letters['status']}{rows.count}", wanting)
    return stored


def _carried(schedule: Schedule) -> dict[str, Sequence[Entry]]:
    """Return a dict from header to values for the columns, besides the inputs, that are needed to run a schedule again.

    They are the unchecked loads, the grades, the title block's fields, and any extra columns for a template.
    """
    size = len(schedule)
    columns = schedule.unchecked.columns()
    columns |= {"web_grade": schedule.grades["fyw"], "flange_grade": schedule.grades["fyf"]}
    has_grades = any([*columns["web_grade"], *columns["flange_grade"]])
    columns["grade_rule"] = [schedule.grade_rule if has_grades else ""] * size
    for name, texts in schedule.titles.items():
        columns[name] = [text or schedule.usual_titles.get(name, "") for text in texts]
    for name, heading in schedule.extras.items():
        columns.setdefault(heading.text, [schedule.extra(name, at) for at in range(size)])
    return {name: column for name, column in columns.items() if set(column) - {None, ""}}


def _add_inputs(add: NewSheet, verdicts: Verdicts, links: Mapping[int, Link]) -> None:
    """Add the summary's sheet Inputs, which has the inputs and result of every load case of every panel.

    `collect` rebuilds the schedule from it, including the load cases that have no calc sheet.
    """
    schedule = verdicts.schedule
    carried = _carried(schedule)
    names = ["id", "case", "method", "units", *schedule.entries, *carried]
    names += ["utilisation", "status", "calc sheet", "shown"]
    rows = add(INPUTS, [16, *(max(10, len(name) + 4) for name in names[1:-2]), 20, 9])
    rows.sheet.freeze_panes = "B2"
    rows.add_header(names)
    for panel in verdicts.panels:
        link = links.get(panel.row, Link(""))
        for at in panel.rows:
            method = schedule.methods[at]
            given: list[Entry] = [schedule.ids[at], verdicts.case(at), method.name if method else "unknown"]
            given += [schedule.systems[at], *(schedule.as_given(name, at) for name in schedule.entries)]
            given += [column[at] for column in carried.values()]
            shown = SHOWN if at == panel.row and link.name and not link.problem else ""
            rows.add(
                *(rows.cell(value, align=MIDDLE if n > 2 else UNWRAPPED) for n, value in enumerate(given)),
                rows.cell(verdicts.utilisation[at], align=MIDDLE, shown="0.000"),
                rows.cell(verdicts.status[at], align=MIDDLE),
                rows.cell(link.name, align=UNWRAPPED),
                rows.cell(shown, align=MIDDLE),
            )
    rows.filter_from(1, len(names))


def _add_reading(add: NewSheet, schedule: Schedule) -> None:
    widths = (9, 30, 20, 12, 80)
    rows = add(READING, widths)
    rows.add(rows.cell(f"How {Path(schedule.records.table.file).name} was read", style.TITLE, UNWRAPPED))
    rows.add_header(explain.HEADER, wordy=True)
    for line in schedule.explain():
        lines = max(style.lines(text, width * 0.95) for text, width in zip(line, widths, strict=True))
        rows.sheet.row_dimensions[rows.count + 1].height = min(400, lines * style.LINE + 3)
        rows.add(*map(rows.cell, line))


def add_summary(book: Workbook, verdicts: Verdicts, links: Mapping[int, Link]) -> dict[Address, Entry]:
    """Add the sheets Summary, Utilisation, Inputs and Reading to a workbook.

    `links` says where each panel's calc sheet is, by the index of its governing row. Return a dict from the address
    of each formula cell to the result to store with it.
    """
    system: System = "US" if set(verdicts.schedule.systems) == {"US"} else "SI"
    add = partial(Rows, book, system=system, caption=_caption(verdicts))
    stored = _add_verdicts(add, verdicts, links)
    add_chart(add, verdicts)
    _add_inputs(add, verdicts, links)
    _add_reading(add, verdicts.schedule)
    return stored
