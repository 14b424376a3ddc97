"""How far the stored analyses would move with a finer mesh, or with the flanges clamped to the rigid ends.

python -m tests.plates.collapse.sensitivity

On 20 panels in shear, clamping took the mean ratio to the Cardiff method from 0.91 to 0.95. On 8 panels at high
moment it added 3%.
"""

from unittest import mock

import numpy as np

from xlgirder import calculate
from xlgirder.plates.collapse import analysis
from xlgirder.plates.collapse.mesh import Mesh, X, Z
from xlgirder.plates.collapse.model import Flat, Girder
from xlgirder.validation.study import disputed_panels, practical_panel


class Clamped(Mesh):
    """The flanges turn with the end sections, so that they can form hinges at the corners."""

    def _support(self):
        unknowns, weights = super()._support()
        corners = unknowns[0, self.grids[0][-1, [0, -1]], X]
        for flange in self.grids[1:3]:
            weights[:, flange[0], 3 + Z] = 0
            unknowns[:, flange[-1], 3 + Z] = corners[:, None]
            weights[:, flange[-1], 3 + Z] = np.array([[1], [-1]]) / self.girder.hw
        used = np.unique(unknowns[weights != 0])
        return np.searchsorted(used, unknowns * (weights != 0)), weights


def girder(row):
    top, bottom = (Flat(row[b], row[t], row["fyf"]) for b, t in (("bf", "tf"), ("bf_t", "tf_t")))
    moment = 0 if row["m_over_v"] == "" else 1000 * row["m_over_v"] + row["a"] / 2
    sizes = (row[name] for name in ("a", "hw", "tw", "fyw"))
    return Girder(*sizes, top, bottom, row["hw"] / 200, row["end_post"] == "rigid", moment=moment)


def by_cardiff(row):
    sizes = (row[name] for name in ("a", "hw", "tw", "bf", "tf", "fyw", "fyf"))
    return 1e3 * calculate("cardiff", *sizes, bf_t=row["bf_t"], tf_t=row["tf_t"]).V_ult


def report(what, ratios):
    print(f"{what}: mean {np.mean(ratios):.3f}, from {min(ratios):.3f} to {max(ratios):.3f}", flush=True)


def main():
    solve = analysis.analyse.__wrapped__
    first = [girder(practical_panel(number)) for number in range(1, 9)]
    report("Normal over twice as fine, 8 panels", [solve(g).factor / solve(g, 2).factor for g in first])
    for what, rows in (
        ("in shear", [practical_panel(number) for number in range(2, 80, 4)]),
        ("of the disputed", disputed_panels()[:8]),
    ):
        hinged = np.array([solve(girder(row)).factor for row in rows])
        with mock.patch.object(analysis, "Mesh", Clamped):
            clamped = np.array([solve(girder(row)).factor for row in rows])
        report(f"Clamped over hinged, {len(rows)} panels {what}", clamped / hinged)
        if what == "in shear":
            cardiff = np.array([by_cardiff(row) for row in rows])
            report("Hinged over Cardiff", hinged / cardiff)
            report("Clamped over Cardiff", clamped / cardiff)


if __name__ == "__main__":
    main()
