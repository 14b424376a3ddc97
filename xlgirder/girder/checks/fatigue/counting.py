"""Counts stress cycles by rainflow, and gathers them into the few ranges that a calc sheet holds."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from xlgirder.calc.entries import Numbers

#: A change below this share of the greatest value in all the histories is rounding.
_NOISE = 1e-6


def _closed(peaks: list[float]) -> list[float]:
    """Return each cycle's range by rainflow counting, greatest first, from a repeating history's peaks and troughs."""
    if not peaks:
        return []
    top = peaks.index(max(peaks))
    found: list[float] = []
    stack: list[float] = []
    for value in peaks[top:] + peaks[: top + 1]:
        if len(stack) > 1 and (value - stack[-1]) * (stack[-1] - stack[-2]) >= 0:
            stack.pop()
        stack.append(value)
        while len(stack) > 2 and abs(value - stack[-2]) >= abs(stack[-2] - stack[-3]):
            found.append(abs(stack[-2] - stack[-3]))
            del stack[-3:-1]
    return sorted(filter(None, found), reverse=True)


def rainflow(histories: Numbers) -> Numbers:
    """Return the range of each cycle in each row of `histories`, by rainflow counting.

    Each history must end where it starts, and is taken to repeat. Each row of the result has its greatest range
    first, and is filled out with zeros.
    """
    grain = _NOISE * np.abs(histories).max(initial=0) or 1.0
    slopes = np.diff(np.rint(histories / grain), axis=1)
    rows, steps = np.nonzero(slopes)
    rising = slopes[rows, steps] > 0
    turns = np.ones(len(rows), dtype=bool)
    turns[:-1] = (rising[1:] != rising[:-1]) | (rows[1:] != rows[:-1])
    peaks = histories[rows[turns], steps[turns] + 1].tolist()
    edges = np.searchsorted(rows[turns], np.arange(len(histories) + 1)).tolist()
    cycles = [_closed(peaks[first:last]) for first, last in pairwise(edges)]
    width = max([1, *map(len, cycles)])
    return np.array([one + [0.0] * (width - len(one)) for one in cycles])


def padded(ranges: Numbers, width: int) -> Numbers:
    """Return the table of ranges with columns of zeros added, so that it has at least `width` columns."""
    return np.pad(ranges, ((0, 0), (0, max(width - ranges.shape[1], 0))))


def aligned(*ranges: Numbers) -> list[Numbers]:
    """Return tables of stress or force ranges padded with columns of zeros to one width.

    Each row has its greatest range first, so the tables can then be combined cycle by cycle.
    """
    return [padded(one, max(other.shape[1] for other in ranges)) for one in ranges]


class Spectrum(NamedTuple):
    """Stress ranges, greatest first, and the number of cycles of each in the girder's life.

    Both arrays have the axes (cross-section, range).
    """

    ranges: Numbers
    cycles: Numbers

    @classmethod
    def of(cls, ranges: Sequence[Numbers], passages: Sequence[float], least: Numbers) -> "Spectrum":
        """Return the stress ranges of several vehicles together, with each range's cycles in the girder's life.

        `ranges` holds each vehicle's stress ranges in one crossing, and `passages` its number of crossings. Cycles
        are added where needed so that a crossing does as much damage as `least` cycles of its greatest range. `least`
        has a value for each cross-section.
        """
        counts = []
        for own, number in zip(ranges, passages, strict=True):
            count = np.ones(own.shape)
            count[:, 0] += np.maximum(least - cls(own, count).lumped(0, 3), 0)
            counts.append(number * count)
        order = np.argsort(-np.hstack(ranges), axis=1, kind="stable")
        return cls(*(np.take_along_axis(np.hstack(one), order, axis=1) for one in (ranges, counts)))

    def lumped(self, first: int, slope: int) -> Numbers:
        """Return, for each cross-section, an equivalent number of cycles of the stress range at index `first`.

        They do as much damage as the actual cycles of that range and of all smaller ones, on an S-N curve with the
        exponent `slope`.
        """
        ranges = self.ranges[:, first:]
        shares = np.divide(ranges, ranges[:, :1], out=np.zeros(ranges.shape), where=ranges > 0)
        found: Numbers = (self.cycles[:, first:] * shares**slope).sum(axis=1)
        return found

    def blocks(self, count: int, slope: int) -> "Spectrum":
        """Return the spectrum cut down to its `count` greatest stress ranges at each cross-section.

        The last of them gets extra cycles for the damage of all the smaller ranges. That is on the safe side if the
        S-N curve's exponent is nowhere less than `slope`.
        """
        whole = Spectrum(padded(self.ranges, count), padded(self.cycles, count))
        cycles = np.column_stack([whole.cycles[:, : count - 1], whole.lumped(count - 1, slope)])
        return Spectrum(whole.ranges[:, :count], np.maximum(np.ceil(cycles.round(3)), 1))
