"""Making filled copies of an older release's calc sheet withdraw their verdict after an edit that invalidates it.

Such an edit moves a plate into another thickness band of its grade, or changes a panel that has other load cases. The
old sheet has no cells that record these, so the conditions are written into each copy's formulas for the status and
utilisation.
"""

from collections.abc import Mapping

from openpyxl.utils import quote_sheetname

from xlgirder.calc.entries import Entry
from xlgirder.calc.expr import ROUNDING
from xlgirder.calc.printers import excel_number, excel_text
from xlgirder.calc.units import MM, System
from xlgirder.sheets.calc_sheet.premises import THICKNESS_OF, Premises
from xlgirder.xlsx import Address
from xlgirder.xlsx.cells import Formula

#: The results that are guarded, and what each shows once it is withdrawn.
WITHDRAWN = {"status": '"WITHDRAWN"', "utilisation": "NA()"}

#: The cell of each input, and what this copy has in it.
Filled = Mapping[str, tuple[Address, Entry]]


def _reference(address: Address) -> str:
    return f"{quote_sheetname(address[0])}!{address[1]}"


def _is_unchanged(address: Address, entry: Entry) -> str:
    if isinstance(entry, float):
        return f"{_reference(address)}={excel_number(entry)}"
    return f'{_reference(address)}&""={excel_text(entry or "")}'


def _left_its_step(strength: str, premises: Premises, filled: Filled, system: System) -> str:
    """Return an Excel condition that is true once an edit to a plate's thickness puts its yield stress out of date.

    That is when the thickness leaves the grade's band that gave the yield stress `strength`, such as fyf. The
    condition is false if the yield stress was edited too.
    """
    grade, (address, entry) = premises.grades[strength], filled[THICKNESS_OF[strength]]
    # A blank stands for the other flange, or for a stiffener of the web's steel.
    first = entry or filled["tf" if strength == "fyf_t" else "tw"][1]
    limits = [0.0, *(limit / MM.factor(system) * (1 + ROUNDING) for limit in grade.thicknesses)]
    step = sum(isinstance(first, float) and limit < first for limit in limits)
    cell, (above, up_to) = _reference(address), map(excel_number, limits[step - 1 : step + 1])
    return f"AND(ISNUMBER({cell}),OR({cell}<={above},{cell}>{up_to}),{_is_unchanged(*filled[strength])})"


def guarded(result: str, formula: str, premises: Premises, filled: Filled, system: System) -> Formula:
    """Return the formula of the status or utilisation, wrapped so that an unsafe edit withdraws the result.

    An edit is unsafe if it moves a plate into another thickness band of its grade. If the panel has several load
    cases, an edit to any input is unsafe.
    """
    _, guard, inner = formula.partition(f"),{WITHDRAWN[result]},")
    if guard and formula.startswith("IF(OR("):  # The template is itself a copy, with another panel's guard.
        formula = inner.removesuffix(")")
    broken = [
        _left_its_step(strength, premises, filled, system)
        for strength in premises.grades
        if {strength, THICKNESS_OF[strength], "tw", "tf"} <= filled.keys()
    ]
    if premises.cases > 1:
        broken = [f"NOT({_is_unchanged(*cell)})" for cell in filled.values()]
    return Formula(f"IF(OR({','.join(broken)}),{WITHDRAWN[result]},{formula})" if broken else formula)
