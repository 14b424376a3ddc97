"""Flexural strength: F4 for a web that is compact or noncompact, and F5 for one that is slender."""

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
    equation,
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
from xlgirder.methods.codes.aisc.source import AISC, available
from xlgirder.methods.codes.american import between
from xlgirder.methods.common.cross_section import STATICS
from xlgirder.methods.common.panel import Flange, Panel

_TABLE, _LIMITS = AISC.at("B4.1"), AISC.at("F13.2")
_YIELD, _LATERAL, _LOCAL, _TENSION = (AISC.at(f"F4.{n}, F5.{n}") for n in (1, 2, 3, 4))


class _Web(NamedTuple):
    """The values that AISC's rules for bending derive from the web: whether it is slender, its load-shedding factor,
    and the moments at which each flange yields and at which flange buckling turns elastic.
    """

    slender: Value
    a_w: Value
    R_pg: Value
    #: The compression flange's share of the lateral second moment of area.
    share: Value
    #: The moments at which each flange yields, with the web's plastic reserve or its loss.
    M_c: Value
    M_t: Value
    #: The stress and the moment at which buckling of the flange turns elastic.
    F_L: Value
    M_L: Value
    M_p: Value


def _compact_web_limit(p: Panel, unequal: Value, depths: Value, shape: Value, lam_r: Value) -> Value:
    """Return AISC's greatest slenderness of a compact web in bending, λ_pw.

    Where the flanges are `unequal` it depends on `depths`, the elastic over the plastic depth of web in compression,
    and on `shape`, the plastic over the yield moment. It is then at most `lam_r`, the limit of a noncompact web.
    """
    limit = piecewise(
        ("unequal flanges", unequal, minimum(depths * sqrt(p.E / p.fyf) / (0.54 * shape - 0.09) ** 2, lam_r)),
        ("equal flanges", OTHERWISE, 3.76 * sqrt(p.E / p.fyf)),
    )
    return step("λ_pw", NONE, "Limit for a compact web", _TABLE, limit)


def _web(p: Panel, tension: Flange, s: gross.Elastic) -> _Web:
    M_yc = step("M_yc", KNM, "Yield moment, compression flange", AISC.at("F4.1"), p.fyf * s.S_c)
    M_yt = step("M_yt", KNM, "Yield moment, tension flange", AISC.at("F4.4"), tension.fy * s.S_t)
    M_y = minimum(M_yc, M_yt)
    z_p, M_p = gross.plastic_section(p, tension)
    I_c = gross.lateral_inertia(p.compression)
    I_y = I_c + (tension.t * tension.b**3 + p.hw * p.tw**3) / 12
    I_y = step("I_y", MM4, "Minor-axis inertia of the section", STATICS, I_y)

    section("Web in bending")
    R_h = american.hybrid_factor(p, tension, s, M_y)
    lam = american.web_slenderness.named(source=_TABLE)(s.D_c, p.tw)
    lam_r = step("λ_rw", NONE, "Limit beyond which F5 applies", _TABLE, 5.7 * sqrt(p.E / p.fyf))
    slender, share = lam > lam_r, I_c / I_y
    a_w = american.area_ratio.named(source=AISC.at("F4.2"))(s.D_c, p)
    R_pg = american.load_shedding("R_pg", AISC.at("F5.2"), a_w, lam, lam_r)
    unequal = gross.unequal(p, tension) | (tension.fy != p.fyf)
    lam_p = _compact_web_limit(p, unequal, s.D_c / maximum(z_p, p.tw), M_p / M_y, lam_r)
    M_pl = step("M_pl", KNM, "Plastic moment, limited to 1.6·M_y", AISC.at("F4.2"), minimum(M_p, 1.6 * M_y))

    def at_yield(own: Value, if_slender: Value) -> Value:
        """Return the nominal moment for yielding of one flange, allowing for the web: R_pc·M_yc or R_pt·M_yt of F4.

        `own` is the elastic moment at which that flange yields. For a slender web the result is `if_slender`, by F5.
        """
        return piecewise(
            ("slender web, F5", slender, if_slender),
            ("small compression flange", share <= 0.23, R_h * own),
            ("compact web", lam <= lam_p, M_pl),
            ("noncompact web", OTHERWISE, minimum(between(M_pl, R_h * own, lam, lam_p, lam_r), M_pl)),
        )

    M_c = step(
        "M_nc", KNM, "Moment at yield of the compression flange", _YIELD, at_yield(M_yc, R_pg * R_h * M_yc)
    )
    M_t = step("M_nt", KNM, "Moment at yield of the tension flange", _TENSION, at_yield(M_yt, R_h * M_yt))
    F_L = piecewise(
        ("slender web, F5", slender, american.onset_of_yield(p)),
        (
            "web not slender, F4",
            OTHERWISE,
            maximum(minimum(0.7 * p.fyf, p.fyw, R_h * M_yt / s.S_c), 0.5 * p.fyf),
        ),
    )
    F_L = step("F_L", MPA, "Stress at which buckling turns elastic", _LATERAL, F_L)
    M_L = step("M_L", KNM, "Moment at which buckling turns elastic", _LATERAL, R_pg * F_L * s.S_c)
    warn(
        "Hybrid section",
        gross.hybrid(p, tension) & common.bent(),
        "AISC has no rule for a web (fyw = {0}) that is weaker than its flanges. AASHTO's hybrid factor is used.",
        p.fyw,
    )
    return _Web(slender, a_w, R_pg, share, M_c, M_t, F_L, M_L, M_p)


def _local_buckling(p: Panel, s: gross.Elastic, w: _Web) -> Value:
    lam = american.flange_slenderness.named(source=_TABLE)(p)
    lam_p = american.compact_flange_limit.named(source=_TABLE)(p)
    k_c = minimum(maximum(4 / sqrt(p.hw / p.tw), 0.35), 0.76)
    k_c = step("k_c", NONE, "Restraint of the flange by the web", _TABLE, k_c)
    lam_r = step("λ_rf", NONE, "Limit for a noncompact flange", _TABLE, 0.95 * sqrt(k_c * p.E / w.F_L))
    M = piecewise(
        ("compact flange", lam <= lam_p, w.M_c),
        ("noncompact flange", lam <= lam_r, minimum(between(w.M_c, w.M_L, lam, lam_p, lam_r), w.M_c)),
        ("slender flange", OTHERWISE, minimum(0.9 * w.R_pg * p.E * k_c * s.S_c / lam**2, w.M_c)),
    )
    return step("M_nf", KNM, "Nominal moment at flange local buckling", _LOCAL, M)


@equation("L_r", MM, "Length at which buckling turns elastic", _LATERAL)
def elastic_length(r_t: Value, E: Value, F_L: Value, j: Value, slender: Value) -> Value:
    return piecewise(
        ("slender web, F5", slender, pi * r_t * sqrt(E / F_L)),
        (
            "web not slender, F4",
            OTHERWISE,
            1.95 * r_t * E / F_L * sqrt(j + sqrt(j**2 + 6.76 * (F_L / E) ** 2)),
        ),
    )


def _as_typed(_: lateral.Uniform) -> tuple[Value, Value]:
    """Return the unbraced length Lb and the moment gradient factor Cb as the user gave them, with a warning if Cb is
    above 3.
    """
    lateral.warn_if_steep(lateral.CB, 3)
    return use(lateral.LB), use(lateral.CB)


def _lateral_buckling(
    p: Panel, tension: Flange, s: gross.Elastic, w: _Web, loading: lateral.Loading
) -> Value:
    actual = lateral.lateral_section()
    r_t = american.effective_radius.named(source=AISC.at("F4.2"))(p.bf, w.a_w)
    L_p = step("L_p", MM, "Greatest length without lateral buckling", _LATERAL, 1.1 * r_t * sqrt(p.E / p.fyf))
    J, h_o = gross.torsion_constant(p, tension), gross.lever_arm(p, tension)
    ratio = piecewise(
        ("slender web, or small flange", w.slender | (w.share <= 0.23), 0),
        ("web not slender, F4", OTHERWISE, 1000 * J / (s.S_c * h_o)),
    )
    j = step("j", NONE, "Torsion term J/(S_xc·h_o), times 1000", _LATERAL, ratio) / 1000
    L_r = elastic_length(r_t, p.E, w.F_L, j, w.slender)

    def stress(numerator: Value, L: Value) -> Value:
        return numerator * p.E / (L / r_t) ** 2 * sqrt(1 + 0.078 * j * (L / r_t) ** 2)

    def length_at(M_cr: Value) -> Value:
        """Return the unbraced length whose elastic critical moment is `M_cr`.

        The formula for the stress is a quadratic in (L/r_t)².
        """
        f = M_cr / (pi**2 * p.E * s.S_c)
        return r_t * sqrt(0.039 * j + sqrt((0.039 * j) ** 2 + f**2)) / f

    Lb, Cb = loading(lateral.Uniform(stress(pi**2, actual) * s.S_c, length_at))
    F_cr = lateral.if_unbraced(stress(Cb * pi**2, Lb))
    F_cr = step("F_cr", MPA, "Elastic lateral buckling stress", _LATERAL, F_cr)
    M = piecewise(
        ("short length", not_above(Lb, L_p), w.M_c),
        ("inelastic buckling", not_above(Lb, L_r), minimum(Cb * between(w.M_c, w.M_L, Lb, L_p, L_r), w.M_c)),
        ("elastic buckling", OTHERWISE, minimum(w.R_pg * F_cr * s.S_c, w.M_c)),
    )
    return step("M_nb", KNM, "Nominal moment at lateral buckling", _LATERAL, lateral.if_unbraced(M, w.M_c))


def _proportions(p: Panel, tension: Flange, w: _Web) -> list[Check]:
    section("Proportions for bending")
    bent = common.bent()
    return [
        common.against("flange area", "U_a", _LIMITS, w.a_w, 10, applies=bent, rule=True),
        # The limits are 0.1 and 0.9 on the compression flange's share.
        common.against(
            "flange balance",
            "U_y",
            _LIMITS,
            maximum(w.share, 1 - w.share),
            0.9,
            applies=bent & gross.unequal(p, tension),
            rule=True,
        ),
    ]


def flexure(p: Panel, tension: Flange, loading: lateral.Loading = _as_typed) -> lateral.Flexure:
    """Return AISC's checks and available strengths in bending and lateral buckling, and add their steps to the calc
    sheet. The checks include the limits on the flanges' proportions.

    `loading` is a function that gives the unbraced length and C_b. By default it gives the user's Lb and Cb.
    """
    section("Section", otherwise="There is no moment.")
    s = gross.elastic_section(p, tension)
    w = _web(p, tension, s)

    section("Flexural strength of the section")
    M_f = _local_buckling(p, s, w)
    M_s = ahead("hybrid section", gross.hybrid(p, tension), minimum(M_f, w.M_t, w.M_p), minimum(M_f, w.M_t))
    M_s = step("M_ns", KNM, "Nominal moment of the section", AISC.at("F4, F5"), M_s)
    M_Rd = step("M_c,Rd", KNM, "Available moment of the section", AISC.at("F1"), available(M_s))
    bending = common.bending_check(M_Rd, AISC.at("F4, F5"))

    M_b = _lateral_buckling(p, tension, s, w, loading)
    step("M_n", KNM, "Nominal flexural strength", AISC.at("F4, F5"), minimum(M_s, M_b))
    M_b = step("M_b,Rd", KNM, "Available moment at lateral buckling", AISC.at("F1"), available(M_b))
    buckling = lateral.lateral_check(M_b, _LATERAL)
    return lateral.Flexure([bending, buckling, *_proportions(p, tension, w)], M_Rd, M_b)
