"""Putting many calc sheets in one workbook, after its other sheets."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from openpyxl import Workbook

from xlgirder.calc import Method
from xlgirder.calc.entries import Entries
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.sheets.book import to_bytes
from xlgirder.sheets.calc_sheet.focus import Within
from xlgirder.sheets.calc_sheet.layout import Layout
from xlgirder.xlsx import Address, Filler
from xlgirder.xlsx.copies import Copies
from xlgirder.xlsx.package import Package
from xlgirder.xlsx.worksheet import attributes, element


def without_calc_sheets(data: bytes) -> bytes:
    """Return a copy of a workbook for printing, in which every calc sheet is hidden and has no print area."""
    package = Package(data)
    titles = {name.sheet for name in package.names() if name.name == "xlgirder_method"}
    numbers = {str(at) for at, sheet in enumerate(package.sheets) if sheet.name in titles}

    def hidden(found: re.Match[str]) -> str:
        stated = attributes(found["attributes"])
        if stated["name"] not in titles or "state" in stated:
            return found[0]
        return found[0].replace("<sheet ", '<sheet state="hidden" ', 1)

    def unprinted(found: re.Match[str]) -> str:
        stated = attributes(found["attributes"])
        return (
            "" if stated["name"] == "_xlnm.Print_Area" and stated.get("localSheetId") in numbers else found[0]
        )

    xml = element("sheet").sub(hidden, package.text(package.workbook_part))
    return package.patched({package.workbook_part: element("definedName").sub(unprinted, xml)})


class Sheet(NamedTuple):
    """A filled calc sheet that is ready for `Binder.add`.

    `model` is the title of the blank sheet that it copies, `parts` its XML by file name, and `pictures` its PNGs by
    index.
    """

    model: str
    parts: Mapping[str, bytes]
    pictures: Mapping[int, bytes]


class Binder:
    """A workbook of many calc sheets, under construction.

    Lay out the workbook's other sheets first. Then call `close`, fill calc sheets with `sheets`, `add` each of them,
    and call `finish`.
    """

    def __init__(
        self,
        book: Workbook,
        kinds: Iterable[tuple[Method, System]],
        within: Mapping[Method, Within] | None = None,
        entries: Entries | None = None,
    ) -> None:
        """Lay out in `book` a blank calc sheet for each method and system of units in `kinds`, to copy for each panel.

        `entries` may give the inputs of all the panels. If no panel has an optional part, such as longitudinal
        stiffeners, the sheets then have no cells for those parts. `within` describes the girder's workbook that holds
        each method's sheets, if there is one.
        """
        self._book = book
        self._models = {
            kind: book.create_sheet(f"xlgirder_model_{number}") for number, kind in enumerate(kinds)
        }
        self._methods = {
            method: method if entries is None else method.leanest_for(entries) for method, _ in self._models
        }
        self._layouts = {
            kind: Layout(
                sheet, self._methods[kind[0]], kind[1], own_names=True, within=(within or {}).get(kind[0])
            )
            for kind, sheet in self._models.items()
        }

    def cells(self, method: Method, system: System) -> dict[str, str]:
        """Return a dict from each defined name on this method's calc sheets, such as out_status, to its cell."""
        names = self._models[method, system].defined_names
        return {name: str(defined.attr_text).partition("!")[2] for name, defined in names.items()}

    def close(self, values: Mapping[Address, object], cached: Mapping[Address, object]) -> None:
        """End the laying out of the workbook's sheets that are not calc sheets, so that calc sheets can be added.

        `values` are constants to write in those sheets, and `cached` the results to store with their formulas, both by
        (sheet, cell).
        """
        titles = [sheet.title for sheet in self._models.values()]
        for title in titles:
            self._book.move_sheet(title, len(self._book.worksheets) - 1)
        data = to_bytes(self._book, for_copying=True)
        self._fillers = {
            kind: Filler(data, layout.values, layout.cached, [self._models[kind].title])
            for kind, layout in self._layouts.items()
        }
        self._copies = Copies(data, titles)
        others = [title for title in self._book.sheetnames if title not in titles]
        self._others = Filler(data, list(values), list(cached), others).filled(
            list(values.values()), list(cached.values())
        )

    def sheets(
        self, method: Method, system: System, entries: Entries, titles: Sequence[Mapping[str, Any]]
    ) -> Iterator[tuple[int, Sheet]]:
        """Yield the index and the filled calc sheet of each panel. Raises InputError if any panel has no result.

        A panel's `titles` hold its title block and remarks. Under the key `PREMISES` they may also hold the steel
        grades and the other load cases that its verdict assumes.
        """
        kind = method, system
        left_out = method.inputs.keys() - self._methods[method].inputs.keys()
        run = self._layouts[kind].plan.run({x: entries[x] for x in entries if x not in left_out}, system)
        if run.errors:
            at, reason = next(iter(run.errors.items()))
            raise InputError(f"{titles[at]['element']}: {reason}")
        for at, (values, cached, pictures) in self._layouts[kind].contents(run, titles):
            yield at, Sheet(self._models[kind].title, self._fillers[kind].filled(values, cached), pictures)

    def add(self, title: str, sheet: Sheet, *, hidden: bool = False) -> None:
        """Add a calc sheet under this title. A `hidden` sheet stays in the workbook, but is not printed."""
        self._copies.add(sheet.model, title, sheet.parts, sheet.pictures, hidden=hidden)

    def finish(self) -> bytes:
        """Return the finished workbook as the bytes of an .xlsx file."""
        return self._copies.finish(self._others)
