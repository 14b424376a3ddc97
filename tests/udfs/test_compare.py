"""GIRDER_COMPARE, against each method's own calculation."""

import pytest

from tests.support.panels import WORKED
from xlgirder import calculate, udfs
from xlgirder.methods import registry
from xlgirder.udfs import CellError


def table(*cells):
    _, *rows = udfs.GIRDER_COMPARE(*cells)
    return {row[0]: dict(zip(("V", "in_range", "settings", "notes"), row[1:], strict=True)) for row in rows}


@pytest.mark.parametrize("material", ["steel", "aluminium"])
def test_every_method_of_the_material_is_there_with_its_own_result(material):
    rows = table(*WORKED, None, f"material={material}")
    methods = registry.methods().values()
    assert set(rows) == {m.name for m in methods if m.compared is True and material in m.materials}
    for name, row in rows.items():
        options = {"material": material} if "material" in registry.find(name).inputs else {}
        assert row["V"] == pytest.approx(calculate(name, *WORKED, **options).V_ult, rel=1e-12), name


def test_the_modulus_or_the_series_shows_that_it_is_aluminium():
    for rows in (table(*WORKED, 70_000), table(*WORKED, None, "series=7000")):
        assert "bs8118" in rows and "cardiff" not in rows


def test_a_methods_own_factor_is_kept_out_of_the_strength():
    row = table(*WORKED, None, "series=7000")["alsulami"]
    factored = udfs.ALSULAMI_VULT(*WORKED, None, "series=7000")
    assert (row["V"], row["notes"]) == (
        pytest.approx(1.1 * factored),
        f"With its own factor: {factored:.1f} kN.",
    )


def test_range_is_each_methods_own():
    rows = table(2500, *WORKED[1:])
    assert [rows[name]["in_range"] for name in ("cardiff", "mai", "lee-yoo", "wagner")] == [
        "yes",
        "yes",
        "no",
        "no",
    ]
    assert "cannot anchor" in rows["wagner"]["notes"]
    notes = [line for [line] in udfs.GIRDER_NOTES("GIRDER_COMPARE", 2500, *WORKED[1:])]
    assert any(line.startswith("Warning: lee-yoo: a/hw = 2.5") for line in notes)


def test_an_option_reaches_the_methods_that_have_it_and_the_others_say_so():
    rows = table(*WORKED, None, "h_sub=800; end_post=rigid")
    assert rows["cooper"]["V"] == udfs.COOPER_VULT(*WORKED, None, "h_sub=800")
    assert rows["hoglund"]["V"] == udfs.HOGLUND_VULT(*WORKED, None, "end_post=rigid")
    assert "end_post=rigid" in rows["hoglund"]["settings"] and rows["hoglund"]["settings"].endswith(
        "ignores h_sub"
    )


def test_without_flanges_only_the_methods_that_need_them_fail():
    rows = table(1500, 1000, 6, None, None, 355, None)
    needs = "Needs the flange width (bf), the flange thickness (tf), the flange's yield stress (fyf)."
    assert rows["cardiff"] == {**rows["cardiff"], "V": CellError("#N/A"), "notes": needs}
    assert (rows["basler"]["V"], rows["wagner"]["V"]) == pytest.approx((742.38, 1065), abs=0.01)


def test_a_method_that_refuses_spoils_its_own_row():
    rows = table(*WORKED, None, "h_sub=300")
    assert (rows["cooper"]["V"], rows["cooper"]["in_range"]) == (CellError("#NUM!"), "no result")
    assert rows["cardiff"]["V"] > 742


def test_us_units():
    answer = udfs.GIRDER_COMPARE(60, 40, 0.25, 12, 0.75, 50, 50, None, "units=US")
    assert answer[0][1] == "V_ult (kip)"
    assert {row[0]: row[1] for row in answer}["wagner"] == pytest.approx(50 * 40 * 0.25 / 2)


def test_long_notes_fit_in_a_cell():
    answer = udfs.GIRDER_COMPARE(9000, 1000, 1, 300, 20, 100, 100)
    assert 200 < max(len(row[4]) for row in answer) <= 255


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ((1500, 1000, -6, 300, 20, 355, 355), "tw = -6 is out of range"),
        ((1500, 1000, 6, "wide", 20, 355, 355), 'bf = "wide"'),
        ((1500, None, 6, 300, 20, 355, 355), "hw is blank"),
        ((1500, 100, 60, 300, 20, 355, 355), "less than 5 times"),
        (([1500, 2000], *WORKED[1:]), "a is a range"),
        ((*WORKED, None, "kapa=0.8"), "Did you mean kappa"),
        ((*WORKED, None, "kappa=8"), "kappa = 8 is out of range"),
        ((*WORKED, None, "V_Ed=100"), "no option"),
        ((*WORKED, None, "material=aluminium; kappa=0.8"), "No method for aluminium takes the option kappa"),
        ((*WORKED, 210_000, "material=aluminium"), "does not suit aluminium"),
    ],
)
def test_bad_input_is_an_error_for_the_whole_table(cells, reason):
    answer = udfs.GIRDER_COMPARE(*cells)
    assert answer == CellError("#VALUE!") and reason in answer.reason
