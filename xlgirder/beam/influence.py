"""Influence lines, and the position of a train of axles that makes each load effect greatest. Any units will do.

An influence line is straight between stations. It has a kink or a step at its own cross-section, and kinks at the
beam's ends and hinges. A sharp peak has an axle at one of those places, and each is tried exactly. A smooth peak is
found on a grid of a hundredth of the shortest span.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import maximum_filter1d
from scipy.sparse import csr_matrix

from xlgirder.beam.statics import Numbers

Indexes: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]

#: To stand just beside a step in an influence line, an axle is moved by this share of the beam's length.
_BESIDE = 1e-10
#: The grid has this many steps in the shortest span, but no more than this many along the beam.
_IN_A_SPAN, _MOST_STEPS = 100, 1000


class Train(NamedTuple):
    """A train of axle loads and the gaps between them. `lane` is a line load, placed where it adds to the effect."""

    loads: tuple[float, ...]
    gaps: tuple[float, ...]
    lane: float = 0.0
    #: Whether an axle that lessens the effect is left out.
    sheds: bool = False
    #: The index of a gap that may be longer, and the most that may be added to it, which may be infinite.
    slack: tuple[int, float] | None = None

    @property
    def offsets(self) -> Numbers:
        """The distance of each axle from the first."""
        return np.append(0.0, np.cumsum(self.gaps))

    def directions(self) -> list["Train"]:
        """Return a list of this train of axles and the same train reversed, or of this one alone if it is symmetric."""
        slack = (len(self.gaps) - 1 - self.slack[0], self.slack[1]) if self.slack else None
        turned = self._replace(loads=self.loads[::-1], gaps=self.gaps[::-1], slack=slack)
        return list(dict.fromkeys((self, turned)))

    def times(self, axles: float, lane: float) -> "Train":
        """Return a copy of the train, with its axle loads multiplied by `axles` and its lane load by `lane`."""
        return self._replace(loads=tuple(axles * load for load in self.loads), lane=lane * self.lane)


class Track:
    """The stations of a beam along which axles move. It shares each axle's load between the stations beside it.

    `kinks` are the positions of the supports and hinges, where an influence line may change its slope abruptly.
    """

    def __init__(self, x: Numbers, kinks: Sequence[float]) -> None:
        self.x, length = x, x[-1] - x[0]
        self.beside = _BESIDE * length
        # One more cell at each end, of next to no length, holds an axle that stands on the very end.
        self._edges = np.concatenate([[x[0] - 2 * self.beside], x, [x[-1] + 2 * self.beside]])
        self.kinks = np.array([x[0] - 3 * self.beside, x[0], *kinks, x[-1], x[-1] + 3 * self.beside])
        shortest = np.diff(np.unique(kinks)).min(initial=length)
        self.step = float(max(shortest / _IN_A_SPAN, length / _MOST_STEPS))

    def locate(self, places: Numbers) -> tuple[Indexes, Numbers, Numbers]:
        """Return three arrays that share a unit load at each position between the stations on either side of it.

        They are the index of the interval that holds the load, the share at that interval's start, and the share at its
        end. Both shares are zero off the beam. Interval 0 is a tiny extra one before the first station.
        """
        edges = self._edges
        cell = np.clip(np.searchsorted(edges, places) - 1, 0, len(edges) - 2)
        on = (edges[0] <= places) & (places <= edges[-1])
        share = on * (places - edges[cell]) / (edges[cell + 1] - edges[cell])
        return cell, on - share, share

    def weights(self, places: Numbers, loads: Numbers) -> csr_matrix:
        """Return a sparse matrix that shares each axle's load between the two ends of the interval that it stands in.

        It has a row for each position of the train, and two columns for each interval between stations. `places` gives
        where the axles stand, with the axes (position of the train, axle).
        """
        cell, first, second = self.locate(places)
        shares, ends = np.hstack([first * loads, second * loads]), np.hstack([2 * cell, 2 * cell + 1])
        starts = np.arange(len(places) + 1) * shares.shape[1]
        return csr_matrix((shares.ravel(), ends.ravel(), starts), (len(places), 2 * len(self.x) + 2))

    def at_stations(self, places: Numbers, loads: Numbers) -> Numbers:
        """Return a train's axle loads as point loads at the stations, in an array (position of the train, station).

        Each axle's load is shared between the two stations beside it.
        """
        ends = self.weights(places, loads).toarray()
        found: Numbers = ends[:, 1:-1:2] + ends[:, 2::2]
        found[:, [0, -1]] += ends[:, [0, -1]]
        return found

    def grid(self, length: float) -> Numbers:
        """Return evenly spaced positions for a train's first axle, which take the train right across the beam.

        `length` is the distance from its first axle to its last. The train is off the beam at both ends of the range.
        """
        first, last = np.ceil(length / self.step) + 1, np.ceil((self.x[-1] - self.x[0]) / self.step) + 2
        found: Numbers = self.x[0] + self.step * np.arange(-first, last)
        return found

    def positions(self, offsets: Numbers) -> Numbers:
        """Return the positions to try for a train's first axle. `offsets` is the distance of each axle from the first.

        They are an even grid, and those that put any axle on a support, a hinge or an end of the beam.
        """
        return np.append(self.grid(offsets[-1]), self.kinks[:, None] - offsets)


class Placement(NamedTuple):
    """The worst position of a train for each of several influence lines, and the effect `value` that it gives.

    The first axis of each array is the influence line.
    """

    value: Numbers
    #: The place and the load of each axle.
    places: Numbers
    loads: Numbers
    #: The lane load on each interval between stations.
    lane: Numbers

    def of(self, lines: Indexes) -> "Placement":
        """Return the train's worst positions and their effects for only the influence lines with these indexes."""
        return Placement(*(values[lines] for values in self))

    def unless(self, other: "Placement", allowed: Flags | bool = True) -> "Placement":
        """Return, for each influence line, whichever train position has the greater effect: this one or `other`.

        `other` is taken only for the influence lines where `allowed` is true.
        """
        better, count = (other.value > self.value) & allowed, max(self.loads.shape[1], other.loads.shape[1])

        def chosen(mine: Numbers, theirs: Numbers, width: int) -> Numbers:
            mine, theirs = (np.pad(one, ((0, 0), (0, width - one.shape[1]))) for one in (mine, theirs))
            return np.where(better[:, None], theirs, mine)

        return Placement(
            np.where(better, other.value, self.value),
            chosen(self.places, other.places, count),
            chosen(self.loads, other.loads, count),
            np.where(better[:, None], other.lane, self.lane),
        )


@dataclass(frozen=True, eq=False)
class Lines:
    """The influence lines of several load effects on one beam, such as the moment at each of its stations."""

    track: Track
    #: The ordinates at the start and the end of each of the track's intervals, with the axes (interval and end,
    #: line).
    table: Numbers
    #: The place of each line's own cross-section.
    cuts: Numbers

    @classmethod
    def through(cls, track: Track, values: Numbers, cuts: Numbers, step: float = 0.0) -> "Lines":
        """Return influence lines built from their ordinates `values`, which have the axes (station, influence line).

        `cuts` is the position of the cross-section that each one is for. `step` is subtracted from the ordinates to the
        left of that section, to make the jump in an influence line for shear.
        """
        table = np.repeat(values, [3, *[2] * (len(values) - 2), 3], axis=0)
        if step:
            ends = np.repeat(np.append(track.x, np.inf), 2)
            table = table - step * (ends[:, None] <= cuts)
        return cls(track, table, cuts)

    def scaled(self, factors: Numbers | float) -> "Lines":
        """Return the influence lines multiplied by one factor, or by a factor for each line."""
        return replace(self, table=self.table * factors)

    def plus(self, other: "Lines") -> "Lines":
        return replace(self, table=self.table + other.table)

    def at(self, places: Numbers) -> Numbers:
        """Return the influence ordinates at axle positions whose last two axes are (influence line, axle)."""
        cell, first, second = self.track.locate(places)
        line = np.arange(len(self.cuts))[:, None]
        found: Numbers = self.table[2 * cell, line] * first + self.table[2 * cell + 1, line] * second
        return found

    def areas(self) -> Numbers:
        """Return the area under each influence line between stations, with the axes (line, interval)."""
        found: Numbers = (self.table[2:-2:2] + self.table[3:-2:2]).T * (np.diff(self.track.x) / 2)
        return found

    def under(self, placement: Placement) -> Numbers:
        """Return the load effect for each influence line, under its own axles and lane load in `placement`."""
        found: Numbers = (self.at(placement.places) * placement.loads).sum(axis=1)
        return found + (self.areas() * placement.lane).sum(axis=1) if placement.lane.any() else found


def _at_own_cuts(lines: Lines, offsets: Numbers) -> Numbers:
    """Return the axle positions that put each axle in turn just before, and just after, each influence line's section.

    `offsets` is the distance of each axle from the first. The axes are (position of the train, influence line, axle).
    """
    offsets = np.broadcast_to(offsets, (len(lines.cuts), offsets.shape[-1]))
    places = lines.cuts[:, None] + offsets - offsets.T[:, :, None]
    return np.concatenate([places - lines.track.beside, places + lines.track.beside])


def _rigid(track: Track, table: Numbers, loads: Numbers, offsets: Numbers) -> Numbers:
    """Return the axle positions that give the greatest effect on each influence line, for a train with fixed spacings.

    The axes are (influence line, axle). The train is tried on an even grid, and with each axle on each support, hinge
    and end of the beam.
    """
    places = track.positions(offsets)[:, None] + offsets
    found: Numbers = places[(track.weights(places, loads) @ table).argmax(axis=0)]
    return found


def _stretched(track: Track, table: Numbers, train: Train, gap: int, extra: float) -> Numbers:
    """Return the axle positions that give the greatest effect on each influence line, for a train with a variable gap.

    The gap with the index `gap` may be longer by up to `extra`. The axes are (influence line, axle).
    """
    offsets, loads, rear = train.offsets, np.array(train.loads), np.arange(len(train.loads)) > gap
    reach = min(extra, track.x[-1] - track.x[0])
    grid, width = track.grid(offsets[-1] + reach), int(reach / track.step) + 1
    ahead, behind = (
        track.weights(grid[:, None] + offsets[part], loads[part]) @ table for part in (~rear, rear)
    )
    best = maximum_filter1d(behind, width, axis=0, mode="nearest", origin=-(width // 2))
    first = (ahead + best).argmax(axis=0)
    window = np.minimum(first + np.arange(width)[:, None], len(grid) - 1)
    fallen = np.take_along_axis(behind, window, axis=0).argmax(axis=0) * track.step
    found: Numbers = grid[first, None] + offsets + fallen[:, None] * rear
    return found


def _trials(lines: Lines, table: Numbers, train: Train) -> Iterator[Numbers]:
    """Yield arrays of candidate axle positions, among which a train has its greatest effect on each influence line.

    They cover one direction of travel. The axes are (position of the train, influence line, axle).
    """
    loads, spacings = np.array(train.loads), [train.offsets]
    if train.slack:
        gap, extra = train.slack
        places = _stretched(lines.track, table, train, gap, extra)
        yield places[None]
        yield _at_own_cuts(lines, places - places[:, :1])
        if np.isfinite(extra):
            spacings.append(train.offsets + extra * (np.arange(len(loads)) > gap))
    for offsets in spacings:
        yield _rigid(lines.track, table, loads, offsets)[None]
        yield _at_own_cuts(lines, offsets)


def peak(lines: Lines, train: Train) -> Placement:
    """Return the position of a train, in either direction, that gives the greatest effect on each influence line.

    The train may be off the beam, which gives zero.
    """
    table = np.maximum(lines.table, 0) if train.sheds else lines.table
    every, found = np.arange(len(lines.cuts)), []
    lane: Numbers = np.zeros((len(every), len(lines.track.x) - 1))
    spread = 0.0
    if train.lane:
        areas = lines.areas()
        lane = np.where(areas > 0, train.lane, 0.0)
        spread = (areas * lane).sum(axis=1)
    for one in train.directions():
        places = np.concatenate(list(_trials(lines, table, one)))
        ordinates = lines.at(places)
        loads = np.array(one.loads) * (ordinates > (0 if train.sheds else -np.inf))
        values = (ordinates * loads).sum(axis=2)
        best = values.argmax(axis=0), every
        found.append(Placement(values[best] + spread, places[best], loads[best], lane))
    return found[0].unless(found[1]) if len(found) > 1 else found[0]
