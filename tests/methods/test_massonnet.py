"""Basler, Cooper and the elastic rules of Massonnet's report."""

from math import hypot, pi, sqrt

import pytest

from tests.support import papers_scalar as scalar
from tests.support.panels import WORKED, practical
from xlgirder import calculate, udfs
from xlgirder.errors import InputError
from xlgirder.udfs import CellError

V_U = scalar.basler(1500, 1000, 6, 355)
M_S, M_P = 355 * 6000 * 1000 / 1e6, 355 * (6000 * 1020 + 6 * 1000**2 / 4) / 1e6
INERTIA = (300 * 1040**3 - 294 * 1000**3) / 12
EULER = scalar.PLATE * (6 / 1000) ** 2
TAU_CR = (5.34 + 4 / 1.5**2) * EULER


def test_basler_agrees_with_the_form_that_selberg_quotes():
    e = practical(300)
    result = calculate("basler", **e)
    expected = [scalar.basler(*web) for web in zip(e["a"], e["hw"], e["tw"], e["fyw"], strict=True)]
    assert result.V_ult == pytest.approx(expected, rel=1e-12)
    assert (result.steps["tau_cr"] > result.steps["tau_yw"]).any()


def test_basler_warns_where_buckling_is_inelastic():
    assert "does not reduce" in calculate("basler", 1500, 1000, 12, 300, 20, 355, 355).warnings[0]


@pytest.mark.parametrize("share", [0.6, 0.8, 1])
def test_a_point_of_eq_8_3_has_a_utilisation_of_one(share):
    M = M_S + (M_P - M_S) * (1 - share**2)
    M_u = udfs.CARDIFF_MULT(*WORKED)
    assert udfs.BASLER_MOMENT(-share * V_U, *WORKED) == pytest.approx(min(M, M_u))
    assert udfs.BASLER_UTILISATION(share * V_U, -min(M, M_u), *WORKED) == pytest.approx(1)


def test_shear_is_unaffected_below_the_flanges_moment():
    assert udfs.BASLER_UTILISATION(V_U, 0.99 * M_S, *WORKED) == pytest.approx(1)
    assert udfs.BASLER_UTILISATION(V_U, 1.05 * M_S, *WORKED) > 1.005


def test_the_weaker_flange_sets_the_flanges_moment():
    assert udfs.BASLER_MOMENT(V_U, *WORKED, None, "bf_t=200") == pytest.approx(M_S * 2 / 3)


def test_bending_alone_stops_at_the_ultimate_moment():
    assert udfs.BASLER_MOMENT(0, *WORKED) == pytest.approx(2437.8, rel=1e-4)
    assert udfs.BASLER_UTILISATION(0, 2437.8, *WORKED) == pytest.approx(1, rel=1e-4)


def test_no_moment_can_act_with_a_shear_above_the_strength():
    assert udfs.BASLER_MOMENT(1.001 * V_U, *WORKED) == CellError("#NUM!")


def test_the_limiting_slenderness():
    assert udfs.BASLER_SLENDERNESS_LIMIT(33, 30_000, "units=US") == pytest.approx(
        14_400 / sqrt(33 * 49.5), rel=1e-4
    )
    assert udfs.BASLER_SLENDERNESS_LIMIT(400, None, "residual=0") == pytest.approx(252)
    warnings = calculate("basler", 1500, 1000, 3.5, 300, 20, 355, 355).warnings
    assert [text for text in warnings if "Basler's limit of 247" in text]


@pytest.mark.parametrize(
    ("options", "depths"),
    [
        ({}, [1000]),
        ({"h_sub": 500}, [500, 500]),
        ({"h_sub": 800}, [800, 200]),
        ({"h_sub": 800, "h_sub2": 200}, [800, 200]),
        ({"h_sub": 333.3, "h_sub2": 333.3}, [333.3, 333.3, 333.4]),
        ({"h_sub": 400, "h_sub2": 100, "h_sub3": 200}, [400, 100, 200, 300]),
    ],
)
def test_cooper_adds_baslers_strength_of_each_sub_panel(options, depths):
    result = calculate("cooper", 1500, 1000, 4, fyw=355, **options)
    assert result.V_ult == pytest.approx(sum(scalar.basler(1500, depth, 4, 355) for depth in depths))
    assert any("several" in text for text in result.warnings) == (len(depths) > 2)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"h_sub": 200}, "not the deepest"),
        ({"h_sub": 1200}, "more than the web depth"),
        ({"h_sub2": 300}, "more than the web depth"),
        ({"h_sub": 600, "h_sub2": 500}, "more than the web depth"),
    ],
)
def test_cooper_refuses_sub_panels_that_do_not_fit(options, reason):
    with pytest.raises(InputError, match=reason):
        calculate("cooper", *WORKED, **options)


@pytest.mark.parametrize(
    ("safety", "in_shear", "in_bending"),
    [
        ("rockey", 1 / 1.5, 1 / 1.5),
        ("german", 1.35, 1.35),
        ("belgian", 1.35, 1.15),
        ("massonnet", 0.8, 0.8),
        ("soviet", 1, 1),
        ("1.7", 1.7, 1.7),
    ],
)
def test_service_rules(safety, in_shear, in_bending):
    """Timoshenko's 23.9 is the coefficient in pure bending."""
    expected = hypot(in_shear * 50 / TAU_CR, in_bending * 800e6 * 500 / INERTIA / (23.9 * EULER))
    found = udfs.ROCKEY_SERVICE_UTILISATION(-300, 800, *WORKED, None, f"safety={safety}")
    assert found == pytest.approx(expected, rel=1e-3)


def test_eq_4_2_with_given_critical_stresses():
    M = 120 * INERTIA / 500 / 1e6
    found = udfs.ROCKEY_SERVICE_UTILISATION(0.9 * 50 * 6, M, *WORKED, None, "tau_cr=50; sigma_cr=100")
    assert found == pytest.approx(1)


def test_a_heavier_tension_flange_puts_more_of_the_web_in_compression():
    """The coefficient is 13.4 where the tension edge has half the stress of the compression edge."""
    steps = udfs.GIRDER_STEPS("ROCKEY_SERVICE_UTILISATION", *WORKED, None, "V=0; M=500; tf_t=50")
    value = {row[1]: row[3] for row in steps}
    assert value["ψ"] == pytest.approx(-0.5, abs=0.05)
    assert value["k_σ"] == pytest.approx(13.4, rel=0.07)


def test_the_service_rule_does_not_pass_a_web_that_yields():
    found = udfs.ROCKEY_SERVICE_UTILISATION(5000, 0, 1500, 1000, 20, 300, 20, 355, 355)
    assert found == pytest.approx(250 * sqrt(3) / 355)


def test_rockeys_flange_rule():
    V_cr = TAU_CR * 6
    assert udfs.ROCKEY_FLANGE_INERTIA(0.9 * V_cr, *WORKED) == 0
    assert udfs.ROCKEY_FLANGE_INERTIA(3 * V_cr, *WORKED) == pytest.approx(0.0007 * 1500**3 * 6)
    assert (
        "covers up to 4" in udfs.GIRDER_NOTES("ROCKEY_FLANGE_INERTIA", *WORKED, None, f"V={5 * V_cr}")[0][0]
    )


def test_junction_stresses_by_both_criteria():
    sigma, tau = 1e9 * 500 / INERTIA, 4e5 * 6000 * 510 / (INERTIA * 6)
    assert udfs.JUNCTION_STRESS(400, 1000, *WORKED, None, "criterion=Tresca") == pytest.approx(
        hypot(sigma, 2 * tau)
    )
    assert udfs.JUNCTION_STRESS(400, 0, *WORKED) == pytest.approx(sqrt(3) * tau)


def test_the_junction_stress_is_that_of_the_worse_flange():
    """A bottom flange of half the area lifts the neutral axis to 398 mm below the top of the web."""
    z = (6000 * 500 + 3000 * 1010 - 6000 * 10) / 15_000
    inertia = (
        6e9 / 12 + 6000 * (500 - z) ** 2 + 6000 * (z + 10) ** 2 + 3000 * (1010 - z) ** 2 + 450 * 20**3 / 12
    )
    assert udfs.JUNCTION_STRESS(0, 1000, *WORKED, None, "bf_t=150") == pytest.approx(
        1e9 * (1000 - z) / inertia
    )


def test_bredt_for_a_round_tube_and_a_box():
    G = 210_000 / 2.6 / 1e9
    assert udfs.BREDT_RIGIDITY(pi * 50**2, 2 * pi * 50, 4) == pytest.approx(G * 2 * pi * 50**3 * 4)
    box = G * 2 * 10 * 5 * 200**2 * 100**2 / (200 * 5 + 100 * 10)
    assert udfs.BREDT_RIGIDITY(200 * 100, 400, 10, 200, 5) == pytest.approx(box)
    assert udfs.BREDT_RIGIDITY(200 * 100, 400, 10, 100, 5, 100, 5, None, "distortion=yes") == pytest.approx(
        0.75 * box
    )


def test_bredt_refuses_walls_that_are_incomplete():
    assert "too short" in udfs.BREDT_RIGIDITY(200 * 100, 400, 10).reason
    assert (
        "both the walls' length (s2) and their thickness (t2)"
        in udfs.BREDT_RIGIDITY(100**2, 400, 10, 200).reason
    )
