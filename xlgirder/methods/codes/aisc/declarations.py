"""The check of one web panel and its stiffener by AISC 360-22, and the worksheet functions for it."""

from xlgirder.calc import PANEL_ARGUMENTS, Example, Function, Method, Verdict, section, verdict
from xlgirder.calc.trace import main_inputs
from xlgirder.methods.codes import american, common, lateral
from xlgirder.methods.codes.aashto.source import AASHTO
from xlgirder.methods.codes.aisc import shear
from xlgirder.methods.codes.aisc.flexure import flexure
from xlgirder.methods.codes.aisc.source import AISC, DESIGN
from xlgirder.methods.common import basics
from xlgirder.methods.common.panel import tension_flange

SECTION = (
    "b_f and t_f are those of the flange in compression. The girder is straight, not tapered and not "
    "composite. A compact web takes F4, which gives about what F2 and F3 do."
)


def procedure() -> Verdict:
    """Check a web panel by AISC 360-22: shear, bending, lateral buckling, proportions and the stiffener."""
    p, tension = common.steel_panel(common.US_MODULUS), tension_flange()
    main_inputs(DESIGN, common.PANEL_KIND, lateral.LB, lateral.CB)
    s = shear.shear(p, tension)
    section("Checks of the web")
    web = [basics.shear_alone(s.V_Rd, AISC.at("G2")), shear.web_limit(p)]
    stiffener = shear.stiffener(p, common.stiffener_plate(p), s)
    bending = flexure(p, tension)
    lateral.question_length(p)
    american.draw(s.V_Rd, bending)
    common.warn_if_too_strong(p, tension, "AISC 360")
    section("Result")
    return verdict(s.V_n, [web[0], *bending.checks, web[1], *stiffener], basics.loaded())


_BOOK = (33, 0.3125, 16, 1.5, 50, 50, None)
VN = Function(
    "AISC_VN",
    "Nominal shear strength of a welded I-girder by AISC 360-22 G2.1 and G2.2, in kN, with no φ or Ω. "
    "A tension field needs the option panel=interior.",
    procedure,
    ("V_n",),
    AISC,
    Example((90, *_BOOK, "units=US; panel=interior"), 206, "AISC Design Example G.8B", 0.01),
)
FUNCTIONS = (
    VN,
    Function(
        "AISC_MN",
        "Nominal flexural strength of a welded I-girder by AISC 360-22 F4 or F5, in kNm, with no φ or Ω: the least "
        "of yielding, local and lateral buckling. A blank Lb means fully restrained. Option: Cb.",
        procedure,
        ("M_n",),
        AISC,
        Example(
            (150, None, 62, 0.5, 14, 2, 50, 50, None, "units=US; Cb=1.25"),
            8760,
            "AISC Design Example F.14",
            0.01,
        ),
        arguments=("Lb", *PANEL_ARGUMENTS),
    ),
    common.stiffener_function(
        "AISC_STIFFENER",
        procedure,
        AISC,
        Example((100, 4, 0.25, 42, *_BOOK, "units=US"), 16 / (0.56 * 580**0.5), "G2.4's limit on b/t", 1e-9),
    ),
)
METHOD = Method(
    "aisc",
    "AISC 360-22",
    procedure,
    (AISC, AASHTO),
    VN,
    (
        "AISC 360-22, for a built-up I-section. V_Ed and M_Ed are the required strengths from LRFD or ASD load "
        "combinations, as chosen among the inputs. The code's φ or Ω is the only factor on resistance.",
        "An end panel takes G2.1. The further strength of G2.3 is not used. A hybrid section takes AASHTO's R_h.",
        SECTION,
        lateral.AT_THE_CENTRE,
        lateral.RESTRAINTS,
        common.RULES,
        common.RESTATED,
    ),
    basics.BEYOND_THE_PANEL,
)
METHODS = (METHOD,)
