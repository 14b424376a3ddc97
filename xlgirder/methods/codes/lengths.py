"""A length between lateral restraints, checked alone by each steel code.

These checks are part of the check of a whole girder, and cannot be chosen as the method of a web panel.
The elastic critical moment comes from a buckling analysis of the whole girder. It is given as `C_cr`, a factor on
the step `M_cr_0`, which is the code's closed form for a uniform moment.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from xlgirder.calc import (
    KNM,
    MM,
    NONE,
    OTHERWISE,
    Input,
    Method,
    Value,
    Verdict,
    main_inputs,
    minimum,
    piecewise,
    section,
    step,
    subject,
    use,
    verdict,
)
from xlgirder.methods.codes import common, gradient, lateral
from xlgirder.methods.codes.aashto import declarations as aashto
from xlgirder.methods.codes.aashto.flats import longitudinal
from xlgirder.methods.codes.aashto.flexure import flexure as aashto_flexure
from xlgirder.methods.codes.aashto.source import AASHTO
from xlgirder.methods.codes.aisc import declarations as aisc
from xlgirder.methods.codes.aisc.flexure import flexure as aisc_flexure
from xlgirder.methods.codes.aisc.source import AISC, DESIGN
from xlgirder.methods.codes.en1993 import declarations as en1993
from xlgirder.methods.codes.en1993.bending import bending
from xlgirder.methods.codes.en1993.flats import counted
from xlgirder.methods.codes.en1993.lateral_buckling import uniform_moment
from xlgirder.methods.codes.en1993.source import FACTORS, GAMMA_M0
from xlgirder.methods.common.panel import Flange, Panel, tension_flange

C_CR = Input("C_cr", "C_cr", "Ratio M_cr/M_cr,0, from the buckling analysis", low=1e-4, high=1e4, default=1)
_ANALYSIS = "Buckling analysis"
_ANALYSED = (
    "C_cr comes from an elastic buckling analysis of the whole girder, with its sections, restraints, moments "
    "and load heights. M_cr is the moment in this section when the girder buckles. C_cr = 1 is a uniform moment "
    "between fork supports."
)
_NEVER_ABOVE = (
    "The critical moment is never taken above M_cr: C_b is at most C_cr. Where C_cr is below 1, C_b is 1 and the "
    "code's curve is entered at the length L_e whose critical moment is M_cr. A moment M_Ed below M_max takes C_b "
    "in that proportion, but not below 1."
)


def _critical(uniform: Value, source: str) -> Value:
    """Return the elastic critical moment for lateral buckling, and add it to the calc sheet.

    It is `uniform`, the critical moment under a uniform moment, times the input C_cr from the whole girder's buckling
    analysis.
    """
    M_0 = step("M_cr,0", KNM, "Critical moment for uniform bending", source, lateral.if_unbraced(uniform))
    return step("M_cr", KNM, "Elastic critical moment, by the analysis", _ANALYSIS, use(C_CR) * M_0)


def _by_analysis(by_code: Callable[[], Value], source: str, uniform: lateral.Uniform) -> tuple[Value, Value]:
    """Return the unbraced length and the moment gradient factor C_b to use in an American code's buckling curve, so
    that the critical moment is never above that of the whole girder's buckling analysis.

    The input C_cr is the analysis's critical moment over that for a uniform moment. If it is below 1, C_b is 1 and the
    length is increased to match. Otherwise the length is Lb, and C_b is the code's own, `by_code()`, but at most C_cr.
    """
    M_cr, C_cr = _critical(uniform.M_cr, source), use(C_CR)
    Cb = piecewise(
        ("analysis gives less than M_cr,0", C_cr < 1, 1),
        ("at most C_cr", OTHERWISE, minimum(by_code(), C_cr)),
    )
    Cb = step("C_b", NONE, "Moment gradient factor", _ANALYSIS, Cb)
    length = piecewise(
        ("analysis gives less than M_cr,0", C_cr < 1, uniform.length_at(M_cr)),
        ("between the restraints", OTHERWISE, use(lateral.LB)),
    )
    return step("L_e", MM, "Effective length", _ANALYSIS, lateral.if_unbraced(length)), Cb


def concluded(found: lateral.Flexure) -> Verdict:
    """Return the verdict on a length between restraints, from its checks of bending and lateral buckling."""
    subject("Length between restraints")
    section("Result")
    return verdict(found.M_b, found.checks, common.bent())


def by_aisc() -> tuple[lateral.Flexure, Panel]:
    """Return AISC's checks and resistances in bending for a length of girder between lateral restraints, and the
    panel's inputs.
    """
    p, tension = common.steel_panel(common.US_MODULUS), tension_flange()
    main_inputs(DESIGN, lateral.LB, C_CR)
    loading = partial(_by_analysis, gradient.by_aisc, AISC.at("F4.2, F5.2"))
    return aisc_flexure(p, tension, loading), p


def _aisc() -> Verdict:
    return concluded(by_aisc()[0])


def _aashto() -> Verdict:
    p, tension = common.steel_panel(common.US_MODULUS), tension_flange()
    main_inputs(lateral.LB, C_CR)
    loading = partial(_by_analysis, gradient.by_aashto, AASHTO.at("6.10.8.2.3"))
    return concluded(aashto_flexure(p, tension, longitudinal(p), loading))


def by_en1993() -> tuple[lateral.Flexure, Flange, Value]:
    """Return three things for a length of girder between lateral restraints by EN 1993: its checks and resistances in
    bending, its effective compression flange, and its elastic critical moment.
    """
    moments = []

    def critical(p: Panel, tension: Flange, Lb: Value) -> Value:
        moments.append(_critical(uniform_moment(p, tension, Lb), "Elastic theory"))
        return moments[0]

    p, tension = common.steel_panel(), tension_flange()
    main_inputs(FACTORS, lateral.LB, C_CR)
    bent = bending(p, tension, use(GAMMA_M0), counted(p))
    return en1993.flexure(p, tension, bent, critical), bent.flange, moments[0]


def _en1993() -> Verdict:
    return concluded(by_en1993()[0])


def _method(code: Method, procedure: Callable[[], Verdict], *assumptions: str) -> Method:
    """Return a method that checks a length between lateral restraints by `procedure`.

    It takes its name, title and sources from `code`, the same design code's method for a web panel.
    """
    assumptions = (*assumptions, common.RULES, common.RESTATED)
    return Method(
        code.name, code.title, procedure, code.sources, None, assumptions, ("shear",), compared=False
    )


#: The check of a length by each code, under the code's name. Its main result is the design buckling moment.
LATERAL = {
    "en1993": replace(_method(en1993.METHOD, _en1993, en1993.SECTION, _ANALYSED), title="EN 1993-1-1"),
    "aisc": _method(aisc.METHOD, _aisc, aisc.SECTION, _ANALYSED, _NEVER_ABOVE),
    "aashto": _method(aashto.METHOD, _aashto, aashto.SECTION, _ANALYSED, _NEVER_ABOVE),
}
