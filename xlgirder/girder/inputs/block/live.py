"""The input workbook's live result: a verdict, the checks and three diagrams, all from the MEMBER_ functions.

No result is stored. Every result depends on one cell that Excel recalculates whenever the workbook is opened. A saved
verdict therefore changes to "not calculated" on a computer without the add-in, and cannot go stale.
"""

from itertools import pairwise

from openpyxl.chart import ScatterChart
from openpyxl.chart.data_source import StrRef
from openpyxl.chart.series import SeriesLabel
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.formula import ArrayFormula

from xlgirder.girder.inputs.block.finding import RESULT, RESULT_TITLE
from xlgirder.sheets import charts, style
from xlgirder.sheets.report import Formula, Report, Table, series

#: The defined name of the block.
BLOCK = "girder_block"
NOT_CALCULATED = f"{RESULT} not calculated. It needs the xlgirder add-in, with editing enabled."
VERDICT_HEIGHT = 3 * style.LINE + 4

_HEADINGS = {
    "Check": 26,
    "Place": 8,
    "From": 7,
    "To": 7,
    "Combination": 36,
    "Demand": 11,
    "Resistance": 11,
    "Unit": 7,
    "Utilisation": 10,
    "Status": 14,
}
_SIDES = "[>=1000]0;[>=10]0.0;0.000"
_FORMATS = {**dict.fromkeys((1, 7, 9), "General"), 2: "0.0##", 3: "0.0##", 5: _SIDES, 6: _SIDES, 8: "0.000"}
#: How many notes, checks and stations the sheet has room for.
_NOTES, _CHECKS, _STATIONS = 6, 30, 1200
#: The first column of each function's raw results, which are to the right of the print area.
_OF_NOTES, _OF_CHECKS, _OF_FORCES = 13, 15, 28
_TOP = 4
_UTILISATION = "$M$2"
#: The height of a chart's row, in points.
_CHART_HEIGHT = 178


def _cell(column: int, row: int) -> str:
    return f"${get_column_letter(column)}${row}"


def _add_answers(result: Table, outside: str) -> None:
    """Write the formulas that call the MEMBER_ functions, beside the print area of the sheet Result.

    The rest of the sheet is filled from their cells. `outside` is an Excel condition that is true if the input sheet
    has filled cells beyond the range that the functions read. The utilisation is then #N/A.
    """
    sheet = result.sheet
    sheet["M1"] = "The results of the MEMBER_ functions, from which this sheet is filled. Do not edit them."
    sheet[_UTILISATION.replace("$", "")] = f"=IF({outside},NA(),MEMBER_UTILISATION({BLOCK})+0*NOW())"
    for name, left, width, height in (
        ("NOTES", _OF_NOTES, 1, _NOTES + 1),
        ("CHECKS", _OF_CHECKS, len(_HEADINGS) + 2, _CHECKS + 2),
        ("FORCES", _OF_FORCES, 7, _STATIONS + 1),
    ):
        first, last = (
            f"{get_column_letter(left)}{_TOP}",
            f"{get_column_letter(left + width - 1)}{_TOP + height - 1}",
        )
        sheet[first] = ArrayFormula(f"{first}:{last}", f"=MEMBER_{name}({BLOCK})")


def _add_notes(result: Table) -> None:
    """Show the girder's notes on the sheet Result, except the first, which stands beside the verdict."""
    # Excel repeats a single note in every cell of its array, so a note equal to the one above is left out.
    cells = [_cell(_OF_NOTES, _TOP + line) for line in range(_NOTES + 1)]
    lines = [f'IFERROR(IF({own}={above},"",{own}&CHAR(10)),"")' for above, own in pairwise(cells[:-1])]
    more = f'IFERROR(IF({cells[-1]}={cells[-2]},"","There are more notes. MEMBER_NOTES lists them all."),"")'
    result.skip(_NOTES * style.LINE)
    result.sheet.merge_cells(None, result.row, 1, result.row, len(_HEADINGS))
    result.put(1, Formula("&".join([*lines, more]), ""), style.SMALL, style.TOP)


def _add_checks(result: Table) -> None:
    """Add a table with the worst result of each kind of check. Its rows are blank until there is a verdict."""
    result.paragraph(
        "Each check at its worst place. A limit on sizes or proportions governs only if it fails.",
        style.HEADING,
    )
    result.header(list(_HEADINGS), _FORMATS)
    first = result.row + 1
    for row in range(_TOP + 2, _TOP + 2 + _CHECKS):
        name = _cell(_OF_CHECKS, row)
        is_shown = f"AND(ISNUMBER({_UTILISATION}),COUNTIF({_cell(_OF_CHECKS, _TOP)}:{name},{name})=1)"
        answers = (_cell(_OF_CHECKS + at, row) for at in range(len(_HEADINGS)))
        cells = result.add([Formula(f'IFERROR(IF({is_shown},{one},""),"")', "") for one in answers], _FORMATS)
        cells[0].alignment = cells[4].alignment = style.LEFT_FITTED
    letter = get_column_letter(len(_HEADINGS))
    style.colour_status(result.sheet, f"{letter}{first}:{letter}{result.row}")


def _diagrams(result: Table, width: int) -> list[ScatterChart]:
    """Return three Excel charts, `width` cm wide, of the shear, the moment and the deflection along the girder.

    Their legends come from the headings of the results on the sheet, so that they show the units in use.
    """
    rows, found = range(_TOP + 1, _TOP + _STATIONS + 1), []
    for at, (heading, axis) in enumerate(
        (("Design shear", "V"), ("Design moment, sagging down", "M"), ("Deflection under design loads", "w"))
    ):
        chart = charts.scatter(heading, "x", axis)
        for side in (0, 1):
            column = _OF_FORCES + 2 * at + side
            line = series("", result.column(_OF_FORCES - 1, rows), result.column(column, rows))
            line.tx = SeriesLabel(StrRef(result.reference(f"{get_column_letter(column + 1)}{_TOP}")))
            charts.as_line(line, charts.COLOURS[side])
            chart.series.append(line)
        chart.y_axis.scaling.orientation = "maxMin" if at else "minMax"
        chart.x_axis.tickLblPos = "high" if at else "low"
        chart.x_axis.title = None
        chart.width, chart.height = width, 6
        found.append(chart)
    return found


def _colour_verdict(table: Table, cell: str) -> None:
    for status in ("PASS", "FAIL", "ERROR"):
        condition = f'LEFT({cell},{len(RESULT) + 1 + len(status)})="{RESULT} {status}"'
        style.highlight(table.sheet, cell, condition, fill=style.STATUS_FILLS[status])


def add_result(report: Report, girder: Table, verdict: int, first: int) -> None:
    """Add the sheet Result, and show its verdict and diagrams on the input sheet `girder`.

    On the input sheet, the verdict goes in the row `verdict`, and the input tables start in the row `first`.
    """
    result = Table(report, "Result", list(_HEADINGS.values()))
    outside = f"COUNTA({girder.sheet.title}!${first}:$5000)>COUNTA({BLOCK})"
    status, note = _cell(_OF_CHECKS + len(_HEADINGS) - 1, _TOP + 1), _cell(_OF_NOTES, _TOP)
    passed = f'"{RESULT} "&{status}&" at "&FIXED({_UTILISATION},3)&". "&{note}'
    warnings = f'COUNTIF({note}:{_cell(_OF_NOTES, _TOP + _NOTES)},"Warning*")'
    passed += f'&IF({warnings}>0," See the warnings on the sheet Result.","")'
    is_refused = f'IFERROR(LEFT({note},6)="Error:",FALSE)'
    failed = f'IF({is_refused},"{RESULT} ERROR. "&SUBSTITUTE({note},"Error: ","",1),"{NOT_CALCULATED}")'
    beyond = f'"{RESULT} ERROR. There are filled cells outside the range {BLOCK}. '
    beyond += 'Clear them, or extend that range in the Name Manager."'
    result.paragraph(RESULT_TITLE, style.TITLE)
    result.skip(VERDICT_HEIGHT)
    text = f"IF({outside},{beyond},IF(ISNUMBER({_UTILISATION}),{passed},{failed}))"
    bottom, girder.row = girder.row, verdict
    for table, formula in ((result, text), (girder, result.reference("A2"))):
        table.sheet.merge_cells(None, table.row, 1, table.row, len(table.widths))
        table.put(1, Formula(formula, NOT_CALCULATED), style.BOLD)
        _colour_verdict(table, f"A{table.row}")
    _add_notes(result)
    last = _cell(_OF_FORCES, _TOP + _STATIONS)
    result.skip(style.LINE + 3)
    cut = Formula(
        f'IF(ISNUMBER({last}),"The diagrams show only part of the girder, since it has too many stations.","")',
        "",
    )
    result.put(1, cut, style.ALERT, style.UNWRAPPED)
    beside = get_column_letter(len(girder.widths) + 2)
    for at, (wide, narrow) in enumerate(zip(_diagrams(result, 26), _diagrams(result, 13), strict=True)):
        result.skip(_CHART_HEIGHT)
        result.sheet.add_chart(wide, f"A{result.row}")
        girder.sheet.add_chart(narrow, f"{beside}{bottom - 12 * (3 - at)}")
    _add_checks(result)
    _add_answers(result, outside)
    result.sheet.print_area = f"A1:{get_column_letter(len(_HEADINGS))}{result.row}"
    result.sheet.page_setup.fitToHeight = 1
