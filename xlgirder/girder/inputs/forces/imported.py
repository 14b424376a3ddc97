"""Building a girder's model from a table of forces and the supports, loads and stiffeners described beside it."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import partial

import numpy as np

from xlgirder.calc import METRE
from xlgirder.errors import InputError
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.effects import Effects, Notes
from xlgirder.girder.inputs.description import Description
from xlgirder.girder.inputs.forces import cells, wheels
from xlgirder.girder.inputs.forces.inference import Framing
from xlgirder.girder.inputs.forces.lines import Forces
from xlgirder.girder.inputs.forces.load_cases import Case, greatest
from xlgirder.girder.inputs.forces.signs import are_magnitudes, sagging_sign
from xlgirder.girder.inputs.sections import graded
from xlgirder.girder.longitudinals import with_flats
from xlgirder.girder.model import FLANGES, Girder, Section, Segment, listed
from xlgirder.methods.codes.details.by_code import DETAILS
from xlgirder.remedies import either

#: A position this near an end, in web depths, is the end.
_AT_THE_END = 1 / 1000
_UPLIFT = re.compile("uplift|suction", re.IGNORECASE)
SETTLE_THE_SIGN = "Correct --sagging, or add --uplift if the sign is right."


def _of_the_table(forces: Forces) -> tuple[list[Section], list[Segment]]:
    """Return the cross-sections that the columns of a table of forces give, and the segments where each is used.

    A station's section reaches as far as the next station on either side, so the segments may overlap.
    """
    sections = [
        Section(dict(entries), forces.told_apart(number), forces.reading_notes(number))
        for number, entries in enumerate(forces.sections)
    ]
    sections = [graded(one, forces.schedule, forces.rows_of(n)) for n, one in enumerate(sections)]
    x, segments = np.unique(forces.x), []
    for number, present in enumerate(forces.sections_in(x)):
        changes = x[np.flatnonzero(np.diff(present, prepend=False, append=False))].tolist()
        segments += [Segment(a, b, number) for a, b in zip(changes[::2], changes[1::2], strict=True)]
    return sections, sorted(segments)


class Imported:
    """A table of forces together with the girder's description. `model` gives the girder and forces to check.

    Without `sections` and their `segments`, the cross-sections come from the table's columns. Raises InputError if
    the description contradicts the forces.
    """

    def __init__(
        self,
        forces: Forces,
        described: Description,
        sections: Sequence[Section] = (),
        segments: Sequence[Segment] = (),
    ) -> None:
        self.forces, self._unit = forces, METRE.label(forces.system)
        self.described = described = self._placed(described)
        forces.complete(described.points, [one.x for one in described.stiffeners], described.hinges or ())
        plain = (sections, segments) if sections else _of_the_table(forces)
        self._sections, self._segments = with_flats(*plain, described.flats)
        self.framing = Framing(forces, described)
        #: The reason why the user's sign for a sagging moment may be wrong, or an empty text.
        self.sign_in_doubt = self._check_sign()

    def read_as(self, described: Description, case: Case | None = None) -> "Imported":
        """Return a copy that reads the same forces with another description, such as other hinges or sign of sagging.

        `case` is an extra load case to add. The copy serves to test whether a PASS survives a doubtful reading.
        """
        other = copy(self)
        other.described, other.framing = described, Framing(self.forces, described)
        if case:
            other.forces = copy(self.forces)
            other.forces.cases = [
                *self.forces.cases,
                case if self.forces.moments else case._replace(moments=[]),
            ]
        return other

    def _on_girder(self, what: str, x: float) -> float:
        """Return the position `x`, snapped to a nearby end of the girder. Raises InputError if it is off the girder."""
        start, end, near = self.forces.start, self.forces.end, _AT_THE_END * self.forces.depth
        if not start - near <= x <= end + near:
            face, remedy = min(max(x, start), end), "Correct it, or give its unit, as in 1500mm."
            if abs(x - face) <= self.forces.depth:
                remedy = (
                    "If the table stops at the face of a support, as it does with end offsets, give the face, "
                    f"{face:g}, in place of {x:g}. Otherwise correct it."
                )
            raise InputError(
                f"A {what} at {x:g} {self._unit} is off the girder, which runs from {start:g} to {end:g} "
                f"{self._unit}. {remedy}"
            )
        if x < start + near / 10:
            return start
        return end if x > end - near / 10 else round(x, 9)

    def _placed(self, given: Description) -> Description:
        on = self._on_girder
        supports = dict.fromkeys(one._replace(x=on("support", one.x)) for one in given.supports or ())
        hinges = [on("hinge", x) for x in given.hinges or ()]
        restraints = [
            one._replace(start=on("restraint", one.start), end=on("restraint", one.end))
            for one in given.restraints or ()
        ]
        placed = replace(
            given,
            supports=None if given.supports is None else tuple(supports),
            hinges=None if given.hinges is None else tuple(hinges),
            restraints=None if given.restraints is None else tuple(restraints),
            loads=tuple(one._replace(x=on("load", one.x)) for one in given.loads),
            stiffeners=tuple(one._replace(x=on("stiffener", one.x)) for one in given.stiffeners),
        )
        for what, items in (
            ("support", placed.supports),
            ("load", placed.loads),
            ("stiffener", placed.stiffeners),
        ):
            places = [one[0] for one in set(items or ())]
            if twice := [x for x, count in Counter(places).items() if count > 1]:
                raise InputError(
                    f"The {what} at x = {twice[0]:g} {self._unit} is described in two ways. Keep one description."
                )
        return placed

    def _sign_matters(self) -> str:
        """Return the reason why the sign of a moment matters for this girder, or an empty text if it does not."""
        if not self.forces.moments:
            return ""
        if not all(section.symmetric for section in self._sections):
            return "The top and bottom of the section differ"
        return "A restraint holds one flange only" if self._holds_one_flange() else ""

    def _holds_one_flange(self) -> bool:
        return any(restraint.flanges != FLANGES for restraint in self.described.restraints or ())

    def _take_sign(self, sign: int) -> None:
        """Adopt `sign`, which the moment diagram shows, as the sign of sagging for a girder whose flanges are alike.

        Upside down, such a girder has the same result, so it does not matter which way the loads really act. The sign
        stays unknown if `sign` is 0, the supports are in doubt, uplift or a load on the bottom flange is described, or
        the shears contradict it. A note tells the user of an adopted sign, or of an unknown one that matters.
        """
        given, framing = self.described, self.framing
        is_sound = framing.sure and not given.uplift and all(load.flange == "top" for load in given.loads)
        # Supports push against the loads, so the step at a support and the moment's slope also give the sign.
        slopes = {case.slope for case in self.forces.cases if case.together}
        if sign and is_sound and not framing.only_pulling and slopes <= {sign * framing.up}:
            self.described = replace(given, sagging=sign)
            word = "positive" if sign > 0 else "negative"
            framing.taken.append(
                f"A {word} moment sags. The moment diagram shows this, if the loads act downward."
            )
        elif any(self.forces.start < force.x < self.forces.end for force in framing.forces):
            remedy = either("give --sagging", "add the row sagging to the Setup")
            framing.taken.append(
                "Either flange may be in tension under a support or load, since the sign of a sagging moment is not "
                f"given. That is on the safe side. To settle which flange it is, {remedy}."
            )

    def _check_sign(self) -> str:
        """Check the user's sign for a sagging moment against the moments, and return a warning or an empty text.

        If the sign does not matter for this girder, a missing one is inferred where possible and a doubtful one is
        dropped. If it matters, InputError is raised when it is missing or the moments have no signs. A sign that
        contradicts the moments then gives the warning, or InputError if a restraint holds one flange only or the
        description says that there is no uplift.
        """
        sagging, uplift, reason = self.described.sagging, self.described.uplift, self._sign_matters()
        if reason and sagging is None:
            remedy = either(
                "Give --sagging positive or --sagging negative",
                "Add the row sagging to the Setup, with positive or negative",
            )
            raise InputError(
                f"{reason}, so the sign of the moment matters. {remedy}. The flange's width (bf), thickness (tf) and "
                "yield stress (fyf) are then those of the top flange."
            )
        if not self.forces.moments:
            return ""
        supports = [support.x for support in self.framing.supports]
        unsigned = are_magnitudes(self.forces, supports)
        if sagging is None:
            self._take_sign(0 if unsigned else sagging_sign(self.forces, supports))
            return ""
        heaviest = max(self.forces.cases, key=lambda case: greatest(case.moments))
        lifts = uplift or _UPLIFT.search(heaviest.name)
        if not unsigned and (lifts or sagging_sign(self.forces, self.framing.likely_supports) != -sagging):
            return ""
        given, other = ("positive", "negative") if sagging > 0 else ("negative", "positive")
        doubt = f"Sagging is given as {given}, but if the loads act downward, these forces have it {other}."
        if self.framing.likely_supports != supports:
            doubt += " If an end is not a support, give the supports."
        if not reason:
            self.described = replace(self.described, sagging=None)
            self.framing = Framing(self.forces, self.described)
            self.framing.taken.append(
                f"Either flange may be in compression, since the moments do not show that sagging is {given}."
            )
            return ""
        if unsigned:
            raise InputError(
                f"{reason}, so the sign of the moment matters. But these moments have the same sign over the "
                "supports as in the spans, as magnitudes have. Give them with their signs."
            )
        if uplift is not None:
            raise InputError(
                f"{doubt} On the Setup, correct sagging, or make uplift yes if the loads act upward."
            )
        if self._holds_one_flange():
            raise InputError(f"{doubt} {SETTLE_THE_SIGN}")
        return doubt

    def _refuse_unsure_supports(self) -> None:
        """Raise InputError if lateral buckling would rely on an inferred support that may not be one.

        It may really be a point load, or the place where the table cuts through a longer girder. A position where the
        user's restraints hold both flanges is not questioned.
        """
        framing, restraints = self.framing, self.described.restraints or ()
        for x in (support.x for support in framing.supports):
            unsure = not framing.sure or (self.described.supports is None and x in framing.built_in)
            held = {flange for one in restraints if one.start <= x <= one.end for flange in one.flanges}
            if unsure and held != {*FLANGES}:
                raise InputError(
                    f"The forces do not show whether x = {x:g} {self._unit} is a support, which would hold the "
                    f"girder sideways, or a load or a cut. {either('Give --supports', 'List the supports')}."
                )

    def _notes(self) -> Notes:
        forces, framing, unit = self.forces, self.framing, self._unit
        notes = Notes([*framing.taken], [*forces.warnings, *framing.warnings], not_read=[*forces.not_read])
        if self.sign_in_doubt:
            notes.warnings.append(f"{self.sign_in_doubt} {SETTLE_THE_SIGN}")
        notes.lacking += [(text, "") for text in forces.not_checked]
        if forces.method.name not in DETAILS:
            if self.described.loads:
                notes.lacking.append(("the given loads", "a design code"))
        elif framing.unseen and not self.described.vehicles:
            notes.lacking.append(("small or moving concentrated loads", "their places"))
        else:
            notes.outside.append("concentrated loads that are not described")
        if framing.may_hide_hinges:
            notes.outside.append("hinges within a span (give them, if any)")
        places = {
            "the moment and load from beyond the end": framing.built_in,
            "the hold-down": framing.pulling,
            "the pull on the flange": sorted({force.x for force in framing.forces if force.pulls}),
        }
        notes.outside += [f"{what} at x = {listed(xs)} {unit}" for what, xs in places.items() if xs]
        return notes

    def model(self) -> tuple[Girder, Effects]:
        """Return the girder, and its shears, moments and concentrated forces in the form that the checks take."""
        forces, framing, given = self.forces, self.framing, self.described
        if given.restraints is not None and forces.moments and forces.method.name in DETAILS:
            self._refuse_unsure_supports()
        girder = Girder(
            forces.method,
            forces.system,
            self._sections,
            self._segments,
            [one._replace(fixed=one.fixed or one.x in framing.built_in) for one in framing.supports],
            framing.hinges,
            given.restraints,
            given.stiffeners,
            given.options,
            given.deflection_limit,
            given.max_depth,
        )
        effects = cells.effects(girder, forces, framing, given.sagging, self._notes(), bool(given.vehicles))
        unsaid = given.vehicles is None and forces.method.name in DETAILS and not framing.unseen
        if unsaid and wheels.could_be_wheels(girder, forces, effects):
            remedy = either("--wheels, or --wheels none", "them as Vehicles, or the Setup's wheels as none")
            effects.notes.lacking.append(
                ("the web under the moving wheels that this envelope suggests", remedy)
            )
        return girder, wheels.with_wheels(girder, effects, given.vehicles or ())


def _readings(table: Imported, given: Description) -> Iterator[tuple[Callable[[], Imported], str, str]]:
    """Yield each other plausible interpretation of a table of forces, such as the opposite sign of sagging.

    Each is a function that reads the table that way, the doubt in words, and the remedy that would settle it.
    """
    if table.sign_in_doubt:
        turned = replace(given, sagging=-(given.sagging or 1))
        yield partial(table.read_as, turned), table.sign_in_doubt, SETTLE_THE_SIGN
    if likely := table.framing.likely_hinges:
        remedy = "If it is a hinge, list it with the others."
        if given.hinges is None:
            remedy = either(
                "Give the hinges with --hinges, or that flag alone if there is none.",
                "List the supports and hinges.",
            )
        hinged = replace(given, hinges=(*table.framing.hinges, *likely))
        where = f"x = {listed(likely)} {METRE.label(table.forces.system)}"
        yield partial(table.read_as, hinged), f"The moment is zero at {where}, which may be a hinge.", remedy
    for case, rival in table.forces.rivals:
        yield partial(table.read_as, given, case), rival.doubt, rival.remedy


def refuse_doubtful_pass(table: Imported, result: Assessment) -> None:
    """Raise InputError if the girder passes, but would fail or be refused under another likely reading of its forces.

    The other readings are the opposite sign of sagging, a likely hinge, and an unread column that may hold forces.
    """
    if result.status == "FAIL":
        return
    for read, doubt, remedy in _readings(
        table, replace(table.described, stiffeners=tuple(result.stiffeners))
    ):
        try:
            other = Assessment(*read().model())
        except InputError:
            raise InputError(f"{doubt} {remedy}") from None
        if other.status == "FAIL" and other.worst:
            both = f"Read the other way, the girder FAILS at {other.worst.check.utilisation:.3f}"
            if result.worst:
                both += f"; otherwise it passes at {result.worst.check.utilisation:.3f}"
            raise InputError(f"{doubt} {both}. {remedy}")
