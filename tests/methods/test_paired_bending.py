"""The moment in the research methods, against closed forms for a section with equal flanges."""

import numpy as np
import pytest

from tests.support.panels import WORKED
from xlgirder import InputError, calculate, udfs

STEEL = ("selberg", "basler-corrected", "rockey-skaloud", "cooper", "mai", "lee-yoo", "basler-aashto")
M_S = 355 * 300 * 20 * 1000 / 1e6
M_P = 355 * (300 * 20 * 1020 + 6 * 1000**2 / 4) / 1e6


def yield_moment(bf, tf):
    depth = 1000 + 2 * tf
    return 355 * (bf * depth**3 - (bf - 6) * 1000**3) / (6 * depth) / 1e6


def ultimate_moment(bf, tf):
    """Evans' eq 9 for the worked web, in kNm."""
    M_y = yield_moment(bf, tf)
    return M_y * (1 - 0.0005 * 6000 / (bf * tf) * (1000 / 6 - 5.7 * (210_000 / 355) ** 0.5))


@pytest.mark.parametrize("name", [*STEEL, "wagner", "hoglund", "cardiff", "basler"])
def test_bending_is_held_to_the_ultimate_moment(name):
    result = calculate(name, *WORKED, M_Ed=1000)
    assert result.checks["bending"].resistance == pytest.approx(ultimate_moment(300, 20) / 1.1)
    assert result.utilisation == pytest.approx(1100 / ultimate_moment(300, 20))
    assert result.not_checked.startswith("lateral buckling (give Lb or Mcr); ")
    restrained = calculate(name, *WORKED, M_Ed=1000, Mcr=1050)
    assert restrained.status == "FAIL" and "lateral" not in restrained.not_checked


@pytest.mark.parametrize("name", STEEL)
def test_a_point_on_baslers_parabola_is_just_at_the_limit(name):
    V = 0.9 * calculate(name, *WORKED).V_ult
    result = calculate(name, *WORKED, V_Ed=V, M_Ed=M_S + (M_P - M_S) * (1 - 0.9**2), gamma_m=1)
    assert result.checks["shear and bending"].utilisation == pytest.approx(1)
    assert result.utilisation == pytest.approx(1)


@pytest.mark.parametrize("name", ["basler-corrected", "cooper", "basler-aashto"])
def test_flanges_are_needed_only_with_a_moment(name):
    web = (1500, 1000, 6, None, None, 355)
    assert calculate(name, *web, V_Ed=300).utilisation == calculate(name, *WORKED, V_Ed=300).utilisation
    with pytest.raises(InputError, match="cannot be checked without the flanges"):
        calculate(name, *web, V_Ed=300, M_Ed=1)


def test_a_section_with_no_bending_strength_still_has_a_verdict_in_shear_alone():
    panel = (3000, 3000, 3, 30, 4, 355, 355)
    assert calculate("mai", *panel, V_Ed=10).status == "PASS"
    with pytest.raises(InputError, match="no bending strength"):
        calculate("mai", *panel, V_Ed=10, M_Ed=1)


@pytest.mark.parametrize("name", ["cardiff", "cardiff-general", "mai"])
def test_a_slender_outstand_reduces_the_moment_whatever_holds_the_flange_sideways(name):
    panel, M_y = (1500, 1000, 6, 606, 10, 355, 355), yield_moment(606, 10)
    lam = 30 / (28.4 * (235 / 355) ** 0.5 * 0.43**0.5)
    result = calculate(name, *panel, M_Ed=0.7 * M_y, gamma_m=1)
    assert result.utilisation == pytest.approx(0.7 * lam**2 / (lam - 0.188), rel=3e-3)
    table = udfs.GIRDER_CHECKS(name, 0, 0.7 * M_y, *panel)
    assert table[1][5] == "FAIL" and "local flange buckling" in table[1][7]
    assert calculate(name, *panel, M_Ed=0.7 * M_y, gamma_m=1, Mcr=2 * M_y).status == "FAIL"


@pytest.mark.parametrize("name", ["cardiff", "hoglund", "basler", "mai"])
def test_a_flange_that_can_only_just_yield_holds_the_section_to_the_yield_moment(name):
    """The outstand is 12ε, and eq 9 gives a stocky web well over the yield moment."""
    bf, tf, tw = 215, 10, 20
    M_y = 355 * (bf * 620**3 - (bf - tw) * 600**3) / (6 * 620) / 1e6
    result = calculate(name, 900, 600, tw, bf, tf, 355, 355, M_Ed=1.02 * M_y, gamma_m=1)
    assert result.checks["bending"].status == "PASS"
    assert (result.status, result.utilisation) == ("FAIL", pytest.approx(1.02))


@pytest.mark.parametrize("name", [*STEEL, "wagner", "hoglund", "cardiff", "cardiff-general", "basler"])
def test_a_long_unbraced_flange_buckles_as_a_column(name):
    radius = 300 / (12 * (1 + 6000 / 6000 / 6)) ** 0.5
    M_cr = np.pi**2 * 210_000 * (radius / 12_000) ** 2 * yield_moment(300, 20) / 355
    result = calculate(name, *WORKED, M_Ed=1000, Lb=12_000)
    assert result.checks["lateral buckling"].resistance == pytest.approx(M_cr / 1.1)
    assert (result.status, result.utilisation) == ("FAIL", pytest.approx(1100 / M_cr))
    assert "lateral" not in result.not_checked
    for Mcr in (M_cr / 2, M_cr * 2):
        both = calculate(name, *WORKED, M_Ed=1000, Lb=12_000, Mcr=Mcr)
        assert both.utilisation == pytest.approx(1100 / min(Mcr, M_cr))
    for Lb in (0, 1500):
        held = calculate(name, *WORKED, M_Ed=1000, Lb=Lb)
        assert held.utilisation == pytest.approx(1100 / ultimate_moment(300, 20))
        assert "lateral" not in held.not_checked


def test_between_the_two_limits_the_flanges_stress_falls_in_a_straight_line():
    radius, root = 300 / 14**0.5, (210_000 / 355) ** 0.5
    Lb = (1.1 * radius * root + np.pi * radius * root / 0.7**0.5) / 2
    found = calculate("cardiff", *WORKED, M_Ed=1000, Lb=Lb, gamma_m=1).checks["lateral buckling"]
    assert found.resistance == pytest.approx(0.85 * yield_moment(300, 20))


def test_a_longer_flange_is_never_stronger():
    rng = np.random.default_rng(7)
    for _ in range(20):
        hw, bf = rng.uniform(600, 2000), rng.uniform(200, 600)
        panel = (hw, hw, hw / rng.uniform(40, 250), bf, bf / rng.uniform(8, 30), 355, 355)
        other = {"bf_t": bf * rng.uniform(0.5, 2), "Lb": bf * np.linspace(4, 50, 200)}
        found = calculate("cardiff", *panel, V_Ed=100, M_Ed=500, **other).utilisation
        assert np.all(np.diff(found) >= -1e-12) and found[-1] > 2 * found[0]


def test_a_hybrid_section_held_all_along_is_as_strong_as_with_no_length_given():
    panel = (1500, 1000, 5, 200, 14, 235, 460)
    steps = calculate("cardiff", *panel, M_Ed=500).steps
    assert steps["M_p"] < steps["M_y"]
    assert calculate("cardiff", *panel, M_Ed=500, Lb=0).steps["M_u"] == pytest.approx(steps["M_u"])


def test_an_unbraced_length_in_metres_is_refused():
    with pytest.raises(InputError, match="not in metres"):
        calculate("cardiff", *WORKED, M_Ed=1000, Lb=12)


def test_steels_rule_for_lateral_buckling_is_not_lent_to_aluminium():
    panel = (600, 600, 8, 200, 20, 260, 260)
    with pytest.raises(InputError, match="lateral buckling is for steel"):
        calculate("hoglund", *panel, M_Ed=100, Lb=3000, material="aluminium")
    assert calculate("hoglund", *panel, M_Ed=100, Lb=0, material="aluminium").status == "PASS"


@pytest.mark.parametrize("name", ["cardiff", "basler", "mai", "selberg"])
def test_steels_rule_for_bending_is_not_lent_to_aluminium(name):
    panel = (900, 600, 6, 200, 16, 260, 260, 70_000)
    with pytest.raises(InputError, match="use the method en1999"):
        calculate(name, *panel, V_Ed=50, M_Ed=500)
    assert "not a structural steel" in str(calculate(name, *panel, V_Ed=50).warnings)


@pytest.mark.parametrize("name", ["cardiff", "aisc", "aashto", "en1993"])
def test_an_unbraced_length_in_feet_is_refused_only_where_it_matters(name):
    panel = (54, 36, 0.3125, 12, 0.75, 50, 50)
    with pytest.raises(InputError, match="or feet"):
        calculate(name, *panel, units="US", V_Ed=50, M_Ed=1100, Lb=40)
    assert calculate(name, *panel, units="US", V_Ed=50, Lb=40).status == "PASS"
    assert "or feet" in udfs.AISC_MN(40, *panel, None, "units=US").reason


def test_a_buckling_moment_above_the_plastic_moment_checks_nothing():
    result = calculate("cardiff", *WORKED, M_Ed=2000, Mcr=1.6e6)
    assert result.checks["lateral buckling"].status == "NOT CHECKED"


def test_a_deep_flange_is_not_silently_taken_as_flat():
    assert "flat plate of the given width" in str(
        calculate("cardiff", *WORKED, M_Ed=900, Lb=6000, ef=70).warnings
    )


@pytest.mark.parametrize("name", ["cardiff", "cardiff-general", "basler", "hoglund", "mai"])
def test_width_that_buckles_adds_nothing_under_shear_and_bending(name):
    """Eq 4.3 leaves 317 mm of a 450 x 12 flange."""
    loads = {"V_Ed": 0.9 * calculate(name, 1000, 1200, 10, 317, 12, 355, 355).V_ult / 1.1, "M_Ed": 1991}
    wide, narrow = (calculate(name, 1000, 1200, 10, bf, 12, 355, 355, bf_t=450, **loads) for bf in (450, 317))
    assert wide.utilisation >= 0.99 * narrow.utilisation


def test_a_hybrid_with_a_class_3_flange_stops_at_first_yield_of_that_flange():
    y = np.linspace(-770, 770, 154_001)
    web = abs(y) < 750
    stress = np.clip(460 * y / 770, *(np.where(web, side * 235, side * 460) for side in (-1, 1)))
    M = (stress * y * np.where(web, 12, 400)).sum() * (y[1] - y[0]) / 1e6
    result = calculate("cardiff", 1500, 1500, 12, 400, 20, 235, 460, M_Ed=7172, gamma_m=1)
    assert (result.status, result.utilisation) == ("FAIL", pytest.approx(7172 / M, rel=0.01))


def test_a_method_with_no_unbraced_length_offers_no_other_input_for_it():
    with pytest.raises(InputError, match=r'"Lb" is not an input of this method\.$'):
        calculate("en1999", 600, 600, 8, 200, 20, 260, 260, M_Ed=100, Lb=3000)


def test_hoglunds_flange_term_falls_with_the_moment():
    steps = calculate("hoglund", *WORKED).steps
    for share in (0, 0.6, 1, 1.05):
        result = calculate("hoglund", *WORKED, V_Ed=100, M_Ed=share * M_S / 1.1)
        flanges = steps["V_f"] * max(1 - share**2, 0)
        assert result.checks["shear"].resistance == pytest.approx((steps["V_w"] + flanges) / 1.1)
        assert result.V_ult == steps["V_ult"]
    on_parabola = {"V_Ed": 0.9 * steps["V_w"], "M_Ed": M_S + (M_P - M_S) * (1 - 0.9**2), "gamma_m": 1}
    assert calculate("hoglund", *WORKED, **on_parabola).utilisation == pytest.approx(1)


@pytest.mark.parametrize(
    ("name", "factor", "options"),
    [("bs8118", 1.2, {}), ("alsulami", 1.2, {}), ("hoglund", 1.1, {"material": "aluminium"})],
)
def test_a_stocky_unwelded_aluminium_section_reaches_its_elastic_moment(name, factor, options):
    """The interaction is EN 1999's straight line, on the web's own strength."""
    panel, options = (600, 400, 12, 150, 20, 250, 250), options | {"welded": "no", "alloy": "6082-T6"}
    M_y = 250 * (150 * 440**3 - 138 * 400**3) / (6 * 440) / 1e6
    M_f, M_p = 250 * 3000 * 420 / 1e6, 250 * (3000 * 420 + 12 * 400**2 / 4) / 1e6
    assert calculate(name, *panel, M_Ed=M_y / factor, **options).utilisation == pytest.approx(1)
    steps, M = calculate(name, *panel, **options).steps, 0.99 * M_y
    V = steps.get("V_w", steps["V_ult"]) * (1 - (M + M_f) / (2 * M_p)) / (1 - M_f / M_p)
    assert calculate(name, *panel, V_Ed=V / factor, M_Ed=M / factor, **options).utilisation == pytest.approx(
        1
    )
    welded = options | {"welded": "yes"}
    assert calculate(name, *panel, M_Ed=0.95 * M_y / factor, **welded).status == "FAIL"


@pytest.mark.parametrize("name", ["alsulami", "bs8118", "hoglund"])
def test_no_aluminium_method_passes_the_shear_that_tears_the_softened_web(name):
    panel, limit = (600, 600, 12, 200, 20, 260, 260), 600 * 12 * 185 / 3**0.5 / 1250
    metal = {"material": "aluminium"} if name == "hoglund" else {}
    assert calculate(name, *panel, V_Ed=1.1 * limit, alloy="6082-T6", **metal).utilisation == pytest.approx(
        1.1
    )
    assert calculate(name, *panel, V_Ed=1.1 * limit, welded="no", **metal).status == "PASS"


def test_an_alloy_that_contradicts_the_material_or_the_series_is_refused():
    with pytest.raises(InputError, match="the material is steel"):
        calculate("hoglund", *WORKED, alloy="6082-T6")
    with pytest.raises(InputError, match="not of that series"):
        calculate("alsulami", *WORKED, alloy="6082-T6", series="7000")
