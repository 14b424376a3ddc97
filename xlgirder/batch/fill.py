"""Preparing an office's own workbook as a template that the command `fill` copies and fills in for each panel.

This decides which cells a schedule can fill, and warns about the rest.
"""

import math
from collections.abc import Iterable
from pathlib import Path

from xlgirder.batch import steel
from xlgirder.batch.cell_map import Target, find_targets, made_with, read_mapping
from xlgirder.batch.edits import in_use
from xlgirder.batch.form import Form, Intact, filler, own_layout
from xlgirder.batch.form_units import mapped_units, refuse_other_units
from xlgirder.batch.older_sheets import WITHDRAWN
from xlgirder.batch.origin import Origin
from xlgirder.batch.stated import Stated, refuse_other_steel, typed_steel
from xlgirder.calc import Input
from xlgirder.calc.declare import is_load
from xlgirder.calc.inputs import nearest, read_system
from xlgirder.calc.trace import unit_of
from xlgirder.calc.units import KN, System
from xlgirder.errors import InputError
from xlgirder.files import read_whole
from xlgirder.methods import registry
from xlgirder.schedule.columns import columns, inputs
from xlgirder.schedule.panels import Schedule
from xlgirder.schedule.verdicts import Verdicts
from xlgirder.sheets.calc_sheet.premises import LABEL
from xlgirder.tables.headers import key
from xlgirder.tables.table import text_of
from xlgirder.tables.units import find_unit
from xlgirder.xlsx.cells import Address, cell_name, position_of
from xlgirder.xlsx.package import Package
from xlgirder.xlsx.reader import Cell, Reader
from xlgirder.xlsx.worksheet import Worksheet

_VERDICT = ("status", "utilisation", "mode", "V_ult")


def _is_stricter(declared: Input, number: float, word: str, usual: float | str | None) -> bool:
    """Return whether a template's value for an option is safer than the default, `usual`.

    That is so for a greater gamma_m, a smaller eta or phi, and the choices ASD and bridges. The value is `number`, or
    `word` if it is a text.
    """
    if declared.name.startswith("gamma_m"):
        return isinstance(usual, float) and number > usual
    if declared.name == "eta" or declared.name.startswith("phi_"):
        return number < (usual if isinstance(usual, float) else declared.high)
    return word in ("ASD", "bridges")


def settle_preset(schedule: Schedule, name: str, held: Cell, system: System) -> str | None:
    """Decide whether an option's value that is already typed in a template applies to the rows that leave it blank.

    `held` is that value, and `name` is the option. A value that is safer than the default, such as a greater partial
    factor, is written into those rows of the schedule. Any other value may be left over from an earlier panel, so the
    default replaces it. Return a remark that says which happened, or None if there is nothing to say.
    """
    column = schedule.entries.get(name) or [None] * len(schedule)
    fates = set()
    for at, method in enumerate(schedule.methods):
        declared = method.inputs.get(name) if method and column[at] is None else None
        if declared is None or declared.required or is_load(name) or not text_of(held):
            continue
        try:
            number, word = declared.read(held, system)
        except InputError:
            continue
        usual = declared.constant(system)
        if method and usual is None and name.startswith("gamma_m"):  # Its default follows another option.
            row = {other: entries[at] for other, entries in schedule.entries.items()}
            usual = in_use(row | {"method": method.name, "units": schedule.systems[at]}, name)
        if word == usual or (isinstance(usual, float) and abs(number - usual) <= 1e-9 * usual):
            continue
        if _is_stricter(declared, number, word, usual):
            schedule.entries.setdefault(name, column)[at] = word if math.isnan(number) else number
            fates.add("is used for the rows that give none")
        else:
            fates.add(f"is replaced by the default. To keep it, give --set {name}={text_of(held)}")
    return f"The template's {name} = {text_of(held)} {min(fates)}." if fates else None


class OfficeTemplate:
    """An office's own workbook, to be filled for each panel. `remarks` say what will not be filled, and why."""

    def __init__(self, path: Path, mapping: Path | None = None) -> None:
        self.path, self._data = path, read_whole(path)
        lines = read_mapping(mapping) if mapping else []
        self._is_mapped = bool(lines)
        try:
            package = self._package = Package(self._data)
            kind = package.content_types()[package.workbook_part].lower()
            if "template" in kind or "addin" in kind:
                raise InputError("It is an Excel template or add-in. Save it as .xlsx or .xlsm.")
            self.extension = ".xlsm" if "macroenabled" in kind else ".xlsx"
            self._targets, self.remarks = find_targets(package, lines, package.names())
            ours = made_with(Reader(package), package.names())
            self.method = registry.find(str(ours["method"])) if ours.get("method") else None
            self.system = read_system(text_of(ours["units"])) if ours.get("units") else None
        except InputError as error:
            raise InputError(f"{path}: {error}") from error
        self.extras = [target.name for target in self._targets if target.kind == "extra" and target.name]
        if all(target.kind == "extra" for target in self._targets):
            raise InputError(
                f"{path} has no cell to fill. Name its cells in_hw, in_tw, out_utilisation, title_project and "
                "so on (Formulas > Define Name), or list them in a file for --map."
            )

    def _kept(self, target: Target, schedule: Schedule, has_formula: bool) -> bool:
        """Return whether a named or mapped cell of the template is to be filled in for each panel.

        A remark is added for the user where that may surprise, as when the name matches nothing or a formula is
        replaced.
        """
        place = f"{target.label}, at {'!'.join(target.address)},"
        if target.kind == "extra" and key(target.name) not in schedule.extras:
            known = [*(f"in_{name}" for name in inputs()), "out_V_ult", "out_utilisation", "out_status"]
            guess = nearest(
                target.label.partition(" (")[0], [*known, *(f"title_{name}" for name in schedule.titles)]
            )
            self.remarks.append(f"{place} matches nothing, and keeps the template's value. Is it {guess}?")
            return False
        if target.kind == "text" and target.name in schedule.titles and target.name != "element":
            return any(schedule.titles[target.name]) or bool(schedule.usual_titles.get(target.name))
        if has_formula and target.kind in ("result", "step"):
            if not self.method:
                self.remarks.append(f"{place} keeps its own formula. The summary shows xlgirder's result.")
            return False
        methods = [method for method in set(schedule.methods) if method]
        if target.kind == "step" and not any(target.name in method.trace.steps for method in methods):
            self.remarks.append(f"{place} is not a step of this method, and is left empty.")
        given = target.name in schedule.entries or any(target.name in method.inputs for method in methods)
        if target.kind == "input" and not given and target.name not in steel.PLATES:
            self.remarks.append(f"{place} is not in the schedule or the method, and keeps its value.")
            return False
        if has_formula:
            self.remarks.append(f"{place} held a formula, which the schedule's value replaces.")
        return True

    def _check_unit(self, target: Target, schedule: Schedule) -> None:
        if not target.unit:
            return
        units = [KN.si] if target.name == "V_ult" else []
        if target.kind in ("input", "column"):
            units = [columns()[target.name].unit or ""]
        if target.kind == "step":
            steps = (method.trace.steps.get(target.name) for method in set(schedule.methods) if method)
            units = [unit_of(step).si for step in steps if step is not None]
        kinds = {unit.kind if (unit := find_unit(ours)) else "" for ours in units} or {"pure number"}
        if kinds != {target.unit.kind}:
            raise InputError(
                f"{target.label}: a unit of {target.unit.kind} does not suit {target.name}. Correct the unit."
            )

    def _intact(self, sheets: dict[str, Worksheet], system: System, schedule: Schedule) -> Intact | None:
        """Return the template's worksheet that is an xlgirder calc sheet with unchanged formulas, or None.

        If the template was a calc sheet but does not qualify, a remark says that only its inputs are filled.
        """
        if not self.method:
            return None
        if not self.method.trace.pictures:
            for title, sheet in sheets.items():
                for method in dict.fromkeys((self.method, self.method.leanest_for(schedule.entries))):
                    if own_layout(title, method, system)[1].items() <= sheet.formulas().items():
                        return Intact(title, is_lean=method is not self.method)
        self.remarks.append(
            "This calc sheet has changed formulas or computed pictures, or is from an earlier xlgirder, so only "
            "its inputs are filled. It is calculated when opened, and says STALE if it needs a solver."
        )
        return None

    def _refuse_other_methods(self, schedule: Schedule) -> None:
        for at, method in enumerate(schedule.methods):
            if self.method and method and method is not self.method:
                message = (
                    f"the template is a {self.method.name} sheet, not {method.name}. Use batch, not fill."
                )
                schedule.records.report(at, "method", message)

    def _remark_on_absent(self, schedule: Schedule, targets: list[Target]) -> None:
        placed = {target.name for target in targets if target.kind == "input"}
        placed.update(*(steel.CELLS.get(target.name, ()) for target in targets))
        absent = [n for n, column in schedule.entries.items() if n not in placed and set(column) != {None}]
        if absent:
            self.remarks.append(
                f"The template has no cell for {', '.join(absent)}, which xlgirder's results use."
            )

    def _settle_typed_steel(
        self, schedule: Schedule, reader: Reader, sheets: dict[str, Worksheet]
    ) -> Target | None:
        """Deal with a steel grade or yield stress that is typed in a template's cell which has no defined name.

        If it is a grade beside the label Grade, return that cell, so that it is filled with each panel's own steel.
        Otherwise each schedule row of a different steel becomes an error. The result is None if there is no cell to
        fill.
        """
        grade = None
        for typed in typed_steel(reader, sheets, {t.address for t in self._targets if t.kind != "extra"}):
            if typed.name == "grade":
                grade = typed
                self.remarks.append(
                    f"{'!'.join(typed.address)} holds the grade {typed.label} and has no name. It gets each "
                    "panel's own steel."
                )
            else:
                refuse_other_steel(typed, schedule)
        return grade

    def _outdated(self) -> tuple[Target, ...]:
        """Return the cells of the verdict if the template is an xlgirder calc sheet in the oldest format, or else ().

        That format's formulas lack some checks, so xlgirder's result replaces them where a panel fails. A remark
        tells the user so.
        """
        if not self.method or any(target.name == "not_checked" for target in self._targets):
            return ()
        self.remarks.append(
            f"This calc sheet is from an earlier xlgirder, and its formulas lack checks that {self.method.name} "
            "has. Where a panel fails, FAIL is put in their place. Make the template again from a new sheet."
        )
        return tuple(t for t in self._targets if t.kind == "result" and t.name in _VERDICT)

    def _premise_cells(self, reader: Reader, titles: Iterable[str]) -> dict[Address, str]:
        """Return a dict from address to label for the cells where a calc sheet records what its verdict assumes.

        These cells hold the plates' grades and the panel's other load cases. Each is to the right of its label.
        """
        found = {}
        for title in titles:
            for (row, column), label in reader.cells(self._package.sheet(title)).items():
                if isinstance(label, str) and label.startswith(LABEL):
                    found[title, cell_name((row, column + 1))] = label
        return found

    def _verdict_formulas(self, sheets: dict[str, Worksheet]) -> dict[Target, str]:
        found = {}
        for target in self._targets:
            title, cell = target.address
            if target.kind == "result" and target.name in WITHDRAWN:
                found[target] = sheets[title].formulas().get(position_of(cell), "")
        return {target: formula for target, formula in found.items() if formula}

    def _cell_for_notes(self, targets: list[Target]) -> tuple[Target | None, bool]:
        """Return the form's cell for notes, or None, and whether the form lacks a cell out_not_checked.

        If it lacks that cell, the list of what was not checked goes in the cell for notes.
        """
        noted = next((t for name in ("notes", "remarks") for t in targets if t.name == name), None)
        lacks_cell = all(target.name != "not_checked" for target in self._targets)
        if lacks_cell and not noted:
            self.remarks.append(
                "The form cannot show what was not checked, which belongs beside every PASS. Name a cell "
                "out_not_checked or out_notes. Until then, issue the forms with the summary."
            )
        return noted, lacks_cell

    def form(self, schedule: Schedule, units: System | None) -> tuple[Form, Verdicts]:
        """Check a schedule's panels, and return a `Form` that makes filled copies of this template, and the verdicts.

        `units` is the template's system of units, from --units. A row becomes an error if its method or steel
        contradicts the template.
        """
        if not (self.system or units) and "US" in schedule.systems:
            raise InputError(
                f"The schedule is in US units. Say which units the template {self.path} is in: "
                "give --units US or --units SI."
            )
        self._refuse_other_methods(schedule)
        sheets = {
            title: Worksheet(title, self._package.text(self._package.sheet(title).part))
            for title in {target.address[0] for target in self._targets}
        }
        targets = []
        for target in self._targets:
            self._check_unit(target, schedule)
            title, cell = target.address
            if self._kept(target, schedule, position_of(cell) in sheets[title].calculated):
                targets.append(target)
        try:
            filler(self._data, tuple(target.address for target in targets))
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from error
        system, reader = self.system or units or "SI", Reader(self._package)
        if not self.method:
            refuse_other_units(reader, targets, system)
        for target in targets:
            if target.kind == "input" and not target.unit:
                remark = settle_preset(schedule, target.name, reader.cell(target.address), system)
                if remark:
                    self.remarks.append(remark)
        grade = None if self.method else self._settle_typed_steel(schedule, reader, sheets)
        if grade:
            targets.append(grade)
        self._remark_on_absent(schedule, targets)
        stated = Stated(schedule, targets, system)
        self.remarks += stated.remarks
        verdicts = Verdicts(schedule)
        not_checked = {panel.row: verdicts.omissions(panel) for panel in verdicts.sound}
        noted, lacks_cell = self._cell_for_notes(targets)
        if verdicts.not_read and not noted:  # Otherwise it is among the notes.
            not_checked = {at: f"{text}. {verdicts.not_read}" for at, text in not_checked.items()}
        premises = self._premise_cells(reader, sorted(sheets)) if self.method else {}
        form = Form(
            self._data,
            tuple(targets),
            system,
            is_live=bool(self.method),
            origin=Origin(
                {},
                system,
                self._is_mapped,
                {},
                grade.address if grade else None,
                mapped_units=mapped_units(targets, system),
            ),
            intact=self._intact(sheets, system, schedule),
            printed=frozenset(t.address for t in self._targets if t.kind == "text" and t not in targets),
            stated=stated.cells,
            not_checked=not_checked,
            noted=noted.address if noted and lacks_cell else None,
            outdated=tuple(target for target in self._outdated() if target not in targets),
            premises=premises,
            unguarded=self._verdict_formulas(sheets) if self.method and not premises else {},
        )
        return form, verdicts
