"""Shear buckling coefficients for four kinds of edge: Mai, eqs 5 to 9."""

from dataclasses import replace

from xlgirder.calc import NONE, OTHERWISE, Input, Value, choice, equation, given, piecewise, refuse, step, use
from xlgirder.methods.common import aashto_forms, basics
from xlgirder.methods.common.panel import BF, FYF, FYW, HW, MODULUS, NU, TF, TW, A, Panel, check_web
from xlgirder.methods.common.sources import MAI

EDGES = choice("edges", "Restraint of the web by the flanges", "simple", "fixed", "lee", "vincent")
_ASPECT = Input("aspect", "α", "Aspect ratio of the panel, a/hw", low=0.05, high=1000)
_FOR_LEE = "not needed, except for lee"
_RATIO = Input(
    "tf_over_tw", "t_f/t_w", "Flange thickness over web thickness", low=0.01, high=1000, blank=_FOR_LEE
)
_TF = replace(TF, title="Thickness of the thinner flange", blank=_FOR_LEE)


@equation("k_sf", NONE, "Shear buckling coefficient, fixed at the flanges", MAI.eq(9))
def fixed_coefficient(alpha: Value) -> Value:
    """Return the shear buckling coefficient of a web that is fixed at the flanges, where `alpha` is a/hw.

    Eq 9 prints the constant as 8.89, but the paper's own Tables 6 and 7 need 8.98.
    """
    return piecewise(
        ("long panel", alpha >= 1, 8.98 + 5.61 / alpha**2 - 1.99 / alpha**3),
        ("short panel", OTHERWISE, 5.34 / alpha**2 + 2.31 / alpha - 3.44 + 8.39 * alpha),
    )


@equation("k", NONE, "Shear buckling coefficient, after Lee", MAI.eq(7))
def lee_coefficient(k_ss: Value, k_sf: Value, ratio: Value) -> Value:
    """Return Lee's shear buckling coefficient, where `ratio` is tf/tw.

    It lies between the simply supported coefficient k_ss and the fixed coefficient k_sf. The equation ends at a
    ratio of 1/2, and k_ss is used below that.
    """
    return piecewise(
        ("thick flange", ratio >= 2, k_ss + 4 / 5 * (k_sf - k_ss)),
        ("thin flange", ratio >= 0.5, k_ss + 4 / 5 * (k_sf - k_ss) * (1 - 2 / 3 * (2 - ratio))),
        ("no restraint", OTHERWISE, k_ss),
    )


def edge_coefficients(alpha: Value) -> tuple[Value, Value]:
    """Return the shear buckling coefficients k_ss (simply supported) and k_sf (fixed at the flanges), and add their
    steps.
    """
    return basics.shear_coefficient.named("k_ss", source=MAI.eq(8))(alpha, 5.34), fixed_coefficient(alpha)


def _chosen_coefficient(alpha: Value, thickness: Input, ratio: Value) -> Value:
    edges = use(EDGES)
    refuse(
        (edges == "lee") & ~given(use(thickness)),
        f"Lee's coefficient depends on the flange's thickness, but {thickness.name} is blank. Give it, or choose "
        "another value of edges.",
    )
    k_ss, k_sf = edge_coefficients(alpha)
    k = piecewise(
        ("simply supported", edges == "simple", k_ss),
        ("fixed at the flanges", edges == "fixed", k_sf),
        ("Vincent", edges == "vincent", aashto_forms.vincent_coefficient.plain(alpha)),
        ("Lee", OTHERWISE, lee_coefficient.plain(k_ss, k_sf, ratio)),
    )
    return step("k", NONE, "Shear buckling coefficient", MAI.eq(5, 7, 8, 9), k)


def coefficient() -> None:
    """Add the steps of SHEAR_BUCKLING_K: the shear buckling coefficient for the chosen edge restraint."""
    _chosen_coefficient(use(_ASPECT), _RATIO, use(_RATIO))


def critical_stress() -> None:
    """Add the steps of SHEAR_CRITICAL_STRESS: the elastic buckling stress in shear for the chosen edge restraint."""
    p = Panel(*map(use, (A, HW, TW, BF, _TF, FYW, FYF, MODULUS)))
    check_web(p.hw, p.tw)
    k = _chosen_coefficient(basics.aspect_ratio(p.a, p.hw), _TF, p.tf / p.tw)
    basics.critical_stress.named(source=MAI.eq(6))(k, p.E, use(NU), p.hw, p.tw)
