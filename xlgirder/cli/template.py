"""`xlgirder template`: writes a sample calc sheet, or a sample input workbook of a whole girder, to type over."""

import argparse
from pathlib import Path
from typing import Any

from xlgirder.calc.declare import LOADS, PANEL, Method
from xlgirder.calc.inputs import read_system
from xlgirder.cli._reports import write_workbook
from xlgirder.cli._schedules import say
from xlgirder.cli._tables import pairs
from xlgirder.errors import InputError
from xlgirder.methods import registry


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "template",
        help="make one calc sheet, or a girder's input workbook",
        description="Make a calc sheet for a sample panel, or the input workbook of a sample girder, to type over.",
        epilog="Example: xlgirder template --method en1993 --set hw=1200 -o panel.xlsx",
    )
    parser.add_argument(
        "--method",
        help=f"the method: one of {', '.join(registry.methods())} "
        f"(default: {registry.DEFAULT}, or en1993 for a girder or for fatigue)",
    )
    parser.add_argument("--girder", action="store_true", help="make the input workbook of the girder command")
    parser.add_argument(
        "--fatigue",
        action="store_true",
        help="make the fatigue sheet of one detail, by en1993, aisc or aashto",
    )
    parser.add_argument(
        "-o", "--output", required=True, type=Path, metavar="FILE", help="the .xlsx file to write"
    )
    parser.add_argument(
        "--units", default="SI", help="SI for mm, MPa and kN (default), or US for in, ksi and kip"
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="fill in an input or a field of the title block, such as hw=1200; may be repeated",
    )
    parser.add_argument(
        "--udf-check",
        action="store_true",
        help="add a cell that compares the sheet's result with the add-in's function",
    )
    parser.add_argument("--force", action="store_true", help="replace FILE if it exists")
    parser.set_defaults(run=run)


def _run_girder(arguments: argparse.Namespace) -> int:
    from xlgirder.girder.inputs.block.fields import CODES
    from xlgirder.girder.inputs.block.workbook import input_workbook

    if arguments.udf_check:
        raise InputError(
            "--udf-check adds a cell to a calc sheet, but --girder makes a girder's input workbook. "
            "Leave out one of them."
        )
    system, values = read_system(arguments.units), pairs("--set", arguments.set, "factors=bridges")
    write_workbook(arguments, lambda: input_workbook(arguments.method or CODES[0], system, values))
    return 0


def _method(arguments: argparse.Namespace) -> Method:
    """Return the design method whose calc sheet `xlgirder template` writes, from --method.

    With --fatigue it is that design code's fatigue check. Raises InputError if xlgirder has none for the code.
    """
    if not arguments.fatigue:
        return registry.find(arguments.method or registry.DEFAULT)

    from xlgirder.methods.codes.fatigue.by_code import FATIGUE

    code = registry.find(arguments.method or "en1993").name
    if code not in FATIGUE:
        raise InputError(f"{code} has no rules for fatigue here. Choose from {', '.join(FATIGUE)}.")
    return FATIGUE[code]


def run(arguments: argparse.Namespace) -> int:
    if arguments.girder and arguments.fatigue:
        raise InputError(
            "--fatigue makes the calc sheet of one fatigue detail, but --girder makes a girder's input workbook. "
            "Leave out one of them."
        )
    if arguments.girder:
        return _run_girder(arguments)

    from xlgirder.calc.inputs import fold, suggestion
    from xlgirder.sheets.calc_sheet.template import sample, single_sheet
    from xlgirder.sheets.calc_sheet.verdict import TITLE_FIELDS

    method, system = _method(arguments), read_system(arguments.units)
    entries: dict[str, Any] = {}
    titles: dict[str, str] = {}
    known = {fold(name): name for name in (*method.inputs, *TITLE_FIELDS)}
    for setting in arguments.set:
        written, equals, value = setting.partition("=")
        name = known.get(fold(written))
        if not equals or name is None:
            raise InputError(
                f'--set "{setting}" is not NAME=VALUE for {method.name}.{suggestion(written, known.values())} '
                f"The names are {', '.join(known.values())}."
            )
        if name in TITLE_FIELDS:
            titles[name] = value
        else:
            entries[name] = value
    # The sample's stiffeners would strengthen a panel of the user's own, so only its plain sizes and loads stay.
    usual = {
        n: x
        for n, x in sample(method, system).items()
        if n not in entries and (n in (*PANEL, *LOADS) or not entries or arguments.fatigue)
    }
    if entries and usual:
        what = "detail" if arguments.fatigue else "panel"
        say([f"From the sample {what}: {', '.join(f'{name}={x}' for name, x in usual.items())}."], "note: ")
    entries |= usual
    write_workbook(
        arguments, lambda: single_sheet(method, entries, system, titles, udf_check=arguments.udf_check)
    )
    return 0
