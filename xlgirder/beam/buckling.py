"""Elastic lateral-torsional buckling of a whole girder by finite elements, in N and mm.

The section is Vlasov's thin-walled beam, with Wagner's term for unequal flanges and a web that can bow. A brace acts
at its flange's middle. A stiffener is a beam that bows with the web, and its torsion is left out. At a change of
section, the twist and the top flange's line are continuous. docs/lateral-buckling.md gives the limits and the
accuracy.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from xlgirder.beam.buckling_elements import Elements, Loads
from xlgirder.beam.buckling_mesh import SAME_PLACE, Mesh
from xlgirder.beam.buckling_model import (
    Array,
    Brace,
    LateralMechanism,
    Loading,
    Member,
    Stretch,
    WebStiffener,
)
from xlgirder.beam.buckling_part import Part

__all__ = ["Brace", "Buckling", "LateralMechanism", "Loading", "Member", "Stretch", "WebStiffener", "solve"]

# The number of elements times combinations whose matrices are in memory at once.
BATCH = 5000


@dataclass(frozen=True)
class Buckling:
    """The load factors at which a girder buckles sideways elastically. A factor is infinite if nothing buckles.

    `factors` [combination] is for the whole girder. `alone` [combination, length] is for each requested length of it,
    cut out and put on fork supports, which stop sway and twist but not warping. Such a length keeps its braces,
    stiffeners and loads, but not its hinges or built-in ends.
    """

    factors: Array
    alone: Array
    _elements: Elements = field(repr=False)
    _modes: Array = field(repr=False)

    def shape(self, c: int) -> tuple[Array, Array, Array]:
        """Return the buckled shape under the load combination with the index `c`, as three arrays.

        They are positions along the girder, and the sideways movement there of the top flange and of the bottom flange.
        The greatest movement is scaled to 1. All movements are zero if the girder does not buckle.
        """
        mesh, s = self._elements.mesh, self._elements.sections
        at = np.linspace(0, 1, 7)
        x = mesh.x[:-1, None] + mesh.sizes[:, None] * at
        moved = self._elements.quantities(at)[:, :, :2] @ self._modes[:, None, :, c, None]
        sway, twist = moved[:, :, 0], moved[:, :, 1]
        top = sway + (s.top_line - s.shear_centre) * twist
        x, top, bottom = (
            np.append(each[:, :-1], each[-1, -1]) for each in (x, top, top - s.lines_apart * twist)
        )
        peak = max(np.concatenate([top, bottom]), key=abs) or 1.0
        return x, top / peak, bottom / peak


def solve(
    member: Member,
    loading: Loading,
    lengths: Sequence[tuple[float, float]] = (),
    distortion: bool = True,
    fineness: float = 1.0,
) -> Buckling:
    """Return the load factors at which a girder buckles sideways elastically, under each load combination.

    They are found for the whole girder, and for each (start, end) in `lengths` as if it stood alone. Without
    `distortion` the section keeps its shape, as in classical theory. A `fineness` of 2 halves the size of the finite
    elements. Raises `LateralMechanism` if the girder is free to move sideways.
    """
    loading = _checked(member, loading, lengths)
    with _threads().limit(limits=1, user_api="blas"):
        mesh = Mesh(member, lengths, fineness)
        elements = Elements(mesh, distortion)
        mesh.refuse_mechanism(elements.depths)
        cuts = mesh.nodes([x for length in lengths for x in length]).reshape(-1, 2)
        whole = Part(elements, None, distortion)
        parts = {i: Part(elements, (a, b), distortion) for i, (a, b) in enumerate(cuts) if b > a}
        loads = Loads(elements, loading)
        count = len(loading.M)
        factors, alone = np.empty(count), np.full((count, len(cuts)), np.inf)
        modes = np.empty((*whole.system.numbers.shape, count))
        step = max(BATCH // len(mesh.sizes), 1)
        for start in range(0, count, step):
            chosen = slice(start, start + step)
            work = loads.work(chosen)
            factors[chosen], modes[..., chosen] = whole.solve(work)
            for i, part in parts.items():
                alone[chosen, i], _ = part.solve(work)
    return Buckling(factors, alone, elements, modes)


@cache
def _threads() -> ThreadpoolController:
    """Return the object that limits the threads of the linear algebra library (BLAS).

    The solver uses it to run on one thread, since more only slow down matrices as small as these.
    """
    return ThreadpoolController()


def _checked(member: Member, loading: Loading, lengths: Sequence[tuple[float, float]]) -> Loading:
    """Check the solver's arguments, and return the loading with its values as arrays of floats.

    Raises ValueError for impossible sizes, gaps between sections, arrays of the wrong shape or positions off the
    girder.
    """
    stretches = np.array(member.stretches, dtype=float).reshape(-1, len(Stretch._fields))
    if not len(stretches) or not np.isfinite(stretches).all() or (stretches[:, 2:] <= 0).any():
        raise ValueError("A member needs at least one stretch, and its sizes and moduli must be positive.")
    starts, ends = stretches[:, 0], stretches[:, 1]
    if (ends < starts).any() or (np.abs(starts[1:] - ends[:-1]) > SAME_PLACE).any():
        raise ValueError("Each stretch must start where the one before it ends.")
    first, last = starts[0], ends[-1]
    if last - first <= 2 * SAME_PLACE:
        raise ValueError(f"The member is only {last - first:g} mm long.")

    x, M, q, points_x, P = (
        np.asarray(values, dtype=float)
        for values in (loading.x, loading.M, loading.q, loading.points_x, loading.P)
    )
    if not all(np.isfinite(values).all() for values in (x, M, q, points_x, P, loading.lift)):
        raise ValueError("Every station, moment and load must be finite.")
    if len(x) < 2 or (np.diff(x) < -1e-9).any() or x[0] > first + SAME_PLACE or x[-1] < last - SAME_PLACE:
        raise ValueError(f"The stations must run in order from {first:g} to {last:g} mm.")
    shapes = (len(M), len(x)), (len(M), 3, len(x) - 1), (len(M), 3, len(points_x))
    if (M.shape, q.shape, P.shape) != shapes:
        raise ValueError(f"M, q and P must have the shapes {shapes}, not {(M.shape, q.shape, P.shape)}.")

    points = [*member.built_in, *member.hinges, *(stiffener.x for stiffener in member.stiffeners), *points_x]
    ranges = [*((brace.start, brace.end) for brace in member.braces), *lengths, *((at, at) for at in points)]
    for start, end in ranges:
        if not first - SAME_PLACE <= start <= end <= last + SAME_PLACE:
            raise ValueError(
                f"{start:g} to {end:g} mm is not a place on a member from {first:g} to {last:g} mm."
            )
    return replace(loading, x=np.maximum.accumulate(x), M=M, q=q, points_x=points_x, P=P)
