"""Building xlgirder.xlam, on any system, and reading back what one was built for."""

import io
import json
import re
import zipfile
from dataclasses import asdict
from pathlib import Path
from xml.sax.saxutils import escape, unescape

from pyopenvba import ExcelFile  # type: ignore[import-untyped,unused-ignore]

from xlgirder.addin import vba
from xlgirder.addin.findings import identity
from xlgirder.addin.launch import Launch
from xlgirder.addin.ribbon import ribbon
from xlgirder.files import temporary_folder
from xlgirder.xlsx.archive import DAMAGE, member, pack

#: Workbooks link to the add-in by this name, so it never changes.
FILE_NAME = "xlgirder.xlam"

_RIBBON = "customUI/customUI14.xml"
# This relationship goes with the namespace of 2009/07, which Excel 2010 and later read.
_RIBBON_LINK = (
    '<Relationship Id="rIdRibbon" Type="http://schemas.microsoft.com/office/2007/relationships/ui/'
    f'extensibility" Target="{_RIBBON}"/></Relationships>'
)
_PROPERTIES = "docProps/core.xml"


def _properties(launch: Launch) -> bytes:
    record = json.dumps({"launch": asdict(launch), **identity()})
    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<cp:coreProperties xmlns:cp="http://schemas.'
        'openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/">'
        f"<dc:title>xlgirder</dc:title><dc:description>{escape(record)}</dc:description></cp:coreProperties>"
    ).encode()


def build(launch: Launch) -> bytes:
    """Return the bytes of the add-in. Equal settings and functions give equal bytes."""
    with temporary_folder() as folder:
        path = Path(folder, FILE_NAME)
        with ExcelFile.create_new(path) as book:
            project = book.vba_project()
            project.delete_module("Module1")
            for name, text in vba.modules(launch).items():
                source = text.replace("\n", "\r\n")
                if name in book.module_names():
                    book.set_module(name, source)
                else:
                    project.add_module(name, source)
            book.save()
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
    parts["_rels/.rels"] = parts["_rels/.rels"].replace(b"</Relationships>", _RIBBON_LINK.encode())
    parts[_RIBBON] = ribbon()
    parts[_PROPERTIES] = _properties(launch)
    return pack(member(name, data) for name, data in parts.items())


def built_for(data: bytes) -> tuple[Launch, dict[str, str]] | None:
    """Return the launch settings and the `identity()` that are recorded in an add-in's file.

    Return None if the file is damaged, or was not built by xlgirder.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if archive.testzip():
                return None
            properties = archive.read(_PROPERTIES).decode()
        record = json.loads(unescape(re.findall(r"<dc:description>(.*)</dc:description>", properties)[0]))
        return Launch(**record.pop("launch")), record
    except (*DAMAGE, ValueError, LookupError, TypeError, AttributeError):
        return None
