"""`xlgirder check`: the verdict on each panel of a schedule."""

from __future__ import annotations

import argparse
import math
import sys
from collections.abc import Iterator
from itertools import islice, repeat
from typing import TYPE_CHECKING

from xlgirder.cli._schedules import (
    add_cases,
    add_sagging,
    add_schedule,
    print_csv,
    read_schedule,
    say,
    say_errors,
)

if TYPE_CHECKING:
    from xlgirder.schedule.verdicts import Verdicts

_LINES_AT_ONCE = 500
_NUMBERS = ("V_ult", "utilisation")
_IN_THE_TABLE = ("id", "case", "method", *_NUMBERS, "status", "notes", "not_checked")
_IN_CSV = ("id", "method", *_NUMBERS, "status", "notes", "case", "units", "not_checked", "not_read")


def register(commands: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    parser = commands.add_parser(
        "check",
        help="check every panel of a schedule",
        description="Print the strength in shear, the utilisation and the status of each panel.",
        epilog="Example: xlgirder check workbooks/example-schedule.csv --method en1993",
    )
    add_schedule(parser)
    add_sagging(parser)
    add_cases(parser)
    parser.add_argument(
        "--format",
        choices=("table", "csv"),
        default="table",
        help="how to print the results (default: table)",
    )
    parser.add_argument(
        "--explain", action="store_true", help="first print which column became which input, and in what unit"
    )
    parser.set_defaults(run=run)


def _columns(verdicts: Verdicts) -> tuple[dict[str, list[str]], dict[str, list[float]]]:
    """Return the results that `xlgirder check` prints, as two dicts from a column's name to a value for each panel.

    The first has the columns of text, such as the status. The second has the numbers V_ult and utilisation.
    """
    schedule, rows = verdicts.schedule, [panel.row for panel in verdicts.panels]
    texts = {
        "id": [schedule.ids[at] for at in rows],
        "method": [method.name if (method := schedule.methods[at]) else "" for at in rows],
        "status": [verdicts.status[at] for at in rows],
        "notes": verdicts.all_notes(),
        "not_checked": verdicts.all_omissions(),
    }
    if schedule.cases is not None:
        texts["case"] = list(map(verdicts.case, rows))
    if schedule.not_read:
        texts["not_read"] = [", ".join(schedule.not_read)] * len(rows)
    if "US" in schedule.systems:
        texts["units"] = [schedule.systems[at] for at in rows]
    return texts, {name: list(map(getattr(verdicts, name).__getitem__, rows)) for name in _NUMBERS}


def _table(texts: dict[str, list[str]], numbers: dict[str, list[float]]) -> Iterator[str]:
    """Return the table that `xlgirder check` prints, as chunks of text, with V_ult and the utilisation rounded."""
    units = ["kip" if system == "US" else "kN" for system in texts.get("units", ["SI"] * len(texts["id"]))]
    texts = texts | {
        "V_ult": [
            "-" if math.isnan(x) else f"{x:.1f} {unit}"
            for x, unit in zip(numbers["V_ult"], units, strict=True)
        ],
        "utilisation": ["-" if math.isnan(x) else f"{x:.3f}" for x in numbers["utilisation"]],
    }
    return _aligned({name: texts[name] for name in _IN_THE_TABLE if name in texts})


def _aligned(texts: dict[str, list[str]]) -> Iterator[str]:
    """Yield an aligned text table in chunks of 500 lines. `texts` maps each column's heading to its cells.

    It comes in chunks because joining a large table into one text is slow.
    """
    padded = []
    for name, column in texts.items():
        cells = [name, *column]
        different = cells if name in ("id", *_NUMBERS) else set(cells)
        if not "".join(different).isprintable():
            different = cells = [text if text.isprintable() else repr(text)[1:-1] for text in cells]
        width = 0 if name == list(texts)[-1] else min(40, max(map(len, different)))
        padded.append(map(str.rjust if name in _NUMBERS else str.ljust, cells, repeat(width)))
    lines = map(str.rstrip, map("  ".join, zip(*padded, strict=True)))
    while some := list(islice(lines, _LINES_AT_ONCE)):
        yield "\n".join(some) + "\n"


def _check(arguments: argparse.Namespace) -> int:
    from xlgirder.schedule.explain import HEADER
    from xlgirder.schedule.export import columns_to_csv
    from xlgirder.schedule.verdicts import Verdicts

    schedule = read_schedule(arguments)
    if arguments.explain:
        lines = schedule.explain()
        told = _aligned({name: [line[n] for line in lines] for n, name in enumerate(HEADER)})
        print("".join(told), file=sys.stderr if arguments.format == "csv" else sys.stdout)
    verdicts = Verdicts(schedule)
    texts, numbers = _columns(verdicts)
    if arguments.format == "csv":
        names = [name for name in _IN_CSV if name in texts or name in numbers]
        print_csv(columns_to_csv(names, [texts[name] if name in texts else numbers[name] for name in names]))
        say_errors(verdicts)
        say([verdicts.conclusion()])
    else:
        sys.stdout.writelines(_table(texts, numbers))
        print("", verdicts.conclusion(), sep="\n")
    return verdicts.exit_code()


def run(arguments: argparse.Namespace) -> int:
    from xlgirder.tables.table import collector_paused

    with collector_paused():
        return _check(arguments)
