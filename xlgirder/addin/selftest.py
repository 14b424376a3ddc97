"""Writes functions.xlsx, the add-in's self-test: each function in a live formula beside its expected value.

One cell gives the verdict on them all.
"""

from collections.abc import Iterator
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from xlgirder._version import __version__
from xlgirder.addin.examples import Constant, constant, formula, rows
from xlgirder.calc.entries import Entry
from xlgirder.sheets.book import to_bytes
from xlgirder.udfs.function import WorksheetFunction
from xlgirder.udfs.registry import by_task, functions
from xlgirder.xlsx import Filler
from xlgirder.xlsx.dynamic import with_dynamic_arrays

NOT_RUN = "NOT RUN: enable editing, with the add-in installed"

_SHEET, _VERDICT, _HEADING = "Functions", "A2", 6
_COLUMNS = {
    "Function": 30,
    "What it gives": 46,
    "Formula": 52,
    "Result": 14,
    "Expected": 14,
    "Tolerance": 10,
    "Check": 8,
    "Source of the expected value": 38,
}


class _Case(NamedTuple):
    """One row of the self-test: a formula, its expected answer, the relative tolerance and the answer's source."""

    name: str
    summary: str
    formula: str
    expected: float | str
    tolerance: float
    source: str


class _Ranges:
    """The self-test's worksheet that holds the tables which its formulas take as range arguments."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.row = sheet, 3
        sheet["A1"] = "Ranges that the formulas read. Leave them as they are."
        sheet.column_dimensions["A"].width = 34

    def add(self, label: str, table: list[list[Entry]]) -> str:
        """Write a labelled table below the earlier ones, and return its address for use in a formula."""
        top = self.row
        self.sheet.cell(top, 1, label)
        for row, cells in enumerate(table, top):
            for column, value in enumerate(cells, 2):
                _put(self.sheet, row, column, value)
        self.row += len(table) + 1
        corner = f":{get_column_letter(1 + len(table[0]))}{self.row - 2}"
        return f"{self.sheet.title}!B{top}" + (corner if len(table) * len(table[0]) > 1 else "")


def _put(sheet: Worksheet, row: int, column: int, value: Entry) -> None:
    cell = sheet.cell(row, column, value)
    if isinstance(value, str):
        cell.data_type = "s"


def _examples(ranges: _Ranges, group: list[WorksheetFunction]) -> Iterator[_Case]:
    for function in group:
        name = function.name

        def write(value: Constant, name: str = name) -> str:
            if isinstance(value, (list, tuple)):
                return ranges.add(name, rows(value))
            return constant(value)

        example = function.example
        written = formula(function, write)
        yield _Case(name, function.summary, written, example.expected, example.tolerance, example.source)


def _behaviour(ranges: _Ranges) -> Iterator[_Case]:
    """Yield the self-test's cases for ranges, blanks and errors.

    Only a real spreadsheet can show how these reach Python and come back.
    """
    example = functions()["CARDIFF_VULT"].example
    length, rest = example.args[0], ", ".join(map(constant, example.args[1:]))
    column = ranges.add("Lengths, one of them impossible", [[-1], [length]])
    blank = ranges.add("A blank length", [[None]])

    def call(first: Entry, more: str = "") -> str:
        return f"CARDIFF_VULT({first}, {rest}{more})"

    def number(name: str, summary: str, text: str) -> _Case:
        return _Case(name, summary, text, example.expected, example.tolerance, example.source)

    def error(name: str, summary: str, text: str) -> _Case:
        # ERROR.TYPE 5 is #NAME?, which is what a missing add-in gives.
        text = f'IF(IFERROR(ERROR.TYPE({text}), 5)=5, "no", "error")'
        return _Case(name, summary, text, "error", 0, "A failure is never text or a number")

    summary = (
        "Recalculated whenever the workbook is opened, so that a saved pass does not outlive the add-in."
    )
    yield number("Add-in present", summary, call(f"{length}+0*NOW()"))
    yield number("Skipped argument", "E takes its default.", call(length, ', , "theta=max"'))
    yield number("Range", "A good row is computed beside a bad one.", f"INDEX({call(column)}, 2, 1)")
    yield error("Bad row", "The bad row of that range is an error.", f"INDEX({call(column)}, 1, 1)")
    yield error("Impossible input", "A negative length is an error.", call(-1))
    yield error("Blank input", "A blank length is an error.", call(blank))
    yield error("Error input", "An input that is an error gives an error as the result.", call("1/0"))


def _aligned(column: int) -> Alignment:
    if 4 <= column <= 7:
        return Alignment("center", "top", wrap_text=True)
    return Alignment("left", "top", wrap_text=True, indent=1 if column > 1 else 0)


def _write_case(sheet: Worksheet, row: int, case: _Case) -> None:
    is_text = isinstance(case.expected, str)
    values = (case.name, case.summary, f"={case.formula}", None, case.expected)
    for column, value in enumerate((*values, "exact" if is_text else case.tolerance, None, case.source), 1):
        _put(sheet, row, column, value)
        cell = sheet.cell(row, column)
        cell.alignment = _aligned(column)
        cell.border = Border(bottom=Side("thin", color="BFBFBF"))
    result, expected = f"D{row}", f"E{row}"
    sheet[result] = ArrayFormula(result, f"={case.formula}")
    close = f"AND(ISNUMBER({result}), ABS({result}-{expected})<=F{row}*ABS({expected}))"
    agrees = f"EXACT({result}, {expected})" if is_text else close
    sheet[f"G{row}"] = f'=IF(IFERROR({agrees}, FALSE), "ok", "WRONG")'
    sheet[f"A{row}"].font = Font(name="Calibri", bold=True)
    sheet[f"F{row}"].number_format = "0.0E+00"
    if not is_text:
        size = abs(float(case.expected))
        shown = "0" if size >= 1e5 else "0.0" if size >= 100 else "0.000" if size >= 1 else "0.00000"
        sheet[result].number_format = sheet[expected].number_format = shown
    texts = zip((*values, None, None, case.source), _COLUMNS.values(), strict=True)
    lines = max(len(text) // width + 1 for text, width in texts if isinstance(text, str))
    sheet.row_dimensions[row].height = 15 * lines + 6


def _write_task(sheet: Worksheet, row: int, task: str) -> None:
    sheet.cell(row, 1, task).font = Font(name="Calibri", size=12, bold=True, color="1F3864")
    for column in range(1, len(_COLUMNS) + 1):
        sheet.cell(row, column).fill = PatternFill("solid", fgColor="DDE4F0")
    sheet.row_dimensions[row].height = 20


def _write_head(sheet: Worksheet, count: int, present: int, last: int) -> None:
    """Write the top of the self-test's sheet: the title, the formula for the overall verdict, and the headings.

    `count` is the number of test formulas, and `last` is the row of the last one. `present` is the row of the one
    whose error means that the add-in is missing.
    """
    checks = f"G{_HEADING + 1}:G{last}"
    good = f'COUNTIF({checks}, "ok")'
    sheet["A1"] = f"xlgirder {__version__}: tour and self-test of the worksheet functions"
    sheet[_VERDICT] = (
        f'=IF(ISERROR(D{present}), "FAIL: the add-in is missing, or Python did not start", IF({good}={count}, '
        f'"PASS: all {count} checks agree", "FAIL: "&({count}-{good})&" of {count} checks are wrong"))'
    )
    sheet["A3"], sheet["B3"] = "Last calculated", "=NOW()"
    sheet["B3"].number_format, sheet["B3"].alignment = "yyyy-mm-dd hh:mm", Alignment("left")
    sheet["A4"] = (
        "Copy any formula from the Result column. Inputs are in mm and MPa, results in kN and kNm. INDEX picks "
        "one cell of an array. For a WRONG row, select its result and press Explain cell on the xlgirder tab."
    )
    for cell in ("A1", _VERDICT):
        sheet[cell].font = Font(name="Calibri", size=14, bold=True)
        sheet.row_dimensions[sheet[cell].row].height = 22
    sheet.merge_cells(f"{_VERDICT}:C2")
    for area, test, colour in (
        (_VERDICT, f'LEFT({_VERDICT}, 4)="PASS"', "C6EFCE"),
        (_VERDICT, f'LEFT({_VERDICT}, 4)<>"PASS"', "FFC7CE"),
        (checks, f'G{_HEADING + 1}="WRONG"', "FFC7CE"),
    ):
        sheet.conditional_formatting.add(area, FormulaRule(formula=[test], fill=PatternFill(bgColor=colour)))
    for column, (title, width) in enumerate(_COLUMNS.items(), 1):
        heading = sheet.cell(_HEADING, column, title)
        heading.font = Font(name="Calibri", bold=True, color="FFFFFF")
        heading.fill = PatternFill("solid", fgColor="1F3864")
        heading.alignment = _aligned(column)
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes = f"A{_HEADING + 1}"
    sheet.sheet_view.showGridLines = False
    sheet.print_title_rows = f"{_HEADING}:{_HEADING}"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True  # type: ignore[union-attr]


def workbook() -> bytes:
    """Return the bytes of the add-in's self-test workbook, which compares each function with a known answer.

    It stores no results, so its verdict reads NOT RUN until a spreadsheet calculates it.
    """
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = _SHEET
    ranges = _Ranges(book.create_sheet("Ranges"))
    tasks = {task: list(_examples(ranges, group)) for task, group in by_task().items() if group}
    tasks["Ranges, blanks and errors"] = list(_behaviour(ranges))
    row = _HEADING
    for task, cases in tasks.items():
        _write_task(sheet, row + 1, task)
        first = row + 2
        for row, case in enumerate(cases, first):
            _write_case(sheet, row, case)
    # The first case of the last task shows whether the add-in is there.
    _write_head(sheet, sum(map(len, tasks.values())), present=first, last=row)
    book.defined_names["out_verdict"] = DefinedName("out_verdict", attr_text=f"{_SHEET}!$A$2")
    return with_dynamic_arrays(Filler(to_bytes(book), (), [(_SHEET, _VERDICT)]).render((), [NOT_RUN]))
