"""`xlgirder compare`: prints one panel's ultimate shear by the hand methods and design codes that apply to it."""

import argparse
import math
from typing import Any

from xlgirder.calc import KN
from xlgirder.calc.declare import PANEL
from xlgirder.cli._reports import add_report, print_table, settings, write_workbook
from xlgirder.errors import InputError


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "compare",
        help="compare every method for one panel",
        description="Compare the ultimate shear of one panel by every hand method and code. With -o, write a "
        "workbook that has each method's calc sheet and a chart of strength against slenderness.",
        epilog="Example: xlgirder compare 1500 1000 6 300 20 355 355 --set end_post=rigid -o compare.xlsx",
    )
    parser.add_argument(
        "panel",
        nargs="*",
        metavar="NUMBER",
        help=f"the panel's {' '.join(PANEL)}: its length, the web's depth and thickness, the flange's width and "
        "thickness, and the yield stresses of web and flange. Leave them out for a sample panel",
    )
    add_report(parser)
    parser.set_defaults(run=run)


def _shown(value: float) -> str:
    return "-" if math.isnan(value) else f"{value:.1f}"


def run(arguments: argparse.Namespace) -> int:
    from xlgirder.methods import comparison
    from xlgirder.sheets.comparison import sample_panel, workbook

    if len(arguments.panel) not in (0, len(PANEL)):
        raise InputError(
            f"Give {len(PANEL)} numbers for the panel: {' '.join(PANEL)}. The command has {len(arguments.panel)}."
        )
    panel = dict(zip(PANEL, arguments.panel, strict=False)) or sample_panel(arguments.units)
    for name, entry in panel.items():
        if not str(entry).strip():
            raise InputError(f"{name} is blank. Give it a number.")
    found = comparison.compare(panel | settings(arguments, ["E", *comparison.options()]), arguments.units)

    unit = KN.label(found.system)
    sizes = ", ".join(f"{name}={entry}" for name, entry in found.entries.items())
    print(f"{'Panel' if arguments.panel else 'Sample panel'}: {sizes}")
    print("Ultimate shear without bending. V_ult has no safety factor.\n")
    rows = [["method", f"V_ult ({unit})", "with own factor", "in range", "settings"]]
    for row in found.rows:
        rows.append(
            [
                row.name,
                _shown(row.V_ult),
                _shown(row.V_Rd),
                row.in_range,
                "; ".join(row.settings + row.ignoring),
            ]
        )
    print_table(rows, left=(0, 3, 4))
    notes = [f"{row.name}: {text}" for row in found.rows for text in (row.error, *row.warnings) if text]
    if notes:
        print("", *notes, sep="\n")
    write_workbook(arguments, lambda: workbook(found))
    return 0
