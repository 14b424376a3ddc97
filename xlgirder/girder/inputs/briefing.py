"""Turning a girder's input tables, in which some sizes say auto, into a design problem, and its answer into tables.

Each candidate design is written out as whole input tables and read again, so it is checked exactly as the finished
design will be.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlgirder.calc import MM, MPA
from xlgirder.calc.entries import Entry
from xlgirder.calc.inputs import fold, read_system
from xlgirder.errors import InputError
from xlgirder.girder.analysis import analyse
from xlgirder.girder.design.brief import STRESSES, WELD, Brief, Choice, FlatRule, Piece, Stiffening
from xlgirder.girder.design.flats import Partial
from xlgirder.girder.design.proposal import Adding
from xlgirder.girder.effects import Effects
from xlgirder.girder.inputs.block import fields, framing
from xlgirder.girder.inputs.block.auto import Open, find_open, read_price, read_stock, standing_in
from xlgirder.girder.inputs.block.finding import Block, find_block, from_rows
from xlgirder.girder.inputs.block.framing import read_flats
from xlgirder.girder.inputs.block.rows import Extent, Reader, Row
from xlgirder.girder.inputs.block.setup import read_setup
from xlgirder.girder.inputs.block.written import Rows
from xlgirder.girder.inputs.loader import Loaded, load
from xlgirder.girder.inputs.request import Request
from xlgirder.girder.longitudinals import Flat
from xlgirder.girder.model import Girder, Grade, Restraint, Section, Stiffener, size

#: The calc sheet's input that each column of Sections fills, where their names differ.
_ENTRIES = {"bf_top": "bf", "tf_top": "tf", "bf_bot": "bf_t", "tf_bot": "tf_t"}
#: The columns that may give each plate's yield stress as a number, which then does not follow its thickness.
_TYPED = {"fyw": ("fyw",), "fyf": ("fyf", "fyf_top"), "fyf_t": ("fyf", "fyf_t", "fyf_bot")}
#: The places and the outstands that are tried for a longitudinal flat, as shares of the web's depth.
_LEVELS, _OUTSTANDS = (0.2, 1 / 3, 0.5), (1 / 16, 1 / 10)
#: The step to which a flat's depth in the web is rounded, in mm and inches, and its greatest outstand over thickness.
_FLAT_STEP, _FLAT_RATIO = {"SI": 10.0, "US": 0.5}, 10
_UNRESTRAINED = (
    "No Restraints are listed, so the girder is designed as held sideways only at its supports. If anything else "
    "holds a flange, listing that restraint may make the girder much lighter."
)


class Briefing:
    """A girder's input tables in which some sizes say auto and are to be designed.

    `brief` gives the design problem, and `completed` turns the chosen sizes into a girder. `opened` lists the cells
    that say auto. Raises InputError for bad input.
    """

    def __init__(self, request: Request, block: Block, opened: Open) -> None:
        self._request, self._block, self._opened = request, block, opened
        self._setup = read_setup(
            standing_in(block, opened, "SI").parts.get(fields.SETUP), request.reading.decimal
        )
        self._flagged = {fold(name) for name in self._setup.take_flags(request.settings.values)}
        stated = self._setup.choices.get("units")
        self._system = read_system(stated) if stated else request.settings.units or "SI"
        #: The girder as it was read, with a placeholder size in each cell that says auto.
        self.loaded = loaded = load(replace(request, source=standing_in(block, opened, self._system)))
        if loaded.girder.method.name not in fields.CODES:
            raise InputError(
                f"{opened.place}: auto needs a design code, since {loaded.girder.method.name} checks only the web "
                f"panels. Type the size, or make the code one of {', '.join(fields.CODES)}."
            )
        setup = {name: value for name, value in loaded.written.setup.items() if name not in fields.DESIGNING}
        self._written = loaded.written._replace(setup=setup)
        self._warnings: list[str] = []
        self._notes: list[str] = []
        self._columns = {
            _ENTRIES.get(name, name): at
            for at, header in enumerate(self._written.sections[0] if self._written.sections else ())
            if (name := str(header).partition(" ")[0])
        }
        self._pieces = self._read_pieces()
        self._has_open_plates = any(one.open - {WELD} for one in self._pieces)
        self._hold_at_supports()
        self._open_flats = self._read_open_flats()

    def _steel(self, section: Section, at: int) -> tuple[Grade, Grade, Grade]:
        """Return the grades of the web, top flange and bottom flange in row `at` of the Sections.

        A yield stress that was typed as a number becomes a grade with that stress at every thickness.
        """
        schedule, found = self.loaded.schedules[-1], []
        for name in STRESSES:
            is_typed = any(isinstance(schedule.stated(column, at), float) for column in (*_TYPED[name], "fy"))
            stress = size(section.entries, name, name.removesuffix("_t")) * MPA.factor(self._system)
            grade = None if is_typed else section.grades.get(name)
            found.append(grade or Grade("", (math.inf,), (stress,)))
        return found[0], found[1], found[2]

    def _read_pieces(self) -> list[Piece]:
        """Return a `Piece` for each row of the table Sections, from left to right.

        A piece is a length of girder with one cross-section, with the names of those of its sizes that say auto and
        are to be designed. Raises InputError if there is no such table.
        """
        girder, rows = self.loaded.girder, self._written.sections[1:]
        if not rows:
            raise InputError(f"{self._opened.place}: auto needs a table of Sections. Add one.")
        records, found = self.loaded.schedules[-1].records, []
        order = np.argsort(
            np.nan_to_num(records.numbers("from", self._system == "US"), nan=-np.inf), kind="stable"
        )
        for number, (at, row) in enumerate(zip(order.tolist(), rows, strict=True)):
            said = self._opened.row(fields.SECTIONS.title, records.row_numbers[at])
            names = {_ENTRIES.get(name, name) for name in said if name not in records.fixed}
            start, end = (size({"x": x}, "x") for x in row[:2])
            section = girder.sections[girder.section_at((start + end) / 2)]
            if WELD in self._opened.setup and not section.entries.get(WELD):
                names.add(WELD)
            following = frozenset(name for name in ("bf_t", "tf_t") if section.entries.get(name) is None)
            if WELD in self._flagged:
                names.discard(WELD)
            steel = self._steel(section, at)
            found.append(
                Piece(start, end, number, row[2:], section.plates, frozenset(names), following, steel)
            )
        return found

    def _hold_at_supports(self) -> None:
        """Assume, with a warning, that only the supports restrain a girder whose plates are to be designed.

        This applies only if no restraint is listed and some section has no unbraced length Lb. Otherwise the plates
        would be chosen with lateral buckling unchecked.
        """
        girder = self.loaded.girder
        has_lengths = all(one.entries.get("Lb") is not None for one in girder.sections)
        if self._has_open_plates and girder.restraints is None and not has_lengths:
            x = girder.supports[0].x if girder.supports else girder.start
            described = replace(self._written.described, restraints=(Restraint(x, x),))
            self._written = self._written._replace(described=described)
            self._warnings.append(_UNRESTRAINED)

    def _read_open_flats(self) -> dict[Flat, set[str]]:
        """Return a dict from each longitudinal stiffener with cells that say auto to the names of those columns."""
        girder, title = self.loaded.girder, fields.LONGITUDINALS.title
        reader = Reader(
            standing_in(self._block, self._opened, self._system),
            self._system,
            True,
            self._request.reading.decimal,
        )
        flats = read_flats(reader.rows(fields.LONGITUDINALS), Extent(girder.start, girder.end, self._system))
        return {
            one: names
            for one, row in flats.items()
            if (names := self._opened.row(title, row.records.row_numbers[row.at]))
        }

    def _flat(self, flat: Flat, rule: FlatRule | None, hw: float) -> Flat:
        """Return a longitudinal stiffener with its level y, outstand bt and thickness tp chosen, where they say auto.

        `rule` gives the level and the outstand as fractions of the web depth `hw`. The level is measured from the
        flange that the greatest moment compresses. The thickness is the thinnest stock plate that is at least a tenth
        of the outstand. With no rule, the stiffener is unchanged.
        """
        if rule is None or flat not in self._open_flats:
            return flat
        effects, stock = self.loaded.effects, read_stock(self._setup, self._system)
        M, step = (
            effects.M[:, (effects.x[1:] > flat.start) & (effects.x[:-1] < flat.end)],
            _FLAT_STEP[self._system],
        )
        level = rule.level if M.max() >= -M.min() else 1 - rule.level
        names = self._open_flats[flat]
        bt = stock.step * max(round(rule.outstand * hw / stock.step), 2) if "bt" in names else flat.bt
        tp = next((t for t in stock.thicknesses if bt <= _FLAT_RATIO * t), stock.thicknesses[-1])
        chosen = {"y": step * round(level * hw / step), "bt": bt, "tp": min(tp, bt)}
        return flat._replace(**{name: chosen[name] for name in names})  # type: ignore[arg-type]

    def _adding(self, row: Row, names: set[str], extent: Extent, grid: float | None) -> Adding:
        """Return where and of what kind intermediate stiffeners may be added, from a row whose x or spacing says auto.

        The row is one of the table Stiffeners, and `names` are its columns that say auto. `grid` is the step between
        possible positions. Raises InputError if the row's other cells conflict with auto.
        """
        if "x" in names and (row.has("to") or row.has("spacing")):
            raise row.error(
                "x", "with x as auto, 'to' and spacing have no meaning. Clear them, or type the position x."
            )
        if row.word("kind") in ("bearing", "none"):
            raise row.error(
                "kind",
                "a row whose places are auto is for intermediate stiffeners. Make its kind single, pair or blank. "
                "Bearing stiffeners are added wherever they are needed.",
            )
        ends = (
            sorted(row.position(name, extent) for name in ("x", "to"))
            if row.has("to")
            else (-math.inf, math.inf)
        )
        alone = row._replace(cells=row.cells | {"x": extent.start, "to": None, "spacing": None})
        like = framing.read_stiffeners([alone], extent)[0]
        return Adding(grid, like._replace(bt=None, tp=None) if names & {"bt", "tp"} else like, *ends)

    def _stiffening(self, grid: float | None) -> tuple[Stiffening, list[Stiffener]]:
        """Return what is to be designed about the transverse stiffeners, and a list of those that the user placed.

        The first says whether stiffeners are to be added, and which sizes and welds are to be chosen. In the list, a
        stiffener whose outstand or thickness says auto has both left blank. `grid` is the step between possible
        positions.
        """
        girder, opened, title = self.loaded.girder, self._opened, fields.STIFFENERS.title
        extent = Extent(girder.start, girder.end, self._system)
        block = standing_in(self._block, opened, self._system, unplaced=True)
        reader = Reader(block, self._system, True, self._request.reading.decimal)
        rows = reader.rows(fields.STIFFENERS) if self._request.stiffeners is None else []
        adding, flats, welds = None, dict[float, Partial](), set[float]()
        flat: Partial = (None, None)
        for row in rows:
            names = opened.row(title, row.records.row_numbers[row.at])
            bt, tp = (None if name in names else row.number(name) for name in ("bt", "tp"))
            if names & {"x", "spacing"}:
                if adding:
                    raise row.error(
                        "x", "only one row of Stiffeners may leave its places as auto. Clear the others."
                    )
                adding, flat = self._adding(row, names, extent, grid), (bt, tp)
                continue
            places = [one.x for one in framing.read_stiffeners([row], extent)] if names else []
            if names & {"bt", "tp"}:
                flats |= dict.fromkeys(places, (bt, tp))
            if WELD in names:
                welds.update(places)
        if not rows and self._request.stiffeners is None and self._has_open_plates:
            self._notes.append("No Stiffeners are listed, so they are designed too.")
            adding = Adding(grid)
        if not adding and self.loaded.propose:
            adding = Adding(grid)
        said = [girder.options, *(one.entries for one in girder.sections)]
        has_weld = any(one.get("stiffener_weld") for one in said)
        all_welds = not has_weld and (bool(adding) or "stiffener_weld" in opened.setup)
        given = self._written.described.stiffeners
        kept = [one._replace(bt=None, tp=None) if one.x in flats else one for one in given]
        return Stiffening(adding, flat, flats, frozenset(welds), all_welds), kept

    def rows(self, choice: Choice, stiffeners: Sequence[Stiffener]) -> Rows:
        """Return the girder's input tables as rows of cells, filled in with one design and these `stiffeners`.

        `choice` pairs each length of the girder with the plate sizes that were chosen for it.
        """
        header, *rows = self._written.sections
        columns, table = {WELD: len(header)} | self._columns, [list(header)]
        if columns[WELD] == len(header) and any(WELD in sizes for _, sizes in choice):
            table[0].append(f"{WELD} ({MM.label(self._system)})")
        for piece, sizes in choice:
            row: list[Entry] = [piece.start, piece.end, *rows[piece.row][2:], None][: len(table[0])]
            for name, value in sizes.items():
                row[columns[name]] = value
            table.append(row)
        (piece, sizes), described = choice[0], self._written.described
        flats = tuple(
            self._flat(one, piece.flat, sizes.get("hw") or piece.plates.hw) for one in described.flats
        )
        return self._written._replace(sections=table, described=replace(described, flats=flats)).rows(
            stiffeners
        )

    def _read(self, choice: Choice, stiffeners: Sequence[Stiffener]) -> Loaded:
        return load(Request(from_rows(self.rows(choice, stiffeners), "The designed block")))

    def _flat_rules(self) -> list[FlatRule]:
        """Return the pairs of level and outstand to try for the longitudinal stiffeners, as fractions of the web depth.

        The list is empty if no longitudinal stiffener has a cell that says auto.
        """
        names = {name for own in self._open_flats.values() for name in own}
        if not names:
            return []
        levels = _LEVELS if "y" in names else _LEVELS[:1]
        outstands = _OUTSTANDS if "bt" in names else _OUTSTANDS[:1]
        return [FlatRule(level, outstand) for level in levels for outstand in outstands]

    def brief(self, grid: float | None) -> Brief:
        """Return the design problem: the sizes to choose, the stock plates, the prices, and how to build a candidate.

        `grid` is the step between possible positions of added stiffeners, in metres or feet. None means the usual
        step.
        """
        setup, system, effects = self._setup, self._system, self.loaded.effects
        stiffening, given = self._stiffening(grid)

        def build(choice: Choice, stiffeners: Sequence[Stiffener] | None) -> tuple[Girder, Effects]:
            return self._read(choice, given if stiffeners is None else stiffeners)[:2]

        def forces(girder: Girder) -> Effects:
            return analyse(girder, effects.analysis.loading) if effects.analysis else effects

        return Brief(
            *build([(one, one.chosen(one.plates)) for one in self._pieces], None),
            self._pieces,
            stiffening,
            read_stock(setup, system),
            build,
            forces,
            read_price(setup, "stiffener price", system),
            read_price(setup, "splice price", system),
            setup.says_yes("flange changes"),
            self._flat_rules(),
        )

    def completed(self, choice: Choice, stiffeners: Sequence[Stiffener]) -> Loaded:
        """Return the designed girder, which has the plate sizes of `choice` and these `stiffeners`.

        The girder is read back from its completed input tables, and keeps the original input's notes and warnings.
        """
        own, found = self.loaded, self._read(choice, stiffeners)
        notes = found.effects.notes
        notes.warnings = list(dict.fromkeys([*self._warnings, *self._block.warnings(), *notes.warnings]))
        notes.not_read = own.effects.notes.not_read
        return found._replace(titles=own.titles, notes=[*own.notes, *self._notes])


def read(request: Request) -> Loaded | Briefing:
    """Return the girder that a request describes, or a `Briefing` (a design problem) if any size says auto."""
    source = request.source
    found = source if isinstance(source, Block) else find_block(source, request.reading)
    if isinstance(found, Block) and (opened := find_open(found)).place:
        return Briefing(request, found, opened)
    loaded = load(request, found)
    unused = (name for name in fields.DESIGNING if name in loaded.written.setup)
    loaded.notes.extend(f"The setting {name} is not used, since no size is auto." for name in unused)
    return loaded
