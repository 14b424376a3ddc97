"""Why Mai's three slender girders of a/hw = 3 are stronger than ours: each difference between the models in turn.

python -m tests.plates.collapse.long_girders

A mesh twice as fine as ours gives 5% to 6% less than the paper, and the paper's own mesh gives up to 4% more.
"""

from dataclasses import replace
from unittest import mock

import numpy as np

from tests.plates.collapse import mai
from tests.plates.collapse.sensitivity import Clamped
from xlgirder.plates.collapse import analysis, imperfections, mesh


class BetweenBearings(Clamped):
    """Heavy bearing stiffeners clamp the ends of the web, as well as the flanges."""

    def _support(self):
        unknowns, weights = super()._support()
        weights[:, self.grids[0][[0, -1]], 3 + mesh.Y] = 0
        return np.searchsorted(np.unique(unknowns[weights != 0]), unknowns * (weights != 0)), weights


def first_mode(girder, refinement=1.0):
    with mock.patch.object(imperfections, "_MODES", 1):
        return analysis.analyse.__wrapped__(girder, refinement)


def clamped(girder):
    with mock.patch.object(analysis, "Mesh", BetweenBearings):
        return first_mode(girder)


def four_node(girder):
    """On the paper's mesh: square four-node elements, 20 over the depth."""
    with mock.patch.multiple(
        mesh, ORDERS=(1, 1, 1), _AT_EDGES=1, _OBLONG=1, elements_over_depth=lambda _: 20
    ):
        return first_mode(girder)


MODELS = {
    "Shear alone": lambda g: first_mode(replace(g, moment=0)),
    "With the girder's moment": first_mode,
    "That, on a mesh twice as fine": lambda g: first_mode(g, 2),
    "That, with the flanges and the web clamped at the ends": clamped,
    "That, on the paper's mesh": four_node,
}


def main():
    for name, model in MODELS.items():
        found = {key: model(mai.girder(*key)) for key in ((3, 200), (3, 250), (3, 300))}
        cells = [
            f"{x.factor / 1e3:.0f} ({x.factor / 10 / mai.LOADS[key][1] - 100:+.1f})"
            for key, x in found.items()
        ]
        print("|", " | ".join([name, *cells, f"{found[3, 200].critical / 1e3:.0f}"]), "|", flush=True)


if __name__ == "__main__":
    main()
