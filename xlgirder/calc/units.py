"""Units. The core works in N, mm and radians; users see SI or US customary units."""

from dataclasses import dataclass
from math import nextafter, pi
from typing import Literal

System = Literal["SI", "US"]

INCH = 25.4
KIP = 4448.2216152605
KSI = KIP / INCH**2


@dataclass(frozen=True)
class Unit:
    """The unit of one kind of quantity: its label in SI and in US units, and its powers of length and force.

    Each scale is the size of the labelled unit in N and mm (SI) or in kip and inches (US): 1000 for kN, and 12 for
    kip-ft. `decimals` are the places shown in SI and in US units.
    """

    si: str
    us: str
    length: int = 0
    force: int = 0
    si_scale: float = 1.0
    us_scale: float = 1.0
    decimals: tuple[int, int] = (3, 3)

    def label(self, system: System) -> str:
        return self.si if system == "SI" else self.us

    def scale(self, system: System) -> float:
        return self.si_scale if system == "SI" else self.us_scale

    def base(self, system: System) -> float:
        """Return the factor that converts this quantity from the units of a calc sheet's equations to N and mm.

        It is 1 in SI. In US units the equations are in kip and inches, so it is 25.4 for a length.
        """
        return 1.0 if system == "SI" else INCH**self.length * KIP**self.force

    def factor(self, system: System) -> float:
        """Return the size, in N and mm, of the unit that users see: 1000 for kN."""
        return self.scale(system) * self.base(system)

    def number_format(self, system: System) -> str:
        places = self.decimals[1] if system == "US" else self.decimals[0]
        return "0." + "0" * places if places else "0"

    def show(self, value: float, system: System) -> str:
        """Return a value in N and mm as text in the user's unit, such as "12.5 kN"."""
        label = self.label(system)
        return figure(value / self.factor(system)) + ("" if label in ("", "°") else " ") + label


def figure(value: float) -> str:
    """Return a number as text, to five significant figures, or to the nearest whole number from 100,000 up.

    A tie rounds away from zero, as in Excel.
    """
    if 1e5 <= abs(value) < 1e15:
        return f"{nextafter(value, 2 * value):.0f}"
    return f"{round(value, 9) * (1 + 1e-12) + 0.0:.5g}"


NONE = Unit("", "")
TEXT = Unit("", "", decimals=(0, 0))
MM = Unit("mm", "in", length=1, decimals=(1, 3))
METRE = Unit("m", "ft", length=1, si_scale=1e3, us_scale=12)
MM2 = Unit("mm²", "in²", length=2, decimals=(0, 3))
MM3 = Unit("mm³", "in³", length=3, decimals=(0, 2))
MM4 = Unit("mm⁴", "in⁴", length=4, decimals=(0, 2))
MPA = Unit("MPa", "ksi", length=-2, force=1, decimals=(1, 2))
KN = Unit("kN", "kip", force=1, si_scale=1e3, decimals=(1, 1))
KNM = Unit("kNm", "kip-ft", length=1, force=1, si_scale=1e6, us_scale=12, decimals=(1, 1))
KNM2 = Unit("kNm²", "kip-in²", length=2, force=1, si_scale=1e9, decimals=(1, 0))
DEGREE = Unit("°", "°", si_scale=pi / 180, us_scale=pi / 180, decimals=(2, 2))
