"""Making copies of a workbook in which some cells are filled and everything else is unchanged."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from datetime import datetime
from functools import cached_property, partial
from itertools import groupby
from typing import Any

from xlgirder.errors import InputError
from xlgirder.xlsx.archive import Member, member, pack
from xlgirder.xlsx.cells import Address, Position, parse_area, parse_reference
from xlgirder.xlsx.drawings import Source, chart_pieces, shape_pieces
from xlgirder.xlsx.package import Package
from xlgirder.xlsx.reader import Cell, Reader
from xlgirder.xlsx.worksheet import BREAKS, Piece, Slot, Worksheet, element, whole_row

_NOTHING = object()
_MOST_POINTS = 100_000
_A_FORMULA = re.compile(r"<(?:\w+:)?f[\s/>]")
# The elements that the schema puts after calcPr.
_AFTER_CALCULATION = re.compile(
    r"<(?:\w+:)?(?:oleSize|customWorkbookViews|pivotCaches|smartTagPr|smartTagTypes|webPublishing"
    r"|fileRecoveryPr|webPublishObjects|extLst)\b|</(?:\w+:)?workbook\s*>"
)


def _with_flag(xml: str, tag: str, flag: str) -> str:
    def raised(found: re.Match[str]) -> str:
        if re.search(rf"""\s{flag}=["'](1|true)["']""", found[2]):
            return found[0]
        return f'{found[1]} {flag}="1"' + re.sub(rf"""\s{flag}\s*=\s*["']\w*["']""", "", found[2])

    return re.sub(rf"(<(?:\w+:)?{tag})\b([^>]*>)", raised, xml, count=1)


def recalculating(workbook: str) -> str:
    """Return a workbook's main XML part with the flag that makes Excel recalculate everything on opening."""
    if not element("calcPr").search(workbook):
        root, place = re.search(r"<((?:\w+:)?)workbook\b", workbook), _AFTER_CALCULATION.search(workbook)
        if root and place:
            workbook = f"{workbook[: place.start()]}<{root[1]}calcPr/>{workbook[place.start() :]}"
    return _with_flag(workbook, "calcPr", "fullCalcOnLoad")


class _Plan:
    """Works out which XML files of a template workbook must change when chosen cells are filled.

    `changes` maps each such file's name to its fixed text and the gaps to fill. They include sheets and charts.
    """

    def __init__(
        self, package: Package, values: Sequence[Address], cached: Sequence[Address], only: Collection[str]
    ) -> None:
        self.package = package
        self._own = [sheet for sheet in package.sheets if not only or sheet.name in only]
        self.changes: dict[str, Iterable[Piece]] = {}
        self.dropped: str | None = None
        self._reader = Reader(package)
        self._constants: dict[str, dict[Position, Cell]] = {}
        self._sheets: dict[str, Worksheet] = {}
        self._rows: dict[str, dict[int, int]] = {sheet.name: {} for sheet in package.sheets}
        self._values, self._cached = self._slots(values, 0), self._slots(cached, len(values))
        for name, part, _ in self._own:
            xml = package.text(part)
            if self._values[name] or self._cached[name] or _A_FORMULA.search(xml):
                sheet = self._sheets[name] = Worksheet(name, xml)
                if sheet.calculated or self._values[name] or self._cached[name]:
                    self.changes[part] = list(
                        sheet.pieces(self._values[name], self._cached[name], self._rows[name])
                    )
        self._plan_drawings()
        self.changes[package.workbook_part] = [recalculating(package.text(package.workbook_part))]
        for part in package.parts_of_type("pivotCacheDefinition+xml"):
            if "worksheetSource" in (xml := package.text(part)):
                self.changes[part] = [_with_flag(xml, "pivotCacheDefinition", "refreshOnLoad")]
        if any(sheet.lost_a_formula for sheet in self._sheets.values()):
            self._drop_calculation_chain()

    def _slots(self, addresses: Sequence[Address], first: int) -> dict[str, dict[Position, int]]:
        slots: dict[str, dict[Position, int]] = {sheet.name: {} for sheet in self.package.sheets}
        for index, (sheet, cell) in enumerate(addresses, first):
            row = 0 if cell == BREAKS else whole_row(cell)
            if row is not None:
                self._rows[self.package.sheet(sheet).name][row] = index
                continue
            area = parse_area(cell)
            if not area:
                raise InputError(f"'{cell}' on sheet '{sheet}' is not a cell. Write it like B7.")
            slots[self.package.sheet(sheet).name][area.top, area.left] = index
        return slots

    def _plan_drawings(self) -> None:
        package = self.package
        others = (
            package.related("drawing", sheet.part) for sheet in package.sheets if sheet not in self._own
        )
        left = {chart for drawing in others if drawing for _, _, chart in package.links(drawing)}
        for part in package.parts_of_type("drawingml.chart+xml") + package.parts_of_type("chartex+xml"):
            if part not in left:
                self.changes[part] = chart_pieces(package.text(part), partial(self._source, ""))
        for sheet in self._own:
            if drawing := package.related("drawing", sheet.part):
                self.changes[drawing] = shape_pieces(package.text(drawing), partial(self._source, sheet.name))

    def _drop_calculation_chain(self) -> None:
        """Remove the workbook's calculation chain.

        Excel rejects one that lists a cell with no formula, and rebuilds a missing one.
        """
        self.dropped = self.package.related("calcChain")
        links = self.package.links_part(self.package.workbook_part)
        if self.dropped and links:
            for part, tag in ((links, "Relationship"), ("[Content_Types].xml", "Override")):
                xml = element(tag).sub(lambda m: "" if "calcChain" in m[0] else m[0], self.package.text(part))
                self.changes[part] = [xml]

    def _constant(self, name: str, position: Position) -> Cell:
        if name in self._sheets and not self._sheets[name].has(position):
            return None
        if name not in self._constants:
            self._constants[name] = self._reader.cells(self.package.sheet(name))
        return self._constants[name].get(position)

    def _source(self, home: str, reference: str) -> Source:
        if re.match(r"'?\[[1-9]", reference):  # Another workbook.
            return Source(False, None)
        area = parse_area(reference)
        name, area = (home, area) if area else parse_reference(reference) or ("", None)
        if not area or name not in self._values:
            return Source(True, None)
        if (area.bottom - area.top + 1) * (area.right - area.left + 1) > _MOST_POINTS:
            return Source(True, None)
        positions = area.positions()
        slots = {**self._cached[name], **self._values[name]}
        if name in self._sheets and any(
            p in self._sheets[name].calculated and p not in slots for p in positions
        ):
            return Source(True, None)
        cells = [(slots[p], None) if p in slots else (None, self._constant(name, p)) for p in positions]
        changes = any(index is not None for index, _ in cells)
        if any(index is None and isinstance(constant, datetime) for index, constant in cells):
            return Source(changes, None)
        return Source(changes, lambda values: [fixed if i is None else values[i] for i, fixed in cells])


class _Part:
    """One XML file of a workbook, as fixed bytes and the gaps between them that each copy fills."""

    def __init__(self, pieces: Iterable[Piece]) -> None:
        self._chunks: list[bytes] = []
        self._slots: list[tuple[int, int, Callable[[Any], bytes]]] = []
        self._others: list[tuple[int, Callable[[Sequence[Any]], str]]] = []
        for fixed, run in groupby(pieces, lambda piece: isinstance(piece, str)):
            for piece in ["".join(map(str, run))] if fixed else run:
                if isinstance(piece, Slot):
                    self._slots.append((len(self._chunks), *piece))
                elif not isinstance(piece, str):
                    self._others.append((len(self._chunks), piece))
                self._chunks.append(piece.encode() if isinstance(piece, str) else b"")
        self._last: tuple[Sequence[object], list[bytes]] = (), self._chunks
        self.varies = bool(self._slots or self._others)

    def write(self, values: Sequence[object]) -> bytes:
        """Return this XML file's bytes for one filled copy of the workbook, with `values` written in its gaps.

        Values that are the same as in the previous copy are not encoded again.
        """
        before, chunks = self._last
        before, chunks = before or [_NOTHING] * len(values), chunks.copy()
        for at, place, write in self._slots:
            value, old = values[place], before[place]
            if value is not old and (value != old or type(value) is not type(old)):
                chunks[at] = write(value)
        for at, piece in self._others:
            chunks[at] = piece(values).encode()
        self._last = values, chunks
        return b"".join(chunks)


class Filler:
    """Makes many filled copies of one template workbook, whose bytes are `data`.

    The cells at the addresses `values` are overwritten and keep their style. A text is never taken for a formula.
    The cells at `cached` keep their formulas and get stored results. Every other formula loses its stored result,
    and the workbook recalculates when it is opened. XML parts that none of this affects are copied byte for byte.
    """

    def __init__(
        self,
        data: bytes,
        values: Sequence[Address],
        cached: Sequence[Address] = (),
        only: Collection[str] = (),
    ) -> None:
        """Prepare the template workbook `data`, to be filled at the cells `values` and given results at `cached`.

        With `only`, just the sheets with those titles and their charts are prepared. `filled` can then give their XML,
        but `render` must not be used for a whole workbook.
        """
        package = Package(data)
        plan = _Plan(package, values, cached, only)
        self._counts = len(values), len(cached)
        self._order = [part for part in package.parts if part != plan.dropped]
        changed = {part: _Part(plan.changes[part]) for part in self._order if part in plan.changes}
        self._filled = {name: part for name, part in changed.items() if part.varies}
        self._package, self._changed = package, changed

    @cached_property
    def _fixed(self) -> dict[str, Member]:
        changed, read = self._changed, self._package.read
        return {
            name: member(name, changed[name].write(()) if name in changed else read(name))
            for name in self._order
            if name not in self._filled
        }

    def filled(self, values: Sequence[object], cached: Sequence[object] = ()) -> dict[str, bytes]:
        """Fill the template once, and return a dict from file name to XML for the files that differ between copies.

        `values` and `cached` are the cells' values and the formulas' results, in the order of the template's addresses.
        """
        if (len(values), len(cached)) != self._counts:
            raise ValueError(
                f"The template takes {self._counts} cell values and formula results, "
                f"but was given {len(values), len(cached)}."
            )
        given = [*values, *cached]
        return {name: part.write(given) for name, part in self._filled.items()}

    def render(
        self,
        values: Sequence[object],
        cached: Sequence[object] = (),
        parts: Mapping[str, bytes] | None = None,
    ) -> bytes:
        """Return the bytes of one filled copy of the template workbook.

        `values` and `cached` are the cells' values and the formulas' results, in the order of the template's addresses.
        Each is None, a number, a boolean, a text, an `ErrorValue` or a `Formula`. NaN and infinity become #NUM!.
        `parts` replaces whole files within the workbook's zip, such as xl/media/image1.png.
        """
        if parts and (unknown := set(parts).difference(self._order)):
            raise ValueError(f"The template workbook's zip has no file {sorted(unknown)} to replace.")
        members = dict(self._fixed)
        for part, data in {**self.filled(values, cached), **(parts or {})}.items():
            members[part] = member(part, data, level=1)
        return pack(members[part] for part in self._order)
