"""The flags and output that `compare` and `validate` share: a printed table, and a workbook if -o is given."""

import argparse
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Any

from xlgirder.cli._tables import pairs
from xlgirder.errors import InputError
from xlgirder.files import write_whole


def add_report(parser: argparse.ArgumentParser) -> None:
    """Add the flags -o, --force, --units and --set to a command's parser."""
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="also write this .xlsx workbook")
    parser.add_argument("--force", action="store_true", help="replace FILE if it exists")
    parser.add_argument(
        "--units",
        type=str.upper,
        choices=("SI", "US"),
        default="SI",
        help="SI for mm, MPa and kN (default), or US for in, ksi and kip",
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="set an option, such as end_post=rigid, for each method that has it; may be repeated",
    )


def settings(arguments: argparse.Namespace, known: Collection[str]) -> dict[str, Any]:
    """Return the values of --set by name, with each name spelt as in `known`. An unknown name raises InputError."""
    from xlgirder.calc.options import name_options

    return name_options(pairs("--set", arguments.set, "end_post=rigid").items(), known)


def print_table(rows: Sequence[Sequence[str]], left: Collection[int] = (0,)) -> None:
    """Print rows as a table. Columns are aligned to the right, except those whose indexes are in `left`."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = [(text.ljust if at in left else text.rjust)(widths[at]) for at, text in enumerate(row)]
        print("  ".join(cells).rstrip())


def check_output(path: Path, source: Path | None) -> None:
    """Raise InputError if an output's `path` does not end in .xlsx, or is the `source` file that was read."""
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"{path} would not open in Excel. Give a name that ends in .xlsx.")
    if source and path.exists() and path.samefile(source):
        raise InputError(f"{path} is the table that was read. Choose another name.")


def write_workbook(
    arguments: argparse.Namespace, make: Callable[[], bytes], source: Path | None = None
) -> None:
    """Write the workbook whose bytes `make` returns to the path of the flag -o. Without -o, do nothing.

    Raises InputError if a file with other content is there and --force is not given, or if the path is that of the
    input file `source`.
    """
    path = arguments.output
    if path is None:
        return
    check_output(path, source)
    data = make()
    if path.is_file() and not arguments.force and path.read_bytes() != data:
        raise InputError(f"{path} already exists. Choose another name, or add --force to replace it.")
    write_whole(path, data)
    print(f"Wrote {path}")
