"""Telling a file that is as xlgirder wrote it from a file that someone has edited.

Each file ends with a checksum of its other bytes, as a zip comment or a PDF comment. Saving the file from any
program removes the checksum or makes it wrong.
"""

import hashlib
import os
from pathlib import Path

from xlgirder.errors import InputError
from xlgirder.files import read_whole, remove_leftovers, write_whole


def _mark(body: bytes) -> bytes:
    return b"%xlgirder " + hashlib.sha256(body).hexdigest().encode() + b"\n"


_LENGTH = len(_mark(b""))


def sealed(data: bytes) -> bytes:
    """Return a workbook or a PDF with a checksum added at its end. The workbook must have no zip comment."""
    if data.startswith(b"PK"):
        data = data[:-2] + _LENGTH.to_bytes(2, "little")
    return data + _mark(data)


def is_untouched(data: bytes) -> bool:
    """Return whether a file still matches the checksum that xlgirder wrote at its end."""
    return data[-_LENGTH:] == _mark(data[:-_LENGTH])


def save(path: Path, data: bytes, force: bool, *, tidy: bool = True) -> None:
    """Write a workbook or PDF with a checksum at its end, by which a later run can tell whether it was edited.

    Without `force`, an existing file that is open or was edited is kept, and InputError is raised. With `tidy`,
    temporary files that interrupted runs left in the folder are removed.
    """
    data = sealed(data)
    if tidy:
        remove_leftovers(path.parent)
    if not force and os.path.isfile(path):
        old = read_whole(path)
        if old == data:
            return
        if not is_untouched(old):
            raise InputError(
                f"{path} was not replaced: it has been edited, or was not made by this command. "
                "Move it, or give --force to overwrite it."
            )
        for lock in (f"~${path.name}", f".~lock.{path.name}#"):
            if os.path.exists(path.parent / lock):
                raise InputError(
                    f"{path} was not replaced: it is open in Excel or LibreOffice. Close it and run again. "
                    f"If it is not open, delete the hidden file {lock}."
                )
    write_whole(path, data, tidy=False)
