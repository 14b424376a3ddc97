"""The Basic module that gives each function its name in Calc."""

from xml.sax.saxutils import escape

from xlgirder.addin.vba import GENERATED
from xlgirder.udfs.registry import functions

MODULE = "xlgirder_functions"

_BRIDGE = """\
Private xlgirderService As Object

' A LibreOffice with no Python of its own follows the first python3 on the PATH, and crashes in a venv.
Private Function XlgirderInVenv(program) As Boolean
    Dim folder
    If FileExists(program & "/python") Or Not FileExists(program & "/libpyuno.so") Then Exit Function
    For Each folder In Split(Environ("PATH"), ":")
        If Left(folder, 1) = "/" And FileExists(folder & "/python3") Then
            XlgirderInVenv = FileExists(folder & "/../pyvenv.cfg")
            Exit Function
        End If
    Next folder
End Function

Private Function XlgirderCall(functionName, given)
    Dim factory, answer, cellsOfRow, i As Long, j As Long
    On Error GoTo failed
    If IsNull(xlgirderService) Then
        factory = CreateUnoService("com.sun.star.util.PathSubstitution")
        If XlgirderInVenv(factory.substituteVariables("$(prog)", True)) Then GoTo failed
        factory = CreateUnoService("com.sun.star.loader.Python").activate("xlgirder.Functions", "", _
            factory.substituteVariables("$(user)/xlgirder/component.py", True), Nothing)
        xlgirderService = factory.createInstanceWithContext(GetDefaultContext())
    End If
    answer = xlgirderService.callFunction(functionName, given)
    If Not IsArray(answer) Then
        XlgirderCall = answer
        Exit Function
    End If
    Dim table(UBound(answer), UBound(answer(0)))
    For i = 0 To UBound(answer)
        cellsOfRow = answer(i)
        For j = 0 To UBound(cellsOfRow)
            table(i, j) = cellsOfRow(j)
        Next j
    Next i
    XlgirderCall = table()
    Exit Function
failed:
    ' Basic has no error values, but Calc shows an array of three dimensions as #VALUE!.
    Dim refused(0, 0, 0)
    XlgirderCall = refused()
End Function"""


def _wrapper(name: str) -> str:
    # Basic drops surplus arguments without a word, so one more is taken, for the function to refuse.
    names = [f"p{index}" for index in range(len(functions()[name].arguments) + 1)]
    lines = [f"Function {name}({', '.join(f'Optional {each}' for each in names)})"]
    lines.append(f"    Dim given({len(names) - 1})")
    lines += [
        f"    If Not IsMissing({each}) Then given({index}) = {each}" for index, each in enumerate(names)
    ]
    return "\n".join([*lines, f'    {name} = XlgirderCall("{name}", given())', "End Function"])


def module() -> bytes:
    """Return the .xba file of the Basic module that defines every worksheet function for Calc."""
    source = "\n\n".join([f"{GENERATED}\nOption Explicit", _BRIDGE, *map(_wrapper, functions())])
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<!DOCTYPE script:module PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "module.dtd">\n'
        f'<script:module xmlns:script="http://openoffice.org/2000/script" script:name="{MODULE}" '
        f'script:language="StarBasic">{escape(source)}\n</script:module>'
    ).encode()
