"""The inputs and steps that the plate analyses share, and their conversion to a solver's `Plate` and `Load`."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from xlgirder.calc import (
    KNM,
    MM,
    MPA,
    NONE,
    Check,
    Input,
    Label,
    Value,
    choice,
    equation,
    given,
    maximum,
    minimum,
    picture,
    refuse,
    section,
    solver,
    sqrt,
    step,
    use,
)
from xlgirder.errors import InputError
from xlgirder.methods.common import cross_section, panel
from xlgirder.methods.common.panel import Flange, Panel
from xlgirder.plates import sections
from xlgirder.plates.model import CLAMPED, SIMPLE, Load, Member, Plate

#: Inputs by name: placeholders while a procedure is traced, and one panel's numbers and words in a solver.
Entries = Mapping[str, Any]
T = TypeVar("T")

_ELASTIC = "Elastic, gross section"
_OUTSTAND = "EN 1993-1-5 eq 4.3"
_STRESS = (MPA, -5000, 5000)
SIGMA = Input("sigma", "σ", "Direct stress at the top edge, compression positive", *_STRESS, default=0)
PSI = Input(
    "psi",
    "ψ",
    "Bottom stress over top: 1 is uniform, -1 bending",
    low=-100,
    high=100,
    blank="only if sigma is 0",
)
TAU = Input("tau", "τ", "Shear stress", *_STRESS, default=0)
SIGMA_Z = Input("sigma_z", "σ_z", "Uniform transverse compression", *_STRESS, default=0)

SIGMA_ED = replace(SIGMA, name="sigma_Ed", symbol="σ_Ed", title="Further stress: compression at the top")
PSI_ED = Input("psi_Ed", "ψ_Ed", "Further stress: bottom over top", low=-100, high=100, default=1)
SIGMA_Z_ED = replace(SIGMA_Z, name="sigma_z_Ed", symbol="σ_z,Ed")

_KINDS = ("simple", "clamped", "open", "tube")
FLANGES = choice("flanges", "Rotation of the long edges", *_KINDS)
ENDS = choice("ends", "Rotation of the two ends", *_KINDS)
PLAIN_ENDS = replace(ENDS, choices=_KINDS[:2])
#: Each edge: the option that it follows unless it has its own, and the suffixes that its sizes are sought under.
_EDGES = {
    "top": ("flanges", ("",)),
    "bottom": ("flanges", ("_t", "")),
    "left": ("ends", ("_e",)),
    "right": ("ends", ("_e",)),
}
_SIZE_NAMES = {"bf": "width", "tf": "thickness", "hf": "depth"}
_OWN_EDGES = [choice(edge, f"Rotation of the {edge} edge alone", "same", *_KINDS) for edge in _EDGES]


def size(name: str, title: str, blank: str, symbol: str = "", low: float = 0.25) -> Input:
    """Return the declaration of an optional input that is a length."""
    return Input(name, symbol or name, title, MM, low, 500_000, blank=blank)


_NO_FLANGE = "only for open or tube edges"
BF, TF = replace(panel.BF, blank=_NO_FLANGE), replace(panel.TF, blank=_NO_FLANGE)
HF = size("hf", "Depth of a tube flange of wall tf", "no tube", "h_f")
_OTHER_SIZES = (
    size("bf_t", "Width of the bottom flange", "same as bf"),
    size("tf_t", "Thickness of the bottom flange", "same as tf"),
    size("hf_t", "Outside depth of a bottom tube", "same as hf"),
    size("bf_e", "Overall width of the end stiffeners", _NO_FLANGE),
    size("tf_e", "Thickness of the end stiffeners", _NO_FLANGE),
    size("hf_e", "Outside depth of a tube at the ends", "no tube"),
)


def used(*inputs: Input) -> dict[str, Value]:
    """Declare that the calculation being recorded takes these `inputs`, and return a dict from each input's name to its
    value.
    """
    return {declared.name: use(declared) for declared in inputs}


def web_entries() -> dict[str, Value]:
    """Return a dict from name to value of the inputs for the web's size, elastic constants and edge supports.

    A web that is less than five thicknesses deep is refused.
    """
    web = used(panel.A, panel.HW, panel.TW, panel.MODULUS, panel.NU)
    panel.check_web(web["hw"], web["tw"])
    return web | used(FLANGES, ENDS, *_OWN_EDGES, BF, TF, HF, *_OTHER_SIZES)


def stress_entries() -> dict[str, Value]:
    """Return the inputs for a worksheet function's applied stresses (sigma, psi, tau and sigma_z), by name."""
    return used(SIGMA, PSI, TAU, SIGMA_Z)


def plate_of(e: Entries, standard: tuple[str, ...] = ()) -> Plate:
    """Return the solver's model of the web and its edge restraints, without stiffeners, from one panel's inputs `e`.

    Raises InputError if an edge's flange or end stiffener lacks a size or is thicker than it is wide, or if a size is
    given that no edge uses. `standard` names the sizes that may be given without being used.
    """
    web = Plate(e["a"], e["hw"], e["tw"], e["E"], e["nu"])
    taken = set(standard)

    def measure(name: str, edge: str, kind: str) -> float:
        keys = [name + suffix for suffix in _EDGES[edge][1]]
        for key in keys:
            if is_given(e.get(key, math.nan)):
                taken.add(key)
                return float(e[key])
        raise InputError(
            f"The {edge} edge is set to {kind}, so its member needs a {_SIZE_NAMES[name]}. Give {keys[-1]}."
        )

    def member(edge: str) -> Member:
        kind = e[_EDGES[edge][0]] if e.get(edge, "same") == "same" else e[edge]
        if kind in ("simple", "clamped"):
            return SIMPLE if kind == "simple" else CLAMPED
        bf, tf = measure("bf", edge, kind), measure("tf", edge, kind)
        if tf > bf:
            raise InputError(
                f"The {edge} edge's member is thicker than it is wide. Check its width and thickness."
            )
        if kind == "open":
            return sections.open_flange(web, bf, tf)
        return sections.tube_flange(web, bf, measure("hf", edge, kind), tf)

    plate = replace(
        web, top=member("top"), bottom=member("bottom"), left=member("left"), right=member("right")
    )
    for declared in (BF, TF, HF, *_OTHER_SIZES):
        if declared.name not in taken and is_given(e.get(declared.name, math.nan)):
            option = "ends" if declared.name.endswith("_e") else "flanges"
            kind = "tube" if declared.name.startswith("hf") else "open"
            raise InputError(
                f"{declared.title} ({declared.name}) is given, but no edge uses it. "
                f"Remove it, or set {option}={kind}."
            )
    return plate


def is_given(value: float) -> bool:
    """Return whether a numeric input was filled in. A blank input is NaN."""
    return not math.isnan(value)


def load_of(e: Entries) -> Load:
    """Return the stresses applied to the web, from the inputs `e` of a worksheet function or a calc sheet.

    A calc sheet with no stresses gets a shear of 1 MPa, so that its strength in shear alone can be found.
    """
    if "sigma" in e:
        if e["sigma"] and not is_given(e["psi"]):
            raise InputError(
                "The stress ratio psi is blank. Give 1 for uniform direct stress, -1 for bending, or another ratio."
            )
        return Load(e["sigma"], e["sigma"] * e["psi"] if e["sigma"] else 0.0, e["tau"], e["sigma_z"])
    load = Load(*(e.get(name, 0.0) for name in SheetLoad._fields))
    return load if load.size else Load(tau=1.0)


def _by_name(function: Callable[[Entries], T], entries: Entries) -> Callable[..., T]:
    names = tuple(entries)
    return lambda *values: function(dict(zip(names, values, strict=True)))


def solved(
    function: Callable[[Entries], float | Sequence[float]],
    entries: Entries,
    *labels: Label,
    how: str,
    seconds: float | Callable[[Entries], float],
    when: Value = True,
) -> Value:
    """Add a numerical calculation to the calc sheet, and return its results: one line of the sheet for each of
    `labels`.

    `function` gets one panel's `entries` by name, and runs only where `when` holds. A calc sheet prints `how` in place
    of an equation. `seconds` is about how long one panel takes.
    """
    cost = _by_name(seconds, entries) if callable(seconds) else seconds
    declared = solver(*labels, how=how, each=True, seconds=cost)(_by_name(function, entries))
    return declared(*entries.values(), when=when)


def pictured(title: str, draw: Callable[[Entries], bytes], entries: Entries) -> None:
    """Add a picture to the calc sheet. `draw` gets one panel's `entries` by name, and returns a PNG."""
    picture(title, _by_name(draw, entries), *entries.values())


#: Every calc sheet has these sizes, whatever its edges.
SHEET_SIZES = ("bf", "tf", "bf_t", "tf_t")


class SheetLoad(NamedTuple):
    """The stresses in a calc sheet's web: compression at the top and at the bottom, shear, and transverse
    compression.
    """

    sigma_1: Value
    sigma_2: Value
    tau_Ed: Value
    sigma_z_Ed: Value


@equation("σ_eq", MPA, "Greatest equivalent stress of the flat web", "von Mises")
def equivalent_stress(s: SheetLoad) -> Value:
    top, bottom = (sigma**2 - sigma * s.sigma_z_Ed for sigma in (s.sigma_1, s.sigma_2))
    return sqrt(maximum(top, bottom) + s.sigma_z_Ed**2 + 3 * s.tau_Ed**2)


class Sheet(NamedTuple):
    """What the calc sheets for plate buckling and for postbuckling both start from: the inputs, the web's stresses
    under the design loads, and the check of the section in bending. `sigma_eq` is the flat web's greatest von Mises
    stress.
    """

    panel: Panel
    entries: dict[str, Value]
    stresses: SheetLoad
    sigma_eq: Value
    #: The analyses see the web alone. This holds the flanges, too, below yield and local buckling.
    bending: Check


def _bending(p: Panel, tension: Flange, z: Value, inertia: Value, factor: Value) -> Check:
    M_Ed = use(panel.M_ED)
    refuse(
        (M_Ed != 0) & ~given(p.fyf),
        "The moment M_Ed = {0} cannot be checked without the flanges' yield stress. Give fyf.",
        M_Ed,
    )
    section("Bending of the section", when=M_Ed != 0)
    M_y = cross_section.yield_moment(p.hw, p.compression, tension, z, inertia)
    lam = maximum(1.604 * (p.bf - p.tw) / (2 * p.tf) * sqrt(p.fyf / p.E), 0.748)
    lam = step("λ_f", NONE, "Slenderness of the flange outstand", _OUTSTAND, lam)
    rho = step("ρ_f", NONE, "Reduction for a slender outstand", _OUTSTAND, minimum((lam - 0.188) / lam**2, 1))
    first = minimum(rho * M_y, p.fyw * inertia / maximum(z, p.hw - z))
    M_Rd = step("M_Rd", KNM, "Resistance at first yield of any plate", _ELASTIC, first / factor)
    U_M = step("U_M", NONE, "Bending", _ELASTIC, abs(M_Ed) / M_Rd)
    return Check("bending", U_M, abs(M_Ed), M_Rd, applies=M_Ed != 0)


def sheet_entries(factor: Input = panel.GAMMA_M) -> Sheet:
    """Return the inputs of a plate analysis's calc sheet, the web's stresses under the design loads, and the check of
    the section against first yield in bending.

    `factor` is the input for the safety factor that divides the bending resistance.
    """
    p = panel.panel(for_moment=(panel.FYF,))
    V_Ed, M_Ed, sigma, psi = map(use, (panel.V_ED, panel.M_ED, SIGMA_ED, PSI_ED))
    sigma_z, tension = use(SIGMA_Z_ED), panel.tension_flange()
    entries = {"a": p.a, "hw": p.hw, "tw": p.tw, "E": p.E, "bf": p.bf, "tf": p.tf}
    entries |= {"bf_t": tension.b, "tf_t": tension.t} | used(panel.NU, FLANGES, HF, PLAIN_ENDS)
    refuse(
        (entries["flanges"] == "tube") & (M_Ed != 0),
        "The moment M_Ed can be used only with flat flanges. With tube flanges, set it to 0, and give the web's "
        "bending stress as sigma_Ed (at the top) and psi_Ed (bottom over top).",
    )
    section("Stresses in the web")
    z, inertia, *_ = cross_section.neutral_axis(p, p.compression, tension)
    top = step("σ_1", MPA, "Compression at the top edge", _ELASTIC, abs(M_Ed) * z / inertia + sigma)
    bottom = step(
        "σ_2", MPA, "Compression at the bottom edge", _ELASTIC, abs(M_Ed) * (z - p.hw) / inertia + psi * sigma
    )
    tau = step("τ_Ed", MPA, "Mean shear stress", "Statics", abs(V_Ed) / (p.hw * p.tw))
    stresses = SheetLoad(top, bottom, tau, sigma_z)
    return Sheet(
        p, entries, stresses, equivalent_stress(stresses), _bending(p, tension, z, inertia, use(factor))
    )
