"""The sizing functions against closed forms, and against checking every size."""

from math import sqrt

import numpy as np
import pytest

from tests.support.panels import WORKED, practical
from xlgirder import calculate, udfs
from xlgirder.calc.declare import PANEL
from xlgirder.methods.registry import methods
from xlgirder.sheets.calc_sheet.template import sample
from xlgirder.sizing.search import _first_run
from xlgirder.udfs import CellError

BRIDGE = (69, 0.5, 16, 1, 50, 50, None)


def notes(function, *cells):
    return " ".join(row[0] for row in udfs.GIRDER_NOTES(function, *cells))


def test_closed_forms_for_an_elastic_end_panel():
    """V = 1.57·0.58·E·k·tw³/hw, with k = 5 + 5/α²."""
    per_k = 1.57 * 0.58 * 29_000 / 69
    a = 69 * sqrt(5 / (420 / (per_k * 0.5**3) - 5))
    assert udfs.MAX_STIFFENER_SPACING("aashto", 420, 0, None, *BRIDGE, "units=US") == int(2 * a) / 2
    tw = (420 / (per_k * 10)) ** (1 / 3)
    found = udfs.MIN_WEB_THICKNESS("aashto", 420, 0, 69, 69, None, *BRIDGE[2:], "units=US; step=0.001")
    assert found == pytest.approx(np.ceil(tw * 1000) / 1000)


def test_it_stops_at_a_codes_jump_and_at_its_limit_on_slenderness():
    assert udfs.MAX_STIFFENER_SPACING("aashto", 300, 0, None, *BRIDGE, "units=US") == 1.5 * 69
    assert udfs.MIN_WEB_THICKNESS("aashto", 20, 0, 69, 69, None, *BRIDGE[2:], "units=US; step=0.01") == 0.46


@pytest.mark.parametrize("name", ["cardiff", "mai", "lee-yoo", "en1993", "aisc", "hoglund", "basler"])
def test_the_answer_and_every_stronger_size_pass_and_the_next_fails(name):
    e, rng = practical(25, seed=5), np.random.default_rng(5)
    V = calculate(name, **e).V_ult * rng.uniform(0.75, 0.9, 25)
    M = e["fyf"] * e["bf"] * e["tf"] * e["hw"] / 1e6 * rng.uniform(0, 0.8, 25)
    spacing = udfs.MAX_STIFFENER_SPACING(name, V, M, *e.values())
    thickness = udfs.MIN_WEB_THICKNESS(name, V, M, *e.values(), None, "step=0.05")
    tight = 0
    for at, ((a,), (tw,)) in enumerate(zip(spacing, thickness, strict=True)):
        panel = {key: x[at] for key, x in e.items()} | {"V_Ed": V[at], "M_Ed": M[at]}
        trials = {"tw": tw + 0.05 * np.arange(-1, 200)}
        if not isinstance(a, CellError):
            trials["a"] = a - 10 * np.arange(-1, (a - 0.3 * panel["hw"]) // 10)
        for key, sizes in trials.items():
            used = calculate(name, **panel | {key: sizes}).utilisation
            assert used[1:].max() <= 1
            tight += used[0] > 1
    assert tight > 30


def test_a_thinner_web_that_passes_beyond_mais_jump_is_not_used():
    tw = np.arange(14, 5, -0.01).round(2)
    strength = calculate("mai", 1000, 1000, tw, 300, 30, 355, 355).V_ult
    jump = int(np.diff(strength).argmax())
    assert strength[jump + 1] > 1.02 * strength[jump]
    cells = (1000, 1000, None, 300, 30, 355, 355, None)
    V = strength[jump : jump + 2].mean()
    found = udfs.MIN_WEB_THICKNESS("mai", V, 0, *cells, "gamma_m=1; step=0.01")
    assert found == tw[:jump][strength[:jump] >= V].min() > tw[jump]
    assert "sizes beyond it pass" in notes(
        "MIN_WEB_THICKNESS", *cells, f"method=mai; V={V}; M=0; gamma_m=1; step=0.01"
    )


def test_few_trials_find_the_same_edge():
    for edge in (0, 1, 37, 98, 99):
        assert _first_run(lambda x, edge=edge: x <= edge, np.arange(100.0), 8) == (0, edge, False)


@pytest.mark.parametrize(
    "method",
    [
        pytest.param(m, id=name, marks=[pytest.mark.slow] * m.slow)
        for name, m in methods().items()
        if name != "postbuckling"
    ],
)
def test_every_method_can_be_sized(method):
    e = sample(method, "SI")
    options = {name: x for name, x in e.items() if name not in (*PANEL, "V_Ed", "M_Ed")}
    cells = (e["V_Ed"], e.get("M_Ed", 0), *map(e.get, PANEL), None, options)
    assert udfs.MIN_WEB_THICKNESS(method.name, *cells) <= max(e["tw"], 3)
    assert udfs.MAX_STIFFENER_SPACING(method.name, *cells) >= e["a"]


@pytest.mark.parametrize(
    ("leading", "options", "code", "reason"),
    [
        (
            ("en1993", 5000, 0),
            None,
            "#NUM!",
            "No stiffener spacing from 300 to 3000 mm passes. At a = 300 mm, shear governs",
        ),
        (("en1993", 100, 9000), None, "#NUM!", "bending governs"),
        (("en1993", 0, 0), None, "#NUM!", "no load"),
        (("aisc", 0, 0), None, "#NUM!", "no load that aisc checks"),
        (("en1993", None, 0), None, "#VALUE!", "V_Ed is blank"),
        (("en1993", 100, 0), "limit=200", "#NUM!", "Correct the option step or limit"),
        (("en1993", 100, 0), "step=0", "#VALUE!", "step = 0 is out of range"),
        (("en1993", 100, 0), "gamma_m=1", "#VALUE!", "no option"),
        (("en1939", 100, 0), None, "#VALUE!", "Did you mean"),
    ],
)
def test_it_says_when_there_is_no_answer(leading, options, code, reason):
    answer = udfs.MAX_STIFFENER_SPACING(*leading, None, *WORKED[1:], None, options)
    assert answer == CellError(code) and reason in answer.reason


def test_the_notes_say_when_the_search_ended_and_what_is_not_checked():
    cells = (None, *WORKED[1:], None)
    assert udfs.MAX_STIFFENER_SPACING("aisc", [100, 9999], 500, *cells) == [[3000], [CellError("#NUM!")]]
    said = notes("MAX_STIFFENER_SPACING", *cells, "method=aisc; V=100; M=500")
    assert all(
        text in said
        for text in ("end of the search", "no intermediate stiffeners", "lateral buckling (give Lb)")
    )


def test_a_utilisation_in_a_cell_never_leaves_out_a_moment():
    assert udfs.GIRDER_UTILISATION("aisc", 100, [0, 500], *WORKED) == [
        [pytest.approx(100 / 0.9 / udfs.AISC_VN(*WORKED))],
        [pytest.approx(500 / 0.9 / udfs.AISC_MN(0, *WORKED))],
    ]


def test_a_web_that_its_code_forbids_does_not_pass_in_a_cell():
    rest = (None, 72, 0.25, 16, 1, 50, 50, None, "units=US")
    assert udfs.GIRDER_UTILISATION("aisc", 5, 0, *rest) == pytest.approx(288 / (0.4 * 29_000 / 50))
    assert udfs.GIRDER_UTILISATION("aashto", 5, 0, *rest) == pytest.approx(288 / 150)


def test_the_working_takes_a_functions_own_names_for_its_first_arguments():
    assert udfs.GIRDER_STEPS("EN1993_VBRD", *WORKED, None, "M=1000")[-1][3] == udfs.EN1993_VBRD(1000, *WORKED)
