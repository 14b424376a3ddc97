"""The check of one web panel and its stiffener by AASHTO LRFD, and the worksheet functions for it."""

from xlgirder.calc import PANEL_ARGUMENTS, Example, Function, Method, Verdict, section, verdict
from xlgirder.calc.trace import main_inputs
from xlgirder.methods.codes import american, common, lateral
from xlgirder.methods.codes.aashto import shear
from xlgirder.methods.codes.aashto.flats import longitudinal
from xlgirder.methods.codes.aashto.flexure import flexure
from xlgirder.methods.codes.aashto.source import AASHTO
from xlgirder.methods.common import basics
from xlgirder.methods.common.panel import tension_flange

SECTION = (
    "b_f and t_f are those of the flange in compression. The girder is straight, not tapered and not "
    "composite, and its flanges have no lateral bending. The greater strength of Appendix A6 is not used."
)


def procedure() -> Verdict:
    """Check a web panel by AASHTO LRFD: shear, bending, lateral buckling, proportions and stiffeners."""
    p, tension = common.steel_panel(common.US_MODULUS), tension_flange()
    main_inputs(common.PANEL_KIND, lateral.LB, lateral.CB)
    along = longitudinal(p)
    s = shear.shear(p, tension, along.flats)
    section("Checks of the web")
    strength, limits = basics.shear_alone(s.V_Rd, AASHTO.at("6.10.9.1")), shear.web_limits(p, s, along)
    stiffener = shear.stiffener(p, common.stiffener_plate(p), s, along)
    bending = flexure(p, tension, along)
    lateral.question_length(p)
    american.draw(s.V_Rd, bending)
    common.warn_if_too_strong(p, tension, "AASHTO")
    section("Result")
    unsized = common.unsized_longitudinals(AASHTO.at("6.10.11.3"))
    return verdict(s.V_n, [strength, *bending.checks, *limits, *stiffener, unsized], basics.loaded())


_BRIDGE = (69, 0.5, 16, 1, 50, 50, None)
VN = Function(
    "AASHTO_VN",
    "Nominal shear resistance of a web by AASHTO LRFD 6.10.9, in kN, with no φ. A tension field needs the "
    "option panel=interior.",
    procedure,
    ("V_n",),
    AASHTO,
    Example((87, *_BRIDGE, "units=US"), 390, "NSBA Design Example 1, end panel", 0.01),
)
FUNCTIONS = (
    VN,
    Function(
        "AASHTO_MN",
        "Nominal flexural resistance of a non-composite I-girder by AASHTO LRFD 6.10.8, in kNm, with Rh and Rb and "
        "no φ: the least of both flanges' limits. A blank Lb means fully restrained. Option: Cb.",
        procedure,
        ("M_n",),
        AASHTO,
        Example(
            (240, None, 70, 0.75, 18, 0.875, 50, 50, None, "units=US"),
            6010.6,
            "The program civilpy 0.6.1",
            1e-4,
        ),
        arguments=("Lb", *PANEL_ARGUMENTS),
    ),
    common.stiffener_function(
        "AASHTO_STIFFENER",
        procedure,
        AASHTO,
        Example(
            (300, 5, 0.5, 87, *_BRIDGE, "units=US"), (2 + 69 / 30) / 5, "The least width of 6.10.11.1.2", 1e-9
        ),
    ),
)
METHOD = Method(
    "aashto",
    "AASHTO LRFD",
    procedure,
    (AASHTO,),
    VN,
    (
        "AASHTO LRFD, 9th edition. V_Ed and M_Ed are factored, at the strength limit state. The code's φ_v and "
        "φ_f are the only factors on resistance. No owner's amendments are applied.",
        "Longitudinal flats are continuous, and raise R_b. An interior panel's tension field needs the end panel to "
        "count as stiffened, which is checked only on an end panel that is marked as anchoring it. For the "
        "stiffener's width, b_f is the widest compression flange of the field section.",
        SECTION,
        lateral.AT_MID_DEPTH,
        lateral.RESTRAINTS,
        common.RULES,
        common.RESTATED,
    ),
    ("constructibility", *basics.BEYOND_THE_PANEL),
    sample={"SI": {"tw": 8}, "US": {"tw": 0.3125}},
)
METHODS = (METHOD,)
