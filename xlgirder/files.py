"""Reading and writing users' files. A failure becomes a message with a remedy, and never spoils an existing file."""

import contextlib
import errno
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from xlgirder.errors import InputError

_FULL = {errno.ENOSPC, getattr(errno, "EDQUOT", errno.ENOSPC)}
_SCRATCH = re.compile(r"\.xlgirder-[0-9a-f]{12}\.tmp")
_RETRIES = 3


def _why_not_written(path: Path, error: OSError) -> str:
    if error.errno in _FULL:
        return "the disk is full. Free some space, or choose another folder"
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return f"the folder {path.parent} does not exist. Create it, or choose another"
    if os.path.isdir(path):
        return "it is a folder. Give the name of a file"
    if isinstance(error, PermissionError):
        if os.path.exists(path):
            return "it is open in Excel or another program, or is read-only. Close it and run again"
        return f"you may not write in {path.parent}. Choose another folder"
    return f"{error.strerror or error}. Choose another name or folder"


def is_among(path: Path, others: Iterable[Path]) -> bool:
    """Return whether `path` is the same existing file as any of `others`, even by another spelling or a link."""
    return os.path.exists(path) and any(os.path.exists(other) and path.samefile(other) for other in others)


def remove_leftovers(folder: Path) -> None:
    """Delete the temporary files (.xlgirder-*.tmp) that were left in a folder when a run was killed while writing."""
    with contextlib.suppress(OSError):
        for name in filter(_SCRATCH.fullmatch, os.listdir(folder)):
            with contextlib.suppress(OSError):
                os.unlink(folder / name)


def _replace(path: Path, data: bytes) -> None:
    """Write `data` to a temporary file beside `path`, and then rename that file to `path`."""
    scratch = path.parent / f".xlgirder-{os.urandom(6).hex()}.tmp"
    try:
        with open(scratch, "xb") as file:
            file.write(data)
        if os.path.isfile(path):
            if not os.access(path, os.W_OK):
                raise PermissionError(errno.EACCES, "Read-only file")
            with contextlib.suppress(OSError):  # Some network drives have no modes.
                shutil.copymode(path, scratch)
        os.replace(scratch, path)
    except BaseException:
        with contextlib.suppress(OSError):
            scratch.unlink()
        raise


def write_whole(path: str | os.PathLike[str], data: bytes, *, tidy: bool = True) -> None:
    """Write `data` to a file completely, or raise InputError and leave any existing file as it was.

    With `tidy`, temporary files that killed runs left in the folder are deleted first. That lists the folder, so
    turn it off when writing many files.
    """
    path = Path(path)
    if tidy:
        remove_leftovers(path.parent)
    try:
        # Another run that is tidying this folder may remove the unfinished file. It is then written again.
        for _ in range(_RETRIES):
            with contextlib.suppress(FileNotFoundError):
                _replace(path, data)
                return
        _replace(path, data)
    except OSError as error:
        raise InputError(f"{path} was not written: {_why_not_written(path, error)}.") from error


@contextlib.contextmanager
def temporary_folder() -> Iterator[Path]:
    """Create a temporary folder for a `with` block, yield its path, and delete it afterwards.

    A full disk within the block becomes an InputError.
    """
    remedy = "Free some space there, or set the variable TMPDIR to another folder."
    try:
        parent = tempfile.gettempdir()
    except FileNotFoundError:
        raise InputError(f"The temporary folder is full, or cannot be written. {remedy}") from None
    try:
        with tempfile.TemporaryDirectory(prefix="xlgirder-", ignore_cleanup_errors=True) as folder:
            yield Path(folder)
    except OSError as error:
        if error.errno not in _FULL:
            raise
        raise InputError(f"The temporary folder {parent} is full. {remedy}") from error


def read_whole(path: str | os.PathLike[str], most: int = 500_000_000) -> bytes:
    """Return the bytes of a user's file. Raises InputError if it cannot be read, or has more than `most` bytes."""
    try:
        if os.path.isdir(path):
            raise InputError(f"{path} is a folder. Give the name of a file.")
        if os.path.getsize(path) > most:
            raise InputError(f"{path} is larger than the limit of {most // 10**6} MB. Split it.")
        return Path(path).read_bytes()
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check its name and folder.") from None
    except PermissionError:
        raise InputError(
            f"{path} cannot be read: another program holds it, or you may not read it. Close or copy it."
        ) from None
