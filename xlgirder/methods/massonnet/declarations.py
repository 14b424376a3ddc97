"""The methods and worksheet functions from Massonnet's paper."""

from math import sqrt

from xlgirder.calc import PANEL_ARGUMENTS, Example, Function, Method
from xlgirder.methods.cardiff.declarations import WORKED_PANEL
from xlgirder.methods.cardiff.lateral import UNBRACED
from xlgirder.methods.common.basics import BEYOND_THE_PLATES
from xlgirder.methods.common.ranges import ASSUMPTIONS
from xlgirder.methods.common.sources import EVANS, MASSONNET, SELBERG
from xlgirder.methods.massonnet import basler, cooper, service
from xlgirder.methods.massonnet.interaction import PAIRING

_SEPARATE = "Separate calculation from Massonnet's equations"
_BASLER = (
    "The flanges anchor none of the tension field. Selberg shows that Basler's equation gives more strength than "
    "Basler's own model supports. The equation agrees with tests near a/h_w = 1.5, but is often unsafe for square "
    "and shorter panels."
)

BASLER = Function(
    "BASLER_VULT",
    "Ultimate shear of a web panel without bending, by Basler's original equation, in kN. No safety factor.",
    basler.basler,
    ("V_ult",),
    MASSONNET,
    Example(WORKED_PANEL, 742.38, _SEPARATE, 1e-4),
)
COOPER = Function(
    "COOPER_VULT",
    "Ultimate shear of a web panel with longitudinal stiffeners, by Cooper, in kN. Give the deepest sub-panel "
    "as the option h_sub, or flats by y1, long_h and long_t. No safety factor.",
    cooper.procedure,
    ("V_ult",),
    MASSONNET,
    Example((*WORKED_PANEL, None, "h_sub=800"), 843.57, _SEPARATE, 1e-4),
)
FUNCTIONS = (
    BASLER,
    COOPER,
    Function(
        "BASLER_UTILISATION",
        "Utilisation under shear and moment growing in proportion, by Basler's interaction. "
        "1 is collapse: there is no safety factor unless the option gamma_m is given.",
        basler.basler,
        ("U",),
        MASSONNET,
        Example((300, 1164.72, *WORKED_PANEL), 0.5, _SEPARATE, 1e-4),
        arguments=("V_Ed", "M_Ed", *PANEL_ARGUMENTS),
        asked={"V_Ed": "V", "M_Ed": "M"},
        defaults={"gamma_m": 1.0},
    ),
    Function(
        "BASLER_MOMENT",
        "The moment that can act with the shear V, by Basler's interaction, in kNm. No safety factor.",
        basler.moment,
        ("M_V",),
        MASSONNET,
        Example((700, *WORKED_PANEL), 2193.79, _SEPARATE, 1e-4),
        arguments=("V_Ed", *PANEL_ARGUMENTS),
        asked={"V_Ed": "V"},
    ),
    Function(
        "BASLER_SLENDERNESS_LIMIT",
        "The greatest hw/tw at which the web still holds the compression flange, by Basler and Thürlimann.",
        basler.limit,
        ("beta_max",),
        MASSONNET,
        Example((33, 30_000, "units=US"), 360, "Massonnet, below eq 8.1, for mild steel", 0.011),
        arguments=("fyf", "E", "options"),
    ),
    Function(
        "ROCKEY_SERVICE_UTILISATION",
        "Utilisation of a web against linear buckling under service loads. By default it allows 1.5 times the "
        "critical stresses, as Rockey does; the option safety gives other rules. Not a check of strength.",
        service.service,
        ("U",),
        MASSONNET,
        Example((300, 800, *WORKED_PANEL), 0.8204, _SEPARATE, 1e-3),
        arguments=("V", "M", *PANEL_ARGUMENTS),
    ),
    Function(
        "ROCKEY_FLANGE_INERTIA",
        "Rockey's least second moment of area of a flange, about its own horizontal axis, for a web that "
        "carries the shear V beyond buckling, in mm⁴.",
        service.flange_inertia,
        ("I_min",),
        MASSONNET,
        Example(
            (600, *WORKED_PANEL, None, "tau_cr=50"),
            0.00035 * 1500**3 * 6,
            "Massonnet, section 5, at twice the buckling load",
            1e-9,
        ),
        arguments=("V", *PANEL_ARGUMENTS),
    ),
    Function(
        "JUNCTION_STRESS",
        "Elastic equivalent stress in the web where it meets a flange, by von Mises or Tresca, in MPa. "
        "The greater of the two junctions.",
        service.junction,
        ("sigma_c",),
        MASSONNET,
        Example(
            (400, 1000, *WORKED_PANEL),
            sqrt((1e9 * 500) ** 2 + 3 * (4e5 * 6000 * 510 / 6) ** 2) / ((300 * 1040**3 - 294 * 1000**3) / 12),
            "Navier's and Jourawski's formulas",
            1e-9,
        ),
        arguments=("V", "M", *PANEL_ARGUMENTS),
    ),
    Function(
        "BREDT_RIGIDITY",
        "Torsional rigidity G·J of a tubular flange or stiffener by Bredt, in kNm². The walls may have up to "
        "three thicknesses. Distortion of the tube can take off 25%.",
        service.tube,
        ("C",),
        MASSONNET,
        Example((100**2, 400, 5), 210_000 / 2.6 * 100**3 * 5 / 1e9, "A square tube, with J = b³·t", 1e-9),
        arguments=("area", "s1", "t1", "s2", "t2", "s3", "t3", "E", "options"),
    ),
)
METHODS = (
    Method(
        "basler",
        "Basler's tension field method",
        basler.basler,
        (MASSONNET, SELBERG, EVANS),
        BASLER,
        (
            _BASLER,
            "V_Ed and M_Ed are the greatest in the panel and grow in proportion. Their signs are ignored: "
            "b_f and t_f must be those of the flange in compression.",
            "The interaction curve of Massonnet's eq 8.3 is cut at Basler and Thürlimann's ultimate moment. "
            + UNBRACED,
            *ASSUMPTIONS,
        ),
        BEYOND_THE_PLATES,
    ),
    Method(
        "cooper",
        "Cooper's method for stiffened webs",
        cooper.procedure,
        (MASSONNET, SELBERG, EVANS),
        COOPER,
        (
            "Each sub-panel carries its own tension field, by Basler's equation. The longitudinal stiffeners stay "
            "straight up to collapse. That needs at least three times the rigidity that linear buckling theory "
            "asks for.",
            _BASLER,
            PAIRING,
            *ASSUMPTIONS,
        ),
        BEYOND_THE_PLATES,
        sample={"SI": {"h_sub": 800}, "US": {"h_sub": 32}},
        compared=("h_sub", "y1"),
    ),
)
