"""Checking every row of a schedule, and finding the load case that governs each panel."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from xlgirder.calc import Method
from xlgirder.calc.declare import is_load
from xlgirder.calc.entries import Array, Entry
from xlgirder.calc.inputs import fold
from xlgirder.calc.units import System
from xlgirder.methods import registry
from xlgirder.schedule.columns import inputs
from xlgirder.schedule.doubts import slight_loads
from xlgirder.schedule.panels import Schedule
from xlgirder.schedule.trials import ask
from xlgirder.schedule.unchecked import merged
from xlgirder.schedule.unread import sentence
from xlgirder.tables.table import text_of

STATUSES = ("PASS", "FAIL", "NO LOAD", "ERROR")
_NO_MOMENT = "bending (the table has no moment)"


class Group(NamedTuple):
    """Rows that share a method and a system of units, and so are computed together."""

    method: Method
    system: System
    rows: list[int]


class Panel(NamedTuple):
    """The indexes of one panel's `rows`, which are its load cases, and the index of the governing `row`."""

    row: int
    rows: list[int]


def entries_for(method: Method, entries: dict[str, list[Entry]]) -> dict[str, list[Entry]]:
    """Return the part of `entries`, a dict from each input's name to its values, that `method` takes as inputs."""
    return {name: column for name, column in entries.items() if name in method.inputs}


class Verdicts:
    """Checks every row of a schedule, and holds the results as lists with an item for each row.

    `V_ult` and `utilisation` are NaN where the status is ERROR. `panels` groups the rows into panels. The
    constructor raises InputError if an unread column may be an input that would turn a PASS into a FAIL.
    """

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        size = len(schedule)
        self._read_as = {at: list(notes) for at, notes in schedule.notes.items()}
        self._notes: dict[int, list[str]] = {}
        #: The loads of a row that its method has no input for, with their values.
        self._loads = {at: schedule.unchecked([at]) for at in schedule.unchecked.rows()}
        self._columns: dict[str, Array] = {
            "V_ult": np.full(size, np.nan),
            "utilisation": np.full(size, np.nan),
            "status": np.full(size, "ERROR", dtype=object),
            **{name: np.full(size, "", dtype=object) for name in ("mode", "not_checked", "skipped")},
        }
        for group in self.groups([at for at in range(size) if at not in schedule.records.problems]):
            self._check(group)
        if schedule.rivals:
            ask(schedule.rivals, schedule.records, schedule.ids, self._passing(), self._retry)
        bad = list(schedule.records.problems)
        for name in ("not_checked", "skipped"):
            column = self._columns[name]
            for at, loads in self._loads.items():
                column[at] = merged([*loads, column[at]])
            column[bad] = ""
        for name, blank in (("V_ult", np.nan), ("utilisation", np.nan), ("status", "ERROR"), ("mode", "")):
            self._columns[name][bad] = blank
        self.V_ult: list[float] = self._columns["V_ult"].tolist()
        self.utilisation: list[float] = self._columns["utilisation"].tolist()
        self.status: list[str] = self._columns["status"].tolist()
        self.mode: list[str] = self._columns["mode"].tolist()
        #: What was not checked in each row. `skipped` has only the given loads, and the checks that lack an input.
        self.not_checked: list[str] = self._columns["not_checked"].tolist()
        self.skipped: list[str] = self._columns["skipped"].tolist()
        #: Warnings about the whole schedule, which stand beside each verdict and in the last line.
        self.warnings = slight_loads(self.status, self.utilisation)
        if self.warnings:
            for at, warning in product(range(size), self.warnings):
                if self.status[at] == "PASS":
                    self._note(at, warning)
        #: Such as "Not read: RAL, Erection.", or "". It stands beside every verdict, and changes no exit code.
        self.not_read = sentence(schedule.not_read)
        self._without_moments = "M_Ed" not in schedule.entries or not any(
            x is not None for x in schedule.entries["M_Ed"]
        )
        self.panels = self._panels()
        #: The panels that are not errors, and so can have a calc sheet.
        self.sound = [panel for panel in self.panels if self.status[panel.row] != "ERROR"]

    def groups(self, rows: list[int]) -> list[Group]:
        """Return these rows in groups that share a method and a system of units."""
        found: dict[tuple[Method | None, System], list[int]] = defaultdict(list)
        methods, systems = self.schedule.methods, self.schedule.systems
        if rows and len(set(methods)) == len(set(systems)) == 1:
            return [Group(methods[0], systems[0], list(rows))] if methods[0] else []
        for at in rows:
            found[methods[at], systems[at]].append(at)
        return [Group(method, system, members) for (method, system), members in found.items() if method]

    def entries(self, group: Group) -> dict[str, list[Entry]]:
        """Return a dict from each input's name to its values in one group of rows, which share a method and units."""
        if len(group.rows) == len(self.schedule) and group.rows == list(range(len(group.rows))):
            return {name: list(column) for name, column in self.schedule.entries.items()}
        return {name: [column[at] for at in group.rows] for name, column in self.schedule.entries.items()}

    def _note(self, at: int, text: str) -> None:
        self._read_as.setdefault(at, []).append(text)

    def _check(self, group: Group) -> None:
        method, system, rows = group
        records, results = self.schedule.records, method.results
        run = method.plan.run({"hw": [None] * len(rows)} | entries_for(method, self.entries(group)), system)
        for at, reason in run.errors.items():
            records.report(rows[at], reason.partition(" ")[0], reason)
        index = np.array(rows)
        self._columns["V_ult"][index] = run.shown(results["V_ult"])
        for name in ("utilisation", "status", "mode"):
            self._columns[name][index] = run[results[name]]
        self._columns["not_checked"][index] = method.omissions(run)
        self._columns["skipped"][index] = method.skipped(run)
        for at, texts in run.warnings().items():
            self._notes.setdefault(rows[at], []).extend(texts)
        self._note_unused(group)
        shears = self.schedule.entries.get("V_Ed")
        if "V_Ed" in method.inputs and (shears is None or None in shears):
            for at in rows:
                if (shears is None or shears[at] is None) and self._columns["status"][at] == "PASS":
                    self._note(at, "V_Ed is not given, and is taken as zero.")
        # A moment is often left out, but a gap among moments may be one that was forgotten.
        moments = self.schedule.entries.get("M_Ed")
        if moments and 0 < moments.count(None) < len(moments):
            for at in rows:
                if moments[at] is None and self._columns["status"][at] == "PASS":
                    self._note(at, "M_Ed is blank, and is taken as zero.")

    def _passing(self) -> dict[int, float]:
        """Return a dict from row index to utilisation, for the rows with no error whose panel fails in no load case."""
        schedule, statuses = self.schedule, self._columns["status"].tolist()
        panels = (
            range(len(schedule))
            if schedule.cases is None
            else list(zip(schedule.ids, schedule.methods, strict=True))
        )
        failed = {panel for panel, status in zip(panels, statuses, strict=True) if status == "FAIL"}
        return {
            at: utilisation
            for at, utilisation in enumerate(self._columns["utilisation"].tolist())
            if statuses[at] != "ERROR" and panels[at] not in failed and at not in schedule.records.problems
        }

    def _retry(self, rows: list[int], changes: Sequence[Mapping[str, Entry]]) -> dict[int, float]:
        """Check each of `rows` again, with some inputs replaced by the values in the matching item of `changes`.

        Return a dict from position in `rows` to utilisation, for the rows that then fail.
        """
        schedule = self.schedule
        failing: dict[int, float] = {}
        groups: dict[tuple[Method | None, System], list[int]] = defaultdict(list)
        for trial, at in enumerate(rows):
            groups[schedule.methods[at], schedule.systems[at]].append(trial)
        for (method, system), trials in groups.items():
            if not method:
                continue
            entries = self.entries(Group(method, system, [rows[trial] for trial in trials]))
            for position, trial in enumerate(trials):
                for name, entry in changes[trial].items():
                    if name not in entries:
                        entries[name] = [None] * len(trials)
                    entries[name][position] = entry
            run = method.plan.run(entries_for(method, entries), system)
            statuses, ratios = (run[method.results[name]].tolist() for name in ("status", "utilisation"))
            failing |= {
                t: ratios[n] for n, t in enumerate(trials) if statuses[n] == "FAIL" and n not in run.errors
            }
        return failing

    def _note_unused(self, group: Group) -> None:
        """Add a note to each row that gives an input which the row's method does not have.

        Such a load is also listed as not checked. A material or alloy that the method does not cover makes the row an
        error instead.
        """
        method, entries = group.method, self.schedule.entries
        for name in entries:
            if name in method.inputs:
                continue
            for at in group.rows:
                value = entries[name][at]
                if value is None or (value == 0 and is_load(name)):
                    continue
                if name == "material":
                    self._check_material(at, method, str(value))
                elif name == "alloy" and value != "unknown" and not self._is_for_aluminium(at, method):
                    fault = f"{method.name} would take {value} for steel. Choose a method such as en1999."
                    self.schedule.records.report(at, name, fault)
                elif name == "Lb" and value and "M_Ed" in entries and entries["M_Ed"][at]:
                    given = f"Lb = {text_of(value)} {inputs()[name].unit.label(group.system)}"
                    self._loads.setdefault(at, []).append(f"lateral buckling {given}")
                    self._note(at, f"Lateral buckling over {given} is NOT CHECKED by {method.name}.")
                elif is_load(name):
                    given = f"{name} = {text_of(value)} {inputs()[name].unit.label(group.system)}".strip()
                    self._loads.setdefault(at, []).append(given)
                    self._note(at, f"{name} = {text_of(value)} is NOT CHECKED by {method.name}.")
                else:
                    own = ", ".join(n for n in method.inputs if n.startswith(("gamma_m", "phi_v", "design")))
                    instead = (
                        f", whose own factor is set by {own}" if name.startswith("gamma_m") and own else ""
                    )
                    self._note(at, f"{name} = {text_of(value)} is not used by {method.name}{instead}.")

    def _is_for_aluminium(self, at: int, method: Method) -> bool:
        """Return whether a row's method is not for steel, or the row gives a material or a modulus E."""
        entries = self.schedule.entries
        return "steel" not in method.materials or any(
            entries[n][at] for n in ("material", "E") if n in entries
        )

    def _check_material(self, at: int, method: Method, material: str) -> None:
        """Make an error of a row whose material its method does not cover, or covers only with E given.

        Otherwise aluminium would be treated as steel.
        """
        records, moduli = self.schedule.records, self.schedule.entries.get("E")
        if fold(material) not in method.materials:
            uses = " or ".join(method.materials)
            records.report(
                at,
                "material",
                f"{method.name} is for {uses}, not '{material}'. Change the method or the material.",
            )
        elif fold(material) != method.materials[0] and (moduli is None or moduli[at] is None):
            records.report(
                at,
                "material",
                f"{method.name} needs E to be given for {material}. Add a column E for the modulus.",
            )

    def _panels(self) -> list[Panel]:
        schedule = self.schedule
        if schedule.cases is None and len(set(schedule.ids)) == len(schedule):
            return [Panel(at, [at]) for at in range(len(schedule))]
        alike: dict[tuple[str, Method | None], list[int]] = {}
        for at, identity in enumerate(zip(schedule.ids, schedule.methods, strict=True)):
            alike.setdefault(identity, []).append(at)
        if schedule.cases is not None:
            return [Panel(max(rows, key=self._severity), rows) for rows in alike.values()]
        for rows in alike.values():
            if len(rows) > 1:
                for at in rows:
                    self._note(
                        at, f"{len(rows)} rows have this id. If they are load cases, add a column 'case'."
                    )
        return [Panel(at, [at]) for at in range(len(schedule))]

    def _severity(self, at: int) -> tuple[int, float]:
        """Return a sort key for the load case in row `at`, such that the case with the greatest key governs its panel.

        ERROR ranks above FAIL, PASS and NO LOAD, and then the utilisation decides. A case that is not a design
        combination ranks lowest, unless it fails or is an error.
        """
        rank = ("NO LOAD", "PASS", "FAIL", "ERROR").index(self.status[at])
        if rank < 2 and at in self.schedule.left_out:
            return -1, 0.0
        return rank, 0.0 if self.status[at] == "ERROR" else self.utilisation[at]

    def case(self, at: int) -> str:
        """Return the name of a row's load case: "row 7" if the name is blank, or "" if the schedule has no cases."""
        cases = self.schedule.cases
        return "" if cases is None else cases[at] or f"row {self.schedule.records.row_numbers[at]}"

    def row_notes(self, at: int) -> list[str]:
        """Return a row's error messages, or if it has none, its warnings and the notes on how it was read."""
        return self.schedule.records.problems.get(at) or self._notes.get(at, []) + self._read_as.get(at, [])

    def reading_notes(self, panel: Panel) -> list[str]:
        """Return the notes for a panel's calc sheet that only the schedule can supply.

        They name the unchecked loads, the unread columns and the governing case, and say how the row was read.
        """
        omitted = [*self.schedule.unchecked(panel.rows), self._with_bending("")]
        loads = [f"NOT CHECKED: {text}." for text in omitted if text]
        unread = [self.not_read] if self.not_read else []
        return loads + unread + self._case_notes(panel) + self._read_as.get(panel.row, [])

    def omissions(self, panel: Panel) -> str:
        """Return the list of what was not checked in any of a panel's load cases, separated by semicolons."""
        if self.status[panel.row] == "ERROR":
            return self.not_checked[panel.row]
        text = (
            self.not_checked[panel.row]
            if len(panel.rows) == 1
            else merged(self.not_checked[at] for at in panel.rows)
        )
        return self._with_bending(text)

    def all_omissions(self) -> list[str]:
        """Return, for each panel in the order of `panels`, a text that lists what was not checked."""
        if self.schedule.cases is None and not self._without_moments:
            return self.not_checked
        return list(map(self.omissions, self.panels))

    def _with_bending(self, omissions: str) -> str:
        """Return the text `omissions`, which lists what was not checked, with bending added if the table has no moment.

        Such a table is a deliberate check of shear alone, so --strict accepts it.
        """
        return f"{_NO_MOMENT}; {omissions}".removesuffix("; ") if self._without_moments else omissions

    def _case_notes(self, panel: Panel) -> list[str]:
        if len(panel.rows) == 1 or self.status[panel.row] == "ERROR":
            return []
        notes = [f"Case {self.case(panel.row)} governs, of {len(panel.rows)}."]
        notes += {self.schedule.left_out[at].note() for at in panel.rows if at in self.schedule.left_out}
        if len(set(map(self.case, panel.rows))) < len(panel.rows):
            notes.append("A case is given twice. If these rows are different panels, give each its own id.")
        differing = [
            name
            for name, column in self.schedule.entries.items()
            if not is_load(name) and len({column[at] for at in panel.rows}) > 1
        ]
        return [*notes, f"The cases differ in {', '.join(differing)}."] if differing else notes

    def notes(self, panel: Panel) -> list[str]:
        """Return a panel's notes: which load case governs, that case's own notes, and then those of its other cases."""
        own = self.row_notes(panel.row)
        if len(panel.rows) == 1:
            return own
        others = {text: at for at in reversed(panel.rows) for text in self.row_notes(at) if text not in own}
        failed = [f"Case {self.case(at)} fails." for at in panel.rows if self.status[at] == "FAIL"]
        return [
            *self._case_notes(panel),
            *own,
            *(f"Case {self.case(at)}: {text}" for text, at in reversed(others.items())),
            *(failed if self.status[panel.row] == "ERROR" else ()),
        ]

    def all_notes(self) -> list[str]:
        """Return a list with one text for each panel, which has all that panel's notes, or is "" if it has none."""
        noted = {*self.schedule.records.problems, *self._notes, *self._read_as}
        return [" ".join(self.notes(p)) if p.row in noted or len(p.rows) > 1 else "" for p in self.panels]

    @cached_property
    def counts(self) -> dict[str, int]:
        """How many panels have each status."""
        rows = (
            self.status if self.schedule.cases is None else [self.status[panel.row] for panel in self.panels]
        )
        counted = Counter(rows)
        return {status: counted[status] for status in STATUSES}

    def tally(self) -> str:
        """Return the count of panels by status, such as "12 panels: 11 PASS, 1 FAIL"."""
        parts = ", ".join(f"{count:,} {status}" for status, count in self.counts.items() if count)
        return f"{len(self.panels):,} panel{'' if len(self.panels) == 1 else 's'}: {parts}"

    def omitted(self) -> str:
        """Return a sentence of all that was not checked in any panel, such as "Not checked: welds; fatigue."."""
        text = merged([self.not_checked[at] for panel in self.sound for at in panel.rows])
        text = self._with_bending(text) if self.sound else text
        return f"Not checked: {text}." if text else ""

    @cached_property
    def incomplete(self) -> int:
        """The number of panels with a load that was not checked, or a check left undone for want of an input."""
        return sum(any(self.skipped[at] for at in panel.rows) for panel in self.sound)

    def conclusion(self) -> str:
        """Return a command's last line: the count by status, the methods, and what was not checked or read."""
        label = "Not fully checked, and so failed by --strict" if self.schedule.strict else "Incomplete"
        strict = f"{label}: {self.incomplete:,}." if self.incomplete else ""
        names = [registry.named(method) for method in dict.fromkeys(self.schedule.methods) if method]
        by = f"Checked by {' and '.join(names)}." if names else ""
        return " ".join(
            filter(None, (f"{self.tally()}.", by, strict, *self.warnings, self.omitted(), self.not_read))
        )

    def exit_code(self) -> int:
        """Return the command's exit code: 2 if any panel is an ERROR, or else 1 if any panel fails, or else 0.

        Under --strict, a panel also gives 1 if it has an unchecked load, or a check left undone for want of an input.
        """
        if self.counts["ERROR"]:
            return 2
        return 1 if self.counts["FAIL"] or (self.schedule.strict and self.incomplete) else 0
