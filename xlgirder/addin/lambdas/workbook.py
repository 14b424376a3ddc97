"""Writes lambdas.xlsx: the XG. functions, a panel to try them on, and a self-test.

Copying the self-test's sheet carries the functions into another workbook.
"""

from collections.abc import Iterator
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from xlgirder._version import __version__
from xlgirder.addin.examples import constant, formula
from xlgirder.addin.lambdas.embed import embedded
from xlgirder.addin.lambdas.library import present
from xlgirder.addin.lambdas.syntax import PUBLIC, variable
from xlgirder.calc.declare import PANEL
from xlgirder.methods import registry
from xlgirder.methods.cardiff.declarations import VULT, WORKED_PANEL
from xlgirder.sheets import style
from xlgirder.sheets.book import to_bytes
from xlgirder.udfs.registry import by_task, functions
from xlgirder.xlsx import Filler
from xlgirder.xlsx.dynamic import with_dynamic_arrays

NOT_RUN = "NOT RUN: enable editing, in Excel 365 or 2024"
START, TEST = "Start", "XG self-test"
VERDICT = "A2"

_GUIDE = (
    "These functions are formulas kept in this workbook. They need Excel 365 or Excel 2024, on Windows, Mac or "
    "the web, and no add-in, macro or Python. Type =XG. in a cell to see them.",
    f"To use them in another workbook: open both, right-click the tab '{TEST}', choose Move or Copy, pick the "
    "other workbook and tick Create a copy. The functions go with the sheet, and stay if you delete it.",
    'Sizes are in mm and MPa, and results in kN and kNm. The option "units=US" gives in, ksi, kip and kip-ft. '
    "A bad input gives an Excel error, and XG.GIRDER_NOTES says why. It also warns of a panel that is outside a "
    "method's range. A function whose name ends in VULT has no safety factor unless its method defines one.",
    f"xlgirder's own tests run these formulas in IronCalc, not in Excel. Rely on them only if '{TEST}' shows PASS.",
)
_WIDTHS = (32, 11, 11, 7, 10, 14, 28, 42)
_TEST_COLUMNS = {"Function": 44, "What it gives": 52, "Example": 48, "Result": 12, "Expected": 12, "Check": 9}
#: The cells that the tests of ranges and blanks read.
_GIVEN: tuple[tuple[float | str, ...], ...] = (
    ("A length", 1500),
    ("A blank",),
    ("An option", "theta", "design"),
)
_SET_IN = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=1)


class _Case(NamedTuple):
    heading: str
    summary: str
    formula: str
    expected: float | str
    tolerance: float = 0.0


def _write(sheet: Worksheet, cell: str, value: float | str | None, font: Font = style.BODY) -> None:
    if isinstance(value, str):
        style.put_text(sheet[cell], value)
    else:
        sheet[cell] = value
    sheet[cell].font, sheet[cell].alignment = font, style.LEFT


def _live(sheet: Worksheet, cell: str, text: str) -> None:
    """Write a formula as a dynamic array, so that it can spill and Excel adds no @."""
    _write(sheet, cell, None)
    sheet[cell] = ArrayFormula(cell, f"={text}")


def _across(sheet: Worksheet, row: int, text: str, font: Font = style.BODY) -> None:
    """Write a text in a row that is merged across all the columns."""
    widths = [column.width for column in sheet.column_dimensions.values()]
    _write(sheet, f"A{row}", text, font)
    sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=len(widths))
    tall = 2 if font is style.TITLE else 1
    sheet.row_dimensions[row].height = style.LINE * style.lines(text, sum(widths)) * tall + 5
    if font is style.HEADING:
        sheet[f"A{row}"].fill = style.HEADING_FILL


def _start(sheet: Worksheet) -> None:
    for column, width in zip("ABCDEFGH", _WIDTHS, strict=True):
        sheet.column_dimensions[column].width = width
    _across(sheet, 1, f"xlgirder {__version__}: plate girder functions with nothing to install", style.TITLE)
    for row, text in enumerate(_GUIDE, 2):
        _across(sheet, row, text)
    _across(sheet, 7, "A panel. Change the yellow cells.", style.HEADING)
    given = [(VULT.plan.inputs[name], x) for name, x in zip(PANEL, WORKED_PANEL, strict=True)]
    inputs: list[tuple[str, float | str, str]] = [(one.title, x, one.unit.si) for one, x in given]
    inputs += [
        ("V_Ed", 400, "kN, design shear"),
        ("M_Ed", 900, "kNm, design moment"),
        ("Method", "en1993", ""),
    ]
    for row, (title, value, unit) in enumerate(inputs, 8):
        _write(sheet, f"A{row}", title)
        _write(sheet, f"B{row}", value, style.ENTRY)
        _write(sheet, f"C{row}", unit)
        sheet.merge_cells(f"C{row}:E{row}")
        sheet[f"B{row}"].fill, sheet[f"B{row}"].border = style.ENTRY_FILL, style.BOX
    panel = ", ".join(f"B{row}" for row in range(8, 15))
    # Room for the longest table that any method gives: its checks, the headings, the verdict and the last row.
    longest = 3 + max(len(method.checks) for method in registry.methods().values())
    examples = (
        ("Ultimate shear by the Cardiff method, kN", f"CARDIFF_VULT({panel})", 1, "0.0"),
        ("Moment and shear at point B, kNm and kN", f'INTERACTION_POINT("B", {panel})', 1, "0.0"),
        ("Höglund's factor for a slenderness of 2", 'HOGLUND_RHO(2, "rigid")', 1, "0.000"),
        ("Ultimate shear for three webs, kN", f"CARDIFF_VULT({panel.replace('B10', '{6;8;10}')})", 3, "0.0"),
        (
            "Every check of the method (#N/A: does not apply)",
            f"GIRDER_CHECKS(B17, B15, B16, {panel})",
            longest,
            "0.000",
        ),
        ("Errors and warnings, with the loads as options", f"GIRDER_NOTES(B17, {panel}, , A15:B16)", 8, ""),
    )
    row = 19
    for title, text, height, digits in examples:
        _across(sheet, row, f"{title}:  ={PUBLIC}{text}", style.HEADING)
        _live(sheet, f"A{row + 1}", PUBLIC + text)
        # The notes are long, and run on across the sheet.
        alignment = style.LEFT if digits else Alignment()
        for look in (sheet[f"A{row + 1}"], *(sheet.row_dimensions[row + 1 + n] for n in range(height))):
            look.font, look.alignment, look.number_format = style.BODY, alignment, digits or "General"
        row += height + 1
    style.set_up_printing(sheet, landscape=True)


def _examples(names: list[str]) -> Iterator[_Case]:
    for function in map(functions().__getitem__, names):
        example = function.example
        arguments = ", ".join(variable(argument.name) for argument in function.arguments)
        text = formula(function).replace(function.name, PUBLIC + function.name, 1)
        heading = f"{PUBLIC}{function.name}\n({arguments})"
        yield _Case(heading, function.summary, text, example.expected, example.tolerance)


def _behaviour(top: int) -> Iterator[_Case]:
    """Yield the self-test's formulas, with their expected answers, on how ranges, blanks, options and errors behave.

    The formulas read three cells of column B, from row `top` down: a panel's length, a blank, and an option's name
    with its value beside it.
    """
    length, blank, table = f"B{top}", f"B{top + 1}", f"B{top + 2}:C{top + 2}"
    rest = ", ".join(map(constant, WORKED_PANEL[1:]))

    def call(first: str, more: str = "") -> str:
        return f"{PUBLIC}CARDIFF_VULT({first}, {rest}{more})"

    def loaded(moment: str) -> str:
        return f'{PUBLIC}GIRDER_UTILISATION("cardiff", 100, {moment}, 1500, {rest})'

    column, best, design = f"{length}:{blank}", VULT.example.expected, 741.9
    working = f'{PUBLIC}GIRDER_STEPS("cardiff", {length}, {rest})'
    for heading, text, expected in (
        ("A cell as an argument", call(length), best),
        ("A good row beside a blank one", f"INDEX({call(column)}, 1, 1)", best),
        (
            "A column against a row",
            f'INDEX({PUBLIC}HOGLUND_RHO({{1;2}}, {{"rigid","non-rigid"}}), 2, 2)',
            0.24,
        ),
        ("A skipped argument, and options as text", call(length, ', , "nu=0,3, Theta = design"'), design),
        ("Options as a range", call(length, f", , {table}"), design),
        ("A blank E takes its default", call(length, f", {blank}"), best),
        ("The working ends in the result", f"INDEX({working}, ROWS({working}), 4)", best),
    ):
        yield _Case(heading, "", text, expected, 1e-4)
    for heading, text, error in (
        ("A blank moment is not zero", loaded(blank), 3),
        ("A blank within a range is not zero", f"INDEX({loaded(column)}, 2, 1)", 3),
        ("A moment that is left out is not zero", loaded(""), 3),
        ("A length out of range", call("-1"), 3),
        ("An ambiguous number", call('"1,500"'), 3),
        ("An unknown option", call(length, ', , "thta=design"'), 3),
        ("Sizes that do not fit together", call(length, ', , "h_sub=2000"'), 6),
        ("An option that needs a solver", call(length, ', , "tau_cr=plate"'), 7),
        ("An error is passed on", call("1/0"), 2),
    ):
        yield _Case(heading, "The error's number, as ERROR.TYPE gives it.", f"ERROR.TYPE({text})", error)


def _write_case(sheet: Worksheet, row: int, case: _Case) -> None:
    for column, value in zip(
        "ABCEF", (case.heading, case.summary, f"={case.formula}", case.expected, None), strict=True
    ):
        _write(sheet, f"{column}{row}", value)
    _live(sheet, f"D{row}", case.formula)
    close = f"AND(ISNUMBER(D{row}),ABS(D{row}-E{row})<={constant(case.tolerance)}*ABS(E{row}))"
    agrees = f"EXACT(D{row},E{row})" if isinstance(case.expected, str) else close
    sheet[f"C{row}"].alignment = _SET_IN
    sheet[f"F{row}"] = f'=IF(IFERROR({agrees},FALSE),"PASS","FAIL")'
    size = 0.0 if isinstance(case.expected, str) else abs(case.expected)
    digits = "0" if size >= 1e5 or not case.tolerance else "0.0" if size >= 100 else "0.0000"
    for cell in sheet[row]:
        cell.border, cell.number_format = style.RULE, digits
    texts = zip((case.heading, case.summary, case.formula), _TEST_COLUMNS.values(), strict=False)
    sheet.row_dimensions[row].height = (
        style.LINE * max(style.lines(text, 0.9 * width) for text, width in texts) + 5
    )


def _write_cases(sheet: Worksheet, top: int, cases: list[_Case]) -> int:
    """Write a row for each of the self-test's formulas, from row `top` down, and return the number of the last row."""
    for row, case in enumerate(cases, top):
        _write_case(sheet, row, case)
    return top + len(cases) - 1


def _self_test(sheet: Worksheet) -> None:
    for column, (title, width) in zip("ABCDEF", _TEST_COLUMNS.items(), strict=True):
        sheet.column_dimensions[column].width = width
        _write(sheet, f"{column}3", title, style.BOLD)
    _across(
        sheet,
        1,
        f"xlgirder {__version__}: every XG. function, against a value from another source",
        style.TITLE,
    )
    _across(sheet, 2, "", style.TITLE)
    names = set(present())
    tasks = {
        task: list(_examples([one.name for one in group if one.name in names]))
        for task, group in by_task().items()
    }
    tasks = {task: cases for task, cases in tasks.items() if cases}
    row = 3
    for task, cases in tasks.items():
        _across(sheet, row + 1, task, style.HEADING)
        row = _write_cases(sheet, row + 2, cases)
    _across(sheet, row + 1, "Ranges, blanks and errors", style.HEADING)
    for at, cells in enumerate(_GIVEN, row + 2):
        for column, value in zip("ABC", cells, strict=False):
            _write(sheet, f"{column}{at}", value, style.QUIET)
    row = _write_cases(sheet, row + 5, list(_behaviour(row + 2)))
    checks = f"F4:F{row}"
    count = sum(cell.data_type == "f" for (cell,) in sheet[checks])
    wrong = f'({count}-COUNTIF({checks},"PASS"))'
    sheet[VERDICT] = (
        f'=IF({wrong}=0,"PASS: all {count} checks agree","FAIL: "&{wrong}&" of {count} checks are wrong")'
    )
    style.colour_status(sheet, checks)
    for test, status in (("=", "PASS"), ("<>", "FAIL")):
        style.highlight(sheet, VERDICT, f'LEFT({VERDICT},4){test}"PASS"', fill=style.STATUS_FILLS[status])
    sheet.freeze_panes, sheet.print_title_rows = "A4", "3:3"
    style.set_up_printing(sheet, landscape=True)


def workbook() -> bytes:
    """Return the bytes of lambdas.xlsx, the workbook that holds the XG. functions and their self-test.

    It stores no results, so its verdict reads NOT RUN until Excel calculates it.
    """
    book = Workbook()
    book.worksheets[0].title = START
    _start(book.worksheets[0])
    _self_test(book.create_sheet(TEST))
    unrun = Filler(to_bytes(book), (), [(TEST, VERDICT)]).render((), [NOT_RUN])
    return embedded(with_dynamic_arrays(unrun))[0]
