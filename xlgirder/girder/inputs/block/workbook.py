"""Writing the input workbook: an example girder to type over on one sheet, and its live result on another."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation

from xlgirder.calc.entries import Entry
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.girder.inputs.block import fields, live
from xlgirder.girder.inputs.block.setup import Setup
from xlgirder.methods import registry
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.verdict import TITLE_FIELDS
from xlgirder.sheets.report import Report, Table

Rows = list[list[Entry]]


class Example(NamedTuple):
    """The example girder that fills a new input workbook."""

    #: The rows of the Setup in order, by their standard names. None leaves a row blank for the user to fill in.
    settings: dict[str, Entry]
    #: The rows of each other table, by its title. A row follows the table's fields, and may omit the last ones.
    tables: dict[str, Rows]


#: The examples: a transfer girder in SI units, and a girder of two continuous spans in US units.
_TABLES: dict[System, dict[str, Rows]] = {
    "SI": {
        fields.SUPPORTS.title: [[0, "support", 300], [16, "support", 300]],
        fields.SECTIONS.title: [[0, 16, 1400, 14, 550, 40, 550, 40, "S355", 8]],
        fields.RESTRAINTS.title: [[0, 16, 2, "top"]],
        fields.STIFFENERS.title: [
            [0, None, None, "bearing", 200, 25, None, 25],
            [5, None, None, "bearing", 160, 20, None, 25],
            [11, None, None, "bearing", 160, 20, None, 25],
            [16, None, None, "bearing", 200, 25, None, 25],
            [2, 14, 6, "single", 150, 15],
        ],
        fields.LOADS.title: [
            ["dead", None, None, None, 20],
            ["imposed", None, None, None, 15],
            ["dead", 5, None, 650, None, None, None, 300],
            ["imposed", 5, None, 400, None, None, None, 300],
            ["dead", 11, None, 500, None, None, None, 300],
            ["imposed", 11, None, 300, None, None, None, 300],
        ],
    },
    "US": {
        fields.SUPPORTS.title: [[0, "support", 12], [80, "support", 16], [160, "support", 12]],
        fields.SECTIONS.title: [
            [0, 64, 60, 0.4375, 16, 1, 16, 1, "A709-50", 0.3125],
            [64, 96, 60, 0.5, 16, 1.5, 16, 1.5, "A709-50", 0.3125],
            [96, 160, 60, 0.4375, 16, 1, 16, 1, "A709-50", 0.3125],
        ],
        fields.RESTRAINTS.title: [[0, 160, 8, "top"], [16, 144, 16, "bottom"]],
        fields.STIFFENERS.title: [
            [0, None, None, "bearing", 6, 0.75, None, 1],
            [32, None, None, "bearing", 6, 0.625, None, 1],
            [80, None, None, "bearing", 7, 1.125, None, 1],
            [160, None, None, "bearing", 6, 0.75, None, 1],
            [7, 20, 13, "single", 5, 0.5],
            [44, 68, 12, "single", 5, 0.5],
            [92, 140, 12, "single", 5, 0.5],
            [153, None, None, "single", 5, 0.5],
        ],
        fields.LOADS.title: [
            ["dead", None, None, None, 1.6],
            ["live", None, None, None, 1.3],
            ["dead", 32, None, 20, None, None, None, 8],
            ["live", 32, None, 25, None, None, None, 8],
        ],
    },
}
_ELEMENTS = {"SI": "Transfer girder", "US": "Two-span girder"}
_WELDS = {"SI": 8, "US": 0.3125}
_BY_CODE: dict[str, dict[str, Entry]] = {
    "en1993": {
        **dict.fromkeys(("annex", "grade_rule", "combination", "category", "snow")),
        "factors": "buildings",
    },
    "aisc": {"design": "LRFD", "ASCE 7": None, "restraint": None, "FEXX": None},
    "aashto": {"FEXX": None},
}


def example(code: str, system: System) -> Example:
    """Return the example girder's input tables for one of the design codes in `fields.CODES`."""
    settings: dict[str, Entry] = {"element": _ELEMENTS[system], "code": code, "units": system}
    settings |= {"self weight": "yes", "deflection limit": 360, "max depth": None}
    settings |= {"stiffener_weld": _WELDS[system], "propose": "no"}
    return Example(settings | _BY_CODE[code], _TABLES[system])


_WIDTHS = (16, 16, *[10] * 9)
_SPARE_ROWS = 3
#: Rarely used columns, which the workbook leaves out. A user may add them.
_SELDOM = ("reaction", "rail foot", "lateral limit")
#: The last row and column of the named range that the functions read, which leaves room for more input.
_LAST_ROW, _LAST_COLUMN = 400, "P"
_HOW = (
    "Note: Type over the example, and insert rows as you need them. Select a cell to see what its column means. "
    "With the add-in installed, the result above updates as you type. For calc sheets, save this file and press "
    "Check a girder on the ribbon, or run xlgirder girder."
)
_SETTINGS = {field.name: field for field in (*fields.SETTINGS, *fields.OPTIONS)}


def _guide(table: Table, cells: str, field: fields.Field) -> None:
    """Give the range `cells` the field's hint, which Excel shows on selection, and a drop-down list of any choices."""
    rule = DataValidation(sqref=cells, promptTitle=field.name, prompt=field.hint, showInputMessage=True)
    if choices := fields.ACTIONS if field.name == "action" else field.choices:
        rule.type, rule.formula1, rule.allow_blank = "list", f'"{",".join(choices)}"', True
    table.sheet.add_data_validation(rule)


def _to_fill(table: Table, values: Sequence[Entry], first: int = 1) -> None:
    """Write shaded input cells with these values in the current row, from the column `first`."""
    for column, value in enumerate(values, first):
        cell = table.put(column, value, style.ENTRY, style.CENTRE_FITTED)
        cell.fill, cell.border = style.ENTRY_FILL, style.BOX


def _remark(table: Table, column: int, text: str) -> None:
    """Write small text from a column to the edge of the sheet, in a row that is high enough for it."""
    table.sheet.merge_cells(None, table.row, column, table.row, len(_WIDTHS))
    table.put(column, text, style.QUIET)
    lines = style.lines(text, sum(_WIDTHS[column - 1 :]))
    table.sheet.row_dimensions[table.row].height = lines * style.LINE + 3


def _title(table: Table, title: str) -> None:
    table.skip()
    table.skip(style.LINE + 6)
    table.put(1, title, style.HEADING)


def _add_setup(table: Table, settings: Mapping[str, Entry], system: System) -> None:
    _title(table, fields.SETUP)
    table.header(["name", "value", fields.NOTE, *[""] * (len(_WIDTHS) - 3)], {1: "General"})
    for name in dict.fromkeys([*TITLE_FIELDS, *settings]):
        field = _SETTINGS.get(name) or fields.Field(TITLE_FIELDS.get(name, name), "")
        table.add([field.header(system)], {})
        _to_fill(table, [settings.get(name)], 2)
        if name in TITLE_FIELDS:
            table.sheet.merge_cells(None, table.row, 2, table.row, 5)
        else:
            _remark(table, 3, field.hint)
        if field.choices:
            _guide(table, f"B{table.row}", field)
        if name in (*TITLE_FIELDS, "combination"):
            table.sheet.cell(table.row, 2).number_format = "@"
    for spare in range(_SPARE_ROWS):
        table.skip(style.LINE + 3)
        _to_fill(table, [None, None])
        _remark(
            table,
            3,
            ""
            if spare
            else "Spare rows: type the name of any other option, such as gamma_m1 or E, and its value.",
        )


def _add_table(table: Table, kind: fields.Kind, rows: Rows, system: System) -> None:
    shown = [field for field in kind.fields if field.name not in _SELDOM]
    _title(table, kind.title)
    _remark(table, 2, f"Note: {kind.hint}")
    headers = [*(field.header(system) for field in shown), fields.NOTE]
    table.header(headers, dict.fromkeys(range(len(headers)), "General"), 2)
    first = table.row + 1
    spare: Rows = [[] for _ in range(_SPARE_ROWS)]
    for row in (*rows, *spare):
        table.skip(style.LINE + 3)
        _to_fill(table, [*row, *[None] * (len(headers) - len(row))])
    for column, field in enumerate(shown, 1):
        letter = get_column_letter(column)
        _guide(table, f"{letter}{first}:{letter}{table.row}", field)


def input_workbook(
    method: str = fields.CODES[0], system: System = "SI", values: Mapping[str, str] | None = None
) -> bytes:
    """Return the bytes of a new input workbook, filled with an example girder for the user to type over.

    `values` are settings by name, as from --set, to put on its Setup. Raises InputError unless `method` is a design
    code.
    """
    code = registry.find(method).name
    if code not in fields.CODES:
        raise InputError(
            f"An input workbook is made for {', '.join(fields.CODES)}, not {code}. Choose one of them."
        )
    settings, tables = example(code, system)
    settings |= Setup.from_flags(values or {}).rows()
    report = Report(system)
    table = Table(report, "Girder", _WIDTHS)
    table.paragraph("Plate girder: input", style.TITLE)
    table.skip(live.VERDICT_HEIGHT)
    verdict = table.row
    table.paragraph(_HOW, style.QUIET)
    first = table.row
    _add_setup(table, settings, system)
    for kind in fields.TABLES:
        _add_table(table, kind, tables.get(kind.title, []), system)
    cells = table.reference(f"A{first}:{_LAST_COLUMN}{_LAST_ROW}")
    report.book.defined_names[live.BLOCK] = DefinedName(live.BLOCK, attr_text=cells)
    table.sheet.freeze_panes = f"A{verdict + 1}"
    table.sheet.print_area = f"A1:{get_column_letter(len(_WIDTHS))}{table.row}"
    table.sheet.page_setup.fitToHeight = 1
    live.add_result(report, table, verdict, first)
    return report.to_bytes()


def example_workbooks() -> dict[str, bytes]:
    """Return the content of each example workbook in the repository, by its path."""
    examples: dict[System, str] = {"SI": "en1993", "US": "aisc"}
    return {
        f"workbooks/example-girder-{system.lower()}.xlsx": input_workbook(code, system)
        for system, code in examples.items()
    }
