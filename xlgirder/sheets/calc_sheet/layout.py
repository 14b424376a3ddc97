"""Laying out a whole calc sheet on a worksheet, and working out its cells' contents for each panel."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from openpyxl.worksheet.worksheet import Worksheet

from xlgirder.calc import Method
from xlgirder.calc.equation import Source
from xlgirder.calc.plan import Plan, Run
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.sheets import style
from xlgirder.sheets.calc_sheet.checks import fill_checks, reserve_checks
from xlgirder.sheets.calc_sheet.figures import Figures
from xlgirder.sheets.calc_sheet.focus import Focus, Within
from xlgirder.sheets.calc_sheet.formulas import Formulas
from xlgirder.sheets.calc_sheet.inputs import Inputs
from xlgirder.sheets.calc_sheet.page import Copies, Page, always
from xlgirder.sheets.calc_sheet.premises import Guards
from xlgirder.sheets.calc_sheet.printing import fold_and_break
from xlgirder.sheets.calc_sheet.ranges import lay_out_ranges
from xlgirder.sheets.calc_sheet.steps import lay_out_steps
from xlgirder.sheets.calc_sheet.verdict import VerdictBlock, lay_out_remarks, lay_out_title
from xlgirder.xlsx import Address

#: The version of the sheet's format. Increase it when an earlier release would misread the sheet, for example by
#: passing over inputs that it does not know.
FORMAT = 3


class Contents(NamedTuple):
    """What one panel's calc sheet holds: its constants, its formulas' results and its pictures.

    `values` and `cached` are in the order of `Layout.values` and `Layout.cached`. `pictures` are PNGs, by index among
    the sheet's images.
    """

    values: Sequence[object]
    cached: Sequence[object]
    pictures: dict[int, bytes]


def cited(source: Source) -> str:
    """Return the full citation of a paper or code, with its short name in front if the citation lacks that name."""
    return f"{source.citation}." if source.short in source.citation else f"{source.short}: {source.citation}."


def _lay_out_cross_check(formulas: Formulas, method: Method) -> None:
    """Add rows that compare the sheet's strength with the add-in's function. The verdict does not depend on them."""
    function, page = method.function, formulas.page
    if function is None:
        raise InputError(f"The method {method.name} has no function to check against. Leave out --udf-check.")
    options = [f'"units={page.system}"']
    for name, entry in formulas.entries.items():
        if name in function.plan.needed and name not in function.arguments:
            options.append(f'IF(ISBLANK({entry}),"",";{name}="&SUBSTITUTE({entry},",","."))')
    arguments = {**formulas.entries, "options": "&".join(options)}
    call = f"{function.name}({','.join(arguments.get(name, '') for name in function.arguments)})"
    step = method.trace.steps[function.outputs[0]]
    own, label = formulas.cells[step], step.data

    page.heading("Cross-check with the add-in")
    row = page.add(15, 15)
    page.put(f"A{row}:D{row}", f"{label.title}, by {function.name}")
    cell = page.formula(f"E{row}", f'IFERROR({call},"–")', always("–"), style.BOLD, style.RIGHT)
    page.show_in(cell, label.unit)
    page.put(f"F{row}", " " + label.unit.label(page.system))
    absent = "Not checked: the add-in is not loaded, or it gave an error."
    agrees = (
        f'IF(ABS(E{row}-{own})<=0.000000001*ABS({own}),"Agrees with this sheet.","DIFFERS from this sheet.")'
    )
    page.formula(f"A{row + 1}:G{row + 1}", f'IFERROR({agrees},"{absent}")', always(absent), style.BOLD)
    page.name("out_udf_check", f"A{row + 1}")
    style.highlight(page.sheet, f"A{row + 1}", f'LEFT(A{row + 1},7)="DIFFERS"', font=style.ALERT_INK)


class Layout:
    """A method's calc sheet, laid out on an empty worksheet that already has its final title.

    With `own_names`, the defined names belong to the sheet, so that a workbook can hold many calc sheets. With
    `within`, the sheet is part of a girder's workbook: it leaves out the assumptions, and prints only the working of
    chosen or failing checks. `udf_check` adds a comparison with the add-in's worksheet function.
    """

    def __init__(
        self,
        sheet: Worksheet,
        method: Method,
        system: System,
        *,
        udf_check: bool = False,
        own_names: bool = False,
        within: Within | None = None,
    ) -> None:
        page = self._page = Page(sheet, system, own_names=own_names)
        formulas, trace = Formulas(page), method.trace
        everything = Plan(trace, method.plan.results, trace.steps.values())

        lay_out_title(page, method)
        verdict = VerdictBlock(formulas, method, within)
        first_check = reserve_checks(page, method)
        verdict.reserve_notes()
        lay_out_remarks(page)
        focus = Focus(formulas, method) if within else None
        figures = Figures(formulas, method, plain=not within)
        inputs = Inputs(formulas, method)
        inputs.main(summed_up=not within)
        inputs.other(together=not within)
        front = page.row
        all_valid = inputs.finish()
        steps = lay_out_steps(formulas, method)
        if focus:
            focus.on_inputs(inputs.optional(), all_valid)
            focus.on_steps(steps)
            page.fold_headings()
        warnings = lay_out_ranges(formulas, method, everything.warnings)
        figures.fill()
        if udf_check:
            _lay_out_cross_check(formulas, method)
        if within:
            page.paragraph(f"The assumptions and sources are on the sheet {within.basis}.", style.QUIET)
        else:
            page.heading("Assumptions and sources")
            for paragraph in (*method.assumptions, *map(cited, method.sources)):
                page.paragraph(f"• {paragraph}")
        guards = Guards(formulas, method, in_a_girder=bool(within))
        problem = verdict.fill(everything, inputs.problems, guards.problems, guards.added_to(warnings))
        fill_checks(formulas, method, first_check, problem, within)

        for name, value in {"method": method.name, "units": system, "format": FORMAT}.items():
            page.name(f"xlgirder_{name}", page.scratch(f"Made with {name}", None, always(value)))
        fold_and_break(formulas, front)
        page.finish()

        #: The calculation of every value that the sheet stores, including steps that the verdict does not use.
        self.plan = Plan(trace, method.plan.results, [*trace.steps.values(), *page.watched])
        self.values: list[Address] = [(sheet.title, cell) for cell in page.values]
        self.cached: list[Address] = [(sheet.title, cell) for cell in page.cached]
        #: The address of each input in use, and of each step.
        self.cells = formulas.cells

    def contents(self, run: Run, titles: Sequence[Mapping[str, Any]]) -> Iterator[tuple[int, Contents]]:
        """Yield the index of each panel of `run` that has no error, and the contents of its calc sheet.

        The contents are the constants, the formulas' results and the pictures. `titles` has each panel's title block.
        """
        page = self._page
        copies = Copies(run, [at for at in range(run.size) if at not in run.errors], titles)
        values = zip(*(copies[stored] for stored in page.values.values()), strict=True)
        cached = zip(*(copies[stored] for stored in page.cached.values()), strict=True)
        pictures = {place: stored(copies) for place, stored in page.pictures.items()}
        for n, (at, constants, results) in enumerate(zip(copies.rows, values, cached, strict=True)):
            yield at, Contents(constants, results, {place: drawn[n] for place, drawn in pictures.items()})
