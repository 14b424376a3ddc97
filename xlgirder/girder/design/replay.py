"""Running one calc sheet's checks again for many other sizes at once, with its forces and its place unchanged."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache

import numpy as np

from xlgirder.calc import Method
from xlgirder.calc.entries import Array, Entry, Numbers
from xlgirder.calc.expr import node
from xlgirder.calc.plan import Plan
from xlgirder.calc.units import System
from xlgirder.girder.checks.workings import Working, pattern_of

#: The most rows in one run. With more, a plan is compiled afresh, which would cost more time than it saves.
_ROWS = 8000
#: The greatest utilisation that counts as passing. It is just above 1, to forgive rounding.
HOLDS = 1 + 1e-9

Entries = Mapping[str, Entry | Array]


@cache
def _plan(method: Method, names: frozenset[str]) -> Plan:
    ratios = [node(check.counted) for check in method.checks if check.name in names]
    return Plan(method.trace, [], ratios, warnings=False)


def ratios(method: Method, entries: Entries, names: Iterable[str], system: System) -> Numbers:
    """Run the checks `names` of a method on many rows of inputs, and return each row's worst utilisation.

    Each of `entries` is one value for all rows, or an array with a value for each. A row whose utilisation cannot be
    worked out gets infinity.
    """
    names = frozenset(names)
    plan, checks = _plan(method, names), [check for check in method.checks if check.name in names]
    used = {name: value for name, value in entries.items() if name in plan.needed}
    count = max((len(value) for value in entries.values() if isinstance(value, np.ndarray)), default=1)
    found = np.zeros(count)
    if not checks:
        return found
    for start in range(0, count, _ROWS):
        rows = slice(start, start + _ROWS)
        run = plan.run(
            {name: x[rows] if isinstance(x, np.ndarray) else x for name, x in used.items()}, system
        )
        found[rows] = np.max([run[check.counted] for check in checks], axis=0)
    return np.where(np.isnan(found), np.inf, found)


def each_with(
    workings: Sequence[Working],
    varied: Sequence[Mapping[str, Numbers]],
    wanted: Callable[[str], bool],
    system: System,
) -> list[Numbers]:
    """Run each calc sheet again for many values of some inputs, and return an array of utilisations for each sheet.

    `varied` has a dict for each sheet in `workings`, from an input's name to the values to try. Each utilisation is
    the worst among the checks for whose name `wanted` returns true.
    """
    alike: dict[object, list[int]] = {}
    for at, one in enumerate(workings):
        alike.setdefault((one.method, pattern_of(one.entries), frozenset(varied[at])), []).append(at)
    found: dict[int, Numbers] = {}
    for group in alike.values():
        first, counts = workings[group[0]], [len(next(iter(varied[at].values()))) for at in group]
        entries: dict[str, Entry | Array] = dict(first.entries)
        for name, value in first.entries.items():
            values = [workings[at].entries[name] for at in group]
            if any(other != value for other in values):
                entries[name] = np.repeat(np.array(values, dtype=float), counts)
        entries |= {name: np.concatenate([varied[at][name] for at in group]) for name in varied[group[0]]}
        names = filter(wanted, (check.name for check in first.method.checks))
        parts = np.split(ratios(first.method, entries, names, system), np.cumsum(counts)[:-1])
        found |= dict(zip(group, parts, strict=True))
    return [found[at] for at in range(len(workings))]
