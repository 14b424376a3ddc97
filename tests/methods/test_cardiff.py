"""The Cardiff method against the paper's tables, published tests, closed forms and a separate program."""

import csv
from math import atan, pi, radians, sqrt
from pathlib import Path

import numpy as np
import pytest

from tests.methods.variations import pool
from tests.support.cardiff_scalar import greatest_strength, strength_at
from tests.support.panels import WORKED, practical
from tests.support.published import aluminium_tests
from xlgirder import InputError, calculate, udfs
from xlgirder.methods.registry import find

#: Coefficient, τcr/τyw and aspect ratio of the cells that are misprinted.
MISPRINTS = {("A", 0.35, 1.4), ("A", 0.85, 1.2), ("D", 0.9, 2.2), ("D", 0.9, 2.4)}


def evans_tables():
    """Tables 2 to 5 of Evans, Porter and Rockey (1978), as printed."""
    with (Path(__file__).parents[1] / "data" / "evans-tables-2-to-5.csv").open() as file:
        return {
            (name, float(tau), float(aspect)): float(x) for name, tau, aspect, x in list(csv.reader(file))[1:]
        }


def test_tables_2_to_5_but_for_four_misprints():
    tables = evans_tables()
    wrong = {
        (name, tau, aspect)
        for (name, tau, aspect), printed in tables.items()
        if abs(udfs.CARDIFF_COEFFICIENTS(tau, aspect)[0]["ABCD".index(name)] - printed) > 0.0016
    }
    assert (len(tables), wrong) == (760, MISPRINTS)


@pytest.mark.parametrize(("tau", "aspect"), [(0.05, 0.8), (0.3, 1.6), (0.6, 2.6), (0.75, 1.0)])
def test_the_procedure_gives_eqs_27_and_29_with_the_printed_coefficients(tau, aspect):
    A, B, C, D = (evans_tables()[name, tau, aspect] for name in "ABCD")
    hw, tw, bf, tf, fy, ef = 1000, 5, 300, 20, 355, 60
    tau_y, M_pf, M_F = fy / sqrt(3), fy * bf * tf**2 / 4, fy * bf * tf * (hw + tf)
    V_yw = tau_y * hw * tw / 1e3
    steps = calculate("cardiff", aspect * hw, hw, tw, bf, tf, fy, fy, tau_cr=tau * tau_y, ef=ef).steps
    V_s = A + B * sqrt(M_pf / (hw**2 * tw * fy)) + C * 2 * ef / hw
    assert steps["V_ult"] / V_yw == pytest.approx(V_s, abs=0.0015)
    assert steps["V_F"] / V_yw == pytest.approx(min(tau + D * (0.554 + 36.8 * M_pf / M_F), V_s), abs=0.0015)


def test_the_cardiff_column_of_the_aluminium_tests():
    for test in aluminium_tests():
        V_ult = udfs.CARDIFF_VULT(*test["panel"], "theta=design; nu=0.34")
        assert test["V_test"] / V_ult == pytest.approx(test["ratio_cardiff"], abs=0.015), test["id"]


def test_figures_from_a_separate_calculation():
    assert udfs.CARDIFF_VULT(*WORKED) == pytest.approx(745.7, abs=0.05)
    points = udfs.INTERACTION_POINT(["S", "S'", "C", "B", "D"], *WORKED)
    expected = [[0, 741.9], [1086.3, 741.9], [2172.6, 741.9], [2437.8, 525.6], [2437.8, 0]]
    assert np.array(points) == pytest.approx(np.array(expected), abs=0.05)
    heavy = udfs.INTERACTION_POINT("C", 1200, 1200, 8, 450, 45, 355, 355)
    assert heavy[0] == pytest.approx([8950.0, 1782.1], abs=0.05)


def test_every_angle_agrees_with_a_scalar_program():
    entries = pool(find("hoglund"))
    panels = list(zip(*(entries[name] for name in practical(1)), strict=True))[:600]
    best = udfs.CARDIFF_VULT(*zip(*panels, strict=True))
    for panel, (found,) in zip(panels, best, strict=True):
        strength, theta_d = strength_at(*panel), atan(panel[1] / panel[0])
        design = udfs.CARDIFF_VULT(*panel, None, "theta=design")
        assert design == pytest.approx(strength(2 * theta_d / 3), rel=1e-9)
        assert udfs.CARDIFF_VULT(*panel, None, "theta=9") == pytest.approx(strength(radians(9)), rel=1e-9)
        assert found == pytest.approx(greatest_strength(*panel, xatol=1e-10), rel=1e-7)
        assert found >= design * (1 - 1e-12)


def test_the_best_angle_is_never_below_the_design_angle_in_very_short_panels():
    a = np.linspace(60, 450, 40)
    best, design = (
        calculate("cardiff", a, 1000, 2, 200, 5, 355, 355, theta=t).V_ult for t in ("max", "design")
    )
    assert (best >= design * (1 - 1e-12)).all()


def test_a_web_that_yields_before_it_buckles_adds_the_frame_mechanism():
    expected = 355 / sqrt(3) * 500 * 25 + 355 * 300 * 30**2 / 600
    assert udfs.CARDIFF_VULT(600, 500, 25, 300, 30, 355, 355) == pytest.approx(expected / 1e3, rel=1e-12)


def test_unequal_flanges_give_the_mean_of_the_two_symmetrical_girders():
    # Eq 4 is a sum of one term for each flange.
    top, bottom = (
        strength_at(1500, 1000, 6, *flange[:2], 355, flange[2]) for flange in ((300, 20, 355), (500, 45, 460))
    )
    found = udfs.CARDIFF_VULT(*WORKED, None, "bf_t=500; tf_t=45; fyf_t=460; theta=25")
    assert found == pytest.approx((top(radians(25)) + bottom(radians(25))) / 2, rel=1e-12)


def test_a_longitudinal_stiffener_changes_only_the_buckling_stress():
    tau_cr = (5.35 + 4 * (600 / 1500) ** 2) * pi**2 * 210_000 / (12 * 0.91) * (6 / 600) ** 2
    stiffened, given = calculate("cardiff", *WORKED, h_sub=600), calculate("cardiff", *WORKED, tau_cr=tau_cr)
    assert stiffened.steps["tau_cr"] == pytest.approx(tau_cr)
    assert stiffened.V_ult == pytest.approx(given.V_ult)


@pytest.mark.parametrize("bottom", [(300, 20, 355), (400, 25, 460), (700, 50, 355), (100, 8, 275)])
def test_section_moments_against_thin_strips(bottom):
    plates = [(-20, 0, 300, 355), (0, 1000, 3, 275), (1000, 1000 + bottom[1], bottom[0], bottom[2])]
    z, area, fy = np.hstack(
        [
            [np.linspace(z0, z1, 8001)[1::2], np.full(4000, b * (z1 - z0) / 4000), np.full(4000, f)]
            for z0, z1, b, f in plates
        ]
    )
    centroid = z @ area / area.sum()
    M_y = (z - centroid) ** 2 @ area * min(355 / (centroid + 20), bottom[2] / (1000 + bottom[1] - centroid))
    axis = z[np.searchsorted(np.cumsum(area * fy), area @ fy / 2)]
    options = dict(zip(("bf_t", "tf_t", "fyf_t"), bottom, strict=True))
    steps = calculate("cardiff", 1500, 1000, 3, 300, 20, 275, 355, **options).steps
    assert steps["M_y"] == pytest.approx(M_y / 1e6, rel=1e-6)
    assert steps["M_p"] == pytest.approx(abs(z - axis) @ (area * fy) / 1e6, rel=1e-6)


def test_eq_10_has_the_moments_under_the_root_and_never_exceeds_mcr():
    M_y = 355 * (300 * 1040**3 - 296 * 1000**3) / 12 / 520 / 1e6
    expected = 1500 * (1 - 0.0005 * 4000 / 6000 * (250 - 5.7 * sqrt(210_000 / 355 * M_y / 1500)))
    assert calculate("cardiff", 1500, 1000, 4, 300, 20, 355, 355, Mcr=1500).steps["M_u"] == pytest.approx(
        expected
    )
    assert calculate("cardiff", 1500, 1000, 12, 300, 20, 355, 355, Mcr=1500).steps["M_u"] == 1500


def test_a_stocky_girder_stops_at_its_plastic_moment():
    M_p = 355 * (60 * 6 * 606 + 20 * 600**2 / 4) / 1e6
    assert udfs.INTERACTION_POINT("B", 900, 600, 20, 60, 6, 355, 355)[0] == pytest.approx([M_p, 0], abs=1e-4)


def test_the_parabola_from_s_prime_to_c():
    panel = (1200, 1200, 8, 450, 45, 355, 355)
    (M_s, V_s), (M_c, V_c) = udfs.INTERACTION_POINT(["S'", "C"], *panel)
    assert M_s == pytest.approx(V_s * 1.2)
    assert V_c < V_s
    assert udfs.CARDIFF_UTILISATION(V_s - (V_s - V_c) / 4, (M_s + M_c) / 2, *panel) == pytest.approx(1)


def test_a_diagram_cut_before_c_has_no_point_outside_it():
    panel = (3000, 2000, 5, 250, 14, 355, 355)
    C, B = udfs.INTERACTION_POINT(["C", "B"], *panel, None, "Mcr=2000")
    assert C == B
    assert B[0] < 2000
    assert "cut" in str(udfs.GIRDER_NOTES("INTERACTION_POINT", *panel, None, "Mcr=2000"))


def test_every_point_of_the_curve_has_a_utilisation_of_one():
    rng = np.random.default_rng(3)
    for panel in zip(*practical(120, seed=3).values(), strict=True):
        options = {
            "tf_t": panel[4] * rng.choice([1, 0.6, 2]),
            "Mcr": rng.choice([None, rng.uniform(300, 9000)]),
        }
        M, V = np.array(udfs.INTERACTION_CURVE(*panel, None, options)).T
        assert (np.diff(M) >= -1e-9).all()
        assert (np.diff(V) <= 1e-9).all()
        found = np.ravel(udfs.CARDIFF_UTILISATION(-0.4 * V, 0.4 * M, *panel, None, options))
        if found != pytest.approx(0.4):
            assert (panel[3] - panel[2]) / (2 * panel[4]) > 10 * (235 / panel[6]) ** 0.5
            assert found.min() == pytest.approx(0.4)
            assert "outstand" in str(udfs.GIRDER_NOTES("CARDIFF_MULT", *panel, None, options))


def test_results_scale_with_size():
    panels = practical(2000)
    larger = {name: x * (1 if name.startswith("fy") else 2) for name, x in panels.items()}
    small = calculate("cardiff", **panels, V_Ed=900, M_Ed=2500, theta="max")
    large = calculate("cardiff", **larger, V_Ed=3600, M_Ed=20_000, theta="max")
    assert large.V_ult == pytest.approx(4 * small.V_ult, rel=1e-9)
    assert large.utilisation == pytest.approx(small.utilisation, rel=1e-9)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"theta": 80}, "no width"),
        ({"h_sub": 1200}, "h_sub = 1200 mm is more than the web depth hw = 1000 mm"),
        ({"Mpf": 50, "tf_t": 30}, "Give the tension flange's plastic moment"),
        ({"h_sub": 500, "tau_cr": "plate"}, "work only with the hand formula"),
    ],
)
def test_what_has_no_solution_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        calculate("cardiff", *WORKED, **options)


def test_no_bending_strength_spoils_the_diagram_but_not_pure_shear():
    panel = (3000, 3000, 2, 60, 4, 355, 355)
    assert udfs.CARDIFF_VULT(*panel) == pytest.approx(greatest_strength(*panel), rel=1e-6)
    assert udfs.INTERACTION_POINT("D", *panel) == udfs.CellError("#NUM!")


def test_the_plate_analysis_lies_between_simple_and_clamped_edges_and_warns():
    result = calculate("cardiff", 1000, 1000, 6, 300, 20, 355, 355, tau_cr="plate")
    assert 9.3245 < result.steps["tau_cr"] / (pi**2 * 210_000 / (12 * 0.91) * 0.006**2) < 12.565
    assert any("calibration" in text for text in result.warnings)


def test_the_search_ends_where_the_web_all_but_yields_before_it_buckles():
    # The strength is then almost level over part of the bracket.
    tw = np.linspace(20, 23, 3000)
    best, design = (
        calculate("cardiff", 7500, 1000, tw, 200, 5, 317, 585, tf_t=25, theta=t) for t in ("max", "design")
    )
    assert (best.V_ult >= design.V_ult * (1 - 1e-12)).all()
