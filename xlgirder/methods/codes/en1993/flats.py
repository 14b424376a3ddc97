"""Longitudinal flats by EN 1993-1-5: their limit against torsional buckling, and how many of them add strength."""

from typing import NamedTuple

from xlgirder.calc import MM, NONE, OTHERWISE, Check, Value, given, not_above, piecewise, section, sqrt, warn
from xlgirder.methods.codes.en1993.source import EN1993, epsilon
from xlgirder.methods.common import longitudinals
from xlgirder.methods.common.longitudinals import Flats
from xlgirder.methods.common.panel import Panel

_TWIST = EN1993.at("9.2.1(8)")


class Counted(NamedTuple):
    """A web's longitudinal flat stiffeners, the `number` of them that add strength by EN 1993-1-5, and their check
    against torsional buckling.
    """

    flats: Flats
    number: Value
    torsion: Check

    @property
    def any(self) -> Value:
        """The condition that at least one flat adds strength."""
        return self.flats.present & (self.number != 0)

    def choose(self, stiffened: Value, plain: Value) -> Value:
        """Return `stiffened` where the web has longitudinal flats that add strength, and otherwise `plain`."""
        return piecewise(("longitudinal flats", self.any, stiffened), ("", OTHERWISE, plain))


def counted(p: Panel, *, heading: bool = True) -> Counted:
    """Return a web's longitudinal flats, the number that add strength, and their check against torsional buckling.

    None adds strength, and a warning is given, if they fail that check or the web has no transverse stiffeners. If
    `heading` is true, the steps start a section of the calc sheet.
    """
    f = longitudinals.flats(p.hw, with_steel=True)
    if heading:
        section("Longitudinal flats", when=False)
    widest = f.row(
        "h_max", MM, "Greatest outstand, for torsional buckling", _TWIST, f.t * sqrt(p.E / (5.3 * f.fy))
    )
    ratio = f.row("U_Tl", NONE, "Longitudinal stiffener torsion", _TWIST, f.h / widest)
    number = piecewise(
        ("no transverse stiffeners hold the flats", ~given(p.a), 0),
        ("the flats meet their limit", not_above(ratio, 1), longitudinals.count(f)),
        ("the flats would buckle in torsion", OTHERWISE, 0),
    )
    number = f.row("n_eff", NONE, "Number of flats that add strength", EN1993.at("9.2"), number)
    warn(
        "Longitudinal flats",
        f.present & (number == 0),
        "The longitudinal flats add no strength. They need transverse stiffeners, and an outstand of at most {0}.",
        widest,
    )
    torsion = Check("longitudinal stiffener torsion", ratio, f.h, widest, applies=f.present, rule=True)
    return Counted(f, number, torsion)


def inertia(p: Panel, c: Counted) -> Value:
    """Return the step for the second moment of area of one flat, with up to 15·ε·t_w of web on each side.

    The rules for shear and for a transverse force use this value.
    """
    return longitudinals.inertia_in_shear(c.flats, p, 15 * epsilon(p.fyw) * p.tw, EN1993.at("9.1(2)"))
