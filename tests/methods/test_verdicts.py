"""What must hold for the verdict of every method, on seeded panels."""

import csv
import re
from functools import cache

import numpy as np
import pytest

from tests.methods.variations import pool
from tests.support.office import check
from xlgirder import calculate, udfs
from xlgirder.calc.declare import PANEL
from xlgirder.calc.outcomes import checks_plan, outcomes
from xlgirder.methods.registry import find, methods
from xlgirder.sheets.calc_sheet.template import sample

#: A numerical analysis takes too long for the whole pool.
FEW = {"cardiff-general": 40, "plate-buckling": 8, "postbuckling": 3, "collapse": 1}
every_method = pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] if name in FEW else []) for name in methods()]
)


@cache
def panels(name):
    """Return the inputs of the method's seeded panels, leaving out the panels that it refuses."""
    method = find(name)
    entries = {key: column[: FEW.get(name, 200) * 3] for key, column in pool(method).items()}
    errors = method.plan.run(entries).errors
    good = [at for at in range(len(entries["hw"])) if at not in errors][: FEW.get(name)]
    assert good
    return {key: [column[at] for at in good] for key, column in entries.items()}


def statuses(name, entries):
    method = find(name)
    return method.plan.run(entries)[method.results["status"]]


def plastic_moment(e):
    """Return each section's plastic moment in kNm: the least moment of its yield forces about any horizontal axis."""

    def size(key, instead=None):
        column = e.get(key, [None] * len(e["hw"]))
        return np.array([e[instead][at] if x is None else x for at, x in enumerate(column)], dtype=float)

    hw, tf, tt = size("hw"), size("tf"), size("tf_t", "tf")
    plates = (
        (-tf, 0, size("bf") * size("fyf")),
        (0, hw, size("tw") * size("fyw")),
        (hw, hw + tt, size("bf_t", "bf") * size("fyf_t", "fyf")),
    )
    z = np.linspace(0, 1, 1001)[:, None] * (hw + tf + tt) - tf
    about = sum(pull * ((low - z) * abs(low - z) - (top - z) * abs(top - z)) / 2 for top, low, pull in plates)
    return about.min(axis=0) / 1e6


@every_method
def test_nothing_passes_above_the_plastic_moment(name):
    e, inputs = panels(name), find(name).inputs
    unfactored = {key: 1.0 for key in inputs if key.startswith("gamma_m")}
    for shear in (0.0, e["V_Ed"]):
        found = statuses(name, e | unfactored | {"V_Ed": shear, "M_Ed": 1.0001 * plastic_moment(e)})
        assert "FAIL" in found and set(found) <= {"FAIL", ""}


@every_method
@pytest.mark.parametrize("grown", [("V_Ed",), ("M_Ed",), ("V_Ed", "M_Ed")], ids="+".join)
def test_more_load_never_turns_a_fail_into_a_pass(name, grown):
    e = panels(name)
    shares = np.linspace(0, 2.5, 4 if name in FEW else 26)
    found = np.array(
        [statuses(name, e | {key: share * np.array(e[key]) for key in grown}) for share in shares]
    )
    failed = np.logical_or.accumulate(found == "FAIL", axis=0)
    assert not (failed & (found == "PASS")).any()
    assert name in FEW or (failed[-1] & ~failed[0]).any()


@every_method
def test_the_status_follows_from_the_list(name):
    method = find(name)
    run = checks_plan(method).run(panels(name))
    verdicts = zip(*(run[method.results[key]] for key in ("status", "utilisation")), strict=True)
    for (status, U), listed, skipped in zip(
        verdicts, outcomes(method, run), method.omissions(run), strict=True
    ):
        done = [one for one in listed if one.status != "NOT CHECKED"]
        assert all(one.clause for one in listed)
        assert all(one.name in skipped and one.reason for one in listed if one not in done)
        assert [one.demand / one.resistance for one in done if one.demand] == pytest.approx(
            [one.utilisation for one in done if one.demand]
        )
        if status != "NO LOAD":
            assert (status == "FAIL") == any(one.status == "FAIL" for one in done)
            assert any(one.utilisation == U for one in done)


@every_method
def test_the_cell_the_command_and_python_agree(name, tmp_path):
    """The tests in tests/sheets compare the calc sheets with the same calculation."""
    e = panels(name)
    rows = [{key: column[at] for key, column in e.items()} for at in range(min(len(e["hw"]), 12))]
    in_cells, in_python = [], []
    with (tmp_path / "panels.csv").open("w", newline="", encoding="utf-8") as file:
        table = csv.writer(file)
        table.writerow(["id", *PANEL, "E", "V_Ed", "M_Ed", "options"])
        for at, row in enumerate(rows):
            V, M, *sizes = (row.pop(key, None) for key in ("V_Ed", "M_Ed", *PANEL, "E"))
            options = {key: x for key, x in row.items() if x is not None}
            text = "; ".join(f"{key}={x}" for key, x in options.items())
            table.writerow([f"P{at}", *sizes, V, M, text])
            in_cells.append(udfs.GIRDER_CHECKS(name, V, M, *sizes, options)[1][5])
            in_python.append(calculate(name, *sizes, V_Ed=V, M_Ed=M, **options))
    printed = check(tmp_path / "panels.csv", "--method", name).rows
    assert [row["status"] for row in printed] == in_cells == [result.status for result in in_python]
    assert all(
        result.not_checked in row["not_checked"] for row, result in zip(printed, in_python, strict=True)
    )


@every_method
def test_a_moment_on_blank_flanges_has_no_verdict(name):
    method = find(name)
    entries = sample(method, "SI") | {"bf": None, "tf": None, "fyf": None, "M_Ed": 10}
    assert re.search(r"\b(bf|tf)\b", method.plan.run(entries).errors[0])
