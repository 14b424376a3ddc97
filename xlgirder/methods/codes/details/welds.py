"""The two fillet welds that join the web to each flange: the leg needed, and the check of a given leg."""

from dataclasses import replace

from xlgirder.calc import (
    KN,
    MM3,
    NONE,
    OTHERWISE,
    Input,
    Method,
    Source,
    Value,
    Verdict,
    given,
    maximum,
    minimum,
    not_above,
    piecewise,
    refuse,
    section,
    sqrt,
    step,
    use,
)
from xlgirder.calc.declare import Procedure
from xlgirder.calc.trace import main_inputs, subject
from xlgirder.methods.codes import common, eurocodes
from xlgirder.methods.codes.aashto.source import AASHTO
from xlgirder.methods.codes.aisc.source import AISC, DESIGN
from xlgirder.methods.codes.details import fillets, shared
from xlgirder.methods.codes.details.fillets import EN1993_1_8, FEXX, FLOW
from xlgirder.methods.codes.details.web_shear import web_slenderness
from xlgirder.methods.codes.en1993.shear import ETA
from xlgirder.methods.codes.en1993.source import EN1993, EN1993_GENERAL, GAMMA_M1
from xlgirder.methods.common.cross_section import neutral_axis
from xlgirder.methods.common.panel import FYF, FYF_T, FYW, MODULUS, V_ED, Flange, Panel, tension_flange

LEG = replace(shared.WELD, low=1, blank="only the leg needed is found")
BEARING = replace(shared.SS, blank="no force on an unstiffened web")
_JOINT = fillets.Joint(LEG, "web-to-flange welds", "least weld size")
_STEEL = fillets.parent_steel(FYW, FYF, FYF_T)


def _elastic_flow(E: Input, clause: str) -> tuple[Panel, Flange, Value]:
    """Return the panel, its tension flange, and the shear flow V·Q/I at the flange where it is greater."""
    subject("Web-to-flange welds")
    p, tension = common.steel_panel(E), tension_flange()
    main_inputs(LEG)
    section("Force on the welds")
    z, inertia, _, A_c, A_t = neutral_axis(p, p.compression, tension)
    Q = maximum(A_c * (z + p.tf / 2), A_t * (p.hw - z + tension.t / 2))
    Q = step("Q", MM3, "Greater first moment of area of a flange", "Section property", Q)
    return p, tension, step("q_e", FLOW, "Elastic shear flow", clause, abs(use(V_ED)) * Q / inertia)


def _resultant(p: Panel, tension: Flange, along: Value, clause: str) -> Value:
    """Return the force per unit of length on the two web-to-flange welds together.

    It is the resultant of the shear flow `along` and of any concentrated force F_Ed, which spreads from its bearing at
    45° through the thinner flange. A force with no bearing length is refused.
    """
    F, ss, t = abs(use(shared.F_ED)), use(BEARING), minimum(p.tf, tension.t)
    refuse(
        (F > 0) & ~given(ss),
        "A force F_Ed is given but ss is blank. Give the length of its stiff bearing (ss).",
    )
    across = piecewise(
        ("no force", ~given(ss), 0),
        ("force at an end", shared.at_end(), F / (ss + t)),
        ("force away from the ends", OTHERWISE, F / (ss + 2 * t)),
    )
    across = step("q_F", FLOW, "Force per unit length, from the load F_Ed", clause, across)
    both = piecewise(
        ("shear alone", ~given(ss), along), ("with a force", OTHERWISE, sqrt(along**2 + across**2))
    )
    return step("q_Ed", FLOW, "Force per unit length, on the two welds", clause, both)


def en1993() -> Verdict:
    """Check the web-to-flange welds by EN 1993-1-5 9.3.5 and EN 1993-1-8."""
    clause = EN1993.at("9.3.5 (R)")
    p, tension, elastic = _elastic_flow(MODULUS, "EN 1993-1-1 6.2.6(4)")
    V, eta, gamma = abs(use(V_ED)), use(ETA), use(GAMMA_M1)
    lam = web_slenderness(p, eurocodes.shear_coefficient.plain(p.a, p.hw))
    main_inputs(common.PANEL_KIND)
    chi = eurocodes.reduction_factor(p.a, lam, eta, 1.08, 1.37 / (0.7 + lam))
    chi = step("χ_w", NONE, "Shear buckling factor of the web", EN1993.at("Table 5.1"), chi)
    V_w = step(
        "V_bw,Rd",
        KN,
        "Web's part of the shear resistance",
        EN1993.at("5.2"),
        chi * p.fyw * p.hw * p.tw / (sqrt(3) * gamma),
    )
    nominal = piecewise(
        ("the web carries the shear", not_above(V, V_w), V / p.hw),
        (
            "the shear needs the flanges' help",
            OTHERWISE,
            maximum(eta * p.fyw * p.tw / (sqrt(3) * gamma), V / p.hw),
        ),
    )
    nominal = step("q_n", FLOW, "Nominal shear flow", clause, nominal)
    along = step("q_V", FLOW, "Design shear flow", clause, maximum(nominal, elastic))
    rules = fillets.by_en1993(_STEEL)
    return fillets.conclude(_JOINT, _resultant(p, tension, along, clause), 2, rules)


def aisc() -> Verdict:
    """Check the web-to-flange welds by AISC 360-22 J2.4, under the elastic shear flow and any force on the flange."""
    clause = AISC.at("F13.3")
    p, tension, along = _elastic_flow(common.US_MODULUS, clause)
    main_inputs(DESIGN, FEXX)
    q = _resultant(p, tension, along, clause)
    return fillets.conclude(_JOINT, q, 2, fillets.by_aisc(minimum(p.tw, maximum(p.tf, tension.t))))


def aashto() -> Verdict:
    """Check the web-to-flange welds by AASHTO LRFD 6.13.3, under the elastic shear flow and any force on the flange."""
    clause = AASHTO.at("6.13.3.2.4")
    p, tension, along = _elastic_flow(common.US_MODULUS, clause)
    main_inputs(FEXX)
    q = _resultant(p, tension, along, clause)
    return fillets.conclude(_JOINT, q, 2, fillets.by_aashto(p.tw, maximum(p.tw, p.tf, tension.t)))


def _method(name: str, title: str, procedure: Procedure, *sources: Source) -> Method:
    assumptions = (
        "Each flange has a continuous fillet of equal legs on each side of the web. The size is the leg, "
        "not the throat, and no deep penetration is counted.",
        "V_Ed is the greatest shear in the panel. F_Ed is a force on an unstiffened web, which passes through "
        "the welds; it spreads at 45° through the thinner flange.",
        common.RULES,
        common.RESTATED,
    )
    outside = ("the web itself", "fatigue", "composite action")
    sample: shared.Sample = {"SI": {"weld": 8}, "US": {"weld": 0.3125}}
    return Method(f"{name}-weld", title, procedure, sources, None, assumptions, outside, sample=sample)


EN1993_METHOD = _method("en1993", "EN 1993-1-5 9.3.5", en1993, EN1993, EN1993_GENERAL, EN1993_1_8)
AISC_METHOD = _method("aisc", "AISC 360-22 J2.4", aisc, AISC)
AASHTO_METHOD = _method("aashto", "AASHTO LRFD 6.13.3", aashto, AASHTO)
