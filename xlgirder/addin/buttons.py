"""The Python functions behind the buttons on Excel's ribbon.

Each public function returns a message for the user, which may be empty, and a path. The path is a file for Excel to
open, or a place for Excel to save to. These functions never overwrite an existing file. A message starts with any
verdict, since a long message is cut short.
"""

import itertools
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from xlgirder.addin import selftest
from xlgirder.addin.onedrive import local_path
from xlgirder.batch.folder import SUMMARY, Folder
from xlgirder.batch.outcome import Outcome, outcome
from xlgirder.calc.inputs import read_system
from xlgirder.errors import InputError
from xlgirder.files import write_whole
from xlgirder.girder import job as girder
from xlgirder.methods import registry
from xlgirder.schedule.panels import Schedule, Settings
from xlgirder.schedule.verdicts import Verdicts
from xlgirder.sheets.calc_sheet.template import sample, single_sheet
from xlgirder.tables.records import Reading

Done = tuple[str, Path]

#: The names of the results that this process has given Excel to open. Some add-ins do not say which are open.
_opened: set[str] = set()


def _numbered(stem: str, ending: str, is_free: Callable[[str], bool]) -> str:
    """Return the first name that `is_free` accepts, among "stem.xlsx", "stem (2).xlsx" and so on."""
    names = (f"{stem} ({number}){ending}" for number in itertools.count(2))
    return next(filter(is_free, itertools.chain([stem + ending], names)))


def _openable(path: Path, open_books: Iterable[str]) -> Path:
    """Return `path`, with a number such as "(2)" added to its name if the name is taken.

    A name is taken if the file exists, or if it is among `open_books`, the names of the workbooks open in Excel. If
    that list is empty, the names that this function returned earlier count as open.
    """
    taken = {name.casefold() for name in open_books} or _opened
    name = _numbered(
        path.stem,
        path.suffix,
        lambda name: name.casefold() not in taken and not path.with_name(name).exists(),
    )
    _opened.add(name.casefold())
    return path.with_name(name)


def _said(told: Outcome, notes: Iterable[str] = ()) -> str:
    """Return the text of a button's message box: the verdict, then the errors, details and notes."""
    *details, conclusion = told.results
    return "\n".join([conclusion, "", *told.failures, *told.errors, *details, *notes, *told.remarks])


def unused_name(path: str, ending: str) -> Done:
    """Check the path that the user chose for a new file, and return an empty message and that path.

    The extension `ending`, such as ".xlsx", is added if it is missing. Raises InputError if the file exists, since
    Excel's Save As dialog gives VBA an existing name without a warning.
    """
    whole = path if path.lower().endswith(ending.lower()) else path.rstrip(".") + ending
    chosen = local_path(whole, exists=False)
    if chosen.exists():
        raise InputError(f"{chosen} already exists, and was left as it is. Choose another name.")
    return "", chosen


def new_calc_sheet(method: str, path: str) -> Done:
    """Write a method's calc sheet for a sample panel, in SI units, as the new file `path`."""
    chosen, found = unused_name(path, ".xlsx")[1], registry.find(method)
    write_whole(chosen, single_sheet(found, sample(found, "SI")))
    return "", chosen


def run_schedule(path: str, *open_books: str) -> Done:
    """Check the schedule of panels at `path`, write its calc sheets, and return a message and the summary's path.

    The sheets and their summary workbook go in a new folder beside the schedule, so that no earlier run is
    overwritten. `open_books` are the names of the workbooks open in Excel, which the summary's name must avoid.
    """
    schedule = local_path(path, exists=True)
    verdicts = Verdicts(Schedule(schedule, Reading(), Settings()))
    name = _numbered(f"{schedule.stem} calc sheets", "", lambda name: not schedule.with_name(name).exists())
    summary = _openable(schedule.with_name(name) / SUMMARY, open_books)
    folder = Folder(summary.parent, (schedule,), summary=summary.name)
    folder.write_each(verdicts)
    said = _said(outcome(verdicts, folder), verdicts.schedule.records.notes)
    if not summary.is_file():
        raise InputError(said)
    return said, summary


def new_girder(choice: str, path: str) -> Done:
    """Write a girder's input workbook, filled with an example, as the new file `path`. Return a message and the path.

    `choice` is a design code, perhaps followed by its units, as in "aisc US".
    """
    chosen, (method, _, units) = unused_name(path, ".xlsx")[1], choice.partition(" ")
    girder.write_template(chosen, method, read_system(units))
    return "Type your girder over the example. For its calc sheets, press Check a girder.", chosen


def scratch_name(name: str) -> Done:
    """Return an empty message and a path for the file `name` in a new temporary folder.

    Excel saves a copy of the open workbook there, so that `check_girder` can read it.
    """
    return "", Path(tempfile.mkdtemp(prefix="xlgirder-"), name)


def check_girder(copy: str, path: str, *open_books: str) -> Done:
    """Check the girder in `copy`, a temporary copy of the open workbook, and delete the copy.

    The calc sheets go in a new workbook beside the original, which is at `path`. Return a message with the verdict,
    and the new workbook's path. Its name avoids `open_books`, the names of the workbooks open in Excel.
    """
    source = Path(copy)
    try:
        result = _openable(girder.result_path(local_path(path, exists=True)), open_books)
        return _said(girder.check_file(source, result)).replace(copy, source.name), result
    except InputError as error:
        raise InputError(str(error).replace(copy, source.name)) from None
    finally:
        source.unlink()
        source.parent.rmdir()


def self_test() -> Done:
    """Write the self-test workbook in a new temporary folder, and return an empty message and the workbook's path."""
    folder = Path(tempfile.mkdtemp(prefix="xlgirder-"))
    path = folder / f"self-test-{folder.name}.xlsx"  # Excel cannot have two workbooks of one name open.
    write_whole(path, selftest.workbook())
    return "", path
