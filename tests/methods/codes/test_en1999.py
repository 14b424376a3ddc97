"""EN 1999 against closed forms and sums over strips. No independent program was found."""

from math import sqrt

import numpy as np
import pytest

from xlgirder import InputError, calculate, udfs

ALLOY = (1200, 800, 6, 250, 25, 260, 260)
SQUARE = (600, 600, 8, 200, 20, 260, 260)


def strength(options, panel=SQUARE):
    return udfs.EN1999_VRD(0, *panel, None, f"panel=interior; {options}")


def test_shear_and_its_interaction_without_welds():
    panel = (*ALLOY[:3], 250, 26, 260, 260)
    lam = 0.81 / sqrt(5.34 + 4 / 2.25) * 800 / 6 * sqrt(260 / 70_000)
    V_w, M_f = 2.3 / (1.66 + lam) * 4.8 * 260 / sqrt(3) / 1.1, 250 * 26 * 260 * 826e-6 / 1.1
    V_f = 250 * 676 * 260 / (1200 * (0.08 + 4.4 * 250 * 676 / (6 * 800**2))) / 1100
    assert udfs.EN1999_VRD(M_f / 2, *panel, None, "end_post=rigid; welded=no") == pytest.approx(
        V_w + 0.75 * V_f
    )
    M_pl, M = M_f + 260 * 6 * 0.16 / 1.1, 1.04 * M_f
    found = calculate("en1999", *panel, V_Ed=0.99 * V_w, M_Ed=M, panel="interior", welded="no")
    assert found.steps["U_MV"] == pytest.approx((M + M_f) / (2 * M_pl) + 0.99 * (1 - M_f / M_pl))


def test_the_web_follows_hoglunds_curve_times_root_three():
    for tw in (3, 6, 12):
        steps = calculate("en1999", 1200, 800, tw, *ALLOY[3:], end_post="rigid").steps
        hoglund = udfs.HOGLUND_RHO(steps["lambda_w"], "rigid", "aluminium")
        assert steps["rho_v"] == pytest.approx(sqrt(3) * hoglund, rel=0.007)


def test_the_softened_web_limits_the_shear():
    limit = 600 * 8 * 185 / sqrt(3) / 1250
    assert strength("fu_haz=185") == strength("alloy=6082-T6") == pytest.approx(limit)
    assert strength("alloy=7020-T6; fu_haz=185; gamma_mw=1") == pytest.approx(1.25 * limit)
    assert strength("welded=no") == pytest.approx(681, rel=1e-3)


def test_an_unknown_alloy_is_weaker_than_any_that_is_listed_and_is_warned_of():
    assert strength("") < strength("alloy=6005A-T6")

    def warned(**entries):
        notes = " ".join(calculate("en1999", *SQUARE, V_Ed=100, **entries).warnings)
        return [name for name in ("fo_haz", "fu_haz") if f"({name}) is taken as a cautious" in notes]

    assert warned() == ["fu_haz"]
    assert warned(M_Ed=100) == ["fo_haz", "fu_haz"]
    assert warned(M_Ed=100, fu_haz=185) == ["fo_haz"]
    assert warned(M_Ed=100, alloy="6082 T6") == warned(M_Ed=100, welded="no") == []
    with pytest.raises(InputError, match="whether they are swapped"):
        warned(fo_haz=185, fu_haz=125)


def test_a_stocky_web_yields_at_the_softened_proof_stress_which_is_less_in_thick_plate():
    for tw, fo_haz, options in (
        (15, 125, "alloy=6082-T6"),
        (16, 100, "alloy=6082-T6"),
        (16, 125, "fo_haz=125; fu_haz=185"),
    ):
        assert strength(options, (600, 500, tw, *SQUARE[3:])) == pytest.approx(
            500 * tw * fo_haz / sqrt(3) / 1100
        )


def test_bending_stress_crosses_the_weld_of_a_stiffener():
    inertia = (200 * 640**3 - 192 * 600**3) / 12
    stiffened, bare = (
        calculate("en1999", a, *SQUARE[1:], V_Ed=250, M_Ed=380, alloy="6082-T6").checks["softened web"]
        for a in (600, None)
    )
    assert stiffened.demand == pytest.approx(sqrt((380e6 * 300 / inertia) ** 2 + 3 * (250 / 4.8) ** 2))
    assert (stiffened.resistance, stiffened.status, bare.status) == (pytest.approx(148), "FAIL", "PASS")


@pytest.mark.parametrize(
    ("hw", "tw", "bf", "tf", "bf_t", "welded", "constants"),
    [
        (600, 8, 200, 12, 200, "yes", ((9, 20), (29, 198))),
        (600, 4, 300, 12, 150, "yes", ((9, 20), (29, 198))),
        (600, 5, 200, 12, 340, "no", ((10, 24), (32, 220))),
    ],
)
def test_the_effective_section_against_a_sum_over_strips(hw, tw, bf, tf, bf_t, welded, constants):
    rho_o, reach, eps = 125 / 260 if welded == "yes" else 1, 30, sqrt(250 / 260)
    middles = (np.arange(6000) + 0.5) / 6000
    y = np.concatenate([tf * middles - tf, hw * middles, hw + tf * middles])
    height = np.repeat([tf, hw, tf], len(middles)) / len(middles)

    def buckling(beta, C1, C2):
        return C1 / (beta / eps) - C2 / (beta / eps) ** 2

    def flange(b, rho_c):
        return b * np.where(abs(middles - 0.5) * b < tw / 2 + reach, min(rho_c, rho_o), rho_c).mean()

    def section(web):
        area = height * np.concatenate([np.full(6000, top), web, np.full(6000, flange(bf_t, 1))])
        z = area @ y / area.sum()
        return z, area @ (y - z) ** 2

    top = flange(bf, buckling((bf - tw) / 2 / tf, *constants[0]))
    z = section(np.full(6000, tw))[0]
    psi = (z - hw) / z
    rho_c = buckling((0.7 + 0.3 * psi if psi >= -1 else 0.8 / (1 - psi)) * hw / tw, *constants[1])
    softened = np.where(abs(middles - 0.5) * hw > hw / 2 - reach, rho_o, 1)
    z, inertia = section(tw * np.minimum(np.where(hw * middles < z, rho_c, 1), softened))
    found = calculate("en1999", None, hw, tw, bf, tf, 260, 260, bf_t=bf_t, alloy="6082-T6", welded=welded)
    assert found.steps["M_c_Rd"] == pytest.approx(260 * inertia / (max(z, hw - z) + tf) / 1.1e6, rel=5e-4)


def test_flange_induced_buckling_and_the_help_of_stiffeners():
    limit = 0.55 * 70_000 / 260 * sqrt(900 * 3 / (300 * 30))
    for a, raised, status in ((None, 1, "FAIL"), (450, 5, "PASS")):
        found = calculate("en1999", a, 900, 3, 300, 30, 260, 260, V_Ed=10)
        assert (found.checks["flange-induced buckling"].resistance, found.status) == (
            pytest.approx(raised * limit),
            status,
        )


def test_the_guess_for_an_unknown_alloy_does_not_grow_past_the_table():
    strong = (*SQUARE[:5], 355, 355)
    assert strength("", strong) == pytest.approx(600 * 8 * 165 / sqrt(3) / 1250)
    assert calculate("en1999", *strong, M_Ed=100).steps["f_o_haz"] == 110


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"welded": "no", "fu_haz": 185}, "fu_haz is given but welded is no"),
        ({"welded": "no", "fo_haz": 125}, "fo_haz is given but welded is no"),
        ({"fu": 300, "fu_haz": 310}, "more than fu"),
    ],
)
def test_options_that_contradict_each_other_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        calculate("en1999", *SQUARE, V_Ed=100, **options)


def test_a_softened_strength_in_mpa_is_refused_under_us_units():
    with pytest.raises(InputError, match="fu_haz"):
        calculate("en1999", 24, 24, 0.3125, 8, 0.75, 38, 38, units="US", fu_haz=185)


def test_strengths_that_do_not_fit_the_alloy_are_warned_of():
    def warnings(fo, **options):
        return " ".join(calculate("en1999", *SQUARE[:5], fo, fo, V_Ed=100, **options).warnings)

    assert "more than the alloy's design value" in warnings(260, alloy="5083-H111")
    assert "more than the alloy's design value" in warnings(355, welded="no")
    assert "Give both" in warnings(260, alloy="6082-T6", fo_haz=100)
    assert not warnings(260, alloy="6082-T6") and not warnings(290, welded="no")


def test_a_moment_without_a_says_that_a_supports_weld_is_not_checked():
    def omitted(a, **options):
        return calculate("en1999", a, *SQUARE[1:], V_Ed=250, **options).not_checked

    assert omitted(None, M_Ed=380).startswith("moment at a welded stiffener (give a); ")
    assert "give a" not in omitted(9000, M_Ed=380) + omitted(None) + omitted(None, M_Ed=380, welded="no")
