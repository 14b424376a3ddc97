"""The lateral buckling factor of a girder or of one length, with the web's local modes kept out.

`System` solves the eigenproblem: it finds the least positive λ at which K - λG stops being positive definite.

A slender web buckles locally far below its strength, and the panels' checks cover that. Three rules keep such modes
out of this analysis. A "bow" is the web's bending across its depth.

1. The web's stresses do work on a bow that goes with sway and twist, but not on a bow alone. Every mode therefore
   moves a flange sideways.
2. That work stops growing with the load once the stresses can no longer be carried. For bending, this is at a strain
   of 0.5%. For shear, it is when the web buckles in a wave as long as the lateral one. That shear is taken as a
   clamped plate's least, 8.98 π² D/hw, for a wave of up to four depths, rising to twice as much at eight depths. The
   wave is a flange's bay between braces, or twice the compressed part of the bay if that is less.
3. The factor is then lowered for the work on the mode's own bow, which at most triples the bow, and for the flanges'
   shear strain.

These limits are our own. They are round figures from plate theory, chosen with most of the tests' shell models in
view. The factor is never above classical theory's. It is infinite where a flange is held along a length and a rigid
section could not buckle.
"""

import math

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from xlgirder.beam.buckling_elements import Elements, Work
from xlgirder.beam.buckling_mesh import BOTTOM, BOWING, TOP
from xlgirder.beam.buckling_model import Array, Indices
from xlgirder.beam.buckling_section import LONG_WAVE

TOLERANCE = 1e-7
LARGEST_FULL = 90
_UNEVEN = (
    "The lateral buckling analysis failed, since the girder's stiffness varies too much along it. Check the plates' "
    "sizes and their units."
)

# A factor is infinite if the bending strain would pass the first of these before anything buckled. Where a
# flange is held along a length, it is also infinite if a rigid section would still stand at the second.
LARGEST_STRAIN = 1e4
LARGEST_STRAIN_WHEN_HELD = 1.0
# No structural steel is elastic beyond this strain.
YIELD_STRAIN = 0.005
# The web's stresses are taken to use at most this share of its stiffness against bowing, which triples the bow.
MOST_SOFTENED = 2 / 3
# Shear lowers a flat strut's buckling stress σ by the share 1.2σ/G, which is this multiple of its strain.
ENGESSER = 1.2 * 2.6
# A simply supported plate needs a clamped one's least buckling shear when its half-wave is this many depths.
DEPTHS_IN_A_WAVE = 4.0
_TINY = 1e-50


class System:
    """Assembles and solves the buckling eigenproblem of some consecutive finite elements.

    `numbers` [element, freedom] is the equation number of each degree of freedom, or -1 if it is fixed. A matrix is
    kept as its lower triangle: in full if it is small, and otherwise as LAPACK's band, so that the cost grows only in
    step with the length.
    """

    def __init__(self, numbers: Indices) -> None:
        self.numbers = numbers
        self.size = int(numbers.max()) + 1
        self._full = self.size <= LARGEST_FULL
        kept = (numbers[:, None, :] >= 0) & (numbers[:, :, None] >= numbers[:, None, :])
        element, row, column = np.nonzero(kept)
        rows, columns = numbers[element, row], numbers[element, column]
        if not self._full:
            rows -= columns
        self._height = int(rows.max(initial=0)) + 1
        starts = np.concatenate([[0], np.cumsum(kept)])
        entries = (np.ones(len(rows)), columns * self._height + rows, starts)
        self._gather = sparse.csc_matrix(entries, (self.size * self._height, kept.size))

    def assemble(self, matrices: Array) -> Array:
        """Return the assembled matrix of each load combination, from element matrices [element, row, column,
        combination].
        """
        summed = self._gather @ matrices.reshape(self._gather.shape[1], -1)
        return np.ascontiguousarray(summed.T).reshape(summed.shape[1], self.size, self._height).swapaxes(1, 2)

    def among(self, freedoms: list[int]) -> Array:
        """Return a mask of ones and zeros, shaped like an assembled matrix, that keeps only some degrees of freedom.

        `freedoms` are indexes within an element. An entry is 1 if its row and its column are both among those of one
        element.
        """
        chosen = np.zeros((len(self.numbers), self.numbers.shape[1], 1))
        chosen[:, freedoms] = 1
        ones: Array = np.minimum(self.assemble(chosen * chosen.swapaxes(1, 2))[0], 1)
        return ones

    def stands(self, matrix: Array) -> bool:
        """Return whether an assembled stiffness matrix is positive definite, which means that the girder is stable."""
        factorise = lapack.dpotrf if self._full else lapack.dpbtrf
        return self.size == 0 or factorise(matrix, lower=1)[1] == 0

    def least(self, K: Array, G: Array, ceiling: float, guess: float) -> tuple[float, Array]:
        """Return the least positive λ at which K - λG is singular, and the buckling mode. λ is infinite above
        `ceiling`.

        K is the stiffness and G the geometric stiffness. The search in a large system starts at `guess`.
        """
        if not self._full:
            return _search(K, G, ceiling, guess)
        root, failed = lapack.dpotrf(K, lower=1)
        if failed:
            raise np.linalg.LinAlgError(_UNEVEN)
        inverse, _ = lapack.dtrtri(root, lower=1, overwrite_c=1)
        reduced = inverse @ blas.dsymm(1.0, G, inverse.T, lower=1)
        largest, modes, *_ = lapack.dsyevx(reduced.T, range="I", lower=1, il=self.size, iu=self.size)
        return 1 / largest[0] if largest[0] * ceiling > 1 else math.inf, modes[:, 0] @ inverse


def _search(K: Array, G: Array, ceiling: float, guess: float) -> tuple[float, Array]:
    """Return the least positive λ at which K - λG is singular, and its mode, for matrices in band storage.

    The answer is bracketed, so no mode can be missed. It is above any λ at which K - λG has a Cholesky factor. It is
    below any λ at which that fails, and below any Rayleigh quotient of the inverse iteration.
    """
    mode = np.sin(np.arange(1.0, K.shape[1] + 1) ** 2) / np.sqrt(K[0])
    low, high = 0.0, math.inf
    trial = min(guess, ceiling)
    while high == math.inf or high - low > TOLERANCE * high:
        root, failed = lapack.dpbtrf(K - trial * G, lower=1, overwrite_ab=1)
        if failed:
            if trial < 1e-30 * guess:
                raise np.linalg.LinAlgError(_UNEVEN)
            high = trial
            trial = math.sqrt(low * high) if low else high / 2
            continue
        if trial >= ceiling:
            return math.inf, mode
        low = trial
        mode, bound, doubt = _iterate(K, root, low, mode)
        if bound <= high:
            high = max(bound, low)
            trial = max(high - max(doubt, TOLERANCE * high / 2), (low + high) / 2)
        else:
            trial = (low + high) / 2
        trial = min(trial, 4 * low, ceiling) if high < math.inf else min(4 * low, ceiling)
    return high, mode


def _iterate(K: Array, root: Array, shift: float, mode: Array) -> tuple[Array, float, float]:
    """Improve an estimate of the buckling mode by three inverse iterations.

    Return the new mode, an upper bound on the buckling load factor, and an estimate of that bound's error. `root` is
    the Cholesky factor of K - `shift`·G, where K is the stiffness and G the geometric stiffness.
    """
    bounds = []
    force = blas.dsbmv(len(K) - 1, 1.0, K, mode, lower=1)
    for _ in range(3):
        mode, _ = lapack.dpbtrs(root, force, lower=1)
        remaining = mode @ force
        force = blas.dsbmv(len(K) - 1, 1.0, K, mode, lower=1)
        energy = mode @ force
        bounds.append(shift * energy / (energy - remaining) if energy > remaining else math.inf)
    doubt = 2 * (bounds[-2] - bounds[-1]) if bounds[-1] < math.inf else math.inf
    return mode / math.sqrt(energy), bounds[-1], doubt


class Part:
    """Finds the load factors at which the whole girder buckles sideways, or one length of it on its own.

    `cut` holds the nodes at the ends of that length, or is None for the whole girder.
    """

    def __init__(self, elements: Elements, cut: tuple[int, int] | None, distortion: bool) -> None:
        mesh = elements.mesh
        first, last = cut or (0, len(mesh.sizes))
        self._within = slice(first, last)
        self._stiffness, self._distortion = elements.stiffness[self._within], distortion

        def system(distorts: bool) -> System:
            return System(mesh.number_whole(distorts) if cut is None else mesh.number_alone(*cut, distorts))

        self.system = system(distortion)
        self._rigid = system(False) if mesh.held_along[self._within].any() else None
        self._bays = [
            _bays(self.system.numbers, mesh.x[first : last + 1], flange) for flange in (TOP, BOTTOM)
        ]
        self._depths = elements.sections.h[self._within, 0]

    def solve(self, work: Work) -> tuple[Array, Array]:
        """Return each combination's buckling load factor, and its mode as [element, freedom, combination]."""
        work, system = work.within(self._within), self.system
        strains = work.strain.max(axis=0)
        factors, modes = np.full(len(strains), np.inf), np.zeros((system.size + 1, len(strains)))
        buckling = self._can_buckle(work, strains)
        if not buckling:
            return factors, modes[system.numbers]
        # The moment does no more work on the bow once the web has yielded, nor the shear once it has buckled.
        yields = YIELD_STRAIN / np.maximum(strains, _TINY)
        shears = np.minimum(self._waves(work) / np.maximum(work.shear_share.max(axis=0), _TINY), yields)
        (K,), (first_rate, stages) = system.assemble(self._stiffness), self._stages(work, shears, yields)
        guess = 1.0
        for c in buckling:
            # `stiffness` is what is left at the factor `reached`, from which it falls by `rate`.
            reached, stiffness, rate = 0.0, K, first_rate[c]
            for limits, next_rate in stages:
                left = stiffness - (limits[c] - reached) * rate
                if not system.stands(left):
                    break
                reached, stiffness, rate = limits[c], left, next_rate[c]
            ceiling = LARGEST_STRAIN / strains[c]
            more, mode = system.least(stiffness, rate, ceiling, max(guess - reached, guess / 4))
            if more < ceiling:
                factors[c], modes[:-1, c], guess = reached + more, mode, 0.8 * (reached + more)
        modes = modes[system.numbers]
        if self._distortion:
            factors /= 1 + self._softening(
                modes, work, np.minimum(factors, yields), np.minimum(factors, shears)
            )
        return factors, modes

    def _waves(self, work: Work) -> Array:
        """Return how much more shear each element's web takes to buckle in a long wave than in its most critical one.

        The ratio is from 1 to 2, with the axes [element, combination]. The long wave is that of lateral buckling: the
        distance between a flange's braces, or twice the compressed part of that distance if this is less.
        """
        waves = []
        for flange, (bay, lengths) in enumerate(self._bays):
            compressed = np.zeros((len(lengths), work.compressed.shape[-1]))
            np.add.at(compressed, bay, work.compressed[:, flange])
            waves.append(np.minimum(lengths[:, None], 2 * compressed)[bay])
        multiples: Array = np.clip(np.max(waves, axis=0) / (DEPTHS_IN_A_WAVE * self._depths), 1, LONG_WAVE)
        return multiples

    def _stages(self, work: Work, shears: Array, yields: Array) -> tuple[Array, list[tuple[Array, Array]]]:
        """Return the geometric stiffness at low load, and how it changes as the web buckles in shear and then yields.

        Each change is a pair: the load factor in each combination at which it happens, and the geometric stiffness
        after it.
        """
        system = self.system
        main = system.assemble(work.main)
        if not self._distortion:
            return main, []
        stages = [(shears.max(axis=0), main), (yields, main * system.among(TOP + BOTTOM))]
        least, spread = shears.min(axis=0), np.ptp(shears, axis=0)
        if spread.any():
            # Between the least limit on the shear and the greatest, each element's work rises evenly to its own.
            shares = (shears - least) / np.maximum(spread, _TINY)
            stages.insert(0, (least, main + system.assemble(work.shear * shares[:, None, None])))
        return main + system.assemble(work.shear), stages

    def _can_buckle(self, work: Work, strains: Array) -> list[int]:
        """Return the indexes of the load combinations under which this length of girder could buckle sideways.

        A combination is left out if it has no moment here, or if a continuously held flange keeps the girder stable.
        """
        bent = np.flatnonzero(strains).tolist()
        if self._rigid is None:
            return bent
        (K,), G = self._rigid.assemble(self._stiffness), self._rigid.assemble(work.main)
        return [c for c in bent if not self._rigid.stands(K - LARGEST_STRAIN_WHEN_HELD / strains[c] * G[c])]

    def _softening(self, modes: Array, work: Work, on_main: Array, on_shear: Array) -> Array:
        """Return, for each load combination, a correction s such that its buckling factor should be divided by 1 + s.

        It allows for two effects that the eigenvalue leaves out: the web's own stresses enlarge its bending out of
        plane, and a flange that bends sideways also strains in shear. `on_main` and `on_shear` are the load factors at
        which the moment and the shear act on the web.
        """
        bows = modes[:, BOWING]
        energies = (modes * (self._stiffness @ modes)).sum(axis=1)
        of_bow = (bows * (self._stiffness[:, BOWING][:, :, BOWING] @ bows)).sum(axis=(0, 1))
        terms = (on_main, work.main_on_bow), (on_shear, work.shear_on_bow), (on_shear**2, work.square_on_bow)
        each = [factor * np.einsum("eic,eijc,ejc->ec", bows, on, bows) for factor, on in terms]
        lost = np.sum(each, axis=(0, 1))
        softened = np.clip(lost / np.maximum(of_bow, _TINY), 0, MOST_SOFTENED)
        in_shear = ENGESSER * on_main * (work.strain * energies).sum(axis=0)
        shares: Array = (softened / (1 - softened) * of_bow + in_shear) / np.maximum(
            energies.sum(axis=0), _TINY
        )
        return shares


def _bays(numbers: Indices, x: Array, flange: list[int]) -> tuple[Indices, Array]:
    """Return two arrays: the index of the bay that each finite element lies in, and the length of each bay.

    A bay is the stretch between two neighbouring points at which this flange is held sideways. The stretch beyond the
    last such point, at either end, counts as twice its length.
    """
    start, _, end, *_ = flange
    held = x[np.append(numbers[:, start], numbers[-1, end]) < 0]
    ends = np.concatenate([2 * x[0] - held[:1], held, 2 * x[-1] - held[-1:]])
    return np.searchsorted(held, x[1:]), np.diff(ends)
