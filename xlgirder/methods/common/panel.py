"""The inputs of a web panel that most methods share, with the refusals and warnings for implausible values."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from xlgirder.calc import KN, KNM, MM, MPA, Input, Value, quantity, refuse, use, warn
from xlgirder.calc.expr import RECORDING

# The lower limits catch metres and GPa; the upper ones catch Pa, and mm or MPa typed under US units.
A = Input("a", "a", "Panel length, clear between stiffeners", MM, 20, 500_000)
HW = Input("hw", "h_w", "Web depth, clear between flanges", MM, 20, 20_000)
TW = Input("tw", "t_w", "Web thickness", MM, 0.2, 200)
BF = Input("bf", "b_f", "Flange width (compression flange)", MM, 5, 10_000)
TF = Input("tf", "t_f", "Flange thickness (compression flange)", MM, 0.25, 500)
FYW = Input("fyw", "f_yw", "Web yield or proof stress", MPA, 20, 1500)
FYF = Input("fyf", "f_yf", "Flange yield or proof stress", MPA, 20, 1500)
MODULUS = Input("E", "E", "Modulus of elasticity", MPA, 50_000, 250_000, default=210_000)
NU = Input("nu", "ν", "Poisson's ratio", low=0.1, high=0.49, default=0.3)


def _same_as(size: Input) -> Callable[[], Value]:
    """Return a function that gives the value of the compression flange's input `size`, such as bf. It is the default of
    the tension flange's matching input, such as bf_t.

    If the method has declared its own version of `size`, such as one that may be blank, that version is used.
    """

    def value() -> Value:
        trace = RECORDING.get()
        return use(trace.inputs[size.name].data if trace and size.name in trace.inputs else size)

    return value


BF_T = Input("bf_t", "b_ft", "Tension flange width", MM, BF.low, BF.high, _same_as(BF), blank="same as bf")
TF_T = Input(
    "tf_t", "t_ft", "Tension flange thickness", MM, TF.low, TF.high, _same_as(TF), blank="same as tf"
)
FYF_T = Input(
    "fyf_t",
    "f_yft",
    "Tension flange yield stress",
    MPA,
    FYF.low,
    FYF.high,
    _same_as(FYF),
    blank="same as fyf",
)
H_SUB = Input(
    "h_sub",
    "h_sub",
    "Depth of the deepest sub-panel",
    MM,
    HW.low,
    HW.high,
    lambda: use(HW),
    blank="no longitudinal stiffeners",
)

BT = Input("bt", "b_t", "Outstand of a flat transverse stiffener", MM, 5, 2000)
TP = Input("tp", "t_p", "Thickness of the stiffener", MM, TW.low, TW.high)
FYS = Input(
    "fys",
    "f_ys",
    "Yield stress of the stiffener",
    MPA,
    FYW.low,
    FYW.high,
    lambda: use(FYW),
    blank="same as fyw",
)

V_ED = Input("V_Ed", "V_Ed", "Design shear force (sign ignored)", KN, -1e6, 1e6, default=0)
M_ED = Input("M_Ed", "M_Ed", "Design bending moment (sign ignored)", KNM, -1e7, 1e7, default=0)
GAMMA_M = Input("gamma_m", "γ_m", "Partial factor on resistance", low=1, high=3, default=1.1)
FLANGE = (BF, TF, FYF)

#: A modulus of elasticity above that of any aluminium alloy and below that of any steel.
BETWEEN_METALS = quantity(120_000, MPA)


class Flange(NamedTuple):
    """The width, thickness and yield stress of a flange, or of another flat plate such as a stiffener."""

    b: Value
    t: Value
    fy: Value


class Panel(NamedTuple):
    """The standard inputs of a web panel, in mm and MPa. `bf`, `tf` and `fyf` describe the compression flange."""

    a: Value
    hw: Value
    tw: Value
    bf: Value
    tf: Value
    fyw: Value
    fyf: Value
    E: Value

    @property
    def compression(self) -> Flange:
        return Flange(self.bf, self.tf, self.fyf)


def panel(*, a: Input = A, E: Input = MODULUS, for_moment: tuple[Input, ...] = ()) -> Panel:
    """Return the panel's standard inputs: a, hw, tw, bf, tf, fyw, fyf and E.

    An input that the procedure does not use may be left blank. The inputs in `for_moment` are needed only to check
    bending, so they may be blank when no moment is given. `a` and `E` replace the usual declarations of those inputs.
    """
    sizes = (
        replace(x, blank="allowed only without a moment") if x in for_moment else x
        for x in (a, HW, TW, BF, TF, FYW, FYF, E)
    )
    p = Panel(*map(use, sizes))
    check_web(p.hw, p.tw)
    _check_plate(p.compression, "flange", "bf", "tf")
    return p


def tension_flange() -> Flange:
    """Return the tension flange, from the options bf_t, tf_t and fyf_t, which default to the compression flange's
    values.
    """
    flange = Flange(use(BF_T), use(TF_T), use(FYF_T))
    _check_plate(flange, "tension flange", "bf_t", "tf_t")
    return flange


def flat_stiffener(width: Input, thickness: Input) -> Flange:
    """Return the outstand, thickness and yield stress of one plate of a transverse stiffener, from the inputs `width`,
    `thickness` and fys. A plate that is thicker than it is wide is refused.
    """
    plate = Flange(use(width), use(thickness), use(FYS))
    _check_plate(plate, "stiffener", width.name, thickness.name)
    return plate


def check_web(hw: Value, tw: Value) -> None:
    """Refuse a web that is less than five thicknesses deep, which suggests wrong units or swapped inputs.

    A procedure that calls `panel` need not call this function too.
    """
    message = (
        "The web depth hw = {0} is less than 5 times the web thickness tw = {1}. Check their units and the order "
        "of the inputs."
    )
    refuse(hw < 5 * tw, message, hw, tw)


def _check_plate(plate: Flange, noun: str, width: str, thickness: str) -> None:
    """Refuse a plate that is thicker than it is wide. `width` and `thickness` are the names of its inputs."""
    message = (
        f"The {noun}'s thickness {thickness} = {{0}} is more than its width {width} = {{1}}. "
        "Give the width first, then the thickness."
    )
    refuse(plate.t > plate.b, message, plate.t, plate.b)


def warn_outside(topic: str, name: str, value: Value, low: Value, high: Value, basis: str) -> None:
    """Warn where `value` is outside the range from `low` to `high`.

    With the name "a/hw" and the basis "the range of the tests", the warning reads "a/hw = 4 is outside 0.5 to 3, the
    range of the tests." `topic` is the title of the warning's row on a calc sheet.
    """
    outside = (value < low * (1 - 1e-9)) | (value > high * (1 + 1e-9))
    warn(topic, outside, f"{name} = {{0}} is outside {{1}} to {{2}}, {basis}.", value, low, high)


def warn_unless_steel(p: Panel) -> None:
    """Warn if the modulus or the yield stress is too low for steel.

    This is for methods that were calibrated on steel girders.
    """
    warn(
        "Material",
        (p.E < BETWEEN_METALS) | (p.fyw < quantity(150, MPA)),
        "A web with a modulus of {0} and a yield stress of {1} is not a structural steel. Check the units. "
        "The method is for steel, and ignores the softening of welded aluminium.",
        p.E,
        p.fyw,
    )
