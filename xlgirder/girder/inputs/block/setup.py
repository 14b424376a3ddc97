"""Reading the table Setup, which has the name and the value of one setting on each row."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from xlgirder.calc import MM
from xlgirder.calc.declare import is_load
from xlgirder.calc.inputs import fold, suggestion
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.girder.inputs.block import fields
from xlgirder.girder.inputs.block.finding import AS_A_NOTE, NAME_AND_VALUE, Part
from xlgirder.girder.inputs.options import detail_inputs
from xlgirder.girder.model import Load, Loading
from xlgirder.schedule.columns import columns, inputs
from xlgirder.sheets.calc_sheet.verdict import TITLE_FIELDS
from xlgirder.tables.headers import stated_unit
from xlgirder.tables.numbers import MARKS, Notation, shown_unit
from xlgirder.tables.table import Table, text_of
from xlgirder.tables.units import NO_UNIT, Unit, find_unit, unit_name
from xlgirder.xlsx.cells import ErrorValue
from xlgirder.xlsx.reader import Cell, Labelled, Uncalculated

_NO_OPTIONS = ("id", "case", "method", "units")
_OWN = {own.name: own for own in fields.SETTINGS}
#: Other ways to write a choice, without case, spaces or hyphens.
_SPELLINGS = {
    "annex": {"recommended": "", "none": ""},
    "combination": {"6.1": "6.10", "6.10a/b": "6.10ab", "6.10aandb": "6.10ab", "6.10a+b": "6.10ab"},
    "ASCE 7": {
        "722": "2022",
        "22": "2022",
        "asce722": "2022",
        "716": "2016",
        "16": "2016",
        "asce716": "2016",
    },
}
_OF_EN_1990 = ("combination", "category", "snow")
_TRUTHS = {"true": "yes", "false": "no"}
#: A name and its value in one cell.
_JOINED = re.compile(r"(.+?)\s*([=:\s])\s*([\d.,]+ \S+|[^\s=:]+)")
_ERROR = re.compile(r"#[A-Z/0_]+[!?A]")


@cache
def _names() -> dict[str, str]:
    """Return a dict from each spelling of a Setup row's name, without case or separators, to its standard name."""
    known = {fold(name): name for name in (*columns(), *detail_inputs()) if name not in _NO_OPTIONS}
    known |= {fold(label): name for name, label in TITLE_FIELDS.items()}
    return known | {fold(name): own.name for own in fields.SETTINGS for name in (own.name, *own.aliases)}


def _named(text: str) -> tuple[str | None, Unit | None]:
    """Return a setting's standard name and unit from a label such as "Max depth (mm)". Each is None if not found."""
    if name := _names().get(fold(text.removesuffix(":"))):
        return name, None
    bare, unit = stated_unit(text)
    return _names().get(fold(bare)), None if unit == NO_UNIT else unit


def _with_unit(text: str, unit: Unit | None) -> str:
    return f"{text} {unit_name(unit)}" if unit and text[-1:].isdigit() else text


def proper_name(text: str, place: str) -> str:
    """Return the standard name of a setting, title field or option. Raises InputError if `text` is not known."""
    if name := _named(text)[0]:
        return name
    advice = suggestion(text, [*_names().values(), *fields.TITLES])
    raise InputError(f"{place}: '{text}' is not an option.{advice} Correct it, {AS_A_NOTE}.")


def _choice(own: fields.Field, value: str, place: str) -> str:
    """Return the standard spelling of a setting's value. Raises InputError if it is not one of the choices."""
    words = {fold(word): word for word in own.choices} | _SPELLINGS.get(own.name, {})
    typed = fold(value).replace(",", ".")
    if (word := words.get(_TRUTHS.get(typed, typed))) is None:
        choices = " or ".join(filter(None, (", ".join(own.choices[:-1]), own.choices[-1])))
        raise InputError(f"{place}: {own.name} is '{value}'. Choose {choices}, or leave it blank.")
    return word


@dataclass
class Setup:
    """The settings of the whole girder, from the table Setup. Every value is text, as it would be after --set."""

    #: The settings of `fields.SETTINGS` that are filled in.
    choices: dict[str, str] = field(default_factory=dict)
    titles: dict[str, str] = field(default_factory=dict)
    #: The options of the code, and any size that holds all along the girder.
    values: dict[str, str] = field(default_factory=dict)
    #: Where each value was typed, for a message.
    places: dict[str, str] = field(default_factory=dict)
    #: The decimal mark that the user has stated: "point" or "comma".
    decimal: str | None = None

    @classmethod
    def from_flags(cls, values: Mapping[str, str]) -> "Setup":
        """Return a Setup that holds only these values of --set."""
        setup = cls()
        for text, value in values.items():
            place = f"--set {text}"
            setup.put(proper_name(text, place), _with_unit(value, _named(text)[1]), place)
        return setup

    def rows(self) -> dict[str, str]:
        """Return a dict from the standard name of each filled row of the Setup to its value, as text."""
        return self.choices | self.titles | self.values

    def put(self, name: str, value: str, place: str) -> None:
        """Store a value under its standard name, replacing any earlier one. `place` is where it was typed."""
        self.places[name] = place
        if own := _OWN.get(name):
            self.choices[name] = _choice(own, value, place) if own.choices and name != "code" else value
        elif name in TITLE_FIELDS:
            self.titles[name] = value
        else:
            self.values[name] = value

    def take_flags(self, values: Mapping[str, str]) -> dict[str, str]:
        """Store the values of --set that name a setting of the whole girder, such as annex, and return the rest.

        They replace the Setup's own. The rest, such as a size or a partial factor, come back as a dict by name. The
        code and the units are never stored.
        """
        rest = {}
        for text, value in values.items():
            name, unit = _named(text)
            if name and name in _OWN and name not in ("code", "units"):
                self.put(name, _with_unit(value, unit), f"--set {text}")
            else:
                rest[text] = value
        return rest

    def error(self, name: str, message: str) -> InputError:
        return InputError(f"{self.places[name]}: {message}")

    def number(self, name: str, text: str, unit: str) -> float:
        """Return `text`, the value of the Setup's row `name`, as a number converted to `unit`.

        A text with no unit is taken to be in `unit`. Raises InputError for a bad number or the wrong kind of unit.
        """
        wanted = find_unit(unit) or NO_UNIT
        try:
            number, own = Notation(MARKS.get(self.decimal or ""), True).read(text, unit == "in")
        except InputError as error:
            raise self.error(name, f"{name}: {error}") from None
        if own and own.kind != wanted.kind:
            raise self.error(name, f"{name} is '{text}', but a {wanted.kind} is needed. Correct it.")
        return float(f"{number * (own or wanted).size / wanted.size:.15g}")

    def says_yes(self, name: str) -> bool:
        return self.choices.get(name) == "yes"

    @property
    def grade_rule(self) -> str:
        """The standard that gives a grade's yield stress. The default is EN1993, or EN10025 with the UK's annex."""
        return self.choices.get("grade_rule") or (
            "EN10025" if self.choices.get("annex") == "UK" else "EN1993"
        )

    def refuse_foreign_annex(self, code: str) -> None:
        """Raise InputError if a National Annex is chosen with a design code other than en1993."""
        if self.choices.get("annex") and code != "en1993":
            raise self.error(
                "annex", f"the UK's annex applies only to en1993, but the code is {code}. Leave annex blank."
            )

    def check_for_forces(self, notes: list[str]) -> None:
        """Check the Setup of a girder whose forces are given in a table. Raises InputError if self weight is yes.

        A note is added to `notes` for each setting about load combinations, since those are not used.
        """
        if self.says_yes("self weight"):
            raise self.error(
                "self weight",
                "self weight is yes, but nothing is added to a table of Forces. Include the girder's weight in the "
                "Forces, and clear this cell.",
            )
        unused = [name for name in (*_OF_EN_1990, "ASCE 7") if name in self.choices]
        notes += [f"{name} is not used, since the forces are given." for name in unused]

    def check_for_actions(self, code: str, notes: list[str]) -> None:
        """Check the Setup of a girder that is analysed from its loads. Raises InputError if uplift is yes.

        A note is added to `notes` for each setting that applies only to a table of forces, or to another design code.
        """
        if self.says_yes("uplift"):
            raise self.error(
                "uplift",
                "uplift is for a table of Forces. Give each upward load a negative sign, and clear this cell.",
            )
        notes += [
            f"{name} is not used without Forces."
            for name in ("sagging", "members", "wheels")
            if name in self.choices
        ]
        foreign = {"aisc": _OF_EN_1990, "aashto": (*_OF_EN_1990, "ASCE 7")}.get(code, ("ASCE 7",))
        notes += [f"{name} is not used by {code}." for name in foreign if name in self.choices]

    def loading(self, loads: Sequence[Load]) -> Loading:
        """Return a `Loading`: these loads, with the Setup's choices of self weight and of how loads are combined."""
        said = self.choices.get
        return Loading(
            loads,
            self_weight=said("self weight") != "no",
            annex=said("annex", Loading.annex),
            expression=said("combination", Loading.expression),
            category=said("category", Loading.category),
            high_snow=said("snow") == "high",
            asce="7-16" if said("ASCE 7") == "2016" else Loading.asce,
        )

    def deflection_limit(self) -> float | None:
        """Return n for a deflection limit of span/n, or None if no limit is given."""
        if (text := self.choices.get("deflection limit")) is None:
            return None
        bare = re.sub(r"(?i)^(l|span|1) ?/ ?", "", text)
        limit = self.number("deflection limit", bare, "") if re.fullmatch(r"[\d.,]+", bare) else 0
        if not 50 <= limit <= 10_000:
            raise self.error(
                "deflection limit",
                f"the deflection limit is '{text}'. Give it as a share of the span, such as 360 or L/360, from L/50 "
                "to L/10000.",
            )
        return limit

    def max_depth(self, system: System) -> float | None:
        """Return the greatest overall depth allowed, in millimetres or inches, or None if there is no limit."""
        if (text := self.choices.get("max depth")) is None:
            return None
        depth = self.number("max depth", text, MM.label(system))
        if depth < inputs()["hw"].limits(system)[0]:
            raise self.error(
                "max depth",
                f"max depth is {depth:g} {MM.label(system)}, which is too small. Check the number and its unit.",
            )
        return depth


def _refuse_joined(text: str, place: str) -> None:
    """Raise InputError for a cell such as "gamma_m1 = 1.1", which would otherwise be ignored as a remark."""
    found = _JOINED.fullmatch(text.split(";")[0]) if len(text) < 80 and not _named(text)[0] else None
    name = _named(found[1])[0] if found else None
    if found and name and name not in TITLE_FIELDS and ("=" in text or _could_be_a_value(name, found[3])):
        raise InputError(
            f"{place}: '{text}' has a name and its value in one cell. Put {name} in the column of names, and the "
            "value in the next cell."
        )


def _could_be_a_value(name: str | None, text: str) -> bool:
    """Return whether a text looks like a value of the setting `name`: a number, a grade or one of its choices."""
    declared = _OWN.get(name or "") or inputs().get(name or "") or detail_inputs().get(name or "")
    return bool(re.fullmatch(r"[\d.,]+ ?\w*|S\d{3}\w*", text)) or fold(text) in map(
        fold, declared.choices if declared else ()
    )


def _refuse_stray_cells(part: Part, number: int, row: list[Cell], first: int) -> None:
    """Raise InputError for a filled cell in a row of the Setup that is outside its columns of names and values.

    `first` is the index of the column of names. Help text is allowed if the Setup has a sheet of its own.
    """
    label, value = map(text_of, [*row[first:], None, None][:2])
    for at, cell in enumerate(row):
        text, place = text_of(cell), part.table.place(number, at)
        if not text or at in (first, first + 1):
            continue
        if "=" in text:
            _refuse_joined(text, place)
        is_astray = isinstance(cell, float) or (not value and _could_be_a_value(_named(label)[0], text))
        if is_astray or not part.on_own_sheet:
            shown = text if isinstance(cell, float) else f"'{text}'"
            raise InputError(
                f"{place}: {shown} is not beside a name. Move it into the cell to the right of its name, {AS_A_NOTE}."
            )


def _value(table: Table, number: int, at: int, cell: Cell, label: str) -> str:
    """Return a Setup cell's value as text, followed by any unit that its `label` or its number format states.

    Raises InputError for an error value, an uncalculated formula, a struck-out row, or an unknown or conflicting unit.
    """
    place, text, unit = table.place(number, at), text_of(cell), _named(label)[1]
    if isinstance(cell, Uncalculated):
        raise InputError(
            f"{place}: the formula for {label} has no stored value. Let Excel calculate it, and save."
        )
    if isinstance(cell, ErrorValue) or _ERROR.fullmatch(text):
        raise InputError(f"{place}: the cell shows {text}. Correct the formula for {label}.")
    if _named(label)[0] in TITLE_FIELDS:
        return text
    if not table.struck.isdisjoint([(number, at - 1), (number, at)]):
        raise InputError(f"{place}: {label} is struck out. Remove the strikethrough, or clear the row.")
    if isinstance(cell, Labelled) and (shown := shown_unit(cell)):
        shows = f"{place}: its number format shows '{cell.label}'"
        if not unit_name(shown):
            raise InputError(
                f"{shows}, which leaves the stored number in an unknown unit. "
                "Clear the format, and type the value with its unit."
            )
        if unit and not unit.equals(shown):
            raise InputError(
                f"{shows}, so the stored number is in {unit_name(shown)}, which conflicts with the unit in "
                f"the name '{label}'. Correct the format or the name."
            )
        unit = shown
    return _with_unit(text, unit)


def read_setup(part: Part | None, decimal: str | None = None) -> Setup:
    """Return the settings in the table Setup, where each value is to the right of its name.

    With no such table the result is empty. Raises InputError for an unknown or repeated name, or a bad or stray cell.
    """
    setup = Setup(decimal=decimal)
    if part is None:
        return setup
    table = part.table
    named = [
        (fold(text_of(cell)) != "code", at)
        for row in table.rows
        for at, cell in enumerate(row)
        if text_of(cell)
    ]
    # The names are in the column that holds "code", or else in the leftmost filled column.
    first = min(named, default=(False, 0))[1]
    for number, row in zip(table.numbers, table.rows, strict=True):
        label, cell = [*row[first:], None, None][:2]
        text, place = text_of(label), table.place(number, first + 1)
        if (fold(text), fold(text_of(cell))) == ("name", "value"):
            continue
        _refuse_stray_cells(part, number, row, first)
        if not text_of(cell):
            _refuse_joined(text, table.place(number, first))
            if text and (not part.on_own_sheet or isinstance(label, float) or NAME_AND_VALUE.fullmatch(text)):
                proper_name(text, table.place(number, first))
            continue
        if not text:
            raise InputError(
                f"{place}: '{text_of(cell)}' has no name. Type its name in the cell to its left."
            )
        name = proper_name(text, table.place(number, first))
        if name in setup.places:
            raise InputError(f"{place}: {text} is given twice. Keep one.")
        if is_load(name):
            raise InputError(f"{place}: {name} is a force. Give it in the table Loads or Forces instead.")
        setup.put(name, _value(table, number, first + 1, cell, text), place)
    return setup
