"""Finds LibreOffice's program, soffice, on the PATH or where it is usually installed."""

import os
import shutil


def find_soffice() -> str | None:
    """Return the path of LibreOffice's program, or None if it is not found."""
    homes = filter(None, map(os.environ.get, ("ProgramFiles", "ProgramFiles(x86)")))
    usual = [os.path.join(home, "LibreOffice", "program", "soffice.exe") for home in homes]
    places = ("soffice", "libreoffice", *usual, "/Applications/LibreOffice.app/Contents/MacOS/soffice")
    return next(filter(None, map(shutil.which, places)), None)
