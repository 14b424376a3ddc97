"""Checking or designing one girder from the user's input, for the girder command and the ribbon's buttons."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from xlgirder.batch.outcome import Outcome
from xlgirder.batch.seal import save
from xlgirder.calc.units import System
from xlgirder.calc.work import spend
from xlgirder.errors import InputError
from xlgirder.files import write_whole
from xlgirder.girder.assessment import Assessment
from xlgirder.girder.design.proposal import advice, propose
from xlgirder.girder.design.search import design
from xlgirder.girder.design.steps import steps
from xlgirder.girder.inputs.block.fields import CODES as CODES
from xlgirder.girder.inputs.block.workbook import input_workbook
from xlgirder.girder.inputs.briefing import Briefing, read
from xlgirder.girder.inputs.forces.imported import refuse_doubtful_pass
from xlgirder.girder.inputs.loader import Loaded
from xlgirder.girder.inputs.request import Request, read_position
from xlgirder.girder.rating import rate
from xlgirder.girder.report import design as report
from xlgirder.girder.report import told
from xlgirder.girder.report.data import GirderResult, girder_result
from xlgirder.girder.report.listings import plates, totals
from xlgirder.girder.report.resistances import Resistance, resistances
from xlgirder.girder.report.workbook import Context, workbook
from xlgirder.remedies import either
from xlgirder.sheets.binder import without_calc_sheets

#: A rating checks the girder about this many times.
_RATINGS = 10


def _seconds(loaded: Loaded) -> float:
    """Return a rough time in seconds for checking a girder, so that a cell can refuse one that would take too long."""
    effects, girder = loaded.effects, loaded.girder
    places = 4 * len(effects.forces) + len(girder.stiffeners) + len(girder.restraints or ())
    once = len(effects.names) * (2e-5 * len(effects.x) + 2e-5 * places) + 0.002 * places
    return 5 * once if loaded.propose else once


class Job:
    """Reads a girder, chooses any sizes that are `auto`, and checks it. Raises InputError for bad input.

    `result` holds every check, and `outcome` writes the workbook and returns the text for the user.
    """

    def __init__(self, request: Request) -> None:
        self._request, found = request, read(request)
        loaded = found.loaded if isinstance(found, Briefing) else found
        grid = None if request.grid is None else read_position("--grid", request.grid, loaded.girder.system)
        brief = found.brief(grid) if isinstance(found, Briefing) else None
        if grid is not None and not ((brief.stiffening.adding if brief else loaded.propose) and grid > 0):
            raise InputError(
                "--grid sets the step between the positions tried for new stiffeners. It must be more than zero, and "
                "goes with --propose or with stiffeners at auto. Correct it, or leave it out."
            )
        self._adds_stiffeners = bool(brief and brief.stiffening.adding)
        #: What the search found, if any size was left open.
        self.design = design(brief) if brief else None
        if isinstance(found, Briefing) and self.design:
            loaded = found.completed(self.design.best.choice, self.design.stiffeners)
        self._loaded, self.notes, self.table = loaded, loaded.notes, loaded.table
        girder, effects = loaded.girder, loaded.effects
        spend(_seconds(loaded))
        self.result = propose(girder, effects, grid) if loaded.propose else Assessment(girder, effects)
        effects.notes.warnings += steps(self.result)
        #: How the open sizes were chosen, if there were any.
        self.designed = report.designed(self.design, self.result) if self.design else None
        if self.table:
            refuse_doubtful_pass(self.table, self.result)
        self.rating = None
        if self._loaded.written.setup.get("rate") == "yes":
            spend(_RATINGS * _seconds(self._loaded))
            self.rating = rate(self.result)
        self.exit_code = self.result.exit_code(request.settings.strict)

    @cached_property
    def data(self) -> GirderResult:
        """The girder's result as plain data, which `check_girder` returns and `--format json` prints."""
        result, written = self.result, self._loaded.written
        stiffeners = result.stiffeners if self._loaded.propose else written.described.stiffeners
        return girder_result(result, self.notes, written.rows(stiffeners), self.designed, self.rating)

    @cached_property
    def resistances(self) -> list[Resistance]:
        return resistances(self.result)

    @cached_property
    def _layout(self) -> list[str]:
        sagging = self.table.described.sagging if self.table else None
        proposed = self._loaded.propose or self._adds_stiffeners
        return [*told.factors(self.result), *told.layout(self.result, proposed, sagging)]

    @cached_property
    def _advice(self) -> list[str]:
        return [
            *([self.designed.summary] if self.designed else []),
            *(self.rating.lines() if self.rating else ()),
            *self.result.welds_needed,
            *(advice(self.result) if self._loaded.propose else ()),
        ]

    def _design_tables(self) -> Iterator[str]:
        if self.designed:
            for listing in (*report.listings(self.designed, self.result), plates(self.result.girder)):
                yield from told.printed(listing)

    def lines(self, *, tables: bool) -> list[str]:
        """Return the lines that are printed before the verdict.

        With `tables` false they leave out the tables of panels and checks, which a message box has no room for.
        """
        result = self.result
        found = [*self._layout, *(f"Taken: {text}" for text in result.taken)]
        found += totals(result)
        if tables:
            found += ["", *self._design_tables(), *told.analysed(result)]
            found += told.aligned(list(told.panel_rows(result, self.resistances)), (0, 7, 8))
            found += ["", *told.aligned(list(told.governing_rows(result)), (0, 1, 2, 5, 7, 8)), ""]
            found += told.place_notes(result, self.resistances)
        else:
            found += [f"Chosen: {one.in_words}." for one in result.girder.sections if self.designed]
            found += told.failures(result) + told.warned(result)
        return [*found, *self._advice, *(f"Warning: {text}" for text in result.warnings)]

    def _write(self, output: Path, force: bool, pdf: bool) -> Iterator[Path]:
        """Write the girder's result workbook, and a PDF of it if `pdf` is true, yielding each path as it is written.

        Raises InputError if `output` is the input file, or if a file cannot be written.
        """
        source = self._request.source
        if isinstance(source, Path) and output.exists() and output.samefile(source):
            raise InputError(
                f"{output} is the input file, and would be overwritten. Give the result another name."
            )
        loaded = self._loaded
        context = Context(
            source.name if isinstance(source, Path) else source.place,
            loaded.titles,
            self._layout,
            self._advice,
            loaded.schedules,
            loaded.notes,
            self.designed,
        )
        save(output, data := workbook(self.result, self.resistances, context), force)
        yield output
        if pdf:
            from xlgirder.batch.pdf import print_package

            book = (output.stem, output.name, without_calc_sheets(data))
            printed = print_package([book], lambda _: None, with_contents=False)
            save(output.with_suffix(".pdf"), printed, force)
            yield output.with_suffix(".pdf")

    def outcome(self, output: Path | None, force: bool, *, tables: bool, pdf: bool = False) -> Outcome:
        """Write the result workbook if `output` is given, and return the messages for the user and the exit code.

        If the file cannot be written, the verdict is still reported, with the reason and the exit code 2.
        """
        lines, failures = self.lines(tables=tables), []
        try:
            if output:
                for path in self._write(output, force, pdf):
                    lines.append(f"Wrote {path}")
        except InputError as error:
            failures.append(str(error))
        lines.append(told.conclusion(self.result))
        return Outcome([], failures, self.notes, lines, 2 if failures else self.exit_code)


def result_path(source: Path) -> Path:
    """Return the usual path for the result of a girder's input file: G1.xlsx gives G1-result.xlsx."""
    return source.with_name(f"{source.stem}-result.xlsx")


def check_file(source: Path, output: Path | None = None, *, force: bool = False) -> Outcome:
    """Check the girder in the file `source` with the default options, and return the messages and the exit code.

    Its result workbook is written to `output`, if that is given.
    """
    return Job(Request(source)).outcome(output, force, tables=False)


def write_template(path: Path, method: str = CODES[0], system: System = "SI", *, force: bool = False) -> None:
    """Write an input workbook that holds an example girder, for the user to edit.

    Raises InputError if a file with other contents is already at `path`, unless `force` is true.
    """
    data = input_workbook(method, system)
    if path.is_file() and not force and path.read_bytes() != data:
        raise InputError(
            f"{path} already exists. Choose another name{either(', or add --force to replace it', '')}."
        )
    write_whole(path, data)
