"""Putting a member's rows in order of station, where a table was sorted by another column or repeats its stations."""

from collections.abc import Sequence

import numpy as np

from xlgirder.calc.entries import Numbers
from xlgirder.girder.inputs.exports.labels import Indexes, Line

#: Stations that differ by less than this share of the greatest differ only by the rounding of a computer.
_NOISE = 3e-7


def without_noise(stations: Numbers) -> Numbers:
    """Return the stations with those that differ only by floating-point noise made equal.

    If both 20.999999999999996 and 21 occur, both become 21, the one with fewer digits.
    """
    known = np.isfinite(stations)
    different, places = np.unique(stations[known], return_inverse=True)
    close = np.flatnonzero(np.diff(different) <= _NOISE * np.abs(different).max(initial=0))
    if len(close):
        for run in np.split(close, np.flatnonzero(np.diff(close) > 1) + 1):
            alike = different[run[0] : run[-1] + 2]
            alike[:] = min(alike.tolist(), key=lambda x: len(repr(x)))
    found = stations.copy()
    found[known] = different[places]
    return found


def _sorted(rows: Indexes, x: Numbers, forces: Sequence[Numbers]) -> Indexes:
    """Return the indexes `rows`, sorted by rising station `x`.

    Two rows at one station are the sides of a jump. They are put in the order in which their `forces`, the shear and
    the moment, best continue from the stations on either side.
    """
    rows = rows[np.argsort(x[rows], kind="stable")]
    stations, first, counts = np.unique(x[rows], return_index=True, return_counts=True)
    if not forces or not 2 < len(stations) < len(rows):
        return rows
    stations[-1] = stations[-1] if np.isfinite(stations[-1]) else 2 * stations[-2] - stations[-3]
    values = np.array([force[rows] / (np.abs(force[rows]).max() or 1) for force in forces])
    # Once the distributed load's slope is taken out, the shear on each side of a jump matches its neighbouring station.
    means = np.add.reduceat(values, first, axis=1) / counts
    values[0] -= np.median(np.diff(means[0]) / np.diff(stations)) * np.repeat(stations, counts)
    means = np.add.reduceat(values, first, axis=1) / counts
    for number in np.flatnonzero(counts[1:-1] == 2) + 1:
        at = first[number]
        beside, pair = np.column_stack([values[:, at - 1], means[:, number + 1]]), values[:, at : at + 2]
        if np.square(pair[:, ::-1] - beside).sum() < np.square(pair - beside).sum():
            rows[[at, at + 1]], values[:, [at, at + 1]] = rows[[at + 1, at]], values[:, [at + 1, at]]
    return rows


def _sets(rows: Indexes, x: Numbers) -> list[Indexes]:
    """Split a member's rows into a list of runs of rising stations, with a new run wherever the stations go back.

    Each run is then a separate set of forces. The list is empty if there are several runs and any of them has fewer
    than three rows or does not cover the whole member.
    """
    runs = np.split(rows, np.flatnonzero(x[rows][1:] < x[rows][:-1]) + 1)
    ends = x[rows].min(), x[rows].max()
    is_whole = all(len(run) > 2 and (x[run[0]], x[run[-1]]) == ends for run in runs)
    return runs if is_whole or len(runs) == 1 else []


def _is_sorted_by_any(columns: Sequence[Numbers]) -> bool:
    """Return whether one of these columns only rises or only falls, in value or in size."""
    changes = [np.diff(values) for column in columns for values in (column, np.abs(column))]
    return any(change.any() and ((change >= 0).all() or (change <= 0).all()) for change in changes)


def in_order(
    line: Line, member: Indexes, x: Numbers, forces: Sequence[Numbers], is_a_programs: bool
) -> tuple[list[Line], bool]:
    """Return one load case's rows in order of station within each member, and whether any had to be sorted.

    `is_a_programs` says that the table is an analysis program's, with the member named on each row. Stations that
    start again are then either several sets of forces, each of which is returned as its own `Line`, or extra rows of
    extremes, whose duplicates are dropped. In any other table they may be a typing mistake, so the rows are sorted
    only if they are in order of some column. `forces` holds the columns of shear and moment.
    """
    rows = line.rows[np.argsort(member[line.rows], kind="stable")]
    changes = np.diff(member[rows]) != 0
    if (changes | (x[rows][1:] >= x[rows][:-1])).all():
        return [line], False
    members, was_sorted = [], False
    for own in np.split(rows, np.flatnonzero(changes) + 1):
        if sets := _sets(own, x) if is_a_programs else []:
            members.append(sets)
            continue
        if is_a_programs:
            _, first = np.unique([column[own] for column in (x, *forces)], axis=1, return_index=True)
            own = own[np.sort(first)]
        elif not _is_sorted_by_any([column[own] for column in (x, *forces)]):
            return [line], False
        members.append([_sorted(own, x, forces)])
        was_sorted = True
    return [
        line._replace(rows=np.concatenate([sets[min(number, len(sets) - 1)] for sets in members]))
        for number in range(max(map(len, members)))
    ], was_sorted
