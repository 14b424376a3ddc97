"""Transverse stiffeners: Mai, eqs 1 and 2, and what the paper's analyses found about them."""

from dataclasses import replace

from xlgirder.calc import MM, MM4, NONE, Value, equation, not_above, sqrt, step, use, warn
from xlgirder.methods.common import aashto_forms, basics
from xlgirder.methods.common.panel import BT, FYS, MODULUS, TP, flat_stiffener, panel
from xlgirder.methods.common.sources import MAI

_YIELD = replace(FYS, default=None, blank="")


@equation("b_max", MM, "Greatest width of a flat stiffener", MAI.eq(2))
def greatest_width(tp: Value, fys: Value, E: Value) -> Value:
    return 0.48 * tp * sqrt(E / fys)


def width() -> None:
    """Add the step of MAI_STIFFENER_WIDTH: the greatest width of a flat stiffener."""
    greatest_width(use(TP), use(_YIELD), use(MODULUS))


def inertia() -> None:
    """Add the steps of a transverse stiffener's least inertia, and of a flat's utilisations in inertia and width.

    The flat is on one side of the web, and its inertia is taken about the web's face, as in Mai's Table 1.
    """
    p = panel()
    bt, tp, fys = flat_stiffener(BT, TP)
    J = aashto_forms.stiffener_factor(basics.aspect_ratio(p.a, p.hw))
    least = aashto_forms.least_stiffener_inertia(p.a, p.tw, J)
    own = step("I_t", MM4, "Second moment of area about the web", MAI.at("Table 1"), tp * bt**3 / 3)
    step("U_I", NONE, "Utilisation of the stiffener's inertia", MAI.eq(1), least / own)
    step(
        "U_b",
        NONE,
        "Utilisation of the width limit",
        MAI.eq(2),
        bt / greatest_width(tp, fys, p.E),
    )
    warn(
        "Least stiffener",
        ~not_above(p.hw / p.tw, 120),
        "A stiffener with the least inertia may not develop the web's full strength at hw/tw = {0}. Mai's square "
        "panels reached 94% of their full strength at hw/tw = 150, 84% at 200 and 74% at 300. At 200, 6.5 times "
        "the least inertia was enough.",
        p.hw / p.tw,
    )
