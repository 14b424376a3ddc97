"""Printing only the working of chosen checks, on a calc sheet in a girder's workbook."""

from collections.abc import Collection
from typing import NamedTuple

from openpyxl.worksheet.datavalidation import DataValidation

from xlgirder.calc import Method
from xlgirder.calc.expr import Expr
from xlgirder.calc.printers import excel_text
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.formulas import Formulas
from xlgirder.sheets.calc_sheet.page import ROW, Copies, Live, always, derived
from xlgirder.sheets.calc_sheet.reading import reading

#: The key, in a panel's titles, of the names of the checks to print, joined by `SEPARATOR`. The default is all.
FOCUS, SEPARATOR = "focus", "; "
_ALL = "all"
_HOW = "To see the rest of the working, choose all and then Data > Reapply."


class Within(NamedTuple):
    """What a calc sheet needs to know of the girder's workbook that holds it.

    `summary` and `basis` are the titles of the summary sheet and of the sheet of assumptions. `elsewhere` names the
    checks that other sheets make.
    """

    summary: str
    elsewhere: Collection[str] = ()
    basis: str = "Basis"


def _chosen(copies: Copies) -> list[str]:
    return [copies.titles[at].get(FOCUS) or _ALL for at in copies.rows]


class Focus:
    """The yellow cell that names the checks whose working is printed, and the rows that it shows or hides.

    The working of a check that fails is always printed.
    """

    def __init__(self, formulas: Formulas, method: Method) -> None:
        self._formulas, self._method, page = formulas, method, formulas.page
        row = page.add(ROW)
        self._cell = f"B{row}"
        page.put(f"A{row}", "The working is printed for")
        page.value(f"B{row}:C{row}", _chosen, style.ENTRY).fill = style.ENTRY_FILL
        page.box(f"B{row}:C{row}")
        page.fit(row, _chosen, "BC", style.ENTRY)
        choice = DataValidation("list", formula1=excel_text(_ALL), allow_blank=True)
        choice.prompt, choice.showInputMessage = _HOW, True
        choice.add(self._cell)
        page.sheet.add_data_validation(choice)
        text = f'OR({self._cell}="{_ALL}",{self._cell}="")'
        self._all = self._helping("All is printed", Live(text, derived(lambda names: names == _ALL, _chosen)))
        self._checks: dict[str, Live] = {}

    def _helping(self, label: str, value: Live) -> Live:
        cell = self._formulas.page.scratch(label, f"IFERROR({value.text},TRUE)", value.stored)
        return Live(cell, value.stored)

    def _any(self, *conditions: Live) -> Live:
        text = f"OR({','.join(one.text for one in conditions)})"
        return Live(text, derived(lambda *holds: any(holds), *(one.stored for one in conditions)))

    def _is_chosen(self, name: str) -> Live:
        if name not in self._checks:
            check = next(one for one in self._method.checks if one.name == name)
            state, among = self._formulas.live(check.shown["state"]), excel_text(SEPARATOR)
            listed = (
                f"ISNUMBER(FIND({excel_text(SEPARATOR + name + SEPARATOR)},{among}&{self._cell}&{among}))"
            )
            either = self._any(
                self._all,
                Live(listed, derived(lambda names: name in names.split(SEPARATOR), _chosen)),
                Live(f'{state.text}="FAIL"', derived(lambda word: word == "FAIL", state.stored)),
            )
            self._checks[name] = self._helping(f"The working of {name} is printed", either)
        return self._checks[name]

    def on_steps(self, rows: dict[Expr, range]) -> None:
        """Make each step of the working print only if a check that uses it fails, or is chosen in the yellow cell.

        That is the cell "The working is printed for". If it says "all" or is blank, it hides nothing. `rows` maps each
        step to its row numbers.
        """
        readers, made = reading(self._method).readers(), dict[tuple[str, ...], Live]()
        for step, own in rows.items():
            if (names := readers[step]) not in made:
                made[names] = self._any(self._all, *map(self._is_chosen, names))
            self._formulas.page.only_if.update(dict.fromkeys(own, made[names]))

    def on_inputs(self, rows: dict[int, Expr], all_valid: str) -> None:
        """Hide a calc sheet's rows of unused inputs, while only the working of chosen checks is printed.

        They show again if the cell "The working is printed for" says "all", or if some input is invalid. `rows` maps
        each row number to the condition that its input is in use. `all_valid` is the address of the cell that says
        whether all inputs are valid.
        """
        formulas, is_bad = self._formulas, Live(f"NOT({all_valid})", always(False))
        for row, used in rows.items():
            in_use = Live(formulas.excel(used), formulas.page.computed(bool, used))
            formulas.page.only_if[row] = self._any(self._all, is_bad, in_use)
