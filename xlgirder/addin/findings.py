"""The report lines of `xlgirder addin doctor`, which checks an installation, and its tests common to Excel and Calc."""

import hashlib
import json
import math
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from xlgirder._version import __version__
from xlgirder.udfs.registry import functions


class Finding(NamedTuple):
    """One line that `xlgirder addin doctor` prints: ok, a warning or a problem, with what was found and any remedy."""

    level: Literal["ok", "warning", "problem"]
    text: str
    remedy: str = ""

    def __str__(self) -> str:
        return f"{self.level:<8} {self.text}" + (f"\n{'':<8} Remedy: {self.remedy}" if self.remedy else "")


def identity() -> dict[str, str]:
    """Return a dict of xlgirder's version and a hash of the worksheet functions' names and argument names.

    An installed add-in works only if it and the Python that it starts agree on both.
    """
    signatures = {name: [each.name for each in function.arguments] for name, function in functions().items()}
    digest = hashlib.sha256(json.dumps(signatures).encode()).hexdigest()[:16]
    return {"xlgirder": __version__, "functions": digest}


def print_check(call: Callable[..., object], **more: str) -> int:
    """Call CARDIFF_VULT on its example to test an installation, print the outcome as JSON, and return the exit code.

    `call` takes a function's name and arguments, and returns its answer. If the answer is right, the JSON has
    xlgirder's `identity()` and the further items in `more`, and the code is 0. Otherwise the JSON has the key
    "failure", and the code is 1.
    """
    name = "CARDIFF_VULT"
    example = functions()[name].example
    answer = call(name, *example.args)
    if isinstance(answer, float) and math.isclose(answer, float(example.expected), rel_tol=example.tolerance):
        print(json.dumps(identity() | more))
        return 0
    print(json.dumps({"failure": f"{name} gave {answer}, not {example.expected}"}))
    return 1


def compare(built: dict[str, str], running: dict[str, str], install: str) -> Iterator[Finding]:
    """Yield one line for `xlgirder addin doctor` on whether the installed add-in matches the xlgirder that it starts.

    `built` and `running` are the version and functions of each, from `identity()`. A difference is a problem. It is
    a warning if they agree, but this command is of another version. `install` is the remedy to print.
    """
    if any(built.get(key) != running.get(key) for key in identity()):
        yield Finding(
            "problem",
            f"The add-in was made for xlgirder {built.get('xlgirder')}, and no longer matches the xlgirder "
            f"{running.get('xlgirder')} that it starts.",
            install,
        )
    elif running["xlgirder"] != __version__:
        text = f"The add-in uses xlgirder {running['xlgirder']}, but this command is version {__version__}."
        yield Finding("warning", text, install)
    else:
        yield Finding("ok", f"The add-in matches xlgirder {__version__}.")
