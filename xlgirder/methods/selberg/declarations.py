"""The methods and worksheet functions from Selberg's paper."""

from xlgirder.calc import Example, Function, Method
from xlgirder.methods.cardiff.declarations import WORKED_PANEL
from xlgirder.methods.common.basics import BEYOND_THE_PLATES
from xlgirder.methods.common.ranges import ASSUMPTIONS
from xlgirder.methods.common.sources import EVANS, MASSONNET, SELBERG
from xlgirder.methods.massonnet.interaction import PAIRING
from xlgirder.methods.selberg import general, special_cases

_SEPARATE = "Separate calculation from Selberg's equations"
_KAPPA = "κ = 0.5 is Selberg's advice for welded webs. His diagrams use 0.8."
_NO_BENDING = (
    "The flanges' hinges keep their full plastic moment. The girder's bending moment is allowed for only by the "
    "interaction check."
)

VULT = Function(
    "SELBERG_VULT",
    "Ultimate shear of a web panel without bending, by Selberg's method, in kN. No safety factor.",
    general.procedure,
    ("V_ult",),
    SELBERG,
    Example(WORKED_PANEL, 788.32, _SEPARATE, 1e-4),
)
CORRECTED = Function(
    "BASLER_CORRECTED_VULT",
    "Ultimate shear of a web panel by Basler's model as Selberg corrects it, in kN. The flanges anchor nothing. "
    "No safety factor.",
    special_cases.corrected_basler,
    ("V_ult",),
    SELBERG,
    Example(WORKED_PANEL, 570.45, _SEPARATE, 1e-4),
)
ROCKEY_SKALOUD = Function(
    "ROCKEY_SKALOUD_VULT",
    "Ultimate shear of a web panel without bending, by Rockey and Škaloud's diagonal band, in kN. "
    "No safety factor.",
    special_cases.rockey_skaloud,
    ("V_ult",),
    SELBERG,
    Example(WORKED_PANEL, 590.73, _SEPARATE, 1e-4),
)
WAGNER = Function(
    "WAGNER_VULT",
    "Ultimate shear of a very thin web between rigid flanges, by Wagner, in kN. A theoretical limit, far above "
    "the strength of most slender girders. No safety factor.",
    special_cases.wagner,
    ("V_ult",),
    SELBERG,
    Example(WORKED_PANEL, 0.5 * 355 * 6, "Selberg's eq 22", 1e-9),
)

FUNCTIONS = (VULT, CORRECTED, ROCKEY_SKALOUD, WAGNER)
METHODS = (
    Method(
        "selberg",
        "Selberg's tension field method",
        general.procedure,
        (SELBERG, EVANS, MASSONNET),
        VULT,
        (
            "The tension field supports the web along its middle, so that the web buckles as two triangles. "
            "Selberg calls this assumption arbitrary, and supports it by tests.",
            _NO_BENDING,
            _KAPPA,
            PAIRING,
            *ASSUMPTIONS,
        ),
        BEYOND_THE_PLATES,
    ),
    Method(
        "basler-corrected",
        "Basler's method, corrected by Selberg",
        special_cases.corrected_basler,
        (SELBERG, EVANS, MASSONNET),
        CORRECTED,
        (
            "The tension field is anchored on the stiffeners alone, and not on the flanges.",
            _KAPPA,
            PAIRING,
            *ASSUMPTIONS,
        ),
        BEYOND_THE_PLATES,
    ),
    Method(
        "rockey-skaloud",
        "Rockey and Škaloud's diagonal band",
        special_cases.rockey_skaloud,
        (SELBERG, EVANS, MASSONNET),
        ROCKEY_SKALOUD,
        (
            "The band is symmetrical about the panel's diagonal, so both flanges are taken as the weaker one.",
            _NO_BENDING,
            _KAPPA,
            PAIRING,
            *ASSUMPTIONS,
        ),
        BEYOND_THE_PLATES,
    ),
    Method(
        "wagner",
        "Wagner's complete tension field",
        special_cases.wagner,
        (SELBERG, EVANS, MASSONNET),
        WAGNER,
        (
            "The web carries nothing before it buckles, and then a uniform tension at 45°.",
            "V_ult needs rigid flanges. The verdict therefore also checks the weaker flange in bending, "
            "under the pull of the field. That check is an addition to the method.",
            _NO_BENDING,
            PAIRING,
            *ASSUMPTIONS,
        ),
        BEYOND_THE_PLATES,
        sample={
            "SI": {"a": 600, "tw": 2, "tf": 25, "V_Ed": 250},
            "US": {"a": 24, "tw": 0.08, "tf": 1, "V_Ed": 55},
        },
    ),
)
