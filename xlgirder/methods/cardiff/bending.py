"""Strength in pure bending: Evans, Porter and Rockey, section 3, after Basler and Thürlimann.

M_y is the moment at first yield of an extreme fibre of the gross section, and M_p uses each plate's own yield stress.
The ultimate moment M_u is no greater than M_p. There are three changes to the paper:

- In eq 10, M_y/M_cr belongs under the root.
- M_u is also limited to M_cr, which the printed formula can exceed for a stocky web.
- With the smaller flange in compression, the web's depth in eq 9 is twice its depth in compression.
"""

from typing import NamedTuple

from xlgirder.calc import (
    KNM,
    MM,
    NONE,
    OTHERWISE,
    Check,
    Value,
    equation,
    maximum,
    minimum,
    piecewise,
    refuse,
    section,
    sqrt,
    step,
    use,
    warn,
)
from xlgirder.methods.cardiff.lateral import Buckling, flange_buckling
from xlgirder.methods.codes import american
from xlgirder.methods.codes.en1993.bending import outstand_factor
from xlgirder.methods.codes.section import Elastic
from xlgirder.methods.common import cross_section
from xlgirder.methods.common.basics import Reduction
from xlgirder.methods.common.panel import BETWEEN_METALS, GAMMA_M, M_ED, Flange, Panel
from xlgirder.methods.common.sources import EVANS

OUTSTAND = "EN 1993-1-5 eq 4.3"
#: The limits 10ε and 14ε on a flange's outstand over its thickness, as multiples of √(E/fy). An outstand beyond the
#: first buckles soon after it yields, and an outstand beyond the second buckles before it yields.
_CLASS_2, _CLASS_3 = 0.335, 0.466


@equation("h_b", MM, "Equivalent web depth in bending", EVANS.eq(9))
def bending_depth(hw: Value, z: Value) -> Value:
    return maximum(hw, 2 * z)


@equation("r", NONE, "Reduction of the yield moment for lateral buckling", EVANS.eq(10))
def buckling_ratio(flange: Buckling, M_y: Value) -> Value:
    return piecewise(
        ("with lateral buckling", flange.known, minimum(flange.moment / M_y, 1)),
        ("taken as restrained", OTHERWISE, 1),
    )


def collapse_moment(M_y: Value, r: Value, depth: Value, p: Panel, flange: Buckling) -> Value:
    """Add and return the step M_b, the moment at which the compression flange collapses into the web (Evans' eq 9)."""

    def by_restraint(buckles: Value, restrained: Value) -> Value:
        return piecewise(("with lateral buckling", flange.known, buckles), ("", OTHERWISE, restrained))

    areas = step(
        "ρ_A", NONE, "Area ratio, web to compression flange", EVANS.eq(9), depth * p.tw / (p.bf * p.tf)
    )
    limit = by_restraint(5.7 * sqrt(p.E / (r * p.fyf)), 5.7 * sqrt(p.E / p.fyf))
    limit = step("s_b", NONE, "Web slenderness limit in bending", EVANS.eq(9), limit)
    kept = 1 - 0.0005 * areas * (depth / p.tw - limit)
    M_b = by_restraint(r * M_y * kept, M_y * kept)
    return step("M_b", KNM, "Moment at inward collapse of the flange", EVANS.eq(9, 10), M_b)


@equation("M_u", KNM, "Ultimate moment, no shear", EVANS.at("section 3"))
def ultimate_moment(M_b: Value, M_p: Value, flange: Buckling) -> Value:
    return piecewise(
        ("with lateral buckling", flange.known, minimum(M_b, M_p, flange.moment)),
        ("taken as restrained", OTHERWISE, minimum(M_b, M_p)),
    )


class Bending(NamedTuple):
    """The results in pure bending, with the section that they belong to.

    M_y is the moment at first yield, M_F the plastic moment of the flanges alone, M_p the plastic moment of the whole
    section and M_u the ultimate moment. `flange` is the resistance to lateral buckling.
    """

    M_y: Value
    M_F: Value
    M_p: Value
    M_u: Value
    #: The depth of the neutral axis, the second moment of area and the equivalent web depth of eq 9.
    z: Value
    inertia: Value
    depth: Value
    panel: Panel
    #: The condition that the checks in bending apply, which needs a moment.
    bent: Value
    flange: Buckling
    tension: Flange
    reduction: Reduction


def _outstand(p: Panel) -> tuple[Value, Value]:
    """Return the compression flange's outstand over its thickness, and √(E/fyf). The limits on the first are multiples
    of the second.
    """
    return (p.bf - p.tw) / (2 * p.tf), sqrt(p.E / p.fyf)


def _slender_flange(p: Panel, bent: Value) -> Reduction:
    """Return the allowance for local buckling of the compression flange: whether it is slender under a moment, and the
    effective fraction of its width by EN 1993-1-5 eq 4.3. `bent` is the condition that a moment is checked.
    """
    section("Slender flange", when=False)
    outstand, root = _outstand(p)
    lam = maximum(1.604 * outstand / root, 0.748)
    lam = step("λ_f", NONE, "Slenderness of the flange outstand", OUTSTAND, lam)
    share = outstand_factor.named(title="Effective fraction of the flange width", source=OUTSTAND)(lam)
    return Reduction(bent & (outstand > _CLASS_3 * root), share)


def pure_bending(p: Panel, tension: Flange, when: Value = None, aluminium: Value = None) -> Bending:
    """Return a steel section's strengths in pure bending by the Cardiff method, and add their steps to the calc sheet.

    Other methods that borrow these rules pass `when`, the condition that the rules apply to their panel. The steps are
    then printed only where it holds, and the symbol r becomes r_b to avoid a clash. `aluminium` is the condition that
    the girder is aluminium, for which an unbraced length is refused.
    """

    def where(condition: Value) -> Value:
        return condition if when is None else when & condition

    bent = use(M_ED) != 0 if when is None else when
    reduction = _slender_flange(p, bent)
    section("Strength in pure bending", when=True if when is None else when)
    top = p.compression
    z, inertia, *_ = cross_section.neutral_axis(p, top, tension)
    M_y = cross_section.yield_moment(p.hw, top, tension, z, inertia)
    M_F, _, M_p = cross_section.plastic_moments(p.hw, p.tw, p.fyw, top, tension)
    flange = flange_buckling(p, z, inertia, maximum(M_p, M_y), aluminium)
    r = buckling_ratio.named("r" if when is None else "r_b")(flange, M_y)
    depth = bending_depth(p.hw, z)
    M_b = collapse_moment(M_y, r, depth, p, flange)
    M_u = ultimate_moment(M_b, M_p, flange)
    refuse(
        where(M_u <= 0),
        "The web is too slender for its flange: Evans' eq 9 leaves no bending strength. Increase the web's "
        "thickness (tw), or the flange's width (bf) or thickness (tf).",
        about=M_u,
    )
    warn(
        "Hybrid section",
        where(p.fyw < 0.85 * maximum(p.fyf, tension.fy)),
        "The web, with a yield stress of {0}, yields well before the flanges. Evans' eq 9 ignores that, so the "
        "ultimate moment may be a few per cent too high.",
        p.fyw,
        about=M_u,
    )
    outstand, root = _outstand(p)
    slender = outstand > piecewise(("", M_u > M_y, _CLASS_2 * root), ("", OTHERWISE, _CLASS_3 * root))
    warn(
        "Flange outstand",
        where(slender),
        "The flange outstand is {0} times its thickness, so it may buckle locally before the ultimate moment is "
        "reached. The utilisation allows for that, but the ultimate moment and the interaction diagram do not.",
        outstand,
        about=M_u,
    )
    return Bending(M_y, M_F, M_p, M_u, z, inertia, depth, p, bent, flange, tension, reduction)


def bending_checks(b: Bending) -> list[Check]:
    """Return the checks in bending: the ultimate moment, then local and lateral buckling of the compression flange.

    The paper covers both kinds of flange buckling by M_cr, but users give M_cr for lateral buckling alone. So local
    buckling has a separate check. A class 3 outstand limits the section to its yield moment. A class 4 outstand
    reduces that moment by the flange's effective fraction, which is on the safe side.
    """
    p, M, flange, gamma = b.panel, abs(use(M_ED)), b.flange, use(GAMMA_M)
    M_Rd = step("M_Rd", KNM, "Design bending resistance", "Partial factor", b.M_u / gamma)
    U_M = step("U_M", NONE, "Utilisation in bending", EVANS.at("section 3"), M / M_Rd)
    refuse(
        b.bent & (p.E < BETWEEN_METALS),
        "The modulus E = {0} is outside the range for steel, and this method's check of the moment is for steel. "
        "For aluminium, which welding softens, use the method en1999, alsulami, or hoglund with material=aluminium.",
        p.E,
        about=U_M,
    )

    section("Flange buckling", when=False)
    outstand, root = _outstand(p)
    moduli = Elastic(b.z, b.inertia, b.inertia / (b.z + p.tf), b.inertia / (p.hw - b.z + b.tension.t), b.z)
    M_l = b.reduction.share * american.hybrid_factor(p, b.tension, moduli, b.M_y) * b.M_y / gamma
    M_l = step("M_l,Rd", KNM, "Resistance to local flange buckling", OUTSTAND, M_l)
    U_l = step("U_l", NONE, "Utilisation in local flange buckling", OUTSTAND, M / M_l)
    buckles = piecewise(
        ("with lateral buckling", flange.known, flange.moment / gamma),
        ("taken as restrained", OTHERWISE, M_Rd),
    )
    M_c = step("M_cr,Rd", KNM, "Resistance to lateral buckling", EVANS.eq(10), buckles)
    U_cr = step("U_cr", NONE, "Utilisation in lateral buckling", EVANS.eq(10), M / M_c)
    section("Result")
    return [
        Check("bending", U_M, M, M_Rd, applies=b.bent),
        Check("local flange buckling", U_l, M, M_l, applies=b.bent & (outstand > _CLASS_2 * root)),
        Check(
            "lateral buckling",
            U_cr,
            M,
            M_c,
            applies=use(M_ED) != 0,
            missing=~flange.checked,
            needs="Lb or Mcr",
        ),
    ]
