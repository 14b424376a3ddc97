"""The check of an aluminium web against rupture in the softened metal beside a stiffener's weld: 8.6.3.4."""

from xlgirder.calc import (
    MM3,
    MPA,
    OTHERWISE,
    Check,
    Value,
    given,
    maximum,
    piecewise,
    section,
    sqrt,
    step,
    use,
)
from xlgirder.methods.codes import common
from xlgirder.methods.codes.en1999 import softening
from xlgirder.methods.codes.en1999.shear import GAMMA_MW, SOFTENED
from xlgirder.methods.common.cross_section import STATICS, neutral_axis
from xlgirder.methods.common.panel import M_ED, V_ED, Flange, Panel

PAIRING = (
    "The web of a welded aluminium girder is also checked for rupture beside a stiffener's weld, by "
    "EN 1999-1-1 8.6. That check is xlgirder's addition, and the diagram does not show it."
)


def combined_stress(
    p: Panel, tension: Flange, fu_haz: Value, when: Value = True, mark: str = ""
) -> tuple[Check, Value]:
    """Return the check of an aluminium web against rupture where a stiffener's weld has softened it, and the section
    modulus at the web's edge.

    The check combines the mean shear stress with the bending stress at that edge, and applies to a welded girder where
    `when` holds. `mark` ends the symbols of the section's properties.
    """
    z, inertia, *_ = neutral_axis(p, p.compression, tension, mark)
    W = step("W_w", MM3, "Modulus at the web's edge", STATICS, inertia / maximum(z, p.hw - z))
    bare = [] if p.a.data.required else [("no stiffeners", ~given(p.a), 0)]
    sigma = piecewise(*bare, ("no moment", ~common.bent(), 0), ("", OTHERWISE, abs(use(M_ED)) / W))
    sigma = step("σ_haz", MPA, "Stress across a stiffener's weld", SOFTENED, sigma)
    tau = step("τ_haz", MPA, "Mean shear stress", SOFTENED, abs(use(V_ED)) / (p.hw * p.tw))
    both = step("σ_eq", MPA, "Combined stress", SOFTENED, sqrt(sigma**2 + 3 * tau**2))
    strength = step("f_d,haz", MPA, "Design strength beside a weld", SOFTENED, fu_haz / use(GAMMA_MW))
    welded = softening.welded() & when
    return common.against("softened web", "U_haz", SOFTENED, both, strength, applies=welded), W


def at_a_support(p: Panel, combined: Check) -> Check:
    """Return a check that only reports "moment at a welded stiffener" as not checked.

    It applies to a welded aluminium girder under a moment when the stiffener spacing `a` is blank. The moment is then
    assumed to cross no stiffener's weld, which is untrue at a continuous support.
    """
    unknown = softening.welded() & common.bent() & ~given(p.a)
    name = "moment at a welded stiffener"
    return Check(name, combined.ratio, applies=unknown, missing=~given(p.a), needs="a")


def paired_check(p: Panel, tension: Flange, when: Value = True) -> Check:
    """Return EN 1999's check of an aluminium web against rupture where a stiffener's weld has softened it, for a
    research method to add to its own checks.

    Such a method's shear strength can lie far above the shear that ruptures the softened web.
    """
    section("Stress beside the welds", when=softening.welded() & when)
    return combined_stress(p, tension, softening.tensile_strength(p, when), when, "w")[0]
