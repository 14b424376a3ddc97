import pytest

from tests.support.office import LOADS, SIZE_NAMES, SIZES, check_text, clean_utilisation
from xlgirder import calculate
from xlgirder.schedule.grades import find_grade

TABLE = f"{SIZE_NAMES},V,M\n{SIZES},{LOADS}"


def with_column(header, cell):
    return f"{SIZE_NAMES},V,M,{header}\n{SIZES},{LOADS},{cell}"


@pytest.mark.parametrize(
    ("text", "warns"),
    [
        (with_column("Grade", "S275JR"), True),
        (with_column("Material", "S275"), True),
        (with_column("Remarks", "web in S275"), True),
        (f"All steel S 275\n{TABLE}", True),
        (with_column("Grade", "S355"), False),
        (with_column("Remarks", "Stiffeners S275"), False),
        (with_column("Drawing", "S275"), False),
        (f"Steel S275 or S355\n{TABLE}", False),
    ],
)
def test_a_weaker_grade_than_the_yield_stress_gets_a_warning(tmp_path, text, warns):
    outcome = check_text(tmp_path, text)
    assert outcome.utilisations == pytest.approx([clean_utilisation()])
    assert ("is more than S275 has" in outcome.rows[0]["notes"]) == warns


def test_a_title_that_says_asd_is_not_checked_by_lrfd(tmp_path):
    table = "id,a,hw,tw,bf,tf,fy,V\nG1,120,60,0.375,16,1,50,200"
    aisc = "--method", "aisc", "--units", "US"
    refused = check_text(tmp_path, f"Girders (ASD)\n{table}", *aisc)
    assert (refused.code, refused.out) == (2, "")
    assert "--set design=ASD" in refused.err
    (asd,) = check_text(tmp_path, f"Girders (ASD)\n{table}", *aisc, "--set", "design=ASD").utilisations
    (lrfd,) = check_text(tmp_path, table, *aisc).utilisations
    assert asd / lrfd == pytest.approx(1.67 * 0.9)


def test_initials_are_no_design_method(tmp_path):
    assert check_text(tmp_path, f"ASD Consulting Ltd\n{TABLE}", "--method", "aisc").rows


@pytest.mark.parametrize(
    ("header", "cell"), [("Bracing", "L100x10"), ("Packs", "200x10"), ("Bracing grade", "S275")]
)
def test_the_plates_and_steel_of_other_parts_are_harmless(tmp_path, header, cell):
    (row,) = check_text(tmp_path, with_column(header, cell)).rows
    assert (float(row["utilisation"]), row["notes"]) == (pytest.approx(clean_utilisation()), "")


def test_a_gap_among_moments_gets_a_note(tmp_path):
    rows = check_text(tmp_path, f"{TABLE}\nP2{SIZES[2:]},900,").rows
    assert [row["notes"] for row in rows] == ["", "M_Ed is blank, and is taken as zero."]


def test_a_blank_moment_gets_a_note_where_only_another_method_has_moments(tmp_path):
    sizes = "1500,1000,6,300,20,355,300"
    table = f"id,method,a,hw,tw,bf,tf,fy,V_Ed,M_Ed\nP1,cardiff,{sizes},700\nP2,hoglund,{sizes},"
    rows = check_text(tmp_path, table).rows
    assert [row["notes"] for row in rows] == ["", "M_Ed is blank, and is taken as zero."]


def test_a_service_load_is_not_offered_as_the_design_load(tmp_path):
    outcome = check_text(tmp_path, f"{SIZE_NAMES},V (SLS)\n{SIZES},900")
    assert outcome.code == 2 and "is not V_Ed" in outcome.err and "--column" not in outcome.err


def test_a_point_for_thousands_between_commas_is_questioned(tmp_path):
    text = f"{SIZE_NAMES},V,M\n{SIZES},1.900,3000\nP2{SIZES[2:]},900,3000"
    assert "could be 1900 or 1.9" in check_text(tmp_path, text).utilisations[0]
    outcome = check_text(tmp_path, text, "--decimal", "comma")
    assert outcome.utilisations == pytest.approx([clean_utilisation(), clean_utilisation(V=900)])


def test_nor_does_a_decimal_point_in_another_column_settle_it(tmp_path):
    text = f"{SIZE_NAMES},V,M\n{SIZES},1.900,3000\nP2{SIZES[2:]},900,3000.5"
    assert "could be 1900 or 1.9" in check_text(tmp_path, text).utilisations[0]


@pytest.mark.parametrize(
    ("above", "headers", "cells"),
    [
        ("", "web_grade,flange_grade", "S275,S275"),
        ("", "Grade", "S275JR"),
        ("All steel S275\n", "RAL", "1"),
        ("", "Notes", "now S275"),
    ],
)
def test_a_pass_does_not_rest_on_a_yield_stress_above_the_named_grade(tmp_path, above, headers, cells):
    outcome = check_text(tmp_path, f"{above}{SIZE_NAMES},V,M,{headers}\n{SIZES},1500,3000,{cells}")
    weaker = calculate("en1993", 2000, 1500, 10, 400, 30, 275, 275, V_Ed=1500, M_Ed=3000)
    assert outcome.code == 2 and f"FAILS at {weaker.utilisation:.3f}" in outcome.err


@pytest.mark.parametrize(
    ("text", "rule", "stress"),
    [
        ("S460Q", "EN1993", 440),
        ("S460QL1", "EN10025", 440),
        ("S460N", "EN1993", 430),
        ("M270 Gr 50W", "EN1993", 50 * 6.894757),
        ("AASHTO M 270 Grade 36", "EN1993", 36 * 6.894757),
        ("M270 HPS 70W", "EN1993", 70 * 6.894757),
        ("A709M Gr. 345W", "EN1993", 345),
        ("ASTM A709 Grade 50T2", "EN1993", 50 * 6.894757),
    ],
)
def test_grades_of_a_60_mm_plate(text, rule, stress):
    grade = find_grade(text, rule)
    assert grade.stresses[grade.step(60)] == pytest.approx(stress) and find_grade(grade.name, rule) == grade


@pytest.mark.parametrize("text", ["50", "345", "Grade 70", "Grade 250", "A516 Gr 70"])
def test_a_number_alone_is_no_grade(text):
    assert find_grade(text, "EN1993") is None
