"""The inputs of the collapse analysis, and their conversion to the solver's `Girder`."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from xlgirder.calc import METRE, MM, MPA, Input, Value, choice, given, quantity, refuse, use
from xlgirder.errors import InputError
from xlgirder.methods.analyses.plate import Entries, is_given, used
from xlgirder.methods.analyses.postbuckling import RESIDUAL
from xlgirder.methods.codes.details import shared
from xlgirder.methods.common import panel
from xlgirder.methods.common.longitudinals import LEVELS, LONG_FY, LONG_H, LONG_SIDES, LONG_T, flats
from xlgirder.methods.common.panel import Flange, Panel
from xlgirder.methods.common.rotated_field import END_POST
from xlgirder.plates.collapse.model import MOST_HARDENING, Flat, Girder

if TYPE_CHECKING:
    from xlgirder.plates.collapse.analysis import Collapse

M_OVER_V = Input(
    "m_over_v",
    "M/V",
    "Moment over shear at mid-length (sign ignored)",
    METRE,
    -1e6,
    1e6,
    blank="shear alone, with no moment anywhere",
)
M_OVER_F = Input(
    "m_over_f",
    "M/F",
    "Sagging moment under the load, over the load",
    METRE,
    0,
    1e4,
    blank="a / 4, as on simple supports",
)
V_OVER_F = Input(
    "v_over_f",
    "V/F",
    "Greater shear beside the load, over the load",
    low=0.5,
    high=1e4,
    blank="0.5, as on simple supports",
)
F_ED = replace(shared.F_ED, title="Design load at mid-length, on the compression flange", low=0)
SS = replace(shared.SS, blank="no concentrated load")
RESTRAINT = choice("load_restraint", "Restraint of the flange under the load", "none", "rotation")
W0 = Input("w0", "w_0", "Initial deflection", MM, 0.0001, 400, lambda: use(panel.HW) / 200, blank="hw / 200")
HARDENING = Input("hardening", "E_t/E", "Slope after yield, over E", low=0, high=MOST_HARDENING, default=0)
BT = replace(panel.BT, title="Outstand of a flat stiffener between two panels", blank="one panel")
TP = replace(panel.TP, blank="one panel")
MESH = choice("mesh", "Mesh (fine has 50% more elements each way)", "normal", "fine")
#: Just above the greatest share of fyw, 0.45, if that is read in ksi.
_LEAST_RESIDUAL = quantity(3.2, MPA)
_REFINEMENT = {"normal": 1.0, "fine": 1.5}


def _refuse_half_a_stiffener() -> None:
    for one, other in ((BT, TP), (TP, BT)):
        refuse(
            given(use(one)) & ~given(use(other)),
            f"{one.name} is given, but {other.name} is blank. Give both the transverse stiffener's outstand (bt) "
            "and its thickness (tp), or neither.",
        )


def girder_entries(p: Panel, tension: Flange) -> dict[str, Value]:
    """Return the collapse analysis's inputs by name, apart from the loads.

    The caller adds `shear` and `moment`, and for a concentrated load `force`, `ss` and `load_restraint`. Those loads
    are at a load factor of 1, as `Girder` defines them.
    """
    _refuse_half_a_stiffener()
    flats(p.hw, with_steel=True)
    residual = use(RESIDUAL)
    refuse(
        (residual > 0) & (residual < _LEAST_RESIDUAL),
        "The residual stress (residual = {0}) looks like a fraction of the yield stress. Give it as a stress, or 0.",
        residual,
    )
    sizes = p._asdict() | {"bf_t": tension.b, "tf_t": tension.t, "fyf_t": tension.fy}
    stiffeners = used(BT, TP, *LEVELS, LONG_H, LONG_T, LONG_SIDES, panel.FYS, LONG_FY)
    return sizes | used(END_POST, W0, RESIDUAL, HARDENING, panel.NU) | stiffeners | used(MESH)


def levels_of(e: Entries) -> tuple[float, ...]:
    """Return the distances of the longitudinal stiffeners from the compression flange, in rising order."""
    return tuple(e[level.name] for level in LEVELS if is_given(e[level.name]))


def girder_of(e: Entries) -> Girder:
    """Return the model of one panel that the collapse solver takes, from its inputs `e` by name, in N and mm.

    Raises InputError for a modulus too low for steel, or for a panel outside the analysis's range.
    """
    if e["E"] < float(panel.BETWEEN_METALS):
        raise InputError(
            "The modulus E is too low for steel. The collapse analysis has a sharp yield point and no softened "
            "welds, so it would overrate aluminium. Check E, or use a method for aluminium."
        )

    def stiffener(outstand: str, thickness: str, fy: str) -> Flat | None:
        return Flat(e[outstand] + e["tw"] / 2, e[thickness], e[fy]) if is_given(e[outstand]) else None

    force = e.get("force", 0.0)
    return Girder(
        e["a"],
        e["hw"],
        e["tw"],
        e["fyw"],
        top=Flat(e["bf"], e["tf"], e["fyf"]),
        bottom=Flat(e["bf_t"], e["tf_t"], e["fyf_t"]),
        w0=e["w0"],
        rigid_ends=e["end_post"] == "rigid",
        shear=e["shear"],
        moment=e["moment"],
        E=e["E"],
        nu=e["nu"],
        hardening=e["hardening"],
        residual=e["residual"],
        transverse=stiffener("bt", "tp", "fys"),
        longitudinal=stiffener("long_h", "long_t", "long_fy"),
        levels=levels_of(e),
        paired=e["long_sides"] == "pair",
        force=force,
        bearing=e["ss"] if force else 0.0,
        held_level=bool(force) and e["load_restraint"] == "rotation",
    )


def analysis_of(e: Entries) -> Collapse:
    """Run the collapse analysis on one panel's inputs, in N and mm, and return its result."""
    from xlgirder.plates.collapse.analysis import analyse

    return analyse(girder_of(e), _REFINEMENT[e["mesh"]])


def seconds(e: Entries) -> float:
    """Return about how many seconds the collapse analysis of one panel takes, up to 100."""
    aspect = min(max(e["a"] / e["hw"], e["hw"] / e["a"], 1.4), 6)
    stiffeners = (5 if is_given(e["bt"]) else 1) * (1 + len(levels_of(e)))
    slenderness = e["hw"] / e["tw"] * (e["fyw"] / e["E"]) ** 0.5
    return float(min(aspect * stiffeners * max(slenderness / 7, 1) ** 2 * _REFINEMENT[e["mesh"]] ** 2, 100))
