"""The collapse mechanism under shear and bending: Evans, Porter and Rockey, eqs 13 to 23.

x runs along the panel from its end of greater moment, and compression is positive. The hinges are Z (x = 0)
and Y (x = c_t) in the tension flange, and W (x = a − c_c) and X (x = a) in the compression flange. The free
body lies beyond the cut W-Y, whose middle is O. As in the paper, the flanges act at the edges of the web.

The membrane stress of eq 13 is integrated along the cut by Gauss's rule. Eqs 22 and 23 need the term M'_pt − M'_pc, as
eq 21 has, and the paper's Z·L is M/V at mid-panel. With unequal flanges, the web's bending stress follows the elastic
neutral axis, and the web's net thrust enters eq 20. A hinge distance stops at the panel's length, and the rest of that
flange's plastic moment then acts as a frame.
"""

from math import sqrt as root
from typing import NamedTuple

from xlgirder.calc import KN, KNM, MM, MPA, Value, cos, equation, maximum, sin, sqrt, step
from xlgirder.methods.common.sources import EVANS

_INNER, _OUTER = (root(3 / 7 + sign * 2 / 7 * root(6 / 5)) / 2 for sign in (-1, 1))
#: Gauss's four points, as shares of the way from Y to W, and their weights.
_STATIONS = (0.5 - _OUTER, 0.5 - _INNER, 0.5 + _INNER, 0.5 + _OUTER)
_OUTER_WEIGHT, _INNER_WEIGHT = (18 - root(30)) / 72, (18 + root(30)) / 72

_CUT = EVANS.at("Fig. 16")


class Web(NamedTuple):
    """A web's sizes, and its stresses at the load at which it buckles.

    `tau` is the shear stress. `top` and `bottom` are the bending stresses at the web's edges, at the panel's end of
    greater moment.
    """

    a: Value
    hw: Value
    tw: Value
    fyw: Value
    #: M/V at mid-panel, and at the end of greater moment.
    Z: Value
    arm: Value
    tau: Value
    top: Value
    bottom: Value


class Chord(NamedTuple):
    """A flange's axial yield force, and its plastic moment about its own axis."""

    F_y: Value
    M_p: Value


@equation("σ_m", MPA, "Bending stress in the web", _CUT)
def bending_stress(at_end: Value, x: Value, web: Web) -> Value:
    return at_end * (1 - x / web.arm)


@equation("B", MPA, "Term A/2 of the yield condition", EVANS.eq(13))
def half_a(sigma: Value, theta: Value, web: Web) -> Value:
    return 1.5 * web.tau * sin(2 * theta) + sigma * (sin(theta) ** 2 / 2 - cos(theta) ** 2)


@equation("σ_t", MPA, "Membrane stress that yields the web", EVANS.eq(13))
def membrane_stress(sigma: Value, half_A: Value, web: Web) -> Value:
    return sqrt(half_A**2 + maximum(web.fyw**2 - 3 * web.tau**2 - sigma**2, 0)) - half_A


def _stresses(name: str, place: str, at_end: Value, x: Value, theta: Value, web: Web) -> Value:
    """Return the tension field's stress that yields the web at one point (Evans' eq 13), and add it to the calc sheet.

    The point is `x` from the panel's end of greater moment, where the bending stress at its level is `at_end`. `name`
    ends the symbols, and `place` describes the point in their titles.
    """
    sigma = bending_stress.named(f"σ_m{name}", f"Bending stress {place}")(at_end, x, web)
    half_A = half_a.named(f"B_{name}", "Term A/2 of eq 13 at the same point")(sigma, theta, web)
    return membrane_stress.named(f"σ_t{name}", f"Membrane stress {place}")(sigma, half_A, web)


class Cut(NamedTuple):
    """The web's stresses and forces in a collapse mechanism, on the cut that joins the two flanges' inner hinges.

    `sigma_tc` and `sigma_tt` are the tension field's stresses at the compression and tension flanges. `length` is the
    cut's length along the girder, and `width` is the field's width. The rest are forces and moments across the cut.
    """

    sigma_tc: Value
    sigma_tt: Value
    length: Value
    width: Value
    F_w: Value
    F_wq: Value
    V_cr: Value
    H_cr: Value
    N_w: Value
    M_w: Value


def cut(theta: Value, cc: Value, ct: Value, web: Web) -> Cut:
    """Add the steps of the web's forces across the cut between the two inner flange hinges, and return the forces.

    `theta` is the field's angle. `cc` and `ct` are the hinge distances in the compression and tension flanges.
    """
    a, hw, tw, _, _, _, tau, top, bottom = web
    sigma_tc = _stresses("c", "midway between W and X", top, a - cc / 2, theta, web)
    sigma_tt = _stresses("t", "midway between Z and Y", bottom, ct / 2, theta, web)
    L = step("L", MM, "Length of the cut, along the girder", _CUT, a - cc - ct)
    w = step("w", MM, "Width of the tension field", _CUT, hw * cos(theta) - L * sin(theta))
    s1, s2, s3, s4 = (
        _stresses(str(n), f"at Gauss point {n}", bottom + r * (top - bottom), ct + r * L, theta, web)
        for n, r in enumerate(_STATIONS, 1)
    )
    mean = _OUTER_WEIGHT * (s1 + s4) + _INNER_WEIGHT * (s2 + s3)
    skew = _OUTER_WEIGHT * _OUTER * (s4 - s1) + _INNER_WEIGHT * _INNER * (s3 - s2)
    at_O = 1 - (ct + L / 2) / web.arm
    return Cut(
        sigma_tc,
        sigma_tt,
        L,
        w,
        step("F_m", KN, "Membrane force across the cut, by Gauss's rule", _CUT, tw * w * mean),
        step("M_q", KNM, "Moment of the membrane force about O (the paper's F_w·q)", _CUT, tw * w**2 * skew),
        step("V_crm", KN, "Shear carried up to buckling", EVANS.eq(19), tau * hw * tw),
        step("H_cr", KN, "Horizontal force from the buckling shear", EVANS.eq(20), tau * tw * L),
        step(
            "N_w",
            KN,
            "Thrust in the web at O, from unequal flanges",
            "Statics",
            tw * hw * (top + bottom) / 2 * at_O,
        ),
        step("M_w", KNM, "Moment in the web at O", EVANS.eq(21), tw * hw**2 * (top - bottom) / 12 * at_O),
    )


def field_moment(sigma_t: Value, c: Value, theta: Value, web: Web) -> Value:
    """Return the plastic moment that a flange needs to anchor the tension field between two hinges `c` apart.

    This is eq 15 or 17, solved for the moment.
    """
    return sigma_t * web.tw * sin(theta) ** 2 * c**2 / 4


def drag(sigma_t: Value, c: Value, theta: Value, web: Web) -> Value:
    """Return the axial force that the web's shear and tension field pass to a flange over half of the distance `c`
    between its plastic hinges (Evans' eqs 16 and 18).
    """
    return (sigma_t * sin(theta) * cos(theta) + web.tau) * c * web.tw / 2


class Hinge(NamedTuple):
    """One flange in a collapse mechanism: the distance `c` between its two plastic hinges, and its moment `M` and shear
    `Q` at the inner hinge. The shear is zero unless both hinges are at the corners of the panel.
    """

    c: Value
    M: Value
    Q: Value


def vertical(theta: Value, web_forces: Cut, W: Hinge, Y: Hinge) -> Value:
    """Return the panel's shear, as the sum of what the web and the two flanges carry across the cut between the
    flanges' inner hinges W and Y (Evans' eq 19).
    """
    return web_forces.F_w * sin(theta) + web_forces.V_cr + W.Q + Y.Q


def horizontal(theta: Value, web_forces: Cut) -> Value:
    """Return the axial force in the compression flange less that in the tension flange, at their inner plastic hinges,
    by horizontal equilibrium (Evans' eq 20).
    """
    return web_forces.F_w * cos(theta) - web_forces.H_cr - web_forces.N_w


def turning(V: Value, web: Web, web_forces: Cut, W: Hinge, Y: Hinge) -> Value:
    """Return the sum of the axial forces in the compression and tension flanges, at their inner plastic hinges, by
    equilibrium of moments (Evans' eq 21).
    """
    applied = V * (web.Z + (W.c - Y.c) / 2)
    frame = (Y.Q - W.Q) * web_forces.length / 2
    return 2 / web.hw * (applied + Y.M - W.M + web_forces.F_wq - web_forces.M_w + frame)
