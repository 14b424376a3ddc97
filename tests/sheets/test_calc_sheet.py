"""The calc sheet as a user meets it, through `xlgirder template`."""

from io import BytesIO
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from xlgirder.cli import main
from xlgirder.xlsx import defined_names

PROMISED = "a hw tw bf tf fyw fyf V_Ed M_Ed gamma_m"


@pytest.fixture
def make(tmp_path):
    def run(*flags):
        assert main(["template", "-o", str(tmp_path / "sheet.xlsx"), "--force", *flags]) == 0
        return (tmp_path / "sheet.xlsx").read_bytes()

    return run


def stored(workbook, name):
    return load_workbook(BytesIO(workbook), data_only=True).active[defined_names(workbook)[name][1]]


@pytest.mark.parametrize("method", ["cardiff", "hoglund"])
def test_names_validation_and_no_add_in(make, method):
    workbook = make("--method", method)
    sheet, names = load_workbook(BytesIO(workbook)).active, defined_names(workbook)
    validated = {str(rule.sqref) for rule in sheet.data_validations.dataValidation}
    assert {names[f"in_{name}"][1] for name in PROMISED.split()} <= validated
    assert stored(workbook, "in_gamma_m").value == 1.1
    assert not any("_VULT(" in cell.value for row in sheet for cell in row if cell.data_type == "f")


def test_results_and_the_chart_read_without_recalculation(make):
    workbook = make("--set", "V_Ed=262.8", "--set", "m ed=-1218.9")
    assert stored(workbook, "out_V_ult").value == pytest.approx(741.9, abs=0.05)
    assert stored(workbook, "out_utilisation").value == pytest.approx(0.55, abs=2e-4)
    assert stored(workbook, "out_status").value == "PASS"
    assert b">2437.78" in ZipFile(BytesIO(workbook)).read("xl/charts/chart1.xml")


def test_verdicts_follow_edits(make, calc):
    edits = [
        {"in_V_Ed": 700},
        {"in_V_Ed": 0, "in_M_Ed": 0},
        {"in_h_sub": 1200},
        {"in_theta": "max"},
        {"in_a": 4000},
    ]
    fail, idle, refused, stale, long = calc.recalculate(make(), edits)
    assert [cells["out_status"] for cells in (fail, idle, refused, stale)] == [
        "FAIL",
        "NO LOAD",
        "ERROR",
        "ERROR",
    ]
    assert refused["out_notes"].startswith("The sub-panel depth h_sub = 1200 mm is more than")
    assert stale["out_notes"].startswith("STALE")
    assert "Warnings:" in long["out_notes"]
    assert any(text.startswith("Warning: a/hw = 4 is outside") for text in long.texts())


def test_a_solved_angle_goes_stale_with_the_panel_but_not_with_the_load(make, calc):
    loaded, resized = calc.recalculate(make("--set", "theta=max"), [{"in_V_Ed": 300}, {"in_tw": 7}])
    assert (loaded["out_status"], loaded["out_V_ult"]) == ("PASS", pytest.approx(745.7, abs=0.05))
    assert (resized["out_status"], resized["out_V_ult"]) == ("ERROR", None)


@pytest.mark.slow
def test_what_was_not_checked_is_beside_the_verdict_and_follows_an_edit(make, calc):
    workbook = make("--method", "en1993")
    assert stored(workbook, "out_not_checked").value.startswith("lateral buckling (give Lb); stiffener (give")
    blank, given = calc.recalculate(workbook, [{}, {"in_Lb": 3000}])
    assert blank["out_notes"] == f"Not checked: {blank['out_not_checked']}." in blank.texts()
    assert given["out_not_checked"].startswith("stiffener (give")


def test_a_rule_on_sizes_is_marked_among_the_checks(make, calc):
    cells = calc.recalculate(make("--method", "en1993"))[0]
    assert "Flange-induced buckling (counts only if it fails)" in cells.texts()
    assert {"Shear", "Stiffener"} <= set(cells.texts())


def test_the_cross_check_does_not_pass_or_spoil_the_sheet_without_the_add_in(make, calc):
    cells = calc.recalculate(make("--udf-check"))[0]
    assert (cells["out_status"], cells["out_udf_check"][:11]) == ("PASS", "Not checked")


def test_a_title_stays_text(make):
    cell = stored(make("--set", "project==1+1"), "title_project")
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--method", "hogland"], "Did you mean hoglund"),
        (["--set", "tw=0.006"], "tw = 0.006 is out of range"),
        (["--set", "twx=6"], "Did you mean tw"),
        (["--set", "tw=8"], "already exists"),
    ],
)
def test_bad_input_leaves_an_existing_file_alone(tmp_path, capsys, flags, words):
    (tmp_path / "mine.xlsx").write_bytes(b"my work")
    assert main(["template", "-o", str(tmp_path / "mine.xlsx"), *flags]) == 2
    assert words in capsys.readouterr().err
    assert (tmp_path / "mine.xlsx").read_bytes() == b"my work"
