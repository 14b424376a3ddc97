"""A girder's influence lines, and the extremes that one vehicle gives as it crosses. Units are the girder's."""

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce

import numpy as np

from xlgirder.beam.influence import Flags, Indexes, Lines, Placement, Track, Train, peak
from xlgirder.beam.statics import Response
from xlgirder.calc.entries import Numbers
from xlgirder.girder.effects import Envelope, History, Passage, cleaned
from xlgirder.girder.model import Girder, Vehicle
from xlgirder.girder.moving.vehicles import model

#: An overhang shorter than this share of its span only follows that span's rotation.
_TAIL = 0.1


def tails(girder: Girder, x: Numbers) -> Iterator[tuple[int, Flags]]:
    """Yield each overhang that is shorter than a tenth of the span beside it.

    Each item is its index in `girder.spans`, and a mask of the positions `x` that lie on it.
    """
    held = {support.x for support in girder.supports}
    for number, (start, end) in enumerate(girder.spans):
        beside = max(b - a for a, b in girder.spans if {a, b} & {start, end})
        if not {start, end} <= held and end - start < _TAIL * beside:
            yield number, (start <= x) & (x <= end)


def worst(lines: Lines, trains: Sequence[Train]) -> Placement:
    """Return, for each influence line, the axles' positions and the effect of whichever of `trains` gives the most.

    A train is a set of axle loads with their spacings.
    """
    return reduce(Placement.unless, (peak(lines, train) for train in trains))


class Influence:
    """A girder's influence lines for shear V, moment M, deflection w and reactions R.

    `unit` is the girder's response to a unit force at each of the stations `x`. Shear and moment have a line for the
    right side of each station, and also for the left side of each support and of the last station.
    """

    def __init__(self, girder: Girder, x: Numbers, unit: Response) -> None:
        self.girder, self.x, self.unit = girder, x, unit
        held = [support.x for support in girder.supports]
        self.track = track = Track(x, [*held, *girder.hinges])
        count = len(x) - 1
        left = np.setdiff1d([count, *map(self.station, held)], [0])
        cells, ends = np.append(np.arange(count), left - 1), np.repeat([0, 1], [count, len(left)])
        #: The index of the influence line of V or M for each end of each interval between stations.
        self.cut: Indexes = np.column_stack([np.arange(count), np.arange(1, count + 1)])
        self.cut[left - 1, 1] = count + np.arange(len(left))
        places, passed = x[cells + ends], np.arange(len(x))[:, None] <= cells
        self.V = Lines.through(track, unit.V[:, cells, ends] + passed, places, step=1)
        self.M = Lines.through(track, unit.M[:, cells, ends], places)
        self.w = Lines.through(track, unit.w, x)
        self.R = Lines.through(track, unit.R, np.array(held))
        self.piers: Flags = (min(held) < self.R.cuts) & (max(held) > self.R.cuts)

    def station(self, x: float) -> int:
        return int(np.abs(self.x - x).argmin())

    @cached_property
    def sagging(self) -> Lines:
        """The influence lines of the deflections that are compared with the deflection limit.

        A short overhang takes only the deflection from the loads on that overhang.
        """
        values = self.unit.w.copy()
        for _, own in tails(self.girder, self.x):
            values[np.ix_(~own, own)] = 0
        return Lines.through(self.track, values, self.x)

    def history(self, train: Train, stations: Numbers) -> History:
        """Return how the shear and the moment at the positions `stations` vary as a train of axles crosses the girder.

        Both have the axes (direction of travel, station, position of the train).
        """
        x, track, unit = self.x, self.track, self.unit
        cell = np.clip(np.searchsorted(x, stations + track.beside) - 1, 0, len(x) - 2)
        # These are the forces of the reactions alone. Each axle to the left is taken off afterwards.
        shear = unit.V[:, cell, 0] + (np.arange(len(x))[:, None] <= cell)
        moment = unit.M[:, cell, 0] + np.maximum(x[cell] - x[:, None], 0) + shear * (stations - x[cell])
        beside, found = np.append(stations - track.beside, stations + track.beside), []
        forward = train.offsets[-1] - train.offsets[::-1], np.array(train.loads[::-1]), 1
        for offsets, loads, way in (forward, (train.offsets, np.array(train.loads), -1)):
            firsts = np.sort(np.append(track.positions(offsets), beside[:, None] - offsets))[::way]
            places = firsts[:, None] + offsets
            forces, on = track.at_stations(places, loads), loads * sum(track.locate(places)[1:])
            V, M = forces @ shear, forces @ moment
            for place, load in zip(places.T, on.T, strict=True):
                V -= load[:, None] * (place[:, None] < stations)
                M -= load[:, None] * np.maximum(stations - place[:, None], 0)
            found.append((V.T, M.T))
        return History(*(cleaned(np.array(values)) for values in zip(*found, strict=True)))


class Crossing:
    """The worst positions and the envelope of one vehicle as it crosses a girder.

    The forces include the vehicle's factor and dynamic allowance, but no partial factor.
    """

    def __init__(self, influence: Influence, vehicle: Vehicle) -> None:
        self.influence, self.vehicle = influence, vehicle
        self.model = model(vehicle, influence.girder.system)
        #: The placements for the greatest value, and then for the least.
        self.V = self.placed(influence.V), self.placed(influence.V.scaled(-1))
        self.M = self.placed(influence.M), self.hogging(influence.M)

    def placed(self, lines: Lines, at_piers: Flags | None = None) -> Placement:
        """Return the vehicle's position that gives the greatest effect on each influence line, with that effect.

        For the lines marked in `at_piers`, the pair of trucks that AASHTO's HL-93 loading has for piers is tried too.
        """
        found = worst(lines, self.model.strength)
        if at_piers is not None and at_piers.any() and self.model.at_piers:
            return found.unless(worst(lines, self.model.at_piers), at_piers)
        return found

    def hogging(self, moments: Lines) -> Placement:
        """Return the vehicle's position for the greatest hogging moment on each influence line.

        HL-93's pair of trucks is tried too, at sections where a uniform load on all the spans would hog.
        """
        return self.placed(moments.scaled(-1), moments.areas().sum(axis=1) < 0)

    def extremes(self, lines: Lines, trains: Sequence[Train]) -> Numbers:
        """Return the greatest and the least effect of any one of these trains of axles, on each influence line."""
        return cleaned(np.array([sign * worst(lines.scaled(sign), trains).value for sign in (1, -1)]))

    @cached_property
    def envelope(self) -> Envelope:
        """The greatest and least shear, moment, deflection and reactions under the vehicle alone."""
        lines = self.influence
        V, M = (cleaned(np.array([high.value, -low.value]))[:, lines.cut] for high, low in (self.V, self.M))
        R = [self.placed(lines.R, lines.piers).value, -self.placed(lines.R.scaled(-1)).value]
        return Envelope(*V, *M, *self.extremes(lines.w, self.model.strength), *cleaned(np.array(R)))

    @property
    def wheel(self) -> float:
        """The vehicle's greatest axle load."""
        return max(max(train.loads) for train in self.model.strength)

    def passage(self) -> Passage:
        """Return the vehicle's envelope, cycles and history of forces, for the checks of fatigue."""
        vehicle, train = self.vehicle, self.model.strength[0]
        return Passage(
            vehicle.name,
            vehicle,
            vehicle.cycles,
            self.envelope,
            self.wheel,
            lambda stations: self.influence.history(train, np.asarray(stations, dtype=float)),
        )
