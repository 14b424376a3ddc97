"""Selberg's equations. His b is the web depth hw, and his t is tw."""

from xlgirder.calc import (
    DEGREE,
    KN,
    MM,
    MPA,
    NONE,
    OTHERWISE,
    Value,
    atan,
    cot,
    equation,
    minimum,
    piecewise,
    sin,
    sqrt,
    tan,
)
from xlgirder.methods.common import basics
from xlgirder.methods.common.sources import SELBERG

field_stress = basics.membrane_stress.named("σ_d", "Stress in the tension field", SELBERG.eq(8))


@equation("τ_c", MPA, "Buckling stress, reduced for yielding", SELBERG.eq(10))
def reduced_stress(tau_cE: Value, tau_y: Value, kappa: Value) -> Value:
    return piecewise(
        ("elastic buckling", tau_cE <= kappa * tau_y, tau_cE),
        ("inelastic buckling", OTHERWISE, tau_y - (1 / kappa - 1) * (kappa * tau_y) ** 2 / tau_cE),
    )


@equation("φ", DEGREE, "Angle of the tension field", SELBERG.eq(18))
def field_angle(alpha: Value) -> Value:
    return atan(sqrt(1 + alpha**2) - alpha)


@equation("x", MM, "Distance to the hinge in the flange", SELBERG.eq(23, "23a"))
def hinge_position(M_pf: Value, pull: Value, a: Value, tw: Value) -> Value:
    """Return the distance from the panel's corner to the hinge in a flange whose plastic moment is M_pf.

    `pull` is the tension field's stress at right angles to the flange, σd·sin²φ.
    The hinge is at mid-panel once the field is anchored on the whole flange.
    """
    return minimum(sqrt(4 * M_pf / (tw * pull)), a / 2)


@equation("c", MM, "Length of flange that anchors the field", SELBERG.eq("23a"))
def anchored_length(x: Value, a: Value) -> Value:
    return a * (1 - sqrt(1 - 2 * x / a))


@equation("α_c", NONE, "Aspect ratio, reduced for the anchored lengths", SELBERG.eq(15))
def effective_aspect(c1: Value, c2: Value, a: Value, hw: Value) -> Value:
    return a / hw * (1 - (c1 + c2) / a + (c1**2 + c2**2) / (2 * a**2))


@equation("l", MM, "Length of a triangle beside the field", SELBERG.eq(14, 25))
def triangle_length(own: Value, other: Value, phi: Value, a: Value, hw: Value) -> Value:
    return (hw * cot(phi) + a + other - own) / 2


@equation("k_s", NONE, "Shear buckling coefficient of the triangles", SELBERG.eq(13))
def triangle_coefficient(phi: Value) -> Value:
    return 5.34 * (1 + cot(phi) ** 2) + 1.8 * cot(phi) ** 2 / (1 + cot(phi))


@equation("V_ult", KN, "Ultimate shear, no bending", SELBERG.eq(19))
def ultimate_shear(sigma_d: Value, tau_c: Value, phi: Value, hw: Value, tw: Value) -> Value:
    return sigma_d * tw * hw * tan(phi) / 2 + tau_c * tw * hw


@equation("V_ult", KN, "Ultimate shear, no bending", SELBERG.eq(17))
def diagonal_shear(
    sigma_d: Value, tau_c: Value, phi: Value, c: Value, a: Value, hw: Value, tw: Value
) -> Value:
    return 2 * sigma_d * tw * c * sin(phi) ** 2 * (1 - c / (2 * a)) + tau_c * tw * hw
