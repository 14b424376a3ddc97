"""The length between lateral restraints, and its check, for every steel code."""

from collections.abc import Callable
from typing import NamedTuple

from xlgirder.calc import (
    MM,
    Check,
    Input,
    Value,
    ahead,
    given,
    maximum,
    minimum,
    quantity,
    refuse,
    section,
    use,
    warn,
)
from xlgirder.methods.codes.common import against, bent
from xlgirder.methods.common.panel import M_ED, Panel

LB = Input(
    "Lb",
    "L_b",
    "Length between lateral restraints (0 if continuously restrained)",
    MM,
    0,
    500_000,
    blank="taken as restrained, and lateral buckling is not checked",
)
CB = Input("Cb", "C_b", "Moment gradient factor (1 is a uniform moment)", low=0.5, high=5, default=1)
AT_THE_CENTRE = "Loads act at the shear centre, unless C_b allows for their height."
AT_MID_DEPTH = "Loads act at mid-depth, unless C_b allows for their height."
RESTRAINTS = (
    "Each restraint holds the compression flange sideways and the section against twist. M_Ed must be the "
    "greatest moment between the restraints for lateral buckling to be covered."
)


class Flexure(NamedTuple):
    """The checks of a section under a moment, and its design resistances without (M_c) and with (M_b) lateral
    buckling.
    """

    checks: list[Check]
    M_c: Value
    M_b: Value


class Uniform(NamedTuple):
    """An American code's elastic critical moment `M_cr` for lateral buckling under a uniform moment, and a function
    `length_at` that gives the unbraced length for any critical moment.
    """

    M_cr: Value
    #: Gives the unbraced length at which the code's formula has a given critical moment.
    length_at: Callable[[Value], Value]


#: Gives the length and the C_b that an American code's buckling curve is entered with.
Loading = Callable[[Uniform], tuple[Value, Value]]


def unbraced() -> Value:
    """Return the condition that the girder can buckle laterally, because Lb is given and above zero."""
    Lb = use(LB)
    return given(Lb) & (Lb > 0)


def if_unbraced(value: Value, restrained: Value = 0) -> Value:
    """Return `value` where the length between lateral restraints, Lb, is above zero, and `restrained` where Lb is blank
    or zero.
    """
    return ahead("restrained", ~unbraced(), restrained, value)


def lateral_section() -> Value:
    """Start the calc sheet's section on lateral buckling, and return the length between lateral restraints, Lb."""
    section(
        "Lateral buckling",
        when=bent() & unbraced(),
        otherwise="Not worked out: no unrestrained length is given, or there is no moment.",
    )
    return use(LB)


def question_length(p: Panel) -> None:
    """Refuse or warn about a length between restraints, Lb, so short that it may have been typed in metres or feet.

    Such a length would pass as a flange that cannot buckle. Under a moment, an Lb above zero but below four flange
    widths is refused, since the user can give 0 instead. An Lb below the web's depth or six flange widths gets a
    warning, unless it is 2500 mm or more.
    """
    Lb = use(LB)
    refuse(
        unbraced() & (Lb < 4 * p.bf),
        "Lb = {0} is too short to be a length between restraints. Give it in the same unit as the web's depth, "
        "not in metres or feet. If the restraints are truly within four flange widths, give 0.",
        Lb,
        where=bent(),
    )
    warn(
        "Length between restraints",
        unbraced() & (Lb < minimum(maximum(p.hw, 6 * p.bf), quantity(2500, MM))),
        "The unbraced length Lb = {0} is less than the depth of the web, or six flange widths. Check its unit.",
        Lb,
    )


def warn_if_steep(factor: Input, usual: float) -> None:
    """Warn if a moment gradient factor is above `usual`, the most that the code gives for common moment diagrams."""
    warn(
        "Moment gradient",
        use(factor) > usual,
        f"The moment gradient factor {factor.name} = {{0}} is above {usual}, which few moment diagrams reach. "
        "Check it.",
        use(factor),
    )


def lateral_check(M_b: Value, source: str) -> Check:
    """Return the check of the design moment against the resistance to lateral buckling, `M_b`.

    It applies only under a moment, and is listed as not checked if the length between restraints (Lb) is blank.
    """
    M, blank = abs(use(M_ED)), ~given(use(LB))
    return against("lateral buckling", "U_LT", source, M, M_b, applies=bent(), missing=blank, needs="Lb")
