"""The Cardiff methods and worksheet functions."""

from xlgirder.calc import PANEL_ARGUMENTS, Example, Function, Method
from xlgirder.methods.cardiff import general_check
from xlgirder.methods.cardiff.coefficients import coefficients
from xlgirder.methods.cardiff.lateral import UNBRACED
from xlgirder.methods.cardiff.procedure import procedure
from xlgirder.methods.common.basics import BEYOND_THE_PLATES
from xlgirder.methods.common.sources import EVANS

#: A panel whose results are known from a separate calculation.
WORKED_PANEL = (1500, 1000, 6, 300, 20, 355, 355)
WORKED = "Separate calculation from Evans' equations"

VULT = Function(
    "CARDIFF_VULT",
    "Ultimate shear of a web panel without bending, by the Cardiff method, in kN. No safety factor.",
    procedure,
    ("V_ult",),
    EVANS,
    Example(WORKED_PANEL, 745.7, WORKED, 1e-4),
    defaults={"theta": "max"},
)
UTILISATION = Function(
    "CARDIFF_UTILISATION",
    "Utilisation under shear and moment growing in proportion, by the Cardiff design procedure. "
    "1 is collapse: there is no safety factor unless the option gamma_m is given.",
    procedure,
    ("U",),
    EVANS,
    Example((262.8, 1218.9, *WORKED_PANEL), 0.5, f"Half the loads at point B. {WORKED}", 2e-4),
    arguments=("V_Ed", "M_Ed", *PANEL_ARGUMENTS),
    asked={"V_Ed": "V", "M_Ed": "M"},
    defaults={"gamma_m": 1.0},
)
MULT = Function(
    "CARDIFF_MULT",
    "Ultimate moment of a girder without shear (point D), by Basler and Thürlimann as the Cardiff method "
    "uses it, in kNm. No safety factor.",
    procedure,
    ("M_u",),
    EVANS,
    Example(WORKED_PANEL, 2437.8, WORKED, 1e-4),
)
COEFFICIENTS = Function(
    "CARDIFF_COEFFICIENTS",
    "The coefficients of the Cardiff design procedure, as the row {A, B, C, D} of Evans' Tables 2 to 5. "
    "tau_ratio is used as given, without the reduction of eq 25.",
    coefficients,
    ("A", "B", "C", "D"),
    EVANS,
    Example((0.3, 1.4), 2.461, "Evans' Table 3", at=(0, 1)),
    arguments=("tau_ratio", "aspect"),
)
COMBINED = Function(
    "CARDIFF_VULT_COMBINED",
    "Ultimate shear of a web panel at a given M/V at mid-panel, by the Cardiff general solution, in kN. "
    "CARDIFF_COMBINED_MODE says whether bending governs. No safety factor.",
    general_check.at_ratio,
    ("V_ult",),
    EVANS,
    Example((1.5, *WORKED_PANEL), 708.2, WORKED, 1e-4),
    arguments=("m_over_v", *PANEL_ARGUMENTS),
)
COMBINED_MODE = Function(
    "CARDIFF_COMBINED_MODE",
    'What governs CARDIFF_VULT_COMBINED: "shear", "shear and bending" or "bending".',
    general_check.at_ratio,
    ("mode",),
    EVANS,
    Example((5, *WORKED_PANEL), "bending", WORKED),
    arguments=COMBINED.arguments,
)
_ASSUMPTIONS = (
    "The transverse stiffeners stay straight, and a neighbouring panel or an end post anchors the tension "
    "field. Longitudinal stiffeners, if any, stay straight up to collapse.",
    "V_Ed and M_Ed are the greatest in the panel and grow in proportion. Their signs are ignored: "
    "b_f and t_f must be those of the flange in compression.",
    "The web is simply supported at its edges. The flanges can form plastic hinges. " + UNBRACED,
    "Bending properties treat each flange as a flat plate on the edge of the web.",
    "This is a research method, not a design code. The partial factor is the designer's choice.",
)
CARDIFF = Method(
    "cardiff",
    "Cardiff tension field method",
    procedure,
    (EVANS,),
    VULT,
    (
        *_ASSUMPTIONS,
        "By default this sheet sets the tension field at the design angle, two thirds of the diagonal's slope. The "
        "worksheet function CARDIFF_VULT takes the angle of greatest strength by default, so its ultimate shear is "
        "usually higher. With the same angle the two agree.",
        "The verdict comes from the paper's design procedure. Its general solution, shown for comparison, finds its "
        "own angle and leaves out the shear within deep flanges. On the diagram, the moment starts to reduce the "
        "shear at S', C is at the flanges' plastic moment, and B is at the ultimate moment.",
    ),
    BEYOND_THE_PLATES,
)
GENERAL = Method(
    "cardiff-general",
    "Cardiff general solution",
    general_check.check,
    (EVANS,),
    None,
    (
        *_ASSUMPTIONS,
        "The shear is uniform along the panel, so the moment at mid-panel is M_Ed − V_Ed·a/2, or zero if "
        "that is negative.",
        "Compression is positive in the web. Z and Y are the hinges of the tension flange, and W and X those "
        "of the compression flange. O is the middle of the cut from W to Y.",
        "The upper and lower limits set by bending are xlgirder's addition to the paper's section 4. They come "
        "from the paper's eqs 9 and 30.",
    ),
    BEYOND_THE_PLATES,
    compared=False,
)

METHODS = (CARDIFF, GENERAL)
FUNCTIONS = (VULT, UTILISATION, COMBINED, COMBINED_MODE, MULT, COEFFICIENTS)
