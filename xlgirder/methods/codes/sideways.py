"""The steel codes' checks of a crane's sideways force, which the top flange carries alone in lateral bending.

These checks are part of the check of a whole girder, and cannot be chosen as the method of a web panel.
"""

from functools import partial

from xlgirder.calc import (
    KNM,
    NONE,
    OTHERWISE,
    Check,
    Input,
    Method,
    Value,
    Verdict,
    main_inputs,
    maximum,
    piecewise,
    section,
    sqrt,
    step,
    subject,
    use,
    verdict,
)
from xlgirder.calc.declare import Procedure
from xlgirder.methods.codes import common, lateral, lengths
from xlgirder.methods.codes.aisc.flexure import flexure as aisc_flexure
from xlgirder.methods.codes.aisc.source import AISC, DESIGN, available
from xlgirder.methods.codes.american import between
from xlgirder.methods.codes.details import shared
from xlgirder.methods.codes.en1993.bending import bending
from xlgirder.methods.codes.en1993.flats import counted
from xlgirder.methods.codes.en1993.source import EN1993_CRANES, FACTORS, GAMMA_M0, GAMMA_M1
from xlgirder.methods.common.panel import M_ED, Flange, tension_flange

M_Z = Input("M_z", "M_z,Ed", "Design moment in plan on the top flange", KNM, 0, M_ED.high, default=0)
SECTION, LENGTH = "bending with sideways force", "lateral buckling with sideways force"
_CLAUSES = {
    ("en1993", SECTION): "EN 1993-1-1 6.2.1(7) (R)",
    ("en1993", LENGTH): "After EN 1993-6 Annex A (R)",
    ("aisc", SECTION): AISC.at("H1.1 (R)"),
    ("aisc", LENGTH): AISC.at("H1.1 (R)"),
}
_ASSUMED = (
    "The top flange alone carries the sideways force, as a beam between its restraints, and the rail adds nothing. "
    "M_z,Ed is a factored moment, and includes the torque of a force on the rail's head, as a couple on the flanges. "
    "The utilisations under the two moments are added."
)
_AMPLIFIED = (
    "k_z is xlgirder's simplification of EN 1993-6 Annex A. Half of M_z,Ed is taken as warping, and that "
    "half is multiplied by 0.7/(1 - M_Ed/M_cr). k_z is never below 1."
)


def _top(compression: Flange, tension: Flange) -> Flange:
    """Return the sizes of the top flange, on which a crane's wheels run. It is `compression` or `tension`, as the
    option loaded_flange says.
    """
    sizes = zip(compression, tension, strict=True)
    return Flange(*(shared.of_loaded_flange(*pair) for pair in sizes))


def _by_en1993(top: Flange, gamma: Value) -> Value:
    M = top.fy * top.t * top.b**2 / (6 * gamma)
    return step("M_z,Rd", KNM, "Elastic moment of the top flange in plan", "EN 1993-1-1 6.2.5", M)


def _by_aisc(top: Flange, E: Value) -> Value:
    clause = AISC.at("F6 (R)")
    M_y = step("M_yz", KNM, "Yield moment of the top flange in plan", clause, top.fy * top.t * top.b**2 / 6)
    lam = step(
        "λ_z",
        NONE,
        "Top flange slenderness, b/2t over √(E/F_y)",
        clause,
        top.b / (2 * top.t) / sqrt(E / top.fy),
    )
    M_n = piecewise(
        ("compact flange", lam <= 0.38, 1.5 * M_y),
        ("noncompact flange", lam <= 1, between(1.5 * M_y, 0.7 * M_y, lam, 0.38, 1)),
        ("slender flange", OTHERWISE, 0.7 * M_y / lam**2),
    )
    M_n = step("M_nz", KNM, "Nominal moment in plan", clause, M_n)
    return step("M_z,Rd", KNM, "Available moment in plan", AISC.at("F1"), available(M_n))


def _together(code: str, name: str, M_Rd: Value, across: Value) -> Check:
    """Return the check of vertical and sideways bending together, whose utilisation is |M_Ed|/M_Rd + `across`.

    `across` is the top flange's utilisation in sideways bending. The check applies only under a sideways moment.
    """
    ratio = abs(use(M_ED)) / M_Rd + across
    ratio = step("U_yz", NONE, name.capitalize(), _CLAUSES[code, name], ratio)
    return Check(name, ratio, applies=use(M_Z) > 0)


def _section(code: str) -> Verdict:
    subject("Section under a sideways force")
    p = common.steel_panel() if code == "en1993" else common.steel_panel(common.US_MODULUS)
    tension = tension_flange()
    main_inputs(FACTORS if code == "en1993" else DESIGN, M_Z, shared.LOADED_FLANGE)
    if code == "en1993":
        bent = bending(p, tension, use(GAMMA_M0), counted(p))
        section("Top flange in plan")
        M_c, M_z = bent.M_c, _by_en1993(_top(bent.flange, tension), use(GAMMA_M0))
    else:
        M_c = aisc_flexure(p, tension).M_c
        section("Top flange in plan")
        M_z = _by_aisc(_top(p.compression, tension), p.E)
    return verdict(M_c, [_together(code, SECTION, M_c, use(M_Z) / M_z)], use(M_Z) > 0)


def _en1993_length() -> Verdict:
    found, top, M_cr = lengths.by_en1993()
    section("Top flange in plan")
    M_z, clause = _by_en1993(top, use(GAMMA_M1)), _CLAUSES["en1993", LENGTH]
    k = maximum(0.5 + 0.35 / maximum(1 - abs(use(M_ED)) / maximum(M_cr, 1e-9), 0.05), 1)
    k = step("k_z", NONE, "Amplification of the moment in plan by twist", clause, lateral.if_unbraced(k, 1))
    return _with_buckling(found, _together("en1993", LENGTH, found.M_b, k * use(M_Z) / M_z))


def _aisc_length() -> Verdict:
    found, p = lengths.by_aisc()
    section("Top flange in plan")
    return _with_buckling(
        found, _together("aisc", LENGTH, found.M_b, use(M_Z) / _by_aisc(p.compression, p.E))
    )


def _with_buckling(found: lateral.Flexure, check: Check) -> Verdict:
    main_inputs(M_Z)
    return lengths.concluded(found._replace(checks=[*found.checks, check]))


def _method(code: str, kind: str, procedure: Procedure, *assumptions: str) -> Method:
    plain = lengths.LATERAL[code]
    return Method(
        f"{code}-sideways-{kind}",
        plain.title,
        procedure,
        (*plain.sources, EN1993_CRANES) if code == "en1993" else plain.sources,
        None,
        (_ASSUMED, *assumptions),
        ("shear",),
        compared=False,
        sample={"SI": {"M_Ed": 1000, "M_z": 20}, "US": {"M_Ed": 700, "M_z": 15}},
    )


#: Under each code's name: the check of a cross-section, and the check of a length whose top flange is compressed.
SECTIONS = {
    code: _method(code, "section", partial(_section, code), common.RESTATED) for code in ("en1993", "aisc")
}
LENGTHS = {
    "en1993": _method("en1993", "length", _en1993_length, _AMPLIFIED, *lengths.LATERAL["en1993"].assumptions),
    "aisc": _method("aisc", "length", _aisc_length, *lengths.LATERAL["aisc"].assumptions),
}
