"""What must hold for every code on seeded panels, odd proportions and hybrid sections included."""

from functools import cache

import numpy as np
import pytest

from tests.methods.variations import pool
from xlgirder.methods.registry import find

every_code = pytest.mark.parametrize("name", ["en1993", "en1999", "aisc", "aashto"])


@cache
def panels(name):
    e, rng = pool(find(name)), np.random.default_rng(3)
    weak = rng.random(len(e["hw"])) < 0.2
    e["fyw"] = np.where(weak, 0.3 * np.array(e["fyw"]), e["fyw"])
    return e | ({"fo_haz": None, "fu_haz": None} if name == "en1999" else {})


def utilisation(name, **changes):
    method = find(name)
    return method.plan.run(panels(name) | changes)[method.results["utilisation"]]


def plastic_moment(e):
    """Return the plastic moment in kNm, as the least moment of the yield forces about any axis."""

    def column(name, otherwise=None):
        values = np.array(e.get(name) or [None] * len(e["hw"]) if otherwise else e[name], dtype=float)
        return np.where(np.isnan(values), column(otherwise), values) if otherwise else values

    hw, tf, tt = column("hw"), column("tf"), column("tf_t", "tf")
    plates = (
        (-tf, 0, column("bf") * column("fyf")),
        (0, hw, column("tw") * column("fyw")),
        (hw, hw + tt, column("bf_t", "bf") * column("fyf_t", "fyf")),
    )
    z = np.linspace(-tf, hw + tt, 1001)
    moments = sum(force * ((b - z) * abs(b - z) - (a - z) * abs(a - z)) / 2 for a, b, force in plates)
    return moments.min(axis=0) / 1e6


@every_code
def test_nothing_passes_above_the_plastic_moment(name):
    method, M = find(name), plastic_moment(panels(name))
    run = method.plan.run(panels(name) | {"V_Ed": 0, "M_Ed": 1.0001 * M})
    assert len(run.errors) < 0.1 * run.size
    assert "PASS" not in run[method.results["status"]]
    assert (utilisation(name, V_Ed=0, M_Ed=0.2 * M) <= 1).mean() > 0.03


@every_code
@pytest.mark.parametrize("load", ["V_Ed", "M_Ed"])
def test_more_load_never_lowers_the_utilisation(name, load):
    full = np.array(panels(name)[load])
    used = np.array([utilisation(name, **{load: share * full}) for share in [*np.linspace(0, 2, 21), 10, 50]])
    assert np.nanmin(np.diff(used, axis=0)) > -1e-9
    assert (used[-1] > used[0]).mean() > 0.5


@pytest.mark.parametrize("name", ["en1993", "aisc", "aashto"])
def test_a_longer_length_between_restraints_is_never_much_stronger(name):
    bf = np.array(panels(name)["bf"])
    used = np.array([utilisation(name, V_Ed=1, Lb=n * bf) for n in (0, *np.geomspace(2, 100, 20))])
    # AISC's two formulas meet at Lr only to the rounding of their constants.
    assert np.nanmin(used[1:] / used[:-1]) > 0.998
