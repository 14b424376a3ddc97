"""Checking a schedule again as it could otherwise be read, and refusing to give a PASS that would then be a FAIL.

For example, an unrecognised column is tried as the shear. The error message asks the user which reading is meant.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence

from xlgirder.calc import Method
from xlgirder.calc.declare import is_load
from xlgirder.calc.entries import Entry
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.schedule.doubts import Rival
from xlgirder.tables.records import Records

#: Checks some rows with changes to their entries, and returns the utilisation of each that then fails.
Retry = Callable[[list[int], Sequence[Mapping[str, Entry]]], dict[int, float]]

_MOST = 6
_PLATES = ("hw", "tw", "bf", "tf", "bf_t", "tf_t", "fyw", "fyf", "fyf_t")
_HARSHER = ("destabilising", "compression-flange", "ASD", "bridges")


def _stop(questions: Iterable[str]) -> None:
    """Raise InputError that lists the first six questions for the user about the table. Do nothing if there are none.

    Only one question is kept for each unrecognised column.
    """
    by_place: dict[str, str] = {}
    for question in questions:
        by_place.setdefault(question.partition(" is not recognised")[0], question)
    listed = list(by_place.values())
    if len(listed) > _MOST:
        listed[_MOST:] = [f"There are {len(listed) - _MOST:,} more questions like these about the table."]
    if listed:
        raise InputError("\n".join(listed))


def ask(
    rivals: Sequence[Rival], records: Records, ids: Sequence[str], passing: Mapping[int, float], retry: Retry
) -> None:
    """Check the passing rows again under each other way to read the table, and report any that then fail.

    `rivals` are the other readings. If one doubts a known column, such as the unit of a, only the failing rows become
    errors. Any other reading raises InputError, and so does one that is marked `insists`, even if no row fails.
    `passing` has the utilisation of each row that has no error and whose panel does not fail.
    """
    trials = [
        (n, at) for n, rival in enumerate(rivals) if rival.doubt for at in rival.rows() if at in passing
    ]
    changes = [{name: rows[at] for name, rows in rivals[n].changes.items() if at in rows} for n, at in trials]
    failing: dict[int, dict[int, float]] = {}
    for trial, utilisation in retry([at for _, at in trials], changes).items():
        failing.setdefault(trials[trial][0], {})[trials[trial][1]] = utilisation
    questions = []
    for n, rival in enumerate(rivals):
        results = {
            at: f" Read that way, {ids[at]} FAILS at {after:.3f}; otherwise its utilisation is {passing[at]:.3f}."
            for at, after in sorted(failing.get(n, {}).items(), key=lambda item: -item[1])
        }
        if rival.column:
            for at, both in results.items():
                records.report(at, rival.column, f"{rival.doubt}{both} {rival.remedy}")
        elif results or rival.insists:
            questions.append(f"{rival.doubt}{next(iter(results.values()), '')} {rival.remedy}")
    _stop(questions)


def ask_untried(
    rivals: Iterable[Rival], entries: Mapping[str, list[Entry]], methods: Sequence[Method], system: System
) -> None:
    """Raise InputError if any other reading of the table in `rivals` could weaken the girder or add to its loads.

    This is for a table along a girder, whose rows cannot be checked again one by one.
    """

    def weakens(name: str, at: int, entry: Entry) -> bool:
        held = entries[name][at] if name in entries else None
        if held is None:
            held = next((m.inputs[name].constant(system) for m in methods if name in m.inputs), None)
        if not isinstance(entry, float):
            return entry != held and entry in _HARSHER
        if name in _PLATES:
            return isinstance(held, float) and entry < held
        is_factor = name.startswith("gamma_m")
        if not isinstance(held, float):
            held = 1.0 if is_factor else 0.0
        return (is_load(name) or is_factor or name in ("Lb", "zg")) and abs(entry) > abs(held)

    _stop(
        f"{rival.doubt} {rival.remedy}"
        for rival in rivals
        if rival.insists
        or any(weakens(name, at, entry) for name, rows in rival.changes.items() for at, entry in rows.items())
    )
