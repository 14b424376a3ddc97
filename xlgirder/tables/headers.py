"""Matching the headers of a user's table to known columns, and reading the units that they state."""

import math
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from xlgirder.errors import InputError
from xlgirder.tables.units import NO_UNIT, Unit, find_unit

IGNORE = "ignore"
_GREEK = {"γ": "gamma", "θ": "theta", "ν": "nu", "η": "eta", "σ": "sigma", "τ": "tau", "λ": "lambda"}
_SET_ASIDE = re.compile(r"[(\[]ignored?[)\]]", re.IGNORECASE)
_SIGNED = re.compile(r"(?<=\w) ?\(?([-+−⁺⁻])(?:ve)?\)?(?= ?[(\[]|$)")
_BRACKETED = re.compile(r"[(\[{<（【]([^()\[\]{}<>（）【】]*)[)\]}>）】]")


@dataclass(frozen=True)
class Column:
    """The description of a column that a table may have: its name, its unit and the headers that stand for it."""

    name: str
    unit: str | None = None
    """The unit of a column of numbers, such as "mm", or "" for a pure number. None for a column of text."""
    us_unit: str | None = None
    aliases: Sequence[str] = ()
    required: bool = False
    words: Sequence[str] = ()
    otherwise: "Column | None" = None
    """The column that this header stands for when its cells hold none of `words`."""
    usual: tuple[float, float] = (0.0, math.inf)
    """The range, in `unit`, of the column's greatest value in a real table. It shows which units are plausible."""
    spares: Sequence[str] = ()
    """For a load, the headers to suggest if the table gives that load twice, such as V_max and V_min."""
    text_of_sizes: bool = False
    """Whether each cell gives several lengths at once, as 400x25 does."""
    typical: bool = False
    """Whether to list this column in the message that no header was found."""
    is_label: bool = False
    """Whether the column only names a row or fills a title block, so that no result depends on it."""

    @property
    def units(self) -> tuple[Unit, Unit]:
        """The column's SI unit and its US unit. Both are `NO_UNIT` for text or a pure number."""
        si = find_unit(self.unit or "") or NO_UNIT
        return si, (find_unit(self.us_unit) if self.us_unit else None) or si

    def unit_for(self, us: bool) -> Unit:
        """Return the column's US unit if `us` is true, and otherwise its SI unit."""
        si_unit, us_unit = self.units
        return us_unit if us else si_unit

    def is_usual(self, greatest: float, unit: Unit, slack: float = 1.0) -> bool:
        """Return whether the column's `greatest` value is plausible if read in `unit`, by the range of real tables.

        `slack` widens the range by that factor at each end. Zero counts as plausible in any unit.
        """
        low, high = self.usual
        return not greatest or low / slack <= greatest * unit.size / self.units[0].size <= high * slack


class Match(NamedTuple):
    """The column that a header stands for, and the unit that the header states."""

    column: Column
    unit: Unit | None = None
    unknown: str = ""
    """Any text in the header's brackets that is not a unit."""
    loose: bool = False
    """Whether the header is a short symbol that is not spelt exactly as ours, such as A for a, or T_F for tf."""


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """Return a name without its case, spacing, accents and punctuation: "ved" for V_Ed, "V Ed" and "V,Ed"."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return "".join(_GREEK.get(c, c) for c in letters if c.isalnum() or c in "/*#%")


def _readings(header: str) -> Iterator[tuple[str, Unit | None]]:
    """Yield each way to split a header into a name and a unit, such as "hw" and metres for "hw (m)" or "hw_m".

    The unit is None where the whole header is taken as the name.
    """
    for found in _BRACKETED.finditer(header):
        if unit := find_unit(found[1]):
            yield header[: found.start()] + header[found.end() :], unit
            if not unit.ton:  # The t of "Thickness (t)" is a symbol.
                return
    yield header, None
    for gap in re.finditer(r"\s+in\s+(?=\S)|[\s_,/:-]+", header):
        rest = header[gap.end() :]
        if rest and (unit := find_unit(rest)) and not (gap[0] == "_" and rest.lower() in ("t", "tf")):
            yield header[: gap.start()], unit


def is_set_aside(header: str) -> bool:
    """Return whether the user has marked a column with "(ignore)"."""
    return bool(_SET_ASIDE.search(header))


def stated_unit(header: str) -> tuple[str, Unit | None]:
    """Split any header into its name and its unit, which is None if the header states no unit.

    "hw (m)" gives hw and metres. "Span M" has no unit, since a capital M after a word is the symbol for a moment.
    """
    if re.search(r"[a-z][ _]M$", header):
        return header, None
    return next((reading for reading in _readings(header) if reading[1]), (header, None))


def bare_name(header: str) -> str:
    """Return a header without its unit, or anything else in brackets."""
    return _BRACKETED.sub("", stated_unit(header)[0]).strip()


class Vocabulary:
    """Matches a user's headers to a list of known columns.

    `renames` holds the meanings that the user has given with --column, such as {"Depth": "hw (m)"}.
    """

    def __init__(self, columns: Sequence[Column], renames: Mapping[str, str] | None = None) -> None:
        self.columns = columns
        self._known: dict[str, Column] = {}
        self._names = {
            column.name: {key(name) for name in (column.name, *column.aliases)} for column in columns
        }
        self._known |= {key(alias): column for column in columns for alias in column.aliases}
        self._known |= {key(column.name): column for column in columns}
        self._exact = {column.name: column for column in columns}
        self.renames = {theirs: self._target(theirs, ours) for theirs, ours in (renames or {}).items()}

    def _target(self, theirs: str, ours: str) -> Match | None:
        return None if key(ours) in (IGNORE, "") else self.require(ours, f'--column "{theirs}={ours}"')

    def require(self, name: str, where: str) -> Match:
        """Return the known column, with any unit, that the user means by a `name` such as "hw (m)" on the command line.

        Raises InputError if there is no such column. The message starts with `where`, the option that the user typed.
        """
        match = self._own(name)
        if not match or match.unknown:
            near = self.nearest(name, 0.5)
            hint = f"Did you mean {near}?" if near else f"The columns are {', '.join(self._exact)}."
            raise InputError(f"{where}: '{name}' is not a column, or a column with a unit. {hint}")
        return match

    def nearest(self, header: str, likeness: float) -> str | None:
        """Return the name of the known column that is spelt most like `header`, or None if no column is close.

        `likeness` is the least similarity that counts, from 0 to 1.
        """
        names = {key(name): column.name for column in self.columns for name in (*column.aliases, column.name)}
        close = get_close_matches(key(stated_unit(header)[0]), names, 1, likeness)
        return names[close[0]] if close else None

    def _find(self, name: str) -> Column | None:
        """Return the known column that has this name or alias, or None.

        `name` is in lower case, without spaces or punctuation. It may be two names of the same column run together,
        as "Web depth, hw" gives "webdepthhw".
        """
        if name in self._known or not 6 < len(name) < 80:
            return self._known.get(name)
        for cut in range(1, len(name)):
            column = self._known.get(name[:cut])
            if column and name[:cut] != name[cut:] and name[cut:] in self._names[column.name]:
                return column
        return None

    def _matches(self, header: str) -> Iterator[Match]:
        signed = _SIGNED.sub(lambda sign: " pos" if sign[1] in "+⁺" else " neg", header)
        for name, unit in (*(_readings(signed) if signed != header else ()), *_readings(header)):
            name = name.strip()
            if column := self._exact.get(name) or self._find(key(name)):
                yield Match(
                    column, unit, loose=len(key(name)) < 4 and name not in (column.name, *column.aliases)
                )

    def _own(self, header: str) -> Match | None:
        """Return the known column that a header names, with the header's unit, or None, disregarding --column.

        A short symbol that is not spelt exactly as ours and has a unit of the wrong kind does not match: A (cm²) is
        not the spacing a, and Fy (kN) is not the yield stress fy.
        """
        matches = list(self._matches(header))
        for match in matches:
            if (
                match.unit in (None, NO_UNIT)
                or match.column.unit is None
                or match.unit.kind == match.column.units[0].kind
            ):
                return match
        if matches:
            return None if matches[0].loose else matches[0]
        column = self._find(key(_BRACKETED.sub("", header)))
        if column:
            return Match(column, None, "" if column.unit is None else ", ".join(_BRACKETED.findall(header)))
        return None

    def renamed(self, header: str) -> str | None:
        """Return the name under which the user has given this header a meaning with --column, or None if there is none.

        The header's unit may be left out of that name: with --column Depth=hw, the header "Depth (m)" gives "Depth".
        """
        if header in self.renames:
            return header
        for name in (header, _BRACKETED.sub("", header), stated_unit(header)[0]):
            for theirs in self.renames:
                if key(theirs) == key(name) != "":
                    return theirs
        return None

    def match(self, header: str, beside: Sequence[str] = ()) -> Match | None:
        """Return the known column that a header stands for, with any unit that the header states, or None.

        The user's --column is applied first. `beside` lists all the table's headers, so that --column d=hw does not
        also apply to D in a table that has both d and D.
        """
        theirs = self.renamed(header)
        if theirs is None or (theirs != header and theirs in beside):
            return None if is_set_aside(header) else self._own(header)
        target = self.renames[theirs]
        if target is None or target.unit or target.column.unit is None:
            return target
        unit = stated_unit(header)[1]
        if unit and unit.ton and target.column.units[0].kind == "length":
            return target
        return Match(target.column, unit, "" if unit else ", ".join(_BRACKETED.findall(header)))
