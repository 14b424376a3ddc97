"""Flexural resistance of a non-composite section: 6.10.8, with the factors of 6.10.1.10.

The limit on the web in R_b, (3.1 + 5/a_wc)·√(E/F_yc) with its factor held between 4.6 and 5.7, is the safer of two
editions' forms. The 10th edition takes F_yr = 0.5·F_yc and L_p = 1.1·r_t·√(E/F_yc) in lateral buckling, which mostly
gives less. That edition is not applied.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from xlgirder.calc import (
    KNM,
    MM,
    MPA,
    NONE,
    OTHERWISE,
    Check,
    Value,
    ahead,
    maximum,
    minimum,
    not_above,
    pi,
    piecewise,
    section,
    sqrt,
    step,
    use,
    warn,
)
from xlgirder.methods.codes import american, common, lateral
from xlgirder.methods.codes import section as gross
from xlgirder.methods.codes.aashto import flats
from xlgirder.methods.codes.aashto.source import AASHTO, PHI_F
from xlgirder.methods.codes.american import between
from xlgirder.methods.common.cross_section import STATICS
from xlgirder.methods.common.longitudinals import refuse_if_hogging
from xlgirder.methods.common.panel import M_ED, Flange, Panel

_SHEDDING, _GENERAL = AASHTO.at("6.10.1.10.2"), AASHTO.at("6.10.8.1")
_LOCAL, _LATERAL = AASHTO.at("6.10.8.2.2"), AASHTO.at("6.10.8.2.3")


class _Stresses(NamedTuple):
    a_w: Value
    R_b: Value
    #: The most that the compression flange can reach, and the stress at which its buckling turns elastic.
    F_max: Value
    F_yr: Value


def _stresses(
    p: Panel, s: gross.Elastic, R_h: Value, stiffened: Callable[[Value, Value], Value]
) -> _Stresses:
    """Return the ratio a_wc of web to flange area, the load-shedding factor R_b, and two stresses of the compression
    flange: the most that it can reach, and that at which its buckling turns elastic.

    `stiffened` is a function that gives R_b with any longitudinal flats, from a_wc and the R_b of the plain web.
    """
    lam = american.web_slenderness.named(source=_SHEDDING)(s.D_c, p.tw)
    a_w = american.area_ratio.named("a_wc", source=_SHEDDING)(s.D_c, p)
    limit = minimum(maximum(3.1 + 5 / a_w, 4.6), 5.7) * sqrt(p.E / p.fyf)
    limit = step("λ_rw", NONE, "Limit beyond which the web is slender", _SHEDDING, limit)
    R_b = stiffened(a_w, american.load_shedding("R_b", _SHEDDING, a_w, lam, limit))
    F_max = step("F_max", MPA, "Flange stress limit without flange buckling", _LOCAL, R_b * R_h * p.fyf)
    F_yr = american.onset_of_yield(p)
    return _Stresses(a_w, R_b, F_max, step("F_yr", MPA, "Stress at the onset of yielding", _LOCAL, F_yr))


def _local_buckling(p: Panel, f: _Stresses) -> Value:
    lam = american.flange_slenderness.named(source=_LOCAL)(p)
    lam_p = american.compact_flange_limit.named(source=_LOCAL)(p)
    lam_r = step("λ_rf", NONE, "Limit for a noncompact flange", _LOCAL, 0.56 * sqrt(p.E / f.F_yr))
    F = piecewise(
        ("compact flange", lam <= lam_p, f.F_max),
        (
            "noncompact flange",
            lam <= lam_r,
            minimum(between(f.F_max, f.R_b * f.F_yr, lam, lam_p, lam_r), f.F_max),
        ),
        # The code allows no flange this slender, and its straight line would fall through zero.
        (
            "slender flange: elastic, our extension",
            OTHERWISE,
            minimum(f.R_b * f.F_yr * (lam_r / lam) ** 2, f.F_max),
        ),
    )
    return step("F_nc", MPA, "Flange resistance to local buckling", _LOCAL, F)


def _as_typed(_: lateral.Uniform) -> tuple[Value, Value]:
    """Return the unbraced length Lb and the moment gradient factor Cb as the user gave them, with a warning if Cb is
    above AASHTO's limit of 2.3.
    """
    Cb = use(lateral.CB)
    warn(
        "Moment gradient",
        Cb > 2.3,
        "The moment gradient factor Cb = {0} is above 2.3, the most that 6.10.8.2.3 gives.",
        Cb,
    )
    return use(lateral.LB), Cb


def _lateral_buckling(p: Panel, s: gross.Elastic, f: _Stresses, loading: lateral.Loading) -> Value:
    actual = lateral.lateral_section()
    r_t = american.effective_radius.named(source=_LATERAL)(p.bf, f.a_w)
    L_p = step("L_p", MM, "Greatest length without lateral buckling", _LATERAL, r_t * sqrt(p.E / p.fyf))
    L_r = step("L_r", MM, "Length at which buckling turns elastic", _LATERAL, pi * r_t * sqrt(p.E / f.F_yr))
    euler = pi**2 * p.E * s.S_c
    Lb, Cb = loading(lateral.Uniform(euler / (actual / r_t) ** 2, lambda M_cr: r_t * sqrt(euler / M_cr)))
    F = piecewise(
        ("short length", not_above(Lb, L_p), f.F_max),
        (
            "inelastic buckling",
            not_above(Lb, L_r),
            minimum(Cb * between(f.F_max, f.R_b * f.F_yr, Lb, L_p, L_r), f.F_max),
        ),
        ("elastic buckling", OTHERWISE, minimum(Cb * f.R_b * pi**2 * p.E / (Lb / r_t) ** 2, f.F_max)),
    )
    return step("F_nb", MPA, "Flange stress at lateral buckling", _LATERAL, lateral.if_unbraced(F, f.F_max))


def _proportions(p: Panel, tension: Flange) -> list[Check]:
    section("Proportions of the flanges")

    def rule(name: str, symbol: str, demand: Value, limit: Value, applies: Value = None) -> Check:
        applies = common.bent() if applies is None else common.bent() & applies
        return common.against(name, symbol, clause, demand, limit, applies=applies, rule=True)

    clause = AASHTO.at("6.10.2.2")
    ratio = p.tf * p.bf**3 / (tension.t * tension.b**3)
    ratio = step("r_I", NONE, "Ratio of the flanges' lateral stiffness", clause, ratio)
    return [
        rule("flange slenderness", "U_f", maximum(p.bf / p.tf, tension.b / tension.t) / 2, 12),
        rule("flange width", "U_bf", p.hw / minimum(p.bf, tension.b), 6),
        rule("flange thickness", "U_tf", 1.1, minimum(p.tf, tension.t) / p.tw),
        rule("flange balance", "U_y", maximum(ratio, 1 / ratio), 10, gross.unequal(p, tension)),
    ]


def flexure(
    p: Panel, tension: Flange, along: flats.Longitudinal, loading: lateral.Loading = _as_typed
) -> lateral.Flexure:
    """Return AASHTO's checks and design resistances in bending and lateral buckling, and add their steps to the calc
    sheet. The checks include the flanges' proportions and any longitudinal flats.

    `loading` is a function that gives the unbraced length and C_b. By default it gives the user's Lb and Cb.
    """
    section("Section", otherwise="There is no moment.")
    s, phi = gross.elastic_section(p, tension), use(PHI_F)
    M_p = gross.plastic_section(p, tension)[1]
    M_y = step(
        "M_y",
        KNM,
        "Moment at first yield of a flange",
        STATICS,
        minimum(p.fyf * s.S_c, tension.fy * s.S_t),
    )

    section("Flexural resistance of the section")
    R_h = american.hybrid_factor(p, tension, s, M_y)
    refuse_if_hogging(along.flats.levels, p.hw, use(M_ED))
    limits, number = flats.limits(p, along, s, R_h)
    f = _stresses(p, s, R_h, partial(flats.load_shedding, p, tension, along.flats, number, s, R_h))
    F_nc = _local_buckling(p, f)
    F_nt = step("F_nt", MPA, "Resistance of the tension flange", AASHTO.at("6.10.8.3"), R_h * tension.fy)
    flanges = F_nc * s.S_c, F_nt * s.S_t
    M_s = ahead("hybrid section", gross.hybrid(p, tension), minimum(*flanges, M_p), minimum(*flanges))
    M_s = step("M_ns", KNM, "Nominal moment of the section", _GENERAL, M_s)
    M_Rd = step("M_c,Rd", KNM, "Factored moment of the section", _GENERAL, phi * M_s)
    bending = common.bending_check(M_Rd, _GENERAL)

    F_nb = _lateral_buckling(p, s, f, loading)
    step("M_n", KNM, "Nominal flexural resistance", _GENERAL, minimum(M_s, F_nb * s.S_c))
    M_b = step("M_b,Rd", KNM, "Factored moment at lateral buckling", _GENERAL, phi * F_nb * s.S_c)
    buckling = lateral.lateral_check(M_b, _LATERAL)
    return lateral.Flexure([bending, buckling, *_proportions(p, tension), *limits], M_Rd, M_b)
