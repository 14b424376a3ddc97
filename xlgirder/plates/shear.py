"""A web's elastic critical shear stress by numerical analysis, which the hand methods can use in place of a formula."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from xlgirder.plates.model import Load, Plate
from xlgirder.plates.sections import open_flange


@lru_cache(maxsize=4096)
def critical_shear_stress(
    a: float,
    hw: float,
    tw: float,
    E: float,
    nu: float,
    bf_top: float,
    tf_top: float,
    bf_bottom: float,
    tf_bottom: float,
) -> float:
    """Return a web's elastic shear buckling stress in MPa, allowing for the torsional restraint of its flat flanges.

    Sizes are in mm. The panel's two ends are simply supported, and the flanges carry no direct stress.
    """
    from xlgirder.plates.buckling import buckle

    web = Plate(a, hw, tw, E, nu)
    top, bottom = open_flange(web, bf_top, tf_top), open_flange(web, bf_bottom, tf_bottom)
    return buckle(replace(web, top=top, bottom=bottom), Load(tau=1.0)).factor
