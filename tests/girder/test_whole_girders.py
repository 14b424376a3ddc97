"""Girders whose verdict depends on the whole member: buckling, forces that act together, and the engineer's limits."""

from dataclasses import replace

import pytest

from tests.girder.members import assess, girder, line, loading, section, utilisations
from tests.girder.support import named, on_two_supports, span_rows, statics, step, table
from xlgirder.girder.model import Load, Restraint, Segment, Stiffener

SLENDER = {"hw": 1200, "tw": 10, "bf": 300, "tf": 20, "fyw": 345, "fyf": 345}
HELD = {"sagging": "positive", "restraints": ()}


def both_ways(check, rows, beam, loads, **flags):
    """The result from a table of forces, and from the design loads that give it."""
    plates = beam.sections[0].entries | flags
    return check(table(rows), beam.method.name, **plates), assess(beam, loading(*loads))


@pytest.mark.parametrize("method", ["en1993", "aisc", "aashto"])
def test_two_spans_that_buckle_under_loads_on_the_top_flange_fail(check, method):
    """CalculiX shells buckle at 0.752 of these loads."""
    beam = girder(
        (0, 12, 24), method, plates=SLENDER, restraints=(), stiffeners=[*map(Stiffener, (6, 12, 18))]
    )
    rows = statics(24, 0, {0: 125, 6: -400, 12: 550, 18: -400, 24: 125})
    loads = [Load("design", x, force=400) for x in (6, 18)]
    for result in both_ways(check, rows, beam, loads, **HELD, stiffeners=(6, 12, 18)):
        assert 0.9 < result.buckling_factor / 0.752 < 1.03
        assert result.status == "FAIL" and utilisations(result)["lateral buckling"] > 1 / 0.752


def test_two_overhangs_that_compress_the_smaller_flange_fail(check):
    """Beam theory gives 1,545 kNm, with which the utilisation is 1.21. CalculiX shells give 1,302 kNm."""
    plates = {"hw": 1200, "tw": 10, "bf": 450, "tf": 25, "bf_t": 250, "tf_t": 20}
    beam = girder(
        (2.4, 8.4), ends=(0, 10.8), plates=plates, restraints=(), stiffeners=[*map(Stiffener, (2.4, 8.4))]
    )
    rows = on_two_supports(10.8, 0, 2.4, 8.4, {0: 460, 10.8: 460})
    loads = [Load("design", x, force=460, level="centre") for x in (0, 10.8)]
    flags = {"supports": (2.4, 8.4), "stiffeners": (2.4, 8.4), "zg": "shear-centre"}
    for result in both_ways(check, rows, beam, loads, **HELD, **flags):
        assert 0.9 < 1104 * result.buckling_factor / 1302 < 1.03
        assert result.status == "FAIL" and utilisations(result)["lateral buckling"] > 1.21


def test_a_support_that_holds_the_girder_down_also_holds_it_sideways(check):
    rows = on_two_supports(15, 0, 0, 12, {15: 100})
    beam = girder((0, 12), ends=(0, 15), plates=SLENDER, restraints=(), stiffeners=[Stiffener(12)])
    said = assess(replace(beam, restraints=[Restraint(0, 0)]), loading(tip := Load("design", 15, force=100)))
    for result in both_ways(check, rows, beam, [tip], **HELD, supports=(0, 12), stiffeners=[12]):
        assert result.status == "PASS" and result.utilisation == pytest.approx(said.utilisation, rel=1e-3)
        assert "the hold-down at x = 0 m" in result.not_checked
    assert any(
        text.startswith("The uplift under the stationary loads is 25.0 kN at x = 0 m") for text in said.taken
    )


def test_a_web_under_a_load_sways_where_the_bottom_flange_is_free(check):
    """AISC 360-22 J10-6, with the greater Cr since the moment is below that at first yield."""
    beam = girder((0, 25), "aisc", plates=SLENDER | {"hw": 1500}, restraints=[Restraint(0, 25, ("top",))])
    rows, load = on_two_supports(25, 0, 0, 25, {12.5: 400}), Load("design", 12.5, force=400, length=200)
    resistance = 0.85 * 6.6e6 * 10**3 * 20 / 1500**2 * (1 + 0.4 * (150 / (25_000 / 300)) ** 3) / 1000
    for result in both_ways(check, rows, beam, [load], sagging="positive", ss=200, restraints=["top:0..25"]):
        assert result.worst.check.name == "web sidesway buckling"
        assert result.utilisation == pytest.approx(400 / resistance, rel=5e-3)
    braced = replace(beam, restraints=[*beam.restraints, Restraint(12.5, 12.5)])
    assert "web sidesway buckling" not in utilisations(assess(braced, loading(load)))


def test_the_shear_at_a_support_is_not_paired_with_the_moment_at_midspan(check):
    plates = {"hw": 1200, "tw": 11, "bf": 405, "tf": 30}
    beam = girder((0, 18), plates=plates, restraints=[Restraint(0, 18, ("top",))])
    rows, flags = span_rows(150, 18, stations=19), {"supports": (0, 18), "restraints": ["top:0..18"]}
    for result in both_ways(check, rows, beam, [line("design", 0, 18, 150)], sagging="positive", **flags):
        assert (result.status, result.worst.check.name) == ("PASS", "bending")
        assert (result.worst.check.demand, result.utilisation) == pytest.approx((6075, 0.991), abs=5e-4)


def test_a_thin_web_is_not_given_the_shear_of_the_thick_web_in_its_panel(check):
    """By AASHTO 6.10.9.2 an unstiffened web of 54 by 0.5 in resists 305.6 kip, and the pier's shear is 400."""
    rows = [
        (x, V, M, *(("0.6875", "2") if 90 <= x <= 150 else ("0.5", "1.5")))
        for x, V, M in statics(240, 16 / 3, {0: 240, 120: 800, 240: 240})
    ]
    plates = {"units": "US", "hw": 54, "tw": None, "bf": 22, "tf": None, "fyw": 50, "fyf": 50}
    header = "x (ft),V (kip),M (kip-ft),tw (in),tf (in)"
    inches = {
        name: x and f"{x} {'ksi' if 'fy' in name else 'in'}" for name, x in plates.items() if name != "units"
    }
    result = check(table(rows, header), "aashto", stiffeners=["120ft"], **inches)
    resistance = 0.58 * 50 * 54 * 0.5 * 1.57 * 29_000 * 5 / 50 / 108**2
    # The thin web may reach as far as the first row of the thick one, at 90 ft, where the shear is also 240.
    assert utilisations(result)["shear"] == pytest.approx(240 / resistance, rel=2e-3)


def test_each_step_of_a_described_web_takes_its_own_shear():
    beam = replace(
        girder((0, 20), "aashto"),
        sections=[section(tw=20.0), section()],
        segments=[Segment(0, 3, 0), Segment(3, 17, 1), Segment(17, 20, 0)],
    )
    shear = named(assess(beam, loading(line("design", 0, 20, 100))), "shear")[0]
    assert (shear.check.demand, shear.worked.working.entries["tw"]) == (700, 12)


def test_shear_lag_takes_the_lengths_of_figure_3_1():
    """Two spans of 8 and 10 m and an overhang of 3 m, with flanges 800 mm wide."""
    beam = girder((0, 8, 18), ends=(0, 21), plates={"bf": 800}, stiffeners=[*map(Stiffener, range(1, 21))])
    result = assess(beam, loading(line("design", 0, 21, 100)))
    found = {one.place.start: one for one in named(result, "shear lag")}
    taken = [
        tuple(found[x].worked.working.entries[name] for name in ("L_e", "region")) for x in (3, 8, 13, 18)
    ]
    assert taken == [(6800, "sagging"), (4500, "hogging"), (7000, "sagging"), (6000, "cantilever")]
    kappa = 400 / 4500
    assert step(found[8], "beta_c") == pytest.approx(
        1 / (1 + 6 * (kappa - 1 / (2500 * kappa)) + 1.6 * kappa**2)
    )
    assert utilisations(result)["shear lag"] > utilisations(result)["bending"]
    assert not named(assess(girder((0, 20)), loading(line("design", 0, 20, 100))), "shear lag")


def complete(method="en1993", weld=8.0, **rest):
    """A span of 12 m with every input that its checks ask for."""
    stiffeners = [Stiffener(x, "bearing", 200, 25, weld=weld) for x in (0, 12)]
    given = {
        "restraints": [Restraint(x, x) for x in (4, 8)],
        "stiffeners": stiffeners,
        "deflection_limit": 360,
    }
    return girder((0, 12), method, **given | rest)


USUAL = loading(line("dead", 0, 12, 40), line("imposed", 0, 12, 40))


@pytest.mark.parametrize("method", ["en1993", "aisc", "aashto"])
def test_a_stiffeners_welds_are_checked_and_want_of_their_leg_fails_no_strict_run(method):
    heavy = loading(*USUAL.loads, Load("dead", 0, force=2000))
    small, large = (
        utilisations(assess(complete(method, leg), heavy))["stiffener welds"] for leg in (3.0, 6.0)
    )
    assert small == pytest.approx(2 * large, rel=0.02)
    assert small > 2 * utilisations(assess(complete(method, 3.0), USUAL))["stiffener welds"]
    unsized = assess(complete(method, None), USUAL)
    assert "stiffener welds (no leg is given)" in unsized.not_checked
    assert (unsized.status, unsized.exit_code(strict=True)) == ("PASS", 0)


def test_each_span_and_overhang_has_its_own_deflection_limit():
    beam = girder((0, 12), ends=(0, 16), deflection_limit=400)
    result = assess(beam, loading(line("dead", 0, 16, 90), line("imposed", 0, 16, 40)))
    span, tip = named(result, "deflection")
    alone = named(assess(girder((0, 12), deflection_limit=400), USUAL), "deflection")[0]
    assert (span.check.resistance, tip.check.resistance) == (30, 20)
    assert span.check.demand == pytest.approx(alone.check.demand)
    # The tip rises by the span's end rotation, wL³/24EI, which is more than its own load lowers it.
    second = (600 * 1500**3 - 588 * 1420**3) / 12
    assert tip.check.demand == pytest.approx(40 * 12_000**3 / (24 * 210e3 * second) * 4000)
    assert (span.case, tip.case) == ("imposed on span 1",) * 2
    strict = assess(complete(deflection_limit=6000), USUAL)
    assert (strict.status, strict.worst.check.name) == ("FAIL", "deflection")


def test_the_overall_depth_counts_only_when_it_is_too_great():
    fits, too_deep = (assess(complete(max_depth=depth), USUAL) for depth in (1500, 1499))
    assert fits.status == "PASS" and fits.utilisation < 0.9
    assert (too_deep.status, too_deep.utilisation) == ("FAIL", pytest.approx(1500 / 1499))


@pytest.mark.parametrize(
    ("changes", "load", "listed"),
    [
        ({"deflection_limit": None}, None, "deflection (give a deflection limit)"),
        ({"restraints": None}, None, "lateral buckling (give the restraints)"),
        ({}, line("wind", 0, 12, -60), "the hold-down at x = 0, 12 m"),
        ({}, Load("dead", 4, force=50, level="bottom"), "the pull on the flange at x = 4 m"),
        ({}, Load("dead", 4, force=50, level="centre"), "the load's connection to the web at x = 4 m"),
        ({}, Load("dead", 4, moment=50), "the connection that applies a moment at x = 4 m"),
        (
            {},
            line("design", 0, 12, 5),
            "deflection under design loads (give them unfactored, by their actions)",
        ),
        ({"fixed": (0,)}, None, "the connection of the fixed support at x = 0 m"),
    ],
)
def test_not_checked_lists_only_what_could_apply(changes, load, listed):
    plain = assess(complete(), USUAL).not_checked
    assert plain == ["openings", "axial force", "composite action", "fatigue details"]
    found = assess(complete(**changes), loading(*USUAL.loads, *filter(None, [load]))).not_checked
    assert [text for text in found if text not in plain] == [listed]
