"""Writing a run's output folder: a workbook for each panel or one for them all, the summary, and optionally a PDF."""

import contextlib
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from pathlib import Path

from xlgirder.batch.cores import progress
from xlgirder.batch.jobs import Job, Maker, calc_sheets, jobs_for, write_all
from xlgirder.batch.names import file_names, sheet_names
from xlgirder.batch.origin import Origin, for_panel, with_origin
from xlgirder.batch.seal import is_untouched, save
from xlgirder.batch.summary import SHEETS, Link, add_summary
from xlgirder.errors import InputError
from xlgirder.files import is_among, remove_leftovers, temporary_folder
from xlgirder.methods import registry
from xlgirder.schedule.verdicts import Verdicts, entries_for
from xlgirder.sheets.binder import Binder
from xlgirder.sheets.book import to_bytes
from xlgirder.sheets.quick import StreamedBook, new_book

#: The most calc sheets that --single puts in one workbook.
MOST_SHEETS = 2_000

SUMMARY, SINGLE, PACKAGE = "summary.xlsx", "calculations.xlsx", "calculations.pdf"
#: Where a summary goes when the one before it cannot be replaced.
LATEST = "summary of the latest run.xlsx"


def single_workbook(verdicts: Verdicts, advance: Callable[[int], object]) -> bytes:
    """Return one workbook with the summary and every calc sheet.

    The summary's results are formulas, so they update when a calc sheet is edited. `advance(1)` is called after each
    sheet, to move a progress bar. Raises InputError for more than MOST_SHEETS panels.
    """
    panels, schedule = verdicts.sound, verdicts.schedule
    if len(panels) > MOST_SHEETS:
        raise InputError(
            f"--single can put at most {MOST_SHEETS:,} calc sheets in one workbook, and this schedule needs "
            f"{len(panels):,}. Split the schedule."
        )
    rows = [panel.row for panel in panels]
    titles = dict(zip(rows, sheet_names([schedule.ids[at] for at in rows], SHEETS), strict=True))
    book = new_book()
    groups = verdicts.groups(rows)
    binder = Binder(book, [group[:2] for group in groups], entries=schedule.entries)
    links: dict[int, Link] = {}
    for method, system, members in groups:
        cells = binder.cells(method, system)
        results = {
            name: cells[f"out_{name}"] for name in ("V_ult", "utilisation", "status", "mode", "not_checked")
        }
        links |= {at: Link(titles[at], results) for at in members}
    binder.close({}, add_summary(book, verdicts, links))
    for start in range(0, len(panels), 100):
        made = {}
        for job in jobs_for(verdicts, panels[start : start + 100]):
            method = registry.find(job.method)
            for at, sheet in binder.sheets(method, job.system, entries_for(method, job.entries), job.titles):
                made[job.rows[at]] = sheet
                advance(1)
        for at in rows[start : start + 100]:
            binder.add(titles[at], made[at])
    return binder.finish()


def _own_sheets(job: Job) -> Iterator[tuple[int, bytes | str]]:
    for at, made in calc_sheets(job):
        yield at, made if isinstance(made, str) else with_origin(made, for_panel(Origin(), job, at))


def _marking(repeated: set[str], maker: Maker, job: Job) -> Iterator[tuple[int, bytes | str]]:
    return maker(job._replace(titles=[each | {"is_repeated": each["id"] in repeated} for each in job.titles]))


def _sparing_the_rest(maker: Maker, job: Job) -> Iterator[tuple[int, bytes | str]]:
    """Yield each panel's position in a batch of panels, `job`, with its workbook's bytes or an error message.

    `maker` is the function that makes the workbooks. If it raises InputError, the remaining panels are made one at a
    time, so that only the bad panel is lost.
    """
    waiting = set(range(len(job.rows)))
    try:
        for at, made in maker(job):
            waiting.discard(at)
            yield at, made
    except InputError as error:
        for at in sorted(waiting):
            entries = {name: [column[at]] for name, column in job.entries.items()}
            alone = job._replace(rows=[job.rows[at]], entries=entries, titles=[job.titles[at]])
            yield at, str(error) if len(job.rows) == 1 else next(_sparing_the_rest(maker, alone))[1]


@dataclass
class Folder:
    """Writes a run's calc sheets and summary into the folder `path`.

    `written` lists the files that were saved, and `failures` has a message for each that was not. `force` allows
    edited files to be replaced. `sources` are the user's input files, which are never replaced.
    """

    path: Path
    sources: Sequence[Path] = ()
    force: bool = False
    pdf: bool = False
    workers: int | None = None
    #: The summary's name. Excel cannot have two workbooks of one name open.
    summary: str = SUMMARY
    written: list[Path] = field(default_factory=list)
    #: Why a file was not written.
    failures: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def _make(self) -> None:
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            reason = "a file has that name" if os.path.isfile(self.path) else error.strerror
            raise InputError(f"The folder {self.path} cannot be made: {reason}. Choose another.") from None
        remove_leftovers(self.path)

    def _save(self, name: str, data: bytes) -> None:
        path = self.path / name
        try:
            if is_among(path, self.sources):
                raise InputError(
                    f"{path} was not replaced: it is an input. Rename it, or choose another folder."
                )
            save(path, data, self.force)
            self.written.append(path)
        except InputError as error:
            self.failures.append(str(error))

    def _save_summary(self, data: bytes) -> list[str]:
        """Save the summary, and return the file names of the summaries that the folder then holds.

        If the old summary cannot be replaced, the new summary is saved as "summary of the latest run.xlsx".
        """
        path, spare = self.path / self.summary, self.path / LATEST
        self._save(self.summary, data)
        if path in self.written:
            with contextlib.suppress(OSError):
                if is_untouched(spare.read_bytes()) and not is_among(spare, self.sources):
                    spare.unlink()
            return [self.summary]
        if not path.exists():
            return []
        names = chain([LATEST], (f"{spare.stem} ({number}).xlsx" for number in range(2, 10)))
        for name in names:
            if is_among(self.path / name, self.sources):
                continue
            with contextlib.suppress(InputError):
                save(self.path / name, data, force=False)
                self.written.append(self.path / name)
                self.failures.append(f"{path} is out of date. The verdicts of this run are in '{name}'.")
                return [self.summary, name]
        return [self.summary]

    def _print(self, name: str, books: Iterable[tuple[str, str, bytes]], count: int) -> None:
        from xlgirder.batch.pdf import print_package

        try:
            with progress(count, "PDF") as advance:
                self._save(name, print_package(books, advance))
        except InputError as error:
            self.failures.append(str(error))

    def _remark_on_others(self, current: Iterable[str]) -> None:
        """Add a remark that lists the folder's workbooks that this run did not make.

        An old sheet may show PASS for a panel that has since changed.
        """
        ours = {name.casefold() for name in (*current, *(source.name for source in self.sources))}
        others = sorted(
            name
            for name in os.listdir(self.path)
            if (name.lower().endswith((".xlsx", ".xlsm")) or name == PACKAGE)
            and not name.startswith("~$")
            and name.casefold() not in ours
        )
        if others:
            listed = ", ".join(others[:5]) + (f" and {len(others) - 5:,} more" if len(others) > 5 else "")
            self.remarks.append(
                f"These files were not made by this run, and may be out of date, in {self.path}: {listed}."
            )

    def write_single(self, verdicts: Verdicts, name: str | None = None) -> None:
        """Write the summary and every calc sheet in one workbook, called `name` or else calculations.xlsx."""
        self._make()
        with progress(len(verdicts.sound), "Calc sheets") as advance:
            data = single_workbook(verdicts, advance)
        self._save(name or SINGLE, data)
        if self.pdf:
            self._print(f"{Path(name or SINGLE).stem}.pdf", [("Calculations", name or SINGLE, data)], 1)
        if name is None:
            self._remark_on_others([SINGLE, PACKAGE] if self.pdf else [SINGLE])

    def write_each(self, verdicts: Verdicts, maker: Maker = _own_sheets, extension: str = ".xlsx") -> None:
        """Write a workbook for each panel that is not an error, and the summary."""
        self._make()
        ids = verdicts.schedule.ids
        rows = [panel.row for panel in verdicts.panels]
        repeated = {name for name, count in Counter(ids[at] for at in rows).items() if count > 1}
        maker = partial(_sparing_the_rest, partial(_marking, repeated, maker))
        sources = [*self.sources, *(source.resolve() for source in self.sources)]
        inside = [s.stem for s in sources if s.suffix.lower() == extension and self.path.samefile(s.parent)]
        # Bad rows are named too, so that correcting one does not rename the files of others.
        stems = file_names(
            [ids[at] for at in rows],
            [Path(SUMMARY).stem, Path(self.summary).stem, Path(LATEST).stem, *inside],
        )
        named = {at: self.path / f"{stem}{extension}" for at, stem in zip(rows, stems, strict=True)}
        paths = {panel.row: named[panel.row] for panel in verdicts.sound}
        with temporary_folder() if self.pdf else contextlib.nullcontext() as spare:
            with progress(len(paths), "Calc sheets") as advance:
                failures = write_all(
                    verdicts, maker, paths, advance, force=self.force, workers=self.workers, spare=spare
                )
            self.written += [path for at, path in paths.items() if at not in failures]
            self.failures += [failures[at] for at in sorted(failures)]
            links = {at: Link(path.name) for at, path in paths.items()}
            for at, reason in failures.items():
                problem = reason.replace(str(paths[at]), paths[at].name)
                links[at] = Link(paths[at].name if paths[at].exists() else "", problem=problem)
            for at in rows:
                if at not in paths and named[at].exists():
                    links[at] = Link("", problem=f"{named[at].name} is from an earlier run: do not use it.")
            book = StreamedBook()
            add_summary(book, verdicts, links)
            summary = with_origin(to_bytes(book), Origin())
            kept = self._save_summary(summary)
            if spare:
                made = [at for at in paths if (spare / str(at)).exists()]
                sheets = ((ids[at], paths[at].name, (spare / str(at)).read_bytes()) for at in made)
                self._print(PACKAGE, chain([("Summary", self.summary, summary)], sheets), len(made) + 1)
        printed = [PACKAGE] if self.pdf else []
        self._remark_on_others([*kept, *(path.name for path in paths.values()), *printed])
