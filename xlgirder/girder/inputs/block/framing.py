"""Reading the tables Supports, Restraints, Stiffeners and Longitudinals."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.girder.inputs.block import fields
from xlgirder.girder.inputs.block.rows import Extent, Row, same_place
from xlgirder.girder.longitudinals import Flat, FlatError
from xlgirder.girder.model import FLANGES, Restraint, Stiffener, Support
from xlgirder.methods.common.longitudinals import LONG_FY, LONG_H, LONG_T, Y1
from xlgirder.schedule.columns import inputs

#: How far the number of spacings may be from a whole number. It lets a spacing of 6.67 divide 20 into three.
_UNEVEN = 0.02


class Supported(NamedTuple):
    """The supports and the hinges, each in order along the girder."""

    supports: tuple[Support, ...]
    hinges: tuple[float, ...]


def _positions(row: Row, extent: Extent, what: str, before: int) -> list[float]:
    """Return the positions that a row gives: x alone, or a series from x to 'to' at an even spacing.

    Raises InputError if the spacing does not fit, or if the girder would have too many of `what`, such as
    "stiffeners", counting the `before` that earlier rows gave.
    """
    x, spacing = row.position("x", extent), row.number("spacing")
    if not row.has("to") and not row.has("spacing"):
        row.refuse_too_many("x", what, before + 1)
        return [x]
    if not row.has("to") or not spacing:
        raise row.error(
            "spacing" if row.has("to") else "to",
            "a series at equal spacing needs both 'to' and a spacing. Give both.",
        )
    last = row.position("to", extent)
    count = (last - x) / spacing
    steps = round(min(max(count, 0), 1e15))
    row.refuse_too_many("spacing", what, before + steps + 1)
    if abs(count - steps) > _UNEVEN or (last != x and not steps):
        raise row.error(
            "spacing",
            f"a spacing of {spacing:g} does not step evenly from {x:g} to {last:g}. Correct x, 'to' or the spacing.",
        )
    return [round(x + (last - x) * n / max(steps, 1), 9) for n in range(steps + 1)]


def _refuse_twins(
    found: Sequence[tuple[Support, Row] | tuple[Stiffener, Row]], what: str, system: System
) -> None:
    """Raise InputError if two items, such as supports, are at one position. `found` must be sorted by position."""
    for (one, first), (other, second) in pairwise(found):
        if other.x - one.x < same_place(system):
            earlier, later = sorted((first, second), key=lambda row: row.at)
            raise later.error(
                "x",
                f"the {what} at x = {one.x:g} is described in two ways, here and in row "
                f"{earlier.records.row_numbers[earlier.at]}. Keep one.",
            )


def read_supports(rows: Sequence[Row], extent: Extent) -> Supported:
    """Return the supports and hinges in the table Supports. Raises InputError for a bad row."""
    system, analysed = extent.system, extent.slack is None
    found: list[tuple[Support, Row]] = []
    hinges: dict[float, Row] = {}
    for row in rows:
        x, kind = row.position("x", extent), row.word("kind")
        if kind in (fields.HINGE, fields.BOTH):
            hinges[x] = row
        if kind == fields.HINGE:
            if name := row.first_filled("bearing length", "reaction"):
                raise row.error(
                    name,
                    f"a hinge without a support has no {name}. Clear it, or make the kind '{fields.BOTH}'.",
                )
            continue
        if analysed and row.has("reaction"):
            raise row.error(
                "reaction",
                "the reactions are worked out from the Loads, so none may be typed. Clear this cell.",
            )
        support = Support(
            x, row.detail("bearing length", "ss", extent), row.number("reaction"), kind == fields.FIXED
        )
        # With a table of forces, a repeated row is accepted and counted once.
        if analysed or all(support != other for other, _ in found):
            found.append((support, row))
            row.refuse_too_many("x", "spans", len(found) - 1)
    found.sort(key=lambda pair: pair[0].x)
    _refuse_twins(found, "support", system)
    for x, row in list(hinges.items()):
        under = next((one for one, _ in found if abs(one.x - x) < same_place(system)), None)
        if under and under.fixed:
            raise row.error(
                "kind",
                f"the support at x = {x:g} is fixed, so it cannot have a hinge. Remove the hinge, or make the "
                "support's kind 'support'.",
            )
        if analysed and x in (extent.start, extent.end) and not under:
            raise row.error(
                "kind",
                "a hinge joins two lengths of girder, so it cannot be at an end. For a pinned end, make the kind "
                "'support'.",
            )
        if analysed and under:
            del hinges[x]
            if x not in (extent.start, extent.end):
                hinges[under.x] = row
    return Supported(tuple(support for support, _ in found), tuple(sorted(hinges)))


def read_restraints(rows: Sequence[Row], extent: Extent) -> tuple[Restraint, ...]:
    """Return the lateral restraints in the table Restraints, in the order of their rows.

    A row gives one restraint, an evenly spaced series, or a continuous restraint. Raises InputError for a bad row.
    """
    found: list[Restraint] = []
    for row in rows:
        flanges = tuple(flange for flange in FLANGES if row.word("flange") in ("", "both", flange))
        if isinstance(row.cells["spacing"], str):
            row.refuse_too_many("x", "restraints", len(found) + 1)
            start, end = sorted(row.position(name, extent) for name in ("x", "to"))
            found.append(Restraint(start, end, flanges))
        elif row.has("to") and not row.has("spacing"):
            raise row.error(
                "spacing",
                f"a series at equal spacing needs both 'to' and a spacing. Type the spacing, or the word "
                f"{fields.CONTINUOUS}.",
            )
        else:
            found += (Restraint(x, x, flanges) for x in _positions(row, extent, "restraints", len(found)))
    return tuple(found)


def _stiffener(row: Row, extent: Extent) -> Stiffener:
    """Return a stiffener with a row's kind and sizes. Its position is 0, for the caller to replace."""
    if row.has("bt") != row.has("tp"):
        raise row.error(
            "tp" if row.has("bt") else "bt", "only one of bt and tp is given. Give both, or neither."
        )
    if row.word("kind") == "none" and row.has("bt"):
        raise row.error("kind", "the kind is none, but a size is given. Change the kind, or clear bt and tp.")
    for name in filter(row.has, ("bt", "tp", "fys")):
        try:
            inputs()[name].read(row.number(name), extent.system)
        except InputError as error:
            raise row.error(name, str(error)) from None
    bt, tp, fys = map(row.number, ("bt", "tp", "fys"))
    clip, weld = row.detail("clip", "clip", extent), row.detail("weld", "stiffener_weld", extent)
    return Stiffener(0.0, row.word("kind"), bt, tp, fys, clip, weld)


def read_stiffeners(rows: Sequence[Row], extent: Extent) -> tuple[Stiffener, ...]:
    """Return the transverse stiffeners in the table Stiffeners, sorted by position. A row gives one or a series.

    One that two rows both give, as where two series meet, is counted once. Raises InputError for a bad row, or for two
    different stiffeners at one position.
    """
    found: dict[Stiffener, Row] = {}
    for row in rows:
        like = _stiffener(row, extent)
        found |= {like._replace(x=x): row for x in _positions(row, extent, "stiffeners", len(found))}
    ordered = sorted(found.items(), key=lambda pair: pair[0].x)
    _refuse_twins(ordered, "stiffener", extent.system)
    return tuple(stiffener for stiffener, _ in ordered)


#: For each size in Longitudinals, the calc sheet input that sets its allowed range.
_LIKE = {
    "y": replace(Y1, title="Depth of the flat below the top of the web"),
    "bt": LONG_H,
    "tp": LONG_T,
    "fys": LONG_FY,
}


def _flat(row: Row, extent: Extent) -> Flat:
    """Return the longitudinal stiffener that a row describes."""
    start = max(row.position("from", extent), extent.start) if row.has("from") else extent.start
    end = min(row.position("to", extent), extent.end) if row.has("to") else extent.end
    if end - start < same_place(extent.system):
        raise row.error("to", f"this flat runs from {start:g} to {end:g}. Make 'to' greater than 'from'.")
    sizes = {}
    for name, like in _LIKE.items():
        if (value := row.number(name)) is not None:
            try:
                sizes[name] = like.read(value, extent.system)[0]
            except InputError as error:
                raise row.error(name, str(error).replace(like.name, name, 1)) from None
        elif name != "fys":
            raise row.error(name, f"{name} is empty. A longitudinal flat needs y, bt and tp.")
    if sizes["tp"] > sizes["bt"]:
        raise row.error("tp", "tp is more than bt. Give the outstand as bt, and the thickness as tp.")
    return Flat(
        start, end, sizes["y"], sizes["bt"], sizes["tp"], row.word("kind") or "single", sizes.get("fys")
    )


def read_flats(rows: Sequence[Row], extent: Extent) -> dict[Flat, Row]:
    """Return a dict from each longitudinal stiffener in the table Longitudinals to the row that describes it.

    A blank `from` or `to` is that end of the girder. Raises InputError for a bad or repeated row.
    """
    found: dict[Flat, Row] = {}
    for row in rows:
        if found.setdefault(_flat(row, extent), row) is not row:
            raise row.error(
                "y",
                "this flat is in the table twice. Keep one row. For a flat on each side, make its kind 'pair'.",
            )
    return found


@contextmanager
def naming_the_row(rows: Mapping[Flat, Row]) -> Iterator[None]:
    """Turn a FlatError raised in this context into an InputError that names the longitudinal stiffener's cell."""
    try:
        yield
    except FlatError as error:
        raise rows[error.flat].error(error.column, str(error)) from None
