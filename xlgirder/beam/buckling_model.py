"""What the lateral buckling solver is given: a member and its loading, in N and mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlgirder.errors import InputError

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


class LateralMechanism(InputError):
    """Raised when the girder can move sideways or roll over without straining."""


class Stretch(NamedTuple):
    """A length of girder that has one cross-section: its ends, its plates' sizes and its elastic moduli.

    Where the depth changes from one such length to the next, the top of the web stays level.
    """

    start: float
    end: float
    hw: float
    tw: float
    bf_top: float
    tf_top: float
    bf_bot: float
    tf_bot: float
    E: float
    G: float


class Brace(NamedTuple):
    """A rigid lateral restraint of one flange or both, at a point if `start` equals `end`.

    A brace on both flanges also holds the web straight, as the stiffener at a bearing or a cross-frame
    does, unless `stiffened` is false. A brace on one flange does not resist twist.
    """

    start: float
    end: float
    top: bool
    bottom: bool
    stiffened: bool = True


class WebStiffener(NamedTuple):
    """A transverse flat of outstand `bt` and thickness `tp` from flange to flange, or a pair of them."""

    x: float
    bt: float
    tp: float
    paired: bool


@dataclass(frozen=True)
class Member:
    """A girder for the lateral buckling solver: its lengths of constant section, its braces and its stiffeners.

    At each position in `built_in` nothing moves, rotates or warps. At each position in `hinges` lateral movement and
    twist carry across, but lateral bending and warping do not.
    """

    stretches: Sequence[Stretch]
    braces: Sequence[Brace]
    stiffeners: Sequence[WebStiffener] = ()
    built_in: Sequence[float] = ()
    hinges: Sequence[float] = ()


@dataclass(frozen=True)
class Loading:
    """The bending moments and vertical loads on a girder in each of C load combinations, in N and mm.

    `x` [n] holds stations that never decrease and are repeated at a jump. `M` [C, n] is positive when sagging, and
    straight between stations. `q` [C, 3, n - 1] holds the line loads between stations, and `P` [C, 3, p] the point
    loads at `points_x` [p].

    Loads are positive downward, and their three levels are `lift` above the top face, the shear centre and the bottom
    face. A load that `M` implies but that is not listed acts at the shear centre. A reaction is listed only where the
    girder is free to twist.
    """

    x: Array
    M: Array
    q: Array
    points_x: Array
    P: Array
    lift: float = 0.0
