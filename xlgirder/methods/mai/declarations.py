"""The methods and worksheet functions from Mai's paper."""

from xlgirder.calc import PANEL_ARGUMENTS, Example, Function, Method
from xlgirder.methods.common.basics import BEYOND_THE_PLATES
from xlgirder.methods.common.ranges import ASSUMPTIONS
from xlgirder.methods.common.sources import EVANS, MAI, MASSONNET
from xlgirder.methods.mai import buckling, stiffeners, strength
from xlgirder.methods.massonnet.interaction import PAIRING

_G6_T1 = (1905, 1270, 4.9, None, 19.8, 253, None)
_TESTED = "Mai's Table 13, girder G6-T1: the test load over the printed ratio"
#: The girder of Mai's Tables 1 and 2, and of Table 6 at D/tw = 200.
_MODEL = (2032, 2032, 10.16, 610, 30.48, 345, 345)
_RESTRAINT = (
    "The flanges partly fix the edges of the web. The restraint depends on t_f/t_w for the thinner flange."
)

VULT = Function(
    "MAI_VULT",
    "Ultimate shear of a web panel without bending, by Mai's formula, in kN. No safety factor.",
    strength.mai,
    ("V_ult",),
    MAI,
    Example(_G6_T1, 516 / 1.11, _TESTED, 0.01),
)
LEE_YOO = Function(
    "LEE_YOO_VULT",
    "Ultimate shear of a web panel without bending, by Lee and Yoo, in kN. Rd=1 leaves out their reduction "
    "for distortion. Unsafe for long panels. No safety factor.",
    strength.lee_yoo,
    ("V_ult",),
    MAI,
    Example(_G6_T1, 516 / 1.10, _TESTED, 0.01),
)
BASLER_AASHTO = Function(
    "BASLER_AASHTO_VULT",
    "Ultimate shear of a web panel without bending, by AASHTO's form of Basler's equation, in kN. "
    "It has none of the code's conditions, and no safety factor.",
    strength.basler_aashto,
    ("V_ult",),
    MAI,
    Example(_G6_T1, 516 / 1.02, _TESTED, 0.01),
)
FUNCTIONS = (
    VULT,
    LEE_YOO,
    BASLER_AASHTO,
    Function(
        "SHEAR_BUCKLING_K",
        "Shear buckling coefficient of a web panel, referred to its depth: simply supported, fixed at the "
        "flanges, by Lee, or by Vincent.",
        buckling.coefficient,
        ("k",),
        MAI,
        Example((1, "fixed"), 12.6, "Lee, Davidson and Yoo's value for a square panel, by Mai's eq 9", 1e-9),
        arguments=("aspect", "edges", "tf_over_tw"),
    ),
    Function(
        "SHEAR_CRITICAL_STRESS",
        "Elastic shear buckling stress of a web panel, in MPa. The option edges chooses the coefficient. "
        "It is not limited to the yield stress.",
        buckling.critical_stress,
        ("tau_cr",),
        MAI,
        Example((*_MODEL, None, "edges=lee"), 1169.2e3 / (2032 * 10.16), "Mai's Table 6, row 3", 2e-3),
    ),
    Function(
        "MAI_STIFFENER_INERTIA",
        "Least second moment of area of a transverse stiffener, a·tw³·J, in mm⁴. Above hw/tw = 120, Mai found "
        "that such a stiffener does not develop the panel's full strength.",
        stiffeners.inertia,
        ("I_req",),
        MAI,
        Example(_MODEL, 30 * 140**3 / 3 / 25.75, "Mai's Table 1, type V"),
    ),
    Function(
        "MAI_STIFFENER_WIDTH",
        "Greatest width of a flat transverse stiffener, 0.48·tp·√(E/fys), in mm.",
        stiffeners.width,
        ("b_max",),
        MAI,
        Example((10, 336), 120, "Mai's eq 2, with √(E/fys) = 25", 1e-9),
        arguments=("tp", "fys", "E", "options"),
    ),
    Function(
        "MAI_STIFFENER_UTILISATION",
        "A flat stiffener on one side of the web, against Mai's eqs 1 and 2, as the row {inertia, width}. "
        "1 is the limit. Above hw/tw = 120, one that only just passes may not develop the full strength.",
        stiffeners.inertia,
        ("U_I", "U_b"),
        MAI,
        Example((120, 12, *_MODEL), 1 / 6.49, "Mai's Table 1, type III", at=(0, 0)),
        arguments=("bt", "tp", *PANEL_ARGUMENTS),
    ),
)
METHODS = (
    Method(
        "mai",
        "Mai's post-buckling formula",
        strength.mai,
        (MAI, EVANS, MASSONNET),
        VULT,
        (
            _RESTRAINT,
            "The transverse stiffeners are much stiffer than the minimum of Mai's eq 1. With only that minimum, "
            "Mai's square panel with h_w/t_w = 300 reached 88% of the strength by this formula.",
            "Eq 12 is applied unchanged below a/h_w = 1, as in Mai's Table 13.",
            PAIRING,
            *ASSUMPTIONS,
        ),
        BEYOND_THE_PLATES,
    ),
    Method(
        "lee-yoo",
        "Lee and Yoo's formula",
        strength.lee_yoo,
        (MAI, EVANS, MASSONNET),
        LEE_YOO,
        (
            _RESTRAINT,
            "Mai does not print the formula. This form reproduces Mai's Table 13; Lee and Yoo's own paper "
            "was not consulted.",
            PAIRING,
            *ASSUMPTIONS,
        ),
        BEYOND_THE_PLATES,
    ),
    Method(
        "basler-aashto",
        "Basler's equation in AASHTO's form",
        strength.basler_aashto,
        (MAI, EVANS, MASSONNET),
        BASLER_AASHTO,
        (
            "This is the form that Mai's Table 13 uses. It leaves out AASHTO's conditions on end panels, "
            "stiffener spacing and flange area, so it is not a check to that code.",
            PAIRING,
            *ASSUMPTIONS,
        ),
        BEYOND_THE_PLATES,
    ),
)
