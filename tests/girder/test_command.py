"""`xlgirder girder` on a table of forces: its last line, its exit code and its workbook."""

import re
from io import BytesIO

import numpy as np
import pytest
from openpyxl import load_workbook
from PIL import Image
from pypdf import PdfReader

from tests.girder.support import EXAMPLE, FLAGS, uniform
from tests.support.reports import assert_stored_as_recalculated
from xlgirder.cli import main
from xlgirder.girder.report.elevation import BANDS, elevation
from xlgirder.methods import registry


def run(capsys, *arguments):
    code = main(["girder", *map(str, arguments)])
    return code, capsys.readouterr().out.splitlines()


def test_a_girder_far_above_its_plastic_moment_fails(capsys):
    flags = ["--method", "aisc", "--set", "bf=150", "--set", "tf=12", "--propose"]
    code, lines = run(capsys, EXAMPLE, *flags)
    assert code == 1 and lines[-1].startswith("FAIL by aisc. Bending governs")
    assert any(line.endswith("only another plate will do.") for line in lines)


def test_the_last_line_says_what_was_not_checked_and_strict_fails_on_it(capsys, tmp_path):
    (path := tmp_path / "f.csv").write_text(uniform(60))
    plain = [path, *FLAGS, "--method", "aisc"]
    code, lines = run(capsys, *plain)
    assert code == 0 and lines[-1].startswith("PASS by aisc.")
    assert all(text in lines[-1] for text in ("lateral buckling", "bearing stiffener", "welds", "splices"))
    assert run(capsys, *plain, "--strict")[0] == 1
    whole = ["--restraints", 5, "--stiffeners", "0:100x12", "10:100x12", "--set", "weld=5", "--strict"]
    code, lines = run(capsys, *plain, *whole)
    assert code == 1 and "(give the loads' height, zg)" in lines[-1]
    code, lines = run(capsys, *plain, *whole, "--set", "zg=shear-centre")
    assert code == 0 and "(give" not in lines[-1] and "composite action" in lines[-1]


def test_an_axial_force_stands_beside_the_verdict(capsys, tmp_path):
    (path := tmp_path / "f.csv").write_text("x,V,M,N\n0,100,0,900\n2,0,100,900\n4,-100,0,900\n")
    code, lines = run(capsys, path, *FLAGS, "--method", "hoglund", "--strict")
    assert code == 1 and "axial force" in lines[-1] and "900" in lines[-1]


@pytest.mark.parametrize(
    "name",
    [name for name, method in registry.methods().items() if not method.slow and "steel" in method.materials],
)
def test_every_method_checks_a_girder(capsys, tmp_path, name):
    (path := tmp_path / "f.csv").write_text(uniform(30, 6))
    extra = ["--set", "h_sub=800"] * (name == "cooper")
    code, lines = run(capsys, path, *FLAGS, *extra, "--method", name, "--stiffeners", 1.5, 3, 4.5)
    assert code == 0 and lines[-1].startswith(f"PASS by {name}")
    assert ("a research method" in lines[-1]) == (name not in ("en1993", "aisc", "aashto"))


@pytest.mark.parametrize(
    ("text", "flags", "reason"),
    [
        ("x,V\n0,1\n5,1\n0,1\n5,1\n", [], "row 4, column A (x): x goes back"),
        ("x,V,case\n0,1,A\n5,1,A\n0,1,B\n3,1,B\n", [], "every case the whole length"),
        ("x,V,M\n0,1,0\n5,,0\n", [], "row 3, column B (V): a number is needed"),
        ("x,V,M\n0,1,0\n,1,0\n5,1,0\n", [], "the cell is empty"),
        ("x,M\n0,1\n5,1\n", [], "no column of shear"),
        ("x,V,M_tot\n0,1,5\n5,1,5\n", [], "M_tot"),
        ("x,V\n0,1\n5000,1\n", [], "Check its unit"),
        ("x,V,a\n0,1.0,900\n5,1.0,900\n", [], "follows from the stiffeners"),
        ("x,V\n0,1\n5,1\n", ["--set", "material=aluminium"], "cannot be taken by cardiff"),
        ("x,V\n0,1\n5,1\n", ["--stiffeners", "1500"], "off the girder"),
        ("x,V\n0,1\n5,1\n", ["--supports", "0", "6"], "support at 6 m is off the girder"),
        ("x,V\n0,1\n5,1\n", ["--stiffeners", "1,5"], "not a length"),
        ("x,V\n0,1\n5,1\n", ["--stiffeners", "2:100"], "no size after the colon"),
        ("x,V\n0,1\n5,1\n", ["--stiffeners", "2:100x10", "2:90x9"], "described in two ways"),
        ("x,V\n0,1\n5,1\n", ["--restraints", "upper:2"], "names no flange"),
        ("x,V\n0,1\n5,1\n", ["--method", "aisc", "--set", "weld=500"], "weld = 500 is out of range"),
        ("x,V\n0,1\n5,1\n", ["--stiffeners", "0.001"], "Panel 1, from x = 0 to 0.001"),
        ("x,V\n0,1\n5,1\n", ["--grid", "0.1"], "goes with --propose"),
    ],
)
def test_bad_input_is_refused_with_its_place(tmp_path, capsys, text, flags, reason):
    (tmp_path / "f.csv").write_text(text)
    assert main(["girder", str(tmp_path / "f.csv"), *FLAGS, *flags, "-o", str(tmp_path / "g.xlsx")]) == 2
    assert reason in capsys.readouterr().err and not (tmp_path / "g.xlsx").exists()


@pytest.mark.parametrize("method", ["aashto", "en1993"])
def test_us_units_agree(capsys, method):
    renames = [
        part for name in ("hw", "tw", "bf", "tf", "bt", "tp") for part in ("--column", f"{name}={name} (mm)")
    ]

    def utilisations(*flags):
        places = ["--stiffeners", "1500mm", "4m", "--restraints", "6m", "12m", "18m"]
        code, lines = run(capsys, EXAMPLE, "--method", method, *places, *flags)
        return code, [
            line.partition(status)[0].split()[-1]
            for line in lines
            for status in (" PASS", " FAIL")
            if status in line
        ]

    assert utilisations() == utilisations("--units", "US", *renames) and len(utilisations()[1]) > 6


@pytest.mark.slow
def test_the_workbook_follows_its_calc_sheets_and_is_not_overwritten_once_edited(calc, tmp_path):
    path = tmp_path / "g.xlsx"
    command = ["girder", EXAMPLE, "--method", "en1993", "--propose", "--project", "=1+1", "-o", str(path)]
    assert main(command) == 0
    fresh = calc.recalculate(path.read_bytes())[0]
    assert assert_stored_as_recalculated(path.read_bytes(), "Girder", fresh) == 2
    book = load_workbook(path)
    assert (fresh["A3"], len(book["Girder"]._images), len(book["Diagrams"]._charts)) == ("PASS", 1, 2)
    assert fresh["A2"].startswith("Project: =1+1") and "lateral buckling" in fresh["A4"]

    def with_web(thickness):
        book = load_workbook(path)
        book["P2"][next(book["P2"].defined_names["in_tw"].destinations)[1]] = thickness
        book.save(path)
        return calc.recalculate(path.read_bytes())[0]

    assert with_web(13)["A3"] == "WITHDRAWN"
    edited = with_web(4)
    assert edited["A3"] == "FAIL" and "has been edited" in edited["G3"]
    assert (main(command), main([*command, "--force"])) == (2, 0)


@pytest.mark.slow
def test_the_printed_package_has_only_the_working_that_governs(soffice, tmp_path):
    command = ["girder", EXAMPLE, "--method", "en1993", "--propose", "--pdf", "-o", str(tmp_path / "g.xlsx")]
    assert main(command) == 0
    pages = [page.extract_text() for page in PdfReader(tmp_path / "g.pdf").pages]
    text = " ".join(pages)
    assert "Working: each check at its worst place" in text and len(pages) <= 11
    assert not re.search(r"[PS]\d: x =|Reapply|right-click|Calc sheet|\w_\w+ =", text)


def test_a_panels_sheet_states_its_own_step_of_the_grade_and_only_the_worst_prints(tmp_path):
    rows = "".join(f"{x},100,{100 * x},{30 if x < 4 else 50},S355\n" for x in range(9))
    (tmp_path / "f.csv").write_text(f"x,V (kN),M,tf,grade\n{rows}")
    path = tmp_path / "g.xlsx"
    sizes = ["--set", "hw=1000", "--set", "tw=8", "--set", "bf=300", "--stiffeners", "2", "6"]
    assert main(["girder", str(tmp_path / "f.csv"), *sizes, "-o", str(path)]) == 0
    book = load_workbook(path, data_only=True)
    remarks = [
        book[sheet][next(book[sheet].defined_names["title_remarks"].destinations)[1]].value
        for sheet in ("P1", "P3")
    ]
    assert [("fyf = 355" in text, "fyf = 335" in text) for text in remarks] == [(True, False), (False, True)]
    shown = [sheet.title for sheet in book if sheet.sheet_state == "visible"]
    assert shown == ["Girder", "Diagrams", "Places", "Working", "Basis", "P2", "P3"]
    assert any("V (kN)" in row and "kN" in row for row in book["Basis"].values)


def test_the_elevation_is_to_scale_and_colours_a_failing_panel(check):
    picture, _ = elevation(check(uniform(90), "aashto", tf=40, stiffeners=(1, 3, 5)))
    pixels = np.array(Image.open(BytesIO(picture)))[:-100]
    rows, columns = np.nonzero((pixels == list(bytes.fromhex(BANDS[-1][1][1:]))).all(axis=2))
    # Only the last panel fails. It is 5 m long and 1 m deep.
    assert (
        np.ptp(columns) / np.ptp(rows) == pytest.approx(5, rel=0.02)
        and columns.min() > pixels.shape[1] / 2 - 5
    )
