"""An edit that the sheet cannot follow withdraws its verdict. Every sheet is recalculated in LibreOffice."""

import random
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest

from tests.methods.codes.details.running import EVERY
from tests.support.office import edit, named, schedule_file, xlgirder
from xlgirder import calculate
from xlgirder.schedule.grades import find_grade
from xlgirder.sheets.binder import Binder
from xlgirder.sheets.calc_sheet.focus import Within
from xlgirder.sheets.calc_sheet.premises import PREMISES, Premises
from xlgirder.sheets.calc_sheet.template import sample
from xlgirder.sheets.quick import new_book

HEADER = "id,case,method,a,hw,tw,bf,tf,grade,V_Ed,M_Ed"
SHEAR, BENDING = (
    "A,ULS1,en1993,2000,1400,10,400,25,S355,1400,1000",
    "A,ULS2,en1993,2000,1400,10,400,25,S355,200,5000",
)


def utilisation(V, M, tf=25, fyf=355):
    return calculate("en1993", 2000, 1400, 10, 400, tf, 355, fyf, V_Ed=V, M_Ed=M).utilisation


def made(folder, *lines, header=HEADER, options=()):
    xlgirder("batch", schedule_file(folder, *lines, header=header), "-o", folder / "out", *options)
    return (folder / "out" / "A.xlsx").read_bytes()


def typed(**values):
    return {f"in_{name}": value for name, value in values.items()}


def is_withdrawn(cells):
    verdict = cells["out_status"], cells["out_utilisation"], cells["out_notes"].partition(":")[0]
    return verdict == ("ERROR", None, "WITHDRAWN")


def test_a_sheet_of_several_cases_is_withdrawn_by_any_edit_that_reaches_the_others(tmp_path, calc):
    assert utilisation(1400, 1000, tf=18) < 1 < utilisation(200, 5000, tf=18)
    edits = [{}, typed(tf=18), typed(tf=50), typed(gamma_m0=1.2), typed(bf_t=250), typed(Lb=9000)]
    untouched, *edited = calc.recalculate(made(tmp_path, SHEAR, BENDING), edits)
    assert untouched["out_status"] == "PASS"
    assert all(map(is_withdrawn, edited))
    assert "one of 2 load cases" in edited[0]["out_notes"]
    assert f"alone gives {utilisation(1400, 1000, tf=18):.3f}" in edited[0]["out_notes"]


def test_a_load_is_followed_while_its_case_governs(tmp_path, calc):
    assert utilisation(1000, 1000) < 1 < utilisation(200, 7000) < utilisation(2500, 1000)
    both_fail = made(tmp_path, SHEAR.replace("1400,1000", "2500,1000"), BENDING.replace("5000", "7000"))
    followed, overtaken = calc.recalculate(both_fail, [typed(V_Ed=2600), typed(V_Ed=1000)])
    assert followed["out_utilisation"] == pytest.approx(utilisation(2600, 1000))
    assert is_withdrawn(overtaken) and "another case now governs" in overtaken["out_notes"]


def test_an_envelope_of_both_signs_is_several_cases(tmp_path, calc):
    header = "id,method,a,hw,tw,bf,tf,fy,V_Ed,M_max,M_min"
    workbook = made(tmp_path, "A,en1993,2000,1400,10,400,25,355,200,4000,-3900", header=header)
    assert is_withdrawn(calc.recalculate(workbook, [typed(bf_t=380)])[0])


def test_a_yield_stress_must_follow_its_grade(tmp_path, calc):
    """EN 1993-1-1 Table 3.1 gives S355 355 MPa up to 40 mm, and 335 MPa up to 80 mm."""
    edits = [typed(tf=40), typed(tf=50), typed(tf=50, fyf=335), typed(tf=90, fyf=335), typed(tf=90, fyf=315)]
    edits += [typed(tf=50, fyf=460), typed(fyf=275), typed(tf_t=50), typed(tw=41), typed(bt=150, tp=50)]
    same, thick, mended, beyond, lower, stronger, weaker, *plates = calc.recalculate(
        made(tmp_path, BENDING), edits
    )
    assert same["out_utilisation"] == pytest.approx(utilisation(200, 5000, 40))
    assert "grade" not in same["out_notes"]
    assert is_withdrawn(thick) and "S355, which at tf = 50 mm has 335 MPa" in thick["out_notes"]
    assert is_withdrawn(beyond) and "has no yield stress" in beyond["out_notes"]
    for cells, tf, fyf in ((mended, 50, 335), (lower, 90, 315), (stronger, 50, 460), (weaker, 25, 275)):
        assert cells["out_utilisation"] == pytest.approx(utilisation(200, 5000, tf, fyf))
        assert "remarks on its grade no longer apply" in cells["out_notes"]
    for cells, strength in zip(plates, ("fyf_t", "fyw", "fys"), strict=True):
        assert is_withdrawn(cells) and f"Type that for {strength}." in cells["out_notes"]


def test_a_thinner_plate_does_not_keep_the_lower_stress(tmp_path, calc):
    workbook = made(tmp_path, BENDING.replace(",25,", ",50,"))
    thin, mended = calc.recalculate(workbook, [typed(tf=25), typed(tf=25, fyf=355)])
    assert is_withdrawn(thin) and "has 355 MPa" in thin["out_notes"]
    assert mended["out_utilisation"] == pytest.approx(utilisation(200, 5000))


def test_one_case_with_strengths_as_numbers_follows_every_edit(tmp_path, calc):
    workbook = made(tmp_path, BENDING.replace("S355", "355"), header=HEADER.replace("grade", "fy"))
    cells = calc.recalculate(workbook, [typed(tf=50)])[0]
    assert cells["out_utilisation"] == pytest.approx(utilisation(200, 5000, 50))


@pytest.mark.parametrize(("units", "mm", "MPa"), [("SI", 1, 1), ("US", 25.4, 6.894757293168361)])
def test_seeded_thicknesses_keep_a_verdict_only_within_their_step(tmp_path, calc, units, mm, MPa):
    """EN 10025 gives S355 345 MPa for 16 < t <= 40 mm."""
    sizes = ",".join(str(size / mm) for size in (2000, 1400, 10, 400, 25))
    options = "--grade-rule", "EN10025", "--units", units
    workbook = made(tmp_path, f"A,1,en1993,{sizes},S355,100,100", options=options)
    assert named(BytesIO(workbook))["in_fyf"] == pytest.approx(345 / MPa)
    draw = random.Random(3)
    thicknesses = [16, 16.01, 40, 40.01, *(draw.uniform(10, 120) for _ in range(8))]
    sheets = calc.recalculate(workbook, [typed(tf=tf / mm) for tf in thicknesses])
    assert [is_withdrawn(cells) for cells in sheets] == [not 16 < tf <= 40 for tf in thicknesses]
    advised = float(sheets[3]["out_notes"].partition(" has ")[2].split()[0])
    assert advised == pytest.approx(335 / MPa, abs=0.01)
    assert calc.recalculate(workbook, [typed(tf=40.01 / mm, fyf=advised)])[0]["out_status"] == "PASS"


def test_the_summary_of_a_single_workbook_is_withdrawn_with_its_sheet(tmp_path, calc):
    lines = SHEAR, BENDING, BENDING.replace("A,", "B,"), BENDING.replace("A,", "C,")
    path = tmp_path / "all.xlsx"
    xlgirder("batch", schedule_file(tmp_path, *lines, header=HEADER), "-o", path, "--single")
    book = openpyxl.load_workbook(path)
    for title, tf in (("A", 18), ("B", 50), ("C", 30)):
        book[title][next(book[title].defined_names["in_tf"].destinations)[1]] = tf
    book.save(path)
    summary = calc.recalculate(path.read_bytes())[0]
    assert [summary[f"G{row}"] for row in (5, 6, 7, 8)] == ["status", "ERROR", "ERROR", "PASS"]


@pytest.mark.parametrize("is_altered", [False, True])
def test_our_sheet_as_a_template_takes_each_panels_own_premises(tmp_path, calc, is_altered):
    template = tmp_path / "ours.xlsx"
    template.write_bytes(made(tmp_path, SHEAR, BENDING))
    if is_altered:
        edit(template, out_mode='="see the checks"')
    lines = SHEAR.replace("A,", "B,"), BENDING.replace("A,", "B,"), BENDING.replace("S355", "S460")
    outcome = xlgirder("fill", template, schedule_file(tmp_path, *lines, header=HEADER), "-o", tmp_path / "f")
    assert ("changed formulas" in outcome.err) == is_altered
    untouched, thinner = calc.recalculate((tmp_path / "f" / "B.xlsx").read_bytes(), [{}, typed(tf=18)])
    assert untouched["out_status"] == "PASS" and is_withdrawn(thinner)
    wider, thick = calc.recalculate((tmp_path / "f" / "A.xlsx").read_bytes(), [typed(bf=420), typed(tf=50)])
    assert wider["out_status"] == "PASS"
    assert is_withdrawn(thick) and "grade S460" in thick["out_notes"]


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_sheet_of_a_release_is_guarded_as_a_template(tmp_path, calc, version):
    template = Path(__file__).parents[1] / "data" / f"sheet-format-{version}.xlsx"
    panel = "1500,1000,6,300,20,S355"
    lines = f"A,1,{panel},300,100", f"A,2,{panel},100,900", f"B,1,{panel},300,100"
    path = schedule_file(tmp_path, *lines, header=HEADER.replace("method,", ""))
    assert xlgirder("fill", template, path, "-o", tmp_path / "f").code == 0
    for name, edits, expected in (
        ("A", [{}, typed(tf=18)], ["PASS", "WITHDRAWN"]),
        ("B", [{}, typed(tf=40), typed(tf=50), typed(tf=50, fyf=335)], ["PASS", "PASS", "WITHDRAWN", "PASS"]),
    ):
        sheets = calc.recalculate((tmp_path / "f" / f"{name}.xlsx").read_bytes(), edits)
        assert [cells["out_status"] for cells in sheets] == expected
        assert [cells["out_utilisation"] is None for cells in sheets] == [x != "PASS" for x in expected]
    xlgirder("fill", tmp_path / "f" / "A.xlsx", path, "-o", tmp_path / "again")
    assert (
        calc.recalculate((tmp_path / "again" / "B.xlsx").read_bytes(), [typed(tf=30)])[0]["out_status"]
        == "PASS"
    )


def test_a_bound_sheet_keeps_to_its_grade_and_to_the_tensile_strength_that_came_with_it(calc):
    method = next(one for one in EVERY.values() if "fu" in one.inputs)
    entries = sample(method, "SI") | {"tf": 20, "fyf": 355, "fu": 470}
    premises = Premises({"fyf": find_grade("S355", "EN1993")}, from_grades=["fu"])
    book = new_book()
    book.create_sheet("Girder")
    binder = Binder(book, [(method, "SI")], {method: Within("Girder")})
    cells = {name: cell.replace("$", "") for name, cell in binder.cells(method, "SI").items()}
    book["Girder"]["A1"] = f"=W1!{cells['out_notes']}"
    binder.close({}, {})
    binder.add("W1", next(binder.sheets(method, "SI", entries, [{PREMISES: premises}]))[1])
    workbook = binder.finish()

    def notes(**values):
        edited = openpyxl.load_workbook(BytesIO(workbook))
        for name, value in typed(**values).items():
            edited["W1"][cells[name]] = value
        edited.save(out := BytesIO())
        return calc.recalculate(out.getvalue())[0]["A1"]

    assert notes(tf=50).startswith("WITHDRAWN: the yield stress fyf came from the grade S355")
    assert notes(fyf=235).startswith("WITHDRAWN: the tensile strength fu came from a grade")
    assert "WITHDRAWN" not in notes(fyf=235, fu=360)
