"""Bending resistance: plastic in classes 1 and 2, and otherwise elastic on the effective section of 4.4."""

from typing import NamedTuple

from xlgirder.calc import (
    KN,
    KNM,
    MM,
    MM2,
    MM4,
    MPA,
    NONE,
    OTHERWISE,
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
)
from xlgirder.methods.codes.en1993.flats import Counted
from xlgirder.methods.codes.en1993.source import EN1993, epsilon
from xlgirder.methods.codes.en1993.stiffened_section import Stiffened, stiffened_section
from xlgirder.methods.codes.en1993.widths import internal_factor, web_buckling_factor
from xlgirder.methods.codes.section import hybrid
from xlgirder.methods.common import cross_section
from xlgirder.methods.common.cross_section import neutral_axis
from xlgirder.methods.common.longitudinals import refuse_if_hogging
from xlgirder.methods.common.panel import M_ED, Flange, Panel

_WIDTHS, _SECTION = EN1993.at("4.4"), EN1993.at("4.3")
_MIDDLE = EN1993.at("4.3(5) (R)")
_CLASSES = "EN 1993-1-1 Table 5.2"


@equation("ρ_f", NONE, "Effective share of the flange outstand", _WIDTHS)
def outstand_factor(lam: Value) -> Value:
    return piecewise(
        ("fully effective", lam <= 0.748, 1), ("slender", OTHERWISE, minimum((lam - 0.188) / lam**2, 1))
    )


@equation("ΔM", KNM, "Moment lost as a weaker web yields", EN1993.at("4.3(6) (R)"))
def hybrid_loss(sigma: Value, depth: Value, tw: Value, fyw: Value) -> Value:
    """Return the moment that a hybrid girder's web loses on one side of the neutral axis because it yields.

    The elastic stress rises from zero at the axis to `sigma` at the distance `depth`. The part above fyw is lost.
    """
    return tw * depth**2 * maximum(sigma - fyw, 0) ** 2 * (2 * sigma + fyw) / (6 * sigma**2)


@equation("ΔF", KN, "Force lost as a weaker web yields", EN1993.at("4.3(6) (R)"))
def hybrid_force(sigma: Value, depth: Value, tw: Value, fyw: Value) -> Value:
    """Return the force that a hybrid girder's web loses on one side of the neutral axis because it yields.

    The elastic stress rises from zero at the axis to `sigma` at the distance `depth`. The part above fyw is lost.
    """
    return tw * depth * maximum(sigma - fyw, 0) ** 2 / (2 * sigma)


def _effective_flange(p: Panel) -> tuple[Flange, Value]:
    """Return the compression flange with its effective width, and the slenderness that sets its class."""
    outstand = (p.bf - p.tw) / (2 * p.tf * epsilon(p.fyf))
    outstand = step("s_f", NONE, "Flange outstand over t_f·ε", _CLASSES, outstand)
    lam = step("λ_f", NONE, "Slenderness of the outstand", _WIDTHS, outstand / (28.4 * sqrt(0.43)))
    width = p.bf - (1 - outstand_factor(lam)) * (p.bf - p.tw)
    return Flange(
        step("b_eff", MM, "Effective width of the compression flange", _WIDTHS, width), p.tf, p.fyf
    ), outstand


def _web_epsilon(p: Panel) -> Value:
    eps = epsilon(maximum(p.fyw, p.fyf))
    return step("ε", NONE, "Factor ε of the web, by the stronger steel", EN1993.at("4.3(6) (R)"), eps)


class _WithFlats(NamedTuple):
    """The effective section with longitudinal flats, and two of its unfactored moments.

    `middle` is the moment at yield of the compression or tension flange's mid-plane, and `outer` at yield of its
    outer face.
    """

    section: Stiffened
    middle: Value
    outer: Value


def _stiffened_moment(p: Panel, top: Flange, bottom: Flange, s: Stiffened) -> Value:
    """Return the unfactored elastic bending resistance of the effective section with longitudinal flats.

    If the web is of weaker steel than a flange, the moment of its stress above fyw is taken off.
    """
    row, source, depths = s.row, EN1993.at("4.3(6) (R)"), (s.z, p.hw - s.z)
    forces, moments = [], []
    for mark, edge, depth in zip("ct", ("compression", "tension"), depths, strict=True):
        sigma = row(
            f"σ_{mark},l", MPA, f"Stress at the web's {edge} edge", _SECTION, s.M_el * depth / s.inertia
        )
        sizes = sigma, depth, p.tw, p.fyw
        forces.append(row(f"ΔF_{mark},l", KN, hybrid_force.label.title, source, hybrid_force.plain(*sizes)))
        moments.append(row(f"ΔM_{mark},l", KNM, hybrid_loss.label.title, source, hybrid_loss.plain(*sizes)))
    shift = row(
        "σ_N,l",
        MPA,
        "Uniform stress that balances the lost forces",
        _SECTION,
        (forces[0] - forces[1]) / s.area,
    )
    sooner = s.inertia * minimum(
        (top.fy - shift) / (depths[0] + top.t / 2), (bottom.fy + shift) / (depths[1] + bottom.t / 2)
    )
    sooner = row("M_el,N,l", KNM, "Moment at flange yield, with the uniform stress", _MIDDLE, sooner)
    M = piecewise(
        ("weaker web", hybrid(p, bottom), minimum(s.M_el, sooner) - moments[0] - moments[1]),
        ("one steel", OTHERWISE, s.M_el),
    )
    return row("M_eff,l", KNM, "Moment of the effective section, with the flats", _MIDDLE, M)


def _with_flats(p: Panel, top: Flange, bottom: Flange, flats: Counted) -> _WithFlats:
    refuse_if_hogging(flats.flats.levels, p.hw, use(M_ED))
    s = stiffened_section(p, flats, top, bottom)
    outer = cross_section.yield_moment.plain(p.hw, top, bottom, s.z, s.inertia)
    return _WithFlats(s, _stiffened_moment(p, top, bottom, s), outer)


def _greater(flats: Counted, stiffened: Value, plain: Value) -> Value:
    """Return the greater of two bending resistances, that with longitudinal flats (`stiffened`) and that without
    (`plain`), since flats cannot weaken a girder. Where the flats add no strength, return `plain`.
    """
    return flats.choose(maximum(stiffened, plain), plain)


def _effective_moments(p: Panel, top: Flange, bottom: Flange, eps: Value) -> tuple[Value, Value]:
    """Return two unfactored moments of the effective section without longitudinal stiffeners: that at which a flange
    first yields at its mid-plane (M_eff), and that at which it first yields at its outer face.

    Only the first is reduced for a web of weaker steel. `top` is the effective compression flange.
    """
    hw, tw = p.hw, p.tw
    z, gross, whole, *_ = neutral_axis(p, top, bottom)
    refuse(
        (z <= 0) | (z >= hw),
        "The neutral axis is outside the web, so this is no plate girder. Check the sizes of the flanges.",
        about=z,
    )
    psi = step("ψ", NONE, "Stress ratio across the web", EN1993.at("4.4(3)"), maximum((z - hw) / z, -3))
    lam = hw / tw / (28.4 * eps * sqrt(web_buckling_factor(psi)))
    rho = internal_factor(step("λ_p", NONE, "Slenderness of the web in bending", _WIDTHS, lam), psi)
    lost = step("h_0", MM, "Depth of web that is not effective", EN1993.at("Table 4.1"), (1 - rho) * z)
    arm = step(
        "e_0", MM, "Centre of h_0, above the neutral axis", EN1993.at("Table 4.1"), 0.6 * rho * z + lost / 2
    )
    area = step("A_eff", MM2, "Effective area", _SECTION, whole - lost * tw)
    z_eff = step("z_eff", MM, "Depth of web in compression, effective", _SECTION, z + tw * lost * arm / area)
    inertia = gross - tw * lost * (lost**2 / 12 + arm**2) - area * (z_eff - z) ** 2
    inertia = step("I_eff", MM4, "Effective second moment of area", _SECTION, inertia)
    first_yield = inertia / maximum((z_eff + top.t / 2) / top.fy, (hw - z_eff + bottom.t / 2) / bottom.fy)
    M_el = step("M_el", KNM, "Moment at yield of a flange's mid-plane", _MIDDLE, first_yield)

    def wedge(mark: str, place: str, depth: Value) -> tuple[Value, Value]:
        """Return the force and the moment that the web loses by yielding, between the neutral axis and the distance
        `depth` from it. They are those of the elastic stress above fyw.
        """
        sigma = step(f"σ_{mark}", MPA, f"Stress at {place}", _SECTION, M_el * depth / inertia)
        sizes = sigma, depth, tw, p.fyw
        return hybrid_force.named(f"ΔF_{mark}")(*sizes), hybrid_loss.named(f"ΔM_{mark}")(*sizes)

    F_c, M_c = wedge("c", "the web's compression edge", z_eff)
    # The depth that is not effective has no stress to lose.
    upper = step("y_1", MM, "Top of h_0, above the effective axis", _SECTION, z_eff - 0.4 * rho * z)
    F_1, M_1 = wedge("1", "the top of h_0", upper)
    F_2, M_2 = wedge("2", "the bottom of h_0", upper - lost)
    F_t, M_t = wedge("t", "the web's tension edge", hw - z_eff)
    # The web loses unequal forces above and below the axis. The whole section carries the difference as a uniform
    # stress, so one flange yields sooner.
    shift = step(
        "σ_N", MPA, "Uniform stress that balances the lost forces", _SECTION, (F_c - F_1 + F_2 - F_t) / area
    )
    sooner = inertia * minimum(
        (top.fy - shift) / (z_eff + top.t / 2), (bottom.fy + shift) / (hw - z_eff + bottom.t / 2)
    )
    sooner = step("M_el,N", KNM, "Moment at flange yield, with the uniform stress", _MIDDLE, sooner)
    M_eff = piecewise(
        ("weaker web", hybrid(p, bottom), minimum(M_el, sooner) - (M_c - M_1 + M_2) - M_t),
        ("yield at a flange's mid-plane", OTHERWISE, first_yield),
    )
    M_eff = step("M_eff", KNM, "Moment of the effective section", _MIDDLE, M_eff)
    return M_eff, cross_section.yield_moment.plain(hw, top, bottom, z_eff, inertia)


def effective_moment(p: Panel, tension: Flange, flats: Counted) -> Value:
    """Return the unfactored elastic bending resistance of the effective section, W_eff·f_y, whatever the section's
    class.

    Longitudinal flats count where they add strength.
    """
    top = _effective_flange(p)[0]
    plain = _effective_moments(p, top, tension, _web_epsilon(p))[0]
    return _greater(flats, _with_flats(p, top, tension, flats).middle, plain)


class Bending(NamedTuple):
    """A section's resistances in bending.

    M_f (the flanges alone), M_pl (the plastic moment of 7.1) and M_c (the resistance) are design values.
    """

    M_f: Value
    M_pl: Value
    M_c: Value
    #: Whether the resistance is the plastic one.
    compact: Value
    #: The effective compression flange.
    flange: Flange
    #: Unfactored: the elastic moment of the effective section, and W_y·f_y for lateral buckling.
    M_eff: Value
    M_Rk: Value
    stiffened: Stiffened


def bending(p: Panel, tension: Flange, gamma_m0: Value, flats: Counted, lag: Value = None) -> Bending:
    """Return a section's bending resistances by EN 1993-1-5, and add their steps to the calc sheet.

    `lag` is the fraction of the compression flange's effective area that shear lag leaves, or None for no shear lag.
    """
    section("Flanges and plastic section")
    top, outstand = _effective_flange(p)
    if lag is not None:
        width = step(
            "b_c,lag", MM, "Compression flange's width, with shear lag", EN1993.at("3.3"), lag * top.b
        )
        top = top._replace(b=width)
    M_F, z_p, M_p = cross_section.plastic_moments(p.hw, p.tw, p.fyw, top, tension)
    M_f = step("M_f,Rd", KNM, "Design moment of the flanges alone", EN1993.at("7.1(3)"), M_F / gamma_m0)
    M_pl = step(
        "M_pl,Rd", KNM, "Design plastic moment, for the interaction", EN1993.at("7.1(1)"), M_p / gamma_m0
    )

    along = _with_flats(p, top, tension, flats)

    section("Bending resistance")
    eps = _web_epsilon(p)
    share = minimum(maximum(z_p / p.hw, 0.1), 1)
    share = step("α_p", NONE, "Share of the web in compression, plastic", _CLASSES, share)
    limit = piecewise(
        ("over half in compression", share > 0.5 + 1e-9, 456 * eps / (13 * share - 1)),
        ("half or less in compression", OTHERWISE, 41.5 * eps / share),
    )
    limit = step("s_2", NONE, "Greatest h_w/t_w of class 2", _CLASSES, limit)
    compact = (p.hw / p.tw <= limit) & (outstand <= 10)
    M_eff, M_outer = _effective_moments(p, top, tension, eps)
    M_eff, M_outer = _greater(flats, along.middle, M_eff), _greater(flats, along.outer, M_outer)
    M_c = piecewise(
        ("class 1 or 2", compact, M_pl), ("class 3 or 4", OTHERWISE, minimum(M_eff / gamma_m0, M_pl))
    )
    M_c = step("M_c,Rd", KNM, "Design bending resistance", EN1993.at("4.6"), M_c)
    M_Rk = piecewise(("class 1 or 2", compact, M_p), ("class 3 or 4", OTHERWISE, minimum(M_outer, M_eff)))
    return Bending(M_f, M_pl, M_c, compact, top, M_eff, M_Rk, along.section)
