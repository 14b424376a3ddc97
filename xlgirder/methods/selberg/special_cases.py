"""The earlier methods that Selberg derives: corrected Basler, Rockey and Škaloud, and Wagner."""

from xlgirder.calc import (
    KN,
    KNM,
    MPA,
    NONE,
    Check,
    Input,
    Value,
    Verdict,
    band,
    hinges,
    minimum,
    pi,
    section,
    sin,
    step,
    use,
    verdict,
    warn,
)
from xlgirder.methods.cardiff.shear import flange_moments
from xlgirder.methods.common import basics
from xlgirder.methods.common.panel import (
    FLANGE,
    GAMMA_M,
    NU,
    V_ED,
    Panel,
    panel,
    tension_flange,
)
from xlgirder.methods.common.ranges import warn_outside_usual_panels
from xlgirder.methods.common.sources import SELBERG
from xlgirder.methods.massonnet.interaction import paired, paired_checks
from xlgirder.methods.selberg import equations as eq

KAPPA = Input(
    "kappa",
    "κ",
    "Ratio of the limit of proportionality to the yield stress, in shear",
    low=0.3,
    high=0.9,
    default=0.5,
)


def _buckling(p: Panel) -> tuple[Value, Value]:
    """Return the aspect ratio a/hw and the whole panel's shear buckling stress τc, reduced for yielding."""
    section("Buckling of the web")
    alpha = basics.aspect_ratio(p.a, p.hw)
    k = basics.shear_coefficient.named(source=SELBERG.eq("2a"))(alpha, 5.34)
    tau_cE = basics.critical_stress.named("τ_cE", source=SELBERG.eq("2a"))(k, p.E, use(NU), p.hw, p.tw)
    warn_outside_usual_panels(p, alpha)
    return alpha, eq.reduced_stress(tau_cE, basics.shear_yield_stress(p.fyw), use(KAPPA))


def _weaker_flange(p: Panel) -> Value:
    weaker = minimum(*flange_moments(p, tension_flange()))
    return step("M_pf", KNM, "Plastic moment of the weaker flange", "See assumptions", weaker)


def corrected_basler() -> Verdict:
    """Add the steps of Basler's method with Selberg's correction of its equilibrium, and return its verdict."""
    p = panel(for_moment=FLANGE)
    alpha, tau_c = _buckling(p)
    section("Tension field")
    phi = eq.field_angle.named(source=SELBERG.eq(6))(alpha)
    sigma_d = eq.field_stress(tau_c, p.fyw, phi)
    band(phi, when=sigma_d > 0)
    return paired(p, eq.ultimate_shear.named(source=SELBERG.eq(9))(sigma_d, tau_c, phi, p.hw, p.tw))


def rockey_skaloud() -> Verdict:
    """Add the steps of Rockey and Škaloud's tension band along the panel's diagonal, and return its verdict."""
    p = panel()
    _, tau_c = _buckling(p)
    section("Tension field")
    M_pf = _weaker_flange(p)
    phi = basics.diagonal_angle.named("φ", "Angle of the tension field, along the diagonal")(p.a, p.hw)
    sigma_d = eq.field_stress(tau_c, p.fyw, phi)
    x = eq.hinge_position(M_pf, sigma_d * sin(phi) ** 2, p.a, p.tw)
    c = eq.anchored_length(x, p.a)
    hinges(x, x, when=sigma_d > 0)
    band(phi, c, c, when=sigma_d > 0)
    return paired(p, eq.diagonal_shear(sigma_d, tau_c, phi, c, p.a, p.hw, p.tw))


def _rigid_flange_moment(sigma_d: Value, p: Panel) -> Value:
    """Return the plastic moment that a flange needs to anchor a tension field of stress `sigma_d`, at 45°, over the
    panel's whole length (Selberg's eq 23).
    """
    return sigma_d * p.tw * p.a**2 / 32


def wagner() -> Verdict:
    """Return the verdict by Wagner's complete tension field.

    The verdict also checks the weaker flange in bending under the field's pull, since few real flanges can anchor
    a field over their whole length.
    """
    p = panel()
    section("Complete tension field")
    V_ult = step("V_ult", KN, "Ultimate shear, rigid flanges", SELBERG.eq(21, 22), p.fyw * p.tw * p.hw / 2)
    M_pf = _weaker_flange(p)
    M_rigid = step(
        "M_rigid",
        KNM,
        "Plastic moment that a flange needs to anchor the whole field",
        SELBERG.eq(23),
        _rigid_flange_moment(p.fyw, p),
    )
    warn(
        "Web slenderness",
        p.hw / p.tw < 400,
        "hw/tw = {0} is below 400. Wagner's field is the limit for a very thin web between rigid flanges.",
        p.hw / p.tw,
    )
    warn(
        "Flanges",
        M_pf < M_rigid,
        "The flanges cannot anchor Wagner's field: their plastic moment is {0}, and the field needs {1}.",
        M_pf,
        M_rigid,
    )

    band(pi / 4, p.a, p.a)
    section("Flanges")
    shear = use(GAMMA_M) * abs(use(V_ED))
    sigma_d = step(
        "σ_d", MPA, "Stress in the field under γ_m·V_Ed", SELBERG.eq(21), 2 * shear / (p.tw * p.hw)
    )
    U_f = step(
        "U_f",
        NONE,
        "Utilisation of the flange in bending",
        SELBERG.eq(23),
        _rigid_flange_moment(sigma_d, p) / M_pf,
    )
    checks = paired_checks(p, V_ult)
    # Programs may read the step U, but it is not printed, since it repeats U_V.
    section("Web", when=False)
    step("U", NONE, "Utilisation of the web", SELBERG.eq(22), checks[0].ratio)
    return verdict(V_ult, [*checks, Check("flange bending", U_f)], basics.loaded(), symbol="U_max")
