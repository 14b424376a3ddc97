"""Collapse loads against Mai (2024), a separate program, CalculiX and closed forms."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from tests.plates.collapse import calculix, long_girders, mai, seeded
from xlgirder.errors import InputError
from xlgirder.plates.collapse import imperfections, loads, path
from xlgirder.plates.collapse.analysis import analyse
from xlgirder.plates.collapse.mesh import Mesh
from xlgirder.plates.collapse.model import Flat, Girder
from xlgirder.plates.collapse.structure import Structure

slow = pytest.mark.slow
FLANGE = Flat(300, 18, 355)
USUAL = Girder(1000, 1000, 6, 355, FLANGE, FLANGE, 5)


def from_calculix(name):
    case = calculix.CASES[name]
    flanges = Flat(*case["top"]), Flat(*case.get("bottom", case["top"]))
    g = Girder(case["a"], 1000, case["tw"], case["fyw"], *flanges, case.get("w0", 5), case["rigid"])
    g = replace(g, moment=case.get("m_over_v", 0), residual=case.get("residual", 0))
    if "flats" in case:
        heights, *sizes = case["flats"]
        levels = tuple(1000 - height for height in heights)
        g = replace(g, longitudinal=Flat(*sizes, case["fyw"]), levels=levels, paired="pair" in case)
    if "ss" in case:
        g = replace(g, force=1, shear=case.get("v_over_f", 0.5), moment=case.get("m_over_f", case["a"] / 4))
        g = replace(g, bearing=case["ss"], held_level="level" in case)
    return g if "twist" in case else replace(g, twist=0)


@pytest.mark.parametrize(
    "key", [(1, 120), *(pytest.param(k, marks=slow) for k in ((1, 300), (2, 150), (3, 120)))]
)
def test_free_ends(key):
    single, _, fine = mai.LOADS[key]
    assert mai.load(mai.panel(*key)) == pytest.approx(fine, rel=0.03)
    assert key[1] > 150 or mai.load(mai.panel(*key)) == pytest.approx(single, rel=0.05)


@slow
@pytest.mark.parametrize("key", [(1, 200), (2, 150)])
def test_rigid_ends_give_mais_girders(key):
    assert mai.load(mai.panel(*key, rigid_ends=True)) == pytest.approx(mai.LOADS[key][1], rel=0.05)


@slow
@pytest.mark.parametrize("key", [(1, 200), (2, 90), (3, 200), (3, 250), (3, 300)])
def test_rigid_ends_give_mais_girders_with_the_papers_first_mode(key):
    found = long_girders.first_mode(mai.girder(*key))
    assert found.factor / 1e3 == pytest.approx(mai.LOADS[key][1], rel=0.05)


@slow
def test_the_rest_of_the_gap_to_mais_long_girder_is_its_mesh():
    """The paper's buckling load is 864.9 kN, which shear with no moment would put 4% higher."""
    g = mai.girder(3, 200)
    assert long_girders.clamped(g).critical == pytest.approx(864.9e3, rel=0.01)
    assert long_girders.four_node(g).factor / 1e3 == pytest.approx(mai.LOADS[3, 200][1], rel=0.02)


@slow
def test_the_strength_rises_with_the_stiffener_as_in_mais_table_2():
    sizes = list(mai.STIFFENED)[:3]
    peaks = [mai.load(mai.stiffened(size), 0.6) for size in sizes]
    assert peaks == pytest.approx([mai.STIFFENED[size] for size in sizes], rel=0.08)
    assert peaks == sorted(peaks)


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(n, marks=() if n in ("free", "bending", "free-residual") else slow)
        for n in calculix.CASES
        if n not in calculix.TWISTED
    ],
)
def test_calculix(name):
    results = json.loads(calculix.RESULTS.read_text())
    finest = results[f"{name}:{calculix.MESHES[name][-1]}"]
    settled = calculix.extrapolated(name, results) if len(calculix.MESHES[name]) > 1 else finest["peak"]
    assert finest["peak"] == pytest.approx(settled, rel=0.02)
    assert finest["shears"][-1] < finest["peak"]
    found = analyse(from_calculix(name))
    assert found.critical / 1e3 == pytest.approx(finest["critical"], rel=0.01)
    assert found.peaks[0] / 1e3 == pytest.approx(settled, rel=0.02)
    assert found.peaks[0] / 1e3 == pytest.approx(finest["peak"], rel=0.02)


@slow
@pytest.mark.parametrize("name", calculix.TWISTED)
def test_calculix_with_several_stiffeners_or_a_concentrated_load(name):
    finest = json.loads(calculix.RESULTS.read_text())[f"{name}:{calculix.MESHES[name][-1]}"]
    assert finest["shears"][-1] < finest["peak"]
    found = analyse(from_calculix(name))
    assert found.critical / 1e3 == pytest.approx(finest["critical"], rel=0.03)
    assert found.peaks[0] / 1e3 == pytest.approx(finest["peak"], rel=0.03)


def buckled(g, refinement=0.5):
    structure = Structure(Mesh(g, refinement))
    return structure.mesh, imperfections.buckle(structure)


BENT = replace(USUAL, rigid_ends=True, shear=0, moment=1)


@pytest.mark.parametrize("paired", [False, True])
def test_longitudinal_stiffeners_carry_their_share_of_the_moment(paired):
    """The end turns by M·a/EI of the whole section, of which the flats are 3% to 6%."""
    g = replace(BENT, longitudinal=Flat(60, 10, 355), levels=(150, 850), paired=paired)
    mesh, found = buckled(g)
    inertia = 6 * 1000**3 / 12 + 2 * 5400 * 500**2 + 2 * (1 + paired) * 600 * 350**2
    assert loads.pattern(mesh) @ found.elastic == pytest.approx(1000 / (210_000 * inertia), rel=0.003)
    plastic = 355 * (6 * 1000**2 / 4 + 5400 * 1000 + (1 + paired) * 600 * 700)
    assert loads.plastic_moment(g) == pytest.approx(plastic)


@pytest.mark.parametrize("paired", [False, True])
def test_a_longitudinal_stiffener_is_hinged_at_its_ends(paired):
    """A light flat buckles with the web in half a sine wave. A clamped end would leave it no slope."""
    g = replace(
        BENT, a=500, tw=10, longitudinal=Flat(20 if paired else 30, 4, 355), levels=(250,), paired=paired
    )
    g = replace(g, top=Flat(100, 10, 355), bottom=Flat(100, 10, 355))
    mesh, found = buckled(g)
    bow = mesh.on_web(found.modes[0][:, 2], np.array([0.02, 0.5]), np.array([0.75]))[:, 0]
    assert bow[0] / bow[1] == pytest.approx(math.sin(0.02 * math.pi), rel=0.15)


@pytest.mark.parametrize("seed", range(4))
def test_a_concentrated_load_with_its_shear_and_moment_is_in_balance(seed):
    """The supports that stop the whole from moving take nothing, so the web's stresses are those of statics."""
    rng = np.random.default_rng(seed)
    ratios = {"shear": rng.uniform(0.5, 2), "moment": rng.uniform(0, 2000), "bearing": rng.uniform(0, 400)}
    mesh = Mesh(replace(USUAL, force=1, **ratios), 0.5)
    x, y, _ = mesh.points.T
    # Virtual work: moving the right half down by 1 gives the shear, and hinging it at mid-length the moment.
    right = x > 999.9
    moved = np.zeros((2, *mesh.points.shape))
    moved[0, right, 1] = -1
    moved[1, right, 0], moved[1, right, 1] = 500 - y[right], 500
    counts = mesh.forces(np.ones_like(mesh.points)).clip(1)
    work = [loads.pattern(mesh) @ (mesh.forces(each) / counts) for each in moved]
    assert work == pytest.approx([ratios["shear"] - 1, ratios["moment"]])
    under = np.zeros_like(mesh.points)
    under[mesh.grids[0][1:-1, -1], 1] = -1
    assert loads.pattern(mesh) @ mesh.forces(under) == pytest.approx(1)


@pytest.mark.parametrize(("moment", "twisted"), [(0, []), (500, [1, 2]), (3000, [2])])
def test_a_flange_is_twisted_only_where_it_is_compressed(moment, twisted):
    mesh, found = buckled(replace(USUAL, moment=moment))
    plain = imperfections.initial_deflection(Mesh(replace(mesh.girder, twist=0), 0.5), found.modes[0])
    own = imperfections.initial_deflection(mesh, found.modes[0]) - plain
    for part in (1, 2):
        assert np.abs(own[mesh.grids[part]]).max() == pytest.approx(150 / 50 * (part in twisted), rel=0.02)


def test_a_sub_panel_starts_no_further_from_flat_than_its_own_depth_allows():
    """With stiff flats the mode is the sub-panels' own: 250/200 mm, on a bow of 1000/400 mm."""
    g = replace(USUAL, tw=4, longitudinal=Flat(120, 12, 355), levels=(250, 500, 750), paired=True)
    mesh, found = buckled(g)
    w = imperfections.initial_deflection(mesh, found.modes[0])[:, 2]
    bow = 2.5 * np.prod(np.sin(np.pi * mesh.points[:, :2] / 1000), axis=1)
    at = np.linspace(0, 1, 201)
    assert np.abs(mesh.on_web(w - bow, at, at)).max() == pytest.approx(1.25, rel=0.03)


@slow
def test_the_twist_weakens_a_slender_flange():
    g = replace(BENT, tw=10, top=Flat(400, 15, 355), bottom=Flat(400, 15, 355))
    assert 0.85 < analyse(g).factor / analyse(replace(g, twist=0)).factor < 0.995


@pytest.mark.parametrize("name", ["free", "rigid", "bending"])
def test_three_calculix_models_have_settled_without_extrapolation(name):
    results = json.loads(calculix.RESULTS.read_text())
    *_, coarser, finest = (results[f"{name}:{count}"] for count in calculix.MESHES[name])
    assert finest["peak"] == pytest.approx(coarser["peak"], rel=0.005)


def test_the_path_passes_its_peak_and_the_weaker_mode_is_kept():
    found = analyse(Girder(1500, 1000, 7, 275, Flat(250, 16, 275), Flat(250, 16, 275), 5, rigid_ends=True))
    assert found.factor == found.peaks[1] < 0.97 * found.peaks[0]
    assert found.factors[-1] < 0.99 * found.factor and not found.limited
    assert found.deflections[0] == pytest.approx(5, rel=0.002)
    assert (np.diff(found.strains) > 0).all()


def test_the_stresses_at_the_peak_balance_the_shear_and_stretch_the_diagonal():
    found, at = analyse(USUAL), (np.arange(200) + 0.5) / 200
    sx, sy, tau = found.membrane(np.array([0.5]), at)
    assert tau.mean() * 6000 == pytest.approx(found.factor, rel=0.04)
    assert (sx + sy)[100] > 50
    yielded = found.yielded(at, at)
    assert yielded[:50, :50].mean() > 2 * yielded[:50, -50:].mean()


STOCKY = Girder(600, 1000, 25, 235, Flat(300, 30, 235), Flat(300, 30, 235), 0.2)


@slow
def test_a_stocky_web_yields_in_shear_and_hardening_meets_the_strain_limit():
    plain, hardened = analyse(STOCKY, 0.75), analyse(replace(STOCKY, hardening=0.01), 0.75)
    assert plain.factor == pytest.approx(25_000 * 235 / math.sqrt(3), rel=0.01)
    # In shear, the plastic strain of 9 times τy/G is worth 9·H/(3G + H) of the yield stress.
    H, G = 210_000 * 0.01 / 0.99, 210_000 / 2.6
    assert hardened.limited and hardened.strain == pytest.approx(10, rel=1e-3)
    assert hardened.factor / plain.factor == pytest.approx(1 + 9 * H / (3 * G + H), rel=0.02)


@slow
@pytest.mark.parametrize("rigid", [False, True])
def test_a_stocky_hybrid_section_reaches_its_plastic_moment(rigid):
    g = replace(
        STOCKY, top=Flat(300, 30, 355), bottom=Flat(350, 40, 355), shear=0, moment=1, rigid_ends=rigid
    )
    axes = np.linspace(0, 1000, 1001)
    about = 355 * (9000 * axes + 14_000 * (1000 - axes)) + 25 * 235 * (axes**2 + (1000 - axes) ** 2) / 2
    assert analyse(g, 0.75).factor == pytest.approx(about.min(), rel=0.03)


@slow
def test_what_weakens_and_what_strengthens():
    usual = mai.load(USUAL)
    assert mai.load(replace(USUAL, w0=15)) < 0.98 * usual
    assert mai.load(replace(USUAL, residual=100)) < 0.995 * usual
    assert mai.load(replace(USUAL, longitudinal=Flat(100, 10, 355), levels=(500,))) > 1.2 * usual


@slow
def test_residual_stress_is_no_load_on_a_free_end():
    """It balances itself, so it cannot take much from a web that buckles early and yields late."""
    found = analyse(replace(USUAL, residual=150))
    assert 0.9 < found.factor / analyse(USUAL).factor < 1
    assert found.factors[0] == 0 and found.deflections[0] > USUAL.w0


@slow
@pytest.mark.parametrize("number", [1, 5, 6, 8])
def test_free_ends_under_a_moment_are_the_weaker(number):
    g = seeded.girder(number)
    assert analyse(g).factor < analyse(replace(g, rigid_ends=True)).factor


@slow
def test_a_free_end_that_snaps_under_moment_still_has_a_peak():
    flange = Flat(280, 20, 355)
    g = Girder(1500, 1000, 1000 / 280, 355, flange, flange, 5, moment=8000)
    assert 0.8 < analyse(g).factor * g.moment / (flange.squash_load * 1000) < 1.1


@slow
def test_a_jump_of_the_buckles_is_not_taken_for_the_peak():
    """Mai's girder carries 1021 kN. With the second mode, the load dips 2% at about 910 kN and rises again."""
    first, second = analyse(mai.panel(3, 300, rigid_ends=True)).peaks
    assert second == pytest.approx(first, rel=0.02) and second > 0.93 * 1021e3


@slow
def test_a_loaded_flange_does_not_flip_at_a_free_end():
    """A stocky web and a class 3 flange can carry more than the flanges' own moment, in either mode."""
    flange = Flat(350, 15, 355)
    found = analyse(Girder(1500, 1000, 12, 355, flange, flange, 5, moment=1500))
    assert found.factor * 1500 > 1.2 * flange.squash_load * 1000 and found.factor > 0.95 * max(found.peaks)


def test_no_number_comes_from_a_path_that_did_not_converge(monkeypatch):
    monkeypatch.setattr(path, "_MOST_STEPS", 3)
    with pytest.raises(InputError, match="did not converge"):
        analyse(replace(USUAL, w0=5.1), 0.5)
    monkeypatch.undo()
    monkeypatch.setattr(path, "_SHIFTS", ())
    with pytest.raises(InputError, match="did not converge"):
        analyse(replace(USUAL, w0=5.1), 0.5)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"a": 7000}, "a/hw is 7"),
        ({"tw": 2.5}, "hw/tw is 400"),
        ({"w0": 30}, "w0 is 30 mm"),
        ({"residual": 200}, "residual/fyw"),
        ({"top": Flat(300, 5, 355)}, "compression flange's thickness ratio tf/tw"),
        ({"bottom": Flat(70, 18, 355)}, "tension flange's width ratio bf/hw"),
        ({"transverse": Flat(150, 4, 355)}, "transverse stiffener's width over its thickness"),
        ({"longitudinal": Flat(80, 8, 355), "levels": (20,)}, "y/hw is 0.02"),
        ({"longitudinal": Flat(80, 8, 355), "levels": (300, 300)}, "between two longitudinal stiffeners"),
        ({"longitudinal": Flat(80, 8, 355), "levels": (100, 200, 300, 400, 500)}, "1 to 4 positions"),
        ({"force": 1, "bearing": 1200}, "ss/a is 1.2"),
        ({"force": 3}, "less than half that load"),
        ({"force": 1, "transverse": Flat(80, 8, 355)}, "would stand on the transverse stiffener"),
        ({"shear": 0}, "both zero"),
    ],
)
def test_the_range(changes, reason):
    with pytest.raises(InputError, match=reason):
        replace(USUAL, **changes)
