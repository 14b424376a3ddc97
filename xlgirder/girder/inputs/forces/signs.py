"""Working out the sign convention of the moments, and the places of hinges, from the shape of the moment diagram."""

from collections.abc import Sequence

import numpy as np

from xlgirder.calc.entries import Numbers
from xlgirder.girder.inputs.forces.lines import Forces

#: A moment below this share of the greatest is too small to show a sign or a shape.
_SLIGHT = 0.05


def _along(forces: Forces, edges: Numbers) -> Numbers:
    """Return the moments at 21 even points in each span between `edges`, with the axes (diagram, point, span)."""
    return np.array([np.interp(np.linspace(edges[:-1], edges[1:], 21), *line) for line in forces.moments])


def sagging_sign(forces: Forces, supports: Sequence[float]) -> int:
    """Return the table's sign for a sagging moment, 1 or -1, or 0 if the moments do not show it.

    The greatest loads are assumed to act downward, so that they sag the spans and hog the root of an overhang.
    """
    edges = np.unique([forces.start, *supports, forces.end])
    M = _along(forces, edges)
    added = M - np.linspace(M[:, 0], M[:, -1], M.shape[1], axis=1)
    if supports:
        for tip, root in ((0, -1), (-1, 0)):
            if edges[tip] not in supports:
                added[:, :, tip] = (M[:, tip, tip] - M[:, root, tip])[:, None]
    greatest = float(added.flat[np.abs(added).argmax()])
    return int(np.sign(greatest)) if abs(greatest) > _SLIGHT * np.abs(M).max() else 0


def are_magnitudes(forces: Forces, supports: Sequence[float]) -> bool:
    """Return whether the moments seem to be magnitudes without their signs.

    They seem so if they all have one sign, yet dip between a span's peak and the moment over its support.
    """
    if len(supports) < 2 or all(case.together for case in forces.cases):
        return False
    M = _along(forces, np.array(supports))
    least = _SLIGHT * np.abs(M).max()
    if M.max() > least and M.min() < -least:
        return False
    size = np.abs(M).max(axis=0)
    before, after = np.maximum.accumulate(size), np.maximum.accumulate(size[::-1])[::-1]
    rises, falls = size - np.minimum.accumulate(size), size - np.minimum.accumulate(size[::-1])[::-1]
    dips, peaks = (
        np.minimum(*pair).max(axis=0) > least for pair in ((before - size, after - size), (rises, falls))
    )
    return bool((dips & peaks).any())


def _zeros(forces: Forces, share: float) -> list[float]:
    """Return the inner stations where a moment diagram changes sign and all the diagrams are near zero.

    Near zero means less than the fraction `share` of the greatest moment at each neighbouring station.
    """
    stations = np.unique(forces.x)
    M = np.array([np.interp(stations, *line) for line in forces.moments])
    size = np.abs(M).max(axis=0)
    crosses = (M[:, :-2] * M[:, 2:] < 0).any(axis=0)
    found: list[float] = stations[1:-1][
        crosses & (size[1:-1] < share * np.minimum(size[:-2], size[2:]))
    ].tolist()
    return found


def _differ(lines: Sequence[Numbers]) -> bool:
    """Return whether the moment diagrams differ in shape, rather than being multiples of one another."""
    shapes = np.linalg.svd(lines, compute_uv=False) if len(lines) > 1 else np.zeros(2)
    return bool(shapes[1] > _SLIGHT * shapes[0])


def hinges_in_spans(forces: Forces) -> list[float]:
    """Return the stations where the moments of differently shaped load cases all pass through zero, as only at a hinge.

    An envelope counts as cases of different shapes, unless its width is in proportion to its mean.
    """
    stations, single, mixed = np.unique(forces.x), [], False
    zeros = _zeros(forces, 0.01)
    if zeros:
        for case in forces.cases:
            lines = [np.interp(stations, *line) for line in case.moments]
            if case.together:
                single += lines
            mixed |= _differ([np.abs(lines[0] + lines[-1]), np.abs(lines[0] - lines[-1])])
    return zeros if mixed or _differ(single) else []


def likely_hinges(forces: Forces, supports: Sequence[float], continuous: Sequence[float]) -> list[float]:
    """Return the positions of likely hinges: stations with zero moment, in spans whose moments are not elastic.

    `continuous` lists the `supports` where the girder is continuous or built in. The moments are not elastic if they
    would kink a beam of uniform stiffness at such a support, which a hinge in a span beside it would explain.
    """
    zeros, found = _zeros(forces, 0.002), set()
    if zeros:
        for at in continuous:
            n = supports.index(at)
            ends = supports[max(n - 1, 0) : n + 2]
            x = np.linspace(ends[0], ends[-1], 801)
            lines = np.array([np.interp(x, *line) for line in forces.moments])
            M = (lines.max(axis=0) + lines.min(axis=0)) * np.interp(x, ends, np.equal(ends, at))
            if abs(M.sum()) > _SLIGHT * np.abs(M).sum():
                found |= {zero for zero in zeros if ends[0] < zero < ends[-1] and zero not in supports}
    return sorted(found)
