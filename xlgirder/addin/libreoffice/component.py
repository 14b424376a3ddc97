# mypy: ignore-errors
"""Passes Calc's calls to one long-lived xlgirder process.

This file is copied into the user's profile and runs in LibreOffice's own Python, which cannot import xlgirder.
"""

import json
import os
import struct
import subprocess
import threading
import time

import unohelper
from com.sun.star.sheet import XFunctionAccess

RETRY_SECONDS = 30
#: Calc holds an error as a NaN with one of these numbers in its low bits.
ERRORS = {
    "#NULL!": 521,
    "#DIV/0!": 532,
    "#VALUE!": 519,
    "#REF!": 524,
    "#NAME?": 525,
    "#NUM!": 503,
    "#N/A": 32767,
}


def error(code: str) -> float:
    """Return the NaN that Calc shows as the error `code`, such as "#N/A"."""
    return struct.unpack("<d", struct.pack("<Q", 0x7FF8 << 48 | ERRORS.get(code, ERRORS["#VALUE!"])))[0]


def start() -> subprocess.Popen:
    """Start xlgirder's Python with the command in settings.json, and return the process."""
    folder = os.path.dirname(__file__)
    with open(os.path.join(folder, "settings.json"), encoding="utf-8") as file:
        command = json.load(file)["command"]
    # LibreOffice points these at its own Python and libraries.
    theirs = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH")
    return subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        cwd=os.path.abspath(os.sep),
        env={name: value for name, value in os.environ.items() if name not in theirs},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


class Worker:
    """The xlgirder process that answers Calc's calls.

    It is started on first use, and ends when LibreOffice closes its input.
    """

    def __init__(self) -> None:
        self.process = None
        self.retry_at = 0.0
        self.lock = threading.Lock()

    def exchange(self, request: bytes) -> object:
        """Send a line of JSON to xlgirder's Python process, starting it if need be, and return its decoded answer."""
        if self.process is None:
            self.process = start()
        self.process.stdin.write(request)
        self.process.stdin.flush()
        return json.loads(self.process.stdout.readline(), object_hook=lambda cell: error(cell["error"]))

    def ask(self, name: str, cells: tuple) -> object:
        """Return the answer of xlgirder's Python process to a call of the worksheet function `name`.

        A process that fails is restarted once. If it fails again, this call and all in the next 30 seconds give
        #N/A.
        """
        request = json.dumps([name, *cells]).encode() + b"\n"
        with self.lock:
            if time.monotonic() >= self.retry_at:
                for _ in range(2):  # A process that has stopped is started once more.
                    try:
                        return self.exchange(request)
                    except (OSError, ValueError, KeyError):
                        if self.process is not None:
                            self.process.kill()
                            self.process.wait()
                        self.process = None
                self.retry_at = time.monotonic() + RETRY_SECONDS
        return error("#N/A")


WORKER = Worker()


class Functions(unohelper.Base, XFunctionAccess):
    """The LibreOffice service through which the Basic module calls a worksheet function by name."""

    def __init__(self, context: object) -> None:
        pass

    def callFunction(self, name: str, cells: tuple) -> object:
        answer = WORKER.ask(name, cells)
        return tuple(map(tuple, answer)) if isinstance(answer, list) else answer


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Functions, "xlgirder.Functions", ())
