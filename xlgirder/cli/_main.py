"""Builds the parser of the `xlgirder` command from the modules of this package, and runs one command."""

import argparse
import io
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module

from xlgirder._version import __version__
from xlgirder.batch.cores import sharing


def parser_of_commands() -> argparse.ArgumentParser:
    """Return the parser of the `xlgirder` command, with a sub-command for each public module of this package."""
    parser = argparse.ArgumentParser(
        prog="xlgirder",
        description="Check and design plate girders, and write their calc sheets as Excel workbooks.",
        epilog="For a command's options, run: xlgirder COMMAND --help. The exit code is 0 when nothing fails, "
        "1 when a check fails, and 2 for bad input or any other error.",
    )
    parser.add_argument("--version", action="version", version=f"xlgirder {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in pkgutil.iter_modules(import_module(__package__).__path__):
        if not module.name.startswith("_"):
            import_module(f"{__package__}.{module.name}").register(commands)
    return parser


def run(argv: Sequence[str] | None) -> int:
    """Run one command and return its exit code."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected output on Windows has a code page without Greek letters.
            stream.reconfigure(errors="backslashreplace")
    arguments = parser_of_commands().parse_args(argv)
    with sharing(getattr(arguments, "jobs", None)):
        code = int(arguments.run(arguments))
    print(end="", flush=True)  # Output that cannot be written must fail now, while it can still be reported.
    return code
