"""Loads the stored finite element collapse analyses, as tables against which the hand methods are scored.

The module `study` makes the files.
"""

from __future__ import annotations

import csv
from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib.resources import files

import numpy as np

from xlgirder.calc.entries import Entry
from xlgirder.methods.analyses.rays import anchored
from xlgirder.validation.girders import Girders
from xlgirder.validation.study import DISPUTED, GAP, PANELS, STEEL_TESTS, WIDTHS

_CREDIT = (
    "Analyses, not tests: the results of COLLAPSE_VULT for random panels of practical proportions, with an initial "
    "deflection of hw/200."
)
_NOT_SIZES = ("id", "end_post", "m_over_v", "V_collapse")
#: The options that describe the girder that was analysed. A user's --set is ignored for these.
_FIXED = (
    "end_post",
    "panel",
    "material",
    "bf_t",
    "tf_t",
    "fyf_t",
    "h_sub",
    "y1",
    "y2",
    "y3",
    "y4",
    "long_h",
    "long_t",
    "long_sides",
    "long_fy",
)


def stored(name: str) -> list[dict[str, str]]:
    """Return the rows of the package's CSV file `name` of collapse analyses, each as a dict from heading to text."""
    return list(
        csv.DictReader((files("xlgirder.validation") / name).read_text(encoding="utf-8").splitlines())
    )


def _table(
    rows: Sequence[Mapping[str, str]], name: str, title: str, settings: Mapping[str, Entry]
) -> Girders:
    """Return rows of stored collapse analyses as a table like one of tests, with the analysed load as the test load.

    All the rows must have the same kind of end post. `settings` are the user's options for the methods. Those that
    would change the girder that was analysed are ignored.
    """
    end_post, ids = rows[0]["end_post"], [row["id"] for row in rows]
    same = {key: x for key, x in settings.items() if key not in _FIXED}
    same |= {"end_post": end_post, "panel": anchored(end_post)}
    entries: dict[str, list[Entry]] = {
        key: [float(row[key]) for row in rows] for key in rows[0] if key not in _NOT_SIZES
    }
    entries |= {key: [x] * len(rows) for key, x in same.items()}
    loads = np.array([float(row["V_collapse"]) for row in rows])
    said = [f"{key}={x}" for key, x in same.items()]
    return Girders("steel", _CREDIT, "SI", ids, ids, entries, loads, said, name, title, are_analyses=True)


def analysed_panels(settings: Mapping[str, Entry]) -> list[Girders]:
    """Return four tables of stored collapse analyses against which to score the hand methods.

    They are for shear with rigid end posts, shear with non-rigid end posts, shear with bending, and panels where
    Cardiff's general solution is well below its design procedure. `settings` are the user's options for the methods.
    """
    rows = stored(PANELS)
    tables = []
    for end_post in ("rigid", "non-rigid"):
        some = [row for row in rows if row["end_post"] == end_post and not row["m_over_v"]]
        title = f"{len(some)} analyses in shear alone, {end_post} ends"
        tables.append(_table(some, end_post.capitalize(), title, settings))
    for some, name, what in (
        ([row for row in rows if row["m_over_v"]], "Bending", "in shear and bending, rigid ends"),
        (stored(DISPUTED), "Disputed", f"where Cardiff's two solutions differ by {GAP:.0%} or more"),
    ):
        lever = np.array([float(row["m_over_v"]) + float(row["a"]) / 2000 for row in some])
        tables.append(replace(_table(some, name, f"{len(some)} analyses {what}", settings), lever=lever))
    return tables


def with_assumed_flanges(tests: Girders, settings: Mapping[str, Entry]) -> list[Girders]:
    """Return a table of the published steel tests for each assumed flange width, since the paper gives no widths.

    Each table also holds the stored collapse analysis of every test, which is scored like a method.
    """
    tables = []
    for share in WIDTHS:
        rows = [row for row in stored(STEEL_TESTS) if row["id"].endswith(f" hw/{share}")]
        table = _table(rows, f"Steel bf=hw÷{share}", f"{tests.title}, assuming bf = hw/{share}", settings)
        credit = (
            f"{tests.credit} The flange width is assumed, and the flanges are taken to be of the web's steel. "
            "The row 'collapse' comes from stored analyses."
        )
        tables.append(
            replace(
                table,
                credit=credit,
                ids=tests.ids,
                V_test=tests.V_test,
                are_analyses=False,
                analysed=table.V_test,
            )
        )
    return tables
