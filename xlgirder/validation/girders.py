"""Reading tables of shear tests: the published steel and aluminium tests in the package, and a user's own file."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

import numpy as np

from xlgirder.calc import KN, MPA, Input
from xlgirder.calc.declare import PANEL
from xlgirder.calc.inputs import fold
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.methods import comparison, registry
from xlgirder.methods.common.sources import ALSULAMI, MAI
from xlgirder.schedule.columns import columns as schedule_columns
from xlgirder.schedule.text_rows import skip_text_rows
from xlgirder.tables.headers import Column
from xlgirder.tables.records import Numbers, Reading, Records, read_records

#: For each metal: the source of its tests, and for each method the column that holds the paper's own ratios.
_SHIPPED = {
    "steel": (
        f"Table 13 of {MAI.citation}.",
        {
            "basler-aashto": "ratio_basler",
            "lee-yoo": "ratio_lee_yoo",
            "lee-yoo, Rd=1": "ratio_lee_yoo_rd1",
            "mai": "ratio_mai",
        },
    ),
    "aluminium": (
        f"Tests by Evans and Lee (1990), from Table II of {ALSULAMI.citation}.",
        {
            "cardiff": "ratio_cardiff",
            "bs8118, own factor": "ratio_bs8118",
            "hoglund, flange_modulus=elastic": "ratio_hoglund",
            "alsulami, own factor": "ratio_alsulami",
        },
    ),
}
#: The aluminium table gives only the series. EN 1999 needs the alloy, for the softening at the welds.
_ALLOYS = {6000: "6082-T6", 7000: "7020-T6"}
_V_TEST = Input("V_test", "V_test", "Shear at collapse in the test", KN, 0.01, 1e6)
_OWN_COLUMNS = (
    Column(
        _V_TEST.name, KN.si, KN.us, ("V_exp", "Vu", "Vu test", "test load", "failure load"), required=True
    ),
    Column("aspect", "", aliases=("aspect ratio", "a/hw", "a/D")),
    Column("tf_over_tw", "", aliases=("tf/tw",)),
)
#: Columns that give an input as a multiple of another.
_RATIOS = {"a": ("aspect", "hw"), "tf": ("tf_over_tw", "tw")}
#: The message for each required input that either of two columns can give.
_NOT_GIVEN = {
    "a": "The panel length is not given. Give it in the column a, or give a/hw in the column aspect.",
    "fyw": "The web's yield stress is not given. Give it in the column fyw, or in fy for the web and flanges alike.",
}


@dataclass(frozen=True)
class Girders:
    """A table of tested or analysed girders, all of steel or all of aluminium, with their collapse loads in `V_test`.

    `entries` maps each input's name to a value for each girder, in the units of `system`, with None for a blank.
    `published` has the paper's own ratios of test load to prediction, by method.
    """

    material: str
    credit: str
    system: System
    ids: list[str]
    #: Where each test is in its file.
    places: list[str]
    entries: dict[str, list[Any]]
    V_test: Numbers
    #: The options that apply to every test, as texts such as "end_post=rigid".
    settings: list[str]
    #: A word or two for the names of its worksheets, and a heading.
    name: str
    title: str
    published: Mapping[str, Numbers] = field(default_factory=dict)
    #: Whether `V_test` holds the results of collapse analyses, and not of tests.
    are_analyses: bool = False
    #: The greatest moment over the shear, in metres. None is shear alone.
    lever: Numbers | None = None
    #: The stored prediction of the collapse analysis for each test.
    analysed: Numbers | None = None
    #: The symbol of the load in `V_test`: V for a shear, or F for a concentrated load.
    load: str = "V"

    @property
    def noun(self) -> str:
        return "analyses" if self.are_analyses else "tests"

    @property
    def description(self) -> str:
        return self.credit + (f" Scored with {', '.join(self.settings)}." if self.settings else "")


def _inputs() -> dict[str, Input]:
    usual = registry.find(registry.DEFAULT).inputs
    return {name: usual[name] for name in (*PANEL, "E")} | comparison.options()


def _columns() -> list[Column]:
    known = schedule_columns()
    identity = replace(known["id"], aliases=(*known["id"].aliases, "girder", "specimen", "test"))
    inputs = [replace(known[name], required=name in ("hw", "tw")) for name in _inputs()]
    return [identity, known["fy"], *inputs, *_OWN_COLUMNS]


def _entries(records: Records, system: System) -> dict[str, list[Any]]:
    """Return a dict from each input that a table of tests gives to its value in each row, with None for a blank.

    A blank a or tf is worked out from the column aspect (a/hw) or tf_over_tw, and a blank fyw or fyf is taken from
    fy. An error is recorded for a row that still has no a or fyw.
    """
    us = np.full(len(records), system == "US")
    entries: dict[str, list[Any]] = {}
    for name, declared in _inputs().items():
        words = {fold(choice) for choice in declared.choices}
        if records.has(name):
            entries[name] = records.entries(name, us, lambda text, words=words: fold(text) in words)  # type: ignore[misc]

    def fill(name: str, numbers: Numbers) -> None:
        own = entries.get(name, [None] * len(records))
        if not np.isnan(numbers).all():
            entries[name] = [
                n if x is None and not math.isnan(n) else x
                for x, n in zip(own, numbers.tolist(), strict=True)
            ]

    for name, (ratio, base) in _RATIOS.items():
        fill(name, records.numbers(ratio) * records.numbers(base, us))
    for name in ("fyw", "fyf"):
        fill(name, records.numbers("fy", us))
    for name, message in _NOT_GIVEN.items():
        for at, entry in enumerate(entries.get(name, [None] * len(records))):
            if entry is None:
                records.report(at, name, message)
    return entries


def _by_material(records: Records, system: System, settings: Mapping[str, Any], credit: str) -> list[Girders]:
    """Split the rows of a file of tests into a table for steel and one for aluminium, and return those that have rows.

    `settings` are the options of --set, which apply to every row. Raises InputError for a bad value, or if an option
    is also a column.
    """
    entries, count = _entries(records, system), len(records)
    if both := settings.keys() & entries.keys():
        name = min(both)
        raise InputError(
            f"{name} is a column of {Path(records.table.file).name}, so --set cannot give it too. "
            "Remove either the column or the flag."
        )
    entries |= {name: [value] * count for name, value in settings.items()}
    V_test, materials = records.numbers(_V_TEST.name, system == "US"), []
    records.raise_first()
    for at in range(count):
        try:
            _V_TEST.read(float(V_test[at]), system)
            clues = [entries[name][at] if name in entries else None for name in ("material", "series", "E")]
            materials.append(comparison.material_of(clues[0], clues[1], clues[2], system))
        except InputError as error:
            raise InputError(f"{records.place(at)}: {error}") from None
    ids = [
        text or f"row {number}" for text, number in zip(records.texts("id"), records.row_numbers, strict=True)
    ]

    found = []
    for material in dict.fromkeys(materials):
        rows = [at for at in range(count) if materials[at] == material]
        own = {name: [column[at] for at in rows] for name, column in entries.items()}
        own["material"] = [material] * len(rows)
        said = [f"{name}={value}" for name, value in settings.items()]
        if material == "aluminium":
            # Without these, the methods for steel would take the constants of steel.
            for name, value in {"E": 70_000 / MPA.factor(system), "nu": 0.34}.items():
                column = own.get(name, [None] * len(rows))
                if None in column:
                    said.append(f"{name}={value:.5g}")
                own[name] = [value if x is None else x for x in column]
        places = [records.place(at) for at in rows]
        names = material.capitalize(), f"{len(rows)} {material} test{'s' if len(rows) > 1 else ''}"
        found.append(
            Girders(
                material, credit, system, [ids[at] for at in rows], places, own, V_test[rows], said, *names
            )
        )
    return found


def read_own(
    path: str | os.PathLike[str], reading: Reading, system: System, settings: Mapping[str, Any]
) -> tuple[list[Girders], list[str]]:
    """Read a user's file of shear tests, and return a list of tables and a list of notes on how the file was read.

    There is a table for each material in the file, steel or aluminium. `settings` are options that apply to every
    test. Raises InputError, naming the row, for a bad value.
    """
    records = read_records(path, _columns(), reading)
    skip_text_rows(records)
    found = _by_material(records, system, settings, f"From {Path(path).name}.")
    unused = ", ".join(f"'{heading.text}'" for heading in records.others)
    return found, records.notes + ([f"Columns that are not used: {unused}."] if unused else [])


def shipped(settings: Mapping[str, Any] | None = None) -> list[Girders]:
    """Return the two tables of published shear tests that come with the package: steel, then aluminium.

    End posts are rigid by default, as the papers assume. `settings` are options for every test. If any are given, the
    papers' own ratios are left out, since they would not be comparable.
    """
    found = []
    for material, (credit, published) in _SHIPPED.items():
        with as_file(files("xlgirder.validation") / f"{material}-tests.csv") as path:
            records = read_records(path, [*_columns(), *(Column(name, "") for name in published.values())])
        [girders] = _by_material(records, "SI", {"end_post": "rigid", **(settings or {})}, credit)
        if material == "aluminium" and "alloy" not in girders.entries:
            alloys = [_ALLOYS[int(float(series))] for series in girders.entries["series"]]
            said = [*girders.settings, f"alloy assumed {' or '.join(_ALLOYS.values())}"]
            girders = replace(girders, entries=girders.entries | {"alloy": alloys}, settings=said)
        printed = {} if settings else {label: records.numbers(name) for label, name in published.items()}
        found.append(replace(girders, published=printed))
    return found
