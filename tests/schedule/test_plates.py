"""Envelopes, top and bottom flanges, overall depth, and sections as text."""

import pytest

from tests.support.office import LOADS, SIZE_NAMES, SIZES, check_text, clean_utilisation

SMALL_ON_TOP = "P1,2000,1500,10,300,15,500,40,355,900"
BY_PLACE = "id,a,hw,tw,bf_top,tf_top,bf_bot,tf_bot,fy,V"


def small_in_compression():
    return clean_utilisation(900, 5000, 300, 15, bf_t=500, tf_t=40)


def large_in_compression():
    return clean_utilisation(900, 5000, 500, 40, bf_t=300, tf_t=15)


@pytest.mark.parametrize(
    ("headers", "cells", "V", "M"),
    [
        ("V_max,V_min,M_max,M_min", "800,-1900,3000,-10", 1900, 3000),
        ("Max shear,Mu max,Mu min", "900,-100,-9000", 900, 9000),
        ("V,M,M_min", "900,3000,-9000", 900, 9000),
        ("V,M+,M-", "900,3000,9000", 900, 9000),
        ("V,M_max,M_min", "900,,-9000", 900, 9000),
    ],
)
def test_the_worst_of_an_envelope_counts(tmp_path, headers, cells, V, M):
    outcome = check_text(tmp_path, f"{SIZE_NAMES},{headers}\n{SIZES},{cells}")
    assert outcome.utilisations == pytest.approx([clean_utilisation(V, M)])


def test_a_load_that_is_set_replaces_its_envelope(tmp_path):
    outcome = check_text(
        tmp_path, f"{SIZE_NAMES},V,M_max,M_min\n{SIZES},1900,9000,-9000", "--set", "M_Ed=3000"
    )
    assert (
        outcome.utilisations == pytest.approx([clean_utilisation()])
        and "replaces the column 'M_min'" in outcome.err
    )


@pytest.mark.parametrize(
    "header",
    [
        BY_PLACE,
        "id,a,hw,tw,bf_t,tf_t,bf_b,tf_b,fy,V",
        "id,a,hw,tw,Top flange width,Top flange thickness,Bottom flange width,t_bot,fy,V",
        ",,,,Top flange,,Bottom flange,\nid,a,hw,tw,bf,tf,bf,tf,fy,V",
    ],
)
def test_the_moments_sign_chooses_the_flange_in_compression(tmp_path, header):
    table = f"{header},M\n{SMALL_ON_TOP},5000\n{SMALL_ON_TOP.replace('P1', 'P2')},-5000"
    expected = [small_in_compression(), large_in_compression()]
    assert expected[0] > 1.1 * expected[1]
    assert check_text(tmp_path, table).utilisations == pytest.approx(expected)
    assert check_text(tmp_path, table, "--sagging", "negative").utilisations == pytest.approx(expected[::-1])


@pytest.mark.parametrize(("headers", "cells"), [("M_max,M_min", "5200,-5000"), ("M_sag,M_hog", "5200,5000")])
def test_the_smaller_moment_of_an_envelope_may_govern(tmp_path, headers, cells):
    outcome = check_text(tmp_path, f"{BY_PLACE},{headers}\nP1,2000,1500,10,500,40,300,15,355,900,{cells}")
    assert outcome.utilisations == pytest.approx([small_in_compression()])
    assert (
        outcome.rows[0]["case"] == headers[6:]
        and "bottom flange is in compression" in outcome.rows[0]["notes"]
    )


def test_both_signs_need_flanges_that_are_swapped_or_equal(tmp_path):
    header = "id,a,hw,tw,bf,tf,bf_t,tf_t,fy,V,M,case"
    sagging = "P1,2000,1500,10,500,40,300,15,355,900,5000,1"
    refused = check_text(tmp_path, f"{header}\n{sagging}\n{sagging.replace('5000,1', '-5000,2')}")
    assert refused.code == 2 and "moments of both signs on unequal flanges" in refused.err
    assert check_text(tmp_path, f"{header}\n{sagging[:-1]}sag\n{sagging[:-1]}hog").code == 2
    swapped = check_text(tmp_path, f"{header}\n{sagging}\n{SMALL_ON_TOP},-5000,2")
    assert swapped.utilisations == pytest.approx([small_in_compression()])
    alone = check_text(tmp_path, f"{header}\n{SMALL_ON_TOP},-5000,2")
    assert alone.utilisations == swapped.utilisations and "taken as in compression" in alone.rows[0]["notes"]


@pytest.mark.parametrize(
    ("table", "flags", "message"),
    [
        (
            f"id,a,hw,tw,bf_t,tf_t,bf_b,tf_b,fy,V\n{SMALL_ON_TOP}",
            ["bf_b=bf", "tf_b=tf"],
            "may be the top flange",
        ),
        (f"id,a,hw,tw,bf,tf,bf_bot,tf_bot,fy,V\n{SMALL_ON_TOP}", [], '--column "bf=bf_top"'),
        (
            f"id,a,hw,tw,bf_top,tf_top,Tension flange width,tf_bot,fy,V\n{SMALL_ON_TOP}",
            [],
            "the one in tension",
        ),
        (f"{BY_PLACE}\n{SMALL_ON_TOP.replace('500,40', ',40')}", [], "bf_bot is blank"),
        (f"{BY_PLACE},M_max,M_min\n{SMALL_ON_TOP},100,5000", [], "M_min is more than M_max"),
        (f"{SIZE_NAMES},Section\n{SIZES},1500x12 + 2/400x30", [], "it gives tw = 12, and another column 10"),
        ("id,Section,fy\nP1,1500x10 + 400x30,355", [], "is not understood. Write it like"),
        (f"{SIZE_NAMES},Section\n{SIZES},300x30 + 1500x10 + 500x30", [], "bf is neither the top flange's"),
        (f"{BY_PLACE},M,case\n{SMALL_ON_TOP},5000,Hogging", [], "the row says hogging"),
        (f"Hogging moments are positive\n{BY_PLACE},M\n{SMALL_ON_TOP},5000", [], "--sagging negative"),
        ("id,Section,fy\nP1,1560x400x10x30,355", [], "is not understood"),
        ("id,Section,fy\nP1,60x1/2 + 2-1/2x16,50", [], "Section"),
        ("id,D,tw,bf,tf,fy\nP1,1560,10,400,30,355", [], '--column "D=overall_depth" or --column "D=hw"'),
    ],
)
def test_plates_with_two_readings_are_refused(tmp_path, table, flags, message):
    outcome = check_text(tmp_path, table, *(f"--column={flag}" for flag in flags))
    assert outcome.code == 2 and message in outcome.err


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Section", "1500x10 + 2/400x30"),
        ("Section", "2 PL 400×30 + PL 1500×10"),
        ("Section", "1500 x 10 web + 2 x 400 x 30 flanges"),
        ("Section", "400x30 + 1500x10 + 400x30"),
        ("Section", "10x1500 + 2(30x400)"),
        ("Section (cm)", "150x1 + 2/40x3"),
        ("Section", "150x1 + 2/40x3 cm"),
        ("Web,Flanges", "1500x10,2/400x30"),
        ("Web (mm),Flange (b x t)", "1500x10,400x30"),
        ("Web,Top flange,Bottom flange", "1500x10,400x30,PL400x30"),
        ("Overall depth,tw,bf,tf", "1560,10,400,30"),
        ("Total depth,tw,bf,tf_top,tf_bot", "1.56 m,10,400,30,30"),
        ("Section,hw,tw,bf,tf,Overall depth", "PG 1560x400,1500,10,400,30,TBC"),
    ],
)
def test_other_ways_to_give_the_plates(tmp_path, headers, cells):
    outcome = check_text(tmp_path, f"id,a,{headers},grade,V,M\nP1,2000 mm,{cells},S355,{LOADS}")
    assert outcome.utilisations == pytest.approx([clean_utilisation()])


def test_three_plates_are_top_web_and_bottom(tmp_path):
    for text in ("300x15 + 1500x10 + 500x40", "bottom 500x40 + web 1500x10 + top flange 300x15"):
        outcome = check_text(tmp_path, f"id,a,Section,fy,V,M\nP1,2000,{text},355,900,5000")
        assert outcome.utilisations == pytest.approx([small_in_compression()])


def test_plates_in_inches(tmp_path):
    texts, numbers = (
        check_text(
            tmp_path, f"id,a,{headers},fy,V,M\nP1,80,{cells},50,300,2000", "--units", "US"
        ).utilisations
        for headers, cells in (("Web,Flange", "PL 3/8 x 60,1 1/4 x 16"), ("hw,tw,bf,tf", "60,0.375,16,1.25"))
    )
    assert texts == pytest.approx(numbers)


def test_each_flange_takes_the_grade_at_its_own_thickness(tmp_path):
    outcome = check_text(
        tmp_path, "id,a,hw,tw,bf,tf_top,tf_bot,grade,V,M\nP1,2000,1500,10,400,30,50,S355,900,-5000"
    )
    assert "fyf = 335 MPa (S355, 40 < t ≤ 80 mm), tension flange fyf_t = 355 MPa" in outcome.rows[0]["notes"]
