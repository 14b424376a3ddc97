"""Detects a formula that is given ranges with several panels, but whose cell can show only the first panel's result.

Excel keeps the first item of an array where it wants one value: everywhere before dynamic arrays, and since then
where the formula has `@`. Filled down, such a formula would show one panel's result in every row, so the add-in
gives an error instead.

A formula may call a function several times, and the function is not told which call is running. So the error is
given only if every call that could be the running one has this fault.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from xlgirder.udfs.registry import functions

#: Flags for a range that has several rows and does not start in the formula's own row, and the same for columns.
DOWN, ACROSS = 1, 2

#: Functions whose first result comes from the first item of each argument. Any other may read a whole array.
_ITEM_BY_ITEM = (
    "ABS CEILING CONCATENATE FIXED FLOOR IF IFERROR IFNA INT ISERROR ISNA ISNUMBER MROUND NOT POWER "
    "ROUND ROUNDDOWN ROUNDUP SQRT TEXT"
)
_TEXT = r'"(?:[^"]|"")*"'
_PLACE = r"(?:(?:'(?:[^']|'')*'|[\w.]+)!)?"
_COLUMN = r"\[(?:'.|[^'\[\]])*\]"
_TOKEN = re.compile(
    rf"{_TEXT}|(?P<at>@)?{_PLACE}(?P<function>[\w.]*)\(|'(?:[^']|'')*'|{_COLUMN}|\[(?:[^\[\]]|{_COLUMN})*\]|[\w.]+|.",
    re.DOTALL,
)
_SINGLE = re.compile(rf"|{_TEXT}|[-+\d.E]+|{_PLACE}\$?[A-Z]{{1,3}}\$?\d+")
_RANGE = re.compile(rf"{_PLACE}(?P<across>\$?)[A-Z]{{1,3}}(?P<down>\$?)\d+:\$?[A-Z]{{1,3}}\$?\d+")


@dataclass
class _Bracket:
    """A function call or a plain bracket that was found in an Excel formula, with the text of its arguments.

    `cut` is true if Excel would use only the first item of an array that it gives.
    """

    function: str
    cut: bool
    start: int
    arguments: list[str] = field(default_factory=list)


def _calls(formula: str, *, dynamic: bool) -> Iterator[_Bracket]:
    """Yield each function call and bracket in an Excel formula, noting whether only its first value would be used.

    `dynamic` is true in an Excel that has dynamic arrays, where formulas spill.
    """
    opened = [_Bracket("", not dynamic, 0)]
    for token in _TOKEN.finditer(formula):
        inner = opened[-1]
        if token["function"] is not None or token[0] == "{":
            passed_on = inner.cut and inner.function in ("", *_ITEM_BY_ITEM.split())
            function = (token["function"] or "").upper().removeprefix("XLGFUNCTIONS.")
            opened.append(_Bracket(function, passed_on or bool(token["at"]), token.end()))
        elif token[0] in (",", ")", "}") and opened[1:]:
            inner.arguments.append(formula[inner.start : token.start()].strip())
            inner.start = token.end()
            if token[0] != ",":
                yield opened.pop()


def _stays(argument: str, ways: int) -> bool:
    """Return whether a range in a formula still starts at the same cell after the formula is filled down or across.

    `ways` has the flags DOWN, ACROSS or both. $B$2:$B$50 does, and B2:B50 does not. The result is true for an
    argument that is not a plain range, such as a name.
    """
    found = _RANGE.fullmatch(argument)
    return not found or bool((ways & DOWN and found["down"]) or (ways & ACROSS and found["across"]))


def refusal(name: str, formula: str, astray: Sequence[int], *, dynamic: bool) -> str:
    """Return an error message if a cell's `formula` would show only the first of several panels, and otherwise "".

    `name` is the worksheet function that is being called. `astray` has a number for each of its arguments. It has the
    flag DOWN if the argument is a range of several rows that does not start in the formula's own row, and ACROSS
    likewise for columns. `dynamic` is true in an Excel whose formulas spill.
    """
    arguments = functions()[name].arguments
    panels = {at: ways for at, ways in enumerate(astray) if ways and arguments[at].by_panel}
    # GIRDER_NOTES starts each note with its panel's row, so it cannot mislead.
    if not panels or name == "GIRDER_NOTES":
        return ""
    possible = [
        call
        for call in _calls(formula, dynamic=dynamic)
        if call.function == name
        and max(panels) < len(call.arguments)
        and not any(_SINGLE.fullmatch(call.arguments[at]) for at in panels)
    ]
    stuck = [call.cut and any(_stays(call.arguments[at], panels[at]) for at in panels) for call in possible]
    if not (stuck and all(stuck)):
        return ""
    remedy = (
        "remove the @, and keep the formula in one cell, so that it spills"
        if dynamic
        else "select a cell for each panel and enter the formula with Ctrl+Shift+Enter"
    )
    listed = ", ".join(arguments[at].name for at in panels)
    return (
        f"{name}:\nError: {listed}: there are several panels, but this cell can show only the first. "
        f"Give this panel's own cells, or {remedy}."
    )
