"""Mai's finite element loads, and the same panels by another program, for the tests and the tables in the docs.

    python -m tests.plates.collapse.mai

Loads are in kN, from Tables 2, 8, 10 and 12 of Mai (2024).

The panels have hw = 2032, bf = 610, tf = 3·tw, fy = 345, w0 = tw/100 and no twist of the flanges. The paper tries
only the first buckling mode, so that mode is compared. At a/hw = 3 and hw/tw = 250 the second mode is 2% weaker.
Rigid ends carry the moment of the girder's middle span.
"""

from dataclasses import replace

from xlgirder.plates.collapse.analysis import analyse
from xlgirder.plates.collapse.model import Flat, Girder

# By a/hw and hw/tw: Model No2, the plateau of Model No1, and No2 by a separate program on a fine mesh, which had
# nine-node elements, 16 over the depth, or for hw/tw up to 150, sixteen-node ones, 8 over the depth.
LOADS = {
    (1, 90): (9134.4, 9035.0, 9098),
    (1, 120): (5534.0, 5879.8, 5483),
    (1, 150): (3644.3, 4211.9, 3527),
    (1, 200): (2186.0, 2878.3, 2035),
    (1, 250): (1446.6, 2146.7, 1330),
    (1, 300): (1051.3, 1700.1, 937),
    (2, 90): (8982.5, 8284.2, 8856),
    (2, 120): (5134.4, 5051.5, 4960),
    (2, 150): (3348.8, 3508.1, 3193),
    (2, 200): (1974.1, 2270.5, 1806),
    (2, 250): (1304.4, 1613.0, 1156),
    (2, 300): (946.8, 1187.4, 803),
    (3, 120): (4848.0, 4879.7, 4894),
    (3, 150): (3156.6, 3296.0, 3172),
    (3, 200): (1821.1, 2057.5, 1770),
    (3, 250): (1179.4, 1414.0, 1129),
    (3, 300): (843.2, 1020.9, 775),
}
#: Table 2: two square panels of hw/tw = 200, by the size of the stiffener between them.
STIFFENED = {(80, 7): 2422.8, (80, 18): 2698.1, (120, 12): 2873.9, (120, 16.3): 2874.7, (140, 30): 2875.9}


def panel(aspect, slenderness, **changes):
    tw = 2032 / slenderness
    flange = Flat(610, 3 * tw, 345)
    return replace(Girder(2032 * aspect, 2032, tw, 345, flange, flange, w0=0.01 * tw, twist=0), **changes)


def girder(aspect, slenderness):
    """A panel of the middle span, which has no moment at its centre. The span is two panels, or one of a/hw = 3."""
    return panel(aspect, slenderness, rigid_ends=True, moment=2032 * (1.5 if aspect == 3 else aspect))


def stiffened(size):
    """The girder's middle span, which has no moment at its centre."""
    return panel(1, 200, rigid_ends=True, transverse=Flat(*size, 345), moment=2032)


def load(girder, refinement=1.0):
    return analyse(girder, refinement).factor / 1e3


def main():
    def beside(ours, theirs):
        return f"{theirs:.0f} ({100 * (ours / theirs - 1):+.1f})"

    for key, (single, whole, fine) in LOADS.items():
        free, rigid = load(panel(*key)), analyse(girder(*key))
        cells = (
            *key,
            f"{free:.0f}",
            beside(free, fine),
            beside(free, single),
            f"{rigid.peaks[0] / 1e3:.0f}",
            beside(rigid.peaks[0] / 1e3, whole),
            f"{rigid.factor / 1e3:.0f} ({rigid.factor / 10 / whole - 100:+.1f})",
        )
        print("|", " | ".join(map(str, cells)), "|", flush=True)
    for size, published in STIFFENED.items():
        ours = load(stiffened(size))
        print(f"| {size[0]} × {size[1]} | {ours:.0f} | {beside(ours, published)} |", flush=True)


if __name__ == "__main__":
    main()
