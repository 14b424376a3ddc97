"""The sheet Working of a girder's workbook, which prints each governing check step by step."""

from collections.abc import Mapping, Sequence

from xlgirder.girder.report.calc_sheets import CalcSheet
from xlgirder.girder.report.told import ratio
from xlgirder.girder.report.working import Block, Conclusion
from xlgirder.sheets import style
from xlgirder.sheets.derivation import Line
from xlgirder.sheets.report import Report, Table

WORKING = "Working"
_WIDTHS = (31, 63, 17, 19)
_UNITS = {"SI": "N and mm", "US": "kip and in"}


def _add_line(table: Table, line: Line) -> None:
    equation = " = ".join(filter(None, (line.symbol, line.formula or line.result, line.numbers)))
    case = ", since ".join(filter(None, (line.case, line.because))) if line.case else line.because
    if case:
        equation += f"   [{case}]"
    table.marked(
        [line.title, equation, f"= {line.result}", line.source],
        (style.BODY, style.BODY, style.BOLD, style.QUIET),
    )


def _add_conclusion(table: Table, row: Conclusion) -> None:
    check = row.finding.check
    name = check.name[0].upper() + check.name[1:]
    texts = name, row.comparison, f"{ratio(row.finding)}  {check.status}", check.clause
    for cell in table.marked(texts, (style.BOLD, style.BOLD, style.BOLD, style.QUIET))[:3]:
        cell.fill = style.STATUS_FILLS[check.status]


def add_working(
    report: Report, blocks: Sequence[Block], sheets: Mapping[int, CalcSheet]
) -> tuple[Table, dict[str, int]]:
    """Add the sheet Working, which prints the numbered blocks of calculation, to a girder's workbook.

    Return the sheet, and a dict from each block's name, such as "W1", to the number of its first row.
    """
    table, starts = Table(report, WORKING, _WIDTHS), {}
    table.paragraph("Working: each check at its worst place", style.TITLE)
    table.paragraph(
        f"Numbers within an equation are in {_UNITS[report.system]}. Square brackets say what a symbol means, or "
        "which case of a rule applies. A step that several checks share is printed once. (R) marks a rule that has "
        "no second source.",
        style.QUIET,
    )
    for block in blocks:
        table.skip(5)
        table.paragraph(f"{block.name}   {block.heading}", style.HEADING)
        starts[block.name] = table.row
        table.sheet.cell(table.row, 1).fill = style.HEADING_FILL
        if sheet := sheets.get(id(block.worked)):
            # The link stands outside the printed columns.
            cell = table.put(len(_WIDTHS) + 1, f"Calc sheet {sheet.title}", style.LINK, style.UNWRAPPED)
            table.link(cell, sheet.title)
        if block.remarks:
            table.paragraph(block.remarks)
        if block.notes:
            table.paragraph(block.notes, marked=True)
        given = [f"Given: {'; '.join(block.given)}."] if block.given else []
        if text := " ".join([*given, *block.quoted]):
            table.paragraph(text, marked=True)
        table.keep_with_next(starts[block.name])
        for row in block.rows:
            if isinstance(row, Line):
                _add_line(table, row)
            else:
                table.keep_with_next(table.row)
                _add_conclusion(table, row)
    table.print_to_here()
    table.break_pages()
    return table, starts
