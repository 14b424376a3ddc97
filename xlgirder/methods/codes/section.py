"""Properties of the gross section, as the codes' bending rules need them."""

from typing import NamedTuple

from xlgirder.calc import MM, MM3, MM4, Value, equation, maximum, step
from xlgirder.methods.common import cross_section
from xlgirder.methods.common.cross_section import STATICS, neutral_axis
from xlgirder.methods.common.panel import Flange, Panel


class Elastic(NamedTuple):
    """The elastic properties of the gross section."""

    #: The depth of the neutral axis below the top of the web, and the second moment of area about it.
    z: Value
    inertia: Value
    #: The section moduli at the outer faces of the compression flange and of the tension flange.
    S_c: Value
    S_t: Value
    #: The depth of web in compression. It is never quite zero, since the codes divide by it.
    D_c: Value


def elastic_section(p: Panel, tension: Flange) -> Elastic:
    """Add the steps of the gross section's elastic properties, and return them."""
    z, inertia, *_ = neutral_axis(p, p.compression, tension)
    return Elastic(
        z,
        inertia,
        step("S_xc", MM3, "Modulus at the compression flange", STATICS, inertia / (z + p.tf)),
        step("S_xt", MM3, "Modulus at the tension flange", STATICS, inertia / (p.hw - z + tension.t)),
        step("D_c", MM, "Depth of web in compression", STATICS, maximum(z, p.tw)),
    )


def plastic_section(p: Panel, tension: Flange) -> tuple[Value, Value]:
    """Return the depth of the plastic neutral axis, and the plastic moment."""
    force = cross_section.yield_force
    forces = (
        force.named("F_c", "Yield force of the compression flange")(*p.compression),
        force.named("F_t", "Yield force of the tension flange")(*tension),
        force.named("F_w", "Yield force of the web")(p.hw, p.tw, p.fyw),
    )
    z = cross_section.plastic_axis(p.hw, p.tf, tension.t, *forces)
    return z, cross_section.plastic_moment(p.hw, p.tf, tension.t, *forces, z)


@equation("I_yc", MM4, "Minor-axis inertia of the compression flange", STATICS)
def lateral_inertia(flange: Flange) -> Value:
    return flange.t * flange.b**3 / 12


@equation("J", MM4, "Torsion constant", STATICS)
def torsion_constant(p: Panel, tension: Flange) -> Value:
    return (p.bf * p.tf**3 + tension.b * tension.t**3 + p.hw * p.tw**3) / 3


@equation("h_o", MM, "Distance between the flange centroids", STATICS)
def lever_arm(p: Panel, tension: Flange) -> Value:
    return p.hw + (p.tf + tension.t) / 2


def unequal(p: Panel, tension: Flange) -> Value:
    """Return whether the flanges differ in size."""
    return (tension.b != p.bf) | (tension.t != p.tf)


def hybrid(p: Panel, tension: Flange) -> Value:
    """Return whether the web is of weaker steel than a flange."""
    return p.fyw < maximum(p.fyf, tension.fy)
