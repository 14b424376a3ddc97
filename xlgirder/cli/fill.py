"""`xlgirder fill`: copies the user's own template workbook for each panel of a schedule, and fills in its cells."""

import argparse
from pathlib import Path
from typing import Any

from xlgirder.cli._schedules import (
    add_cases,
    add_output,
    add_sagging,
    add_schedule,
    conclude,
    output_folder,
    read_schedule,
    say,
)


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "fill",
        help="fill your own workbook for every panel of a schedule",
        description="Copy your workbook TEMPLATE for each panel, and fill in the cells that have names such as "
        "in_hw, out_status and title_project. Everything else in the workbook stays as it is.",
    )
    parser.add_argument("template", type=Path, metavar="TEMPLATE", help="your .xlsx or .xlsm workbook")
    add_schedule(parser)
    add_sagging(parser)
    add_cases(parser)
    add_output(parser)
    parser.add_argument(
        "--map",
        type=Path,
        metavar="FILE",
        help="a text file of lines such as hw = Calc!B4, for cells that have no name",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from xlgirder.batch.fill import OfficeTemplate

    sources = filter(None, (arguments.template, arguments.map))
    folder = output_folder(arguments, arguments.output, *sources)
    template = OfficeTemplate(arguments.template, arguments.map)
    schedule = read_schedule(arguments, template.method.name if template.method else None, template.extras)
    form, verdicts = template.form(schedule, arguments.units)
    say(template.remarks, "warning: ")
    schedule.records.notes += template.remarks
    folder.write_each(verdicts, form, template.extension)
    return conclude(verdicts, folder)
