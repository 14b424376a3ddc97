"""A girder's result as plain data, which the JSON output, `check_girder` and the MEMBER_ worksheet functions share."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass

import numpy as np

from xlgirder.calc import KN, KNM, METRE, MM
from xlgirder.calc.entries import Entry, Numbers
from xlgirder.calc.inputs import fold, nearest
from xlgirder.errors import InputError
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.checks.workings import Finding
from xlgirder.girder.effects import Effects
from xlgirder.girder.rating import Rating
from xlgirder.girder.report.design import Designed, Plate, plates

STRENGTH = "strength"
_A_RULE = "A rule on sizes, which governs only when it is broken."


@dataclass(frozen=True)
class Check:
    """The result of one check at one panel, support or other place. A number that does not exist is None."""

    check: str
    #: The name of a panel (P1), a length between restraints (L1), a support (S1), a load (F1) or a span (D1).
    place: str
    #: Where that place starts and ends.
    x: tuple[float, float]
    combination: str
    demand: float | None
    resistance: float | None
    #: The unit of the demand and of the resistance.
    unit: str
    utilisation: float | None
    #: PASS, FAIL or NOT CHECKED.
    status: str
    clause: str
    #: Why it fails or was not done, where its numbers do not say, or that it is a rule on sizes.
    note: str


@dataclass(frozen=True)
class Envelope:
    """The greatest and least shear, moment and deflection along a girder, as lists with an item for each position `x`.

    Where a force jumps, the position comes twice: for its left side, and then for its right.
    """

    x: list[float]
    V_max: list[float]
    V_min: list[float]
    #: These are None where they are not known, as a deflection is not from a table of forces.
    M_max: list[float] | None
    M_min: list[float] | None
    w_max: list[float] | None
    w_min: list[float] | None


@dataclass(frozen=True)
class Reactions:
    """The greatest and least reaction of each support, positive upward."""

    x: list[float]
    R_max: list[float]
    R_min: list[float]


@dataclass(frozen=True)
class Camber:
    """The deflection under all permanent loads, which is what a camber would take out."""

    x: list[float]
    w: list[float]


@dataclass(frozen=True, repr=False)
class GirderResult:
    """The result of checking a whole girder, as plain data. `xlgirder.check_girder` explains each attribute."""

    status: str
    utilisation: float
    not_checked: list[str]
    warnings: list[str]
    not_read: list[str]
    notes: list[str]
    units: dict[str, str]
    checks: list[Check]
    envelopes: dict[str, Envelope]
    reactions: dict[str, Reactions]
    camber: Camber | None
    buckling_factor: float | None
    mass: float
    girder: list[list[Entry]]
    plates: list[Plate]
    #: It is None unless a size was left as auto.
    design: Designed | None
    #: It is None unless a rating was asked for.
    rating: Rating | None

    def __repr__(self) -> str:
        return f"<{self.status} at {self.utilisation:.3f}. Not checked: {'; '.join(self.not_checked)}.>"

    def to_json(self) -> str:
        """Return the girder's whole result as JSON text, as `xlgirder girder --format json` prints it."""
        return json.dumps(asdict(self), allow_nan=False)


def _number(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def check_of(finding: Finding) -> Check:
    """Return one check at one place as the plain data that `check_girder` and the JSON give."""
    place, check = finding.place, finding.check
    demand, resistance, U = map(_number, (check.demand, check.resistance, check.utilisation))
    x = (float(place.start), float(place.end))
    return Check(
        check.name,
        place.name,
        x,
        finding.case,
        demand,
        resistance,
        check.unit,
        U,
        check.status,
        check.clause,
        check.reason or (_A_RULE if finding.rule and check.status == "PASS" else ""),
    )


def utilisation(result: Assessment) -> float:
    """Return the girder's governing utilisation as a finite number, which is above 1 exactly when the status is FAIL.

    It is at most 999, which also stands for a failure that has no ratio.
    """
    U = result.utilisation
    if result.status != "FAIL":
        return min(float(U), 1.0)
    # A rule may be broken without a ratio, and a place with no resistance has an infinite one.
    return min(float(U), 999.0) if U > 1 else 999.0


def _listed(values: Numbers) -> list[float]:
    found: list[float] = (values + 0.0).tolist()
    return found


def _envelope(
    x: Numbers, V: Sequence[Numbers], M: Sequence[Numbers] | None, w: Sequence[Numbers] | None
) -> Envelope:
    """Return an envelope as plain lists, in which a position comes twice only where a force jumps.

    `V`, `M` and `w` each hold the greatest values and then the least. The forces are given at both ends of each
    interval between the positions `x`, and the deflections at each position.
    """
    forces = np.array([*V, *(M or ())]).reshape(-1, 2 * (len(x) - 1))
    stations = np.repeat(np.arange(len(x)), 2)[1:-1]
    scale = np.abs(forces).max(axis=1, keepdims=True)
    jumps = (np.abs(np.diff(forces)) > 1e-9 * scale).any(axis=0)
    kept = np.append(True, jumps | (np.diff(stations) > 0))
    V_max, V_min, *moments = (_listed(row[kept]) for row in forces)
    M_max, M_min = moments or (None, None)
    w_max, w_min = (_listed(one[stations[kept]]) for one in w) if w else (None, None)
    return Envelope(_listed(x[stations[kept]]), V_max, V_min, M_max, M_min, w_max, w_min)


def _of_cases(effects: Effects, cases: Sequence[int]) -> Envelope:
    def extremes(values: Numbers) -> list[Numbers]:
        return [values[list(cases)].max(axis=0), values[list(cases)].min(axis=0)]

    M = extremes(effects.M) if effects.has_moments else None
    return _envelope(
        effects.x, extremes(effects.V), M, extremes(effects.analysis.w) if effects.analysis else None
    )


def envelopes(effects: Effects) -> dict[str, Envelope]:
    """Return a dict from a name to an envelope of the forces along the girder.

    "strength" is the envelope of all the factored combinations. If the loads were analysed, each action, such as
    "dead", and each vehicle also has an unfactored one.
    """
    if not effects.analysis:
        return {STRENGTH: _of_cases(effects, range(len(effects.names)))}
    return {
        name: _envelope(effects.x, (one.V_max, one.V_min), (one.M_max, one.M_min), (one.w_max, one.w_min))
        for name, one in effects.analysis.envelopes.items()
    }


def named_envelope(effects: Effects, name: str) -> Envelope:
    """Return the envelope of forces that the user asks for by name. Raises InputError for an unknown name.

    The name is "strength" or blank for all the combinations, an action such as "dead", one load case, or a code's name
    for several, such as "6.10".
    """
    known, wanted = envelopes(effects), fold(name or STRENGTH)
    for own, envelope in known.items():
        if wanted in (fold(own), fold(own.replace("imposed", "live"))):
            return envelope
    cases = [at for at, own in enumerate(effects.names) if fold(own) == wanted]
    # A code's name for several, such as 6.10, gives the envelope of them all.
    cases = cases or [at for at, own in enumerate(effects.names) if fold(own.partition(":")[0]) == wanted]
    if not cases:
        example = f', such as "{nearest(name, effects.names)}"' if any(effects.names) else ""
        raise InputError(
            f'There are no forces named "{name}". Give {", ".join(known)}, or a combination{example}.'
        )
    return _of_cases(effects, cases)


def _warnings(result: Assessment) -> list[str]:
    """Return a list of all the girder's warnings: first those about the whole girder, and then the local ones.

    Each local warning appears once, led by the places that it concerns, as in "P1, P2: ...".
    """
    places: dict[str, dict[str, None]] = {}
    for one in result.worked:
        for text in one.warnings:
            places.setdefault(text, {})[one.working.place.name] = None
    return [*result.warnings, *(f"{', '.join(names)}: {text}" for text, names in places.items())]


def girder_result(
    result: Assessment,
    notes: Sequence[str],
    rows: list[list[Entry]],
    design: Designed | None,
    rating: Rating | None,
) -> GirderResult:
    """Return the result of checking a girder as plain data, for Python, JSON and the worksheet functions.

    `notes` say how its input was read, and `rows` are the rows of cells that describe the girder.
    """
    girder, effects, analysis = result.girder, result.effects, result.effects.analysis
    supports, system = [float(support.x) for support in girder.supports], girder.system
    units = {"x": METRE, "force": KN, "moment": KNM, "size": MM, "deflection": MM}
    return GirderResult(
        result.status,
        utilisation(result),
        list(result.not_checked),
        _warnings(result),
        list(effects.notes.not_read),
        [
            *notes,
            *(f"Taken: {text}" for text in result.taken),
            *result.welds_needed,
            *(rating.lines() if rating else ()),
        ],
        {
            "system": system,
            **{name: unit.label(system) for name, unit in units.items()},
            "mass": "kg" if system == "SI" else "lb",
        },
        list(map(check_of, result.findings)),
        envelopes(effects),
        {
            name: Reactions(supports, _listed(one.R_max), _listed(one.R_min))
            for name, one in (analysis.envelopes if analysis else {}).items()
        },
        Camber(_listed(effects.x), _listed(analysis.camber)) if analysis else None,
        _number(result.buckling_factor),
        result.mass,
        rows,
        plates(result),
        design,
        rating,
    )
