"""COLLAPSE_PATH and COLLAPSE_FIELD: a collapse analysis's load-deflection curve, and its web at the peak load."""

from __future__ import annotations

import numpy as np

from xlgirder.calc import KN, KNM, MM, MPA, Example, choice
from xlgirder.calc.declare import PANEL_ARGUMENTS
from xlgirder.calc.units import System
from xlgirder.methods.analyses.collapse import MAI_LOAD, MAI_PANEL, entries_of_either_load
from xlgirder.methods.analyses.collapse_model import analysis_of, seconds
from xlgirder.methods.analyses.plate import Entries, used
from xlgirder.methods.common.sources import MAI
from xlgirder.plates.basis import Array
from xlgirder.udfs.plate_tables import COLUMNS, ROWS, PlateFunction, Row, grid_points

_COMPONENTS = ("sigma_x", "sigma_y", "tau")
_FIELD = choice("field", "What the grid holds", "membrane", *_COMPONENTS, "yielded", "deflection")


def _path(e: Entries, _: list[Row], system: System) -> Array:
    found = analysis_of(e)
    forces, moments = found.factors / KN.factor(system), found.factors / KNM.factor(system)
    moments *= found.girder.greatest_moment
    return np.column_stack([found.deflections / MM.factor(system), forces, moments, found.strains])


def _field(e: Entries, _: list[Row], system: System) -> Array:
    from xlgirder.plates.state import von_mises

    points, field = grid_points(e), e["field"]
    found = analysis_of(e)
    if field == "deflection":
        return found.deflection(*points).round(9) / MM.factor(system) + 0.0
    if field == "yielded":
        return found.yielded(*points)
    stresses = found.membrane(*points) / MPA.factor(system)
    return von_mises(stresses) if field == "membrane" else np.asarray(stresses[_COMPONENTS.index(field)])


WORKSHEET_FUNCTIONS = (
    PlateFunction(entries_of_either_load, PANEL_ARGUMENTS, _path, None, seconds, MAI).declared(
        "COLLAPSE_PATH",
        "The load-deflection curve of COLLAPSE_VULT, or of COLLAPSE_FULT if the option ss is given, as rows of "
        "{greatest deflection of the web in mm, shear or concentrated load in kN, greatest moment in kNm, "
        "deformation over that at yield}.",
        Example(MAI_PANEL, 0.17, "The initial deflection, as given", 0.01, at=(0, 0)),
    ),
    PlateFunction(
        lambda: entries_of_either_load() | used(_FIELD, ROWS, COLUMNS),
        PANEL_ARGUMENTS,
        _field,
        None,
        seconds,
        MAI,
    ).declared(
        "COLLAPSE_FIELD",
        "A grid laid out like the web, at the load of COLLAPSE_VULT (with the option ss, COLLAPSE_FULT): the von Mises "
        "membrane stress in MPa, or by the option field a component, the yielded share or the deflection.",
        Example(
            (2032, 2032, 22.5778, 610, 67.7333, 345, 345, None, "w0=0.226"),
            345.0,
            f"The web yields before it buckles: {MAI_LOAD}",
            0.02,
            at=(10, 10),
        ),
    ),
)
