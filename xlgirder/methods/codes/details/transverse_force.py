"""A concentrated force on an unstiffened web, by EN 1993-1-5 sections 6 and 7.2."""

from xlgirder.calc import (
    KN,
    MM,
    MPA,
    NONE,
    OTHERWISE,
    PANEL_ARGUMENTS,
    Check,
    Example,
    Function,
    Input,
    Method,
    Value,
    Verdict,
    ahead,
    choice,
    equation,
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
    verdict,
)
from xlgirder.calc.trace import main_inputs, subject
from xlgirder.calc.units import Unit
from xlgirder.methods.codes import common
from xlgirder.methods.codes.details import drawings, shared
from xlgirder.methods.codes.en1993 import flats
from xlgirder.methods.codes.en1993.bending import effective_moment
from xlgirder.methods.codes.en1993.source import EN1993, EN1993_GENERAL, GAMMA_M0, GAMMA_M1
from xlgirder.methods.common.panel import M_ED, V_ED, Flange, Panel, tension_flange

LOAD_TYPE = choice(
    "load_type", "On one flange (a), through both (b), or near an unstiffened end (c)", "a", "b", "c"
)
END_DISTANCE = Input("c", "c", "Type c: from the bearing's edge to the girder's end", MM, 0, 500_000, 0)
_LENGTH, _TOGETHER = EN1993.at("6.5"), EN1993.at("7.2")


@equation("k_F", NONE, "Buckling coefficient", EN1993.at("Figure 6.1"))
def buckling_coefficient(kind: Value, a: Value, hw: Value, ss: Value, c: Value) -> Value:
    return piecewise(
        ("near an unstiffened end", kind == "c", minimum(2 + 6 * (ss + c) / hw, 6)),
        ("on one flange", (kind == "a") & given(a), 6 + 2 * (hw / a) ** 2),
        ("on one flange, no stiffeners", kind == "a", 6),
        ("through both flanges", given(a), 3.5 + 2 * (hw / a) ** 2),
        ("through both flanges, no stiffeners", OTHERWISE, 3.5),
    )


@equation("l_y", MM, "Effective loaded length", _LENGTH)
def loaded_length(near_end: Value, a: Value, ss: Value, tf: Value, l_e: Value, m1: Value, m: Value) -> Value:
    """Return the effective length of web l_y that resists a concentrated force, by EN 1993-1-5 6.5.

    `m1` is the code's parameter for the flange, and `m` is that plus its parameter m2 for the web.
    """
    free = ss + 2 * tf * (1 + sqrt(m))
    from_end = l_e + tf * sqrt(minimum(m, m - m1 / 2 + (l_e / tf) ** 2))
    return piecewise(
        ("near an end, with stiffeners", near_end & given(a), minimum(from_end, free, a)),
        ("near an end", near_end, minimum(from_end, free)),
        ("between stiffeners", given(a), minimum(free, a)),
        ("no stiffeners", OTHERWISE, free),
    )


@equation("λ_F", NONE, "Slenderness under the force", EN1993.at("6.4"))
def slenderness(l_y: Value, tw: Value, fyw: Value, F_cr: Value) -> Value:
    return sqrt(l_y * tw * fyw / F_cr)


def _gain_from_flat(p: Panel, c: flats.Counted) -> Value:
    """Return the increase in the buckling coefficient k_F for a concentrated force, from the longitudinal flat nearest
    the loaded flange.

    It is zero unless the flats add strength, the load is of type a, and the flat is within the range of 6.4(2).
    """
    f, clause = c.flats, EN1993.at("6.4(2)")

    def row(symbol: str, unit: Unit, title: str, value: Value) -> Value:
        return f.row(symbol, unit, title, clause, ahead("the flats add no strength", c.number == 0, 0, value))

    last = f.by_number(lambda levels: p.hw - levels[-1] - f.t / 2)
    b_1 = row(
        "b_1", MM, "Clear depth under the loaded flange", shared.of_loaded_flange(f.levels[0] - f.t / 2, last)
    )
    own = 10.9 * flats.inertia(p, c) / (p.hw * p.tw**3)
    gamma = minimum(own, 13 * (p.a / p.hw) ** 3 + 210 * maximum(0.3 - b_1 / p.a, 0))
    gamma = row("γ_s", NONE, "Relative rigidity of the nearest flat", gamma)
    within = not_above(0.05 * p.a, b_1) & not_above(b_1, 0.3 * minimum(p.a, p.hw))
    gain = piecewise(
        ("load type b or c", use(LOAD_TYPE) != "a", 0),
        ("flat within the range of 6.4(2) (R)", within, (5.44 * b_1 / p.a - 0.21) * sqrt(gamma)),
        ("flat outside the range of 6.4(2)", OTHERWISE, 0),
    )
    return row("k_F,l", NONE, "Increase in k_F from the flat", gain)


def _resistance(p: Panel, tension: Flange, ss: Value, t: Value, gain: Value) -> Value:
    kind, c = use(LOAD_TYPE), use(END_DISTANCE)
    near_end = kind == "c"
    refuse(
        ~near_end & (c > 0),
        "The distance to the girder's end, c = {0}, counts only near an end. Set load_type=c, or clear c.",
        c,
    )
    k = buckling_coefficient(kind, p.a, p.hw, ss, c)
    F_cr = step(
        "F_cr", KN, "Elastic critical force", EN1993.at("6.4"), 0.9 * (k + gain) * p.E * p.tw**3 / p.hw
    )
    flanges = (flange.fy * flange.b / (p.fyw * p.tw) for flange in (p.compression, tension))
    m1 = step(
        "m_1", NONE, "Flange parameter for the loaded length", _LENGTH, shared.of_loaded_flange(*flanges)
    )
    l_e = piecewise(
        ("near an end", near_end, minimum(k * p.E * p.tw**2 / (2 * p.fyw * p.hw), ss + c)),
        ("away from the ends", OTHERWISE, 0),
    )
    l_e = step("l_e", MM, "Effective bearing length at an end", _LENGTH, l_e)
    sizes = near_end, p.a, ss, t, l_e, m1
    # Near λ_F = 0.5 both values of m2 agree with their own λ_F. Starting without it takes the lower.
    l_0 = loaded_length.named("l_y0", "Loaded length without m_2")(*sizes, m1)
    lam_0 = slenderness.named("λ_F0", "Slenderness without m_2")(l_0, p.tw, p.fyw, F_cr)
    m2 = piecewise(("slender web", lam_0 > 0.5, 0.02 * (p.hw / t) ** 2), ("stocky web", OTHERWISE, 0))
    m2 = step("m_2", NONE, "Web parameter for the loaded length", _LENGTH, m2)
    l_y = loaded_length(*sizes, step("m", NONE, "Sum of the two parameters", _LENGTH, m1 + m2))
    chi = minimum(0.5 / slenderness(l_y, p.tw, p.fyw, F_cr), 1)
    chi = step("χ_F", NONE, "Factor for buckling", EN1993.at("6.4"), chi)
    F_Rd = chi * l_y * p.tw * p.fyw / use(GAMMA_M1)
    return step("F_Rd", KN, "Design resistance", EN1993.at("6.2"), F_Rd)


def _von_mises(p: Panel, tension: Flange, eta_1: Value, ss: Value, t: Value) -> Value:
    """Return the web's utilisation where a concentrated force presses on the tension flange: the von Mises stress from
    bending, the force and shear together, over the web's design yield stress.
    """
    gamma = use(GAMMA_M0)
    along = eta_1 * maximum(p.fyf, tension.fy) / gamma
    along = step("σ_x", MPA, "Upper bound of the tension along the web", EN1993.at("4.6"), along)
    across = abs(use(shared.F_ED)) / ((ss + 2 * t) * p.tw)
    across = step("σ_z", MPA, "Compression under the force", EN1993.at("3.2.3 (R)"), across)
    tau = step("τ", MPA, "Mean shear stress", "EN 1993-1-1 6.2.6", abs(use(V_ED)) / (p.hw * p.tw))
    combined = sqrt(along**2 + along * across + across**2 + 3 * tau**2)
    return step("σ_eq", MPA, "Equivalent stress", "EN 1993-1-1 6.2.1(5) (R)", combined) * gamma / p.fyw


def procedure() -> Verdict:
    """Check an unstiffened web under a concentrated force by EN 1993-1-5, alone and together with bending."""
    subject("Concentrated force on an unstiffened web")
    p, tension = common.steel_panel(), tension_flange()
    F, M = abs(use(shared.F_ED)), abs(use(M_ED))
    main_inputs(LOAD_TYPE, shared.LOADED_FLANGE)

    along = flats.counted(p)
    gain = _gain_from_flat(p, along)
    section("Resistance to the force")
    ss = step(
        "s", MM, "Length of stiff bearing, at most h_w", EN1993.at("6.3"), minimum(use(shared.SS), p.hw)
    )
    t = step("t", MM, "Thickness of the loaded flange", _LENGTH, shared.of_loaded_flange(p.tf, tension.t))
    F_Rd = _resistance(p, tension, ss, t, gain)
    eta_2 = step("η_2", NONE, "Transverse force", EN1993.at("6.6"), F / F_Rd)

    section("Effective section", otherwise="There is no moment.")
    M_eff = effective_moment(p, tension, along)
    section("Force with bending")
    eta_1 = step("η_1", NONE, "Elastic utilisation in bending", EN1993.at("4.6"), M * use(GAMMA_M0) / M_eff)
    both = shared.of_loaded_flange((eta_2 + 0.8 * eta_1) / 1.4, _von_mises(p, tension, eta_1, ss, t))
    both = step("U_FM", NONE, "Transverse force and bending", _TOGETHER, both)
    # An analysis can leave a trace of moment at a simple support. Up to η_1 = 0.01, no flange counts as in tension.
    bent = shared.on_compression_flange() | (eta_1 > 0.01)
    drawings.force_on_web(p, tension, use(shared.SS), use(LOAD_TYPE) == "c", use(END_DISTANCE))
    checks = [
        Check("transverse force", eta_2, F, F_Rd),
        Check("transverse force and bending", both, applies=(M != 0) & (F != 0) & bent),
    ]
    return verdict(F_Rd, checks, F != 0)


FRD = Function(
    "EN1993_FRD",
    "Design resistance of an unstiffened web to a force on a bearing of length ss, by EN 1993-1-5 section 6, "
    "in kN, with γM1. The 7.2 interaction with bending needs CONCENTRATED_LOAD.",
    procedure,
    ("F_Rd",),
    EN1993,
    Example((79.5, None, 1920, 13, 700, 40, 275, 265), 1050, "CE202 lecture example PG-2", 0.01),
    arguments=("ss", *PANEL_ARGUMENTS),
)
FUNCTIONS = (FRD,)
METHOD = Method(
    "en1993-load",
    "EN 1993-1-5 sections 6 and 7.2",
    procedure,
    (EN1993, EN1993_GENERAL),
    None,
    (
        f"{shared.PRESSES} The loaded flange is held sideways. b_f and t_f are those of the compression flange.",
        "M_Ed and V_Ed act with the force. Only the nearest longitudinal flat counts. "
        "Where both values of m_2 suit the slenderness, the lower is taken.",
        common.RESTATED,
    ),
    ("bending and shear by themselves", "forces that pull on a flange", "a group of close forces"),
    sample={
        "SI": {"F_Ed": 150, "ss": 150},
        "US": {"F_Ed": 35, "ss": 6},
    },
)
