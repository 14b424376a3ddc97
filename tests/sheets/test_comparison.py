"""`xlgirder compare` and its workbook, which is edited and recalculated in LibreOffice."""

from functools import cache
from io import BytesIO
from itertools import count, takewhile
from math import sqrt

import pytest
from openpyxl import load_workbook

from tests.support.panels import WORKED
from tests.support.reports import assert_stored_as_recalculated, with_first
from xlgirder import calculate
from xlgirder.calc.declare import PANEL
from xlgirder.cli import main
from xlgirder.methods.comparison import compare
from xlgirder.sheets.comparison import sample_workbook, workbook

OTHER = dict(zip(PANEL, (2600, 1200, 10, 400, 30, 275, 355), strict=True))
NUMBERS = list(map(str, WORKED))


@cache
def steel():
    return workbook(compare(dict(zip(PANEL, WORKED, strict=True)) | {"h_sub": 700}))


def results(cells):
    """The rows of the table, by method."""
    row = next(row for row in count(1) if cells[f"A{row}"] == "Method")
    rows = takewhile(lambda row: row[0], ([cells[f"{c}{n}"] for c in "ABCDEFG"] for n in count(row + 1)))
    return {row[0]: row[1:] for row in rows}


def edits(**entries):
    return {f"compare_{name}": value for name, value in entries.items()}


@pytest.mark.slow
def test_an_edit_reaches_every_method_and_withdraws_the_one_that_iterates(calc):
    fresh, edited = calc.recalculate(steel(), [{}, edits(**OTHER, E=195_000)])
    assert assert_stored_as_recalculated(steel(), "Compare", fresh) > 40
    expected = {row.name: row for row in compare(OTHER | {"E": 195_000, "h_sub": 700}).rows}
    found = results(edited)
    assert found.keys() == expected.keys()
    assert "need Isl, n_sl and h_sub" in found.pop("en1993")[4]
    assert found.pop("selberg")[::3] == [None, "no result"]
    for name, (V, ratio, factored, in_range, *_) in found.items():
        row = expected[name]
        assert (V, ratio) == pytest.approx((row.V_ult, row.V_ult / (275 * 12 / sqrt(3)))), name
        assert factored == ("–" if row.contender.V_Rd is None else pytest.approx(row.V_Rd)), name
        assert in_range == row.in_range, name
    assert {row[3] for row in found.values()} == {"yes", "no"}


def curve(cells, names, name):
    start = names.index(name) + 3
    return {cells[f"A{row}"]: cells[f"B{row}"] for row in range(start, start + 38)}


@pytest.mark.slow
def test_the_curves_are_live(calc):
    fresh, edited = calc.recalculate(with_first(steel(), "Curves"), [{}, edits(**OTHER)])
    assert assert_stored_as_recalculated(steel(), "Curves", fresh) > 2000
    names = [row[0] for row in load_workbook(BytesIO(steel()), True)["Curves"].iter_rows(values_only=True)]
    for name, options in {"cardiff": {"h_sub": 700}, "mai": {}, "hoglund": {}}.items():
        for slenderness in (30, 100, 400):
            tw = 1200 / slenderness
            V = calculate(name, **OTHER | {"tw": tw}, **options).V_ult
            assert curve(edited, names, name)[slenderness] == pytest.approx(V / (0.275 * 1200 * tw / sqrt(3)))
    assert curve(fresh, names, "wagner")[200] == pytest.approx(0.866, abs=1e-3)
    assert None not in curve(fresh, names, "selberg").values()
    assert set(curve(edited, names, "selberg").values()) == {None}


@pytest.mark.slow
def test_aluminium_in_us_units_and_bad_entries(calc):
    book = sample_workbook("US", "aluminium")
    fresh, *spoilt = calc.recalculate(book, [{}, edits(tw=None), edits(E="stiff")])
    assert_stored_as_recalculated(book, "Compare", fresh)
    assert_stored_as_recalculated(book, "Curves", calc.recalculate(with_first(book, "Curves"))[0])
    V, _, factored, *_ = results(fresh)["bs8118"]
    assert pytest.approx(calculate("bs8118", 60, 40, 0.25, 12, 0.75, 37, 37, units="US").V_ult) == V
    assert factored == pytest.approx(V / 1.2)
    for cells in spoilt:
        assert {(row[0], row[3]) for row in results(cells).values()} == {(None, "no result")}


@pytest.mark.slow
def test_the_command_prints_the_table_and_keeps_an_existing_file(tmp_path, capsys):
    path = tmp_path / "compare.xlsx"
    path.write_bytes(b"mine")
    command = ["compare", *NUMBERS, "--set", "series=7000", "--set", "End post=rigid", "-o", str(path)]
    assert main(command) == 2
    printed = capsys.readouterr()
    assert "already exists" in printed.err and path.read_bytes() == b"mine"
    assert f"{calculate('bs8118', *WORKED, series=7000).V_ult:.1f}" in printed.out
    assert main([*command, "--force"]) == 0
    book = load_workbook(path)
    assert {"Compare", "bs8118", "hoglund", "Curves"} < set(book.sheetnames)
    assert len(book["Compare"]._charts) == 1


def test_a_method_without_a_result_has_its_reason_and_no_sheet():
    book = load_workbook(
        BytesIO(workbook(compare(OTHER | {"material": "aluminium", "fu": 100}))), data_only=True
    )
    row = next(row for row in book["Compare"].values if row[0] == "hoglund")
    assert "hoglund" not in book.sheetnames and row[1] == "#N/A" and "fu = 100 MPa is less than" in row[5]


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (NUMBERS[:3], "Give 7 numbers"),
        ([*NUMBERS[:6], ""], "fyf is blank"),
        (["1,500", *NUMBERS[1:]], "could be 1500 or 1.500"),
        (["--set", "kapa=0.8"], "Did you mean kappa"),
        (["-o", "compare.csv"], "ends in .xlsx"),
    ],
)
def test_bad_input(words, reason, capsys):
    assert main(["compare", *words]) == 2
    assert reason in capsys.readouterr().err
