"""Reading what is to be designed: the input cells that say auto, and the Setup's stock sizes and prices."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from xlgirder.calc import MM
from xlgirder.calc.inputs import fold
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.girder.design.brief import DEPTHS, FLATNESS, THICKNESSES, WELD, WIDTHS, Range, Stock
from xlgirder.girder.inputs.block import fields
from xlgirder.girder.inputs.block.finding import Block, Part
from xlgirder.girder.inputs.block.setup import Setup
from xlgirder.schedule.columns import columns, inputs
from xlgirder.tables.header_row import likeliest, row_texts
from xlgirder.tables.headers import Column, Vocabulary
from xlgirder.tables.table import text_of
from xlgirder.xlsx.reader import Cell

#: The placeholder for each size that says auto while the tables are read, in millimetres and in inches.
_SIZES = {
    "hw": (2000, 80),
    "tw": (15, 0.625),
    "bf": (500, 20),
    "tf": (25, 1),
    "bt": (100, 4),
    "y": (100, 4),
    "tp": (10, 0.5),
}
_FLANGES = [f"{name}_{end}" for name in ("bf", "tf") for end in ("top", "bot", "t")]
_OPEN = {
    fields.SECTIONS.title: ("hw", "tw", "bf", "tf", *_FLANGES, WELD),
    fields.STIFFENERS.title: ("x", "spacing", "bt", "tp", WELD),
    fields.LONGITUDINALS.title: ("y", "bt", "tp"),
}
_OF_THE_SETUP = {fold(name): name for name in (WELD, "stiffener_weld")}
#: The most sizes in one list of the stock.
_MOST_SIZES = 200
_RANGE = re.compile(r"(.+?) to (.+)", re.IGNORECASE)


def _is_auto(cell: Cell) -> bool:
    return isinstance(cell, str) and fold(cell) == fields.AUTO


@dataclass
class Open:
    """The input cells that say auto, which asks for their sizes to be designed."""

    #: The names of the columns that say auto, by the table's title and then by the row's number.
    cells: dict[str, dict[int, set[str]]] = field(default_factory=dict)
    #: The names of the Setup's rows that say auto.
    setup: set[str] = field(default_factory=set)
    #: Where the first such cell is, for a message.
    place: str = ""

    def row(self, title: str, number: int) -> set[str]:
        return self.cells.get(title, {}).get(number, set())


def _names(part: Part, title: str) -> dict[int, str]:
    """Return a dict from column index to name, for the columns of one input table in which auto is allowed."""
    known = next(kind.columns for kind in fields.TABLES if kind.title == title)
    if title == fields.SECTIONS.title:
        known = [*columns().values(), *fields.SECTIONS.columns[:2], Column(WELD, MM.si, MM.us)]
    vocabulary = Vocabulary(known)
    texts = row_texts(part.table, likeliest(part.table, vocabulary)[1])
    matches = {at: vocabulary.match(text) for at, text in enumerate(texts) if text}
    return {
        at: match.column.name for at, match in matches.items() if match and match.column.name in _OPEN[title]
    }


def find_open(block: Block) -> Open:
    """Return the input cells that say auto, which asks for a size to be designed, by table, row and column.

    An auto in a column that cannot be designed is ignored here, and refused later when its table is read.
    """
    found = Open()
    for title, part in block.parts.items():
        table = part.table
        if title not in (*_OPEN, fields.SETUP) or not any(
            _is_auto(cell) for row in table.rows for cell in row
        ):
            continue
        names = _names(part, title) if title in _OPEN else {}
        for number, row in zip(table.numbers, table.rows, strict=True):
            for at in (at for at, cell in enumerate(row) if _is_auto(cell)):
                if at in names:
                    found.cells.setdefault(title, {}).setdefault(number, set()).add(names[at])
                elif title == fields.SETUP and (
                    name := _OF_THE_SETUP.get(fold(text_of(row[at - 1]).split("(")[0]))
                ):
                    found.setup.add(name)
                else:
                    continue
                found.place = found.place or table.place(number, at)
    return found


def _rewritten(part: Part, change: Callable[[int, list[Cell]], list[Cell] | None]) -> Part:
    """Return a copy of an input table with each row replaced by `change(number, row)`, or dropped if that is None."""
    rows = (
        (number, change(number, row)) for number, row in zip(part.table.numbers, part.table.rows, strict=True)
    )
    kept = [(number, row) for number, row in rows if row is not None]
    return part._replace(
        table=replace(part.table, numbers=[n for n, _ in kept], rows=[row for _, row in kept])
    )


def _placeholder(name: str, system: System) -> str | None:
    """Return a dummy value, such as "15 mm", to stand in the column `name` for auto until the size is designed.

    None means that the cell is to be left blank.
    """
    if name == "x":
        return "0 m"
    sizes = _SIZES.get(name.partition("_")[0])
    if sizes is None:
        return None
    millimetres, inches = sizes
    return f"{inches if system == 'US' else millimetres} {MM.label(system)}"


def standing_in(block: Block, opened: Open, system: System, *, unplaced: bool = False) -> Block:
    """Return a copy of the input tables with a dummy size in each cell that says auto, so that they can be read.

    `opened` lists those cells. A row of the Setup that says auto is left out. So is a row of Stiffeners whose x or
    spacing is auto, unless `unplaced` is true.
    """
    parts = dict(block.parts)
    for title in opened.cells:
        names = _names(parts[title], title)

        def change(
            number: int, row: list[Cell], title: str = title, names: dict[int, str] = names
        ) -> list[Cell] | None:
            if opened.row(title, number) & {"x", "spacing"} and not unplaced:
                return None
            found = list(row)
            for at in (at for at in names if at < len(row) and _is_auto(row[at])):
                found[at] = _placeholder(names[at], system)
            return found

        parts[title] = _rewritten(parts[title], change)
    if opened.setup:
        parts[fields.SETUP] = _rewritten(
            parts[fields.SETUP],
            lambda _, row: (
                None
                if any(
                    _is_auto(b) and fold(text_of(a).split("(")[0]) in _OF_THE_SETUP for a, b in pairwise(row)
                )
                else row
            ),
        )
    return replace(block, parts=parts)


def _listed(setup: Setup, name: str, like: str, system: System, step: float | None = None) -> list[float]:
    """Return the stock sizes, in mm or inches, that the Setup's row `name` lists, such as "10; 12; 15".

    If a `step` is given, the row may instead be a range, such as "200 to 600". Raises InputError unless the sizes rise
    and are within the limits of the calc sheet's input named `like`, such as "tw".
    """
    text, unit = setup.choices[name], MM.label(system)
    bare, own = re.fullmatch(r"(.*?) ?(mm|cm|m|in)?", text, re.DOTALL).groups()  # type: ignore[union-attr]
    ends = _RANGE.fullmatch(bare) if step else None
    mark = ";" if ";" in bare else "," if ", " in bare or " " not in bare else None
    words = ends.groups() if ends else filter(None, map(str.strip, bare.split(mark)))
    sizes = [
        setup.number(name, f"{word} {own}" if own and word[-1].isdigit() else word, unit) for word in words
    ]
    if not sizes or any(b <= a for a, b in pairwise(sizes)):
        raise setup.error(name, f"{name} is '{text}'. List the sizes in rising order, such as 10; 12; 15.")
    low, high = inputs()[like].limits(system)
    if not low <= sizes[0] <= sizes[-1] <= high:
        raise setup.error(
            name, f"{name} must be from {low:.3g} to {high:.5g} {unit}. Check the sizes and their unit."
        )
    if ends and step:
        return _stepped(setup, name, Range(sizes[0], sizes[1], step))
    if len(sizes) > _MOST_SIZES:
        raise setup.error(name, f"{name} has {len(sizes)} sizes, and may have no more than {_MOST_SIZES}.")
    return sizes


def _stepped(setup: Setup, name: str, span: Range) -> list[float]:
    """Return a list of the sizes from `span.least` to `span.most`, in steps of `span.step`.

    Raises InputError, naming the Setup's row, if there are none or more than 200.
    """
    count = int((span.most - span.least) / span.step + 1e-9) + 1
    if not 1 <= count <= _MOST_SIZES:
        said = name if name in setup.choices else f"{name[:-1]} step"
        raise setup.error(
            said,
            f"{name} from {span.least:g} to {span.most:g} in steps of {span.step:g} make {count:,} sizes, but there "
            f"must be 1 to {_MOST_SIZES}. Change the Setup's '{name}' or '{name[:-1]} step'.",
        )
    found: list[float] = (span.least + span.step * np.arange(count)).round(9).tolist()
    return found


def _series(
    setup: Setup, what: str, usual: Range, like: str, system: System
) -> tuple[Sequence[float], float]:
    """Return the flange widths or web depths that a design may use, and their step. `what` is "width" or "depth".

    They come from the Setup's rows, such as "widths" and "width step", or else from the default range `usual`.
    """
    name, step = f"{what} step", usual.step
    if name in setup.choices:
        step = setup.number(name, setup.choices[name], MM.label(system))
        if step < usual.step / 10:
            raise setup.error(
                name, f"{name} is {step:g} {MM.label(system)}. Give {usual.step / 10:g} or more."
            )
    if f"{what}s" in setup.choices:
        return _listed(setup, f"{what}s", like, system, step), step
    least = step * float(np.ceil(usual.least / step - 1e-9))
    return _stepped(
        setup, f"{what}s", Range(least, min(usual.most, least + (_MOST_SIZES - 1) * step), step)
    ), step


def read_stock(setup: Setup, system: System) -> Stock:
    """Return the plate sizes that a design may choose from. Raises InputError for a bad row of the Setup."""
    thicknesses = (
        _listed(setup, "thicknesses", "tw", system) if "thicknesses" in setup.choices else THICKNESSES[system]
    )
    widths, step = _series(setup, "width", WIDTHS[system], "bf", system)
    depths = _series(setup, "depth", DEPTHS[system], "hw", system)[0]
    flatness = np.inf if "widths" in setup.choices else FLATNESS
    return Stock(thicknesses, widths, depths, min(step, WIDTHS[system].step), flatness)


def read_price(setup: Setup, name: str, system: System) -> float:
    """Return the Setup's "stiffener price" or "splice price", as the mass of steel that costs the same.

    The mass is in kg or lb, and a blank gives 0. Raises InputError if the value is not a mass.
    """
    text = setup.choices.get(name, "0")
    found = re.fullmatch(r"(?i)([\d.,]+) ?(kg|lb)?", text)
    if not found:
        raise InputError(f"{setup.places[name]}: {name} is '{text}'. Give a mass of steel, such as 40 kg.")
    own = "kg" if system == "SI" else "lb"
    kilograms = {"kg": 1.0, "lb": 0.45359237}
    return setup.number(name, found[1], "") * kilograms[(found[2] or own).lower()] / kilograms[own]
