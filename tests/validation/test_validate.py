"""`xlgirder validate`: the published tests, a user's own, and the workbook."""

import re
from functools import cache
from io import BytesIO
from pathlib import Path
from statistics import mean, stdev

import pytest
from openpyxl import load_workbook

from tests.support import papers_scalar as scalar
from tests.support.published import aluminium_tests
from tests.support.reports import assert_stored_as_recalculated, with_first
from xlgirder import calculate
from xlgirder.cli import main
from xlgirder.methods import registry
from xlgirder.tables.records import Reading
from xlgirder.validation.girders import read_own, shipped
from xlgirder.validation.scores import statistics, validate
from xlgirder.validation.workbook import workbook

HEADER = "id,a,hw,tw,bf,tf,fyw,fyf,V_test"
ROW = "T1,1500,1000,6,300,20,355,355,800"


@cache
def published():
    return [validate(girders) for girders in shipped()]


def scores(validation):
    return {score.label: score for score in validation.scores}


def own(tmp_path, *lines, system="SI", **settings):
    path = tmp_path / "tests.csv"
    path.write_text("\n".join(lines), encoding="utf-8")
    return [validate(girders) for girders in read_own(path, Reading(), system, settings)[0]]


def test_every_compared_method_is_scored_or_accounted_for():
    assert [len(found.girders.ids) for found in published()] == [48, 31]
    for found, materials in zip(published(), ({"steel"}, {"steel", "aluminium"}), strict=True):
        named = {
            *scores(found),
            *(name for text in found.omissions for name in text.split(":")[0].split(", ")),
        }
        methods = registry.methods().values()
        assert {m.name for m in methods if m.compared is True and materials & {*m.materials}} <= named
    assert any(
        "cardiff" in text and "needs the flange width (bf)" in text for text in published()[0].omissions
    )


@pytest.mark.parametrize(
    ("table", "label", "tolerance"),
    [
        (0, "basler-aashto", 0.035),
        (0, "lee-yoo, Rd=1", 0.035),
        # G6-T3, whose Rd the paper takes as 1.
        (0, "lee-yoo", 0.12),
        (0, "mai", 0.06),
        (1, "cardiff", 0.01),
        (1, "bs8118, own factor", 0.01),
        (1, "hoglund, flange_modulus=elastic", 0.0135),
        # A7G5, which the paper does not limit to V_yw.
        (1, "alsulami, own factor", 0.06),
    ],
)
def test_each_printed_column_stands_beside_its_method(table, label, tolerance):
    score = scores(published()[table])[label]
    assert score.difference < tolerance
    assert score.ratios.mean() == pytest.approx(score.published.mean(), abs=0.01)


def test_the_statistics_of_the_printed_ratios():
    printed = [test["ratio_hoglund"] for test in aluminium_tests()]
    found = statistics(scores(published()[1])["hoglund, flange_modulus=elastic"].published)
    assert found == pytest.approx((31, mean(printed), stdev(printed) / mean(printed), 0.84, 6))


def test_regression_of_the_scores_of_en1999_with_the_assumed_alloys():
    """No paper prints these figures. They are the code's own results, as docs/validation.md quotes them."""
    plain, factored = (
        statistics(scores(published()[1])[name].ratios) for name in ("en1999", "en1999, own factor")
    )
    assert plain == pytest.approx((31, 1.09, 0.11, 0.92, 6), abs=0.005)
    assert factored == pytest.approx((31, 1.28, 0.14, 1.01, 0), abs=0.005)


def test_a_method_for_steel_is_never_in_range_for_aluminium():
    assert [scores(published()[1])[name].in_range for name in ("cardiff", "wagner", "bs8118")] == [0, 0, 31]


@pytest.mark.slow
def test_the_docs_show_what_the_command_prints(capsys):
    assert main(["validate"]) == 0
    printed = {tuple(line.split()) for line in capsys.readouterr().out.splitlines()}
    page = (Path(__file__).parents[2] / "docs" / "validation.md").read_text(encoding="utf-8")
    shown = [
        tuple(line.split())
        for block in re.findall(r"```text\n(.*?)```", page, re.S)
        for line in block.splitlines()
    ]
    assert len(shown) > 20 and not set(shown) - printed


def test_the_workbooks_formulas_give_the_stored_statistics(calc):
    book = workbook(published())
    assert assert_stored_as_recalculated(book, "Summary", calc.recalculate(book)[0]) > 100
    assert assert_stored_as_recalculated(
        book, "Steel tests", calc.recalculate(with_first(book, "Steel tests"))[0]
    )
    assert len(load_workbook(BytesIO(book))["Steel charts"]._charts) == 2 * len(published()[0].scores)


def test_a_users_table_with_their_own_headers_units_and_gaps(tmp_path):
    [found] = own(
        tmp_path,
        "Specimen;Aspect ratio;Web depth (m);tw;bf;tf;fy;Vexp [kN];h_sub",
        "A;1,5;1,0;6;300;20;355;800;",
        "B;1;1,2;5;;;275;500;",
        "C;1,5;1,0;6;300;20;355;900;800",
    )
    basler = [800 / scalar.basler(1500, 1000, 6, 355), 500 / scalar.basler(1200, 1200, 5, 275)]
    assert scores(found)["basler"].ratios[:2] == pytest.approx(basler)
    assert scores(found)["cooper"].predicted[2] == pytest.approx(843.57, abs=0.01)
    assert statistics(scores(found)["selberg"].ratios).tests == 1
    reason = "2 of 3 left out; needs the flange width (bf), the flange thickness (tf)"
    assert any("selberg" in text and reason in text for text in found.omissions)
    assert any("mai" in text and "no sub-panel depth (h_sub)" in text for text in found.omissions)
    assert statistics(scores(found)["basler"].ratios).tests == 2


def test_a_row_of_totals_is_no_test(tmp_path):
    [found] = own(
        tmp_path, HEADER, "T1,1500,1000,6,300,20,355,355,800", "Total,1500,1000,6,300,20,355,355,800"
    )
    assert statistics(scores(found)["basler"].ratios).tests == 1


def test_us_units_and_options(tmp_path):
    [found] = own(tmp_path, HEADER, "T1,60,40,0.25,12,0.75,50,50,200", system="US", end_post="rigid")
    assert scores(found)["wagner"].ratios == pytest.approx([0.8])
    rigid = calculate("hoglund", 60, 40, 0.25, 12, 0.75, 50, 50, units="US", end_post="rigid")
    assert scores(found)["hoglund"].predicted == pytest.approx([rigid.V_ult])


def test_materials_are_scored_apart_and_aluminium_keeps_its_constants(tmp_path):
    steel, aluminium = own(tmp_path, f"{HEADER},material", f"{ROW},", f"{ROW},aluminum")
    assert "bs8118" in scores(aluminium) and "bs8118" not in scores(steel)
    expected = calculate("cardiff", 1500, 1000, 6, 300, 20, 355, 355, 70_000, nu=0.34).V_ult
    assert scores(aluminium)["cardiff"].predicted == pytest.approx([expected])


def test_the_command_keeps_a_users_text_as_text(tmp_path, capsys):
    table, out = tmp_path / "tests.csv", tmp_path / "out.xlsx"
    table.write_text(f"{HEADER},M_test\n{ROW.replace('T1', '=1+1')},500\n")
    assert main(["validate", str(table), "-o", str(out)]) == 0
    printed = capsys.readouterr()
    assert "1 steel test\n" in printed.out and "not used: 'M_test'" in printed.err
    cell = load_workbook(out)["Steel tests"]["A4"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_the_table_that_was_read_is_never_replaced(tmp_path, capsys):
    from xlgirder.schedule.export import to_xlsx

    path, data = tmp_path / "tests.xlsx", to_xlsx([HEADER.split(","), ROW.split(",")])
    path.write_bytes(data)
    assert main(["validate", str(path), "-o", str(path), "--force"]) == 2
    assert "table that was read" in capsys.readouterr().err and path.read_bytes() == data


@pytest.mark.parametrize(
    ("lines", "flags", "reason"),
    [
        ([HEADER.removesuffix(",V_test"), ROW.removesuffix(",800")], [], "no column V_test"),
        ([HEADER, ROW, ROW.replace(",800", ",")], [], r"3.*empty"),
        ([HEADER, ROW, ROW.replace(",800", ",0")], [], r"3.*V_test = 0 is out of range"),
        ([HEADER, ROW, ROW.replace(",6,", ",0.006,")], [], r"3.*tw = 0.006 is out of range"),
        ([HEADER, ROW, ROW.replace("1500", "")], [], r"3.*panel length is not given"),
        ([HEADER, ROW.replace("1000,6", "100,60")], [], "No method has a result"),
        ([f"{HEADER},kappa", f"{ROW},0.8"], ["--set", "kappa=0.5"], "--set cannot give it too"),
        ([HEADER, ROW], ["--set", "kappa=5"], "kappa = 5 is out of range"),
        (None, ["--units", "US"], "table of your own"),
    ],
)
def test_bad_input(tmp_path, capsys, lines, flags, reason):
    path = tmp_path / "tests.csv"
    path.write_text("\n".join(lines or ()))
    table = [str(path)] if lines else []
    assert main(["validate", *table, *flags]) == 2
    assert re.search(reason, capsys.readouterr().err)
