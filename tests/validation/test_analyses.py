"""The stored collapse analyses, their script, and the scores on them.

A test with "regression" in its name compares the code with its own stored results. It shows that they, or a figure
that is quoted from them, are up to date, and not that they are right. tests/plates/collapse checks the solver.
"""

import csv
from functools import cache

import numpy as np
import pytest

from tests.support import papers_scalar as scalar
from tests.support.reports import assert_stored_as_recalculated, with_first
from xlgirder import calculate
from xlgirder.methods import registry
from xlgirder.validation import study
from xlgirder.validation.analyses import analysed_panels, with_assumed_flanges
from xlgirder.validation.girders import shipped
from xlgirder.validation.scores import statistics, validate
from xlgirder.validation.workbook import workbook


def stored(name):
    with (study.FOLDER / name).open(encoding="utf-8", newline="") as stream:
        return [
            {
                key: x if key in ("id", "end_post", "long_sides") or not x else float(x)
                for key, x in row.items()
            }
            for row in csv.DictReader(stream)
        ]


@cache
def disputed():
    return validate(analysed_panels({})[-1])


def test_every_seeded_panel_has_its_result():
    rows = stored(study.PANELS)
    assert len(rows) == study.COUNT and sum(row["m_over_v"] != "" for row in rows) == study.COUNT / 2
    for number, row in enumerate(rows, 1):
        V, yield_force = row.pop("V_collapse"), row["hw"] * row["tw"] * row["fyw"] / 1732
        assert row == study.practical_panel(number) and 0.1 < V / yield_force < 1.1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "at"), [(study.PANELS, 3), (study.PANELS, 20), (study.STEEL_TESTS, 55), (study.STIFFENED, 3)]
)
def test_regression_of_the_stored_results(name, at):
    row = stored(name)[at]
    V = row.pop("V_collapse")
    assert study.analysed(row)["V_collapse"] == pytest.approx(V, rel=2e-3)


def test_the_script_goes_on_where_it_stopped(tmp_path):
    done, path = [], tmp_path / "rows.csv"

    def solve(row):
        done.append(row["id"])
        return row | {"V_collapse": 1.5}

    for count in (2, 3):
        study.extend(path, [{"id": f"P{n}"} for n in range(count)], solve)
    assert done == ["P0", "P1", "P2"]
    assert path.read_text().split() == ["id,V_collapse", "P0,1.5", "P1,1.5", "P2,1.5"]


def test_analyses_are_never_called_tests_and_keep_their_own_ends():
    for table in analysed_panels({"end_post": "rigid", "kappa": 0.4}):
        assert table.noun in table.title and "Analyses, not tests" in table.description
        assert set(table.entries["end_post"]) == {"non-rigid" if table.name == "Non-rigid" else "rigid"}
        assert set(table.entries["kappa"]) == {0.4}


def test_a_score_in_shear_is_the_stored_load_over_the_formula():
    scores = {score.label: score for score in validate(analysed_panels({})[0]).scores}
    row = stored(study.PANELS)[5]
    basler = scalar.basler(*(row[name] for name in ("a", "hw", "tw", "fyw")))
    assert scores["basler"].ratios[1] == pytest.approx(row["V_collapse"] / basler)


def test_regression_of_the_figures_in_cardiffs_warning():
    scores = {score.label: score for score in disputed().scores}
    compared = {m.name for m in registry.methods().values() if m.compared is True and "steel" in m.materials}
    assert compared < scores.keys()
    design, general = scores["cardiff"], scores["cardiff-general"]
    assert (general.predicted < 0.92 * design.predicted).all()

    row, V = stored(study.DISPUTED)[0], 0.99 * design.predicted[0]
    sizes = (row[name] for name in ("a", "hw", "tw", "bf", "tf", "fyw", "fyf"))
    loads = {"V_Ed": V, "M_Ed": V * (row["m_over_v"] + row["a"] / 2000), "gamma_m": 1}
    result = calculate("cardiff", *sizes, bf_t=row["bf_t"], tf_t=row["tf_t"], **loads)
    assert result.utilisation == pytest.approx(0.99, abs=1e-4)
    high, low = (
        f"up to {1 / design.ratios.min() - 1:.0%} too high",
        f"{1 - 1 / general.ratios.mean():.0%} low",
    )
    assert any(high in text and low in text for text in result.warnings)


def test_the_steel_tests_with_assumed_flanges():
    tests = shipped()[0]
    for share, table in zip(study.WIDTHS, with_assumed_flanges(tests, {}), strict=True):
        for name in ("a", "hw", "tw", "tf", "fyw", "E"):
            assert table.entries[name] == pytest.approx(tests.entries[name], abs=1e-3)
        assert table.entries["bf"] == pytest.approx(np.array(tests.entries["hw"]) / share, abs=1e-3)
        found = validate(table)
        collapse = statistics(found.scores[0].ratios)
        assert not found.omissions and 1 < collapse.mean < 1.1 and collapse.scatter < 0.1


@pytest.mark.slow
def test_the_workbook_of_analyses(calc):
    book = workbook([disputed()])
    assert assert_stored_as_recalculated(book, "Summary", calc.recalculate(book)[0]) > 50
    sheet = "Disputed analyses"
    assert assert_stored_as_recalculated(book, sheet, calc.recalculate(with_first(book, sheet))[0])
