"""The live calc sheets in a girder's workbook: which places get one, and which of them are visible."""

from collections.abc import Iterable, Mapping
from itertools import count
from typing import NamedTuple

from xlgirder.calc import Method
from xlgirder.calc.checks import NOT_CHECKED
from xlgirder.girder.assessment import Assessment, worst_of
from xlgirder.girder.checks.panels import BUCKLING, HOGGING
from xlgirder.girder.checks.workings import Worked, columns
from xlgirder.girder.model import listed
from xlgirder.sheets.binder import Binder, Sheet
from xlgirder.sheets.calc_sheet.focus import FOCUS, SEPARATOR, Within
from xlgirder.sheets.calc_sheet.premises import PREMISES, Premises

FRONT = "Girder"
#: The most calc sheets in one workbook. All that are shown are among them.
MOST_SHEETS = 300
_APART = f"Lateral buckling, bearings and welds are reported on the sheet {FRONT}."


class CalcSheet(NamedTuple):
    """One calc sheet with live Excel formulas in a girder's workbook: one panel or other place under one load case."""

    title: str
    worked: Worked
    #: Only the sheets of governing places are shown. A link cannot lead to a hidden sheet.
    shown: bool
    #: The checks of the girder that it governs.
    governs: list[str]


def calc_sheets(result: Assessment) -> dict[int, CalcSheet]:
    """Return the calc sheets for a girder's workbook, as a dict from the `id()` of a calculation to its sheet.

    Each panel, support or other place gets one for its worst calculation, and one for each other calculation there that
    is the girder's worst for some check. A panel always gets one for its web. Only the 300 most important sheets are
    kept.
    """
    found = {}
    governing = [one for one in result.governing if one.worked and one.check.status != NOT_CHECKED]
    for place in result.places:
        worst = worst_of(result.by_place[place])
        own = [
            *result.web(place)[:1],
            *(one.worked for one in (worst, *governing) if one and one.place == place),
        ]
        distinct = {id(worked): worked for worked in own if worked}
        for number, (key, worked) in zip(count(), distinct.items()):
            title = place.name + (f"-{number + 1}" if number else "")
            governs = [one.check.name for one in governing if one.worked is worked]
            found[key] = CalcSheet(title, worked, bool(governs), governs)
    ranked = sorted(
        found, key=lambda key: (bool(found[key].governs), found[key].worked.utilisation), reverse=True
    )
    kept = set(ranked[:MOST_SHEETS])
    return {key: sheet for key, sheet in found.items() if key in kept}


def kinds(sheets: Iterable[CalcSheet]) -> dict[Method, Within]:
    """Return a dict from each method that these calc sheets use to the checks that all of its sheets leave out.

    Those checks are reported on the first page instead. A panel's sheets leave out lateral buckling, for example, when
    that is checked for the whole girder.
    """
    apart: dict[Method, set[str]] = {}
    for working in (sheet.worked.working for sheet in sheets):
        apart.setdefault(working.method, set(working.elsewhere)).intersection_update(working.elsewhere)
    return {method: Within(FRONT, names) for method, names in apart.items()}


def _premises(result: Assessment, worked: Worked) -> Premises:
    """Return what a calc sheet's verdict assumes: the steel grades of its plates, and the number of load cases.

    The sheet needs them to withdraw its verdict after an edit that would change a yield stress or the governing case.
    """
    working = worked.working
    grades = dict(result.girder.sections[working.section].grades)
    if HOGGING in working.remarks and {"fyf", "fyf_t"} <= grades.keys():
        grades["fyf"], grades["fyf_t"] = grades["fyf_t"], grades["fyf"]
    elif HOGGING in working.remarks:
        grades = {name: grade for name, grade in grades.items() if name == "fyw"}
    if "fyw" in grades and working.entries.get("fys") is None:
        grades["fys"] = grades["fyw"]
    return Premises(grades, cases=len({*result.effects.names}), next_utilisation=worked.utilisation)


def bind(binder: Binder, result: Assessment, sheets: list[CalcSheet], titles: Mapping[str, str]) -> bytes:
    """Fill in the calc sheets, add them to the girder's workbook in `binder`, and return the finished .xlsx file."""
    girder = result.girder
    filled: dict[str, Sheet] = {}
    element = f"{titles['element']}, " if titles["element"] else ""
    for method in dict.fromkeys(sheet.worked.working.method for sheet in sheets):
        own = [sheet for sheet in sheets if sheet.worked.working.method is method]
        blocks = []
        for sheet in own:
            working = sheet.worked.working
            place, apart = working.place, [_APART] if BUCKLING in working.elsewhere else []
            section, case = (
                girder.sections[working.section],
                [f"Case {working.case}."] if working.case else [],
            )
            if working.x is not None:
                case.append(f"V_Ed and M_Ed act at x = {listed([working.x])} {girder.unit}.")
            if section.apart:
                case.append(f"The section has {section.in_words}.")
            remarks = [*case, *working.remarks, *apart, *section.notes]
            where = f"{element}{place.name}: x = {place.where} {girder.unit}"
            focus = SEPARATOR.join(sheet.governs) if sheet.shown else ""
            blocks.append(
                {
                    **titles,
                    "element": where,
                    "remarks": " ".join(remarks),
                    FOCUS: focus,
                    PREMISES: _premises(result, sheet.worked),
                }
            )
        entries = columns([sheet.worked.working for sheet in own])
        filled |= {own[at].title: one for at, one in binder.sheets(method, girder.system, entries, blocks)}
    for sheet in sheets:
        binder.add(sheet.title, filled[sheet.title], hidden=not sheet.shown)
    return binder.finish()
