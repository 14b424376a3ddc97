"""Joining the members of an analysis model end to end, to find each row's position along the girder."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlgirder.calc import METRE
from xlgirder.calc.entries import Numbers
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.girder.inputs.exports.labels import Indexes, Labels, Line
from xlgirder.girder.inputs.exports.ordering import in_order, without_noise
from xlgirder.girder.inputs.exports.programs import Program
from xlgirder.remedies import either
from xlgirder.tables.headers import key
from xlgirder.tables.records import Records

_ITEM = re.compile(r"(.+?)(-)?(?:@(\d+\.?\d*|\.\d+))?")
_NUMBERED = re.compile(r"(.*?)(\d{1,6})")
#: Two forces that differ by less than this share of the greatest are equal, and a force below it is zero.
_ALIKE = 0.02


def _give_members(example: str) -> str:
    return either(f"with --members, as in --members {example}", f"under Members, as in {example}")


class Pick(NamedTuple):
    """A member that is part of the girder: its index in the table, whether it runs backwards, and any given length."""

    member: int
    turned: bool = False
    length: float | None = None


class Members:
    """The members of an analysis model that a table of forces lists, to be looked up by name or range of names.

    `labels` has, for each member, its group (such as its storey), its name and any second name.
    """

    def __init__(self, labels: Sequence[tuple[str, ...]]) -> None:
        plain = [name or alias or group for group, name, alias in labels]
        full = [
            f"{group}/{name}" if group else name for (group, _, _), name in zip(labels, plain, strict=True)
        ]
        times = Counter(plain), Counter(full)
        #: The shortest unique name of each member, for messages.
        self.names = [
            short if times[0][short] == 1 else long if times[1][long] == 1 else label[2] or long
            for short, long, label in zip(plain, full, labels, strict=True)
        ]
        self._shown = {name.casefold(): number for number, name in enumerate(self.names)}
        self._known: dict[str, list[int]] = {}
        for number, (name, label) in enumerate(zip(full, labels, strict=True)):
            for spelling in {key(name), *map(key, label)} - {""}:
                self._known.setdefault(spelling, []).append(number)

    def by_name(self) -> list[int]:
        """Return the members' indexes in the order of their names, in which B2 comes before B10."""
        padded = [re.sub(r"\d+", lambda digits: digits[0].zfill(9), name) for name in self.names]
        return sorted(range(len(padded)), key=padded.__getitem__)

    def listed(self, numbers: Sequence[int] | None = None) -> str:
        """Return the names of the members with these indexes, or of all the members, as text for a message."""
        names = self.names if numbers is None else [self.names[number] for number in numbers]
        return ", ".join(names) if len(names) <= 12 else f"{', '.join(names[:10])} … {names[-1]}"

    def _matches(self, name: str) -> list[int]:
        if name.casefold() in self._shown:
            return [self._shown[name.casefold()]]
        return self._known.get(key(name), [])

    def _one(self, name: str) -> int:
        found = self._matches(name)
        if len(found) != 1:
            fault = f"could be any of {self.listed(found)}" if found else f"is none of {self.listed()}"
            raise InputError(f"The member '{name}' {fault}. Type each member's name as it is in that list.")
        return found[0]

    def _range(self, first: str, last: str) -> list[int]:
        """Return the indexes of the members from the name `first` to the name `last`, in that order.

        B4 and B7 give those of B4, B5, B6 and B7 that the table has. Raises InputError if the two names differ in more
        than a final number, or if either is not in the table.
        """
        start, end = (_NUMBERED.fullmatch(name) for name in (first, last))
        if not start or not end or start[1] != end[1]:
            raise InputError(
                f"'{first}:{last}' is not a range of members. Its ends must differ only in a number."
            )
        low, high = sorted((int(start[2]), int(end[2])))
        width = min(len(start[2]), len(end[2]))
        between = (f"{start[1]}{number:0{width}}" for number in range(low + 1, high))
        inner = list(filter(self._matches, between))
        if int(start[2]) != low:
            inner.reverse()
        return list(map(self._one, dict.fromkeys([first, *inner, last])))

    def _read(self, item: str) -> list[Pick]:
        parts = _ITEM.fullmatch(item)
        if item.casefold() in self._shown or not parts:
            return [Pick(self._one(item))]
        if "," in item:
            return [pick for one in item.split(",") if one.strip() for pick in self._read(one.strip())]
        name, turned, length = parts.groups()
        if length and not float(length):
            raise InputError(f"'{item}' gives a member a length of zero. Give its real length after the @.")
        first, colon, last = name.partition(":")
        numbers = self._range(first, last) if colon and not self._matches(name) else [self._one(name)]
        return [Pick(number, bool(turned), float(length) if length else None) for number in numbers]

    def picked(self, items: Sequence[str]) -> list[Pick]:
        """Return the members that the user's `items` name, in order, each with its direction and any given length.

        An item is a name ("B3") or a range ("7:12"). A final - marks members that run backwards ("3-"), and @ gives
        each one's length ("1:8@2.5"). Raises InputError for an unknown or repeated name.
        """
        picks = [pick for item in items for pick in self._read(item.strip())]
        for number, times in Counter(pick.member for pick in picks).items():
            if times > 1:
                raise InputError(f"The member '{self.names[number]}' is named twice. Name each once.")
        return picks


class Joined:
    """Joins an analysis model's members end to end, to put each load case's rows in order along the girder.

    `forces` is a pair: the table's columns of shear, and its columns of moment. Call `arrange` before reading `x`.
    """

    def __init__(
        self,
        records: Records,
        labels: Labels,
        program: Program | None,
        lines: list[Line],
        stations: Numbers,
        forces: Sequence[Sequence[Numbers]],
        system: System,
    ) -> None:
        self._records, self._program, self._unit = records, program, METRE.label(system)
        self._V, self._M = forces
        names, self._member = labels.members()
        self._members = Members(names)
        self._by_parts = labels.has("part")
        stations, self._are_shares = labels.parts(system) if self._by_parts else (stations, False)
        self._stations = without_noise(stations)
        self.lines: list[Line] = []
        #: For each case whose rows had to be sorted, the first row at which its stations went back.
        self.sorted: dict[str, int] = {}
        self._put_in_order(lines, labels)
        #: Each row's position, and -1 where its shear changes sign because its member is turned.
        self.x, self.sign = self._stations, np.ones(len(records))
        #: Where one member meets the next.
        self.joints: list[float] = []
        #: Whether the stations of every member run from 0 to 1, as shares of its length would.
        self.may_be_shares = False
        self.explained: list[str] = []
        self.warnings: list[str] = []

    def _put_in_order(self, lines: list[Line], labels: Labels) -> None:
        x, forces = self._stations, [columns[0] for columns in (self._V, self._M) if columns]
        is_a_programs = bool(self._program) and labels.has("member")
        order = None
        if labels.has("side"):
            after = np.array([side.casefold() != "before" for side in labels.texts("side")])
            order = np.argsort(np.lexsort((after, x)))
        elif labels.has("order") and all(map(str.isdecimal, numbers := labels.texts("order"))):
            order = np.array(list(map(float, numbers)))
        for line in lines:
            if order is not None:
                places = np.unique([self._member[line.rows], order[line.rows]], axis=1, return_index=True)[1]
                line = line._replace(rows=line.rows[places]) if len(places) == len(line.rows) else line
            found, was_sorted = in_order(line, self._member, x, forces, is_a_programs)
            self.lines += found
            if was_sorted:
                back = np.argmax(x[line.rows][1:] < x[line.rows][:-1]) + 1
                self.sorted.setdefault(line.case, int(line.rows[back]))

    def arrange(self, wanted: Sequence[str], lengths: Numbers) -> None:
        """Join the members named in `wanted`, or else all, end to end to form the girder.

        This sets `x`, each row's position along the girder, and `joints`, the positions where members meet. `lengths`
        has the length of each row's member, or NaN where the table gives none.
        """
        count = len(self._members.names)
        if wanted and self._members.names == [""]:
            raise InputError(
                f"{self._records.table.place()}: members are named, but the table has no column of them. Head "
                "that column Member, or leave the members out."
            )
        rising = all((self.x[line.rows][1:] >= self.x[line.rows][:-1]).all() for line in self.lines)
        if not wanted and not self._by_parts and (count == 1 or (rising and not self._program)):
            self.may_be_shares = (self.x.min(), self.x.max()) == (0, 1)
            return
        are_mixed = any(np.count_nonzero(np.diff(self._member[line.rows])) >= count for line in self.lines)
        usual = self._members.by_name() if self.sorted or are_mixed else range(count)
        picks = self._members.picked(wanted) if wanted else list(map(Pick, usual))
        if len(picks) > 1 and self._program and self._program.parallel:
            raise InputError(
                f"{self._records.table.place()}: the girders {self._members.listed()} lie side by side. Name one "
                + _give_members(f'"{self._members.names[0]}"')
                + "."
            )
        self._order(picks)
        self._place(picks, lengths)
        self._names = [self._members.names[pick.member] for pick in picks]
        listed = self._members.listed([pick.member for pick in picks])
        if len(picks) < count:
            self.explained.append(f"Of the table's {count} members, these are used: {listed}.")
        elif count > 1:
            self.explained.append(f"The members are joined end to end in this order: {listed}.")

    def _order(self, picks: Sequence[Pick]) -> None:
        """Keep only the rows of the members in `picks`, and put each load case's rows in order along the girder.

        The rows of a member that runs backwards are reversed. Raises InputError if a case has rows for only some of
        these members.
        """
        rank, turned = np.full(len(self._members.names), -1), np.zeros(len(self._members.names), dtype=bool)
        for number, pick in enumerate(picks):
            rank[pick.member], turned[pick.member] = number, pick.turned
        self._rank, self.sign = rank[self._member], np.where(turned[self._member], -1.0, 1.0)
        lines = []
        for line in self.lines:
            rows = line.rows[self._rank[line.rows] >= 0]
            if len(rows):
                rows = rows[np.lexsort((np.arange(len(rows)) * self.sign[rows], self._rank[rows]))]
                if absent := set(range(len(picks))) - set(self._rank[rows].tolist()):
                    number = min(absent)
                    raise InputError(
                        f"{self._records.place(int(rows[0]))}: the case '{line.case}' has no rows for the member "
                        f"{self._members.names[picks[number].member]}. Give every case for every member."
                    )
                lines.append(line._replace(rows=rows))
        self.lines = lines

    def _place(self, picks: Sequence[Pick], lengths: Numbers) -> None:
        """Set each row's position along the girder, and those of the joints between members, by laying them end to end.

        Stations that are already measured along the whole girder are kept. Raises InputError if a member's length is
        unknown or conflicts with its stations.
        """
        used = np.flatnonzero(self._rank >= 0)
        rank, stations = self._rank[used], self._stations[used]
        first, last, sizes = (np.full(len(picks), x) for x in (np.inf, -np.inf, np.nan))
        np.minimum.at(first, rank, stations)
        np.maximum.at(last, rank, stations)
        np.fmax.at(sizes, rank, lengths[used])
        sizes = np.array([pick.length or size for pick, size in zip(picks, sizes.tolist(), strict=True)])
        shares = (first == 0) & (last == 1)
        if self._are_shares:
            if not shares.all():
                number = int(shares.argmin())
                raise InputError(
                    f"{self._records.table.place()}: the element {self._members.names[picks[number].member]} "
                    "lacks its part I or J, which is one of its ends. Export both ends of each element."
                )
            sizes = self._lengths_by_statics(picks, sizes)
        if (endless := np.isinf(last) & np.isnan(sizes)).any():
            number = int(endless.argmax())
            raise InputError(
                f"{self._records.table.place()}: the table does not say where the member "
                f"{self._members.names[picks[number].member]} ends. Add a column Length, or give the members with "
                f"their length in {self._unit} {_give_members('1@18 2@12.5')}."
            )
        stations, last = (
            np.where(np.isinf(stations), sizes[rank], stations),
            np.where(np.isinf(last), sizes, last),
        )
        given = ~np.isnan(sizes)
        self.may_be_shares = bool((shares & ~given).all())
        if not given.any() and (first[1:] >= last[:-1]).all() and not any(pick.turned for pick in picks):
            self.joints = last[:-1].tolist()  # The stations are already measured along the whole girder.
            return
        if (too_short := given & ~shares & (last > sizes * (1 + 1e-6))).any():
            number = int(too_short.argmax())
            raise InputError(
                f"The member {self._members.names[picks[number].member]} is given a length of {sizes[number]:g} "
                f"{self._unit}, but its stations run to {last[number]:g}. Correct the length."
            )
        if (first < 0).any() or (first[~given] > 0.25 * last[~given]).any():
            raise InputError(
                f"{self._records.table.place()}: the members' stations neither start from each one's own end, nor "
                "follow on from one member to the next. Name the members in their order, or correct the stations."
            )
        if (first[~given] > 0).any():
            self.warnings.append(
                "Some members' stations start clear of their ends, as with end offsets. Each such member is taken to "
                "have the same offset at its other end. Its exact length can be given after an @, as in B1@12.5."
            )
        scale = np.where(given & shares, sizes, 1.0)
        sizes = np.where(given, sizes, first + last)
        starts = np.concatenate([[0], np.cumsum(sizes)])
        along = stations * scale[rank]
        self.x = np.full(len(self._stations), np.nan)
        self.x[used] = (starts[rank] + np.where(self.sign[used] < 0, sizes[rank] - along, along)).round(9)
        self.joints = starts[1:-1].round(9).tolist()

    def _lengths_by_statics(self, picks: Sequence[Pick], given: Numbers) -> Numbers:
        """Return the length of each picked member, working out by statics any that is NaN in `given`.

        A member's length is its change in moment over its mean shear. Raises InputError if the intervals within a
        member do not agree on that length.
        """
        unknown, found = np.isnan(given), []
        if not unknown.any():
            return given
        for rows in (line.rows for line in self.lines if not line.step and self._V and self._M):
            V, M, shares = self._V[0][rows], self._M[0][rows], np.abs(np.diff(self._stations[rows]))
            mean = np.abs(V[1:] + V[:-1]) / 2
            sure = (np.diff(self._rank[rows]) == 0) & (shares > 0) & (shares <= 0.25)
            sure &= mean > _ALIKE / 4 * np.abs(V).max()
            found.append((self._rank[rows[1:]][sure], np.abs(np.diff(M))[sure] / (shares * mean)[sure]))
        rank, sizes = (np.concatenate(part) for part in zip(*found or [([], [])], strict=True))
        lengths = given.copy()
        for number in np.flatnonzero(unknown).tolist():
            own = sizes[rank == number]
            middle = float(np.median(own)) if len(own) > 1 else 0.0
            if not middle or np.mean(np.abs(own / middle - 1) < 0.005) < 0.7:
                raise InputError(
                    f"{self._records.table.place()}: the table gives no lengths, and the forces do not show that of "
                    f"the element {self._members.names[picks[number].member]}. Add a column Length, or give the "
                    f"elements with their length in {self._unit} {_give_members('1:8@2.5 9:12@3')}."
                )
            lengths[number] = round(middle, 3)
        self.warnings.append(
            "The table gives no lengths, so each element's length is found from its moments and shears. They add up "
            f"to {lengths.sum():.6g} {self._unit}."
        )
        return lengths

    def _at_joints(self, columns: Sequence[Numbers], signs: Numbers) -> tuple[Numbers, Numbers]:
        """Return two arrays by joint between members: the greatest jump in a force there, and its greatest size there.

        `columns` holds the shears or the moments, and `signs` is -1 for each row whose force must be reversed. Both
        results are taken over all load cases, as fractions of the greatest force anywhere.
        """
        steps, sizes, peak = np.zeros(len(self.joints)), np.zeros(len(self.joints)), 1e-9
        if not columns:
            return steps, sizes
        for rows in (line.rows for line in self.lines):
            before: Indexes = np.flatnonzero(np.diff(self._rank[rows]))
            values = np.sort([column[rows] * signs[rows] for column in columns], axis=0)
            steps = np.maximum(steps, np.abs(values[:, before + 1] - values[:, before]).max(axis=0))
            sizes = np.maximum(sizes, np.abs(values[:, before]).max(axis=0))
            peak = max(peak, float(np.abs(values).max()))
        return steps / peak, sizes / peak

    def _backwards(self) -> list[int]:
        """Return the members that seem to run backwards, each as its number along the girder, counted from 0.

        Such a member's end moments differ from its neighbours', but would match them if it were turned end for end.
        """
        if not self._M or self.x is self._stations:
            return []
        ends = []
        for rows in (line.rows for line in self.lines):
            last = np.append(np.flatnonzero(np.diff(self._rank[rows])), len(rows) - 1)
            ends.append(np.array(self._M)[:, rows[[np.append(0, last[:-1] + 1), last]]])
        own = np.concatenate(ends)
        peak = max(float(np.abs(column[self._rank >= 0]).max()) for column in self._M)
        beside = np.full_like(own, np.nan)
        beside[:, 0, 1:], beside[:, 1, :-1] = own[:, 1, :-1], own[:, 0, 1:]
        as_given, turned, size = (
            np.nanmax(np.abs(beside - M), axis=(0, 1)) for M in (own, own[:, ::-1], 0.0)
        )
        least = _ALIKE * peak
        return np.flatnonzero((as_given > 2.5 * least) & (turned <= least) & (size > least)).tolist()

    def check_joints(self, named: bool) -> None:
        """Raise InputError if the members do not seem to form one girder, and warn where the moment jumps at a joint.

        The forces must be continuous through every joint, unless the user `named` the members in order. A member that
        seems to run backwards is refused in either case.
        """
        if not self.joints:
            return
        M_step, M_size = self._at_joints(self._M, np.ones(len(self.sign)))
        V_step, V_size = self._at_joints(self._V, self.sign)
        runs_on = (M_step <= _ALIKE) & ((M_size > _ALIKE) | ((V_step <= _ALIKE) & (V_size > _ALIKE)))
        names = self._names
        if not named and self.x is not self._stations and not runs_on.all():
            at = int(np.argmin(runs_on))
            raise InputError(
                f"{self._records.table.place()}: the table has the members {self._members.listed()}, and the forces "
                f"do not show that {names[at + 1]} continues {names[at]}. Name all the girder's members, from one "
                f"end to the other, {_give_members('FIRST SECOND THIRD')}."
            )
        if backwards := self._backwards():
            at = backwards[0]
            raise InputError(
                f"{self._records.table.place()}: the moments run on from one member to the next only if {names[at]} "
                "is turned end for end. Put a - after its name in the list of members, or remove the - that it has."
            )
        if broken := [f"{names[at]} and {names[at + 1]}" for at in np.flatnonzero(M_step > 2.5 * _ALIKE)[:5]]:
            self.warnings.append(
                f"The moment jumps between the members {'; '.join(broken)}. Unless a column or a couple acts there, "
                "check their order, and put a - after the name of any member that runs backwards."
            )
