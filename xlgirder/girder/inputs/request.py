"""A request to check a girder, and the reading of the positions that its flags give, such as --supports 0 12."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from xlgirder.calc import METRE
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.girder.inputs.block.finding import Block
from xlgirder.girder.inputs.description import Description
from xlgirder.girder.model import FLANGES, Restraint, Stiffener, Support, refuse_too_many
from xlgirder.schedule.panels import Settings
from xlgirder.tables.records import Reading
from xlgirder.tables.units import find_unit

_NUMBER = r"(?:\d+\.?\d*|\.\d+)"


def read_position(flag: str, text: str, system: System) -> float:
    """Return a typed position, such as 1.5 or 1500mm, in metres (SI) or feet (US).

    Raises InputError, which names the command line's `flag`, if the text is not a length.
    """
    found = re.fullmatch(rf"(-?{_NUMBER})([^\d,;]*)", text.strip())
    unit = found and find_unit(found[2] or METRE.label(system))
    if not found or not unit or unit.kind != "length":
        raise InputError(
            f'{flag} "{text}" is not a length. Use a decimal point, and put spaces between the positions, '
            f"as in {flag} 1.5 3000mm."
        )
    return float(found[1]) * unit.size / METRE.factor(system)


def read_restraint(text: str, system: System) -> Restraint:
    """Return the restraint for one value of --restraints, such as 6, bottom:6, or top:0..24 for a continuous one."""
    flange, _, places = text.lower().rpartition(":")
    flanges = tuple(one for one in FLANGES if flange in ("", "both", one))
    if not flanges:
        raise InputError(
            f'--restraints "{text}" names no flange before the colon. Write it like 6, bottom:6 or top:0..24.'
        )
    ends = sorted(read_position("--restraints", part, system) for part in places.split("..", 1))
    return Restraint(ends[0], ends[-1], flanges)


def read_stiffener(text: str, system: System) -> Stiffener:
    """Return the stiffener for one value of --stiffeners: a position, or position:outstand x thickness (0:200x20)."""
    place, sized, size = text.partition(":")
    x = read_position("--stiffeners", place, system)
    if not sized:
        return Stiffener(x)
    if not (found := re.fullmatch(f"({_NUMBER})[xX×]({_NUMBER})", size)):
        raise InputError(
            f'--stiffeners "{text}" has no size after the colon. Give the outstand and the thickness, as in 0:200x20.'
        )
    return Stiffener(x, bt=float(found[1]), tp=float(found[2]))


@dataclass(frozen=True)
class Request:
    """A request to check a girder.

    `source` is a girder's input tables, or a file that holds those or a table of forces. The other fields hold the
    command line's flags, which override the source.
    """

    source: Path | Block
    reading: Reading = field(default_factory=Reading)
    settings: Settings = field(default_factory=Settings)
    #: Whether the user chose the method in `settings`, and the rule for grades, rather than leaving the defaults.
    method_given: bool = False
    rule_given: bool = False
    members: Sequence[str] = ()
    supports: Sequence[str] | None = None
    hinges: Sequence[str] | None = None
    restraints: Sequence[str] | None = None
    stiffeners: Sequence[str] | None = None
    sagging: str | None = None
    uplift: bool = False
    propose: bool = False
    grid: str | None = None
    rate: bool = False
    wheels: Sequence[str] | None = None

    def refuse_flags_of_forces(self) -> None:
        """Raise InputError if a flag that applies only to a table of forces is set, such as --members.

        Call this for a girder that is analysed from its loads.
        """
        given = {
            "--uplift": self.uplift,
            "--members": self.members,
            "--wheels": self.wheels,
            "--cases": self.settings.cases,
            "--column": self.reading.renames,
        }
        for flag, value in given.items():
            if value:
                raise InputError(f"{flag} is for a table of forces, and this girder has Loads. Leave it out.")

    def described(self, system: System) -> Description:
        """Return the supports, hinges, restraints and stiffeners that the flags give."""
        found = Description()
        refuse_too_many("spans", len(self.supports or ()) - 1)
        refuse_too_many("restraints", len(self.restraints or ()))
        refuse_too_many("stiffeners", len(self.stiffeners or ()))
        if self.supports is not None:
            supports = (Support(read_position("--supports", text, system)) for text in self.supports)
            found = replace(found, supports=tuple(supports))
        if self.hinges is not None:
            found = replace(found, hinges=tuple(read_position("--hinges", x, system) for x in self.hinges))
        if self.restraints is not None:
            found = replace(found, restraints=tuple(read_restraint(x, system) for x in self.restraints))
        return replace(found, stiffeners=tuple(read_stiffener(x, system) for x in self.stiffeners or ()))
