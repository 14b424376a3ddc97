"""The cell of each input and step of a calc sheet, and the formulas that refer to those cells."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from xlgirder.calc.entries import Entry
from xlgirder.calc.equation import Label
from xlgirder.calc.expr import OTHERWISE, Expr, branch_number, piecewise
from xlgirder.calc.plan import inputs_of
from xlgirder.calc.printers import ExcelPrinter, excel_text
from xlgirder.calc.trace import Note, unit_of
from xlgirder.calc.units import NONE, TEXT, Unit
from xlgirder.sheets.calc_sheet.numbers import as_text, can_be_large, text_formula
from xlgirder.sheets.calc_sheet.page import Copies, Live, Page, Stored, always, derived
from xlgirder.sheets.calc_sheet.variants import ALWAYS, Variant
from xlgirder.xlsx import ErrorValue

NOT_AVAILABLE = ErrorValue("#N/A")
_FIELD = re.compile(r"\{(\d+)\}")


def fixed(text: str) -> Live:
    """Return a formula whose result is always `text`."""
    return Live(excel_text(text), always(text))


def joined(template: str, fields: Sequence[Live]) -> Live:
    """Return a formula that builds the text `template`, with the results of the formulas `fields` for `{0}`, `{1}`."""
    parts = _FIELD.split(template)
    formula = "&".join(
        fields[int(part)].text if n % 2 else excel_text(part) for n, part in enumerate(parts) if part
    )
    escaped = "".join(
        f"{{{part}}}" if n % 2 else part.replace("{", "{{").replace("}", "}}") for n, part in enumerate(parts)
    )
    stored = derived(escaped.format, *(field.stored for field in fields)) if fields else always(template)
    return Live(formula or '""', stored)


class Formulas:
    """A writer of one calc sheet's formulas, which knows the cell of each input and step.

    Most methods return a `Live`: the formula's text, and a function that gives its result for each panel.
    """

    def __init__(self, page: Page) -> None:
        self.page = page
        #: The cell that holds each input's value in use, and each step's result.
        self.cells: dict[Expr, str] = {}
        #: The cell where each input is typed.
        self.entries: dict[str, str] = {}
        self.excel = ExcelPrinter(self.cell, page.system)
        self._made: dict[tuple[str, object], str] = {}
        self._branches: dict[Expr, Expr] = {}
        self._texts: dict[tuple[Expr, Unit, bool], Live] = {}

    def cell(self, expr: Expr) -> str:
        """Return the address of the cell that holds an input's value in use, or the result of a step of the working.

        A step that has no printed row gets a hidden cell when it is first asked for.
        """
        if expr not in self.cells and expr.op == "step" and not expr.data.listed:
            text = self.excel(expr.args[0], expr.data.unit)
            self.cells[expr] = self.page.scratch(expr.data.title, text, self.stored(expr))
        return self.cells[expr]

    def stored(self, expr: Expr, unit: Unit | None = None, missing: object = NOT_AVAILABLE) -> Stored:
        """Return a function that gives an expression's value for each panel, in the sheet's units.

        A value that is NaN is replaced by `missing`.
        """
        factor = (unit or unit_of(expr)).factor(self.page.system)
        self.page.watched.append(expr)

        def column(copies: Copies) -> list[object]:
            values = copies.column(expr)
            if values and isinstance(values[0], str | bool):
                return values
            return [missing if math.isnan(x) else x / factor for x in values]

        return column

    def live(self, expr: Expr, unit: Unit | None = None) -> Live:
        """Return an expression's formula and its result for each panel, in `unit` or else in the expression's own
        unit.
        """
        unit = unit or unit_of(expr)
        named = expr.op in ("input", "step") and unit_of(expr) is unit
        return Live(self.cell(expr) if named else self.excel(expr, unit), self.stored(expr, unit))

    def number(self, expr: Expr, unit: Unit | None = None, *, bracketed: bool = False) -> Live:
        """Return an Excel formula that shows an expression's value as text, to five figures and with no unit.

        With `bracketed`, for use within an equation, a negative number or one with a power of ten is in brackets.
        """
        unit = unit or unit_of(expr)
        if unit is TEXT or (expr.op == "input" and expr.args[0].op == "raw" and not expr.args[0].data[1]):
            return self.live(expr)
        large, factor = can_be_large(unit), unit.factor(self.page.system)
        if expr.op == "const":
            return fixed(as_text(float(expr.data) / factor, large, bracketed))
        if (key := (expr, unit, bracketed)) not in self._texts:
            symbol, (x, stored) = getattr(expr.data, "symbol", None) or "Value", self.live(expr, unit)
            x = x if x.isalnum() else self.page.scratch(symbol, x, stored)
            stored = self.page.computed(lambda value: as_text(value / factor, large, bracketed), expr)
            cell = self.page.scratch(f"{symbol} as text", text_formula(x, large, bracketed), stored)
            self._texts[key] = Live(cell, stored)
        return self._texts[key]

    def message(self, note: Note, before: str = "") -> Live:
        """Return an Excel formula for the text `before` followed by the message of the warning or refusal `note`.

        The numbers in the message have their units, and follow any edit to the sheet.
        """
        labels = [unit_of(value).label(self.page.system) for value in note.values]
        fields = [f"{{{n}}}" + ("" if label in ("", "°") else " ") + label for n, label in enumerate(labels)]
        return joined(before + note.message.format(*fields), [self.number(value) for value in note.values])

    def only(self, condition: Expr, value: Live, otherwise: str = "") -> Live:
        """Return a formula that gives `value` where `condition` holds, and the text `otherwise` elsewhere."""
        if condition.op == "const":
            return value if condition.data else fixed(otherwise)
        holds = self.page.computed(bool, condition)
        return Live(
            f"IF({self.excel(condition)},{value.text},{excel_text(otherwise)})",
            derived(lambda yes, x: x if yes else otherwise, holds, value.stored),
        )

    def by_branch(self, symbol: str, form: Variant, texts: Sequence[Live]) -> Live:
        """Return a formula that picks, from `texts`, the one for the branch of a piecewise equation that applies."""
        if len(texts) == 1:
            return texts[0]
        if form.body not in self._branches:
            number = 1 + branch_number(form.body)
            number = (
                piecewise(("", form.when, number), ("", OTHERWISE, 1)) if form.when is not ALWAYS else number
            )
            self._branches[form.body] = Expr(
                "step", (number,), Label("", NONE, f"Branch of {symbol}", listed=False)
            )
        cell, which = self.live(self._branches[form.body])
        return Live(
            f"CHOOSE({cell},{','.join(text for text, _ in texts)})",
            derived(lambda *row: row[int(row[0])], which, *(stored for _, stored in texts)),
        )

    def entered(self, name: str) -> Stored:
        """Return a function that gives what was entered for the input `name`, for each panel that gets a calc sheet.

        A blank gives the input's constant default, if it has one.
        """

        def column(copies: Copies) -> list[Entry]:
            entries = copies.run.entered(name)
            return [entries[at] for at in copies.rows]

        return column

    def changed(self, *exprs: Expr) -> str:
        """Return an Excel formula that is TRUE if an input that `exprs` use was edited after the sheet was made."""
        tests = []
        for name in sorted(inputs_of(exprs)):
            if ("made", name) not in self._made:
                self._made["made", name] = self.page.scratch(f"{name} when made", None, self.entered(name))
            # Excel takes a blank as equal to 0, but the two may mean different things.
            now, then = self.entries[name], self._made["made", name]
            tests.append(f'{now}&""<>{then}&""')
        return f"IFERROR(OR({','.join(tests)}),TRUE)" if tests else "FALSE"

    def stale(self, solve: Expr) -> str:
        """Return the address of a hidden cell that is TRUE while the stored results of the solver `solve` are stale.

        They are stale if the solver is in use and one of its inputs was edited after the sheet was made.
        """
        if ("stale", solve) not in self._made:
            test = f"IF(IFERROR({self.excel(solve.args[0])},FALSE),{self.changed(solve)},FALSE)"
            label = f"{solve.data.labels[0].symbol} is stale"
            self._made["stale", solve] = self.page.scratch(label, test, always(False))
        return self._made["stale", solve]
