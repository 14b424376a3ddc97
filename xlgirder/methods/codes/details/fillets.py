"""A fillet weld by each steel code: its strength, its least size, and the check of a given leg."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xlgirder.calc import (
    MM,
    MPA,
    NONE,
    OTHERWISE,
    Check,
    Input,
    Source,
    Value,
    Verdict,
    given,
    maximum,
    minimum,
    not_above,
    piecewise,
    quantity,
    section,
    sqrt,
    step,
    use,
    warn,
)
from xlgirder.calc.units import INCH, KSI, Unit
from xlgirder.methods.codes.aashto.source import AASHTO
from xlgirder.methods.codes.aisc.source import AISC
from xlgirder.methods.codes.details import shared
from xlgirder.methods.common.panel import V_ED

EN1993_1_8 = Source(
    "EN 1993-1-8", "EN 1993-1-8:2005, Eurocode 3: Design of steel structures, design of joints"
)
FLOW = Unit("kN/m", "kip/in", length=-1, force=1, decimals=(1, 3))
FEXX = Input("FEXX", "F_EXX", "Strength of the weld metal", MPA, 300, 900, default=70 * KSI)
GAMMA_M2 = Input("gamma_m2", "γ_M2", "Partial factor γ_M2, a national choice", low=1, high=3, default=1.25)


class Joint(NamedTuple):
    """A fillet-welded joint: the input for the size of its `leg`, and the names of its check of strength (`strong`) and
    of its check of least size (`small`).
    """

    leg: Input
    strong: str
    small: str


class Welded(NamedTuple):
    """A steel plate's tensile strength `fu` in MPa, and EN 1993-1-8's correlation factor `beta_w` for a fillet weld to
    it.
    """

    fu: float
    beta_w: float


#: The default fu and beta_w, for a yield stress below each limit in MPa. The limits lie between the grades,
#: since a thick plate has a lower yield stress.
_USUAL = {255: Welded(360, 0.8), 315: Welded(410, 0.85), 360: Welded(470, 0.9), math.inf: Welded(500, 1)}
#: The least fu in EN 1993-1-1 Table 3.1 for a yield stress below each limit: that of an M or a W grade.
_WEAKEST = ((235, 340), (275, 360), (315, 370), (355, 450), (360, 470), (math.inf, 500))


def usual_steel(fy: float) -> Welded:
    """Return the default tensile strength fu and weld correlation factor beta_w for a joint whose weakest plate has the
    yield stress `fy`, in MPa.
    """
    return next(one for below, one in _USUAL.items() if fy < below)


def weakest(plates: Iterable[Welded]) -> Welded:
    """Return the plate whose fu/β_w is least, and which therefore gives the weakest fillet. The first wins a tie."""
    return min(plates, key=lambda plate: plate.fu / plate.beta_w)


def _by_yield(stresses: Sequence[Input], table: Iterable[tuple[float, Value]]) -> Value:
    """Return the value that `table` gives for the least of the yield stresses `stresses`.

    Each row is (limit in MPa, value). The first row whose limit is above that stress is used, or else the last row.
    """
    fy, rows = minimum(*map(use, stresses)), list(table)
    limited = [("", fy < quantity(limit, MPA), value) for limit, value in rows[:-1]]
    return piecewise(*limited, ("", OTHERWISE, rows[-1][1]))


def _usual_fu(stresses: Sequence[Input]) -> Value:
    return _by_yield(stresses, ((below, quantity(one.fu, MPA)) for below, one in _USUAL.items()))


class Steel(NamedTuple):
    """The declarations of the inputs for the steel at a weld: the plates' yield stresses, the tensile strength `fu` and
    the weld's correlation factor `beta_w`.
    """

    stresses: Sequence[Input]
    fu: Input
    beta_w: Input


def parent_steel(*stresses: Input) -> Steel:
    """Return the declarations of the inputs for the steel at a weld, given those of its plates' yield `stresses`.

    The tensile strength fu and the correlation factor beta_w default to the usual values for the least yield stress.
    """
    fu = Input(
        "fu",
        "f_u",
        "Tensile strength of the weakest plate",
        MPA,
        250,
        1500,
        lambda: _usual_fu(stresses),
        blank="360, 410, 470 or 500 MPa (52 to 73 ksi), by its yield stress",
    )
    beta_w = Input(
        "beta_w",
        "β_w",
        "Correlation factor of the weld",
        low=0.8,
        high=1.2,
        default=lambda: _by_yield(stresses, ((below, one.beta_w) for below, one in _USUAL.items())),
        blank="0.8, 0.85, 0.9 or 1, by the yield stress",
    )
    return Steel(stresses, fu, beta_w)


def _warn_if_grade_decides(steel: Steel, w_q: Value, leg: Value) -> None:
    """Warn where a weld's `leg` is enough with the default tensile strength fu, but would be too small if the steel
    were an N, M or W grade, whose fu can be lower. `w_q` is the leg needed for strength.
    """
    fu = use(steel.fu)
    least = _by_yield(steel.stresses, ((limit, quantity(x, MPA)) for limit, x in _WEAKEST))
    least = step("f_u,min", MPA, "Least f_u of an N, M or W grade", "EN 1993-1-1 Table 3.1", least)
    w_low = step(
        "w_low", MM, "Leg that an N, M or W grade would need", EN1993_1_8.at("4.5.3.3"), w_q * fu / least
    )
    usual = _usual_fu(steel.stresses)
    warn(
        "Grade of the steel",
        (not_above(fu, usual) & not_above(usual, fu) & not_above(w_q, leg)) & (w_low > 1.000001 * leg),
        "The tensile strength fu = {0} is that of a plain grade. An N, M or W grade can have as little as {1}, "
        "and needs a leg of {2}. If the steel is such a grade, give its fu.",
        fu,
        least,
        w_low,
    )


class Rules(NamedTuple):
    """A design code's rules for a fillet weld.

    `strength` is its design resistance per unit of leg and per unit of length, and `least` is the least leg allowed.
    `strong` and `small` are the clauses to cite for those two values.
    """

    strength: Value
    strong: str
    least: Value
    small: str
    #: The steel that is welded, where the strength depends on it.
    steel: Steel | None = None


def _inches(size: float) -> Value:
    return quantity(size * INCH, MM)


def by_en1993(steel: Steel) -> Rules:
    """Return a fillet weld's design strength and least leg by the simplified method of EN 1993-1-8."""
    strength = use(steel.fu) / (sqrt(3) * use(steel.beta_w) * use(GAMMA_M2)) / sqrt(2)
    return Rules(strength, EN1993_1_8.at("4.5.3.3"), sqrt(2) * quantity(3, MM), EN1993_1_8.at("4.5.2"), steel)


def by_aisc(thinner: Value) -> Rules:
    """Return a fillet weld's available strength and least leg by AISC.

    `thinner` is the thickness of the thinner part joined.
    """
    small = AISC.at("Table J2.4 (R)")
    t = step("t_min", MM, "Thinner part joined", small, thinner)
    sizes = (("up to 1/4 in", 1 / 4, 1 / 8), ("up to 1/2 in", 1 / 2, 3 / 16), ("up to 3/4 in", 3 / 4, 1 / 4))
    least = piecewise(
        *((label, not_above(t, _inches(most)), _inches(leg)) for label, most, leg in sizes),
        ("thicker", OTHERWISE, _inches(5 / 16)),
    )
    return Rules(shared.available(0.6 * use(FEXX) * 0.707, 0.75, 2), AISC.at("J2.4"), least, small)


def by_aashto(thinner: Value, thicker: Value) -> Rules:
    """Return a fillet weld's factored strength and least leg by AASHTO.

    `thinner` and `thicker` are the thicknesses of the parts joined.
    """
    least = piecewise(
        ("plates up to 3/4 in", not_above(thicker, _inches(3 / 4)), minimum(_inches(1 / 4), thinner)),
        ("thicker plates", OTHERWISE, minimum(_inches(5 / 16), thinner)),
    )
    return Rules(0.8 * 0.6 * use(FEXX) * 0.707, AASHTO.at("6.13.3.2.4"), least, AASHTO.at("6.13.3.4 (R)"))


def conclude(joint: Joint, q: Value, count: Value, rules: Rules) -> Verdict:
    """Return the verdict on `count` fillet welds that together carry a force `q` per unit of length.

    Its main result is the leg needed. A given leg is checked for strength and for least size, and a blank leg is
    reported as not checked.
    """
    w = use(joint.leg)
    section("Size of the welds")
    f_w = step("f_w", MPA, "Strength of a fillet, per unit of leg and length", rules.strong, rules.strength)
    w_q = step("w_q", MM, "Leg needed for strength", rules.strong, q / (count * f_w))
    w_min = step("w_min", MM, "Least leg", rules.small, rules.least)
    needed = step("w_req", MM, "Leg needed", rules.strong, maximum(w_q, w_min))
    if rules.steel:
        _warn_if_grade_decides(rules.steel, w_q, piecewise(("", given(w), w), ("", OTHERWISE, needed)))

    section("Check", otherwise="No weld is given.")

    def ratio(name: str, symbol: str, clause: str, wanted: Value) -> Value:
        found = piecewise(("no weld given", ~given(w), 0), ("", OTHERWISE, wanted / w))
        return step(symbol, NONE, name.capitalize(), clause, found)

    U_w, U_m = ratio(joint.strong, "U_w", rules.strong, w_q), ratio(joint.small, "U_m", rules.small, w_min)
    checks = [
        Check(joint.strong, U_w, w_q, w, missing=~given(w), needs=joint.leg.name),
        Check(joint.small, U_m, w_min, w, applies=given(w), rule=True),
    ]
    return shared.verdict_if_checked(needed, checks, (use(V_ED) != 0) | (use(shared.F_ED) != 0))
