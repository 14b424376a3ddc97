"""The trains of axles that stand for a vehicle, and its factors in each code's combinations."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlgirder.beam.influence import Train
from xlgirder.calc import KN, METRE
from xlgirder.calc.units import System
from xlgirder.girder.combinations import Combination
from xlgirder.girder.model import Vehicle

HL_93, HL_93_FATIGUE, LM1, FLM3 = "HL-93", "HL-93 fatigue", "LM1", "FLM3"
#: The codes' load models, each with the system of units in which it is defined.
STANDARDS: dict[str, System] = {HL_93: "US", HL_93_FATIGUE: "US", LM1: "SI", FLM3: "SI"}
#: EN 1990's partial factor on road traffic and on cranes.
_GAMMA_Q = 1.35
#: AASHTO's dynamic allowance on the axles, for strength and for fatigue.
_IMPACT, _FATIGUE_IMPACT = 1.33, 1.15
_TRUCK = Train((8, 32, 32), (14, 14), 0.64, sheds=True, slack=(1, 16)).times(_IMPACT, 1)
_TANDEM = Train((25, 25), (4,), 0.64, sheds=True).times(_IMPACT, 1)
_TWO_TRUCKS = Train((8, 32, 32) * 2, (14, 14, 50, 14, 14), 0.64, sheds=True, slack=(2, math.inf))
#: Lane 1, which is 3 m wide.
_LM1 = Train((300, 300), (1.2,), 27)
_OF_FATIGUE = {
    HL_93_FATIGUE: Train((8, 32, 32), (14, 30)).times(_FATIGUE_IMPACT, 0),
    FLM3: Train((120,) * 4, (1.2, 6, 1.2)),
}


class Model(NamedTuple):
    """The trains of axles that stand for one vehicle in each kind of check, in the girder's units.

    A train is a set of axle loads with their spacings, and any lane load. The loads include the user's multiplier on
    the vehicle, but no partial factor. In each list, the worst train counts.
    """

    strength: Sequence[Train]
    #: Further trains to try for hogging beside a pier, and for a pier's reaction.
    at_piers: Sequence[Train]
    deflection: Sequence[Train]
    #: The frequent value of EN 1990.
    frequent: Sequence[Train]


def _own(vehicle: Vehicle, train: Train, system: System) -> Train:
    """Return a train of axles converted to the units of `system`, and times the user's multiplier on the vehicle."""
    defined = STANDARDS.get(vehicle.standard, system)
    force, length = (unit.factor(defined) / unit.factor(system) for unit in (KN, METRE))
    return train.times(vehicle.factor * force, vehicle.factor * force / length)._replace(
        gaps=tuple(gap * length for gap in train.gaps),
        slack=(train.slack[0], train.slack[1] * length) if train.slack else None,
    )


def is_for_fatigue_only(vehicle: Vehicle) -> bool:
    return vehicle.standard in _OF_FATIGUE


def model(vehicle: Vehicle, system: System) -> Model:
    """Return the trains of axles that stand for a vehicle, in the units of `system`.

    The vehicle's dynamic factor multiplies the axles, except for deflection. HL-93's deflection takes the truck
    alone, or a quarter of it with the lane load, and keeps the code's 33%. EN 1990's frequent value is 0.9 of a
    vehicle, or for LM1 0.75 of the axles and 0.4 of the line load.
    """
    piers: list[Train] = []
    if vehicle.standard == HL_93:
        trains, piers = [_TRUCK, _TANDEM], [_TWO_TRUCKS.times(0.9 * _IMPACT, 0.9)]
        sagging, frequent = [_TRUCK.times(1, 0), _TRUCK.times(0.25, 1)], trains
    elif vehicle.standard == LM1:
        trains, sagging, frequent = [_LM1], [_LM1], [_LM1.times(0.75, 0.4)]
    else:
        trains = sagging = [_OF_FATIGUE.get(vehicle.standard) or Train(vehicle.axles, vehicle.gaps)]
        frequent = [trains[0].times(0.9, 0)]

    def own(given: Sequence[Train], dynamic: float = vehicle.dynamic) -> list[Train]:
        return [_own(vehicle, train.times(dynamic, 1), system) for train in given]

    return Model(own(trains), own(piers), own(sagging, 1), own(frequent))


def of_fatigue(vehicles: Sequence[Vehicle]) -> list[Vehicle]:
    """Return the vehicles for the checks of fatigue: the codes' fatigue models, and the user's own that have cycles.

    If AASHTO's HL-93 is among `vehicles`, its fatigue truck is added, unless that truck is listed separately.
    """
    found = [one for one in vehicles if is_for_fatigue_only(one) or (one.cycles and not one.standard)]
    if not any(one.standard == HL_93_FATIGUE for one in found):
        found += [
            one._replace(name=f"{one.name} fatigue", standard=HL_93_FATIGUE)
            for one in vehicles
            if one.standard == HL_93
        ]
    return found


def partial_factor(code: str, combination: Combination, strength: bool = True) -> float:
    """Return the load factor on a vehicle in a combination.

    By AISC and AASHTO it is the combination's factor on the imposed load. By EN 1990 it is 1.35 in every combination
    for `strength`, and otherwise 1. That takes ψ0 as 1, which is exact for a crane and safe for traffic.
    """
    if code in ("aisc", "aashto"):
        return combination.factors.get("imposed", 0.0)
    return _GAMMA_Q if strength else 1.0
