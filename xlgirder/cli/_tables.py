"""The command-line flags for reading a user's table, such as --sheet, and the parsing of NAME=VALUE flags."""

from __future__ import annotations

import argparse
from collections.abc import Iterable
from typing import TYPE_CHECKING

from xlgirder.errors import InputError

if TYPE_CHECKING:
    from xlgirder.tables.records import Reading


def add_reading(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say how to read a user's table: --sheet, --column, --decimal and --encoding."""
    group = parser.add_argument_group("reading the table")
    group.add_argument("--sheet", metavar="NAME", help="the worksheet to read, where several hold a table")
    group.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="HEADER=INPUT",
        help='say which input a column holds: "Depth=hw", "Depth=hw (m)" or "Weight=ignore"; may be repeated',
    )
    group.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark of numbers in text")
    group.add_argument(
        "--encoding", metavar="NAME", help="the encoding of a text file that is not Unicode, such as cp1250"
    )


def pairs(flag: str, entries: Iterable[str], example: str, last: bool = False) -> dict[str, str]:
    """Return the NAME=VALUE entries of a repeated flag, such as --set, as a dict from name to value.

    Each is split at its first equals sign, or at its last if `last` is true. Raises InputError if an entry is
    malformed, showing `example` as the right form, or if one name is given two different values.
    """
    found: dict[str, str] = {}
    for entry in entries:
        name, equals, value = map(str.strip, entry.rpartition("=") if last else entry.partition("="))
        if not (name and equals and value):
            raise InputError(f'{flag} "{entry}" is not understood. Write it like {flag} "{example}".')
        if found.setdefault(name, value) != value:
            raise InputError(f"{flag} gives {name} twice. Give it once.")
    return found


def reading(arguments: argparse.Namespace) -> Reading:
    """Return the options for reading a table, from --sheet, --encoding, --decimal and --column."""
    from xlgirder.tables.records import Reading

    renames = pairs("--column", arguments.column, "Web depth=hw", last=True)
    return Reading(arguments.sheet, arguments.encoding, arguments.decimal, renames)
