"""Reading a schedule of panels into the inputs of each row, in that row's units."""

import math
import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from xlgirder.calc import Method
from xlgirder.calc.inputs import read_system
from xlgirder.calc.options import name_options, split_options
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.methods import registry
from xlgirder.schedule.basis import Basis, drop_cases
from xlgirder.schedule.columns import MOMENTS, SHEARS, TITLES, columns, inputs, vocabulary
from xlgirder.schedule.doubts import (
    Rival,
    check_signs,
    close_stiffeners,
    refuse_area_as_spacing,
    refuse_missing,
    refuse_other_convention,
    settle_restraints,
)
from xlgirder.schedule.envelopes import Envelopes
from xlgirder.schedule.evidence import Evidence
from xlgirder.schedule.explain import Explained, explain
from xlgirder.schedule.grades import RULES, find_grade, read_alloys
from xlgirder.schedule.plates import Plates, is_by_place, settle_columns
from xlgirder.schedule.strengths import STRENGTHS, Strengths
from xlgirder.schedule.systems import implied_system
from xlgirder.schedule.text_rows import skip_text_rows
from xlgirder.schedule.trials import ask_untried
from xlgirder.schedule.unchecked import Unchecked, claim_actions, claim_foreign_loads
from xlgirder.schedule.unread import not_read, sentence
from xlgirder.tables.bare_units import settle_bare
from xlgirder.tables.headers import Column, key, stated_unit
from xlgirder.tables.records import Entry, Reading, Source, read_records
from xlgirder.tables.table import text_of

_DITTO = {'"', "”", "〃", "''", "ditto", "Ditto"}
_GIRDERS = ("girder", "member", "beam")
#: The most characters in an id, a case or a title. Several go into one cell, which holds 32,767.
_LONGEST = 8_000


@dataclass(frozen=True)
class Settings:
    """The command line's settings for every row of a schedule.

    `values` are the inputs from --set, and replace the file's columns. `method`, `units` and `titles`, which are the
    title block's fields, apply only where a row gives none.
    """

    method: str = registry.DEFAULT
    units: System | None = None
    grade_rule: str = "EN1993"
    values: Mapping[str, str] = field(default_factory=dict)
    titles: Mapping[str, str] = field(default_factory=dict)
    #: Columns that no method knows, but that an office's template has a cell for.
    extras: Collection[str] = ()
    #: For a table of stations along a girder: its other columns, and the inputs that the caller supplies. The
    #: caller deals with envelopes and with the moment's sign, and gets the top flange as bf and tf.
    more: Collection[Column] = ()
    supplied: Collection[str] = ()
    #: Whether the caller itself checks the unread columns that may be loads, using `Schedule.rivals`.
    tries_loads: bool = False
    #: Whether a check that was left undone for want of an input, or a load left unchecked, is a failure.
    strict: bool = False
    #: The sign of a moment that compresses the top flange.
    sagging: int = 1
    #: The load cases to check, as --cases names them. With none, all are.
    cases: Collection[str] = ()


def columns_for(settings: Settings) -> dict[str, Column]:
    """Return a dict from name to `Column` for the columns that a table may have under these settings.

    They are a schedule's usual columns. A table of stations along a girder adds its own, and has no envelope columns
    such as V_max unless it adds them.
    """
    ours = columns()
    if settings.more:
        ours = {name: column for name, column in ours.items() if name not in (*SHEARS[1:], *MOMENTS[1:])}
        ours |= {
            name: replace(one, typical=False) for name, one in ours.items() if name not in (*SHEARS, *MOMENTS)
        }
    found = dict(ours)
    for column in settings.more:
        like = columns().get({"kN": "V_Ed", "kNm": "M_Ed"}.get(column.unit or "", ""))
        found[column.name] = replace(column, usual=like.usual) if like else column
    return found


class Schedule:
    """A schedule of web panels, read from a user's table into the value of each input in each row.

    Lists such as `ids` and `methods` have an item for each row. `records.problems` has the error messages of the rows
    that cannot be checked.
    """

    def __init__(
        self, source: Source, reading: Reading | None = None, settings: Settings | None = None
    ) -> None:
        self._settings = settings = settings or Settings()
        self.strict = settings.strict
        along = bool(settings.more or settings.supplied)
        known = columns_for(settings)
        records = self.records = read_records(source, list(known.values()), reading)
        skip_text_rows(records)
        wanted = set(map(key, settings.extras))
        self.extras = {name: h for h in records.others if (name := key(stated_unit(h.text)[0])) in wanted}
        #: The use of each column that is read although it is not a standard column, by its position.
        self._uses = {heading.at: "a cell of the template" for heading in self.extras.values()}
        records.others = [heading for heading in records.others if heading not in self.extras.values()]
        for name, value in settings.values.items():
            records.set(vocabulary().require(name, f"--set {name}={value}"), value)
        supplied = {*settle_columns(records), *settings.supplied}
        actions = claim_actions(records)
        self.grade_rule = self._read_grade_rule()
        self.ids = [
            text or f"row {n}" for text, n in zip(self._texts("id"), records.row_numbers, strict=True)
        ]
        if _DITTO.intersection(self.ids):
            for at in (at for at, mark in enumerate(self.ids) if mark in _DITTO):
                records.report(at, "id", "a ditto mark is not read. Type the id in every row.")
        self._add_girders()
        numbers = records.row_numbers
        if not along:
            drop_cases(records, self.ids, settings.cases)
        envelopes = None if along else Envelopes(records, settings.sagging)
        if records.row_numbers is not numbers:
            self.ids = list(map(dict(zip(numbers, self.ids, strict=True)).__getitem__, records.row_numbers))
        foreign = {} if along else claim_foreign_loads(records)
        self._uses |= {heading.at: "a load that is not checked" for heading in foreign}
        self.cases = self._texts("case") if records.has("case") else None
        self.titles = {name: self._texts(name) for name in TITLES}
        self.usual_titles = settings.titles
        self.methods = self._read_methods()
        options = self._read_options()
        self._check_columns(supplied.union(*options.values()), known)
        self.systems = self._read_systems(options)
        if not along and any(map(records.has, MOMENTS[:3])) and is_by_place(records):
            refuse_other_convention(records, settings.sagging)
        us = np.array([system == "US" for system in self.systems])
        #: Each row's value of each method's input, such as hw, whichever column gave that value.
        self.entries: dict[str, list[Entry]] = {}
        for name in filter(records.has, (*inputs(), "fy")):
            self.entries[name] = records.entries(name, us, self._words(name))
        #: What a checker should know about how a row was read, by its index.
        self.notes: dict[int, list[str]] = {}
        if records.struck_rows:
            for at, number in enumerate(records.row_numbers):
                if number in records.struck_rows:
                    self.notes[at] = [
                        "This row is struck out, and is checked as it stands. Delete it if it is void."
                    ]
        if "alloy" in records.headings:
            self.entries["alloy"] = read_alloys(self.entries["alloy"], self.notes)
        self._add_options(options)
        if envelopes:
            self.cases = envelopes.fold(self.entries, us, self.cases)
        Plates(records, self.entries, us, self.notes).resolve(
            self._is_grade, None if along else settings.sagging
        )
        refuse_area_as_spacing(records, self.entries)
        self._strengths = Strengths(records, self.entries, self.systems, self.methods, self.grade_rule)
        graded = self._strengths.resolve()
        basis = self.basis = Basis(records, self.methods, self.entries)
        basis.question_titles()
        #: The rows that are not design combinations, each with the `Choice` of cases for its panel.
        self.left_out = basis.question_rows(self.ids) if envelopes else {}
        if envelopes:
            check_signs(records, self.entries, self.ids, envelopes.upside_down(), self.notes)
        for at, notes in graded.items():
            self.notes[at] = self.notes.get(at, []) + notes
        self.entries = {name: self.entries[name] for name in inputs() if name in self.entries}
        #: The other readings of the table, which `Verdicts` tries. Along a girder they are asked about untried.
        self.rivals = self._find_rivals(along, known)
        #: The loads that no method checks, such as axial force.
        self.unchecked = Unchecked(
            [(name, records.numbers(own, us)) for own, name in actions.items()], self.entries, us, foreign
        )

    @cached_property
    def not_read(self) -> list[str]:
        """A short label for each filled column, line of text and sheet that was not read.

        `unread.sentence` joins the labels into the "Not read: ..." that stands beside every verdict.
        """
        return not_read(self.records)

    @cached_property
    def grades(self) -> dict[str, list[str]]:
        """A dict from fyw, fyf and fyf_t to a list of the steel grade that each row states for that plate, or "".

        A grade is listed even where a yield stress in numbers overrides it.
        """
        return self._strengths.grades()

    def explain(self) -> list[Explained]:
        """Return a line for each column, saying which input it became and in what unit."""
        unused = set(inputs()).difference(*(method.inputs for method in self._in_use()), ["material"])
        return explain(self.records, set(self.systems), unused, self._uses)

    def stated(self, name: str, at: int) -> Entry:
        """Return the cell of row `at` in any known column, such as V_max or section, or None if it is blank or absent.

        A number is converted to the row's units.
        """
        records, heading = self.records, self.records.heading(name)
        if not heading or not heading.column:
            return None
        cell = records.cells(heading)[at]
        if heading.column.unit is not None and not heading.column.text_of_sizes:
            with suppress(InputError):
                number = records.number(cell, heading.unit, heading.column.unit_for(self.systems[at] == "US"))
                return None if math.isnan(number) else number
        return text_of(cell) or None

    def __len__(self) -> int:
        return len(self.records)

    def as_given(self, name: str, at: int) -> Entry:
        """Return the value of the input `name` in row `at`, or the cell's text if it could not be read."""
        records, entry = self.records, self.entries[name][at]
        if entry is None and at in records.problems and name in records.headings:
            return text_of(records.cells(records.headings[name])[at]) or None
        return entry

    def extra(self, name: str, at: int) -> Entry:
        """Return the cell of row `at` in a column that only an office's template uses, such as the span.

        A plain number is returned as a number. A text with a unit or a leading zero stays text, and a blank is
        None.
        """
        cell = self.records.cells(self.extras[name])[at]
        text = text_of(cell)
        if isinstance(cell, str) and not re.match(r"0\d", text):
            with suppress(InputError):
                number, unit = self.records.notation.read(text)
                return text if unit else number
        return float(cell) if isinstance(cell, float) else text or None

    def _texts(self, name: str) -> list[str]:
        texts = self.records.texts(name)
        if self.records.has(name) and max(map(len, texts)) > _LONGEST:
            for at, text in enumerate(texts):
                if len(text) > _LONGEST:
                    texts[at] = f"{text[:40]}…"
                    self.records.report(
                        at, name, f"the text has {len(text):,} characters, which is too long. Shorten it."
                    )
        return texts

    def _read_grade_rule(self) -> str:
        """Return the standard that gives the grades' yield stresses, "EN1993" or "EN10025".

        It is that of --grade-rule. If that is left at its default, a column grade_rule, as `collect` writes it,
        decides.
        """
        records, rule = self.records, self._settings.grade_rule
        for heading in records.others:
            stated = (
                {key(text_of(c)).upper() for c in set(records.cells(heading))} - {""}
                if heading.text == "grade_rule"
                else ()
            )
            if len(stated) == 1 and RULES.keys() >= set(stated) and rule in (Settings.grade_rule, *stated):
                records.others = [other for other in records.others if other is not heading]
                self._uses[heading.at] = "the rule for grades"
                return min(stated)
        return rule

    def _find_rivals(self, along: bool, known: Collection[str]) -> list[Rival]:
        """Return a list of the other plausible ways to read the table, and add their warnings to the rows' notes.

        One such way takes an unrecognised column as the shear. `along` is true for a table of stations along a
        girder. Its rows cannot be checked one by one, so InputError is raised at once if another reading could weaken
        the girder.
        """
        records, settings, entries = self.records, self._settings, self.entries
        if along:  # The reader of a table of forces combines its own loads, so they are gathered here.
            entries, us = dict(entries), self.systems[0] == "US"
            for names in (SHEARS, MOMENTS):
                if found := [np.abs(records.numbers(name, us)) for name in filter(records.has, names)]:
                    entries[names[0]] = np.nan_to_num(found).max(axis=0).tolist()
        doubts = (
            []
            if along
            else [
                *close_stiffeners(records, entries, self.systems),
                *settle_restraints(records, entries, self.systems, self.notes),
            ]
        )
        evidence = Evidence(
            records, entries, self.systems, self._in_use(), settings.supplied, known, settings.sagging
        )
        rivals = [*doubts, *evidence.rivals(self.grade_rule)]
        for rival in rivals:
            if rival.warning:
                for at in rival.rows():
                    self.notes.setdefault(at, []).append(rival.warning)
        if along:
            tried = [one for one in rivals if settings.tries_loads and one.changes.keys() & {"V_Ed", "M_Ed"}]
            untried = [one for one in rivals if one.insists or one not in tried]
            ask_untried(untried, entries, self._in_use(), self.systems[0])
            if unread := sentence(not_read(records)):
                records.notes.append(unread)
        return rivals

    def _in_use(self) -> list[Method]:
        return [method for method in dict.fromkeys(self.methods) if method]

    def _is_grade(self, text: str) -> object:
        return find_grade(text, self.grade_rule)

    def _add_girders(self) -> None:
        """Put the girder's mark in front of each id, as in G1-P2, if different girders use the same panel ids.

        The marks come from a column headed Girder, Member or Beam.
        """
        records = self.records
        for heading in records.others:
            girders = list(map(text_of, records.cells(heading))) if key(heading.text) in _GIRDERS else []
            if (
                girders
                and all(girders)
                and len(set(zip(girders, self.ids, strict=True))) > len(set(self.ids))
            ):
                self.ids = [f"{girder}-{mark}" for girder, mark in zip(girders, self.ids, strict=True)]
                records.others = [other for other in records.others if other is not heading]
                self._uses[heading.at] = "the start of the id"
                records.notes.append(
                    f"Girders share panel ids, so the mark under '{heading.text}' is put in front of each id."
                )

    def _column(self, name: str) -> list[Entry]:
        if name not in self.entries:
            self.entries[name] = [None] * len(self)
        return self.entries[name]

    def _read_methods(self) -> list[Method | None]:
        found: dict[str, Method] = {"": registry.find(self._settings.method)}
        if not self.records.has("method"):
            return [found[""]] * len(self)
        methods: list[Method | None] = []
        for at, name in enumerate(self.records.texts("method")):
            try:
                if name not in found:
                    found[name] = registry.find(name)
            except InputError as error:
                self.records.report(at, "method", str(error))
            methods.append(found.get(name))
        return methods

    def _read_options(self) -> dict[int, dict[str, Entry]]:
        if not self.records.has("options"):
            return {}
        known: dict[str, dict[str, Entry]] = {"": {}}
        found = {}
        for at, text in enumerate(self.records.texts("options")):
            try:
                if text not in known:
                    known[text] = name_options(split_options(text), [*inputs(), "units"])
                found[at] = known[text]
            except InputError as error:
                self.records.report(at, "options", str(error))
        return found

    def _check_columns(self, supplied: set[str], known: Collection[str]) -> None:
        """Raise InputError if the table has no column for an input that every method in use requires."""
        records, methods = self.records, self._in_use()
        given = supplied.union(filter(records.has, known))
        given |= {loads[0] for loads in (SHEARS, MOMENTS) if given.intersection(loads)}
        for strength, _, grade in STRENGTHS:
            if given & {"fy", "grade", "material", grade}:
                given.add(strength)
        needs = [[n for n, i in method.inputs.items() if i.required] for method in methods]
        refuse_missing(
            records, [n for n in inputs() if needs and n not in given and all(n in need for need in needs)]
        )

    def _read_systems(self, options: dict[int, dict[str, Entry]]) -> list[System]:
        texts = self.records.texts("units")
        for at, row in options.items():
            texts[at] = str(row.get("units") or texts[at])
        declared = bool(self._settings.units) or all(texts)
        known = {"": self._settings.units or ("SI" if declared else implied_system(self.records))}
        if any(texts):
            for at, text in enumerate(texts):
                try:
                    if text not in known:
                        known[text] = read_system(text)
                except InputError as error:
                    self.records.report(at, "units", str(error))
        systems = [known.get(text, "SI") for text in texts]
        if len(set(systems)) == 1:
            settle_bare(self.records, systems[0] == "US", declared)
        return systems

    def _words(self, name: str) -> Callable[[str], object] | None:
        if name in ("fy", "fyw", "fyf", "fyf_t"):
            return self._is_grade
        declared = (method.inputs[name] for method in registry.methods().values() if name in method.inputs)
        # Any word goes on to the method, whose message lists its choices.
        return (lambda text: text[:1].isalpha()) if any(entry.choices for entry in declared) else None

    def _add_options(self, options: dict[int, dict[str, Entry]]) -> None:
        for at, row in options.items():
            for name, value in row.items():
                if name == "units" or name in self.records.fixed:
                    continue
                if self._column(name)[at] is not None:
                    self.records.report(
                        at,
                        "options",
                        f"{name} is given both in this row's options and in its own column. Give it in only one place.",
                    )
                self._column(name)[at] = value
