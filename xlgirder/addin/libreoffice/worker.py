"""The Python program that LibreOffice starts to calculate the worksheet functions.

Each line of its input is a JSON list of a function's name and arguments. Each line of its output is the answer.

Installed profiles hold this module's name, so it must not move.
"""

import json
import sys
from functools import cache

from xlgirder.addin.dispatch import answer
from xlgirder.udfs.cells import Answer, Given
from xlgirder.udfs.errors import CellError
from xlgirder.udfs.registry import functions


@cache
def _refuses_zero(name: str, index: int) -> bool:
    """Return whether the worksheet function `name` refuses 0 as its argument at `index`, as tried on its example."""
    function = functions()[name]
    cells = [*function.example.args, *[None] * len(function.arguments)][: len(function.arguments)]
    cells[index] = 0.0
    result = function.call(*cells)
    first = result[0][0] if isinstance(result, list) else result
    return isinstance(first, CellError) or str(first).startswith("Error")  # GIRDER_NOTES says so in words.


def calc_answer(name: str, cells: list[Given]) -> Answer:
    """Return the answer to a call from Calc, which sends a skipped argument, as in f(1,,3), as the number 0.

    A 0 in an optional argument that is not the last one given counts as skipped, if 0 is not a valid value there. If
    it is valid, the function is run with the 0 and with a blank, and gives #VALUE! unless the two answers agree.
    """
    while cells and cells[-1] is None:
        cells = cells[:-1]
    arguments = functions()[name].arguments if name in functions() else ()
    zeros = [
        at for at, each in enumerate(arguments[: max(len(cells) - 1, 0)]) if each.optional and cells[at] == 0
    ]
    skipped = [None if at in zeros else cell for at, cell in enumerate(cells)]
    meant = [None if at in zeros and _refuses_zero(name, at) else cell for at, cell in enumerate(cells)]
    result = answer(name, skipped)
    return result if meant == skipped or answer(name, meant) == result else CellError("#VALUE!")


def main() -> int:
    """Answer calls, a line of JSON each, until standard input closes. With --check, make one test call instead."""
    if "--check" in sys.argv:
        from xlgirder.addin.findings import print_check

        return print_check(lambda name, *cells: answer(name, cells))
    replies, sys.stdout = sys.stdout, sys.stderr  # A stray print must not be taken for an answer.
    for line in sys.stdin.buffer:
        name, *cells = json.loads(line)
        print(json.dumps(calc_answer(name, cells), default=lambda error: {"error": error.code}), file=replies)
        replies.flush()
    return 0


if __name__ == "__main__":
    sys.exit(main())
