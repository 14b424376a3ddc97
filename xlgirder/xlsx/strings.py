"""Moves the text of a workbook's cells into its table of shared strings.

The worksheets become smaller, so each copy of one is quicker to compress.
"""

import re
from collections.abc import MutableMapping

_PART = "xl/sharedStrings.xml"
_INLINE = re.compile(rb't="inlineStr"><is>(.*?)</is>', re.DOTALL)
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
_LINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/sharedStrings"


def share_strings(parts: MutableMapping[str, bytes]) -> None:
    """Move the cells' text into a table of shared strings, unless the workbook already has one.

    `parts` holds the files inside an .xlsx that openpyxl saved, by their names, and is changed in place.
    """
    if _PART in parts:
        return
    table: dict[bytes, int] = {}

    def shared(cell: re.Match[bytes]) -> bytes:
        return b't="s"><v>%d</v>' % table.setdefault(cell[1], len(table))

    for name in [name for name in parts if name.startswith("xl/worksheets/sheet")]:
        parts[name] = _INLINE.sub(shared, parts[name])
    items = b"".join(b"<si>%b</si>" % text for text in table)
    parts[_PART] = f'<sst xmlns="{_MAIN}">'.encode() + items + b"</sst>"
    for part, end, entry in (
        ("[Content_Types].xml", "</Types>", f'<Override PartName="/{_PART}" ContentType="{_TYPE}"/>'),
        (
            "xl/_rels/workbook.xml.rels",
            "</Relationships>",
            f'<Relationship Id="strings" Type="{_LINK}" Target="sharedStrings.xml"/>',
        ),
    ):
        if b"sharedStrings" not in parts[part]:
            parts[part] = parts[part].replace(end.encode(), f"{entry}{end}".encode())
