"""The comparison workbook: one panel's inputs, a calc sheet for each method, and a table of the methods' strengths.

Each calc sheet takes its inputs from the comparison sheet. Charts show the strengths against web slenderness.
"""

from collections.abc import Mapping
from math import ceil, sqrt
from typing import Any

import numpy as np
from openpyxl.cell import Cell
from openpyxl.styles import PatternFill
from openpyxl.utils import absolute_coordinate, get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName

from xlgirder.calc import KN, Input
from xlgirder.calc.declare import PANEL
from xlgirder.calc.entries import Entry, is_nan
from xlgirder.calc.expr import Expr, walk
from xlgirder.calc.plan import Plan, inputs_of
from xlgirder.calc.printers import ExcelPrinter, excel_number, excel_text
from xlgirder.calc.units import System
from xlgirder.methods import registry
from xlgirder.methods.common.panel import TW
from xlgirder.methods.comparison import Comparison, Row, compare, options
from xlgirder.sheets import charts, style
from xlgirder.sheets.calc_sheet.layout import Layout
from xlgirder.sheets.calc_sheet.template import sample
from xlgirder.sheets.calc_sheet.verdict import TITLE_FIELDS
from xlgirder.sheets.report import Formula, Report, Table, series

_REMARK = "The inputs without a yellow cell come from the sheet Compare. Change them there."

SLENDERNESS = range(30, 401, 10)
#: The height of the line that marks the panel.
_TOP = 1.2
_FIXED = ("hw/tw", "V_ult/V_yw", "t_w")
_CHART_ROWS, _CHART_POINTS = 16, 15.0

_WIDTHS = (17, 10, 9, 12, 9, 42, 38)
_FORMATS = {1: "0.0", 2: "0.000", 3: "0.0", 4: "General"}
#: The first and last column of each field of the title block.
_TITLES = {"project": (1, 5), "element": (6, 6), "revision": (7, 7)}
_DASH = "–"
_ADVICE = (
    "Type in the yellow cells. A method that iterates, as Selberg's does, has no result after an edit: make the "
    "comparison again. Each method has a hidden calc sheet, with its working and its other options. To see one, "
    "right-click the tab below and choose Unhide."
)


class Linked:
    """One method's calc sheet in the comparison workbook, with its inputs linked to the sheet Compare.

    `shared` and `titles` give the cell of Compare for each input and each field of the title block. If the method has
    no result for the panel, `error` says why and no sheet is made.
    """

    def __init__(
        self,
        report: Report,
        row: Row,
        found: Comparison,
        shared: Mapping[str, str],
        titles: Mapping[str, str],
    ) -> None:
        method, system = row.contender.method, found.system
        self.row, self.system = row, system
        self.entries = {name: entry for name, entry in found.entries.items() if name in method.inputs}
        self.error = row.error or method.plan.run(self.entries, system).errors.get(0, "")
        if self.error:
            return
        self._sheet = report.book.create_sheet(method.name)
        self._layout = layout = Layout(self._sheet, method, system, own_names=True)
        self.excel = ExcelPrinter(self.cell, system)
        #: The names of the method's choices that are not blank, as in `Row.settings`.
        self.choices = [name for name in row.contender.choices if row.run.entered(name)[0]]

        run = layout.plan.run(self.entries, system)
        values, cached, _ = next(layout.contents(run, [{"remarks": _REMARK}]))[1]
        report.values.update(zip(layout.values, values, strict=True))
        report.cached.update(zip(layout.cached, cached, strict=True))
        for field, source in titles.items():
            cell = self._entry(f"title_{field}")
            del report.values[method.name, cell.coordinate]
            cell.value, cell.font, cell.fill, cell.number_format = (
                f'={source}&""',
                style.BODY,
                PatternFill(),
                "General",
            )
            report.cached[method.name, cell.coordinate] = ""
        for name in shared:
            if name not in method.inputs:
                continue
            cell = self._entry(f"in_{name}")
            address, source = (method.name, cell.coordinate), shared[name]
            stored = report.values.pop(address)
            if name == "E":
                # A formula cannot give a blank, so it gives the method's default.
                modulus = method.trace.inputs[name]
                default = method.inputs[name].constant(system) or self._default(modulus)
                stored = default if stored is None else stored
                source = f"IF(ISBLANK({source}),{excel_number(float(default))},{source})"
            cell.value, cell.font, cell.fill = f"={source}", style.BODY, PatternFill()
            report.cached[address] = stored

    def _entry(self, name: str) -> Cell:
        cell: Cell = self._sheet[self.named(name).rpartition("!")[2].replace("$", "")]
        return cell

    def _default(self, modulus: Expr) -> float:
        blank = {name: entry for name, entry in self.entries.items() if name != "E"}
        return float(self._layout.plan.run(blank, self.system).shown(modulus)[0])

    def named(self, name: str) -> str:
        """Return the reference to the cell that a defined name of the calc sheet, such as out_V_ult, stands for."""
        return str(self._sheet.defined_names[name].attr_text)

    def cell(self, expr: Expr) -> str:
        """Return a reference, with the sheet's name, to the calc sheet's cell for an input or a calculated step."""
        return f"{quote_sheetname(self._sheet.title)}!{absolute_coordinate(self._layout.cells[expr])}"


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
        """Add one method's rows to the sheet Curves: for each web slenderness hw/tw, formulas for its shear strength.

        Only tw is varied. The strength is given as a share of the web's shear yield force.
        """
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
        """Add the charts of the methods' shear strengths against web slenderness to the sheet `page`.

        No chart has more methods than there are colours. The first method is on every chart, for comparison.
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


def _add_titles(table: Table) -> dict[str, str]:
    """Add the title block of the sheet Compare, and return a dict from each field, such as project, to its cell."""
    table.skip(11)
    for field, (first, _) in _TITLES.items():
        table.put(first, TITLE_FIELDS[field], style.QUIET)
    table.skip(15)
    cells = {}
    for field, (first, last) in _TITLES.items():
        cell = table.put(first, None, style.ENTRY, style.LEFT_FITTED)
        cell.fill, cell.border, cell.number_format = style.ENTRY_FILL, style.BOX, "@"
        if last > first:
            table.sheet.merge_cells(None, table.row, first, table.row, last)
        cells[field] = table.reference(cell.coordinate)
    return cells


def _add_inputs(table: Table, found: Comparison) -> dict[str, str]:
    """Add the yellow input cells of the sheet Compare, and return a dict from each input's name to its cell."""
    system, usual = found.system, registry.find(registry.DEFAULT).inputs
    asked = [name for name in found.entries if name in options() and name != "material"]
    table.header(["Input", "Value", "Unit", "Meaning", "", "", ""], {1: "General"})
    table.sheet.merge_cells(None, table.row, 4, table.row, len(_WIDTHS))
    cells = {}
    for name in (*PANEL, "E", *asked):
        declared: Input = options().get(name) or usual[name]
        number, word = declared.read(found.entries[name], system) if name in found.entries else (None, "")
        title = declared.title + (". Blank: each method's own default" if name == "E" else "")
        values = [name, word if is_nan(number) else number, declared.unit.label(system), title, "", "", ""]
        cell = table.add(values, {1: "General"})[1]
        table.sheet.merge_cells(None, table.row, 4, table.row, len(_WIDTHS))
        cell.font, cell.fill, cell.border = style.ENTRY, style.ENTRY_FILL, style.BOX
        cells[name] = table.reference(cell.coordinate)
    return cells


def _add_advice(table: Table) -> None:
    """Write how to use the workbook beside the inputs, where it shows on the screen but is not printed."""
    column = len(_WIDTHS) + 1
    table.sheet.column_dimensions[get_column_letter(column)].width = 40
    table.sheet.merge_cells(None, 2, column, table.row, column)
    cell = table.sheet.cell(2, column, _ADVICE)
    cell.font, cell.alignment = style.QUIET, style.TOP


def _results(linked: Linked, V_yw: Formula) -> list[Any]:
    row, V = linked.row, linked.named("out_V_ult")

    def valid(text: str, otherwise: str) -> str:
        return f"IF(ISNUMBER({V}),{text},{otherwise})"

    V_Rd = row.contender.V_Rd
    notes = row.contender.plan.warnings
    topics = "&".join(
        f'IF({linked.excel(note.condition)},{excel_text(note.topic + ". ")},"")' for note in notes
    )
    topics = f"TRIM({topics})" if topics else '""'
    stored = " ".join(f"{note.topic}." for note in notes if row.run.messages(note))
    settings = [f'"{name}="&{linked.named(f"in_{name}")}' for name in linked.choices]
    settings += map(excel_text, row.ignoring)
    return [
        Formula(V, row.V_ult),
        Formula(f"{V}/({V_yw.text})", row.V_ult / V_yw.stored),
        _DASH if V_Rd is None else Formula(valid(linked.cell(V_Rd), "NA()"), row.V_Rd),
        Formula(valid(f'IF({topics}="","yes","no")', '"no result"'), row.in_range),
        Formula(valid(topics, linked.named("out_notes")), stored),
        Formula('&"; "&'.join(settings), "; ".join(row.settings + row.ignoring)) if settings else None,
    ]


def _add_results(table: Table, found: Comparison, sheets: Mapping[str, Linked], V_yw: Formula) -> None:
    unit = KN.label(found.system)
    names = f"V_ult ({unit})", "V_ult / V_yw", f"With own factor ({unit})", "In range"
    table.header(["Method", *names, "Warnings (in full on the method's sheet)", "Settings"], _FORMATS, 2)
    first = table.row + 1
    for linked in sheets.values():
        name = linked.row.name
        if linked.error:
            missing = Formula("NA()", float("nan"))
            values = [
                name,
                missing,
                missing,
                _DASH,
                "no result",
                f"For the first inputs: {linked.error}",
                None,
            ]
            table.add(values, _FORMATS, style.lines(str(values[5]), _WIDTHS[5]))
            continue
        results = _results(linked, V_yw)
        lines = [
            style.lines(x.stored, width) for x, width in zip(results[-2:], _WIDTHS[-2:], strict=True) if x
        ]
        # A solver's message that it is stale needs room.
        cells = table.add([name, *results], _FORMATS, max(*lines, 2))
        cells[1].font, cells[5].font, cells[6].font = style.BOLD, style.QUIET, style.QUIET
    style.highlight(table.sheet, f"E{first}:E{table.row}", f'E{first}<>"yes"', font=style.ALERT_INK)


def workbook(found: Comparison) -> bytes:
    """Return the workbook that compares the methods' shear strengths for one panel, as .xlsx bytes.

    The panel needs all of a, hw, tw, bf, tf, fyw and fyf.
    """
    report = Report(found.system)
    table = Table(report, "Compare", _WIDTHS)
    table.paragraph(f"Plate girder web panel: the methods for {found.material} compared", style.TITLE)
    titles = _add_titles(table)
    table.paragraph(
        "Ultimate shear without bending and without any safety factor: a comparison, not a design check. "
        "V_yw is the web's shear yield force, fyw·hw·tw/√3."
    )
    shared = _add_inputs(table, found)
    _add_advice(table)
    for name, cell in shared.items():
        report.book.defined_names[f"compare_{name}"] = DefinedName(f"compare_{name}", attr_text=cell)
    sheets = {row.name: Linked(report, row, found, shared, titles) for row in found.rows}
    web = ("fyw", "hw", "tw")
    fyw, hw, tw = (
        registry.find(registry.DEFAULT).inputs[n].read(found.entries[n], found.system)[0] for n in web
    )
    scale = KN.scale(found.system)
    V_yw = Formula(
        f"{'*'.join(shared[name] for name in web)}/SQRT(3)/{excel_number(scale)}",
        fyw * hw * tw / sqrt(3) / scale,
    )
    table.skip()
    _add_results(table, found, sheets, V_yw)
    curves = Curves(report, shared, hw, tw, V_yw)
    for linked in sheets.values():
        if not linked.error:
            curves.add(linked)
    curves.draw(table)
    table.sheet.page_setup.fitToHeight = 1
    for sheet in report.book.worksheets[1:]:
        # LibreOffice prints a hidden sheet that has a print area.
        sheet.sheet_state, sheet.print_area = "hidden", None
    return report.to_bytes()


def sample_panel(system: System) -> dict[str, Entry]:
    """Return the sizes and yield stresses of the sample panel, in the units of `system`."""
    return {name: x for name, x in sample(registry.find(registry.DEFAULT), system).items() if name in PANEL}


def sample_workbook(system: System = "SI", material: str = "steel") -> bytes:
    """Return the comparison workbook of a sample steel or aluminium panel, for the user to type over."""
    entries = sample_panel(system)
    if material != "steel":
        entries |= {name: x for name, x in registry.find("alsulami").sample[system].items() if name in PANEL}
    return workbook(compare({**entries, "material": material}, system))
