"""1,000 seeded cases for each of metku, pyaisc360 and civilpy. peers.py makes the stored results.

By default civilpy also counts the web under a bearing stiffener's plates. FHWA's Example 2A does not, so that option
was switched off.
"""

import csv
from contextlib import suppress

import numpy as np
import pytest

from tests.methods.codes.details.running import Result
from tests.methods.codes.peers import COUNT, DATA


def _value(text):
    with suppress(ValueError):
        return float(text)
    return text or None


def stored(name):
    with (DATA / f"{name}.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == COUNT
    columns = {name: [_value(row[name]) for row in rows] for name in rows[0]}
    return columns, {n[5:]: np.array(x, dtype=float) for n, x in columns.items() if n.startswith("peer_")}


def close(expected, within=1e-5):
    return pytest.approx(expected, rel=within)


def test_transverse_force_agrees_with_metku():
    """For type c, metku leaves out the length of 6.5(2), and with it the limit a. It is higher where that governs."""
    e, peer = stored("en1993_load")
    ours = Result("en1993-load", **e)
    a, tf, near_end = np.array(e["a"], dtype=float), np.array(e["tf"]), np.array(e["load_type"]) == "c"
    limited = near_end & np.isclose(ours["l_y"], np.fmin(a, ours["s"] + 2 * tf * (1 + np.sqrt(ours["m"]))))
    assert not ours.errors and 0 < limited.sum() < 50
    assert ours["F_Rd"][~limited] == close(peer["F"][~limited])
    assert (ours["F_Rd"][limited] < peer["F"][limited]).all()
    assert min((ours["m_2"] == 0).sum(), (ours["m_2"] > 0).sum()) > 50


def test_j10_agrees_with_pyaisc360():
    e, peer = stored("aisc_load")
    ours = Result("aisc-load", "US", **e, F_Ed=1)
    assert not ours.errors
    for key, name in (("R_n", "Rn"), ("R_y", "yielding"), ("R_c", "crippling"), ("R_b", "buckling")):
        assert ours[key] == close(peer[name]), name
    arises = ours.state("web sidesway buckling") != ""
    assert (arises == ~np.isnan(peer["sidesway"])).all() and 300 < arises.sum() < 800
    assert ours["R_s"][arises] == close(peer["sidesway"][arises])
    assert Result("aashto-load", "US", **e)["R_n"] == close(peer["Rn"])


def test_bearing_stiffeners_agree_with_civilpy_and_pyaisc360():
    e, peer = stored("bearing")
    aashto, aisc = (Result(f"{code}-bearing", "US", **e, place="interior") for code in ("aashto", "aisc"))
    assert not aashto.errors and not aisc.errors
    assert aashto["R_b"] == close(peer["bearing"])
    assert aashto["b_max"] == close(peer["outstand"])
    assert aisc["R_b"] == close(peer["aisc_bearing"])
    assert aashto["N_Rd"] == close(peer["column"])
    assert aisc["N_Rd"] == close(peer["aisc_column"])


def test_fillet_welds_agree_with_civilpy_and_pyaisc360():
    e, peer = stored("bearing")
    for code, name in (("aashto", "fillet"), ("aisc", "aisc_fillet")):
        assert Result(f"{code}-weld", "US", **e)["f_w"] * e["weld"] == close(peer[name], 2e-4)
