"""The fillet welds that join a transverse stiffener to the web: the leg needed, and the check of a given leg."""

from xlgirder.calc import (
    KN,
    MM,
    NONE,
    OTHERWISE,
    Input,
    Method,
    Source,
    Value,
    Verdict,
    main_inputs,
    maximum,
    minimum,
    not_above,
    piecewise,
    quantity,
    refuse,
    section,
    step,
    subject,
    use,
)
from xlgirder.calc.declare import Procedure
from xlgirder.methods.codes import common, eurocodes
from xlgirder.methods.codes.aashto.source import AASHTO
from xlgirder.methods.codes.aisc.source import AISC, DESIGN
from xlgirder.methods.codes.details import drawings, fillets, shared, web_shear
from xlgirder.methods.codes.details.bearing_stiffener import CLIP
from xlgirder.methods.codes.details.fillets import EN1993_1_8, FEXX, FLOW
from xlgirder.methods.codes.en1993.source import EN1993
from xlgirder.methods.common.panel import BT, FYS, FYW, MODULUS, TP, V_ED, Flange, Panel, flat_stiffener

LEG = Input(
    "stiffener_weld",
    "w",
    "Leg of each stiffener-to-web fillet",
    MM,
    1,
    50,
    blank="only the leg needed is found",
)
_JOINT = fillets.Joint(LEG, "stiffener welds", "least stiffener weld")
_STEEL = fillets.parent_steel(FYW, FYS)
_STATICS = "Statics"


def _stiffener(E: Input) -> tuple[Panel, Flange]:
    subject("Stiffener-to-web welds")
    main_inputs(common.SIDES, CLIP, LEG)
    found = common.steel_panel(E), flat_stiffener(BT, TP)
    section("Force on the welds")
    return found


def _along_the_web(p: Panel, N: Value) -> tuple[Value, Value, Value]:
    """Return the length of each fillet between a stiffener and the web, the number of fillets (2 for one plate and 4
    for a pair), and the force per unit of length that they carry together under the stiffener's force `N`.
    """
    clip = use(CLIP)
    refuse(
        not_above(p.hw, 2 * clip),
        "The corner clip = {0} leaves nothing to weld on a web of depth hw = {1}. Give a smaller clip.",
        clip,
        p.hw,
    )
    drawings.stiffener_weld(p.hw, clip)
    length = step("L_w", MM, "Length of each fillet, between the clips", _STATICS, p.hw - 2 * clip)
    count = piecewise(("one plate", use(common.SIDES) == "single", 2), ("a pair", OTHERWISE, 4))
    count = step("n_w", NONE, "Number of fillets", _STATICS, count)
    return (
        length,
        count,
        step("q_Ed", FLOW, "Force per unit length, on all the fillets", _STATICS, N / length),
    )


def en1993() -> Verdict:
    """Check a stiffener's welds to the web by EN 1993-1-8, under its force and the tension field's thrust."""
    p, _ = _stiffener(MODULUS)
    thrust = web_shear.thrust(p, eurocodes.shear_coefficient.plain(p.a, p.hw), use(V_ED))
    thrust = step("N_t", KN, "Thrust from the tension field", web_shear.THRUST, thrust)
    N = step("N_Ed", KN, "Force in the stiffener", EN1993.at("9.4"), abs(use(shared.F_ED)) + thrust)
    length, count, q = _along_the_web(p, N)
    long = minimum(maximum(1.1 - length / quantity(17_000, MM), 0.6), 1)
    long = step("β_Lw", NONE, "Factor for a weld longer than 1.7 m", EN1993_1_8.at("4.11(4) (R)"), long)
    rules = fillets.by_en1993(_STEEL)
    return fillets.conclude(_JOINT, q, count, rules._replace(strength=long * rules.strength))


def aisc() -> Verdict:
    """Check a stiffener's welds to the web by AISC 360-22 J2.4."""
    p, plate = _stiffener(common.US_MODULUS)
    main_inputs(DESIGN, FEXX)
    _, count, q = _along_the_web(p, abs(use(shared.F_ED)))
    return fillets.conclude(_JOINT, q, count, fillets.by_aisc(minimum(p.tw, plate.t)))


def aashto() -> Verdict:
    """Check a stiffener's welds to the web by AASHTO LRFD 6.13.3."""
    p, plate = _stiffener(common.US_MODULUS)
    main_inputs(FEXX)
    _, count, q = _along_the_web(p, abs(use(shared.F_ED)))
    return fillets.conclude(
        _JOINT, q, count, fillets.by_aashto(minimum(p.tw, plate.t), maximum(p.tw, plate.t))
    )


def _method(name: str, title: str, procedure: Procedure, shear: str, *sources: Source) -> Method:
    assumptions = (
        "Each plate has a continuous fillet of equal legs on both of its faces, between a clip at each end. The "
        "size is the leg, not the throat, and no deep penetration is counted.",
        "F_Ed is the load or reaction on a bearing stiffener, and is 0 for an intermediate one. The whole force "
        f"passes through the welds, evenly along them. {shear}",
        common.RULES,
        common.RESTATED,
    )
    outside = ("the stiffener itself", "forces from bracing", "fatigue")
    sample: shared.Sample = {
        "SI": {"F_Ed": 400, "bt": 120, "tp": 15, "stiffener": "pair", "stiffener_weld": 8},
        "US": {"F_Ed": 90, "bt": 5, "tp": 0.625, "stiffener": "pair", "stiffener_weld": 0.3125},
    }
    return Method(
        f"{name}-stiffener-weld", title, procedure, sources, None, assumptions, outside, sample=sample
    )


_THRUST = (
    "The tension field's thrust is added, for the shear V_Ed in a panel of length a. At a support V_Ed is 0, since "
    "the reaction includes the thrust."
)
_NO_THRUST = (
    "The code gives the welds no force from a tension field (R), "
    "so an intermediate stiffener needs only the least size."
)
EN1993_METHOD = _method("en1993", "EN 1993-1-8 4.5", en1993, _THRUST, EN1993_1_8, EN1993)
AISC_METHOD = _method("aisc", "AISC 360-22 J2.4", aisc, _NO_THRUST, AISC)
AASHTO_METHOD = _method("aashto", "AASHTO LRFD 6.13.3", aashto, _NO_THRUST, AASHTO)
