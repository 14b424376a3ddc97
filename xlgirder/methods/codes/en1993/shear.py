"""Shear buckling resistance: section 5 and Annex A.3. Yielding in shear limits it."""

from xlgirder.calc import (
    KN,
    KNM,
    MM4,
    MPA,
    NONE,
    OTHERWISE,
    Input,
    Value,
    ahead,
    equation,
    given,
    minimum,
    not_above,
    piecewise,
    quantity,
    refuse,
    section,
    sqrt,
    step,
    use,
    warn,
)
from xlgirder.methods.codes import eurocodes
from xlgirder.methods.codes.common import N_SL, NONE_ALONG
from xlgirder.methods.codes.en1993 import flats
from xlgirder.methods.codes.en1993.flats import Counted
from xlgirder.methods.codes.en1993.source import EN1993, GAMMA_M0, epsilon
from xlgirder.methods.common import basics, longitudinals
from xlgirder.methods.common.panel import FYW, H_SUB, V_ED, Flange, Panel
from xlgirder.methods.common.rotated_field import steel_hinge_distance

ETA = Input(
    "eta",
    "η",
    "Shear factor η, a national choice",
    low=1,
    high=1.2,
    default=lambda: piecewise(("", not_above(use(FYW), quantity(460, MPA)), 1.2), ("", OTHERWISE, 1)),
    blank="1.2 up to S460, else 1.0",
)
ISL = Input("Isl", "I_sl", "Longitudinal stiffeners: total inertia", MM4, 1, 1e13, blank=NONE_ALONG)
M_PANEL = Input(
    "M_panel",
    "M_panel",
    "Greatest moment in the panel, if above M_Ed (sign ignored)",
    KNM,
    -1e7,
    1e7,
    blank="M_Ed is the greatest",
)
YIELDING = "EN 1993-1-1 6.2.6 (R)"
_ANNEX = EN1993.at("A.3")


@equation("λ_w", NONE, "Web slenderness", EN1993.at("5.3(3)"))
def slenderness(fyw: Value, tau_cr: Value) -> Value:
    return 0.76 * sqrt(fyw / tau_cr)


@equation("k_τ", NONE, "Shear buckling coefficient", _ANNEX)
def stiffened_coefficient(k: Value, G: Value, along: Value, one_or_two: Value, a: Value, hw: Value) -> Value:
    """Return the shear buckling coefficient of a panel that may have longitudinal stiffeners.

    `k` is the coefficient without them, and `G` their relative rigidity. `along` is true where there are any, and
    `one_or_two` where there are at most two.
    """
    few, many = longitudinals.annex_coefficients(k, G, a, hw)
    result = ahead(
        "more than two stiffeners, or a long panel", along, many, eurocodes.shear_coefficient.plain(a, hw)
    )
    short = along & (given(a) & (one_or_two & ~not_above(3 * hw, a)))
    result = ahead("one or two stiffeners, a/h_w below 3 (R)", short, few, result)
    return ahead("longitudinal stiffeners only", along & ~given(a), k + 2.1 * G ** (1 / 3), result)


def _web_slenderness(p: Panel, c: Counted) -> Value:
    inertia, count, h_sub = use(ISL), use(N_SL), use(H_SUB)
    refuse(
        h_sub > p.hw,
        "h_sub = {0} is more than hw = {1}, the web's depth. Give the depth of one sub-panel.",
        h_sub,
        p.hw,
    )
    refuse(
        ~c.flats.present & ((given(inertia) != given(count)) | (given(inertia) != (h_sub < p.hw))),
        "Longitudinal stiffeners need Isl, n_sl and h_sub together: their total second moment of area, their "
        "number and the deepest sub-panel. Give all three, or none.",
    )
    refuse(
        ~c.flats.present & given(count) & (h_sub * (count + 1) < 0.9 * p.hw),
        "h_sub = {0} is too small for n_sl = {1} longitudinal stiffeners. Give the depth of the deepest sub-panel.",
        h_sub,
        count,
    )
    longitudinals.in_place_of(c.flats, given(inertia) | given(count) | (h_sub < p.hw), ISL, N_SL, H_SUB)
    along, few = given(inertia) | c.any, c.choose(c.number, count) <= 2
    inertia = c.choose(c.number * flats.inertia(p, c), inertia)
    h_sub = c.choose(longitudinals.deepest(c.flats, p.hw), h_sub)
    plain = eurocodes.shear_coefficient.named("k_0", "Buckling coefficient of the plain panel", _ANNEX)(
        p.a, p.hw
    )
    G = piecewise((NONE_ALONG, ~along, 0), ("stiffened", OTHERWISE, inertia / (p.tw**3 * p.hw)))
    k = stiffened_coefficient(
        plain,
        step("G", NONE, "Relative rigidity of the longitudinal stiffeners", _ANNEX, G),
        along,
        few,
        p.a,
        p.hw,
    )
    tau_cr = basics.critical_stress.named(source=EN1993.at("5.3(3), A.1"))(k, p.E, 0.3, p.hw, p.tw)
    part = EN1993.at("5.3(5) (R)")
    k_i = eurocodes.shear_coefficient.named("k_i", "Coefficient of the deepest sub-panel", part)(p.a, h_sub)
    weakest = minimum(tau_cr, basics.critical_stress.plain(k_i, p.E, 0.3, h_sub, p.tw))
    weakest = piecewise((NONE_ALONG, ~along, tau_cr), ("stiffened", OTHERWISE, weakest))
    weakest = step("τ_min", MPA, "Lower buckling stress of panel and sub-panel", part, weakest)
    lam = piecewise(
        (NONE_ALONG, ~along, slenderness.plain(p.fyw, tau_cr)),
        ("longitudinal stiffeners", OTHERWISE, slenderness.plain(p.fyw, weakest)),
    )
    return step("λ_w", NONE, slenderness.label.title, slenderness.label.source, lam)


def _within_yield(p: Panel, s: eurocodes.Shear, V_Rd: Value, stocky: Value) -> tuple[eurocodes.Shear, Value]:
    """Return the parts `s` of the shear resistance and the design resistance `V_Rd`, limited to the web's plastic shear
    resistance with γM0.

    Where the web is `stocky` it does not buckle, so the plastic resistance replaces them.
    """
    V_pl = use(ETA) * p.fyw * p.hw * p.tw / (sqrt(3) * use(GAMMA_M0))
    V_pl = step("V_pl,Rd", KN, "Plastic shear resistance", YIELDING, V_pl)

    def limited(buckling: Value) -> Value:
        return piecewise(("stocky web", stocky, V_pl), ("web can buckle", OTHERWISE, minimum(buckling, V_pl)))

    V_w = step("V_i,Rd", KN, "Web's shear resistance, for the interaction", YIELDING, limited(s.V_w))
    V_c = step("V_c,Rd", KN, "Shear resistance, by buckling and yield", YIELDING, limited(V_Rd))
    return s._replace(V_w=V_w, V_max=limited(s.V_max)), V_c


def shear(
    p: Panel, tension: Flange, gamma: Value, M_f: Value, c: Counted
) -> tuple[eurocodes.Shear, Value, Value]:
    """Add the steps of the shear resistance. Return its parts, the design resistance under M_Ed, and the web's
    slenderness.

    `gamma` is γ_M1, and `M_f` is the design moment that the flanges alone can carry.
    """
    section("Shear buckling")
    lam, eta, flanges = _web_slenderness(p, c), use(ETA), EN1993.at("5.4")
    chi = eurocodes.reduction_factor(p.a, lam, eta, 1.08, 1.37 / (0.7 + lam))
    chi = step("χ_w", NONE, "Shear buckling factor of the web", EN1993.at("Table 5.1"), chi)
    M_pf = eurocodes.hinge_moment(p, tension, lambda flange: 15 * epsilon(flange.fy), flanges)
    distance = steel_hinge_distance(p, M_pf)
    clauses = EN1993.at("5.2"), flanges
    s, V_Rd = eurocodes.resistance(p, chi, eta, M_pf, distance, gamma, M_f, clauses, M_panel=use(M_PANEL))
    web_alone = minimum(s.V_w, p.fyw * p.hw * p.tw / (sqrt(3) * gamma))
    warn(
        "Shear with longitudinal flats",
        c.flats.present & (abs(use(V_ED)) > web_alone),
        "The shear is above {0}, so it relies on the flanges or on hardening. For such shears, collapse analyses of "
        "webs with longitudinal flats were up to 24% below this rule. Check the panel by a collapse analysis "
        "(the method collapse).",
        web_alone,
    )
    s, V_Rd = _within_yield(p, s, V_Rd, lam < 0.83 / eta)
    return s, V_Rd, lam
