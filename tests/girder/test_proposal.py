"""Proposed layouts, against trying them all."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from tests.girder.support import named, on_two_supports, table, uniform
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.design.proposal import advice
from xlgirder.girder.model import Stiffener


def inner(result):
    return [one.x for one in result.stiffeners[1:-1]]


@pytest.mark.parametrize(
    ("method", "load"), [("en1993", 165), ("aashto", 125), ("cardiff", 170), ("mai", 185)]
)
def test_the_proposal_has_as_few_stiffeners_as_any_layout_that_passes(check, method, load):
    proposed = check(uniform(load, 8), method, propose=True, grid=1)
    girder, count = proposed.girder, len(inner(proposed))
    longest = 3 if girder.method.inputs["a"].required else 8

    def worst(places):
        if np.diff([0, *places, 8]).max() > longest:
            return 9
        return Assessment(
            replace(girder, stiffeners=[Stiffener(float(x)) for x in places]), proposed.effects
        ).utilisation

    fewer, as_many = (min(map(worst, combinations(range(1, 8), n))) for n in (count - 1, count))
    assert count >= 2 and fewer > 1
    assert worst(inner(proposed)) == pytest.approx(as_many) and proposed.status == "PASS"


def test_a_proposal_keeps_the_given_stiffeners(check):
    assert 4.37 in inner(check(uniform(150), propose=True, stiffeners=[4.37]))


@pytest.mark.parametrize("method", ["en1993", "aisc", "aashto"])
def test_it_sizes_the_stiffeners_so_that_none_is_left_unchecked(check, method):
    result = check(
        table(on_two_supports(12, 90, 0, 10, {4: 300})),
        method,
        propose=True,
        weld=7,
        restraints=(2, 4, 6, 8, 12),
    )
    assert result.status == "PASS" and {4, 10} <= {*inner(result)}
    assert [text for text in result.skipped if "stiffener" in text] == []
    assert len(named(result, "stiffener as a column")) == 3


def test_where_only_another_plate_will_do_it_says_so_and_still_meets_the_shear(check):
    result = check(uniform(50, 24), propose=True)
    assert result.status == "FAIL" and all(one.check.status == "PASS" for one in named(result, "shear"))
    assert inner(result) and "No spacing of stiffeners passes bending" in advice(result)[0]
    assert advice(result)[0].endswith("only another plate will do.")
    assert "only closer restraints" in advice(check(uniform(100), propose=True, restraints=()))[0]


def test_it_says_when_no_bearing_stiffener_fits_within_the_flanges(check):
    result = check(uniform(600, 3), "aisc", propose=True, tw=12, bf=120, tf=60)
    assert (
        "only a wider flange" in advice(result)[-1] and "bearing stiffener (give its size)" in result.skipped
    )


def test_a_small_weld_or_a_construction_shear_asks_for_more_stiffeners(check):
    # By EN 1993 the force on the weld jumps once the flanges' part of the shear is used.
    small, large = (check(uniform(140), propose=True, tf=40, weld=leg) for leg in (4.25, 8))
    assert small.status == large.status == "PASS"
    assert named(small, "web-to-flange welds")[0].check.demand < 4.25
    rows = [(x, 90 * (5 - x), 45 * x * (10 - x), 160 * (5 - x)) for x in np.linspace(0, 10, 21)]
    built, plain = (
        check(table(rows, "x,V,M,V_con"), "aashto", propose=True),
        check(uniform(90), "aashto", propose=True),
    )
    assert built.status == "PASS" and len(inner(built)) > len(inner(plain))


@pytest.mark.parametrize("seed", range(9))
def test_a_proposal_fails_only_for_what_the_closest_stiffeners_cannot_help(check, seed):
    rng, method = np.random.default_rng(seed), ("en1993", "aisc", "aashto")[seed % 3]
    text = table(
        on_two_supports(12, rng.uniform(60, 220), 0, rng.choice([9, 12]).item(), {3: rng.uniform(200, 400)})
    )
    given = {"tw": rng.choice([7, 8]), "tf": rng.choice([20, 35])}
    proposed = check(text, method, propose=True, grid=0.5, **given)
    closest = check(text, method, stiffeners=np.arange(0.5, 12, 0.5), **given)
    failing = [
        {one.check.name for one in result.findings if one.check.status == "FAIL"}
        for result in (proposed, closest)
    ]
    assert failing[0] <= failing[1]


@pytest.mark.parametrize(("method", "load"), [("en1993", 75), ("en1993", 62), ("aisc", 66), ("aashto", 60)])
def test_a_symmetric_girder_gets_a_symmetric_layout_of_which_every_pair_is_needed(check, method, load):
    proposed = check(uniform(load, 22), method, propose=True, tw=7, bf=450, tf=40)
    places = inner(proposed)
    assert len(places) > 1 and places == pytest.approx([22 - x for x in places[::-1]])
    assert proposed.status == "PASS"
    for x in places[: (len(places) + 1) // 2]:
        fewer = [one for one in proposed.stiffeners if min(abs(one.x - x), abs(22 - one.x - x)) > 1e-6]
        assert Assessment(replace(proposed.girder, stiffeners=fewer), proposed.effects).status == "FAIL"
