"""The `xlgirder` command.

Each module of this package whose name has no leading underscore is a command. Its `register(commands)` adds the
command's parser and sets `run`, which takes the parsed arguments and returns the exit code. A command imports what it
needs inside `run`, so that the program starts quickly.
"""

import os
import sys
from collections.abc import Sequence

from xlgirder.errors import explained

__all__ = ["main"]


def _was_interrupted(error: BaseException | None) -> bool:
    """Return whether `error` was caused by Ctrl-C, which a library may turn into another exception during import."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__context__
    return error is not None


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code.

    An error gives 2, because 1 means that a check failed. Ctrl-C gives 130, and a closed output pipe gives 141.
    """
    try:
        from xlgirder.cli._main import run  # The imports are slow, so Ctrl-C may come during them.

        return run(argv)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (Exception, KeyboardInterrupt) as error:
        if _was_interrupted(error):
            print("xlgirder: stopped. No file was left half written.", file=sys.stderr)
            return 130
        print(f"xlgirder: {explained(error)}", file=sys.stderr)
        return 2
