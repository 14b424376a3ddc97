"""How much variable load an existing girder can take: the factor on it at which the first check fails."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from scipy.optimize import brentq

from xlgirder.errors import InputError
from xlgirder.girder.analysis import analyse
from xlgirder.girder.assessment import Assessment, worst_of
from xlgirder.girder.checks.workings import Finding
from xlgirder.girder.model import VARIABLE, Loading

#: The least and the greatest load factor that are tried, and the relative tolerance on the answer.
_LEAST, _MOST, _CLOSE = 1e-3, 1000.0, 2e-4
#: The live load's factor at the inventory level over that at the operating level: AASHTO MBE 6A.4.2.2.
_OPERATING = 1.75 / 1.35
#: A check whose name holds one of these words is not of the strength limit state.
_NOT_STRENGTH = ("deflection", "fatigue", "construction", "overall depth")


@dataclass(frozen=True)
class Rating:
    """The factor on all the variable loads and vehicles at which a check first fails, with that check."""

    #: The factor is 0 if a check fails under the permanent loads alone, and None if none fails at 1000 times the
    #: loads.
    factor: float | None
    check: str
    place: str
    #: AASHTO's rating factors for Strength I, with the check that gives them. They are None by another code.
    inventory: float | None
    operating: float | None
    strength_check: str
    #: The rules on sizes that are broken whatever the load. They are left out of the factors.
    broken_rules: list[str]

    def lines(self) -> list[str]:
        """Return the sentences that report the rating."""
        if self.factor is None:
            found = [f"Rating: no check fails at {_MOST:g} times the variable loads."]
        else:
            when = f"at {self.factor:.3f} times the" if self.factor else "with no"
            where = f" in {self.place}" if self.place != "Girder" else ""
            found = [f"Rating: the first check to fail is {self.check}{where}, {when} variable loads."]
        if self.inventory is not None:
            found.append(
                f"The rating factors for Strength I are {self.inventory:.3f} for inventory and {self.operating:.3f} "
                f"for operating, from {self.strength_check}. They take condition and system factors of 1, and leave "
                "out Service II."
            )
        if self.broken_rules:
            found.append(
                "The rating leaves out these limits on sizes, which are broken whatever the load: "
                f"{', '.join(self.broken_rules)}."
            )
        return found


def scaled(loading: Loading, factor: float) -> Loading:
    """Return a copy of the loading with its variable loads and vehicles multiplied by a factor."""
    loads = [
        one._replace(**{name: factor * getattr(one, name) for name in ("force", "w", "w_end", "moment")})
        if one.action in VARIABLE
        else one
        for one in loading.loads
    ]
    vehicles = [one._replace(factor=factor * one.factor) for one in loading.vehicles]
    return replace(loading, loads=loads, vehicles=vehicles)


class _Search:
    """Searches for the factor on a girder's variable loads at which a check first fails.

    The checks' results at each factor tried are kept, so that no factor is analysed twice.
    """

    def __init__(self, result: Assessment, loading: Loading) -> None:
        self._girder, self._loading, self._found = result.girder, loading, {1.0: result.findings}
        failed = (one for one in self._findings(_LEAST) if one.rule and one.check.status == "FAIL")
        # A limit on sizes is set aside only if its ratio does not change with the load.
        usual = {(one.place, one.check.name): one.severity for one in result.findings}
        self.broken = {
            (one.place, one.check.name)
            for one in failed
            if usual.get((one.place, one.check.name)) == one.severity
        }

    def _findings(self, factor: float) -> list[Finding]:
        if factor not in self._found:
            effects = analyse(self._girder, scaled(self._loading, factor))
            self._found[factor] = Assessment(self._girder, effects).findings
        return self._found[factor]

    def first_failure(self, counts: Callable[[str], bool]) -> tuple[float | None, Finding | None]:
        """Return the greatest factor on the variable loads that passes, and the result of the check that then fails.

        Only checks whose names satisfy `counts` are considered. The factor is 0 if one fails with almost no variable
        load. Both values are None if none fails at 1000 times the loads.
        """

        def worst(factor: float) -> Finding | None:
            own = (one for one in self._findings(factor) if (one.place, one.check.name) not in self.broken)
            return worst_of([one for one in own if counts(one.check.name)])

        def excess(factor: float) -> float:
            if (one := worst(factor)) is None:
                return -1.0
            U = one.check.utilisation
            if one.check.status != "FAIL":
                return min(U - 1, -1e-12)
            return min(U - 1, 10.0) if U > 1 else 1.0

        if (idle := excess(_LEAST)) > 0:
            return 0.0, worst(_LEAST)
        high = 1.0
        while (over := excess(high)) < 0:
            if high >= _MOST:
                return None, None
            # Most checks are nearly straight in the load, so this lands just beyond the failure.
            high = min(high * min(max(1.02 * -idle / max(over - idle, 1e-9), 1.1), 10), _MOST)
        high = min(factor for factor in [*self._found] if excess(factor) > 0)
        low = max(factor for factor in [*self._found] if factor < high)
        with suppress(RuntimeError):
            brentq(excess, low, high, xtol=_CLOSE / 10, rtol=_CLOSE, maxiter=30)
        high = min(factor for factor in [*self._found] if excess(factor) > 0)
        return max(factor for factor in self._found if factor < high), worst(high)


def rate(result: Assessment) -> Rating:
    """Return the factor on a checked girder's variable loads at which a check first fails, with that check.

    Raises InputError if the girder has no variable load or vehicle, or was checked from a table of forces.
    """
    analysis = result.effects.analysis
    if analysis is None:
        raise InputError(
            "A rating multiplies the variable loads, which a table of forces does not show. Describe the Loads, or "
            "do not ask for a rating."
        )
    loading = analysis.loading
    if not loading.vehicles and not any(load.action in VARIABLE for load in loading.loads):
        raise InputError(
            "A rating multiplies the variable loads, and there are none. Add an imposed load or a vehicle."
        )
    search = _Search(result, loading)
    factor, first = search.first_failure(lambda name: True)
    inventory, strength = None, None
    if result.girder.method.name == "aashto":
        inventory, strength = search.first_failure(
            lambda name: not any(word in name for word in _NOT_STRENGTH)
        )
    return Rating(
        factor,
        first.check.name if first else "",
        first.place.name if first else "",
        inventory,
        None if inventory is None else inventory * _OPERATING,
        f"{strength.check.name} in {strength.place.name}" if strength else "",
        sorted({name for _, name in search.broken}),
    )
