"""Envelopes of moving loads, against closed forms and two independent programs."""

import json

import numpy as np
import pytest

from tests.girder import make_traffic as made
from tests.girder.members import at, girder, line, loading, section
from xlgirder.girder.analysis import analyse
from xlgirder.girder.model import Girder, Segment, Support, Vehicle
from xlgirder.girder.moving import vehicles
from xlgirder.methods import registry

HL_93 = Vehicle("HL-93", standard="HL-93")
US = {"hw": 60.0, "tw": 0.5, "bf": 18.0, "tf": 1.25, "fyw": 50.0, "fyf": 50.0, "weld": 0.3125}
CRANE = Vehicle("Crane", (200.0, 200.0), (3.6,))


def crossed(beam, vehicle, *loads):
    effects = analyse(beam, loading(*loads, vehicles=[vehicle]))
    return effects, effects.analysis.envelopes[vehicle.name]


def bridge(supports):
    return girder(supports, "aashto", plates=US, system="US")


@pytest.mark.parametrize(
    "seed", [*range(10), *(pytest.param(n, marks=pytest.mark.slow) for n in range(10, 200))]
)
def test_two_wheels_on_a_simple_span_give_the_closed_forms(seed):
    draw = np.random.default_rng(seed)
    L, P = draw.uniform(4, 40), draw.uniform(50, 500)
    a = L * draw.uniform(0.03, 0.95)
    _, found = crossed(girder([0, L]), Vehicle("Crane", (P, P), (a,)))
    assert found.M_max.max() == pytest.approx(max(2 * P / L * (L / 2 - a / 4) ** 2, P * L / 4), rel=2e-4)
    assert [found.V_max.max(), -found.V_min.min(), *found.R_max] == pytest.approx([P * (2 - a / L)] * 4)
    assert not found.M_min.any()


def test_one_wheel_on_two_spans_and_on_an_overhang():
    wheel = Vehicle("Wheel", (100.0,))
    _, found = crossed(girder([0, 20, 40]), wheel)
    assert found.M_min.min() == pytest.approx(-100 * 20 / (6 * 3**0.5), rel=1e-4)
    assert found.M_max.max() == pytest.approx(0.2074 * 100 * 20, rel=3e-4)
    _, found = crossed(girder([0, 20], ends=(0, 25)), wheel)
    assert (found.M_min.min(), found.R_max[1], found.R_min[0]) == pytest.approx((-500, 125, -25))
    assert found.V_max[-1, 1] == pytest.approx(100)


def test_a_wheel_that_would_help_can_be_just_off_the_end():
    # The heavy wheel is 1 m from the middle when the light one, 14 m on, has just left a tip.
    effects, found = crossed(girder([0, 20], ends=(-5, 25)), Vehicle("Long", (100.0, 50.0), (14.0,)))
    assert at(effects, found.M_max, 10) == pytest.approx(100 * 4.5)


def test_the_moment_with_the_greatest_shear_and_the_reverse():
    effects, _ = crossed(girder([0, 12]), CRANE)
    cell = int(np.searchsorted(effects.x, 3 - 1e-9))
    V, M = effects.V[:, cell, 0], effects.M[:, cell, 0]
    R = 1.35 * 200 * (9 + 5.4) / 12
    assert (V.max(), M[V.argmax()]) == pytest.approx((R, 3 * R))
    assert (V.min(), M[V.argmin()]) == pytest.approx((-1.35 * 50, 1.35 * 450))
    assert V[np.isclose(M, M.max())].max() == pytest.approx(R)


@pytest.mark.parametrize(("system", "plates", "unit"), [("SI", None, "m"), ("US", US, "ft")])
def test_a_single_position_is_named_with_its_unit(system, plates, unit):
    beam = girder([0, 20], "aisc", plates=plates, system=system, restraints=[])
    effects, _ = crossed(beam, Vehicle("Wheel", (100.0,)))
    assert any(name.endswith(f"Wheel with axles at x = 10 {unit}") for name in effects.names)


def test_hl_93_on_a_simple_span():
    effects, found = crossed(bridge([0, 100]), HL_93._replace(factor=0.5))
    assert at(effects, found.M_max, 50) == pytest.approx(0.5 * (1.33 * (32 * 25 + 40 * 18) + 800))
    assert found.V_max.max() == pytest.approx(0.5 * (1.33 * (32 + 32 * 0.86 + 8 * 0.72) + 32))
    assert effects.analysis.envelopes["strength"].M_max == pytest.approx(1.75 * found.M_max)
    (passage,) = effects.analysis.passages
    assert at(effects, passage.envelope.M_max, 50) == pytest.approx(0.5 * 1.15 * (32 * 25 + 8 * 18 + 32 * 10))
    assert passage.wheel == pytest.approx(0.5 * 1.15 * 32)
    # The tandem governs a short span.
    effects, found = crossed(bridge([0, 20]), HL_93)
    assert at(effects, found.M_max, 10) == pytest.approx(1.33 * 25 * (5 + 3) + 32)


def test_hl_93_is_the_same_in_si_units():
    _, found = crossed(girder([0, 30.48, 60.96], "aashto"), HL_93)
    assert found.M_min == pytest.approx(crossed(bridge([0, 100, 200]), HL_93)[1].M_min * 1.355818, rel=1e-5)


def test_lm1_and_its_frequent_value():
    beam = girder([0, 30], plates={"factors": "bridges"})
    effects, found = crossed(beam, Vehicle("LM1", standard="LM1"), line("dead", 0, 30, 40))
    axles, lane, dead = 300 * (7.5 + 6.9), 27 * 900 / 8, 40 * 900 / 8
    assert at(effects, found.M_max, 15) == pytest.approx(axles + lane)
    assert at(effects, effects.M.max(axis=0), 15) == pytest.approx(1.35 * (axles + lane + dead))
    assert at(effects, effects.service["M_ser"][0], 15) == pytest.approx(dead + 0.75 * axles + 0.4 * lane)


def test_flm3_is_for_fatigue_only_and_its_history_has_its_peaks():
    effects, found = crossed(girder([0, 30]), Vehicle("FLM3", standard="FLM3"), line("dead", 0, 30, 40))
    peak = 120 * (7.5 + 6.9 + 4.5 + 3.9)
    assert at(effects, found.M_max, 15) == pytest.approx(peak)
    assert effects.M.max() == pytest.approx(1.35 * 4500)
    V, M = effects.analysis.passages[0].history(np.array([0, 15, 7.77, 30]))
    assert M[:, 1].max(axis=1) == pytest.approx([peak] * 2)
    assert M[:, 2].max() == pytest.approx(120 * (6.57 * 22.23 + 7.77 * (22.23 + 16.23 + 15.03)) / 30)
    assert (V[:, 0].max(), V[:, 3].min()) == pytest.approx((120 * 103.2 / 30, -120 * 103.2 / 30))
    assert not V[..., [0, -1]].any()


@pytest.mark.parametrize(
    ("code", "plates", "dead", "live"),
    [
        ("en1993", {}, 1.35, 1.35),
        ("aisc", {}, 1.2, 1.6),
        ("aisc", {"design": "ASD"}, 1, 1),
        ("aashto", {}, 1.25, 1.75),
    ],
)
def test_each_code_combines_a_vehicle_and_deflection_has_no_dynamic_factor(code, plates, dead, live):
    beam = girder([0, 20], code, plates=plates | {"E": 200e3})
    effects, found = crossed(
        beam, Vehicle("Wheel", (100.0,), factor=2, dynamic=1.25), line("dead", 0, 20, 10)
    )
    assert effects.M.max() == pytest.approx(dead * 500 + live * 1250)
    w = 200e3 * 20e3**3 / (48 * 200e3 * made.second_moment(1420)) + 200e3 * 5e3 / (200e3 / 2.6 * 1420 * 12)
    assert (effects.analysis.deflections[0].w, found.w_max.max()) == pytest.approx((w, 1.25 * w))


def test_the_cases_reach_the_envelope_with_other_variable_loads():
    loads = line("dead", 0, 44, 10), line("imposed", 0, 44, 15), line("snow", 0, 44, 5)
    effects, _ = crossed(girder([0, 20, 40], ends=(0, 44), restraints=[]), CRANE, *loads)
    strength = effects.analysis.envelopes["strength"]
    for values, high, low in ((effects.V, *strength[:2]), (effects.M, *strength[2:4])):
        assert values.max(axis=0) == pytest.approx(high, abs=0.02)
        assert values.min(axis=0) == pytest.approx(low, abs=0.02)


def _ranges(effects, found, x):
    return [[at(effects, one, x) for one in pair] for pair in (found[:2], found[2:4])]


def against_pycba(seed):
    """Return our extremes, in the order of the stored ones."""
    given = made.with_a_train(seed)
    beam = Girder(
        registry.find("en1993"),
        "SI",
        [section(hw=float(hw)) for hw in given["depths"]],
        [Segment(a, b, n) for n, (a, b) in enumerate(given["members"])],
        [Support(x, fixed=x in given["fixed"]) for x in given["supports"]],
        given["hinges"],
    )
    effects, found = crossed(beam, Vehicle("Train", tuple(given["axles"]), tuple(given["gaps"])))
    probes = [
        a + (b - a) * quarter / 4
        for (a, b), (_, quarter) in zip(given["members"], given["probes"], strict=True)
    ]
    forces = [pair for x in probes for pair in _ranges(effects, found, x)]
    return np.array([*forces, *zip(found.R_max, found.R_min, strict=True)])


def against_civilpy(seed):
    supports, x = made.with_hl_93(seed)
    effects, found = crossed(bridge(supports), HL_93)
    pier = _ranges(effects, found, supports[1] - 1e-9)[1]
    return np.array([*_ranges(effects, found, x), pier, [found.R_max[1], found.R_min[1]]])


def differences(program, seeds):
    """Return ours less theirs, as a share of the greater size of that effect at that place. More severe is positive."""
    stored, ours = (
        json.loads(made.stored(program).read_text()),
        {"pycba": against_pycba, "civilpy": against_civilpy},
    )
    found = [(ours[program](seed), np.array(stored[seed])) for seed in seeds]
    return [
        (own - theirs) * [1, -1] / np.abs(theirs).max(axis=1, keepdims=True).clip(1) for own, theirs in found
    ]


SEEDS = [range(8), pytest.param(range(8, made.COUNT), marks=pytest.mark.slow)]


@pytest.mark.parametrize("seeds", SEEDS)
def test_trains_agree_with_pycba(seeds):
    # In these two, one axle is on a tip just as another is at the section. PyCBA's axles, a hair aside, miss that.
    both = {116: (6, 120 + 154), 166: (4, 240 + 195)}
    for seed, found in zip(seeds, differences("pycba", seeds), strict=True):
        if seed in both:
            row, shear = both[seed]
            assert against_pycba(seed)[row, 0] == pytest.approx(shear)
            found[row, 0] = 0
        assert found.min() > -5e-4 and found.max() < 5e-3, seed


@pytest.mark.parametrize("seeds", SEEDS)
def test_hl_93_agrees_with_civilpy(seeds, monkeypatch):
    assert np.vstack(differences("civilpy", seeds)).min() > -5e-4
    # It keeps an axle that lessens the effect, where we leave that out.
    for name in ("_TRUCK", "_TANDEM", "_TWO_TRUCKS"):
        monkeypatch.setattr(vehicles, name, getattr(vehicles, name)._replace(sheds=False))
    assert np.abs(np.vstack(differences("civilpy", seeds))).max() < 0.005
