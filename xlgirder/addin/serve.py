"""The program that the Excel add-in starts: `python -m xlgirder.addin.serve CLSID`, or `--check`.

Installed add-ins hold this command, so it must not move.
"""

import os
import sys

import xlwings


def main(argument: str) -> int:
    """Serve Excel over COM under the class identifier `argument`, or make one test call if it is --check."""
    from xlwings import com_server  # Windows only.

    if argument != "--check":
        os.chdir(sys.prefix)  # Windows would not let the user rename the job folder that Excel started us in.
        com_server.serve(argument)
        return 0

    from xlgirder.addin.findings import print_check

    server = com_server.XLPython()
    return print_check(
        lambda *cells: server.CallUDF("xlgirder.addin.server", "call", cells),
        xlwings=xlwings.__version__,
        home=sys.base_prefix,
    )


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
