"""Scores the design codes and the collapse analysis against 480 tests of webs under a concentrated load."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np

from xlgirder.calc import Function
from xlgirder.methods import registry
from xlgirder.tables.records import Numbers
from xlgirder.validation.analyses import stored
from xlgirder.validation.girders import Girders
from xlgirder.validation.scores import Score, Validation
from xlgirder.validation.study import PATCH_TABLES, PATCH_TESTS, Row, patch_tests

_CREDIT = (
    "From the tables of GirderPatchLoad 1.2.0 by Dai-Nhan Le (MIT licence); see Kong, Le, Pham, Poologanathan, "
    "Papazafeiropoulos and Vu, Expert Systems with Applications 249 (2024) 123806. Caution: that these are physical "
    "tests is inferred. The tables name no specimen, span or moment, so a low ratio may come from a high moment or "
    "from sidesway. The row 'collapse' comes from stored analyses, which assume simple supports and that the "
    "loaded flange cannot rotate."
)
_WEB = ("a", "hw", "tw", "bf", "tf", "fyw", "fyf", "ss")
_FLAT = ("y1", "long_h", "long_t")


def _predicted(function: Function, entries: dict[str, Any]) -> Numbers:
    """Return the resistance in kN that `function`, such as EN1993_FRD, predicts for each test, or NaN if none."""
    return function.plan.run(entries, "SI").shown(function.trace.steps[function.outputs[0]])


def _validation(tests: list[Row], name: str, title: str) -> Validation:
    ids, loads = (
        [str(test["id"]) for test in tests],
        np.array([test["F_test"] for test in tests], dtype=float),
    )
    web, flats = ({key: [test.get(key) for test in tests] for key in keys} for keys in (_WEB, _FLAT))
    notes = {"note": [test["note"] for test in tests]}
    girders = Girders("steel", _CREDIT, "SI", ids, ids, web | flats | notes, loads, [], name, title, load="F")

    analyses = {row["id"]: row for row in stored(PATCH_TESTS)}
    eurocode, aisc = (registry.functions()[key] for key in ("EN1993_FRD", "AISC_RN"))
    strengths = {"collapse": np.array([float(analyses[key]["F_collapse"] or "nan") for key in ids])}
    strengths["en1993"] = _predicted(eurocode, web | {"gamma_m1": 1})
    if all(flats["y1"]):
        strengths["en1993, with 6.4(2)"] = _predicted(eurocode, web | flats | {"gamma_m1": 1})
    strengths["aisc"] = _predicted(aisc, web | {"place": "interior"})
    scores = [Score(label, F, loads / F, None, None) for label, F in strengths.items()]

    errors = (analyses[key]["error"] for key in ids if analyses[key]["error"])
    kinds = Counter("did not converge" if "converge" in text else "outside its range" for text in errors)
    omissions = [f"collapse: {count} of {len(ids)} {kind}." for kind, count in kinds.items()]
    return Validation(girders, scores, omissions)


def validations() -> list[Validation]:
    """Return how the design codes and the collapse analysis compare with three sets of tests under a concentrated load.

    The sets are webs with no longitudinal stiffener, webs with one, and tests that are marked as repeats or likely
    typing errors.
    """
    plain, stiffened = ([test for test in patch_tests(name) if not test["note"]] for name in PATCH_TABLES)
    doubtful = [test for name in PATCH_TABLES for test in patch_tests(name) if test["note"]]
    return [
        _validation(tests, name, f"{len(tests)} tests under a concentrated load, {kind}")
        for tests, name, kind in (
            (plain, "Load", "with no longitudinal stiffener"),
            (stiffened, "Stiffened load", "with one longitudinal stiffener"),
            (doubtful, "Doubtful load", "marked as repeats or as likely typing errors"),
        )
    ]
