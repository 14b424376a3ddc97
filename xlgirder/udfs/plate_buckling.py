"""The PLATE_ worksheet functions for elastic buckling: load factor, mode, and a stiffener's rigidity and best place."""

from __future__ import annotations

import math
from typing import Any

from xlgirder.calc import MM, MM4, Example, Input, Value
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.methods.analyses.buckling import SECONDS, warn_if_thick
from xlgirder.methods.analyses.plate import Entries, load_of, plate_of, stress_entries, used, web_entries
from xlgirder.plates.model import RIGID
from xlgirder.udfs.function import STIFFENERS
from xlgirder.udfs.plate_tables import (
    COLUMNS,
    ROWS,
    PlateFunction,
    Row,
    grid_points,
    with_stiffeners,
)

_NAMES = ("a", "hw", "tw", "sigma", "psi", "tau", STIFFENERS, "E", "options")
_ACCURACY = Input(
    "accuracy", "", "Relative error allowed in the load factor", low=1e-6, high=0.01, default=5e-4
)
_MULTIPLIER = Input("multiplier", "", "Massonnet's multiplier on gamma*", low=3, high=6, default=6)
_COLUMNS = (
    "direction (L or T), position from the top or left, shape (flat, pair, tee, angle, box, gamma, rigid), then "
    "height, thickness, width, outer thickness, or gamma, delta, theta."
)


def _entries(*options: Input) -> dict[str, Value]:
    e = web_entries() | stress_entries() | used(*options)
    warn_if_thick(e)
    return e


def _buckled(e: Entries, table: list[Row]) -> Any:
    from xlgirder.plates.buckling import buckle

    return buckle(with_stiffeners(plate_of(e), table), load_of(e), e["accuracy"])


def _mode(e: Entries, table: list[Row], _: System) -> Any:
    return _buckled(e, table).mode.scaled(1.0).at(*grid_points(e)).round(12) + 0.0


def _gamma_star(e: Entries, table: list[Row], system: System) -> tuple[float, float, float]:
    """Return the three numbers of PLATE_GAMMA_STAR for the one stiffener in `table`.

    They are γ*, the least relative rigidity at which the stiffener counts as rigid; γ* times Massonnet's multiplier;
    and the second moment of area, in the user's units, that gives that product.
    """
    from xlgirder.plates.stiffening import strictly_rigid

    if len(table) != 1:
        raise InputError(
            f"The range stiffeners has {len(table)} stiffeners. Give only the one whose gamma* you want."
        )
    plate = plate_of(e)
    one = table[0].stiffener(plate)
    gamma = strictly_rigid(plate, load_of(e), one.position, one.member.delta, table[0].transverse).gamma
    wanted = e["multiplier"] * gamma
    return gamma, wanted, wanted * plate.hw * plate.rigidity / plate.E / MM4.factor(system)


def _best_position(e: Entries, table: list[Row], system: System) -> tuple[float, float]:
    """Return the depth at which a longitudinal stiffener gives the highest buckling factor, and that factor.

    The stiffener is the row of `table` with a blank position, or a rigid one if the table is empty.
    """
    from xlgirder.plates.stiffening import best_place

    loose = [row for row in table if math.isnan(row.position)]
    if table and (len(loose) != 1 or loose[0].transverse):
        raise InputError(
            "stiffeners: leave the position blank in one row, that of the longitudinal stiffener to place."
        )
    plate = with_stiffeners(plate_of(e), [row for row in table if not math.isnan(row.position)])
    found = best_place(plate, load_of(e), loose[0].member(plate) if loose else RIGID)
    return found.position / MM.factor(system), found.factor


_EULER = math.pi**2 * 210_000 / 10.92 * (10 / 1000) ** 2
WORKSHEET_FUNCTIONS = (
    PlateFunction(
        lambda: _entries(_ACCURACY), _NAMES, lambda e, table, _: _buckled(e, table).factor, 1, SECONDS
    ).declared(
        "PLATE_BUCKLING",
        "The factor on the given stresses at which a flat elastic panel buckles, by Rayleigh-Ritz. "
        "It takes no account of yield or imperfections.",
        Example((1000, 1000, 10, 50, 1, 0), 4 * _EULER / 50, "The closed form for compression, k = 4", 1e-6),
        f"Optional. A row for each stiffener: {_COLUMNS}",
    ),
    PlateFunction(lambda: _entries(_ACCURACY, ROWS, COLUMNS), _NAMES, _mode, None, SECONDS).declared(
        "PLATE_MODE",
        "The buckled shape of PLATE_BUCKLING as a grid, laid out like the panel and scaled to a peak of 1.",
        Example(
            (1000, 1000, 10, 50, 1, 0), math.sqrt(0.5), "The closed form, sin(πx/a)·sin(πy/hw)", at=(10, 5)
        ),
        f"Optional. A row for each stiffener: {_COLUMNS}",
    ),
    PlateFunction(lambda: _entries(_MULTIPLIER), _NAMES, _gamma_star, 3, 5 * SECONDS).declared(
        "PLATE_GAMMA_STAR",
        "The least relative rigidity gamma* at which one stiffener is strictly rigid, as the row {gamma*, gamma* "
        "times Massonnet's multiplier, the second moment of area in mm⁴ for that product}.",
        Example(
            (1000, 1000, 10, 50, 1, 0, [["L", 500, "rigid"]]), 7.226, "Timoshenko's series, summed", at=(0, 0)
        ),
        f"Required. One row, of which only the place and area count: {_COLUMNS}",
    ),
    PlateFunction(_entries, _NAMES, _best_position, 2, 30 * SECONDS).declared(
        "PLATE_BEST_POSITION",
        "Where a longitudinal stiffener gives the highest buckling load, as the row {distance below the top edge "
        "in mm, load factor}. If no stiffeners are given, a rigid one is placed.",
        Example((1000, 1000, 10, 50, 1, 0), 500, "Symmetry", at=(0, 0)),
        f"Optional. Leave blank the position of the one to place. A row each: {_COLUMNS}",
    ),
)
