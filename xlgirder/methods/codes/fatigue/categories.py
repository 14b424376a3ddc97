"""The welded details of a plate girder that are checked for fatigue, with each code's usual category for them and the
name of the Setup sheet's row that overrides it.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from xlgirder.calc import Input, choice
from xlgirder.calc.units import INCH
from xlgirder.methods.codes.fatigue.by_code import FATIGUE


class Detail(NamedTuple):
    """A welded detail of a plate girder that is checked for fatigue."""

    #: The name of the detail's check, and the name of the Setup row that overrides its category.
    check: str
    setting: str
    #: Its usual category by each code that checks it.
    categories: Mapping[str, float | str]


def _detail(check: str, setting: str, en1993: float, *american: str) -> Detail:
    """Return a welded detail with its fatigue categories by EN 1993, AISC and AASHTO, in that order.

    A code whose category is left out does not check the detail.
    """
    return Detail(check, setting, dict(zip(FATIGUE, (en1993, *american), strict=False)))


FLANGE_WELD = _detail("fatigue along the flange welds", "fatigue_flange_weld", 100.0, "B", "B")
THROAT = _detail("fatigue of the welds in shear", "fatigue_weld_shear", 80.0, "F", "E")
STIFFENER = _detail("fatigue at a stiffener's toe", "fatigue_stiffener", 80.0, "C", "C'")
LONGITUDINAL = _detail("fatigue at a longitudinal's end", "fatigue_longitudinal", 56.0, "E", "E")
SPLICE = _detail("fatigue at a splice", "fatigue_splice", 80.0, "C", "C")
WHEEL_WEB = _detail("fatigue of the web under a wheel", "fatigue_wheel_web", 71.0)
WHEEL_WELD = _detail("fatigue of the welds under a wheel", "fatigue_wheel_weld", 36.0, "F", "E")
#: EN 1993-1-9's category for shear in the web's own metal (R).
WEB_IN_SHEAR = 100.0
TOP_WELD = choice("fatigue_top_weld", "For fatigue, the web's weld to the top flange", "fillets", "butt")


def of_stiffener(code: str, length: float) -> float | str:
    """Return the fatigue category at a transverse stiffener's toe.

    `length` is the stiffener's thickness with its welds, in mm along the girder. Only EN 1993 depends on it.
    """
    if code == "en1993":
        for longest, category in ((50, 80.0), (80, 71.0), (100, 63.0)):
            if length <= longest:
                return category
        return 56.0
    return STIFFENER.categories[code]


def of_longitudinal(code: str, thickness: float) -> float | str:
    """Return a code's fatigue category at the square end of a longitudinal flat stiffener that is `thickness` mm thick.

    The rule has not been confirmed by a second source.
    """
    inches = round(thickness / INCH, 6)
    is_thick = (code == "aisc" and inches > 0.8) or (code == "aashto" and inches >= 1)
    return "E'" if is_thick else LONGITUDINAL.categories[code]


def settings(code: str) -> dict[str, Input]:
    """Return the declarations, by name, of the fatigue options that a girder's Setup sheet takes for a design code.

    They are a category for each welded detail, the code's partial factors or required life, and the kind of weld
    between the web and the top flange.
    """
    inputs = FATIGUE[code].inputs
    details = (FLANGE_WELD, THROAT, STIFFENER, LONGITUDINAL, SPLICE, WHEEL_WEB, WHEEL_WELD)
    found = [
        replace(
            inputs["category"], name=one.setting, title=f"Category for {one.check}", blank="the usual one"
        )
        for one in details
        if code in one.categories
    ]
    found += [inputs[name] for name in ("gamma_mf", "gamma_ff", "fatigue_life") if name in inputs]
    return {one.name: one for one in (*found, TOP_WELD)}
