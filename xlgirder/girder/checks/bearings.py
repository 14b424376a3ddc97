"""The checks of each reaction and concentrated load, on its bearing stiffener or on the bare web."""

from collections.abc import Iterator

import numpy as np

from xlgirder.calc import Method
from xlgirder.calc.entries import Entry, Numbers
from xlgirder.girder.checks import running
from xlgirder.girder.checks.lateral import lengths
from xlgirder.girder.checks.layout import Layout, stiffener_under
from xlgirder.girder.checks.panels import HOGGING
from xlgirder.girder.checks.workings import Finding, Place, Trials, left_out, undominated
from xlgirder.girder.effects import Force, compressing, rounded
from xlgirder.girder.model import FLANGES, Flange, Stiffener, size, taken_by
from xlgirder.methods.codes.details.by_code import Details

#: The most forces on an unstiffened web that may lie within one web depth of any one force.
_MOST_CLOSE = 40
NO_LENGTH = "No bearing length is given, so it is taken as zero."
_UNHELD = "The flanges are not known to be held sideways here, so the stiffener is taken to sway."


class Bearing:
    """Builds the checks of one reaction or concentrated load, on its bearing stiffener or on the unstiffened web."""

    def __init__(self, layout: Layout, details: Details, force: Force, place: Place) -> None:
        self._layout, self._details, self.force, self.place = layout, details, force, place
        self._girder = girder = layout.girder
        self.stiffener = stiffener_under(force, layout.stiffeners)
        self.stiffened = self.stiffener is not None and self.stiffener.kind == "bearing"
        x, (start, end) = self.stiffener.x if self.stiffener else force.x, force.piece
        #: The panels that the force is in or between.
        self._beside = np.flatnonzero(
            (layout.starts <= x) & (layout.ends >= x) & (layout.ends > start) & (layout.starts < end)
        )
        self._from_end = round(max(min(force.x - start, end - force.x), 0) * girder.per_position, 6)
        station = int(np.abs(layout.x - force.x).argmin())
        #: The interval between stations on each side of the force, with 0 if the force is at its start or 1 at its
        #: end.
        self._sides = [(station - 1, 1)] if station and layout.x[station] > start else []
        self._sides += [(station, 0)] if station < len(layout.x) - 1 and layout.x[station] < end else []
        cells = [cell for cell, _ in self._sides]
        self.sections: list[int] = np.flatnonzero(layout.present[:, cells].any(axis=1)).tolist()

    def _trials(
        self,
        method: Method,
        section: int,
        shared: dict[str, Entry],
        loads: dict[str, Numbers],
        remarks: tuple[str, ...] = (),
        hogging: bool = False,
    ) -> Trials:
        """Return the inputs for checking this reaction or load by `method`, with a row for each case that could govern.

        `loads` is a dict from an input's name, such as F_Ed, to its value in each load case. A case is left out if
        another equals or exceeds it in all of those that the method takes.
        """
        loads = {name: values for name, values in loads.items() if name in method.inputs}
        cases = undominated(*loads.values())
        beside = np.isin(np.arange(len(self._layout.a)), self._beside)
        flats = running.throughout(self._layout, method, section, hogging, beside)
        entries = self._girder.entries(method, section, hogging) | flats.entries | taken_by(method, shared)
        remarks += flats.remarks
        own = {name: values[cases] for name, values in loads.items()}
        return Trials(
            method, [self.place], np.zeros(len(cases), np.intp), entries, own, section, cases, remarks
        )

    def _at_end(self, section: int) -> bool:
        """Return whether the force is within the section's overall depth of a hinge or an end of the girder."""
        return self._from_end <= self._girder.sections[section].overall_depth

    def _held(self, flange: Flange) -> bool:
        """Return whether a flange is held sideways at this reaction or load.

        It is held at a support, at a restraint, and where another force presses on the opposite flange.
        """
        force = self.force
        return force.support or force.through or self._girder.holds(flange, force.x, force.x)

    def on_stiffener(self, stiffener: Stiffener) -> Iterator[Trials]:
        """Yield the inputs for checking a bearing stiffener and its welds, in each load case that could govern.

        Under a load, each panel beside the stiffener is tried in turn, with its own length and shear, for the thrust
        of its tension field. A reaction already includes that thrust.
        """
        layout, force, beside, held = self._layout, self.force, self._beside, all(map(self._held, FLANGES))
        fields = [(float(layout.a[at]), layout.shear_by_case[:, at]) for at in beside.tolist()]
        if force.support or "a_field" not in self._details.bearing.inputs:
            fields = [(float(layout.a[beside].max()), np.zeros_like(force.sizes))]
        inner = beside[(layout.starts[beside] > force.piece[0]) & (layout.ends[beside] < force.piece[1])]
        for section in self.sections:
            at_end = self._at_end(section)
            own: dict[str, Entry] = {
                "place": "end" if at_end else "interior",
                "overhang": self._from_end if at_end else None,
                "a": float(layout.a[inner if at_end and len(inner) else beside].min()),
                "K": None if held else 2.0,
            }
            shared: dict[str, Entry] = {name: x for name, x in own.items() if x is not None}
            shared |= self._girder.stiffener_entries(section, stiffener.plate) | stiffener.joint
            for a, V in fields:
                loads, remarks = {"F_Ed": force.sizes, "V_Ed": V}, () if held else (_UNHELD,)
                field: dict[str, Entry] = {} if force.support else {"a_field": a}
                yield self._trials(self._details.bearing, section, shared | field, loads, remarks)
                yield self._trials(self._details.stiffener_weld, section, shared | field | {"a": a}, loads)

    def _here(self, values: Numbers) -> Numbers:
        """Return a shear or moment diagram's values just left and just right of this reaction or load.

        The axes are (side, load case). There is only one side at a hinge or an end of the girder.
        """
        return rounded(np.array([values[:, cell, end] for cell, end in self._sides]))

    def _beside_it(self) -> tuple[Numbers, Numbers]:
        """Return the shear and the moment at this reaction or load, in each load case.

        The shear is the greater of those just left and just right of it. The moment is given for each side, with the
        axes (side, case).
        """
        return self._here(self._layout.V).max(axis=0), self._here(self._layout.M)

    def _shielded(self) -> bool:
        """Return whether a stiffener stands between this reaction or load and the nearer end of the girder or hinge.

        A stiffener at the very end counts only if it has a size.
        """
        force, (start, end) = self.force, self.force.piece
        edge = start if force.x - start < end - force.x else end
        low, high = sorted((edge, force.x))
        between = [one for one in self._layout.stiffeners if low <= one.x <= high and one.kind != "none"]
        return any(one.x != edge or one.bt is not None for one in between)

    def _types(self, section: int) -> list[str]:
        """Return the load types of EN 1993-1-5 Figure 6.1 to check at this force.

        Type a is resisted by shear, type b passes through to the other flange, and type c is near an unstiffened end.
        """
        force = self.force
        if "c" in self._details.load.inputs and self._at_end(section) and not self._shielded():
            return ["b", "c"] if force.through else ["c"]
        return ["b" if force.through else "a"]

    def _sideways(self, flange: Flange) -> list[dict[str, Entry]]:
        """Return a list of dicts of the inputs `restraint` and `Lb`, one for each check of AISC's web sidesway.

        `flange` is the loaded flange. If it alone is held sideways, it may or may not be held from rotating. J10.4
        can give the lower strength in either case, so both are listed unless the user chose one. Other codes get one
        empty dict.
        """
        girder, x = self._girder, self.force.x
        if "restraint" not in self._details.load.inputs:
            return [{}]
        if all(map(self._held, FLANGES)):
            return [{"restraint": "braced", "Lb": None}]
        if girder.restraints is None:
            # A section's own Lb is that of its compression flange, and says nothing of the other.
            return [{"Lb": None}]
        near = [one for side in FLANGES for one in lengths(girder, side) if one.start <= x <= one.end]
        # An overhang sways like half of a length twice as long.
        longest = max(one.unbraced * (2 if one.free_tip else 1) for one in near)
        Lb = round(longest * girder.per_position, 6)
        if not self._held(flange):
            return [{"Lb": Lb, "restraint": "none"}]
        given = girder.options.get("restraint")
        return [{"Lb": Lb, "restraint": word} for word in ([given] if given else ["none", "rotation"])]

    def _groups(self) -> Iterator[tuple[Numbers, float, tuple[str, ...]]]:
        """Yield the loadings to check on the unstiffened web: this force alone, then summed with its neighbours.

        A neighbour is another force on unstiffened web within one web depth. Each item is the total force in each
        load case, its bearing length, and remarks for the calc sheet. Raises InputError if over 40 forces are that
        close.
        """
        layout, girder, force = self._layout, self._girder, self.force
        usual = [girder.entries(self._details.load, section) for section in self.sections]
        ss = min(size(one, "ss") for one in usual) if force.length is None else force.length
        unknown = force.length is None and any(one.get("ss") is None for one in usual)
        yield force.sizes, ss, (NO_LENGTH,) if unknown else ()
        close = [
            one
            for one in layout.on_bare_web
            if abs(one.x - force.x) <= girder.depth
            and (one.support, one.piece) == (force.support, force.piece)
            and {*one.flanges} & {*force.flanges}
        ]
        if len(close) > _MOST_CLOSE:
            raise self.place.refusal(
                f"{len(close)} forces lie within one web depth of this point, and at most {_MOST_CLOSE} so close "
                "together can be checked on an unstiffened web. Give them as a line load."
            )
        for other in (one for one in close if one is not force):
            low, high = sorted((force.x, other.x))
            total = rounded(np.sum([one.sizes for one in close if low <= one.x <= high], axis=0))
            together = (
                f"The forces from x = {low:g} to {high:g} {girder.unit} are taken together, over that length."
            )
            yield total, max(ss, round((high - low) * girder.per_position, 6)), (together,)

    def on_web(self) -> Iterator[Trials]:
        """Yield the inputs for checking the unstiffened web, and the web-to-flange welds, under this reaction or load.

        The web is checked for each sense of moment that acts there.
        """
        layout, stiffeners = self._layout, self._layout.stiffeners
        V, M = self._beside_it()
        sags, hogs = (compressing(M, hogging).max(axis=0) for hogging in (False, True))
        for sizes, ss, remarks in self._groups():
            for section in self.sections:
                for at in self._beside.tolist():
                    bare = "none" in (stiffeners[at].kind, stiffeners[at + 1].kind)
                    shared: dict[str, Entry] = {
                        "ss": ss,
                        "a": None if bare else float(layout.a[at]),
                        "place": "end" if self._at_end(section) else "interior",
                        "panel": "end" if layout.at_end[at] else "interior",
                    }
                    for hogging, moments, acts in (
                        (False, sags, (sags > 0) | (hogs == 0)),
                        (True, hogs, hogs > 0),
                    ):
                        if acts.any():
                            loads = {"F_Ed": sizes * acts, "M_Ed": moments, "V_Ed": V * acts}
                            yield from self._pressed(section, hogging, shared, loads, remarks)
                    if self._shielded() and not self.force.support:
                        # The load spreads both ways through the flange, or onto that stiffener.
                        shared = shared | {"place": "interior"}
                    yield self._trials(
                        self._details.weld, section, shared, {"F_Ed": sizes, "V_Ed": V}, remarks
                    )

    def _pressed(
        self,
        section: int,
        hogging: bool,
        shared: dict[str, Entry],
        loads: dict[str, Numbers],
        remarks: tuple[str, ...],
    ) -> Iterator[Trials]:
        """Yield the inputs for checking the unstiffened web under this reaction or load, in each way that it may act.

        There is one batch for each combination of loaded flange, EN 1993 load type (a, b or c) and AISC sideways
        restraint.
        """
        if hogging and not self._girder.sections[section].symmetric:
            remarks = (*remarks, HOGGING)
        # Unless the sign of a sagging moment is known, either flange may be the one in compression.
        for flange in self.force.flanges if self._layout.effects.signed else FLANGES:
            for kind in self._types(section):
                own = shared | {"load_type": kind}
                own["loaded_flange"] = "compression" if (flange == "bottom") == hogging else "tension"
                if kind == "c":
                    own["c"] = max(self._from_end - size(shared, "ss") / 2, 0)
                for sideways in self._sideways(flange):
                    yield self._trials(self._details.load, section, own | sideways, loads, remarks, hogging)

    def _without_stiffener(self) -> Iterator[Trials]:
        """Yield the inputs for checking any rule of the code on whether a support needs a bearing stiffener."""
        method = self._details.bare_support
        any_will_do = method is not None and "n_st" not in method.inputs
        if method is None or (any_will_do and self.stiffener and self.stiffener.kind != "none"):
            return
        for section in self.sections:
            entries = self._girder.entries(method, section)
            yield Trials(method, [self.place], np.zeros(1, np.intp), entries, {}, section)

    def checks(self) -> Iterator[Trials | Finding]:
        """Yield the inputs for checking this reaction or load on its bearing stiffener, or on the web if it has none.

        A bearing stiffener with no size gives a result of "not checked" instead. An unstiffened load that enters
        through the web, and not through a flange, gives nothing.
        """
        if self.stiffener and self.stiffened:
            if self.stiffener.bt is None:
                yield left_out(self.place, "bearing stiffener", "its size")
            else:
                yield from self.on_stiffener(self.stiffener)
        elif self.force.flanges:
            yield from self.on_web()
            if self.force.support:
                yield from self._without_stiffener()


def bearings(layout: Layout) -> list[Bearing]:
    """Return a `Bearing`, which builds the checks of one force, for each reaction and concentrated load.

    A load over a stiffened support is left out, since it is part of the reaction. The list is empty for a research
    method.
    """
    pairs, details = zip(layout.effects.forces, layout.points, strict=True), layout.details
    found = [Bearing(layout, details, force, place) for force, place in pairs] if details else []
    # A load over a support is part of the reaction, which the stiffener there is checked for.
    return [one for one in found if one.force.support or not (one.force.through and one.stiffened)]


def concentrated_forces(layout: Layout) -> Iterator[Trials | Finding]:
    """Yield the checks of every reaction and concentrated load, on its bearing stiffener or on the unstiffened web."""
    for bearing in bearings(layout):
        yield from bearing.checks()
