"""Making and saving one workbook for each panel, on several processor cores if there are many panels."""

import math
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import as_completed
from pathlib import Path
from typing import Any, NamedTuple

from xlgirder.batch import cores
from xlgirder.batch.seal import save
from xlgirder.batch.steel import grades_in_use
from xlgirder.calc.entries import Entry
from xlgirder.calc.units import System
from xlgirder.errors import InputError
from xlgirder.methods import registry
from xlgirder.schedule.verdicts import Panel, Verdicts, entries_for
from xlgirder.sheets.calc_sheet.premises import PREMISES, Premises
from xlgirder.sheets.calc_sheet.template import template

#: Panels in a job: enough to repay vectorising, and few enough to bound memory and stop soon after Ctrl-C.
_MOST = 100
#: Fewer sheets than this are done before other processes would have started.
_WORTH_SHARING = 200


class Job(NamedTuple):
    """A batch of panels of one method and system of units, with their inputs and titles, to be made into workbooks.

    It holds only plain data, so that it can be sent to another process.
    """

    method: str
    system: System
    rows: list[int]
    entries: dict[str, list[Entry]]
    #: For each panel: its title block, id, case, remarks and notes, and the grades and cases behind its verdict.
    titles: list[dict[str, Any]]


Maker = Callable[[Job], Iterator[tuple[int, bytes | str]]]
"""A function that yields each panel's position in a job, with its workbook's bytes or an error message."""


def calc_sheets(job: Job) -> Iterator[tuple[int, bytes | str]]:
    """Yield each panel's position in a batch of panels, `job`, with its calc sheet's bytes or an error message."""
    method = registry.find(job.method).leanest_for(job.entries)
    prepared = template(method, job.system)
    run = prepared.plan.run(entries_for(method, job.entries), job.system)
    yield from run.errors.items()
    yield from prepared.render(run, job.titles)


def element(name: str, case: str) -> str:
    """Return a panel's name for the title block, with its load case if it has one."""
    return f"{name}, case {case}" if case else name


def _premises(verdicts: Verdicts, panel: Panel) -> Premises:
    others = [verdicts.utilisation[at] for at in panel.rows if at != panel.row]
    grades = grades_in_use(verdicts.schedule, panel.row)
    return Premises(grades, cases=len(panel.rows), next_utilisation=max(others, default=0.0))


def _titles(verdicts: Verdicts, panel: Panel) -> dict[str, Any]:
    schedule, at = verdicts.schedule, panel.row
    # A job's details are often written on a panel's first row only.
    titles = {
        name: next(
            filter(None, (column[row] for row in (at, *panel.rows))), schedule.usual_titles.get(name, "")
        )
        for name, column in schedule.titles.items()
    }
    return titles | {
        "element": element(titles["element"] or schedule.ids[at], verdicts.case(at)),
        "id": schedule.ids[at],
        "case": verdicts.case(at),
        "remarks": " ".join(verdicts.reading_notes(panel)),
        "notes": " ".join([*verdicts.notes(panel), verdicts.not_read]).strip(),
        PREMISES: _premises(verdicts, panel),
        "extras": {name: schedule.extra(name, at) for name in schedule.extras},
    }


def jobs_for(verdicts: Verdicts, panels: list[Panel], most: int = _MOST) -> Iterator[Job]:
    """Split panels into batches for making calc sheets, and yield each batch as a `Job` of at most `most` panels.

    The panels of a batch share a method and a system of units. Each has the inputs of its governing load case.
    """
    by_row = {panel.row: panel for panel in panels}
    for group in verdicts.groups(list(by_row)):
        for start in range(0, len(group.rows), most):
            rows = group.rows[start : start + most]
            titles = [_titles(verdicts, by_row[at]) for at in rows]
            yield Job(
                group.method.name, group.system, rows, verdicts.entries(group._replace(rows=rows)), titles
            )


def _write(maker: Maker, job: Job, paths: list[Path], force: bool, spare: Path | None) -> dict[int, str]:
    failures = {}
    for at, made in maker(job):
        try:
            if isinstance(made, str):
                raise InputError(f"{paths[at]} was not made: {made}")
            if spare:
                (spare / str(job.rows[at])).write_bytes(made)
            save(paths[at], made, force, tidy=False)
        except InputError as error:
            failures[job.rows[at]] = str(error)
    return failures


def write_all(
    verdicts: Verdicts,
    maker: Maker,
    paths: Mapping[int, Path],
    advance: Callable[[int], object],
    *,
    force: bool = False,
    workers: int | None = None,
    spare: Path | None = None,
) -> dict[int, str]:
    """Write a workbook for each panel, and return a dict from row index to error message for any that failed.

    `paths` has the file for each panel, by the index of its governing row. `advance` moves the progress bar. If
    `spare` is a folder, each workbook is also written there, so that it can be printed even if the user's file cannot
    be replaced.
    """
    panels = [panel for panel in verdicts.panels if panel.row in paths]
    methods = {verdicts.schedule.methods[at] for at in paths}
    slow = any(method.slow for method in methods if method)
    if workers is None:
        workers = cores.cores() if len(panels) >= (4 if slow else _WORTH_SHARING) else 1
    most = max(1, min(4 if slow else _MOST, math.ceil(len(panels) / workers)))
    tasks = (
        (maker, job, [paths[at] for at in job.rows], force, spare) for job in jobs_for(verdicts, panels, most)
    )
    failures: dict[int, str] = {}
    if workers == 1:
        for task in tasks:
            failures |= _write(*task)
            advance(len(task[1].rows))
        return failures
    with cores.pool(workers) as others:
        sizes = {others.submit(_write, *task): len(task[1].rows) for task in tasks}
        for done in as_completed(sizes):
            failures |= done.result()
            advance(sizes[done])
    return failures
