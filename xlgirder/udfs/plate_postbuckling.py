"""POSTBUCKLING_PATH and POSTBUCKLING_FIELD: a buckled web's load-deflection curve, and a grid of its stresses."""

from __future__ import annotations

from typing import Any

from xlgirder.calc import MM, MPA, Example, choice
from xlgirder.calc.units import System
from xlgirder.methods.analyses.plate import Entries, used
from xlgirder.methods.analyses.postbuckling import (
    SECONDS,
    SHELL,
    SHELL_PANEL,
    STRESS_ARGUMENTS,
    curve,
    paths,
    stressed_entries,
)
from xlgirder.udfs.plate_tables import COLUMNS, ROWS, PlateFunction, Row, grid_points

_COMPONENTS = ("sigma_x", "sigma_y", "tau")
_FIELD = choice("field", "What the grid holds", "membrane", *_COMPONENTS, "surface", "deflection")
_AT = choice("at", "The load: the given stresses, or their multiple at first yield", "given", "yield")


def _path(e: Entries, _: list[Row], system: System) -> Any:
    length, stress = MM.factor(system), MPA.factor(system)
    return [
        (
            s.greatest_deflection / length,
            s.factor,
            s.greatest_membrane[0] / stress,
            s.greatest_surface_stress / stress,
        )
        for s in curve(paths(e)[0])
    ]


def _field(e: Entries, _: list[Row], system: System) -> Any:
    from xlgirder.plates.state import von_mises

    points, path, field = grid_points(e), paths(e)[0], e["field"]
    state = path.first_yield if e["at"] == "yield" else path.at(1.0)
    if field == "deflection":
        return state.deflection(*points).round(12) / MM.factor(system) + 0.0
    if field == "surface":
        return state.surface_stress(*points) / MPA.factor(system)
    stresses = state.membrane(*points).round(9) / MPA.factor(system) + 0.0
    return von_mises(stresses) if field == "membrane" else stresses[_COMPONENTS.index(field)]


WORKSHEET_FUNCTIONS = (
    PlateFunction(stressed_entries, STRESS_ARGUMENTS, _path, None, SECONDS).declared(
        "POSTBUCKLING_PATH",
        "The load-deflection curve from no load to first yield, as 21 rows of {deflection in mm, factor on the "
        "given stresses, middle-plane stress, surface stress in MPa}.",
        Example(SHELL_PANEL, 20.82, f"The deflection at first yield. {SHELL}", 0.01, at=(20, 0)),
    ),
    PlateFunction(
        lambda: stressed_entries() | used(_FIELD, _AT, ROWS, COLUMNS), STRESS_ARGUMENTS, _field, None, SECONDS
    ).declared(
        "POSTBUCKLING_FIELD",
        "A grid laid out like the panel: the von Mises stress of the middle plane in MPa, or by the option field "
        "one of its components (tension positive), the surface stress or the deflection.",
        Example((*SHELL_PANEL[:-1], "framing=free; field=deflection"), 12.847, SHELL, 0.01, at=(10, 10)),
    ),
)
