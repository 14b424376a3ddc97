"""Checks or designs many girders in parallel, and writes one summary of them all."""

import json
from collections.abc import Iterator, Sequence
from concurrent.futures import as_completed
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from xlgirder.batch.cores import cores, pool, progress
from xlgirder.batch.folder import Folder
from xlgirder.batch.names import file_names
from xlgirder.batch.outcome import Outcome
from xlgirder.errors import InputError
from xlgirder.files import is_among
from xlgirder.girder.inputs.block.finding import sheets_with_blocks
from xlgirder.girder.inputs.request import Request
from xlgirder.girder.job import Job
from xlgirder.girder.report import summary, told
from xlgirder.girder.report.summary import ERROR, Entry
from xlgirder.methods import registry


class Task(NamedTuple):
    """One girder to check in a run of many: its name, and the request that holds its input file and options."""

    name: str
    request: Request
    #: Its file, and its sheet if the file holds several girders.
    source: str


class Done(NamedTuple):
    """The outcome of one girder in a run of many. `entry` is its row in the summary."""

    entry: Entry
    #: Messages about files that could not be written, remarks on how its input was read, and its result as JSON.
    failures: Sequence[str] = ()
    notes: Sequence[str] = ()
    json: str = ""
    exit_code: int = 2


def tasks(request: Request, paths: Sequence[Path]) -> tuple[list[Task], list[str]]:
    """Return a list of the girders to check in the files `paths`, and a list of remarks on unread worksheets.

    A file is one girder, unless several of its sheets each describe one. Each other sheet of such a file gets a remark.
    `request` holds the options for all of the girders.
    """
    found, remarks = [], []
    for path in {path.resolve(): path for path in paths}.values():
        own = replace(request, source=path)
        sheets, others = sheets_with_blocks(path, request.reading)
        if len(sheets) < 2:
            found.append(Task(path.stem, own, path.name))
            continue
        for sheet in sheets:
            name = f"{path.stem} {sheet}" if len(paths) > 1 else sheet
            found.append(
                Task(
                    name,
                    replace(own, reading=replace(own.reading, sheet=sheet)),
                    f"{path.name}, sheet {sheet}",
                )
            )
        remarks += [f"Not read: sheet '{sheet}' of {path.name}, which holds no block." for sheet in others]
    return found, remarks


def _do(task: Task, output: Path | None, force: bool, pdf: bool, as_json: bool) -> Done:
    """Check one girder of many, write its result workbook if `output` is given, and return its outcome.

    An error is not raised. It is recorded in that girder's row of the summary, so that the other girders go on.
    """
    try:
        job = Job(task.request)
        outcome, result = job.outcome(output, force, tables=False, pdf=pdf), job.result
        remarks = [*outcome.failures, *([job.designed.summary] if job.designed else []), *job.data.warnings]
        entry = Entry(
            task.name,
            task.source,
            result.status,
            job.data.utilisation,
            told.governs(result),
            result.mass * (1 if result.girder.system == "SI" else summary.POUND),
            result.girder.system,
            " ".join(filter(None, (told.incomplete(result), told.not_checked(result), *remarks))),
            output.name if output and f"Wrote {output}" in outcome.results else "",
            registry.named(result.girder.method),
        )
        return Done(
            entry, outcome.failures, outcome.remarks, job.data.to_json() if as_json else "", outcome.exit_code
        )
    except InputError as error:
        reason = str(error)
    except Exception as error:
        reason = (
            f"xlgirder itself failed on this girder, with {type(error).__name__}: {error}. Please report it."
        )
    stale = f" {output.name} is from an earlier run: do not use it." if output and output.exists() else ""
    return Done(Entry(task.name, task.source, ERROR, remarks=reason + stale))


def _do_all(
    listed: Sequence[Task], outputs: Sequence[Path | None], workers: int | None, *options: bool
) -> list[Done]:
    """Check the girders on up to `workers` processes, and return their outcomes in the order given.

    `outputs` has the path of each girder's result workbook, or None. `options` are the flags force, pdf and as_json.
    """
    count, found = min(workers or cores(), len(listed)), {}
    with progress(len(listed), "Girders", "girders") as advance:
        if count == 1:
            for at, (task, output) in enumerate(zip(listed, outputs, strict=True)):
                found[at] = _do(task, output, *options)
                advance(1)
        else:
            with pool(count) as others:
                pairs = enumerate(zip(listed, outputs, strict=True))
                waiting = {others.submit(_do, task, output, *options): at for at, (task, output) in pairs}
                for future in as_completed(waiting):
                    found[waiting[future]] = future.result()
                    advance(1)
    return [found[at] for at in range(len(listed))]


@dataclass
class GirderFolder(Folder):
    """The output folder of a run of many girders, which gets a result workbook for each and the summary."""

    def _outputs(self, listed: Sequence[Task]) -> Iterator[Path]:
        taken = [source.stem for source in self.sources if is_among(self.path / source.name, [source])]
        for stem in file_names([f"{task.name}-result" for task in listed], taken):
            yield self.path / f"{stem}.xlsx"

    def write_girders(self, listed: Sequence[Task], remarks: Sequence[str], as_json: bool) -> list[Done]:
        """Check each girder, write its result workbook and then the summary, and return each girder's outcome."""
        self._make()
        outputs = list(self._outputs(listed))
        done = _do_all(listed, outputs, self.workers, self.force, self.pdf, as_json)
        self.written += [path for path, one in zip(outputs, done, strict=True) if one.entry.package]
        self.failures += [text for one in done for text in one.failures]
        kept = self._save_summary(summary.workbook([one.entry for one in done], remarks))
        self._remark_on_others([*kept, *(path.name for path in outputs)])
        return done


def _as_json(done: Sequence[Done]) -> str:
    """Return JSON text that lists each girder's name and result.

    A girder that could not be checked has only its name, the status ERROR and the error's message.
    """
    return json.dumps(
        [
            {"name": one.entry.name}
            | (json.loads(one.json) if one.json else {"status": ERROR, "error": one.entry.remarks})
            for one in done
        ]
    )


def check_all(
    listed: Sequence[Task],
    remarks: Sequence[str],
    folder: GirderFolder | None,
    workers: int | None,
    as_json: bool,
) -> Outcome:
    """Check every girder, and return the lines to print and the worst exit code.

    If `folder` is given, each girder's result workbook and the summary are written in it.
    """
    if folder:
        done = folder.write_girders(listed, remarks, as_json)
    else:
        done = _do_all(listed, [None] * len(listed), workers, False, False, as_json)
    entries = [one.entry for one in done]
    lines = summary.lines(entries)
    if folder:
        lines.insert(
            -1,
            f"Wrote {len(folder.written):,} file{'' if len(folder.written) == 1 else 's'} in {folder.path}",
        )
    failures = folder.failures if folder else []
    return Outcome(
        [f"{one.name}: {one.remarks}" for one in entries if one.status == ERROR],
        failures,
        [
            *remarks,
            *(folder.remarks if folder else ()),
            *(f"{one.entry.name}: {text}" for one in done for text in one.notes),
        ],
        [_as_json(done)] if as_json else lines,
        2 if failures else max(one.exit_code for one in done),
    )
