"""Intermediate transverse stiffeners and the rigid end post: section 9."""

from collections.abc import Callable
from typing import NamedTuple

from xlgirder.calc import (
    KN,
    MM,
    MM2,
    MM3,
    MM4,
    MPA,
    NONE,
    OTHERWISE,
    Check,
    Input,
    Value,
    ahead,
    equation,
    given,
    maximum,
    minimum,
    not_above,
    pi,
    piecewise,
    refuse,
    section,
    sqrt,
    step,
    use,
)
from xlgirder.calc.units import Unit
from xlgirder.methods.codes import common
from xlgirder.methods.codes.common import if_sized
from xlgirder.methods.codes.en1993 import curves
from xlgirder.methods.codes.en1993.shear import M_PANEL
from xlgirder.methods.codes.en1993.source import EN1993, epsilon
from xlgirder.methods.codes.en1993.stiffened_plate import by_compressed
from xlgirder.methods.codes.en1993.stiffened_section import Stiffened
from xlgirder.methods.common.longitudinals import Y1
from xlgirder.methods.common.panel import M_ED, V_ED, Flange, Panel
from xlgirder.methods.common.rotated_field import END_POST

_NO_POST = "the end post is not checked"
POST_E = Input("post_e", "e", "End post: spacing of its two pairs of plates", MM, 10, 20_000, blank=_NO_POST)
POST_AREA = Input(
    "post_area", "A_e", "End post: area of the smaller pair of plates", MM2, 10, 1e7, blank=_NO_POST
)
_SECTION, _RIGID, _STRUT = EN1993.at("9.1(2)"), EN1993.at("9.3.3(3)"), EN1993.at("9.4")
_ECCENTRIC = "EN 1993-1-1 6.3.3, Annex B (R)"


class _Strut(NamedTuple):
    """The cross-section of a transverse stiffener as a strut: its one or two plates, and the strip of web that acts
    with them.
    """

    plate: Flange
    strip: Value
    area: Value
    #: The distance of the centroid from the web's middle, and the second moment of area about it.
    offset: Value
    inertia: Value


def _row(plate: Flange, symbol: str, unit: Unit, title: str, source: str, value: Value) -> Value:
    return step(symbol, unit, title, source, if_sized(plate, value))


def _by_sides(one: Value, both: Value) -> Value:
    return piecewise(("one plate", use(common.SIDES) == "single", one), ("a pair", OTHERWISE, both))


@equation("I_req", MM4, "Inertia needed for a rigid stiffener", _RIGID)
def rigid_inertia(plate: Flange, a: Value, hw: Value, tw: Value) -> Value:
    return if_sized(
        plate,
        piecewise(
            ("short panel", a < sqrt(2) * hw, 1.5 * hw**3 * tw**3 / a**2),
            ("long panel", OTHERWISE, 0.75 * hw * tw**3),
        ),
    )


def _strut(p: Panel, plate: Flange) -> _Strut:
    b, t, tw = plate.b, plate.t, p.tw
    strip = minimum(30 * epsilon(p.fyw) * tw + t, p.a)
    strip = _row(plate, "b_w", MM, "Length of web acting with the stiffener", _SECTION, strip)
    area = _by_sides(strip * tw + b * t, strip * tw + 2 * b * t)
    area = _row(plate, "A_st", MM2, "Area of the stiffener with its web", _SECTION, area)
    offset = _by_sides(b * t * (b + tw) / (2 * area), 0)
    offset = _row(plate, "e_st", MM, "Centroid, from the web's mid-plane", _SECTION, offset)
    own = _by_sides(
        (strip * tw**3 + t * b**3) / 12 + strip * tw * offset * (b + tw) / 2,
        ((strip - t) * tw**3 + t * (2 * b + tw) ** 3) / 12,
    )
    return _Strut(
        plate, strip, area, offset, _row(plate, "I_st", MM4, "Second moment of area", _SECTION, own)
    )


def _eccentric_modulus(s: _Strut, tw: Value, compact: Value) -> Value:
    """Return the section modulus of a one-sided transverse stiffener with its strip of web, for bending out of the
    web's plane. It is plastic where the plate is `compact` (class 1 or 2), and otherwise the lesser elastic modulus.
    """
    (b, t, _), strip = s.plate, s.strip
    within = b * t >= strip * tw
    y = piecewise(
        ("in the plate", within, b - s.area / (2 * t)), ("in the web", OTHERWISE, tw - s.area / (2 * strip))
    )
    y = _row(s.plate, "y_p", MM, "Plastic axis, from the web's face", _ECCENTRIC, y)
    W = piecewise(
        ("class 3", ~compact, s.inertia / (maximum(b - s.offset, s.offset) + tw / 2)),
        ("plastic, axis in the plate", within, strip * tw * (tw / 2 + y) + t * (y**2 + (b - y) ** 2) / 2),
        ("plastic, axis in the web", OTHERWISE, b * t * (b / 2 + y) + strip * (y**2 + (tw - y) ** 2) / 2),
    )
    return _row(s.plate, "W_st", MM3, "Section modulus", _ECCENTRIC, W)


def _strength(
    p: Panel, s: _Strut, lam_w: Value, gamma: Value
) -> tuple[Check, Value, Callable[[Value], Value]]:
    """Return a transverse stiffener's check as a strut, the tension field's thrust on it, and a function that gives its
    utilisation under any other thrust.

    The thrust acts in the web's plane, so it also bends a stiffener that is on one side only.
    """
    plate, fy = s.plate, minimum(s.plate.fy, p.fyw)

    def row(symbol: str, unit: Unit, title: str, source: str, value: Value) -> Value:
        return _row(plate, symbol, unit, title, source, value)

    force = maximum(abs(use(V_ED)) - p.fyw * p.hw * p.tw / (lam_w**2 * sqrt(3) * gamma), 0)
    N = row("N_st", KN, "Thrust from the tension field", _RIGID, force)
    N_y = row("N_y", KN, "Yield force", _STRUT, s.area * fy)
    N_cr = pi**2 * p.E * s.inertia / (0.75 * p.hw) ** 2
    N_cr = row("N_cr", KN, "Critical force, on a length of 0.75·h_w", EN1993.at("9.4(2) (R)"), N_cr)
    lam = row("λ_st", NONE, "Slenderness", _STRUT, sqrt(N_y / N_cr))
    phi = row("Φ", NONE, "Parameter of buckling curve c", _STRUT, curves.curve_parameter(lam, 0.49))
    chi = row("χ_st", NONE, "Factor for buckling", _STRUT, curves.reduction(phi, lam))
    N_b = row("N_b,Rd", KN, "Buckling resistance", _STRUT, chi * N_y / gamma)

    compact = not_above(plate.b / plate.t, 10 * epsilon(plate.fy))
    W = _eccentric_modulus(s, p.tw, compact)

    def interaction(N: Value) -> Value:
        # Annex B lets k_yy fall with the force below λ = 0.2. It is held at 1, so that more load never helps.
        return piecewise(
            ("class 1 or 2", compact, 1 + minimum(maximum(lam - 0.2, 0), 0.8) * N / N_b),
            ("class 3", OTHERWISE, 1 + 0.6 * minimum(lam, 1) * N / N_b),
        )

    def resistance(k: Value) -> Value:
        # N/N_b + k·N·e/M_Rd is the thrust over this resistance.
        return _by_sides(1 / (1 / N_b + k * s.offset / (W * fy / gamma)), N_b)

    k = row("k_yy", NONE, "Interaction factor, uniform moment", _ECCENTRIC, interaction(N))
    N_Rd = row("N_st,Rd", KN, "Resistance to the thrust, with its eccentricity", _ECCENTRIC, resistance(k))
    strut = Check("stiffener strut", row("U_N", NONE, "Stiffener strut", _STRUT, N / N_Rd), N, N_Rd)
    return strut, N, lambda other: other / resistance(interaction(other))


def _holding_flats(
    p: Panel, s: _Strut, web: Stiffened, gamma: Value, thrust: Value, under: Callable[[Value], Value]
) -> Check:
    """Return the check of 9.2.1, that the transverse stiffener holds the compressed longitudinal flats straight.

    The compression is taken high: the whole depth of web in compression, with each compressed flat at the stress of
    the web's edge. `under` gives the stiffener's utilisation as a strut under a thrust.
    """
    plate, clause, b = s.plate, EN1993.at("9.2.1(5)"), p.hw
    both = given(use(Y1)) & given(plate.b)
    arises = both & (web.heights[0] != 0)

    def row(symbol: str, unit: Unit, title: str, value: Value, source: str = clause) -> Value:
        return step(symbol, unit, title, source, ahead("no compressed flat to hold", ~arises, 0, value))

    section("Transverse stiffener, holding the flats", when=False)
    M, M_panel = abs(use(M_ED)), use(M_PANEL)
    M = piecewise(("", given(M_panel), maximum(M, abs(M_panel))), ("", OTHERWISE, M))
    sigma = row("σ_w", MPA, "Stress at the web's compression edge", M * web.z / web.inertia)
    force = by_compressed(web.heights, lambda n: sigma * (p.tw * web.z / 2 + n * web.A_l), 1)
    force = row("N_w", KN, "Compression in the web and its flats", force)
    share = minimum(web.overall.sigma_c / web.overall.sigma_p, 1)
    sigma_m = row("σ_m", MPA, "Deviation load per unit of deflection", share * force / b * 2 / p.a)
    e_max = _by_sides(maximum(plate.b - s.offset, s.offset) + p.tw / 2, plate.b + p.tw / 2)
    e_max = row("e_max", MM, "Stiffener's extreme fibre, from its centroid", e_max)
    u = maximum(pi**2 * p.E * e_max * gamma / (300 * b * minimum(plate.fy, p.fyw)), 1)
    u = row("u", NONE, "Factor for yield of the stiffener", u)
    needed = sigma_m / p.E * (b / pi) ** 4 * (1 + u * minimum(p.a, b) / b)
    needed = row("I_req,l", MM4, "Inertia needed, with a bow of min(a, h_w)/300", needed)
    more = piecewise(
        ("the stiffener carries a thrust", thrust > 0, thrust + sigma_m * b**2 / pi**2), ("", OTHERWISE, 0)
    )
    more = row("N_st,l", KN, "Thrust, with the flats' deviation forces", more, EN1993.at("9.2.1(6)"))
    strut = row("U_N,l", NONE, "Stiffener strut, with the deviation forces", under(more), _STRUT)
    ratio = row("U_hold", NONE, "Stiffener holding the flats", maximum(needed / s.inertia, strut))
    return Check("stiffener holding the flats", ratio, applies=both & common.bent(), rule=True)


def stiffener(p: Panel, plate: Flange, lam_w: Value, gamma: Value, web: Stiffened) -> list[Check]:
    """Return the checks of a transverse stiffener: rigidity, strength as a strut, torsion, and holding any flats
    straight.
    """
    common.stiffener_section(plate)
    s, twist = _strut(p, plate), EN1993.at("9.2.1(8)")
    needed = rigid_inertia(plate, p.a, p.hw, p.tw)
    rigidity = common.stiffener_rule(plate, "stiffener rigidity", "U_I", _RIGID, needed, s.inertia)
    strength, thrust, under = _strength(p, s, lam_w, gamma)
    widest = _row(
        plate,
        "b_max",
        MM,
        "Greatest outstand, for torsional buckling",
        twist,
        plate.t * sqrt(p.E / (5.3 * plate.fy)),
    )
    torsion = common.stiffener_rule(plate, "stiffener torsion", "U_T", twist, plate.b, widest)
    checks = common.stiffener_checks(plate, given(p.a), EN1993.at("9.3.3"), rigidity, strength, torsion)
    return [*checks, _holding_flats(p, s, web, gamma, thrust, under)]


def end_post(p: Panel) -> Check:
    """Return the check of a rigid end post's area by 9.3.1. It is listed as not checked if the post has no sizes."""
    e, area, clause = use(POST_E), use(POST_AREA), EN1993.at("9.3.1")
    rigid = use(END_POST) == "rigid"
    section("Rigid end post", when=given(e))
    needed = piecewise(("not given", ~given(e), 0), ("given", OTHERWISE, 4 * p.hw * p.tw**2 / e))
    needed = step("A_req", MM2, "Least area of each pair of plates", clause, needed)
    refuse(
        given(e) & not_above(e, 0.1 * p.hw),
        "The spacing post_e = {0} is too small for a rigid end post. Its two pairs of plates must be more than a "
        "tenth of the web's depth of {1} apart.",
        e,
        p.hw,
        about=needed,
    )
    U = piecewise(("not given", ~given(area), 0), ("given", OTHERWISE, needed / area))
    U = step("U_e", NONE, "End post", clause, U)
    refuse(
        given(e) != given(area),
        "Only one of post_e and post_area, the end post's spacing and area, is given. Give both, or neither.",
        about=U,
    )
    refuse(
        given(e) & ~rigid,
        "The spacing of a rigid end post (post_e) is given, but the end post is non-rigid. Set end_post=rigid, or "
        "clear post_e.",
        about=U,
    )
    relied_on = (use(common.PANEL_KIND) == "end") | ~given(p.a) | given(e)
    return Check(
        "end post",
        U,
        needed,
        area,
        applies=rigid & relied_on,
        missing=~given(e),
        needs="post_e and post_area",
        rule=True,
    )
