"""Helps an error message to give a remedy that suits its reader.

A user of the command gets flags, and a command line that runs as shown. A user of Excel's ribbon gets no flags. Use
these functions only in messages: text in a workbook is read on other computers, so it names no path and no flag.
"""

import os
import re
import shlex
import shutil
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_FROM_A_BUTTON = ContextVar("from_a_button", default=False)


def quoted(word: str | os.PathLike[str]) -> str:
    """Return a path or other word, quoted as this system's command prompt needs it."""
    text = os.fspath(word)
    if sys.platform != "win32":
        return shlex.quote(text)
    return text if re.fullmatch(r"[\w.:\\/-]+", text) else f'"{text}"'


def command(arguments: str) -> str:
    """Return the command line that runs this copy of xlgirder: "addin doctor" gives "xlgirder addin doctor".

    The line has the program's full path where the bare name would find nothing, or would find another copy.
    """
    own = shutil.which("xlgirder", path=sysconfig.get_path("scripts"))
    if own is None:
        return f"{quoted(sys.executable)} -m xlgirder {arguments}"
    # Windows also looks in the current folder, and Excel's PATH need not be that of a command prompt.
    found = None if _FROM_A_BUTTON.get() else shutil.which("xlgirder")
    is_on_path = found is not None and os.path.isabs(found) and os.path.samefile(found, own)
    return f"{'xlgirder' if is_on_path else quoted(own)} {arguments}"


def either(with_a_flag: str, in_the_file: str) -> str:
    """Return the wording of a remedy that suits the user: `with_a_flag` on the command line, or else `in_the_file`.

    `in_the_file` is for users of the ribbon, a cell or Python, who cannot give flags. It is chosen inside a
    `from_a_button` block.
    """
    return in_the_file if _FROM_A_BUTTON.get() else with_a_flag


@contextmanager
def from_a_button() -> Iterator[None]:
    """Within this block, word the remedies in messages for a user of the ribbon, who cannot give flags."""
    token = _FROM_A_BUTTON.set(True)
    try:
        yield
    finally:
        _FROM_A_BUTTON.reset(token)
