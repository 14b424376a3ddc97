"""The option `tau_cr`, which replaces a method's critical shear stress by a given value or by a plate analysis."""

from xlgirder.calc import GIVEN, MPA, OTHERWISE, Input, Label, Value, piecewise, solver, step, use, warn, word
from xlgirder.methods.common.basics import critical_stress
from xlgirder.methods.common.panel import Flange, Panel

TAU_CR = Input(
    "tau_cr", "τ_cr,in", "Elastic critical shear stress", MPA, 0.01, 100_000, "formula", ("formula", "plate")
)


@solver(
    Label("τ_cr,plate", MPA, "Critical stress from plate analysis", "Rayleigh-Ritz"),
    how="lowest eigenvalue, long edges restrained by the torsion of the flanges",
    each=True,
    seconds=0.003,
)
def _plate_stress(*panel: float) -> float:
    from xlgirder.plates.shear import critical_shear_stress

    return critical_shear_stress(*panel)


def chosen_critical_stress(
    p: Panel, tension: Flange, k: Value, nu: Value, depth: Value, source: str
) -> Value:
    """Return the web's elastic critical shear stress, found as the option tau_cr asks.

    By default it is the hand formula for a plate `depth` deep with the buckling coefficient `k`. The option can instead
    give a value or ask for a numerical plate analysis, and either adds a warning.
    """
    route = word(TAU_CR)
    solved = _plate_stress(p.a, p.hw, p.tw, p.E, nu, p.bf, p.tf, tension.b, tension.t, when=route == "plate")
    tau_cr = step(
        "τ_cr",
        MPA,
        critical_stress.label.title,
        source,
        piecewise(
            ("hand formula", route == "formula", critical_stress.plain(k, p.E, nu, depth, p.tw)),
            ("given", route == GIVEN, use(TAU_CR)),
            ("plate analysis", OTHERWISE, solved),
        ),
    )
    warn(
        "Critical stress",
        route != "formula",
        "A critical shear stress of {0} replaces the hand formula. That departs from the calibration of the "
        "method, which assumed simply supported edges.",
        tau_cr,
    )
    return tau_cr
