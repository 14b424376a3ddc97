"""The collapse analysis as users meet it: in cells, as a method, and on a calc sheet."""

from io import BytesIO

import numpy as np
import pytest
from openpyxl import load_workbook

from xlgirder import calculate, udfs
from xlgirder.errors import InputError
from xlgirder.methods.analyses.rays import ultimate_shear
from xlgirder.methods.registry import find
from xlgirder.sheets.calc_sheet.template import single_sheet
from xlgirder.udfs import CellError

slow = pytest.mark.slow
#: The CalculiX model "bending" of tests/plates/collapse, which peaks at 822 kN with M/V = 2.2 m at its end.
PANEL = (1000, 1000, 7, 250, 18, 275, 355)
OPTIONS = {"bf_t": 300, "tf_t": 20, "end_post": "rigid"}
NAMES = ("a", "hw", "tw", "bf", "tf", "fyw", "fyf")


def cell(function, **options):
    return function(*PANEL, None, OPTIONS | {"m_over_v": 1.7} | options)


def test_the_cells_and_the_method_give_one_load():
    V = cell(udfs.COLLAPSE_VULT)
    assert pytest.approx(822, rel=0.02) == V
    path = np.array(cell(udfs.COLLAPSE_PATH))
    assert path[0] == pytest.approx([5, 0, 0, 0], abs=0.01)
    assert path[:, 1].max() == pytest.approx(V) and path[-1, 1] < V
    assert path[:, 2] == pytest.approx(2.2 * path[:, 1])
    result = calculate("collapse", *PANEL, V_Ed=-500, M_Ed=1100, **OPTIONS)
    assert (result.V_ult, result.utilisation, result.status) == (
        pytest.approx(V),
        pytest.approx(550 / V),
        "PASS",
    )
    assert calculate("collapse", *PANEL, V_Ed=1000, M_Ed=2200, **OPTIONS).status == "FAIL"


#: The CalculiX model "load" of tests/plates/collapse, which peaks at 462 kN on a bearing of 150 mm.
PRESSED = (1000, 1000, 6, 300, 18, 355, 355)


def test_the_cells_and_the_method_give_one_concentrated_load():
    F = udfs.COLLAPSE_FULT(150, *PRESSED)
    assert pytest.approx(462, rel=0.03) == F
    path = np.array(udfs.COLLAPSE_PATH(*PRESSED, None, "ss=150"))
    assert path[:, 1].max() == pytest.approx(F) and path[-1, 1] < F
    assert path[:, 2] == pytest.approx(0.25 * path[:, 1])
    across = np.array(udfs.COLLAPSE_FIELD(*PRESSED, None, "ss=150; field=sigma_y"))
    assert across[0, 10] < -200 < -30 < across[-1, 10]
    result = calculate("collapse", *PRESSED, F_Ed=300, ss=150)
    assert (result.status, result.utilisation) == ("PASS", pytest.approx(330 / F))
    assert calculate("collapse", *PRESSED, F_Ed=420, ss=150).status == "FAIL"


@slow
def test_a_moment_and_a_shear_lower_the_concentrated_load_and_a_level_bearing_raises_it():
    def load(options):
        return udfs.COLLAPSE_FULT(150, *PRESSED, None, f"end_post=rigid; {options}")

    together = load("m_over_f=4; v_over_f=1")
    assert together < min(load("m_over_f=4"), load("v_over_f=1"))
    assert max(load("m_over_f=4"), load("v_over_f=1")) < load("") < load("load_restraint=rotation")
    result = calculate("collapse", *PRESSED, F_Ed=200, V_Ed=-200, M_Ed=800, ss=150, end_post="rigid")
    assert result.steps["F_ult"] == pytest.approx(together)


@slow
def test_a_concentrated_load_in_us_units():
    inches = [x / 25.4 for x in (150, *PRESSED[:5])] + [x / 6.894757 for x in (*PRESSED[5:], 210_000)]
    kips = udfs.COLLAPSE_FULT(*inches, f"units=US; m_over_f={0.25 / 0.3048}")
    assert kips * 4.448222 == pytest.approx(udfs.COLLAPSE_FULT(150, *PRESSED), rel=1e-3)


@slow
def test_several_stiffeners_in_pairs():
    """The CalculiX model "three-pairs", whose flats are 30 mm from the middle of the web."""
    options = "end_post=rigid; m_over_v=1.1; y1=200; y2=400; y3=650; long_h=28; long_t=4; long_sides=pair"
    assert udfs.COLLAPSE_VULT(800, 1000, 4, 250, 14, 355, 355, None, options) == pytest.approx(710, rel=0.03)


def test_the_sheet_of_a_concentrated_load_has_its_check_and_the_pictures():
    entries = dict(zip(NAMES, PRESSED, strict=True)) | {"F_Ed": 300, "ss": 150, "V_Ed": 0, "M_Ed": 0}
    sheet = load_workbook(BytesIO(single_sheet(find("collapse"), entries)), data_only=True).active
    rows = {row[0]: row for row in sheet.iter_rows(values_only=True)}
    assert pytest.approx(udfs.COLLAPSE_FULT(150, *PRESSED)) in rows["Concentrated load at collapse"]
    assert len(sheet._images) >= 3


@pytest.mark.parametrize(
    ("loads", "reason"),
    [
        ({"F_Ed": 300}, "Give ss"),
        ({"F_Ed": -300, "ss": 150}, "F_Ed"),
        pytest.param({"F_Ed": 300, "ss": 150, "M_Ed": -500}, "may act on the tension flange", marks=slow),
        ({"F_Ed": 300, "ss": 150, "bt": 80, "tp": 8}, "would stand on the transverse stiffener"),
    ],
)
def test_a_concentrated_load_that_is_not_covered_is_refused(loads, reason):
    with pytest.raises(InputError, match=reason):
        calculate("collapse", *PRESSED, **loads)


@pytest.mark.parametrize(
    ("function", "arguments", "options", "reason"),
    [
        (udfs.COLLAPSE_FULT, (None, *PRESSED), "", "ss"),
        (udfs.COLLAPSE_FULT, (1500, *PRESSED), "", "ss/a is 1.5"),
        (udfs.COLLAPSE_FULT, (150, *PRESSED), "v_over_f=0.2", "v_over_f"),
        (udfs.COLLAPSE_FULT, (150, *PRESSED), "m_over_f=-1", "m_over_f"),
        (udfs.COLLAPSE_PATH, PRESSED, "ss=150; m_over_v=1", "does not go with ss"),
        (udfs.COLLAPSE_FIELD, PRESSED, "m_over_f=1", "Give the length of its bearing"),
    ],
)
def test_bad_options_of_a_concentrated_load(function, arguments, options, reason):
    answer = function(*arguments, None, options)
    assert isinstance(answer, CellError) and reason in answer.reason


def test_the_fields():
    tau = np.array(cell(udfs.COLLAPSE_FIELD, field="tau", rows=101, columns=3))
    assert tau[:, 1].mean() * 7 == pytest.approx(cell(udfs.COLLAPSE_VULT), rel=0.05)
    assert 0.95 * 275 < np.max(cell(udfs.COLLAPSE_FIELD)) < 275.001
    sigma = np.array(cell(udfs.COLLAPSE_FIELD, field="sigma_x"))
    assert sigma[0].mean() < -50 < 50 < sigma[-1].mean()
    yielded, deflection = (np.array(cell(udfs.COLLAPSE_FIELD, field=x)) for x in ("yielded", "deflection"))
    assert (yielded.min(), yielded.max()) == pytest.approx((0, 1))
    assert not deflection[[0, -1]].any() and np.abs(deflection).max() > 5


@slow
def test_us_units():
    inches = [x / 25.4 for x in PANEL[:5]] + [x / 6.894757 for x in (*PANEL[5:], 210_000)]
    options = f"units=US; end_post=rigid; bf_t={300 / 25.4}; tf_t={20 / 25.4}; m_over_v={1.7 / 0.3048}"
    assert udfs.COLLAPSE_VULT(*inches, options) * 4.448222 == pytest.approx(
        cell(udfs.COLLAPSE_VULT), rel=1e-3
    )


@slow
def test_a_shear_always_brings_the_moment_of_statics():
    """Light flanges on a long stocky web: V·a/2 reaches the plastic moment, 775 kNm, before the web yields."""
    result = calculate("collapse", 1800, 600, 12, 150, 12, 355, 355, V_Ed=870, gamma_m=1)
    assert result.status == "FAIL" and result.V_ult <= 775.0 / 0.9


@slow
def test_the_strain_limit_and_a_flat_web_are_said():
    stocky = (600, 1000, 25, 300, 30, 235, 235)
    notes = " ".join(calculate("collapse", *stocky, hardening=0.01, w0=0.2).warnings)
    assert "There is no peak" in notes and "A web this flat can be over 10% stronger" in notes


def test_the_sheet_has_the_curve_the_pictures_and_the_hand_methods():
    entries = dict(zip(NAMES, PANEL, strict=True)) | OPTIONS | {"V_Ed": 500, "M_Ed": 1100}
    sheet = load_workbook(BytesIO(single_sheet(find("collapse"), entries)), data_only=True).active
    rows = {row[0]: row for row in reversed(list(sheet.iter_rows(values_only=True)))}
    cardiff = calculate("cardiff", *PANEL, V_Ed=500, M_Ed=1100, gamma_m=1, bf_t=300, tf_t=20)
    assert pytest.approx(500 / cardiff.utilisation, rel=1e-5) in rows["Cardiff, design procedure"]
    assert len(sheet._images) >= 3 and sheet._charts


@slow
def test_bending_alone_has_no_shear_and_the_hand_methods_give_moments():
    entries = dict(zip(NAMES, PANEL, strict=True)) | OPTIONS | {"V_Ed": 0, "M_Ed": 1500}
    result = calculate("collapse", **entries)
    assert (result.V_ult, result.status) == (0, "PASS")
    # Between the flanges' own moment and the plastic moment, with the flanges 1 m apart.
    assert 1597 < result.steps["M_ult"] < 2309
    assert result.checks["collapse in bending"].resistance == pytest.approx(result.steps["M_ult"] / 1.1)
    sheet = load_workbook(BytesIO(single_sheet(find("collapse"), entries)), data_only=True).active
    shown = [row for row in sheet.iter_rows() if not sheet.row_dimensions[row[0].row].hidden]
    (row,) = ([cell.value for cell in row] for row in shown if row[0].value == "Cardiff, design procedure")
    cardiff = calculate("cardiff", *PANEL, M_Ed=1500, gamma_m=1, bf_t=300, tf_t=20)
    assert pytest.approx(1500 / cardiff.utilisation, rel=1e-3) in row


@pytest.mark.slow
def test_a_stiffener_is_not_put_by_the_compression_flange_unasked():
    with pytest.raises(InputError, match="Give y1 from the compression flange"):
        calculate("collapse", *PANEL, V_Ed=300, M_Ed=-1500, y1=200, long_h=80, long_t=8)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"bt": 80}, "tp is blank"),
        ({"y1": 300, "long_h": 80}, "Give all three, or none"),
        ({"y2": 300}, "in order from the compression flange"),
        ({"y1": 300, "y2": 990, "long_h": 80, "long_t": 8}, "y/hw is 0.99"),
        ({"hardening": 0.05}, "hardening"),
        ({"w0": 50}, "w0 is 50 mm"),
        ({"residual": 0.3}, "looks like a fraction of the yield stress"),
        ({"end_post": "stiff"}, "end_post"),
        ({"tf_t": 100}, "tension flange's thickness ratio"),
    ],
)
def test_bad_options_are_errors_that_say_why(options, reason):
    for function in (udfs.COLLAPSE_VULT, udfs.COLLAPSE_PATH):
        answer = cell(function, **options)
        assert isinstance(answer, CellError) and reason in answer.reason


def test_aluminium_is_refused():
    with pytest.raises(InputError, match="aluminium"):
        calculate("collapse", *PANEL, 70_000)


@pytest.mark.parametrize("name", ["cardiff", "cardiff-general", "en1993", "aashto", "aisc"])
def test_a_hand_method_is_just_used_up_at_its_ultimate_shear(name):
    panel, levers = (1500, 1000, 8, 300, 20, 355, 355), np.array([0.75, 2.5, 9.0])
    method, factor = find(name), 0.9 if name == "aisc" else 1
    unfactored = {key: 1 for key in method.inputs if key.startswith("gamma_m")}
    for V, lever in zip(
        ultimate_shear(method, dict(zip(NAMES, panel, strict=True)), levers), levers, strict=True
    ):
        statuses = [
            calculate(name, *panel, V_Ed=share * V, M_Ed=share * V * lever, **unfactored).status
            for share in (0.999 * factor, 1.001 * factor)
        ]
        assert statuses == ["PASS", "FAIL"]


@pytest.mark.parametrize("name", ["plate-buckling", "postbuckling"])
def test_the_elastic_analyses_fail_a_flange_beyond_yield(name):
    """I = 4.788e9 mm⁴, so the flanges yield at 2164 kNm, with the S690 web at a third of its strength."""
    sizes = (1000, 1000, 20, 300, 20, 690)
    result = calculate(
        name, *sizes, 235, M_Ed=2200, gamma_m=1, **({"framing": "free"} if "post" in name else {})
    )
    assert result.status == result.checks["bending"].status == "FAIL"
    assert result.utilisation == pytest.approx(2200 / 2164, rel=1e-3)
    with pytest.raises(InputError, match="Give fyf"):
        calculate(name, 1000, 1000, 6, 300, 20, 355, None, V_Ed=100, M_Ed=100)
    assert calculate(name, 1000, 1000, 6, 300, 20, 355, None, V_Ed=100).status == "PASS"


def test_the_elastic_analyses_fail_a_flange_that_buckles():
    """c/t = 24.5, so ρ = 0.547 by EN 1993-1-5 eq 4.3, on a yield moment of 3250 kNm."""
    result = calculate("plate-buckling", 1500, 1000, 12, 600, 12, 355, 355, M_Ed=2250, gamma_m=1)
    assert result.checks["bending"].resistance == pytest.approx(0.547 * 3250, rel=0.005)


def test_first_yield_does_not_pass_a_web_that_collapses_sooner():
    """COLLAPSE_VULT gives 1835 kN, and the middle plane of the elastic web yields at 1966 kN."""
    result = calculate("postbuckling", 1000, 1000, 11, 250, 12, 355, 355, V_Ed=1750, framing="free")
    assert result.status == "FAIL" and any("collapse about 10% below" in text for text in result.warnings)
