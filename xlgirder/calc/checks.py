"""The checks of a design method, such as shear and bending, and the verdict that combines them into PASS or FAIL."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import add

from xlgirder.calc.equation import step
from xlgirder.calc.expr import OTHERWISE, Expr, Known, Value, maximum, node, not_above, piecewise
from xlgirder.calc.trace import unit_of
from xlgirder.calc.units import NONE, Unit

#: The state of a check that arises for a panel, and was not done.
NOT_CHECKED = "NOT CHECKED"


@dataclass(frozen=True, eq=False)
class Check:
    """One check of a method, such as shear: a demand against a resistance.

    `ratio` is the calc sheet step that holds the utilisation, and that step's source is the check's clause. An
    interaction check may have no `demand`, and is then shown as the ratio against 1. Either `resistance` or `demand`
    must be an input, a step or a quantity, which gives the unit of both.
    """

    name: str
    ratio: Value
    demand: Value = None
    resistance: Value = 1.0
    #: The condition that the check applies. For example, a web without stiffeners has no stiffener check.
    applies: Value = True
    #: The condition that the check cannot be done, because the inputs named in `needs` are blank.
    missing: Value = False
    needs: str = ""
    #: A rule on sizes. It enters the overall utilisation only when it is broken.
    rule: bool = False
    #: Whether leaving this check undone counts against a panel under --strict.
    strict: bool = True

    @cached_property
    def clause(self) -> str:
        return str(self.ratio.data.source)

    @cached_property
    def unit(self) -> Unit:
        """The unit in which the demand and the resistance are shown, such as kN."""
        sides = (unit_of(self.shown[key]) for key in ("resistance", "demand"))
        return next((unit for unit in sides if unit is not NONE), NONE)

    @cached_property
    def skipped(self) -> Value:
        """The condition that the check applies to a panel but was not done, because an input is blank.

        It is the constant False for a check that needs no optional input.
        """
        return self.missing if self.applies is True or self.missing is False else self.applies & self.missing

    @cached_property
    def done(self) -> Value:
        """The condition that the check applies to a panel and has all the inputs that it needs."""
        if self.missing is False:
            return self.applies
        return ~self.missing if self.applies is True else self.applies & ~self.missing

    @cached_property
    def counted(self) -> Value:
        """The expression for the check's utilisation, which is 0 for a panel where the check was not done.

        It is used to find the greatest utilisation of all the checks.
        """
        return self.ratio if self.done is True else piecewise(("", self.done, self.ratio), ("", OTHERWISE, 0))

    @cached_property
    def shown(self) -> dict[str, Expr]:
        """The expressions for the check's row of a table, under the keys demand, resistance, utilisation and state.

        The state is PASS, FAIL, NOT CHECKED, or "" where the check does not apply. The three numbers mean nothing
        unless the state is PASS or FAIL.
        """
        holds = not_above(self.ratio, 1) if self.rule else self.ratio <= 1
        cases = [] if self.applies is True else [("", ~self.applies, "")]
        cases += [] if self.missing is False else [("", self.missing, NOT_CHECKED)]
        return {
            "demand": node(self.ratio if self.demand is None else self.demand),
            "resistance": node(self.resistance),
            "utilisation": self.ratio,
            "state": piecewise(*cases, ("", holds, "PASS"), ("", OTHERWISE, "FAIL")),
        }

    @property
    def omission(self) -> str:
        """The check's entry in a list of what was not checked, such as "lateral buckling (give Lb)"."""
        return f"{self.name} (give {self.needs})"


@dataclass(frozen=True, eq=False)
class Verdict:
    """A method's checks, and the expressions of its overall results, such as the utilisation and PASS or FAIL.

    Build it with `verdict`. A method's procedure (the function that calls its equations in order) returns one.
    """

    checks: tuple[Check, ...]
    #: V_ult, utilisation, status and mode, and `skipped`, whose bit n is set where check n was not done.
    results: dict[str, Expr]

    def skipped(self, bits: float) -> list[Check]:
        """Return the checks that apply to one panel but were not done, because an input is blank.

        `bits` is the panel's value of the result "skipped", in which bit n stands for check n: 5 means checks 0 and 2.
        """
        return [check for n, check in enumerate(self.checks) if int(bits) >> n & 1]


def _greatest(checks: Iterable[Check]) -> Value:
    ratios = [check.counted for check in checks]
    return maximum(*ratios) if len(ratios) > 1 else ratios[0]


def verdict(
    headline: Value, checks: Sequence[Check], loaded: Value, mode: Value = None, symbol: str = "U"
) -> Verdict:
    """Combine `checks` into a `Verdict`: the overall utilisation, the status PASS or FAIL, and what governs.

    The utilisation is the greatest of the checks', and is added to the calc sheet under `symbol`. If there are checks
    of strength, a rule on sizes counts only when it is broken. Where the condition `loaded` is false, the status is NO
    LOAD.

    `headline` is the strength that a calc sheet shows beside the status, and becomes the result "V_ult". For a web
    panel it is the unfactored strength in pure shear. `mode` is the text for what governs; by default it is the name of
    the check with the greatest utilisation.
    """
    checks = [check for check in checks if type(check.applies) is not Known or check.applies.data]
    rules = [check for check in checks if check.rule]
    strengths = [check for check in checks if not check.rule]
    U = _greatest(strengths or rules)
    if strengths and rules:
        U = piecewise(
            ("sizes comply", not_above(_greatest(rules), 1), U),
            ("a size does not", OTHERWISE, _greatest(checks)),
        )
    U = step(symbol, NONE, "Utilisation", "Greatest of the checks", U)
    if mode is None:
        *first, last = sorted(checks, key=lambda check: check.rule)
        named = (("", not_above(U, check.counted), check.name) for check in first)
        mode = piecewise(*named, ("", OTHERWISE, last.name))
    bits = [
        piecewise(("", check.skipped, 2.0**n), ("", OTHERWISE, 0.0))
        for n, check in enumerate(checks)
        if check.skipped is not False
    ]
    results = {
        "V_ult": headline,
        "utilisation": U,
        "status": piecewise(("", ~node(loaded), "NO LOAD"), ("", U <= 1, "PASS"), ("", OTHERWISE, "FAIL")),
        "mode": piecewise(("", node(loaded), mode), ("", OTHERWISE, "")),
        "skipped": reduce(add, bits) if bits else 0.0,
    }
    return Verdict(tuple(checks), {key: node(value) for key, value in results.items()})
