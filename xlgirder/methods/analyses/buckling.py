"""The calc sheet for linear buckling of a stiffened web (Massonnet, section 4)."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache, reduce
from operator import or_
from typing import TYPE_CHECKING

from xlgirder.calc import (
    KN,
    MPA,
    NONE,
    OTHERWISE,
    Check,
    Label,
    Method,
    Value,
    Verdict,
    equation,
    given,
    minimum,
    pi,
    piecewise,
    refuse,
    section,
    sqrt,
    step,
    use,
    verdict,
    warn,
)
from xlgirder.calc.trace import printed_if
from xlgirder.methods.analyses.plate import (
    SHEET_SIZES,
    Entries,
    load_of,
    pictured,
    plate_of,
    sheet_entries,
    solved,
)
from xlgirder.methods.analyses.stiffeners import LONGITUDINAL, TRANSVERSE, Group, stiffened
from xlgirder.methods.codes.en1993.source import EN1993
from xlgirder.methods.common import basics
from xlgirder.methods.common.longitudinals import LONG_SIDES, refuse_if_hogging
from xlgirder.methods.common.panel import GAMMA_M, M_ED
from xlgirder.methods.common.sources import MASSONNET
from xlgirder.plates.model import LEAST_SPAN, Load, Plate

if TYPE_CHECKING:
    from xlgirder.plates.buckling import Buckling

_SAFETY = replace(GAMMA_M, title="Factor required against buckling and yield", default=1.35)
_RITZ = MASSONNET.eq("4.1")
_HOW = "lowest eigenvalue, by Rayleigh-Ritz"
#: About how long one unstiffened panel takes.
SECONDS = 0.02


@equation("σ_E", MPA, "Euler stress of the whole web", "Plate theory")
def euler_stress(E: Value, nu: Value, hw: Value, tw: Value) -> Value:
    return pi**2 * E / (12 * (1 - nu**2)) * (tw / hw) ** 2


def warn_if_thick(e: Entries) -> None:
    """Add a warning for a panel whose shorter side is under 25 web thicknesses, where thin-plate theory is unsafe."""
    span = minimum(e["a"], e["hw"]) / e["tw"]
    warn(
        "Thickness",
        span < LEAST_SPAN,
        f"The panel's shorter side is only {{0}} web thicknesses. Below {LEAST_SPAN:g}, thin-plate theory "
        "overestimates the buckling load.",
        span,
    )


def _plate(e: Entries) -> Plate:
    return stiffened(plate_of(e, SHEET_SIZES), e)


@lru_cache(maxsize=256)
def _buckle(plate: Plate, load: Load) -> Buckling:
    """Return the elastic buckling of a plate under `load`, with the shear in whichever direction gives the lower
    critical load.

    A calc sheet takes the shear without its sign. The direction matters only with a transverse stiffener.
    """
    from xlgirder.plates.buckling import buckle

    found = buckle(plate, load)
    if plate.transverse and load.tau:
        mirrored = buckle(plate, replace(load, tau=-load.tau))
        return mirrored if mirrored.factor < found.factor * (1 - 1e-6) else found
    return found


def _critical(e: Entries) -> tuple[float, float, float]:
    found = _buckle(_plate(e), load_of(e))
    return found.factor, found.unknowns, found.change * 1e6


def _mode(e: Entries) -> bytes:
    from xlgirder.plates.pictures import mode_picture

    return mode_picture(_plate(e), _buckle(_plate(e), load_of(e)).mode)


def _rigidities(group: Group, e: Entries) -> Value:
    def ratios(values: Entries) -> tuple[float, float, float]:
        web = Plate(*(values[name] for name in ("a", "hw", "tw", "E", "nu")))
        member = group.stiffeners(web, values)[0].member
        return member.gamma, member.delta, member.theta

    own = group.entries()
    present = reduce(or_, (given(own[declared.name]) for declared in group.positions))
    titles = {"γ": "bending, EI/(hw·D)", "δ": "area, A/(hw·tw)", "θ": "torsion, GJ/(hw·D)"}
    return solved(
        ratios,
        {name: e[name] for name in ("a", "hw", "tw", "E", "nu")} | own,
        *(
            Label(
                f"{symbol}_{group.kind[0]}",
                NONE,
                f"{group.kind.capitalize()} stiffener: {title}",
                MASSONNET.at("§4"),
            )
            for symbol, title in titles.items()
        ),
        how="from the plate sizes: see the assumptions",
        seconds=1e-4,
        when=present & (own[group.shape.name] != "rigid"),
    )


def procedure() -> Verdict:
    """Check a web against elastic buckling and yield, and its section against first yield in bending. Return the
    verdict.
    """
    p, e, stresses, sigma_eq, bending = sheet_entries(_SAFETY)
    safety = use(_SAFETY)
    loaded = sigma_eq > 0
    e |= LONGITUDINAL.entries() | TRANSVERSE.entries()
    shape, paired = LONGITUDINAL.shape.name, use(LONG_SIDES) == "pair"
    printed_if(paired, LONG_SIDES)
    refuse(
        paired & (e[shape] != "flat") & (e[shape] != "pair"),
        "Only flat stiffeners can be on both sides of the web. Clear long_sides, or set long_shape to flat.",
    )
    e[shape] = piecewise(("", paired, "pair"), ("", OTHERWISE, e[shape]))
    refuse_if_hogging([e[one.name] for one in LONGITUDINAL.positions], p.hw, use(M_ED))

    positions = (*LONGITUDINAL.positions, *TRANSVERSE.positions)
    section("Stiffeners", when=reduce(or_, (given(e[one.name]) for one in positions)))
    # The analysis takes the rigidities as inputs, so that an edit makes them stale together with its result.
    e |= {group.kind: _rigidities(group, e)[0] for group in (LONGITUDINAL, TRANSVERSE)}

    section("Shear alone")
    sigma_E = euler_stress(p.E, e["nu"], p.hw, p.tw)
    label = Label("τ_cr", MPA, "Elastic shear buckling stress", _RITZ)
    tau_cr = solved(lambda values: _critical(values)[0], e, label, how=_HOW, seconds=SECONDS)
    step("k_τ", NONE, "Shear buckling coefficient", _RITZ, tau_cr / sigma_E)
    lesser = minimum(tau_cr, basics.shear_yield_stress(p.fyw))
    V_ult = step("V_ult", KN, "Shear at buckling or yield, acting alone", "Statics", lesser * p.hw * p.tw)

    section("All the stresses together")
    alpha_cr, _, _ = solved(
        _critical,
        e | stresses._asdict(),
        Label("α_cr", NONE, "Critical load factor", _RITZ),
        Label("n", replace(NONE, decimals=(0, 0)), "Terms in the deflection", "Rayleigh-Ritz"),
        Label("Δ", NONE, "Convergence: last change of α_cr, in millionths", "Rayleigh-Ritz"),
        how=_HOW,
        seconds=SECONDS,
        when=loaded,
    )

    def if_loaded(value: Value) -> Value:
        return piecewise(("loaded", loaded, value), ("no load", OTHERWISE, 0))

    sigma_cr = step(
        "σ_eq,cr", MPA, "Equivalent stress at buckling", "von Mises", if_loaded(alpha_cr * sigma_eq)
    )
    lam = step("λ_p", NONE, "Plate slenderness", "Plate theory", if_loaded(sqrt(p.fyw / sigma_cr)))

    section("Check")
    limit = step("σ_lim", MPA, "Limiting stress", MASSONNET.at("§4"), if_loaded(minimum(sigma_cr, p.fyw)))
    sigma_Rd = step("σ_Rd", MPA, "Design limit", "Partial factor", limit / safety)
    U_b = step(
        "U_b", NONE, "Buckling or yield of the web", MASSONNET.at("§4"), if_loaded(sigma_eq / sigma_Rd)
    )
    check = Check("buckling or yield of the web", U_b, sigma_eq, sigma_Rd)
    warn_if_thick(e)
    warn(
        "Imperfections",
        (lam > 0.5) & (lam < 1.4),
        "At a plate slenderness of {0}, imperfections and yielding can bring the strength below both the "
        "critical and the yield load. Check the panel by a design code as well.",
        lam,
    )
    pictured(
        "Buckled shape under the design stresses, or in shear if there are none",
        _mode,
        e | stresses._asdict(),
    )
    in_flange = bending.counted > U_b * (1 + 1e-9)
    mode = piecewise(
        ("", in_flange, bending.name), ("", lam > 1, "elastic buckling"), ("", OTHERWISE, "yield")
    )
    return verdict(V_ult, [check, bending], loaded, mode)


EDGE_ASSUMPTION = (
    "No edge deflects. Open and tube flanges restrain the long edges by their torsion, carry the edge's direct "
    "stress and cannot twist at the ends. A tube has 75% of Bredt's rigidity, for distortion."
)
METHODS = (
    Method(
        "plate-buckling",
        "linear buckling by Rayleigh-Ritz",
        procedure,
        (MASSONNET, EN1993),
        None,
        (
            "The web is flat and elastic, and the stresses do not vary along it. Post-buckling strength is ignored.",
            EDGE_ASSUMPTION,
            "A stiffener is a line that runs right across the panel and carries the web's stress along it. One "
            "on a single side bends with 20·t_w of web. D is E·t_w³/(12·(1 − ν²)).",
            "The top is the flange that M_Ed compresses. The shear acts in whichever sense is worse.",
            "The Ritz series is extended until a quarter more terms change the critical load by less than 0.01%.",
            "This is an analysis, not a design code. The default factor of 1.35 is the one that Massonnet reports "
            "for German bridges, on service loads.",
        ),
        (
            "collapse, which can come well below the critical load where a stiffened panel buckles like a column",
            "buckling of a stiffener's own plates",
            "lateral buckling",
            *basics.BEYOND_THE_PANEL,
        ),
        materials=("steel", "aluminium"),
        sample={"SI": {"V_Ed": 180, "M_Ed": 400}, "US": {"V_Ed": 42, "M_Ed": 300}},
        compared=False,
    ),
)
