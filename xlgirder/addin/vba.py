"""Assembles the add-in's VBA from the source files in vba/ and from modules generated for the worksheet functions."""

import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import xlwings

from xlgirder.addin.launch import Launch
from xlgirder.errors import InputError
from xlgirder.remedies import quoted
from xlgirder.udfs.function import BLOCK, WorksheetFunction
from xlgirder.udfs.registry import functions
from xlgirder.udfs.xlwings_bridge import CATEGORY

GENERATED = "' Generated from the functions' declarations in Python. Do not edit."
WRITTEN = ("XlgBridge.bas", "XlgRibbon.bas", "XlgWorkbooks.bas", "ThisWorkbook.cls")
_MOST_HELP = 255


def source_folder() -> Path:
    """Return the folder of the VBA sources. It is inside the package in a wheel, and beside it in a checkout."""
    here = Path(__file__).parent
    return here / "vba_source" if (here / "vba_source").is_dir() else here.parents[1] / "vba"


def _pieces(text: str) -> Iterator[str]:
    for plain, other in re.findall(r"([ -~]+)|(.)", text, re.DOTALL):
        if plain:
            yield '"' + plain.replace('"', '""') + '"'
        else:
            units = other.encode("utf-16-be", "surrogatepass")
            yield from (f"ChrW({units[i] * 256 + units[i + 1]})" for i in range(0, len(units), 2))


def literal(text: str) -> str:
    """Return a text as a VBA expression in ASCII alone, which means the same in every code page."""
    lines = [""]
    for piece in _pieces(text):
        if len(lines[-1]) > 400:
            lines.append("")
        lines[-1] += f" & {piece}" if lines[-1] else piece
    return " & _\n        ".join(lines) or '""'


def clipped(text: str, most: int = _MOST_HELP) -> str:
    """Return the text, cut to `most` characters and ending in an ellipsis if it is longer."""
    return text if len(text) <= most else text[: most - 1] + "…"


def _module(name: str, options: str, parts: Iterable[str]) -> str:
    return "\n\n".join([f'Attribute VB_Name = "{name}"\n{GENERATED}\n{options}', *parts]) + "\n"


def _wrappers() -> Iterator[str]:
    for name, function in functions().items():
        # All are Optional, or Excel would refuse a skipped argument before Python could say why.
        parameters = ", ".join(f"Optional {argument.name}" for argument in function.arguments)
        given = ", ".join(argument.name for argument in function.arguments)
        corner = f" & XlgCorner({BLOCK})" if function.arguments[0].name == BLOCK else ""
        yield (
            f"Public Function {name}({parameters})\n"
            f'    {name} = XlgCall("{name}"{corner}, Array({given}))\n'
            "End Function"
        )


def _description(function: WorksheetFunction) -> str:
    lines = [f"Private Sub Describe{function.name}()"]
    lines.append(f"    Dim texts(0 To {len(function.arguments) - 1}) As String")
    for index, argument in enumerate(function.arguments):
        lines.append(f"    texts({index}) = {literal(clipped(argument.help))}")
    lines.append(f'    Describe "{function.name}", {literal(clipped(function.summary))}, texts')
    return "\n".join([*lines, "End Sub"])


def _help() -> Iterator[str]:
    names = sorted(functions())
    listed = "".join(f'    listed = listed & " {name}"\n' for name in names)
    yield (
        "Public Function XlgFunctionNames() As Variant\n    Dim listed As String\n"
        f'{listed}    XlgFunctionNames = Split(Trim$(listed), " ")\nEnd Function'
    )
    yield "\n".join(["Public Sub XlgDescribeFunctions()", *(f"    Describe{n}" for n in names), "End Sub"])
    yield (
        "Private Sub Describe(ByVal functionName As String, ByVal summary As String, ByVal texts As Variant)\n"
        '    Application.MacroOptions Macro:="\'" & ThisWorkbook.Name & "\'!" & functionName, _\n'
        f'        Description:=summary, Category:="{CATEGORY}", ArgumentDescriptions:=texts\n'
        "End Sub"
    )
    yield from (_description(functions()[name]) for name in names)


def generated() -> dict[str, str]:
    """Return the source of the two generated VBA modules, by file name: the worksheet functions and their help."""
    return {
        "XlgFunctions.bas": _module("XlgFunctions", "Option Explicit", _wrappers()),
        "XlgHelp.bas": _module("XlgHelp", "Option Explicit\nOption Private Module", _help()),
    }


def _from_xlwings() -> tuple[list[str], dict[str, str]]:
    """Return the lines of xlwings' licence notice, and its VBA Declare statements for its DLL, keyed "32" and "64".

    Both are read from xlwings.bas in the installed xlwings. Raises InputError if they are not found there.
    """
    path = Path(xlwings.__file__).with_name("xlwings.bas")
    text = path.read_text("latin-1") if path.is_file() else ""
    notice = re.search(r"^'xlwings is distributed.*\n(?:'.*\n)+", text, re.MULTILINE)
    pattern = r'Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings(\d\d)-.*'
    declarations = {found[1]: found[0] for found in re.finditer(pattern, text)}
    if not notice or set(declarations) != {"32", "64"}:
        raise InputError(
            f"{path} is missing, or is not in a form that xlgirder knows. Install a supported xlwings: "
            f'{quoted(sys.executable)} -m pip install --force-reinstall "xlwings<0.38"'
        )
    return notice[0].splitlines(), declarations


def _path(path: str) -> str:
    """Return a path as a VBA expression, in which a leading %NAME% reads that environment variable when it runs."""
    found = re.match(r"%(\w+)%(.*)", path, re.DOTALL)
    return f"Environ({literal(found[1])}) & {literal(found[2])}" if found else literal(path)


def _settings(launch: Launch) -> str:
    """Return the VBA that replaces '@settings in XlgBridge.bas: the DLL's declarations and Python's commands."""
    notice, declarations = _from_xlwings()
    doctor = literal(f'" {" ".join(launch.flags)} -m xlgirder addin doctor')
    return "\n".join(
        [
            "' The two declarations below are from xlwings.",
            *notice,
            "#If Win64 Then",
            f"Private {declarations['64']}",
            f'Private Const LIBRARY_NAME As String = "{launch.library(64)}"',
            "#Else",
            f"Private {declarations['32']}",
            f'Private Const LIBRARY_NAME As String = "{launch.library(32)}"',
            "#End If",
            "",
            "Private Function LibraryPath() As String",
            f'    LibraryPath = {_path(launch.library_folder)} & "\\" & LIBRARY_NAME',
            "End Function",
            "",
            "Private Function StartCommand() As String",
            f'    StartCommand = """" & {_path(launch.python)} & {literal(launch.after_python)}',
            "End Function",
            "",
            "Private Function DoctorCommand() As String",
            f'    DoctorCommand = """" & {_path(launch.python)} & {doctor}',
            "End Function",
        ]
    )


def modules(launch: Launch) -> dict[str, str]:
    """Return the source of every VBA module of the add-in, by the module's name."""
    sources = {name: (source_folder() / name).read_text("ascii") for name in WRITTEN} | generated()
    sources["XlgBridge.bas"] = sources["XlgBridge.bas"].replace("'@settings", _settings(launch))
    return {Path(name).stem: text for name, text in sources.items()}
