"""The commands by which an add-in starts Python, and a way to test that such a command works."""

import json
import os
import re
import site
import subprocess
import sys
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path, PureWindowsPath

import xlwings

from xlgirder.errors import InputError

#: Where an add-in built on another system looks for Python.
USUAL_PYTHON = r"%LOCALAPPDATA%\xlgirder\Scripts\python.exe"


def isolation() -> list[str]:
    """Return the flags that stop Python importing from PYTHONPATH or the current folder.

    The current folder may be that of a workbook from someone else.
    """
    if site.ENABLE_USER_SITE and sys.version_info >= (3, 11):
        return ["-E", "-P"]  # Unlike -I, these still find what `pip install --user` installed.
    return ["-I"]


@dataclass(frozen=True)
class Launch:
    """How the Excel add-in starts Python: the interpreter, its flags, and the folder and version of xlwings' DLL.

    It is fixed when the add-in is built.
    """

    python: str
    flags: list[str]
    library_folder: str
    xlwings: str

    def __post_init__(self) -> None:
        if re.search(r'["\x00-\x1f]|\$\(', self.python):
            raise InputError(
                f'xlwings cannot start {self.python!r}, because of a quote, a control character or "$(" in '
                "its path. Install Python in another folder."
            )

    @property
    def arguments(self) -> list[str]:
        """Python's command-line arguments, which start the server of the worksheet functions."""
        return [*self.flags, "-m", "xlgirder.addin.serve"]

    @property
    def after_python(self) -> str:
        """The end of the command line that starts the server: the quote that closes Python's path, then the arguments.

        The last argument is $(CLSID), which xlwings' DLL replaces with a COM class identifier.
        """
        return f'" {" ".join(self.arguments)} $(CLSID)'

    def library(self, bits: int) -> str:
        """Return the name of xlwings' DLL for 32- or 64-bit Excel."""
        return f"xlwings{bits}-{self.xlwings}.dll"

    @classmethod
    def for_python(cls, python: str) -> "Launch":
        """Return the launch settings for the Python at this Windows path on another computer.

        The Python may be in a virtual environment or a plain installation.
        """
        path = PureWindowsPath(python)
        if not (path.is_absolute() or re.match(r"%\w+%\\", python)) or path.suffix.lower() != ".exe":
            raise InputError(
                f'--python "{python}" is not the full Windows path of a program. Give one like {USUAL_PYTHON}'
            )
        folder = path.parent.parent if path.parent.name.lower() == "scripts" else path.parent
        return cls(str(path), ["-I"], str(folder), xlwings.__version__)

    @classmethod
    def here(cls) -> "Launch":
        """Return the launch settings for the Python that is running."""
        libraries = [file for file in metadata.files("xlwings") or () if file.suffix == ".dll"]
        folder = Path(str(libraries[0].locate())).resolve().parent if libraries else Path(sys.prefix)
        return cls(_narrow(sys.executable), isolation(), _narrow(str(folder)), xlwings.__version__)


def fits_code_page(path: str) -> bool:
    """Return whether a path can be written in the system's code page, as xlwings' DLL requires."""
    code_page = "mbcs" if sys.platform == "win32" else "cp1252"
    return path.encode(code_page, "replace").decode(code_page) == path


def _narrow(path: str) -> str:
    """Return the path, or its short 8.3 form if it has letters outside the code page."""
    if sys.platform == "win32" and not fits_code_page(path):
        import ctypes

        short = ctypes.create_unicode_buffer(32768)
        if ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short)):
            return short.value
    return path


def expanded(path: str) -> str:
    """Return a path with a leading environment variable, such as %LOCALAPPDATA%, replaced by its value."""
    return re.sub(r"^%(\w+)%", lambda found: os.environ.get(found[1], ""), path)


def probe(command: list[str]) -> dict[str, str]:
    """Run `command`, which starts an add-in's Python, with --check added. Return the JSON that it prints, as a dict.

    If the program does not start or answer, the result is {"failure": the reason}.
    """
    try:
        done = subprocess.run(
            [*command, "--check"], capture_output=True, timeout=120, stdin=subprocess.DEVNULL
        )
    except subprocess.TimeoutExpired:
        return {"failure": "it gave no answer in two minutes"}
    except OSError as error:
        return {"failure": error.strerror or str(error)}
    try:
        return dict(json.loads(done.stdout.splitlines()[-1]))
    except (ValueError, TypeError, IndexError):
        said = done.stderr.decode(errors="replace").strip().splitlines()
        return {"failure": said[-1] if said else f"it stopped with exit code {done.returncode}"}
