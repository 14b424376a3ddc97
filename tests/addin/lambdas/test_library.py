"""Excel's limits and rules on every name, checked on openpyxl's reading of the stored formulas."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import pytest
from openpyxl.formula import Tokenizer
from openpyxl.utils import FORMULAE

from tests.addin.lambdas.ironcalc_host import Host
from xlgirder.addin.lambdas import library as generator
from xlgirder.addin.lambdas.calculations import of_declared
from xlgirder.addin.lambdas.library import library, present
from xlgirder.addin.lambdas.names import Names
from xlgirder.calc import NONE, OTHERWISE, Example, Function, Input, Source, given, piecewise, step, use
from xlgirder.udfs.function import from_declaration
from xlgirder.udfs.registry import functions

#: From Microsoft's list of the functions that are written with a prefix. All are in Excel 2024.
FUTURE = "CONCAT DROP HSTACK IFNA ISOMITTED LAMBDA LET MAP NUMBERVALUE REDUCE SEQUENCE TEXTSPLIT UNICHAR VSTACK XMATCH"
CELL = re.compile(r"[A-Z]{1,3}\d+|(R\d*)?(C\d*)?|TRUE|FALSE", re.IGNORECASE)


@dataclass
class Bracket:
    function: str
    arguments: list = field(default_factory=lambda: [[]])


def parsed(formula):
    """The formula as a tree, the size of its tokens in Excel's memory, and how deep its functions nest."""
    stack, size, deepest = [Bracket("")], 0, 0
    for token in Tokenizer("=" + formula).items:
        size += 4 + 2 * len(token.value) if token.subtype == "TEXT" else 9
        if token.subtype == "OPEN":
            stack.append(Bracket(token.value[:-1]))
            stack[-2].arguments[-1].append(stack[-1])
            deepest = max(deepest, sum(bool(one.function) for one in stack))
        elif token.subtype == "CLOSE":
            stack.pop()
        elif token.type == "SEP":
            stack[-1].arguments.append([])
            size -= 9
        elif token.subtype == "RANGE":
            stack[-1].arguments[-1].append(token.value)
        elif token.subtype == "TEXT":
            assert len(token.value[1:-1].replace('""', '"')) <= 255
        elif token.type.startswith("OPERATOR"):
            size -= 8
    assert len(stack) == 1
    return stack[0], size, deepest


def check(item, scope, parameters):
    """Every variable is legal, declared once and before its use, and every call has the right arguments."""
    if isinstance(item, str):
        assert item.lower() in scope, item
        return
    name, arguments, own = item.function, item.arguments, set()
    assert len(arguments) <= 253 or not name
    if name in parameters:
        assert len(arguments) == max(parameters[name], 1), name
    elif name.startswith("_xlpm."):
        assert name.lower() in scope, name
    elif name:
        assert name.removeprefix("_xlfn.") in (FUTURE.split() if name.startswith("_xlfn.") else FORMULAE), (
            name
        )
    stride = {"_xlfn.LET": 2, "_xlfn.LAMBDA": 1}.get(name)
    if stride:
        assert (len(arguments) - 1) % stride == 0 and (stride == 1 or 1 < len(arguments) <= 2 * 126 + 1)
        for at in range(0, len(arguments) - 1, stride):
            for part in arguments[at + 1] if stride == 2 else ():
                check(part, scope | own, parameters)
            (declared,) = arguments[at]
            bare = re.fullmatch(r"_xl(?:pm|op)\.((?!_xl)[A-Za-z_]\w*)", declared, re.ASCII)[1]
            assert not CELL.fullmatch(bare) and f"_xlpm.{bare.lower()}" not in own, declared
            own.add(f"_xlpm.{bare.lower()}")
        arguments = arguments[-1:]
    for part in (part for argument in arguments for part in argument):
        check(part, scope | own, parameters)


def check_all(names):
    trees = {one.name: parsed(one.formula) for one in names}
    parameters = {name: len(tree.arguments[0][0].arguments) - 1 for name, (tree, _, _) in trees.items()}
    assert len({one.name.upper() for one in names}) == len(names)
    for one in names:
        tree, size, deepest = trees[one.name]
        assert re.fullmatch(r"(XG|_XG_\w{6})\.\w{1,200}", one.name, re.ASCII) and len(one.comment) <= 255
        assert len(one.formula) < 8192 and size < 16384 and deepest <= 64, one.name
        assert "#REF!" not in one.formula
        check(tree, set(), parameters)


def test_every_name_keeps_to_excels_limits_and_rules():
    check_all(library())


@pytest.mark.parametrize(
    "formula",
    [
        "_xlfn.LAMBDA(_xlpm.t1,_xlpm.t1)",
        "_xlfn.LAMBDA(_xlpm.c,1)",
        "_xlfn.LAMBDA(_xlpm.v,_xlpm.V,1)",
        "_xlfn.LAMBDA(_xlpm.x,_xlfn.LET(_xlpm.y,_xlpm.y,1))",
        "_xlfn.LAMBDA(_xlpm.x,HSTACK(1))",
        "_xlfn.LAMBDA(_xlpm.x,XG.A(1,2))",
        "_xlfn.LAMBDA(" + "ABS(" * 64 + "1" + ")" * 65,
    ],
)
def test_the_check_finds_a_broken_rule(formula):
    with pytest.raises(AssertionError):
        check_all([generator.Name("XG.A", formula)])


def _long_procedure():
    """400 steps that stay in use to the end, whose symbols look like cells and differ only in case."""
    x, extras = (
        use(Input("c1", "c", "A number")),
        [Input(f"x{n}", "x", "More", blank="none") for n in range(70)],
    )
    terms = [step(f"{'Rr'[n % 2]}{n // 2}", NONE, "A term", "", x * n) for n in range(400)]
    more = [piecewise(("", given(use(one)), use(one)), ("", OTHERWISE, 0)) for one in extras]
    ladder = piecewise(*(("", x < n, n) for n in range(90)), ("", OTHERWISE, -1))
    half = step("half", NONE, "A sum", "", sum(terms[1:], terms[0]))
    step("sum", NONE, "A sum", "", sum([*reversed(terms), *more], half) + ladder)


def test_a_new_function_of_any_length_is_split_to_fit():
    declared = Function(
        "LONG", "A sum.", _long_procedure, ("sum",), Source("", ""), Example((), 0, ""), ("c1", "options")
    )
    names = Names()
    public = generator.public(names, from_declaration(declared), of_declared(names, declared))
    written = generator.finished([public], names)
    check_all(written)
    assert sum("_PART" in one.name for one in written) > 3
    assert Host(written)("LONG", 70.5, "x0=1; x69=10") == 70.5 * 399 * 400 + 11 + 71


def test_the_page_lists_exactly_the_functions_that_are_absent():
    page = (Path(__file__).parents[3] / "docs" / "lambdas.md").read_text("utf-8")
    table = page.partition("## What is absent")[2].partition("\n## ")[0]
    listed = re.findall(
        r"`([A-Z][A-Z\d_]+)`", " ".join(row.split("|")[1] for row in table.splitlines() if "|" in row)
    )
    assert sorted(listed) == sorted(functions().keys() - set(present()))
