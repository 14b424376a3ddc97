"""The inputs of the collapse analysis (a length of girder and its load), and the range in which it has
been verified.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise

from xlgirder.errors import InputError
from xlgirder.plates.model import require_not_negative, require_positive

ASPECT = (0.3, 6.0)
#: The greatest (hw/tw)·√(fyw/E), and the least ratio of the web's shorter side to its thickness.
MOST_SLENDERNESS = 15.0
LEAST_SPAN = 20.0
#: A flange's thickness over the web's, its width over the web's depth, and its width over its thickness.
FLANGE_THICKNESS = (1.0, 12.0)
FLANGE_WIDTH = (0.08, 1.0)
FLANGE_SHAPE = (3.0, 60.0)
#: No tensile strength is given. This slope adds 8% in shear at the strain limit, which any structural steel has.
MOST_HARDENING = 0.01
#: The analysis stops at this many times the deformation at which the flat panel would be fully plastic.
STRAIN_LIMIT = 10.0
#: The initial twist of a compressed flange, in radians, as in EN 1993-1-5 Annex C.
FLANGE_TWIST = 1 / 50
MOST_LONGITUDINALS = 4
#: The least depth of a sub-panel, over the web's depth.
LEAST_SUB_PANEL = 0.05


@dataclass(frozen=True)
class Flat:
    """A flange or a stiffener's flat bar, in mm and MPa. A stiffener's width counts from the web's middle plane."""

    width: float
    thickness: float
    fy: float

    @property
    def squash_load(self) -> float:
        return self.width * self.thickness * self.fy


@dataclass(frozen=True)
class Girder:
    """The girder of a collapse analysis, in N and mm: a panel of length `a`, or two with a `transverse` stiffener.

    `shear`, `moment` and `force` grow together, so only their ratios matter. The moment compresses the top
    flange. Without a force it is the greatest in the length, and acts at the right end. A `force` presses on the
    top flange at mid-length, on a stiff `bearing` of that length. `moment` is then the moment under the force,
    and `shear` the shear to its left, which is at least half the force. If `held_level`, the bearing keeps the
    flange from twisting under it.

    `w0` is the greatest initial deflection, and `residual` the residual compression at mid-depth. The flat
    `longitudinal` stands at each of `levels` below the top, on one side of the web or, if `paired`, on both.
    """

    a: float
    hw: float
    tw: float
    fyw: float
    top: Flat
    bottom: Flat
    w0: float
    rigid_ends: bool = False
    shear: float = 1.0
    moment: float = 0.0
    E: float = 210_000.0
    nu: float = 0.3
    hardening: float = 0.0
    residual: float = 0.0
    transverse: Flat | None = None
    longitudinal: Flat | None = None
    levels: tuple[float, ...] = ()
    paired: bool = False
    force: float = 0.0
    bearing: float = 0.0
    held_level: bool = False
    twist: float = FLANGE_TWIST

    def __post_init__(self) -> None:
        require_positive(a=self.a, hw=self.hw, tw=self.tw, fyw=self.fyw, E=self.E, w0=self.w0)
        require_not_negative(shear=self.shear, moment=self.moment, force=self.force, ss=self.bearing)
        if not self.shear and not self.moment:
            raise InputError("The shear and the moment are both zero: give a load to follow to collapse.")
        shorter = min(self.a, self.hw)
        _within("Poisson's ratio nu", self.nu, 0, 0.45)
        _within("The aspect ratio a/hw", self.a / self.hw, *ASPECT)
        _within(
            "The web slenderness hw/tw",
            self.hw / self.tw,
            LEAST_SPAN * self.hw / shorter,
            MOST_SLENDERNESS * math.sqrt(self.E / self.fyw),
        )
        _within("The initial deflection w0", self.w0, self.tw / 200, self.hw / 50, " mm")
        _within("The strain hardening", self.hardening, 0, MOST_HARDENING)
        _within("The residual stress over yield, residual/fyw,", self.residual / self.fyw, 0, 0.45)
        for name, flange in (("compression", self.top), ("tension", self.bottom)):
            require_positive(bf=flange.width, tf=flange.thickness, fyf=flange.fy)
            _within(
                f"The {name} flange's thickness ratio tf/tw", flange.thickness / self.tw, *FLANGE_THICKNESS
            )
            _within(f"The {name} flange's width ratio bf/hw", flange.width / self.hw, *FLANGE_WIDTH)
            _within(f"The {name} flange's slenderness bf/tf", flange.width / flange.thickness, *FLANGE_SHAPE)
        for name, flat in (("transverse", self.transverse), ("longitudinal", self.longitudinal)):
            if flat:
                require_positive(width=flat.width, thickness=flat.thickness, fy=flat.fy)
                _within(f"The {name} stiffener's width over hw", flat.width / self.hw, 0.01, 0.3)
                _within(
                    f"The {name} stiffener's width over its thickness", flat.width / flat.thickness, 2, 25
                )
        self._check_levels()
        if self.force:
            self._check_force()

    def _check_levels(self) -> None:
        if bool(self.longitudinal) != bool(self.levels) or len(self.levels) > MOST_LONGITUDINALS:
            raise InputError(
                f"Longitudinal stiffeners need both their sizes and 1 to {MOST_LONGITUDINALS} positions. "
                "Give both, or neither."
            )
        for level in self.levels:
            _within(
                "A longitudinal stiffener's position y/hw",
                level / self.hw,
                LEAST_SUB_PANEL,
                1 - LEAST_SUB_PANEL,
            )
        for upper, lower in pairwise(sorted(self.levels)):
            name = "The distance between two longitudinal stiffeners, over hw,"
            _within(name, (lower - upper) / self.hw, LEAST_SUB_PANEL, 1)

    def _check_force(self) -> None:
        if self.transverse:
            raise InputError(
                "The concentrated load would stand on the transverse stiffener. "
                "Clear the stiffener's sizes (bt and tp) to load the web between stiffeners, "
                "or check the stiffener with BEARING_STIFFENER."
            )
        _within("The bearing's relative length ss/a", self.bearing / self.a, 0, 1)
        if self.shear < self.force / 2 * (1 - 1e-9):
            raise InputError(
                "The greater shear beside the concentrated load is less than half that load, which statics does not "
                "allow. Give the shear on the other side."
            )

    @property
    def panels(self) -> int:
        return 2 if self.transverse else 1

    @property
    def is_stiffened(self) -> bool:
        return bool(self.transverse or self.longitudinal)

    @property
    def is_one_sided(self) -> bool:
        """Whether the web has a stiffener on one side only, so that the direction of its initial deflection matters."""
        return bool(self.transverse or (self.longitudinal and not self.paired))

    @property
    def heights(self) -> list[float]:
        """The heights of the longitudinal stiffeners above the bottom flange, in rising order."""
        return sorted(self.hw - level for level in self.levels)

    @property
    def loaded_length(self) -> float:
        """The length over which the concentrated force acts: its bearing, spread at 45° to the flange's
        middle plane.
        """
        return min(self.bearing + self.top.thickness, self.a)

    @property
    def yielding_length(self) -> float:
        """The length of web that yields under the force if it does not buckle, by EN 1993-1-5 eq 6.10."""
        spread = math.sqrt(self.top.width * self.top.fy / (self.tw * self.fyw))
        return min(self.bearing + 2 * self.top.thickness * (1 + spread), self.a)

    @property
    def length(self) -> float:
        return self.panels * self.a

    @property
    def slenderness(self) -> float:
        return self.hw / self.tw * math.sqrt(self.fyw / self.E)

    @property
    def yield_shear(self) -> float:
        return self.hw * self.tw * self.fyw / math.sqrt(3)

    @property
    def greatest_moment(self) -> float:
        return max(self.moment, *map(abs, self.end_moments))

    @property
    def end_moments(self) -> tuple[float, float]:
        """The moments at the left and right ends at a load factor of 1, positive where they compress the top flange.

        Without a concentrated force, the right end has `moment`, and the left end is limited to no less than minus
        `moment`.
        """
        if self.force:
            half = self.length / 2
            return self.moment - self.shear * half, self.moment + (self.shear - self.force) * half
        return max(self.moment - self.shear * self.length, -self.moment), self.moment


def _within(name: str, value: float, low: float, high: float, unit: str = "") -> None:
    if not low * (1 - 1e-9) <= value <= high * (1 + 1e-9):
        raise InputError(
            f"{name} is {value:.4g}{unit}: the collapse analysis takes {low:.3g} to {high:.3g}{unit} "
            "for this panel. Check the value, or use a hand method."
        )
