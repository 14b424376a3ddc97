"""What a grade gives a girder's stiffeners and welds."""

import pytest

from tests.girder.support import job, named, uniform
from xlgirder.errors import InputError
from xlgirder.schedule.tensile import welded

SIZES = {"hw": 1500, "tw": 20, "bf": 500, "tf": 40, "fyw": None, "fyf": None}


def utilisation(tmp_path, check, **given):
    result = job(tmp_path / "girder.csv", uniform(600), **SIZES | given).result
    return named(result, check)[0].check.utilisation


@pytest.mark.parametrize(
    ("grade", "rule", "thickness", "fu", "beta_w"),
    [
        ("S275 ML", "EN1993", 40, 370, 0.85),
        ("S275N", "EN1993", 41, 370, 0.85),
        ("S275J2+M", "EN1993", 20, 430, 0.85),
        ("S235J0W", "EN1993", 50, 340, 0.8),
        ("S355K2W+N", "EN1993", 20, 490, 0.9),
        ("S460QL1", "EN1993", 20, 570, 1),
        ("S420M", "EN10025", 90, 470, 1),
        ("A572 Gr. 50", "EN1993", 20, 448.16, 0.9),
    ],
)
def test_a_grades_letters_and_thickness_give_its_tensile_strength(grade, rule, thickness, fu, beta_w):
    assert welded(grade, rule, thickness) == pytest.approx((fu, beta_w), abs=0.01)


@pytest.mark.parametrize(
    ("given", "fu"),
    [
        ({"grade": "S275M"}, 370),
        ({"grade": "S275M", "tf": 50}, 360),
        ({"web_grade": "S275", "flange_grade": "S275NL"}, 390),
        ({"grade": "S275M", "fu": 400}, 400),
        # A grade never gives more than the yield stress alone does.
        ({"grade": "S275"}, 410),
        ({"fy": 275}, 410),
    ],
)
def test_the_flange_welds_take_the_weakest_plate(tmp_path, given, fu):
    found = utilisation(tmp_path, "web-to-flange welds", weld=8, **given)
    assert found == pytest.approx(3e6 / 1500 / (2 * 8 / 2**0.5 * fu / (3**0.5 * 0.85 * 1.25)))


@pytest.mark.parametrize(("tp", "fys"), [(20, 355), (50, 335)])
def test_a_bearing_stiffener_has_the_yield_stress_of_its_own_thickness(tmp_path, tp, fys):
    found = utilisation(
        tmp_path, "stiffener bearing", grade="S355", stiffeners=[f"0:150x{tp}", f"10:150x{tp}"]
    )
    assert found == pytest.approx(3e6 / (2 * (150 - 38.1) * tp * fys))


def test_a_stiffener_too_thick_for_the_grade_needs_its_own_yield_stress(tmp_path):
    with pytest.raises(InputError, match="Give the stiffener's yield stress"):
        utilisation(tmp_path, "stiffener bearing", grade="S355", stiffeners=["0:200x90", "10:200x90"])


@pytest.mark.parametrize(("tp", "fu"), [(20, 370), (50, 360)])
def test_a_stiffeners_welds_take_the_tensile_strength_of_its_own_thickness(tmp_path, tp, fu):
    girder = job(tmp_path / "girder.csv", uniform(600), **SIZES | {"tf": 50}, grade="S275M").result.girder
    assert girder.stiffener_entries(0, {"bt": 150, "tp": tp})["fu"] == fu
