"""Working out the sizes of the web and flanges (hw, tw, bf, tf, bf_t, tf_t), however a schedule gives its plates."""

import math
import re
from collections.abc import Callable, Iterator
from functools import cache

from xlgirder.calc.entries import Entry, Flags
from xlgirder.errors import InputError
from xlgirder.schedule.columns import FLANGE, MOMENTS, PLATE_TEXTS, columns
from xlgirder.schedule.section_text import Plate, has_plate, read_plates
from xlgirder.tables.headers import bare_name, key
from xlgirder.tables.records import Records
from xlgirder.tables.table import remedy, text_of

Entries = dict[str, list[Entry]]

_SIZES = {"web": ("hw", "tw"), "top": ("bf_top", "tf_top"), "bottom": ("bf_bot", "tf_bot")}
_LEVELS = tuple(f"{name}_{level}" for name in FLANGE for level in ("top", "bot"))
#: The inputs that each column can stand in for.
_GIVES = {
    "section": ("hw", "tw", "bf", "tf"),
    "web": ("hw", "tw"),
    "overall_depth": ("hw",),
    **dict.fromkeys(("flange", "top_flange", "bottom_flange"), ("bf", "tf")),
    **{name: (name.partition("_")[0],) for name in _LEVELS},
}


def settle_columns(records: Records) -> set[str]:
    """Decide which columns give the plates' sizes, and return the inputs that they stand in for, such as hw and tw.

    These are columns such as section, web, bf_top and overall_depth. A column headed Section that holds no sizes
    becomes unrecognised. Raises InputError if the flanges are given in an ambiguous mixture of ways.
    """
    for name in filter(records.headings.__contains__, PLATE_TEXTS):
        cells = set(records.cells(records.headings[name]))
        if not any(isinstance(cell, str) and has_plate(cell) for cell in cells):
            records.release(name)
    # The option `stiffener` is "single" or "pair". A column of that name that holds sizes is something else.
    if (sides := records.headings.get("stiffener")) and any(
        has_plate(text_of(c)) for c in set(records.cells(sides))
    ):
        records.release("stiffener")
    _take_t_for_top(records)
    _refuse_mixture(records)
    return {given for name in filter(records.has, _GIVES) for given in _GIVES[name]}


def is_by_place(records: Records) -> bool:
    """Return whether the table gives its flanges as top and bottom, rather than as compression and tension."""
    if heading := records.heading("section"):
        return any(text_of(cell).count("+") > 1 for cell in set(records.cells(heading)))
    return any(map(records.has, (*_LEVELS, "top_flange")))


def _take_t_for_top(records: Records) -> None:
    """Read bf_t, tf_t and fyf_t as the top flange, not the tension flange, if the table also gives a bottom flange.

    Raises InputError if that is unclear, because the table also has a column such as bf or bf_top.
    """
    names = {heading.text: key(bare_name(heading.text)) for heading in records.layout.headings}
    bottom = next((text for text, name in names.items() if name in ("bfb", "tfb", "fyfb")), None)
    bottom = next((records.headings[n].text for n in _LEVELS[1::2] if n in records.headings), bottom)
    if bottom:
        for name in FLANGE:
            heading = records.headings.get(f"{name}_t")
            if heading and not heading.renamed and names[heading.text] == f"{name}t":
                if records.has(name) or records.has(f"{name}_top"):
                    raise InputError(
                        f"{records.table.place(records.header_number, heading.at)}: beside "
                        f"'{bottom}', '{heading.text}' "
                        f"may be the top flange or the one in tension. Head the two flanges {name}_top and {name}_bot, "
                        f"and give no {name}. The moment's sign then chooses the one in compression."
                    )
                records.headings[f"{name}_top"] = records.headings.pop(f"{name}_t")._replace(
                    column=columns()[f"{name}_top"]
                )
                records.notes.append(
                    f"'{heading.text}' is taken as the top flange, since it stands beside '{bottom}'."
                )


def _refuse_mixture(records: Records) -> None:
    """Raise InputError if a table has columns for both a top or bottom flange and a tension flange.

    It is raised too if the table gives a size for only one of the top and bottom flanges.
    """
    levels = [h for name in (*_LEVELS, "top_flange", "bottom_flange") if (h := records.heading(name))]
    tension = [h for name in FLANGE if (h := records.heading(f"{name}_t"))]
    place = records.table.place(records.header_number)
    if levels and tension:
        raise InputError(
            f"{place}: '{levels[0].text}' gives a top or bottom flange, and '{tension[0].text}' gives the one in "
            "tension. Give both as top and bottom, in bf_top, tf_top, bf_bot and tf_bot."
        )
    for name in FLANGE:
        texts = {"top": "top_flange", "bot": "bottom_flange"} if name != "fyf" else {}
        given = {
            end: records.heading(f"{name}_{end}") or records.heading(texts.get(end, ""))
            for end in ("top", "bot")
        }
        one = given["top"] or given["bot"]
        if one and not all(given.values()) and (one.at < len(records.layout.headings) or name != "fyf"):
            wanted = f"{name}_{'bot' if given['top'] else 'top'}"
            plain = records.headings.get(name)
            mend = f"Add a column {texts[wanted[3:]] if one.column and one.column.text_of_sizes else wanted}."
            if plain:
                mend = remedy(
                    f"If '{plain.text}' is that flange, head it {wanted}", f'--column "{plain.text}={wanted}"'
                )
            raise InputError(f"{place}: '{one.text}' gives only one of the top and bottom flanges. {mend}")


class Plates:
    """Works out the web's and flanges' sizes from a schedule's columns such as section, web, bf_top or overall_depth.

    The sizes hw, tw, bf, tf, bf_t and tf_t are written into `entries`, which has each input's value in each row.
    Remarks for the user go into `notes`, by row.
    """

    def __init__(self, records: Records, entries: Entries, us: Flags, notes: dict[int, list[str]]) -> None:
        self._records, self._entries, self._us, self._notes = records, entries, us, notes
        self._blank: list[Entry] = [None] * len(records)

    def _get(self, name: str, at: int) -> Entry:
        return self._entries.get(name, self._blank)[at]

    def _put(self, name: str, at: int, value: Entry) -> None:
        if name not in self._entries:
            self._entries[name] = list(self._blank)
        self._entries[name][at] = value

    def resolve(self, is_grade: Callable[[str], object], sagging: int | None) -> None:
        """Write each row's plate sizes into the entries, with the compression flange as bf and tf.

        `sagging` is the sign of a moment that compresses the top flange. If it is None, bf and tf are always the
        top flange.
        """
        records = self._records
        for name in filter(records.has, _LEVELS):
            self._entries[name] = records.entries(name, self._us, is_grade if name.startswith("fy") else None)
        for column in filter(records.has, PLATE_TEXTS):
            for at, plates in self._read_texts(column):
                self._take(at, column, plates)
        if levels := {name: self._entries.pop(name) for name in _LEVELS if name in self._entries}:
            for at in range(len(records)):
                self._orient(at, levels, sagging)
        if records.has("overall_depth"):
            self._from_overall_depth()

    def _read_texts(self, column: str) -> Iterator[tuple[int, dict[str, Plate]]]:
        records = self._records
        heading = records.headings.get(column) or records.fixed[column]

        @cache
        def read(text: str, us: bool) -> dict[str, Plate]:
            wanted = columns()[column].unit_for(us)
            return read_plates(column, text, lambda x, unit: records.number(x, unit or heading.unit, wanted))

        for at, (cell, us) in enumerate(zip(records.cells(heading), self._us.tolist(), strict=True)):
            try:
                if text := text_of(cell):
                    yield at, read(text, us)
            except InputError as error:
                # Beside sizes in their own columns, it is only the section's name.
                others = ("overall_depth", "web", "flange", "top_flange") if column == "section" else ()
                if not any(map(records.has, others)) and any(
                    self._get(name, at) is None and self._get(f"{name}_top", at) is None
                    for name in _GIVES[column]
                ):
                    records.report(at, column, str(error))

    def _take(self, at: int, column: str, plates: dict[str, Plate]) -> None:
        alike = plates.get("top") == plates.get("bottom")
        if column == "section" and not alike and (self._get("bf_t", at) or self._get("tf_t", at)):
            # The columns of the compression and tension flanges say more than the text does.
            first = self._get("bf", at), self._get("tf", at)
            second = self._get("bf_t", at) or first[0], self._get("tf_t", at) or first[1]
            if {first, second} != {plates["top"], plates["bottom"]}:
                self._records.report(
                    at,
                    column,
                    "the flanges in this section's text differ from those in the columns bf, tf, bf_t and tf_t. "
                    "Make them agree.",
                )
            plates = {"web": plates["web"]}
        for part, plate in plates.items():
            for name, value in zip(_SIZES[part], plate, strict=True):
                plain = name.partition("_")[0]
                own = plain if alike and not self._records.has(name) else name
                self._give(at, column, own, value)

    def _give(self, at: int, column: str, name: str, value: float) -> None:
        """Set the size `name`, such as hw, in row `at` to the `value` that a column of plates such as section gives.

        A value from --set overrides a column. If another column gives a different value, the row becomes an error.
        """
        fixed, held = self._records.fixed, self._get(name, at)
        if name in fixed:
            return
        if isinstance(held, float) and column not in fixed and not math.isclose(held, value, rel_tol=1e-3):
            self._records.report(
                at, column, f"it gives {name} = {value:g}, and another column {held:g}. Make them agree."
            )
        elif held is None or column in fixed:
            self._put(name, at, value)

    def _orient(self, at: int, levels: Entries, sagging: int | None) -> None:
        """Set one row's compression and tension flanges from its top and bottom flanges, by the moment's sign."""
        moment = self._get("M_Ed", at)
        hogs = bool(sagging and isinstance(moment, float) and moment * sagging < 0)
        differ = False
        for name in FLANGE:
            top, bottom = (levels.get(f"{name}_{end}", self._blank)[at] for end in ("top", "bot"))
            if (top is None and bottom is None) or name in self._records.fixed:
                continue
            both = self._get(name, at)
            if None not in (top, bottom) and both not in (None, top, bottom) and name != "fyf":
                self._records.report(
                    at,
                    name,
                    f"{name} is neither the top flange's value nor the bottom flange's, which this row also gives. "
                    "Correct or clear it.",
                )
            top, bottom = both if top is None else top, both if bottom is None else bottom
            if top is None or bottom is None:
                blank = f"{name}_{'top' if top is None else 'bot'}"
                self._records.report(
                    at,
                    blank,
                    f"{blank} is blank, but that value is given for the other flange. Fill in both.",
                )
            self._put(name, at, bottom if hogs else top)
            self._put(f"{name}_t", at, top if hogs else bottom)
            differ |= top != bottom
        if differ and sagging and moment:
            sign = "positive" if sagging > 0 else "negative"
            level = "bottom" if hogs else "top"
            note = f"The {level} flange is in compression: a {sign} moment is taken as sagging."
            self._notes.setdefault(at, []).append(note)
            self._check_sense(at, hogs)

    def _check_sense(self, at: int, hogs: bool) -> None:
        """Make an error of a row whose text says hogging or sagging while its moment has the opposite sign."""
        records = self._records
        row = " ".join(cell for cell in records.table.rows[records.indexes[at]] if isinstance(cell, str))
        said = {word.lower() for word in re.findall(r"(?i)\b(hog|sag)(?:ging)?\b", row)}
        if said == {"sag" if hogs else "hog"} and not any(map(records.has, MOMENTS[1:])):
            fault = f"the row says {said.pop()}ging, and the moment's sign says otherwise."
            records.report(at, "M_Ed", f"{fault} Change its sign, or give the moments as M_sag and M_hog.")

    def _from_overall_depth(self) -> None:
        records = self._records
        heading = records.headings.get("overall_depth") or records.fixed["overall_depth"]
        for at, (cell, us) in enumerate(zip(records.cells(heading), self._us.tolist(), strict=True)):
            given = (
                None
                if "overall_depth" in records.fixed and "hw" not in records.fixed
                else self._get("hw", at)
            )
            first, second = self._get("tf", at), self._get("tf_t", at) or self._get("tf", at)
            try:
                depth = records.number(cell, heading.unit, columns()["overall_depth"].unit_for(us))
                if math.isnan(depth):
                    continue
                if not isinstance(first, float) or not isinstance(second, float):
                    raise InputError(
                        "the web's depth cannot be found from the overall depth without the flanges' thickness. "
                        "Give tf."
                    )
            except InputError as error:
                if given is None:
                    records.report(at, "overall_depth", str(error))
                continue
            clear = float(f"{depth - first - second:.12g}")
            if given is None:
                self._put("hw", at, clear)
            elif isinstance(given, float) and not math.isclose(given, clear, rel_tol=0.01):
                note = f"hw = {given:g} is used, but the overall depth less the flanges is {clear:g}."
                self._notes.setdefault(at, []).append(note)
