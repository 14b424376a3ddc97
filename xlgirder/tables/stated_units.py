"""Applying the units that titles and notes state, such as "Forces in MN", to a table's columns.

InputError is raised if it is unclear which columns a stated unit is for.
"""

from bisect import bisect_left
from collections.abc import Collection
from typing import NamedTuple

from xlgirder.errors import InputError
from xlgirder.tables.grid import Grid
from xlgirder.tables.headers import Column, bare_name, key
from xlgirder.tables.layout import Heading
from xlgirder.tables.statements import KINDS, singular
from xlgirder.tables.surroundings import LOOSE, NAMED, Said, gather
from xlgirder.tables.table import text_of
from xlgirder.tables.units import LOADS, Unit, unit_name

#: Words that say which limit state a title is about, and so point to no particular column.
_LEVELS = set(map(singular, ("ULS", "factored", "LRFD", "ELU", "GZT")))


class _Target(NamedTuple):
    """A column of the table that holds a quantity with a unit, such as a length or a force."""

    name: str
    heading: Heading
    column: Column
    greatest: float | None
    """The greatest of the column's numbers that state no unit, or None if there are no such numbers."""

    def fits(self, unit: Unit, slack: float = 1.0) -> bool:
        return self.column.is_usual(self.greatest or 0.0, unit, slack)

    def fits_otherwise(self, unit: Unit) -> bool:
        """Return whether the column's values would be ordinary in a default unit, SI or US, other than `unit`."""
        return any(self.fits(usual) for usual in self.column.units if not usual.equals(unit))


def _is_called(target: _Target, phrase: tuple[str, ...]) -> bool:
    """Return whether the words of `phrase`, such as "web thickness" or "spacings", can refer to the column `target`."""
    words = set(map(singular, phrase))
    if " ".join(phrase) in (bare_name(target.heading.text), target.column.name):
        return True
    names = [
        set(map(singular, name.split())) for name in (bare_name(target.heading.text), *target.column.aliases)
    ]
    return len("".join(phrase)) > 2 and not words <= KINDS | _LEVELS and any(words <= name for name in names)


def _claims(said: Said, targets: list[_Target], others: set[str]) -> list[tuple[int, _Target]]:
    """Return a (rank, column) pair for each column that the unit stated in a title or note may apply to.

    The rank is NAMED if the text names the column or stands directly over it, NEAR if it points to the column less
    surely by its place, and LOOSE if only the kind of quantity agrees. `others` has the names of the unrecognised
    columns. A text that names only such columns gives an empty list.
    """
    statement = said.statement
    kinds = [statement.unit.kind] if statement.unit else LOADS
    alike = [target for target in targets if target.column.units[0].kind in kinds]
    called = [[target for target in alike if _is_called(target, phrase)] for phrase in statement.subject]
    if called and all(called):
        return [(NAMED, target) for found in called for target in found]
    if (
        called
        and not statement.names_a_kind
        and all(key("".join(map(singular, p))) in others for p in statement.subject)
    ):
        return []
    below = [target for target in alike if target.heading.at in said.over]
    if below and said.rank == NAMED:
        return [(NAMED, target) for target in below]
    return [(said.rank if target in below else LOOSE, target) for target in alike]


def _refuse(records: Grid, said: Said, why: str, targets: Collection[_Target]) -> InputError:
    names = ", ".join(f"'{target.heading.text}'" for target in targets)
    return InputError(
        f"{records.table.place(said.row)}: {said.quoted} states {said.statement.written}, {why.format(names)}. "
        "Write each column's own unit in brackets after its header."
    )


def _choose(records: Grid, target: _Target, claims: list[tuple[int, Said]]) -> tuple[int, Said]:
    """Choose which title or note decides a column's unit, where several state a unit that may apply to it.

    `claims` are (rank, statement) pairs, and one of them is returned. The lowest rank, which points most directly to
    the column, wins, and a sure statement beats a doubtful one. Of those left, the first whose unit suits the column's
    values is taken, or simply the first if none suits. Raises InputError if one of them has an unknown unit, or if two
    different units both suit.
    """
    best = min((rank, not said.statement.sure) for rank, said in claims)
    closest = [said for rank, said in claims if (rank, not said.statement.sure) == best]
    for said in closest:
        if not said.statement.unit:
            raise _refuse(records, said, "which is not a known unit for {}", [target])
    suited = [
        said for said in closest if said.statement.unit and target.fits(said.statement.unit)
    ] or closest[:1]
    for said in suited:
        if said.statement.unit and not said.statement.unit.equals(suited[0].statement.unit):
            raise _refuse(records, said, f"but {{}} could also be in {suited[0].statement.written}", [target])
    return best[0], suited[0]


def _apply(records: Grid, said: Said, unit: Unit, rank: int, targets: list[_Target]) -> None:
    """Give the unit that a title or note states to each of the columns `targets`, unless its values rule that unit out.

    Raises InputError where it is unclear whether the unit holds for a column.
    """
    statement = said.statement
    against = [target for target in targets if not target.fits(unit) and target.fits_otherwise(unit)]
    if against and (rank == NAMED or (unit.kind in LOADS and statement.names_a_kind and statement.sure)):
        raise _refuse(records, said, "but the values of {} do not look like it", against)
    sure = statement.sure or rank == NAMED
    if against and not sure:
        return
    # Only a size that is far from ordinary rules a unit out: a panel may be 40 m long, but not 2000 m.
    if near := [t for t in against if t.fits(unit, 10) and not unit.equals(t.column.units[0])]:
        raise _refuse(records, said, "but it is not clear whether that holds for {}", near)
    rest = [target for target in targets if target not in against]
    at_home = [target for target in rest if any(map(unit.equals, target.column.units))]
    open_ = [t for t in rest if t not in at_home and t.greatest and t.fits_otherwise(unit)]
    if open_ and rank != NAMED and (against or not sure or (at_home and unit.kind == "length")):
        raise _refuse(records, said, "but it is not clear whether that holds for {}", open_)
    tied = [target for target in rest if unit.us or not against or target not in at_home]
    if said.struck and (moved := [target for target in tied if not unit.equals(target.column.units[0])]):
        raise _refuse(records, said, "but is struck out, wholly or in part, so it may not hold for {}", moved)
    for target in tied:
        records.headings[target.name] = target.heading._replace(unit=unit, origin=said.origin)
    if unit.kind in LOADS and tied:
        records.stated.setdefault(unit.kind, (unit, said.origin))
    if changed := [f"'{t.heading.text}'" for t in tied if not unit.equals(t.column.units[0])]:
        records.notes.append(f"The unit of {', '.join(changed)} is {unit_name(unit)}, from {said.origin}.")
    if against:
        names = ", ".join(f"'{target.heading.text}'" for target in against)
        records.notes.append(
            f"These columns are not read in the {statement.written} of {said.origin}, since their "
            f"values rule it out: {names}."
        )


def _check_agrees(records: Grid, said: Said, claims: list[tuple[int, _Target]]) -> None:
    """Raise InputError if a title or note whose unit was applied to no column contradicts the unit of a column.

    For example, the title says "Forces in MN" above the header "V (kN)", or a row of other units stands among the
    values.
    """
    statement, unit = said.statement, said.statement.unit
    now = [
        (t, records.headings[t.name].unit or t.column.units[0]) for _, t in claims if t.greatest is not None
    ]
    differing = [(target, has) for target, has in now if not has.equals(unit)]
    if not differing or (said.struck and not said.midway):
        return
    place, sure = records.table.place(said.row), statement.sure or claims[0][0] == NAMED
    fitting = [target for target, _ in differing if not unit or target.fits(unit)]
    if said.midway:
        # It may be about a few rows only, so it is judged by the values nearest to it.
        at = bisect_left(records.row_numbers, said.row or 0)
        near = [t._replace(greatest=records.greatest(t.heading, slice(at, at + 2))) for t, _ in differing]
        fitting = [t for t in near if t.greatest and (not unit or t.fits(unit))]
        if (sure and (not unit or unit.kind in LOADS)) or any(
            sure or said.over or (unit and not target.fits_otherwise(unit)) for target in fitting
        ):
            raise InputError(
                f"{place}: a second header or row of units, or a remark, states {statement.written} part of the way "
                f"down ({said.quoted}), and '{differing[0][0].heading.text}' is read in another unit. Give each column "
                "one unit, in its header, or write the unit after each number. Then take this text out."
            )
    elif unit and len(differing) == len(now) and not any(target.heading.renamed for target, _ in now):
        is_own = said.rank == NAMED and not statement.subject
        if is_own or (unit.kind in LOADS and statement.names_a_kind and sure and len(fitting) == len(now)):
            raise InputError(
                f"{place}: {said.quoted} and the unit of '{now[0][0].heading.text}', {unit_name(now[0][1])}, "
                "disagree. Correct whichever unit is wrong."
            )


def tie_units(records: Grid) -> None:
    """Give each column whose header has no unit the unit that a title, group heading or footnote states for it.

    For example, the title "Forces in MN" puts the column V in MN. Raises InputError if such a statement is unclear,
    or contradicts a header.
    """
    columns = {n: (h, h.column) for n, h in records.headings.items() if h.column and h.column.unit}
    said = list(gather(records, {h.at: column.units[0].kind for h, column in columns.values()}))
    if not said:
        return
    targets = [_Target(name, h, column, records.greatest(h)) for name, (h, column) in columns.items()]
    others = {key(singular(bare_name(text_of(heading.text)))) for heading in records.others}
    claims = [(one, _claims(one, targets, others)) for one in said]
    chosen: dict[tuple[int, Said], list[_Target]] = {}
    for target in targets:
        own = [(rank, one) for one, found in claims if not one.midway for rank, t in found if t is target]
        if own and not target.heading.unit and target.greatest is not None:
            chosen.setdefault(_choose(records, target, own), []).append(target)
    for (rank, one), members in chosen.items():
        if one.statement.unit:
            _apply(records, one, one.statement.unit, rank, members)
    for one, found in claims:
        if all(one is not other for _, other in chosen):
            _check_agrees(records, one, found)
