"""Recognising units as people write them in headers and cells, such as kN·m or [kip-ft], and giving their sizes."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple


class Unit(NamedTuple):
    """A unit: its kind of quantity, and its size in newtons, millimetres and degrees. A kN is a force of size 1000."""

    kind: str
    size: float
    us: bool = False
    ton: bool = False
    """Whether the unit is written with t or ton. That is read as a tonne, but in US practice may be 2,000 lb."""

    def equals(self, other: "Unit | None") -> bool:
        """Return whether two units have the same kind and size, as kNm and MNmm do."""
        return other is not None and self.kind == other.kind and math.isclose(self.size, other.size)


_POUND = 4.4482216152605
_LENGTHS = {
    "mm millimetre millimetres millimeter millimeters мм": Unit("length", 1.0),
    "cm centimetre centimetres centimeter centimeters см": Unit("length", 10.0),
    "m metre metres meter meters м": Unit("length", 1000.0),
    'in inch inches "': Unit("length", 25.4, True),
    "ft foot feet '": Unit("length", 304.8, True),
}
_FORCES = {
    "N newton newtons": Unit("force", 1.0),
    "kN kilonewton kilonewtons кН": Unit("force", 1e3),
    "MN meganewton meganewtons МН": Unit("force", 1e6),
    "daN": Unit("force", 10.0),
    "kgf": Unit("force", 9.80665),
    "tonne tonnes tonnef mton tonnen tonelada toneladas tonnellate тс": Unit("force", 9806.65),
    "tonf tf t ton": Unit("force", 9806.65, ton=True),
    "lbf lb lbs pound pounds": Unit("force", _POUND, True),
    "kip kips k": Unit("force", 1000 * _POUND, True),
}
_OTHERS = {
    "Pa": Unit("stress", 1e-6),
    "kPa": Unit("stress", 1e-3),
    "MPa МПа": Unit("stress", 1.0),
    "GPa": Unit("stress", 1e3),
    "psi": Unit("stress", _POUND / 25.4**2, True),
    "ksi": Unit("stress", 1000 * _POUND / 25.4**2, True),
    "klf": Unit("force per length", 1000 * _POUND / 304.8, True),
    "plf": Unit("force per length", _POUND / 304.8, True),
    "deg degree degrees °": Unit("angle", 1.0),
    "rad radians": Unit("angle", 180 / math.pi),
}
NO_UNIT = Unit("pure number", 1.0)
LOADS = ("force", "moment")


def _spelled(groups: dict[str, Unit]) -> dict[str, Unit]:
    return {name: unit for names, unit in groups.items() for name in names.split()}


def _all() -> dict[str, Unit]:
    """Return a dict from each accepted spelling of a unit, such as "kN·m" or "inches", to its `Unit`."""
    units = {"": NO_UNIT} | _spelled(_LENGTHS) | _spelled(_FORCES) | _spelled(_OTHERS)
    for length, (_, size, us, _) in reversed(_spelled(_LENGTHS).items()):
        for power, kind in (("²", "area"), ("³", "section modulus"), ("⁴", "second moment of area")):
            units[length + power] = Unit(kind, size ** unicodedata.digit(power), us)
        for force, (_, weight, _, ton) in _spelled(_FORCES).items():
            units[f"{force}·{length}"] = Unit("moment", weight * size, us, ton)
            units[f"{force}/{length}"] = Unit("force per length", weight / size, us, ton)
            units[f"{force}/{length}²"] = Unit("stress", weight / size**2, us, ton)
            if us:
                units[f"{length}·{force}"] = units[f"{force}·{length}"]
    return units


def _folded(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("″", '"').replace("”", '"').replace("º", "°"))
    return text.casefold().translate(_PUNCTUATION)


_PUNCTUATION = dict.fromkeys(map(ord, " \t\r\n()[]{}.·⋅∙•*×^_–—−-"))
_SPELLINGS = _all()
_UNITS = {_folded(name): unit for name, unit in reversed(_SPELLINGS.items())}
_FIRST = {names.split()[0] for names in (*_LENGTHS, *_FORCES, *_OTHERS)}
FORCES = tuple(_FORCES.values())
LENGTHS = tuple(_LENGTHS.values())


@lru_cache(maxsize=256)
def unit_name(unit: Unit) -> str:
    """Return a unit's usual spelling, such as kN, MNm, kip-ft or MPa. It is empty for a pure number."""
    usual = [
        n for n, u in _SPELLINGS.items() if u == unit and _FIRST.issuperset(re.split("[·/]", n.rstrip("²³⁴")))
    ]
    # kNm is also MNmm, so a moment takes the longest arm that it can have.
    name = min(usual, key=lambda name: name.endswith(("mm", "cm")), default="")
    return name.replace("·", "" if name.startswith(("N", "kN", "MN")) else "-")


@lru_cache(maxsize=1024)
def find_unit(text: str) -> Unit | None:
    """Return the unit that is written as kNm, kN·m, [kip-ft], N/mm² and so on, or None if it is not known.

    A dash or an empty text gives `NO_UNIT`, for a pure number.
    """
    return _UNITS.get(_folded(text))


def moment_of(force: Unit, length: Unit) -> Unit:
    """Return the unit of moment that is a unit of force times a unit of length."""
    return Unit("moment", force.size * length.size, length.us, force.ton)
