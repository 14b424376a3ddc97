"""The flags, reading and printing that are shared by the commands that take a schedule or a girder."""

from __future__ import annotations

import argparse
import io
import sys
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from xlgirder.cli._tables import add_reading, pairs, reading
from xlgirder.methods import registry

if TYPE_CHECKING:
    from xlgirder.batch.folder import Folder
    from xlgirder.schedule.panels import Schedule, Settings
    from xlgirder.schedule.verdicts import Verdicts

_TITLE_FLAGS = {
    "project": "the project's name",
    "job": "the job's number",
    "made_by": "who made the calculation",
    "checked_by": "who checks it",
    "date": "the date to print",
    "revision": "the revision to print",
}
_MOST_MESSAGES = 20


def add_schedule(parser: argparse.ArgumentParser, name: str = "SCHEDULE", method_help: str = "") -> None:
    """Add to a command's parser the input file, and flags such as --method and --units for reading and checking it.

    `name` is what the help calls the file, and `method_help` replaces the usual help of --method.
    """
    parser.add_argument(
        "schedule", type=Path, metavar=name, help="the .xlsx, .xlsm, .xls, .ods, CSV or TSV file to read"
    )
    parser.add_argument(
        "--method",
        help=(method_help or f"the method for rows that name none (default: {registry.DEFAULT})")
        + f". Choose from {', '.join(registry.methods())}",
    )
    parser.add_argument(
        "--units",
        type=str.upper,
        choices=("SI", "US"),
        help="the units of the results, and of inputs that state none: SI for mm, MPa, kN and kNm (default), "
        "or US for in, ksi, kip and kip-ft",
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="give an input one value throughout, such as end_post=rigid; may be repeated",
    )
    parser.add_argument(
        "--grade-rule",
        type=lambda text: text.upper().replace(" ", ""),
        choices=("EN1993", "EN10025"),
        default="EN1993",
        help="how a steel grade's yield stress falls with thickness: EN1993 reduces it above 40 mm (default), "
        "and EN10025 in steps above 16 mm",
    )
    parser.add_argument(
        "--strict",
        action="store_true",
        help="exit with 1 if a check was not done for want of an input, or a given load was not checked",
    )
    add_reading(parser)


def add_sagging(parser: argparse.ArgumentParser) -> None:
    """Add the flag --sagging, which says whether a positive or a negative moment compresses the top flange."""
    parser.add_argument(
        "--sagging",
        choices=("positive", "negative"),
        help="the sign of a moment that compresses the top flange (default: positive)",
    )


def add_cases(parser: argparse.ArgumentParser) -> None:
    """Add the flag --cases, which picks load cases by name."""
    parser.add_argument(
        "--cases",
        nargs="+",
        action="extend",
        metavar="NAME",
        help="the load cases to check, where * stands for any text (default: every design combination)",
    )


def _count(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 61:
        raise argparse.ArgumentTypeError("give a whole number from 1 to 61")
    return int(text)


def add_jobs(parser: argparse.ArgumentParser) -> None:
    """Add the flag --jobs, the number of processes to run at once."""
    parser.add_argument(
        "--jobs", type=_count, metavar="N", help="how many processor cores to use (default: all)"
    )


def add_output(parser: argparse.ArgumentParser) -> None:
    """Add the flags for writing a folder of calc sheets: -o, --pdf, --force, --jobs and the title block."""
    parser.add_argument(
        "-o", "--output", required=True, type=Path, metavar="DIR", help="the folder to write in"
    )
    parser.add_argument(
        "--pdf", action="store_true", help="also print everything to one PDF, with LibreOffice or Excel"
    )
    parser.add_argument("--force", action="store_true", help="overwrite workbooks that have been edited")
    add_jobs(parser)
    add_titles(parser)


def add_titles(parser: argparse.ArgumentParser) -> None:
    """Add a flag, such as --project or --made-by, for each field of the title block at the head of a calc sheet."""
    group = parser.add_argument_group("title block (a schedule's own columns take precedence)")
    for name, text in _TITLE_FLAGS.items():
        group.add_argument(f"--{name.replace('_', '-')}", default="", metavar="TEXT", help=text)


def say(messages: Iterable[str], kind: str = "") -> None:
    """Print the first 20 messages to standard error, each after a label `kind` such as "note: ", and count the rest."""
    listed = list(messages)
    for message in listed[:_MOST_MESSAGES]:
        print(f"xlgirder: {kind}{message}", file=sys.stderr)
    if len(listed) > _MOST_MESSAGES:
        print(f"xlgirder: and {len(listed) - _MOST_MESSAGES:,} more like these.", file=sys.stderr)


def say_errors(verdicts: Verdicts) -> None:
    """Print, to standard error, why each schedule row with an ERROR could not be checked."""
    say(verdicts.schedule.records.errors(), "ERROR: ")


def print_csv(text: str) -> None:
    """Print CSV text in UTF-8, since a Windows code page would lose some letters in panels' names."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    sys.stdout.write(text)
    sys.stdout.flush()  # So that the table comes before any later message on standard error.


def settings(
    arguments: argparse.Namespace, method: str | None = None, extras: Collection[str] = ()
) -> Settings:
    """Return the settings that apply to every row of a schedule, such as its method and units, from a command's flags.

    `method` is used if --method is not given. `extras` names further columns to read, whose values go into the
    user's own template workbook.
    """
    from xlgirder.schedule.panels import Settings

    return Settings(
        arguments.method or method or registry.DEFAULT,
        arguments.units,
        arguments.grade_rule,
        pairs("--set", arguments.set, "gamma_m=1.0"),
        {name: getattr(arguments, name, "") for name in _TITLE_FLAGS},
        extras,
        strict=arguments.strict,
        sagging=-1 if getattr(arguments, "sagging", None) == "negative" else 1,
        cases=getattr(arguments, "cases", None) or (),
    )


def read_schedule(
    arguments: argparse.Namespace, method: str | None = None, extras: Collection[str] = ()
) -> Schedule:
    """Read the schedule that the command names, and print the notes on how it was read."""
    from xlgirder.schedule.panels import Schedule

    schedule = Schedule(arguments.schedule, reading(arguments), settings(arguments, method, extras))
    say(schedule.records.notes, "note: ")
    return schedule


def output_folder(arguments: argparse.Namespace, path: Path, *sources: Path) -> Folder:
    """Return the `Folder` that writes calc sheets at `path`, without overwriting the schedule or the files `sources`.

    With --pdf, first check that LibreOffice or Excel is there, so that nobody waits for a PDF that cannot be made.
    """
    from xlgirder.batch.folder import Folder

    if arguments.pdf:
        from xlgirder.batch.pdf import find_printer

        find_printer()
    return Folder(path, (arguments.schedule, *sources), arguments.force, arguments.pdf, arguments.jobs)


def conclude(verdicts: Verdicts, folder: Folder) -> int:
    """Print the errors, notes and verdicts of a schedule whose calc sheets are written, and return the exit code."""
    from xlgirder.batch.outcome import outcome

    told = outcome(verdicts, folder)
    say(told.errors, "ERROR: ")
    say(told.failures)
    say(told.remarks, "note: ")
    print(*told.results, sep="\n")
    return told.exit_code
