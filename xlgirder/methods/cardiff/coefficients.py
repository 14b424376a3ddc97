"""The design coefficients A to D: Evans, Porter and Rockey, eqs 27 and 29 and Tables 2 to 5.

Four cells of the tables are misprinted. As (τ_cr/τ_yw, a/hw), they are A at (0.35, 1.4) and (0.85, 1.2), and D at
(0.90, 2.2) and (0.90, 2.4).
"""

from xlgirder.calc import NONE, Input, Value, cot, equation, sin, sqrt, use, warn
from xlgirder.methods.cardiff.interaction import coefficient_d
from xlgirder.methods.cardiff.shear import design_angle, field_stress
from xlgirder.methods.common import basics
from xlgirder.methods.common.panel import warn_outside
from xlgirder.methods.common.sources import EVANS

TAU_RATIO = Input("tau_ratio", "τ/τ_yw", "Shear buckling stress over shear yield stress", low=0, high=1)
ASPECT = Input("aspect", "α", "Aspect ratio of the panel, a/hw", low=0.1, high=20)


@equation("A", NONE, "Coefficient A: buckling, and the field anchored on the stiffeners", EVANS.eq(27))
def coefficient_a(tau_ratio: Value, sigma_t: Value, theta: Value, alpha: Value) -> Value:
    return sqrt(3) * sin(theta) ** 2 * (cot(theta) - alpha) * sigma_t + tau_ratio


@equation("B", NONE, "Coefficient B: the field anchored on the flanges", EVANS.eq(27))
def coefficient_b(sigma_t: Value, theta: Value) -> Value:
    return 4 * sqrt(3) * sin(theta) * sqrt(sigma_t)


@equation("C", NONE, "Coefficient C: shear within deep flanges", EVANS.eq(27))
def coefficient_c(tau_ratio: Value, sigma_t: Value, theta: Value) -> Value:
    return tau_ratio + sqrt(3) / 2 * sin(2 * theta) * sigma_t


def coefficients() -> None:
    """Calculate the coefficients A to D of the Cardiff design procedure (Evans' Tables 2 to 5), from the panel's aspect
    ratio and its buckling stress over its shear yield stress.
    """
    tau_ratio, alpha = use(TAU_RATIO), use(ASPECT)
    theta_d = basics.diagonal_angle(alpha, 1)
    theta = design_angle(theta_d)
    sigma_t = field_stress(tau_ratio / sqrt(3), 1 / sqrt(3), 1, theta)
    coefficient_a(tau_ratio, sigma_t, theta, alpha)
    coefficient_b(sigma_t, theta)
    coefficient_c(tau_ratio, sigma_t, theta)
    coefficient_d(sigma_t, 1, theta_d, alpha)
    warn_outside("Aspect ratio", "a/hw", alpha, 0.8, 2.6, "the range of Evans' Tables 2 to 5")
    warn(
        "Inelastic buckling",
        tau_ratio > 0.8,
        "The ratio of buckling stress to yield stress, {0}, is above 0.8 and is used as given. It should first be "
        "reduced for yielding by Evans' eq 25.",
        tau_ratio,
    )
