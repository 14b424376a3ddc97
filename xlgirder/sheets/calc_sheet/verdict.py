"""The top of a calc sheet: the title block, the verdict, what was not checked, and the warnings."""

from collections.abc import Collection

from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Font

from xlgirder.calc import Method
from xlgirder.calc.plan import Plan
from xlgirder.calc.printers import excel_text
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.focus import Within
from xlgirder.sheets.calc_sheet.formulas import Formulas
from xlgirder.sheets.calc_sheet.page import ROW, Copies, Live, Page, Stored, always, derived, height
from xlgirder.sheets.calc_sheet.printing import HOW_TO_SHOW, hides_working
from xlgirder.sheets.calc_sheet.ranges import REMAKE, Warnings

#: The fields of the title block. Each has the defined name title_<field>.
TITLE_FIELDS = {
    "project": "Project",
    "element": "Element",
    "made_by": "Made by",
    "checked_by": "Checked by",
    "job": "Job number",
    "revision": "Revision",
    "date": "Date",
}
#: The line of the title block and the columns of each field. The first is printed on every page.
_PLACES = {
    "project": (0, "AB"),
    "element": (0, "CD"),
    "revision": (0, "EG"),
    "job": (1, "AB"),
    "made_by": (1, "CC"),
    "checked_by": (1, "DD"),
    "date": (1, "EG"),
}
#: A longer title is cut, since a cell has a limit and a page has less room still.
_LONGEST_TITLE = 4000
_HIDDEN = f"Working that now applies is hidden. The verdict counts it. {HOW_TO_SHOW}"
_NO_WARNINGS = "No warnings."
INCOMPLETE = "This PASS is incomplete: a check was left undone for want of an input."
#: In the list of what was not checked, this text follows each check that lacks an input.
WANTING = "(give "

#: Reasons for giving no verdict: a formula for whether each holds, and one for its message.
Problems = list[tuple[str, str]]


def _title(field: str) -> Stored:
    return lambda copies: [
        (copies.titles[at].get(field) or "")[:_LONGEST_TITLE] or None for at in copies.rows
    ]


def lay_out_title(page: Page, method: Method) -> None:
    """Add a calc sheet's title and its title block of yellow cells, each with a defined name."""
    row = page.add(22)
    page.put(f"A{row}:G{row}", f"{method.trace.subject}: {method.title}", style.TITLE, style.LEFT_FITTED)
    first = page.add(10.5, 14.5, 10.5, 14.5)
    for field, (down, columns) in _PLACES.items():
        above, cells = (
            f"{columns[0]}{at}:{columns[1]}{at}" for at in (first + 2 * down, first + 2 * down + 1)
        )
        page.put(above, TITLE_FIELDS[field], style.QUIET, style.UNWRAPPED)
        cell = page.value(cells, _title(field), style.ENTRY, style.LEFT_FITTED)
        cell.fill, cell.number_format = style.ENTRY_FILL, "@"
        page.name(f"title_{field}", cell.coordinate)
        page.box(cells)


def lay_out_remarks(page: Page) -> None:
    """Add a row for remarks that only a schedule knows, such as the load case and where a yield stress came from."""
    row, stored = page.add(ROW), _title("remarks")
    page.value(f"A{row}:G{row}", stored, style.BOLD, style.TOP).number_format = "@"
    page.fit(row, stored, "AG", style.BOLD)
    page.name("title_remarks", f"A{row}")


def _first_problem(
    formulas: Formulas, method: Method, plan: Plan, bad_inputs: Problems, broken_premises: Problems
) -> str:
    """Write hidden cells that test each reason why a calc sheet may have no verdict, and return the last one's address.

    That cell shows the message of the first reason that holds, or "" if none does. The reasons are, in order: a bad
    input, a solver's stale result, a refusal by the method, a result that is no number, and an edit that conflicts with
    a steel grade or another load case.
    """
    problems = list(bad_inputs)
    for solve in method.plan.solvers:
        title = solve.data.labels[0].title.replace("_", "")
        problems.append(
            (formulas.stale(solve), excel_text(f"STALE: {title} was solved for other inputs. {REMAKE}"))
        )
    problems += [(formulas.excel(note.condition), formulas.message(note).text) for note in plan.refusals]
    numbers = ",".join(f"ISNUMBER({formulas.excel(method.results[key])})" for key in ("V_ult", "utilisation"))
    problems.append(
        (
            f"NOT(AND({numbers}))",
            '"A step of the working gives no number. Check the sizes and units of the inputs."',
        )
    )
    problems += broken_premises
    cell = ""
    for condition, message in problems:
        text = f'IF(IFERROR({condition},FALSE),{message},"")'
        cell = formulas.page.scratch(
            "First problem", f'IF({cell}<>"",{cell},{text})' if cell else text, always("")
        )
    return cell


def _omissions(formulas: Formulas, method: Method, elsewhere: Collection[str]) -> Live:
    """Return an Excel formula that lists what was not checked: checks that lack an input, and what is never checked.

    An entry reads "lateral buckling (give Lb)". The checks named in `elsewhere` are made on other sheets, so their
    entries do not ask for the input.
    """
    names = {
        c: c.name if c.name in elsewhere else c.omission for c in method.checks if c.skipped is not False
    }
    parts = [f'IF({formulas.excel(c.skipped)},{excel_text("; " + name)},"")' for c, name in names.items()]
    parts.append(excel_text("".join(f"; {name}" for name in method.not_checked)))

    def stored(copies: Copies) -> list[str]:
        texts = method.omissions(copies.run)
        for check, name in names.items():
            texts = [text.replace(check.omission, name) for text in texts]
        return [texts[at] for at in copies.rows]

    return Live(f"MID({'&'.join(parts)},3,9999)", stored)


def _beneath(status: str, omitted: str, count: int, messages: str) -> str:
    """Return the text of the line beneath a calc sheet's verdict, which has the warnings or says "No warnings."

    For a PASS with a check that was left undone for want of an input, it starts by saying that the PASS is incomplete.
    """
    parts = [INCOMPLETE] if status == "PASS" and WANTING in omitted else []
    if count:
        parts.append(f"Warnings ({count}):{messages}")
    return " ".join(parts) or _NO_WARNINGS


class VerdictBlock:
    """The verdict on a calc sheet's first page.

    The constructor reserves its rows. Call `fill` once the cells that the verdict refers to have been placed.
    """

    def __init__(self, formulas: Formulas, method: Method, within: Within | None) -> None:
        self._formulas, self._method, self._page = formulas, method, formulas.page
        self._left_out = "Not checked on this sheet" if within else "Not checked"
        self._elsewhere = within.elsewhere if within else ()
        self._row = self._page.add(4, 14, 14, 14, ROW) + 1

    def reserve_notes(self) -> None:
        """Add two empty rows: one for what was not checked, and one for the warnings."""
        method = self._method
        most = "; ".join(
            [*(c.omission for c in method.checks if c.skipped is not False), *method.not_checked]
        )
        self._notes = self._page.add(height(f"{self._left_out}: {most}.", "AG", marked=False) + 2, 2 * ROW)

    def fill(self, plan: Plan, bad_inputs: Problems, broken_premises: Problems, warnings: Warnings) -> str:
        """Write the verdict, what was not checked, and the warnings.

        Return the address of the hidden cell that says why there is no verdict. That cell is empty while the verdict
        stands. `bad_inputs` are the tests of the input cells, and `broken_premises` those of edits that conflict with
        a grade or another load case.
        """
        page, row = self._page, self._row
        problem = self._problem = _first_problem(
            self._formulas, self._method, plan, bad_inputs, broken_premises
        )
        strength, ratio = (self._method.results[key].data for key in ("V_ult", "utilisation"))
        self._result("status", f"A{row}:A{row + 2}", '"ERROR"', style.VERDICT, style.CENTRE)
        page.box(f"A{row}:A{row + 2}")
        captions = (
            f"Greatest utilisation, {ratio.symbol}",
            f"{strength.title}, {strength.symbol}",
            "Governed by",
        )
        for down, caption in enumerate(captions):
            page.put(f"B{row + down}:D{row + down}", style.with_subscripts(caption), style.BODY, style.RIGHT)
        self._result("utilisation", f"E{row}", "NA()", style.BOLD, style.RIGHT).number_format = "0.000"
        shown = self._result("V_ult", f"E{row + 1}", "NA()", style.BOLD, style.RIGHT)
        page.show_in(shown, strength.unit)
        page.put(f"F{row + 1}:G{row + 1}", f" {strength.unit.label(page.system)}")
        self._result("mode", f"E{row + 2}:G{row + 2}", '""', style.BOLD, style.INDENTED)

        hidden = f'IF(AND({problem}="",{hides_working(2, page.row)}),{excel_text(_HIDDEN)},"")'
        page.formula(f"A{row + 3}:G{row + 3}", hidden, always(""), style.ALERT, style.LEFT_FITTED)
        self._fill_notes(warnings)
        return problem

    def _result(self, key: str, cells: str, otherwise: str, font: Font, align: Alignment) -> Cell:
        text, stored = self._formulas.live(self._method.results[key])
        cell = self._page.formula(cells, f'IF({self._problem}="",{text},{otherwise})', stored, font, align)
        self._page.name(f"out_{key}", cell.coordinate)
        return cell

    def _fill_notes(self, warnings: Warnings) -> None:
        page, row, problem = self._page, self._notes, self._problem
        text, omitted = _omissions(self._formulas, self._method, self._elsewhere)
        listed = page.scratch("Not checked", f'IF({problem}="",{text},"")', omitted)
        page.name("out_not_checked", listed)
        sentence = derived(lambda text: f"{self._left_out}: {text}." if text else "", omitted)
        page.formula(f"A{row}:G{row}", f'IF({listed}="","","{self._left_out}: "&{listed}&".")', sentence)
        page.rule(row)

        wanting = f'ISNUMBER(FIND("{WANTING}",{listed}))'
        style.colour_status(page.sheet, f"A{self._row}", wanting)
        incomplete = f'AND(A{self._row}="PASS",{wanting})'

        count, messages = warnings
        status = self._formulas.live(self._method.results["status"]).stored
        told = derived(_beneath, status, omitted, count.stored, messages.stored)
        counted = f'IF({incomplete},"{INCOMPLETE} ","")&"Warnings ("&{count.text}&"):"&{messages.text}'
        none = f'IF({incomplete},"{INCOMPLETE}","{_NO_WARNINGS}")'
        text = f'IF({problem}<>"",{problem},IF({count.text}>0,{counted},{none}))'
        page.formula(f"A{row + 1}:G{row + 1}", text, told, style.BODY, style.TOP)
        page.fit(row + 1, told, "AG", style.BOLD)
        style.highlight(page.sheet, f"A{row + 1}", f'A{row + 1}<>"{_NO_WARNINGS}"', font=style.ALERT_INK)

        warned = f'IF({count.text}>0," Warnings: "&{count.text}&"."&{messages.text},"")'
        notes = derived(
            lambda first, n, text: (first + (f" Warnings: {n}.{text}" if n else "")).strip(),
            sentence,
            count.stored,
            messages.stored,
        )
        page.name(
            "out_notes", page.scratch("Notes", f'IF({problem}<>"",{problem},TRIM(A{row}&{warned}))', notes)
        )
