"""Reading the girder that a request names, with its forces: either analysed from its loads or taken from a table."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from xlgirder.calc import Method
from xlgirder.calc.entries import Entry
from xlgirder.calc.inputs import read_system
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.girder.analysis import analyse
from xlgirder.girder.effects import Effects
from xlgirder.girder.inputs.block import fields, framing, loads, vehicles
from xlgirder.girder.inputs.block.finding import Block, find_block
from xlgirder.girder.inputs.block.framing import naming_the_row, read_flats
from xlgirder.girder.inputs.block.rows import Extent, Reader, Row, same_place
from xlgirder.girder.inputs.block.setup import read_setup
from xlgirder.girder.inputs.block.stretches import Stretches
from xlgirder.girder.inputs.block.written import Written
from xlgirder.girder.inputs.description import Description
from xlgirder.girder.inputs.forces.imported import Imported
from xlgirder.girder.inputs.forces.lines import Forces
from xlgirder.girder.inputs.options import detail_inputs, read_options, split_values
from xlgirder.girder.inputs.request import Request
from xlgirder.girder.longitudinals import Flat, with_flats
from xlgirder.girder.model import Girder, Restraint, Section, Segment, Vehicle
from xlgirder.methods import registry
from xlgirder.schedule.panels import Schedule
from xlgirder.tables.records import Source
from xlgirder.tables.table import Table

_SIGNS = {"positive": 1, "negative": -1}
#: A span longer than this many web depths is refused, since its length is probably in the wrong unit.
_SLENDER = 200
#: A bearing longer than this many web depths is refused for the same reason.
_BEARING = 2


class Loaded(NamedTuple):
    """A girder that is ready to check: its model, its forces, and a record of how its input was read."""

    girder: Girder
    effects: Effects
    #: The table of forces, or None if the girder was analysed from its loads.
    table: Imported | None
    #: Whether stiffeners are to be added and sized.
    propose: bool
    #: The fields of the title block, such as the project.
    titles: dict[str, str]
    #: The tables that were read like a schedule: the forces and the sections.
    schedules: list[Schedule]
    notes: list[str]
    written: Written


def _titles(schedule: Schedule) -> dict[str, str]:
    """Return a dict of the calc sheet's title fields, such as the project, with the text of each.

    The text is the first that is filled in that field's column of the table, or else the field's default.
    """
    return {
        name: next(filter(None, column), schedule.usual_titles.get(name, ""))
        for name, column in schedule.titles.items()
    }


def _placed(flags: Description, extent: Extent) -> Description:
    """Return the supports, hinges, restraints and stiffeners from the command line, checked against the girder's ends.

    All but the restraints are sorted, and repeats are dropped. Raises InputError for a position off the girder, or for
    two different supports or stiffeners at one position.
    """
    place = extent.place
    supports = flags.supports and sorted(
        {one._replace(x=place(one.x, "--supports")) for one in flags.supports}
    )
    stiffeners = sorted(
        {one._replace(x=place(one.x, "--stiffeners")) for one in flags.stiffeners}, key=lambda one: one.x
    )
    for flag, ordered in (("--supports", supports or []), ("--stiffeners", stiffeners)):
        for x, following in pairwise(one.x for one in ordered):
            if following - x < same_place(extent.system):
                raise InputError(f"{flag} has two different entries at x = {x:g}. Keep only one of them.")
    return Description(
        None if supports is None else tuple(supports),
        flags.hinges and tuple(sorted({place(x, "--hinges") for x in flags.hinges} - {*extent[:2]})),
        flags.restraints
        and tuple(
            one._replace(start=place(one.start, "--restraints"), end=place(one.end, "--restraints"))
            for one in flags.restraints
        ),
        stiffeners=tuple(stiffeners),
    )


class _Loader:
    """Reads a girder from its titled input tables, or from a plain table of forces alone."""

    def __init__(self, request: Request, block: Block, forces: Source) -> None:
        self._request, self._block, self._forces, asked = request, block, forces, request.settings
        self._is_plain = not block.parts
        self._setup = setup = read_setup(block.parts.get(fields.SETUP), request.reading.decimal)
        flagged = setup.take_flags(asked.values)
        self._method = method = self._find_method()
        stated = read_system(setup.choices["units"]) if "units" in setup.choices else None
        if stated and asked.units not in (None, stated):
            raise setup.error(
                "units", f"the Setup's units are {stated}, but --units is {asked.units}. Leave out --units."
            )
        #: None leaves the system of units to be found from the headers of a plain table of forces.
        self._units = stated or asked.units or (None if self._is_plain else "SI")
        self._reader = Reader(
            block, self._units or "SI", bool(stated or asked.units), request.reading.decimal
        )
        self._notes = self._reader.notes
        #: The row of each longitudinal flat, and the segments of the Sections before any flat splits them.
        self._flats: dict[Flat, Row] = {}
        self._segments: list[Segment] = []
        setup.refuse_foreign_annex(method.name)
        if request.rule_given or asked.grade_rule != "EN1993":
            setup.put("grade_rule", asked.grade_rule, "--grade-rule")
        values, self._shared = split_values(setup.values, method.name)
        self._flagged, self._overriding = split_values(flagged, method.name)
        self._settings = replace(
            asked,
            method=method.name,
            units=self._units,
            grade_rule=setup.grade_rule,
            values=values | self._flagged,
            titles=setup.titles | {name: text for name, text in asked.titles.items() if text},
        )

    def _find_method(self) -> Method:
        setup = self._setup
        if self._request.method_given or self._is_plain:
            return registry.find(self._request.settings.method)
        if "code" not in setup.choices:
            raise InputError(
                f"The Setup names no code. Add a row named code, with one of these values: {', '.join(fields.CODES)}."
            )
        try:
            return registry.find(setup.choices["code"])
        except InputError as error:
            raise setup.error("code", str(error)) from None

    def _options(self, method: Method, system: System) -> dict[str, Entry]:
        """Return the inputs of the detail checks, such as those of welds, that hold all along the girder."""
        setup = self._setup
        found: dict[str, Entry] = {}
        for name, text in self._shared.items():
            declared = detail_inputs()[name]
            is_number = declared.numeric and not text[0].isalpha()
            value = repr(setup.number(name, text, declared.unit.label(system))) if is_number else text
            try:
                found |= read_options({name: value}, method.name, system, self._notes)
            except InputError as error:
                raise setup.error(name, str(error)) from None
        return found | read_options(self._overriding, method.name, system, self._notes)

    def _stretches(self) -> Stretches:
        overridden = [*self._flagged, *self._overriding]
        stretches = Stretches(self._reader, self._setup, self._settings, self._method, overridden)
        self._notes += stretches.notes
        return stretches

    def _describe(
        self, flags: Description, extent: Extent, supports: Sequence[Row], method: Method
    ) -> Description:
        """Return the girder's supports, hinges, restraints, stiffeners, vehicles and limits as a `Description`.

        They come from the input tables, except that what the command line gives, in `flags`, replaces the matching
        table.
        """
        request, setup, rows = self._request, self._setup, self._reader.rows
        says_hinges = bool(supports) and flags.hinges is None
        if flags.supports is not None:
            supports = [row for row in supports if row.word("kind") in (fields.HINGE, fields.BOTH)]
        own = framing.read_supports(supports, extent)
        restraints, stiffeners = flags.restraints, flags.stiffeners
        if restraints is None:
            restraints = framing.read_restraints(rows(fields.RESTRAINTS), extent) or None
        if request.stiffeners is None:
            stiffeners = framing.read_stiffeners(rows(fields.STIFFENERS), extent)
        self._flats = read_flats(rows(fields.LONGITUDINALS), extent)
        uplift = None if self._is_plain and "uplift" not in setup.choices else setup.says_yes("uplift")
        return Description(
            (own.supports or None) if flags.supports is None else flags.supports,
            own.hinges if says_hinges else flags.hinges,
            restraints,
            stiffeners=stiffeners,
            sagging=_SIGNS.get(request.sagging or setup.choices.get("sagging", "")),
            uplift=request.uplift or uplift,
            options=self._options(method, extent.system),
            deflection_limit=setup.deflection_limit(),
            max_depth=setup.max_depth(extent.system),
            flats=tuple(self._flats),
            vehicles=self._vehicles(extent),
        )

    def _vehicles(self, extent: Extent) -> tuple[Vehicle, ...] | None:
        """Return the vehicles: an empty tuple if the user says there are none, and None if the user does not say."""
        if self._request.wheels is not None:
            return vehicles.read_wheels(self._request.wheels, extent.system)
        found = vehicles.read_vehicles(self._reader.rows(fields.VEHICLES), extent)
        if found and "wheels" in self._setup.choices:
            raise self._setup.error(
                "wheels",
                "wheels is none, but the table Vehicles is not empty. Clear this cell or the vehicles.",
            )
        return () if "wheels" in self._setup.choices else found or None

    def _apply_annex(self, sections: Sequence[dict[str, Entry]]) -> None:
        """Set the shear factor η to 1.0 in each section that gives none, if the Setup chooses the UK National Annex."""
        if self._setup.choices.get("annex") == "UK":
            for entries in sections:
                entries["eta"] = entries.get("eta") or 1.0

    def _sections(
        self, stretches: Stretches, start: float, end: float
    ) -> tuple[list[Section], list[Segment]]:
        sections, segments = stretches.sections(start, end)
        self._segments = segments
        self._apply_annex([section.entries for section in sections])
        return sections, segments

    def _from_actions(self, load_rows: Sequence[Row], support_rows: Sequence[Row]) -> Loaded:
        """Return the girder with the forces that an analysis of its loads gives."""
        block, system, request = self._block, self._reader.system, self._request
        self._setup.check_for_actions(self._method.name, self._notes)
        request.refuse_flags_of_forces()
        flags = request.described(system)
        anywhere = Extent(-math.inf, math.inf, system)
        held = flags.supports or framing.read_supports(support_rows, anywhere).supports
        for title, lacking in (
            (fields.SUPPORTS.title, not held),
            (fields.SECTIONS.title, not self._has_sections),
        ):
            if lacking:
                where = block.parts[title].place if title in block.parts else block.place
                raise InputError(
                    f"{where}: the girder has no {title.lower()}. List them in a table titled {title}."
                )
        stretches = self._stretches()
        extent = Extent(*stretches.extent([one.x for one in held]), system)
        sections, segments = self._sections(stretches, extent.start, extent.end)
        described = self._describe(_placed(flags, extent), extent, support_rows, self._method)
        loading = self._setup.loading(loads.read_actions(load_rows, extent, described.hinges or ()))
        loading = replace(loading, vehicles=described.vehicles or ())
        with naming_the_row(self._flats):
            stiffened = with_flats(sections, segments, described.flats)
        girder = Girder(
            self._method,
            system,
            *stiffened,
            described.supports or (),
            described.hinges or (),
            described.restraints,
            described.stiffeners,
            described.options,
            described.deflection_limit,
            described.max_depth,
        )
        longest = max(end - start for start, end in girder.spans)
        if longest > _SLENDER * girder.depth:
            raise InputError(
                f"{block.parts[fields.SECTIONS.title].place}: a span or overhang is {longest:g} {girder.unit} long, "
                f"which is {longest / girder.depth:.0f} web depths. Check the units of the positions and of hw."
            )
        for row in (row for row in (*support_rows, *load_rows) if row.has("bearing length")):
            if (length := row.number("bearing length") or 0) > _BEARING * girder.depth * girder.per_position:
                raise row.error(
                    "bearing length",
                    f"the bearing length {length:g} is more than {_BEARING} times the depth of the web. Check its "
                    "unit. If a load really is spread so far, give it as a line load w.",
                )
        try:
            effects = analyse(girder, loading)
        except InputError as error:
            part = block.parts.get(fields.SUPPORTS.title) if "mechanism" in str(error) else None
            raise InputError(f"{part.place if part else block.place}: {error}") from None
        if loading.loads or not loading.vehicles:
            effects.notes.warnings += loads.doubts(loading.loads)
        written = self._written(girder, described, stretches)._replace(actions=loading.loads)
        return self._loaded(girder, effects, None, [stretches.schedule], written)

    def _from_forces(self, load_rows: Sequence[Row], support_rows: Sequence[Row]) -> Loaded:
        """Return the girder, ready to check, with its shears and moments read from a table instead of analysed."""
        request, setup = self._request, self._setup
        setup.check_for_forces(self._notes)
        stretches = self._stretches() if self._has_sections else None
        forces = Forces(
            self._forces,
            request.reading,
            replace(self._settings, values={}) if stretches else self._settings,
            members=request.members or setup.choices.get("members", "").replace(",", " ").split(),
            depth=stretches.depth if stretches else None,
        )
        self._reader.refuse_unclear_units(forces.records)
        self._apply_annex(forces.sections)
        extent = Extent(forces.start, forces.end, forces.system, forces.depth / 1000)
        described = self._describe(request.described(forces.system), extent, support_rows, forces.method)
        described = replace(described, loads=loads.read_pressing(load_rows, extent))
        with naming_the_row(self._flats):
            imported = Imported(
                forces, described, *(self._sections(stretches, *extent[:2]) if stretches else ())
            )
        girder, effects = imported.model()
        self._notes[:0] = [*forces.explained, *forces.notes]
        written = self._written(girder, described, stretches)._replace(
            forces=forces, renamed=request.reading.renames
        )
        schedules = [forces.schedule, *([stretches.schedule] if stretches else [])]
        return self._loaded(girder, effects, imported, schedules, written)

    def _written(self, girder: Girder, described: Description, stretches: Stretches | None) -> Written:
        """Return a record of the input from which the girder's input tables can be written out again.

        The command line's flags are merged into it, so that the written tables give the same result without them.
        """
        request = self._request
        setup: dict[str, Entry] = {**self._setup.rows(), "code": girder.method.name, "units": girder.system}
        flags: Mapping[str, str] = {
            **self._settings.titles,
            **self._overriding,
            **({} if stretches else self._flagged),
            "sagging": request.sagging or "",
            "uplift": "yes" if request.uplift else "",
            "rate": "yes" if request.rate else "",
            "members": " ".join(request.members),
        }
        setup |= {name: text for name, text in flags.items() if text}
        setup.pop("propose", None)
        if stretches:
            # These values are written as columns of the Sections instead.
            for name in self._flagged:
                setup.pop(name, None)
        if request.wheels is not None:
            setup.pop("wheels", None)
            if not described.vehicles:
                setup["wheels"] = fields.NO_WHEELS
        if described.supports and described.hinges is None:
            described = replace(described, hinges=tuple(girder.hinges))
        if described.restraints == () and girder.supports:
            # An empty table would turn the check of lateral buckling off. A restraint at a support keeps it on.
            described = replace(
                described, restraints=(Restraint(girder.supports[0].x, girder.supports[0].x),)
            )
        sections = stretches.written(self._segments, self._overriding) if stretches else []
        return Written(girder.system, setup, described, sections)

    def _loaded(
        self,
        girder: Girder,
        effects: Effects,
        table: Imported | None,
        schedules: list[Schedule],
        written: Written,
    ) -> Loaded:
        """Return the girder, ready to check, with the warnings about its input and the list of what was not read.

        Raises InputError if an unread sheet seems to hold more of the girder's forces or loads.
        """
        block = self._block
        block.refuse_second_tables(of_forces=table is not None and self._request.reading.sheet is None)
        effects.notes.warnings += block.warnings()
        unsaid = self._request.restraints is None and any(
            not row.has("flange") for row in self._reader.rows(fields.RESTRAINTS) if row.has("to")
        )
        if unsaid and effects.M.min() < 0:
            effects.notes.warnings.append(
                "A row of Restraints names no flange, so it is taken to hold both flanges. A slab or a deck holds "
                "only the top flange. Type top, bottom or both in the column flange."
            )
        unread = list(table.forces.not_read if table else ())
        if self._has_sections:
            unread += schedules[-1].not_read
        unread += block.not_read
        effects.notes.not_read = list(dict.fromkeys([*effects.notes.not_read, *unread]))
        propose = self._request.propose or self._setup.says_yes("propose")
        notes = [note for note in dict.fromkeys(self._notes) if not note.startswith("Not read:")]
        return Loaded(girder, effects, table, propose, _titles(schedules[0]), schedules, notes, written)

    @property
    def _has_sections(self) -> bool:
        part = self._block.parts.get(fields.SECTIONS.title)
        return bool(part and part.table.rows)

    def load(self) -> Loaded:
        block, rows = self._block, self._reader.rows
        load_rows, support_rows = rows(fields.LOADS), rows(fields.SUPPORTS)
        acting = [row for row in load_rows if row.has("action")]
        if self._forces and acting:
            raise acting[0].error(
                "action",
                f"a girder has either loads with actions or a table of Forces, never both. Clear the actions, or "
                f"clear the Forces ({block.parts[fields.FORCES].place}).",
            )
        if self._forces:
            return self._from_forces(load_rows, support_rows)
        setup = block.parts.get(fields.SETUP)
        has_empty_table = fields.LOADS.title in block.parts and not (setup and setup.on_own_sheet)
        if (
            not (load_rows or rows(fields.VEHICLES))
            and not has_empty_table
            and not self._setup.says_yes("self weight")
        ):
            raise InputError(
                f"{block.place}: the girder has no Loads and no Forces. Add one of these tables. To check it under "
                "its own weight alone, set self weight to yes in the Setup."
            )
        return self._from_actions(load_rows, support_rows)


def load(request: Request, found: Block | list[Table] | None = None) -> Loaded:
    """Return the girder that a request describes, with its forces. Raises InputError for bad input.

    If the file has been read already, pass the result of `find_block` as `found` to avoid reading it again.
    """
    source = request.source
    if found is None:
        found = source if isinstance(source, Block) else find_block(source, request.reading)
    if not isinstance(found, Block):
        # A sheet that is chosen by name may depend on other sheets, so the reader is given the whole file.
        whole = source if request.reading.sheet and isinstance(source, Path) else found
        return _Loader(request, Block(str(source), {}), whole).load()
    forces = found.parts.get(fields.FORCES)
    return _Loader(request, found, [forces.table] if forces and len(forces.table.rows) > 1 else []).load()
