"""Making a filled copy of an office's own workbook for each panel, with the panel's inputs, results and titles."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from openpyxl import Workbook

from xlgirder.batch.cell_map import Target, in_system
from xlgirder.batch.jobs import Job
from xlgirder.batch.older_sheets import guarded
from xlgirder.batch.origin import Origin, for_panel, with_origin
from xlgirder.calc import Method
from xlgirder.calc.entries import Entry
from xlgirder.calc.expr import Expr
from xlgirder.calc.plan import Plan, Run
from xlgirder.calc.trace import unit_of
from xlgirder.calc.units import System
from xlgirder.methods import registry
from xlgirder.schedule.columns import convert, inputs
from xlgirder.schedule.verdicts import entries_for
from xlgirder.sheets.calc_sheet.layout import Layout
from xlgirder.sheets.calc_sheet.page import Copies
from xlgirder.sheets.calc_sheet.premises import PREMISES, Premises, records
from xlgirder.tables.headers import key
from xlgirder.tables.units import find_unit
from xlgirder.xlsx import Address, Filler
from xlgirder.xlsx.cells import Formula, Position, position_of


@lru_cache(maxsize=2)
def filler(data: bytes, values: tuple[Address, ...], cached: tuple[Address, ...] = ()) -> Filler:
    """Return a `Filler`, which makes copies of the template `data` with new contents in the given cells.

    The cells `values` get new values, and the formulas in `cached` get new stored results. The `Filler` is reused,
    since every panel fills the same cells.
    """
    return Filler(data, values, cached)


@lru_cache
def _plan(method: Method, steps: tuple[str, ...]) -> Plan:
    wanted = [method.trace.steps[name] for name in steps if name in method.trace.steps]
    wanted += [method.trace.inputs[name] for name in method.inputs if name in method.plan.needed]
    return Plan(method.trace, method.plan.results, wanted, needs=method.plan.uses, warnings=False)


@lru_cache
def own_layout(title: str, method: Method, system: System) -> tuple[Layout, dict[Position, str]]:
    """Return the `Layout` of a method's calc sheet, and a dict from each formula cell's position to its formula.

    They are as xlgirder writes them, on a worksheet named `title`.
    """
    sheet = Workbook().create_sheet(title)
    layout = Layout(sheet, method, system)
    return layout, {position_of(cell): str(sheet[cell].value)[1:] for _, cell in layout.cached}


class Intact(NamedTuple):
    """An xlgirder calc sheet in a template, with its formulas unchanged.

    `title` is the worksheet's name. `is_lean` is whether the sheet leaves out the seldom used inputs, such as those
    for longitudinal stiffeners.
    """

    title: str
    is_lean: bool


@dataclass(frozen=True)
class Form:
    """Makes a filled copy of an office's template for each panel. Call it with a `Job`, which is a batch of panels.

    `data` is the template's file, and `targets` are the cells to fill. `is_live` is true if the template is an
    xlgirder calc sheet, whose formulas supply the defaults of blank inputs.
    """

    data: bytes
    targets: tuple[Target, ...]
    system: System
    is_live: bool
    #: The part of the stored `Origin` that is the same in every copy.
    origin: Origin
    #: Our calc sheet, if its formulas are unchanged, so that their results can be stored.
    intact: Intact | None
    #: Cells of the title block that the schedule says nothing about, and that keep what the template has.
    printed: frozenset[Address]
    #: What goes in the cells that no method reads, such as the grade, for each row of the schedule.
    stated: Mapping[Address, Sequence[Entry]]
    #: What was not checked, by row, and the cell for notes that shows it if the form has no out_not_checked.
    not_checked: Mapping[int, str]
    noted: Address | None
    #: The verdict's formulas in a calc sheet that has fewer checks than its method. A FAIL replaces them.
    outdated: tuple[Target, ...]
    #: In our calc sheet, the cells that record its grades and other load cases, each with its label.
    premises: Mapping[Address, str]
    #: In our calc sheet that is too old to have those cells, the verdict's cells, each with its formula.
    unguarded: Mapping[Target, str]

    def _values(self, run: Run, expr: Expr, target: Target) -> list[Entry]:
        size = target.unit.size if target.unit else unit_of(expr).factor(self.system)
        if target.unit and target.unit.kind == "angle":
            size *= unit_of(expr).factor("SI")
        values: list[Entry] = []
        for value in run[expr].tolist():
            if isinstance(value, str):
                values.append(value)
            else:
                values.append(None if math.isnan(value) else float(f"{value / size:.15g}"))
        return values

    def _texts(self, target: Target, job: Job, method: Method) -> list[Entry]:
        fixed = {"method": method.name, "units": self.system}
        texts: list[str] = [fixed.get(target.name) or titles[target.name] for titles in job.titles]
        if target.address == self.noted:
            omitted = (f"Not checked: {text}." if (text := self.not_checked[at]) else "" for at in job.rows)
            texts = [f"{first} {text}".strip() for first, text in zip(omitted, texts, strict=True)]
        return [text or None for text in texts]

    def _inputs(self, target: Target, job: Job, method: Method, run: Run) -> list[Entry]:
        name = target.name
        declared = method.inputs.get(name) or inputs()[name]
        entered = run.entered(name) if name in method.inputs else job.entries.get(name, [None] * run.size)
        if target.unit:
            ratio = (find_unit(declared.unit.label(self.system)) or target.unit).size / target.unit.size
            entered = [float(f"{x * ratio:.15g}") if isinstance(x, float) else x for x in entered]
        if self.is_live or name not in method.plan.needed or not callable(declared.default):
            return entered
        in_use = self._values(run, method.trace.inputs[name], target)
        return [used if x is None else x for x, used in zip(entered, in_use, strict=True)]

    def _column(self, target: Target, job: Job, method: Method, run: Run) -> list[Entry]:
        name = target.name
        if target.kind == "extra":
            return [titles["extras"][key(name)] for titles in job.titles]
        if target.kind == "column":
            return [self.stated[target.address][at] for at in job.rows]
        if name == "not_checked":
            return [self.not_checked[at] or None for at in job.rows]
        if target.kind == "text" or name == "notes":
            return self._texts(target, job, method)
        if target.kind == "input":
            return self._inputs(target, job, method, run)
        expr = (method.results if target.kind == "result" else method.trace.steps).get(name)
        return [None] * run.size if expr is None else self._values(run, expr, target)

    def _guarded(self, premises: Premises, row: Sequence[Entry]) -> list[Formula]:
        """Return the status and utilisation formulas for a copy of an older calc sheet, guarded against edits.

        They withdraw the verdict if a plate leaves its grade's thickness band, or if any input of a panel with
        several load cases is edited. `premises` has the panel's grades and its number of load cases. `row` starts
        with the values for the cells in `targets`.
        """
        cells = zip(self.targets, row, strict=False)
        filled = {target.name: (target.address, value) for target, value in cells if target.kind == "input"}
        return [
            guarded(target.name, formula, premises, filled, self.system)
            for target, formula in self.unguarded.items()
        ]

    def _copies(self, job: Job) -> Iterator[tuple[int, bytes | str]]:
        method = registry.find(job.method)
        steps = tuple(target.name for target in self.targets if target.kind == "step")
        run = _plan(method, steps).run(entries_for(method, job.entries), self.system)
        targets = (*self.targets, *self.outdated)
        rows = list(zip(*(self._column(target, job, method, run) for target in targets), strict=True))
        addresses = tuple(target.address for target in targets)
        if not self.intact:
            yield from run.errors.items()
            copies = Copies(run, [at for at in range(run.size) if at not in run.errors], job.titles)
            statuses = copies.column(method.results["status"])
            for at, status, record in zip(
                copies.rows, statuses, records(method, self.system, copies), strict=True
            ):
                count = len(targets if status == "FAIL" else self.targets)
                prepared = filler(
                    self.data, (*self.premises, *(t.address for t in self.unguarded), *addresses[:count])
                )
                formulas = self._guarded(job.titles[at][PREMISES], rows[at])
                yield (
                    at,
                    prepared.render([*map(record.get, self.premises.values()), *formulas, *rows[at][:count]]),
                )
            return
        if self.intact.is_lean:
            method = method.leanest_for({})
        layout = own_layout(self.intact.title, method, self.system)[0]
        # The user's names come last, and so prevail over the layout's own cells.
        own = [n for n, address in enumerate(layout.values) if address not in self.printed]
        prepared = filler(self.data, (*(layout.values[n] for n in own), *addresses), tuple(layout.cached))
        run = layout.plan.run(entries_for(method, job.entries), self.system)
        yield from run.errors.items()
        for at, (constants, cached, _) in layout.contents(run, job.titles):
            yield at, prepared.render([*(constants[n] for n in own), *rows[at]], cached)

    def _origin(self, job: Job, at: int) -> Origin:
        written = [target for target in self.targets if target.kind == "column"]
        cells = {t.name: in_system(t, self.stated[t.address][job.rows[at]], self.system) for t in written}
        return for_panel(replace(self.origin, cells=cells), job, at)

    def __call__(self, job: Job) -> Iterator[tuple[int, bytes | str]]:
        entries = {
            n: [convert(n, x, job.system, self.system) for x in column] for n, column in job.entries.items()
        }
        for at, made in self._copies(job._replace(entries=entries, system=self.system)):
            yield at, made if isinstance(made, str) else with_origin(made, self._origin(job, at))
