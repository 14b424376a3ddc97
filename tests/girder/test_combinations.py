"""Combinations and patterns, against a plain enumeration that is written from the codes' rules."""

from itertools import product

import numpy as np
import pytest

from tests.girder.members import assess, at, girder, line, loading, seeded, utilisations
from xlgirder import InputError
from xlgirder.girder import analysis, combinations
from xlgirder.girder.analysis import analyse
from xlgirder.girder.model import Load

EDGES, PLACES = (0, 10, 24, 28), np.array([1, 4, 9.9, 10.14, 17, 23.3, 24.04])
#: Line loads by action and case. D is dead, DW surfacing, L imposed, Lr roof, S snow and W wind.
NAMES = {"D": "dead", "DW": "surfacing", "L": "imposed", "Lr": "roof", "S": "snow", "W": "wind"}


def unit_effects(span):
    """V and M at `PLACES`, and the reactions, for 1 kN/m on one of two spans and an overhang, by three moments."""
    w = np.eye(3)[span]
    last = -w[2] * 4**2 / 2
    ends = [0, (-(w[0] * 10**3 + w[1] * 14**3) / 4 - 14 * last) / (2 * 24), last, 0]
    lengths = np.diff(EDGES)
    first = w * lengths / 2 + np.diff(ends) / lengths
    n = np.searchsorted(EDGES, PLACES) - 1
    s = PLACES - np.take(EDGES, n)
    reactions = first - np.append(0, (first - w * lengths)[:2])
    return np.concatenate([first[n] - w[n] * s, np.take(ends, n) + first[n] * s - w[n] * s**2 / 2, reactions])


UNITS = np.array([unit_effects(span) for span in range(3)])


def enumerated(rules, sizes):
    """The greatest and least of each effect, with every variable action on every subset of the spans."""
    subsets = np.array([*product((0, 1), repeat=3)])
    found = []
    for factors, wind in product(rules, sizes.get("W", [0])):
        totals = np.zeros((1, 3))
        for key, factor in factors.items():
            w = factor * (wind if key == "W" else sizes.get(key, 0))
            totals = (totals[:, None] + w * (subsets[-1:] if key[0] == "D" else subsets)).reshape(-1, 3)
        found.append(totals @ UNITS)
    return np.vstack(found).max(axis=0), np.vstack(found).min(axis=0)


def eurocode(psi, xi=None):
    rules = []
    for heavy, lead in [(1.35 * (xi or 1), lead) for lead in psi] + ([(1.35, None)] if xi else []):
        variable = {key: 1.5 * (1 if key == lead else psi[key]) for key in psi}
        rules += [{"D": D, "DW": DW} | variable for D in (heavy, 1) for DW in (heavy, 1)]
    return rules


def asce(*rules):
    return [one | {"DW": one["D"]} for one in rules]


def lrfd(leading, accompanying):
    X, Y = [{"Lr": 0.5}, {"S": accompanying}], [{"Lr": 1.6}, {"S": leading}]
    return asce(
        {"D": 1.4},
        *({"D": 1.2, "L": 1.6} | x for x in X),
        *({"D": 1.2, "L": 1} | y for y in Y),
        *({"D": 1.2, "W": 0.5} | y for y in Y),
        *({"D": 1.2, "W": 1, "L": 1} | x for x in X),
        {"D": 0.9, "W": 1},
    )


def asd(snow):
    return asce(
        {"D": 1, "L": 1},
        {"D": 1, "Lr": 1},
        {"D": 1, "S": snow},
        {"D": 1, "W": 0.6},
        *({"D": 1, "L": 0.75, "W": W} | y for W in (0, 0.45) for y in ({"Lr": 0.75}, {"S": 0.75 * snow})),
        {"D": 0.6, "W": 0.6},
    )


PSI = {"L": 0.7, "Lr": 0, "S": 0.5, "W": 0.6}
BRITISH = PSI | {"Lr": 0.7, "W": 0.5}
RULES = {
    "6.10": ("en1993", {}, eurocode(PSI)),
    "6.10ab": ("en1993", {"expression": "6.10ab"}, eurocode(PSI, 0.85)),
    "UK": ("en1993", {"annex": "UK"}, eurocode(BRITISH)),
    "UK 6.10ab": ("en1993", {"annex": "UK", "expression": "6.10ab"}, eurocode(BRITISH, 0.925)),
    "storage": ("en1993", {"category": "E", "high_snow": True}, eurocode(PSI | {"L": 1, "S": 0.7})),
    "7-22": ("aisc", {}, lrfd(1.0, 0.3)),
    "7-16": ("aisc", {"asce": "7-16"}, lrfd(1.6, 0.5)),
    "7-22 ASD": ("aisc", {}, asd(0.7)),
    "7-16 ASD": ("aisc", {"asce": "7-16"}, asd(1.0)),
    "Strength I": ("aashto", {}, [{"D": D, "DW": DW, "L": 1.75} for D in (1.25, 0.9) for DW in (1.5, 0.65)]),
}


@pytest.mark.parametrize("name", RULES)
def test_the_envelope_and_the_cases_equal_a_plain_enumeration(name):
    """Each action in turn is made heavy, so that each combination governs somewhere."""
    method, choices, rules = RULES[name]
    beam = girder(EDGES[:3], method, (0, 28), plates={"design": "ASD" if "ASD" in name else None})
    keys = ["D", "DW", "L"] if method == "aashto" else [*NAMES]
    rng = np.random.default_rng(0)
    for heavy in keys:
        sizes = {key: rng.uniform(2, 8) * (12 if key == heavy else 1) for key in keys}
        loads = [line(NAMES[key], 0, 28, w) for key, w in sizes.items() if key != "W"]
        if "W" in sizes:
            sizes["W"] = [0.8 * sizes["W"], -sizes["W"]]
            loads += [line("wind", 0, 28, w, case=f"{w:+.0f}") for w in sizes["W"]]
        effects = analyse(beam, loading(*loads, **choices))
        found, (high, low) = effects.analysis.envelopes["strength"], enumerated(rules, sizes)
        for V, M, R, wanted in (
            (found.V_max, found.M_max, found.R_max, high),
            (found.V_min, found.M_min, found.R_min, low),
        ):
            # The forces are straight between stations, which costs under 0.05% of the greatest.
            close = 5e-4 * np.abs([high, low]).max()
            assert [*at(effects, V, PLACES), *at(effects, M, PLACES), *R] == pytest.approx(wanted, abs=close)
        assert_the_cases_reach_the_envelope(effects)
        assert any("hold-down" in text for text in effects.notes.outside) == (low[-3:].min() < 0)


def assert_the_cases_reach_the_envelope(effects):
    found = effects.analysis.envelopes["strength"]
    for cases, high, low in ((effects.V, found.V_max, found.V_min), (effects.M, found.M_max, found.M_min)):
        close = 1e-3 * np.abs(cases).max()
        assert (
            np.abs(cases.max(axis=0) - high).max() < close and np.abs(cases.min(axis=0) - low).max() < close
        )
    reactions = [force.F for force in effects.forces if force.support]
    assert reactions == pytest.approx(np.maximum(found.R_max, -found.R_min), rel=1e-3)


def test_service_combinations_equal_those_of_steelsnakes():
    """Its 0.0.1a11 gives 75 characteristic and 50 frequent, for G = 30, offices = 40 and snow = 10."""
    beam = girder((0, 8), plates={"factors": "bridges"})
    loads = [line(action, 0, 8, w) for action, w in (("dead", 30), ("imposed", 40), ("snow", 10))]
    effects = analyse(beam, loading(*loads))
    assert effects.service["M_ser"].max() == pytest.approx(50 * 8**2 / 8)
    assert effects.analysis.deflections[0].w / effects.analysis.camber.max() == pytest.approx((75 - 30) / 30)


def test_design_loads_keep_their_size_and_named_ones_exclude_each_other():
    loads = line("design", 0, 8, 10), line("design", 0, 8, 40, case="A"), line("design", 0, 8, -70, case="B")
    for method in ("en1993", "aisc", "aashto"):
        effects = analyse(girder((0, 8), method), loading(*loads))
        assert effects.V[:, 0, 0] == pytest.approx([4 * 50, 4 * -60])


def test_aashto_refuses_an_action_that_it_has_no_factor_for():
    with pytest.raises(InputError, match="no factor for the action 'snow'"):
        analyse(girder((0, 8), "aashto"), loading(line("snow", 0, 8, 10)))


def test_a_stiffener_over_a_support_carries_the_load_above_it_where_the_span_lifts():
    loads = loading(Load("design", 0, force=900), Load("design", 12, force=1000))
    effects = analyse(girder((0, 8), ends=(0, 12)), loads)
    assert effects.analysis.envelopes["strength"].R_max[0] == pytest.approx(400)
    assert next(force.F for force in effects.forces if force.support) == 900


@pytest.mark.parametrize(
    ("seed", "spans", "actions"),
    [
        (1, 7, ["imposed"]),
        *(
            pytest.param(*one, marks=pytest.mark.slow)
            for one in (
                (0, 7, ["imposed"]),
                (5, 9, ["imposed"]),
                (2, 10, ["imposed"]),
                (3, 2, ["imposed", "snow", "wind"]),
                (4, 3, ["imposed", "snow", "wind"]),
                (6, 4, ["imposed", "wind"]),
            )
        ),
    ],
)
def test_a_few_patterns_give_the_checks_of_every_subset(monkeypatch, seed, spans, actions):
    beam, loads = seeded(seed, spans, actions)
    few = assess(beam, loads)
    monkeypatch.setattr(combinations, "_ALL_SUBSETS", 99)
    monkeypatch.setattr(analysis, "_MOST_FORCES", 1e9)
    every = assess(beam, loads)
    assert len(every.effects.names) > 5 * len(few.effects.names)
    assert utilisations(few) == pytest.approx(utilisations(every), rel=1e-3)
    assert few.buckling_factor == pytest.approx(every.buckling_factor, rel=1e-3)


@pytest.mark.parametrize(
    ("spans", "loads", "message"),
    [
        (1, [line(one, 0, 9, 1, case=str(n)) for one in ("snow", "wind") for n in range(11)], "121 ways"),
        (
            50,
            [line("wind", 0, 500, 1, case=str(n)) for n in range(20)],
            "1,000 load cases times 5,001 stations",
        ),
        (1, [Load("dead", 4 + n / 100, force=1) for n in range(50)], "50 forces lie within one web depth"),
    ],
)
def test_loads_beyond_the_limits_are_refused(spans, loads, message):
    with pytest.raises(InputError, match=message):
        assess(girder(range(0, 10 * spans + 1, 10)), loading(*loads))


def test_the_cases_of_many_spans_and_actions_reach_the_envelope():
    assert_the_cases_reach_the_envelope(analyse(*seeded(0, 12, ("imposed", "snow", "wind"))))
