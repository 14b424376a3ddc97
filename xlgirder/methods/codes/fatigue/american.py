"""The fatigue of one detail by AISC Appendix 3 and by AASHTO 6.6.1.2.5, which share their categories."""

from collections.abc import Mapping

from xlgirder.calc import (
    MPA,
    NONE,
    OTHERWISE,
    TEXT,
    Check,
    Input,
    Value,
    Verdict,
    choice,
    given,
    main_inputs,
    maximum,
    piecewise,
    quantity,
    refuse,
    section,
    step,
    subject,
    use,
    verdict,
)
from xlgirder.calc.units import KSI
from xlgirder.methods.codes.aashto.source import AASHTO
from xlgirder.methods.codes.aisc.source import AISC
from xlgirder.methods.codes.fatigue.shared import CYCLES, FY, LIMIT, RANGE

#: The constant Cf of each category, and its threshold in ksi.
_Curves = Mapping[str, tuple[float, float]]
_BOTH = {
    "A": (25, 24),
    "B": (12, 16),
    "B'": (6.1, 12),
    "C": (4.4, 10),
    "D": (2.2, 7),
    "E": (1.1, 4.5),
    "E'": (0.39, 2.6),
}
_AISC: _Curves = _BOTH | {"F": (1.5, 8)}
_AASHTO: _Curves = dict(sorted((_BOTH | {"C'": (4.4, 12)}).items()))
#: The load factors of AASHTO's Fatigue I and Fatigue II.
FATIGUE_I, FATIGUE_II = 1.75, 0.8

AISC_CATEGORY = Input("category", "category", "Stress category", TEXT, choices=tuple(_AISC))
AASHTO_CATEGORY = Input("category", "category", "Detail category", TEXT, choices=tuple(_AASHTO))
PEAK = Input("peak", "σ_max", "Peak stress from the cyclic loads", MPA, 0, RANGE.high, blank="not checked")
LIFE = choice("fatigue_life", "Fatigue life required (infinite or finite)", "either", "infinite", "finite")

AISC_ASSUMPTIONS = (
    "The range is that of the service loads. Category F is for shear on the throat of a fillet. Up to 20,000 "
    "cycles need no check.",
)
AASHTO_ASSUMPTIONS = (
    "The range is that of the fatigue load with its dynamic allowance. The cycles are 365 × years × trucks a day "
    "in one lane × cycles for each truck.",
    "A detail passes if it has an infinite life under Fatigue I, or lasts for its cycles under Fatigue II. A "
    "fracture-critical member needs an infinite life (R).",
)


def _ksi(stress: float) -> Value:
    return quantity(stress * KSI, MPA)


def _constants(category: Value, curves: _Curves, table: str) -> tuple[Value, Value]:
    """Return a fatigue detail category's constant C_f and its threshold stress range F_TH for an infinite life, and add
    them to the calc sheet. `curves` holds both numbers for each category, and `table` is the clause to cite.
    """

    def chosen(values: Mapping[str, Value]) -> Value:
        *first, last = values
        return piecewise(
            *((f"category {name}", category == name, values[name]) for name in first),
            (f"category {last}", OTHERWISE, values[last]),
        )

    constant = chosen({name: one for name, (one, _) in curves.items()})
    threshold = chosen({name: _ksi(one) for name, (_, one) in curves.items()})
    return (
        step("C_f", NONE, "Constant of the category", table, constant),
        step("F_TH", MPA, "Threshold for an infinite life", table, threshold),
    )


def _peak_limit() -> Check:
    peak, fy, clause = use(PEAK), use(FY), AISC.at("App. 3.1")
    refuse(
        given(peak) & ~given(fy),
        "The peak stress (peak) is given but fy is blank. Give the yield stress (fy).",
    )
    limit = piecewise(("not given", ~given(peak), 0), ("", OTHERWISE, 0.66 * fy))
    limit = step("σ_lim", MPA, "Limit on the peak stress", clause, limit)
    ratio = piecewise(("not given", ~given(peak), 0), ("", OTHERWISE, peak / limit))
    U = step("U_y", NONE, LIMIT.capitalize(), clause, ratio)
    return Check(LIMIT, U, peak, limit, applies=given(peak), rule=True)


def aisc(name: str, title: str) -> Verdict:
    """Check one detail for fatigue by AISC Appendix 3. `name` is the check's name, and `title` the calc sheet's
    subject.
    """
    subject(title)
    category, stress, n, clause = use(AISC_CATEGORY), use(RANGE), use(CYCLES), AISC.at("App. 3.3")
    section("Allowable stress range")
    C_f, F_TH = _constants(category, _AISC, AISC.at("Table A-3.1"))
    finite = piecewise(
        ("shear on a throat", category == "F", _ksi(100) * (C_f / n) ** 0.167),
        ("direct stress", OTHERWISE, _ksi(1000) * (C_f / n) ** 0.333),
    )
    finite = step("F_n", MPA, "Stress range for a finite life of n cycles", clause, finite)
    F_SR = step("F_SR", MPA, "Allowable stress range", clause, maximum(finite, F_TH))

    section("Check")
    ratio = piecewise(("up to 20,000 cycles: no check", n <= 20_000, 0), ("", OTHERWISE, stress / F_SR))
    U = step("U_f", NONE, name.capitalize(), clause, ratio)
    return verdict(F_SR, [Check(name, U, stress, F_SR), _peak_limit()], stress > 0)


def aashto(name: str, title: str) -> Verdict:
    """Check one detail for fatigue by AASHTO 6.6.1.2. `name` is the check's name, and `title` the calc sheet's
    subject.
    """
    subject(title)
    category, stress, n, life = use(AASHTO_CATEGORY), use(RANGE), use(CYCLES), use(LIFE)
    clause, factors = AASHTO.at("6.6.1.2.5"), AASHTO.at("Table 3.4.1-1")
    main_inputs(LIFE)
    section("Fatigue resistance")
    C_f, F_TH = _constants(category, _AASHTO, clause)
    F_n = step("F_n", MPA, "Resistance for a finite life", clause, _ksi(1000) * (C_f / n) ** (1 / 3))

    section("Check")
    endless = (life == "infinite") | ((life == "either") & (F_n / FATIGUE_II <= F_TH / FATIGUE_I))
    demand = piecewise(
        ("Fatigue I", endless, FATIGUE_I * stress), ("Fatigue II", OTHERWISE, FATIGUE_II * stress)
    )
    demand = step("Δf_u", MPA, "Factored stress range", factors, demand)
    resistance = piecewise(("infinite life", endless, F_TH), ("finite life", OTHERWISE, F_n))
    resistance = step("ΔF_n", MPA, "Nominal fatigue resistance", clause, resistance)
    U = step("U_f", NONE, name.capitalize(), clause, demand / resistance)
    return verdict(resistance, [Check(name, U, demand, resistance)], stress > 0)
