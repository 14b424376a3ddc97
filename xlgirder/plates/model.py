"""The inputs of a plate analysis: a rectangular plate, its edges and stiffeners, and the stresses applied to it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum
from itertools import pairwise

from xlgirder.errors import InputError

ASPECT_RANGE = (0.02, 50.0)
#: Stiffeners closer than this fraction of the side would make the equations ill-conditioned.
LEAST_GAP = 0.005


def require_positive(**values: float) -> None:
    """Raise InputError unless each keyword argument is finite and above zero. The message names the bad one."""
    for name, value in values.items():
        if not 0 < value < math.inf:
            raise InputError(f"{name} is {value:g}: give a number greater than zero.")


def require_not_negative(**values: float) -> None:
    """Raise InputError unless each keyword argument is finite and at least zero. The message names the bad one."""
    for name, value in values.items():
        if not 0 <= value < math.inf:
            raise InputError(f"{name} is {value:g}: give zero or a positive number.")


@dataclass(frozen=True)
class Member:
    """A flange or stiffener as a line on the plate, in ratios to the plate's depth hw and rigidity D.

    `gamma` is EI/(hw·D), and infinite for a stiffener that stays straight. `delta` is A/(hw·tw). `theta` is
    GJ/(hw·D), and infinite for a line that cannot turn. `warping` is E·Cw/(hw³·D). `polar` is Ip/(hw³·tw),
    through which compression in the member uses up its torsional rigidity.
    """

    gamma: float = 0.0
    delta: float = 0.0
    theta: float = 0.0
    warping: float = 0.0
    polar: float = 0.0

    def __post_init__(self) -> None:
        for name in ("gamma", "theta"):
            if getattr(self, name) != math.inf:
                require_not_negative(**{name: getattr(self, name)})
        require_not_negative(delta=self.delta, warping=self.warping, polar=self.polar)


SIMPLE = Member()
CLAMPED = Member(theta=math.inf)
RIGID = Member(gamma=math.inf)


@dataclass(frozen=True)
class Stiffener:
    """A stiffener's rigidities and its `position`: mm below the top edge if longitudinal, or from the left end if
    transverse.
    """

    position: float
    member: Member


@dataclass(frozen=True)
class Plate:
    """A web panel and its stiffeners, in N and mm.

    No edge deflects out of plane. `top`, `bottom`, `left` and `right` are the flanges or stiffeners along the edges,
    which restrain only the edges' rotation.
    """

    a: float
    hw: float
    tw: float
    E: float = 210_000.0
    nu: float = 0.3
    top: Member = SIMPLE
    bottom: Member = SIMPLE
    left: Member = SIMPLE
    right: Member = SIMPLE
    longitudinal: tuple[Stiffener, ...] = ()
    transverse: tuple[Stiffener, ...] = ()

    def __post_init__(self) -> None:
        require_positive(a=self.a, hw=self.hw, tw=self.tw, E=self.E)
        if not 0 <= self.nu < 0.5:
            raise InputError(f"nu is {self.nu:g}: give a Poisson's ratio from 0 to below 0.5.")
        low, high = ASPECT_RANGE
        if not low <= self.aspect <= high:
            raise InputError(
                f"The aspect ratio a/hw is {self.aspect:.4g}: the plate analysis takes {low:g} to {high:g}. "
                "Check that the panel's length and depth are in the same unit."
            )
        _check_positions("longitudinal", self.longitudinal, "hw", self.hw)
        _check_positions("transverse", self.transverse, "a", self.a)

    @property
    def aspect(self) -> float:
        return self.a / self.hw

    @property
    def rigidity(self) -> float:
        """The plate's flexural rigidity D, in N·mm."""
        return self.E * self.tw**3 / (12 * (1 - self.nu**2))

    @property
    def euler_stress(self) -> float:
        """The reference stress π²D/(hw²·tw), which a buckling coefficient multiplies."""
        return math.pi**2 * self.rigidity / (self.hw**2 * self.tw)


def _check_positions(kind: str, stiffeners: tuple[Stiffener, ...], side: str, length: float) -> None:
    if not stiffeners:
        return
    fractions = [stiffener.position / length for stiffener in stiffeners]
    for fraction in fractions:
        if not LEAST_GAP <= fraction <= 1 - LEAST_GAP:
            raise InputError(
                f"A {kind} stiffener is at {fraction:.4g}·{side}: give a distance from the "
                f"{'top edge' if side == 'hw' else 'left end'} between {LEAST_GAP:g}·{side} and "
                f"{1 - LEAST_GAP:g}·{side}, as a length and not as a fraction."
            )
    for first, second in pairwise(sorted(fractions)):
        if second - first < LEAST_GAP:
            raise InputError(
                f"Two {kind} stiffeners are at {first:.4g}·{side} and {second:.4g}·{side}: keep them "
                f"{LEAST_GAP:g}·{side} apart, or combine them into one stiffener."
            )


@dataclass(frozen=True)
class Load:
    """The stresses applied to a panel, in MPa, with compression positive.

    The direct stress runs linearly from `top` to `bottom`. `transverse` acts uniformly on the top and bottom edges.
    Positive `tau` stretches the diagonal from top left to bottom right.
    """

    top: float = 0.0
    bottom: float = 0.0
    tau: float = 0.0
    transverse: float = 0.0

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not math.isfinite(value):
                raise InputError(f"The stress '{name}' is {value:g}: give a finite number.")

    def direct(self, depth: float) -> float:
        """Return the applied longitudinal stress, compression positive, at a fraction of the depth from the top."""
        return self.top + (self.bottom - self.top) * depth

    def compression(self, start: float = 0.0, end: float = 1.0) -> float:
        """Return the greatest principal compressive stress applied between two fractions of the panel's depth."""
        sigma = max(self.direct(start), self.direct(end))
        return (sigma + self.transverse) / 2 + math.hypot((sigma - self.transverse) / 2, self.tau)

    @property
    def size(self) -> float:
        """The greatest magnitude among the applied stresses, in MPa. It is zero if there is no load."""
        return max(abs(self.top), abs(self.bottom), abs(self.tau), abs(self.transverse))

    @property
    def von_mises(self) -> float:
        """The greatest von Mises stress, in MPa, that the load causes in a plate that stays flat."""
        z, tau = self.transverse, self.tau
        return max(math.sqrt(x**2 + z**2 - x * z + 3 * tau**2) for x in (self.top, self.bottom))

    @property
    def can_buckle(self) -> bool:
        return self.compression() > 1e-12 * self.size


class Framing(Enum):
    """The in-plane edge conditions of a buckled plate: which of its edges are held straight, and which may pull in."""

    FREE = "free"
    """All four edges are free to pull in, and keep the applied stresses."""
    ENDS = "ends"
    """The ends are held straight, as by the next panels, and the flanges are free to pull in."""
    STRAIGHT = "straight"
    """All four edges are held straight, as by a rigid frame with hinged corners."""


#: Where the large-deflection analysis has been shown to converge: a/hw, (hw/tw)·√(fy/E), and the shorter side
#: over the thickness, below which the plate is not thin.
POSTBUCKLING_ASPECT = (0.3, 3.0)
MOST_SLENDERNESS = 16.5
LEAST_SPAN = 25.0


@dataclass(frozen=True)
class Problem:
    """The inputs of a large-deflection analysis of an unstiffened panel. It raises InputError outside the verified
    range.

    `imperfection` is the peak, in mm, of an initial deflection shaped like the first buckling mode. `residual` is the
    residual compression at mid-depth, in MPa.
    """

    plate: Plate
    load: Load
    fy: float
    imperfection: float
    framing: Framing = Framing.FREE
    residual: float = 0.0

    def __post_init__(self) -> None:
        plate, (low, high) = self.plate, POSTBUCKLING_ASPECT
        require_positive(fyw=self.fy)
        require_not_negative(residual=self.residual)
        if plate.longitudinal or plate.transverse:
            raise InputError(
                "The large-deflection analysis takes no stiffeners: analyse the panel between them."
            )
        if not low - 1e-9 <= plate.aspect <= high + 1e-9:
            raise InputError(
                f"The aspect ratio a/hw is {plate.aspect:.4g}: the large-deflection analysis converges from "
                f"{low:g} to {high:g}. Use a tension-field method for this panel."
            )
        if self.slenderness > MOST_SLENDERNESS:
            raise InputError(
                f"The web slenderness hw/tw is {plate.hw / plate.tw:.4g}: for this material the large-deflection "
                "analysis converges "
                f"up to {MOST_SLENDERNESS * math.sqrt(plate.E / self.fy):.0f}, which is {MOST_SLENDERNESS:g}·√(E/fyw). "
                "Use a tension-field method for this panel."
            )
        span = min(plate.a, plate.hw) / plate.tw
        if span < LEAST_SPAN:
            raise InputError(
                f"The shorter side is {span:.3g} times the web's thickness: thin-plate theory needs "
                f"{LEAST_SPAN:g} or more. Such a thick web yields without buckling, so check it for yield."
            )
        if not 0.001 * plate.tw <= self.imperfection <= 0.02 * span * plate.tw * (1 + 1e-9):
            raise InputError(
                f"The initial deflection w0 is {self.imperfection / plate.tw:.3g}·tw: give one between "
                "tw/1000 and 1/50 of the shorter side."
            )
        if 2 * self.residual >= self.fy:
            raise InputError(
                f"The residual compression is {self.residual / self.fy:.3g}·fyw, so the tension that balances it "
                "would yield the web unloaded. Give less than half of fyw."
            )

    @property
    def slenderness(self) -> float:
        return self.plate.hw / self.plate.tw * math.sqrt(self.fy / self.plate.E)
