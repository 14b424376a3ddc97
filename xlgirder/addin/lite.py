"""Writes the script that makes the worksheet functions available in xlwings Lite, for Excel on a Mac or the web."""

from xlgirder.udfs.registry import functions


def script() -> str:
    """Return the code to paste into main.py in xlwings Lite.

    The code imports every function by name, because Lite only offers the functions that it finds in main.py.
    """
    names = "".join(f"    {name},\n" for name in functions())
    return (
        "# Paste this into main.py in xlwings Lite. In its requirements.txt, add numpy, scipy and\n"
        "# the address of xlgirder's wheel. This route has not been tested in Excel.\n"
        f"from xlgirder.udfs import (\n{names})\n"
    )
