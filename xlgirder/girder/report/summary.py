"""The summary of a job of many girders: each one's verdict and mass, and the tonnage of them all."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import quote

from xlgirder.calc.units import System
from xlgirder.girder.report.told import aligned
from xlgirder.sheets import style
from xlgirder.sheets.book import to_bytes
from xlgirder.sheets.calc_sheet.verdict import INCOMPLETE
from xlgirder.sheets.report import Report, Table

ERROR, POUND = "ERROR", 0.45359237
_WIDTHS = (18, 9, 11, 10, 32, 56)


class Entry(NamedTuple):
    """One girder's row in the summary of many girders."""

    name: str
    source: str
    status: str
    utilisation: float | None = None
    governs: str = ""
    #: In kg, whatever its own `system` of units.
    mass: float | None = None
    system: System | None = None
    #: What was not checked and its warnings, or the reason for its error.
    remarks: str = ""
    #: The name of its workbook, if that was written.
    package: str = ""
    #: The method that checked it, as a last line names it.
    method: str = ""


def _ton(entries: Sequence[Entry]) -> tuple[System, str, float]:
    """Return the units for a summary of girders: "SI" or "US", the name of its ton, and that ton in kg.

    The summary is in US units only if every girder is.
    """
    if {one.system for one in entries if one.system} == {"US"}:
        return "US", "short tons", 2000 * POUND
    return "SI", "t", 1000.0


def _tally(entries: Sequence[Entry]) -> str:
    counts, (_, unit, ton) = Counter(one.status for one in entries), _ton(entries)
    verdicts = ", ".join(f"{count} {status}" for status, count in sorted(counts.items(), reverse=True))
    mass = f"Their steel has a mass of {sum(one.mass or 0 for one in entries) / ton:,.2f} {unit}"
    if counts[ERROR]:
        mass += ", without those that have an error"
    tally = f"{len(entries)} girders: {verdicts}. {mass}."
    if methods := dict.fromkeys(one.method for one in entries if one.method):
        tally += f" Checked by {' and '.join(methods)}."
    if incomplete := [one.name for one in entries if one.remarks.startswith(INCOMPLETE)]:
        tally += f" The PASS is incomplete for {', '.join(incomplete)}."
    return tally


def lines(entries: Sequence[Entry]) -> list[str]:
    """Return the summary of many girders as lines of text. The last line totals their verdicts and their mass."""
    _, unit, ton = _ton(entries)
    rows = [["Girder", "Status", "Utilisation", f"Mass ({unit})", "Governed by"]]
    for one in entries:
        numbers = ["-", "-"] if one.mass is None else [f"{one.utilisation:.3f}", f"{one.mass / ton:,.2f}"]
        rows.append([one.name, one.status, *numbers, one.governs])
    remarks = (f"{one.name}: {one.remarks}" for one in entries if one.status != ERROR)
    return [*aligned(rows, (0, 1, 4)), "", *remarks, _tally(entries)]


def workbook(entries: Sequence[Entry], remarks: Sequence[str]) -> bytes:
    """Return the summary of many girders as an .xlsx file, with a link to the result workbook of each."""
    system, unit, ton = _ton(entries)
    report, formats = Report(system), {1: "General", 2: "0.000", 3: "#,##0.00"}
    table = Table(report, "Summary", _WIDTHS, landscape=True)
    table.paragraph("Girders", style.TITLE)
    table.paragraph(_tally(entries), style.BOLD)
    for text in remarks:
        table.paragraph(text, style.ALERT)
    table.header(["Girder", "Status", "Utilisation", f"Mass ({unit})", "Governed by", "Remarks"], formats, 2)
    table.sheet.print_title_rows, first = f"{table.row}:{table.row}", table.row + 1
    for one in entries:
        said, mass = f"From {one.source}. {one.remarks}", None if one.mass is None else one.mass / ton
        texts = zip((one.name, one.governs, said), (_WIDTHS[0], *_WIDTHS[4:]), strict=True)
        count = min(max(style.lines(text, width) for text, width in texts), 28)
        cells = table.add([one.name, one.status, one.utilisation, mass, one.governs, said], formats, count)
        cells[1].font, cells[5].font = style.BOLD, style.QUIET
        if one.package:
            cells[0].hyperlink, cells[0].font = quote(one.package), style.LINK
    style.colour_status(table.sheet, f"B{first}:B{table.row}", f'ISNUMBER(FIND("{INCOMPLETE}",F{first}))')
    for cell in table.add(["Total", "", "", sum(one.mass or 0 for one in entries) / ton, "", ""], formats):
        cell.font = style.BOLD
    return to_bytes(report.book)
