"""Turning envelope columns, such as M_max and M_min, into load cases with one shear and one moment each."""

import math
from collections.abc import Iterable

import numpy as np

from xlgirder.calc.entries import Entry, Flags, Numbers
from xlgirder.schedule.columns import MOMENTS, SHEARS
from xlgirder.tables.records import Records


def _as_entries(values: Numbers) -> list[Entry]:
    return [None if math.isnan(value) else value for value in values.tolist()]


def _greatest(values: Numbers) -> tuple[Numbers, list[int]]:
    """Return each row's load of greatest magnitude, with its sign, and the index of the column that each comes from.

    `values` has one array for each of the schedule's columns of shear, or of moment, such as V_max and V_min.
    """
    which = np.nan_to_num(np.abs(values), nan=-1).argmax(axis=0)
    return values[which, np.arange(values.shape[1])], which.tolist()


class Envelopes:
    """Turns envelope columns, such as M_max and M_min, into load cases.

    The constructor duplicates each row of `records` that has moments of both signs. Each case takes the greatest
    shear with the greatest moment of one sign, as if they acted together. `sagging` is the sign, 1 or -1, of a
    moment that compresses the top flange.
    """

    def __init__(self, records: Records, sagging: int) -> None:
        self._records, self._sagging = records, sagging
        self._shears, self._moments = self._given(SHEARS), self._given(MOMENTS)
        #: For each row that was split in two, the sign of the moments that it takes. It is 0 for the other rows.
        self._sides = np.zeros(len(records))
        if len(self._moments) > 1:
            moments = self._signed(False)
            both = np.asarray((moments > 0).any(axis=0) & (moments < 0).any(axis=0))
            rows = np.repeat(np.arange(len(records)), np.where(both, 2, 1))
            self._sides = np.where(both[rows], np.where(np.diff(rows, prepend=-1), sagging, -sagging), 0)
            records.keep(rows.tolist())

    def _given(self, names: tuple[str, ...]) -> list[str]:
        """Return those of the column `names`, such as V_Ed, V_max and V_min, that the table has.

        The first name is V_Ed or M_Ed. If --set gives it a value, the file's columns of that load are dropped, with a
        note.
        """
        records = self._records
        if names[0] in records.fixed:
            for name in filter(records.headings.__contains__, names):
                records.replaced.setdefault(names[0], replaced := records.headings.pop(name))
                records.notes.append(
                    f"The value that is set for {names[0]} replaces the column '{replaced.text}'."
                )
        return list(filter(records.has, names))

    def _signed(self, us: bool | Flags) -> Numbers:
        """Return an array of signed moments for each of the table's moment columns, in US units where `us` is true.

        A value under M_sag is always made sagging, and one under M_hog hogging, whatever sign was typed.
        """
        signs = {"M_sag": self._sagging, "M_hog": -self._sagging}
        columns = [(name, self._records.numbers(name, us)) for name in self._moments]
        return np.array([signs[name] * np.abs(x) if name in signs else x for name, x in columns])

    def upside_down(self) -> Iterable[int]:
        """Return the indexes of the rows where M_min exceeds M_max, as when a hogging moment lacks its minus sign."""
        rows: list[int] = np.flatnonzero(
            self._records.numbers("M_min") > self._records.numbers("M_max")
        ).tolist()
        return rows

    def fold(self, entries: dict[str, list[Entry]], us: Flags, cases: list[str] | None) -> list[str] | None:
        """Set each row's V_Ed and M_Ed in `entries` to its greatest envelope values, and return the rows' case names.

        `cases` are the names so far. A row that was split into a sagging and a hogging case gets its moment's column
        added to its name, as in "ULS M_min". The result is None if `cases` is None and no row was split.
        """
        if self._shears not in ([], ["V_Ed"]):
            shears = np.array([self._records.numbers(name, us) for name in self._shears])
            entries["V_Ed"] = _as_entries(_greatest(shears)[0])
        if self._moments in ([], ["M_Ed"]):
            return cases
        moments = self._signed(us)
        greatest, which = _greatest(np.where(moments * self._sides < 0, np.nan, moments))
        entries["M_Ed"] = _as_entries(greatest)
        if not self._sides.any():
            return cases
        named = zip(cases or [""] * len(which), which, self._sides.tolist(), strict=True)
        return [
            case if case and not side else f"{case} {self._moments[n]}".strip() for case, n, side in named
        ]
