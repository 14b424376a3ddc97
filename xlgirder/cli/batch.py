"""`xlgirder batch`: a calc sheet for each panel of a schedule."""

from __future__ import annotations

import argparse

from xlgirder.cli._schedules import (
    add_cases,
    add_output,
    add_sagging,
    add_schedule,
    conclude,
    output_folder,
    read_schedule,
)


def register(commands: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    parser = commands.add_parser(
        "batch",
        help="make a calc sheet for every panel of a schedule",
        description="Check each panel of a schedule. Write its calc sheet as DIR/<id>.xlsx, and list the "
        "verdicts in DIR/summary.xlsx.",
        epilog="Example: xlgirder batch workbooks/example-schedule.csv -o sheets",
    )
    add_schedule(parser)
    add_sagging(parser)
    add_cases(parser)
    add_output(parser)
    parser.add_argument(
        "--single",
        action="store_true",
        help="write one workbook with every calc sheet: DIR/calculations.xlsx, or the .xlsx that -o names",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from xlgirder.errors import InputError
    from xlgirder.schedule.verdicts import Verdicts

    output = arguments.output
    is_file = output.suffix.lower() == ".xlsx" and not output.is_dir()
    if is_file and not arguments.single:
        raise InputError(f"-o {output} names a workbook. Give a folder, or add --single.")
    folder = output_folder(arguments, output.parent if is_file else output)
    verdicts = Verdicts(read_schedule(arguments))
    if arguments.single:
        folder.write_single(verdicts, output.name if is_file else None)
    else:
        folder.write_each(verdicts)
    return conclude(verdicts, folder)
