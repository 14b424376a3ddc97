"""`xlgirder collect`: reads a folder of calc sheets, and writes their inputs, with any edits, as a schedule."""

import argparse
from pathlib import Path
from typing import Any

from xlgirder.cli._schedules import print_csv, say
from xlgirder.errors import InputError
from xlgirder.files import is_among, write_whole


def register(commands: Any) -> None:
    parser = commands.add_parser(
        "collect",
        help="read calc sheets back into a schedule",
        description="Read the calc sheets in DIR, and write the schedule that they were last made from, with "
        "the changes that you have since typed on them.",
    )
    parser.add_argument("folder", type=Path, metavar="DIR", help="a folder of calc sheets, or one workbook")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="the .csv or .xlsx to write (default: print CSV)"
    )
    parser.add_argument(
        "--map", type=Path, metavar="FILE", help="the mapping file, if you gave one to the fill command"
    )
    parser.add_argument(
        "--units", type=str.upper, choices=("SI", "US"), help="the units of your own template (default: SI)"
    )
    parser.add_argument(
        "--force", action="store_true", help="replace FILE if it exists, unless collect reads it"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from xlgirder.batch.cell_map import read_mapping
    from xlgirder.batch.collect import Collection
    from xlgirder.schedule.export import to_csv, to_xlsx

    path = arguments.output
    if path and path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"-o {path}: give a name that ends in .csv or .xlsx.")
    collection = Collection(read_mapping(arguments.map) if arguments.map else [], arguments.units)
    collection.read(arguments.folder)
    if path and is_among(path, [*collection.sources, *filter(None, [arguments.map])]):
        raise InputError(
            f"{path} is one of the files that collect reads, so it cannot be the output. Choose another name."
        )
    if path and path.exists() and not arguments.force:
        raise InputError(f"{path} already exists. Choose another name, or add --force to replace it.")
    table = collection.table()
    for failure in collection.failures:  # One by one, so that no conflict goes unnamed.
        say([failure])
    say(collection.remarks, "note: ")
    if path:
        write_whole(
            path, to_xlsx(table) if path.suffix.lower() == ".xlsx" else to_csv(table).encode("utf-8-sig")
        )
        print(f"Wrote {len(table) - 1:,} row{'' if len(table) == 2 else 's'} to {path}")
    else:
        print_csv(to_csv(table))
    return 2 if collection.failures else 0
