"""The load combinations of EN 1990, ASCE 7 and AASHTO, and the patterns of loaded spans that must be tried."""

from collections.abc import Collection, Iterator, Mapping
from itertools import product
from typing import NamedTuple

import numpy as np

from xlgirder.calc.entries import Flags, Numbers
from xlgirder.errors import InputError
from xlgirder.girder.model import PERMANENT, VARIABLE, Loading

#: Up to this many loads that may each be on or off, every subset is tried.
_ALL_SUBSETS = 6
#: With more loads than that, the patterns tried may miss the greatest force at a place by this share of the greatest
#: force anywhere.
_CLOSE = 5e-4
#: ψ0, ψ1 and ψ2 of EN 1990 Table A1.1, for imposed loads by their category.
_IMPOSED = (
    dict.fromkeys("ABG", (0.7, 0.5, 0.3)) | dict.fromkeys("CDF", (0.7, 0.7, 0.6)) | {"E": (1.0, 0.9, 0.8)}
)
#: AASHTO's factors on live load in Service II, and on dead load during construction.
SERVICE_II, CONSTRUCTION = 1.3, 1.25


class Combination(NamedTuple):
    """One load combination, such as 1.35 dead + 1.5 imposed."""

    #: The code's name for it, if it has one.
    name: str
    #: The factor on each action. One that is left out does not act.
    factors: Mapping[str, float]


class Combinations(NamedTuple):
    """A code's load combinations for strength, for deflection and for a bridge's checks in service."""

    #: The code's name, as it is printed.
    source: str
    strength: list[Combination]
    #: The variable loads alone, for deflection.
    deflection: list[Combination]
    #: A bridge's combinations in construction and service, by the name of the force that they give, such as "M_ser".
    service: dict[str, list[Combination]]


def _dead(factor: float) -> dict[str, float]:
    return dict.fromkeys(PERMANENT, factor)


def _psi(loading: Loading) -> dict[str, tuple[float, float, float]]:
    """Return a dict from each variable action, such as "snow", to EN 1990's combination factors (ψ0, ψ1, ψ2)."""
    british = loading.annex == "UK"
    return {
        "imposed": _IMPOSED[loading.category],
        "roof": (0.7 if british else 0.0, 0.0, 0.0),
        "snow": (0.7, 0.5, 0.2) if loading.high_snow else (0.5, 0.2, 0.0),
        "wind": (0.5 if british else 0.6, 0.2, 0.0),
    }


def _en1990(loading: Loading, actions: Collection[str]) -> Combinations:
    """Return EN 1990's combinations, in which each variable action among `actions` leads in turn."""
    psi = _psi(loading)
    leaders = [action for action in VARIABLE if action in actions] or ["imposed"]
    accompanying = {action: psi[action][0] for action in VARIABLE}
    characteristic = [accompanying | {leader: 1.0} for leader in leaders]

    def factored(name: str, heavy: float, variable: dict[str, float]) -> Iterator[Combination]:
        """Yield one load combination for each way of giving each permanent action the factor `heavy` or 1.

        That factor holds on every span at once. Each variable action takes 1.5 times its multiplier in `variable`.
        """
        for factors in product((heavy, 1.0), repeat=len(PERMANENT)):
            permanent = dict(zip(PERMANENT, factors, strict=True))
            yield Combination(name, permanent | {action: 1.5 * x for action, x in variable.items()})

    if loading.expression == "6.10":
        strength = [one for variable in characteristic for one in factored("6.10", 1.35, variable)]
    else:
        xi = 0.925 if loading.annex == "UK" else 0.85
        strength = list(factored("6.10a", 1.35, accompanying))
        strength += [one for variable in characteristic for one in factored("6.10b", 1.35 * xi, variable)]
    lasting = _dead(1) | {action: psi[action][2] for action in VARIABLE}
    frequent = [Combination("frequent", lasting | {leader: psi[leader][1]}) for leader in leaders]
    return Combinations(
        "EN 1990" + (", with the UK's National Annex" if loading.annex == "UK" else ""),
        strength,
        [Combination("", variable) for variable in characteristic],
        {"V_ser": frequent, "M_ser": frequent},
    )


def _asce(loading: Loading, asd: bool) -> Combinations:
    older = loading.asce == "7-16"
    roofs = [{"roof": 1.0}, {"snow": 1.0 if older else 0.7}]
    allowable = [{"imposed": 1.0}, *roofs, {"wind": 0.6}]
    allowable += [
        {"imposed": 0.75, "wind": 0.45} | {action: 0.75 * x for action, x in roof.items()} for roof in roofs
    ]
    if asd:
        strength = [_dead(1) | variable for variable in allowable] + [_dead(0.6) | {"wind": 0.6}]
    else:
        small = [{"roof": 0.5}, {"snow": 0.5 if older else 0.3}]
        large = [{"roof": 1.6}, {"snow": 1.6 if older else 1.0}]
        strength = [_dead(1.4)]
        strength += [_dead(1.2) | {"imposed": 1.6} | roof for roof in small]
        strength += [
            _dead(1.2) | roof | other for roof in large for other in ({"imposed": 1.0}, {"wind": 0.5})
        ]
        strength += [_dead(1.2) | {"wind": 1.0, "imposed": 1.0} | roof for roof in small]
        strength += [_dead(0.9) | {"wind": 1.0}]
    return Combinations(
        f"ASCE {loading.asce}, {'ASD' if asd else 'LRFD'}",
        [Combination("", factors) for factors in strength],
        [Combination("", factors) for factors in allowable],
        {},
    )


def _aashto(actions: Collection[str]) -> Combinations:
    if foreign := [action for action in VARIABLE[1:] if action in actions]:
        raise InputError(
            f"AASHTO's Strength I has no factor for the action '{foreign[0]}'. Change that load's action to "
            "'imposed', or factor the load yourself and use the action 'design', or leave it out."
        )
    strength = [
        Combination("Strength I", {"dead": DC, "surfacing": DW, "imposed": 1.75})
        for DC, DW in product((1.25, 0.9), (1.5, 0.65))
    ]
    building = [Combination("construction", {"dead": CONSTRUCTION})]
    service = {"V_con": building, "M_ser": [Combination("Service II", _dead(1) | {"imposed": SERVICE_II})]}
    return Combinations("AASHTO LRFD", strength, [Combination("", {"imposed": 1.0})], service)


def combinations(code: str, asd: bool, loading: Loading, actions: Collection[str]) -> Combinations:
    """Return the load combinations for the method named `code`.

    "aisc" takes those of ASCE 7, by ASD if `asd` is true. "aashto" takes Strength I. Every other method takes EN
    1990's. `actions` names the actions that the girder has.
    """
    if code == "aashto":
        return _aashto(actions)
    return _asce(loading, asd) if code == "aisc" else _en1990(loading, actions)


def _as_numbers(flags: Flags) -> list[int]:
    """Return one integer for each row of a boolean array, in which bit n is set if the row's item n is true."""
    return [int.from_bytes(row.tobytes(), "little") for row in np.packbits(flags, axis=1, bitorder="little")]


def _covering(effects: Numbers) -> Flags:
    """Return a small set of on/off patterns of the loads, such that each force is greatest under one of them.

    `effects` is what each load adds to each force, with the axes (force, load). The result is a boolean array (pattern,
    load). Loads that together add a negligible amount to a force may be on or off, so one pattern can serve places that
    are many spans apart.
    """
    sizes = np.abs(effects)
    rising = np.sort(sizes, axis=1)
    matters = sizes >= np.where(rising.cumsum(axis=1) > _CLOSE, rising, np.inf).min(axis=1, keepdims=True)
    signs = np.ascontiguousarray((np.sign(effects) * matters).astype(np.int8))
    signs = signs[np.unique(signs.view(f"V{signs.shape[1]}").ravel(), return_index=True)[1]]
    signs = signs[np.argsort(-np.abs(signs).sum(axis=1), kind="stable")]
    subsets: list[tuple[int, int]] = []
    for on, off in zip(_as_numbers(signs > 0), _as_numbers(signs < 0), strict=True):
        fitting = [at for at, (yes, no) in enumerate(subsets) if not (yes & off or no & on)]
        if fitting:
            at = max(fitting, key=lambda at: (subsets[at][0] & on | subsets[at][1] & off).bit_count())
            subsets[at] = subsets[at][0] | on, subsets[at][1] | off
        else:
            subsets.append((on, off))
    count = effects.shape[1]
    acting = [[(off >> load) & 1 == 0 for load in range(count)] for _, off in subsets]
    return np.array(acting, bool).reshape(-1, count)


def patterns(
    factors: Numbers, variable: Flags, V: Numbers, M: Numbers, R: Numbers, many: bool
) -> list[Numbers]:
    """Return the load patterns to try for each combination, as rows of factors with 0 for a load that is off.

    `factors` has the axes (combination, load), and `variable` marks the loads that may be off. V, M and R hold the
    shears, moments and reactions of each load alone.

    With up to six variable loads, every pattern is returned. With more, the patterns are those that give some place
    its greatest shear, moment or reaction of either sign, or its worst shear with moment. If `many` is true, as for a
    girder of many spans, a combination is patterned only for the forces in which it is the worst combination.
    """
    own = [np.flatnonzero(variable & (row != 0)) for row in factors]
    if max(map(len, own)) > _ALL_SUBSETS:
        shear, moment, reaction = (
            (flat := one.reshape(len(one), -1)) / max(float((factors @ np.abs(flat)).max()), 1e-300)
            for one in (V, M, R)
        )
        effects = np.hstack([shear, moment, reaction, shear + moment, shear - moment])
        effects = np.hstack([effects, -effects])
        greatest = factors @ np.where(variable[:, None], np.maximum(effects, 0), effects)
        wanted = greatest > 0
        if many:
            wanted &= greatest >= greatest.max(axis=0)
    found = []
    for number, (row, free) in enumerate(zip(factors, own, strict=True)):
        if len(free) <= _ALL_SUBSETS:
            subsets = (np.arange(2 ** len(free))[::-1, None] >> np.arange(len(free)) & 1).astype(bool)
        else:
            subsets = _covering(effects[free][:, wanted[number]].T * row[free])
            subsets = np.vstack([np.ones(len(free), dtype=bool), subsets])
        found.append(np.tile(row, (len(subsets), 1)))
        found[-1][:, free] *= subsets
    return found
