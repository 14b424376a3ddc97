"""Finding a schedule's loads that no method checks, such as axial force, torsion and reactions.

Unless it is negligible, each is named as not checked beside the verdict.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

import numpy as np

from xlgirder.calc.entries import Entry, Flags, Numbers
from xlgirder.calc.units import KN, KNM, MM, MPA, Unit
from xlgirder.schedule.cases import words_of
from xlgirder.schedule.columns import MOMENTS, SHEARS, UNCHECKED, columns
from xlgirder.schedule.evidence import is_result
from xlgirder.tables.headers import bare_name, key
from xlgirder.tables.layout import Heading
from xlgirder.tables.records import Records
from xlgirder.tables.units import NO_UNIT, unit_name

#: A force below this share of the squash load, or of the torque at first yield in uniform torsion, is not named.
NEGLIGIBLE = 0.005

_LEVEL = r"(max|min|[es]d|uls|[udf*])*"
_AXIAL = re.compile(rf".*(axial|normalforce|normalkraft|effortnormal).*|(max|min)?(nx?|p|fx){_LEVEL}")
_TORSION = re.compile(rf".*(torsion|torque).*|(max|min)?(t|mt){_LEVEL}")
_NOT_A_LOAD = re.compile(r"bolt|stud|resist|capac|stress|stiff|const|buckl|restr|check|ratio|util|rd$")
#: Each kind of unchecked load: its headers, its kind of unit, and the loads that the table must also have.
#: Without those, the column might be the shear or the moment itself.
_KINDS = (
    (r"\breactions?\b|\b(bearing|support) (load|force)|^r (ed|u)$|auflagerkraft", "force", [SHEARS]),
    (r"\b(point|patch|concentrated|wheel) (load|force)|^f ed$", "force", [SHEARS, MOMENTS]),
    (r"\b(minor|weak)( axis)? (bending|moment)|\blateral (bending|moment)", "moment", [MOMENTS]),
)
_IN_PLANE = re.compile(r"shear|\bv\b|moment|\bm\b|factor\b")
_VALUED = re.compile(r"(?P<what>.*?) ?(?P<name>'[^']*'|\S+) = (?P<value>-?\d[\d.e+-]*)(?P<unit>.*)")


def _which(heading: Heading, by_axis: bool) -> str | None:
    """Return "N_Ed" if a header names an axial force, "T_Ed" if it names a torsion, and otherwise None.

    A lower-case n is a count, and t is a thickness. A bare T is a torsion only if `by_axis` is true, which means
    that the table has headers such as V2 and M3.
    """
    written, kind = bare_name(heading.text), heading.unit.kind if heading.unit else None
    name = key(written)
    if _NOT_A_LOAD.search(name) or (len(name) < 3 and not written[:1].isupper()):
        return None
    if (_AXIAL.fullmatch(name) or re.match(r"N(_(?!st|[a-z]{6})|\d$)", written)) and kind in (None, "force"):
        return "N_Ed"
    thickness = name in ("t", "tf", "td", "tmax", "tmin") and not (by_axis and written == "T")
    may_be_a_moment = kind == "moment" or (kind is None and not thickness)
    return "T_Ed" if _TORSION.fullmatch(name) and may_be_a_moment else None


def claim_actions(records: Records) -> dict[str, str]:
    """Find the columns of axial force and torsion among the unrecognised columns, and mark them as read.

    Return a dict from each such column's name in `records` to "N_Ed" for an axial force or "T_Ed" for a torsion. A
    table may have several of each.
    """
    found = {name: name for name in UNCHECKED if records.has(name)}
    poisson = records.headings.get("nu")
    if (
        poisson
        and poisson.text[0] == "N"
        and not poisson.renamed
        and not 0 < (records.greatest(poisson) or 0) <= 0.5
    ):
        records.release("nu")  # It is N_u.
    by_axis = any(re.fullmatch("[VM][23]{1,2}|M[yz]", bare_name(h.text)) for h in records.layout.headings)
    for heading in list(records.others):
        if (name := _which(heading, by_axis)) and records.holds_numbers(heading):
            records.adopt(heading, columns()[name], own := f"{name} {heading.at}")
            found[own] = name
    return found


def _is_foreign(records: Records, heading: Heading) -> bool:
    words = " ".join(words_of(bare_name(heading.text)))
    return any(
        re.search(pattern, words)
        and (not heading.unit or heading.unit.kind in (kind, NO_UNIT.kind))
        and (kind == "moment" or not _IN_PLANE.search(words))
        and all(any(map(records.has, loads)) for loads in needed)
        for pattern, kind, needed in _KINDS
    )


def claim_foreign_loads(records: Records) -> dict[Heading, list[float | None]]:
    """Find the columns of reactions, point loads and minor-axis moments, which no method checks.

    Return a dict from each such column's heading to its numbers, unconverted. The column is no longer listed as
    unrecognised.
    """
    found = {}
    for heading in records.others:
        if _is_foreign(records, heading) and not is_result(bare_name(heading.text)):
            numbers = records.as_written(heading)
            if any(numbers) and not any(math.isnan(x) for x in numbers if x):
                found[heading] = numbers
    records.others = [heading for heading in records.others if heading not in found]
    return found


def _named_load(heading: Heading, value: float) -> str:
    """Return a load as text, such as "'Reaction' = 850 kN". It has a unit only if its header has."""
    name = re.sub("[;']", "", bare_name(heading.text))
    return f"'{name}' = {value:.6g} {unit_name(heading.unit) if heading.unit else ''}".strip()


def merged(texts: Iterable[str]) -> str:
    """Join several texts that list what was not checked into one such text, with its items separated by semicolons.

    Loads come first, each once with its greatest value. Checks that were left undone for want of an input come next,
    and then the rest.
    """
    return _merged(tuple(dict.fromkeys(texts)))


@lru_cache(maxsize=256)
def _merged(texts: tuple[str, ...]) -> str:
    parts = dict.fromkeys(part for text in texts for part in text.split("; ") if part)
    loads: dict[tuple[str, str], re.Match[str]] = {}
    for found in filter(None, map(_VALUED.fullmatch, list(parts))):
        held = loads.setdefault((found["name"], found["unit"]), found)
        loads[found["name"], found["unit"]] = max(held, found, key=lambda load: abs(float(load["value"])))
        del parts[found[0]]
        parts.pop(found["what"], None)
    others = sorted(parts, key=lambda part: "(give" not in part)
    return "; ".join([*(load[0] for load in loads.values()), *others])


def _label(name: str) -> tuple[str, Unit]:
    return ("axial force", KN) if name == "N_Ed" else ("torsion", KNM)


class Unchecked:
    """The loads in a schedule that no method checks, such as axial force, torsion and reactions.

    Call it with the indexes of some rows to get the texts that name those loads beside the verdict.
    """

    def __init__(
        self,
        actions: Iterable[tuple[str, Numbers]],
        entries: Mapping[str, list[Entry]],
        us: Flags,
        foreign: Mapping[Heading, list[float | None]],
    ) -> None:
        """Work out in which rows the axial force or torsion is large enough to be reported as not checked.

        `actions` has "N_Ed" or "T_Ed" with the values of each such column. `foreign` has the other unchecked loads,
        such as reactions, which are reported unless they are zero.
        """
        self._us, self._entries, self._foreign = us, entries, foreign
        #: N_Ed and T_Ed, where the table has them, in each row's own units.
        self.values: dict[str, Numbers] = {}
        for name, values in actions:
            held = self.values.setdefault(name, values)
            self.values[name] = np.where(np.isnan(held) | (np.abs(values) > np.abs(held)), values, held)
        self._matters = {
            name: np.abs(values) * self._factor(_label(name)[1]) > NEGLIGIBLE * self._capacity(name)
            for name, values in self.values.items()
        }

    def _factor(self, unit: Unit) -> Numbers:
        return np.where(self._us, unit.factor("US"), unit.factor("SI"))

    def _size(self, name: str, unit: Unit) -> Numbers:
        """Return each row's value of the input `name`: a size such as hw in mm, or a stress such as fyw in MPa.

        A blank for the tension flange takes the other flange's value. Any other blank counts as zero, which errs
        towards reporting a force as not checked.
        """
        given = [x if isinstance(x, float) else 0.0 for x in self._entries.get(name, [0.0])]
        sizes = np.array(given) * self._factor(unit)
        return np.where(sizes > 0, sizes, self._size(name[:-2], unit) if name.endswith("_t") else 0.0)

    def _capacity(self, name: str) -> Numbers:
        """Return each row's squash load in N for "N_Ed", or else its torque at first yield in Nmm."""
        plates = [
            (self._size(b, MM), self._size(t, MM), self._size(fy, MPA))
            for b, t, fy in (("hw", "tw", "fyw"), ("bf", "tf", "fyf"), ("bf_t", "tf_t", "fyf_t"))
        ]
        if name == "N_Ed":
            return np.array(sum(b * t * fy for b, t, fy in plates))
        thickest = np.max([t for _, t, _ in plates], axis=0).clip(1e-9)
        return np.array(sum(b * t**3 / 3 * fy / 3**0.5 for b, t, fy in plates) / thickest)

    def columns(self) -> dict[str, Sequence[Entry]]:
        """Return a dict from header to each row's value, for the loads that no method checks, such as axial force.

        The headers are such that the columns are recognised if they are written into a new schedule.
        """
        found: dict[str, Sequence[Entry]] = {name: values.tolist() for name, values in self.values.items()}
        for heading, column in self._foreign.items():
            unit = unit_name(heading.unit) if heading.unit else ""
            found[f"{bare_name(heading.text)} ({unit})" if unit else heading.text] = column
        return found

    def rows(self) -> list[int]:
        """Return the indexes of the rows with an unchecked load, such as an axial force, large enough to report."""
        rows = {at for matters in self._matters.values() for at in np.flatnonzero(matters).tolist()}
        return sorted(rows.union(at for column in self._foreign.values() for at, x in enumerate(column) if x))

    def __call__(self, rows: Iterable[int]) -> list[str]:
        """Return a text such as "axial force N_Ed = 850 kN" for each unchecked load in these rows.

        Each text has the load's greatest value. Negligible loads are left out.
        """
        found, rows = [], list(rows)
        for name, values in self.values.items():
            if large := [at for at in rows if self._matters[name][at]]:
                at = large[0] if len(large) == 1 else large[np.abs(values[large]).argmax()]
                words, unit = _label(name)
                found.append(
                    f"{words} {name} = {values[at]:.6g} {unit.label('US' if self._us[at] else 'SI')}"
                )
        for heading, column in self._foreign.items():
            if greatest := max((column[at] or 0.0 for at in rows), key=abs, default=0.0):
                found.append(_named_load(heading, greatest))
        return found
