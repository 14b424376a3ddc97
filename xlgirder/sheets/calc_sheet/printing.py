"""Hiding the rows that do not apply, and breaking the rest into pages.

Beside each row a formula says whether it is wanted, and a filter on that column hides the others. No formula
can hide a row, so after an edit the sheet counts the wanted rows that are hidden, and says how to show them.
"""

from collections.abc import Sequence
from functools import lru_cache
from operator import mul

from openpyxl.worksheet.pagebreak import Break

from xlgirder.calc.expr import Expr
from xlgirder.calc.units import System
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.formulas import Formulas
from xlgirder.sheets.calc_sheet.page import FLAG, Copies, Live, Stored, always, derived
from xlgirder.xlsx.worksheet import BREAKS, RowState

HOW_TO_SHOW = "To show it, choose Data > Reapply (LibreOffice: click in column H, then Data > Refresh Range)."
#: The first and last rows of the title block that are printed on every page.
_REPEATED = 2, 3
#: Points of rows on a page of A4 and of Letter, once the sheet is one page wide, less a margin for printers.
ROOM: dict[System, float] = {"SI": 995, "US": 900}
#: As a share of a page.
_NEARLY_EMPTY = 0.25


def hides_working(first: int, last: int) -> str:
    """Return a formula that is TRUE if any row from `first` to `last` should be printed but is hidden."""
    flags = f"${FLAG}${first}:${FLAG}${last}"
    return f"SUBTOTAL(109,{flags})<SUM({flags})"


def _filled(heights: Sequence[float], joined: Sequence[bool], front: int, room: float) -> list[int]:
    """Return the number of the last row of each printed page but the final one, filling each page as far as it goes.

    `heights` are the rows' heights and `room` is a page's. A row that is `joined` stays with the next. The first page
    ends at row `front` at the latest, unless that row is joined or hidden.
    """
    ends: list[int] = []
    used = block = 0.0
    before = 0
    for row, (size, stays) in enumerate(zip(heights, joined, strict=True), 1):
        block += size
        if size and not stays:
            if before and (used + block > room or (before >= front and not ends)):
                ends.append(before)
                used = sum(heights[_REPEATED[0] - 1 : _REPEATED[1]])
            used, block, before = used + block, 0.0, row
    return ends


def page_ends(
    heights: Sequence[float], joined: Sequence[bool], front: int, room: float, headings: Sequence[int] = ()
) -> tuple[int, ...]:
    """Return the number of the last row of each printed page but the final one, counting rows from 1.

    `heights` are the rows' heights in points, 0 if hidden, and `room` is a page's height. A row that is `joined` stays
    with the next. The first page ends no later than the row `front`, where the inputs end, unless that adds a page. A
    last page that would be nearly empty starts earlier, at one of the row numbers in `headings`.
    """
    ends = min((_filled(heights, joined, last, room) for last in (front, len(heights))), key=len)
    if ends and sum(heights[ends[-1] :]) < _NEARLY_EMPTY * room:
        earliest = max([front, *(end + 1 for end in ends[:-1])])
        for row in sorted(headings, reverse=True):
            left = sum(heights[row - 1 :])
            if earliest < row and heights[row - 1] and _NEARLY_EMPTY * room <= left <= room / 2:
                # A heading may stay with one above it.
                before = next(at for at in range(row - 1, 0, -1) if heights[at - 1] and not joined[at - 1])
                return *ends[:-1], before
    return tuple(ends)


def _flags(formulas: Formulas) -> dict[int, Stored]:
    """Write in column H, beside each row of a calc sheet, 1 or a formula that is 1 if the row is printed and 0 if not.

    Return a dict from the number of each row with a formula to a function that gives its result for each panel.
    """
    page, flags = formulas.page, dict[int, Stored]()
    made: dict[tuple[Expr, Live | None], Live] = {}
    page.put(f"{FLAG}1", "Print", style.QUIET)
    for number, (_, when, _) in page.rows.items():
        cell, further = f"{FLAG}{number}", page.only_if.get(number)
        if page.headings.get(number):
            continue
        if when.op == "const" and when.data and not further:
            if number > 1:
                page.put(cell, 1, style.QUIET)
            continue
        if (when, further) not in made:
            text, stored = f"IF({formulas.excel(when)},1,0)", page.computed(int, when)
            if further:
                text, stored = f"IF({further.text},{text},0)", derived(mul, further.stored, stored)
            # Where an input is bad nothing is known, and nothing should be hidden.
            made[when, further] = Live(f"IFERROR({text},1)", stored)
        page.formula(cell, *made[when, further], style.QUIET)
        flags[number] = made[when, further].stored
        made[when, further] = Live(cell, flags[number])
    for number, rows in page.headings.items():
        if rows:
            flags[number] = derived(lambda *some: max(some), *(flags.get(row, always(1)) for row in rows))
            text = f"MAX({FLAG}{rows[0]}:{FLAG}{rows[-1]})"
            page.formula(f"{FLAG}{number}", text, flags[number], style.QUIET)
    return flags


def fold_and_break(formulas: Formulas, front: int) -> None:
    """Hide the rows of a calc sheet that do not apply, set its page breaks, and set up printing.

    `front` is the last row of the inputs, after which the working starts.
    """
    page, sheet, flags = formulas.page, formulas.page.sheet, _flags(formulas)
    varied: dict[int, Stored] = {}
    for number, (size, _, _) in page.rows.items():
        if number in flags or callable(size):
            varied[number] = page.values[f"{number}:{number}"] = derived(
                _state, size if callable(size) else always(size), flags.get(number, always(1))
            )
    fixed = [0.0 if callable(row.height) else row.height for row in page.rows.values()]
    joined = [row.joined for row in page.rows.values()]

    @lru_cache(maxsize=256)
    def ends(*states: RowState) -> tuple[int, ...]:
        heights = fixed.copy()
        for number, state in zip(varied, states, strict=True):
            heights[number - 1] = 0 if state.hidden else state.height
        return page_ends(heights, joined, front, ROOM[page.system], list(page.headings))

    def breaks(copies: Copies) -> list[tuple[int, ...]]:
        return list(map(ends, *(copies[state] for state in varied.values())))

    page.values[BREAKS] = breaks
    sheet.row_breaks.append(Break(id=front))
    sheet.auto_filter.ref = f"{FLAG}1:{FLAG}{page.row}"
    sheet.auto_filter.add_filter_column(0, ["1"])
    style.highlight(sheet, f"A2:G{page.row}", f"${FLAG}2=0", font=style.STRUCK_INK)
    style.set_up_printing(sheet, page.system)
    sheet.print_area = f"A1:G{page.row}"
    sheet.print_title_rows = "{}:{}".format(*_REPEATED)


@lru_cache(maxsize=1024)
def _state(size: float, flag: int) -> RowState:
    return RowState(size, not flag)
