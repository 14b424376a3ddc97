"""Finding unread columns and lines of text that may be inputs.

A header or text is suspected if it has an input's unit, symbol or name, or one of an option's words. Each suspect
gives a `Rival`, which is another way to read the table. `verdicts` checks the rows again that way, and asks the
user if a PASS would become a FAIL.
"""

import math
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from difflib import SequenceMatcher

from xlgirder.calc import Method
from xlgirder.calc.declare import is_load
from xlgirder.calc.entries import Entry
from xlgirder.calc.inputs import fold
from xlgirder.calc.units import INCH, KSI, System
from xlgirder.errors import InputError
from xlgirder.remedies import either
from xlgirder.schedule.cases import Kind, kind_of, words_of
from xlgirder.schedule.columns import MOMENTS, SHEARS, columns, inputs, vocabulary
from xlgirder.schedule.doubts import Rival, in_larger_unit
from xlgirder.schedule.grades import find_grade
from xlgirder.schedule.section_text import has_plate, read_plates
from xlgirder.schedule.unread import label, rows_outside
from xlgirder.tables.headers import bare_name, key
from xlgirder.tables.layout import Heading
from xlgirder.tables.records import Records
from xlgirder.tables.table import remedy, text_of
from xlgirder.tables.units import NO_UNIT, Unit, find_unit

#: The words and symbols that mark a resistance or another result, which shares its unit and name with an input.
_RESULT = re.compile(
    r"resist|capacit|allow|permis|limit|util|availab|ratio\b|margin|reserve|plastic|elastic|critical|nominal|cracking|"
    r"inertia|\barea|modulus|weight|\bwt\b|\bmass|gewicht|(?<!yield )(stress|sigma|tau\b)|buckling$|"
    r"^(?!required|.*yield).*strength(?! i|.*(shear|moment))|"
    r"(?<!at )(position|location|case|comb\w*|\blc|\bno|count|arm)$|"
    r"\b(r[dk]|ult|cr|cap|phi\w*|[φϕστ]\w*|[vm]\w{0,3}(rd|rk|ult|cr|cap)|[vm] ?(n|p|pl|el)|vtf|mc[xy]|pv)\b"
)
#: Other parts of a structure, whose sizes, grades and forces are not the girder's.
_ANOTHER_PART = re.compile(
    r"(?i)stiff|steife|raidisseur|\b(bolt|stud|weld|brac|cleat|pack|shim|splice|bearing|gusset|secondary|column|"
    r"cross|diaphragm|pile|slab|deck|(end|base|cap|sole|fin) ?plate)"
)
#: What may follow V or M in a symbol. Max, May and Var are words.
_SUBSCRIPT = r"(?!a[a-z])(?:\d(?!\d)|22|33|[xyzuafrd*]|[Ee]d|[Ss]d|max|min|[US]LS|[us]ls|star|[DL]L|tot){0,2}(?![^\W_])"
_LOADS = {
    "V_Ed": rf"(?<![^\W_])(?:V|SF|F[vz]){_SUBSCRIPT}|^(?:Q{_SUBSCRIPT}|v_)|(?i:shear|querkraft|tranchant|cortante)",
    "M_Ed": rf"(?<![^\W_])B?M{_SUBSCRIPT}|^m_|(?i:moment|bending|hogging|sagging)",
}
_ANY_LOAD = re.compile(
    r"(design|uls|ultimate|factored|applied|max|value|load|force|action|effect|demand|s| )+"
)
#: Headers that suggest an input, but are too vague for the column to be read as that input.
_HINTS = {
    "Lb": r"un(supported|braced|restrained)|(effective|buckling|segment) length|\bltb\b|^l ?(e|u|eff|cr)$|"
    r"restraint (length|spac|cent|dist)|brac(e|ing) (spac|cent)|between (restraints|braces)|kipplänge",
    "zg": r"load (level|height)|height of load",
    "gamma_m": r"^gamma|^γ|^fos$|(safety|material|partial) factor|factor of safety",
    "fy": r"yield",
}
_ON_THE_LOADS = re.compile(r"(load|impact|dynamic) factor|multiplier|^(gamma|γ) ?[fgq]$")
_HOGS = re.compile("hog|neg|sup|pier")
_GRADE = re.compile(r"\b(?:S ?[234]\d\d|A36)(?!\d)")
_A_REFERENCE = re.compile(r"(?i)draw|dwg|drg|sheet|job|road|route")
_DESTABILISING = re.compile(r"(?i)(?<!non-)(?<!non )(?<!not )(?<!no )\bde-?stab")
_CODE = re.compile(r"(?P<en1993>en1993|ec3)|(?P<en1999>en1999|ec9)|(?P<aisc>aisc)|(?P<aashto>aashto)")
#: A name and its value. A partial factor is often written with no sign between them.
_ASSIGNED = re.compile(r"([^\W\d][\w,]*(?: [\w()]+){0,3}) ?[=:] ?(-?\d+(?:[.,]\d+)*(?: ?[A-Za-z][\w/²-]*)?)")
_BARE_FACTOR = re.compile(r"(?i)((?:γ|gamma)[ _]?M[01]?) (?=1[.,]\d)")
#: What a cell must hold to be worth a closer look: words alone, a plate, a value, or a grade or a code's name.
_TELLING = re.compile(
    r"^\D+$|\d\W{0,2}[xX×*] ?\d|[=:γ]|gamma|stab|\b(?:[SAM] ?\d\d|E[NCnc] ?\d|A[IAia][Ss]|G[Rr]|HPS)"
)
_ASIDE = 'If it has no bearing on the check, add "(ignore)" to its header.'


def is_result(text: str) -> bool:
    """Return whether a header names a resistance or another result."""
    return bool(_RESULT.search(" ".join(words_of(text))) or re.search(r"\w/[VMφ]", text))


def _is_misspelt(written: str, name: str) -> bool:
    alike = len(name) > 4 and written[:1] == name[0] and abs(len(written) - len(name)) < 2
    return alike and SequenceMatcher(None, written, name).ratio() >= 0.8


def _beside_the_name(header: str, name: str) -> str | None:
    """Return the rest of a header's words if the header mentions the input `name`, and otherwise None.

    For example, for the input tw, "Corroded tw" leaves the word "corroded". A header that is only a misspelling of
    the name gives "".
    """
    words = " ".join(words_of(header))
    names = [name, *(alias for alias in columns()[name].aliases if " " in alias)]
    patterns = [rf"\b{own}\b" for each in names if len(own := " ".join(words_of(each))) > 1]
    if hint := _HINTS.get(name.rstrip("01")):
        patterns.append(hint)
    if patterns and (found := re.search("|".join(patterns), words)):
        return words.replace(found[0], " ")
    is_close = any(_is_misspelt(key(header), key(each)) for each in names)
    return "" if is_close or (name == "a" and re.match(r"a(\d|[_ ]m|[_ ]\d)", header)) else None


class Evidence:
    """Finds the unread columns and lines of text in a table that may be inputs, and the values that they would give.

    `entries` has each input's value in each row, `systems` has each row's units, and `methods` are the methods in
    use. `supplied` names the inputs that do not come from the table, and `known` names the columns that the table may
    have.
    """

    def __init__(
        self,
        records: Records,
        entries: Mapping[str, list[Entry]],
        systems: Sequence[System],
        methods: Collection[Method],
        supplied: Collection[str],
        known: Collection[str],
        sagging: int,
    ) -> None:
        self._records, self._entries, self._systems, self._sagging = records, entries, systems, sagging
        self._methods = [method.name for method in methods]
        self._is_for_steel = any("steel" in method.materials for method in methods)
        self._inputs = {n: one for method in methods for n, one in method.inputs.items() if n not in supplied}
        #: The headers for loads, such as V_max, that the table does not use yet.
        self._free = [name for name in (*SHEARS, *MOMENTS) if name in known and not records.has(name)]

    def rivals(self, rule: str) -> Iterator[Rival]:
        """Yield another way to read the table, as a `Rival`, for each unread column or text that may be an input.

        `rule` is the standard that gives a grade's yield stress: "EN1993" or "EN10025".
        """
        records = self._records
        suspects = [(heading, names) for heading in records.others if (names := self._meanings(heading))]
        # Of two shears or two moments, the greater is offered its place first: it must not be missed.
        for heading, names in sorted(suspects, key=lambda suspect: -(records.greatest(suspect[0]) or 0)):
            yield from self._from_numbers(heading, names)
        for heading in records.others:
            yield from self._from_words(heading, rule)
        yield from self._from_grade_columns(rule)
        for number, cells in rows_outside(records):
            texts = [text.rstrip(" =:") for text in cells if text != "="]
            line = "".join(f"{'=' if text[:1].isdigit() else '; '}{text}" for text in texts).lstrip("=; ")
            yield from self._from_prose(records.table.place(number), line, range(len(records)), rule)

    def _place(self, heading: Heading) -> str:
        return f"{self._records.table.place(self._records.header_number, heading.at)}: '{label(heading)}'"

    def _unit(self, heading: Heading) -> Unit | None:
        unit = heading.unit or next(iter(self._records.cell_units(heading)), None)
        return None if unit == NO_UNIT else unit

    def _own(self, name: str) -> Heading | None:
        """Return the heading of the column that is already read as the input `name`, or None.

        For a shear or a moment, an envelope column counts too.
        """
        names = next((loads for loads in (SHEARS, MOMENTS) if name in loads), (name,))
        return next(filter(None, map(self._records.heading, names)), None)

    def _meanings(self, heading: Heading) -> list[str]:
        """Return the names of the inputs that an unrecognised column may hold, judged by its header and unit.

        For example, "Corroded tw" gives ["tw"]. The name "factor" stands for a factor on the loads.
        """
        header, unit = bare_name(heading.text), self._unit(heading)
        found, words = [], " ".join(words_of(header))
        for name in (*self._inputs, "fy"):
            column = columns()[name]
            # The m of "gama_m" is not metres, nor is the tf of "Corroded tf" a ton.
            has_no_unit = re.split("[ _]", heading.text)[-1] == name.split("_")[-1]
            is_unlike = unit and unit.kind != column.units[0].kind and not has_no_unit
            if column.unit is None or is_load(name) or is_unlike or "/" in header:
                continue
            rest = _beside_the_name(heading.text if has_no_unit else header, name)
            # What a code requires of a size is a result, and a spacing's limit is its greatest.
            limits = r"\b(req|min\b|max)" if name == "a" and "spacing" in words else r"\b(req|min\b)"
            rest = words if rest is None and unit and name == "fy" else rest
            if rest is not None and not (_ANOTHER_PART.search(rest) or re.search(limits, rest)):
                is_a_length_to_ship = name == "Lb" and "segment" in words and self._own(name)
                if not is_a_length_to_ship and not is_result(header if name == "fy" else rest):
                    found.append(name)
        if _ON_THE_LOADS.search(words):
            return ["factor"]
        if (
            found
            or is_result(header)
            or is_result(bare_name(heading.group))
            or "%" in heading.text
            or re.search("(?i)stud|bolt|weld", header)
        ):
            return found
        named = [name for name, pattern in _LOADS.items() if re.search(pattern, header)]
        named = named or [
            n for n, word in (("V_Ed", "shear"), ("M_Ed", "moment")) if _is_misspelt(words, word)
        ]
        if unit:
            # A ton is a weight, unless the header names a shear or the loads are in tons too.
            shear = self._own("V_Ed")
            is_a_weight = unit.equals(find_unit("t")) and not (
                named or _ANY_LOAD.fullmatch(words) or (shear and unit.equals(shear.unit))
            )
            return [n for n in _LOADS if columns()[n].units[0].kind == unit.kind and not is_a_weight]
        named = named or [name for name, pattern in _LOADS.items() if re.search(pattern, heading.group)]
        if (not heading.text and heading.at > 0) or "reaction" in words:
            return named or ([] if self._own("V_Ed") else ["V_Ed"])
        return named or (list(_LOADS) if _ANY_LOAD.fullmatch(words) else [])

    def _in_units(self, heading: Heading, name: str, numbers: Mapping[int, float]) -> dict[int, Entry]:
        """Return a dict from row index to an unrecognised column's number, converted as if it were the input `name`.

        The values are in each row's units. The dict is empty if no likely unit makes the numbers plausible for that
        input, unless the input is a load or the unbraced length.
        """
        column, own = columns()[name], self._own(name)
        stated = self._records.stated.get(column.units[0].kind)
        likely = [
            own.unit if own else None,
            stated[0] if stated else None,
            column.unit_for(self._systems[0] == "US"),
        ]
        if (written := self._unit(heading)) and written.kind == column.units[0].kind:
            likely = [written]
        greatest = max(map(abs, numbers.values()))
        if name == "Lb" and not self._unit(heading):
            return {at: in_larger_unit(x, self._systems[at]) for at, x in numbers.items()}
        fitting = (unit for unit in likely if unit and column.is_usual(greatest, unit))
        unit = next(fitting, likely[-1] if is_load(name) else None)
        sizes = {"SI": column.units[0].size, "US": column.units[1].size}
        return {at: x * unit.size / sizes[self._systems[at]] for at, x in numbers.items()} if unit else {}

    def _from_numbers(self, heading: Heading, names: list[str]) -> Iterator[Rival]:
        written = {at: x for at, x in enumerate(self._records.as_written(heading)) if x}
        numbers = {at: x for at, x in written.items() if not math.isnan(x)}
        place = self._place(heading)
        if len(numbers) < len(written):
            yield Rival(
                {}, f"{place} may be {names[0]}, and has a formula with no result.", _ASIDE, insists=True
            )
        if numbers:
            for name in names:
                doubt = f"{place} is not recognised, and may be {name}."
                if name == "factor":
                    changes: dict[str, dict[int, Entry]] = {
                        load: {at: x * self._given(load, at) for at, x in numbers.items() if 1 < x < 5}
                        for load in _LOADS
                    }
                    mend = f"Give the loads with that factor already applied. {_ASIDE}"
                    yield Rival(changes, f"{place} may be a factor on the loads.", mend)
                elif name in _LOADS:
                    yield self._as_load(heading, name, numbers, doubt)
                elif values := self._in_units(heading, name, numbers):
                    if name == "fy":
                        # A steel's strength is a round number, and not far below the girder's own.
                        step = (
                            1
                            if (self._unit(heading) or columns()[name].unit_for(self._systems[0] == "US")).us
                            else 5
                        )
                        if "y" not in heading.text.lower() and any(x % step for x in numbers.values()):
                            continue
                        values = {
                            at: x for at, x in values.items() if 2 * float(x or 0) > self._given("fyw", at)
                        }
                    changes = dict.fromkeys(("fyw", "fyf", "fyf_t") if name == "fy" else (name,), values)
                    yield Rival(changes, doubt, self._how_to_use(heading, name))

    def _given(self, name: str, at: int) -> float:
        entry = self._entries[name][at] if name in self._entries else None
        return entry if isinstance(entry, float) else 0.0

    def _as_load(self, heading: Heading, name: str, numbers: Mapping[int, float], doubt: str) -> Rival:
        """Return another reading of the table, as a `Rival`, that takes an unrecognised column as V_Ed or M_Ed.

        It changes only the rows where that load is greater than the present one, or would put the other of two
        unequal flanges in compression.
        """
        values = {at: float(x or 0) for at, x in self._in_units(heading, name, numbers).items()}
        words = " ".join(words_of(heading.text))
        if name == "M_Ed" and _HOGS.search(words):
            values = {at: -self._sagging * abs(x) for at, x in values.items()}
        # A moment of the other sign compresses the other flange.
        turned = [
            at
            for at, x in values.items()
            if name == "M_Ed" and x * (self._given(name, at) or self._sagging) < 0
        ]
        changes: dict[str, dict[int, Entry]] = {}
        for first in ("bf", "tf", "fyf"):
            rows = [at for at in turned if self._given(f"{first}_t", at)]
            if rows:
                for one, other in ((first, f"{first}_t"), (f"{first}_t", first)):
                    changes[one] = {at: self._given(other, at) for at in rows}
        swapped = {at for rows in changes.values() for at in rows}
        changes[name] = {
            at: x for at, x in values.items() if at in swapped or abs(x) > abs(self._given(name, at))
        }
        # A table that lacks this load would get a utilisation without it. Small numbers are loads only beside others.
        beside = self._own("M_Ed" if name == "V_Ed" else "V_Ed")
        greatest = max(map(abs, numbers.values()))
        is_sized = greatest >= 10 or ((self._records.greatest(beside) or 0) < 30 if beside else greatest > 1)
        insists = not self._own(name) and (is_sized or bool(self._unit(heading)))
        return Rival(changes, doubt, self._how_to_load(heading, name, words), insists=insists)

    def _how_to_load(self, heading: Heading, name: str, words: str) -> str:
        """Return advice for the user on which header to give an unrecognised column that may hold a shear or moment.

        If the table already has that load, an envelope header such as V_max is suggested, so that the greater load
        counts. If the column seems to be unfactored, the advice is to give the factored loads instead.
        """
        rest = re.sub(f"{_LOADS[name]}|(?i:force)", " ", heading.text)
        parts = {kind_of(word) for word in words_of(bare_name(rest))} | {kind_of(heading.group)}
        if parts & {Kind.ACTION, Kind.SERVICE}:
            return 'Give the whole factored design loads as V_Ed and M_Ed, and then add "(ignore)" to this header.'
        places: Sequence[str] = SHEARS
        if name != "V_Ed":
            places = ("M_hog", "M_min") if _HOGS.search(words) else MOMENTS[:3]
        free = next((place for place in places if place in self._free), None)
        is_named = re.search(_LOADS[name], f"{bare_name(heading.text)} {heading.group}")
        has_odd_unit = not heading.unit and re.search(r"\b(tons|kg|kp|mp|tn)m?\b", words)
        if not free or not (is_named or (heading.unit and name == "M_Ed")) or has_odd_unit:
            return f"Give it one of the headers {', '.join(places)}, with its unit in brackets. {_ASIDE}"
        self._free.remove(free)
        return self._how_to_use(heading, free)

    def _how_to_use(self, heading: Heading, name: str) -> str:
        if own := self._records.heading(name):
            return f"Put the correct values in '{own.text}'. {_ASIDE}"
        return remedy(f"Head it {name}", f'--column "{heading.text}={name}" to use it') + f" {_ASIDE}"

    def _rows_of(self, heading: Heading, telling: re.Pattern[str]) -> dict[str, list[int]]:
        """Return a dict from each text in a column that matches the pattern `telling` to the indexes of its rows."""
        cells = self._records.cells(heading)
        rows: dict[object, list[int]] = {
            c: [] for c in set(cells) if isinstance(c, str) and telling.search(c)
        }
        if rows:
            for at, cell in enumerate(cells):
                if cell in rows:
                    rows[cell].append(at)
        return {text_of(str(text)): found for text, found in sorted(rows.items(), key=lambda item: item[1])}

    def _from_words(self, heading: Heading, rule: str) -> Iterator[Rival]:
        """Yield another way to read the table, as a `Rival`, for each text in an unread column that may be an input.

        Such a text is one of an option's choices (such as ASD), a design code, a material, a plate's size, or a
        remark that gives a value.
        """
        place, header = self._place(heading), bare_name(heading.text)
        texts = self._rows_of(heading, _TELLING)
        for name, declared in self._inputs.items():
            is_named = bool(declared.choices) and _beside_the_name(header, name) is not None
            # Words such as "yes" and "max" could be about anything.
            choices = {fold(c): c for c in declared.choices if is_named or len(c) > 3 or c in ("ASD", "end")}
            if name == "zg" and _DESTABILISING.search(header):
                choices |= dict.fromkeys(("yes", "y", "true", "x"), "destabilising")
            elif name == "zg" and "load" in header.lower():
                choices |= dict.fromkeys(("top", "topflange"), "compression-flange")
            chosen = (
                {at: choices[fold(t)] for t in texts if fold(t) in choices for at in texts[t]}
                if choices
                else {}
            )
            if chosen:
                doubt = f"{place} is not recognised, and holds words of the option {name}."
                # Loads for ASD get no verdict by LRFD, even a FAIL.
                insists = "ASD" in chosen.values() and name not in self._entries
                yield Rival({name: dict(chosen)}, doubt, self._how_to_use(heading, name), insists=insists)
                texts = {text: rows for text, rows in texts.items() if fold(text) not in choices}
        if key(header) in ("code", "designcode", "standard") or _is_misspelt(key(header), "method"):
            codes = {found.lastgroup for text in texts if (found := _CODE.search(key(text)))}
            if codes.difference(self._methods) and not self._records.has("method"):
                doubt = f"{place} names a design code, and the method is {self._methods[0]}."
                yield Rival({}, doubt, self._how_to_use(heading, "method"), insists=True)
        is_aluminium = key(header).startswith("material") and any(fold(t).startswith("alumin") for t in texts)
        if is_aluminium and not {"material", "E"} & set(self._entries) and self._is_for_steel:
            doubt = f"{place} says aluminium, and the girder would be checked as steel."
            yield Rival({}, doubt, self._how_to_use(heading, "material"), insists=True)
        for text, rows in list(texts.items())[:2_000]:
            if len(text) < 30 and has_plate(text):
                yield from self._as_plate(heading, text, rows)
            where = self._records.table.place(self._records.row_numbers[rows[0]], heading.at)
            yield from self._from_prose(where, text, rows, rule, heading.text)

    def _as_plate(self, heading: Heading, text: str, rows: list[int]) -> Iterator[Rival]:
        """Yield another reading of the table, as a `Rival`, that takes an unread text such as 400x25 as a plate's size.

        The plate is the stiffener if the header says so. Otherwise it is the web if it is over 45 times as wide as it
        is thick, and else the flange. Nothing is yielded if the text seems to be about another part, such as a
        splice.
        """
        records, is_stiffener = self._records, key(heading.text).startswith("stiffener")
        wanted = columns()["flange"].unit_for(self._systems[rows[0]] == "US")
        try:
            sizes = read_plates(
                "flange", text, lambda x, unit: records.number(x, unit or heading.unit, wanted)
            )["top"]
        except InputError:
            return
        names = ("bt", "tp")
        if not is_stiffener:
            names = ("hw", "tw") if sizes[0] > 45 * sizes[1] else ("bf", "tf")
        is_elsewhere = self._own("bt") if is_stiffener else _ANOTHER_PART.search(heading.text)
        if not is_elsewhere and sizes[0] > 4 * sizes[1]:
            given = " and ".join(names)
            doubt = f"{self._place(heading)} is not recognised, and its {text} may be {given}."
            changes: dict[str, dict[int, Entry]] = {
                n: dict.fromkeys(rows, x) for n, x in zip(names, sizes, strict=True)
            }
            heads = (
                "Give the stiffener's width and thickness in the columns bt and tp"
                if is_stiffener
                else "Head it web, top_flange or bottom_flange"
            )
            yield Rival(changes, doubt, f"{heads}. {_ASIDE}")

    def _from_grade_columns(self, rule: str) -> Iterator[Rival]:
        """Yield another reading of the table, as a `Rival`, for each grade that is weaker than its row's yield stress.

        For example, a row has S275 and fy = 355. The other reading takes the yield stresses from all that row's
        grades.
        """
        found: list[tuple[str, Rival]] = []
        together: dict[str, dict[int, Entry]] = {}
        has_numbers = any(map(self._records.has, ("fy", "fyw", "fyf", "options")))
        if has_numbers:
            for name in ("grade", "material", "web_grade", "flange_grade"):
                heading = self._records.headings.get(name)
                if heading:
                    for text, rows in self._rows_of(heading, re.compile(".")).items():
                        found += [
                            (name, rival) for rival in self._from_grade(f"{name}: {text}", rows, rule, text)
                        ]
        for _, rival in found:
            for strength, values in rival.changes.items():
                together.setdefault(strength, {}).update(values)
        mend = "Correct the grade or the yield stress, or clear the yield stress to use the grade's."
        for name, rival in found:
            rows = rival.rows()
            changes = {n: {at: values[at] for at in rows if at in values} for n, values in together.items()}
            yield Rival(changes, rival.warning, mend, rival.warning, name)

    def _from_grade(self, text: str, rows: Sequence[int], rule: str, cell: str) -> Iterator[Rival]:
        """Yield another reading, as a `Rival`, that lowers the yield stress to that of the steel grade named in `cell`.

        It covers those of `rows` that use a higher stress, and nothing is yielded if there are none. `text` is the
        cell with its header, which may say whether the grade is for the web or the flanges.
        """
        grades = [grade for name in (cell, *_GRADE.findall(cell)) if (grade := find_grade(name, rule))]
        if not grades or _ANOTHER_PART.search(text) or _A_REFERENCE.search(text):
            return
        grade = max(grades, key=lambda grade: grade.stresses)
        plates = [("fyw", "tw")] if "web" in text.lower() else []
        plates += [("fyf", "tf")] if "flange" in text.lower() else []
        plates = plates or [("fyw", "tw"), ("fyf", "tf")]
        scales = {"SI": (1.0, 1.0), "US": (KSI, INCH)}
        # In a hybrid girder, one grade may be the weaker plate's.
        for name, _ in plates:
            limits = {system: 1.025 * grade.stresses[0] / scale[0] for system, scale in scales.items()}
            stresses = self._entries.get(name, ())
            rows = [
                at
                for at in rows
                if stresses and type(x := stresses[at]) is float and x > limits[self._systems[at]]
            ]
        changes: dict[str, dict[int, Entry]] = {}
        for name, plate in [*plates, *([("fyf_t", "tf_t")] if ("fyf", "tf") in plates else [])]:
            for at in rows:
                stress, length = scales[self._systems[at]]
                step = grade.step((self._given(plate, at) or self._given("tf", at)) * length)
                changes.setdefault(name, {})[at] = grade.stresses[min(step, len(grade.stresses) - 1)] / stress
        if changes:
            yield Rival(
                changes, "", "", f"The yield stress used is more than {grade.name} has, in '{text[:70]}'."
            )

    def _from_prose(
        self, place: str, text: str, rows: Sequence[int], rule: str, header: str = ""
    ) -> Iterator[Rival]:
        """Yield another reading of the table, as a `Rival`, for each input that a title, footnote or remark states.

        The text may name a steel grade, say that the load is destabilising, or give a value, as in "Lb = 6 m". The
        other reading applies that input to `rows`.
        """
        aside = _ASIDE if header else 'If it does not apply, add "(ignore)" to it.'
        for rival in self._from_grade(f"{header}: {text}" if header else text, rows, rule, text):
            yield rival._replace(
                doubt=f"{place}: {rival.warning}", remedy=f"Correct the grade or the yield stress. {aside}"
            )
        stated: list[tuple[str, str]] = [("zg", "destabilising")] if _DESTABILISING.search(text) else []
        for written, value in _ASSIGNED.findall(_BARE_FACTOR.sub(r"\1=", text)):
            words = written.split()
            match = next(
                filter(None, (vocabulary().match(" ".join(words[n:])) for n in range(len(words)))), None
            )
            if match and not match.loose and match.column.unit is not None:
                name = next(
                    (loads[0] for loads in (SHEARS, MOMENTS) if match.column.name in loads), match.column.name
                )
                if not (is_load(name) and is_result(written if len(words) > 1 else text)):
                    stated.append((name, value))
        for name, value in stated:
            if (
                name in self._inputs
                and name not in self._records.fixed
                and (entry := self._stated(name, value, rows[0]))
            ):
                mend = (
                    f"Give it a row, in the column {name}"
                    if name in self._entries
                    else f"Add a column {name}"
                )
                mend += either(f', or give --set "{name}={value}".', ".") if not is_load(name) else "."
                doubt = f"{place}: {name} = {value} stands outside the columns, so it is not used."
                yield Rival({name: dict.fromkeys(rows, entry)}, doubt, f"{mend} {aside}")

    def _stated(self, name: str, text: str, at: int) -> Entry:
        """Return the value that a note's `text`, such as "6 m", gives for the input `name`, in the units of row `at`.

        None means that the note can be ignored: the input is not a load and has a column in the table, or it is a
        load and the table already has one about as great.
        """
        if name in self._entries and not is_load(name):
            return None
        if text in inputs()[name].choices:
            return text
        try:
            value = self._records.number(text, None, columns()[name].unit_for(self._systems[at] == "US"))
        except InputError:
            # A word may follow the number, as in "1.25 throughout".
            number = re.match(r"\d+(\.\d+)?(?= [a-z]{2})", text)
            value = float(number[0]) if number else 0.0
        if name == "Lb" and text[-1].isdigit():
            return in_larger_unit(value, self._systems[at])
        greatest = max((abs(x) for x in self._entries.get(name, ()) if isinstance(x, float)), default=0)
        return value if abs(value) > 1.02 * greatest else None
