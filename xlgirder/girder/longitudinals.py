"""Converts between a list of longitudinal stiffeners (flat bars) and the cross-sections that carry them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from xlgirder.calc.entries import Entry
from xlgirder.errors import InputError
from xlgirder.girder.model import DEPTHS, Girder, Section, Segment, size

#: The inputs by which a row of Sections can describe longitudinal stiffeners itself.
_TYPED = (*DEPTHS, "long_h", "long_t", "long_fy", "h_sub", "h_sub2", "h_sub3", "Isl", "n_sl")


class Flat(NamedTuple):
    """A longitudinal stiffener of outstand `bt` and thickness `tp`, which runs from `start` to `end` along the girder.

    Its centre is `y` below the top of the web.
    """

    start: float
    end: float
    y: float
    bt: float
    tp: float
    #: "single" or "pair".
    kind: str = "single"
    fys: float | None = None


class FlatError(InputError):
    """Raised for a longitudinal stiffener that does not fit its section. `column` names the cell to correct."""

    def __init__(self, flat: Flat, column: str, message: str) -> None:
        super().__init__(message)
        self.flat, self.column = flat, column


def _yield_stress(section: Section, flat: Flat) -> float:
    """Return a longitudinal stiffener's yield stress: the one given for it, or else the web's.

    The web's is lowered if its grade is weaker at the stiffener's thickness. Raises FlatError if the grade has no value
    at that thickness.
    """
    if flat.fys is not None:
        return flat.fys
    web = size(section.entries, "fyw")
    graded = next((fy for most, fy in section.steel if flat.tp <= most * (1 + 1e-9)), None)
    if section.steel and graded is None:
        raise FlatError(
            flat,
            "tp",
            f"the web's grade has no yield stress at a thickness of {flat.tp:g}. Give the flat's yield stress (fys).",
        )
    return min(web, graded or web)


def _refuse_misfits(section: Section, flats: Sequence[Flat], x: float) -> None:
    """Raise FlatError unless these longitudinal stiffeners, listed from the top, can be on one section together.

    There may be up to four, all alike, within the web and clear of each other, and the section must not describe any of
    its own. `x` is the position along the girder that the message names.
    """
    hw = section.plates.hw
    if typed := [name for name in _TYPED if section.entries.get(name) is not None]:
        raise FlatError(
            flats[0],
            "y",
            f"the section already describes longitudinal stiffeners, by its input {typed[0]}. Clear that input, "
            "or delete this row.",
        )
    if len(flats) > len(DEPTHS):
        raise FlatError(flats[-1], "y", f"there are {len(flats)} flats at x = {x:g}. Keep four at most.")
    for flat in flats:
        if not flat.tp / 2 < flat.y < hw - flat.tp / 2:
            raise FlatError(
                flat,
                "y",
                f"{flat.y:g} is not within the web, which is {hw:g} deep at x = {x:g}. Give the depth of the "
                "flat's centre below the top of the web.",
            )
    for upper, lower in pairwise(flats):
        if lower.y - upper.y <= max(upper.tp, lower.tp):
            raise FlatError(
                lower, "y", f"two flats overlap from x = {x:g}. Correct their extent (from, to) or depth (y)."
            )
        if upper[3:] != lower[3:]:
            raise FlatError(
                lower,
                "bt",
                f"the flats at x = {x:g} differ. Give all the flats on one cross-section the same size, kind "
                "and steel.",
            )


def _stiffened(section: Section, flats: Sequence[Flat]) -> Section:
    """Return the section with these longitudinal stiffeners added to its inputs."""
    first = flats[0]
    own: dict[str, Entry] = {name: flat.y for name, flat in zip(DEPTHS, flats, strict=False)}
    own |= {"long_h": first.bt, "long_t": first.tp, "long_sides": first.kind}
    own["long_fy"] = _yield_stress(section, first)
    told = f"longitudinal flats at y = {' and '.join(f'{flat.y:g}' for flat in flats)}"
    return replace(
        section, entries=section.entries | own, apart=", ".join(filter(None, (section.apart, told)))
    )


def with_flats(
    sections: Sequence[Section], segments: Sequence[Segment], flats: Sequence[Flat]
) -> tuple[Sequence[Section], Sequence[Segment]]:
    """Return a girder's cross-sections and segments with the longitudinal stiffeners `flats` added.

    A segment is a length of girder with one cross-section, and is split wherever a stiffener starts or ends. Raises
    FlatError for a stiffener that is outside the web, that overlaps another, or that differs from another on the same
    cross-section.
    """
    if not flats:
        return sections, segments
    found: list[Section] = []
    numbers: dict[tuple[object, ...], int] = {}
    split: list[Segment] = []
    for start, end, number in segments:
        cuts = sorted({start, end, *(x for flat in flats for x in flat[:2] if start < x < end)})
        for left, right in pairwise(cuts):
            here = sorted(
                (one for one in flats if one.start <= left and right <= one.end), key=lambda one: one.y
            )
            key = (number, *(flat[2:] for flat in here))
            if key not in numbers:
                numbers[key], section = len(found), sections[number]
                if here:
                    _refuse_misfits(section, here, left)
                found.append(_stiffened(section, here) if here else section)
            if left > start and split[-1].section == numbers[key]:
                split[-1] = split[-1]._replace(end=right)
            else:
                split.append(Segment(left, right, numbers[key]))
    return found, split


def flats_of(girder: Girder) -> list[Flat]:
    """Return the girder's longitudinal stiffeners, from the left and from the top.

    A stiffener that continues through several sections is listed once, with its whole length.
    """
    found: list[Flat] = []
    for start, end, number in sorted(girder.segments):
        given = girder.sections[number].entries
        sizes = size(given, "long_h"), size(given, "long_t"), str(given.get("long_sides") or "single")
        for y in girder.sections[number].levels:
            flat = Flat(start, end, y, *sizes, size(given, "long_fy", "fys", "fyw"))
            joined = next(
                (at for at, one in enumerate(found) if one.end >= start and one[2:] == flat[2:]), None
            )
            if joined is None:
                found.append(flat)
            else:
                found[joined] = found[joined]._replace(end=max(end, found[joined].end))
    return found
