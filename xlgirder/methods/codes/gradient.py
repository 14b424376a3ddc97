"""The American codes' moment gradient factor C_b for lateral buckling, from the moments between two restraints."""

from typing import NamedTuple

from xlgirder.calc import (
    KNM,
    NONE,
    OTHERWISE,
    Input,
    Value,
    given,
    main_inputs,
    maximum,
    minimum,
    piecewise,
    refuse,
    step,
    use,
)
from xlgirder.methods.codes.aashto.source import AASHTO
from xlgirder.methods.codes.aisc.source import AISC
from xlgirder.methods.common.panel import M_ED

_BLANK = "no gradient is counted"
_PLACES = {"0": "start", "A": "quarter point", "B": "middle", "C": "three-quarter point", "1": "end"}
MOMENTS = (
    *(
        Input(
            f"M_{mark}",
            f"M_{mark}",
            f"Moment at the {place} (+ compresses flange b_f)",
            KNM,
            -1e7,
            1e7,
            blank=_BLANK,
        )
        for mark, place in _PLACES.items()
    ),
    Input("M_max", "M_max", "Greatest moment in the length, of either sign", KNM, 0, 1e7, blank=_BLANK),
)
#: Moments that differ by less than this factor are taken as equal.
_ROUNDED = 1.001


class _Diagram(NamedTuple):
    """The bending moments at the ends and quarter points of a length between lateral restraints, and the greatest
    absolute moment in that length.
    """

    start: Value
    A: Value
    B: Value
    C: Value
    end: Value
    greatest: Value

    def if_known(self, *branches: tuple[str, Value, Value], otherwise: Value = 1) -> Value:
        """Return a conditional expression that is `otherwise` if the moments between the restraints are blank or all
        zero.

        In other cases it is the value of the first of `branches` that holds. Each is (label, condition, value).
        """
        unknown = ("no moments given", ~given(self.greatest), otherwise)
        return piecewise(unknown, ("no moment", self.greatest == 0, otherwise), *branches)


def _diagram() -> _Diagram:
    M = _Diagram(*map(use, MOMENTS))
    main_inputs(*MOMENTS)
    for one, declared in zip(M[:-1], MOMENTS, strict=False):
        refuse(
            given(one) != given(M.greatest),
            f"Only one of {declared.name} and M_max is given. Give all the moments along the length between "
            "restraints, or none.",
        )
        refuse(
            given(one) & given(M.greatest) & (abs(one) > _ROUNDED * M.greatest),
            f"{declared.name} = {{0}} is greater than M_max = {{1}}. Give the length's greatest moment as M_max.",
            one,
            M.greatest,
        )
    return M


def _by_quarter_points(M: _Diagram, most: float) -> Value:
    """Return the moment gradient factor C_b by AISC's quarter-point formula F1-1, limited to `most`.

    The formula is for the greatest moment between the restraints. For a smaller design moment M_Ed, C_b is reduced in
    proportion, but not below 1.
    """
    formula = 12.5 * M.greatest / (2.5 * M.greatest + 3 * abs(M.A) + 4 * abs(M.B) + 3 * abs(M.C))
    whole = M.if_known(("quarter points", OTHERWISE, minimum(formula, most)))
    whole = step("C_b,max", NONE, "Gradient factor for the greatest moment", AISC.at("F1-1"), whole)
    share = maximum(whole * minimum(abs(use(M_ED)) / M.greatest, 1), 1)
    share = M.if_known(("in proportion to M_Ed/M_max", OTHERWISE, share))
    return step("C_b,Ed", NONE, "Gradient factor for M_Ed", "Our extension", share)


def by_aisc() -> Value:
    """Return AISC's moment gradient factor C_b for the design moment M_Ed, from the moments between the lateral
    restraints. It is at most 3, and is 1 if those moments are blank.
    """
    return _by_quarter_points(_diagram(), 3)


def by_aashto() -> Value:
    """Return the moment gradient factor C_b for AASHTO: the lower of AISC's quarter-point formula F1-1 and the 9th
    edition's formula from the end moments. The second alone can be too high.
    """
    M, clause = _diagram(), AASHTO.at("6.10.8.2.3")
    by_quarters = _by_quarter_points(M, 2.3)
    high = M.if_known(("", OTHERWISE, maximum(M.start, M.end)), otherwise=0)
    high = step("M_2", KNM, "End moment that compresses the flange more", clause, high)
    low = M.if_known(("", OTHERWISE, maximum(2 * M.B - high, minimum(M.start, M.end))), otherwise=0)
    low = step("M_1,eq", KNM, "Equivalent moment at the other end", clause, low)
    # A greatest moment that is at neither end may compress this flange, wherever it is.
    within = (maximum(M.A, M.B, M.C, abs(use(M_ED))) > _ROUNDED * high) | (
        M.greatest > _ROUNDED * maximum(abs(M.start), abs(M.end))
    )
    by_ends = M.if_known(
        ("neither end is compressed", high <= 0, 1),
        ("greatest within the length", within, 1),
        ("greatest at an end", OTHERWISE, minimum(1.75 - 1.05 * low / high + 0.3 * (low / high) ** 2, 2.3)),
    )
    by_ends = step("C_b,end", NONE, "Gradient factor by the end moments", clause, by_ends)
    return minimum(by_quarters, by_ends)
