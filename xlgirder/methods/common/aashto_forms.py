"""AASHTO's equations for a web in shear, as Mai gives them. Use `.named(source=...)` to cite the code itself."""

from xlgirder.calc import (
    KN,
    MM4,
    NONE,
    OTHERWISE,
    Value,
    equation,
    maximum,
    not_above,
    piecewise,
    sqrt,
)
from xlgirder.methods.common.sources import MAI


@equation("V_p", KN, "Plastic shear force of the web", MAI.eq(3))
def plastic_shear(fyw: Value, hw: Value, tw: Value) -> Value:
    return 0.58 * fyw * hw * tw


@equation("k", NONE, "Shear buckling coefficient, after Vincent", MAI.eq(5))
def vincent_coefficient(alpha: Value) -> Value:
    return 5 + 5 / alpha**2


@equation("λ", NONE, "Web slenderness, h_w/t_w over √(E·k/f_yw)", MAI.eq(4))
def web_slenderness(hw: Value, tw: Value, E: Value, k: Value, fyw: Value) -> Value:
    return hw / tw / sqrt(E * k / fyw)


@equation("C", NONE, "Ratio of buckling to plastic strength", MAI.eq(4))
def buckling_ratio(slenderness: Value, yields: float = 1.12) -> Value:
    """Return C, the web's buckling strength over its plastic strength.

    `yields` is the slenderness up to which the web yields before it buckles.
    """
    return piecewise(
        ("yields before it buckles", slenderness <= yields, 1),
        ("inelastic buckling", not_above(slenderness, 1.4), yields / slenderness),
        ("elastic buckling", OTHERWISE, 1.57 / slenderness**2),
    )


@equation("V_cr", KN, "Shear carried up to buckling", MAI.eq(3))
def buckling_shear(C: Value, V_p: Value) -> Value:
    return C * V_p


@equation("V_ult", KN, "Ultimate shear, no bending", MAI.at("Table 13"))
def tension_field_shear(V_p: Value, C: Value, q: Value) -> Value:
    """Return the ultimate shear of a web with a tension field, from its plastic shear V_p and its buckling ratio C.

    `q` is √(1 + α²) for Basler's equation and α + √(1 + α²) for the corrected equation, where α is a/hw.
    """
    return V_p * (C + 0.87 * (1 - C) / q)


@equation("J", NONE, "Rigidity factor of a transverse stiffener", MAI.eq(1))
def stiffener_factor(alpha: Value) -> Value:
    return maximum(2.5 / alpha**2 - 2, 0.5)


@equation("I_req", MM4, "Least second moment of area of a transverse stiffener", MAI.eq(1))
def least_stiffener_inertia(length: Value, tw: Value, J: Value) -> Value:
    """Return the least second moment of area of a transverse stiffener.

    `length` is a in Mai's paper, and the smaller of a and hw in recent codes.
    """
    return length * tw**3 * J


def post_buckling_inertia(hw: Value, fyw: Value, fys: Value, E: Value) -> Value:
    """Return the second moment of area of a stiffener that develops the whole tension field, in AASHTO and AISC."""
    return hw**4 * maximum(fyw / fys, 1) ** 1.3 / 40 * (fyw / E) ** 1.5
