"""The moment at which the compression flange buckles sideways, which Evans' eq 10 asks for and does not give."""

from typing import NamedTuple

from xlgirder.calc import (
    KNM,
    MM,
    MPA,
    OTHERWISE,
    Input,
    Value,
    given,
    maximum,
    minimum,
    not_above,
    pi,
    piecewise,
    refuse,
    sqrt,
    step,
    use,
    warn,
)
from xlgirder.calc.trace import main_inputs
from xlgirder.methods.codes import american, lateral
from xlgirder.methods.codes.aisc.source import AISC
from xlgirder.methods.common.panel import M_ED, Panel
from xlgirder.methods.common.sources import EVANS

MCR = Input(
    "Mcr",
    "M_cr",
    "Lateral buckling resistance, unfactored (not the elastic critical moment)",
    KNM,
    1e-3,
    1e7,
    blank="found from Lb",
)
LENGTH = AISC.at("F5.2")
UNBRACED = (
    "Lateral buckling over the unbraced length L_b follows AISC F5.2, with a uniform moment and no load between the "
    "restraints. That rule is xlgirder's addition."
)


class Buckling(NamedTuple):
    """The compression flange's resistance to lateral buckling: the unfactored `moment`, with the conditions that it is
    `known` from the inputs and that lateral buckling counts as `checked`.
    """

    #: The condition that an unbraced length (Lb) or a resistance (Mcr) is given, so that `moment` limits the strength.
    known: Value
    #: The condition that lateral buckling counts as checked. An Mcr above the plastic moment, with no Lb, does not.
    checked: Value
    moment: Value


def _over_length(p: Panel, z: Value, inertia: Value, held: Value) -> Value:
    """Return the moment at lateral buckling over the unbraced length Lb, by AISC F5.2.

    The flange and a third of the compressed web act as a column, with no torsional stiffness. If the flange yields
    before it buckles, the result is `held`, the greatest moment that the restrained section could reach.
    """
    Lb = use(lateral.LB)
    a_w = american.area_ratio.named(source=LENGTH)(maximum(z, 0), p)
    r_t = american.effective_radius.named(source=LENGTH)(p.bf, a_w)
    F_L = step("F_L", MPA, "Stress at which buckling turns elastic", LENGTH, american.onset_of_yield(p))
    L_p = step("L_p", MM, "Greatest length with no lateral buckling", LENGTH, 1.1 * r_t * sqrt(p.E / p.fyf))
    L_r = step("L_r", MM, "Length at which buckling turns elastic", LENGTH, pi * r_t * sqrt(p.E / F_L))
    F = piecewise(
        ("short length", ~lateral.unbraced() | not_above(Lb, L_p), p.fyf),
        ("inelastic buckling", not_above(Lb, L_r), american.between(p.fyf, F_L, Lb, L_p, L_r)),
        ("elastic buckling", OTHERWISE, pi**2 * p.E / (Lb / r_t) ** 2),
    )
    F = step("F_LT", MPA, "Flange stress at lateral buckling", LENGTH, F)
    M = piecewise(
        ("flange buckles before it yields", p.fyf > F, F * inertia / (z + p.tf)),
        ("flange yields first", OTHERWISE, held),
    )
    return step("M_LT", KNM, "Moment at lateral buckling", LENGTH, M)


def flange_buckling(p: Panel, z: Value, inertia: Value, held: Value, aluminium: Value = None) -> Buckling:
    """Return the compression flange's resistance to lateral buckling: calculated from the unbraced length Lb, or given
    by the user as Mcr, or the lesser of the two if both are filled.

    `z` and `inertia` are the elastic neutral axis and second moment of area. `held` is the greatest moment that the
    section could reach, and stands for no buckling. `aluminium` is the condition under which Lb is refused.
    """
    Lb, M_cr = use(lateral.LB), use(MCR)
    main_inputs(lateral.LB)
    M_LT = _over_length(p, z, inertia, held)
    moment = piecewise(
        ("lesser of the two", given(Lb) & given(M_cr), minimum(M_LT, M_cr)),
        ("as given", given(M_cr), M_cr),
        ("from unbraced length", OTHERWISE, M_LT),
    )
    moment = step("M_k", KNM, "Lateral buckling moment", EVANS.eq(10), moment)
    lateral.question_length(p)
    if aluminium is not None:
        refuse(
            aluminium & lateral.unbraced() & (use(M_ED) != 0),
            "The unbraced length Lb = {0} cannot be used for aluminium, since this method's rule for lateral buckling "
            "is for steel. Clear Lb, and give the lateral buckling resistance as Mcr.",
            Lb,
        )
    beyond = given(M_cr) & ~given(Lb) & (M_cr > held)
    warn(
        "Buckling resistance",
        beyond,
        "The given lateral buckling resistance of {0} is above the plastic moment, so it may be an elastic critical "
        "moment. Give the unbraced length (Lb) instead, which is 0 if the flange is held all along.",
        M_cr,
        about=moment,
    )
    return Buckling(given(Lb) | given(M_cr), given(Lb) | (given(M_cr) & ~beyond), moment)


def warn_unless_flat(shaped: Value) -> None:
    """Warn that the rule for lateral buckling treats the flange as a flat plate, if the unbraced length is above zero
    and `shaped` holds. `shaped` is the condition that the inputs describe a tubular or other deep flange.
    """
    warn(
        "Lateral buckling of a deep flange",
        lateral.unbraced() & shaped,
        "The rule for lateral buckling takes the flange as a flat plate of the given width. For another shape, give "
        "the lateral buckling resistance (Mcr).",
    )
