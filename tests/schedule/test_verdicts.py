import random
from pathlib import Path

import pytest

from tests.support.office import HEADER, PANEL, SIZE_NAMES, SIZES, check, check_text, schedule_file, xlgirder
from xlgirder import calculate

EXAMPLE = Path(__file__).parents[2] / "workbooks" / "example-schedule.csv"


def test_every_row_of_the_example_passes_without_a_note():
    outcome = check(EXAMPLE)
    assert outcome.code == 0 and outcome.err.startswith("xlgirder: 7 panels: 7 PASS.")
    assert {(row["status"], row["notes"]) for row in outcome.rows} == {("PASS", "")}
    assert list(outcome.rows[0]) == ["id", "method", "V_ult", "utilisation", "status", "notes", "not_checked"]


@pytest.mark.parametrize(
    ("loads", "status", "code"),
    [
        ("674,0", "PASS", 0),
        ("-675,0", "FAIL", 1),
        (",", "NO LOAD", 0),
        ("0,0", "NO LOAD", 0),
        ("x,0", "ERROR", 2),
    ],
)
def test_status_and_exit_code(tmp_path, loads, status, code):
    """741.9 kN / 1.1 = 674.4 kN."""
    outcome = check(schedule_file(tmp_path, f"A,{PANEL},100,0", f"B,{PANEL},{loads}"))
    assert ([row["status"] for row in outcome.rows], outcome.code) == (["PASS", status], code)


def test_the_table(tmp_path):
    lines = xlgirder("check", schedule_file(tmp_path, f"G1,{PANEL},337.2,0", "G2")).out.splitlines()
    assert lines[1].split()[:6] == ["G1", "cardiff", "741.9", "kN", "0.500", "PASS"]
    assert lines[2].split()[:5] == ["G2", "cardiff", "-", "-", "ERROR"]
    assert (
        lines[-1].startswith(
            "2 panels: 1 PASS, 1 ERROR. Checked by cardiff (a research method, not a design code). Not checked: "
        )
        and "fatigue" in lines[-1]
    )


def test_mixed_methods_and_bad_rows_keep_their_places(tmp_path):
    draw, lines, expected = random.Random(3), [], []
    for number in range(60):
        method, tw, shear = (
            draw.choice(("cardiff", "hoglund")),
            draw.choice((5, 6, 8, -6)),
            draw.randint(1, 999),
        )
        lines.append(f"P{number},1500,1000,{tw},300,20,355,355,{shear},,{method.upper()}")
        expected.append(
            calculate(method, 1500, 1000, tw, 300, 20, 355, 355, V_Ed=shear).utilisation if tw > 0 else 0
        )
    rows = check(schedule_file(tmp_path, *lines, header=f"{HEADER},method")).rows
    assert [float(row["utilisation"] or 0) for row in rows] == pytest.approx(expected)
    bad = expected.index(0)
    assert f"row {bad + 2}, column D (tw): tw = -6 is out of range" in rows[bad]["notes"]


def test_the_governing_case_is_reported(tmp_path):
    cases = [
        ("A", 300, "1"),
        ("B", 100, "1"),
        ("A", -700, "2"),
        ("A", 690, "3"),
        ("B", "", "2"),
        ("C", 900, "1"),
        ("C", "?", "2"),
    ]
    lines = [f"{name},{PANEL},{shear},,ULS{case}" for name, shear, case in cases]
    rows = check(schedule_file(tmp_path, *lines, header=f"{HEADER},Load case")).rows
    assert [(r["id"], r["case"], r["status"]) for r in rows] == [
        ("A", "ULS2", "FAIL"),
        ("B", "ULS1", "PASS"),
        ("C", "ULS2", "ERROR"),
    ]
    assert rows[0]["notes"] == "Case ULS2 governs, of 3."
    assert "Case ULS1 fails." in rows[2]["notes"]


def test_rows_that_may_not_be_what_they_seem_get_a_note(tmp_path):
    lines = [f"A,{PANEL},100,,1", "A,1500,1000,8,300,20,355,355,100,,1"]
    (merged,) = check(schedule_file(tmp_path, *lines, header=f"{HEADER},case")).rows
    assert "A case is given twice" in merged["notes"] and "The cases differ in tw." in merged["notes"]
    rows = check(schedule_file(tmp_path, f"A,{PANEL},100,", f"A,{PANEL},,900")).rows
    assert all("2 rows have this id" in row["notes"] for row in rows)
    assert "V_Ed is not given" in rows[1]["notes"]


def test_what_a_method_does_not_use_is_never_dropped_in_silence(tmp_path):
    lines = [
        f"A,{PANEL},100,0,cardiff,rigid,",
        f"B,{PANEL},100,900,hoglund,,",
        f"C,{PANEL},100,,cardiff,,aluminium",
    ]
    rows = check(schedule_file(tmp_path, *lines, header=f"{HEADER},method,end_post,material")).rows
    assert rows[0]["notes"] == "end_post = rigid is not used by cardiff."
    assert "welds" in rows[1]["not_checked"]
    assert rows[2]["status"] == "ERROR" and "aluminium" in rows[2]["notes"]


def test_an_unbraced_length_that_the_method_cannot_check_fails_a_strict_run(tmp_path):
    header = "id,a,hw,tw,bf,tf,fy,V,M,Lb (m),method"
    for Lb, code in ((12, 1), (0, 0)):
        path = schedule_file(tmp_path, f"A,900,600,6,200,16,260,50,200,{Lb},alsulami", header=header)
        found = check(path, "--strict")
        assert found.code == code
        assert found.rows[0]["not_checked"].startswith("lateral buckling Lb = 12000 mm; ") == bool(Lb)


def test_text_stays_text_in_csv(tmp_path):
    rows = check(
        schedule_file(tmp_path, *(f"{name},{PANEL},1," for name in ("=1+1", "@A", "-B", "007")))
    ).rows
    assert [row["id"] for row in rows] == ["'=1+1", "'@A", "'-B", "007"]


def test_strict_fails_a_check_that_any_case_lacks_an_input_for(tmp_path):
    table = f"{SIZE_NAMES},V,M,bt,tp,case,Lb\n{SIZES},900,3000,150,15,1,2000\n{SIZES},100,100,150,15,2,"
    (row,) = check_text(tmp_path, table).rows
    assert (row["case"], row["status"]) == ("1", "PASS") and "(give Lb)" in row["not_checked"]
    codes = [check_text(tmp_path, text, "--strict").code for text in (table, f"{table}2000")]
    assert (check_text(tmp_path, table).code, codes) == (0, [1, 0])


@pytest.mark.parametrize(("name", "named"), [("sigma_Ed", "sigma_Ed = 400 MPa"), ("Axial", "N_Ed = 400 kN")])
def test_a_load_that_the_method_has_no_input_for_is_no_bare_pass(tmp_path, name, named):
    path = schedule_file(tmp_path, f"A,{PANEL},100,,400", header=f"{HEADER},{name}")
    assert named in check(path).rows[0]["not_checked"] and check(path, "--strict").code == 1


def test_what_no_real_girder_has_gets_a_warning(tmp_path):
    table = "id,a,hw,tw,bf,tf,fy,Vu\nfeet,10,60,0.375,16,1,50,300\ninches,120,60,0.375,16,1,50,300"
    feet, inches = check_text(tmp_path, table, "--method", "aisc", "--units", "US").rows
    assert "a/hw = 0.17, and real girders" in feet["notes"] and "a/hw" not in inches["notes"]
    path = schedule_file(tmp_path, f"A,{PANEL},0.5,0.9", f"B,{PANEL},0.3,")
    assert all("Check the units of the loads" in row["notes"] for row in check(path).rows)
    assert "below 0.02 in every row" in xlgirder("check", path).out.splitlines()[-1]
    assert "units" not in check(schedule_file(tmp_path, f"A,{PANEL},0.5,0.9", f"B,{PANEL},300,")).out


def test_explain_prints_the_reading(tmp_path):
    header = "Forces in t\nMark,a (m),Web depth,tw,bf,tf,Shear,Weight,Foo (ignore)"
    path = schedule_file(tmp_path, "G1,1.5,1000,6,300,20,50,12,7", header=header)
    lines = [
        " ".join(line.split())
        for line in xlgirder("check", path, "--explain", "--set=fy=355").out.splitlines()
    ]
    for line, start in zip(
        (lines[n] for n in (2, 3, 7, 8, 9, 10)),
        (
            "B a (m) a m ",
            "C Web depth hw mm ",
            "G Shear V_Ed tonf ",
            "H Weight not read",
            "I Foo",
            "set to 355",
        ),
        strict=True,
    ):
        assert line.startswith(start)
    assert lines[7].endswith("Unit from 'Forces in t' in row 1.") and "No unit is stated" in lines[3]
    assert check(path, "--explain", "--set=fy=355").rows[0]["status"] == "PASS"
