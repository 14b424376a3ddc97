"""Finding each plate's yield stress from a schedule's columns of yield stresses, grades or materials."""

from functools import lru_cache
from itertools import count
from typing import NamedTuple, cast

from xlgirder.calc import Method
from xlgirder.calc.inputs import fold
from xlgirder.calc.units import INCH, KSI, System
from xlgirder.schedule.grades import KNOWN, Grade, find_grade
from xlgirder.tables.records import Entry, Records

#: A strength, its plate's thickness, and the column of grades for that plate alone.
STRENGTHS = (("fyw", "tw", "web_grade"), ("fyf", "tf", "flange_grade"), ("fyf_t", "tf_t", "flange_grade"))


_PARTS = {"fyw": "web", "fyf": "flange", "fyf_t": "tension flange", "fys": "stiffener"}
#: The table that a grade's yield stress comes from, and the words that state that stress and its thicknesses.
_Said = tuple[str, str]


class _Found(NamedTuple):
    """A plate's yield stress and the grade table that gave it, or else the column at fault and the error message."""

    value: Entry = None
    said: _Said | None = None
    problem: tuple[str | None, str] | None = None


def _notes(row: tuple[_Said | None, ...]) -> list[str]:
    steps: dict[str, list[str]] = {}
    for source, step in filter(None, row):
        steps.setdefault(source, []).append(step)
    return [f"{source}: {', '.join(parts)}." for source, parts in steps.items()]


@lru_cache(maxsize=256)
def _stated(strength: str, grade: Grade, step: int, us: bool) -> str:
    stress = f"{grade.stresses[step] / KSI:.4g} ksi" if us else f"{grade.stresses[step]:.4g} MPa"
    size, unit = (INCH, "in") if us else (1, "mm")
    above = f"{grade.thicknesses[step - 1] / size:.4g} < " if step else ""
    limit = f"{grade.thicknesses[step] / size:.4g} {unit}"
    return f"{_PARTS[strength]} {strength} = {stress} ({grade.name}, {above}t ≤ {limit})"


class Strengths:
    """Finds the yield stress of the web and of each flange, for every row of a schedule.

    The first of these columns that is filled counts: fyw or fyf, fy, web_grade or flange_grade, grade, and
    material. A value from --set comes before them all.
    """

    def __init__(
        self,
        records: Records,
        entries: dict[str, list[Entry]],
        systems: list[System],
        methods: list[Method | None],
        rule: str,
    ) -> None:
        self._records, self._entries, self._systems, self._rule = records, entries, systems, rule
        self._methods = methods
        self._blank: list[Entry] = [None] * len(records)
        self._sources: dict[str, list[Entry]] = {
            name: entries[name] for name in ("fyw", "fyf", "fyf_t") if name in entries
        }
        for name in filter(records.has, ("web_grade", "flange_grade", "grade")):
            self._sources[name] = [text or None for text in records.texts(name)]
        if "fy" in entries:
            self._sources["fy"] = entries.pop("fy")
        materials = entries.get("material", ())
        if grades := {text for text in set(materials) if find_grade(str(text), rule)}:
            self._sources["material"] = [text if text in grades else None for text in materials]
            entries["material"] = ["steel" if text in grades else text for text in materials]

    def resolve(self) -> dict[int, list[str]]:
        """Write each row's yield stresses of the web and flanges (fyw, fyf, fyf_t) into the schedule's entries.

        Return a dict from row index to the notes that say which yield stress each grade gave, and from which
        standard.
        """
        stated: list[list[_Said | None]] = []
        for strength, thickness, part in STRENGTHS:
            order = self._order(strength, part)
            if not order or (order == [strength] and str not in set(map(type, self._sources[strength]))):
                continue
            if strength in self._sources or strength != "fyf_t" or thickness in self._entries:
                found = self._column(strength, thickness, order)
                self._entries[strength] = [each.value for each in found]
                stated.append([each.said for each in found])
                if strength == "fyw" and "tp" in self._entries:
                    stated.append(self._lower_stiffeners(found, order))
        rows = list(zip(*stated, strict=True))
        notes = {row: _notes(row) for row in set(rows)}
        return {at: list(own) for at, row in enumerate(rows) if (own := notes[row])}

    def _lower_stiffeners(self, webs: list[_Found], order: list[str]) -> list[_Said | None]:
        """Fill in a blank stiffener yield stress, fys, from the web's grade if it comes out lower than the web's.

        That happens if the stiffener is in a thicker band of the grade. Return, for each row, the standard and the
        wording for a note on that yield stress, or None if fys was not set.
        """
        given = self._entries.get("fys", self._blank)
        stresses, stated = list(given), list[_Said | None]([None] * len(given))
        for at, (web, method) in enumerate(zip(webs, self._methods, strict=True)):
            if web.said and given[at] is None and method and "fys" in method.inputs:
                own = self._one(at, "fys", "tp", order)
                if own.problem:
                    self._records.report(at, *own.problem)
                elif own.said and cast(float, own.value) < cast(float, web.value):
                    stresses[at], stated[at] = own.value, own.said
        if any(stated):
            self._entries["fys"] = stresses
        return stated

    def _column(self, strength: str, plate: str, order: list[str]) -> list[_Found]:
        """Return one plate's yield stress in each row, with its source, and report each row whose grade is unusable.

        `strength` names the stress, such as fyw, and `plate` names the thickness, such as tw. `order` lists the
        columns that may give the stress, best first.
        """
        deciding = [self._entries.get(name, self._blank) for name in (plate, "tf", "material")]
        keys = list(
            zip(*map(self._sources.__getitem__, order), *deciding, self._systems, self._methods, strict=True)
        )
        known = {key: self._one(at, strength, plate, order) for key, at in dict(zip(keys, count())).items()}
        found = list(map(known.__getitem__, keys))
        if any(each.problem for each in known.values()):
            for at, each in enumerate(found):
                if each.problem:
                    self._records.report(at, *each.problem)
        return found

    def grades(self) -> dict[str, list[str]]:
        """Return a dict from fyw, fyf and fyf_t to a list of each row's stated grade for that plate, or "" if none."""
        found = {}
        for strength, _, part in STRENGTHS:
            sources = [self._sources[name] for name in self._order(strength, part)]
            texts = (
                [x for x in row if isinstance(x, str)] for row in zip(self._blank, *sources, strict=True)
            )
            found[strength] = [next((x for x in row if find_grade(x, self._rule)), "") for row in texts]
        return found

    def _order(self, strength: str, part: str) -> list[str]:
        names = dict.fromkeys((strength, strength.removesuffix("_t"), "fy", part, "grade", "material"))
        return sorted(filter(self._sources.__contains__, names), key=lambda n: n not in self._records.fixed)

    def _one(self, at: int, strength: str, plate: str, order: list[str]) -> _Found:
        source = next((name for name in order if self._sources[name][at] is not None), None)
        value = self._sources[source][at] if source else None
        thickness = self._entries.get(plate, self._blank)[at]
        if strength == "fyf_t":
            # The tension flange follows the other, unless its own thickness puts it on another step of a grade.
            if source != strength and (thickness is None or not isinstance(value, str)):
                return _Found()
            thickness = thickness or self._entries.get("tf", self._blank)[at]
        return (
            self._from_grade(at, source, value, strength, thickness)
            if isinstance(value, str)
            else _Found(value)
        )

    def _from_grade(self, at: int, source: str | None, text: str, strength: str, thickness: Entry) -> _Found:
        grade, us = find_grade(text, self._rule), self._systems[at] == "US"
        if not grade and source in ("fyw", "fyf", "fyf_t"):
            return _Found(text)  # From the options, for the method to read.
        if not grade:
            problem = (
                f"'{text}' is not a known grade. Give the yield stresses (fyw and fyf), or one of {KNOWN}."
            )
        elif fold(str(self._entries.get("material", self._blank)[at])) == "aluminium":
            problem = f"{text} is a steel, but the material is aluminium. Correct the grade or the material."
        elif (method := self._methods[at]) and "steel" not in method.materials:
            problem = (
                f"{text} is a steel, but {method.name} is for aluminium. Correct the grade or the method."
            )
        elif isinstance(thickness, str):
            problem = f"a grade needs the thickness in a column of its own. Give {strength} as a number."
        elif thickness is None:
            return _Found()
        elif (step := grade.step(thickness * (INCH if us else 1))) == len(grade.stresses):
            limit = f"{grade.source} gives {grade.name} up to {grade.thicknesses[-1]:g} mm thick"
            problem = f"{limit}, and this plate is thicker. Give {strength} as a number."
        else:
            stress = round(grade.stresses[step] / (KSI if us else 1), 12)
            return _Found(stress, (grade.source, _stated(strength, grade, step, us)))
        return _Found(problem=(source, problem))
