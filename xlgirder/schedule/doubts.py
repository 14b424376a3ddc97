"""Guarding against misreading a schedule: ambiguous headers, sign conventions, and lengths or loads in a wrong unit.

Some doubts raise InputError or make a row an error. Others give a warning, or a `Rival`, which is another reading of
the table under which the rows are checked again.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from xlgirder.calc.entries import Entry
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.remedies import either
from xlgirder.schedule.columns import FLANGE, inputs
from xlgirder.schedule.unread import rows_outside
from xlgirder.tables.headers import bare_name, key
from xlgirder.tables.records import Records
from xlgirder.tables.table import remedy

#: Headers that mean different things in different codes and papers. Where a header could be either, the meaning
#: that gives the smaller girder comes first.
AMBIGUOUS = {
    "a": ("b", "l", "s", "d0", "do", "length", "width", "spacing", "panelwidth"),
    "overall_depth": ("d", "h", "depth", "height", "girderdepth", "sectiondepth", "beamdepth"),
    "hw": ("d", "h", "b", "depth", "height", "girderdepth", "sectiondepth", "beamdepth"),
    "tw": ("t", "thickness"),
    "bf": ("b", "width"),
    "tf": ("t", "thickness"),
}
_CONVENTION = re.compile(r"\b(hog|sag)(?:ging)?(?: \w+){0,4}?[ :=(]+(pos|neg|\+|-(?=ve))", re.IGNORECASE)
_PLATES = ("hw", "tw", "bf", "tf")
_CLOSEST, _NEAR_ZERO = 0.3, 0.02
#: If `a` has no stated unit, an a/hw below the first limit gets a warning. The second limit applies if every row is
#: below it. With `a` in feet the limits would be 6 and 8, and in centimetres 5 and 6.7.
_CLOSE, _ALL_CLOSE = 0.5, 2 / 3
#: An a/hw that is likelier to be a wrong unit than a real panel, in one row and in every row. Feet are a US habit,
#: so they are suspected sooner than centimetres.
_ONE_SHORT, _ALL_SHORT = 0.2, {"SI": _CLOSEST, "US": _CLOSE}
#: An Lb with no unit that is below this may be in metres or feet, and the size of that unit.
_LARGER = {"SI": (100, 1000), "US": (60, 12)}
#: No flange buckles sideways within this many of its widths.
_WIDTHS = 4
_STATE_IT = "Write its unit after the number, or in brackets after the header."
_BY_PLACE = (
    "Head the flanges bf_top, tf_top, bf_bot and tf_bot, so that the moment's sign chooses between them."
)


class Rival(NamedTuple):
    """Another way to read a table, such as taking an unrecognised column as the shear.

    The affected rows are checked again with the input values in `changes`. If a PASS then becomes a FAIL, the user is
    shown `doubt`, which describes the other reading, and `remedy`, which says how to settle it.
    """

    changes: Mapping[str, Mapping[int, Entry]]
    """The values that this reading gives, by input and then by row, in each row's units."""
    doubt: str
    remedy: str
    warning: str = ""
    """A note for the changed rows, which is shown even if none of them fails."""
    column: str | None = None
    """The known column that is in doubt, so that only the failing rows become errors. With None, the run stops."""
    insists: bool = False
    """Whether to ask even if no row fails: the reading cannot be tried, or gives a load that the table lacks."""

    def rows(self) -> list[int]:
        """Return the indexes of the rows whose inputs would change if the table were read in this other way."""
        return sorted({at for rows in self.changes.values() for at in rows})


def _title(name: str) -> str:
    return inputs()[name].title if name in inputs() else "Depth over the flanges"


def refuse_missing(records: Records, missing: list[str]) -> None:
    """Raise InputError if `missing` names any required inputs that the schedule has no column for.

    The message points to any ambiguous header, such as d or t, that may be the missing column.
    """
    wanted = [*missing, "overall_depth"] if "hw" in missing else missing
    for heading in records.others:
        if meanings := [
            name
            for name, headers in AMBIGUOUS.items()
            if key(bare_name(heading.text)) in headers and name in wanted
        ]:
            flags = " or ".join(f'--column "{heading.text}={name}"' for name in meanings)
            raise InputError(
                f"{records.table.place(records.header_number, heading.at)}: '{heading.text}' is ambiguous, "
                "since codes and papers use it for different dimensions. "
                + remedy(f"If it is {' or '.join(meanings)}, use that name as its header", flags)
                + "".join(f" {name}: {_title(name)}." for name in meanings)
            )
    if missing:
        others = ", ".join(f"'{heading.text}'" for heading in records.others if heading.text)
        flags = f'--column "Their name={missing[0]}" or --set {missing[0]}=VALUE'
        raise InputError(
            f"{records.table.place(records.header_number)}: there is no column for {', '.join(missing)}. "
            + remedy("Add a column with each such header", flags)
            + "".join(f" {name}: {_title(name)}." for name in missing)
            + (f" Not recognised: {others}." if others else "")
        )


def _is_area(entries: Mapping[str, list[Entry]]) -> bool:
    """Return whether the values that were read as the stiffener spacing `a` look like the section's area instead.

    They do if each is close to the area of its row's plates, in mm² or in², in cm² or in m².
    """
    ratios = []
    for row in islice(zip(*(entries.get(name, ()) for name in ("a", *_PLATES)), strict=False), 100):
        sizes = [x for x in row if isinstance(x, float) and x > 0]
        if len(sizes) == len(row):
            a, hw, tw, bf, tf = sizes
            ratios.append(a / (hw * tw + 2 * bf * tf))
    return bool(ratios) and any(all(0.8 < x * scale < 1.25 for x in ratios) for scale in (1, 1e2, 1e6))


def refuse_area_as_spacing(records: Records, entries: Mapping[str, list[Entry]]) -> None:
    """Raise InputError if a column headed A could be the section's area rather than the stiffener spacing.

    It is accepted as the spacing if it states a unit of length, or if most of the plates' headers are in capitals too
    and its values do not look like areas.
    """
    heading = records.headings.get("a")
    if (
        not heading
        or heading.renamed
        or bare_name(heading.text) != "A"
        or (heading.unit and not heading.origin)
    ):
        return
    beside = [
        bare_name(h.text) for name, h in records.headings.items() if name in (*_PLATES, "section", "web")
    ]
    capitals = sum(name.isupper() or (name[0].isupper() and len(key(name)) < 3) for name in beside)
    if beside and not records.cell_units(heading) and (capitals <= len(beside) / 2 or _is_area(entries)):
        flags = (
            f' Or give one of these flags: --column "{heading.text}=ignore", or --column "{heading.text}=a".'
        )
        raise InputError(
            f"{records.table.place(records.header_number, heading.at)}: '{heading.text}' could be the section's area, "
            "or the stiffener spacing. Head it Area if it is the area, or a if it is the spacing."
            + either(flags, "")
        )


def refuse_other_convention(records: Records, sagging: int) -> None:
    """Raise InputError if a title or note, such as "hogging positive", contradicts the sign convention in use.

    `sagging` is the sign, 1 or -1, of a moment that compresses the top flange.
    """
    for number, texts in rows_outside(records):
        stated = _CONVENTION.search("; ".join(texts))
        if not stated:
            continue
        sign = 1 if stated[2].lower() in ("pos", "+") else -1
        if (sign if stated[1].lower() == "sag" else -sign) != sagging:
            flag = f"--sagging {'negative' if sagging > 0 else 'positive'}"
            raise InputError(
                f"{records.table.place(number)}: '{stated[0]}…' is not the sign convention in use, and the flanges "
                "are given as top and bottom. " + remedy("Give the moments as M_sag and M_hog", flag)
            )


def _is_bare(records: Records, name: str) -> bool:
    heading = records.heading(name)
    return bool(heading and not heading.unit and not records.cell_units(heading))


def close_stiffeners(
    records: Records, entries: Mapping[str, list[Entry]], systems: Sequence[System]
) -> Iterator[Rival]:
    """Yield a warning for the rows whose stiffener spacing is so short for the web's depth that its unit is in doubt.

    Each warning is a `Rival`, which is another way to read the table. If a has no stated unit and a/hw is very small,
    the `Rival` also takes the spacing in feet, centimetres or metres, so that the rows are checked again with that
    spacing.
    """
    sizes = zip(entries.get("a", ()), entries.get("hw", ()), strict=False)
    ratios = [a / hw if type(a) is float and type(hw) is float and hw > 0 else 0.0 for a, hw in sizes]
    is_bare, greatest = _is_bare(records, "a"), max(ratios, default=0)
    limit = _CLOSEST
    if is_bare:
        limit = _ALL_CLOSE if greatest < _ALL_CLOSE else _CLOSE
    found: dict[tuple[str, str], dict[int, Entry]] = {}
    for at, ratio in enumerate(ratios):
        if 0 < ratio < limit:
            system, a = systems[at], float(entries["a"][at] or 0)
            metric = ("mm", "cm", 10) if ratio > 0.04 else ("mm", "m", 1000)
            unit, other, size = ("inches", "feet", 12) if system == "US" else metric
            if ratio < _CLOSEST:
                doubt = f"a/hw = {ratio:.2g}, and real girders have {_CLOSEST} or more."
                warning = f"{doubt} Check the unit of the panel length a, which is read in {unit}."
            else:
                doubt = f"a/hw = {ratio:.2g} is unusually close, and the panel length a has no stated unit."
                warning = f"{doubt} It is read in {unit}, but could be in {other}. State its unit."
            is_likely = is_bare and (ratio < _ONE_SHORT or greatest < _ALL_SHORT[system])
            fault = f"{doubt} With a in {other}, the panel fails." if is_likely else ""
            found.setdefault((fault, warning), {})[at] = a * size if is_likely else a
    for (fault, warning), rows in found.items():
        yield Rival({"a": rows}, fault, _STATE_IT, warning, "a")


def in_larger_unit(length: float, system: System) -> float:
    """Guess the unit of an unbraced length that was given without one, and return the length in mm (SI) or inches (US).

    In SI a number below 100 is taken as metres, and in US units a number below 60 as feet. Any other number is
    returned unchanged.
    """
    limit, size = _LARGER[system]
    return length * size if length < limit else length


def settle_restraints(
    records: Records,
    entries: Mapping[str, list[Entry]],
    systems: Sequence[System],
    notes: dict[int, list[str]],
) -> Iterator[Rival]:
    """Correct each very short unbraced length Lb in the schedule's `entries`, and add a note to its row.

    Only rows with a moment are changed. In SI units, an Lb below 100 with no stated unit is taken in metres. An Lb of
    less than four flange widths becomes 0, which means a continuous restraint. In US units, a short Lb with no stated
    unit is not converted: a `Rival` is yielded, so that those rows are checked again with Lb in feet.
    """
    lengths, is_bare = entries.get("Lb", []), _is_bare(records, "Lb")
    in_feet: dict[int, Entry] = {}
    for at, (Lb, bf, M) in enumerate(
        zip(lengths, entries.get("bf", ()), entries.get("M_Ed", ()), strict=False)
    ):
        if not (isinstance(Lb, float) and isinstance(bf, float) and Lb > 0 and M):
            continue
        longer = in_larger_unit(Lb, systems[at]) if is_bare else Lb
        if systems[at] == "SI" and longer > Lb:
            notes.setdefault(at, []).append(
                f"The unbraced length Lb = {Lb:g} has no stated unit, and is taken in metres."
            )
            Lb = lengths[at] = longer
        at_each_stiffener = "a" in entries and entries["a"][at] == Lb
        is_short = longer > Lb or Lb < min(_WIDTHS * bf, 100)
        if systems[at] == "US" and is_bare and is_short and not at_each_stiffener:
            in_feet[at] = 12 * Lb
        if Lb < _WIDTHS * bf:
            lengths[at] = 0.0
            unit = inputs()["Lb"].unit.label(systems[at])
            note = f"Lb = {Lb:g} {unit} is within four flange widths, so the flange is taken as restrained (Lb = 0)."
            notes.setdefault(at, []).append(note)
    if in_feet:
        yield Rival(
            {"Lb": in_feet},
            "The unbraced length Lb has no stated unit. With Lb in feet, the panel fails.",
            _STATE_IT,
            column="Lb",
        )


def slight_loads(statuses: Sequence[str], utilisations: Sequence[float]) -> list[str]:
    """Return a list with one warning if some row passes and every utilisation is below 0.02, or else an empty list.

    Such low utilisations suggest loads in the wrong unit.
    """
    if "PASS" not in statuses or any(utilisation >= _NEAR_ZERO for utilisation in utilisations):
        return []
    return [f"The utilisation is below {_NEAR_ZERO} in every row. Check the units of the loads."]


def check_signs(
    records: Records,
    entries: Mapping[str, list[Entry]],
    ids: Sequence[str],
    upside_down: Iterable[int],
    notes: dict[int, list[str]],
) -> None:
    """Make an error of each row where it is unclear which of two unequal flanges is in compression.

    That is so if a panel has moments of both signs but gives the same flange as the compression flange (bf, tf) for
    both. It is also so in the rows `upside_down`, whose M_min exceeds M_max. A panel with only negative moments just
    gets a note, which says that bf and tf are taken as in compression.
    """
    if "M_Ed" not in entries or not any(f"{name}_t" in entries for name in FLANGE):
        return
    blank: list[Entry] = [None] * len(ids)
    columns = [[entries.get(name + end, blank) for name in FLANGE] for end in ("", "_t")]
    unequal: dict[tuple[str, tuple[Entry, ...], tuple[Entry, ...]], list[tuple[int, float]]] = {}
    rows = zip(entries["M_Ed"], zip(*columns[0], strict=True), zip(*columns[1], strict=True), strict=True)
    for at, (moment, first, other) in enumerate(rows):
        second = tuple(x if y is None else y for x, y in zip(first, other, strict=True))
        if first != second and isinstance(moment, float) and moment and at not in records.problems:
            unequal.setdefault((ids[at], first, second), []).append((at, moment))
    names = records.texts("case")
    unsigned = set(upside_down)
    for (name, first, second), cases in unequal.items():
        senses = {sense for at, _ in cases for sense in re.findall(r"\b(hog|sag)", names[at].lower())}
        both = len({moment > 0 for _, moment in cases}) > 1 or (len(senses) > 1 and len(cases) > 1)
        for at, moment in cases:
            if both:
                fault = f"{name} has moments of both signs on unequal flanges, with bf and tf in compression in each."
                records.report(at, "M_Ed", f"{fault} {_BY_PLACE}")
            elif at in unsigned:
                fault = "M_min is more than M_max, and the flanges differ."
                records.report(
                    at, "M_min", f"{fault} Give a hogging moment its sign, or head its column M_hog."
                )
            elif moment < 0 and at not in notes and (name, second, first) not in unequal:
                notes[at] = [
                    "The flanges differ, and the flange bf × tf is taken as in compression under this negative moment."
                ]
