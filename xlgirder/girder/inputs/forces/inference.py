"""Finding a girder's supports, hinges and point loads: from its description, or else from its shears and moments."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from xlgirder.calc import KN, KNM, METRE
from xlgirder.errors import InputError
from xlgirder.girder.inputs.description import Description, Load
from xlgirder.girder.inputs.forces.between import SLIGHT
from xlgirder.girder.inputs.forces.jumps import Jumps, Steps, moment_at
from xlgirder.girder.inputs.forces.lines import Forces
from xlgirder.girder.inputs.forces.load_cases import greatest
from xlgirder.girder.inputs.forces.signs import hinges_in_spans, likely_hinges
from xlgirder.girder.model import FLANGES, Flange, Support, listed

#: At a hinge that the user gives, or a simple end, the moment may be this share of the greatest.
_NO_MOMENT = 0.05
#: The shares by which a described load may exceed its step in the shear before a warning, and before a refusal.
_ROUNDED, _ROUNDED_UP = 0.01, 0.03


class Force(NamedTuple):
    """A reaction or point load of size `F` at `x`. It acts on `piece`, which is a length of girder between hinges."""

    x: float
    piece: tuple[float, float]
    F: float
    #: The bearing length, or None if it is unknown.
    length: float | None
    #: The flanges that the force may press on.
    flanges: tuple[Flange, ...]
    support: bool
    #: Whether another force presses on the other flange there.
    through: bool
    #: Whether the user gave the force's position, and whether its size is read from the shear.
    described: bool
    from_shear: bool
    #: How far from x the force may really be, where the shear steps between two stations.
    play: float
    #: Whether the shear shows a load that hangs from the bottom flange.
    pulls: bool = False


class Framing:
    """The supports, hinges and point loads of a girder with a table of forces, whether described or inferred.

    `taken` holds a sentence for each assumption, and `warnings` one for each place where the description and the
    forces disagree. Raises InputError where they contradict each other.
    """

    def __init__(self, forces: Forces, given: Description) -> None:
        self._forces, self._given, self._jumps = forces, given, Jumps(forces)
        self._unit = METRE.label(forces.system)
        self.taken: list[str] = []
        self.warnings: list[str] = []
        self._steps = steps = Steps(forces, given, self._jumps)
        #: Whether supports can be told from loads, and the sign of the step in shear at a support.
        self.sure, self.up = steps.sure, steps.up
        ends, peak = [forces.start, forces.end], greatest(forces.moments)
        #: The ends that have a moment. Each is built in, or is a cut through a longer girder.
        self.built_in = [x for x in ends if moment_at(forces, x) > _NO_MOMENT * peak]
        upward = [x for x in steps.left if self._jumps.at(x).direction == steps.up]
        # A girder cannot stand on one simple support at its end, so the force at the other end holds it down.
        if peak and not self.built_in and upward in (ends[:1], ends[1:]) and set(ends) <= set(steps.left):
            upward = ends
        self.supports = self._supports(upward)
        shown = {one.x: self._jumps.at(steps.of_support.get(one.x, one.x)) for one in self.supports}
        #: The supports that pull in some load case, and those that never push, which may be no supports at all.
        self.pulling = [
            x for x, jump in shown.items() if jump.real and (jump.reverses or jump.direction != steps.up)
        ]
        self.only_pulling = [x for x in self.pulling if not shown[x].reverses]
        if self.only_pulling:
            self.warnings.append(
                f"At the support at x = {listed(self.only_pulling)} {self._unit} the force acts like a load. It "
                "is taken as a hold-down that also holds the girder sideways. If it is really a load, it should be "
                "described as a load."
            )
        #: Whether the table has only M_max or only M_min, so that a zero moment is no evidence of a hinge.
        self.half_envelope = given.hinges is None and len(self.supports) > 2 and _has_half_an_envelope(forces)
        self._in_spans = hinges_in_spans(forces) if forces.moments else []
        self.hinges = self._hinges()
        places = [one.x for one in self.supports]
        continuous = [x for x in places if x in self.built_in or (x in places[1:-1] and x not in self.hinges)]
        room = len(places) > 1 and len(continuous) > len({*self.hinges} - {*places})
        #: Whether the girder could stand with a hinge within a span, and the user has said nothing of hinges.
        self.may_hide_hinges = room and given.hinges is None
        #: The positions where the moments suggest a hinge that is not assumed. A PASS must hold with them too.
        self.likely_hinges = self._likely_hinges(places, continuous) if room and forces.moments else []
        #: The supports, as far as the forces show them without the given sign of sagging.
        self.likely_supports = places if not steps.by_sign else steps.without_sign
        #: The lengths between the ends and the hinges.
        self.pieces = list(pairwise([forces.start, *self.hinges, forces.end]))
        #: The hinges, and supports that may be hinges. A tension field cannot be anchored across them.
        self.breaks = self._breaks()
        loads = [x for x in steps.left if x not in {support.x for support in self.supports}]
        if loads:
            self.taken.append(f"Concentrated loads, from the shear: x = {listed(loads)} {self._unit}.")
        self.forces = sorted([*self._reactions(), *self._loads(loads, upward)], key=lambda force: force[:2])
        known = [*(force.x for force in self.forces), *self.hinges]
        #: The stations where a case has a step in shear that is not taken as a load, and those with a large step.
        self.unseen, self.moving = self._jumps.others(known), self._jumps.others(known, large=True)

    def _supports(self, upward: list[float]) -> list[Support]:
        if self._given.supports is None:
            found = f"x = {listed(upward)} {self._unit}" if upward else "none is seen"
            self.taken.append(f"Supports, from the shear: {found}.")
            return [Support(x) for x in upward]
        if upward:
            self.warnings.append(
                f"The shear shows a support at x = {listed(upward)} {self._unit} that is not described. It is "
                "checked as a load, and restrains nothing. If it is a support, add it to the supports."
            )
        for x, at in self._steps.of_support.items():
            at_an_end = at in (self._forces.start, self._forces.end)
            if self._jumps.greatest and not (self._jumps.shows(at) if at_an_end else self._jumps.at(at).real):
                raise InputError(
                    f"The shear shows no reaction at the support at x = {x:g} {self._unit}. Correct its position, "
                    "or the forces. If the support carries almost no load, describe it as a restraint instead."
                )
        return sorted(self._given.supports, key=lambda support: support.x)

    def _hinges(self) -> list[float]:
        """Return the sorted positions of the hinges: those described, and those where the moments show one.

        An inner support with no moment over it counts as a hinge. Each assumption is added to the notes in `taken`.
        Raises InputError if there is a moment at a described hinge.
        """
        forces = self._forces
        hinges = {x for x in self._given.hinges or () if forces.start < x < forces.end}
        if not forces.moments:
            return sorted(hinges)
        peak = greatest(forces.moments)
        for x in hinges:
            if moment_at(forces, x) > _NO_MOMENT * peak:
                raise InputError(
                    f"There is a hinge at x = {x:g} {self._unit}, but the moment there is {moment_at(forces, x):.5g} "
                    f"{KNM.label(forces.system)}. Correct the hinge's position, or the forces."
                )
        known = [*hinges, *(support.x for support in self.supports)]
        unsaid = [x for x in self._in_spans if all(abs(x - at) > forces.depth / 10 for at in known)]
        where = f"x = {listed(unsaid)} {self._unit}"
        if unsaid and self._given.hinges is None:
            hinges.update(unsaid)
            self.taken.append(f"Hinges are assumed where no load case has a moment: {where}.")
        inner = [one.x for one in self.supports[1:-1] if one.x not in hinges and not self.half_envelope]
        if found := [x for x in inner if peak and moment_at(forces, x) <= SLIGHT * peak]:
            self.taken.append(
                "The spans are taken as separate where there is no moment over the support: x = "
                f"{listed(found)} {self._unit}."
            )
        elif inner and self._given.hinges is None and not unsaid and not self.half_envelope:
            self.taken.append(
                "The girder is continuous over each inner support, since it has a moment there."
            )
        return sorted([*hinges, *found])

    def _likely_hinges(self, supports: Sequence[float], continuous: Sequence[float]) -> list[float]:
        forces, shown = self._forces, self._in_spans
        likely = likely_hinges(forces, supports, continuous)
        known = [*self.hinges, *supports]
        unsaid = sorted(x for x in {*shown, *likely} if all(abs(x - at) > forces.depth / 10 for at in known))
        if unsaid:
            self.warnings.append(
                f"No load case has a moment at x = {listed(unsaid)} {self._unit}. If that is a hinge, describe it."
            )
        return [x for x in unsaid if x in likely and (self.may_hide_hinges or x in shown)]

    def _breaks(self) -> list[float]:
        inner = [support.x for support in self.supports[1:-1]]
        known = any(line.y.any() for line in self._forces.moments) or self._given.hinges is not None
        if (known and not self.half_envelope) or not inner:
            return self.hinges
        self.taken.append(
            f"No moment shows whether the girder is continuous at x = {listed(inner)} {self._unit}, so the panels "
            "there are end panels, and one bearing takes the whole reaction."
        )
        return inner

    def _sides(self, x: float) -> list[tuple[tuple[float, float], dict[str, bool]]]:
        """Return a pair for each length of girder between hinges or ends that reaches `x`. At a hinge there are two.

        A pair is the length's (start, end), and a dict that says whether it extends "left" and "right" of `x`.
        """
        near = self._forces.depth / 1000
        return [
            ((start, end), {"left": x > start + near, "right": x < end - near})
            for start, end in self.pieces
            if start - near <= x <= end + near
        ]

    def _given_or_shown(self, what: str, x: float, given: float, shown: float) -> float:
        """Return the size to check for a load or reaction: the magnitude that the user has `given`, as a rule.

        If the size `shown` by the step in the shear is over 2% greater, that is returned instead, with a warning.
        """
        if shown <= abs(given) * (1 + SLIGHT):
            return abs(given)
        unit = KN.label(self._forces.system)
        self.warnings.append(
            f"The {what} at x = {x:g} {self._unit} is given as {given:g} {unit}, but the shear shows {shown:.5g} "
            f"{unit}, which is greater and is checked instead. Correct the {what}, or the forces."
        )
        return shown

    def _stands_over(self, load: Load, support: Support) -> bool:
        """Return whether a load goes straight down into a support, so that the shear has no step for it."""
        apart, jump = abs(load.x - support.x), self._jumps.at(self._steps.of_load.get(load.x, load.x))
        own_step = apart > self._forces.depth / 1000 and jump.real and jump.direction != self._steps.up
        return apart <= self._forces.depth / 10 and not own_step

    def _reactions(self) -> Iterator[Force]:
        described = self._given.supports is not None
        for support in self.supports:
            (x, length, reaction, _), at = support, self._steps.of_support.get(support.x, support.x)
            above = sum(
                abs(load.force or 0) for load in self._given.loads if self._stands_over(load, support)
            )
            for piece, sides in self._sides(x):
                jump = self._jumps.at(at, **(sides if x in self.hinges else {}))
                F = jump.most + above
                if reaction is not None:
                    F = self._given_or_shown("reaction", x, reaction, jump.least + above)
                play = 0 if described else self._jumps.reach(x)
                yield Force(
                    x, piece, F, length, ("bottom",), True, above > 0, described, reaction is None, play
                )

    def _size(self, load: Load, over: bool) -> float:
        """Return the size of a described or inferred point load: its given force, or its step in the shear if greater.

        A load with no given force takes the step. `over` is whether it stands over a support, where the given force is
        taken untested. Raises InputError if the shear does not show the load, or steps by clearly less than the given
        force, since the girder would be checked without it.
        """
        at, depth = self._steps.of_load.get(load.x, load.x), self._forces.depth
        jump = self._jumps.at(at)
        if load.force is None:
            if over or not self._jumps.shows(at):
                raise InputError(
                    f"The shear does not show the load at x = {load.x:g} {self._unit}. Give its force."
                )
            return jump.most
        if over:
            return abs(load.force)
        force, unit = abs(load.force), KN.label(self._forces.system)
        said = f"The load at x = {load.x:g} {self._unit} is {load.force:g} {unit}, but"
        is_exact = at not in self._forces.completed or all(case.together for case in self._forces.cases)
        if jump.real and is_exact:
            room = (1 + _ROUNDED_UP) * jump.most
        else:
            # An analysis may have smeared a row of loads into the distributed load.
            spacing = min((abs(one.x - load.x) for one in self._given.loads if one != load), default=0)
            spread = self._jumps.spread_over(spacing if depth < spacing <= 4 * depth else depth)
            room = 1.1 * (jump.most + spread) + SLIGHT * self._jumps.greatest
        if force > room:
            raise InputError(
                f"{said} the shear steps by only {round(jump.most, 1):g} {unit} there. Give forces that include the "
                "load, or correct the load."
            )
        if jump.real and force > (1 + _ROUNDED) * jump.least:
            self.warnings.append(
                f"{said} no shear diagram steps by more than {jump.least:.5g} {unit} there. Check that the forces "
                "include the whole load."
            )
        return self._given_or_shown("load", load.x, load.force, jump.least if jump.real else 0)

    def _pulls(self, load: Load) -> bool:
        jump = self._jumps.at(self._steps.of_load.get(load.x, load.x))
        downward = (jump.direction != self._steps.up) != bool(self._given.uplift)
        return load.flange == "bottom" and downward and jump.real and not jump.reverses

    def _loads(self, inferred: Sequence[float], upward: Sequence[float]) -> Iterator[Force]:
        for number, load in enumerate([*self._given.loads, *map(Load, inferred)]):
            x, described = load.x, number < len(self._given.loads)
            over = described and any(self._stands_over(load, support) for support in self.supports)
            flanges = (load.flange,) if described or (self.sure and x not in upward) else FLANGES
            F, play = self._size(load, over), 0 if described else self._jumps.reach(x)
            pulls = described and not over and self._pulls(load)
            for piece, _ in self._sides(x):
                yield Force(
                    x, piece, F, load.length, flanges, False, over, described, load.force is None, play, pulls
                )


def _has_half_an_envelope(forces: Forces) -> bool:
    has = forces.records.has
    return has("M_max") != has("M_min") and not has("M_Ed")
