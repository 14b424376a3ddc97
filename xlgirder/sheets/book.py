"""Saving an openpyxl workbook so that the same content always gives the same file."""

import re
from datetime import datetime
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.drawing.image import Image

from xlgirder.sheets.quick import Writer
from xlgirder.xlsx.strings import share_strings

_EPOCH = datetime(2000, 1, 1)
#: The order in which Excel writes the properties of a font. The Open XML SDK accepts no other.
_FONT_ORDER = (
    b"b i strike condense extend outline shadow u vertAlign sz color name rFont family charset scheme"
)
_FONT = re.compile(rb"(<(?:font|rPr)>)((?:<\w+[^<>]*/>)+)(?=</)")
#: Column widths are counted in this font's digits. They are as wide as Calibri's, which many computers lack.
_NORMAL_FONT = b'<font><sz val="10"/><name val="Arial"/><family val="2"/>'
_PROPERTY = re.compile(rb"<(\w+)[^<>]*/>")


class Png(Image):
    """A PNG for openpyxl that is made from bytes, without an imaging library. `width` and `height` are pixels on the
    sheet.
    """

    def __init__(self, data: bytes, width: int, height: int) -> None:
        self._bytes, self.width, self.height, self.format = data, width, height, "png"

    def _data(self) -> bytes:
        return self._bytes


def _in_order(font: re.Match[bytes]) -> bytes:
    found = {match[1]: match[0] for match in _PROPERTY.finditer(font[2])}
    return font[1] + b"".join(found.get(name, b"") for name in _FONT_ORDER.split())


def to_bytes(book: Workbook, *, for_copying: bool = False) -> bytes:
    """Return an openpyxl workbook as the bytes of an .xlsx file, with fixed dates so that it is always the same.

    With `for_copying` it is to be a template for many filled copies, so its text is moved to a table of shared strings,
    and it is not compressed.
    """
    book.properties.creator = "xlgirder"
    book.properties.created = book.properties.modified = _EPOCH
    draft, final = BytesIO(), BytesIO()
    Writer(book, ZipFile(draft, "w")).save()
    with ZipFile(draft) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    for name in parts:
        if name.startswith(("xl/styles", "xl/worksheets/sheet", "xl/sharedStrings")):
            parts[name] = _FONT.sub(_in_order, parts[name])
    parts["xl/styles.xml"] = _FONT.sub(_NORMAL_FONT, parts["xl/styles.xml"], count=1)
    if for_copying:
        share_strings(parts)
    with ZipFile(final, "w") as target:
        for name, data in parts.items():
            target.writestr(ZipInfo(name), data, ZIP_STORED if for_copying else ZIP_DEFLATED)
    return final.getvalue()
