"""xlwings' DLL, through which Excel starts Python.

`python -m xlgirder.addin.dll LIBRARY COMMAND --check` makes one call as the add-in does: it loads the DLL, has it
start the server, and asks for a known answer over COM. It is a process of its own, since a bad DLL may crash it.
"""

import ctypes
import json
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

_MACHINES = {32: 0x14C, 64: 0x8664}
_ARM = 0xAA64
_START, _STOP = 1, -1


def is_for_arm(data: bytes) -> bool:
    """Return whether a file is a Windows program for 64-bit ARM processors."""
    start = int.from_bytes(data[0x3C:0x40], "little")
    return data[start : start + 6] == b"PE\0\0" + struct.pack("<H", _ARM)


def is_whole(data: bytes, bits: int) -> bool:
    """Return whether `data` is a complete Windows DLL for programs of `bits` (32 or 64) bits.

    The file must be long enough to hold every section that its header lists.
    """
    try:
        (start,) = struct.unpack_from("<I", data, 0x3C)
        mark, machine, count, optional = struct.unpack_from("<4s2H12xH2x", data, start)
        table = start + 24 + optional
        ends = [sum(struct.unpack_from("<16x2I", data, table + 40 * n)) for n in range(count)]
    except struct.error:
        return False
    has_header = (data[:2], mark, machine) == (b"MZ", b"PE\0\0", _MACHINES[bits])
    return has_header and max(ends, default=0) <= len(data)


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_ushort * 4), ("held", ctypes.c_void_p), ("rest", ctypes.c_void_p))


@contextmanager
def started(library: str, command: str) -> Iterator[int]:
    """Start xlgirder's COM server through xlwings' DLL, and yield the memory address of the object that VBA would get.

    `library` is the DLL's path, and `command` is the command line that starts the server. The server is stopped when
    the `with` block ends.
    """
    if sys.platform != "win32":
        raise OSError("xlwings' DLL needs Windows")
    ctypes.OleDLL("ole32").CoInitialize(None)
    activate = ctypes.WinDLL(library).XLPyDLLActivateAuto
    result, text = _Variant(), command.encode("mbcs", "replace")
    if activate(ctypes.byref(result), text, _START):
        raise OSError(ctypes.wstring_at(result.held).strip())
    try:
        yield result.held
    finally:
        activate(ctypes.byref(_Variant()), text, _STOP)


def main(library: str, command: str) -> int:
    """Make one test call of a worksheet function through xlwings' DLL, and print the outcome as JSON.

    `library` is the DLL's path, and `command` starts the server. Return 0 if the answer is right, and otherwise 1.
    """
    from xlgirder.addin.findings import print_check

    try:
        pythoncom, dynamic = import_module("pythoncom"), import_module("win32com.client.dynamic")
        with started(library, command) as address:
            server = dynamic.DumbDispatch(pythoncom.ObjectFromAddress(address, pythoncom.IID_IDispatch))
            server._FlagAsMethod("CallUDF")
            return print_check(lambda *cells: server.CallUDF("xlgirder.addin.server", "call", cells))
    except Exception as error:  # Whatever Windows or COM raises is reported by the doctor.
        print(json.dumps({"failure": str(error)}))
        return 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:3]))
