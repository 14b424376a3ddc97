"""The statement of a design problem: the sizes to choose, the stock that they come from, and the prices.

A size is *open* if the user typed `auto` for it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from xlgirder.calc import MM, MPA
from xlgirder.calc.entries import Numbers
from xlgirder.calc.units import System
from xlgirder.girder.design.flats import Partial
from xlgirder.girder.design.proposal import Adding
from xlgirder.girder.effects import Effects
from xlgirder.girder.model import Girder, Grade, Plates, Stiffener

#: The names of a section's six sizes, in the order of `Plates`, and of the yield stresses of its three plates.
SIZES, STRESSES = ("hw", "tw", "bf", "tf", "bf_t", "tf_t"), ("fyw", "fyf", "fyf_t")
WELD = "weld"


class Stock(NamedTuple):
    """The plate thicknesses, flange widths and web depths that a design may choose from, in mm or inches.

    Each list is in rising order.
    """

    thicknesses: Sequence[float]
    widths: Sequence[float]
    depths: Sequence[float]
    #: The step of a stiffener's outstand.
    step: float
    #: The greatest ratio of a flange's width to its thickness.
    flatness: float


class Range(NamedTuple):
    """The default range of a size in stock: its least and greatest values, and the step between them."""

    least: float
    most: float
    step: float


THICKNESSES = {
    "SI": (6.0, 8.0, 10.0, 12.0, 15.0, 20.0, 25.0, 30.0, 35.0, 40.0, 45.0, 50.0, 60.0, 70.0, 80.0),
    "US": (0.25, 0.3125, 0.375, 0.4375, 0.5, 0.625, 0.75, 0.875, 1.0, 1.25, 1.5, 1.75, 2.0, 2.25, 2.5, 3.0),
}
WIDTHS = {"SI": Range(150, 1200, 25), "US": Range(6, 48, 1)}
#: A usual flange is no wider than this many thicknesses, since a flatter one distorts when it is welded.
FLATNESS = 25.0
DEPTHS = {"SI": Range(300, 5000, 50), "US": Range(12, 200, 2)}


def yield_stresses(grade: Grade, thicknesses: Numbers, system: System) -> Numbers:
    """Return a grade's yield stress at each thickness, in the girder's units, or NaN for too thick a plate."""
    steps = np.searchsorted(grade.thicknesses, (thicknesses * MM.factor(system)).round(6))
    found: Numbers = (np.append(grade.stresses, np.nan) / MPA.factor(system)).round(12)[steps]
    return found


class FlatRule(NamedTuple):
    """The position and width to give a longitudinal stiffener that is typed as auto, as fractions of the web's depth.

    `level` is its distance from the compression flange, and `outstand` is its width.
    """

    level: float
    outstand: float


class Piece(NamedTuple):
    """A length of the girder that has one cross-section, with the sizes in it that are to be designed."""

    start: float
    end: float
    #: The number of its row in the table Sections, and that row's cells other than the sizes to be designed.
    row: int
    said: Sequence[object]
    #: Its sizes. Those named in `open` are placeholders.
    plates: Plates
    #: The names among `SIZES`, and `WELD`, that are to be chosen.
    open: frozenset[str]
    #: Those of bf_t and tf_t that are blank, and so follow the top flange.
    following: frozenset[str]
    #: The steel of the web, the top flange and the bottom flange. A typed stress is a grade with one step.
    steel: tuple[Grade, Grade, Grade]
    #: The rule that sizes any longitudinal stiffeners typed as auto. It is the same in every piece of a candidate.
    flat: FlatRule | None = None

    def stresses(self, sizes: Numbers, system: System) -> dict[str, Numbers]:
        """Return the yield stresses of the web and flanges of candidate sections, as a dict from fyw, fyf and fyf_t.

        Each row of `sizes` is a section, and each array in the dict has a value for each row. The stress follows from
        the plate's grade and thickness, and is NaN for a plate too thick for its grade.
        """
        plates = zip(STRESSES, self.steel, sizes.T[1::2], strict=True)
        return {name: yield_stresses(grade, thickness, system) for name, grade, thickness in plates}

    def chosen(self, plates: Plates, weld: float | None = None) -> dict[str, float | None]:
        """Return a dict from the name of each size typed as auto in this length of girder to the value chosen for it.

        The values come from `plates`, and from `weld`, which is the leg of the web-to-flange welds.
        """
        sizes = {**dict(zip(SIZES, plates, strict=True)), WELD: weld}
        return {name: value for name, value in sizes.items() if name in self.open}


#: Each piece with the sizes that are chosen for it.
Choice = Sequence[tuple[Piece, Mapping[str, float | None]]]


@dataclass(frozen=True)
class Stiffening:
    """The stiffeners' places, sizes and welds that are left to be designed."""

    #: None means that no stiffener may be added.
    adding: Adding | None = None
    #: The outstand and the thickness of the added stiffeners. None is a size to be designed.
    flat: Partial = (None, None)
    #: The same pair for each given stiffener that has a size to be designed, by its position.
    flats: Mapping[float, Partial] = field(default_factory=dict)
    #: The positions of the given stiffeners whose weld is auto, and whether every weld with no leg is designed.
    welds: frozenset[float] = frozenset()
    all_welds: bool = False

    @property
    def is_open(self) -> bool:
        """Whether any stiffener's position or plate is to be designed."""
        return bool(self.adding or self.flats)


@dataclass(frozen=True)
class Brief:
    """A design problem: the girder, the sizes that are to be chosen, the plates in stock and the prices.

    Its function `build` makes a candidate girder from chosen sizes, validating them as if the user had typed them.
    """

    #: The girder with placeholders for the sizes to be chosen.
    girder: Girder
    effects: Effects
    pieces: Sequence[Piece]
    stiffening: Stiffening
    stock: Stock
    #: Returns the girder and its forces for the chosen sizes and stiffeners. None keeps the user's stiffeners.
    build: Callable[[Choice, Sequence[Stiffener] | None], tuple[Girder, Effects]]
    analyse: Callable[[Girder], Effects]
    #: The price of each stiffener and of each splice in a plate, as a mass of steel.
    stiffener_price: float = 0.0
    splice_price: float = 0.0
    #: Whether the search may split a row of Sections into lengths with different flanges.
    flange_changes: bool = False
    #: The rules to try for longitudinal stiffeners whose depth or size is auto.
    flats: Sequence[FlatRule] = ()
