"""Installing, checking and removing the add-in for one Windows user. Excel is not started."""

import os
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from xlgirder.addin import xlam
from xlgirder.addin.dll import is_for_arm, is_whole
from xlgirder.addin.findings import Finding, compare
from xlgirder.addin.launch import Launch, expanded, fits_code_page, isolation, probe
from xlgirder.addin.policies import obstacles, without_the_addin
from xlgirder.errors import InputError
from xlgirder.files import is_among, read_whole, write_whole
from xlgirder.remedies import command, quoted

_ELSEWHERE = "install xlgirder again in a virtual environment, with the line in its README."


def _install() -> str:
    return f"close Excel, then run: {command('addin install')}"


def _reinstall(launch: Launch, package: str) -> str:
    python = quoted(expanded(launch.python))
    return f"close Excel, then run: {python} -m pip install --force-reinstall --no-deps {package}"


def _roaming() -> Path:
    if not os.environ.get("APPDATA"):
        raise InputError(
            "The Excel add-in is for Windows, and APPDATA is not set here. For LibreOffice, add "
            f"--libreoffice. For Excel on a Mac or the web, see: {command('addin embed --help')}"
        )
    return Path(os.environ["APPDATA"])


def place() -> Path:
    """Return the path of the installed add-in, in the folder XLSTART.

    Excel opens whatever is there, and trusts its macros.
    """
    return _roaming() / "Microsoft" / "Excel" / "XLSTART" / xlam.FILE_NAME


def install(launch: Launch) -> str:
    """Write the add-in to XLSTART unless the same file is there, and return a message that says what was done."""
    path, data = place(), xlam.build(launch)
    if path.is_file() and not _blocked(path) and read_whole(path) == data:
        return f"{path} is up to date."
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, data)
    return f"Installed {path}. Restart Excel, and press Self-test on the xlgirder tab."


def uninstall() -> str:
    """Delete the add-in from XLSTART, and return a message that says what was done."""
    path = place()
    try:
        path.unlink()
    except FileNotFoundError:
        return f"There is no add-in at {path}."
    except PermissionError:
        raise InputError(f"{path} is in use. Close Excel, and run this again.") from None
    return f"Removed {path}."


def _blocked(path: Path) -> bool:
    """Return whether Windows has marked a file as coming from the internet."""
    return os.path.exists(f"{path}:Zone.Identifier")


def _is_arm(python: Path) -> bool:
    """Return whether a Python is the build for ARM processors, for which xlwings has no DLL."""
    if is_among(python, [Path(sys.executable)]):
        return sysconfig.get_platform() == "win-arm64"
    with suppress(InputError, OSError):
        return is_for_arm(read_whole(python))
    return False


def _library(launch: Launch) -> Iterator[Finding]:
    """Yield the line of `xlgirder addin doctor` on whether xlwings' 32- and 64-bit DLLs are present and complete."""
    folder = Path(expanded(launch.library_folder))
    paths = {bits: folder / launch.library(bits) for bits in (64, 32)}
    missing = [path.name for path in paths.values() if not path.is_file()]
    others = sorted(path.name for path in folder.glob("xlwings64-*.dll") if path != paths[64])
    restore = "see whether a virus scanner has removed or changed the files. Then " + _reinstall(
        launch, f"xlwings=={launch.xlwings}"
    )
    if missing and others:
        yield Finding("problem", f"The add-in needs {missing[0]}, but {folder} has {others[-1]}.", _install())
    elif missing:
        yield Finding("problem", f"{folder} lacks {' and '.join(missing)}.", restore)
    elif damaged := [path.name for bits, path in paths.items() if not is_whole(read_whole(path), bits)]:
        yield Finding("problem", f"Empty or damaged, in {folder}: {' and '.join(damaged)}.", restore)
    else:
        yield Finding("ok", f"xlwings' DLLs are in {folder}.")


def _call(launch: Launch) -> Finding:
    """Make one test call through xlwings' DLL and COM, as Excel does, and return the report's line on its outcome."""
    bits = {"win-amd64": 64, "win32": 32}.get(sysconfig.get_platform())
    if bits is None:
        text = "This Python cannot load xlwings' DLL, so no call was made through it."
        return Finding("warning", text, "start Excel, and press Self-test on the xlgirder tab.")
    library = str(Path(expanded(launch.library_folder), launch.library(bits)))
    start = f'"{expanded(launch.python)}{launch.after_python}'
    answer = probe([sys.executable, *isolation(), "-m", "xlgirder.addin.dll", library, start])
    if "failure" not in answer:
        return Finding("ok", f"A call through {launch.library(bits)} and COM gives a known answer.")
    return Finding(
        "problem",
        f"A call through {library} and COM failed: {answer['failure']}",
        "ask whether a virus scanner or a policy blocks that file. If none does, "
        + _reinstall(launch, f"xlwings=={launch.xlwings} pywin32"),
    )


def _interpreter(launch: Launch, built: dict[str, str]) -> Iterator[Finding]:
    """Yield the lines of `xlgirder addin doctor` on whether the add-in's Python starts, answers and matches it."""
    python = expanded(launch.python)
    if not os.path.isfile(python):
        yield Finding("problem", f"The add-in starts {python}, which is not there.", _install())
        return
    if not fits_code_page(python + expanded(launch.library_folder)):
        yield Finding(
            "problem",
            f"xlwings cannot start {python}: the path has letters outside this computer's code page.",
            f"choose a folder with a plain name, and {_ELSEWHERE}",
        )
    running = probe([python, *launch.arguments])
    if "failure" in running:
        remedy = _ELSEWHERE
        if any(word in running["failure"] for word in ("win32", "pywintypes", "pythoncom")):
            remedy = _reinstall(launch, "pywin32")
        yield Finding("problem", f"{python} cannot serve the functions: {running['failure']}", remedy)
        return
    yield Finding("ok", f"{python} starts, and gives a known answer through xlwings.")
    if "windowsapps" in running["home"].lower():
        yield Finding(
            "warning",
            "This Python is from the Microsoft Store, which can hide its files and its server from Excel.",
            f"if the xlgirder tab or the self-test fails, take Python from python.org, and {_ELSEWHERE}",
        )
    if running["xlwings"] != launch.xlwings:
        text = f"The add-in was made for xlwings {launch.xlwings}, but {running['xlwings']} is installed."
        yield Finding("problem", text, _install())
    yield from compare(built, running, _install())


def _surroundings(path: Path) -> Iterator[Finding]:
    """Yield a line of `xlgirder addin doctor` for each of three things that can stop the add-in at `path`.

    They are a mark that it was downloaded, another copy of it, and an Office from the Microsoft Store.
    """
    if _blocked(path):
        yield Finding("problem", "The add-in is marked as downloaded, so Excel blocks it.", _install())
    copies = [
        *path.parent.glob("xlgirder*.xlam"),
        *(_roaming() / "Microsoft" / "AddIns").glob("xlgirder*.xlam"),
    ]
    for copy in sorted(set(copies) - {path}):
        yield Finding("warning", f"Excel may load another copy, {copy}.", "delete that copy.")
    local = os.environ.get("LOCALAPPDATA")
    if local and any(Path(local, "Packages").glob("Microsoft.Office.Desktop_*")):
        yield Finding(
            "warning",
            "Office seems to be from the Microsoft Store, in which xlwings' server often cannot start.",
            "if the self-test fails, install Office from your Microsoft 365 account instead.",
        )


def _installation() -> list[Finding]:
    path = place()
    if not path.is_file():
        return [Finding("problem", f"There is no add-in at {path}.", _install())]
    record = xlam.built_for(read_whole(path))
    if record is None:
        return [Finding("problem", f"{path} is damaged, or was not built by xlgirder.", _install())]
    launch, built = record
    here = Finding("ok", f"The add-in is at {path}, where Excel loads it.")
    if _is_arm(Path(expanded(launch.python))):
        text = f"{expanded(launch.python)} is a Python for ARM processors, for which xlwings has no DLL."
        remedy = (
            "install the 64-bit (x64) Python from python.org, which Windows on ARM runs too. Delete "
            f"xlgirder's environment, and with that Python {_ELSEWHERE} {without_the_addin()}"
        )
        return [here, Finding("problem", text, remedy), *_surroundings(path)]
    findings = [here, *_interpreter(launch, built), *_library(launch)]
    if all(finding.level != "problem" for finding in findings):
        findings.append(_call(launch))
    return [*findings, *_surroundings(path)]


def doctor() -> list[Finding]:
    """Return the lines of `xlgirder addin doctor` for Excel: the add-in's state, and settings that may block it."""
    return [*_installation(), *obstacles()]
