"""Höglund's method and worksheet functions."""

from xlgirder.calc import Example, Function, Method
from xlgirder.methods.cardiff.lateral import UNBRACED
from xlgirder.methods.codes.en1999 import softened_web
from xlgirder.methods.codes.en1999.source import EN1999
from xlgirder.methods.common import basics
from xlgirder.methods.common.sources import ALSULAMI, EVANS, MASSONNET
from xlgirder.methods.hoglund.shear import curves, procedure

VULT = Function(
    "HOGLUND_VULT",
    "Ultimate shear of a web panel without bending, by Höglund's rotated stress field, in kN. No safety factor.",
    procedure,
    ("V_ult",),
    ALSULAMI,
    Example(
        (
            669,
            455,
            1.6,
            101,
            9.6,
            283,
            300,
            69500,
            "material=aluminium; end_post=rigid; flange_modulus=elastic",
        ),
        56.3 / 1.09,
        "Alsulami and Elamary, Table II, girder AG1: the test load over the printed ratio",
        0.01,
    ),
)
METHODS = (
    Method(
        "hoglund",
        "Höglund's rotated stress field",
        procedure,
        (ALSULAMI, EVANS, MASSONNET, EN1999),
        VULT,
        (
            "The transverse stiffeners stay straight. A rigid end post must anchor the membrane stresses.",
            "The moment reduces the flanges' shear V_f as in the Eurocodes, to zero once the flanges yield. At a "
            "higher moment, steel is checked by Basler and Thürlimann's ultimate moment and Basler's interaction, "
            "and aluminium by EN 1999-1-1. These checks are xlgirder's addition to Höglund's method. b_f and t_f "
            "must be those of the flange in compression. " + UNBRACED,
            softened_web.PAIRING,
            "Alsulami and Elamary's paper covers only aluminium. For steel, ρ_v and c follow EN 1993-1-5 (divided "
            "by √3 for ρ_v), and η is recalled from Höglund's own work, which was not consulted.",
            "This is a research method, not a design code. The partial factor is the designer's choice.",
        ),
        basics.BEYOND_THE_PLATES,
        materials=("steel", "aluminium"),
    ),
)
FUNCTIONS = (
    VULT,
    Function(
        "HOGLUND_RHO",
        "Höglund's reduction factor ρ for shear buckling. The web carries ρ·fyw·hw·tw, with no √3.",
        curves,
        ("rho_v",),
        ALSULAMI,
        Example((2, "rigid", "aluminium"), 1.32 / 3.66, "Alsulami and Elamary, Table I", 1e-9),
        arguments=("lambda_w", "end_post", "material", "eta"),
    ),
    Function(
        "HOGLUND_RHO_THEORY",
        "The theoretical ρ of a perfect web in a rotated stress field, on the scale of HOGLUND_RHO. Not for design.",
        curves,
        ("rho_th",),
        ALSULAMI,
        Example((10,), 1.32 / 10 / 3**0.5, "Alsulami and Elamary, eq 20, divided by √3", 0.005),
        arguments=("lambda_w",),
    ),
)
