"""A grade's tensile strength and its weld factor β_w, which EN 1993-1-8 needs for a fillet weld."""

import re
from bisect import bisect_left

from xlgirder.calc.units import KSI
from xlgirder.methods.codes.details.fillets import Welded
from xlgirder.schedule.grades import find_grade

#: For each rule of `grades.RULES`: thicknesses in mm, and the fu in MPa up to each. The last holds beyond too.
#: The first is EN 1993-1-1 Table 3.1. The second is EN 10025-2 to -6, as recalled.
_TENSILE: dict[str, tuple[tuple[float, ...], dict[str, tuple[float, ...]]]] = {
    "EN1993": (
        (40,),
        {
            "S235": (360,),
            "S235W": (360, 340),
            "S275": (430, 410),
            "S275N": (390, 370),
            "S275M": (370, 360),
            "S355": (490, 470),
            "S355M": (470, 450),
            "S420": (520,),
            "S420M": (520, 500),
            "S450": (550,),
            "S460": (540,),
            "S460M": (540, 530),
            "S460Q": (570, 550),
        },
    ),
    "EN10025": (
        (40, 63, 80),
        {
            "S235": (360,),
            "S275": (410,),
            "S275N": (370,),
            "S275M": (370, 360, 350),
            "S355": (470,),
            "S355M": (470, 450, 440),
            "S420": (520,),
            "S420M": (520, 500, 480, 470),
            "S450": (550,),
            "S460": (540,),
            "S460M": (540, 530, 510, 500),
            "S460Q": (550,),
        },
    ),
}
#: Every thickness at which a tensile strength may fall.
THICKNESSES = sorted({most for thicknesses, _ in _TENSILE.values() for most in thicknesses})
_ASTM = {"A36": (58 * KSI,), "Gr50": (65 * KSI,), "HPS70W": (85 * KSI,)}
#: EN 1993-1-8 Table 4.1, where it is below 1. An ASTM grade takes that of the nearest in strength.
_BETA_W = {"S235": 0.8, "S275": 0.85, "S355": 0.9, "A36": 0.8, "Gr50": 0.9}
#: The letter of a fine-grained, quenched or weathering steel. The N or M of +N and +M is none of these.
_KIND = re.compile(r"S\d{3}(?:J[R0O2]|K2)?([NMQW])")


def welded(text: str, rule: str, thickness: float) -> Welded:
    """Return the tensile strength in MPa and the weld factor β_w of a plate of the grade `text`.

    `thickness` is in mm, and `rule` is "EN1993" or "EN10025". Raises ValueError for a grade that is not known.
    """
    grade = find_grade(text, rule)
    if not grade:
        raise ValueError(f"{text} is not a known grade")
    kind = _KIND.match(re.sub(r"[\s.-]", "", text.upper()))
    thicknesses, table = _TENSILE[rule]
    strengths = table.get(grade.name + (kind[1] if kind else "")) or (table | _ASTM)[grade.name]
    step = min(bisect_left(thicknesses, round(thickness, 6)), len(strengths) - 1)
    return Welded(strengths[step], _BETA_W.get(grade.name, 1.0))
