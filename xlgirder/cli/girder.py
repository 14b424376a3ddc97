"""`xlgirder girder`: every check along a girder, from its description and loads or from a table of forces."""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlgirder.cli._reports import check_output
from xlgirder.cli._schedules import add_cases, add_jobs, add_schedule, add_titles, say, settings
from xlgirder.cli._tables import reading
from xlgirder.errors import InputError
from xlgirder.methods import registry

if TYPE_CHECKING:
    from xlgirder.girder.many import Task


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "girder",
        help="check or design a whole girder, or many",
        description="Check a girder, and choose any size that is typed as auto. FILE is a workbook or CSV file "
        "that describes the girder and its loads; 'xlgirder template --girder' makes one. FILE may instead be a "
        "table of forces with the columns x, V and M, or V_max, V_min, M_max and M_min. Give that girder's "
        "section with --set or in further columns. Several files, or a workbook with a girder on each sheet, "
        "give a result for each girder and one summary.",
        epilog="Example: xlgirder girder workbooks/example-girder-si.xlsx -o girder.xlsx",
    )
    add_schedule(
        parser,
        "FILE",
        "the method, in place of the code that the girder's Setup names "
        f"(default for a table of forces: {registry.DEFAULT})",
    )
    parser.add_argument("more", nargs="*", type=Path, metavar="FILE", help="the files of further girders")
    add_cases(parser)
    group = parser.add_argument_group(
        "describing the girder (a position is in m or ft, unless it has a unit, as in 1500mm)"
    )
    for flag, count, text in (
        (
            "--stiffeners",
            "+",
            "the positions of transverse stiffeners; each end and hinge always has one. 0:200x20 is a stiffener "
            "at 0 with an outstand of 200 and a thickness of 20",
        ),
        (
            "--supports",
            "+",
            "the positions of supports, which hold both flanges sideways (default: where the shear jumps as at "
            "a reaction)",
        ),
        ("--hinges", "*", "the positions of hinges, such as the joint between two simple spans"),
        (
            "--restraints",
            "*",
            "lateral restraints besides the supports: 6 holds both flanges at 6, bottom:6 holds the bottom "
            "flange, and top:0..24 holds the top flange from 0 to 24",
        ),
    ):
        group.add_argument(flag, nargs=count, metavar="X", help=text)
    group.add_argument(
        "--members",
        nargs="+",
        default=[],
        metavar="NAME",
        help="the members of an analysis program's table that make up the girder, in order. Write NAME, "
        "FIRST:LAST for a run of members, NAME- for one that runs backwards, or NAME@LENGTH to give its length",
    )
    group.add_argument(
        "--sagging",
        choices=("positive", "negative"),
        help="the sign of a moment that compresses the top flange; needed if the flanges or their restraints differ",
    )
    group.add_argument(
        "--uplift",
        action="store_true",
        help="confirm that the greatest loads act upward, so that the spans hog",
    )
    group.add_argument(
        "--wheels",
        nargs="+",
        metavar="F",
        help="the wheels that caused an envelope of forces: each wheel's design load, with the distances between "
        "them, as in 520 3.6 520. Write none if there are no wheels",
    )
    parser.add_argument(
        "--rate",
        action="store_true",
        help="find the factor on the variable loads at which the first check fails",
    )
    parser.add_argument(
        "--propose", action="store_true", help="add the fewest stiffeners that make the girder pass"
    )
    parser.add_argument(
        "--grid",
        metavar="X",
        help="put added stiffeners at multiples of this length (default: 0.1 m or 0.25 ft)",
    )
    parser.add_argument(
        "--format", choices=("text", "json"), default="text", help="how to print the result (default: text)"
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        help="the .xlsx workbook to write, or the folder for many girders",
    )
    parser.add_argument(
        "--pdf", action="store_true", help="also print the workbook to a PDF, with LibreOffice or Excel"
    )
    parser.add_argument("--force", action="store_true", help="overwrite a workbook that has been edited")
    add_jobs(parser)
    add_titles(parser)
    parser.set_defaults(run=run, grade_rule=None)


def _files(given: Sequence[Path]) -> Iterator[Path]:
    """Yield the given paths, expanding a pattern such as G*.xlsx, which the Windows command prompt does not do."""
    for path in given:
        matches = sorted(path.parent.glob(path.name)) if "*" in path.name else []
        yield from matches or [path]


def _run_many(
    arguments: argparse.Namespace, listed: Sequence[Task], remarks: list[str], files: list[Path]
) -> int:
    """Check several girders, write their workbooks if -o names a folder, and return the exit code."""
    from xlgirder.girder.many import GirderFolder, check_all

    output, folder = arguments.output, None
    if output and output.suffix.lower() == ".xlsx" and not output.is_dir():
        raise InputError(
            f"-o {output} names a workbook, and there are {len(listed)} girders. Give a folder, or check one."
        )
    if arguments.pdf:
        from xlgirder.batch.pdf import find_printer

        find_printer()
    if output:
        folder = GirderFolder(output, files, arguments.force, arguments.pdf, arguments.jobs)
    told = check_all(listed, remarks, folder, arguments.jobs, arguments.format == "json")
    say(told.errors, "ERROR: ")
    say(told.failures)
    say(told.remarks, "note: ")
    print(*told.results, sep="\n")
    return told.exit_code


def run(arguments: argparse.Namespace) -> int:
    from xlgirder.girder.inputs.request import Request
    from xlgirder.girder.job import Job
    from xlgirder.girder.many import tasks

    if arguments.pdf and not arguments.output:
        raise InputError("--pdf prints the workbook, so it needs -o. Add -o FILE.xlsx.")
    rule_given = arguments.grade_rule is not None
    arguments.grade_rule = arguments.grade_rule or "EN1993"
    flags = (
        "members",
        "supports",
        "hinges",
        "restraints",
        "stiffeners",
        "sagging",
        "uplift",
        "propose",
        "grid",
        "wheels",
        "rate",
    )
    request = Request(
        arguments.schedule,
        reading(arguments),
        settings(arguments),
        method_given=arguments.method is not None,
        rule_given=rule_given,
        **{name: getattr(arguments, name) for name in flags},
    )
    files = list(_files([arguments.schedule, *arguments.more]))
    listed, remarks = tasks(request, files)
    if len(listed) > 1:
        return _run_many(arguments, listed, remarks, files)
    if arguments.output:
        check_output(arguments.output, files[0])
    job, as_text = Job(listed[0].request), arguments.format == "text"
    told = job.outcome(arguments.output, arguments.force, tables=as_text, pdf=arguments.pdf)
    say(told.remarks, "note: ")
    say(told.failures)
    if as_text:
        print(*told.results, sep="\n")
    else:
        print(job.data.to_json(), flush=True)
        say(told.results[-1:])
    return told.exit_code
