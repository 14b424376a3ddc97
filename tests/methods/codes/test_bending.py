"""The steel codes' bending and lateral buckling, against published examples and an energy solution."""

import numpy as np
import pytest
from scipy.linalg import eigh
from scipy.optimize import brentq

from xlgirder import InputError, calculate, udfs
from xlgirder.methods.codes.lengths import LATERAL

STEEL = ("en1993", "aisc", "aashto")
GIRDER = (None, 1000, 12, 400, 25, 355, 355)


def test_aisc_design_example_f14():
    s = calculate("aisc", None, 62, 0.5, 14, 2, 50, 50, units="US", Lb=150, Cb=1.25).steps
    ours = s["M_nc"] / s["M_yc"], s["r_t"], s["L_p"], s["L_r"], s["M_n"], s["M_b_Rd"]
    assert ours == pytest.approx((1.03, 3.71, 98.3, 369, 8760, 7880), rel=0.01)


def test_aashtos_radius_in_fhwa_example_2a():
    # The tension flange is chosen to give the example's Dc = 23.06 in.
    s = calculate("aashto", None, 42, 0.5, 16, 1.25, 50, 50, units="US", tf_t=1.6283).steps
    assert (s["D_c"], s["r_t"]) == pytest.approx((23.06, 4.234), rel=0.01)


def test_aashtos_factors_against_the_programs_girderdetail_and_civilpy():
    s = calculate("aashto", None, 71.992, 0.4375, 14, 1, 50, 50, units="US").steps
    assert s["R_b"] == pytest.approx(0.95636, rel=1e-5)
    s = calculate("aashto", None, 70, 0.5, 18, 0.875, 50, 70, units="US").steps
    assert s["R_h"] == pytest.approx(0.97006, rel=1e-5)
    s = calculate("aashto", None, 70, 0.5, 18, 0.875, 50, 50, units="US", Lb=240).steps
    assert (s["F_nc"] / s["R_b"], s["F_nb"] / s["R_b"]) == pytest.approx((47.559, 43.221), rel=1e-4)


def test_a_welded_girder_against_steelsnakes():
    found = calculate("en1993", *GIRDER, M_Ed=4000, Lb=8000)
    ours = [found.steps[key] for key in ("M_cr", "lambda_LT", "chi_LT", "M_b_Rd")]
    assert ours == pytest.approx([4787.3, 0.93988, 0.49872, 2109.1], rel=1e-3)
    assert (found.status, found.checks["bending"].status) == ("FAIL", "PASS")


def energy_solution(bf, bf_t, L, diagram, curvature, zg):
    """The critical value of the greatest moment in kNm, by 12 sine terms, for GIRDER with other widths.

    `diagram` is the moment along the length, and `curvature` the load that causes it, both for a moment of 1.
    """
    z, y = np.meshgrid((np.arange(300) + 0.5) / 300, (np.arange(300) + 0.5) / 300 - 0.5)
    plates = [(bf, 25, 500), (12, 1000, -500), (bf_t, 25, -525)]
    area = np.concatenate([np.full(z.size, b * t / z.size) for b, t, _ in plates])
    z = np.concatenate([(low + t * z).ravel() for _, t, low in plates])
    y = np.concatenate([(b * y).ravel() for b, _, _ in plates])
    z -= area @ z / area.sum()
    Iz = area @ y**2
    centre = area @ (y**2 * z) / Iz
    Iw, It = area @ (y * (z - centre)) ** 2, sum(max(b, t) * min(b, t) ** 3 for b, t, _ in plates) / 3
    zj = centre - area @ (z * (y**2 + z**2)) / (2 * area @ z**2)
    x, k = (np.arange(2000) + 0.5) / 2000, np.arange(1, 13) * np.pi / L
    sin, slope = np.sin(np.outer(k, x * L)), k[:, None] * np.cos(np.outer(k, x * L))
    M, dx = diagram(x), L / len(x)
    stiffness = np.diag([*210_000 * Iz * k**4, *210_000 * (Iw * k**4 + It * k**2 / 2.6)]) * L / 2
    coupling = (k[:, None] ** 2 * sin * M) @ sin.T * dx
    twist = ((sin * curvature / L**2 * zg) @ sin.T - 2 * zj * (slope * M) @ slope.T) * dx
    work = np.block([[0 * coupling, coupling], [coupling.T, twist]])
    return 1e-6 / eigh(work, stiffness, eigvals_only=True)[-1]


def critical_moment(bf, bf_t, L, **options):
    return calculate("en1993", None, 1000, 12, bf, 25, 355, 355, bf_t=bf_t, Lb=L, **options).steps["M_cr"]


FLANGES = [(400, 400), (500, 250), (250, 500)]


@pytest.mark.parametrize("flanges", FLANGES)
@pytest.mark.parametrize("L", [4000, 16_000])
def test_the_critical_moment_against_an_energy_solution(flanges, L):
    uniform = energy_solution(*flanges, L, np.ones_like, 0, 0)
    assert critical_moment(*flanges, L) == pytest.approx(uniform, rel=0.003)
    for zg in (400, -400):
        exact = energy_solution(*flanges, L, lambda x: 4 * x * (1 - x), 8, zg)
        # The three-factor formula is itself approximate.
        assert critical_moment(*flanges, L, C1=1.127, C2=0.454, C3=0.525, zg=zg) == pytest.approx(
            exact, rel=0.03
        )


@pytest.mark.parametrize("flanges", FLANGES[:2])
@pytest.mark.parametrize(
    ("diagram", "curvature", "C1"),
    [
        (lambda x: 4 * x * (1 - x), 8, 1.127),
        (lambda x: x, 0, 1.77),
        (lambda x: 1 - 6 * x * (1 - x), -12, 2.578),
    ],
)
def test_the_factors_that_are_left_blank_are_safe(flanges, diagram, curvature, C1):
    for zg in (0, 500, -500):
        # A load that hogs its length points the other way.
        exact = energy_solution(*flanges, 8000, diagram, abs(curvature), zg)
        if flanges[0] == flanges[1] or curvature >= 0:
            assert critical_moment(*flanges, 8000, C1=C1, zg=zg) < 1.005 * exact


def test_the_words_for_the_loads_height():
    # The shear centre is a ninth of the way from the larger flange's middle to the smaller's.
    for word, height in (("compression-flange", 1025 / 9 + 12.5), ("destabilising", 1025 * 8 / 9 + 12.5)):
        assert critical_moment(500, 250, 8000, zg=word) == pytest.approx(
            critical_moment(500, 250, 8000, zg=height)
        )


@pytest.mark.parametrize("name", STEEL)
def test_lateral_buckling_is_listed_as_not_checked_only_under_a_moment_without_lb(name):
    def state(**entries):
        return calculate(name, *GIRDER, V_Ed=100, **entries).checks["lateral buckling"].status

    assert [state(), state(M_Ed=3000), state(M_Ed=3000, Lb=0), state(M_Ed=-3000, Lb=15_000)] == [
        "",
        "NOT CHECKED",
        "PASS",
        "FAIL",
    ]


@pytest.mark.parametrize("name", STEEL)
def test_a_length_in_metres_or_feet_is_caught(name):
    with pytest.raises(InputError, match="Lb = 8 mm is too short"):
        calculate(name, *GIRDER, M_Ed=1000, Lb=8)
    book = (None, 62, 0.5, 14, 2, 50, 50)
    with pytest.raises(InputError, match="Lb = 25 in is too short"):
        calculate(name, *book, units="US", M_Ed=1000, Lb=25)
    assert (
        "Lb = 60 in is less than the depth"
        in calculate(name, *book, units="US", M_Ed=1000, Lb=60).warnings[0]
    )


@pytest.mark.parametrize("name", ["aisc", "aashto"])
def test_zero_serves_for_a_length_that_is_refused_as_too_short(name):
    held, shortest = (calculate(name, None, 1500, 12, 300, 25, 460, 460, Lb=Lb).steps for Lb in (0, 1200))
    assert held["M_n"] == shortest["M_n"]


def test_a_loads_height_in_metres_or_left_out_is_caught():
    with pytest.raises(InputError, match=r"zg = 0\.5 mm is too small"):
        calculate("en1993", *GIRDER, M_Ed=1000, Lb=8000, zg=0.5)
    assert "C2 has no effect" in calculate("en1993", *GIRDER, M_Ed=1000, Lb=8000, C2=0.454).warnings[0]
    assert not calculate("en1993", *GIRDER, M_Ed=1000, Lb=8000, C2=0.454, zg=0).warnings


@pytest.mark.parametrize(("name", "factor"), [("en1993", "C1"), ("aisc", "Cb"), ("aashto", "Cb")])
def test_an_unlikely_moment_gradient_or_grade_is_warned_of(name, factor):
    assert not calculate(name, *GIRDER, M_Ed=1000, Lb=8000, **{factor: 2.2}).warnings
    assert (
        f"{factor} = 4.5 is above"
        in calculate(name, *GIRDER, M_Ed=1000, Lb=8000, **{factor: 4.5}).warnings[0]
    )
    strong = calculate(name, None, 62, 0.5, 14, 2, 130, 130, units="US")
    assert "above 101.53 ksi is beyond" in str(strong.warnings)


def test_aashto_warns_of_a_web_much_stronger_than_a_flange():
    assert "fyw = 485 MPa is more than" in calculate("aashto", *GIRDER[:5], 485, 345).warnings[0]


@pytest.mark.parametrize(
    ("name", "function", "factor"),
    [("aisc", "AISC_MN", 0.9), ("aashto", "AASHTO_MN", 1), ("en1993", "EN1993_MBRD", 1)],
)
@pytest.mark.parametrize("Lb", [None, 0, 9000])
def test_the_function_the_whole_check_and_the_length_alone_agree(name, function, factor, Lb):
    U = 2000 / (factor * getattr(udfs, function)(Lb, *GIRDER))
    assert calculate(name, *GIRDER, M_Ed=2000, Lb=Lb).utilisation == pytest.approx(U)
    entries = dict(zip(("hw", "tw", "bf", "tf", "fyw", "fyf"), GIRDER[1:], strict=True))
    run = LATERAL[name].plan.run(entries | {"M_Ed": 2000, "Lb": Lb})
    assert run[LATERAL[name].results["utilisation"]] == pytest.approx(U)


def test_allowable_stress_design_divides_the_moment_by_omega():
    found = calculate("aisc", *GIRDER, M_Ed=2000, Lb=9000, design="ASD")
    assert found.utilisation == pytest.approx(2000 * 1.67 / udfs.AISC_MN(9000, *GIRDER))


@pytest.mark.parametrize("name", ["aisc", "aashto"])
def test_the_flanges_proportions_are_rules_only_under_a_moment(name):
    def status(M):
        return calculate(name, *GIRDER, bf_t=170, V_Ed=100, M_Ed=M).status

    assert [status(0), status(10)] == ["PASS", "FAIL"]


def by_fibres(hw, tw, b_c, t_c, b_t, t_t, fyw, fyf, hole):
    """Return the moment in kNm, summed over fibres, with the forces in balance and a flange's middle at yield.

    `hole` is the part of the web that is not effective.
    """
    web = (np.arange(4000) + 0.5) * hw / 4000
    y = np.r_[-t_c / 2, web, hw + t_t / 2]
    area = np.r_[b_c * t_c, np.where((web > hole[0]) & (web < hole[1]), 0, tw * hw / 4000), b_t * t_t]
    fy = np.r_[fyf, np.full(4000, fyw), fyf]

    def forces(z):
        return area * np.clip(fyf * (z - y) / abs(z - y).max(), -fy, fy)

    z = brentq(lambda z: forces(z).sum(), 0, hw)
    return forces(z) @ (z - y) / 1e6


def test_a_hybrid_effective_section_against_fibres_in_balance():
    rng = np.random.default_rng(1)
    for _ in range(60):
        tw, bf, fyf = 1000 / rng.uniform(40, 260), rng.uniform(170, 500), 355 * rng.uniform(1.2, 2)
        tf, bf_t = bf / rng.uniform(8, 40), bf * rng.uniform(0.5, 2)
        s = calculate("en1993", None, 1000, tw, bf, tf, 355, fyf, bf_t=bf_t).steps
        start = 0.4 * s["rho_w"] * s["z_e"]
        exact = by_fibres(1000, tw, s["b_eff"], tf, bf_t, tf, 355, fyf, (start, start + s["h_0"]))
        assert 0.96 < s["M_eff"] / exact < 1.005
