"""Withdrawing a calc sheet's verdict when an edit conflicts with its steel grades or the panel's other load cases.

A sheet holds one load case, and yield stresses as plain numbers. So it records the grades and the other cases (its
"premises") in hidden cells, and tests each edit against them.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from operator import methodcaller
from typing import Protocol

from xlgirder.calc import Method
from xlgirder.calc.declare import is_load
from xlgirder.calc.entries import Entry
from xlgirder.calc.printers import excel_text
from xlgirder.calc.units import MM, MPA, System
from xlgirder.sheets.calc_sheet.formulas import Formulas
from xlgirder.sheets.calc_sheet.page import Copies, Live, always, derived
from xlgirder.sheets.calc_sheet.ranges import Warnings

#: The key of a copy's `Premises` among its titles.
PREMISES = "premises"
#: The start of the label beside each recording cell. `fill` finds the cells of a stored template by their
#: labels, so a label must never change its meaning.
LABEL = "Premise: "
#: Each yield stress that a grade may give, and the thickness that it depends on.
THICKNESS_OF = {"fyw": "tw", "fyf": "tf", "fyf_t": "tf_t", "fys": "tp"}
#: Other inputs that a grade may give, with their plain names.
_PROPERTIES = {"fu": "tensile strength", "beta_w": "weld correlation factor"}
_MOST_STEPS = 8
#: Values that differ by less than this share are the same.
_SAME = 1e-9

_REGRADED = " A yield stress has been changed, so the remarks on its grade no longer apply."
_RUN_AGAIN = "Undo the edit, or save it and check every case with the commands collect and batch."
_CHECK_AGAIN = "Undo the edit. Make it in the girder's input, and check the girder again."


class Grade(Protocol):
    """A steel grade: its yield stresses in MPa, each of which holds up to the matching thickness in mm."""

    @property
    def name(self) -> str: ...
    @property
    def thicknesses(self) -> tuple[float, ...]: ...
    @property
    def stresses(self) -> tuple[float, ...]: ...


@dataclass(frozen=True)
class Premises:
    """The steel grades and other load cases that a calc sheet's verdict assumes.

    The default is a single load case, with strengths given as numbers.
    """

    #: The grade that gave each of fyw, fyf, fyf_t and fys, also where a blank takes another plate's stress.
    grades: Mapping[str, Grade] = field(default_factory=dict)
    #: Which of fu and beta_w the grades gave too.
    from_grades: Collection[str] = ()
    #: How many load cases the sheet stands for, and the greatest utilisation of those that it does not show.
    cases: int = 1
    next_utilisation: float = 0.0


def _plates(method: Method) -> dict[str, str]:
    needed = method.plan.needed
    return {fy: t for fy, t in THICKNESS_OF.items() if fy in needed and t in needed}


def _grade_record(strength: str, grade: Grade, thickness: float, system: System) -> dict[str, Entry]:
    """Return what a calc sheet records of the steel grade that gave the yield stress `strength`, such as fyw.

    It is a dict from each hidden cell's label to its value, in the sheet's units: the grade's name, its table of
    stresses by thickness, and its stress at `thickness`. That is the plate's thickness in mm, or NaN if the panel has
    no such plate.
    """
    if len(grade.stresses) > _MOST_STEPS:
        raise ValueError(
            f"The steel grade {grade.name} has more than {_MOST_STEPS} ranges of thickness, "
            "which is all that a calc sheet can record."
        )
    stresses = [stress / MPA.factor(system) for stress in (*grade.stresses, 0.0)]
    record: dict[str, Entry] = {f"grade of {strength}": grade.name}
    for step, (above, stress) in enumerate(zip((0.0, *grade.thicknesses), stresses, strict=True), 1):
        record[f"{strength} step {step} starts above"] = above / MM.factor(system)
        record[f"{strength} step {step}"] = stress
    if not math.isnan(thickness):
        record[f"{strength} by its grade"] = stresses[bisect_left(grade.thicknesses, round(thickness, 6))]
    return record


def records(method: Method, system: System, copies: Copies) -> list[dict[str, Entry]]:
    """Return a dict for each panel's calc sheet, which records the steel grades and load cases behind its verdict.

    The dict maps the label beside each hidden cell to the cell's value. A cell whose label is absent stays blank. The
    sheet uses these cells to withdraw its verdict after a conflicting edit.
    """
    found: list[dict[str, Entry]] = []
    entered: dict[str, list[Entry]] = {}
    plates = _plates(method)
    for place, at in enumerate(copies.rows):
        premises: Premises = copies.titles[at].get(PREMISES) or Premises()
        record: dict[str, Entry] = {}
        names = [name for name in premises.from_grades if name in method.inputs]
        if premises.cases > 1:
            record = {"load cases": premises.cases, "next utilisation": premises.next_utilisation}
            names = list(method.inputs)
        for name in names:
            if name not in entered:
                entered[name] = copies.run.entered(name)
            if premises.cases > 1:
                record[f"{name} in all cases"] = entered[name][at]
            if name in premises.from_grades:
                record[f"{name} by its grade"] = entered[name][at]
        for strength, grade in premises.grades.items():
            if strength in plates:
                thickness = copies.column(method.trace.inputs[plates[strength]])[place]
                record |= _grade_record(strength, grade, thickness, system)
        found.append({LABEL + label: value for label, value in record.items()})
    return found


def _same(first: str, second: str) -> str:
    return f"ABS({first}-{second})<={_SAME:.9f}*{second}"


class Guards:
    """The hidden cells that withdraw a verdict when an edit conflicts with its steel grades or other load cases.

    `problems` has two formulas for each possible conflict: one that is TRUE when it arises, and one for its message.
    """

    def __init__(self, formulas: Formulas, method: Method, *, in_a_girder: bool) -> None:
        self._formulas, self._method, page = formulas, method, formulas.page
        self._records = lambda copies: records(method, page.system, copies)
        page.watched += [method.trace.inputs[thickness] for thickness in _plates(method).values()]
        self.problems: list[tuple[str, str]] = []
        self._guard_cases(_CHECK_AGAIN if in_a_girder else _RUN_AGAIN)
        changes = [self._guard_grade(*plate) for plate in _plates(method).items()]
        regraded = f"OR({','.join(['FALSE', *changes])})"
        self._regraded = page.scratch("A grade's stress was changed", regraded, always(False))
        for name in _PROPERTIES:
            if name in method.inputs:
                self._guard_property(name)

    def _cell(self, label: str) -> str:
        stored = derived(methodcaller("get", LABEL + label), self._records)
        return self._formulas.page.scratch(LABEL + label, None, stored)

    def _guard_cases(self, remedy: str) -> None:
        """Add the tests that withdraw the verdict after an edit, on a calc sheet that shows the worst of several cases.

        It is withdrawn if any input but a load is edited, or if an edited load takes the utilisation below that of the
        next worst load case. The text `remedy` ends the message.
        """
        formulas = self._formulas
        count, next_utilisation = self._cell("load cases"), self._cell("next utilisation")
        loads: list[str] = ["FALSE"]
        others: list[str] = ["FALSE"]
        for name in self._method.inputs:
            # Excel takes a blank as equal to 0, so they are compared as text.
            changed = f'{formulas.entries[name]}&""<>{self._cell(f"{name} in all cases")}&""'
            (loads if is_load(name) else others).append(changed)
        utilisation = formulas.excel(self._method.results["utilisation"])
        overtaken = f"AND(OR({','.join(loads)}),{utilisation}<{next_utilisation})"
        for condition, reason in (
            (f"OR({','.join(others)})", "the edit affects the other cases too"),
            (overtaken, "another case now governs"),
        ):
            message = (
                f'"WITHDRAWN: this sheet shows one of "&{count}&" load cases, and {reason}. '
                f'This case alone gives "&ROUND({utilisation},3)&{excel_text(". " + remedy)}'
            )
            self.problems.append((f"IF(ISNUMBER({count}),{condition},FALSE)", message))

    def _guard_grade(self, strength: str, plate: str) -> str:
        """Add a test that withdraws the verdict if a plate's yield stress no longer suits its grade and thickness.

        `strength` and `plate` name the inputs, such as fyw and tw. A typed stress above all of the grade's, or below
        the one for this thickness, is taken as deliberate and is accepted. Return an Excel formula that is TRUE if the
        stress differs from the one that the grade gave.
        """
        formulas, page, inputs = self._formulas, self._formulas.page, self._method.trace.inputs
        stress, thickness = formulas.cell(inputs[strength]), formulas.cell(inputs[plate])
        grade, first = self._cell(f"grade of {strength}"), self._cell(f"{strength} by its grade")
        steps = range(1, _MOST_STEPS + 2)
        starts = [self._cell(f"{strength} step {step} starts above") for step in steps]
        stresses = [self._cell(f"{strength} step {step}") for step in steps]
        table = f"{stresses[0]}:{stresses[-1]}"
        due = f"INDEX({table},MATCH({thickness}*{1 - _SAME:.9f},{starts[0]}:{starts[-1]},1))"
        # The table ends in a zero, for a plate that is too thick. Such a plate must be below the least stress.
        too_high = f"IF({due}=0,{stress}>=SMALL({table},2)-0.01,{stress}>{due}*{1 + _SAME:.9f})"
        of_the_grade = f"{stress}<=MAX({table})*{1 + _SAME:.9f}"
        left_behind = f"AND({_same(stress, first)},{due}>{first})"
        broken = f"IF(ISTEXT({grade}),OR(AND({too_high},{of_the_grade}),{left_behind}),FALSE)"
        length, pressure = MM.label(page.system), MPA.label(page.system)
        # The stress is rounded down, so that typing it in ksi restores the verdict.
        outcome = (
            f'IF({due}=0,"no yield stress. Type a lower {strength} that suits so thick a plate.",'
            f'ROUNDDOWN({due}*{1 + _SAME / 2:.10f},2)&" {pressure}. Type that for {strength}.")'
        )
        message = (
            f'"WITHDRAWN: the yield stress {strength} came from the grade "&{grade}'
            f'&", which at {plate} = "&{thickness}'
            f'&" {length} has "&{outcome}'
        )
        self.problems.append((broken, message))
        return f"IF(ISNUMBER({first}),IFERROR(NOT({_same(stress, first)}),FALSE),FALSE)"

    def _guard_property(self, name: str) -> None:
        """Add a test that withdraws the verdict if a yield stress is changed while fu or beta_w still has the grade's
        value.
        """
        first, entry = self._cell(f"{name} by its grade"), self._formulas.entries[name]
        message = (
            f"WITHDRAWN: the {_PROPERTIES[name]} {name} came from a grade, and a yield stress has since been "
            f"changed. Type the {name} of the new steel, or clear it."
        )
        self.problems.append(
            (f"AND(ISNUMBER({first}),{entry}={first},{self._regraded})", excel_text(message))
        )

    def added_to(self, warnings: Warnings) -> Warnings:
        """Return a calc sheet's formulas for the count and text of its warnings, with one more warning added.

        That warning shows while a yield stress that came from a steel grade has been typed over.
        """
        count, messages = warnings
        return Warnings(
            Live(f"({count.text}+IF({self._regraded},1,0))", count.stored),
            Live(f'{messages.text}&IF({self._regraded},{excel_text(_REGRADED)},"")', messages.stored),
        )
