"""Scores the methods that allow for longitudinal stiffeners against stored collapse analyses of stiffened panels."""

from __future__ import annotations

from typing import Any

import numpy as np

from xlgirder.calc import Method
from xlgirder.methods import registry
from xlgirder.methods.analyses.rays import ultimate_shear
from xlgirder.tables.records import Numbers
from xlgirder.validation.analyses import stored
from xlgirder.validation.girders import Girders
from xlgirder.validation.scores import Score, Validation
from xlgirder.validation.study import LOADINGS, STIFFENED

METHODS = ("en1993", "aashto", "cardiff", "cooper")
_CREDIT = (
    "Analyses, not tests: the results of COLLAPSE_VULT for random panels with one to four longitudinal flats, "
    "rigid ends and an initial deflection of hw/200."
)
_WORDS = ("id", "long_sides", "end_post")
_NAMES = ("Flats, shear", "Flats, both", "Flats, bending")


def warned(method: Method, girders: Girders, V: Numbers) -> set[int]:
    """Return the indexes of the panels for which `method` gives a warning.

    Each panel is loaded by its shear in `V`, in kN, and by the moment that goes with that shear in its analysis.
    """
    assert girders.lever is not None
    entries = {name: column for name, column in girders.entries.items() if name in method.inputs}
    return set(method.plan.run(entries | {"V_Ed": V, "M_Ed": V * girders.lever}, "SI").warnings())


def _entry(name: str, text: str) -> str | float | None:
    if name in _WORDS:
        return text
    return float(text) if text else None


def _validation(rows: list[dict[str, str]], name: str, loading: str) -> Validation:
    entries: dict[str, list[Any]] = {key: [_entry(key, row[key]) for row in rows] for key in rows[0]}
    ids, loads = entries.pop("id"), np.array(entries.pop("V_collapse"))
    lever = np.array(entries.pop("m_over_v")) + np.array(entries["a"]) / 2000
    entries["panel"] = ["interior"] * len(rows)
    title = f"{len(rows)} analyses with longitudinal flats, in {loading}"
    girders = Girders("steel", _CREDIT, "SI", ids, ids, entries, loads, [], name, title, {}, True, lever)
    scores = []
    for method in map(registry.find, METHODS):
        V = ultimate_shear(method, entries, lever)
        scores.append(Score(method.name, V, loads / V, len(rows) - len(warned(method, girders, V)), None))
    return Validation(girders, scores, [])


def validations() -> list[Validation]:
    """Return how the methods compare with the collapse analyses of webs with longitudinal stiffeners.

    There is one comparison for each loading: shear, shear and bending, and bending.
    """
    by_loading: list[list[dict[str, str]]] = [[] for _ in LOADINGS]
    for row in stored(STIFFENED):
        by_loading[int(row["id"].removeprefix("L")) % len(LOADINGS)].append(row)
    return list(map(_validation, by_loading, _NAMES, LOADINGS))
