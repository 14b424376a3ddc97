"""The result workbook of a girder: its first page, its sheets Loads and Places, and the order of all its sheets."""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter

from xlgirder.calc import KN, KNM
from xlgirder.calc.checks import NOT_CHECKED
from xlgirder.calc.entries import Entry
from xlgirder.girder.assessment import Assessment, wanted
from xlgirder.girder.checks.workings import Finding, Place, columns
from xlgirder.girder.effects import Analysis
from xlgirder.girder.report import listings, told
from xlgirder.girder.report.basis import add_basis
from xlgirder.girder.report.calc_sheets import FRONT, MOST_SHEETS, CalcSheet, bind, calc_sheets, kinds
from xlgirder.girder.report.classes import section_classes
from xlgirder.girder.report.curves import add_charts
from xlgirder.girder.report.design import Designed, add_design
from xlgirder.girder.report.elevation import elevation
from xlgirder.girder.report.resistances import Resistance
from xlgirder.girder.report.rules import digest
from xlgirder.girder.report.working import Block, blocks
from xlgirder.girder.report.working_sheet import WORKING, add_working
from xlgirder.methods.codes.rules import by_code
from xlgirder.schedule.panels import Schedule
from xlgirder.sheets import metrics, style
from xlgirder.sheets.binder import Binder
from xlgirder.sheets.book import Png
from xlgirder.sheets.calc_sheet.checks import IDLE
from xlgirder.sheets.calc_sheet.numbers import format_for
from xlgirder.sheets.calc_sheet.verdict import TITLE_FIELDS
from xlgirder.sheets.quick import merge
from xlgirder.sheets.report import Content, Formula, Report, Table
from xlgirder.tables.table import collector_paused

_CHECK_WIDTHS = (27, 11, 11, 11, 11, 6, 10, 9, 26)
_CHECK_FORMATS = {1: "General", 2: "General", 3: "0.0##", 4: "0.0##", 5: "General", 6: "0.000", 7: "General"}
_PLACE_WIDTHS = (6, 8, 8, 13, 12, 9, 8, 10, 12, 34)
_DIAGRAM_WIDTHS = (56, 56)
_PLACE_FORMATS = {
    1: "0.00#",
    2: "0.00#",
    3: "General",
    4: "0.0",
    5: "0.0",
    6: "0.0",
    7: "0.000",
    8: "General",
}
#: How many of those columns each column of the plates takes, by the number of the plates' columns.
_PLATE_SPANS = {6: (1, 2, 2, 2, 1, 1), 7: (1, 1, 1, 1, 1, 3, 1)}
#: The least number of columns on the sheet of loads.
_LOAD_COLUMNS = 12
#: The width of the elevation on the sheet, in pixels.
_PIXELS = 840
_HEADING = ("project", "element", "revision")
_EDITED = "A calc sheet has been edited, and the other results have not been updated. Check the girder again."
_HIDDEN = (
    "The package to print ends with the sheet Basis. The sheets after it are live calc sheets of the places that "
    "govern. Those of the other places, and the sheet All checks, are hidden: right-click a tab and choose Unhide."
)
_SET_IN = Alignment(horizontal="left", vertical="center", wrap_text=True, indent=1)
_PLACES_NOTE = (
    "A panel's V_Ed and M_Ed are its greatest, and need not act together. V_Rd is the shear resistance at the "
    "section where V_Ed acts, reduced for the moment at that section. F_Ed is a reaction or a load."
)
_INCOMPLETE, _TOGETHER = "(incomplete)", "Interaction"


class Context(NamedTuple):
    """What a girder's workbook prints besides the checks: its title block, and notes on the input and the design."""

    #: The name of the file that was read.
    source: str
    titles: Mapping[str, str]
    #: The code's factors and the stiffeners, then what is still needed.
    layout: Sequence[str]
    advice: Sequence[str]
    schedules: Sequence[Schedule]
    notes: Sequence[str]
    design: Designed | None = None


def _head_checks(table: Table, unit: str, place: str = "Place") -> None:
    names = "Check", place, f"x ({unit})", "Demand", "Resistance", "Unit", "Utilisation", "Status", "Clause"
    table.header(names, _CHECK_FORMATS, style.lines(place, _CHECK_WIDTHS[1]))


def _list_checks(table: Table, unit: str, findings: Sequence[Finding]) -> None:
    """Fill the sheet All checks, with a row for every check at every place that can be sorted and filtered.

    The rows have no styles, so that thousands of them are quick to write.
    """
    _head_checks(table, unit)
    for place, check, *_ in findings:
        demand, resistance, U = (
            None if math.isnan(x) else x for x in (check.demand, check.resistance, check.utilisation)
        )
        source = check.reason if check.status == NOT_CHECKED else check.clause
        table.sheet.append(
            [check.name, place.name, place.where, demand, resistance, check.unit, U, check.status, source]
        )
    table.sheet.auto_filter.ref = f"A{table.row}:I{table.row + len(findings)}"
    style.colour_status(table.sheet, f"H{table.row}:H{table.row + len(findings)}")


def _left_out_at(result: Assessment, finding: Finding) -> tuple[str, str]:
    """Return the place and the position to print for a check that was not done: "3 places" if there are several."""
    alike = (one for one in result.findings if one.check.name == finding.check.name)
    places = {one.place for one in alike if one.check.status == NOT_CHECKED}
    return (f"{len(places)} places", "") if len(places) > 1 else (finding.place.name, finding.place.where)


def _add_checks(
    table: Table, result: Assessment, printed: Sequence[Block], starts: Mapping[str, int]
) -> None:
    """Add the table of checks to the workbook's first page, with each check at its worst place.

    Each row links to the block of calculation that derives it on the sheet Working. `printed` holds those blocks, and
    `starts` is a dict from each block's name to its first row. The checks of strength come first, then the limits on
    sizes, and then the checks that were not done.
    """
    _head_checks(table, result.girder.unit, "Place, and working")
    first = table.row + 1
    done = sorted(((one, block.name) for block in printed for one in block.findings), key=lambda x: x[0].rule)
    left_out = [(one, "") for one in result.governing if one.check.status == NOT_CHECKED]
    first_rule = next((one for one, _ in done if one.rule), None)
    for finding, working in (*done, *left_out):
        check, place = finding.check, finding.place
        if finding is first_rule:
            table.paragraph(
                "The checks below must pass too, but they set the greatest utilisation only if they fail.",
                style.QUIET,
            )
        left = check.status == NOT_CHECKED
        last = wanted(finding)[1:-1] if left else check.clause
        lines = max(
            style.lines(check.name, _CHECK_WIDTHS[0]),
            style.lines(last, _CHECK_WIDTHS[-1] - 1),
            2 if left else 1,
        )
        name, where = f"{place.name}, {working}", place.where
        if left:
            name, where = _left_out_at(result, finding)
        numbers: Sequence[Content] = check.demand, check.resistance, check.unit, check.utilisation
        # An interaction has no demand of its own, and is its ratio against 1.
        is_interaction = numbers == (check.utilisation, 1, "", check.utilisation)
        if is_interaction:
            numbers = (
                (_TOGETHER, None, None, check.utilisation) if check.utilisation else (IDLE, None, None, None)
            )
        row = table.add([check.name, name, where, *numbers, check.status, last], _CHECK_FORMATS, lines)
        row[7].font, row[8].font = style.BOLD, style.BODY if left else style.QUIET
        row[8].alignment = _SET_IN
        if left:
            row[8].value = style.with_subscripts(last, style.BODY)
        if is_interaction:
            merge(table.sheet, f"D{table.row}:F{table.row}")
        for cell in row[3:5]:
            cell.number_format = format_for(cell.value if isinstance(cell.value, float | int) else 0)
        if working:
            table.link(row[1], WORKING, starts[working])
    style.colour_status(table.sheet, f"H{first}:H{max(first, table.row)}")


def _add_places(
    table: Table, result: Assessment, resistances: Sequence[Resistance], sheets: Sequence[CalcSheet]
) -> None:
    """Fill the sheet Places with the forces, utilisation and status of each place that was checked, one to a row.

    A place is a panel, a length between lateral restraints, a support, a concentrated load or a span.
    """
    girder, own = result.girder, {sheet.title: sheet for sheet in sheets}
    x, V, M = girder.unit, KN.label(girder.system), KNM.label(girder.system)
    names = "Place", f"From ({x})", f"To ({x})", "Kind", f"V_Ed or F_Ed ({V})", f"M_Ed ({M})", f"V_Rd ({V})"
    table.header([*names, "Utilisation", "Status", "Governed by"], _PLACE_FORMATS, 2)
    for cell in table.sheet[table.row][4:7]:
        cell.value = style.with_subscripts(str(cell.value), style.BOLD)
    table.sheet.print_title_rows = f"{table.row}:{table.row}"
    first = table.row + 1
    points = zip(result.layout.points, result.effects.forces, strict=True)
    loads: dict[Place, Sequence[Entry]] = {place: (force.F, None, None) for place, force in points}
    for place, shear, moment, resistance in zip(
        result.layout.panels, *told.peaks(result), resistances, strict=True
    ):
        loads[place] = shear, moment, resistance.V
    for place in result.places:
        worst, status = told.place_status(result, place)
        numbers = loads.get(place, (None, None, None))
        if place.kind == "length" and worst and worst.worked:
            numbers = None, worst.worked.working.entries.get("M_Ed"), None
        used, mode = worst.check.utilisation if worst else None, told.mode(worst)
        if status == "PASS" and any(map(result.lacks_input, result.by_place[place])):
            mode = f"{mode} {_INCOMPLETE}"
        values = place.name, place.start, place.end, place.detail or place.kind, *numbers, used, status, mode
        lines = max(
            metrics.lines(mode, _PLACE_WIDTHS[-1] - 1, marked=False), 2 if status == NOT_CHECKED else 1
        )
        row = table.add(values, _PLACE_FORMATS, lines)
        row[8].font, row[9].alignment = style.BOLD, _SET_IN
        if place.name in own and own[place.name].shown:
            table.link(row[0], place.name)
    style.colour_status(table.sheet, f"I{first}:I{table.row}", f'ISNUMBER(FIND("{_INCOMPLETE}",J{first}))')
    table.paragraph(_PLACES_NOTE, style.QUIET, marked=True)
    table.paragraph(told.not_checked(result), style.QUIET)
    warnings = tuple(text for one in result.worked for text in one.warnings)
    for text in told.place_notes(result, resistances):
        table.paragraph(text, style.ALERT if text.endswith(warnings) else style.BODY)


def _add_live(
    table: Table, binder: Binder, result: Assessment, sheets: Sequence[CalcSheet]
) -> tuple[Formula, Formula]:
    """Fill a hidden sheet with formulas that read each calc sheet's result, and notice if an edit has changed it.

    Return two formulas for the first page. One is the verdict, which after such an edit turns from PASS to WITHDRAWN,
    FAIL or ERROR. The other is a message that tells the user to check the girder again.
    """
    table.header(["Calc sheet", "Utilisation", "Status", "Edited"], {})
    for title, worked, *_ in sheets:
        cells = binder.cells(worked.working.method, result.girder.system)
        used, status = (f"'{title}'!{cells[name]}" for name in ("out_utilisation", "out_status"))
        same = f"IF(IFERROR(ABS({used}-{worked.utilisation!r})<0.000001,FALSE),0,1)"
        table.add(
            [title, Formula(used, worked.utilisation), Formula(status, worked.status), Formula(same, 0)], {}
        )
    statuses, edits = (table.column(at, range(2, table.row + 1)) for at in (2, 3))
    verdict = '"FAIL"' if result.status == "FAIL" else f'IF(SUM({edits})>0,"WITHDRAWN","{result.status}")'
    for status in ("FAIL", "ERROR"):
        verdict = f'IF(COUNTIF({statuses},"{status}")>0,"{status}",{verdict})'
    return Formula(verdict, result.status), Formula(f'IF(SUM({edits})>0,"{_EDITED}","")', "")


def _add_front(table: Table, result: Assessment, context: Context, verdict: Formula, edited: Formula) -> None:
    """Add the top of the first page: the titles, the verdict, what was not checked, the warnings and the elevation."""
    girder, titles = result.girder, context.titles
    table.paragraph(f"Plate girder: {girder.method.title}", style.TITLE)
    fields = [f"{label}: {titles[name]}" for name, label in TITLE_FIELDS.items() if titles[name]]
    table.paragraph("    ".join([*fields, f"From {context.source}"]))
    table.skip(38)
    for first, last, value, font in (
        (1, 1, verdict, style.VERDICT),
        (2, 6, told.governs(result), style.BOLD),
        (7, 9, edited, style.ALERT),
    ):
        if first < last:
            table.sheet.merge_cells(None, table.row, first, table.row, last)
        table.put(first, value, font, style.CENTRE)
    style.colour_status(table.sheet, f"A{table.row}", "TRUE" if told.incomplete(result) else "")
    table.paragraph(f"{told.incomplete(result)} {told.not_checked(result)}".strip(), style.BOLD)
    for text in (*result.warnings, *told.warned(result)):
        table.paragraph(text, style.ALERT)
    picture, shape = elevation(result)
    height = round(_PIXELS * shape)
    table.sheet.add_image(Png(picture, _PIXELS, height), f"A{table.row + 1}")
    # A row is at most 409 points high.
    for _ in range(2):
        table.skip(height * 0.75 / 2 + 2)


def _add_listing(
    table: Table, listing: listings.Listing, spans: Sequence[int], centred: bool = False
) -> None:
    """Add a small table and its note to a sheet.

    `spans` gives, for each column of the table, the number of worksheet columns that are merged to hold it. If
    `centred`, every column but the first is centred.
    """
    firsts = list(accumulate(spans, initial=0))
    formats = dict.fromkeys(firsts[1:], "General") if centred else {}
    widths = [sum(table.widths[first:last]) for first, last in pairwise(firsts)]
    for texts in (listing.header, *listing.rows):
        cells = [""] * len(table.widths)
        for first, text in zip(firsts, texts, strict=False):
            cells[first] = text
        lines = max(style.lines(text, width) for text, width in zip(texts, widths, strict=True))
        if texts is listing.header:
            table.header(cells, formats, lines)
        else:
            table.add(cells, formats, lines)
        for first, last in pairwise(firsts):
            if last - first > 1:
                merge(
                    table.sheet,
                    f"{get_column_letter(first + 1)}{table.row}:{get_column_letter(last)}{table.row}",
                )
    if listing.note:
        table.paragraph(listing.note, style.QUIET)


def _add_loads(report: Report, result: Assessment, analysis: Analysis) -> Table:
    """Add the sheet Loads, with the loads, their combinations, the cases that govern, the reactions and deflections."""
    girder, supports = result.girder, listings.reactions(result, analysis)
    count = max(_LOAD_COLUMNS, 2 * len(supports.header) - 1)
    table = Table(report, "Loads", [sum(_CHECK_WIDTHS) / count] * count)
    for listing, shares in (
        (listings.loads(girder, analysis), (3, 2, 5, 2)),
        (listings.combinations(girder, analysis), (1,)),
        (listings.governing_cases(result), (1, 1)),
        (supports, (2, 1, *[2] * (len(supports.header) - 2))),
        (listings.deflections(result, analysis), (1, 2, 3, 2, 1, 3)),
    ):
        table.paragraph(listing.title, style.HEADING)
        edges = [round(count * part / sum(shares)) for part in accumulate(shares, initial=0)]
        _add_listing(table, listing, [last - first for first, last in pairwise(edges)])
        table.skip()
    return table


def _add_signatures(table: Table, result: Assessment, titles: Mapping[str, str]) -> None:
    """Add the foot of the first page: a short hash that identifies the design code's rules, and boxes for signatures.

    For a research method, a warning that it is not a design code takes the place of the hash.
    """
    if (code := result.girder.method.name) in by_code():
        table.paragraph(
            f"Digest of the rules used: {digest(code)}. Compare it with the rules that your office verified."
        )
    else:
        table.paragraph("This is a research method, not a design code.", style.BOLD)
    table.skip(30)
    for name, first, last in (("made_by", 1, 2), ("checked_by", 3, 6), ("date", 7, 9)):
        for column in range(first, last + 1):
            table.sheet.cell(table.row, column).border = style.BOX
        table.put(first, f"{TITLE_FIELDS[name]}: {titles[name]}", style.QUIET, style.TOP)
        merge(table.sheet, f"{get_column_letter(first)}{table.row}:{get_column_letter(last)}{table.row}")


@collector_paused()
def workbook(result: Assessment, resistances: Sequence[Resistance], context: Context) -> bytes:
    """Return a checked girder's result workbook, as the bytes of an .xlsx file."""
    girder, by_working = result.girder, calc_sheets(result)
    sheets, report = list(by_working.values()), Report(girder.system)
    front = Table(report, FRONT, _CHECK_WIDTHS)
    loads = [_add_loads(report, result, result.effects.analysis)] if result.effects.analysis else []
    designs = [add_design(report, context.design, result)] if context.design else []
    diagrams, places = Table(report, "Diagrams", _DIAGRAM_WIDTHS), Table(report, "Places", _PLACE_WIDTHS)
    methods, printed = kinds(sheets), blocks(result)
    working, starts = add_working(report, printed, by_working)
    basis = add_basis(report, result, list(methods), context.schedules, context.notes)
    every, live = Table(report, "All checks", _CHECK_WIDTHS), Table(report, "Sheet results", (12, 12, 12, 12))
    every.sheet.sheet_state = live.sheet.sheet_state = "hidden"
    entries = columns([sheet.worked.working for sheet in sheets])
    binder = Binder(report.book, [(method, girder.system) for method in methods], methods, entries)

    _add_front(front, result, context, *_add_live(live, binder, result, sheets))
    plates = listings.plates(girder, section_classes(result))
    _add_listing(front, plates, _PLATE_SPANS[len(plates.header)], centred=True)
    if (flats := listings.longitudinals(girder)).rows:
        _add_listing(front, flats, (1, 2, 2, 2, 2), centred=True)
    front.skip()
    _add_checks(front, result, printed, starts)
    front.skip()
    # A table of forces has no sheet of loads, so its governing cases stand here.
    if not loads and (cases := listings.governing_cases(result)).rows:
        _add_listing(front, cases, (2, 7))
        front.skip()
    for text in context.advice:
        front.paragraph(text, style.BOLD)
    for text in (*context.layout, *listings.totals(result), *(f"Taken: {text}" for text in result.taken)):
        front.paragraph(text)
    _add_signatures(front, result, context.titles)
    front.print_to_here()
    front.prefer_one_page()
    front.paragraph(_HIDDEN, style.QUIET)
    if len(sheets) == MOST_SHEETS:
        front.paragraph(f"Only the {MOST_SHEETS} most utilised places have a calc sheet.", style.QUIET)
    diagrams.paragraph("Diagrams along the girder", style.HEADING)
    add_charts(report, diagrams, result, resistances)
    diagrams.prefer_one_page()

    places.paragraph(
        "Places: panels (P), lengths between restraints (L), supports (S), loads (F) and spans (D)",
        style.HEADING,
    )
    _add_places(places, result, resistances, sheets)
    every.paragraph(told.conclusion(result), style.BOLD)
    _list_checks(every, girder.unit, result.findings)
    heading = [f"{TITLE_FIELDS[name]}: {context.titles[name]}" for name in _HEADING if context.titles[name]]
    if heading:
        for table in (front, *designs, *loads, diagrams, places, working, basis, every):
            style.head_pages(table.sheet, " · ".join(heading))
    binder.close(report.values, report.cached)
    return bind(binder, result, sheets, context.titles)
