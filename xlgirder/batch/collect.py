"""Reading a folder of calc sheets, perhaps edited, back into a schedule.

The folder's summary records the latest schedule, and the calc sheets add only their edits. A folder with the
summaries of two runs is refused.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from xlgirder.batch.cell_map import Line
from xlgirder.batch.edits import edits_of, system_of
from xlgirder.batch.merge import Merge, unlisted_row
from xlgirder.batch.readback import Row, Sheet, read_book
from xlgirder.calc.entries import Entry
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.schedule.columns import TITLES, inputs
from xlgirder.tables.table import text_of

_BOOK = re.compile(r"(?!~\$|\.).*\.xls[xm]", re.IGNORECASE)
#: The summary's columns that are not part of a schedule.
_RESULTS = ("utilisation", "status", "not_checked", "calc sheet", "shown", "remarks")


@dataclass
class _Panel:
    """A panel of the latest schedule, with its rows from the summary and its calc sheet once that is found.

    `place` is the file and the worksheet where its calc sheet should be.
    """

    place: tuple[str, str | None]
    rows: list[Row]
    #: Whether its run wrote an `Origin` in each sheet.
    has_origin: bool
    sheet: Sheet | None = None

    @property
    def id(self) -> str:
        return text_of(self.rows[0].get("id"))

    @property
    def is_error(self) -> bool:
        return any(row.get("status") == "ERROR" for row in self.rows)


def _natural(path: Path) -> list[tuple[int, str]]:
    parts = re.split(r"([0-9]+)", path.name.casefold())
    return [(int(part), "") if n % 2 else (0, part) for n, part in enumerate(parts)]


def _made_for(sheet: Sheet) -> str:
    """Return the id of the panel that the sheet was made for, or "" if it does not record one."""
    return text_of(sheet.origin.row.get("id")) if sheet.origin else ""


def _is_retitled(sheet: Sheet) -> bool:
    """Return whether the id or element in a calc sheet's title block was changed, as on a copy made for a new panel."""
    made_from = sheet.origin.row if sheet.origin else {}
    shown = {name: text_of(sheet.row[name]) for name in ("id", "element") if name in sheet.row}
    return any(text != text_of(made_from.get(name)) for name, text in shown.items())


@dataclass
class Collection:
    """A schedule that is read back from a folder of calc sheets. Call `read`, and then `table`.

    `failures` has a message for each conflict, and for each sheet or cell that could not be read. `remarks` lists
    the edits that were found.
    """

    mapping: list[Line] = field(default_factory=list)
    #: The system of units of an office's forms that do not record their units.
    system: System | None = None
    rows: list[Row] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    #: The workbooks that hold calc sheets or a summary, and those that could not be read and so may hold them.
    sources: list[Path] = field(default_factory=list)

    def _read_books(self, books: list[Path]) -> tuple[list[_Panel], list[Sheet]]:
        panels: list[_Panel] = []
        sheets: list[Sheet] = []
        listed_in: dict[str, Path] = {}
        for path in sorted(books, key=_natural):
            try:
                book = read_book(path, self.mapping, self.system)
            except InputError as error:
                self.failures.append(f"{path} is left out: {error}")
                self.sources.append(path)
                continue
            sheets += book.sheets
            if not book.sheets and book.listed is None:
                self.remarks.append(f"{path} is left out: it has no cells named in_hw, in_tw and so on.")
            else:
                self.sources.append(path)
            for name, listed in (book.listed or {}).items():
                by_id: dict[str, list[Row]] = {}
                for row in listed:
                    by_id.setdefault(text_of(row.get("id")), []).append(row)
                for mark, rows in by_id.items():
                    if listed_in.setdefault(mark, path) != path:
                        raise InputError(
                            f"{listed_in[mark]} and {path.name} both list {mark}, so the folder holds two runs. "
                            "Move the older run's files away, or name the one workbook that --single made."
                        )
                    place = (path.name, name) if book.sheets or not name else (name, None)
                    panels.append(_Panel(place, rows, book.origin is not None))
        return panels, sheets

    def _pair(self, panels: list[_Panel], sheets: list[Sheet]) -> list[Sheet]:
        """Give each panel its calc sheet, found by its file name or else by the id that a renamed sheet records.

        Return the calc sheets that belong to no panel of the latest schedule.
        """
        by_place = {panel.place: panel for panel in panels}
        others = []
        for sheet in sheets:
            panel = by_place.get((sheet.path.name, sheet.title))
            if panel and _made_for(sheet) in ("", panel.id):
                panel.sheet = sheet
            else:
                others.append(sheet)
        waiting = {panel.id: panel for panel in panels if not panel.sheet and not panel.is_error}
        unlisted = []
        for sheet in others:
            is_certain = sheet.origin and not sheet.origin.is_repeated and not _is_retitled(sheet)
            if is_certain and _made_for(sheet) in waiting:
                waiting.pop(_made_for(sheet)).sheet = sheet
            else:
                unlisted.append(sheet)
        return unlisted

    def _add_listed(self, panel: _Panel, is_repeated: bool) -> None:
        sheet = panel.sheet
        if sheet is None:
            self.rows += panel.rows
            return
        if not sheet.system and any(system_of(row) == "US" for row in panel.rows):
            raise InputError(f"{sheet.path} does not record its units. Give --units US or --units SI.")
        merge = Merge(sheet, panel.rows, expects_origin=panel.has_origin, is_repeated=is_repeated)
        self.rows += merge.rows
        self.failures += [*sheet.faults, *merge.failures]
        self.remarks += merge.remarks

    def _leave_out(self, sheet: Sheet) -> None:
        """Tell the user that a calc sheet is left out because its panel is not in the latest schedule.

        The message goes in `remarks`, or in `failures` as a conflict if the sheet was edited.
        """
        text = f"{sheet.place} is left out: the latest schedule does not list it."
        if sheet.origin and (edits := edits_of(sheet, sheet.origin.row, "EN1993")[0]):
            self.failures.append(
                f"Conflict: {text} But its {', '.join(edits)} was edited. Add the panel again if it is needed."
            )
        else:
            self.remarks.append(text)

    def _add_unlisted(self, sheet: Sheet, taken: set[str], has_summary: bool) -> None:
        names = (
            text_of(sheet.row.get("id")),
            "" if _is_retitled(sheet) else _made_for(sheet),
            sheet.label[0],
            sheet.title,
            sheet.path.stem,
            sheet.title and f"{sheet.path.name} {sheet.title}",
        )
        name = next((name for name in names if name and name not in taken), sheet.path.name)
        row, faults = unlisted_row(sheet, name)
        taken.add(name)
        self.rows.append(row)
        self.failures += [*sheet.faults, *faults]
        if has_summary:
            self.remarks.append(
                f"{sheet.place} is not in the latest schedule, and is added as {name}. If it is left over from "
                "an earlier run, delete that row."
            )
        if row["case"]:
            self.remarks.append(f"{name} has only its case {row['case']}: no summary lists any others.")

    def read(self, source: Path) -> None:
        """Read the calc sheets and summary in the folder or workbook `source`, and merge the sheets' edits into `rows`.

        `rows` is the resulting schedule. Conflicts go in `failures`, and other messages in `remarks`. Raises
        InputError if no calc sheet is found.
        """
        if not source.exists():
            raise InputError(f"{source} does not exist. Check its name.")
        books = [p for p in source.iterdir() if _BOOK.fullmatch(p.name)] if source.is_dir() else [source]
        panels, sheets = self._read_books(books)
        if not sheets:
            hint = "For sheets that were filled with --map, give it here too."
            raise InputError(
                f"No calc sheet was found in {source}. {self.failures[0] if self.failures else hint}"
            )
        unlisted = self._pair(panels, sheets)
        counts = Counter(panel.id for panel in panels)
        in_error = dict.fromkeys(panel.id for panel in panels if panel.is_error)
        for panel in panels:
            if not panel.is_error:
                self._add_listed(panel, counts[panel.id] > 1)
        if in_error:
            self.failures.append(
                "These panels are left out, as each was an ERROR in the latest run: "
                f"{', '.join(in_error)}. Copy the corrected rows from "
                "your schedule."
            )
        if lost := [panel.id for panel in panels if not panel.sheet and not panel.is_error]:
            self.remarks.append(
                f"These panels have no calc sheet, so they are taken from the summary: {', '.join(lost)}."
            )
        taken = {panel.id for panel in panels}
        listed = set(taken)
        for sheet in unlisted:
            is_deleted = bool(_made_for(sheet)) and _made_for(sheet) not in listed and not _is_retitled(sheet)
            if {_made_for(sheet), sheet.row.get("id"), sheet.label[0], sheet.path.stem} & in_error.keys():
                self.failures.append(f"{sheet.path} is left out: its panel was an ERROR in a later run.")
            elif panels and (is_deleted or (sheet.is_untouched and not sheet.title)):
                self._leave_out(sheet)
            else:
                self._add_unlisted(sheet, taken, bool(panels))

    def table(self) -> list[list[Entry]]:
        """Return the collected schedule as a header followed by its rows, without any empty columns."""
        rows = [row | {"element": None} if row.get("element") == row.get("id") else row for row in self.rows]
        others = dict.fromkeys(name for row in rows for name in row if name not in (*_RESULTS, *TITLES))
        names = dict.fromkeys(("id", "case", "method", "units", *inputs(), *others, *TITLES))
        header = [name for name in names if any(row.get(name) not in (None, "") for row in rows)]
        if rows and all(row["units"] == "SI" for row in rows):
            header.remove("units")
        return [[*header], *([row.get(name) for name in header] for row in rows)]
