"""What holds for every worksheet function, called from plain Python."""

import math
import re
import subprocess
import sys

import pytest

from xlgirder import udfs
from xlgirder.methods import registry
from xlgirder.udfs import CellError
from xlgirder.udfs.registry import functions

every_function = pytest.mark.parametrize("function", functions().values(), ids=functions())
every_declared = pytest.mark.parametrize("declared", registry.functions().values(), ids=registry.functions())


@every_function
def test_example_gives_its_independent_answer(function):
    example = function.example
    # The call is the one that help() shows.
    (call,) = re.findall(r"(?m)^Example: (.+?) gives ", getattr(udfs, function.name).__doc__)
    answer = eval(call, vars(udfs))
    exact = isinstance(example.expected, str)
    assert answer == (example.expected if exact else pytest.approx(example.expected, rel=example.tolerance))


@every_function
def test_help_fits_in_excel(function):
    assert all(0 < len(text) <= 255 for text in (function.summary, *(arg.help for arg in function.arguments)))


@every_function
def test_an_error_cell_in_any_argument_is_passed_on(function):
    args = [*function.example.args, *[None] * (len(function.arguments) - len(function.example.args))]
    for at in range(len(args)):
        answer = function.call(*args[:at], CellError("#DIV/0!"), *args[at + 1 :])
        if function.name in ("GIRDER_NOTES", "MEMBER_NOTES"):
            assert "#DIV/0!" in answer[0][0]
        else:
            assert answer == CellError("#DIV/0!"), function.arguments[at].name


@every_declared
def test_a_bad_size_or_strength_is_an_error_that_names_it(declared):
    function, args = functions()[declared.name], declared.example.args
    for at, name in enumerate(declared.arguments[: len(args)]):
        wanted = declared.plan.inputs.get(name)
        if wanted and wanted.low > 0:
            blank = [None, ""] * (wanted.required and name in declared.plan.needed)
            for bad in (0, -5.0, math.nan, math.inf, True, "abc", *blank):
                answer = function.call(*args[:at], bad, *args[at + 1 :])
                assert answer == CellError("#VALUE!"), (name, bad)
                assert answer.reason.startswith(name)


def test_importing_the_functions_loads_neither_scipy_nor_openpyxl():
    code = "import sys, xlgirder.udfs as u; u.CARDIFF_VULT(1500, 1000, 6, 300, 20, 355, 355); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "xlwings" in loaded
    assert not {"scipy", "openpyxl"} & set(loaded)
