"""A method's calc sheet whose inputs come from the comparison sheet."""

from collections.abc import Mapping

from openpyxl.cell import Cell
from openpyxl.styles import PatternFill
from openpyxl.utils import absolute_coordinate, quote_sheetname

from xlgirder.calc.expr import Expr
from xlgirder.calc.printers import ExcelPrinter, excel_number
from xlgirder.methods.comparison import Comparison, Row
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.layout import Layout
from xlgirder.sheets.report import Report

_REMARK = "The inputs without a yellow cell come from the sheet Compare. Change them there."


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
        """Return the reference to the cell that holds an input's value in use, or a step's result."""
        return f"{quote_sheetname(self._sheet.title)}!{absolute_coordinate(self._layout.cells[expr])}"
