"""The design forces along a girder, whether they come from its loads or from a table.

A *cell* is the interval between two stations. A force is given at both ends of each cell and is straight between
them, so it may jump at a station. Units and signs are those of `girder.model`, and the shear is the slope of the
moment.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlgirder.calc import KN
from xlgirder.calc.entries import Flags, Numbers
from xlgirder.girder.model import DESIGN, Flange, Girder, Loading, Vehicle, listed

#: Two positions count as the same if they are closer than this share of the girder's length.
_SAME = 1e-8


def rounded(values: Numbers) -> Numbers:
    """Return the values rounded to seven significant figures, which is enough for a calc sheet."""
    scale = 10.0 ** (6 - np.floor(np.log10(np.abs(values), out=np.zeros(values.shape), where=values != 0)))
    found: Numbers = np.round(values * scale) / scale
    return found


def cleaned(values: Numbers) -> Numbers:
    """Return the values, with zero for any that is under a millionth of the greatest and so is only rounding."""
    sizes = np.abs(values)
    return np.where(sizes > 1e-6 * sizes.max(initial=0), values, 0.0)


def with_stations(nodes: Numbers, stations: Numbers) -> Numbers:
    """Return two arrays of positions along the girder merged into one, in order and without repeats.

    Every position in `nodes` is kept. One in `stations` is left out if it differs from a node only by rounding.
    """
    nodes = np.unique(nodes)
    after = np.searchsorted(nodes, stations)
    beside = nodes[np.clip([after - 1, after], 0, len(nodes) - 1)]
    clear = np.abs(stations - beside).min(axis=0) > _SAME * max(np.ptp(nodes), np.ptp(stations))
    return np.union1d(nodes, stations[clear])


def resampled(values: Numbers, x: Numbers, new: Numbers) -> Numbers:
    """Return a force diagram at the stations `new`, by linear interpolation from the stations `x`.

    `new` must include `x`. The last two axes of the values are (interval between stations, its start or end).
    """
    if np.array_equal(x, new):
        return values
    cell = np.clip(np.searchsorted(x, (new[:-1] + new[1:]) / 2) - 1, 0, len(x) - 2)
    shares = (np.column_stack([new[:-1], new[1:]]) - x[cell, None]) / np.diff(x)[cell, None]
    found: Numbers = values[..., cell, :1] * (1 - shares) + values[..., cell, 1:] * shares
    return found


def compressing(M: Numbers, hogging: bool) -> Numbers:
    """Return the size of each hogging moment if `hogging`, or else of each sagging moment, with zero for the rest."""
    found: Numbers = np.maximum(-M if hogging else M, 0) + 0.0
    return found


@dataclass(frozen=True, eq=False)
class Force:
    """A reaction or a concentrated load. At a hinge, the girder on each side has a separate `Force`."""

    x: float
    #: The ends of the length of girder that carries it. Each is a hinge or an end of the girder.
    piece: tuple[float, float]
    #: Its size in each case.
    sizes: Numbers
    #: Its bearing length, if that is known.
    length: float | None
    #: The flanges that it may press on. A load that enters through the web has none.
    flanges: tuple[Flange, ...]
    support: bool
    #: Whether another force presses on the other flange there.
    through: bool
    #: A stiffener within this distance of the force counts as being under it.
    reach: float
    #: Whether the user gave its position, and whether its size was read from the jump in a table's shear.
    described: bool = True
    from_shear: bool = False

    @property
    def F(self) -> float:
        """The greatest magnitude of this reaction or concentrated load in any load case."""
        return float(self.sizes.max())


class Heights(NamedTuple):
    """The loads of each load case, split between the top flange, the shear centre and the bottom flange.

    Reactions are left out.
    """

    #: Line loads, with the axes (case, level, cell).
    q: Numbers
    #: Forces, with the axes (case, level, station).
    P: Numbers


class Wheels(NamedTuple):
    """One design wheel load of a vehicle, with the girder's shear and moment under it as it stands at each station.

    The wheel presses on the top flange. Wheels that are close together may be taken as one load.
    """

    vehicle: Vehicle
    #: The design load, and the distance from the first of the wheels to the last.
    F: float
    spread: float
    #: The size of the shear, and the moment, with the axes (row, cell, end).
    V: Numbers
    M: Numbers
    #: For each row of V and M, the number of the load case whose name is reported.
    cases: NDArray[np.intp]


class Sway(NamedTuple):
    """The top flange's sideways moment and deflection under a vehicle's sideways forces, with no partial factor."""

    vehicle: Vehicle
    #: The size of the greatest moment at both ends of each cell, and of the greatest deflection at each station.
    M: Numbers
    w: Numbers


class Envelope(NamedTuple):
    """The greatest and least shear, moment, deflection and reactions under some loads.

    V and M are given at both ends of each interval between stations, and w at each station.
    """

    V_max: Numbers
    V_min: Numbers
    M_max: Numbers
    M_min: Numbers
    w_max: Numbers
    w_min: Numbers
    #: The reaction of each support.
    R_max: Numbers
    R_min: Numbers


class Deflection(NamedTuple):
    """The greatest deflection of one span or overhang under variable loads, up or down."""

    start: float
    end: float
    overhang: bool
    x: float
    w: float
    combination: str


class History(NamedTuple):
    """The shear and moment at some stations as a vehicle crosses once, as arrays (direction of travel, station, step).

    A step is one position of the vehicle, and the steps are not evenly spaced. Each history starts and ends with the
    girder empty, and holds every peak.
    """

    V: Numbers
    M: Numbers


class Passage(NamedTuple):
    """One vehicle's crossing of the girder, for the checks of fatigue.

    Its forces include the vehicle's factor and dynamic allowance, but no partial factor.
    """

    name: str
    vehicle: Vehicle
    cycles: float | None
    #: The vehicle's extreme forces, at the stations of `Effects`. The range at a place is the greatest less the
    #: least.
    envelope: Envelope
    #: Its greatest axle load on this girder.
    wheel: float
    #: Returns the history at the given positions. The shear is that just to the right of each, or to the left of
    #: the girder's right end.
    history: Callable[[Numbers], History]


@dataclass(frozen=True, eq=False)
class Analysis:
    """The results that only an analysis of loads can give: deflections, camber and each action's envelope.

    A girder that is checked from a table of forces has none.
    """

    loading: Loading
    #: The name of the code that gave the combinations, and each combination in words, with every span loaded.
    source: str
    combinations: Sequence[str]
    #: For "strength", and unfactored for each action by its name. The self-weight is part of "dead".
    envelopes: Mapping[str, Envelope]
    #: The deflection in each case, at each station.
    w: Numbers
    deflections: Sequence[Deflection]
    #: The deflection under all permanent loads at each station, which a camber would take out.
    camber: Numbers
    #: The line load of each section's plates, or zero if it is left out.
    self_weight: Sequence[float]
    #: One for each vehicle that fatigue uses.
    passages: Sequence[Passage] = ()

    @property
    def factored(self) -> bool:
        """Whether any load was given already factored (the action "design"), so the service loads are unknown."""
        return any(load.action == DESIGN for load in self.loading.loads)


@dataclass
class Notes:
    """The assumptions, warnings and omissions that arose in finding the forces, which are shown with the verdict."""

    #: Sentences that state what was assumed where the input was silent.
    taken: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    #: Pairs of a check that was not done and the input that it needs.
    lacking: list[tuple[str, str]] = field(default_factory=list)
    #: Limit states that could apply to this girder, but that no input would get checked.
    outside: list[str] = field(default_factory=list)
    #: The columns and lines of the user's file that were not read.
    not_read: list[str] = field(default_factory=list)

    def add_uplifts(self, girder: Girder, uplifts: Mapping[float, float], loads: str) -> None:
        """Add a sentence that gives the design uplift at each support's position in `uplifts`, under those `loads`."""
        unit = KN.label(girder.system)
        each = [f"{force:.1f} {unit} at x = {listed([x])} {girder.unit}" for x, force in uplifts.items()]
        if each:
            self.taken.append(
                f"The uplift under {loads} is {', '.join(each)}. That allows for permanent loads at 0.9 where they "
                "hold the support down, and at 1.1 where they lift it."
            )


@dataclass(frozen=True, eq=False)
class Effects:
    """A girder's design shear, moment and concentrated forces in each load case, at the stations `x`.

    A case is one combination with one pattern of loads, or one pairing of an envelope's extreme shear and extreme
    moment.
    """

    x: Numbers
    names: Sequence[str]
    #: With the axes (case, cell, end).
    V: Numbers
    M: Numbers
    #: Whether the forces of each case all act at the same time.
    concurrent: Flags
    forces: Sequence[Force]
    heights: Heights
    #: The positions past which a tension field cannot be anchored: the hinges, and supports that may be hinges.
    breaks: Sequence[float]
    notes: Notes
    #: A bridge's forces in construction and service, by an input's name such as "M_ser". Each has its own load cases.
    service: Mapping[str, Numbers] = field(default_factory=dict)
    #: Whether the moments are known at all, and whether it is known that a positive one sags.
    has_moments: bool = True
    signed: bool = True
    analysis: Analysis | None = None
    #: How many of the last cases are a moving vehicle's envelopes, with the vehicle in its worst position for each
    #: station. Their shear and moment act together only at one station, so they have no `heights` and no buckling
    #: analysis.
    swept: int = 0
    wheels: Sequence[Wheels] = ()
    sways: Sequence[Sway] = ()
    #: The size of the top flange's design moment in plan, with the axes of `M`, if there is a sideways force.
    M_z: Numbers | None = None

    @property
    def unswept(self) -> int:
        """The number of ordinary load cases. They come first, and the rest are a moving vehicle's envelopes."""
        return len(self.names) - self.swept
