"""The sheet Basis of a girder's workbook: the girder as described, the assumptions, and how its files were read."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from pathlib import Path

from xlgirder.calc import KN, MM, NONE, Input, Method
from xlgirder.calc.entries import Entry
from xlgirder.calc.units import System
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.model import Stiffener, listed
from xlgirder.girder.report.classes import section_classes
from xlgirder.girder.report.told import plates
from xlgirder.methods.codes.fatigue.by_code import FATIGUE
from xlgirder.methods.codes.fatigue.categories import settings
from xlgirder.methods.codes.lateral import AT_MID_DEPTH, AT_THE_CENTRE, RESTRAINTS
from xlgirder.schedule import explain
from xlgirder.schedule.panels import Schedule
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.inputs import in_words
from xlgirder.sheets.calc_sheet.layout import cited
from xlgirder.sheets.derivation import in_unit
from xlgirder.sheets.report import Report, Table

_WIDTHS = (16, 26, 20, 12, 44)
_IN_A_PARAGRAPH, _MOST_CASES = 3, 60
#: The entries that the table of plates gives, and the plate of each yield stress in a note on a grade.
_PLATES = ("hw", "tw", "bf", "tf", "bf_t", "tf_t", "fyw", "fyf", "fyf_t")
_STRESSES = {"fyw": "web", "fyf": "top flange", "fyf_t": "bottom flange"}
_STRESS = re.compile(rf"\b(?:web|flange|tension flange) ({'|'.join(_STRESSES)}) = ")
#: What stands for a lone panel's assumptions about lateral buckling, where a girder's restraints are described or not.
_DESCRIBED = {
    RESTRAINTS: "A support holds both flanges sideways. A restraint holds only the flanges that it names, and one "
    "on a single flange does not resist twist.",
    **dict.fromkeys(
        (AT_THE_CENTRE, AT_MID_DEPTH), "The buckling analysis takes each load at its own height."
    ),
}
_TYPED = "A length L_b that is given must lie between points where both flanges are held sideways."
_BY_CODE = (
    "A panel is as long as its stiffeners are apart. Each of its cross-sections is checked for the shear and the "
    "moment that act together there, and so is the stiffener at each of its ends."
)
_BY_RESEARCH = (
    "A panel is as long as its stiffeners are apart. It is checked for its greatest shear with its greatest moment, "
    "in each load case."
)
_CLASS_3 = (
    "A class 3 section is reduced by the rule for effective widths too. Just within the limits of EN 1993-1-1 "
    "Table 5.2 it therefore loses a little area, which is on the safe side."
)


def _section(table: Table, heading: str, lines: Iterable[str]) -> None:
    if texts := list(lines):
        table.skip()
        table.paragraph(heading, style.HEADING)
        for text in texts:
            table.paragraph(text)


def _by_plate(note: str, has_two_flanges: bool) -> str:
    """Return a note on a steel grade, with plates named in place of inputs: "flange fyf = 355" gives "top flange 355".

    It gives "flanges 355" unless `has_two_flanges`, which means that the bottom flange has its own yield stress.
    """
    plates = _STRESSES if has_two_flanges else _STRESSES | {"fyf": "flanges"}
    return _STRESS.sub(lambda found: f"{plates[found[1]]} ", note)


def _option(name: str, value: Entry, inputs: Mapping[str, Input], system: System) -> str:
    """Return one input and its value as a sentence, such as "Leg of each web-to-flange fillet: 8 mm."."""
    declared = inputs.get(name)
    title = in_words(declared).replace("_", "") if declared else name.replace("_", " ").capitalize()
    if isinstance(value, float | int):
        value = in_unit(value, declared.unit if declared else NONE, system)
    return f"{title}: {value}."


def _sections(result: Assessment, methods: Sequence[Method]) -> Iterable[str]:
    girder = result.girder
    inputs = {name: one for method in (*methods, girder.method) for name, one in method.inputs.items()}
    if girder.method.name in FATIGUE:
        inputs |= settings(girder.method.name)
    cuts = result.layout.x
    for kind, holds in zip(girder.sections, girder.present(cuts), strict=True):
        runs = [list(cells) for held, cells in groupby(range(len(holds)), key=holds.__getitem__) if held]
        where = ", ".join(f"{listed([cuts[run[0]]])} to {listed([cuts[run[-1] + 1]])}" for run in runs)
        given = {**girder.options, **{name: x for name, x in kind.entries.items() if x is not None}}
        options = [
            _option(name, x, inputs, girder.system) for name, x in given.items() if name not in _PLATES
        ]
        notes = (_by_plate(note, "fyf_t" in given) for note in kind.notes)
        yield " ".join(
            [f"x = {where} {girder.unit}: {kind.in_words} {MM.label(girder.system)}.", *notes, *options]
        )


def _stiffeners(result: Assessment) -> Iterable[str]:
    def kind(one: Stiffener) -> str:
        if one.bt is not None:
            unit = MM.label(result.girder.system)
            return plates(one, unit) + (f", with fillets of {one.weld:g} {unit} leg" if one.weld else "")
        return {"none": "none", "bearing": "a bearing stiffener of no given size"}.get(
            one.kind, "as the section gives"
        )

    kinds: dict[str, list[float]] = {}
    for one in result.stiffeners:
        kinds.setdefault(kind(one), []).append(one.x)
    return [f"x = {listed(xs)} {result.girder.unit}: {text}." for text, xs in kinds.items()]


def _forces(result: Assessment) -> Iterable[str]:
    girder = result.girder
    for force, place in zip(result.effects.forces, result.layout.points, strict=True):
        length = (
            "" if force.length is None else f", on a bearing of {force.length:g} {MM.label(girder.system)}"
        )
        source = "greatest design value" if result.effects.analysis else "given"
        if force.from_shear:
            source = "from the step in the shear"
        size = f"{force.F:.5g} {KN.label(girder.system)}"
        kind = ", ".join(filter(None, (place.kind, place.detail)))
        yield f"{place.name} ({kind}), x = {place.where} {girder.unit}: {size} ({source}){length}."
    if girder.hinges:
        yield f"Hinges: x = {listed(girder.hinges)} {girder.unit}."


def _reading(table: Table, schedule: Schedule) -> None:
    source = schedule.records.table
    name = Path(source.file).name + (f", sheet {source.sheet}" if source.sheet else "")
    table.skip()
    columns = [cells[1] for cells in schedule.explain()]
    table.paragraph(f"How the table in {name} that starts with {columns[0]} was read", style.HEADING)
    table.header([text.capitalize() for text in explain.HEADER], {})
    for cells in schedule.explain():
        # Along a girder, the signs say which flange is in compression and where the supports are.
        row = [text.replace(" (sign ignored)", "") for text in cells]
        table.add(row, {}, max(style.lines(text, width) for text, width in zip(row, _WIDTHS, strict=True)))


def _add_assumptions(table: Table, result: Assessment, methods: Sequence[Method]) -> None:
    """Add the assumptions of the checks to the sheet Basis, followed by their sources.

    Each assumption appears once, under a heading that names the checks that make it. The heading is "Fatigue" if
    only those checks make it, and "General" if all the checks or more than three do.
    """
    own = {RESTRAINTS: _TYPED} if result.girder.restraints is None else _DESCRIBED
    makers: dict[str, list[str]] = {}
    for method in methods:
        for text in method.assumptions:
            makers.setdefault(own.get(text, text), []).append(method.trace.subject)
    groups: dict[str, list[str]] = {"General": []}
    for text, subjects in makers.items():
        heading = "; ".join(subjects)
        if all(subject.startswith("Fatigue") for subject in subjects):
            heading = "Fatigue"
        elif len(subjects) > 3 or len(subjects) == len(methods):
            heading = "General"
        groups.setdefault(heading, []).append(text)
    groups["Sources"] = ["\n".join(dict.fromkeys(cited(one) for method in methods for one in method.sources))]
    table.skip()
    table.paragraph("Assumptions and sources", style.HEADING)
    for heading, texts in groups.items():
        if texts:
            table.paragraph(heading, style.BOLD)
            table.paragraph((" " if len(texts) <= _IN_A_PARAGRAPH else "\n").join(texts), marked=True)


def add_basis(
    report: Report,
    result: Assessment,
    methods: Sequence[Method],
    schedules: Sequence[Schedule],
    notes: Sequence[str],
) -> Table:
    """Add the sheet Basis to a girder's workbook, and return it.

    It describes the sections, stiffeners and forces, and lists the assumptions of `methods`, the calculations that were
    used. `schedules` are the user's input tables, and `notes` say how they were read.
    """
    table = Table(report, "Basis", _WIDTHS)
    table.paragraph("Basis: the girder as it was checked", style.TITLE)
    table.paragraph(_BY_CODE if result.layout.details else _BY_RESEARCH)
    if any("Class 3" in text for text in section_classes(result).values()):
        table.paragraph(_CLASS_3)
    _section(table, "Sections", _sections(result, methods))
    _section(table, "Stiffeners", _stiffeners(result))
    _section(table, "Supports and loads", _forces(result))
    names = [] if result.effects.analysis else list(dict.fromkeys(filter(None, result.effects.names)))
    if names:
        more = f"; and {len(names) - _MOST_CASES} more" if len(names) > _MOST_CASES else ""
        _section(table, "Load cases", [f"{'; '.join(names[:_MOST_CASES])}{more}."])
    _section(table, "Notes on the reading", notes)
    _add_assumptions(table, result, methods)
    # A block's columns are our own, and the pages above state all that they hold. A table of forces is the user's.
    if result.effects.analysis:
        table.print_to_here()
        table.prefer_one_page()
    for schedule in schedules:
        _reading(table, schedule)
    return table
