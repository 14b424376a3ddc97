"""Longitudinal flat stiffeners by AASHTO LRFD: their limits in 6.10.11.3, and their effect on the web's bend buckling
and on its load-shedding factor R_b.
"""

from typing import NamedTuple

from xlgirder.calc import (
    KNM,
    MM,
    MM4,
    MPA,
    NONE,
    OTHERWISE,
    Check,
    Value,
    ahead,
    given,
    maximum,
    minimum,
    not_above,
    piecewise,
    section,
    sqrt,
    use,
    warn,
)
from xlgirder.calc.units import Unit
from xlgirder.methods.codes import common
from xlgirder.methods.codes.aashto.source import AASHTO, PHI_F
from xlgirder.methods.codes.section import Elastic, hybrid
from xlgirder.methods.common import longitudinals
from xlgirder.methods.common.longitudinals import Flats
from xlgirder.methods.common.panel import M_ED, Flange, Panel

_WIDTH, _RIGIDITY, _STRESS = (AASHTO.at(f"6.10.11.3.{n}") for n in (2, 3, 1))
_BUCKLING, _SHEDDING = AASHTO.at("6.10.1.9.2"), AASHTO.at("6.10.1.10.2")
#: The limit on the radius of gyration is infinite for a flat of weak steel. This keeps it finite, and out of reach.
_LEAST_RESERVE = 1e-6


class Longitudinal(NamedTuple):
    """A web's longitudinal flat stiffeners, with what AASHTO's rules need to know of them.

    `held` is true where there are flats and the transverse stiffeners are at most 1.5 web depths apart. `inertia` is
    the second moment of area of one flat with its strip of web.
    """

    flats: Flats
    held: Value
    inertia: Value


def longitudinal(p: Panel) -> Longitudinal:
    """Return the longitudinal flats, and add the steps for the second moment of area of one flat."""
    f = longitudinals.flats(p.hw, with_steel=True)
    section("Longitudinal flats", when=False)
    strip = 18 * p.tw * minimum(p.fyw / f.fy, 1)
    strip = f.row("b_l", MM, "Width of web acting with a flat", _RIGIDITY, strip)
    inertia = f.row(
        "I_l",
        MM4,
        "Second moment of area of a flat with its web",
        _RIGIDITY,
        longitudinals.inertia(f, strip, p.tw),
    )
    return Longitudinal(f, f.present & (given(p.a) & not_above(p.a, 1.5 * p.hw)), inertia)


def limits(p: Panel, along: Longitudinal, s: Elastic, R_h: Value) -> tuple[list[Check], Value]:
    """Return AASHTO's checks of the longitudinal flats (outstand, rigidity, radius of gyration and stress), and the
    number of flats that add strength.

    That number is 0 if the flats fail one of the first three checks, or if there are no transverse stiffeners within
    1.5 web depths of each other.
    """
    f = along.flats
    spanning = f.present & given(p.a)

    def row(symbol: str, unit: Unit, title: str, value: Value) -> Value:
        return f.row(symbol, unit, title, _RIGIDITY, ahead("no transverse stiffeners", ~given(p.a), 0, value))

    widest = f.row("h_max", MM, "Greatest outstand of a flat", _WIDTH, 0.48 * f.t * sqrt(p.E / f.fy))
    U_h = f.row("U_hl", NONE, "Longitudinal stiffener outstand", _WIDTH, f.h / widest)
    needed = p.hw * p.tw**3 * maximum(2.4 * (p.a / p.hw) ** 2 - 0.13, 0)
    needed = row("I_l,req", MM4, "Second moment of area that a flat needs", needed)
    U_I = row("U_Il", NONE, "Longitudinal stiffener rigidity", needed / along.inertia)
    whole = longitudinals.inertia(f, 18 * p.tw, p.tw)
    whole = f.row("I_l,18", MM4, "Inertia of a flat with 18·t_w of web", _RIGIDITY, whole)
    r = sqrt(whole / (longitudinals.area(f) + 18 * p.tw**2))
    r = f.row("r_l", MM, "Radius of gyration of a flat with its web", _RIGIDITY, r)
    reserve = maximum(1 - 0.6 * p.fyf / (R_h * f.fy), _LEAST_RESERVE)
    least = row("r_req", MM, "Radius of gyration needed", 0.16 * p.a * sqrt(f.fy / p.E / reserve))
    U_r = row("U_rl", NONE, "Longitudinal stiffener as a column", least / r)
    furthest = f.by_number(lambda levels: maximum(s.z - levels[0], levels[-1] - s.z))
    furthest = f.row("e_l", MM, "From the neutral axis to the furthest flat", _STRESS, furthest)
    stress = f.row("f_s", MPA, "Stress in the furthest flat", _STRESS, abs(use(M_ED)) * furthest / s.inertia)
    most = f.row("F_s", MPA, "Limit on the stress in a flat", _STRESS, use(PHI_F) * R_h * f.fy)
    U_s = f.row("U_sl", NONE, "Longitudinal stiffener stress", _STRESS, stress / most)
    number = piecewise(
        ("no transverse stiffeners within 1.5·h_w", ~along.held, 0),
        ("the flats meet their limits", not_above(maximum(U_h, U_I, U_r), 1), longitudinals.count(f)),
        ("the flats break a limit", OTHERWISE, 0),
    )
    number = f.row("n_eff", NONE, "Number of flats that add strength", AASHTO.at("6.10.11.3"), number)
    warn(
        "Longitudinal flats",
        f.present & (number == 0),
        "The longitudinal flats add no strength. They need transverse stiffeners at most 1.5 web depths apart, and "
        "must meet the limits of 6.10.11.3.",
    )
    checks = [
        Check("longitudinal stiffener outstand", U_h, f.h, widest, applies=f.present, rule=True),
        Check("longitudinal stiffener rigidity", U_I, needed, along.inertia, applies=spanning, rule=True),
        Check("longitudinal stiffener column", U_r, least, r, applies=spanning, rule=True),
        Check("longitudinal stiffener stress", U_s, stress, most, applies=f.present & common.bent()),
    ]
    return checks, number


def bend_buckling_coefficient(D: Value, D_c: Value, d_s: Value) -> Value:
    """Return the web's bend buckling coefficient k by 6.10.1.9.2, with one longitudinal flat.

    `D` is the web's depth, `D_c` its depth in compression, and `d_s` the flat's distance from the compression flange.
    A flat in the tension zone adds nothing.
    """
    return piecewise(
        (
            "flat low in the compressed depth",
            d_s >= 0.4 * D_c,
            maximum(5.17 * (D / d_s) ** 2, 9 * (D / D_c) ** 2),
        ),
        ("flat near the flange", OTHERWISE, 11.64 * (D / (D_c - d_s)) ** 2),
    )


def load_shedding(
    p: Panel, tension: Flange, f: Flats, number: Value, s: Elastic, R_h: Value, a_w: Value, plain: Value
) -> Value:
    """Return the load-shedding factor R_b of the stiffened web, or `plain` where the flats add no strength.

    `number` is the number of flats that add strength, and `plain` is R_b of the web without flats.
    """
    counts, d_s, D = f.present & (number != 0), f.levels[0], p.hw

    def row(symbol: str, unit: Unit, title: str, source: str, value: Value) -> Value:
        return f.row(symbol, unit, title, source, ahead("the flats add no strength", number == 0, 0, value))

    k = bend_buckling_coefficient(D, s.D_c, d_s)
    k = row("k_b", NONE, "Bend buckling coefficient, by the first flat", _BUCKLING, k)
    F_crw = minimum(0.9 * p.E * k * (p.tw / D) ** 2, R_h * p.fyf, p.fyw / 0.7)
    F_crw = row("F_crw", MPA, "Bend buckling resistance", AASHTO.at("6.10.1.9.1"), F_crw)
    row("M_crw", KNM, "Moment at bend buckling, for construction", AASHTO.at("6.10.3.2.1 (R)"), F_crw * s.S_c)
    limit = piecewise(
        ("hybrid section", hybrid(p, tension), 5.7 * sqrt(p.E / p.fyf) * D / (2 * s.D_c)),
        ("one steel", OTHERWISE, 0.95 * sqrt(p.E * k / p.fyf)),
    )
    limit = row("λ_rwD", NONE, "Greatest h_w/t_w without load shedding", _SHEDDING, limit)
    shed = 1.07 - 0.12 * s.D_c / D - a_w * (D / p.tw - limit) / (1200 + 300 * a_w)
    R_b = piecewise(
        ("the web does not buckle", not_above(D / p.tw, limit), 1),
        ("flat within 0.76·D_c of the flange", d_s < 0.76 * s.D_c, maximum(minimum(shed, 1), plain)),
        ("flat too far from the flange", OTHERWISE, plain),
    )
    R_b = row("R_b,l", NONE, "Load-shedding factor, with the flats", _SHEDDING, R_b)
    return piecewise(("longitudinal flats", counts, R_b), ("", OTHERWISE, plain))
