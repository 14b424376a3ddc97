"""The messages and exit code of a run of `batch` or `fill`, for both the command and the ribbon button."""

from typing import NamedTuple

from xlgirder.batch.folder import Folder
from xlgirder.schedule.verdicts import Verdicts

_MOST_FAILURES = 20


class Outcome(NamedTuple):
    """The messages to show after a schedule's workbooks are written, and the command's exit code."""

    #: The error messages of the schedule's rows.
    errors: list[str]
    #: Why files were not written.
    failures: list[str]
    remarks: list[str]
    #: The lines to print: the panels that fail, where the files are, and the count of panels by status.
    results: list[str]
    exit_code: int


def outcome(verdicts: Verdicts, folder: Folder) -> Outcome:
    """Return the messages and exit code of a finished run. The exit code is 2 if any file could not be written."""
    failed = [panel.row for panel in verdicts.panels if verdicts.status[panel.row] == "FAIL"]
    results = [
        f"FAIL: {verdicts.schedule.ids[at]}, utilisation {verdicts.utilisation[at]:.3f}"
        + (f", case {verdicts.case(at)}" if verdicts.case(at) else "")
        for at in failed[:_MOST_FAILURES]
    ]
    noted = sum(bool(verdicts.notes(panel)) for panel in verdicts.sound)
    if noted:
        results.append(f"The summary has notes or warnings on {noted:,} panel{'' if noted == 1 else 's'}.")
    count = len(folder.written)
    results.append(f"Wrote {folder.written[0]}" if count == 1 else f"Wrote {count:,} files in {folder.path}")
    results.append(verdicts.conclusion())
    code = 2 if folder.failures else verdicts.exit_code()
    return Outcome(verdicts.schedule.records.errors(), folder.failures, folder.remarks, results, code)
