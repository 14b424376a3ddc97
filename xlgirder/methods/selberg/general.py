"""Selberg's own method: the tension field supports the web, which then buckles as two triangles.

The field's angle, its stress and the anchored lengths c1 and c2 depend on each other. They are solved as one equation
in the field's pull on the flanges, σd·sin²φ, with c1 and c2 at most a. For a short panel or very strong flanges, the
triangles can have a lower buckling stress than the whole rectangle. That is kept as published.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from xlgirder.calc import (
    MPA,
    NONE,
    Label,
    Value,
    Verdict,
    band,
    compiled,
    hinges,
    section,
    sin,
    solver,
    sqrt,
    step,
    use,
)
from xlgirder.calc.search import Traceable, peak
from xlgirder.methods.cardiff.shear import flange_moments
from xlgirder.methods.common import basics
from xlgirder.methods.common.panel import NU, panel, tension_flange
from xlgirder.methods.common.ranges import warn_outside_usual_panels
from xlgirder.methods.common.sources import SELBERG
from xlgirder.methods.massonnet.interaction import paired
from xlgirder.methods.selberg import equations as eq
from xlgirder.methods.selberg.special_cases import KAPPA


class _Web(NamedTuple):
    a: Value
    hw: Value
    tw: Value
    fyw: Value
    tau_y: Value
    E: Value
    nu: Value
    kappa: Value
    M_1: Value
    M_2: Value


def _field(pull: Value, w: _Web, drawn: bool = False) -> tuple[Value, Value, Value]:
    """Return the tension field's stress σd, the buckling stress τc and the angle φ.

    They follow without iteration from `pull`, the field's stress at right angles to the flanges, σd·sin²φ.
    With `drawn`, the field and the hinges are added to the calc sheet's drawing.
    """
    x1 = eq.hinge_position.named("x_1", "Distance to the hinge, compression flange")(w.M_1, pull, w.a, w.tw)
    x2 = eq.hinge_position.named("x_2", "Distance to the hinge, tension flange")(w.M_2, pull, w.a, w.tw)
    c1 = eq.anchored_length.named("c_1", "Anchored length, compression flange")(x1, w.a)
    c2 = eq.anchored_length.named("c_2", "Anchored length, tension flange")(x2, w.a)
    phi = eq.field_angle(eq.effective_aspect(c1, c2, w.a, w.hw))
    if drawn:
        band(phi, c1, c2)
        hinges(x1, x2)
    k = eq.triangle_coefficient(phi)
    stresses = []
    for n, own, other in ((1, c1, c2), (2, c2, c1)):
        length = eq.triangle_length.named(f"l_{n}", f"Length of web triangle {n}, beside the field")(
            own, other, phi, w.a, w.hw
        )
        stress = basics.critical_stress.named(
            f"τ_cE{n}", f"Elastic buckling stress of triangle {n}", SELBERG.eq(12)
        )
        stresses.append(stress(k, w.E, w.nu, length, w.tw))
    tau_cE = step(
        "τ_cE",
        MPA,
        "Geometric mean of the two buckling stresses",
        SELBERG.eq(24),
        sqrt(stresses[0] * stresses[1]),
    )
    tau_c = eq.reduced_stress(tau_cE, w.tau_y, w.kappa)
    return eq.field_stress(tau_c, w.fyw, phi), tau_c, phi


@cache
def _shortfall() -> Callable[..., Value]:
    """Return a compiled function that is zero where a trial pull of the tension field equals the pull that results from
    it. The pull is the field's stress at right angles to the flanges.

    The function takes √(pull/fyw), in which it is nearly linear, and then the web's properties. Its result is scaled up
    to make the search more precise.
    """

    def shortfall(root: Value, *web: Value) -> Value:
        w = _Web(*web)
        sigma_d, _, phi = _field(root**2 * w.fyw, w)
        return 1e5 * (sqrt(abs(sigma_d) / w.fyw) * sin(phi) - root)

    return compiled(shortfall, 1 + len(_Web._fields))


@solver(
    Label("σ_n", MPA, "Tension field stress normal to the flanges", SELBERG.eq(23)),
    how="root of σ_n = σ_d·sin²(φ)",
)
@Traceable
def _pull(*web: Value) -> Value:
    """Return the tension field's stress at right angles to the flanges, σd·sin²φ, found by a numerical search.

    It is at most fyw/2, since the field's stress σd ≤ fyw and its angle φ ≤ 45°.
    """
    fyw = _Web(*web).fyw
    root = peak(_shortfall(), 1e-9, 0.71, web)
    return root**2 * fyw


def procedure() -> Verdict:
    """Check a steel web panel by Selberg's tension field method, and return the verdict.

    Any moment is checked by Basler's rules.
    """
    p, tension = panel(), tension_flange()
    section("Web and flanges")
    alpha, tau_y = basics.aspect_ratio(p.a, p.hw), basics.shear_yield_stress(p.fyw)
    web = _Web(p.a, p.hw, p.tw, p.fyw, tau_y, p.E, use(NU), use(KAPPA), *flange_moments(p, tension))

    section("Tension field")
    pull = _pull(*web)
    sigma_d, tau_c, phi = _field(pull, web, drawn=True)
    step(
        "r",
        NONE,
        "Residual of the solution, 0 when solved",
        SELBERG.eq(23),
        sigma_d * sin(phi) ** 2 / pull - 1,
    )
    V_ult = eq.ultimate_shear(sigma_d, tau_c, phi, p.hw, p.tw)
    warn_outside_usual_panels(p, alpha)
    return paired(p, V_ult)
