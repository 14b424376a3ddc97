"""Reactions and concentrated loads along a girder, against the single checks that they are handed to."""

import numpy as np
import pytest

from tests.girder.support import SECTION, named, on_two_supports, table, uniform
from xlgirder.girder.assessment import worst_of
from xlgirder.girder.checks.layout import stiffener_under
from xlgirder.girder.effects import Force
from xlgirder.girder.model import Stiffener
from xlgirder.udfs import AISC_RN, BEARING_STIFFENER, EN1993_FRD

PLATES = list(SECTION.values())
LOADED = table(on_two_supports(10, 20, 0, 10, {4: 300}))


def test_a_bearing_stiffener_is_checked_once_it_has_a_size(check):
    assert "bearing stiffener (give its size)" in check(uniform(100), "aashto", bt=100, tp=10).skipped
    result = check(uniform(100), "aashto", stiffeners=("0:120x14", 1.5, "10:120x14"))
    bearing = named(result, "stiffener bearing")[0].check
    assert (bearing.demand, bearing.resistance) == pytest.approx((500, 1.4 * 2 * (120 - 38.1) * 14 * 0.355))
    worst = worst_of(result.by_place[result.places[2]]).check.utilisation
    assert worst == pytest.approx(BEARING_STIFFENER("aashto", 500, 120, 14, 1500, *PLATES))


def test_a_load_on_a_bare_web_takes_no_bearing_length_unless_one_is_given(check):
    for given, ss in (({}, 0), ({"ss": 250}, 250)):
        result = check(LOADED, stiffeners=(3, 6), **given)
        (found,) = named(result, "transverse force")
        assert (found.place.name, found.check.demand) == ("F1", 300)
        assert found.check.resistance == pytest.approx(EN1993_FRD(ss, 3000, *PLATES))
        assert ("taken as zero" in " ".join(result.notes(found.place))) == (not given)


def test_close_loads_are_also_checked_as_one(check):
    result = check(table(on_two_supports(10, 5, 0, 10, {4.9: 200, 5.1: 200})), ss=100)
    for found in named(result, "transverse force"):
        assert (found.check.demand, found.check.resistance) == pytest.approx(
            (400, EN1993_FRD(200, 10_000, *PLATES))
        )
    assert len(named(result, "transverse force")) == 2


def test_aisc_takes_its_factors_and_the_unbraced_length(check):
    result = check(LOADED, "aisc", "positive", ss=100, restraints=["top:4"])
    yielding, crippling = (
        named(result, name)[0].check.resistance for name in ("web local yielding", "web crippling")
    )
    nominal = AISC_RN(100, None, *PLATES, None, "place=interior")
    assert min(yielding, crippling / 0.75) == pytest.approx(nominal)
    assert named(result, "web crippling")[0].worked.working.entries["Lb"] == 10_000


def test_the_thrust_is_added_under_a_load_and_not_to_a_reaction(check):
    text = table(on_two_supports(10, 0, 0, 10, {5: 1000}))
    result = check(text, sagging="positive", tf=45, stiffeners=("0:120x16", "5:120x16", "10:120x16"))
    buckling = (5.34 + 4 / 25) * 189_800 * 7**3 / 1000 / 1000
    demands = [one.check.demand for one in named(result, "stiffener as a column")]
    assert demands == pytest.approx([500, 500, 1000 + 500 - buckling], rel=1e-3)


def test_the_thrust_under_a_load_takes_one_panels_shear_with_that_panels_length(check):
    text = table(on_two_supports(10, 0, 0, 10, {3: 1000}))
    result = check(text, sagging="positive", tf=45, stiffeners=("0:120x16", "3:120x16", "10:120x16"))
    buckling = (5.34 + 4 / 9) * 189_800 * 7**3 / 1000 / 1000
    demand = named(result, "stiffener as a column")[-1].check.demand
    assert demand == pytest.approx(1000 + 700 - buckling, rel=1e-3)


@pytest.mark.parametrize(("method", "fails"), [("en1993", True), ("aashto", True), ("aisc", False)])
def test_a_support_with_no_stiffener_fails_where_the_code_asks_for_one(check, method, fails):
    result = check(table(on_two_supports(13, 10, 0, 10)), method, ss=200)
    assert [one.check.status for one in named(result, "stiffener at a support")] == ["FAIL"] * fails
    assert result.status == ("FAIL" if fails else "PASS")


def test_a_research_method_warns_of_a_bare_support_and_names_what_it_leaves_out(check):
    result = check(LOADED, "hoglund", stiffeners=(3, 6))
    assert result.warnings == ["There is no stiffener at the support or point load at x = 4 m."]
    assert {"bearings and concentrated loads", "welds", "composite action", "splices"} <= {
        *result.not_checked
    }


@pytest.mark.parametrize(
    ("x", "expected"),
    [(-1, None), (-0.25, 0), (0, 0), (2, None), (3.75, 4), (4.25, 4), (4.3, 4.5), (10.25, 10), (11, None)],
)
def test_a_force_takes_the_nearest_stiffener_within_its_reach(x, expected):
    force = Force(x, (-1, 11), np.ones(1), None, ("top",), support=False, through=False, reach=0.25)
    found = stiffener_under(force, [Stiffener(place) for place in (0, 4, 4.5, 10)])
    assert found == (None if expected is None else Stiffener(expected))
