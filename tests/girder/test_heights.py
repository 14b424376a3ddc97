"""The height of the loads between restraints."""

import numpy as np
import pytest

from tests.girder.support import named, on_two_supports, span_rows, step, table, uniform
from xlgirder import InputError

CENTRAL_LOAD = table(on_two_supports(10, 0, 0, 10, {5: 340}))
#: With these the web nearly keeps its shape, as the closed forms assume. The analysis is then up to 6% below them.
STIFFENED = [f"{x}:140x20" for x in range(11)]
SPAN = {"supports": (0, 10), "restraints": ()}
ASSUMED = "loads above the shear centre between restraints (give the loads' height, zg)"


def critical(result, at=0):
    return step(named(result, "lateral buckling")[at], "M_cr")


def closed_form(C1, z):
    """Of the usual section over 10 m, in kNm."""
    Iz, It = 25 * 300**3 / 6, (600 * 25**3 + 1000 * 7**3) / 3
    N = np.pi**2 * 210e3 * Iz / 10e3**2
    return C1 * N * (np.sqrt(512.5**2 + 210e3 / 2.6 * It / N + z**2) - z) / 1e6


def test_a_concentrated_load_between_restraints_is_on_its_flange(check):
    """The published factors of a central load are C1 = 1.348 and C2 = 0.630, or 1.365 and 0.553 (recalled)."""
    high, central = (
        check(CENTRAL_LOAD, **SPAN, stiffeners=STIFFENED, zg=zg) for zg in (None, "shear-centre")
    )
    assert closed_form(1.348, 0.630 * 525) < critical(high) < closed_form(1.365, 0.553 * 525)
    assert 0.93 < critical(central) / closed_form(1.348, 0) < 1.015
    assert (high.status, central.status) == ("FAIL", "PASS")
    assert ASSUMED not in high.skipped + central.skipped


@pytest.mark.parametrize("method", ["aisc", "aashto"])
def test_the_american_codes_take_no_critical_moment_above_that_of_the_analysis(check, method):
    results = [check(CENTRAL_LOAD, method, **SPAN, zg=zg) for zg in (3000, 700, None, "shear-centre", -300)]
    moments = [critical(result) for result in results]
    assert moments == sorted(moments) and len({*moments}) == 5
    for result, M_cr in zip(results, moments, strict=True):
        assert M_cr == pytest.approx(850 * result.buckling_factor, rel=1e-3)
        assert named(result, "lateral buckling")[0].check.resistance <= M_cr * (1 + 1e-6)
    with pytest.raises(InputError, match="zg needs the restraints"):
        check(CENTRAL_LOAD, method, Lb=10_000, zg="destabilising")


@pytest.mark.parametrize("method", ["en1993", "aisc", "aashto"])
def test_the_height_of_a_distributed_load_stands_beside_the_verdict(check, method):
    assert ASSUMED in check(uniform(40), method, restraints=()).skipped
    assert ASSUMED in check(uniform(40), method, Lb=5000).skipped
    assert ASSUMED not in check(uniform(40), method, restraints=(), zg="destabilising").skipped
    assert ASSUMED not in check(uniform(40), method, restraints=["top:0..10"], sagging="positive").skipped


def test_a_load_at_a_restraint_has_no_height(check):
    unsaid, central = (
        check(CENTRAL_LOAD, "aisc", supports=(0, 10), restraints=[5], zg=zg) for zg in (None, "shear-centre")
    )
    assert critical(unsaid) == pytest.approx(critical(central), rel=1e-3) and ASSUMED not in unsaid.skipped
    assert step(named(unsaid, "lateral buckling")[0], "C_b_max") == pytest.approx(12.5 / 7.5)


def test_a_wheel_that_only_the_load_cases_show_is_on_the_flange(check):
    rows = [(f"at {x}", *row) for x in range(1, 10) for row in on_two_supports(10, 2, 0, 10, {x: 200})]
    unsaid, high, central = (
        check(table(rows, "case,x,V,M"), restraints=(), zg=zg)
        for zg in (None, "destabilising", "shear-centre")
    )
    assert critical(unsaid) == pytest.approx(critical(high)) and critical(high) < 0.7 * critical(central)


def test_an_envelope_of_a_simple_span_takes_the_loads_of_a_simple_span(check):
    text = table([(x, V, V / 2, M, M / 2) for x, V, M in span_rows(40)], "x,V_max,V_min,M_max,M_min")
    found = critical(check(text, restraints=(), stiffeners=STIFFENED, zg="destabilising"))
    assert 0.93 < found / closed_form(1.127, 0.454 * 525) < 1.03


def test_a_high_load_on_a_free_tip_is_resisted_mainly_by_the_span_behind(check):
    """With no torsional stiffness the overhang turns whole, against the warping of that span."""
    L, behind, h, Iz = 4000, 12_000, 1525, 25 * 400**3 / 6
    turning = 1.5 * 210e3 * Iz * h / (L * (L + behind)) / 1e6
    text = table(on_two_supports(16, 0, 0, 12, {16: 150}))
    result = check(text, supports=(0, 12), restraints=(), hw=1500, tw=10, bf=400)
    assert 0.6 < critical(result, -1) / turning < 1.2
