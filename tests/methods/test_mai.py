"""Mai's tables. The models have D = 2032 mm, tf = 3·tw, E = 210 GPa and a yield stress of 345 MPa."""

import csv
from importlib.resources import files

import numpy as np
import pytest

from xlgirder import calculate, udfs
from xlgirder.udfs import CellError

SLENDERNESS = (90, 120, 150, 200, 300)
LEE = {1: (12844.4, 5418.7, 2787.3, 1169.2, 346.8), 3: (9429.7, 3978.2, 2036.8, 859.3, 254.6)}
AASHTO = {1: (8753.9, 4423.8, 2265.0, 955.5, 283.1), 3: (6017.2, 2538.5, 1299.7, 548.3, 162.5)}


def model(aspect, slenderness):
    tw = 2032 / slenderness
    return 2032 * aspect, 2032, tw, 610, 3 * tw, 345, 345


def table_13():
    rows = csv.DictReader((files("xlgirder.validation") / "steel-tests.csv").read_text("utf-8").splitlines())
    return [{k: x if k in ("id", "tested_by") else float(x) for k, x in row.items()} for row in rows]


def misses(function, column, options=None):
    """Return, for each girder of Table 13, its a/hw and our ratio of test to prediction less the printed ratio."""
    found = {}
    for t in table_13():
        panel = t["aspect"] * t["hw"], t["hw"], t["tw"], None, t["tf_over_tw"] * t["tw"], t["fyw"], None
        found[t["id"]] = t["aspect"], t["V_test"] / function(*panel, t["E"], options) - t[column]
    assert len(found) == 48
    return found


@pytest.mark.parametrize("aspect", [1, 3], ids=["Table 6", "Table 7"])
def test_lees_buckling_strength(aspect):
    for slenderness, printed in zip(SLENDERNESS, LEE[aspect], strict=True):
        panel = model(aspect, slenderness)
        found = udfs.SHEAR_CRITICAL_STRESS(*panel, None, "edges=lee") * 2032 * panel[2] / 1e3
        # 2787.3 does not scale with tw³ as the rest of its row does: it should be 2774.
        assert found == pytest.approx(printed, rel=0.005 if printed == 2787.3 else 0.0011)


def test_aashtos_buckling_strength_in_table_7():
    found = [calculate("basler-aashto", *model(3, s)).steps["V_cr"] for s in SLENDERNESS]
    assert found == pytest.approx(AASHTO[3], rel=3e-4)


def test_aashtos_row_of_table_6_is_2_to_3_per_cent_below_its_own_equations():
    found = np.array([calculate("basler-aashto", *model(1, s)).steps["V_cr"] for s in SLENDERNESS])
    assert 1 - AASHTO[1] / found == pytest.approx([0.018, *[0.032] * 4], abs=0.001)


def test_mais_column_of_table_13():
    """Aspect ratios other than 0.5, 1, 1.5, 2 and 3 are truncated in print, so those girders agree less closely."""
    for name, (aspect, miss) in misses(udfs.MAI_VULT, "ratio_mai").items():
        assert abs(miss) < (0.025 if aspect in (0.5, 1, 1.5, 2, 3) else 0.06), name


@pytest.mark.parametrize(
    ("function", "column", "options", "exceptions"),
    [
        (udfs.BASLER_AASHTO_VULT, "ratio_basler", None, []),
        (udfs.LEE_YOO_VULT, "ratio_lee_yoo_rd1", "Rd=1", []),
        # The table takes Rd as 1 for this girder.
        (udfs.LEE_YOO_VULT, "ratio_lee_yoo", None, ["G6-T3"]),
    ],
)
def test_the_other_columns_of_table_13(function, column, options, exceptions):
    found = misses(function, column, options)
    assert [name for name, (_, miss) in found.items() if abs(miss) > 0.035] == exceptions


def test_eq_13_jumps_as_published_and_says_so():
    k = 9.34 + 0.8 * (12.6 - 9.34)
    at_jump = 1000 / (1.4 * (210_000 * k / 345) ** 0.5)
    thick, thin, far = (
        calculate("mai", 1000, 1000, at_jump * x, 300, 20, 345) for x in (1.0001, 0.9999, 0.9)
    )
    assert (thick.steps["C"], thin.steps["C"]) == pytest.approx((0.714, 0.801), abs=5e-4)
    assert thin.V_ult > thick.V_ult
    assert ["jumps" in "".join(result.warnings) for result in (thick, thin, far)] == [True, True, False]


def test_the_least_stiffener_leaves_a_slender_square_panel_short_of_mais_formula():
    """Table 8 has 1263.0 kN for size 1 at D/tw = 300."""
    assert 1263.0 / udfs.MAI_VULT(*model(1, 300)) == pytest.approx(0.88, abs=0.005)


def test_lee_and_yoo_warn_about_long_panels():
    assert [bool(calculate("lee-yoo", *model(aspect, 200)).warnings) for aspect in (1.5, 2)] == [False, True]


@pytest.mark.parametrize(
    ("args", "expected"),
    [
        ((1,), 9.34),
        ((0.5,), 25.36),
        ((1000, "fixed"), 8.98),
        ((0.999999, "fixed"), 12.6),
        ((2, "vincent"), 6.25),
        ((1, "lee", 3), 9.34 + 0.8 * 3.26),
        ((1, "lee", 1.25), 9.34 + 0.4 * 3.26),
        ((1, "lee", 0.2), 9.34),
    ],
)
def test_buckling_coefficients(args, expected):
    assert udfs.SHEAR_BUCKLING_K(*args) == pytest.approx(expected, rel=1e-5)


def test_only_lees_coefficient_needs_the_flange():
    bare = 1000, 1000, 5, None, None, None, None
    assert udfs.SHEAR_CRITICAL_STRESS(*bare) == pytest.approx(9.34 * 189_800 / 200**2, rel=1e-4)
    assert udfs.SHEAR_CRITICAL_STRESS(*bare, None, "edges=lee") == CellError("#NUM!")
    assert "tf_over_tw is blank" in udfs.SHEAR_BUCKLING_K(1, "lee").reason


@pytest.mark.parametrize(
    ("bt", "tp", "printed"),
    [(80, 7, 1.12), (80, 18, 2.88), (120, 12, 6.49), (120, 16.3, 8.81), (140, 30, 25.75)],
)
def test_the_stiffeners_of_table_1(bt, tp, printed):
    [[inertia, width]] = udfs.MAI_STIFFENER_UTILISATION(bt, tp, *model(1, 200))
    assert 1 / inertia == pytest.approx(printed, abs=0.006)
    assert width == pytest.approx(bt / tp / (0.48 * (210_000 / 345) ** 0.5))


def test_the_least_stiffener_and_its_warning():
    assert udfs.MAI_STIFFENER_INERTIA(500, 1000, 5, None, None, None, None) == pytest.approx(500 * 125 * 8)
    notes = [udfs.GIRDER_NOTES("MAI_STIFFENER_INERTIA", *model(1, s))[0][0] for s in (120, 150)]
    assert notes[0] == "No warnings." and "may not develop the web's full strength" in notes[1]
