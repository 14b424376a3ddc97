"""Checks of a bridge's web in construction and service: AASHTO's limits on buckling, and EN 1993-2's web breathing."""

from dataclasses import replace

from xlgirder.calc import (
    KN,
    METRE,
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
    Source,
    Value,
    Verdict,
    choice,
    given,
    maximum,
    minimum,
    not_above,
    piecewise,
    quantity,
    refuse,
    section,
    sqrt,
    step,
    use,
)
from xlgirder.calc.trace import main_inputs, subject
from xlgirder.methods.codes import common, eurocodes
from xlgirder.methods.codes.aashto.flats import bend_buckling_coefficient
from xlgirder.methods.codes.aashto.source import AASHTO, PHI_V
from xlgirder.methods.codes.details import shared
from xlgirder.methods.codes.en1993.source import EN1993
from xlgirder.methods.codes.en1993.widths import web_buckling_factor
from xlgirder.methods.common import aashto_forms, longitudinals
from xlgirder.methods.common.cross_section import neutral_axis
from xlgirder.methods.common.panel import M_ED, V_ED, Panel, tension_flange

EN1993_2 = Source("EN 1993-2", "EN 1993-2:2006, Eurocode 3: Design of steel structures, steel bridges")


def _load(like: Input, name: str, title: str) -> Input:
    return replace(like, name=name, symbol=name, title=title, default=None, blank="not checked")


V_CON = _load(V_ED, "V_con", "Factored shear during construction")
V_FAT = _load(V_ED, "V_fat", "Permanent shear plus Fatigue I")
V_SER = _load(V_ED, "V_ser", "Shear, frequent combination")
M_SER = _load(M_ED, "M_ser", "Moment, frequent combination")
M_SERVICE_II = _load(M_ED, "M_ser", "Moment, Service II")
SPAN = Input("span", "L", "Span", METRE, 1, 1000, default=20)
BRIDGE = choice("bridge", "Traffic: road, railway or crane", "road", "rail", "crane")


def _bend_buckling(p: Panel, flats: longitudinals.Flats) -> Check:
    """Return the check that the web does not buckle in bending under Service II."""
    M, clause, rule = use(M_SERVICE_II), AASHTO.at("6.10.4.2.2 (R)"), AASHTO.at("6.10.1.9")
    section("Bend buckling in service", when=given(M))
    z, inertia, *_ = neutral_axis(p, p.compression, tension_flange())
    D_c = step("D_c", MM, "Depth of web in compression", rule, maximum(z, p.tw))
    held = flats.present & (given(p.a) & not_above(p.a, 1.5 * p.hw))
    k = piecewise(
        ("longitudinal flat", held, bend_buckling_coefficient(p.hw, D_c, flats.levels[0])),
        ("no flat that counts", OTHERWISE, 9 * (p.hw / D_c) ** 2),
    )
    k = step("k_b", NONE, "Bend buckling coefficient", rule, k)
    F_crw = minimum(0.9 * p.E * k * (p.tw / p.hw) ** 2, p.fyf, p.fyw / 0.7)
    F_crw = step("F_crw", MPA, "Bend buckling resistance", rule, F_crw)
    f_c = piecewise(("not given", ~given(M), 0), ("", OTHERWISE, abs(M) * (D_c + p.tf) / inertia))
    f_c = step("f_c", MPA, "Stress in the compression flange", clause, f_c)
    U = step("U_crw", NONE, "Bend buckling in service", clause, f_c / F_crw)
    return Check("bend buckling in service", U, f_c, F_crw, applies=given(M))


def aashto() -> Verdict:
    """Check by AASHTO that a web buckles neither in shear under the construction and fatigue loads, nor in bending
    under the Service II moment. Each check is made only if its load is given.
    """
    subject("Web in construction and service")
    p, web = common.steel_panel(common.US_MODULUS), AASHTO.at("6.10.9.3.2")
    interior = use(common.PANEL_KIND) == "interior"
    main_inputs(V_CON, V_FAT, common.PANEL_KIND)

    section("Shear buckling")
    flats, declared = longitudinals.flats(p.hw), given(use(common.N_SL))
    longitudinals.in_place_of(flats, declared, common.N_SL)
    longer = interior & ~declared & ~flats.present
    stiffened = given(p.a) & (not_above(p.a, 1.5 * p.hw) | (longer & not_above(p.a, 3 * p.hw)))
    k = piecewise(
        ("stiffened", stiffened, aashto_forms.vincent_coefficient.plain(p.a / p.hw)),
        ("counts as unstiffened", OTHERWISE, 5),
    )
    k = step("k", NONE, "Shear buckling coefficient", web, k)
    lam = aashto_forms.web_slenderness.named(source=web)(p.hw, p.tw, p.E, k, p.fyw)
    C = aashto_forms.buckling_ratio.named(source=web)(lam)
    V_p = aashto_forms.plastic_shear.named(source=web)(p.fyw, p.hw, p.tw)
    V_cr = aashto_forms.buckling_shear.named(source=AASHTO.at("6.10.9.3.3"))(C, V_p)

    bending = _bend_buckling(p, flats)
    section("Check")
    V_r = step("V_r", KN, "Factored buckling resistance", AASHTO.at("6.10.3.3"), use(PHI_V) * V_cr)

    def check(name: str, symbol: str, clause: str, V: Value, limit: Value) -> Check:
        ratio = piecewise(("not given", ~given(V), 0), ("", OTHERWISE, abs(V) / limit))
        U = step(symbol, NONE, name.capitalize(), AASHTO.at(clause), ratio)
        # Without a tension field, the check of strength already keeps the shear below V_cr.
        applies = given(V) | (interior & stiffened)
        return Check(name, U, abs(V), limit, applies=applies, missing=~given(V), needs=V.data.name)

    checks = [
        check("construction shear", "U_con", "6.10.3.3", use(V_CON), V_r),
        check("fatigue shear", "U_fat", "6.10.5.3", use(V_FAT), V_cr),
        bending,
    ]
    loaded = given(use(V_CON)) | given(use(V_FAT)) | given(use(M_SERVICE_II))
    return shared.verdict_if_checked(V_cr, checks, loaded)


def en1993() -> Verdict:
    """Check a web for breathing by EN 1993-2 7.4, unless it is stocky enough to be exempt."""
    subject("Web breathing")
    p, tension = common.steel_panel(), tension_flange()
    exempts, clause = EN1993_2.at("7.4(2)"), EN1993_2.at("7.4(3)")
    V, M = use(V_SER), use(M_SER)
    main_inputs(V_SER, M_SER, SPAN, BRIDGE)

    section("Exemption from the check of breathing")
    L = step("L_m", NONE, "Span in metres, at least 20", exempts, maximum(use(SPAN) / quantity(1, METRE), 20))
    limit = piecewise(
        ("road bridge", use(BRIDGE) == "road", minimum(30 + 4 * L, 300)),
        ("crane runway, by EN 1993-6 7.4 (R)", use(BRIDGE) == "crane", 120),
        ("railway bridge", OTHERWISE, minimum(55 + 3.3 * L, 250)),
    )
    limit = step("s_max", NONE, "Greatest h_w/t_w without a check", exempts, limit)
    U_s = step("U_s", NONE, "Web slenderness over the limit for exemption", exempts, p.hw / p.tw / limit)
    exempt, loads = not_above(U_s, 1), given(V) & given(M)

    section(
        "Stresses",
        otherwise="The web is stocky enough to need no check of web breathing, or its loads are not given.",
    )
    z, inertia, *_ = neutral_axis(p, p.compression, tension)
    refuse(z <= 0, "The neutral axis is outside the web, so this is no plate girder. Check the flanges.")

    def stress(symbol: str, title: str, value: Value) -> Value:
        return step(symbol, MPA, title, clause, piecewise(("not given", ~loads, 0), ("", OTHERWISE, value)))

    sigma = stress("σ_x", "Compression at the web's edge", abs(M) * z / inertia)
    tau = stress("τ", "Mean shear stress", abs(V) / (p.hw * p.tw))
    psi = step("ψ", NONE, "Stress ratio across the web", EN1993.at("Table 4.1"), maximum((z - p.hw) / z, -3))
    k_sigma = web_buckling_factor(psi)
    k_tau = eurocodes.shear_coefficient.named(source=EN1993.at("A.3"))(p.a, p.hw)
    euler = step("σ_E", MPA, "Euler stress of the web", clause, quantity(190_000, MPA) * (p.tw / p.hw) ** 2)
    index = sqrt((sigma / (k_sigma * euler)) ** 2 + (1.1 * tau / (k_tau * euler)) ** 2)
    index = step("B", NONE, "Combined ratio of stress to buckling stress", clause, index)
    U_B = step("U_B", NONE, "Web breathing", clause, index / 1.1)
    checks = [
        Check("web breathing", U_B, index, 1.1, applies=~exempt, missing=~loads, needs="V_ser and M_ser"),
        Check("breathing slenderness", U_s, p.hw / p.tw, limit, applies=exempt, rule=True),
    ]
    section("Check")
    return shared.verdict_if_checked(limit, checks, exempt | loads)


FUNCTIONS = (
    Function(
        "AASHTO_VCR",
        "Shear buckling resistance of a web by AASHTO LRFD, in kN, with no φ: the limit on the shear during "
        "construction (6.10.3.3) and on the permanent plus Fatigue I shear (6.10.5.3).",
        aashto,
        ("V_cr",),
        AASHTO,
        Example((None, 69, 0.5, 16, 1, 50, 50, None, "units=US"), 239, "NSBA Design Example 1", 0.01),
    ),
    Function(
        "EN1993_BREATHING",
        "Utilisation for web breathing under the frequent shear V and moment M, by EN 1993-2 7.4(3). 1 is the "
        "limit. It is worked out even for a web so stocky that 7.4(2) asks for no check.",
        en1993,
        ("U_B",),
        EN1993_2,
        Example(
            (500, 0, 2000, 2000, 10, 500, 30, 355, 355), 25 / (9.34 * 4.75), "7.4(3) in closed form", 1e-9
        ),
        arguments=("V_ser", "M_ser", *PANEL_ARGUMENTS),
        asked={"V_ser": "V", "M_ser": "M"},
    ),
)
AASHTO_METHOD = Method(
    "aashto-service",
    "AASHTO LRFD 6.10.3 to 6.10.5",
    aashto,
    (AASHTO,),
    None,
    (
        "V_con is factored for construction, and acts on the steel alone. V_fat is the unfactored permanent "
        "shear plus that of the Fatigue I combination. Longitudinal stiffeners add no strength in shear.",
        "M_ser is the Service II moment on the steel alone, and b_f and t_f are those of the compression flange.",
        common.RESTATED,
    ),
    ("bending during construction", "fatigue of details"),
    sample={"SI": {"V_con": 150, "V_fat": 180}, "US": {"V_con": 35, "V_fat": 40}},
)
EN1993_METHOD = Method(
    "en1993-service",
    "EN 1993-2 7.4",
    en1993,
    (EN1993_2, EN1993),
    None,
    (
        "V_ser and M_ser are the greatest in the panel under the frequent combination (R), and act together "
        "on the gross steel section. b_f and t_f are those of the compression flange.",
        "The web's edges are hinged, and longitudinal stiffeners are ignored.",
        common.RESTATED,
    ),
    ("other limits in service", "fatigue of details"),
    sample={"SI": {"V_ser": 200, "M_ser": 500}, "US": {"V_ser": 45, "M_ser": 350}},
)
