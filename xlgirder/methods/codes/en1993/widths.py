"""The effective widths of EN 1993-1-5 4.4, for a plate that is held along both edges."""

from xlgirder.calc import NONE, OTHERWISE, Value, equation, piecewise, sqrt
from xlgirder.methods.codes.en1993.source import EN1993


@equation("k_σ", NONE, "Buckling factor of the web", EN1993.at("Table 4.1"))
def web_buckling_factor(psi: Value) -> Value:
    return piecewise(
        ("pure bending", abs(psi + 1) < 1e-6, 23.9),
        ("over half in compression", psi > -1, 7.81 - 6.29 * psi + 9.78 * psi**2),
        ("over half in tension", OTHERWISE, 5.98 * (1 - psi) ** 2),
    )


@equation("ρ_w", NONE, "Effective share of the web in compression", EN1993.at("4.4"))
def internal_factor(lam: Value, psi: Value) -> Value:
    return piecewise(
        ("fully effective", lam <= 0.5 + sqrt(0.085 - 0.055 * psi), 1),
        ("slender", OTHERWISE, (lam - 0.055 * (3 + psi)) / lam**2),
    )
