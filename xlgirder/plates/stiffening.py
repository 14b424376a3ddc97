"""How stiff a stiffener must be, and where it does most good (Massonnet 1968, section 4)."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.optimize import minimize_scalar

from xlgirder.errors import InputError
from xlgirder.plates.buckling import buckle, require_buckling_load
from xlgirder.plates.model import RIGID, SIMPLE, Load, Member, Plate, Stiffener
from xlgirder.plates.pencil import Pencil
from xlgirder.plates.ritz import matrices, sides

_ACCURACY = 5e-5
_MOST_GAMMA = 1e7
#: The search for the best place keeps this fraction of the depth clear of the edges and other stiffeners.
_CLEARANCE = 0.04


@dataclass(frozen=True)
class RigidStiffener:
    """The least rigidity γ* at which a stiffener counts as rigid, and the panel's buckling factor with it."""

    gamma: float
    factor: float


def strictly_rigid(
    plate: Plate, load: Load, position: float, delta: float = 0.0, transverse: bool = False
) -> RigidStiffener:
    """Return γ*, the least rigidity EI/(hw·D) at which a single stiffener at `position` (mm) counts as rigid.

    At γ* the panel buckles at the same load as its weaker sub-panel would if hinged along the stiffener. For a
    central stiffener in compression, this is Timoshenko's γ*. Elsewhere the stiffener bends a little however stiff it
    is, and this definition is the usual substitute. `delta` is the stiffener's area over hw·tw, and it has no
    torsional rigidity.
    """
    require_buckling_load(load)

    def stiffened(gamma: float) -> Plate:
        one = (Stiffener(position, Member(gamma, delta)),)
        return replace(plate, longitudinal=() if transverse else one, transverse=one if transverse else ())

    # The buckles beside a straight stiffener are the shortest, so its terms serve for every γ.
    shape = buckle(stiffened(math.inf), load, _ACCURACY).mode
    target = _weaker_part(plate, load, position, transverse)
    both = sides(stiffened(0.0))
    along, down = both[0].basis(shape.along.terms), both[1].basis(shape.down.terms)

    def holds(gamma: float) -> bool:
        trial = stiffened(gamma)
        pencil = Pencil(*matrices(trial, load, sides(trial), along, down))
        return pencil.solver(target * (1 - _ACCURACY)) is not None

    if holds(0.0):
        return RigidStiffener(0.0, target)
    low, high = 0.0, 16.0
    while not holds(high):
        low, high = high, 4 * high
        if high > _MOST_GAMMA:
            raise InputError(
                "No stiffener at that position is stiff enough to act as a rigid support. Move it."
            )
    while high - low > 1e-5 * high + 1e-9:
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return RigidStiffener(high, target)


def _weaker_part(plate: Plate, load: Load, position: float, transverse: bool) -> float:
    """Return the lower buckling factor of the two sub-panels on either side of a stiffener at `position`, in mm.

    Each is analysed alone, simply supported along the stiffener.
    """
    bare = replace(plate, longitudinal=(), transverse=())
    try:
        if transverse:
            parts = [
                (replace(bare, a=position, right=SIMPLE), load),
                (replace(bare, a=plate.a - position, left=SIMPLE), load),
            ]
        else:
            sigma = load.direct(position / plate.hw)
            parts = [
                (_with_depth(replace(bare, bottom=SIMPLE), position), replace(load, bottom=sigma)),
                (_with_depth(replace(bare, top=SIMPLE), plate.hw - position), replace(load, top=sigma)),
            ]
    except InputError as error:
        raise InputError(
            "The stiffener leaves a sub-panel that is too narrow to analyse. Move it away from the edge."
        ) from error

    def floor(part: tuple[Plate, Load]) -> float:
        """Return a lower bound on a sub-panel's buckling factor.

        It is the factor for the greatest compression acting everywhere, in both directions.
        """
        return part[0].euler_stress * (1 + part[0].aspect ** -2) / part[1].compression()

    least = math.inf
    for part in sorted((part for part in parts if part[1].can_buckle), key=floor):
        if floor(part) < least:
            least = min(least, buckle(*part, _ACCURACY).factor)
    return least


def _with_depth(plate: Plate, hw: float) -> Plate:
    """Return an unstiffened copy of `plate` with the depth `hw`, and the same flanges and stiffeners on its edges.

    Their rigidities are stored as ratios to the depth, so they are rescaled.
    """
    r = plate.hw / hw
    edges = {}
    for name in ("top", "bottom", "left", "right"):
        old = getattr(plate, name)
        edges[name] = Member(theta=old.theta * r, warping=old.warping * r**3, polar=old.polar * r**3)
    return Plate(
        plate.a, hw, plate.tw, plate.E, plate.nu, edges["top"], edges["bottom"], edges["left"], edges["right"]
    )


@dataclass(frozen=True)
class BestPlace:
    """The best place for a stiffener, as a distance below the top edge, and the buckling factor with it there."""

    position: float
    factor: float


def best_place(plate: Plate, load: Load, member: Member = RIGID) -> BestPlace:
    """Return the best depth for one more longitudinal stiffener `member`, and the buckling factor with it there.

    The best depth gives the highest buckling factor. It is in mm below the top edge, and is found to 0.001·hw.
    """
    require_buckling_load(load)

    def weakness(depth: float) -> float:
        stiffeners = (*plate.longitudinal, Stiffener(float(depth) * plate.hw, member))
        return -buckle(replace(plate, longitudinal=stiffeners), load).factor

    # The factor can have more than one peak, so scan each gap before closing in.
    lines = sorted([0.0, 1.0, *(stiffener.position / plate.hw for stiffener in plate.longitudinal)])
    candidates = []
    for start, end in pairwise(lines):
        if end - start <= 2 * _CLEARANCE:
            continue
        depths = np.linspace(start + _CLEARANCE, end - _CLEARANCE, 2 * math.ceil(7 * (end - start)) + 1)
        values = [weakness(depth) for depth in depths]
        best = int(np.argmin(values))
        bounds = depths[max(best - 1, 0)], depths[min(best + 1, len(depths) - 1)]
        found = minimize_scalar(weakness, bounds=bounds, method="bounded", options={"xatol": 3e-4})
        candidates += [(values[best], float(depths[best])), (float(found.fun), float(found.x))]
    if not candidates:
        raise InputError(
            "The longitudinal stiffeners are too close together to leave room for another. "
            "Remove some, or analyse one sub-panel alone."
        )
    value, depth = min(candidates)
    return BestPlace(depth * plate.hw, -value)
