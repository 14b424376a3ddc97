"""The collapse load of a girder: the lowest peak among the initial deflections that are tried."""

from __future__ import annotations

from functools import lru_cache

from threadpoolctl import threadpool_limits

from xlgirder.plates.basis import Array
from xlgirder.plates.collapse import imperfections
from xlgirder.plates.collapse.mesh import Mesh
from xlgirder.plates.collapse.model import Girder
from xlgirder.plates.collapse.path import Path, follow
from xlgirder.plates.collapse.result import Collapse
from xlgirder.plates.collapse.structure import Structure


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
