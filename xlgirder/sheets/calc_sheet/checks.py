"""The table of checks on a calc sheet's first page."""

from xlgirder.calc import Check, Method
from xlgirder.calc.checks import NOT_CHECKED
from xlgirder.calc.expr import node
from xlgirder.calc.printers import excel_text
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.focus import Within
from xlgirder.sheets.calc_sheet.formulas import Formulas
from xlgirder.sheets.calc_sheet.numbers import DASH
from xlgirder.sheets.calc_sheet.page import ROW, Live, Page, derived, height
from xlgirder.sheets.calc_sheet.reading import helper

_NOT_ARISING = "Does not apply"
#: Shown in place of the numbers of an interaction check that the code sets aside, as at low shear.
IDLE = "Does not arise"
#: Follows the name of a rule on sizes that is met, since its ratio may be above the greatest utilisation.
_MET = " (counts only if it fails)"


def _name(check: Check) -> str:
    return check.name[0].upper() + check.name[1:]


def reserve_checks(page: Page, method: Method) -> int:
    """Add the heading of a calc sheet's table of checks and an empty row for each check, to be filled later.

    Return the number of the first check's row. The row of a check that does not apply is hidden.
    """
    row = page.heading("Checks", {"E": "Utilisation", "G": " Clause"})
    page.put(f"C{row}", "Demand", style.QUIET, style.RIGHT)
    page.put(f"D{row}", "Resistance or limit", style.QUIET, style.RIGHT)
    for check in method.checks:
        size = max(
            ROW,
            height(_name(check) + (_MET if check.rule else ""), "AB"),
            height(f" {check.clause}", "G", style.QUIET, marked=False),
        )
        page.add(size, when=helper(f"The check of {check.name} arises", node(check.applies)))
    return row + 1


def _fill_check(formulas: Formulas, check: Check, row: int, problem: str, within: Within | None) -> None:
    page = formulas.page
    text, stored = formulas.live(check.shown["state"])
    state = page.scratch(f"State of {check.name}", f'IF({problem}="",{text},"ERROR")', stored)

    def put(column: str, value: Live, not_done: str, not_arising: str, *, bold: bool = False) -> str:
        otherwise = {NOT_CHECKED: not_done, "": not_arising}
        rest = f'IF({state}="{NOT_CHECKED}",{excel_text(not_done)},IF({state}="",{excel_text(not_arising)},"{DASH}"))'
        page.formula(
            f"{column}{row}",
            f'IF(OR({state}="PASS",{state}="FAIL"),{value.text},{rest})',
            derived(otherwise.get, stored, value.stored),
            style.BOLD if bold else style.BODY,
            style.RIGHT,
        )
        return f"{column}{row}"

    page.rule(row)
    if check.rule:
        name = _name(check).replace("_", "")
        marked = derived(lambda found: name + _MET if found == "PASS" else name, stored)
        page.formula(f"A{row}:B{row}", f'{excel_text(name)}&IF({state}="PASS","{_MET}","")', marked)
    else:
        page.put(f"A{row}:B{row}", style.with_subscripts(_name(check)))
    left = "Not checked", f"Give {check.needs}"
    if within and check.name in within.elsewhere:
        left = "Not on this sheet", f"See the sheet {within.summary}"
    label = check.unit.label(page.system)
    demand, resistance = (formulas.live(check.shown[key], check.unit) for key in ("demand", "resistance"))
    ratio = formulas.live(check.ratio)
    if check.demand is None:
        # An interaction that the rule sets aside is worked out as zero.
        arises = node(check.ratio != 0)
        demand, resistance, ratio = (
            formulas.only(arises, value, text)
            for value, text in ((demand, IDLE), (resistance, ""), (ratio, DASH))
        )
    page.show_in(page.sheet[put("C", demand, left[0], _NOT_ARISING)], check.unit, label)
    page.show_in(page.sheet[put("D", resistance, left[1], "")], check.unit, label)
    page.sheet[put("E", ratio, DASH, DASH, bold=True)].number_format = "0.000"
    style.colour_status(page.sheet, put("F", Live(state, stored), "", ""))
    style.highlight(page.sheet, f"C{row}:D{row}", f'$C{row}="Not checked"', font=style.ALERT_INK)
    page.sheet[f"F{row}"].font, page.sheet[f"F{row}"].alignment = style.SMALL, style.CENTRE_FITTED
    page.put(f"G{row}", f" {check.clause}", style.QUIET)


def fill_checks(formulas: Formulas, method: Method, first: int, problem: str, within: Within | None) -> None:
    """Write the table of checks in the rows from `first`, which `reserve_checks` added.

    `problem` is the address of the cell that says why there is no verdict. While that cell holds a text, every check
    reads ERROR.
    """
    for row, check in enumerate(method.checks, first):
        _fill_check(formulas, check, row, problem, within)
