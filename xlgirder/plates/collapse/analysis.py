"""The collapse load of a girder, with its load path and its shape and stresses at the greatest load.

The collapse load is the lowest peak among the initial deflections that are tried.
"""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre
from scipy.interpolate import RegularGridInterpolator
from threadpoolctl import threadpool_limits

from xlgirder.plates.basis import Array
from xlgirder.plates.collapse import imperfections
from xlgirder.plates.collapse.material import TURN
from xlgirder.plates.collapse.mesh import Mesh, Part, Y, Z
from xlgirder.plates.collapse.model import Girder
from xlgirder.plates.collapse.path import Path, follow
from xlgirder.plates.collapse.shell import LAYERS
from xlgirder.plates.collapse.structure import Structure

_FINE = np.linspace(0, 1, 121)


def _gauss_lines(part: Part) -> list[Array]:
    """Return the positions of the Gauss points of one meshed plate, as fractions of its length and of its width."""
    found = []
    for lines, order in zip(part.lines, part.orders, strict=True):
        at = lines[:-1, None] + np.diff(lines)[:, None] * (legendre.leggauss(order + 1)[0] + 1) / 2
        found.append((at.ravel() - lines[0]) / np.ptp(lines))
    return found


def _as_grid(part: Part, values: Array) -> Array:
    """Return values that are given by element and Gauss point, rearranged as a grid over the plate."""
    (along, across), (p, q) = (len(lines) - 1 for lines in part.lines), part.orders
    return values.reshape(along, across, p + 1, q + 1).transpose(0, 2, 1, 3).reshape(along * (p + 1), -1)


class Collapse:
    """The result of a collapse analysis. `factor` is the collapse load, as a factor on the girder's shear, moment and
    force.

    The methods describe the girder at that load. They take `x` and `y` as fractions of the length and of the depth
    from the top, and return a row for each y. Tension is positive, and positive shear stretches the diagonal from the
    top left.
    """

    def __init__(self, structure: Structure, path: Path, critical: float, peaks: list[float]) -> None:
        self._mesh = mesh = structure.mesh
        self.girder, self.unknowns = mesh.girder, mesh.size
        #: The elastic buckling factor, and the peak with each mode in turn as the initial deflection.
        self.critical, self.peaks = critical, peaks
        self.factor, self.strain, self.limited = path.peak.factor, path.peak.strain, path.limited

        self.factors, self.strains = np.array([point[:2] for point in path.points]).T
        shapes = (path.initial + mesh.displacements(point.moved) for point in path.points)
        #: The web's greatest deflection at each point of the path, with the initial one.
        self.deflections = np.array([np.abs(mesh.on_web(s[:, Z], _FINE, _FINE)).max() for s in shapes])
        self._moved = mesh.displacements(path.peak.moved)
        self._deflection = path.initial[:, Z] + self._moved[:, Z]

        web, members = mesh.parts[0], mesh.parts[1:]
        stress = path.state.groups[0].response.stress.reshape(3, len(LAYERS), -1).mean(axis=1)
        self._membrane = [_as_grid(web, values) for values in TURN @ stress * [[1], [1], [-1]]]
        yielded = [(past.plastic > 0).reshape(len(LAYERS), -1).mean(axis=0) for past in path.memory.histories]
        self._yielded = _as_grid(web, yielded[0])
        ends = np.cumsum([mesh.elements(n).size for n in range(1, len(mesh.parts))])
        self._members = list(map(_as_grid, members, np.split(yielded[1], ends[:-1])))

    def deflection(self, x: Array, y: Array) -> Array:
        """Return the web's out-of-plane deflection in mm at the collapse load, including the initial deflection.

        It is a grid with a row for each fraction `y` of the depth and a column for each fraction `x` of the length.
        """
        return self._mesh.on_web(self._deflection, x, 1 - y).T

    def membrane(self, x: Array, y: Array) -> Array:
        """Return grids of the web's σx, σy and τ in MPa at the collapse load, each the mean through its thickness."""
        return np.array([self._between_points(values, x, y) for values in self._membrane])

    def yielded(self, x: Array, y: Array) -> Array:
        """Return a grid of the fraction of the web's thickness that has yielded at the collapse load."""
        return self._between_points(self._yielded, x, y)

    def flange_yielded(self, top: bool, x: Array) -> Array:
        """Return the fraction of the top or bottom flange's section that has yielded, at the fractions `x` of the
        length.
        """
        part = self._mesh.parts[2 if top else 1]
        weights = np.outer(np.diff(part.lines[1]), legendre.leggauss(part.orders[1] + 1)[1]).ravel()
        return np.asarray(
            np.interp(x, _gauss_lines(part)[0], self._members[1 if top else 0] @ weights / weights.sum())
        )

    def flange_sag(self, top: bool, x: Array) -> Array:
        """Return how far the top or bottom flange lies below the line between its ends, in mm, at the fractions `x`
        of the length.
        """
        up = self._mesh.on_web(self._moved[:, Y], np.append(x, [0, 1]), np.array([1.0 if top else 0.0]))[:, 0]
        return np.asarray(up[-2] + (up[-1] - up[-2]) * x - up[:-2])

    def _between_points(self, values: Array, x: Array, y: Array) -> Array:
        along, up = _gauss_lines(self._mesh.parts[0])
        at = np.meshgrid(np.clip(x, along[0], along[-1]), np.clip(1 - y, up[0], up[-1]))
        return np.asarray(RegularGridInterpolator((along, up), values)(tuple(at)))


@lru_cache(maxsize=32)
def analyse(girder: Girder, refinement: float = 1.0) -> Collapse:
    """Return the collapse load of a length of girder, with its load path and its stresses at the peak.

    Several buckling modes are tried as the initial deflection, and the lowest peak is kept. `refinement` multiplies
    the number of elements each way. Raises InputError if the analysis of any mode does not converge.
    """
    # The matrices are small, and sharing one between threads costs more than it saves.
    with threadpool_limits(1, "blas"):
        structure = Structure(Mesh(girder, refinement))
        buckling = imperfections.buckle(structure)
        critical = float(buckling.factors[0])
        first, *others = (imperfections.initial_deflection(structure.mesh, mode) for mode in buckling.modes)

        def followed(shape: Array) -> Path:
            return follow(structure, shape, buckling.elastic, critical)

        # With a stiffener on one side, the first mode shows which direction is the worse.
        both = {sign: followed(sign * first) for sign in ((1, -1) if girder.is_one_sided else (1,))}
        sign = min(both, key=lambda sign: both[sign].peak.factor)
        paths = [both[sign], *(followed(sign * shape) for shape in others)]
        peaks = [path.peak.factor for path in paths]
        return Collapse(structure, paths[peaks.index(min(peaks))], critical, peaks)
