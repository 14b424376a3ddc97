"""What an engineer says about a girder besides its sections and its forces. Units are those of `girder.model`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from xlgirder.calc.entries import Entry
from xlgirder.girder.longitudinals import Flat
from xlgirder.girder.model import Flange, Restraint, Stiffener, Support, Vehicle


class Load(NamedTuple):
    """A concentrated load that presses on a flange, and whose shear and moment are already in a table of forces.

    `length` is its bearing length. A `force` of None is read from the step in the shear.
    """

    x: float
    length: float | None = None
    force: float | None = None
    flange: Flange = "top"


@dataclass(frozen=True)
class Description:
    """The supports, hinges, restraints, stiffeners and limits that the user gives for a girder.

    A field of None means that the user said nothing, which differs from an empty tuple: "there are none".
    """

    supports: tuple[Support, ...] | None = None
    hinges: tuple[float, ...] | None = None
    restraints: tuple[Restraint, ...] | None = None
    loads: tuple[Load, ...] = ()
    stiffeners: tuple[Stiffener, ...] = ()
    #: The sign, 1 or -1, that a table of forces gives to a moment that compresses the top flange.
    sagging: int | None = None
    #: Whether the loads act mainly upward, so that the spans hog.
    uplift: bool | None = None
    #: Inputs of the checks of bearings, welds and bridges that hold all along the girder.
    options: Mapping[str, Entry] = field(default_factory=dict)
    deflection_limit: float | None = None
    max_depth: float | None = None
    flats: tuple[Flat, ...] = ()
    #: The vehicles. Beside a table of forces, they are the wheels whose shear and moment are in that table.
    vehicles: tuple[Vehicle, ...] | None = None

    @property
    def points(self) -> list[float]:
        """The positions of the described supports and concentrated loads."""
        return [one.x for one in self.supports or ()] + [one.x for one in self.loads]
