"""Reading and writing a workbook's zip file.

Unchanged files within it are copied without being compressed again, which is fast, and which `zipfile` cannot do.
"""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterable
from typing import NamedTuple

from xlgirder.errors import InputError

MOST_UNPACKED = 500_000_000
OLE_MARK = b"\xd0\xcf\x11\xe0"
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, struct.error)
"""What `zipfile` raises on a broken archive."""

_FIRST_OF_1980 = 33


def damaged(reason: object) -> InputError:
    """Return the error for a workbook that cannot be read."""
    return InputError(f"The workbook is damaged ({reason}). Open it in Excel and save it again.")


def open_archive(data: bytes) -> zipfile.ZipFile:
    """Open a workbook's bytes as a zip file.

    Raises InputError if it is an .xls, has a password, is no zip file, is damaged, or unpacks to over 500 MB.
    """
    if data.startswith(OLE_MARK):
        raise InputError("The workbook is an .xls or has a password. Save it as .xlsx, without a password.")
    if not data.startswith(b"PK"):
        raise InputError("The file is not a workbook. Save it from Excel as .xlsx or .xlsm.")
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (*DAMAGE, ValueError) as error:
        raise damaged(error) from error
    size = sum(info.file_size for info in archive.infolist())
    if size > MOST_UNPACKED:
        raise InputError(
            f"The workbook unpacks to {size / 1e6:,.0f} MB, and the limit is {MOST_UNPACKED // 10**6} MB. "
            "Copy the sheet that is needed to a new workbook, or split it."
        )
    return archive


class Member(NamedTuple):
    """One file inside a zip archive: its name, the fixed fields of its zip header, and its compressed bytes."""

    name: bytes
    header: bytes
    packed: bytes


def member(name: str, data: bytes, level: int = 6) -> Member:
    """Compress `data`, and return it as a zip entry called `name`, ready for `pack`.

    The entry's date is fixed, so that workbooks with the same content are the same file.
    """
    packed = zlib.compress(data, level)[2:-4]
    encoded = name.encode()
    flags = 0 if name.isascii() else 0x800
    sizes = (zlib.crc32(data), len(packed), len(data), len(encoded), 0)
    return Member(encoded, struct.pack("<5H3I2H", 20, flags, 8, 0, _FIRST_OF_1980, *sizes), packed)


def pack(members: Iterable[Member]) -> bytes:
    """Return the bytes of a zip file that holds these entries, which are already compressed."""
    body: list[bytes] = []
    directory: list[bytes] = []
    offset = 0
    for name, header, packed in members:
        body += (b"PK\3\4", header, name, packed)
        directory.append(b"PK\1\2\x14\0" + header + struct.pack("<3H2I", 0, 0, 0, 0, offset) + name)
        offset += 30 + len(name) + len(packed)
    count, size = len(directory), sum(map(len, directory))
    return b"".join(
        [*body, *directory, b"PK\5\6", struct.pack("<4H2IH", 0, 0, count, count, size, offset, 0)]
    )
