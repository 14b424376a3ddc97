"""The codes on 1,000 seeded panels each, against the stored results of independent programs.

peers.py and peers_bending.py store those results. The programs differ from xlgirder in these ways.

metku rounds σE, has no cap of η times the shear yield force, and has no rule above Mf, where we are tested against
the code's rule instead. Our hybrid sections are up to 1.4% lower than the sum over its effective widths, since we
restore the balance of forces as the web yields.

steelsnakes rounds G to 81,000 MPa. All 12 limit states of F4 and F5 are compared. Beyond aw = 10, where F13.2 fails
the girder, it would give a higher Rpg.

pyaisc360 would ask less of a stiffener as the shear grows, where Ist1 is below Ist2 in a buckled web.

civilpy counts a panel of any length as stiffened, so beyond the code's limits we match its unstiffened value. It
never asks less of a stiffener than It1. Its stored Rh takes fn as the yield stress, even where the other flange
yields first. For a flange beyond λrf it continues the straight line, where we take elastic buckling.
"""

import csv
from dataclasses import replace

import numpy as np
import pytest

from tests.methods.codes.peers import DATA
from xlgirder import calculate
from xlgirder.calc.inputs import read_system
from xlgirder.calc.plan import Plan
from xlgirder.methods import registry


def run(name, units="SI"):
    """Return the columns of a stored file, and xlgirder's steps for the same inputs."""
    with (DATA / f"{name}.csv").open() as file:
        header, *rows = csv.reader(file)
    columns = zip(header, zip(*rows, strict=True), strict=True)
    e = {key: np.array(cells, dtype=str if cells[0][0].isalpha() else float) for key, cells in columns}
    assert len(rows) == 1000
    inputs = {key: cells for key, cells in e.items() if not key.startswith("peer_") and key != "cap"}
    if "Lb" not in inputs:
        return e, calculate(name, **inputs, units=units).steps
    # Without its refusals, since a check refuses the shortest lengths as mistakes in units.
    method = registry.find(name.split("_")[0])
    trace = replace(method.trace, notes=[])
    steps = trace.steps
    found = Plan(trace, method.plan.results, list(steps.values())).run(inputs, read_system(units))
    assert not found.errors
    return e, {key: found.shown(step) for key, step in steps.items()}


def close(ours, theirs, tolerance=1e-3):
    assert len(ours) > 20, "the panels should reach this branch"
    np.testing.assert_allclose(ours, theirs, rtol=tolerance)


def test_en1993_shear_against_metku():
    e, s = run("en1993")
    # metku has no cap, and its flange term turns negative above Mf.
    total = e["peer_web"] + np.maximum(e["peer_flanges"], 0)
    capped, used_up, lam = total > e["cap"], e["peer_flanges"] < 0, s["lambda_w"]
    for branch in (
        lam < 0.69,
        (lam > 0.83) & (lam < 1.08),
        *((lam > 1.08) & (e["end_post"] == x) for x in ("rigid", "non-rigid")),
    ):
        close(s["V_w_Rd"][branch], e["peer_web"][branch])
    close(s["V_Rd"][~capped], total[~capped])
    close(s["V_Rd"][capped], e["cap"][capped])
    close(s["V_Rd"][used_up], e["peer_web"][used_up])


def test_en1993_effective_section_against_metkus_widths_and_a_sum_over_strips():
    e, s = run("en1993")
    hybrid, whole = e["fyf"] > e["fyw"], s["rho_w"] == 1
    for branch in (whole, ~whole, s["rho_f"] < 1, s["psi"] > -0.99, s["psi"] < -1.01):
        close(s["M_eff"][branch & ~hybrid], e["peer_M_eff"][branch & ~hybrid], 1e-5)
    # The stored sum leaves the axis where it was, though a web that yields more on one side moves it.
    ratio = s["M_eff"][hybrid] / e["peer_M_eff"][hybrid]
    assert ratio.min() > 0.98 and ratio.max() < 1 + 1e-5


def test_aisc_against_pyaisc360():
    e, s = run("aisc", "US")
    field, lam = s["V_n2"] > s["V_n1"], s["lambda"]
    branches = (
        lam < 1.1,
        (lam > 1.1) & (lam < 1.37),
        lam > 1.37,
        field & (s["r_A"] > 2.5),
        field & (s["r_A"] < 2.5),
    )
    for branch in (*branches, e["a"] > 3 * e["hw"]):
        close(s["V_n"][branch], e["peer_Vn"][branch], 1e-5)
    close(s["I_req"], e["peer_I"], 1e-5)
    rules = e["peer_I"] / (e["tp"] * e["bt"] ** 3 / 3), e["bt"] / e["tp"] / e["peer_bt"]
    close(s["U_st"], np.maximum(*rules), 1e-5)


def test_aashto_against_civilpy():
    e, s = run("aashto", "US")
    # civilpy counts a panel of any length as stiffened.
    long = e["a"] > np.where(e["panel"] == "end", 1.5, 3) * e["hw"]
    close(s["V_n"][long], e["peer_unstiffened"][long], 1e-5)
    field, lam = (e["panel"] == "interior") & (s["C"] < 1), s["lambda"]
    for branch in (
        lam < 1.12,
        (lam > 1.12) & (lam < 1.4),
        lam > 1.4,
        field & (s["r_A"] > 2.5),
        field & (s["r_A"] < 2.5),
    ):
        close(s["V_n"][branch & ~long], e["peer_Vn"][branch & ~long], 1e-5)
    # civilpy never goes below It1. The code, like two other programs, takes It2 where that is the smaller.
    smaller = s["I_t2"] < s["I_t1"]
    close(s["I_req"][~long & ~smaller], e["peer_I"][~long & ~smaller], 1e-5)
    close(s["I_t1"][smaller], e["peer_I"][smaller], 1e-5)
    close(s["I_req"][smaller], s["I_t2"][smaller])
    assert 1 / s["U_b"] == pytest.approx(e["peer_width"], rel=1e-5)


def test_aisc_flexure_against_steelsnakes():
    e, s = run("aisc_flexure", "US")
    close(s["M_n"], e["peer_Mn"], 1e-5)
    governing = {f"F4-{n}" for n in (1, 2, 3, 13, 14, 15)} | {f"F5-{n}" for n in (1, 3, 4, 8, 9, 10)}
    assert set(e["peer_equation"]) == governing


def test_aashto_flexure_against_civilpy():
    e, s = run("aashto_flexure", "US")
    close(s["R_b"], e["peer_Rb"], 1e-5)
    # The stored Rh takes fn as the flange's yield stress. It is less where the other flange yields first.
    close(s["R_h"], e["peer_Rh"], 2e-3)
    close(s["F_nb"], e["peer_lateral"], 2e-3)
    # Beyond λrf, where bf/2tf is above the code's 12, civilpy goes on along the straight line.
    slender = s["lambda_f"] > s["lambda_rf"]
    assert (s["U_f"][slender] > 1).all()
    for branch in (
        e["Lb"] < s["L_p"],
        (e["Lb"] > s["L_p"]) & (e["Lb"] < s["L_r"]),
        e["Lb"] > s["L_r"],
        s["lambda_f"] > s["lambda_pf"],
        s["R_b"] < 1,
        s["R_h"] < 1,
        s["S_xt"] < 0.99 * s["S_xc"],
    ):
        close(s["M_n"][branch & ~slender], e["peer_Mn"][branch & ~slender], 2e-3)
    worst = np.max([s[key] for key in ("U_f", "U_bf", "U_tf", "U_y")], axis=0)
    clear = abs(worst - 1) > 1e-9
    assert ((worst < 1) == e["peer_flanges_comply"])[clear].all()


def test_en1993_lateral_buckling_against_steelsnakes():
    e, s = run("en1993_lateral")
    # steelsnakes rounds G to 81,000 MPa, and we take E/2.6.
    close(s["M_cr"], e["peer_Mcr"], 2e-3)
    plastic = s["M_c_Rd"] == s["M_pl_Rd"]
    for branch in (plastic, ~plastic, s["rho_f"] < 1, s["alpha_LT"] < 0.5, s["chi_LT"] == 1, e["zg"] < 0):
        close(s["M_b_Rd"][branch], e["peer_Mb"][branch], 2e-3)
