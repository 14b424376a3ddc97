"""The table Longitudinals: what it does to the sections, the checks, the mass and the written block."""

import re

import pytest

from tests.girder.blocks import loaded, rows, setup
from xlgirder.errors import InputError
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.inputs.block.finding import from_rows
from xlgirder.girder.inputs.loader import load
from xlgirder.girder.inputs.request import Request
from xlgirder.girder.longitudinals import flats_of

DEEP = ("0,12,1000,12,400,25", "0,12,2000,10,500,30")
PANELS = ("0,12,4,bearing,150,20", "0,12,2,bearing,180,20")
FIXED = ("0,support,200", "0,fixed,200")


def table(*lines):
    return "", "\n".join(["Longitudinals", "from (m),to (m),y (mm),bt (mm),tp (mm),kind", *lines])


def checked(*changes):
    found = loaded(DEEP, PANELS, *changes)
    return Assessment(found.girder, found.effects)


def webs(result, panel):
    place = next(place for place in result.places if place.name == panel)
    return [one.working for one in result.web(place)]


def resistance(result, place, check):
    return next(x.check.resistance for x in result.findings if (x.place.name, x.check.name) == (place, check))


def test_sections_are_split_where_a_flat_starts_or_ends():
    girder = checked(table("2,10,400,120,12", "4,8,800,120,12")).girder
    found = [(start, end, girder.sections[number].levels) for start, end, number in girder.segments]
    assert found == [(0, 2, []), (2, 4, [400]), (4, 8, [400, 800]), (8, 10, [400]), (10, 12, [])]
    assert [flat[:3] for flat in flats_of(girder)] == [(2, 10, 400), (4, 8, 800)]


def test_a_flat_counts_only_in_the_panels_that_it_runs_through():
    plain, result = checked(), checked(table("3,8,400,120,12"))
    for check in ("bending", "shear"):
        assert resistance(result, "P2", check) == resistance(plain, "P2", check)
        assert resistance(result, "P3", check) > 1.05 * resistance(plain, "P3", check)
    assert all(working.entries.get("y1") is None for working in webs(result, "P2"))


def test_a_length_between_restraints_takes_the_flats_too():
    plain, result = checked(), checked(table(",,400,120,12"))
    assert resistance(result, "L3", "lateral buckling") > 1.05 * resistance(plain, "L3", "lateral buckling")


def test_the_welds_take_the_shear_resistance_that_the_flats_give():
    """2,000 kN is above what the plain web carries without its flanges, which calls for a full-strength weld."""
    heavy = ("dead,,,,30", "dead,,,,210")
    legs = [
        max(x.check.demand for x in checked(heavy, *more).findings if x.check.name == "web-to-flange welds")
        for more in ([], [table(",,1000,150,15")])
    ]
    assert legs[1] < 0.6 * legs[0]


def test_hogging_measures_the_flats_from_the_bottom_and_keeps_their_order():
    result = checked(FIXED, table(",,400,120,12", ",,900,120,12"))
    assert {(one.entries["y1"], one.entries["y2"]) for one in webs(result, "P1")} == {(1100, 1600)}
    assert {(one.entries["y1"], one.entries["y2"]) for one in webs(result, "P5")} == {(400, 900)}


def test_one_of_two_symmetric_flats_is_never_taken_for_the_other():
    result = checked(FIXED, table(",,400,120,12", "0,1,1600,120,12"))
    assert 400 not in {one.entries.get("y1") for one in webs(result, "P1")}


def test_the_flats_add_their_mass_and_their_weight():
    weighed = ("self weight,no", "self weight,yes")
    plain, result = checked(weighed), checked(weighed, table("2,10,400,120,12,pair"))
    assert result.mass - plain.mass == pytest.approx(2 * 120 * 12 * 8000 * 7.85e-6)
    light, heavy = result.effects.analysis.self_weight
    assert heavy - light == pytest.approx(2 * 120 * 12 * 78.5e-6)


def test_a_flat_that_breaks_its_rule_fails_the_girder_and_adds_no_strength():
    plain, result = checked(), checked(table(",,400,160,10"))
    assert (plain.status, result.status) == ("PASS", "FAIL")
    assert result.worst.check.name == "longitudinal stiffener torsion"
    assert resistance(result, "P3", "bending") == resistance(plain, "P3", "bending")


@pytest.mark.parametrize(("code", "listed"), [("en1993", False), ("aashto", False), ("aisc", True)])
def test_flats_are_listed_as_not_checked_only_by_a_code_without_rules_for_them(code, listed):
    result = checked(("code,en1993", f"code,{code}"), table(",,400,150,15"))
    assert any("longitudinal" in text for text in result.not_checked) == listed


def test_the_written_block_keeps_the_flats():
    first = loaded(DEEP, PANELS, table("2,10,400,120,12,pair", "4,8,800,120,12,pair"))
    again = load(Request(from_rows(first.written.rows(first.girder.stiffeners), "The block")))
    assert flats_of(again.girder) == flats_of(first.girder)
    assert again.girder.segments == first.girder.segments


def test_flats_are_taken_beside_a_table_of_forces():
    block = [
        row
        for row in rows(DEEP, PANELS, setup("sagging,positive"), table(",,400,120,12"))
        if row[0] not in ("dead", "imposed")
    ]
    block = [row for row in block if row[0] not in ("Loads", "action", "self weight")]
    block += [["Forces"], ["x (m)", "V (kN)", "M (kNm)"]]
    block += [[float(x), 100.0 * (6 - x), 50.0 * x * (12 - x)] for x in range(13)]
    assert [flat[:3] for flat in flats_of(load(Request(from_rows(block, "The block"))).girder)] == [
        (0, 12, 400)
    ]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([",,2400,120,12"], "row 24, column C (y (mm)): 2400 is not within the web"),
        ([",,0.4,120,12"], "row 24, column C (y (mm)): y = 0.4 is out of range"),
        ([",,400,120"], "column E (tp (mm)): tp is empty"),
        ([",,400,12,120"], "tp is more than bt"),
        (["8,2,400,120,12"], "Make 'to' greater than 'from'"),
        (["0,14,400,120,12"], "14 m is off the girder"),
        (["0,7,400,120,12", "5,12,400,120,12"], "two flats overlap from x = 5"),
        ([",,400,120,12", ",,400,120,12"], "row 25, column C (y (mm)): this flat is in the table twice"),
        ([",,400,120,12", ",,800,100,12"], "row 25, column D (bt (mm)): the flats at x = 0 differ"),
        ([f",,{y},120,12" for y in range(200, 1200, 200)], "there are 5 flats at x = 0"),
    ],
)
def test_a_bad_flat_is_refused_with_its_cell(lines, message):
    with pytest.raises(InputError, match=re.escape(message)):
        loaded(DEEP, table(*lines))
