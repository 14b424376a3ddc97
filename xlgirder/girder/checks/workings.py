"""Runs a method on many sets of forces along a girder, and keeps the few that govern.

A check yields `Trials`, which are batches of inputs. Each row that governs becomes a `Working`, the inputs of one
calc sheet. Running it gives a `Worked`, and the worst result of each check at each place is a `Finding`.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlgirder.calc import Method
from xlgirder.calc.checks import NOT_CHECKED
from xlgirder.calc.entries import Array, Entry, Numbers
from xlgirder.calc.outcomes import Outcome, checks_plan, outcomes
from xlgirder.calc.plan import Plan, Run
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.girder.model import listed

Indexes: TypeAlias = NDArray[np.intp]
#: The part that a fatigue stress acts in: a flange in bending, the web in shear or under a wheel, or the fillets'
#: throats.
Metal = Literal["top", "bottom", "web", "wheel", "weld"]
Kind = Literal["panel", "length", "support", "load", "span", "girder"]


class Place(NamedTuple):
    """The named part of a girder to which a check applies, with its start and end.

    It is a panel (P1, P2 and so on), a length between restraints (L), a support (S), a load (F), a span (D) or the
    whole girder.
    """

    name: str
    start: float
    end: float
    kind: Kind
    #: Such as "end" for a panel, or "top flange" for a length.
    detail: str = ""

    @property
    def where(self) -> str:
        """The position as text with no unit, such as "3 to 6" for a panel or "12" for a support."""
        return " to ".join(listed([x]) for x in dict.fromkeys((self.start, self.end)))

    def refusal(self, reason: str) -> InputError:
        """Return an InputError that puts this place before the reason, as in "Panel 2, from x = 3 to 6: ..."."""
        word = "at" if self.start == self.end else "from"
        return InputError(f"{self.kind.capitalize()} {self.name[1:]}, {word} x = {self.where}: {reason}")


class Working(NamedTuple):
    """The inputs of one calc sheet: a method, at one place, under one load case."""

    place: Place
    method: Method
    entries: dict[str, Entry]
    section: int
    #: Sentences for the checker on how the inputs were chosen, such as that the moment is hogging.
    remarks: tuple[str, ...] = ()
    #: The names of the method's checks that are dropped from this sheet's results, as the girder covers them
    #: elsewhere.
    elsewhere: tuple[str, ...] = ()
    #: The name of the case whose forces these are.
    case: str = ""
    #: The cross-section where they act, if that is one point of a longer place.
    x: float | None = None
    #: For a fatigue check, whose inputs are stresses and not sizes, the part of the section that has the stress.
    metal: Metal | None = None


class Trials(NamedTuple):
    """A batch of inputs to check by one method on one section. Each row is a place under one set of forces."""

    method: Method
    places: Sequence[Place]
    #: Each row's place, by its number among `places`. The rows of one place follow one another.
    at: Indexes
    #: The inputs that are the same in every row.
    shared: dict[str, Entry]
    #: The entries that have a value for each row.
    own: dict[str, Array]
    section: int
    #: Each row's case, by its number in the effects, where it has one.
    cases: Indexes | None = None
    remarks: tuple[str, ...] = ()
    elsewhere: tuple[str, ...] = ()
    x: Numbers | None = None
    #: The name of the loading of every row, if that is not a load case of the effects, as in fatigue.
    case: str = ""
    metal: Metal | None = None

    @property
    def entries(self) -> dict[str, Entry | Array]:
        return {**self.shared, **self.own}

    def working(self, row: int, names: Sequence[str]) -> Working:
        """Return one row of this batch as the inputs of a single calc sheet.

        `names` holds the names of the girder's load cases.
        """
        return Working(
            self.places[self.at[row]],
            self.method,
            self.shared | {name: values[row].item() for name, values in self.own.items()},
            self.section,
            self.remarks,
            self.elsewhere,
            self.case if self.cases is None else names[self.cases[row]],
            None if self.x is None else float(self.x[row]),
            self.metal,
        )


class Worked(NamedTuple):
    """The inputs of one calc sheet, with the results of running its method on them."""

    working: Working
    checks: list[Outcome]
    #: The method's own verdict, as its calc sheet shows it.
    utilisation: float
    status: str
    mode: str
    warnings: list[str]


class Finding(NamedTuple):
    """The result of one check at one place on a girder. `worked` is its calc sheet, or None if it has none."""

    place: Place
    check: Outcome
    worked: Worked | None = None
    #: Whether it is a rule on sizes, which counts towards the utilisation only when it is broken.
    rule: bool = False
    #: The name of the case that governs it.
    case: str = ""

    @property
    def severity(self) -> tuple[int, float]:
        """A sort key that is greater for a worse result: first by status, and then by utilisation.

        A check that was not done ranks above one that passed, so that it is never hidden.
        """
        U = self.check.utilisation
        return ("PASS", NOT_CHECKED, "FAIL").index(self.check.status), 0.0 if math.isnan(U) else round(U, 9)


def left_out(place: Place, name: str, needs: str) -> Finding:
    """Return a result of "not checked" for the check `name` at a place on the girder.

    `needs` is the missing input, such as "a deflection limit", which the result asks the user to give.
    """
    return Finding(place, Outcome(name, math.nan, math.nan, "", math.nan, NOT_CHECKED, "", f"Give {needs}."))


def compared(name: str, demand: float, limit: float, unit: str, clause: str) -> Outcome:
    """Return the outcome of a check that passes if `demand` is no more than `limit`."""
    status = "PASS" if demand <= limit * (1 + 1e-12) else "FAIL"
    return Outcome(name, demand, limit, unit, demand / limit, status, clause)


def undominated(*columns: Numbers) -> Indexes:
    """Return the indexes of the rows that no other row equals or exceeds in every column.

    Of equal rows, the first is kept.
    """
    order = np.lexsort([-column for column in reversed(columns)])
    if len(columns) <= 2:
        last = columns[-1][order]
        kept = np.append(True, last[1:] > np.maximum.accumulate(last)[:-1])
        return np.sort(order[kept])
    table, found = np.column_stack(columns), []
    while len(order):
        found.append(order[0])
        order = order[(table[order] > table[order[0]]).any(axis=1)]
    return np.sort(found)


@cache
def ratios_plan(method: Method) -> Plan:
    """Return the compiled calculation that gives the utilisation of each of a method's checks, without warnings."""
    return Plan(method.trace, method.plan.results, [check.counted for check in method.checks], warnings=False)


def _is_number(entry: Entry | Array) -> bool:
    return entry.dtype.kind == "f" if isinstance(entry, np.ndarray) else isinstance(entry, float | int)


def pattern_of(entries: Mapping[str, Entry]) -> frozenset[tuple[str, Entry]]:
    """Return a key that is equal for two sets of inputs that differ only in their numbers, and so can run together."""
    return frozenset((name, 0.0 if _is_number(value) else value) for name, value in entries.items())


def _run_together(trials: Sequence[Trials], system: System) -> Run:
    """Calculate several batches of inputs in one run. They must have the same text options and the same blanks."""
    entries, counts = trials[0].entries, [len(one.at) for one in trials]
    for name in entries:
        if name in trials[0].own:
            entries[name] = np.concatenate([one.own[name] for one in trials])
        elif _is_number(entries[name]) and any(one.shared[name] != entries[name] for one in trials):
            entries[name] = np.repeat(np.array([one.shared[name] for one in trials], dtype=float), counts)
    return ratios_plan(trials[0].method).run(entries, system)


def _worst_rows(trials: Trials, ratios: Numbers) -> list[int]:
    """Return the indexes of the rows of inputs that govern: for each place and each check, the first that is worst.

    `ratios` holds the utilisations, with the axes (check, row). A check with the same utilisation in all of a place's
    rows selects none, but every place keeps at least one row.
    """
    firsts = np.flatnonzero(np.diff(trials.at, prepend=-1))
    ratios = np.nan_to_num(ratios).round(9)
    worst = np.repeat(np.maximum.reduceat(ratios, firsts, axis=1), np.diff([*firsts, len(trials.at)]), axis=1)
    rows = np.where(ratios == worst, np.arange(len(trials.at)), len(trials.at))
    chosen = np.minimum.reduceat(rows, firsts, axis=1)
    # A check with the same ratio in every row needs no particular row. If all checks are so, the first row is kept.
    varies = np.minimum.reduceat(ratios, firsts, axis=1) < worst[:, firsts]
    found: list[int] = np.union1d(chosen[varies], firsts[~varies.any(axis=0)]).tolist()
    return found


def governing(trials: Iterable[Trials], names: Sequence[str], system: System) -> Iterator[Working]:
    """Yield the calc sheet inputs of each row of `trials` that is the worst for some check at its place.

    `names` holds the names of the load cases. Raises InputError if the method refuses a row that it has to compare.
    """
    alike: dict[object, list[Trials]] = {}
    for one in trials:
        if len(one.at) == len(np.unique(one.at)):
            yield from (one.working(row, names) for row in range(len(one.at)))
        else:
            alike.setdefault((one.method, pattern_of(one.shared), frozenset(one.own)), []).append(one)
    for group in alike.values():
        run, first = _run_together(group, system), 0
        ratios = np.array([run[check.counted] for check in group[0].method.checks])
        for one in group:
            last = first + len(one.at)
            if failed := [row for row in run.errors if first <= row < last]:
                raise one.places[one.at[min(failed) - first]].refusal(run.errors[min(failed)])
            yield from (one.working(row, names) for row in _worst_rows(one, ratios[:, first:last]))
            first = last


def columns(workings: Sequence[Working]) -> dict[str, list[Entry]]:
    """Return the inputs of several calc sheets as one dict, from an input's name to a list of its value in each sheet.

    A sheet that lacks the input has None.
    """
    names = dict.fromkeys(name for working in workings for name in working.entries)
    return {name: [working.entries.get(name) for working in workings] for name in names}


def work(workings: Sequence[Working], system: System) -> list[Worked]:
    """Run the checks for each calc sheet's inputs, and return the results in the same order.

    Raises InputError, naming the place, if a method refuses its inputs.
    """
    found: dict[int, Worked] = {}
    for method in dict.fromkeys(working.method for working in workings):
        rows = [at for at, working in enumerate(workings) if working.method is method]
        run = checks_plan(method).run(columns([workings[at] for at in rows]), system)
        if run.errors:
            raise workings[rows[min(run.errors)]].place.refusal(run.errors[min(run.errors)])
        warnings = run.warnings()
        verdicts = zip(
            *(run[method.results[key]].tolist() for key in ("utilisation", "status", "mode")), strict=True
        )
        for at, (row, checks, (U, status, mode)) in enumerate(
            zip(rows, outcomes(method, run), verdicts, strict=True)
        ):
            own = [check for check in checks if check.name not in workings[row].elsewhere]
            found[row] = Worked(workings[row], own, U, status, mode, warnings.get(at, []))
    return [found[at] for at in range(len(workings))]


def findings(worked: Iterable[Worked]) -> list[Finding]:
    """Return one result for each check at each place on the girder: the worst among these calc sheets."""
    worst: dict[tuple[Place, str], tuple[tuple[int, float], Finding]] = {}
    for one in worked:
        rules = {check.name for check in one.working.method.checks if check.rule}
        for check in one.checks:
            new = Finding(one.working.place, check, one, check.name in rules, one.working.case)
            key, severity = (new.place, check.name), new.severity
            if key not in worst or severity > worst[key][0]:
                worst[key] = severity, new
    return [finding for _, finding in worst.values()]
