"""Installing, checking and removing the functions in a LibreOffice user profile.

This includes writing the Basic module that gives each function its name in Calc.
"""

import contextlib
import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import escape

from xlgirder import remedies
from xlgirder.addin.findings import Finding, compare, identity
from xlgirder.addin.launch import isolation, probe
from xlgirder.addin.vba import GENERATED
from xlgirder.errors import InputError
from xlgirder.files import read_whole, write_whole
from xlgirder.soffice import find_soffice
from xlgirder.udfs.registry import functions

_BASIC_MODULE = "xlgirder_functions"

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

_ENTRY = f'<library:element library:name="{_BASIC_MODULE}"/>'.encode()


def _wrapper(name: str) -> str:
    # Basic drops surplus arguments without a word, so one more is taken, for the function to refuse.
    names = [f"p{index}" for index in range(len(functions()[name].arguments) + 1)]
    lines = [f"Function {name}({', '.join(f'Optional {each}' for each in names)})"]
    lines.append(f"    Dim given({len(names) - 1})")
    lines += [
        f"    If Not IsMissing({each}) Then given({index}) = {each}" for index, each in enumerate(names)
    ]
    return "\n".join([*lines, f'    {name} = XlgirderCall("{name}", given())', "End Function"])


def _basic_module() -> bytes:
    """Return the .xba file of the Basic module that defines every worksheet function for Calc."""
    source = "\n\n".join([f"{GENERATED}\nOption Explicit", _BRIDGE, *map(_wrapper, functions())])
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<!DOCTYPE script:module PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "module.dtd">\n'
        f'<script:module xmlns:script="http://openoffice.org/2000/script" script:name="{_BASIC_MODULE}" '
        f'script:language="StarBasic">{escape(source)}\n</script:module>'
    ).encode()


def usual_profile() -> Path:
    """Return the folder in which LibreOffice keeps this user's profile by default."""
    if sys.platform == "win32":
        return Path(os.environ["APPDATA"], "LibreOffice", "4")
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/LibreOffice/4"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice", "4")


class Profile:
    """A LibreOffice user profile: the folder that LibreOffice takes as -env:UserInstallation."""

    def __init__(self, folder: str | os.PathLike[str] | None = None) -> None:
        self.folder = usual_profile() if folder is None else Path(folder).expanduser().absolute()
        if self.folder.name == "user" and (self.folder / "registrymodifications.xcu").is_file():
            self.folder = self.folder.parent  # LibreOffice's own pages call this inner folder the profile.
        user = self.folder / "user"
        self._index = user / "basic" / "Standard" / "script.xlb"
        self._module = self._index.with_name(f"{_BASIC_MODULE}.xba")
        self._component = user / "xlgirder" / "component.py"
        self._settings = self._component.with_name("settings.json")

    def _require_closed(self) -> None:
        lock = self.folder / ".lock"
        if lock.exists():
            raise InputError(
                f"LibreOffice is using {self.folder}, and could undo the change. Close it, and run this "
                f"again. If it is closed already, delete {lock}."
            )

    def _create(self) -> None:
        """Have LibreOffice create the profile, since its first start would overwrite one that xlgirder had made."""
        soffice = find_soffice()
        if soffice is None:
            raise InputError(
                f"There is no LibreOffice profile in {self.folder}, and no LibreOffice to make one. Install "
                "LibreOffice and start it once, or give its profile's folder with --profile."
            )
        self.folder.mkdir(parents=True, exist_ok=True)
        command = [
            soffice,
            f"-env:UserInstallation={self.folder.as_uri()}",
            "--headless",
            "--terminate_after_init",
        ]
        with contextlib.suppress(subprocess.TimeoutExpired):
            subprocess.run(command, capture_output=True, timeout=180)
        if not self._index.is_file():
            raise InputError(
                f"LibreOffice did not make {self._index}, which is part of its user profile. Start it once, close it, "
                "and try again."
            )

    def _listing(self) -> bytes:
        """Return the XML that lists the modules of LibreOffice's Basic library "Standard", with xlgirder's added.

        Nothing is written. Raises InputError if the list is damaged or the library has a password.
        """
        index = read_whole(self._index)
        if _ENTRY in index:
            return index
        index = re.sub(rb"(<library:library\s[^>]*)/>", rb"\1>\n</library:library>", index)
        if b"</library:library>" not in index or b'passwordprotected="true"' in index:
            raise InputError(
                f"{self._index} is damaged or has a password, so nothing was installed. "
                "Repair the library in LibreOffice, or give another profile with --profile."
            )
        return index.replace(b"</library:library>", b" " + _ENTRY + b"\n</library:library>")

    def install(self) -> str:
        """Install the worksheet functions in this LibreOffice profile, and return a message that says so.

        Raises InputError if LibreOffice is open.
        """
        self._require_closed()
        if not self._index.is_file():
            self._create()
        listing = self._listing()
        command = [sys.executable, *isolation(), "-m", "xlgirder.addin.libreoffice.worker"]
        self._component.parent.mkdir(exist_ok=True)
        write_whole(self._component, Path(__file__).with_name("component.py").read_bytes())
        write_whole(self._settings, json.dumps({"command": command, **identity()}).encode())
        write_whole(self._module, _basic_module())
        write_whole(self._index, listing)  # Last, so that the index never names a missing module.
        return f"Installed the functions in the LibreOffice profile {self.folder}."

    def uninstall(self) -> str:
        """Remove the worksheet functions from this LibreOffice profile, and return a message on what was done."""
        backup = self.folder / "user/pack/basic/Standard" / f"{_BASIC_MODULE}.pack"
        ours = [path for path in (self._module, self._component, self._settings, backup) if path.exists()]
        index = read_whole(self._index) if self._index.is_file() else b""
        if not ours and _ENTRY not in index:
            return f"The functions are not in the LibreOffice profile {self.folder}."
        self._require_closed()
        if _ENTRY in index:
            write_whole(self._index, re.sub(rb" ?" + re.escape(_ENTRY) + rb"\r?\n?", b"", index))
        for path in ours:
            path.unlink()
        with contextlib.suppress(OSError):
            self._component.parent.rmdir()
        return f"Removed the functions from the LibreOffice profile {self.folder}."

    def doctor(self) -> list[Finding]:
        """Return the lines of `xlgirder addin doctor` on whether the functions are installed and work in Calc."""
        profile = "" if self.folder == usual_profile() else f" --profile {remedies.quoted(self.folder)}"
        remedy = f"close LibreOffice, then run: {remedies.command('addin install --libreoffice')}{profile}"
        try:
            built = json.loads(self._settings.read_bytes())
            command = list(map(str, built["command"]))
            whole = (
                _ENTRY in self._index.read_bytes() and self._module.is_file() and self._component.is_file()
            )
        except (OSError, ValueError, KeyError, TypeError):
            whole = False
        if not whole:
            return [Finding("problem", f"The functions are not installed in {self.folder}.", remedy)]
        findings = [Finding("ok", f"The functions are installed in {self.folder}."), *_python_support()]
        running = probe(command)
        if "failure" in running:
            text = f"{command[0]} cannot serve the functions: {running['failure']}"
            return [*findings, Finding("problem", text, remedy)]
        findings.append(Finding("ok", f"{command[0]} starts, and gives a known answer."))
        return [*findings, *compare(built, running, remedy)]


def _python_support() -> Iterator[Finding]:
    """Yield a warning if LibreOffice is not found, lacks its Python support, or would use the wrong Python."""
    soffice = find_soffice()
    if soffice is None:
        yield Finding(
            "warning", "LibreOffice was not found, so it was not checked.", "put soffice on the PATH."
        )
        return
    program = Path(soffice).resolve().parent
    if not any((folder / "pythonloader.py").is_file() for folder in (program, program.parent / "Resources")):
        yield Finding(
            "warning",
            f"The LibreOffice in {program} seems to lack its Python support, which the functions need.",
            "install python3-uno (Debian, Ubuntu) or libreoffice-pyuno (Fedora).",
        )
    first = Path(shutil.which("python3") or "/usr/bin/python3").parent
    borrows = (program / "libpyuno.so").is_file() and not (program / "python").exists()
    if borrows and first.resolve() != Path("/usr/bin") and (first.parent / "lib").is_dir():
        yield Finding(
            "warning",
            f"{first} comes first on the PATH. A LibreOffice started from this terminal would try that Python.",
            "start LibreOffice from the desktop, or from a terminal with no Python environment active.",
        )
