"""The checks of Höglund's method under shear and moment. The moment reduces the shear that the flanges carry."""

from xlgirder.calc import KN, KNM, OTHERWISE, Check, Value, maximum, minimum, piecewise, section, step, use
from xlgirder.methods.cardiff.bending import bending_checks, pure_bending
from xlgirder.methods.codes.en1999 import pairing, softened_web
from xlgirder.methods.codes.en1999.bending import aluminium_bending
from xlgirder.methods.common import basics
from xlgirder.methods.common.panel import GAMMA_M, M_ED, Flange, Panel
from xlgirder.methods.common.sources import ALSULAMI
from xlgirder.methods.massonnet import interaction

_SOURCE = "As EN 1993-1-5 5.4"
_CHORDS = 8


def _falling(V_f: Value, M: Value, M_f: Value) -> Value:
    """Return the flanges' shear V_f reduced for the moment M. It is zero from M_f, where the flanges yield."""
    return V_f * maximum(1 - (M / M_f) ** 2, 0)


def checks(p: Panel, tension: Flange, steel: Value, V_w: Value, V_f: Value) -> list[Check]:
    """Return the checks of Höglund's method, for the shear strengths V_w of the web and V_f of the flanges.

    `steel` is the condition that the girder is steel and not aluminium.
    Above the moment that the flanges alone can carry, the web's strength follows Basler's interaction, or EN 1999's
    for aluminium.
    """
    gamma, bent = use(GAMMA_M), use(M_ED) != 0

    def by_metal(one: Value, other: Value) -> Value:
        return piecewise(("steel", steel, one), ("aluminium", OTHERWISE, other))

    b = pure_bending(p, tension, when=steel & bent, aluminium=~steel)
    M_s = interaction.flanges_moment(p.compression, tension, p.hw)
    light = aluminium_bending(p, tension, when=~steel & bent)
    softened = softened_web.paired_check(p, tension, ~steel)

    section("Check")
    V, M = basics.factored_loads(b.reduction)
    M_f = step("M_f", KNM, "Moment of the flanges alone", _SOURCE, by_metal(M_s, light.M_f))
    left = piecewise(("with the moment", bent, _falling(V_f, M, M_f)), ("no moment", OTHERWISE, V_f))
    left = step("V_fM", KN, "Flanges' shear, reduced for the moment", _SOURCE, left)
    shear = basics.shear_alone(basics.design_resistance(V_w + left, gamma), ALSULAMI.eq(24))
    U_VM = interaction.parabola_ratio(shear.ratio, M, M_s, b.M_p)
    aluminium = pairing.checks(light, shear.ratio, gamma, ~steel & bent, " of aluminium")

    end = minimum(M_f, by_metal(b.M_u, light.M_c))
    moments = [end * n / _CHORDS for n in range(_CHORDS + 1)]
    shears = [V_w + _falling(V_f, moment, M_f) for moment in moments]
    for points, one, other in zip(
        (moments, shears), interaction.outline(V_w, M_s, b), pairing.outline(light, V_w), strict=True
    ):
        points += (by_metal(x, other[min(n, len(other) - 1)]) for n, x in enumerate(one))
    basics.draw_diagram(moments, shears, V, M)

    bending, *flange = bending_checks(b)
    return [
        shear,
        bending,
        Check("shear and bending", U_VM, applies=steel & (M_s < M)),
        *aluminium,
        softened,
        *flange,
    ]
