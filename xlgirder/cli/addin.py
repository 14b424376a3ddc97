"""`xlgirder addin`: put the worksheet functions in Excel or LibreOffice."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlgirder.errors import InputError

if TYPE_CHECKING:
    from xlgirder.addin.libreoffice.profile import Profile


def register(commands: Any) -> None:
    summary = "install, check or remove the add-in for Excel or LibreOffice"
    parser = commands.add_parser("addin", help=summary, description=summary[0].upper() + summary[1:] + ".")
    actions = parser.add_subparsers(title="actions", metavar="ACTION", required=True)
    for name, run, text in (
        ("install", _install, "install the add-in for this user, and check it"),
        ("uninstall", _uninstall, "remove the add-in"),
        ("doctor", _doctor, "check the installed add-in, and give a remedy for each problem"),
    ):
        action = actions.add_parser(name, help=text, description=text)
        action.add_argument(
            "--libreoffice", action="store_true", help="use LibreOffice Calc instead of Excel"
        )
        action.add_argument(
            "--profile", metavar="DIR", help="the folder of LibreOffice's user profile, if not the usual one"
        )
        action.set_defaults(run=run)

    text = "write xlgirder.xlam without installing it, to copy into another computer's XLSTART folder"
    build = actions.add_parser("build", help=text, description=text)
    build.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        default="xlgirder.xlam",
        help="the file to write (default: %(default)s)",
    )
    build.add_argument(
        "--python",
        metavar="EXE",
        help="the Windows Python that the add-in starts. Default: the running Python on Windows, and elsewhere "
        r"%%LOCALAPPDATA%%\xlgirder\Scripts\python.exe",
    )
    build.set_defaults(run=_build)

    text = "add the XG.* functions, which need nothing installed, to a copy of a workbook"
    embed = actions.add_parser("embed", help=text, description=text)
    embed.add_argument("book", metavar="BOOK", help="an .xlsx or .xlsm workbook or template")
    embed.add_argument(
        "-o", "--output", metavar="OUT", required=True, help="the workbook to write; may be BOOK"
    )
    embed.set_defaults(run=_embed)

    text = "print the code to paste into xlwings Lite, for Excel on a Mac or the web"
    actions.add_parser("lite", help=text, description=text).set_defaults(run=_lite)


def _profile(arguments: argparse.Namespace) -> "Profile | None":
    from xlgirder.addin.libreoffice.profile import Profile

    if arguments.profile is not None and not arguments.libreoffice:
        raise InputError(
            "--profile names a LibreOffice profile. Add --libreoffice, or leave it out for Excel."
        )
    if arguments.profile == "":
        raise InputError("--profile is empty. Give a folder, or leave it out for the usual profile.")
    return Profile(arguments.profile) if arguments.libreoffice else None


def _install(arguments: argparse.Namespace) -> int:
    from xlgirder.addin import windows
    from xlgirder.addin.launch import Launch

    profile = _profile(arguments)
    print(profile.install() if profile else windows.install(Launch.here()), flush=True)
    return _doctor(arguments)


def _uninstall(arguments: argparse.Namespace) -> int:
    from xlgirder.addin import windows

    print((_profile(arguments) or windows).uninstall())
    return 0


def _doctor(arguments: argparse.Namespace) -> int:
    from xlgirder.addin import windows

    findings = (_profile(arguments) or windows).doctor()
    print(*findings, sep="\n")
    return int(any(finding.level == "problem" for finding in findings))


def _build(arguments: argparse.Namespace) -> int:
    from xlgirder.addin import xlam
    from xlgirder.addin.launch import USUAL_PYTHON, Launch
    from xlgirder.files import write_whole

    path = Path(arguments.output)
    path = path / xlam.FILE_NAME if path.is_dir() else path
    if path.suffix.lower() != ".xlam":
        raise InputError(f"Excel would not open {path} as an add-in. Give a name that ends in .xlam.")
    if arguments.python is None and sys.platform == "win32":
        launch = Launch.here()
    else:
        launch = Launch.for_python(USUAL_PYTHON if arguments.python is None else arguments.python)
    write_whole(path, xlam.build(launch))
    print(f"Wrote {path}. It starts {launch.python}, which needs xlgirder and xlwings {launch.xlwings}.")
    if path.name.lower() != xlam.FILE_NAME:
        print(f"Rename it {xlam.FILE_NAME} before use: workbooks link to the add-in by name.")
    return 0


def _embed(arguments: argparse.Namespace) -> int:
    from xlgirder.addin.lambdas.embed import embed_file

    print(embed_file(Path(arguments.book), Path(arguments.output)))
    return 0


def _lite(arguments: argparse.Namespace) -> int:
    from xlgirder.addin.lite import script

    print(script(), end="")
    return 0
