"""Lateral-torsional buckling between fork supports: the general case of EN 1993-1-1 6.3.2.2."""

from collections.abc import Callable
from typing import NamedTuple

from xlgirder.calc import (
    GIVEN,
    KN,
    KNM,
    MM,
    MM2,
    MM4,
    NONE,
    OTHERWISE,
    Input,
    Value,
    given,
    maximum,
    minimum,
    not_above,
    pi,
    piecewise,
    refuse,
    sqrt,
    step,
    use,
    warn,
    word,
)
from xlgirder.methods.codes import lateral
from xlgirder.methods.codes import section as gross
from xlgirder.methods.codes.en1993 import curves
from xlgirder.methods.codes.en1993.bending import Bending
from xlgirder.methods.codes.lateral import if_unbraced
from xlgirder.methods.common.cross_section import STATICS, neutral_axis
from xlgirder.methods.common.panel import Flange, Panel

C1 = Input("C1", "C_1", "Moment gradient factor (1 is a uniform moment)", low=0.5, high=5, default=1)
C2 = Input(
    "C2",
    "C_2",
    "Factor on the load's height",
    low=0,
    high=5,
    blank="C1 if the load's height lowers the critical moment, else 0",
)
C3 = Input(
    "C3",
    "C_3",
    "Factor on the effect of unequal flanges",
    low=-2,
    high=3,
    blank="1, but 0 where it would help and the moment is not uniform",
)
ZG = Input(
    "zg",
    "z_g,in",
    "Load's height above the shear centre (positive if it pushes towards it)",
    MM,
    -20_000,
    20_000,
    "shear-centre",
    ("shear-centre", "compression-flange", "destabilising"),
)
CLAUSE = "EN 1993-1-1 6.3.2.2"
_THEORY = "Elastic theory"


def _monosymmetry(p: Panel, tension: Flange, h_o: Value, h_s: Value) -> Value:
    """Return the monosymmetry z_j = z_s − ∫z(y² + z²)dA/2I, with z upwards from the centroid.

    `h_o` is the distance between the flanges' centroids, and `h_s` the shear centre's depth below the upper centroid.
    """
    z, inertia, _, A_c, A_t = neutral_axis(p, p.compression, tension, "0")
    h_c = step("h_c", MM, "Compression flange, above the centroid", STATICS, z + p.tf / 2)
    h_t = step("h_t", MM, "Tension flange, below the centroid", STATICS, h_o - h_c)

    def wagner(name: str, area: Value, b: Value, h: Value) -> Value:
        term = area * h * (b**2 / 12 + h**2) / (2 * inertia)
        return step(f"j_{name[0]}", MM, f"Wagner term of the {name} flange", STATICS, term)

    upper, lower = wagner("compression", A_c, p.bf, h_c), wagner("tension", A_t, tension.b, h_t)
    web = step("j_w", MM, "Wagner term of the web", STATICS, p.tw * (z**4 - (p.hw - z) ** 4) / (8 * inertia))
    z_j = piecewise(
        ("unequal flanges", gross.unequal(p, tension), h_c - h_s - upper + lower - web),
        ("equal flanges", OTHERWISE, 0),
    )
    return step("z_j", MM, "Monosymmetry of the section", STATICS, z_j)


def _load_height(p: Panel, tension: Flange, h_o: Value, h_s: Value) -> Value:
    place, top = word(ZG), h_s + p.tf / 2
    refuse(
        (place == GIVEN) & (use(ZG) != 0) & (abs(use(ZG)) < p.hw / 200),
        "zg = {0} is too small to be the height of a load. Give it in the same unit as the web's depth, or give 0.",
        use(ZG),
    )
    warn(
        "Load's height",
        lateral.unbraced() & given(use(C2)) & (place == "shear-centre"),
        "The factor C2 has no effect, since the load is taken at the shear centre. For a load on a flange, give "
        "its height (zg).",
    )
    z_g = piecewise(
        ("at the shear centre", place == "shear-centre", 0),
        ("given", place == GIVEN, use(ZG)),
        ("on the compression flange", place == "compression-flange", top),
        ("on the further flange", OTHERWISE, maximum(top, h_o - h_s + tension.t / 2)),
    )
    return step("z_g", MM, "Load's height above the shear centre", _THEORY, z_g)


def _offset(z_g: Value, z_j: Value, equal: Value) -> Value:
    """Return C2·zg − C3·zj, the term in the elastic critical moment for the load's height zg and the section's
    monosymmetry zj.

    A blank C2 or C3 takes a value that is safe for any moment diagram. The exception is C1 = 1 with the load at the
    shear centre: that is taken as a uniform moment, so a blank C3 is 1.
    """
    c1, c2, c3, central = use(C1), use(C2), use(C3), word(ZG) == "shear-centre"
    # C2/C1 is about 0.4 to 0.5 times the free moment over the greatest moment, which is at most 2.
    height = piecewise(
        ("at the shear centre", central, 0),
        ("C_2 given", given(c2), c2 * z_g),
        ("C_2 taken as C_1", OTHERWISE, c1 * maximum(z_g, 0)),
    )
    uniform = central & (c1 == 1)
    shape = piecewise(
        ("equal flanges", equal, 0),
        ("C_3 given", given(c3), c3 * z_j),
        ("uniform moment", uniform, z_j),
        ("a helpful effect is ignored", OTHERWISE, minimum(z_j, 0)),
    )
    warn(
        "Unequal flanges",
        lateral.unbraced() & ~given(c3) & uniform & (z_j > 0),
        "The benefit of the larger compression flange is taken as for a uniform moment. With a load between the "
        "restraints the benefit is less, even with C1 = 1: give C3, the factor on it, or 0 to be safe.",
    )
    height = step("z_2", MM, "Effect of the load's height", _THEORY, height)
    return height - step("z_3", MM, "Effect of unequal flanges", _THEORY, shape)


class _Stiffness(NamedTuple):
    I_c: Value
    I_z: Value
    torsion: Value
    #: The distance between the flanges' middles, and the shear centre's depth below the upper flange's middle.
    h_o: Value
    h_s: Value


def _stiffness(p: Panel, tension: Flange) -> _Stiffness:
    I_c = gross.lateral_inertia.named("I_zc")(p.compression)
    I_t = gross.lateral_inertia.named("I_zt", "Minor-axis inertia of the tension flange")(tension)
    I_z = step("I_z", MM4, "Minor-axis inertia of the section", STATICS, I_c + I_t + p.hw * p.tw**3 / 12)
    torsion, h_o = gross.torsion_constant.named("I_T")(p, tension), gross.lever_arm(p, tension)
    h_s = step("h_s", MM, "Shear centre, below the compression flange", STATICS, h_o * I_t / (I_c + I_t))
    return _Stiffness(I_c, I_z, torsion, h_o, h_s)


def _euler_terms(p: Panel, s: _Stiffness, Lb: Value) -> tuple[Value, Value]:
    """Return two parts of the formula for the elastic critical moment over the length Lb: the Euler force N_z for
    sideways buckling, and the sum I_w/I_z + G·I_T/N_z for warping and torsion.
    """
    N = step("N_z", KN, "Lateral Euler force", _THEORY, if_unbraced(pi**2 * p.E * s.I_z / Lb**2))
    warping = step("r_w", MM2, "Warping term, I_w/I_z", _THEORY, s.I_c * s.h_s * s.h_o / s.I_z)
    twist = step("r_T", MM2, "Torsion term, G·I_T/N_z", _THEORY, if_unbraced(p.E / 2.6 * s.torsion / N))
    return N, warping + twist


def uniform_moment(p: Panel, tension: Flange, Lb: Value) -> Value:
    """Return the elastic critical moment for lateral-torsional buckling over the length Lb, under a uniform moment."""
    s = _stiffness(p, tension)
    z_j = _monosymmetry(p, tension, s.h_o, s.h_s)
    N, terms = _euler_terms(p, s, Lb)
    return N * (sqrt(terms + z_j**2) + z_j)


def by_typed_factors(p: Panel, tension: Flange, Lb: Value) -> Value:
    """Return the elastic critical moment M_cr for lateral-torsional buckling over the length Lb, from the user's
    factors C1, C2 and C3 and the load's height zg.
    """
    s = _stiffness(p, tension)
    equal = (tension.b == p.bf) & (tension.t == p.tf)
    z = _offset(_load_height(p, tension, s.h_o, s.h_s), _monosymmetry(p, tension, s.h_o, s.h_s), equal)
    z = step("z_m", MM, "Effect of load height and unequal flanges", _THEORY, z)
    N, terms = _euler_terms(p, s, Lb)
    lateral.warn_if_steep(C1, 3)
    return step("M_cr", KNM, "Elastic critical moment", _THEORY, use(C1) * N * (sqrt(terms + z**2) - z))


#: Gives the step M_cr for a section and the length between its restraints.
Critical = Callable[[Panel, Flange, Value], Value]


def buckling_resistance(p: Panel, tension: Flange, b: Bending, gamma_m1: Value, critical: Critical) -> Value:
    """Return the design resistance to lateral buckling, M_b,Rd. It is M_c,Rd for a girder that is restrained."""
    M_cr = critical(p, tension, lateral.lateral_section())
    M_Rk = step("M_Rk", KNM, "Unfactored moment W_y·f_y, by section class", CLAUSE, b.M_Rk)
    lam = step("λ_LT", NONE, "Slenderness", CLAUSE, if_unbraced(sqrt(M_Rk / M_cr)))
    squat = not_above(p.hw + p.tf + tension.t, 2 * minimum(p.bf, tension.b))
    alpha = piecewise(("welded, h/b up to 2: curve c", squat, 0.49), ("welded: curve d", OTHERWISE, 0.76))
    alpha = step("α_LT", NONE, "Imperfection factor", "EN 1993-1-1 Tables 6.3, 6.4", alpha)
    phi = step("Φ_LT", NONE, "Parameter of the buckling curve", CLAUSE, curves.curve_parameter(lam, alpha))
    chi = step("χ_LT", NONE, "Factor for lateral buckling", CLAUSE, curves.reduction(phi, lam))
    M_b = if_unbraced(minimum(chi * M_Rk / gamma_m1, b.M_c), b.M_c)
    return step("M_b,Rd", KNM, "Design buckling resistance", "EN 1993-1-1 6.3.2.1", M_b)
