"""What must hold for each of the papers' methods, over 10,000 seeded practical panels."""

from functools import cache

import numpy as np
import pytest

from tests.support.panels import practical
from xlgirder.methods.registry import find

COUNT = 10_000
NAMES = (
    *("cardiff", "basler"),
    *("hoglund", "selberg", "basler-corrected", "rockey-skaloud", "wagner", "cooper"),
    *("mai", "lee-yoo", "basler-aashto", "bs8118", "alsulami"),
)
every_method = pytest.mark.parametrize("name", NAMES)


@cache
def panels(name):
    e, rng = practical(COUNT, seed=11), np.random.default_rng(11)
    e["V_Ed"] = e["fyw"] * e["hw"] * e["tw"] / 1e3 * rng.uniform(0.05, 0.5, COUNT)
    e["M_Ed"] = e["fyf"] * e["bf"] * e["tf"] * e["hw"] / 1e6 * rng.uniform(0, 1.2, COUNT)
    return e | ({"h_sub": e["hw"] * rng.uniform(0.5, 0.9, COUNT)} if name == "cooper" else {})


def results(name, entries, system="SI"):
    """Return each panel's ultimate shear in N and its utilisation, by the method called `name`."""
    method = find(name)
    # The reach of the softening beside a weld is a fixed length, which would not scale.
    run = method.plan.run(entries | {key: "no" for key in method.inputs if key == "welded"}, system)
    assert not run.errors
    return run[method.results["V_ult"]], run[method.results["utilisation"]]


def converted(name, factor):
    inputs = find(name).inputs
    return {key: values * factor(inputs[key].unit) for key, values in panels(name).items()}


@every_method
def test_every_panel_has_a_strength_of_the_order_of_its_yield_force(name):
    e = panels(name)
    share = results(name, e)[0] / (e["fyw"] * e["hw"] * e["tw"] / 3**0.5)
    assert share.min() > 0.05 and share.max() < 3


@every_method
def test_results_scale_with_size(name):
    V, U = results(name, panels(name))
    larger = converted(name, lambda unit: 2.5 ** (unit.length + 2 * unit.force))
    np.testing.assert_allclose(results(name, larger), (2.5**2 * V, U), rtol=1e-8)


@every_method
def test_us_units_agree(name):
    in_us = converted(name, lambda unit: unit.factor("SI") / unit.factor("US"))
    np.testing.assert_allclose(results(name, in_us, "US"), results(name, panels(name)), rtol=1e-8)


@every_method
def test_capacity_never_grows_with_moment(name):
    e = panels(name)
    used = [results(name, e | {"M_Ed": share * e["M_Ed"]})[1] for share in np.linspace(0, 2, 11)]
    assert np.diff(used, axis=0).min() > -1e-12
    assert (used[-1] > used[0]).mean() > 0.1
