"""Declaring a method and its worksheet functions. Calc sheets, commands and the reference are built from the
declarations.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from xlgirder.calc.checks import Check, Verdict
from xlgirder.calc.entries import Entries
from xlgirder.calc.equation import Source
from xlgirder.calc.expr import Expr
from xlgirder.calc.inputs import Input, is_blank
from xlgirder.calc.plan import Plan, Run, inputs_of
from xlgirder.calc.trace import Trace, omit_groups, recording
from xlgirder.calc.units import System

PANEL = ("a", "hw", "tw", "bf", "tf", "fyw", "fyf")
#: The last arguments of every worksheet function that takes a whole panel.
PANEL_ARGUMENTS = (*PANEL, "E", "options")
LOADS = ("V_Ed", "M_Ed")


def is_load(name: str) -> bool:
    """Return whether an input's name is that of a design force or moment, such as V_Ed or M_panel."""
    return "_Ed" in name or name == "M_panel"


Procedure = Callable[[], Any]


@cache
def traced(procedure: Procedure) -> tuple[Trace, Any]:
    """Return the record of a procedure's inputs, steps and warnings, and the value that the procedure returns.

    A procedure is a function that calls a method's equations in order. It is run on symbols in place of numbers, and
    only once, because the result is cached.
    """
    with recording() as trace:
        return trace, procedure()


@dataclass(frozen=True)
class Example:
    """An example call of a worksheet function, with its expected answer and the source of that answer.

    `tolerance` is relative. If the function returns an array, `at` is the row and column of the expected cell,
    counted from 0.
    """

    args: tuple[Any, ...]
    expected: float | str
    source: str
    tolerance: float = 1e-3
    at: tuple[int, int] | None = None


@dataclass(frozen=True, eq=False)
class Function:
    """The declaration of a worksheet function that returns one or more values from a method's calculation.

    `procedure` calls the method's equations in order, and `outputs` are the ASCII symbols of the values to return, such
    as "tau_cr". Several outputs make a row. `arguments` are names of inputs, and may end in "options", which takes
    every other input that the outputs depend on. `asked` gives an input another name as an argument, as in {"V_Ed":
    "V"}, and makes it required. `defaults` replace the inputs' usual defaults, and must be words or numbers without a
    unit.
    """

    name: str
    summary: str
    procedure: Procedure
    outputs: tuple[str, ...]
    source: Source
    example: Example
    arguments: tuple[str, ...] = PANEL_ARGUMENTS
    asked: Mapping[str, str] = field(default_factory=dict)
    defaults: Mapping[str, float | str] = field(default_factory=dict)

    @property
    def trace(self) -> Trace:
        return traced(self.procedure)[0]

    @cached_property
    def plan(self) -> Plan:
        """The compiled calculation of the function's outputs alone, without warnings, for speed."""
        return Plan(self.trace, [self.trace.steps[key] for key in self.outputs], warnings=False)


@dataclass(frozen=True, eq=False)
class Method:
    """A way of checking a panel or a detail, such as EN 1993-1-5, with a calc sheet and a `--method` name.

    `procedure` takes no arguments, calls the equations in order and returns a `Verdict`.
    """

    name: str
    title: str
    procedure: Procedure
    sources: tuple[Source, ...]
    #: The function that gives its shear strength.
    function: Function | None
    assumptions: tuple[str, ...]
    #: What the method never checks, each in a few words without a capital or a stop.
    not_checked: tuple[str, ...]
    materials: tuple[str, ...] = ("steel",)
    #: Entries of its blank template, where they differ from the usual sample panel.
    sample: Mapping[System, Mapping[str, float | str]] = field(default_factory=dict)
    #: Whether comparison and validation include the method. A tuple of inputs' names includes it only for panels
    #: that give one of those inputs.
    compared: bool | tuple[str, ...] = True

    @property
    def trace(self) -> Trace:
        return traced(self.procedure)[0]

    @property
    def verdict(self) -> Verdict:
        concluded: Verdict = traced(self.procedure)[1]
        return concluded

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.verdict.checks

    @property
    def results(self) -> dict[str, Expr]:
        """A dict from "V_ult", "utilisation", "status", "mode" and "skipped" to the expression for that result.

        `run[expression]` gives its value for each panel of a `Run`.
        """
        return self.verdict.results

    @cached_property
    def _without_groups(self) -> Method:
        def procedure() -> Any:
            omit_groups()
            return self.procedure()

        return replace(self, procedure=procedure)

    def leanest_for(self, entries: Entries) -> Method:
        """Return a shorter form of the method, for panels that have no optional part such as longitudinal stiffeners.

        `entries` holds the panels' inputs by name. If they give a size for any optional part, the method is returned
        unchanged. The shorter form has no inputs or steps for those parts, so its calc sheet is smaller.
        """
        columns = (
            entries.get(name) for group in self.trace.groups for name in group if self.inputs[name].numeric
        )
        cells = (
            x for column in columns for x in (column if isinstance(column, list | np.ndarray) else [column])
        )
        return self._without_groups if self.trace.groups and all(map(is_blank, cells)) else self

    def skipped(self, run: Run, only_strict: bool = True) -> list[str]:
        """Return a text for each panel that names the checks left undone because an input is blank, or "" if there
        are none.

        With `only_strict`, checks that do not count under --strict are left out.
        """
        return self._omissions(run, (), only_strict)

    def omissions(self, run: Run) -> list[str]:
        """Return a text for each panel that names all that was not checked, to show beside its status.

        It lists the checks that lack an input, and then what the method never checks. A panel with an error gets "".
        """
        return self._omissions(run, self.not_checked)

    def _omissions(self, run: Run, outside: tuple[str, ...], only_strict: bool = False) -> list[str]:
        bits = np.nan_to_num(run[self.results["skipped"]], nan=-1).tolist()
        texts = {}
        for x in set(bits):
            listed = (check for check in self.verdict.skipped(x) if check.strict or not only_strict)
            texts[x] = "; ".join([*(check.omission for check in listed), *outside])
        texts[-1] = ""
        return [texts[x] for x in bits]

    @cached_property
    def plan(self) -> Plan:
        """The compiled calculation of the method's overall results and warnings, ready to run on many panels.

        It leaves out any numerical solver that the verdict does not depend on.
        """
        return Plan(self.trace, self.results.values(), needs=self.trace.steps.values())

    @cached_property
    def slow(self) -> bool:
        """Whether the method is slow, because it analyses each panel numerically in turn, whatever the options."""
        return any(solve.data.each and solve.args[0].op == "const" for solve in self.plan.solvers)

    @cached_property
    def inputs(self) -> dict[str, Input]:
        """The method's inputs by name, in order: the panel's sizes and strengths, the loads, then the options."""
        first = (*PANEL, *LOADS, "gamma_m", "E")
        known, needed = self.trace.inputs, inputs_of([*self.results.values(), *self.trace.steps.values()])
        needed = self.trace.with_groups(needed)
        names = [name for name in first if name in known]
        names += [name for name in known if name not in first and name in needed]
        return {name: known[name].data for name in names}
