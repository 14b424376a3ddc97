"""Marks a workbook's array formulas as dynamic arrays, so that their results can spill into nearby cells.

Without the mark, Excel shows a call as =@NAME(…), which gives only one value.
"""

import re

from xlgirder.xlsx.package import Package

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
_FLAGS = (
    "copy pasteAll pasteValues merge splitFirst rowColShift clearFormats clearComments assign coerce cellMeta"
)
_PART = "xl/metadata.xml"
#: The XML of one metadata record, of type XLDAPR, which means "dynamic array". A cell refers to it with cm="1".
_METADATA = (
    '<metadata xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" '
    'xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray">'
    '<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" '
    + " ".join(f'{flag}="1"' for flag in _FLAGS.split())
    + '/></metadataTypes><futureMetadata name="XLDAPR" count="1"><bk><extLst>'
    '<ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}">'
    '<xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata>'
    '<cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>'
)
_ARRAY_CELL = re.compile(r'(<c\s[^>]*)(><f\s[^>]*\bt="array")')


def with_dynamic_arrays(data: bytes) -> bytes:
    """Return a copy of an .xlsx file that openpyxl saved, with each `ArrayFormula` marked as a dynamic array.

    Excel 2019, which has no dynamic arrays, reads each as an ordinary array formula.
    """
    package = Package(data)
    changes = {
        sheet.part: _ARRAY_CELL.sub(r'\1 cm="1"\2', package.text(sheet.part)) for sheet in package.sheets
    }
    changes |= package.declaring(
        _PART,
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheetMetadata+xml",
        f"{_OFFICE}/relationships/sheetMetadata",
        package.workbook_part,
    )
    return package.patched(changes | {_PART: _METADATA})
