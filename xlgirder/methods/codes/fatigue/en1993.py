"""The fatigue of one detail by EN 1993-1-9: its curve for direct or shear stress, and Miner's sum."""

from dataclasses import replace
from functools import reduce
from operator import add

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
    choice,
    equation,
    given,
    main_inputs,
    maximum,
    not_above,
    piecewise,
    quantity,
    refuse,
    section,
    sqrt,
    step,
    subject,
    use,
    verdict,
)
from xlgirder.methods.codes.fatigue.shared import CYCLES, FY, LIMIT, RANGE, WHOLE

EN1993_1_9 = Source("EN 1993-1-9", "EN 1993-1-9:2005, Eurocode 3: Design of steel structures, fatigue")
_CURVE, _SUM = EN1993_1_9.at("7.1"), EN1993_1_9.at("A.5")

CATEGORY = Input("category", "C", "Detail category", WHOLE, 36, 160)
STRESS = choice("stress", "Kind of stress", "direct", "shear")
THICKNESS = Input("t_splice", "t", "Thickness of a butt-welded plate", MM, 1, 500, blank="no size effect")
GAMMA_MF = Input("gamma_mf", "γ_Mf", "Partial factor on fatigue strength", low=1, high=3, default=1.35)
GAMMA_FF = Input("gamma_ff", "γ_Ff", "Partial factor on the stress ranges", low=1, high=3, default=1)
OTHER = Input("other_damage", "D_0", "Damage from other stresses at the detail", low=0, high=1e30, default=0)


def _block(number: int) -> tuple[Input, Input]:
    """Return the optional inputs for a further stress range and its cycles, such as range2 and cycles2."""
    title = f"Stress range {number}"
    stress = replace(RANGE, name=f"range{number}", symbol=f"Δσ_{number}", title=title, blank="none")
    count = replace(
        CYCLES, name=f"cycles{number}", symbol=f"n_{number}", title=f"Cycles of range {number}", blank="none"
    )
    return stress, count


#: The stress ranges that one sheet holds, each with its cycles.
BLOCKS = ((RANGE, CYCLES), *map(_block, (2, 3, 4)))
ASSUMPTIONS = (
    "γ_Mf is 1.00 for a damage tolerant detail whose failure matters little, and 1.15 if it matters much. For a "
    "safe life it is 1.15 or 1.35.",
    "The curve for direct stress goes on at a slope of 5 below its knee, even where every range is below the knee. "
    "A range in compression counts in full.",
    "The utilisation is a ratio of stresses: the cube root of the damage, or its fifth root for shear.",
)


@equation("k_s", NONE, "Size effect", EN1993_1_9.at("Table 8.3"))
def size_effect(t: Value) -> Value:
    return piecewise(
        ("no thickness given", ~given(t), 1),
        ("up to 25 mm", not_above(t, quantity(25, MM)), 1),
        ("thicker", OTHERWISE, (quantity(25, MM) / t) ** 0.2),
    )


def _damage(number: int, strength: Value, knee: Value, cut_off: Value) -> Value:
    """Return the fatigue damage (cycles over endurance) from the stress range with this `number`, from 1 to 4, and add
    it to the calc sheet. It is zero for a range that is blank or below the cut-off.
    """
    first, second = BLOCKS[number - 1]
    stress, n = use(first), use(second)
    design = use(GAMMA_FF) * stress
    blank = []
    if not first.required:
        message = f"Give both {first.name} and {second.name}, or neither. A stress range needs its number of cycles."
        refuse((given(stress) & ~given(n)) | (given(n) & ~given(stress)), message)
        blank = [("not given", ~given(stress), 0)]
    damage = piecewise(
        *blank,
        ("below the cut-off", design < cut_off, 0),
        ("shear", use(STRESS) == "shear", n / 2e6 * (design / strength) ** 5),
        ("above the knee", design >= knee, n / 2e6 * (design / strength) ** 3),
        ("below the knee", OTHERWISE, n / 5e6 * (design / knee) ** 5),
    )
    return step(f"D_{number}", NONE, f"Damage from range {number}", _SUM, damage)


def _stress_limit() -> Check:
    fy, clause = use(FY), EN1993_1_9.at("8(1) (R)")
    others = (piecewise(("", given(use(one)), use(one)), ("", OTHERWISE, 0)) for one, _ in BLOCKS[1:])
    greatest = step("Δσ_max", MPA, "Greatest stress range", clause, maximum(use(RANGE), *others))
    limit = piecewise(
        ("not given", ~given(fy), 0),
        ("shear", use(STRESS) == "shear", 1.5 * fy / sqrt(3)),
        ("direct stress", OTHERWISE, 1.5 * fy),
    )
    limit = step("Δσ_lim", MPA, "Limit on any range", clause, limit)
    ratio = piecewise(("not given", ~given(fy), 0), ("", OTHERWISE, greatest / limit))
    U = step("U_y", NONE, LIMIT.capitalize(), clause, ratio)
    return Check(LIMIT, U, greatest, limit, applies=given(fy), rule=True)


def procedure(name: str, title: str) -> Verdict:
    """Check one detail for fatigue by EN 1993-1-9. `name` is the check's name, and `title` the calc sheet's subject."""
    subject(title)
    category, shear = use(CATEGORY), use(STRESS) == "shear"
    spectrum = [one for block in BLOCKS for one in block]
    # Using the inputs here sets their order on the calc sheet.
    for one in spectrum:
        use(one)
    main_inputs(STRESS, THICKNESS, GAMMA_FF, *spectrum)
    refuse(shear & (category > 100), "category = {0} is not one for shear stress. Give 100 or 80.", category)

    section("Fatigue strength")
    strength = size_effect(use(THICKNESS)) * category * quantity(1, MPA) / use(GAMMA_MF)
    strength = step("Δσ_C", MPA, "Design strength at 2 million cycles", _CURVE, strength)
    knee = step(
        "Δσ_D",
        MPA,
        "Constant amplitude limit (knee), at 5 million cycles",
        _CURVE,
        (2 / 5) ** (1 / 3) * strength,
    )
    cut_off = piecewise(
        ("shear", shear, (2 / 100) ** (1 / 5) * strength),
        ("direct stress", OTHERWISE, (5 / 100) ** (1 / 5) * knee),
    )
    cut_off = step("Δσ_L", MPA, "Cut-off, at 100 million cycles", _CURVE, cut_off)

    section("Damage")
    parts = [_damage(number, strength, knee, cut_off) for number in range(1, len(BLOCKS) + 1)]
    D = step("D", NONE, "Miner's sum; 1 is the limit", _SUM, reduce(add, parts) + use(OTHER))
    equivalent = piecewise(
        ("shear", shear, D ** (1 / 5) * strength), ("direct stress", OTHERWISE, D ** (1 / 3) * strength)
    )
    clause = EN1993_1_9.at("A.6")
    equivalent = step("Δσ_E2", MPA, "Equivalent range at 2 million cycles", clause, equivalent)

    section("Check")
    U = step("U_f", NONE, name.capitalize(), clause, equivalent / strength)
    checks = [Check(name, U, equivalent, strength), _stress_limit()]
    return verdict(strength, checks, (checks[1].demand > 0) | (D > 0))
