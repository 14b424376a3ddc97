"""The columns of a schedule of panels, and the other headers that are accepted for each column."""

from dataclasses import replace
from functools import cache
from itertools import product

from xlgirder.calc import Input
from xlgirder.calc.entries import Entry
from xlgirder.calc.units import System
from xlgirder.methods import registry
from xlgirder.tables.headers import Column, Vocabulary

TITLES = ("project", "job", "element", "made_by", "checked_by", "date", "revision")

#: Loads that no method checks.
UNCHECKED = ("N_Ed", "T_Ed")
#: The columns that give a shear or a moment, the method's own input first.
SHEARS = ("V_Ed", "V_max", "V_min")
MOMENTS = ("M_Ed", "M_max", "M_min", "M_sag", "M_hog")
#: A flange's width, thickness and yield stress. Each may be given for the top or the bottom, as bf_top and bf_bot.
FLANGE = ("bf", "tf", "fyf")
#: Columns that give plates as text.
PLATE_TEXTS = ("section", "web", "flange", "top_flange", "bottom_flange")

_ALIASES = {
    "id": "mark, panel id, panel mark, panel ref, panel no, panel, ref, name, label, reference, member, girder",
    "case": "load case, LC, combination, load combination, combo",
    "units": "unit system",
    "grade": "steel grade, steel",
    "web_grade": "grade web, web steel grade",
    "flange_grade": "grade flange, flange steel grade",
    "fy": "yield, yield stress, yield strength",
    "a": "panel length, stiffener spacing, stiffener centres, stiffener centers, stiffener pitch, "
    "spacing of stiffeners, transverse stiffener spacing",
    "hw": "web depth, web height, depth of web, clear web depth, dw, web d, web h, h web, d web",
    "tw": "web thickness, web thk, thickness of web, web t, t web",
    "bf": "flange width, flange breadth, width of flange, compression flange width, bfc, flange b",
    "tf": "flange thickness, flange thk, thickness of flange, compression flange thickness, tfc, flange t",
    "fyw": "web yield, web yield stress, web yield strength, web fy, fy web, pyw, sigma yw",
    "fyf": "flange yield, flange yield stress, flange yield strength, flange fy, fy flange, pyf, sigma yf",
    "V_Ed": "V, Vu, VSd, Vd, V*, Vz Ed, shear, shear force, design shear, design shear force",
    "M_Ed": "M, Mu, MSd, Md, M*, My Ed, moment, bending moment, design moment, design bending moment",
    "E": "modulus, Young's modulus, elastic modulus, modulus of elasticity",
    "nu": "Poisson, Poisson's ratio",
    "gamma_m": "partial factor",
    "panel": "panel type",
    "bf_t": "tension flange width, tension flange b",
    "tf_t": "tension flange thickness, tension flange t",
    "bt": "stiffener width, stiffener outstand",
    "tp": "stiffener thickness",
    "overall_depth": "total depth, overall height, total height, depth overall, o/a depth",
    "section": "section size, size, profile, designation, plates, plate sizes",
    "web": "web plate, web size, web PL",
    "flange": "flange plate, flange plates, flange size, flange PL",
    "top_flange": "top flange plate, top flange size, top flg, upper flange",
    "bottom_flange": "bottom flange plate, bottom flange size, bot flange, btm flange, bot flg, lower flange",
    "Lb": "unbraced length, unrestrained length, laterally unbraced length, brace spacing, bracing spacing, "
    "restraint spacing, lateral restraint spacing, cross-frame spacing, L LT, L LTB, Lcr LT",
    "Cb": "moment gradient factor, moment gradient modifier",
    "C1": "C1 factor",
    "alloy": "aluminium alloy, aluminum alloy, alloy and temper, alloy temper",
    "project": "project name, project title",
    "job": "job number, job no, job ref, project number, project no",
    "made_by": "by, designer, designed by, prepared by, author",
    "checked_by": "checker, checked",
    "revision": "rev",
}
_LEVELS = {"top": "top, upper, sup", "bot": "bot, bottom, btm, bott, lower, inf"}
_FLANGE_WORDS = {
    "bf": "bf, b, width, flange width, flange breadth, flange b, flange bf, flg width",
    "tf": "tf, t, thickness, thk, flange thickness, flange thk, flange t, flange tf, flg thk",
    "fyf": "fyf, fy, yield, flange yield, flange yield stress, flange fy, flange fyf, flange grade",
}
_SHORT = {
    "bf_top": ("btf",),
    "tf_top": ("ttf",),
    "bf_bot": ("bf_b", "bbf"),
    "tf_bot": ("tf_b", "tbf"),
    "fyf_bot": ("fyf_b",),
}
_LOAD_WORDS = {
    "V": "V, VEd, Vu, Vd, Vz, shear, shear force",
    "M": "M, MEd, Mu, Md, My, moment, bending moment",
}
_ENDS = {
    "V_max": "max, maximum, pos",
    "V_min": "min, minimum, neg",
    "M_max": "max, maximum",
    "M_min": "min, minimum",
    "M_sag": "sag, sagging, pos, positive",
    "M_hog": "hog, hogging, neg, negative",
}
#: For each column that is not a method's input, the input that has the same unit and usual range.
_LIKE = {
    "fy": "fyw",
    **dict.fromkeys((*SHEARS[1:], "N_Ed"), "V_Ed"),
    **dict.fromkeys((*MOMENTS[1:], "T_Ed"), "M_Ed"),
    **{f"{name}_{level}": name for name in FLANGE for level in _LEVELS},
    **dict.fromkeys(("overall_depth", "section", "web"), "hw"),
    **dict.fromkeys(("flange", "top_flange", "bottom_flange"), "bf"),
}
#: Where the greatest value of a real schedule lies, in mm, MPa, kN and kNm.
_USUAL = {
    "a": (150, 30_000),
    "hw": (150, 6_000),
    "tw": (2, 80),
    **dict.fromkeys(("bf", "bf_t"), (50, 2_500)),
    **dict.fromkeys(("tf", "tf_t"), (3, 160)),
    **dict.fromkeys(("fyw", "fyf", "fyf_t"), (100, 1_000)),
    "V_Ed": (10, 50_000),
    "M_Ed": (10, 200_000),
}
_TYPICAL = ("a", "hw", "tw", "bf", "tf", "fy", "V_Ed", "M_Ed")
#: What a column headed Panel may hold if it is the option, rightly spelt or not.
_PLACES = ("end", "interior", "internal", "inner", "intermediate", "exterior", "external", "outer")


def _either_order(names: str, qualifiers: str) -> list[str]:
    pairs = product(names.split(", "), qualifiers.split(", "))
    return [" ".join(words) for pair in pairs for words in (pair, pair[::-1])]


def _aliases(name: str) -> list[str]:
    stem, _, end = name.partition("_")
    if name in _ENDS:
        return _either_order(_LOAD_WORDS[stem], _ENDS[name])
    if name in ("V_Ed", "M_Ed"):
        return [
            *_ALIASES[name].split(", "),
            *_either_order(_LOAD_WORDS[stem], "ULS, factored, LRFD, ELU, GZT"),
        ]
    if stem in FLANGE and end in _LEVELS:
        return [*_SHORT.get(name, ()), *_either_order(_FLANGE_WORDS[stem], _LEVELS[end])]
    return _ALIASES[name].split(", ") if name in _ALIASES else []


@cache
def inputs() -> dict[str, Input]:
    """Return a dict from name to declaration for every input of every method, such as hw or V_Ed.

    Where several methods have an input of the same name, a declaration that takes a number is preferred.
    """
    found: dict[str, Input] = {}
    for method in (registry.find(registry.DEFAULT), *registry.methods().values()):
        for name, declared in method.inputs.items():
            if name not in found or (declared.numeric and not found[name].numeric):
                found[name] = declared
    return found


@cache
def columns() -> dict[str, Column]:
    """Return a dict from name to `Column` for every column that a schedule may have."""
    texts = ("id", "case", "method", "units", "options", "grade", "web_grade", "flange_grade", *TITLES)
    labels = ("id", "case", *TITLES)
    found = {name: Column(name, aliases=_aliases(name), is_label=name in labels) for name in texts}
    for name, like in ({name: name for name in inputs()} | _LIKE).items():
        declared, column = inputs()[like], Column(name, aliases=_aliases(name), typical=name in _TYPICAL)
        if declared.numeric:
            column = replace(
                column,
                unit=declared.unit.si,
                us_unit=declared.unit.us,
                usual=_USUAL.get(like, (declared.low, declared.high)),
                spares=next((loads[:3] for loads in (SHEARS, MOMENTS) if name in loads), ()),
                text_of_sizes=name in PLATE_TEXTS,
            )
        found.setdefault(name, column)
    found["panel"] = replace(found["panel"], words=_PLACES, otherwise=found["id"])
    found["flanges"] = replace(found["flanges"], words=inputs()["flanges"].choices, otherwise=found["flange"])
    return found


@cache
def vocabulary() -> Vocabulary:
    """Return the `Vocabulary` that recognises the headers of a schedule's columns."""
    return Vocabulary(list(columns().values()))


def convert(name: str, value: Entry, source: System, target: System) -> Entry:
    """Return the value of the input `name` converted from the system of units `source` to `target`.

    Text, blanks and the values of other columns are returned unchanged.
    """
    if source == target or not isinstance(value, float) or name not in inputs():
        return value
    unit = inputs()[name].unit
    return float(f"{value * unit.factor(source) / unit.factor(target):.15g}")
