"""Refusing loads that are not factored design loads, as judged by a table's titles, headers and load case names."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise

from xlgirder.calc import Method
from xlgirder.calc.entries import Entry
from xlgirder.errors import InputError
from xlgirder.schedule.cases import (
    LOAD,
    Choice,
    Kind,
    choose_cases,
    kind_of,
    matching,
    says_outright,
    words_of,
)
from xlgirder.schedule.columns import MOMENTS, SHEARS
from xlgirder.schedule.unread import rows_outside
from xlgirder.tables.headers import bare_name
from xlgirder.tables.records import Records
from xlgirder.tables.table import remedy, text_of

_TO_FACTOR = re.compile(
    rf"(?i)\b(?:multiply\b.*|(?:increase|factor|add [\d.]+ ?% to)(?: all| the)*) {LOAD}\b(?! by 0[.,])|"
    rf"\b{LOAD}\b.*\b(?:(?<!not )(?<!may )(?<!can )be (?:multiplied|factored|increased)|"
    r"multiplizieren|multiplier par)|"
    rf"\bapply\b.*(?:load factor|factor.*\b{LOAD}\b)|(?:load factor|γ_?f|gamma_?f).*\bto be applied"
)
_A_FACTOR = re.compile(r"(?i)(?:load factor|γ_?f|gamma_?f)\W{1,3}1[.,]\d+")
#: A distributed load, which marks a line above the table as the derivation of its loads.
_A_LOADING = re.compile(r"(?i)\d ?(?:kn/m|kpa|psf|[kp]lf|k/ft)")
#: The headers of columns that name each row's kind of load, and of those that may remark on it.
_KINDS = re.compile(r"(?i)(load(ing)?|case) ?(type|basis)|limit ?state|^(basis|ls|l/c|loading)$")
_REMARKS = re.compile(r"(?i)note|remark|comment|load")
#: A remark is parsed only if it has one of these words, which saves time in a long column.
_MAY_SAY = re.compile("factor|sls|els|servic|char|working|only|load")
#: A gamma_m this large is a working-stress safety factor, which covers the loads too.
_WHOLE_FACTOR = 1.5
_UNFACTORED = (Kind.SERVICE, Kind.ACTION)
_MEND = "Give the whole factored design loads, and then delete that text from the table."


def _told(text: str, is_label: bool) -> Kind:
    """Return the kind of load, such as DESIGN or SERVICE, that one cell's text states, or UNKNOWN.

    `is_label` is true for a column of load types, and false for a column of remarks. "Traffic" under "Load type" is
    not taken as a single unfactored action, since it may describe a design load.
    """
    kind = kind_of(text, is_title=not is_label)
    if kind is Kind.ACTION and is_label:
        return kind_of(f"{text.lower().removesuffix(' load')} load only", True)
    is_weak = kind is Kind.DESIGN and (not is_label or "comb" in text.lower())
    return Kind.UNKNOWN if is_weak or (kind is Kind.ASD and not is_label) else kind


def _labels(records: Records) -> tuple[list[str], dict[str, Kind]]:
    """Return a list with a name for each row's loads, and a dict from name to the kind of load that the table states.

    The name is the row's load case. If a column of load types or remarks says what kind of load the row has, that
    cell is added, as in "LC2 'Limit state: SLS'". Only such names are in the dict.
    """
    names = records.texts("case")
    told: dict[str, Kind] = {}
    for heading in records.others:
        is_label = bool(_KINDS.search(heading.text))
        cells = records.cells(heading) if is_label or _REMARKS.search(heading.text) else ()
        texts = [cell for cell in set(cells) if isinstance(cell, str)]
        likely = texts if is_label else [text for text in texts if _MAY_SAY.search(text.lower())]
        kinds: dict[object, Kind] = {cell: _told(text_of(cell), is_label) for cell in likely}
        if kinds:
            for at, cell in enumerate(cells):
                if (
                    kinds.get(cell, Kind.UNKNOWN) is not Kind.UNKNOWN
                    and told.get(names[at], Kind.DESIGN) is Kind.DESIGN
                ):
                    names[at] = f"{names[at]} '{heading.text}: {text_of(cell)}'".strip()
                    told[names[at]] = kinds[cell]
    return names, told


def drop_cases(records: Records, ids: Sequence[str], wanted: Collection[str]) -> None:
    """Remove the rows whose load case is a mode shape, or is not among the names `wanted` that --cases gives, if any.

    `ids` has each row's panel. A panel never loses all its rows: if --cases matches none of its cases, its rows
    become errors.
    """
    if not wanted and not records.has("case"):
        return
    cases, (names, told) = records.texts("case"), _labels(records)
    unwanted = set(cases).difference(matching(cases, wanted)) if wanted else set()
    modes = {name for name in set(names) if told.get(name, kind_of(name)) is Kind.MODE}
    dropped = (
        {at for at, name in enumerate(names) if name in modes or cases[at] in unwanted}
        if modes or unwanted
        else ()
    )
    if not dropped:
        return
    left = {mark for at, mark in enumerate(ids) if at not in dropped}
    for at in dropped:
        if ids[at] not in left and cases[at] in unwanted:
            records.report(
                at,
                "case",
                f"--cases chooses no design case of the panel {ids[at]}. Add one of its load cases to --cases.",
            )
    dropped = {at for at in dropped if ids[at] in left}
    if dropped:
        listed = list(dict.fromkeys(cases[at] for at in sorted(dropped)))
        why = "mode shapes"
        if unwanted:
            why = "mode shapes or not chosen" if modes else "not chosen"
        records.notes.append(
            f"Cases left out, as {why}: {', '.join(listed[:20])}{'…' if listed[20:] else '.'}"
        )
        records.left_out |= {records.indexes[at] for at in dropped}
        records.keep([at for at in range(len(records)) if at not in dropped])


class Basis:
    """Checks that a table's loads are factored design loads.

    `question_titles` raises InputError if a title says that they are not. `question_rows` makes an error of each
    panel that has no design combination among its load cases.
    """

    def __init__(
        self, records: Records, methods: Sequence[Method | None], entries: Mapping[str, list[Entry]]
    ) -> None:
        self._records, self._methods, self._entries = records, methods, entries
        self._loads = [h for name, h in records.headings.items() if name in (*SHEARS, *MOMENTS)]
        #: Whether a method in use has the option design=ASD.
        self.has_asd = any(method and "design" in method.inputs for method in set(methods))

    def takes_service_loads(self, at: int) -> bool:
        """Return whether the row `at` may be checked under service (unfactored) load combinations.

        It may if it has design=ASD, or a partial factor gamma_m of 1.5 or more, or uses the method plate-buckling.
        """
        method = self._methods[at]
        if not method or method.name == "plate-buckling":
            return True
        names = (name for name in ("design", "gamma_m") if name in method.inputs and name in self._entries)
        values = (self._entries[name][at] for name in names)
        return any(x >= _WHOLE_FACTOR if isinstance(x, float) else str(x).upper() == "ASD" for x in values)

    def _accepts(self, kind: Kind, at: int) -> bool:
        method = self._methods[at]
        if kind in (Kind.ACTION, Kind.MODE):
            return not method or method.name == "plate-buckling"
        return kind in (Kind.DESIGN, Kind.UNKNOWN) or self.takes_service_loads(at)

    def _lines(self) -> list[tuple[int, str]]:
        """Return the row number and text of each title and footnote.

        Headings over columns that are not read, such as an ignored service load, are left out.
        """
        records = self._records
        apart = {
            h.group for h in (*records.others, *records.set_aside) if h.group and records.holds_numbers(h)
        }
        return [
            (n, " ".join(text for text in texts if text not in apart)) for n, texts in rows_outside(records)
        ]

    def _about_all(self, lines: list[tuple[int, str]]) -> Iterator[tuple[int | None, str]]:
        """Yield the row number and text of each title, note, comment or sheet name that may describe all the loads.

        `lines` are the titles and footnotes. Those that are only working towards the factored loads, such as a list
        of dead and live loads above the table, are skipped.
        """
        records = self._records
        last_row = records.row_numbers[-1]
        factored = max(
            (n for n, text in lines if n < last_row and kind_of(text, True) is Kind.DESIGN), default=0
        )
        for (number, text), (below, following) in pairwise([*lines, (0, "")]):
            is_working = number < factored or (below == number + 1 and _A_LOADING.search(following))
            is_among_cases = records.header_number < factored and number < last_row
            if says_outright(text) or not (is_working or is_among_cases):
                yield number, text
            elif not is_among_cases and kind_of(text, True) in _UNFACTORED:
                records.notes.append(
                    f"'{text[:100]}' in row {number} speaks of unfactored loads, and is taken to be about other loads "
                    "than those in the table."
                )
        if not factored:
            yield None, records.table.sheet or ""
        columns = {None, *(heading.at for heading in self._loads)}
        yield from ((a.row, a.text.strip()) for a in records.table.asides if a.column in columns)

    def _said(self, lines: list[tuple[int, str]]) -> Iterator[tuple[int | None, str, Kind]]:
        """Yield the row number, text and kind of load for each title, note or header that may describe the loads.

        The kind is, for example, DESIGN or SERVICE. It is UNKNOWN if the text does not say.
        """
        for row, text in self._about_all(lines):
            if (kind := kind_of(text, True)) is not Kind.ASD:
                yield row, text, kind
        for heading in self._loads:
            for kind in (kind_of(heading.group), kind_of(heading.group, True)):
                yield self._records.header_number, heading.group, kind
            # A header that the user has mapped may still say ASD or SLS. Va and Ma are AISC's symbols for ASD.
            if heading.renamed:
                for word in words_of(heading.text):
                    yield (
                        self._records.header_number,
                        heading.text,
                        kind_of(word) if len(word) > 1 else Kind.UNKNOWN,
                    )
            if self.has_asd and re.fullmatch("[VM]_?a", bare_name(heading.text)):
                yield self._records.header_number, heading.text, Kind.ASD

    def question_titles(self) -> None:
        """Raise InputError if a title, heading, footnote, comment or sheet name says that the loads are unfactored.

        Service loads are accepted if every row's method takes them, as with ASD. An instruction such as "Multiply the
        loads by 1.5" is refused too. A title such as "Load factor = 1.5" only gets a note, which says that the loads
        must include the factor.
        """
        records, lines = self._records, self._lines()
        asd = remedy("Add a column design, with ASD or LRFD", "--set design=ASD")
        for row, line in lines:
            place = f"{records.table.place(row)}: '{line}'"
            if self.has_asd and "design" not in self._entries and kind_of(line, True) is Kind.ASD:
                raise InputError(f"{place} speaks of ASD, and the loads would be checked by LRFD. {asd}")
            if _TO_FACTOR.search(line) and not re.search(r"(?i)\bdo not\b", line):
                raise InputError(f"{place} asks for a factor on the loads, and none is applied. {_MEND}")
            if self._loads and (factor := _A_FACTOR.search(line)):
                records.notes.append(f"'{factor[0]}' in row {row} is not applied: the loads must include it.")
        if self._loads:
            for number, text, kind in self._said(lines):
                if kind not in (Kind.DESIGN, Kind.UNKNOWN) and not all(
                    self._accepts(kind, at) for at in range(len(records))
                ):
                    fault = (
                        f"'{text[:100]}' says that the loads are not design loads, and no "
                        f"factor is applied. {_MEND}"
                    )
                    if self.has_asd and kind in (Kind.ASD, Kind.SERVICE):
                        fault += " " + remedy(
                            "For service loads, add a column design that says ASD", "--set design=ASD"
                        )
                    raise InputError(f"{records.table.place(number)}: {fault}")

    def question_rows(self, ids: Sequence[str]) -> dict[int, Choice]:
        """Make an error of each panel that has no design combination among its load cases. `ids` has each row's panel.

        Return a dict for the other panels' rows that are not design combinations, such as Dead or SLS. It maps the
        row's index to its panel's `Choice`, which lists the cases that are kept and left out.
        """
        records = self._records
        names, told = _labels(records) if self._loads else ([], {})
        if not any(names):
            return {}
        names = (
            [name or f"row {number}" for name, number in zip(names, records.row_numbers, strict=True)]
            if "" in names
            else names
        )
        # With no cases to join them, a panel's ultimate and service rows may have different ids.
        if not choose_cases(dict.fromkeys(names), told=told).left_out or (
            not records.has("case") and Kind.DESIGN in told.values()
        ):
            return {}
        panels: dict[tuple[str, bool], list[int]] = {}
        for at, mark in enumerate(ids):
            if not self._accepts(Kind.ACTION, at):
                panels.setdefault((mark, self.takes_service_loads(at)), []).append(at)
        choose = cache(lambda cases, service: choose_cases(cases, service, told))
        choices = [
            (rows, choose(tuple(names[at] for at in rows), service)) for (_, service), rows in panels.items()
        ]
        # A name that was left out of one panel is not trusted in another panel either, even as its only case.
        doubted = {name for _, one in choices for name, kind in one.left_out.items() if kind is Kind.UNKNOWN}
        left_out: dict[int, Choice] = {}
        for rows, choice in choices:
            if doubted.issuperset(choice.kept):
                choice = Choice([], choice.left_out | dict.fromkeys(choice.kept, Kind.UNKNOWN))
                fault = f"{records.place(rows[0], 'case')}: {choice.refusal(self.has_asd)}"
                for at in rows:
                    records.problems.setdefault(at, []).append(fault)
            else:
                left_out |= {at: choice for at in rows if names[at] in choice.left_out}
        return left_out
