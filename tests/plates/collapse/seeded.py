"""Seeded panels with a moment, each with free and with rigid ends, and most with a stiffener or residual stress.

    python -m tests.plates.collapse.seeded [NUMBER ...]

The last 12 have a concentrated load, and up to four stiffeners. Every one must reach a peak or the strain limit,
and free ends should not be the stronger.

Those 12, and 3 of the other 36, have been run. All converged, and free ends gave 0.92 to 1.00 of the load with rigid
ends.
"""

import sys
from dataclasses import replace

import numpy as np

from xlgirder.errors import InputError
from xlgirder.plates.collapse import loads
from xlgirder.plates.collapse.analysis import analyse
from xlgirder.plates.collapse.model import Flat, Girder

COUNT, FIRST_PRESSED = 48, 36


def girder(number):
    """With free ends. The moment at the web's shear yield is from a third to three times the plastic moment."""
    rng = np.random.default_rng([7, number])

    def between(low, high):
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    def flange():
        width = between(180, 450)
        return Flat(width, max(width / between(10, 24), 1.2 * tw), max(fy, 355))

    a, tw, fy = between(500, 2500), 1000 / between(60, 250), float(rng.choice([235, 355, 460]))
    top = flange()
    g = Girder(a, 1000, tw, fy, top, flange() if rng.random() < 0.4 else top, 5)
    plastic = loads.plastic_factor(replace(g, shear=0, moment=1))
    g = replace(g, moment=max(a / 2, between(1 / 3, 3) * plastic / g.yield_shear))
    if number % 4 in (1, 3):
        g = replace(g, residual=rng.uniform(0.1, 0.45) * fy)
    if number % 4 in (2, 3):
        width = between(50, 150)
        g = replace(g, longitudinal=Flat(width, width / between(7, 14), fy), levels=(rng.uniform(200, 500),))
    if number >= FIRST_PRESSED:
        shear = between(0.5, 3)
        g = replace(g, force=1, shear=shear, moment=shear * g.moment, bearing=between(20, 400))
        if g.longitudinal:
            g = replace(g, levels=(150, 350, 550, 800)[: rng.integers(1, 5)], paired=bool(number % 2))
    return g


def main(numbers):
    for number in numbers or range(COUNT):
        g = girder(number)
        try:
            free, rigid = (analyse(replace(g, rigid_ends=rigid)) for rigid in (False, True))
        except InputError as error:
            print(number, error, flush=True)
            continue
        ends = (f"{x.factor / 1e3:.0f} kN{' at the limit' if x.limited else ''}" for x in (free, rigid))
        print(number, "free {}, rigid {}:".format(*ends), f"{free.factor / rigid.factor:.3f}", flush=True)


if __name__ == "__main__":
    main(list(map(int, sys.argv[1:])))
