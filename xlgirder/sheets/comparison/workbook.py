"""The comparison workbook: one panel's inputs, a calc sheet for each method, and a table of the methods' strengths."""

from collections.abc import Mapping
from math import sqrt
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName

from xlgirder.calc import KN, Input
from xlgirder.calc.declare import PANEL
from xlgirder.calc.entries import Entry, is_nan
from xlgirder.calc.printers import excel_number, excel_text
from xlgirder.calc.units import System
from xlgirder.methods import registry
from xlgirder.methods.comparison import Comparison, compare, options
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.template import sample
from xlgirder.sheets.calc_sheet.verdict import TITLE_FIELDS
from xlgirder.sheets.comparison.curves import Curves
from xlgirder.sheets.comparison.linked import Linked
from xlgirder.sheets.report import Formula, Report, Table

_WIDTHS = (17, 10, 9, 12, 9, 42, 38)
_FORMATS = {1: "0.0", 2: "0.000", 3: "0.0", 4: "General"}
#: The first and last column of each field of the title block.
_TITLES = {"project": (1, 5), "element": (6, 6), "revision": (7, 7)}
_DASH = "–"
_ADVICE = (
    "Type in the yellow cells. A method that iterates, as Selberg's does, has no result after an edit: make the "
    "comparison again. Each method has a hidden calc sheet, with its working and its other options. To see one, "
    "right-click the tab below and choose Unhide."
)


def _add_titles(table: Table) -> dict[str, str]:
    """Add the title block, and return the reference to each field's cell."""
    table.skip(11)
    for field, (first, _) in _TITLES.items():
        table.put(first, TITLE_FIELDS[field], style.QUIET)
    table.skip(15)
    cells = {}
    for field, (first, last) in _TITLES.items():
        cell = table.put(first, None, style.ENTRY, style.LEFT_FITTED)
        cell.fill, cell.border, cell.number_format = style.ENTRY_FILL, style.BOX, "@"
        if last > first:
            table.sheet.merge_cells(None, table.row, first, table.row, last)
        cells[field] = table.reference(cell.coordinate)
    return cells


def _add_inputs(table: Table, found: Comparison) -> dict[str, str]:
    """Add the table of inputs, and return the reference to each input's cell."""
    system, usual = found.system, registry.find(registry.DEFAULT).inputs
    asked = [name for name in found.entries if name in options() and name != "material"]
    table.header(["Input", "Value", "Unit", "Meaning", "", "", ""], {1: "General"})
    table.sheet.merge_cells(None, table.row, 4, table.row, len(_WIDTHS))
    cells = {}
    for name in (*PANEL, "E", *asked):
        declared: Input = options().get(name) or usual[name]
        number, word = declared.read(found.entries[name], system) if name in found.entries else (None, "")
        title = declared.title + (". Blank: each method's own default" if name == "E" else "")
        values = [name, word if is_nan(number) else number, declared.unit.label(system), title, "", "", ""]
        cell = table.add(values, {1: "General"})[1]
        table.sheet.merge_cells(None, table.row, 4, table.row, len(_WIDTHS))
        cell.font, cell.fill, cell.border = style.ENTRY, style.ENTRY_FILL, style.BOX
        cells[name] = table.reference(cell.coordinate)
    return cells


def _add_advice(table: Table) -> None:
    """Write how to use the workbook beside the inputs, where it shows on the screen but is not printed."""
    column = len(_WIDTHS) + 1
    table.sheet.column_dimensions[get_column_letter(column)].width = 40
    table.sheet.merge_cells(None, 2, column, table.row, column)
    cell = table.sheet.cell(2, column, _ADVICE)
    cell.font, cell.alignment = style.QUIET, style.TOP


def _results(linked: Linked, V_yw: Formula) -> list[Any]:
    row, V = linked.row, linked.named("out_V_ult")

    def valid(text: str, otherwise: str) -> str:
        return f"IF(ISNUMBER({V}),{text},{otherwise})"

    V_Rd = row.contender.V_Rd
    notes = row.contender.plan.warnings
    topics = "&".join(
        f'IF({linked.excel(note.condition)},{excel_text(note.topic + ". ")},"")' for note in notes
    )
    topics = f"TRIM({topics})" if topics else '""'
    stored = " ".join(f"{note.topic}." for note in notes if row.run.messages(note))
    settings = [f'"{name}="&{linked.named(f"in_{name}")}' for name in linked.choices]
    settings += map(excel_text, row.ignoring)
    return [
        Formula(V, row.V_ult),
        Formula(f"{V}/({V_yw.text})", row.V_ult / V_yw.stored),
        _DASH if V_Rd is None else Formula(valid(linked.cell(V_Rd), "NA()"), row.V_Rd),
        Formula(valid(f'IF({topics}="","yes","no")', '"no result"'), row.in_range),
        Formula(valid(topics, linked.named("out_notes")), stored),
        Formula('&"; "&'.join(settings), "; ".join(row.settings + row.ignoring)) if settings else None,
    ]


def _add_results(table: Table, found: Comparison, sheets: Mapping[str, Linked], V_yw: Formula) -> None:
    unit = KN.label(found.system)
    names = f"V_ult ({unit})", "V_ult / V_yw", f"With own factor ({unit})", "In range"
    table.header(["Method", *names, "Warnings (in full on the method's sheet)", "Settings"], _FORMATS, 2)
    first = table.row + 1
    for linked in sheets.values():
        name = linked.row.name
        if linked.error:
            missing = Formula("NA()", float("nan"))
            values = [
                name,
                missing,
                missing,
                _DASH,
                "no result",
                f"For the first inputs: {linked.error}",
                None,
            ]
            table.add(values, _FORMATS, style.lines(str(values[5]), _WIDTHS[5]))
            continue
        results = _results(linked, V_yw)
        lines = [
            style.lines(x.stored, width) for x, width in zip(results[-2:], _WIDTHS[-2:], strict=True) if x
        ]
        # A solver's message that it is stale needs room.
        cells = table.add([name, *results], _FORMATS, max(*lines, 2))
        cells[1].font, cells[5].font, cells[6].font = style.BOLD, style.QUIET, style.QUIET
    style.highlight(table.sheet, f"E{first}:E{table.row}", f'E{first}<>"yes"', font=style.ALERT_INK)


def workbook(found: Comparison) -> bytes:
    """Return the comparison workbook of one panel, as .xlsx bytes. The panel needs all of a, hw, tw, bf, tf, fyw and
    fyf.
    """
    report = Report(found.system)
    table = Table(report, "Compare", _WIDTHS)
    table.paragraph(f"Plate girder web panel: the methods for {found.material} compared", style.TITLE)
    titles = _add_titles(table)
    table.paragraph(
        "Ultimate shear without bending and without any safety factor: a comparison, not a design check. "
        "V_yw is the web's shear yield force, fyw·hw·tw/√3."
    )
    shared = _add_inputs(table, found)
    _add_advice(table)
    for name, cell in shared.items():
        report.book.defined_names[f"compare_{name}"] = DefinedName(f"compare_{name}", attr_text=cell)
    sheets = {row.name: Linked(report, row, found, shared, titles) for row in found.rows}
    web = ("fyw", "hw", "tw")
    fyw, hw, tw = (
        registry.find(registry.DEFAULT).inputs[n].read(found.entries[n], found.system)[0] for n in web
    )
    scale = KN.scale(found.system)
    V_yw = Formula(
        f"{'*'.join(shared[name] for name in web)}/SQRT(3)/{excel_number(scale)}",
        fyw * hw * tw / sqrt(3) / scale,
    )
    table.skip()
    _add_results(table, found, sheets, V_yw)
    curves = Curves(report, shared, hw, tw, V_yw)
    for linked in sheets.values():
        if not linked.error:
            curves.add(linked)
    curves.draw(table)
    table.sheet.page_setup.fitToHeight = 1
    for sheet in report.book.worksheets[1:]:
        # LibreOffice prints a hidden sheet that has a print area.
        sheet.sheet_state, sheet.print_area = "hidden", None
    return report.to_bytes()


def sample_panel(system: System) -> dict[str, Entry]:
    """Return the sizes and yield stresses of the sample panel, in the units of `system`."""
    return {name: x for name, x in sample(registry.find(registry.DEFAULT), system).items() if name in PANEL}


def sample_workbook(system: System = "SI", material: str = "steel") -> bytes:
    """Return the comparison workbook of a sample steel or aluminium panel, for the user to type over."""
    entries = sample_panel(system)
    if material != "steel":
        entries |= {name: x for name, x in registry.find("alsulami").sample[system].items() if name in PANEL}
    return workbook(compare({**entries, "material": material}, system))
