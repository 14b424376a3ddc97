"""The table of range checks on a calc sheet. Each row's value and limits are read from the condition of a warning."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from xlgirder.calc import NONE, Label, Method
from xlgirder.calc.entries import is_nan
from xlgirder.calc.expr import Constant, Expr, node
from xlgirder.calc.plan import solvers_of
from xlgirder.calc.printers import excel_text, symbolic
from xlgirder.calc.trace import Note
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.formulas import Formulas, fixed, joined
from xlgirder.sheets.calc_sheet.numbers import common_unit
from xlgirder.sheets.calc_sheet.page import ROW, Live, always, derived, height
from xlgirder.sheets.calc_sheet.reading import named_in
from xlgirder.sheets.calc_sheet.variants import ALWAYS, both, denial, is_settled

REMAKE = "Undo the edit, or make the sheet again with New calc sheet or the template command."
_WARNING, _UNKNOWN = "Warning: ", "Not evaluated"
_SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥", "not_above": "≤"}
#: An expression of more characters than this is printed as "value" or "limit", beside its number.
_LONGEST = 60


class Warnings(NamedTuple):
    """The formulas for how many warnings a calc sheet has, and for their texts joined together."""

    number: Live
    #: Every message, each after a space.
    messages: Live


class Limit(NamedTuple):
    """One limit of a method's range of validity, such as 0.5 ≤ a/hw ≤ 3, which applies where `guard` holds.

    `sides` are the expressions that are compared, and `signs` the signs between them.
    """

    guard: Expr
    sides: tuple[Expr, ...]
    signs: tuple[str, ...]


def _bare(side: Expr) -> Expr:
    """Return one side of a comparison as it should be printed, without any allowance for rounding.

    A factor within a millionth of 1 is dropped, and a plain number is rounded to seven figures.
    """
    if side.op == "*" and side.args[1].op == "const" and abs(side.args[1].data - 1) < 1e-6:
        return side.args[0]
    plain = side.op == "const" and type(side.data) is float
    return node(float(f"{side.data:.7g}")) if plain and not isinstance(side.data, Constant) else side


def _only_guards(condition: Expr) -> bool:
    """Return whether part of a warning's condition only says when a limit applies, and is not a limit itself.

    Such a part tests an option, or whether something such as a load is above zero.
    """
    is_positive = condition.op == ">" and condition.args[1].op == "const" and condition.args[1].data == 0
    return is_positive or is_settled(condition)


def limits(condition: Expr, guard: Expr = ALWAYS) -> Iterator[Limit]:
    """Yield the limits that a panel must meet to avoid a warning, read from the warning's condition.

    For example, "a/hw < 0.5 or a/hw > 3" gives the one limit 0.5 ≤ a/hw ≤ 3.
    """
    if condition.op == "or":
        found = [limit for arg in condition.args for limit in limits(arg, guard)]
        if (
            len(found) == 2
            and found[0].guard is found[1].guard
            and [x.signs for x in found] == [("≥",), ("≤",)]
        ):
            (value, low), (same, high) = (limit.sides for limit in found)
            if value is same:
                found = [Limit(found[0].guard, (low, value, high), ("≤", "≤"))]
        yield from found
    elif condition.op == "and":
        first, second = condition.args
        if _only_guards(second):
            first, second = second, first
        yield from limits(second, both(guard, first))
    elif (required := denial(condition)).op in _SIGNS and not _only_guards(condition):
        yield Limit(guard, tuple(map(_bare, required.args)), (_SIGNS[required.op],))


def _chain(texts: list[str], signs: tuple[str, ...]) -> str:
    return texts[0] + "".join(f" {sign} {text}" for sign, text in zip(signs, texts[1:], strict=True))


def _in_symbols(formulas: Formulas, limit: Limit) -> str:
    texts = [symbolic(formulas.page.system)(side) for side in limit.sides]
    if len(texts[0]) > _LONGEST:
        texts[0] = "value"
    return _chain([text if len(text) <= _LONGEST else "limit" for text in texts], limit.signs)


def _in_numbers(formulas: Formulas, limit: Limit) -> Live:
    unit = common_unit(*limit.sides)
    label = unit.label(formulas.page.system)
    label = label if label in ("", "°") else f" {label}"
    template = (
        f"{{0}}{label} (limit {{1}})" if len(limit.sides) == 2 else f"{{1}}{label} (limits {{0}} and {{2}})"
    )
    numbers = joined(template, [formulas.number(side, unit) for side in limit.sides])
    return numbers


def _lay_out_limits(formulas: Formulas, note: Note, state: Live) -> bool:
    """Write a warning's limits in a calc sheet's range checks: in symbols, in numbers, and as OK or Warning.

    Limits that apply under the same condition share a row. Return whether the warning had any limit to write.
    """
    page = formulas.page
    # Limits with different guards, such as those of two metals, fold one by one.
    found: dict[Expr, list[Limit]] = {}
    for limit in limits(note.condition):
        found.setdefault(limit.guard, []).append(limit)
    for when, some in found.items():
        symbols = "; ".join(_in_symbols(formulas, one) for one in some)
        numbers = joined(
            "; ".join(f"{{{n}}}" for n in range(len(some))), [_in_numbers(formulas, x) for x in some]
        )
        numbers = formulas.only(when, numbers)
        longest = "; ".join(["00000 MPa (limit 00000)"] * len(some))
        size = max(ROW, height(note.topic, "A"), height(symbols, "BC"), height(longest, "DE", style.QUIET))
        row = page.add(size, when=when)
        page.rule(row)
        page.put(f"A{row}", style.with_subscripts(note.topic))
        page.put(f"B{row}:C{row}", style.with_subscripts(symbols))
        page.formula(f"D{row}:E{row}", f'IFERROR({numbers.text},"")', numbers.stored, style.QUIET)
        verdict = formulas.only(when, state, "")
        page.formula(f"F{row}:G{row}", f'IFERROR({verdict.text},"{_UNKNOWN}")', verdict.stored)
        style.highlight(page.sheet, f"F{row}", f'F{row}="Warning"', font=style.ALERT_INK)
    return bool(found)


def _lay_out_message(formulas: Formulas, topic: str, text: Live, longest: str, when: Expr) -> Live:
    """Add a row for a warning's message, printed only where `when` holds, and return a formula that refers to it.

    `text` is the message's formula, and the row is high enough for the text `longest`.
    """
    page = formulas.page
    row = page.add(height(longest + " " + "0" * 12, "BG", style.ALERT, marked=False), when=when)
    page.put(f"A{row}", style.with_subscripts(topic), style.BODY, style.TOP)
    page.formula(f"B{row}:G{row}", *text, style.ALERT, style.TOP)
    return Live(f"B{row}", text.stored)


def _flag(formulas: Formulas, title: str, text: str, value: Expr) -> Expr:
    """Write the condition `text`, an Excel formula, in a hidden cell, and return an expression that refers to it.

    `title` labels the cell. The expression `value` gives the result that is saved in the file for each panel.
    """
    flag = Expr("step", (value,), Label("", NONE, title, listed=False))
    formulas.cells[flag] = formulas.page.scratch(title, text, formulas.stored(flag))
    return flag


def advisers(method: Method) -> list[Expr]:
    """Return the method's solvers that only give advice, because its verdict does not depend on their results."""
    essential = set(method.plan.solvers)
    return [solve for solve in solvers_of(method.trace.steps.values()) if solve not in essential]


def lay_out_ranges(formulas: Formulas, method: Method, notes: list[Note]) -> Warnings:
    """Add a calc sheet's section Range checks and warnings, with the limits and the message of each of `notes`.

    A warning is added too for each result that only gives advice and can go stale after an edit. Return the formulas
    for how many warnings apply, and for their joined text.
    """
    page, advice = formulas.page, advisers(method)
    if notes or advice:
        page.heading("Range checks and warnings", {"D": "Value and limits"})
    messages = []
    for note in notes:
        condition = formulas.excel(note.condition)
        holds = _flag(formulas, f"Warning of {note.topic}", f"IFERROR({condition},FALSE)", note.condition)
        unsure = [step for step in named_in(note.condition) if set(advice).intersection(solvers_of([step]))]
        state = page.computed(
            lambda broken, *xs: _UNKNOWN if any(map(is_nan, xs)) else "Warning" if broken else "OK",
            note.condition,
            *unsure,
        )
        listed = _lay_out_limits(formulas, note, Live(f'IF({condition},"Warning","OK")', state))
        message = formulas.only(holds, formulas.message(note, _WARNING))
        messages.append(
            _lay_out_message(formulas, "" if listed else note.topic, message, _WARNING + note.message, holds)
        )
    for solve in advice:
        title = solve.data.labels[0].title
        stale = (
            f"{_WARNING}{title.replace('_', '')} is stale, because an input has changed. It is only "
            "advice, so the verdict still holds."
        )
        holds = _flag(formulas, f"Warning of {title}", formulas.stale(solve), node(False))
        message = formulas.only(holds, fixed(f"{stale} {REMAKE}"))
        messages.append(_lay_out_message(formulas, title, message, f"{stale} {REMAKE}", holds))

    sources = [always(""), *(message.stored for message in messages)]
    counted = derived(lambda *texts: sum(map(bool, texts)), *sources)
    count = page.scratch("Warnings", "+".join(["0", *(f'({cell}<>"")' for cell, _ in messages)]), counted)
    text = "&".join([excel_text(""), *(f"MID({cell},{len(_WARNING)},9999)" for cell, _ in messages)])
    told = derived(lambda *texts: "".join(text[len(_WARNING) - 1 :] for text in texts), *sources)
    return Warnings(Live(count, counted), Live(text, told))
