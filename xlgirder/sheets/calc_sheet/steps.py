"""The working of a calc sheet: for each step its equation, the numbers in it, its value and its source."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from xlgirder.calc import DEGREE, TEXT, Label, Method
from xlgirder.calc.expr import Expr, branches
from xlgirder.calc.printers import (
    ATOM,
    PRODUCT,
    Printed,
    TextPrinter,
    excel_text,
    power_of_ten,
    readable,
    symbolic,
)
from xlgirder.calc.trace import unit_of
from xlgirder.calc.units import System
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.formulas import Formulas, fixed, joined
from xlgirder.sheets.calc_sheet.numbers import DASH, can_be_large
from xlgirder.sheets.calc_sheet.page import ROW, Live, always, height
from xlgirder.sheets.calc_sheet.printing import hides_working
from xlgirder.sheets.calc_sheet.reading import helper, reading
from xlgirder.sheets.calc_sheet.variants import Variant, both, either

_SCALES = {10.0**power: power_of_ten(power) for power in (3, 6, 9)}
_SOLVED = "Solved outside the sheet, for the present inputs."
_STALE = "STALE: an input has changed since this was solved."


def with_numbers(expr: Expr, system: System) -> tuple[str, list[Expr]]:
    """Return an expression's text with placeholders for its numbers, and the inputs and steps that fill them.

    For a/hw the text is "= {0}/{1}", and the list is [a, hw].
    """
    fields: dict[Expr, int] = {}

    def name(leaf: Expr) -> Printed:
        field, unit = f"{{{fields.setdefault(leaf, len(fields))}}}", leaf.data.unit
        if unit is DEGREE:
            return field + "°", ATOM
        scale = unit.scale(system)
        return (field, ATOM) if scale == 1 else (f"{field}×{_SCALES.get(scale, f'{scale:g}')}", PRODUCT)

    return "= " + TextPrinter(name, system, " × ")(expr), list(fields)


def _longest(template: str, leaves: Sequence[Expr]) -> str:
    """Return a line of working filled with dummy numbers of the greatest likely length, for sizing its row."""
    for n, leaf in enumerate(leaves):
        usual = "0000" if leaf.op == "input" else "000.00"
        template = template.replace(f"{{{n}}}", "(0.000×10⁰)" if can_be_large(unit_of(leaf)) else usual)
    return template


def _result(formulas: Formulas, method: Method, step: Expr) -> Live:
    """Return the Excel formula for a step's value on a calc sheet, and a function that gives its result for each panel.

    The formula is "" for a solver's result that the verdict needs, since its cell holds a constant. A solver's result
    that only gives advice has a formula, which becomes #N/A once an input is edited.
    """
    body, label = step.args[0], step.data
    if body.op != "item":
        return Live(formulas.excel(body, label.unit), formulas.stored(step))
    solved = formulas.stored(step, missing=DASH)
    if body.args[0] in set(method.plan.solvers):
        return Live("", solved)
    # A result that only advises is withdrawn when stale, and the verdict stands.
    kept = formulas.page.scratch(f"{label.symbol} as solved", None, solved)
    text = f"IF(AND(ISNUMBER({kept}),NOT({formulas.stale(body.args[0])})),{kept},NA())"
    return Live(text, formulas.stored(step))


def _numbers(formulas: Formulas, label: Label, form: Variant) -> tuple[Live | None, list[str]]:
    """Return a formula for the line that repeats an equation with its numbers, and sample texts for sizing its row.

    The formula is None if the equation is a single value. For a solver's result, the line says whether it is stale.
    """
    body = form.body
    if body.op == "item":
        text = f"IF({formulas.stale(body.args[0])},{excel_text(_STALE)},{excel_text(_SOLVED)})"
        return Live(text, always(_SOLVED)), [_STALE]
    if body.op in ("const", "input", "step"):
        return None, []
    # A branch that is a bare number would only repeat the value beside it.
    cases = [
        ("", []) if x.op == "const" else with_numbers(x, formulas.page.system) for *_, x in branches(body)
    ]
    texts = [joined(text, [formulas.number(x, bracketed=True) for x in leaves]) for text, leaves in cases]
    return formulas.by_branch(label.symbol, form, texts), [_longest(*case) for case in cases]


def _case(*labels: str) -> str:
    named = ", ".join(label.replace("_", "") for label in labels if label)
    return f"Case: {named}" if named else ""


def _guarded(formulas: Formulas, form: Variant, live: Live) -> Live:
    """Return a formula that gives the text `live` where this form of an equation applies, and "" elsewhere.

    An error gives "" too, since the inputs of a form that does not apply may be blank.
    """
    text, stored = formulas.only(form.when, live)
    return Live(f'IFERROR({text},"")', stored)


def _equation(form: Variant, system: System) -> str:
    equation = "\n".join(readable(form.body, system))
    if height(in_line := equation.replace("   ", "  ").replace("\n", ";    "), "CD") < 2 * ROW - 3:
        equation = in_line
    if form.because is not None:
        reason = f"since {symbolic(system)(form.because)}"
        fits = height(f"{equation}   {reason}", "CD") <= height(equation, "CD") + 1
        equation += ("   " if fits else "\n") + reason
    return equation


def _lay_out_form(formulas: Formulas, label: Label, form: Variant, when: Expr, solved_with: str) -> int:
    """Write a step's title, symbol, equation, numbers and source on a calc sheet, in one row or else in two.

    `form` is the form of the equation to write, and it is printed where `when` holds. Return the first row's number.
    """
    page = formulas.page
    equation = f"solved together with {solved_with}" if solved_with else _equation(form, page.system)
    numbers, longest = (None, []) if solved_with else _numbers(formulas, label, form)
    cases = [_case(*form.labels, name) for name, _, _ in branches(form.body)]
    title, source = height(label.title, "A"), height(label.source, "G", style.QUIET, marked=False)

    def below(columns: str) -> float:
        return max((height(text, columns, style.QUIET, marked=False) for text in longest), default=0)

    beside = max(height(equation, "C" if numbers else "CD"), below("D"))
    upper, lower = height(equation, "CD"), max(below("CD"), *(height(x, "AB", style.QUIET) for x in cases))
    if len(cases) == 1 and form.because is None and beside <= max(ROW + 1, title, source):
        named = ": ".join([label.title, *form.labels[-1:]])
        row = last = page.add(max(ROW, beside, title, source), when=when)
        page.put(
            f"A{row}",
            style.with_subscripts(named if height(named, "A") <= max(beside, title) else label.title),
        )
        places = (f"C{row}", f"D{row}") if numbers else (f"C{row}:D{row}", "")
    else:
        upper = max(upper, title if any(cases) else title - lower, source - lower)
        row = page.add(upper, lower - 1, when=when)
        last, places = row + 1, (f"C{row}:D{row}", f"C{row + 1}:D{row + 1}")
        page.put(
            f"A{row}:A{row if any(cases) else last}",
            style.with_subscripts(label.title),
            style.BODY,
            style.TOP,
        )
        if len(set(cases)) > 1:
            case = formulas.by_branch(label.symbol, form, [fixed(text) for text in cases])
            page.formula(f"A{last}:B{last}", *_guarded(formulas, form, case), style.QUIET, style.TOP)
        elif cases[0]:
            page.put(f"A{last}:B{last}", cases[0], style.QUIET, style.TOP)
    align = style.LEFT if row == last else style.TOP
    page.put(
        f"B{row}",
        style.with_subscripts(label.symbol, style.BOLD),
        style.BOLD,
        style.UNWRAPPED if row == last else style.TOP_UNWRAPPED,
    )
    page.put(places[0], style.with_subscripts(equation), style.BODY, align)
    if numbers:
        page.formula(places[1], *_guarded(formulas, form, numbers), style.QUIET, align)
    if numbers and form.body.op == "item":
        state = places[1].partition(":")[0]
        style.highlight(page.sheet, state, f'LEFT({state},5)="STALE"', font=style.ALERT_INK)
    page.put(f"G{row}:G{last}", label.source, style.QUIET, align)
    page.rule(row)
    return row


def _solved_with(method: Method, step: Expr) -> str:
    """Return the symbol of an earlier result of the same numerical solver that gives `step`, or "" if there is none.

    Only a result that is always printed counts. The calc sheet then says "solved together with" that symbol.
    """
    if step.args[0].op != "item":
        return ""
    for other in takewhile(lambda other: other is not step, method.trace.steps.values()):
        together = other.args[0].op == "item" and other.args[0].args[0] is step.args[0].args[0]
        if together and other.data.listed and other in reading(method).constant:
            return str(other.data.symbol)
    return ""


def _lay_out_step(formulas: Formulas, method: Method, step: Expr) -> None:
    page, label, read = formulas.page, step.data, reading(method)
    text, stored = _result(formulas, method, step)
    for form in read.variants[step]:
        row = _lay_out_form(
            formulas, label, form, both(read.wanted[step], form.when), _solved_with(method, step)
        )
        address, unit = f"E{row}", label.unit.label(page.system)
        if label.unit is TEXT:
            address += f":F{row}"
        elif unit:
            page.put(
                f"F{row}", f" {unit}", style.BODY, style.UNWRAPPED if row == page.row else style.TOP_UNWRAPPED
            )
        look = style.BOLD, style.RIGHT if row == page.row else style.TOP_RIGHT
        cell = page.formula(address, text, stored, *look) if text else page.value(address, stored, *look)
        page.show_in(cell, label.unit)
        # The first form holds the formula, with every branch. The others repeat its value.
        text = formulas.cells.setdefault(step, cell.coordinate)


def _parts(method: Method) -> Iterator[tuple[str, str, list[Expr]]]:
    """Yield each section of a calc sheet's working as (heading, remark, list of steps).

    The remark is shown beside the heading if none of the steps is printed.
    """
    trace = method.trace
    pending = iter(enumerate(trace.rows))
    heading, otherwise, steps = "Working", "", list[Expr]()
    for step in trace.steps.values():
        while step.data.listed and isinstance((found := next(pending))[1], str):
            yield heading, otherwise, steps
            heading, otherwise, steps = found[1], trace.parts[found[0]].otherwise, []
        steps.append(step)
    yield heading, otherwise, steps


def _remark(formulas: Formulas, row: int, last: int, wanted: Expr, otherwise: str) -> None:
    """Write the remark beside a heading whose steps may be hidden: why they do not apply, or that they are in use
    but hidden.
    """
    page = formulas.page
    hidden = excel_text("This part is in use, but its working is hidden. See the first page.")
    in_use = Live(f'IF({hides_working(row + 1, last)},{hidden},"")', always(""))
    text, stored = formulas.only(wanted, in_use, otherwise)
    cell = page.formula(f"C{row}:G{row}", f'IFERROR({text},"")', stored, style.BODY, style.LEFT_FITTED)
    cell.fill = style.HEADING_FILL
    style.highlight(page.sheet, f"C{row}", f'LEFT(C{row},19)="This part is in use"', font=style.ALERT_INK)


def lay_out_steps(formulas: Formulas, method: Method) -> dict[Expr, range]:
    """Write a calc sheet's working under its headings, and return a dict from each step with rows to those rows."""
    page, wanted = formulas.page, reading(method).wanted
    units = "N and mm" if page.system == "SI" else "kip and in"
    captions = {"D": f"Numbers in {units}", "E": "Value", "G": "Source"}
    remarks, rows = [], {}
    for heading, otherwise, steps in _parts(method):
        # The greatest utilisation is on the first page, above the checks that it is the greatest of.
        listed = dict.fromkeys(s for s in steps if s.data.listed and s is not method.results["utilisation"])
        when = helper(f"{heading} is printed", either(*(wanted[step] for step in listed)))
        folds = bool(otherwise) and when.op != "const"
        row = 0
        if listed:
            row = page.heading(heading) if folds else page.heading(heading, captions, when)
        for step in steps:
            if step in listed:
                first = page.row + 1
                _lay_out_step(formulas, method, step)
                rows[step] = range(first, page.row + 1)
            else:
                text, stored = _result(formulas, method, step)
                formulas.cells[step] = page.scratch(step.data.title, text or None, stored)
        if row and folds:
            remarks.append((row, page.row, when, otherwise))
    # Whether a part is printed may depend on the steps that follow it.
    for remark in remarks:
        _remark(formulas, *remark)
    return rows
