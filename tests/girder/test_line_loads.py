"""A slender web under a heavy line load."""

from dataclasses import replace
from math import sqrt

import pytest

from tests.girder.members import assess, girder, line, loading, utilisations
from tests.girder.support import named
from xlgirder import udfs
from xlgirder.girder.analysis import analyse
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.design.proposal import Adding, arranged
from xlgirder.girder.model import Load, Restraint, Stiffener

PLATES = {"hw": 2300.0, "tw": 8.0, "bf": 575.0, "tf": 40.0}
FORCE, TOGETHER = "transverse force", "transverse force and bending"
#: Basler's buckling load of the middle panel's web, in kN/m.
BUCKLING = (2 + 4 * (2300 / 8800) ** 2) * 0.904 * 210_000 * 8**3 / 2300**2


def beam(method="en1993", stiffeners=(1.1, 2.2, 3.3, 4.4, 5.5, 6.6)):
    """A span of 22 m whose middle 8.8 m have no stiffener."""
    places = [*stiffeners, *(round(22 - x, 9) for x in stiffeners)]
    held = [Restraint(0, 22, ("top", "bottom"))]
    return girder(
        (0, 22), method, plates=PLATES, restraints=held, stiffeners=[*map(Stiffener, sorted(places))]
    )


def middle(result, name):
    return [one.check for one in named(result, name) if (one.place.start, one.place.end) == (6.6, 15.4)]


@pytest.mark.parametrize(("w", "level"), [(226.5, "top"), (-226.5, "bottom")])
def test_a_panels_whole_line_load_is_checked_by_section_6(w, level):
    F_cr = 0.9 * (6 + 2 * (2300 / 8800) ** 2) * 210_000 * 8**3 / 2300
    l_y = 2300 + 2 * 40 * (1 + sqrt(575 / 8 + 0.02 * (2300 / 40) ** 2))
    result = assess(beam(), loading(line("design", 0, 22, w, level=level)))
    (check,) = middle(result, FORCE)
    assert (check.demand, check.resistance) == pytest.approx(
        (226.5 * 8.8, 0.5 * sqrt(l_y * 8 * 355 * F_cr) / 1000), rel=1e-6
    )
    assert result.status == "FAIL" and not any("line load" in text for text in result.not_checked)
    (together,), (bending,) = middle(result, TOGETHER), middle(result, "bending")
    assert together.utilisation == pytest.approx((check.utilisation + 0.8 * bending.utilisation) / 1.4)


@pytest.mark.parametrize(("share", "is_checked"), [(0.59, False), (0.61, True)])
def test_a_light_line_load_needs_no_check(share, is_checked):
    result = assess(beam(), loading(line("design", 0, 22, share * BUCKLING)))
    assert bool(middle(result, FORCE)) == is_checked


@pytest.mark.parametrize(("w", "level"), [(226.5, "bottom"), (226.5, "centre"), (-226.5, "top")])
def test_a_line_load_that_does_not_press_on_the_web_needs_no_check(w, level):
    assert FORCE not in utilisations(assess(beam(), loading(line("design", 0, 22, w, level=level))))


def test_a_short_line_load_on_a_bearing_stiffener_does_not_load_the_web():
    assert FORCE not in utilisations(assess(beam(), loading(line("design", 6.3, 6.9, 1500))))


@pytest.mark.parametrize(
    ("loads", "total"),
    [
        ([line("design", x, x + 2.2, 100) for x in (6.6, 8.8, 11.0, 13.2)], 880),
        ([line("design", 0, 22, 100), line("design", 9, 13, 1)], 884),
        ([line("design", 0, 22, 100), Load("design", 10, force=150, length=300.0)], 1030),
        ([line("imposed", 0, 11, 100, case="left"), line("imposed", 11, 22, 100, case="right")], 1.5 * 440),
    ],
    ids=["short rows", "under a short load", "with a point load", "cases that exclude each other"],
)
def test_the_loads_that_act_together_in_a_panel_are_summed(loads, total):
    (check,) = middle(assess(beam(), loading(*loads)), FORCE)
    assert check.demand == pytest.approx(total)


def test_the_sum_stops_at_six_depths():
    (found,) = named(assess(beam(stiffeners=()), loading(line("design", 0, 22, 50))), FORCE)
    assert found.check.demand == pytest.approx(50 * 6 * 2.3)


def test_an_overhang_with_no_stiffener_at_its_tip_takes_load_type_c():
    stiffeners = [Stiffener(0), Stiffener(10), Stiffener(15, "none")]
    overhung = girder((0, 10), ends=(0, 15), plates=PLATES, stiffeners=stiffeners)
    (found,) = named(assess(overhung, loading(line("design", 10, 15, 50))), FORCE)
    assert (found.worked.working.entries["load_type"], found.check.demand) == ("c", pytest.approx(250))


def test_the_proposed_stiffeners_carry_the_line_load():
    bare = beam(stiffeners=())
    effects = analyse(bare, loading(line("design", 0, 22, 150)))
    layout = arranged(bare, effects, Adding())
    used = utilisations(Assessment(replace(bare, stiffeners=layout.stiffeners), effects))
    assert 0.8 < max(used[FORCE], used[TOGETHER]) <= 1


@pytest.mark.parametrize("method", ["aisc", "aashto"])
@pytest.mark.parametrize(("share", "listed", "warned"), [(0.5, 0, 0), (0.8, 1, 0), (1.1, 1, 1)])
def test_the_american_codes_list_a_heavy_line_load_and_warn_of_one_that_buckles_the_web(
    method, share, listed, warned
):
    result = assess(beam(method), loading(line("design", 0, 22, share * BUCKLING)))
    assert result.not_checked.count("buckling of the web under the heavy line load in P7") == listed
    assert sum(text.startswith("P7: the line load is enough to buckle") for text in result.warnings) == warned


@pytest.mark.slow
@pytest.mark.parametrize(
    "sizes", [(4600, 2300, 8, 575, 30), (5320, 1400, 10, 450, 30), (1000, 1000, 10, 300, 20)]
)
def test_section_6_is_safe_for_a_line_load_by_the_collapse_analysis(sizes):
    a, hw, *_ = sizes
    ratio = udfs.EN1993_FRD(hw, *sizes, 355, 355) / udfs.COLLAPSE_FULT(a, *sizes, 355, 355)
    assert 0.4 < ratio < 0.7
