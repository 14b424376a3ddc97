"""A calc sheet's yellow input cells, their validation, and the column Value in use."""

import re

from openpyxl.worksheet.datavalidation import DataValidation

from xlgirder.calc import GIVEN, Input, Method
from xlgirder.calc.declare import LOADS, PANEL
from xlgirder.calc.entries import Entry
from xlgirder.calc.expr import ROUNDING, Expr, given, node
from xlgirder.calc.printers import excel_number, excel_text
from xlgirder.calc.units import System
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.formulas import Formulas
from xlgirder.sheets.calc_sheet.numbers import DASH, as_text, text_formula
from xlgirder.sheets.calc_sheet.page import ROW, Live, always, derived, height
from xlgirder.sheets.calc_sheet.variants import ALWAYS, NEVER

_CAPTIONS = {"C": "Name in a schedule, and allowed values", "E": "Input", "G": "Value in use"}
_MOST_TOGETHER = 16
_CHANGED, _UNCHANGED = (
    "Other options that differ from their defaults. ",
    "All other options have their defaults.",
)


def _limits(declared: Input, system: System) -> tuple[str, str]:
    low, high = (max(-1e300, min(limit, 1e300)) for limit in declared.limits(system))
    slack = ROUNDING if system == "US" else 0
    return excel_number(low - slack * abs(low)), excel_number(high + slack * abs(high))


def _is_valid(declared: Input, cell: str, may_be_blank: bool, system: System) -> str:
    """Return an Excel formula that is TRUE if an input's cell holds an allowed number, word or blank.

    It is needed because Excel's data validation does not stop a paste or a deletion.
    """
    words = [f'{cell}&""={excel_text(choice)}' for choice in declared.choices]
    if may_be_blank:
        words.append(f"ISBLANK({cell})")
    test = f"OR({','.join(words)})" if words else "FALSE"
    if declared.numeric:
        low, high = _limits(declared, system)
        test = f"IF(ISNUMBER({cell}),AND({cell}>={low},{cell}<={high}),{test})"
    return f"IFERROR({test},FALSE)"


def _validation(declared: Input, system: System) -> DataValidation:
    advice = f"Enter {declared.allowed(system)}."
    rule = DataValidation(
        allow_blank=True, showErrorMessage=True, errorTitle=declared.name, error=advice[:225]
    )
    if declared.choices:
        rule.type, rule.formula1 = "list", excel_text(",".join(declared.choices))
        rule.showErrorMessage = not declared.numeric
    else:
        rule.type, rule.operator = "decimal", "between"
        rule.formula1, rule.formula2 = _limits(declared, system)
    return rule


def _hint(declared: Input, needed: bool) -> str:
    if not needed:
        return f"{declared.name}: does not enter this method"
    forms = (
        [", ".join(declared.choices) + (" or a number" if declared.numeric else "")]
        if declared.choices
        else []
    )
    forms += [f"blank = {declared.blank}"] if declared.blank else []
    return f"{declared.name}: {'; '.join(forms)}" if forms else declared.name


def in_words(declared: Input) -> str:
    """Return an input's title without any bracketed advice on what to type, such as "(sign ignored)"."""
    return re.sub(r" \([^()]*(\bif |sign ignored)[^()]*\)", "", declared.title)


def is_main(method: Method, declared: Input) -> bool:
    """Return whether a calc sheet lists an input under the heading Inputs, and not under Other options.

    That holds for the panel's sizes and strengths, E, loads, partial factors, required inputs, and any option that the
    method names as a main one.
    """
    name = declared.name
    is_load = declared.unit.force > 0 and declared.default == 0
    named = name in (*PANEL, *LOADS, "E", *method.trace.main) or name.startswith("gamma_m")
    return named or is_load or declared.required


class Inputs:
    """The input cells of one calc sheet. Call `main`, then `other`, and then `finish` to lay them out."""

    def __init__(self, formulas: Formulas, method: Method) -> None:
        self._formulas, self._method, self._page = formulas, method, formulas.page
        self._others = [one for one in method.inputs.values() if not is_main(method, one)]
        self._rows: dict[str, int] = {}
        self._valid: list[str] = []
        #: For each input, a formula that is TRUE if the entry is invalid, and a formula for the message.
        self.problems: list[tuple[str, str]] = []

    def main(self, *, summed_up: bool) -> None:
        """Add a calc sheet's heading Inputs, and a row for each size, strength, load, factor and main option.

        With `summed_up`, a further row is reserved for a list of the other options that differ from their defaults.
        """
        self._page.heading("Inputs", _CAPTIONS)
        for declared in self._method.inputs.values():
            if is_main(self._method, declared):
                self._add(declared)
        self._summary = self._page.add(ROW) if self._others and summed_up else 0

    def other(self, *, together: bool) -> None:
        """Add a calc sheet's heading Other options, and a row for each input that is not under the heading Inputs.

        With `together`, a short list is kept on one page.
        """
        if self._others:
            self._page.heading("Other options", _CAPTIONS)
        # A small group is printed whole, on the first page or on the second.
        seldom = {name for group in self._method.trace.groups for name in group}
        together &= sum(one.name not in seldom for one in self._others) <= _MOST_TOGETHER
        for declared in self._others:
            self._add(declared, joined=together and declared is not self._others[-1])

    def optional(self) -> dict[int, Expr]:
        """Return a dict from the row number of each input that may be unused to the condition that it is in use.

        A number that may be left blank is in use when it has a value. An input that the method ignores is never in use.
        """
        method, found = self._method, {}
        for name, row in self._rows.items():
            if name not in method.plan.needed:
                found[row] = NEVER
            elif method.inputs[name].blank and not method.inputs[name].choices:
                found[row] = node(given(method.trace.inputs[name]))
        return found

    def _add(self, declared: Input, *, joined: bool = False) -> None:
        formulas, page, name, system = self._formulas, self._page, declared.name, self._page.system
        needed = name in self._method.plan.needed
        hint, symbol = _hint(declared, needed), declared.symbol if declared.numeric else ""
        size = max(
            height(declared.title, "A" if symbol else "AB"), height(hint, "CD", style.QUIET, marked=False)
        )
        printed = self._method.trace.printed.get(name, ALWAYS)
        row = self._rows[name] = page.add(max(ROW, size), joined=joined, when=printed)
        page.rule(row)
        page.put(f"A{row}:{'A' if symbol else 'B'}{row}", style.with_subscripts(declared.title))
        if symbol:
            page.put(f"B{row}", style.with_subscripts(symbol), style.BODY, style.LEFT_FITTED)
        if unit := declared.unit.label(system):
            page.put(f"F{row}", f" {unit}", style.BODY, style.LEFT_FITTED)
        cell = formulas.entries[name] = f"E{row}"
        page.value(cell, formulas.entered(name), style.ENTRY, style.RIGHT).fill = style.ENTRY_FILL
        page.box(cell)
        default = declared.constant(system)
        # A default is seldom a round number in the other system of units.
        if name == "E" or (isinstance(default, float) and round(default, 4) != default):
            code = "0" if name == "E" else "0.000"
            page.sheet[cell].number_format = page.sheet[f"G{row}"].number_format = code
        page.name(f"in_{name}", cell)
        rule = _validation(declared, system)
        rule.add(cell)
        page.sheet.add_data_validation(rule)

        test = _is_valid(declared, cell, bool(declared.blank) or not needed, system)
        valid = page.scratch(f"{name} is valid", test, always(True))
        advice = excel_text(f"{name}: enter {declared.allowed(system)}.")
        page.formula(f"C{row}:D{row}", f"IF({valid},{excel_text(hint)},{advice})", always(hint), style.QUIET)
        style.highlight(page.sheet, f"C{row}:E{row}", f"NOT(${valid})", fill=style.STATUS_FILLS["ERROR"])
        self._valid.append(valid)
        self.problems.append((f"NOT({valid})", f'"Cell {cell}, "&C{row}'))

    def finish(self) -> str:
        """Write a calc sheet's column Value in use, which has each input as entered, or its default where it is blank.

        Return the address of the cell that says whether all inputs are valid. While that cell is FALSE, every value in
        use is #N/A.
        """
        formulas, page, method = self._formulas, self._page, self._method
        all_valid = page.scratch("All inputs are valid", f"AND({','.join(self._valid)})", always(True))
        used = {name: row for name, row in self._rows.items() if name in method.plan.needed}
        formulas.cells.update({method.trace.inputs[name]: f"G{row}" for name, row in used.items()})
        for name, expr in method.trace.words.items():
            cell = formulas.entries[name]
            word = f'IF({all_valid},IF(ISNUMBER({cell}),"{GIVEN}",{cell}&""),NA())'
            formulas.cells[expr] = page.scratch(f"{name} as a word", word, formulas.stored(expr))
        for name, row in used.items():
            expr, cell = method.trace.inputs[name], f"E{row}"
            declared, body = expr.data, expr.args[0]
            if not declared.numeric:
                value = f'{cell}&""'
            elif body.op == "piecewise":
                value = f"IF(ISNUMBER({cell}),{cell},{formulas.excel(body.args[-1], declared.unit)})"
            else:
                value = (
                    f'IF(ISNUMBER({cell}),{cell},"{DASH}")' if declared.blank or declared.choices else cell
                )
            stored = formulas.stored(expr, missing=DASH)
            page.formula(f"G{row}", f"IF({all_valid},{value},NA())", stored, style.BODY, style.LEFT_FITTED)
        if self._summary:
            self._summarise()
        return all_valid

    def _changed(self, declared: Input) -> Live:
        """Return a formula that gives an option's title and value if it differs from its default, and otherwise ""."""
        cell, default = self._formulas.entries[declared.name], declared.constant(self._page.system)
        before, unit = f"; {in_words(declared).replace('_', '')}: ", declared.unit.label(self._page.system)
        unit = unit if unit in ("", "°") else f" {unit}"
        same = excel_number(default) if isinstance(default, float) else excel_text(default or "")
        test = f"{cell}={same}" if isinstance(default, float) else f'{cell}&""={same}'

        def text(entry: Entry) -> str:
            if entry == default:
                return ""
            return before + (entry if isinstance(entry, str) else as_text(entry or 0.0, False, False) + unit)

        shown = f"IF(ISNUMBER({cell}),{text_formula(cell, False, False)}&{excel_text(unit)},{cell})"
        stored = derived(text, self._formulas.entered(declared.name))
        return Live(f'IF({test},"",{excel_text(before)}&{shown})', stored)

    def _summarise(self) -> None:
        """Write the line that lists the options which differ from their defaults, so that the first page states all
        that was entered.
        """
        page, row, parts = self._page, self._summary, list(map(self._changed, self._others))
        listed = derived(lambda *texts: "".join(texts), *(part.stored for part in parts))
        cell = page.scratch(
            "Options that differ", f'IFERROR({"&".join(part.text for part in parts)},"; ?")', listed
        )
        stored = derived(lambda text: f"{_CHANGED}{text[2:]}." if text else _UNCHANGED, listed)
        text = f'IF({cell}="","{_UNCHANGED}","{_CHANGED}"&MID({cell},3,9999)&".")'
        page.formula(f"A{row}:G{row}", text, stored)
        page.sheet.row_dimensions[row].height = 2 * ROW - 2
        page.fit(row, stored, "AG", style.BODY)
        page.rule(row)
