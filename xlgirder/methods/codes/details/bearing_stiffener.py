"""A pair of flat stiffeners under a load or a reaction: outstand, end bearing, and buckling as a column."""

from dataclasses import replace
from typing import NamedTuple

from xlgirder.calc import (
    KN,
    MM,
    MM2,
    MM4,
    MPA,
    NONE,
    OTHERWISE,
    Check,
    Input,
    Method,
    Source,
    Value,
    Verdict,
    ahead,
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
    verdict,
)
from xlgirder.calc.declare import Procedure
from xlgirder.calc.trace import main_inputs, subject
from xlgirder.methods.codes import common, eurocodes
from xlgirder.methods.codes.aashto.source import AASHTO
from xlgirder.methods.codes.aisc.source import AISC, DESIGN
from xlgirder.methods.codes.details import drawings, shared, web_shear
from xlgirder.methods.codes.en1993 import curves
from xlgirder.methods.codes.en1993.source import EN1993, EN1993_GENERAL, GAMMA_M0, GAMMA_M1, epsilon
from xlgirder.methods.common.panel import (
    BT,
    MODULUS,
    TP,
    V_ED,
    A,
    Flange,
    Panel,
    flat_stiffener,
    tension_flange,
)

CLIP = Input("clip", "c_w", "Width clipped from each plate to clear the weld", MM, 0, 500, default=38.1)
OVERHANG = Input("overhang", "e_w", "At an end: length of web beyond the stiffener", MM, 0, 500_000, 0)
K_LENGTH = Input("K", "K", "Buckling length over the web's depth", low=0.75, high=2.5, default=0.75)
SHEAR = replace(
    V_ED, title="Shear beside the stiffener, for its thrust", default=None, blank="none, at an end"
)
A_FIELD = Input(
    "a_field",
    "a_max",
    "Length of the longer panel beside the stiffener",
    MM,
    A.low,
    A.high,
    blank="same as a",
)


class _Pair(NamedTuple):
    """A pair of bearing stiffeners: the panel, its tension flange, one stiffener plate, and the force F on the pair."""

    p: Panel
    tension: Flange
    plate: Flange
    F: Value


def _pair(E: Input) -> _Pair:
    subject("Bearing stiffener")
    pair = _Pair(common.steel_panel(E), tension_flange(), flat_stiffener(BT, TP), abs(use(shared.F_ED)))
    main_inputs(shared.PLACE, CLIP)
    return pair


def _outstand(plate: Flange, limit: Value, clause: str) -> Check:
    section("Outstand and end bearing")
    most = step("b_max", MM, "Greatest outstand", clause, limit * plate.t)
    U = step("U_o", NONE, "Stiffener outstand", clause, plate.b / most)
    return Check("stiffener outstand", U, plate.b, most, rule=True)


def _contact(s: _Pair, clause: str) -> Value:
    """Return the area over which a pair of bearing stiffeners touches the flange.

    Only the outstand within the narrower flange counts, less each plate's corner clip. A clip that leaves no width is
    refused.
    """
    width = minimum(s.plate.b, (minimum(s.p.bf, s.tension.b) - s.p.tw) / 2)
    width = step("b_c", MM, "Outstand within the flange", clause, width)
    refuse(
        not_above(width, use(CLIP)),
        "The corner clip = {0} leaves the stiffener no width to bear on the flange. Give less than {1}.",
        use(CLIP),
        width,
    )
    return step("A_pn", MM2, "Area in contact, net of the clips", clause, 2 * (width - use(CLIP)) * s.plate.t)


def _bearing(s: _Pair, strength: Value, clause: str) -> Check:
    R = step("R_b", KN, "Bearing resistance", clause, strength)
    return Check("stiffener bearing", step("U_b", NONE, "Stiffener bearing", clause, s.F / R), s.F, R)


def _web_strip(s: _Pair, each_side: Value, clause: str) -> Value:
    """Return the length of web, along the girder, that acts with a bearing stiffener as a column: the sum for both
    sides.

    Each side gives `each_side`, but at most half a panel. At the girder's end, the outer side gives at most the length
    of web beyond the stiffener.
    """
    p = s.p
    inner = piecewise(
        ("", given(p.a), minimum(each_side, p.a / 2)), ("no other stiffeners", OTHERWISE, each_side)
    )
    inner = step("b_1", MM, "Effective web on the span side", clause, inner)
    both = piecewise(
        ("at an end", shared.at_end(), inner + minimum(inner, use(OVERHANG))),
        ("web on both sides", OTHERWISE, 2 * inner),
    )
    drawings.stiffener_plan(s.plate, p.tw, inner, both - inner)
    return step("b_w", MM, "Effective web on both sides together", clause, both)


def _column(s: _Pair, web: Value, clause: str) -> tuple[Value, Value]:
    """Return the area and the elastic critical force of the column that a pair of bearing stiffeners forms with the
    web.

    `web` is the area of web that acts with them.
    """
    (b, t, _), tw = s.plate, s.p.tw
    web = step("A_w", MM2, "Area of the effective web", clause, web)
    area = step("A_s", MM2, "Area of the column", clause, 2 * b * t + web)
    inertia = (t * ((2 * b + tw) ** 3 - tw**3) + web * tw**2) / 12
    inertia = step("I_s", MM4, "Second moment of area, out of plane", clause, inertia)
    N_cr = pi**2 * s.p.E * inertia / (use(K_LENGTH) * s.p.hw) ** 2
    return area, step("N_cr", KN, "Elastic critical force", clause, N_cr)


def _conclude(s: _Pair, N: Value, N_Rd: Value, clause: str, *others: Check) -> Verdict:
    column = Check(
        "stiffener as a column", step("U_c", NONE, "Stiffener as a column", clause, N / N_Rd), N, N_Rd
    )
    return verdict(N_Rd, [column, *others], N != 0)


def _thrust(p: Panel) -> Value:
    section("Thrust of the tension field")
    V, longer = use(SHEAR), use(A_FIELD)
    main_inputs(SHEAR)
    refuse(
        ~shared.at_end() & ~given(V),
        "The shear V_Ed is blank, and the tension field's thrust adds to the force on an interior stiffener. "
        "Give the greater shear beside the stiffener, or 0 at a support, whose reaction includes the thrust.",
    )
    k = eurocodes.shear_coefficient.plain(p.a, p.hw)
    k = ahead("longer panel, a_max below h_w", given(longer), 5.34 / (longer / p.hw) ** 2 + 4, k)
    k = ahead(
        "longer panel, a_max from h_w", given(longer) & (longer >= p.hw), 5.34 + 4 / (longer / p.hw) ** 2, k
    )
    length = piecewise(("", given(longer), longer), ("", OTHERWISE, p.a))
    thrust = piecewise(("no shear given", ~given(V), 0), ("", OTHERWISE, web_shear.thrust(p, k, V, length)))
    return step("N_t", KN, "Thrust from the tension field", web_shear.THRUST, thrust)


def en1993() -> Verdict:
    """Check a pair of bearing stiffeners by EN 1993-1-5 9.4, under the force and the tension field's thrust."""
    s, clause = _pair(MODULUS), EN1993.at("9.4")
    p, _, (_, t, fys), F = s
    outstand = _outstand(s.plate, sqrt(p.E / (5.3 * fys)), EN1993.at("9.2.1(8)"))
    bearing = _bearing(s, _contact(s, clause) * fys / use(GAMMA_M0), clause)
    thrust = _thrust(p)

    section("Column")
    N = step("N_Ed", KN, "Force in the stiffener", clause, F + thrust)
    strip = _web_strip(s, 15 * epsilon(p.fyw) * p.tw, EN1993.at("9.1(2)"))
    area, N_cr = _column(s, (strip + t) * p.tw, clause)
    N_y = step("N_y", KN, "Yield force, by the weaker steel", clause, area * minimum(fys, p.fyw))
    curve = "EN 1993-1-1 6.3.1.2"
    lam = step("λ_s", NONE, "Slenderness", curve, sqrt(N_y / N_cr))
    phi = step("Φ", NONE, "Parameter of buckling curve c", curve, curves.curve_parameter(lam, 0.49))
    chi = step("χ", NONE, "Factor for buckling", curve, curves.reduction(phi, lam))
    N_Rd = step("N_Rd", KN, "Resistance as a column", clause, chi * N_y / use(GAMMA_M1))
    return _conclude(s, N, N_Rd, clause, bearing, outstand)


def _column_curve(P_o: Value, N_cr: Value) -> list[tuple[str, Value, Value]]:
    return [
        ("inelastic buckling", not_above(P_o, 2.25 * N_cr), P_o * 0.658 ** (P_o / N_cr)),
        ("elastic buckling", OTHERWISE, 0.877 * N_cr),
    ]


def aisc() -> Verdict:
    """Check a pair of bearing stiffeners by AISC 360-22 J10.8."""
    s, clause = _pair(common.US_MODULUS), AISC.at("J10.8")
    p, _, (_, t, fys), F = s
    main_inputs(DESIGN)
    outstand = _outstand(s.plate, 0.56 * sqrt(p.E / fys), AISC.at("G2.4"))
    R_n = step("R_n", KN, "Nominal bearing strength", AISC.at("J7"), 1.8 * fys * _contact(s, AISC.at("J7")))
    bearing = _bearing(s, shared.available(R_n, 0.75, 2), AISC.at("J7 (R)"))

    section("Column")
    strip = piecewise(("at an end", shared.at_end(), 12 * p.tw), ("interior", OTHERWISE, 25 * p.tw))
    strip = step("b_w", MM, "Effective width of web", AISC.at("J10.8 (R)"), strip)
    inner = piecewise(("", shared.at_end(), strip - t), ("", OTHERWISE, (strip - t) / 2))
    drawings.stiffener_plan(s.plate, p.tw, inner, strip - t - inner)
    web = piecewise(
        ("", given(p.a), minimum(strip, p.a) * p.tw), ("no other stiffeners", OTHERWISE, strip * p.tw)
    )
    area, N_cr = _column(s, web, clause)
    F_y = step("F_y", MPA, "Yield stress of the weaker steel", clause, minimum(fys, p.fyw))
    P_o = step("P_o", KN, "Yield force", clause, F_y * area)
    ratio = step("KL_r", NONE, "Slenderness, KL/r", AISC.at("E3"), pi * sqrt(p.E * area / N_cr))
    P_n = piecewise(("too stocky to buckle", not_above(ratio, 25), P_o), *_column_curve(P_o, N_cr))
    P_n = step("P_n", KN, "Nominal strength", AISC.at("J4.4, E3"), P_n)
    N_Rd = step("N_Rd", KN, "Resistance as a column", AISC.at("J4.4"), shared.available(P_n, 0.9, 1.67))
    return _conclude(s, F, N_Rd, clause, bearing, outstand)


def aashto() -> Verdict:
    """Check a pair of bearing stiffeners by AASHTO LRFD 6.10.11.2."""
    s, ends, clause = _pair(common.US_MODULUS), AASHTO.at("6.10.11.2.3"), AASHTO.at("6.10.11.2.4")
    p, tension, (_, _, fys), F = s
    outstand = _outstand(s.plate, 0.48 * sqrt(p.E / fys), AASHTO.at("6.10.11.2.2"))
    bearing = _bearing(s, 1.4 * _contact(s, ends) * fys, ends)

    section("Column")
    strip, hybrid = _web_strip(s, 9 * p.tw, clause), p.fyw < 0.7 * maximum(p.fyf, tension.fy)
    web = piecewise(
        ("hybrid, away from the ends (R)", ~shared.at_end() & hybrid, 0),
        ("reduced if the web is the weaker steel", OTHERWISE, strip * p.tw * minimum(p.fyw / fys, 1)),
    )
    area, N_cr = _column(s, web, clause)
    P_o = step("P_o", KN, "Yield force", clause, fys * area)
    P_n = step("P_n", KN, "Nominal resistance", AASHTO.at("6.9.4.1.1"), piecewise(*_column_curve(P_o, N_cr)))
    N_Rd = step("N_Rd", KN, "Resistance as a column", AASHTO.at("6.9.2.1"), 0.95 * P_n)
    return _conclude(s, F, N_Rd, clause, bearing, outstand)


def _method(name: str, title: str, procedure: Procedure, *sources: Source) -> Method:
    unconfirmed = " (R)" if EN1993 in sources else ""
    assumptions = (
        "Two equal flats of the web's full depth, one on each side, are fitted to the loaded flange. They bear "
        "only within the narrower flange, and the force is central on them.",
        f"K = 0.75{unconfirmed} needs both flanges held sideways at the stiffener. The length a is that of the "
        "shorter panel beside it, and limits the web that acts with the stiffener.",
        common.RULES,
        common.RESTATED,
    )
    outside = ("eccentric forces", "the stiffener's own welds", "its rigidity as the edge of a panel")
    sample: shared.Sample = {
        "SI": {"F_Ed": 400, "bt": 120, "tp": 15},
        "US": {"F_Ed": 90, "bt": 5, "tp": 0.625},
    }
    return Method(f"{name}-bearing", title, procedure, sources, None, assumptions, outside, sample=sample)


EN1993_METHOD = _method("en1993", "EN 1993-1-5 9.4", en1993, EN1993, EN1993_GENERAL)
AISC_METHOD = _method("aisc", "AISC 360-22 J10.8", aisc, AISC)
AASHTO_METHOD = _method("aashto", "AASHTO LRFD 6.10.11.2", aashto, AASHTO)
