"""What the design codes share: the steel panel's inputs, a flat transverse stiffener, and ways to build a check."""

from dataclasses import replace

from xlgirder.calc import (
    MM4,
    MPA,
    NONE,
    OTHERWISE,
    PANEL_ARGUMENTS,
    Check,
    Example,
    Function,
    Input,
    Source,
    Value,
    ahead,
    choice,
    equation,
    given,
    maximum,
    piecewise,
    quantity,
    refuse,
    section,
    step,
    use,
    warn,
)
from xlgirder.calc.declare import Procedure
from xlgirder.calc.units import KSI
from xlgirder.methods.common.panel import (
    BETWEEN_METALS,
    BT,
    M_ED,
    MODULUS,
    TP,
    A,
    Flange,
    Panel,
    flat_stiffener,
    panel,
)
from xlgirder.methods.common.ranges import warn_if_too_slender

SPACING = replace(A, blank="no intermediate stiffeners")
PANEL_KIND = choice("panel", "Place of the panel in the girder", "end", "interior")
SIDES = choice("stiffener", "Stiffener on one side of the web or both", "single", "pair")
NONE_ALONG = "no longitudinal stiffeners"
N_SL = Input("n_sl", "n_sl", "Number of longitudinal stiffeners", low=1, high=20, blank=NONE_ALONG)
US_MODULUS = replace(MODULUS, default=29_000 * KSI)
_WIDTH, _THICKNESS = (replace(size, blank="stiffeners are not checked") for size in (BT, TP))

RULES = (
    "A limit on sizes, such as a slenderness, and the checks of an intermediate stiffener count in the greatest "
    "utilisation only when they fail."
)
RESTATED = (
    "The rules come from restatements of the code and from open programs. They have not been compared with "
    "its official text, and those marked (R) have no second source."
)


def steel_panel(E: Input = MODULUS) -> Panel:
    """Return the panel's inputs for a steel code, with `E` as the input for the modulus.

    The stiffener spacing may be blank. A modulus that is too low for steel is refused.
    """
    p = panel(a=SPACING, E=E)
    refuse(
        p.E < BETWEEN_METALS,
        "The modulus E = {0} is too low: this code is for steel. For aluminium use en1999.",
        p.E,
    )
    warn_if_too_slender(p)
    return p


def warn_if_too_strong(p: Panel, tension: Flange, code: str) -> None:
    """Warn if any plate's yield stress is above 700 MPa. `code` is the code's name in the warning."""
    strongest, most = maximum(p.fyw, p.fyf, tension.fy), quantity(700, MPA)
    warn("Steel grade", strongest > most, f"A yield stress above {{0}} is beyond {code}.", most)


def stiffener_plate(p: Panel) -> Flange:
    """Return the transverse stiffener's plate, from the options bt, tp and fys. The sizes may be blank."""
    plate = flat_stiffener(_WIDTH, _THICKNESS)
    refuse(
        given(plate.b) != given(plate.t),
        "Only one of bt and tp, the stiffener's outstand and thickness, is given. Give both, or neither.",
    )
    refuse(
        given(plate.b) & ~given(p.a),
        "A stiffener is given but a is blank. Give the stiffener spacing (a), or clear the stiffener's outstand "
        "(bt) and thickness (tp).",
    )
    return plate


def if_sized(plate: Flange, value: Value) -> Value:
    """Return `value` where the user has given the sizes of the transverse stiffener `plate`, and otherwise 0."""
    return ahead("no stiffener given", ~given(plate.b), 0, value)


@equation("I_st", MM4, "Second moment of area of the stiffener")
def stiffener_inertia(plate: Flange, tw: Value, sides: Value) -> Value:
    """Return a flat stiffener's second moment of area as the American codes take it: about the web's face for one
    plate, and about its middle for a pair.
    """
    return if_sized(
        plate,
        piecewise(
            ("one plate, about the web's face", sides == "single", plate.t * plate.b**3 / 3),
            ("a pair, about the web's middle", OTHERWISE, plate.t * ((2 * plate.b + tw) ** 3 - tw**3) / 12),
        ),
    )


@equation("ρ_w", NONE, "Share of the post-buckling strength in use")
def post_buckling_share(V: Value, V_buckling: Value, V_available: Value) -> Value:
    return piecewise(
        ("not buckled", V_buckling >= V, 0),
        ("buckled", V_available > V, (V - V_buckling) / (V_available - V_buckling)),
        ("fully used", OTHERWISE, 1),
    )


def stiffener_section(plate: Flange) -> None:
    """Start the calc sheet's section on the transverse stiffener, which is printed only if `plate` has sizes."""
    section("Transverse stiffener", when=given(plate.b), otherwise="No stiffener is given.")


def stiffener_checks(plate: Flange, stiffened: Value, source: str, *rules: Check) -> list[Check]:
    """Return the checks of a transverse stiffener, and add the step U_st for their greatest utilisation.

    The checks in `rules` apply where `plate` has sizes. Where it has none and the panel counts as `stiffened`, a
    single check named "stiffener" is listed as not checked.
    """
    worst = if_sized(plate, maximum(*(rule.ratio for rule in rules)))
    U_st, sized = step("U_st", NONE, "Stiffener's greatest utilisation", source, worst), given(plate.b)
    return [
        Check("stiffener", U_st, applies=stiffened & ~sized, missing=~sized, needs="bt and tp", rule=True),
        *(replace(rule, applies=sized, rule=True) for rule in rules),
    ]


def against(name: str, symbol: str, source: str, demand: Value, resistance: Value, **how: Value) -> Check:
    """Return the check of a demand against a resistance, and add the step of its utilisation.

    `symbol` and `source` label that step. `how` holds further fields of the `Check`, such as `applies`.
    """
    ratio = step(symbol, NONE, name.capitalize(), source, demand / resistance)
    return Check(name, ratio, demand, resistance, **how)


def stiffener_rule(
    plate: Flange, name: str, symbol: str, source: str, demand: Value, resistance: Value
) -> Check:
    """Return a check of `demand` against `resistance` for a transverse stiffener, and add its utilisation to the calc
    sheet. The utilisation is 0 where the sizes of the stiffener's `plate` are blank.
    """
    ratio = step(symbol, NONE, name.capitalize(), source, if_sized(plate, demand / resistance))
    return Check(name, ratio, demand, resistance)


def unsized_longitudinals(clause: str) -> Check:
    """Return a check that lists longitudinal stiffeners as not checked, where only their number n_sl is given."""
    declared = given(use(N_SL))
    ratio = step("U_sl,in", NONE, "Longitudinal stiffeners with no sizes: not checked", clause, 0)
    needs = "y1, long_h and long_t"
    return Check(
        "longitudinal stiffeners",
        ratio,
        applies=declared,
        missing=declared,
        needs=needs,
        rule=True,
        strict=False,
    )


def bent() -> Value:
    """Return the condition that the design moment is not zero."""
    return use(M_ED) != 0


def bending_check(M_Rd: Value, source: str) -> Check:
    """Return the check of the design moment against the resistance `M_Rd`. It applies only under a moment."""
    return against("bending", "U_M", source, abs(use(M_ED)), M_Rd, applies=bent())


def stiffener_function(name: str, procedure: Procedure, source: Source, example: Example) -> Function:
    """Return the worksheet function that gives a transverse stiffener's utilisation by a code's `procedure`."""
    return Function(
        name,
        f"Utilisation of a flat transverse stiffener beside a panel with design shear V, by {source.short}: "
        "the worst of its rules. 1 is the limit. Check it for the panel on each side.",
        procedure,
        ("U_st",),
        source,
        example,
        arguments=("V_Ed", "bt", "tp", *PANEL_ARGUMENTS),
        asked={"V_Ed": "V", "bt": "bt", "tp": "tp"},
    )
