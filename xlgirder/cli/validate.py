"""`xlgirder validate`: scores the methods against tests of girders, or lists a design code's rules."""

from __future__ import annotations

import argparse
import math
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlgirder.cli._reports import add_report, print_table, settings, write_workbook
from xlgirder.cli._schedules import say
from xlgirder.cli._tables import add_reading, reading
from xlgirder.errors import InputError

if TYPE_CHECKING:
    from xlgirder.validation.scores import Validation

_WIDTH = 110


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "validate",
        help="score the methods against tests of real girders",
        description="Compare each method's strengths with published tests, in shear and under a concentrated "
        "load, and with stored collapse analyses. Give TESTS to use your own tests instead. "
        "With -o, write a workbook with every ratio and charts.",
    )
    parser.add_argument(
        "tests",
        nargs="?",
        type=Path,
        metavar="TESTS",
        help="a table of your own tests, with the columns a, hw, tw, fyw and V_test (the shear at failure). It may "
        "also have id, bf, tf, fyf, E and options",
    )
    parser.add_argument(
        "--rules",
        metavar="CODE",
        help="score nothing, and instead list this design code's rules in FILE, for your office to verify",
    )
    add_report(parser)
    add_reading(parser)
    parser.set_defaults(run=run)


def _print(found: Validation) -> None:
    """Print, for one table of girder tests, each method's statistics of test load over predicted load.

    Any statistics that the paper published stand beside them. Methods that were not scored are listed below, with
    why.
    """
    from xlgirder.validation.scores import statistics

    print(f"\n{found.girders.title}")
    print(textwrap.fill(found.girders.description, _WIDTH))
    header = ["method", found.girders.noun, "in range", "mean", "CoV", "least", "unsafe"]
    published = ["published: mean", "CoV", "unsafe", "differs by"] if found.girders.published else []
    rows = [header + published]
    for score in found.scores:
        ours = statistics(score.ratios)
        figures = ["-" if math.isnan(x) else f"{x:.2f}" for x in (ours.mean, ours.scatter, ours.least)]
        in_range = "-" if score.in_range is None else str(score.in_range)
        row = [score.label, str(ours.tests), in_range, *figures, str(ours.unsafe)]
        if score.published is not None:
            theirs = statistics(score.published)
            row += [
                f"{theirs.mean:.2f}",
                f"{theirs.scatter:.2f}",
                str(theirs.unsafe),
                f"{score.difference:.3f}",
            ]
        rows.append(row + [""] * (len(rows[0]) - len(row)))
    print_table(rows)
    for text in found.omissions:
        print(f"Not scored: {text}")


def _list_rules(arguments: argparse.Namespace) -> int:
    from xlgirder.girder.report.rules import digest, find_code, rules_workbook

    if arguments.tests or arguments.set:
        raise InputError(
            "--rules lists a code's rules for any girder, so it takes no table of tests and no --set. "
            "Leave them out."
        )
    code = find_code(arguments.rules)
    write_workbook(arguments, lambda: rules_workbook(code, arguments.units))
    print(f"Digest of the rules of {code}: {digest(code)}")
    return 0


def run(arguments: argparse.Namespace) -> int:
    if arguments.rules is not None:
        return _list_rules(arguments)
    from xlgirder.methods import comparison
    from xlgirder.tables.records import Reading
    from xlgirder.validation import analyses, concentrated, girders, scores, stiffened, workbook

    given = settings(arguments, comparison.options())
    if arguments.tests:
        tables, notes = girders.read_own(arguments.tests, reading(arguments), arguments.units, given)
        say(notes, "note: ")
    elif arguments.units != "SI" or reading(arguments) != Reading():
        raise InputError(
            "--units, --sheet, --column, --decimal and --encoding apply only to a table of your own tests. "
            "Name its file, or leave them out."
        )
    else:
        tables = girders.shipped(given)
        tables += [*analyses.with_assumed_flanges(tables[0], given), *analyses.analysed_panels(given)]
    validations = list(map(scores.validate, tables))
    if not arguments.tests:
        validations += [*stiffened.validations(), *concentrated.validations()]
    print(textwrap.fill(workbook.LEGEND, _WIDTH))
    for found in validations:
        _print(found)
    write_workbook(arguments, lambda: workbook.workbook(validations), arguments.tests)
    return 0
